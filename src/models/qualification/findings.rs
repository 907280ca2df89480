//! What the report says of stress tests.

use crate::models::MissionFindings;
use crate::sampling::Estimate;
use serde::Serialize;

/// One test, in the mission's terms.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TestFindings {
    /// As given, or else as in "Test 1".
    pub name: String,
    /// Its temperature.
    pub kelvin: f64,
    /// How long it ran.
    pub hours: f64,
    /// How many times as fast it wears a part as the mission does while the part is on.
    pub acceleration: f64,
    /// The calendar years of the mission that its longest life stands for.
    pub years: f64,
}

/// What was fitted, with its profile-likelihood interval. What was given has no interval.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Estimates {
    /// In eV.
    pub activation_energy_ev: Estimate,
    /// In 1/V.
    pub voltage_factor: Estimate,
    /// Of a Weibull or exponential life.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<Estimate>,
    /// Of a lognormal life.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sigma: Option<Estimate>,
    /// At the peak, of times in hours.
    pub log_likelihood: f64,
}

/// A point on probability paper.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct FailedBy {
    /// In a test, or on in the mission.
    pub hours: f64,
    /// The share that has failed by then.
    pub failed: f64,
}

/// All the tests at one temperature and voltage.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ConditionFindings {
    /// The temperature.
    pub kelvin: f64,
    /// 0 where none is given.
    pub volts: f64,
    /// In all those tests.
    pub units: f64,
    /// Of those units.
    pub failures: f64,
    /// The data, by Kaplan and Meier's estimate.
    pub points: Vec<FailedBy>,
    /// The fit.
    pub line: Vec<FailedBy>,
    /// By these tests alone, with the fit's shape. Null if they cannot give one.
    pub median_hours: Option<f64>,
    /// The shape, or σ, of these tests alone. Null if they cannot give one.
    pub own_shape: Option<f64>,
    /// How many times as long these lives would be at the voltage of the mode that wears most.
    pub voltage_acceleration: f64,
}

/// A point of the Arrhenius line.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MedianAt {
    /// The temperature.
    pub kelvin: f64,
    /// The median life there, at the voltage of the mode that wears most.
    pub hours: Estimate,
}

/// What the tests show of the mission.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct QualificationFindings {
    /// Failures in 1e9 hours on: the bound from counts, or the mission's mean rate by a fit.
    pub fit: f64,
    /// Its interval. That of a bound starts at 0.
    pub fit_interval: [f64; 2],
    /// The greatest age, in calendar years of the mission, that any test stands for.
    pub covered_years: f64,
    /// Whether that is the whole mission.
    pub covers_mission: bool,
    /// Its modes, and its wear in hours of the first test.
    pub mission: MissionFindings,
    /// In the scenario's order.
    pub tests: Vec<TestFindings>,
    /// If a bound misses the requirement: the units in all that would meet it, in like tests with no further failure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub units_needed: Option<f64>,
    /// If there are failure times.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimates: Option<Estimates>,
    /// From the hottest. Empty without failure times, as the next two are.
    pub conditions: Vec<ConditionFindings>,
    /// The fit under the mission, in hours on.
    pub mission_line: Vec<FailedBy>,
    /// From the hottest test to the mission.
    pub arrhenius: Vec<MedianAt>,
    /// Unless the life is lognormal: the fields that give a `chip` this life. They lack only `calibration.area`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional, type = "object"))]
    pub for_chip: Option<serde_json::Value>,
}
