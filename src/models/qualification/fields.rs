//! The fields of a `qualification` scenario.

use crate::fields::{
    Declaration, List, ListOrNumber, count, fields, list, number, object, section, text, variant, variants,
};
pub(super) use crate::formats::conditions::MAX_FAILURES;
use crate::models::die::kelvin;
use crate::models::mission::{MAX_MODES, MissionLength, ModeTime};

const MAX_UNITS: usize = 1_000_000_000;

const VOLTS: Declaration<Option<f64>> = number("volts", "Supply", 0.0, 1000.0).unit("V").optional();
const FAILURE_COUNT: Declaration<usize> = count("", "Failed", 0, MAX_UNITS);
const FAILURE_TIME: Declaration<f64> = number("", "Time", 0.0, 1e8).unit("hours");
/// An exact failure time, or the two read-outs between which a unit failed (interval-censored).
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
            .step_percent(10.0).assumption(),
    }

    struct LognormalLife {
        /// The standard deviation of the logarithm of the lifetime. Left out, it is fitted to the failure times.
        sigma: Option<f64> = number("sigma", "Spread", 0.01, 10.0).symbol("σ").slider(0.1, 2.0, 0.02).optional()
            .step_percent(10.0).assumption(),
    }

    struct TestInput {
        /// A name for the test.
        name: Option<String> = text("name", "Test", 200).optional(),
        /// The junction temperature during the test.
        kelvin: f64 = kelvin("kelvin", "Temperature").step(5.0).assumption(),
        /// The supply voltage. It matters only if the tests and modes do not all have the same one.
        volts: Option<f64> = VOLTS,
        /// How many parts went into the test.
        units: usize = count("units", "Units", 1, MAX_UNITS),
        /// How long the test ran. Units that did not fail count as survivors at this time (right-censored).
        hours: f64 = number("hours", "Time", 1e-6, 1e8).unit("hours"),
        /// How many failed, or when each did: at a time in hours, or between two read-outs.
        failures: ListOrNumber<ListOrNumber<f64>> =
            list("failures", "Failures", &FAILURE, 0, MAX_FAILURES).or_single(&FAILURE_COUNT),
    }

    struct AccelerationInput {
        /// A higher value means that heat speeds up wear more. Left out, it is fitted to the failure times.
        energy: Option<f64> =
            number("activationEnergyEv", "Activation energy", -3.0, 5.0).symbol("E_a").unit("eV").slider(0.2, 1.5, 0.01).optional()
            .step(0.05).assumption(),
        /// Lifetime is proportional to exp(−γ × voltage). Left out, it is fitted if the voltages differ.
        voltage_factor: Option<f64> = number("voltageFactor", "Voltage factor", -100.0, 100.0)
            .symbol("γ").unit("1/V").optional().needs("tests or modes at different voltages")
            .step_percent(10.0).assumption(),
    }

    struct FieldMode {
        time: ModeTime,
        /// The junction temperature, which is higher than that of the air.
        kelvin: f64 = kelvin("kelvin", "Temperature").step(5.0),
        /// The supply voltage. It matters only if the tests and modes do not all have the same one.
        volts: Option<f64> = VOLTS.step_percent(2.0),
    }

    struct FieldMission {
        length: MissionLength,
        /// The conditions that the part meets in the field, and for how long.
        modes: List<FieldMode> = list("modes", "Modes", &object("", "Mode"), 1, MAX_MODES),
    }

    struct QualificationScenario {
        /// Each test is a group of units held at one temperature and voltage.
        tests: List<TestInput> = list("tests", "Tests", &object("", "Test"), 1, 1000),
        /// How much faster heat and voltage wear the part.
        acceleration: AccelerationInput = section("acceleration", "Acceleration"),
        /// The lifetime distribution of identical parts.
        life: LifeInput = variant("life", "Life law"),
        /// The conditions and length of use that the part must survive.
        mission: FieldMission = object("mission", "Mission"),
        /// The confidence level of the bound from failure counts. The industry convention is 0.6.
        confidence: f64 = number("confidence", "Confidence of the bound", 0.5, 0.999999).or(0.6).slider(0.5, 0.99, 0.01)
            .needs("tests with counts only. The intervals of a fit follow solver.confidence"),
    }
}
