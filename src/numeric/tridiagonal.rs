//! Eigenvalues and eigenvectors of a symmetric tridiagonal matrix, by the QL method with implicit shifts.

use super::argsort;
use super::matrix::Matrix;

/// Limit on QL iterations per eigenvalue. Two or three are typical.
const MAX_ITERATIONS: usize = 60;

/// A Givens rotation of rows `row` and `row + 1`.
struct Rotation {
    row: usize,
    cosine: f64,
    sine: f64,
}

/// An eigendecomposition. Eigenvectors are stored as Givens rotations, as most callers need only a few products.
pub struct Eigensystem {
    /// Eigenvalues in ascending order.
    pub values: Vec<f64>,
    /// For each eigenvalue, its row after the rotations.
    rows: Vec<usize>,
    rotations: Vec<Rotation>,
}

impl Eigensystem {
    /// Returns the inner products of the first `count` eigenvectors (one per row) with each of `columns`.
    pub fn project(&self, mut columns: Matrix, count: usize) -> Matrix {
        self.rotations
            .iter()
            .for_each(|rotation| columns.rotate_rows(rotation.row, rotation.cosine, rotation.sine));
        let mut products = Matrix::zeros(count, columns.cols);
        (0..count).for_each(|vector| products[vector].copy_from_slice(&columns[self.rows[vector]]));
        products
    }

    /// Returns the first `count` eigenvectors as columns.
    pub fn vectors(&self, count: usize) -> Matrix {
        let mut vectors = Matrix::zeros(self.values.len(), count);
        (0..count).for_each(|vector| vectors[self.rows[vector]][vector] = 1.0);
        self.rotations
            .iter()
            .rev()
            .for_each(|rotation| vectors.rotate_rows(rotation.row, rotation.cosine, -rotation.sine));
        vectors
    }
}

/// Decomposes the matrix whose entry (i, i + 1) is `off_diagonal[i]`. Returns `None` if the iteration does not converge.
pub fn eigensystem(mut diagonal: Vec<f64>, mut off_diagonal: Vec<f64>) -> Option<Eigensystem> {
    let size = diagonal.len();
    off_diagonal.resize(size, 0.0);
    let mut rotations = Vec::with_capacity(size * size + size * size / 4);
    for first in 0..size {
        for iteration in 0.. {
            let is_split = |&row: &usize| {
                off_diagonal[row].abs() <= f64::EPSILON * (diagonal[row].abs() + diagonal[row + 1].abs())
            };
            let last = (first..size - 1).find(is_split).unwrap_or(size - 1);
            if last == first {
                break;
            }
            if iteration == MAX_ITERATIONS {
                return None;
            }
            ql_step(
                &mut diagonal[first..=last],
                &mut off_diagonal[first..=last],
                &mut |row, cosine, sine| rotations.push(Rotation { row: first + row, cosine, sine }),
            );
        }
    }
    let rows = argsort(diagonal.iter().copied());
    Some(Eigensystem { values: rows.iter().map(|&row| diagonal[row]).collect(), rows, rotations })
}

/// One implicit QL step: chases the bulge from the last row to the first, shrinking the first off-diagonal entry.
#[inline]
fn ql_step(diagonal: &mut [f64], off_diagonal: &mut [f64], rotate: &mut impl FnMut(usize, f64, f64)) {
    let last = diagonal.len() - 1;
    // Wilkinson shift: the eigenvalue of the leading 2×2 block that is closer to the first diagonal entry.
    let slope = (diagonal[1] - diagonal[0]) / (2.0 * off_diagonal[0]);
    let shift = diagonal[0] - off_diagonal[0] / (slope + (slope * slope + 1.0).sqrt().copysign(slope));
    let (mut pivot, mut sine, mut cosine, mut correction) = (diagonal[last] - shift, 1.0, 1.0, 0.0);
    for row in (0..last).rev() {
        let (bulge, coupling) = (sine * off_diagonal[row], cosine * off_diagonal[row]);
        let length = (bulge * bulge + pivot * pivot).sqrt();
        off_diagonal[row + 1] = length;
        if length == 0.0 {
            // The matrix has split here.
            diagonal[row + 1] -= correction;
            off_diagonal[last] = 0.0;
            return;
        }
        (sine, cosine) = (bulge / length, pivot / length);
        let lower = diagonal[row + 1] - correction;
        let rotated = (diagonal[row] - lower) * sine + 2.0 * cosine * coupling;
        correction = sine * rotated;
        diagonal[row + 1] = lower + correction;
        pivot = cosine * rotated - coupling;
        rotate(row, cosine, sine);
    }
    diagonal[0] -= correction;
    (off_diagonal[0], off_diagonal[last]) = (pivot, 0.0);
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    #[test]
    fn second_difference_matrix_has_known_eigenpairs() {
        let system = super::eigensystem(vec![2.0; 30], vec![-1.0; 29]).unwrap();
        let (values, vectors) = (&system.values, system.vectors(30));
        let products = system.project(vectors.clone(), 30);
        for (mode, value) in values.iter().enumerate() {
            let angle = PI * (mode + 1) as f64 / 31.0;
            assert!((value - (2.0 - 2.0 * angle.cos())).abs() < 1e-13);
            let sine = |node: usize| (angle * (node + 1) as f64).sin() * (2.0f64 / 31.0).sqrt();
            let overlap: f64 = (0..30).map(|node| vectors[node][mode] * sine(node)).sum();
            assert!((overlap.abs() - 1.0).abs() < 1e-12 && (products[mode][mode] - 1.0).abs() < 1e-12);
        }
    }
}
