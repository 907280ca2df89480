//! What follows from a thermal model's sizes alone: its grids, their modes, and where the blocks lie on them.

use super::UNSOLVABLE;
use super::footprints::Footprints;
use super::grid::Lines;
use super::model::ThermalModel;
use super::modes::Modes;
use super::slab::Slab;
use super::spreading::{Joint, NarrowPackage};
use super::uniform::UniformStack;
use crate::numeric::matrix::Matrix;
use std::sync::Arc;

/// How finely a model is solved.
#[derive(Clone, Copy, Debug)]
pub struct Fineness {
    /// The fewest along the die's longer side, on the coarsest grid.
    pub cells: f64,
    /// How many of the die's modes along each axis feel the spreader's overhang, and of the spreader's the sink's.
    pub coupled_modes: [usize; 2],
    /// Of the iterations, relative to the rises.
    pub tolerance: f64,
}

/// On one grid.
pub struct Geometry {
    lines: [Lines; 2],
    pub die: [Modes; 2],
    /// For each axis: a row for each of the die's cells, with every mode's value there.
    pub shapes: [Matrix; 2],
    /// The die on the spreader, and the spreader on the sink.
    pub joints: [Joint; 2],
    sink_area: f64,
    /// For each layer, if it has blocks.
    pub footprints: Vec<Option<Footprints>>,
    pub tolerance: f64,
    /// Into how many parts each cell of the model's coarsest grid is cut, along each axis.
    pub cuts: usize,
    /// Of this grid's temperatures in the answer.
    pub weight: f64,
}

impl Geometry {
    /// From the coarsest. The error of finite volumes goes as the square of the cells' width. So the answers on two
    /// grids can be carried on to cells of no width (Richardson's extrapolation).
    pub fn all(model: &ThermalModel, fineness: Fineness) -> Result<Vec<Arc<Self>>, String> {
        let [width, height] = model.outline.size;
        let lines = [0, 1].map(|axis| Lines::new(model, axis, width.max(height) / fineness.cells));
        let grids = if model.is_extrapolated() {
            let halved = lines.each_ref().map(Lines::halved);
            vec![(lines, 1, -1.0 / 3.0), (halved, 2, 4.0 / 3.0)]
        } else {
            vec![(lines, 1, 1.0)]
        };
        grids
            .into_iter()
            .map(|(lines, cuts, weight)| Self::new(model, lines, fineness, cuts, weight).map(Arc::new))
            .collect()
    }

    fn new(
        model: &ThermalModel,
        lines: [Lines; 2],
        fineness: Fineness,
        cuts: usize,
        weight: f64,
    ) -> Result<Self, String> {
        let Fineness { coupled_modes, tolerance, .. } = fineness;
        let modes_of = |span: usize| -> Result<[Modes; 2], String> {
            let along = |axis: usize| Modes::new(lines[axis].of_span(span)).ok_or(UNSOLVABLE);
            Ok([along(0)?, along(1)?])
        };
        let (die, spreader, sink) = (modes_of(0)?, modes_of(1)?, modes_of(2)?);
        let within_next = |span: usize| {
            lines.each_ref().map(|Lines { spans, .. }| spans[span].start - spans[span + 1].start)
        };
        let shapes = die.each_ref().map(|modes| modes.shapes(modes.count()));
        let on_spreader = Joint::new(&die, &spreader, within_next(0), [coupled_modes[0]; 2]);
        let coupled = on_spreader.wide_counts().map(|count| count.min(coupled_modes[1]));
        let joints = [on_spreader, Joint::new(&spreader, &sink, within_next(1), coupled)];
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
            joints,
            footprints,
            tolerance,
            cuts,
            weight,
        })
    }

    pub fn die_lines(&self) -> [&[f64]; 2] {
        self.lines.each_ref().map(|lines| lines.of_span(0))
    }

    /// These `slabs` on the model's package.
    pub fn uniform_stack(&self, model: &ThermalModel, slabs: &[Slab], frequency: f64) -> UniformStack {
        let package = NarrowPackage::new(model, self.sink_area, frequency);
        UniformStack::new(slabs, &self.die, &self.joints, &package, frequency)
    }
}
