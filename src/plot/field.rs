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
type Bracket = ([usize; 2], f64);

fn bracket(lines: &[f64], position: f64) -> Bracket {
    let after = lines.partition_point(|&line| line <= position);
    let [first, second] = [after.saturating_sub(1), after.min(lines.len() - 1)];
    let width = lines[second] - lines[first];
    ([first, second], if width > 0.0 { (position - lines[first]) / width } else { 0.0 })
}

impl SmoothField {
    pub(super) fn is_valid(&self) -> bool {
        !self.values.is_empty() && self.values.len() == self.x.len() * self.y.len()
    }

    fn interpolate(&self, (columns, along_x): Bracket, (rows, along_y): Bracket) -> f64 {
        let [left, right] = columns.map(|column| {
            let [lower, upper] = rows.map(|row| self.values[column * self.y.len() + row]);
            lower + along_y * (upper - lower)
        });
        left + along_x * (right - left)
    }

    pub(super) fn value_at(&self, x: f64, y: f64) -> f64 {
        self.interpolate(bracket(&self.x, x), bracket(&self.y, y))
    }

    /// Samples the field at the pixel centres of a uniform raster, in row-major order from the top.
    pub(super) fn rasterise(&self, columns: usize, rows: usize) -> Vec<f64> {
        let [left, bottom, width, height] = self.bounds;
        let centre = |pixel: usize, count: usize| (pixel as f64 + 0.5) / count as f64;
        let along_x: Vec<Bracket> =
            (0..columns).map(|column| bracket(&self.x, left + width * centre(column, columns))).collect();
        let mut pixels = Vec::with_capacity(columns * rows);
        for row in (0..rows).rev() {
            let along_y = bracket(&self.y, bottom + height * centre(row, rows));
            pixels.extend(along_x.iter().map(|&along_x| self.interpolate(along_x, along_y)));
        }
        pixels
    }
}

#[cfg(test)]
mod tests {
    use super::SmoothField;

    #[test]
    fn plane_is_interpolated_exactly_and_clamped_outside_the_grid() {
        let (x, y) = (vec![1.0, 2.0, 5.0], vec![1.0, 3.0]);
        let values = x.iter().flat_map(|x| y.iter().map(move |y| 10.0 * x + y)).collect();
        let field = SmoothField { bounds: [1.0, 1.0, 4.0, 2.0], x, y, values };
        assert_eq!([field.value_at(3.5, 2.0), field.value_at(0.0, 9.0)], [37.0, 13.0]);
        assert_eq!(field.rasterise(2, 2), [22.5, 42.5, 21.5, 41.5]);
    }
}
