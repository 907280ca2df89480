//! The result of a sensitivity analysis.

use crate::fields::Problems;
use crate::lifetime::BlockToCool;
use crate::sampling::Estimate;
use serde::{Deserialize, Serialize};

/// The lifetime measure to compare: the MTTF, or the time by which the requirement's ppm have failed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Aim {
    /// The MTTF.
    MeanLife,
    /// The time to the requirement's ppm.
    PpmLife,
}

/// The effect of one change on the lifetime.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Effect {
    /// The lifetime with the change.
    pub life: Estimate,
    /// The relative increase in lifetime: 0.05 is 5%.
    pub gain: f64,
    /// Whether the gain exceeds the sampling error that two independent runs would have.
    pub is_clear: bool,
}

/// One changed value of an input, with its effect or, if the scenario is invalid at that value, the problems.
#[derive(Serialize)]
pub struct Change {
    /// The input's value.
    pub value: f64,
    /// Present unless there are problems.
    #[serde(flatten)]
    pub effect: Option<Effect>,
    /// Why the scenario is invalid at this value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problems: Option<Problems>,
}

/// A numeric input and the values to try: an owned [`Parameter`](crate::fields::Parameter), which can cross threads.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct VariedInput {
    /// The field's path, such as `package.ambient`.
    pub path: String,
    /// The display name.
    pub label: String,
    /// The unit. `time` stands for the scenario's own unit of time.
    pub unit: String,
    /// Whether this is a modelling assumption, such as an activation energy, rather than a design choice.
    pub is_assumption: bool,
    /// The current value.
    pub value: f64,
    /// The lower and higher values to try.
    pub values: Vec<f64>,
}

/// A numeric input, with the effects of changing it.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct RankedInput {
    /// The input.
    #[serde(flatten)]
    pub input: VariedInput,
    /// One for each of the `values`.
    pub changes: Vec<Change>,
    /// The greatest gain minus the least, counting no change as a gain of 0.
    pub swing: f64,
}

/// A block, with the effect of cooling it.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct RankedBlock {
    /// The block, and how it is cooled.
    #[serde(flatten)]
    pub block: BlockToCool,
    /// The effect on the lifetime.
    #[serde(flatten)]
    pub effect: Effect,
}

/// A scenario's inputs and blocks, ranked by their effect on the lifetime.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Sensitivity {
    /// The measure of every lifetime here.
    pub aim: Aim,
    /// The lifetime without any change.
    pub life: Estimate,
    /// The unit of the lifetimes, such as "years".
    pub time_unit: String,
    /// Whether every lifetime is only a lower bound.
    pub is_bound: bool,
    /// The seed of every run.
    pub seed: u64,
    /// The warnings of the run without any change.
    pub warnings: Vec<String>,
    /// In descending order of swing.
    pub inputs: Vec<RankedInput>,
    /// The number of entries of long lists that were not tried.
    pub left_out: usize,
    /// For a chip: the blocks most worth cooling, in descending order of gain.
    pub blocks: Vec<RankedBlock>,
}
