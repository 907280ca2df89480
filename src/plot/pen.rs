//! Drawing in CSS pixels.

use super::surface::{Pixel, Shape, Surface};
use super::{Look, Rgb};
use plotters::style::text_anchor::HPos;

pub type Point = (f64, f64);

pub const FONT_SIZE: f64 = 12.0;
/// Dash and gap lengths for each style after the first, which is solid. The page's legend has a copy of them.
const DASHES: [[f64; 2]; 5] = [[7.0, 4.0], [2.0, 3.0], [13.0, 4.0], [4.0, 7.0], [4.0, 2.0]];

/// Returns a generous estimate of the text's width. Measuring it would add elements to the host page.
pub fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * FONT_SIZE * 0.6
}

pub struct Pen<'a> {
    pub surface: &'a mut dyn Surface,
    pub look: &'a Look,
    pub font_zoom: f64,
    /// False once any drawing operation has failed.
    pub intact: bool,
}

impl Pen<'_> {
    fn add(&mut self, shape: Shape, rgb: Rgb) {
        self.intact &= self.surface.add(shape, rgb);
    }

    fn pixels(&self, length: f64) -> i32 {
        (length.clamp(-1e5, 1e5) * self.look.zoom).round() as i32
    }

    fn pixel(&self, (x, y): Point) -> Pixel {
        (self.pixels(x), self.pixels(y))
    }

    fn path(&self, points: &[Point]) -> Vec<Pixel> {
        points.iter().map(|&point| self.pixel(point)).collect()
    }

    pub fn series_colour(&self, index: usize) -> Rgb {
        self.look.palette.get(index % self.look.palette.len().max(1)).copied().unwrap_or(self.look.text)
    }

    pub fn line(&mut self, points: &[Point], rgb: Rgb, width: f64, dash: usize) {
        let width = self.pixels(width) as u32;
        let Some(lengths) = dash.checked_sub(1).map(|index| DASHES[index % DASHES.len()]) else {
            return self.add(Shape::Line { points: &self.path(points), width }, rgb);
        };
        // `stretch` is 0 in a dash and 1 in a gap; `left` is its remaining length.
        let (mut stretch, mut left, mut dash) = (0, lengths[0], Vec::new());
        for pair in points.windows(2) {
            let (mut from, to) = (pair[0], pair[1]);
            loop {
                dash.push(from);
                let length = ((to.0 - from.0).powi(2) + (to.1 - from.1).powi(2)).sqrt();
                if !(length > left) {
                    left -= length;
                    break;
                }
                from = (from.0 + (to.0 - from.0) * left / length, from.1 + (to.1 - from.1) * left / length);
                dash.push(from);
                if stretch == 0 {
                    self.add(Shape::Line { points: &self.path(&dash), width }, rgb);
                }
                dash.clear();
                stretch = 1 - stretch;
                left = lengths[stretch];
            }
        }
        if let (0, Some(&end)) = (stretch, points.last()) {
            dash.push(end);
            self.add(Shape::Line { points: &self.path(&dash), width }, rgb);
        }
    }

    pub fn band(&mut self, outline: &[Point], rgb: Rgb) {
        self.add(Shape::Band { outline: &self.path(outline) }, rgb);
    }

    pub fn rectangle(&mut self, from: Point, to: Point, rgb: Rgb) {
        self.add(Shape::Rectangle { from: self.pixel(from), to: self.pixel(to) }, rgb);
    }

    pub fn image(&mut self, from: Point, to: Point, columns: usize, pixels: &[Rgb]) {
        self.add(
            Shape::Image { from: self.pixel(from), to: self.pixel(to), columns, pixels },
            self.look.background,
        );
    }

    pub fn dot(&mut self, centre: Point, radius: f64, rgb: Rgb) {
        self.add(Shape::Dot { centre: self.pixel(centre), radius: self.pixels(radius) as u32 }, rgb);
    }

    fn write(&mut self, text: &str, at: Point, align: HPos, size: f64, upward: bool, rgb: Rgb) {
        // XML cannot represent most control characters.
        let text: String = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
        self.add(
            Shape::Text {
                text: &text,
                at: self.pixel(at),
                align,
                size: size * self.look.zoom * self.font_zoom,
                upward,
            },
            rgb,
        );
    }

    pub fn text(&mut self, text: &str, at: Point, align: HPos) {
        self.write(text, at, align, FONT_SIZE, false, self.look.text);
    }

    pub fn upward_text(&mut self, text: &str, at: Point) {
        self.write(text, at, HPos::Center, FONT_SIZE, true, self.look.text);
    }

    /// Draws text in black or white, whichever contrasts better with `ground`.
    pub fn text_on(&mut self, text: &str, at: Point, ground: Rgb) {
        let brightness =
            0.3 * f64::from(ground[0]) + 0.59 * f64::from(ground[1]) + 0.11 * f64::from(ground[2]);
        self.write(
            text,
            at,
            HPos::Center,
            FONT_SIZE - 1.0,
            false,
            if brightness > 135.0 { [0; 3] } else { [255; 3] },
        );
    }

    /// Fills the background, draws any title and caption, and returns the y coordinate at which the plot may start.
    pub fn begin(&mut self) -> f64 {
        let look = self.look;
        self.rectangle((0.0, 0.0), (look.width + 1.0, look.height + 1.0), look.background);
        let Some(title) = &look.title else { return 0.0 };
        self.write(title, (12.0, 20.0), HPos::Left, 16.0, false, look.text);
        let mut top = 38.0;
        for line in &look.caption {
            self.text(line, (12.0, top + 4.0), HPos::Left);
            top += 17.0;
        }
        top
    }
}
