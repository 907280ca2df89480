//! Heat maps: rectangles coloured by value, with a colour bar below.

use super::callouts::{Label, place_labels};
use super::optional::or_default;
use super::pen::{Pen, Point, text_width};
use super::scale::{Axis, Scale};
use super::{Frame, Rgb, SmoothField};
use plotters::style::text_anchor::HPos;
use serde::Deserialize;

/// Colour map from cool to hot. Lightness falls monotonically, so it reads with colour blindness and in greyscale.
const COLOUR_MAP: [Rgb; 5] = [[255, 244, 196], [253, 196, 98], [240, 118, 58], [190, 42, 62], [92, 16, 74]];
const COLOUR_BAR_HEIGHT: f64 = 58.0;
/// Raster pixel size (in CSS pixels) and number of colour levels for a field. Finer values would only enlarge an SVG.
const FIELD_PIXEL: f64 = 3.0;
const FIELD_COLOURS: f64 = 128.0;
const OUTLINE: Rgb = [96, 60, 56];
const ACCENT: Rgb = [16, 70, 160];

/// Rectangles coloured by a value.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct HeatMap {
    /// Left, bottom, width and height of each cell.
    pub boxes: Vec<[f64; 4]>,
    /// Value of each cell. A cell without a value is crossed out.
    pub values: Vec<Option<f64>>,
    /// The colour scale.
    pub scale: Axis,
    /// Label of each cell, drawn only where it fits.
    #[serde(default, deserialize_with = "or_default")]
    pub labels: Vec<String>,
    /// Indices of cells whose labels are drawn beside them if they do not fit inside.
    #[serde(default, deserialize_with = "or_default")]
    pub callouts: Vec<usize>,
    /// Arrows from one cell's centre to another's.
    #[serde(default, deserialize_with = "or_default")]
    pub arrows: Vec<[usize; 2]>,
    /// A continuous field, drawn under the cell outlines instead of the cell values.
    #[serde(default)]
    pub field: Option<SmoothField>,
    /// A point to mark with a ring.
    #[serde(default)]
    pub mark: Option<[f64; 2]>,
    /// Index of a cell to highlight with an outline.
    #[serde(default)]
    pub chosen: Option<usize>,
}

fn colour_at(fraction: f64) -> Rgb {
    let position = fraction.clamp(0.0, 1.0) * (COLOUR_MAP.len() - 1) as f64;
    let index = (position as usize).min(COLOUR_MAP.len() - 2);
    let weight = position - index as f64;
    std::array::from_fn(|c| {
        (f64::from(COLOUR_MAP[index][c]) * (1.0 - weight) + f64::from(COLOUR_MAP[index + 1][c]) * weight)
            .round() as u8
    })
}

fn outline(frame: &Frame, [x, y, width, height]: [f64; 4]) -> [Point; 5] {
    [(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]
        .map(|(x, y)| (frame.x.project(x), frame.y.project(y)))
}

fn cell_centre(frame: &Frame, [x, y, width, height]: [f64; 4]) -> Point {
    (frame.x.project(x + width / 2.0), frame.y.project(y + height / 2.0))
}

fn label_fits(frame: &Frame, cell: [f64; 4], label: &str) -> bool {
    let [(left, bottom), _, (right, top), ..] = outline(frame, cell);
    text_width(label) * 0.92 < right - left && bottom - top > 13.0
}

/// Draws a line that is visible on any colour of the colour map.
fn highlight(pen: &mut Pen, points: &[Point]) {
    pen.line(points, [255; 3], 4.0, 0);
    pen.line(points, ACCENT, 2.0, 0);
}

fn draw_field(pen: &mut Pen, frame: &Frame, field: &SmoothField, colour_scale: &Scale) {
    let [_, to, _, from, _] = outline(frame, field.bounds);
    let [columns, rows] =
        [to.0 - from.0, to.1 - from.1].map(|length| ((length / FIELD_PIXEL) as usize).clamp(1, 1000));
    let colour =
        |value: f64| colour_at((colour_scale.project(value) * FIELD_COLOURS).round() / FIELD_COLOURS);
    let pixels: Vec<Rgb> = field.rasterise(columns, rows).into_iter().map(colour).collect();
    pen.image(from, to, columns, &pixels);
}

impl HeatMap {
    pub(super) fn draw(&self, pen: &mut Pen, top: f64) -> Frame {
        let colour_scale = self.draw_colour_bar(pen);
        let frame = self.frame(pen.style.width, top + 4.0, pen.style.height - COLOUR_BAR_HEIGHT);
        let mark = self.mark.map(|[x, y]| (frame.x.project(x), frame.y.project(y)));
        let field = self.field.as_ref().filter(|field| field.is_valid());
        field.iter().for_each(|field| draw_field(pen, &frame, field, &colour_scale));
        let callouts =
            self.place_callouts(&frame, pen.style.width, [top, pen.style.height - COLOUR_BAR_HEIGHT]);
        for (index, (&[x, y, width, height], value)) in self.boxes.iter().zip(&self.values).enumerate() {
            let (left, right) = (frame.x.project(x), frame.x.project(x + width));
            let (top, bottom) = (frame.y.project(y + height), frame.y.project(y));
            let side = (right - left).min(bottom - top);
            let gap = if side > 6.0 { 0.5 } else { 0.0 };
            let value = field.map(|field| field.value_at(x + width / 2.0, y + height / 2.0)).or(*value);
            let fill = value.map_or(pen.style.grid, |value| colour_at(colour_scale.project(value)));
            match field {
                Some(_) if side > 4.0 => pen.line(&outline(&frame, self.boxes[index]), OUTLINE, 0.5, 0),
                Some(_) => {}
                None => pen.rectangle((left + gap, top + gap), (right - gap, bottom - gap), fill),
            }
            let (x, y) = ((left + right) / 2.0, (top + bottom) / 2.0);
            match self.labels.get(index).filter(|label| !label.is_empty()) {
                Some(label) if label_fits(&frame, self.boxes[index], label) => {
                    let cell_label = Label { text: label, anchor: (x, y), centre: (x, y) };
                    if callouts.iter().any(|callout| callout.overlaps(&cell_label)) {
                        continue;
                    }
                    let is_under_mark = |(across, down): Point| {
                        (across - x).abs() < text_width(label) / 2.0 + 6.0 && (down - y).abs() < 14.0
                    };
                    let shifted_y = mark
                        .filter(|&mark| is_under_mark(mark) && bottom - mark.1 > 24.0)
                        .map(|mark| mark.1 + 16.0);
                    pen.contrasting_text(label, (x, shifted_y.unwrap_or(y)), fill)
                }
                _ if value.is_none() && side > 6.0 => {
                    let arm = (side * 0.22).min(9.0);
                    pen.line(&[(x - arm, y - arm), (x + arm, y + arm)], pen.style.text, 1.0, 0);
                    pen.line(&[(x - arm, y + arm), (x + arm, y - arm)], pen.style.text, 1.0, 0);
                }
                _ => {}
            }
        }
        self.arrows.iter().for_each(|&[from, to]| self.draw_arrow(pen, &frame, from, to));
        if let Some(&cell) = self.chosen.and_then(|cell| self.boxes.get(cell)) {
            highlight(pen, &outline(&frame, cell));
        }
        callouts.iter().for_each(|callout| callout.draw_leader(pen));
        callouts.iter().for_each(|callout| callout.draw(pen));
        for (radius, rgb) in [(5.5, [255; 3]), (4.0, ACCENT), (1.5, [255; 3])] {
            mark.iter().for_each(|&mark| pen.dot(mark, radius, rgb));
        }
        frame
    }

    fn place_callouts(&self, frame: &Frame, width: f64, heights: [f64; 2]) -> Vec<Label<'_>> {
        let mut requested = Vec::new();
        for &index in &self.callouts {
            if let (Some(&cell), Some(text)) = (self.boxes.get(index), self.labels.get(index))
                && !label_fits(frame, cell, text)
            {
                let anchor = cell_centre(frame, cell);
                requested.push(Label { text, anchor, centre: anchor });
            }
        }
        place_labels(&requested, width, heights)
    }

    /// Fits the cells into the available area, centred and preserving the aspect ratio.
    fn frame(&self, width: f64, top: f64, bottom: f64) -> Frame {
        let extent = |axis: usize| {
            let cells = self.boxes.iter().chain(self.field.iter().map(|field| &field.bounds));
            let spans = cells.map(|cell| (cell[axis], cell[axis] + cell[axis + 2]));
            spans.reduce(|(min, max), (low, high)| (min.min(low), max.max(high))).unwrap_or((0.0, 1.0))
        };
        let (across, up) = (extent(0), extent(1));
        let zoom = ((width - 8.0) / (across.1 - across.0)).min((bottom - top) / (up.1 - up.0));
        let scale = |(min, max): (f64, f64), centre: f64, sign: f64| {
            let half = sign * zoom * (max - min) / 2.0;
            Scale {
                min,
                max,
                log: false,
                weibull: false,
                normal: false,
                from: centre - half,
                to: centre + half,
            }
        };
        Frame { x: scale(across, width / 2.0, 1.0), y: scale(up, (top + bottom) / 2.0, -1.0) }
    }

    /// Draws the colour bar and returns the scale that maps a value to its position (0 to 1) in the colour map.
    fn draw_colour_bar(&self, pen: &mut Pen) -> Scale {
        let length = (pen.style.width - 56.0).min(360.0);
        let (left, top) = ((pen.style.width - length) / 2.0, pen.style.height - COLOUR_BAR_HEIGHT + 10.0);
        let values = self.values.iter().flatten().chain(self.field.iter().flat_map(|field| &field.values));
        let ticks = self.scale.ticks(values.copied(), length / 70.0, false);
        let colour_scale = self.scale.scale(&ticks, 0.0, 1.0);
        for step in (0..64).map(f64::from) {
            let end = left + length * ((step + 1.2) / 64.0).min(1.0);
            pen.rectangle(
                (left + length * step / 64.0, top),
                (end, top + 9.0),
                colour_at((step + 0.5) / 64.0),
            );
        }
        for (value, label) in &ticks.marks {
            let x = left + length * colour_scale.project(*value);
            pen.line(&[(x, top + 9.0), (x, top + 13.0)], pen.style.text, 1.0, 0);
            pen.text(label, (x, top + 22.0), HPos::Center);
        }
        pen.text(&self.scale.label, (pen.style.width / 2.0, top + 39.0), HPos::Center);
        colour_scale
    }

    fn draw_arrow(&self, pen: &mut Pen, frame: &Frame, from: usize, to: usize) {
        let centre = |cell: usize| self.boxes.get(cell).map(|&cell| cell_centre(frame, cell));
        let (Some(from), Some(to)) = (centre(from), centre(to)) else { return };
        let length = ((to.0 - from.0).powi(2) + (to.1 - from.1).powi(2)).sqrt().max(1.0);
        let (dx, dy) = ((to.0 - from.0) / length, (to.1 - from.1) / length);
        // Stop short of both centres, where the labels are.
        let inset = (length / 4.0).min(15.0);
        let (tail, tip) =
            ((from.0 + inset * dx, from.1 + inset * dy), (to.0 - inset * dx, to.1 - inset * dy));
        let barb = |side: f64| (tip.0 - 7.0 * dx + side * dy, tip.1 - 7.0 * dy - side * dx);
        for (rgb, width) in [([255; 3], 5.0), (ACCENT, 2.0)] {
            pen.line(&[tail, tip], rgb, width, 0);
            pen.line(&[barb(4.5), tip, barb(-4.5)], rgb, width, 0);
        }
    }
}
