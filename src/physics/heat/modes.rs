//! The sideways modes of a rectangle with insulated edges, on an uneven grid. In a uniform layer, each mode flows
//! by itself.
//!
//! A field is a matrix with a row for each cell or mode along x, and a column for each along y.

use crate::numeric::add_scaled;
use crate::numeric::matrix::Matrix;
use crate::numeric::tridiagonal::{Eigensystem, eigensystem};
use std::f64::consts::PI;

/// The modes along one axis, from the smoothest. They are orthonormal over the length.
pub struct Modes {
    /// Of the cells, in metres.
    pub widths: Vec<f64>,
    /// Each mode's squared wavenumber, in 1/m².
    pub wavenumbers: Vec<f64>,
    /// Its vectors are the modes, times the root of each cell's width.
    system: Eigensystem,
}

impl Modes {
    /// `None` if the cells differ so much in width that rounding spoils the smooth modes.
    pub fn new(lines: &[f64]) -> Option<Self> {
        let widths: Vec<f64> = lines.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let (cells, length) = (widths.len(), lines[widths.len()] - lines[0]);
        let link = |cell: usize| {
            if cell == 0 || cell == cells { 0.0 } else { 2.0 / (widths[cell - 1] + widths[cell]) }
        };
        let scales: Vec<f64> = widths.iter().map(|width| 1.0 / width.sqrt()).collect();
        let diagonal = (0..cells).map(|cell| (link(cell) + link(cell + 1)) / widths[cell]).collect();
        let beside = (1..cells).map(|cell| -link(cell) * scales[cell - 1] * scales[cell]).collect();
        let system = eigensystem(diagonal, beside)?;
        let mut wavenumbers = system.values.clone();
        let is_sound = wavenumbers[0].abs() < 0.01 * (PI / length).powi(2);
        // The flat mode carries all the heat, so it is made exact, here and below.
        wavenumbers[0] = 0.0;
        is_sound.then_some(Self { widths, wavenumbers, system })
    }

    /// A row for each cell, with the value there of each of the first `count` modes.
    pub fn shapes(&self, count: usize) -> Matrix {
        let (mut shapes, flat) = (self.system.vectors(count), 1.0 / self.length().sqrt());
        for (cell, width) in self.widths.iter().enumerate() {
            let scale = 1.0 / width.sqrt();
            shapes[cell].iter_mut().for_each(|value| *value *= scale);
            shapes[cell][0] = flat;
        }
        shapes
    }

    /// A row for each of the first `count` modes, with its integral against each of some modes of a narrower part.
    /// Their `shapes` start at the cell `first`.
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

/// Changes a field from one set of cells or modes to another, along both axes.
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
        field.between(&self.along[0], &self.transposed[1])
    }

    /// The transpose of [`Self::forward`].
    pub fn backward(&self, field: &Matrix) -> Matrix {
        field.between(&self.transposed[0], &self.along[1])
    }
}
