//! The heat solver's original interface, with exactly four layers.

use crate::numeric::Progress;
use crate::numeric::cache::fingerprint;
use crate::physics::floorplan::Rectangle;
use crate::physics::heat::{
    FosterNetwork, Geometry, HeatModel, Material, MeshResolution, Plate, PowerPattern, ResponseMethod,
    Solver, Stack, StackLayer, ThermalModel,
};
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
        let material = |Layer { conductivity, heat_capacity, .. }| Material { conductivity, heat_capacity };
        let plate =
            |layer: Layer, side| Plate { thickness: layer.thickness, side, material: material(layer) };
        let [die, interface, spreader, sink] = self.layers;
        Stack {
            layers: [die, interface]
                .map(|layer| StackLayer::uniform(layer.thickness, material(layer)))
                .into(),
            spreader: plate(spreader, self.spreader_side),
            sink: plate(sink, self.sink_side),
            convection_resistance: self.convection_resistance,
            convection_capacity: self.convection_capacity,
        }
    }

    fn under(&self, blocks: &[Rectangle]) -> ThermalModel {
        ThermalModel::single_die(blocks, self.stack(), HeatModel::Compact)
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
    patterns: &[PowerPattern],
    progress: Progress,
) -> Result<Arc<Vec<Vec<f64>>>, String> {
    package.under(blocks).steady_responses(patterns, ResponseMethod::WholeField, progress)
}

pub fn patterns_key(blocks: &[Rectangle], package: &Package, patterns: &[PowerPattern]) -> u64 {
    let geometry = blocks.iter().flat_map(|block| [block.corner, block.size]).flatten();
    let shares = patterns
        .iter()
        .flat_map(|pattern| pattern.iter().flat_map(|&(block, share)| [block as f64, share]).chain([-1.0]));
    fingerprint(fingerprint((), geometry.chain(package.numbers())), shares)
}

pub struct Network(Solver);

impl Network {
    pub fn steady(blocks: &[Rectangle], package: &Package, progress: Progress) -> Result<Arc<Self>, String> {
        Self::new(blocks, package, package.under(blocks).mesh_resolution().cells, 0.0, progress).map(Arc::new)
    }

    pub fn new(
        blocks: &[Rectangle],
        package: &Package,
        cells: f64,
        frequency: f64,
        _: Progress,
    ) -> Result<Self, String> {
        let model = package.under(blocks);
        let geometries = Geometry::all_grids(&model, MeshResolution { cells, ..model.mesh_resolution() })?;
        let solver = Solver::new(&model, &geometries, frequency);
        solver.rises(&vec![1.0; blocks.len()], &|_| {})?;
        Ok(Self(solver))
    }

    pub fn rises(&self, watts: &[f64]) -> Vec<f64> {
        self.0.rises(watts, &|_| {}).expect("it has been solved once already")
    }
}

const LAGS: usize = 9;

pub struct Dynamics {
    pub time_constants: [f64; LAGS],
    lags: FosterNetwork,
}

impl Dynamics {
    pub fn of(
        blocks: &[Rectangle],
        package: &Package,
        patterns: &[PowerPattern],
        progress: Progress,
    ) -> Result<Arc<Self>, String> {
        let model = package.under(blocks);
        let (fastest, slowest) = package.time_constants(model.outline.area());
        let time_constants =
            std::array::from_fn(|lag| fastest * libm::pow(slowest / fastest, lag as f64 / (LAGS - 1) as f64));
        let lags = FosterNetwork::fit(
            &model,
            patterns,
            ResponseMethod::WholeField,
            time_constants.to_vec(),
            true,
            progress,
        )?;
        Ok(Arc::new(Self { time_constants, lags }))
    }

    pub fn settled(&self, watts: &[f64]) -> Vec<f64> {
        self.lags.steady_state(watts)
    }

    pub fn rises(&self, lags: &[f64]) -> Vec<f64> {
        self.lags.rises(lags)
    }

    pub fn advance(&self, lags: &mut [f64], watts: &[f64], seconds: f64) -> Vec<f64> {
        self.lags.advance(lags, watts, seconds)
    }
}
