//! Dense matrices of a few hundred rows, and their products.
//!
//! Crates of comparable speed either lack a double-precision WebAssembly kernel or would double the binary's size.

use super::dot;
use std::ops::{Index, IndexMut};
use wide::f64x4;

/// Side of the square tiles used in multiplication. Rows and columns are zero-padded to a multiple of it.
const TILE: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    pub rows: usize,
    pub cols: usize,
    /// Entries in row-major order.
    lanes: Vec<f64x4>,
}

impl Matrix {
    pub fn zeros(rows: usize, cols: usize) -> Self {
        Self { rows, cols, lanes: vec![f64x4::ZERO; rows.next_multiple_of(TILE) * cols.div_ceil(TILE)] }
    }

    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> f64) -> Self {
        let mut matrix = Self::zeros(rows, cols);
        for row in 0..rows {
            matrix[row].iter_mut().enumerate().for_each(|(col, slot)| *slot = entry(row, col));
        }
        matrix
    }

    fn lanes_per_row(&self) -> usize {
        self.cols.div_ceil(TILE)
    }

    /// Returns a row as SIMD vectors, padded with zeros.
    #[inline]
    pub fn row_lanes(&self, row: usize) -> &[f64x4] {
        &self.lanes[row * self.lanes_per_row()..][..self.lanes_per_row()]
    }

    pub fn transposed(&self) -> Self {
        let mut transposed = Self::zeros(self.cols, self.rows);
        let stride = TILE * transposed.lanes_per_row();
        let entries: &mut [f64] = bytemuck::cast_slice_mut(&mut transposed.lanes);
        for row in 0..self.rows {
            entries[row..]
                .iter_mut()
                .step_by(stride)
                .zip(&self[row])
                .for_each(|(slot, &entry)| *slot = entry);
        }
        transposed
    }

    /// Returns the top-left submatrix of the given size.
    pub fn top_left(&self, rows: usize, cols: usize) -> Self {
        let mut submatrix = Self::zeros(rows, cols);
        (0..rows).for_each(|row| submatrix[row].copy_from_slice(&self[row][..cols]));
        submatrix
    }

    /// Adds `other`, which must be no larger, to the top-left submatrix.
    pub fn add_to_top_left(&mut self, other: &Self) {
        (0..other.rows).for_each(|row| super::add_scaled(&mut self[row], &other[row], 1.0));
    }

    pub fn add_scaled(&mut self, other: &Self, scale: f64) {
        self.lanes
            .iter_mut()
            .zip(&other.lanes)
            .for_each(|(lane_value, &other)| *lane_value += other * f64x4::splat(scale));
    }

    /// Returns the element-wise (Hadamard) product with `weights`.
    pub fn hadamard(&self, weights: &Self) -> Self {
        Self {
            lanes: self
                .lanes
                .iter()
                .zip(&weights.lanes)
                .map(|(&lane_value, &weight)| lane_value * weight)
                .collect(),
            ..*self
        }
    }

    /// Adds the element-wise product of `other` and `weights`.
    pub fn add_hadamard(&mut self, other: &Self, weights: &Self) {
        for (lane_value, (&other, &weight)) in
            self.lanes.iter_mut().zip(other.lanes.iter().zip(&weights.lanes))
        {
            *lane_value += other * weight;
        }
    }

    /// Returns the Frobenius inner product: the sum of the element-wise products.
    pub fn dot(&self, other: &Self) -> f64 {
        let lanes = self
            .lanes
            .iter()
            .zip(&other.lanes)
            .fold(f64x4::ZERO, |sum, (&lane_value, &other)| sum + lane_value * other);
        lanes.to_array().iter().sum()
    }

    pub fn mul_vector(&self, vector: &[f64]) -> Vec<f64> {
        let (quads, rest) = vector.as_chunks::<4>();
        let mut products = Vec::with_capacity(self.rows + 3);
        // Four rows at a time, because a single accumulator is limited by the latency of addition.
        for first in (0..self.rows).step_by(TILE) {
            let row = |offset: usize| &self.row_lanes(first + offset)[..quads.len()];
            let ((a, b, c, d), mut sums) = ((row(0), row(1), row(2), row(3)), [f64x4::ZERO; TILE]);
            for (index, &quad) in quads.iter().enumerate() {
                let quad = f64x4::new(quad);
                sums[0] += a[index] * quad;
                sums[1] += b[index] * quad;
                sums[2] += c[index] * quad;
                sums[3] += d[index] * quad;
            }
            let total = |(sum, row): (f64x4, usize)| {
                sum.to_array().iter().sum::<f64>() + dot(&self[row][4 * quads.len()..], rest)
            };
            products.extend(sums.into_iter().zip(first..).map(total));
        }
        products.truncate(self.rows);
        products
    }

    pub fn matmul(&self, right: &Self) -> Self {
        debug_assert_eq!(self.cols, right.rows);
        let mut product = Self::zeros(self.rows, right.cols);
        let (inner, width) = (self.cols, right.lanes_per_row());
        let left: &[f64] = bytemuck::cast_slice(&self.lanes);
        let mut strip = vec![f64x4::ZERO; inner];
        for lane in 0..width {
            // Pack the columns contiguously for the inner loop.
            strip
                .iter_mut()
                .zip(right.lanes.iter().skip(lane).step_by(width))
                .for_each(|(slot, &quad)| *slot = quad);
            for first in (0..self.rows).step_by(TILE) {
                let row = |offset: usize| &left[(first + offset) * TILE * self.lanes_per_row()..][..inner];
                for (offset, sum) in
                    multiply_tile([row(0), row(1), row(2), row(3)], &strip).into_iter().enumerate()
                {
                    product.lanes[(first + offset) * width + lane] = sum;
                }
            }
        }
        product
    }

    /// Returns the product `left` × `self` × `right`.
    pub fn triple_product(&self, left: &Self, right: &Self) -> Self {
        left.matmul(self).matmul(right)
    }
}

/// Multiplies four rows by four columns, keeping the accumulators in registers.
#[inline(always)]
fn multiply_tile([a, b, c, d]: [&[f64]; TILE], strip: &[f64x4]) -> [f64x4; TILE] {
    let mut sums = [f64x4::ZERO; TILE];
    for (index, &columns) in strip.iter().enumerate() {
        sums[0] += f64x4::splat(a[index]) * columns;
        sums[1] += f64x4::splat(b[index]) * columns;
        sums[2] += f64x4::splat(c[index]) * columns;
        sums[3] += f64x4::splat(d[index]) * columns;
    }
    sums
}

impl Index<usize> for Matrix {
    type Output = [f64];

    #[inline]
    fn index(&self, row: usize) -> &[f64] {
        &bytemuck::cast_slice(&self.lanes)[row * TILE * self.lanes_per_row()..][..self.cols]
    }
}

impl IndexMut<usize> for Matrix {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [f64] {
        let start = row * TILE * self.lanes_per_row();
        &mut bytemuck::cast_slice_mut(&mut self.lanes)[start..][..self.cols]
    }
}

impl Matrix {
    /// Applies a Givens rotation to rows `first` and `first + 1`.
    #[inline(always)]
    pub fn rotate_rows(&mut self, first: usize, cosine: f64, sine: f64) {
        let width = self.lanes_per_row();
        let (upper, lower) = self.lanes[first * width..][..2 * width].split_at_mut(width);
        let (cosine, sine) = (f64x4::splat(cosine), f64x4::splat(sine));
        for (upper, lower) in upper.iter_mut().zip(lower) {
            (*upper, *lower) = (cosine * *upper - sine * *lower, sine * *upper + cosine * *lower);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Matrix;

    #[test]
    fn matmul_matches_naive_product() {
        for (rows, inner, cols) in [(1, 1, 1), (4, 8, 4), (5, 3, 7), (2, 9, 13)] {
            let left = Matrix::from_fn(rows, inner, |row, col| (3 * row + col * col) as f64);
            let right = Matrix::from_fn(inner, cols, |row, col| row as f64 - 2.0 * col as f64);
            let expected = Matrix::from_fn(rows, cols, |row, col| {
                (0..inner).map(|k| left[row][k] * right[k][col]).sum()
            });
            assert_eq!(left.matmul(&right), expected);
            assert_eq!(right.transposed().matmul(&left.transposed()), expected.transposed());
        }
    }
}
