//! The first release's way in, with exactly four layers. It stays for the programs that were written against it.
#![allow(deprecated, missing_docs)]

use super::{Dynamics, Network, Pattern, Stack, StackLayer, ThermalModel};
use crate::numeric::Progress;
use crate::numeric::cache::fingerprint;
use crate::physics::floorplan::Rectangle;
use std::sync::Arc;

/// In SI units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layer {
    pub thickness: f64,
    pub conductivity: f64,
    pub heat_capacity: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Package {
    /// Die, interface, spreader, sink.
    pub layers: [Layer; 4],
    pub spreader_side: f64,
    pub sink_side: f64,
    pub convection_resistance: f64,
    pub convection_capacity: f64,
}

impl Package {
    fn stack(&self) -> Stack {
        let sides = [None, None, Some(self.spreader_side), Some(self.sink_side)];
        let layer = |(Layer { thickness, conductivity, heat_capacity }, side)| StackLayer {
            thickness,
            conductivity,
            heat_capacity,
            side,
        };
        Stack {
            layers: self.layers.into_iter().zip(sides).map(layer).collect(),
            convection_resistance: self.convection_resistance,
            convection_capacity: self.convection_capacity,
        }
    }

    fn under(&self, blocks: &[Rectangle]) -> ThermalModel {
        ThermalModel::new(blocks, self.stack())
    }

    pub fn time_constants(&self, die_area: f64) -> (f64, f64) {
        self.stack().time_constants(die_area)
    }

    pub fn numbers(&self) -> impl Iterator<Item = f64> {
        let of_layer = |layer: Layer| [layer.thickness, layer.conductivity, layer.heat_capacity];
        let others =
            [self.spreader_side, self.sink_side, self.convection_resistance, self.convection_capacity];
        self.layers.into_iter().flat_map(of_layer).chain(others)
    }
}

pub fn steady_rises(
    blocks: &[Rectangle],
    package: &Package,
    watts: &[f64],
    progress: Progress,
) -> Result<Arc<Vec<f64>>, String> {
    package.under(blocks).steady_rises(watts, progress)
}

pub fn steady_responses(
    blocks: &[Rectangle],
    package: &Package,
    patterns: &[Pattern],
    progress: Progress,
) -> Result<Arc<Vec<Vec<f64>>>, String> {
    package.under(blocks).steady_responses(patterns, progress)
}

pub fn patterns_key(blocks: &[Rectangle], package: &Package, patterns: &[Pattern]) -> u64 {
    let geometry = blocks.iter().flat_map(|block| [block.corner, block.size]).flatten();
    let shares = patterns
        .iter()
        .flat_map(|pattern| pattern.iter().flat_map(|&(block, share)| [block as f64, share]).chain([-1.0]));
    fingerprint(fingerprint((), geometry.chain(package.numbers())), shares)
}

#[doc(hidden)]
impl Network {
    pub fn steady(blocks: &[Rectangle], package: &Package, progress: Progress) -> Result<Arc<Self>, String> {
        package.under(blocks).network(progress)
    }

    pub fn new(
        blocks: &[Rectangle],
        package: &Package,
        cells: f64,
        frequency: f64,
        progress: Progress,
    ) -> Result<Self, String> {
        Self::factorise(&package.under(blocks), cells, frequency, progress)
    }
}

#[doc(hidden)]
impl Dynamics {
    pub fn of(
        blocks: &[Rectangle],
        package: &Package,
        patterns: &[Pattern],
        progress: Progress,
    ) -> Result<Arc<Self>, String> {
        package.under(blocks).dynamics(patterns, progress)
    }
}
