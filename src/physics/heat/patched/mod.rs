//! A stack with patches of different material, which couple its lateral modes.
//!
//! The finite-volume equations are solved by preconditioned conjugate gradients. The preconditioner solves the stack
//! with each layer's mean material, plus single columns of nodes where the conductivity is far below that mean.

mod network;

use super::geometry::Geometry;
use super::model::{HeatModel, ThermalModel};
use super::modes::Transform;
use super::slab::{DepthModel, Slab};
use super::stack::StackLayer;
use super::uniform::UniformStack;
use crate::numeric::Progress;
use crate::numeric::matrix::Matrix;
use network::{CellMaterials, ColumnPreconditioner, Network};

/// Limit on conjugate-gradient iterations. Ten to a hundred are typical, depending on the contrast between materials.
const MAX_ITERATIONS: usize = 1000;
/// A cell counts as insulating below this fraction of its layer's mean conductivity.
const INSULATING_RATIO: f64 = 0.25;
/// In the resolved model: the thickness of a layer's first slab, relative to the mean cell width of the coarsest grid.
/// Each further slab is `SLAB_GROWTH` times as thick as the previous one.
const FIRST_SLAB_RATIO: f64 = 0.5;
const SLAB_GROWTH: f64 = 2.0;
const MAX_SLABS: usize = 4;

/// Returns the slab thicknesses of a layer in the resolved model, starting at the upper face, where power enters.
fn slab_thicknesses(thickness: f64, cell_width: f64, refinement: usize) -> Vec<f64> {
    let mut parts = vec![FIRST_SLAB_RATIO * cell_width];
    while parts.iter().sum::<f64>() < thickness && parts.len() < MAX_SLABS {
        parts.push(parts[parts.len() - 1] * SLAB_GROWTH);
    }
    let total: f64 = parts.iter().sum();
    parts
        .into_iter()
        .flat_map(|part| vec![part * thickness / total / refinement as f64; refinement])
        .collect()
}

pub struct PatchedStack {
    network: Network,
    column_preconditioner: ColumnPreconditioner,
    mean_stack: UniformStack,
    /// Forward: cell powers to modes. Backward: modes to cell rises.
    cell_transform: Transform,
    /// Cell areas in m².
    areas: Matrix,
    /// Index of the node plane at each layer's upper face, followed by the spreader's.
    faces: Vec<usize>,
}

fn dot(one: &[Matrix], other: &[Matrix]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one.dot(other)).sum()
}

fn add_scaled(target: &mut [Matrix], other: &[Matrix], scale: f64) {
    target.iter_mut().zip(other).for_each(|(target, other)| target.add_scaled(other, scale));
}

impl PatchedStack {
    pub fn new(model: &ThermalModel, geometry: &Geometry, frequency: f64) -> Self {
        let widths = geometry.die.each_ref().map(|modes| &modes.widths[..]);
        let areas = Matrix::from_fn(widths[0].len(), widths[1].len(), |x, y| widths[0][x] * widths[1][y]);
        let cell_width =
            geometry.refinement as f64 * (model.outline.area() / (areas.rows * areas.cols) as f64).sqrt();
        let layers = &model.stack.layers;
        let materials: Vec<CellMaterials> =
            layers.iter().map(|layer| CellMaterials::new(layer, geometry.die_lines())).collect();
        let (mut slabs, mut faces) = (Vec::new(), vec![0]);
        for (&StackLayer { thickness, lateral, .. }, cells) in layers.iter().zip(&materials) {
            let (thicknesses, upper_fraction) = match model.kind {
                HeatModel::Compact => (vec![thickness], 1.0),
                HeatModel::Resolved => (slab_thicknesses(thickness, cell_width, geometry.refinement), 0.5),
            };
            let (material, depth) = (cells.mean(&areas), DepthModel::Lumped { upper_fraction });
            slabs.extend(
                thicknesses
                    .into_iter()
                    .map(|thickness| (Slab { thickness, material, lateral, depth }, cells)),
            );
            faces.push(slabs.len());
        }
        let network = Network::new(&slabs, widths, &areas, frequency);
        let is_insulating = |x: usize, y: usize| {
            slabs
                .iter()
                .any(|(slab, cells)| cells.conductivity[x][y] < INSULATING_RATIO * slab.material.conductivity)
        };
        Self {
            column_preconditioner: ColumnPreconditioner::new(&network, &is_insulating),
            network,
            mean_stack: geometry.uniform_stack(
                model,
                &slabs.iter().map(|slab| slab.0).collect::<Vec<_>>(),
                frequency,
            ),
            cell_transform: Transform::new(geometry.shapes.each_ref().map(Matrix::transposed)),
            areas,
            faces,
        }
    }

    /// Applies the preconditioner to `heat`. Returns the approximate rises, and each node's resulting outflow.
    fn precondition(&self, geometry: &Geometry, heat: &[Matrix], tolerance: f64) -> Option<[Vec<Matrix>; 2]> {
        let sources = heat.iter().map(|watts| Some(self.cell_transform.forward(watts))).collect();
        let solution = self.mean_stack.solve(&geometry.interfaces, sources, tolerance / 100.0)?;
        let mut rises: Vec<Matrix> =
            solution.faces.iter().map(|face| self.cell_transform.backward(face)).collect();
        // The column solve does not change the spreader's face, so the heat flow into the spreader stays valid.
        add_scaled(&mut rises, &self.column_preconditioner.solve(&self.network, heat), 1.0);
        let mut outflow = self.network.outflow(&rises);
        outflow[heat.len() - 1].add_hadamard(&self.cell_transform.backward(&solution.outflow), &self.areas);
        Some([rises, outflow])
    }

    /// Solves like [`UniformStack::solve`], but returns only the rises of the faces.
    pub fn solve(
        &self,
        geometry: &Geometry,
        sources: Vec<Option<Matrix>>,
        tolerance: f64,
        progress: Progress,
    ) -> Option<Vec<Matrix>> {
        let zeros = || vec![Matrix::zeros(self.areas.rows, self.areas.cols); self.network.planes.len()];
        let mut residual = zeros();
        for (&plane, source) in self.faces.iter().zip(sources) {
            source.into_iter().for_each(|source| {
                residual[plane] = self.cell_transform.backward(&source).hadamard(&self.areas)
            });
        }
        let (mut rises, mut direction, mut outflow) = (zeros(), zeros(), zeros());
        let (mut first_error, mut last_error) = (None, f64::INFINITY);
        for _ in 0..MAX_ITERATIONS {
            let [mut next, mut next_outflow] = self.precondition(geometry, &residual, tolerance)?;
            let error = dot(&next, &residual);
            let first_error = *first_error.get_or_insert(error);
            if error <= tolerance * tolerance * first_error {
                return Some(
                    self.faces
                        .iter()
                        .map(|&plane| self.cell_transform.forward(&rises[plane].hadamard(&self.areas)))
                        .collect(),
                );
            }
            progress((libm::log(error / first_error) / libm::log(tolerance * tolerance)).clamp(0.0, 1.0));
            add_scaled(&mut next, &direction, error / last_error);
            add_scaled(&mut next_outflow, &outflow, error / last_error);
            (direction, outflow, last_error) = (next, next_outflow, error);
            let step = Some(error / dot(&direction, &outflow)).filter(|step| step.is_finite())?;
            add_scaled(&mut rises, &direction, step);
            add_scaled(&mut residual, &outflow, -step);
        }
        None
    }
}
