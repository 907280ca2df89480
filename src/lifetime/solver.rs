//! The scenario fields that say how to find the answer.

use crate::fields::{Checked, Choice, Field};
use crate::numeric::sort::sort_numbers;
use crate::sampling::{Goal, SamplingOptions};
use serde::Serialize;

const LARGEST_EXACT_INTEGER: f64 = 9_007_199_254_740_991.0;
const MOST_TRIALS: f64 = 1e15;

pub const SOLVER: Field = Field::object(
    "solver",
    "Solver",
    &[
        Field::choice(
            "method",
            "Method",
            &[
                Choice::new("auto", "Exact where possible"),
                Choice::new("exact", "Exact only"),
                Choice::new("monteCarlo", "Monte Carlo"),
            ],
        )
        .or_text("auto")
        .help("How the mean life is found. A curve with no exact form is sampled in any case."),
        Field::number("precision", "Precision", 1e-6, 1.0)
            .or_number(0.001)
            .help("Sampling stops once the mean life is known to within this fraction: 0.001 is ±0.1%."),
        Field::number("confidence", "Confidence", 0.5, 0.999999)
            .or_number(0.95)
            .help("How often an interval should hold the true value: 0.95 is 95 times in 100."),
        Field::whole("maxTrials", "Most trials", 2.0, MOST_TRIALS)
            .or_number(1e8)
            .help("Sampling stops here even if the precision has not been reached, and says so."),
        Field::whole("trials", "Fixed trials", 2.0, MOST_TRIALS)
            .optional()
            .help("Simulate exactly this many chips, instead of stopping at a precision."),
        Field::whole("seed", "Seed", 0.0, LARGEST_EXACT_INTEGER)
            .optional()
            .help("The same seed gives the same answer. Without one, a seed is drawn and reported."),
        Field::choice(
            "sampler",
            "Sampler",
            &[Choice::new("auto", "Evenly spread trials"), Choice::new("plain", "Independent trials")],
        )
        .or_text("auto")
        .help("Trials spread evenly (scrambled Sobol points) reach a precision much sooner."),
        Field::flag("curves", "Compute curves", true).help("Turn off to get the mean life alone, sooner."),
    ],
)
.optional()
.help("How the answer is found.");

pub const TIMES: Field =
    Field::list("times", "Reliability at", &Field::number("", "Time", 0.0, 1e300).unit("time"), 0, 10_000)
        .optional()
        .unit("time")
        .help("Times at which to report the share of chips still working.");

const TIME_UNITS: &[Choice] =
    &[Choice::new("years", "Years"), Choice::new("days", "Days"), Choice::new("hours", "Hours")];

/// For a model in which the unit is only a label.
pub const fn time_unit(default: &'static str) -> Field {
    Field::choice("timeUnit", "Unit of time", TIME_UNITS).or_text(default)
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Method {
    Exact,
    MonteCarlo,
}

#[derive(Clone, Debug)]
pub struct Solver {
    /// `None` leaves the choice to the model.
    pub method: Option<Method>,
    pub sampling: SamplingOptions,
    pub seed: Option<u64>,
    pub curves: bool,
    pub times: Vec<f64>,
    pub sorted_times: Vec<f64>,
}

impl Solver {
    pub fn read(scenario: &Checked) -> Option<Self> {
        let solver = scenario.get("solver");
        let whole = |key| solver.number(key).map(|number| number as u64);
        let times: Vec<f64> =
            scenario.list("times")?.iter().map(Checked::as_number).collect::<Option<_>>()?;
        let mut sorted_times = times.clone();
        sort_numbers(&mut sorted_times);
        Some(Self {
            method: match solver.text("method")? {
                "exact" => Some(Method::Exact),
                "monteCarlo" => Some(Method::MonteCarlo),
                _ => None,
            },
            sampling: SamplingOptions {
                precision: solver.number("precision")?,
                confidence: solver.number("confidence")?,
                max_trials: whole("maxTrials")?,
                trials: whole("trials"),
                plain: solver.text("sampler")? == "plain",
            },
            seed: whole("seed"),
            curves: solver.flag("curves")?,
            times,
            sorted_times,
        })
    }

    /// Whether the report needs more of the life's distribution than its mean.
    pub fn needs_distribution(&self) -> bool {
        self.curves || !self.times.is_empty()
    }

    /// The goal of a simulation that has to find everything.
    pub fn full_goal(&self) -> Goal {
        if self.needs_distribution() { Goal::MeanAndCurve } else { Goal::Mean }
    }
}
