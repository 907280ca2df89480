//! The solver's settings, and the scenario fields that they are read from.

use super::requirement::Requirement;
use crate::fields::{
    Checked, CheckedObject, Declaration, Field, Fields, List, Refused, choice, choices, fields, flag,
    integer, list, number, object, section,
};
use crate::physics::HOURS_IN_YEAR;
use crate::sampling::{Goal, SamplingOptions};
use serde::{Deserialize, Serialize};

const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;
const MAX_TRIALS: u64 = 1_000_000_000_000_000;

pub(crate) const DEFAULT_CONFIDENCE: f64 = 0.95;

const NO_FIXED_TRIALS: &str = "solver.trials to be left out";

choices! {
    enum MethodChoice {
        Auto = ("auto", "Exact where possible"),
        Exact = ("exact", "Exact only"),
        MonteCarlo = ("monteCarlo", "Monte Carlo"),
    }

    enum SamplerChoice {
        Auto = ("auto", "Evenly spread trials"),
        Plain = ("plain", "Independent trials"),
    }

    enum TimeUnit {
        Years = ("years", "Years"),
        Days = ("days", "Days"),
        Hours = ("hours", "Hours"),
    }
}

fields! {
    struct SolverSettings {
        /// How the mean life is found. A curve with no exact form is sampled in any case.
        method: MethodChoice = choice::<MethodChoice>("method", "Method").or(MethodChoice::Auto),
        /// Sampling stops once the mean life is known to within this fraction: 0.001 is ±0.1%.
        precision: f64 = number("precision", "Precision", 1e-6, 1.0).or(0.001).needs(NO_FIXED_TRIALS),
        /// Sampling continues until a probability of failure is known to within this fraction of its value.
        tail_precision: f64 = number("tailPrecision", "Precision of the tail", 1e-3, 0.5)
            .or(0.02)
            .needs("a requirement, times, or solver.tailCurve"),
        /// How often a confidence interval should contain the true value: 0.95 is 95 times in 100.
        confidence: f64 = number("confidence", "Confidence", 0.5, 0.999999).or(DEFAULT_CONFIDENCE),
        /// Sampling stops here even if the precision has not been reached, and says so.
        max_trials: u64 = integer("maxTrials", "Most trials", 2, MAX_TRIALS).or(100_000_000).needs(NO_FIXED_TRIALS),
        /// Simulate exactly this many chips, instead of stopping at a precision.
        trials: Option<u64> = integer("trials", "Fixed trials", 2, MAX_TRIALS).optional(),
        /// The same seed gives the same answer. Without one, a seed is drawn and reported.
        seed: Option<u64> = integer("seed", "Seed", 0, MAX_SAFE_INTEGER).optional(),
        /// Evenly spread trials (quasi-Monte Carlo, with scrambled Sobol points) reach a precision much sooner.
        sampler: SamplerChoice = choice::<SamplerChoice>("sampler", "Sampler").or(SamplerChoice::Auto),
        /// Turn off to get the mean life alone, sooner.
        curves: bool = flag("curves", "Compute curves", true),
        /// The probability of failure over time, down to one in a billion, even without a requirement.
        tail_curve: bool = flag("tailCurve", "Compute the curve of early failures", false),
    }

    struct RequirementInput {
        /// The most chips in a million that may fail.
        ppm: f64 = number("ppm", "At most", 1e-9, 999_000.0).unit("ppm").log_slider(0.001, 10_000.0),
        /// The age up to which failures are counted.
        time: f64 = number("time", "Failed within", 1e-30, 1e100).unit("time"),
    }

    /// The fields with which every model's scenario ends.
    struct SolverInput {
        /// Times at which to report the fraction of chips still working.
        times: List<f64> = list("times", "Reliability at", &TIME, 0, 10_000).unit("time"),
        /// How the answer is found.
        solver: SolverSettings = section("solver", "Solver"),
        /// A limit on early failures, in parts per million.
        requirement: Option<RequirementInput> = object("requirement", "Requirement").optional(),
    }
}

const TIME: Declaration<f64> = number("", "Time", 0.0, 1e300).unit("time");

/// The field `times`.
pub const TIMES: Field = SolverInput::FIELDS[0];
/// The field `solver`.
pub const SOLVER: Field = SolverInput::FIELDS[1];

/// The field `timeUnit`, for a model in which the unit is only a label.
pub(crate) const TIME_UNIT: Declaration<TimeUnit> = choice("timeUnit", "Unit of time");

/// Returns the field `timeUnit`, with this default.
pub const fn time_unit(default: &'static str) -> Field {
    TIME_UNIT.field.or_text(default)
}

/// How a result was computed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Method {
    /// From a closed form, or an integral with a bound on its error.
    Exact,
    /// From sampled lifetimes.
    MonteCarlo,
}

/// A scenario's solver settings.
#[derive(Clone, Debug)]
pub struct Solver {
    /// `None` leaves the choice to the model.
    pub method: Option<Method>,
    /// The sampler and the stopping rule, for any result that is sampled.
    pub sampling: SamplingOptions,
    /// The random seed. If `None`, the host draws one.
    pub seed: Option<u64>,
    /// Whether the report has curves and percentiles.
    pub curves: bool,
    /// The times at which reliability is requested, in the order given.
    pub times: Vec<f64>,
    /// `times` and the requirement's time, in ascending order.
    pub sorted_times: Vec<f64>,
    /// A limit on early failures.
    pub requirement: Option<Requirement>,
    /// The relative precision required of a sampled probability of failure.
    pub tail_precision: f64,
    /// Whether the report has the curve of early failures.
    pub tail_curve: bool,
}

impl RequirementInput {
    fn read(&self, time_unit: &str) -> Result<Requirement, Refused> {
        let hours_per_unit = match time_unit {
            "years" => HOURS_IN_YEAR,
            "days" => 24.0,
            _ => 1.0,
        };
        let time = self.time.value()?;
        Ok(Requirement { time, ppm: self.ppm.value()?, hours: time * hours_per_unit })
    }
}

impl Solver {
    /// Reads a scenario that was checked against [`TIMES`] and [`SOLVER`]. Returns `None` if either was refused.
    pub fn read(scenario: &Checked) -> Option<Self> {
        let fields = [TIMES, SOLVER].map(|field| (field.key, scenario.get(field.key).clone())).into();
        let mut checked = CheckedObject::new(Checked::Object { given: true, fields }, "").ok()?;
        Self::new(&SolverInput::take_from(&mut checked), "years").ok()
    }

    /// Reads the settings. `time_unit` is the model's unit of time.
    pub(crate) fn new(input: &SolverInput, time_unit: &str) -> Result<Self, Refused> {
        let (settings, times) = (input.solver.get()?, input.times.values()?);
        let trials = settings.trials.value()?;
        let requirement = input.requirement.get()?.as_ref().map(|given| given.read(time_unit)).transpose()?;
        let curves = settings.curves.value()?;
        let tail_curve = settings.tail_curve.value()? || (curves && requirement.is_some());
        let mut sorted_times = times.clone();
        sorted_times.extend(requirement.map(|requirement| requirement.time));
        sorted_times.sort_unstable_by(f64::total_cmp);
        Ok(Self {
            method: match settings.method.value()? {
                MethodChoice::Auto => None,
                MethodChoice::Exact => Some(Method::Exact),
                MethodChoice::MonteCarlo => Some(Method::MonteCarlo),
            },
            sampling: SamplingOptions {
                precision: settings.precision.value_if(trials.is_none())?,
                confidence: settings.confidence.value()?,
                max_trials: settings.max_trials.value_if(trials.is_none())?,
                trials,
                plain: settings.sampler.value()? == SamplerChoice::Plain,
            },
            seed: settings.seed.value()?,
            tail_precision: settings.tail_precision.value_if(tail_curve || !sorted_times.is_empty())?,
            curves,
            requirement,
            tail_curve,
            times,
            sorted_times,
        })
    }

    /// Whether the report needs more of the lifetime distribution than its mean.
    pub fn needs_distribution(&self) -> bool {
        self.curves || self.tail_curve || !self.sorted_times.is_empty()
    }

    /// Returns the goal for a simulation that must supply both the mean and any curves.
    pub fn full_goal(&self) -> Goal {
        if self.needs_distribution() { Goal::MeanAndCurve } else { Goal::Mean }
    }
}
