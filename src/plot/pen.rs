//! Drawing in CSS pixels.

use super::surface::{Pixel, Shape, Surface};
use super::{PlotStyle, Rgb};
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
    pub style: &'a PlotStyle,
    pub font_zoom: f64,
    /// False once any drawing operation has failed.
    pub is_ok: bool,
}

impl Pen<'_> {
    fn add(&mut self, shape: Shape, rgb: Rgb) {
        self.is_ok &= self.surface.add(shape, rgb);
    }

    fn pixels(&self, length: f64) -> i32 {
        (length.clamp(-1e5, 1e5) * self.style.zoom).round() as i32
    }

    fn pixel(&self, (x, y): Point) -> Pixel {
        (self.pixels(x), self.pixels(y))
    }

    fn path(&self, points: &[Point]) -> Vec<Pixel> {
        points.iter().map(|&point| self.pixel(point)).collect()
    }

    pub fn series_colour(&self, index: usize) -> Rgb {
        self.style.palette.get(index % self.style.palette.len().max(1)).copied().unwrap_or(self.style.text)
    }

    pub fn line(&mut self, points: &[Point], rgb: Rgb, width: f64, dash: usize) {
        let width = self.pixels(width) as u32;
        let Some(lengths) = dash.checked_sub(1).map(|index| DASHES[index % DASHES.len()]) else {
            return self.add(Shape::Line { points: &self.path(points), width }, rgb);
        };
        // `phase` is 0 in a dash and 1 in a gap; `remaining` is its remaining length.
        let (mut phase, mut remaining, mut dash) = (0, lengths[0], Vec::new());
        for pair in points.windows(2) {
            let (mut from, to) = (pair[0], pair[1]);
            loop {
                dash.push(from);
                let length = ((to.0 - from.0).powi(2) + (to.1 - from.1).powi(2)).sqrt();
                if !(length > remaining) {
                    remaining -= length;
                    break;
                }
                from = (
                    from.0 + (to.0 - from.0) * remaining / length,
                    from.1 + (to.1 - from.1) * remaining / length,
                );
                dash.push(from);
                if phase == 0 {
                    self.add(Shape::Line { points: &self.path(&dash), width }, rgb);
                }
                dash.clear();
                phase = 1 - phase;
                remaining = lengths[phase];
            }
        }
        if let (0, Some(&end)) = (phase, points.last()) {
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
            self.style.background,
        );
    }

    pub fn dot(&mut self, centre: Point, radius: f64, rgb: Rgb) {
        self.add(Shape::Dot { centre: self.pixel(centre), radius: self.pixels(radius) as u32 }, rgb);
    }

    fn draw_text(&mut self, text: &str, at: Point, align: HPos, size: f64, upward: bool, rgb: Rgb) {
        // XML cannot represent most control characters.
        let text: String = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
        self.add(
            Shape::Text {
                text: &text,
                at: self.pixel(at),
                align,
                size: size * self.style.zoom * self.font_zoom,
                upward,
            },
            rgb,
        );
    }

    pub fn text(&mut self, text: &str, at: Point, align: HPos) {
        self.draw_text(text, at, align, FONT_SIZE, false, self.style.text);
    }

    pub fn vertical_text(&mut self, text: &str, at: Point) {
        self.draw_text(text, at, HPos::Center, FONT_SIZE, true, self.style.text);
    }

    /// Draws text in black or white, whichever contrasts better with `background`.
    pub fn contrasting_text(&mut self, text: &str, at: Point, background: Rgb) {
        let brightness = 0.3 * f64::from(background[0])
            + 0.59 * f64::from(background[1])
            + 0.11 * f64::from(background[2]);
        self.draw_text(
            text,
            at,
            HPos::Center,
            FONT_SIZE - 1.0,
            false,
            if brightness > 135.0 { [0; 3] } else { [255; 3] },
        );
    }

    /// Fills the background, draws any title and caption, and returns the y coordinate at which the plot may start.
    pub fn draw_header(&mut self) -> f64 {
        let style = self.style;
        self.rectangle((0.0, 0.0), (style.width + 1.0, style.height + 1.0), style.background);
        let Some(title) = &style.title else { return 0.0 };
        self.draw_text(title, (12.0, 20.0), HPos::Left, 16.0, false, style.text);
        let mut top = 38.0;
        for line in &style.caption {
            self.text(line, (12.0, top + 4.0), HPos::Left);
            top += 17.0;
        }
        top
    }
}
