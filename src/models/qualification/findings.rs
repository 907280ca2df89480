//! The report types of the `qualification` model.

use crate::models::MissionFindings;
use crate::sampling::Estimate;
use serde::Serialize;

/// One test, expressed in terms of the mission.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TestFindings {
    /// The name given, or a default such as "Test 1".
    pub name: String,
    /// The test temperature.
    pub kelvin: f64,
    /// The test duration.
    pub hours: f64,
    /// The acceleration factor: the wear rate in the test over the mission's mean wear rate while the part is on.
    pub acceleration: f64,
    /// The greatest age observed in the test, in equivalent calendar years of the mission.
    pub years: f64,
}

/// Maximum-likelihood estimates with profile-likelihood intervals. A given parameter has an interval of zero width.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Estimates {
    /// In eV.
    pub activation_energy_ev: Estimate,
    /// In 1/V.
    pub voltage_factor: Estimate,
    /// The Weibull shape. Present for a Weibull or exponential distribution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<Estimate>,
    /// The standard deviation of the log lifetime. Present for a lognormal distribution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sigma: Option<Estimate>,
    /// The maximised log-likelihood, for times in hours.
    pub log_likelihood: f64,
}

/// A point on a probability plot, such as a Weibull plot.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct FailedBy {
    /// Test hours, or powered-on hours of the mission.
    pub hours: f64,
    /// The probability of failure by that time.
    pub failed: f64,
}

/// All the tests at one temperature and voltage.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ConditionFindings {
    /// The temperature.
    pub kelvin: f64,
    /// 0 if no voltage is given.
    pub volts: f64,
    /// The total number of units in these tests.
    pub units: f64,
    /// The number of units that failed.
    pub failures: f64,
    /// The Kaplan–Meier estimate from the data.
    pub points: Vec<FailedBy>,
    /// The fitted distribution.
    pub line: Vec<FailedBy>,
    /// The median lifetime fitted to these tests alone, with the overall fit's shape. Null if it cannot be estimated.
    pub median_hours: Option<f64>,
    /// The shape, or σ, fitted to these tests alone. Null if it cannot be estimated.
    pub own_shape: Option<f64>,
    /// The voltage acceleration factor of these tests, relative to the mission's mode that causes the most wear.
    pub voltage_acceleration: f64,
}

/// A point of the Arrhenius line.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MedianAt {
    /// The temperature.
    pub kelvin: f64,
    /// The median lifetime at this temperature, and at the voltage of the mode that causes the most wear.
    pub hours: Estimate,
}

/// Results of the `qualification` model.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct QualificationFindings {
    /// Failures per 1e9 powered-on hours: the upper bound from counts, or the fitted mean rate over the mission.
    pub fit: f64,
    /// The confidence interval of `fit`. For a bound it starts at 0.
    pub fit_interval: [f64; 2],
    /// The greatest age observed in any test, in equivalent calendar years of the mission.
    pub covered_years: f64,
    /// Whether the tests cover the whole mission.
    pub covers_mission: bool,
    /// The mission's modes, and its total wear in equivalent hours of the first test.
    pub mission: MissionFindings,
    /// In the scenario's order.
    pub tests: Vec<TestFindings>,
    /// The total sample size that would meet the requirement with no further failure. Present if a bound misses it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub units_needed: Option<f64>,
    /// Present if there are failure times.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimates: Option<Estimates>,
    /// The stress conditions, hottest first. Empty without failure times.
    pub conditions: Vec<ConditionFindings>,
    /// The fitted distribution under the mission, in powered-on hours. Empty without failure times.
    pub mission_line: Vec<FailedBy>,
    /// The Arrhenius line, from the hottest to the coldest of the tests and the mission. Empty without failure times.
    pub arrhenius: Vec<MedianAt>,
    /// The fields that calibrate a `chip` scenario to this lifetime, except `calibration.area`. Absent if lognormal.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional, type = "object"))]
    pub for_chip: Option<serde_json::Value>,
}
