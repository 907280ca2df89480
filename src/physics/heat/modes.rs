//! Lateral eigenmodes of a rectangle with adiabatic edges, on a non-uniform grid. In a uniform layer the modes are
//! decoupled.
//!
//! A field is a matrix with a row for each cell or mode along x, and a column for each along y.

use crate::numeric::add_scaled;
use crate::numeric::matrix::Matrix;
use crate::numeric::tridiagonal::{Eigensystem, eigensystem};
use std::f64::consts::PI;

/// The modes along one axis, in order of increasing wavenumber. They are orthonormal over the length.
pub struct Modes {
    /// Cell widths in metres.
    pub widths: Vec<f64>,
    /// Each mode's squared wavenumber, in 1/m².
    pub squared_wavenumbers: Vec<f64>,
    /// The eigenvectors are the modes scaled by the square root of each cell's width.
    system: Eigensystem,
}

impl Modes {
    /// Returns `None` if the cell widths differ so much that rounding error corrupts the low-order modes.
    pub fn new(lines: &[f64]) -> Option<Self> {
        let widths: Vec<f64> = lines.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let (cells, length) = (widths.len(), lines[widths.len()] - lines[0]);
        let conductance = |cell: usize| {
            if cell == 0 || cell == cells { 0.0 } else { 2.0 / (widths[cell - 1] + widths[cell]) }
        };
        let scales: Vec<f64> = widths.iter().map(|width| 1.0 / width.sqrt()).collect();
        let diagonal =
            (0..cells).map(|cell| (conductance(cell) + conductance(cell + 1)) / widths[cell]).collect();
        let off_diagonal =
            (1..cells).map(|cell| -conductance(cell) * scales[cell - 1] * scales[cell]).collect();
        let system = eigensystem(diagonal, off_diagonal)?;
        let mut squared_wavenumbers = system.values.clone();
        let is_accurate = squared_wavenumbers[0].abs() < 0.01 * (PI / length).powi(2);
        // The constant mode carries all the net heat, so it is set exactly, here and in the methods below.
        squared_wavenumbers[0] = 0.0;
        is_accurate.then_some(Self { widths, squared_wavenumbers, system })
    }

    /// Returns the first `count` mode shapes: one row per cell, and one column per mode.
    pub fn shapes(&self, count: usize) -> Matrix {
        let (mut shapes, constant_mode) = (self.system.vectors(count), 1.0 / self.length().sqrt());
        for (cell, width) in self.widths.iter().enumerate() {
            let scale = 1.0 / width.sqrt();
            shapes[cell].iter_mut().for_each(|value| *value *= scale);
            shapes[cell][0] = constant_mode;
        }
        shapes
    }

    /// Returns the overlap integrals of the first `count` modes (rows) with the modes of a narrower part (columns),
    /// whose `shapes` start at cell `first`.
    pub fn overlaps(&self, count: usize, shapes: &Matrix, first: usize) -> Matrix {
        let (mut weighted, mut length) = (Matrix::zeros(self.count(), shapes.cols), 0.0);
        for (cell, width) in self.widths[first..][..shapes.rows].iter().enumerate() {
            add_scaled(&mut weighted[first + cell], &shapes[cell], width.sqrt());
            length += width;
        }
        let mut overlaps = self.system.project(weighted, count);
        overlaps[0].fill(0.0);
        overlaps[0][0] = (length / self.length()).sqrt();
        overlaps
    }

    pub fn count(&self) -> usize {
        self.widths.len()
    }

    pub fn length(&self) -> f64 {
        self.widths.iter().sum()
    }
}

/// A separable two-dimensional change of basis, between sets of cells or modes.
pub struct Transform {
    /// For each axis: a row for each new cell or mode, and a column for each old one.
    along: [Matrix; 2],
    transposed: [Matrix; 2],
}

impl Transform {
    pub fn new(along: [Matrix; 2]) -> Self {
        Self { transposed: along.each_ref().map(Matrix::transposed), along }
    }

    pub fn forward(&self, field: &Matrix) -> Matrix {
        field.triple_product(&self.along[0], &self.transposed[1])
    }

    /// The transpose of [`Self::forward`].
    pub fn backward(&self, field: &Matrix) -> Matrix {
        field.triple_product(&self.transposed[0], &self.along[1])
    }
}
