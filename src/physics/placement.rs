//! Generates a layout for blocks of which only the areas are known.

use super::floorplan::Rectangle;

/// Returns the slice of `whole` between the fractions `from` and `to` of its side along `axis`.
fn slice(whole: Rectangle, axis: usize, from: f64, to: f64) -> Rectangle {
    let mut sliced = whole;
    sliced.corner[axis] += from * whole.size[axis];
    sliced.size[axis] *= to - from;
    sliced
}

/// Divides `whole` along `axis` into strips proportional to `areas`.
pub fn strips(whole: Rectangle, axis: usize, areas: &[f64]) -> Vec<Rectangle> {
    let (total, mut before) = (areas.iter().sum::<f64>(), 0.0);
    let strip = |area: &f64| {
        before += area;
        slice(whole, axis, (before - area) / total, before / total)
    };
    areas.iter().map(strip).collect()
}

/// Divides `whole` in proportion to `areas` by recursive bisection of the longer side, which keeps aspect ratios low.
pub fn bisect(whole: Rectangle, areas: &[f64]) -> Vec<Rectangle> {
    if areas.len() < 2 {
        return vec![whole; areas.len()];
    }
    let (total, mut count, mut first) = (areas.iter().sum::<f64>(), 1, areas[0]);
    while count + 1 < areas.len() && first + areas[count] / 2.0 < total / 2.0 {
        first += areas[count];
        count += 1;
    }
    let halves = strips(whole, usize::from(whole.size[1] > whole.size[0]), &[first, total - first]);
    let mut rectangles = bisect(halves[0], &areas[..count]);
    rectangles.extend(bisect(halves[1], &areas[count..]));
    rectangles
}

/// Divides `whole` in proportion to `areas` into about as many rows as columns, row by row from the bottom.
pub fn mesh(whole: Rectangle, areas: &[f64]) -> Vec<Rectangle> {
    let count = areas.len().isqrt();
    let row = |row: usize| &areas[row * areas.len() / count..(row + 1) * areas.len() / count];
    let row_areas: Vec<f64> = (0..count).map(|index| row(index).iter().sum()).collect();
    let mut rectangles = Vec::new();
    for (index, strip) in strips(whole, 1, &row_areas).into_iter().enumerate() {
        rectangles.extend(strips(strip, 0, row(index)));
    }
    rectangles
}
