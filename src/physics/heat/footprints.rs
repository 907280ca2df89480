//! Projects block powers onto a layer's modes, and modal temperatures back to block means.

use super::grid::cell_fractions;
use crate::numeric::add_scaled;
use crate::numeric::dot;
use crate::numeric::matrix::Matrix;
use crate::physics::floorplan::Rectangle;
use std::collections::HashMap;

/// The blocks of one layer. Blocks in the same column share one x interval, and those in the same row one y interval.
pub struct Footprints {
    /// For each axis: one row per distinct interval, holding each mode's mean over that interval.
    pub means: [Matrix; 2],
    /// Each block's index, and the index of its interval along each axis.
    pub blocks: Vec<(usize, [usize; 2])>,
}

impl Footprints {
    /// `lines` are the die's grid lines, and `shapes` its mode shapes.
    pub fn new(blocks: &[(usize, Rectangle)], lines: [&[f64]; 2], shapes: &[Matrix; 2]) -> Self {
        let mut placed: Vec<(usize, [usize; 2])> =
            blocks.iter().map(|&(block_index, _)| (block_index, [0; 2])).collect();
        let means = [0, 1].map(|axis| {
            let (mut interval_indices, mut intervals) = (HashMap::new(), Vec::new());
            for ((_, block), (_, block_intervals)) in blocks.iter().zip(&mut placed) {
                let ends = [block.corner[axis], block.end(axis)];
                block_intervals[axis] =
                    *interval_indices.entry(ends.map(f64::to_bits)).or_insert_with(|| {
                        intervals.push(ends);
                        intervals.len() - 1
                    });
            }
            let by_cell = &shapes[axis];
            let mut means = Matrix::zeros(intervals.len(), by_cell.cols);
            for (interval, &[from, to]) in intervals.iter().enumerate() {
                cell_fractions(lines[axis], from, to)
                    .for_each(|(cell, fraction)| add_scaled(&mut means[interval], &by_cell[cell], fraction));
            }
            means
        });
        Self { means, blocks: placed }
    }

    /// Returns the modal heat source, or `None` if this layer has no power. `watts` covers all blocks of the stack.
    pub fn source(&self, watts: &[f64]) -> Option<Matrix> {
        let [along_x, along_y] = &self.means;
        let powered = || self.blocks.iter().filter(|(block, _)| watts[*block] != 0.0);
        let mut used: Vec<usize> = powered().map(|(_, [x, _])| *x).collect();
        used.sort_unstable();
        used.dedup();
        let mut columns = Matrix::zeros(used.len(), along_y.cols);
        for &(block, [x, y]) in powered() {
            add_scaled(&mut columns[used.partition_point(|&other| other < x)], &along_y[y], watts[block]);
        }
        let profiles =
            Matrix::from_fn(along_x.cols, used.len(), |mode, interval| along_x[used[interval]][mode]);
        (!used.is_empty()).then(|| profiles.matmul(&columns))
    }

    /// Returns the footprints in the first `counts` modes along each axis.
    pub fn truncated(&self, counts: [usize; 2]) -> Self {
        let means = [0, 1].map(|axis| self.means[axis].top_left(self.means[axis].rows, counts[axis]));
        Self { means, blocks: self.blocks.clone() }
    }

    /// Writes the mean of the modal field `face` over each of this layer's blocks into `rises`.
    pub fn write_block_means(&self, face: &Matrix, rises: &mut [f64]) {
        let columns = self.means[0].matmul(face);
        for &(block, [x, y]) in &self.blocks {
            rises[block] = dot(&columns[x], &self.means[1][y]);
        }
    }
}
