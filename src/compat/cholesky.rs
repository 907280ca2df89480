//! Sparse Cholesky factorisation by the multifrontal method, for a matrix already in nested-dissection order.

use crate::numeric::Progress;
use crate::numeric::cholesky::{back_substitute, factor_dense, forward_substitute};

/// A symmetric positive definite matrix.
pub struct SparseMatrix {
    /// Each unknown's own entry.
    pub diagonal: Vec<f64>,
    /// For each unknown, its entries with later unknowns.
    pub later: Vec<Vec<(u32, f64)>>,
}

/// Consecutive unknowns that are eliminated together, after the `children` subtrees that they separate.
pub struct Separator {
    /// How many it has.
    pub unknowns: usize,
    /// How many subtrees come just before it: 0 or 2.
    pub children: usize,
}

struct Front {
    /// Its own unknowns, then the later ones that they touch.
    unknowns: Vec<u64>,
    own: usize,
    /// The factor's column for each of its own unknowns, over all of `unknowns`.
    columns: Vec<f64>,
}

/// The factor L of a matrix L Lᵀ.
pub struct Cholesky {
    fronts: Vec<Front>,
}

impl Cholesky {
    /// `separators` come children first. `None` if rounding has spoiled the matrix.
    pub fn new(matrix: &SparseMatrix, separators: &[Separator], progress: Progress) -> Option<Self> {
        let mut fronts: Vec<Front> = Vec::with_capacity(separators.len());
        // Each finished subtree's top front, and that front's effect on the later unknowns.
        let mut pending: Vec<(usize, Vec<f64>)> = Vec::new();
        let mut places = vec![0; matrix.diagonal.len()];
        let mut first = 0;
        for separator in separators {
            let (own, end) = (separator.unknowns, first + separator.unknowns);
            let children = pending.split_off(pending.len() - separator.children);
            let mut unknowns: Vec<u64> = (first as u64..end as u64)
                .chain(matrix.later[first..end].iter().flatten().map(|entry| entry.0.into()))
                .collect();
            children
                .iter()
                .for_each(|child| unknowns.extend(&fronts[child.0].unknowns[fronts[child.0].own..]));
            unknowns.sort_unstable();
            unknowns.dedup();
            let size = unknowns.len();
            unknowns.iter().enumerate().for_each(|(place, &unknown)| places[unknown as usize] = place);

            let mut dense = vec![0.0; size * size];
            for (column, unknown) in (first..end).enumerate() {
                dense[column * size + column] = matrix.diagonal[unknown];
                matrix.later[unknown]
                    .iter()
                    .for_each(|&(other, entry)| dense[column * size + places[other as usize]] = entry);
            }
            for (child, update) in children {
                let Front { unknowns, own, .. } = &fronts[child];
                let rows: Vec<usize> =
                    unknowns[*own..].iter().map(|&unknown| places[unknown as usize]).collect();
                for (index, column) in update.chunks_exact(unknowns.len().max(1)).enumerate() {
                    let target = &mut dense[rows[index] * size..];
                    rows[index..]
                        .iter()
                        .zip(&column[own + index..])
                        .for_each(|(&row, entry)| target[row] += entry);
                }
            }
            factor_dense(&mut dense, size, own)?;
            pending.push((fronts.len(), dense.split_off(own * size)));
            dense.shrink_to_fit();
            fronts.push(Front { unknowns, own, columns: dense });
            if 16 * first / places.len() < 16 * end / places.len() {
                progress(first as f64 / places.len() as f64);
            }
            first = end;
        }
        Some(Self { fronts })
    }

    /// Replaces the right-hand side by the solution.
    pub fn solve(&self, values: &mut [f64]) {
        let mut local = Vec::new();
        let mut apply = |front: &Front, step: fn(&[f64], &mut [f64])| {
            local.clear();
            local.extend(front.unknowns.iter().map(|&unknown| values[unknown as usize]));
            step(&front.columns, &mut local);
            front.unknowns.iter().zip(&local).for_each(|(&unknown, &value)| values[unknown as usize] = value);
        };
        let filled = || self.fronts.iter().filter(|front| front.own > 0);
        filled().for_each(|front| apply(front, forward_substitute));
        filled().rev().for_each(|front| apply(front, back_substitute));
    }
}

pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    crate::numeric::dot(left, right)
}
