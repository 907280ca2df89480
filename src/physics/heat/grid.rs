//! Grid lines along one axis: aligned with block edges inside the die, and geometrically spaced outside it.

use super::model::ThermalModel;
use crate::physics::floorplan::Rectangle;
use std::ops::Range;

/// Minimum number of cells across a block in a graded grid, provided that the die's cell count stays within
/// `MOST_REFINEMENT` times that of a uniform grid.
const CELLS_IN_BLOCK: f64 = 4.0;
const MOST_REFINEMENT: f64 = 3.5;
/// Growth of the cell width per unit distance from a small block.
const WIDENING: f64 = 0.8;
/// Number of points along the die at which the target cell width is evaluated.
const POINTS: usize = 4096;

pub struct Lines {
    /// Coordinates in metres, ascending.
    pub at: Vec<f64>,
    /// The ranges of cells covered by the die, the spreader and the sink.
    pub spans: [Range<usize>; 3],
}

/// Returns both ends of the die and the sorted `edges` between them, thinned to be at least `closest` apart.
fn distinct(edges: &[f64], [start, end]: [f64; 2], closest: f64) -> Vec<f64> {
    let mut kept = vec![start];
    for &edge in edges.iter().filter(|&&edge| edge < end - closest) {
        if edge - kept[kept.len() - 1] >= closest {
            kept.push(edge);
        }
    }
    kept.push(end);
    kept
}

/// Divides each interval between consecutive `marks` into cells. `count` maps a coordinate to the cumulative number of
/// cells wanted, and `place` is its inverse.
fn subdivide(marks: &[f64], count: &dyn Fn(f64) -> f64, place: &dyn Fn(f64) -> f64) -> Vec<f64> {
    let mut lines = vec![marks[0]];
    for pair in marks.windows(2) {
        let (from, wanted) = (count(pair[0]), count(pair[1]) - count(pair[0]));
        let cells = (wanted - 1e-6).ceil().max(1.0);
        lines.extend(
            (1..cells as usize).map(|cell| place(from + wanted * cell as f64 / cells)).chain([pair[1]]),
        );
    }
    lines
}

/// Returns near-uniform lines at most `spacing` apart. A dense floorplan gets at most twice the cells of a simple one.
fn even_lines(edges: &[f64], ends: [f64; 2], spacing: f64) -> Vec<f64> {
    let lines = |closest| {
        subdivide(&distinct(edges, ends, closest), &|place| place / spacing, &|count| count * spacing)
    };
    let inside = lines(spacing / 16.0);
    if inside.len() as f64 > 2.0 * (ends[1] - ends[0]) / spacing + 8.0 {
        lines(spacing / 2.0)
    } else {
        inside
    }
}

/// Returns the target cell width at each of [`POINTS`] equal steps along the die.
fn wanted_widths(places: &[Rectangle], axis: usize, [start, end]: [f64; 2], spacing: f64) -> Vec<f64> {
    let (step, mut widths) = ((end - start) / POINTS as f64, vec![spacing; POINTS]);
    let point = |place: f64| (((place - start) / step) as usize).min(POINTS - 1);
    for block in places.iter().filter(|block| block.size[axis] < CELLS_IN_BLOCK * spacing) {
        for width in &mut widths[point(block.corner[axis])..=point(block.end(axis))] {
            *width = width.min(block.size[axis] / CELLS_IN_BLOCK);
        }
    }
    for _ in 0..2 {
        (1..POINTS).for_each(|point| widths[point] = widths[point].min(widths[point - 1] + WIDENING * step));
        widths.reverse();
    }
    widths
}

/// Returns grid lines like [`even_lines`], but refined in and around small blocks.
fn graded_lines(places: &[Rectangle], axis: usize, edges: &[f64], ends: [f64; 2], spacing: f64) -> Vec<f64> {
    let (start, length) = (ends[0], ends[1] - ends[0]);
    let (widths, step) = (wanted_widths(places, axis, ends, spacing), length / POINTS as f64);
    let mut narrowest = spacing / 64.0;
    loop {
        let mut counts = vec![0.0];
        widths.iter().for_each(|width| counts.push(counts[counts.len() - 1] + step / width.max(narrowest)));
        let count = |place: f64| {
            let point = (((place - start) / step) as usize).min(POINTS - 1);
            counts[point] + ((place - start) / step - point as f64) * (counts[point + 1] - counts[point])
        };
        let place = |count: f64| {
            let point = counts[1..POINTS].partition_point(|&other| other <= count);
            start + step * (point as f64 + (count - counts[point]) / (counts[point + 1] - counts[point]))
        };
        let lines = subdivide(&distinct(edges, ends, narrowest), &count, &place);
        if lines.len() as f64 <= MOST_REFINEMENT * length / spacing + 24.0 {
            return lines;
        }
        narrowest *= 1.4;
    }
}

impl Lines {
    /// Builds lines at most `spacing` apart within the die. Block edges too close to resolve fall inside a cell.
    pub fn new(model: &ThermalModel, axis: usize, spacing: f64) -> Self {
        let ends @ [start, end] = [model.outline.corner[axis], model.outline.end(axis)];
        let places: Vec<Rectangle> =
            model.blocks.iter().copied().chain(model.stack.patches().map(|patch| patch.place)).collect();
        let mut edges: Vec<f64> =
            places.iter().flat_map(|place| [place.corner[axis], place.end(axis)]).collect();
        edges.sort_unstable_by(f64::total_cmp);
        // Outside the die, cell widths grow from `width` by the factor `growth` per cell.
        let (inside, mut width, growth) = if model.is_extrapolated() {
            (graded_lines(&places, axis, &edges, ends, spacing), spacing / 2.0, 2.0)
        } else {
            (even_lines(&edges, ends, spacing), spacing, 1.6)
        };
        // Offsets of the outer lines from the die's edge, and each part's overhang in cells.
        let mut outside = vec![0.0];
        let overhangs = [end - start, model.stack.spreader.side, model.stack.sink.side].map(|side| {
            let reach = (side - (end - start)) / 2.0;
            while let Some(&last) = outside.last().filter(|&&last| reach - last > spacing / 64.0) {
                width *= growth;
                outside.push(if reach - last < 1.5 * width { reach } else { last + width });
            }
            outside.len() - 1
        });
        let before = outside[1..].iter().rev().map(|offset| start - offset);
        let after = outside[1..].iter().map(|offset| end + offset);
        let die = before.len()..before.len() + inside.len() - 1;
        Self {
            spans: overhangs.map(|beyond| die.start - beyond..die.end + beyond),
            at: before.chain(inside).chain(after).collect(),
        }
    }

    /// Returns the grid with every cell bisected.
    pub fn halved(&self) -> Self {
        let halves = self.at.windows(2).flat_map(|pair| [(pair[0] + pair[1]) / 2.0, pair[1]]);
        Self {
            at: std::iter::once(self.at[0]).chain(halves).collect(),
            spans: self.spans.clone().map(|span| 2 * span.start..2 * span.end),
        }
    }

    /// Returns the lines of the die (0), the spreader (1) or the sink (2).
    pub fn of_span(&self, span: usize) -> &[f64] {
        &self.at[self.spans[span].start..=self.spans[span].end]
    }
}

/// Returns the cells that the interval `from`..`to` overlaps, each with the fraction of the interval that it holds.
pub fn shares(lines: &[f64], from: f64, to: f64) -> impl Iterator<Item = (usize, f64)> {
    let cell_of = |place: f64| lines[1..lines.len() - 1].partition_point(|&line| line <= place);
    let length = move |cell: usize| (to.min(lines[cell + 1]) - from.max(lines[cell])).max(1e-300);
    let cells = cell_of(from)..=cell_of(to);
    let total: f64 = cells.clone().map(length).sum();
    cells.map(move |cell| (cell, length(cell) / total))
}
