//! The changes that are worth trying, to find what matters most to a life.

use crate::fields::Lever;
use serde::Serialize;

/// Each costs two runs.
const MOST_INPUTS: usize = 100;

/// What to change in a scenario. A host runs each change, and compares the lives.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Levers {
    /// The numbers that the model read, and for which a realistic change is known.
    pub inputs: Vec<Lever>,
    /// How many entries of long lists are not among them.
    pub left_out: usize,
    /// For a chip: the blocks whose cooling promises most.
    pub blocks: Vec<BlockToCool>,
}

/// A block, and a realistic way of cooling it.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct BlockToCool {
    /// As in the floorplan.
    pub name: String,
    /// In a stack.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layer: Option<usize>,
    /// How.
    pub cooling: Cooling,
}

/// A way of cooling one block.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "by", rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Cooling {
    /// Less power, which cools its neighbours too.
    Power {
        /// Its watts now.
        from: f64,
        /// And then.
        to: f64,
        /// The place in `edits` for that: the block's own edit, or else the end of the list.
        edit: usize,
    },
    /// Where temperatures are given: a lower one, in this block alone.
    Temperature {
        /// By how much.
        kelvin: f64,
        /// The share by which the mean life and every ppm life grow.
        gain: f64,
    },
}

impl Levers {
    pub(crate) fn new(all: &[Lever], blocks: Vec<BlockToCool>) -> Self {
        let is_in_list = |lever: &Lever| lever.path.split('.').any(|key| key.parse::<usize>().is_ok());
        let mut room = MOST_INPUTS.saturating_sub(all.iter().filter(|lever| !is_in_list(lever)).count());
        let mut inputs = Vec::new();
        for lever in all {
            if !is_in_list(lever) || room > 0 {
                room -= usize::from(is_in_list(lever));
                inputs.push(lever.clone());
            }
        }
        Self { left_out: all.len() - inputs.len(), inputs, blocks }
    }
}
