//! A die on its stack of layers, and the temperatures that power gives it. Recent answers are kept.

use super::network::Network;
use super::response::{Dynamics, Pattern};
use super::stack::Stack;
use crate::numeric::cache::Cache;
use crate::numeric::{Progress, part_of};
use crate::physics::floorplan::Rectangle;
use std::sync::Arc;

/// Along the die's longer side.
const CELLS: f64 = 64.0;

static NETWORKS: Cache<Network, ThermalModel> = Cache::new(2);
static RISES: Cache<Vec<f64>, (ThermalModel, Vec<f64>)> = Cache::new(64);
static RESPONSES: Cache<Vec<Vec<f64>>, (ThermalModel, Vec<Pattern>)> = Cache::new(2);
static DYNAMICS: Cache<Dynamics, (ThermalModel, Vec<Pattern>)> = Cache::new(2);

/// All that a die's temperatures depend on, apart from its power and the ambient.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ThermalModel {
    pub stack: Stack,
    pub blocks: Arc<[Rectangle]>,
}

impl ThermalModel {
    pub fn new(blocks: &[Rectangle], stack: Stack) -> Self {
        Self { stack, blocks: blocks.into() }
    }

    /// The rectangle around all the blocks.
    pub fn die(&self) -> Rectangle {
        Rectangle::around(self.blocks.iter().copied())
    }

    pub(super) fn network(&self, progress: Progress) -> Result<Arc<Network>, String> {
        NETWORKS.get_or_make(self.clone(), || Network::factorise(self, CELLS, 0.0, progress))
    }

    /// Each block's mean rise above ambient, in kelvin, when each draws its `watts`.
    pub fn steady_rises(&self, watts: &[f64], progress: Progress) -> Result<Arc<Vec<f64>>, String> {
        RISES.get_or_make((self.clone(), watts.to_vec()), || Ok(self.network(progress)?.rises(watts)))
    }

    /// For each pattern, every block's steady rise in K/W.
    pub fn steady_responses(
        &self,
        patterns: &[Pattern],
        progress: Progress,
    ) -> Result<Arc<Vec<Vec<f64>>>, String> {
        RESPONSES.get_or_make((self.clone(), patterns.to_vec()), || {
            let network = self.network(&part_of(progress, 0.0, 0.3))?;
            Ok(network.responses(patterns, &part_of(progress, 0.3, 1.0)))
        })
    }

    /// How the rises follow the patterns' power over time.
    pub fn dynamics(&self, patterns: &[Pattern], progress: Progress) -> Result<Arc<Dynamics>, String> {
        DYNAMICS.get_or_make((self.clone(), patterns.to_vec()), || Dynamics::fit(self, patterns, progress))
    }
}

#[cfg(test)]
mod tests {
    use super::super::StackLayer;
    use super::*;

    #[test]
    fn any_number_of_layers_under_even_power_are_resistances_in_series() {
        for count in [1, 2, 9] {
            let layer = |index: u32| StackLayer {
                thickness: 1e-4 * f64::from(1 + index),
                conductivity: 400.0 / f64::from(1 + index % 3),
                heat_capacity: 2e6,
                side: (index > 4).then_some(0.01),
            };
            let layers: Vec<StackLayer> = (0..count).map(layer).collect();
            let through_layers: f64 =
                layers.iter().map(|layer| layer.thickness / layer.conductivity / 1e-4).sum();
            let stack = Stack { layers, convection_resistance: 0.2, convection_capacity: 0.0 };
            let model = ThermalModel::new(&[Rectangle { corner: [0.0; 2], size: [0.01; 2] }], stack);
            let rise = model.steady_rises(&[30.0], &|_| {}).unwrap()[0];
            assert!((rise / (30.0 * (0.2 + through_layers)) - 1.0).abs() < 1e-10, "{count} layers: {rise}");
        }
    }
}
