//! Callouts: labels placed beside cells that are too small to contain them.

use super::pen::{Pen, Point, text_width};
use plotters::style::text_anchor::HPos;

const HEIGHT: f64 = 16.0;

pub struct Label<'a> {
    pub text: &'a str,
    /// Centre of the labelled cell.
    pub anchor: Point,
    /// Centre of the text.
    pub centre: Point,
}

impl Label<'_> {
    fn half_width(&self) -> f64 {
        text_width(self.text) / 2.0 + 2.0
    }

    fn is_near(&self, (x, y): Point, margin: Point) -> bool {
        (x - self.centre.0).abs() < self.half_width() + margin.0
            && (y - self.centre.1).abs() < HEIGHT / 2.0 + margin.1
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.is_near(other.centre, (other.half_width(), HEIGHT / 2.0 + 1.0))
    }

    pub fn draw_leader(&self, pen: &mut Pen) {
        let ((x, y), half_width) = (self.centre, self.half_width());
        for (rgb, width) in [(pen.style.background, 3.0), (pen.style.text, 1.0)] {
            pen.line(&[self.anchor, (self.anchor.0.clamp(x - half_width, x + half_width), y)], rgb, width, 0);
        }
    }

    pub fn draw(&self, pen: &mut Pen) {
        let ((x, y), half_width) = (self.centre, self.half_width());
        pen.rectangle(
            (x - half_width, y - HEIGHT / 2.0),
            (x + half_width, y + HEIGHT / 2.0),
            pen.style.background,
        );
        pen.text(self.text, self.centre, HPos::Center);
    }
}

/// Moves each label to the nearest free position inside the picture that covers no callout's anchor or text.
/// Labels with no free position are omitted.
pub fn place_labels<'a>(labels: &[Label<'a>], width: f64, [top, bottom]: [f64; 2]) -> Vec<Label<'a>> {
    let mut placed: Vec<Label> = Vec::new();
    for label in labels {
        let ((x, y), half_width) = (label.anchor, label.half_width());
        // Try the side away from the centre first, where the picture is emptiest.
        let outward = (half_width + 22.0).copysign(x - width / 2.0);
        'search: for dy in [-20.0, 0.0, 20.0, -40.0, 40.0] {
            for dx in [outward, -outward] {
                let moved = Label { centre: (x + dx, y + dy), ..*label };
                let is_inside = (half_width..width - half_width).contains(&moved.centre.0)
                    && (top + HEIGHT / 2.0..bottom - HEIGHT / 2.0).contains(&moved.centre.1);
                if is_inside
                    && !placed.iter().any(|other| moved.overlaps(other))
                    && !labels.iter().any(|other| moved.is_near(other.anchor, (6.0, 6.0)))
                {
                    placed.push(moved);
                    break 'search;
                }
            }
        }
    }
    placed
}
