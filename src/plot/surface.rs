//! Drawing primitives on any plotters backend. `Surface` is used as a trait object, so that the layout code is
//! compiled into the wasm once rather than once per backend.

use super::Rgb;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const FONT: &str = "system-ui, sans-serif";

pub type Pixel = (i32, i32);

pub enum Shape<'a> {
    Line {
        points: &'a [Pixel],
        width: u32,
    },
    Band {
        outline: &'a [Pixel],
    },
    Rectangle {
        from: Pixel,
        to: Pixel,
    },
    Dot {
        centre: Pixel,
        radius: u32,
    },
    /// A raster image, with pixels in row-major order from the top.
    Image {
        from: Pixel,
        to: Pixel,
        columns: usize,
        pixels: &'a [Rgb],
    },
    Text {
        text: &'a str,
        at: Pixel,
        align: HPos,
        size: f64,
        upward: bool,
    },
}

pub trait Surface {
    /// Draws the shape and returns whether that succeeded.
    fn add(&mut self, shape: Shape, rgb: Rgb) -> bool;
}

impl<B: DrawingBackend> Surface for B {
    fn add(&mut self, shape: Shape, [red, green, blue]: Rgb) -> bool {
        let colour = RGBColor(red, green, blue);
        let drawn = match shape {
            Shape::Line { points, width } => {
                self.draw_path(points.iter().copied(), &colour.stroke_width(width))
            }
            Shape::Band { outline } => self.fill_polygon(outline.iter().copied(), &colour.mix(0.22).filled()),
            Shape::Rectangle { from, to } => self.draw_rect(from, to, &colour.filled(), true),
            Shape::Image { from, to, columns, pixels } => {
                return add_as_rectangles(self, from, to, columns, pixels);
            }
            Shape::Dot { centre, radius } => self.draw_circle(centre, radius, &colour.filled(), true),
            Shape::Text { text, at, align, size, upward } => {
                let font = FontDesc::new(FontFamily::Name(FONT), size, FontStyle::Normal);
                let rotated =
                    font.transform(if upward { FontTransform::Rotate270 } else { FontTransform::None });
                self.draw_text(text, &rotated.color(&colour).pos(Pos::new(align, VPos::Center)), at)
            }
        };
        drawn.is_ok()
    }
}

/// Draws an image as one rectangle per run of equal pixels in a row. The rectangles overlap to hide seams.
fn add_as_rectangles(
    surface: &mut dyn Surface,
    from: Pixel,
    to: Pixel,
    columns: usize,
    pixels: &[Rgb],
) -> bool {
    let rows = pixels.len() / columns;
    let edge = |from: i32, to: i32, pixel: usize, count: usize| {
        from + (f64::from(to - from) * pixel.min(count) as f64 / count as f64) as i32
    };
    let corner =
        |column: usize, row: usize| (edge(from.0, to.0, column, columns), edge(from.1, to.1, row, rows));
    let mut is_drawn = true;
    for (row, pixels) in pixels.chunks(columns).enumerate() {
        let mut column = 0;
        for run in pixels.chunk_by(|one, other| one == other) {
            let (from, to) = (corner(column, row), corner(column + run.len() + 1, row + 2));
            is_drawn &= surface.add(Shape::Rectangle { from, to }, run[0]);
            column += run.len();
        }
    }
    is_drawn
}
