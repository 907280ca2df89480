//! Drawing in CSS pixels.

use super::{Look, Rgb};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub type Drawn<T = ()> = Result<T, String>;
pub type Point = (f64, f64);

pub const FONT_SIZE: f64 = 12.0;
const FONT: &str = "system-ui, sans-serif";
/// The lengths of dash and gap for each style after the first, which is solid. The page's legend repeats them.
const DASHES: [(f64, f64); 5] = [(7.0, 4.0), (2.0, 3.0), (13.0, 4.0), (4.0, 7.0), (4.0, 2.0)];

/// A generous guess. Measuring for real would add elements to the host's page.
pub fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * FONT_SIZE * 0.6
}

pub struct Pen<'a, B: DrawingBackend> {
    area: DrawingArea<B, Shift>,
    pub look: &'a Look,
    font_zoom: f64,
}

fn colour([red, green, blue]: Rgb) -> RGBColor {
    RGBColor(red, green, blue)
}

fn checked<E>(result: Result<(), E>) -> Drawn {
    result.map_err(|_| "The picture could not be drawn.".into())
}

impl<'a, B: DrawingBackend> Pen<'a, B> {
    pub fn new(area: DrawingArea<B, Shift>, look: &'a Look, font_zoom: f64) -> Drawn<Self> {
        checked(area.fill(&colour(look.background)))?;
        Ok(Self { area, look, font_zoom })
    }

    pub fn finish(self) -> Drawn {
        checked(self.area.present())
    }

    fn pixels(&self, length: f64) -> i32 {
        (length.clamp(-1e5, 1e5) * self.look.zoom).round() as i32
    }

    fn point(&self, (x, y): Point) -> (i32, i32) {
        (self.pixels(x), self.pixels(y))
    }

    fn path(&self, points: &[Point]) -> Vec<(i32, i32)> {
        let mut path: Vec<_> = points.iter().map(|&point| self.point(point)).collect();
        path.dedup();
        path
    }

    pub fn series_colour(&self, index: usize) -> Rgb {
        self.look.palette.get(index % self.look.palette.len().max(1)).copied().unwrap_or(self.look.text)
    }

    pub fn line(&self, points: &[Point], rgb: Rgb, width: f64, dash: usize) -> Drawn {
        let style = colour(rgb).stroke_width(self.pixels(width) as u32);
        checked(match dash.checked_sub(1).map(|index| DASHES[index % DASHES.len()]) {
            None => self.area.draw(&PathElement::new(self.path(points), style)),
            Some((on, off)) => self.area.draw(&DashedPathElement::new(
                self.path(points),
                self.pixels(on),
                self.pixels(off),
                style,
            )),
        })
    }

    pub fn band(&self, outline: &[Point], rgb: Rgb) -> Drawn {
        checked(self.area.draw(&Polygon::new(self.path(outline), colour(rgb).mix(0.22))))
    }

    pub fn rectangle(&self, from: Point, to: Point, rgb: Rgb) -> Drawn {
        checked(self.area.draw(&Rectangle::new([self.point(from), self.point(to)], colour(rgb).filled())))
    }

    pub fn dot(&self, centre: Point, radius: f64, rgb: Rgb) -> Drawn {
        checked(self.area.draw(&Circle::new(self.point(centre), self.pixels(radius), colour(rgb).filled())))
    }

    fn write(&self, text: &str, at: Point, align: HPos, size: f64, turn: FontTransform, rgb: Rgb) -> Drawn {
        let font =
            FontDesc::new(FontFamily::Name(FONT), size * self.look.zoom * self.font_zoom, FontStyle::Normal);
        let style = font.transform(turn).color(&colour(rgb)).pos(Pos::new(align, VPos::Center));
        // XML has no way to hold most control characters.
        checked(self.area.draw_text(&text.replace(char::is_control, " "), &style, self.point(at)))
    }

    pub fn text(&self, text: &str, at: Point, align: HPos) -> Drawn {
        self.write(text, at, align, FONT_SIZE, FontTransform::None, self.look.text)
    }

    pub fn upward_text(&self, text: &str, at: Point) -> Drawn {
        self.write(text, at, HPos::Center, FONT_SIZE, FontTransform::Rotate270, self.look.text)
    }

    /// Text in black or white, whichever shows better on `ground`.
    pub fn text_on(&self, text: &str, at: Point, ground: Rgb) -> Drawn {
        let brightness =
            0.3 * f64::from(ground[0]) + 0.59 * f64::from(ground[1]) + 0.11 * f64::from(ground[2]);
        let ink = if brightness > 135.0 { [0; 3] } else { [255; 3] };
        self.write(text, at, HPos::Center, FONT_SIZE - 1.0, FontTransform::None, ink)
    }

    /// Draws the title, if there is one, and gives the height at which the picture may begin.
    pub fn title(&self) -> Drawn<f64> {
        let Some(title) = &self.look.title else { return Ok(0.0) };
        self.write(title, (12.0, 20.0), HPos::Left, 16.0, FontTransform::None, self.look.text)?;
        Ok(38.0)
    }
}
