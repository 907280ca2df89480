//! Grid lines along one axis: aligned with block edges inside the die, and geometrically spaced outside it.

use super::model::ThermalModel;
use crate::physics::floorplan::Rectangle;
use std::ops::Range;

/// Minimum number of cells across a block in a graded grid, provided that the die's cell count stays within
/// `MAX_REFINEMENT` times that of a uniform grid.
const MIN_CELLS_PER_BLOCK: f64 = 4.0;
const MAX_REFINEMENT: f64 = 3.5;
/// Growth of the cell width per unit distance from a small block.
const WIDTH_GROWTH: f64 = 0.8;
/// Number of points along the die at which the target cell width is evaluated.
const SIZING_POINTS: usize = 4096;

pub struct GridLines {
    /// Coordinates in metres, ascending.
    pub coordinates: Vec<f64>,
    /// The ranges of cells covered by the die, the spreader and the sink.
    pub spans: [Range<usize>; 3],
}

/// Returns both ends of the die and the sorted `edges` between them, thinned to be at least `min_gap` apart.
fn distinct_edges(edges: &[f64], [start, end]: [f64; 2], min_gap: f64) -> Vec<f64> {
    let mut retained = vec![start];
    for &edge in edges.iter().filter(|&&edge| edge < end - min_gap) {
        if edge - retained[retained.len() - 1] >= min_gap {
            retained.push(edge);
        }
    }
    retained.push(end);
    retained
}

/// Divides each interval between consecutive `breakpoints` into cells. `count` maps a coordinate to the cumulative
/// number of cells wanted, and `place` is its inverse.
fn subdivide(breakpoints: &[f64], count: &dyn Fn(f64) -> f64, place: &dyn Fn(f64) -> f64) -> Vec<f64> {
    let mut lines = vec![breakpoints[0]];
    for pair in breakpoints.windows(2) {
        let (from, target_cells) = (count(pair[0]), count(pair[1]) - count(pair[0]));
        let cells = (target_cells - 1e-6).ceil().max(1.0);
        lines.extend(
            (1..cells as usize).map(|cell| place(from + target_cells * cell as f64 / cells)).chain([pair[1]]),
        );
    }
    lines
}

/// Returns near-uniform lines at most `spacing` apart. A dense floorplan gets at most twice the cells of a simple one.
fn uniform_lines(edges: &[f64], ends: [f64; 2], spacing: f64) -> Vec<f64> {
    let lines = |min_gap| {
        subdivide(&distinct_edges(edges, ends, min_gap), &|place| place / spacing, &|count| count * spacing)
    };
    let inside = lines(spacing / 16.0);
    if inside.len() as f64 > 2.0 * (ends[1] - ends[0]) / spacing + 8.0 {
        lines(spacing / 2.0)
    } else {
        inside
    }
}

/// Returns the target cell width at each of [`SIZING_POINTS`] equal steps along the die.
fn target_widths(rectangles: &[Rectangle], axis: usize, [start, end]: [f64; 2], spacing: f64) -> Vec<f64> {
    let (step, mut widths) = ((end - start) / SIZING_POINTS as f64, vec![spacing; SIZING_POINTS]);
    let point = |place: f64| (((place - start) / step) as usize).min(SIZING_POINTS - 1);
    for block in rectangles.iter().filter(|block| block.size[axis] < MIN_CELLS_PER_BLOCK * spacing) {
        for width in &mut widths[point(block.corner[axis])..=point(block.end(axis))] {
            *width = width.min(block.size[axis] / MIN_CELLS_PER_BLOCK);
        }
    }
    for _ in 0..2 {
        (1..SIZING_POINTS)
            .for_each(|point| widths[point] = widths[point].min(widths[point - 1] + WIDTH_GROWTH * step));
        widths.reverse();
    }
    widths
}

/// Returns grid lines like [`uniform_lines`], but refined in and around small blocks.
fn graded_lines(
    rectangles: &[Rectangle],
    axis: usize,
    edges: &[f64],
    ends: [f64; 2],
    spacing: f64,
) -> Vec<f64> {
    let (start, length) = (ends[0], ends[1] - ends[0]);
    let (widths, step) = (target_widths(rectangles, axis, ends, spacing), length / SIZING_POINTS as f64);
    let mut min_width = spacing / 64.0;
    loop {
        let mut counts = vec![0.0];
        widths.iter().for_each(|width| counts.push(counts[counts.len() - 1] + step / width.max(min_width)));
        let count = |place: f64| {
            let point = (((place - start) / step) as usize).min(SIZING_POINTS - 1);
            counts[point] + ((place - start) / step - point as f64) * (counts[point + 1] - counts[point])
        };
        let place = |count: f64| {
            let point = counts[1..SIZING_POINTS].partition_point(|&other| other <= count);
            start + step * (point as f64 + (count - counts[point]) / (counts[point + 1] - counts[point]))
        };
        let lines = subdivide(&distinct_edges(edges, ends, min_width), &count, &place);
        if lines.len() as f64 <= MAX_REFINEMENT * length / spacing + 24.0 {
            return lines;
        }
        min_width *= 1.4;
    }
}

impl GridLines {
    /// Builds lines at most `spacing` apart within the die. Block edges too close to resolve fall inside a cell.
    pub fn new(model: &ThermalModel, axis: usize, spacing: f64) -> Self {
        let ends @ [start, end] = [model.outline.corner[axis], model.outline.end(axis)];
        let rectangles: Vec<Rectangle> =
            model.blocks.iter().copied().chain(model.stack.patches().map(|patch| patch.region)).collect();
        let mut edges: Vec<f64> =
            rectangles.iter().flat_map(|place| [place.corner[axis], place.end(axis)]).collect();
        edges.sort_unstable_by(f64::total_cmp);
        // Outside the die, cell widths grow from `width` by the factor `growth` per cell.
        let (inside, mut width, growth) = if model.is_extrapolated() {
            (graded_lines(&rectangles, axis, &edges, ends, spacing), spacing / 2.0, 2.0)
        } else {
            (uniform_lines(&edges, ends, spacing), spacing, 1.6)
        };
        // Offsets of the outer lines from the die's edge, and each part's overhang in cells.
        let mut outside = vec![0.0];
        let overhangs = [end - start, model.stack.spreader.side, model.stack.sink.side].map(|side| {
            let overhang = (side - (end - start)) / 2.0;
            while let Some(&last) = outside.last().filter(|&&last| overhang - last > spacing / 64.0) {
                width *= growth;
                outside.push(if overhang - last < 1.5 * width { overhang } else { last + width });
            }
            outside.len() - 1
        });
        let before = outside[1..].iter().rev().map(|offset| start - offset);
        let after = outside[1..].iter().map(|offset| end + offset);
        let die = before.len()..before.len() + inside.len() - 1;
        Self {
            spans: overhangs.map(|overhang_cells| die.start - overhang_cells..die.end + overhang_cells),
            coordinates: before.chain(inside).chain(after).collect(),
        }
    }

    /// Returns the grid with every cell bisected.
    pub fn bisected(&self) -> Self {
        let halves = self.coordinates.windows(2).flat_map(|pair| [(pair[0] + pair[1]) / 2.0, pair[1]]);
        Self {
            coordinates: std::iter::once(self.coordinates[0]).chain(halves).collect(),
            spans: self.spans.clone().map(|span| 2 * span.start..2 * span.end),
        }
    }

    /// Returns the lines of the die (0), the spreader (1) or the sink (2).
    pub fn of_span(&self, span: usize) -> &[f64] {
        &self.coordinates[self.spans[span].start..=self.spans[span].end]
    }
}

/// Returns the cells that the interval `from`..`to` overlaps, each with the fraction of the interval that it holds.
pub fn cell_fractions(lines: &[f64], from: f64, to: f64) -> impl Iterator<Item = (usize, f64)> {
    let cell_of = |place: f64| lines[1..lines.len() - 1].partition_point(|&line| line <= place);
    let length = move |cell: usize| (to.min(lines[cell + 1]) - from.max(lines[cell])).max(1e-300);
    let cells = cell_of(from)..=cell_of(to);
    let total: f64 = cells.clone().map(length).sum();
    cells.map(move |cell| (cell, length(cell) / total))
}
