//! Finite-volume thermal network of the stack's layers, with a separate material for each cell.

use crate::numeric::matrix::Matrix;
use crate::physics::heat::grid::cell_fractions;
use crate::physics::heat::slab::{DepthModel, Slab};
use crate::physics::heat::stack::{Material, StackLayer};

/// One layer's materials, cell by cell.
pub struct CellMaterials {
    pub conductivity: Matrix,
    heat_capacity: Matrix,
}

impl CellMaterials {
    /// A cell with several materials gets their area-weighted mean. Where patches overlap, the later one wins.
    pub fn new(layer: &StackLayer, lines: [&[f64]; 2]) -> Self {
        let cells = lines.map(|lines| lines.len() - 1);
        let [mut conductivity, mut heat_capacity, mut covered] =
            [(); 3].map(|()| Matrix::zeros(cells[0], cells[1]));
        for patch in layer.patches.iter().rev() {
            let [x_fractions, y_fractions] = [0, 1].map(|axis| {
                let of_cell = |(cell, fraction): (usize, f64)| {
                    (cell, fraction * patch.region.size[axis] / (lines[axis][cell + 1] - lines[axis][cell]))
                };
                cell_fractions(lines[axis], patch.region.corner[axis], patch.region.end(axis))
                    .map(of_cell)
                    .collect::<Vec<_>>()
            });
            for (&(x, width), &(y, height)) in
                x_fractions.iter().flat_map(|x| y_fractions.iter().map(move |y| (x, y)))
            {
                let fraction = (width * height).min(1.0 - covered[x][y]);
                covered[x][y] += fraction;
                conductivity[x][y] += fraction * patch.material.conductivity;
                heat_capacity[x][y] += fraction * patch.material.heat_capacity;
            }
        }
        let uncovered = Matrix::from_fn(cells[0], cells[1], |x, y| 1.0 - covered[x][y]);
        conductivity.add_scaled(&uncovered, layer.material.conductivity);
        heat_capacity.add_scaled(&uncovered, layer.material.heat_capacity);
        Self { conductivity, heat_capacity }
    }

    /// Returns the area-weighted mean material.
    pub fn mean(&self, areas: &Matrix) -> Material {
        let total: f64 = (0..areas.rows).flat_map(|x| &areas[x]).sum();
        Material {
            conductivity: self.conductivity.dot(areas) / total,
            heat_capacity: self.heat_capacity.dot(areas) / total,
        }
    }
}

/// The nodes on one face of a slab. Conductances are in W/K.
pub struct Plane {
    /// Conductance to the next cell along x, and along y.
    horizontal: [Matrix; 2],
    /// Conductance to the plane below.
    pub vertical: Matrix,
    /// The matrix diagonal: the sum of a node's conductances, plus its heat capacity times the frequency.
    pub diagonal: Matrix,
}

impl Plane {
    fn new(rows: usize, cols: usize) -> Self {
        let zeros = || Matrix::zeros(rows, cols);
        Self { horizontal: [zeros(), zeros()], vertical: zeros(), diagonal: zeros() }
    }

    /// Adds the lateral conductance and heat capacity of a sheet `thickness` metres thick.
    fn add_sheet(
        &mut self,
        thickness: f64,
        lateral: bool,
        materials: &CellMaterials,
        widths: [&[f64]; 2],
        frequency: f64,
    ) {
        let CellMaterials { conductivity, heat_capacity } = materials;
        for (x, y) in (0..widths[0].len()).flat_map(|x| (0..widths[1].len()).map(move |y| (x, y))) {
            let size = [widths[0][x], widths[1][y]];
            self.diagonal[x][y] += frequency * heat_capacity[x][y] * thickness * size[0] * size[1];
            for (axis, next) in [[x + 1, y], [x, y + 1]].into_iter().enumerate() {
                let Some(next_width) = widths[axis].get(next[axis]).filter(|_| lateral) else { continue };
                let resistance =
                    (size[axis] / conductivity[x][y] + next_width / conductivity[next[0]][next[1]]) / 2.0;
                let conductance = thickness * size[1 - axis] / resistance;
                self.horizontal[axis][x][y] += conductance;
                self.diagonal[x][y] += conductance;
                self.diagonal[next[0]][next[1]] += conductance;
            }
        }
    }

    /// Returns each node's heat outflow at `rises`, with the planes above and below held at ambient.
    fn outflow(&self, rises: &Matrix) -> Matrix {
        let mut outflow = rises.hadamard(&self.diagonal);
        for x in 0..rises.rows {
            let (diagonal, conductances, row) = (&rises[x], &self.horizontal[1][x], &mut outflow[x]);
            for y in 1..diagonal.len() {
                row[y] -= conductances[y - 1] * diagonal[y - 1];
                row[y - 1] -= conductances[y - 1] * diagonal[y];
            }
            for other in [x.wrapping_sub(1), x + 1].into_iter().filter(|&other| other < rises.rows) {
                let inflows = self.horizontal[0][x.min(other)].iter().zip(&rises[other]);
                row.iter_mut()
                    .zip(inflows)
                    .for_each(|(heat, (conductance, rise))| *heat -= conductance * rise);
            }
        }
        outflow
    }
}

/// One plane of nodes on top of each slab, followed by one on top of the spreader. The spreader itself is excluded.
pub struct Network {
    pub planes: Vec<Plane>,
}

impl Network {
    pub fn new(
        slabs: &[(Slab, &CellMaterials)],
        widths: [&[f64]; 2],
        areas: &Matrix,
        frequency: f64,
    ) -> Self {
        let mut planes: Vec<Plane> = (0..=slabs.len()).map(|_| Plane::new(areas.rows, areas.cols)).collect();
        for (upper, &(Slab { thickness, lateral, depth, .. }, materials)) in slabs.iter().enumerate() {
            let DepthModel::Lumped { upper_fraction } = depth else {
                unreachable!("finite volumes are lumped")
            };
            let through = materials.conductivity.hadamard(areas);
            planes[upper].vertical.add_scaled(&through, 1.0 / thickness);
            for (plane, fraction) in planes[upper..].iter_mut().zip([upper_fraction, 1.0 - upper_fraction]) {
                plane.diagonal.add_scaled(&through, 1.0 / thickness);
                plane.add_sheet(fraction * thickness, lateral, materials, widths, frequency);
            }
        }
        Self { planes }
    }

    /// Returns each node's heat outflow at `rises`.
    pub fn outflow(&self, rises: &[Matrix]) -> Vec<Matrix> {
        let mut outflow: Vec<Matrix> =
            self.planes.iter().zip(rises).map(|(plane, rises)| plane.outflow(rises)).collect();
        for lower in 1..rises.len() {
            let vertical = &self.planes[lower - 1].vertical;
            outflow[lower].add_scaled(&rises[lower - 1].hadamard(vertical), -1.0);
            outflow[lower - 1].add_scaled(&rises[lower].hadamard(vertical), -1.0);
        }
        outflow
    }
}

/// Line-Jacobi preconditioner: solves each column of nodes with its neighbours and the spreader held at ambient.
pub struct ColumnPreconditioner {
    /// Reciprocal pivots of the Thomas algorithm for each plane but the last. They are 0 in excluded columns.
    inverse_pivots: Vec<Matrix>,
}

impl ColumnPreconditioner {
    pub fn new(network: &Network, is_included: &dyn Fn(usize, usize) -> bool) -> Self {
        let mut inverse_pivots: Vec<Matrix> = Vec::new();
        for (index, Plane { diagonal, .. }) in network.planes[..network.planes.len() - 1].iter().enumerate() {
            let from_above = |x: usize, y: usize| {
                inverse_pivots
                    .last()
                    .map_or(0.0, |above| network.planes[index - 1].vertical[x][y].powi(2) * above[x][y])
            };
            let inverse =
                |x, y| if is_included(x, y) { 1.0 / (diagonal[x][y] - from_above(x, y)) } else { 0.0 };
            inverse_pivots.push(Matrix::from_fn(diagonal.rows, diagonal.cols, inverse));
        }
        Self { inverse_pivots }
    }

    /// Returns the rises of every plane but the last, for the nodal powers `heat`.
    pub fn solve(&self, network: &Network, heat: &[Matrix]) -> Vec<Matrix> {
        let mut rises: Vec<Matrix> = Vec::new();
        for (index, inverse) in self.inverse_pivots.iter().enumerate() {
            let mut rhs = heat[index].clone();
            rises
                .last()
                .into_iter()
                .for_each(|above| rhs.add_hadamard(above, &network.planes[index - 1].vertical));
            rises.push(rhs.hadamard(inverse));
        }
        for lower in (1..rises.len()).rev() {
            let from_below = rises[lower].hadamard(&network.planes[lower - 1].vertical);
            rises[lower - 1].add_hadamard(&from_below, &self.inverse_pivots[lower - 1]);
        }
        rises
    }
}
