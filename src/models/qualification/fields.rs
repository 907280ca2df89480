//! The fields of a `qualification` scenario.

use crate::fields::{
    Declaration, List, ListOrNumber, count, fields, list, number, object, section, text, variant, variants,
};
use crate::models::die::kelvin;
use crate::models::mission::{MOST_MODES, MissionLength, ModeTime};

const MOST_UNITS: usize = 1_000_000_000;
/// Failure times, in one test and in all of them together.
pub const MOST_FAILURES: usize = 50_000;

const VOLTS: Declaration<Option<f64>> = number("volts", "Supply", 0.0, 1000.0).unit("V").optional();
const FAILURE_COUNT: Declaration<usize> = count("", "Failed", 0, MOST_UNITS);
const FAILURE_TIME: Declaration<f64> = number("", "Time", 0.0, 1e8).unit("hours");
/// A time, or the two read-outs between which a unit failed.
const FAILURE: Declaration<ListOrNumber<f64>> =
    list("", "Failure", &FAILURE_TIME, 2, 2).or_single(&FAILURE_TIME);

variants! {
    enum LifeInput {
        Exponential(ExponentialLife) = ("exponential", "Constant rate"),
        Weibull(WeibullLife) = ("weibull", "Weibull"),
        Lognormal(LognormalLife) = ("lognormal", "Lognormal"),
    }
}

fields! {
    struct ExponentialLife {}

    struct WeibullLife {
        /// Above 1, parts wear out with age. Left out, it is fitted to the failure times.
        shape: Option<f64> = number("shape", "Shape", 0.1, 100.0).symbol("β").slider(0.5, 6.0, 0.02).optional()
            .step_percent(10.0).assumed(),
    }

    struct LognormalLife {
        /// The standard deviation of the logarithm of a life. Left out, it is fitted to the failure times.
        sigma: Option<f64> = number("sigma", "Spread", 0.01, 10.0).symbol("σ").slider(0.1, 2.0, 0.02).optional()
            .step_percent(10.0).assumed(),
    }

    struct TestInput {
        /// What to call it.
        name: Option<String> = text("name", "Test", 200).optional(),
        /// At the junction.
        kelvin: f64 = kelvin("kelvin", "Temperature").step(5.0).assumed(),
        /// It matters only where the voltages differ.
        volts: Option<f64> = VOLTS,
        /// How many parts went into the test.
        units: usize = count("units", "Units", 1, MOST_UNITS),
        /// How long it ran. The units that did not fail survived so long.
        hours: f64 = number("hours", "Time", 1e-6, 1e8).unit("hours"),
        /// How many failed, or when each did: at a time in hours, or between two read-outs.
        failures: ListOrNumber<ListOrNumber<f64>> =
            list("failures", "Failures", &FAILURE, 0, MOST_FAILURES).or_single(&FAILURE_COUNT),
    }

    struct AccelerationInput {
        /// The higher it is, the more a hot test stands for. Left out, it is fitted to the failure times.
        energy: Option<f64> =
            number("activationEnergyEv", "Activation energy", -3.0, 5.0).symbol("E_a").unit("eV").slider(0.2, 1.5, 0.01).optional()
            .step(0.05).assumed(),
        /// Life falls as the exponential of this times the voltage. Left out, it is fitted where the voltages differ.
        voltage_factor: Option<f64> = number("voltageFactor", "Voltage factor", -100.0, 100.0)
            .symbol("γ").unit("1/V").optional().needs("tests or modes at different voltages")
            .step_percent(10.0).assumed(),
    }

    struct FieldMode {
        time: ModeTime,
        /// At the junction, which is warmer than the air.
        kelvin: f64 = kelvin("kelvin", "Temperature").step(5.0),
        /// It matters only where the voltages differ.
        volts: Option<f64> = VOLTS.step_percent(2.0),
    }

    struct FieldMission {
        length: MissionLength,
        /// The conditions that the part meets in the field, and for how long.
        modes: List<FieldMode> = list("modes", "Modes", &object("", "Mode"), 1, MOST_MODES),
    }

    struct QualificationScenario {
        /// Each is some units that were held at one temperature and voltage.
        tests: List<TestInput> = list("tests", "Tests", &object("", "Test"), 1, 1000),
        /// How much faster heat and voltage wear the part.
        acceleration: AccelerationInput = section("acceleration", "Acceleration"),
        /// How the lives of like parts are spread.
        life: LifeInput = variant("life", "Life law"),
        /// What the part must live through.
        mission: FieldMission = object("mission", "Mission"),
        /// Of the bound that counts of failures give. The trade's habit is 0.6.
        confidence: f64 = number("confidence", "Confidence of the bound", 0.5, 0.999999).or(0.6).slider(0.5, 0.99, 0.01)
            .needs("tests with counts only. The intervals of a fit follow solver.confidence"),
    }
}
