//! A discretised thermal model, ready to be solved for any power map.

use super::UNSOLVABLE;
use super::geometry::Geometry;
use super::model::{HeatModel, ThermalModel};
use super::pairwise::PairwiseSolver;
use super::patched::PatchedStack;
use super::slab::{DepthModel, Slab};
use super::stack::StackLayer;
use super::uniform::UniformStack;
use crate::numeric::matrix::Matrix;
use crate::numeric::{Progress, add_scaled, sub_progress};
use std::sync::Arc;

/// A distribution of one watt over the blocks, as (block, fraction) pairs.
pub type PowerPattern = Vec<(usize, f64)>;

/// How the responses to power patterns are computed. The results differ only by rounding.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ResponseMethod {
    /// Solve for each pattern's whole temperature field.
    WholeField,
    /// Use [`PairwiseSolver`] where that is cheaper.
    Fastest,
}

enum Layers {
    Uniform(Box<UniformStack>),
    Patched(Box<PatchedStack>),
}

struct GridSolver {
    geometry: Arc<Geometry>,
    layers: Layers,
}

/// The model on each of its grids, coarsest first.
pub struct Solver(Vec<GridSolver>);

/// The temperature rise of every cell in a stack.
pub(crate) struct CellRises {
    /// The edges of the cells along x and y, in metres.
    pub lines: [Vec<f64>; 2],
    /// Rises on each layer's upper face, followed by the spreader's. Indexed as `[x][y]`.
    pub faces: Vec<Matrix>,
}

impl GridSolver {
    fn new(model: &ThermalModel, geometry: Arc<Geometry>, frequency: f64) -> Self {
        let depth = match model.kind {
            HeatModel::Compact => DepthModel::Lumped { upper_fraction: 1.0 },
            HeatModel::Resolved => DepthModel::Exact,
        };
        let slab =
            |&StackLayer { thickness, material, lateral, .. }| Slab { thickness, material, lateral, depth };
        let layers = if model.stack.patches().next().is_some() {
            Layers::Patched(Box::new(PatchedStack::new(model, &geometry, frequency)))
        } else {
            let slabs: Vec<Slab> = model.stack.layers.iter().map(slab).collect();
            Layers::Uniform(Box::new(geometry.uniform_stack(model, &slabs, frequency)))
        };
        Self { geometry, layers }
    }

    /// Returns the rise of each layer's upper face, followed by the spreader's, in the die's modal basis.
    fn faces(&self, watts: &[f64], progress: Progress) -> Result<Vec<Matrix>, String> {
        let Geometry { footprints, interfaces, tolerance, .. } = &*self.geometry;
        let sources = footprints.iter().map(|blocks| blocks.as_ref()?.source(watts)).chain([None]).collect();
        let faces = match &self.layers {
            Layers::Uniform(stack) => {
                stack.solve(interfaces, sources, *tolerance).map(|solution| solution.faces)
            }
            Layers::Patched(stack) => stack.solve(&self.geometry, sources, *tolerance, progress),
        };
        faces.ok_or_else(|| UNSOLVABLE.into())
    }

    fn rises(&self, watts: &[f64], progress: Progress) -> Result<Vec<f64>, String> {
        let mut rises = vec![0.0; watts.len()];
        for (face, footprints) in self.faces(watts, progress)?.iter().zip(&self.geometry.footprints) {
            footprints.iter().for_each(|footprints| footprints.write_block_means(face, &mut rises));
        }
        Ok(rises)
    }
}

impl Solver {
    pub fn new(model: &ThermalModel, geometries: &[Arc<Geometry>], frequency: f64) -> Self {
        Self(geometries.iter().map(|geometry| GridSolver::new(model, geometry.clone(), frequency)).collect())
    }

    /// Returns each block's mean rise for the block powers `watts`.
    pub fn rises(&self, watts: &[f64], progress: Progress) -> Result<Vec<f64>, String> {
        self.extrapolated_rises(watts, &[], progress)
    }

    /// Returns the mean rise of each of the `blocks` for each power pattern, in K/W.
    pub fn responses(
        &self,
        blocks: usize,
        patterns: &[PowerPattern],
        method: ResponseMethod,
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, String> {
        let entries = patterns.iter().map(Vec::len).sum();
        let pairwise = self.0.iter().map(|grid| match &grid.layers {
            Layers::Uniform(stack) if method == ResponseMethod::Fastest => {
                PairwiseSolver::new(&grid.geometry, stack, patterns.len(), entries)
            }
            _ => None,
        });
        let pairwise: Vec<_> = pairwise.collect();
        let response = |(index, pattern): (usize, &PowerPattern)| {
            let [from, to] = [index, index + 1].map(|done| done as f64 / patterns.len() as f64);
            let mut watts = vec![0.0; blocks];
            pattern.iter().for_each(|&(block, fraction)| watts[block] = fraction);
            progress(from);
            if pattern.is_empty() {
                Ok(watts)
            } else {
                self.extrapolated_rises(&watts, &pairwise, &sub_progress(progress, from, to))
            }
        };
        patterns.iter().enumerate().map(response).collect()
    }

    /// Combines the grids' rises. A grid uses its entry in `pairwise`, if it has one.
    fn extrapolated_rises(
        &self,
        watts: &[f64],
        pairwise: &[Option<PairwiseSolver>],
        progress: Progress,
    ) -> Result<Vec<f64>, String> {
        let mut rises = vec![0.0; watts.len()];
        for (index, grid) in self.0.iter().enumerate() {
            // Each grid takes about ten times as long as the previous one.
            let to = 0.1f64.powi((self.0.len() - 1 - index) as i32);
            let grid_rises = match pairwise.get(index) {
                Some(Some(pairwise)) => pairwise.rises(watts).ok_or(UNSOLVABLE)?,
                _ => {
                    grid.rises(watts, &sub_progress(progress, if index == 0 { 0.0 } else { 0.1 * to }, to))?
                }
            };
            add_scaled(&mut rises, &grid_rises, grid.geometry.weight);
        }
        Ok(rises)
    }

    /// Returns the rise of every cell on the finest grid.
    pub fn cell_rises(&self, watts: &[f64]) -> Result<CellRises, String> {
        let finest = &self.0[self.0.len() - 1];
        let (along_x, along_y) = (&finest.geometry.shapes[0], finest.geometry.shapes[1].transposed());
        let faces =
            finest.faces(watts, &|_| {})?.iter().map(|face| face.triple_product(along_x, &along_y)).collect();
        Ok(CellRises { lines: finest.geometry.die_lines().map(<[f64]>::to_vec), faces })
    }
}
