//! The few shapes that pictures are made of, on any plotters backend. It is a trait object, so that the code that
//! lays pictures out is in the wasm once, and not once for each backend.

use super::Rgb;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const FONT: &str = "system-ui, sans-serif";

pub type Pixel = (i32, i32);

pub enum Shape<'a> {
    Line { points: &'a [Pixel], width: u32 },
    Band { outline: &'a [Pixel] },
    Rectangle { from: Pixel, to: Pixel },
    Dot { centre: Pixel, radius: u32 },
    Text { text: &'a str, at: Pixel, align: HPos, size: f64, upward: bool },
}

pub trait Surface {
    /// Whether it could be drawn.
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
            Shape::Dot { centre, radius } => self.draw_circle(centre, radius, &colour.filled(), true),
            Shape::Text { text, at, align, size, upward } => {
                let font = FontDesc::new(FontFamily::Name(FONT), size, FontStyle::Normal);
                let turned =
                    font.transform(if upward { FontTransform::Rotate270 } else { FontTransform::None });
                self.draw_text(text, &turned.color(&colour).pos(Pos::new(align, VPos::Center)), at)
            }
        };
        drawn.is_ok()
    }
}
