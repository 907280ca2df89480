//! The changes to try in a sensitivity analysis of the lifetime.

use crate::fields::Parameter;
use serde::{Deserialize, Serialize};

/// Entries of lists are included only up to this total of parameters, because each parameter costs two runs.
const MAX_PARAMETERS: usize = 100;

/// The changes to try in a scenario. The host runs each change and compares the lifetimes.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SensitivityParameters {
    /// The numeric inputs that the model read and that have a realistic step size.
    pub inputs: Vec<Parameter>,
    /// The number of parameters in long lists that were omitted from `inputs`.
    pub left_out: usize,
    /// For `chip`: the blocks whose cooling is expected to help most.
    pub blocks: Vec<BlockToCool>,
}

/// A block, and a realistic way of cooling it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct BlockToCool {
    /// The block's name in the floorplan.
    pub name: String,
    /// The block's layer, in a stack.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layer: Option<usize>,
    /// How the block is cooled.
    pub cooling: Cooling,
}

/// A way of cooling one block.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "by", rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Cooling {
    /// Reduce the block's power, which also cools its neighbours.
    Power {
        /// The current power, in watts.
        from: f64,
        /// The reduced power, in watts.
        to: f64,
        /// The index in `edits` for this change: the block's existing edit, or else the end of the list.
        edit: usize,
    },
    /// Lower the temperature of this block alone, in a scenario that gives temperatures.
    Temperature {
        /// The reduction in temperature.
        kelvin: f64,
        /// The relative increase in the MTTF and in the time to any ppm.
        gain: f64,
    },
}

impl SensitivityParameters {
    pub(crate) fn new(all: &[Parameter], blocks: Vec<BlockToCool>) -> Self {
        let is_in_list =
            |parameter: &Parameter| parameter.path.split('.').any(|key| key.parse::<usize>().is_ok());
        let mut remaining =
            MAX_PARAMETERS.saturating_sub(all.iter().filter(|parameter| !is_in_list(parameter)).count());
        let mut inputs = Vec::new();
        for parameter in all {
            if !is_in_list(parameter) || remaining > 0 {
                remaining -= usize::from(is_in_list(parameter));
                inputs.push(parameter.clone());
            }
        }
        Self { left_out: all.len() - inputs.len(), inputs, blocks }
    }
}
