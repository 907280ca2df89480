//! Cholesky factorisation of a dense, symmetric positive definite matrix in column-major order.

#[allow(deprecated)]
pub use crate::compat::cholesky::*;

/// Subtracts from `target` each of the `columns`, from row `from` on, times its own entry in that row.
fn subtract_columns(target: &mut [f64], columns: &[f64], size: usize, from: usize) {
    // Four at a time, so that the target is loaded and stored a quarter as often.
    let mut quads = columns.chunks_exact(4 * size);
    for quad in &mut quads {
        let [a, b, c, d] = [0, 1, 2, 3].map(|column| &quad[column * size + from..][..target.len()]);
        let (wa, wb, wc, wd) = (a[0], b[0], c[0], d[0]);
        for row in 0..target.len() {
            target[row] -= (wa * a[row] + wb * b[row]) + (wc * c[row] + wd * d[row]);
        }
    }
    for column in quads.remainder().chunks_exact(size) {
        target.iter_mut().zip(&column[from..]).for_each(|(entry, other)| *entry -= column[from] * other);
    }
}

/// Factorises the first `pivot_count` columns of a dense matrix's lower triangle, and leaves the Schur complement.
/// `None` if the matrix is not positive definite.
pub fn factor_dense(dense: &mut [f64], size: usize, pivot_count: usize) -> Option<()> {
    for column in 0..size {
        let (done, rest) = dense.split_at_mut(column * size);
        let target = &mut rest[column..size];
        subtract_columns(target, &done[..column.min(pivot_count) * size], size, column);
        if column < pivot_count {
            let scale = 1.0 / Some(target[0]).filter(|&pivot| pivot > 0.0)?.sqrt();
            target.iter_mut().for_each(|entry| *entry *= scale);
        }
    }
    Some(())
}

/// Solves L y = b in place by forward substitution, for the first columns of a dense factor.
pub(crate) fn forward_substitute(columns: &[f64], values: &mut [f64]) {
    for (index, column) in columns.chunks_exact(values.len()).enumerate() {
        let value = values[index] / column[index];
        values[index] = value;
        if value != 0.0 {
            values[index + 1..]
                .iter_mut()
                .zip(&column[index + 1..])
                .for_each(|(later, entry)| *later -= value * entry);
        }
    }
}

/// Solves Lᵀ x = y in place.
pub(crate) fn back_substitute(columns: &[f64], values: &mut [f64]) {
    for (index, column) in columns.chunks_exact(values.len()).enumerate().rev() {
        values[index] =
            (values[index] - super::dot(&column[index + 1..], &values[index + 1..])) / column[index];
    }
}

/// Solves a dense system in place, given its whole factor from [`factor_dense`].
pub fn solve_dense(factor: &[f64], values: &mut [f64]) {
    forward_substitute(factor, values);
    back_substitute(factor, values);
}
