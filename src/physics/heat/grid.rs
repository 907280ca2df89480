//! The grid's lines along one axis: on the blocks' edges within the die, and ever further apart outside it.

use super::model::ThermalModel;
use crate::numeric::sort::sort_numbers;
use std::ops::Range;

/// How much wider each cell outside the die is than the one before.
const GROWTH: f64 = 1.6;

pub struct Lines {
    /// In metres, ascending.
    pub at: Vec<f64>,
    /// The cells that each layer covers.
    pub layers: Vec<Range<usize>>,
}

impl Lines {
    /// No cell of the die is wider than `spacing`. Edges too close to follow are left inside a cell.
    pub fn new(model: &ThermalModel, axis: usize, spacing: f64) -> Self {
        let die = model.die();
        let (start, end) = (die.corner[axis], die.end(axis));
        let mut edges: Vec<f64> =
            model.blocks.iter().flat_map(|block| [block.corner[axis], block.end(axis)]).collect();
        sort_numbers(&mut edges);
        // A very busy floorplan gets at most twice the cells of a plain one.
        let within = |closest: f64| {
            let mut lines = vec![start];
            for edge in edges.iter().copied().filter(|&edge| edge < end - closest).chain([end]) {
                let from = lines[lines.len() - 1];
                if edge - from >= closest || edge == end {
                    let cells = ((edge - from) / spacing - 1e-6).ceil().max(1.0);
                    lines.extend((1..=cells as usize).map(|cell| from + (edge - from) * cell as f64 / cells));
                }
            }
            lines
        };
        let mut inside = within(spacing / 16.0);
        if inside.len() as f64 > 2.0 * (end - start) / spacing + 8.0 {
            inside = within(spacing / 2.0);
        }

        // The lines' distances from the die's edge, and how many cells each layer reaches beyond that edge.
        let (mut outside, mut width, mut overhangs) = (vec![0.0], spacing, Vec::new());
        for layer in &model.stack.layers {
            let reach = layer.side.map_or(0.0, |side| (side - (end - start)) / 2.0);
            while let Some(&last) = outside.last().filter(|&&last| reach - last > spacing / 64.0) {
                width *= GROWTH;
                outside.push(if reach - last < 1.5 * width { reach } else { last + width });
            }
            overhangs.push(outside.len() - 1);
        }
        let before = outside[1..].iter().rev().map(|offset| start - offset);
        let after = outside[1..].iter().map(|offset| end + offset);
        let die_cells = before.len()..before.len() + inside.len() - 1;
        Self {
            layers: overhangs
                .into_iter()
                .map(|beyond| die_cells.start - beyond..die_cells.end + beyond)
                .collect(),
            at: before.chain(inside).chain(after).collect(),
        }
    }

    pub fn cells(&self) -> usize {
        self.at.len() - 1
    }

    pub fn width(&self, cell: usize) -> f64 {
        self.at[cell + 1] - self.at[cell]
    }

    /// The die's cells that `from`..`to` lies in, each with its share of that length.
    pub fn shares(&self, from: f64, to: f64) -> Vec<(usize, f64)> {
        let die = &self.layers[0];
        let cell_of = |place: f64| {
            self.at.partition_point(|&line| line <= place).saturating_sub(1).clamp(die.start, die.end - 1)
        };
        let lengths = (cell_of(from)..=cell_of(to))
            .map(|cell| (cell, (to.min(self.at[cell + 1]) - from.max(self.at[cell])).max(1e-300)));
        let total: f64 = lengths.clone().map(|length| length.1).sum();
        lengths.map(|(cell, length)| (cell, length / total)).collect()
    }
}
