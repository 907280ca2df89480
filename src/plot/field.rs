//! A scalar field over a rectangle, such as temperature.

use serde::Deserialize;

/// Values at the nodes of a rectilinear grid, with bilinear interpolation between them.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SmoothField {
    /// Left, bottom, width and height.
    pub bounds: [f64; 4],
    /// Grid x coordinates, from left to right.
    pub x: Vec<f64>,
    /// Grid y coordinates, from bottom to top.
    pub y: Vec<f64>,
    /// Node values in column-major order.
    pub values: Vec<f64>,
}

/// The indices of the two grid lines that bracket a position, and the interpolation weight of the second.
type Between = ([usize; 2], f64);

fn between(lines: &[f64], place: f64) -> Between {
    let after = lines.partition_point(|&line| line <= place);
    let [first, second] = [after.saturating_sub(1), after.min(lines.len() - 1)];
    let width = lines[second] - lines[first];
    ([first, second], if width > 0.0 { (place - lines[first]) / width } else { 0.0 })
}

impl SmoothField {
    pub(super) fn is_whole(&self) -> bool {
        !self.values.is_empty() && self.values.len() == self.x.len() * self.y.len()
    }

    fn blend(&self, (columns, across): Between, (rows, up): Between) -> f64 {
        let [left, right] = columns.map(|column| {
            let [lower, upper] = rows.map(|row| self.values[column * self.y.len() + row]);
            lower + up * (upper - lower)
        });
        left + across * (right - left)
    }

    pub(super) fn at(&self, x: f64, y: f64) -> f64 {
        self.blend(between(&self.x, x), between(&self.y, y))
    }

    /// Samples the field at the pixel centres of a uniform raster, in row-major order from the top.
    pub(super) fn pixels(&self, columns: usize, rows: usize) -> Vec<f64> {
        let [left, bottom, width, height] = self.bounds;
        let centre = |pixel: usize, of: usize| (pixel as f64 + 0.5) / of as f64;
        let across: Vec<Between> =
            (0..columns).map(|column| between(&self.x, left + width * centre(column, columns))).collect();
        let mut pixels = Vec::with_capacity(columns * rows);
        for row in (0..rows).rev() {
            let up = between(&self.y, bottom + height * centre(row, rows));
            pixels.extend(across.iter().map(|&across| self.blend(across, up)));
        }
        pixels
    }
}

#[cfg(test)]
mod tests {
    use super::SmoothField;

    #[test]
    fn a_plane_is_interpolated_exactly_and_held_beyond_its_lines() {
        let (x, y) = (vec![1.0, 2.0, 5.0], vec![1.0, 3.0]);
        let values = x.iter().flat_map(|x| y.iter().map(move |y| 10.0 * x + y)).collect();
        let field = SmoothField { bounds: [1.0, 1.0, 4.0, 2.0], x, y, values };
        assert_eq!([field.at(3.5, 2.0), field.at(0.0, 9.0)], [37.0, 13.0]);
        assert_eq!(field.pixels(2, 2), [22.5, 42.5, 21.5, 41.5]);
    }
}
