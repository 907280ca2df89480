//! The fields of `constants`, by mechanism.

use super::kelvin;
use crate::fields::{Declaration, fields, number, section};

const NEEDS_MECHANISM: &str = "that mechanism to be among the mechanisms";

const fn activation_energy(label: &'static str) -> Declaration<f64> {
    number("activationEnergyEv", label, 0.0, 3.0)
        .unit("eV")
        .or(0.9)
        .step(0.05)
        .assumption()
        .help("The higher it is, the more heat matters.")
}

fields! {
    struct TddbConstants {
        /// Life goes as the voltage to the power −(a − bT).
        a: f64 = number("a", "TDDB a", 0.0, 150.0).or(78.0),
        /// How that power falls with temperature.
        b: f64 = number("b", "TDDB b", 0.0, 0.2).unit("1/K").or(0.081),
        /// The activation energy is X + Y/T + ZT.
        x: f64 = number("x", "TDDB X", -3.0, 3.0).unit("eV").or(0.759).step(0.05).assumption(),
        /// Its term in 1/T.
        y: f64 = number("y", "TDDB Y", -300.0, 300.0).unit("eV·K").or(-66.8),
        /// Its term in T.
        z: f64 = number("z", "TDDB Z", -0.01, 0.01).unit("eV/K").or(-8.37e-4),
    }

    struct NbtiConstants {
        /// The shift in threshold saturates at u = A/(1 + 2 exp(B/kT)).
        a: f64 = number("a", "NBTI A", 1e-3, 100.0).or(1.6328),
        /// How that saturation depends on temperature.
        b: f64 = number("b", "NBTI B", 0.0, 1.0).unit("eV").or(0.07377),
        /// The shift at which a block fails.
        c: f64 = number("c", "NBTI C", 1e-6, 10.0).or(0.01),
        /// The activation energy of the drift.
        d: f64 = number("d", "NBTI D", 0.0, 1.0).unit("eV").or(0.06852).step_percent(10.0).assumption(),
        /// The shift grows as time to this power.
        beta: f64 = number("beta", "NBTI exponent", 0.05, 2.0).or(0.3),
    }

    struct ElectromigrationConstants {
        energy: f64 = activation_energy("Electromigration energy"),
    }

    struct StressMigrationConstants {
        energy: f64 = activation_energy("Stress energy"),
        /// Life falls as the stress to this power.
        exponent: f64 = number("exponent", "Stress exponent", 0.0, 10.0).or(2.5),
        /// The temperature at which the metal was deposited.
        stress_free: f64 = kelvin("stressFreeK", "Stress-free temperature").or(500.0),
    }

    struct ThermalCyclingConstants {
        /// Life falls as the swing above ambient to this power.
        exponent: f64 = number("exponent", "Cycling exponent", 0.1, 10.0).or(2.35).step_percent(10.0).assumption(),
    }

    struct ArrheniusConstants {
        /// The higher it is, the more heat matters. It is negative for wear that cold makes worse.
        energy: f64 = number("activationEnergyEv", "Activation energy", -3.0, 5.0).unit("eV").or(0.7).slider(0.0, 1.5, 0.01)
            .step(0.05).assumption(),
        /// Life falls as the exponential of this times the voltage.
        voltage_factor: f64 = number("voltageFactor", "Voltage factor", -100.0, 100.0).unit("1/V").or(0.0)
            .step_percent(10.0).assumption(),
    }

    struct FatigueConstants {
        /// The mean number of cycles that the whole die survives, at the swing below.
        cycles: Option<f64> = number("cycles", "Cycles to failure", 1.0, 1e18).optional().step_percent(20.0).assumption(),
        /// From the coldest of such a cycle to its hottest.
        swing: Option<f64> = number("swing", "Their swing", 0.1, 800.0).temperature_rise().optional(),
        /// The Coffin–Manson exponent: cycles to failure fall as the swing to this power. In practice it is from 1 to 9.
        exponent: f64 = number("exponent", "Fatigue exponent", 0.1, 20.0).or(4.0).slider(1.0, 9.0, 0.1)
            .step_percent(10.0).assumption(),
        /// Smaller swings do not count.
        threshold: f64 = number("threshold", "Least swing", 0.0, 800.0).temperature_rise().or(0.0),
    }

    struct ConstantsInput {
        tddb: TddbConstants = section("tddb", "TDDB").needs(NEEDS_MECHANISM),
        nbti: NbtiConstants = section("nbti", "NBTI").needs(NEEDS_MECHANISM),
        electromigration: ElectromigrationConstants = section("electromigration", "Electromigration").needs(NEEDS_MECHANISM),
        stress_migration: StressMigrationConstants = section("stressMigration", "Stress migration").needs(NEEDS_MECHANISM),
        thermal_cycling: ThermalCyclingConstants = section("thermalCycling", "Thermal cycling").needs(NEEDS_MECHANISM),
        arrhenius: ArrheniusConstants = section("arrhenius", "Arrhenius").needs(NEEDS_MECHANISM),
        fatigue: FatigueConstants = section("fatigue", "Fatigue").needs(NEEDS_MECHANISM),
    }
}
