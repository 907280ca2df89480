//! The parts of a thermal model that depend only on its dimensions: grids, modes and block footprints.

use super::UNSOLVABLE;
use super::footprints::Footprints;
use super::grid::GridLines;
use super::model::ThermalModel;
use super::modes::Modes;
use super::slab::Slab;
use super::spreading::{Interface, NarrowPackage};
use super::uniform::UniformStack;
use crate::numeric::matrix::Matrix;
use std::sync::Arc;

/// The mesh resolution and solver tolerance.
#[derive(Clone, Copy, Debug)]
pub struct MeshResolution {
    /// Minimum number of cells along the die's longer side, on the coarsest grid.
    pub cells: f64,
    /// Modes per axis coupled by an overhang: the die's by the spreader, and the spreader's by the sink.
    pub coupled_modes: [usize; 2],
    /// Relative tolerance of the iterative solvers.
    pub tolerance: f64,
}

/// A model's geometry on one grid.
pub struct Geometry {
    lines: [GridLines; 2],
    pub die: [Modes; 2],
    /// Mode shapes for each axis: one row per die cell, and one column per mode.
    pub shapes: [Matrix; 2],
    /// The die–spreader and spreader–sink interfaces.
    pub interfaces: [Interface; 2],
    sink_area: f64,
    /// Each layer's blocks, if it has any.
    pub footprints: Vec<Option<Footprints>>,
    pub tolerance: f64,
    /// Refinement factor along each axis, relative to the model's coarsest grid.
    pub refinement: usize,
    /// Weight of this grid's temperatures in the Richardson extrapolation.
    pub weight: f64,
}

impl Geometry {
    /// Returns the model's grids, coarsest first. The finite-volume error is second order in the cell width, so results
    /// on two grids can be extrapolated to zero cell size (Richardson extrapolation).
    pub fn all_grids(model: &ThermalModel, resolution: MeshResolution) -> Result<Vec<Arc<Self>>, String> {
        let [width, height] = model.outline.size;
        let lines = [0, 1].map(|axis| GridLines::new(model, axis, width.max(height) / resolution.cells));
        let grids = if model.is_extrapolated() {
            let halved = lines.each_ref().map(GridLines::bisected);
            vec![(lines, 1, -1.0 / 3.0), (halved, 2, 4.0 / 3.0)]
        } else {
            vec![(lines, 1, 1.0)]
        };
        grids
            .into_iter()
            .map(|(lines, refinement, weight)| {
                Self::new(model, lines, resolution, refinement, weight).map(Arc::new)
            })
            .collect()
    }

    fn new(
        model: &ThermalModel,
        lines: [GridLines; 2],
        resolution: MeshResolution,
        refinement: usize,
        weight: f64,
    ) -> Result<Self, String> {
        let MeshResolution { coupled_modes, tolerance, .. } = resolution;
        let modes_of = |span: usize| -> Result<[Modes; 2], String> {
            let along = |axis: usize| Modes::new(lines[axis].of_span(span)).ok_or(UNSOLVABLE);
            Ok([along(0)?, along(1)?])
        };
        let (die, spreader, sink) = (modes_of(0)?, modes_of(1)?, modes_of(2)?);
        let offset_in_next = |span: usize| {
            lines.each_ref().map(|GridLines { spans, .. }| spans[span].start - spans[span + 1].start)
        };
        let shapes = die.each_ref().map(|modes| modes.shapes(modes.count()));
        let on_spreader = Interface::new(&die, &spreader, offset_in_next(0), [coupled_modes[0]; 2]);
        let coupled = on_spreader.wide_counts().map(|count| count.min(coupled_modes[1]));
        let interfaces = [on_spreader, Interface::new(&spreader, &sink, offset_in_next(1), coupled)];
        let footprints_of = |layer: usize| {
            let blocks: Vec<_> = model
                .blocks
                .iter()
                .copied()
                .enumerate()
                .filter(|&(block, _)| model.block_layers[block] == layer)
                .collect();
            (!blocks.is_empty())
                .then(|| Footprints::new(&blocks, lines.each_ref().map(|lines| lines.of_span(0)), &shapes))
        };
        let footprints = (0..model.stack.layers.len()).map(footprints_of).collect();
        Ok(Self {
            sink_area: sink[0].length() * sink[1].length(),
            lines,
            die,
            shapes,
            interfaces,
            footprints,
            tolerance,
            refinement,
            weight,
        })
    }

    pub fn die_lines(&self) -> [&[f64]; 2] {
        self.lines.each_ref().map(|lines| lines.of_span(0))
    }

    /// Returns the stack made of `slabs` on the model's package.
    pub fn uniform_stack(&self, model: &ThermalModel, slabs: &[Slab], frequency: f64) -> UniformStack {
        let package = NarrowPackage::new(model, self.sink_area, frequency);
        UniformStack::new(slabs, &self.die, &self.interfaces, &package, frequency)
    }
}
