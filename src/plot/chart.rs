//! Lines, bands, dots and bars against two axes.

use super::Frame;
use super::optional::or_default;
use super::pen::{FONT_SIZE, Pen, Point, text_width};
use super::scale::{Axis, Ticks};
use crate::numeric::argsort;
use plotters::style::text_anchor::HPos;
use serde::Deserialize;

/// Data series plotted against two axes.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Chart {
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// The data series. The first is drawn on top.
    pub series: Vec<Series>,
    /// Labelled reference lines.
    #[serde(default, deserialize_with = "or_default")]
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Series {
    pub name: String,
    pub mark: Mark,
    /// Selects both the colour and the dash pattern.
    pub style: usize,
    pub points: Vec<Datum>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Mark {
    Line,
    Dots,
    LineAndDots,
    Bars,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Datum {
    pub x: f64,
    pub y: f64,
    #[serde(default)]
    pub low: Option<f64>,
    #[serde(default)]
    pub high: Option<f64>,
}

/// A labelled reference line at a fixed x, or at a fixed y if `horizontal`.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Rule {
    pub label: String,
    pub at: f64,
    #[serde(default, deserialize_with = "or_default")]
    pub horizontal: bool,
}

impl Chart {
    pub(super) fn draw(&self, pen: &mut Pen, top: f64) -> Frame {
        let headroom = if self.rules.iter().any(|rule| !rule.horizontal) { 22.0 } else { 12.0 };
        let below_legend = if pen.style.title.is_some() { self.draw_legend(pen, top) } else { top };
        let top = below_legend + headroom;
        let bottom = pen.style.height - 42.0;
        let y_ticks = self.y.ticks(self.y_values(), (bottom - top) / 34.0, true);
        let left = 32.0 + max_label_width(&y_ticks);
        let initial_ticks = self.x.ticks(self.x_values(), 6.0, false);
        let right_of = |ticks: &Ticks| {
            pen.style.width
                - (max_label_width(ticks) / 2.0)
                    .clamp(10.0, if self.x.names.is_empty() { 44.0 } else { 28.0 })
        };
        let room = (right_of(&initial_ticks) - left) / (max_label_width(&initial_ticks) + 26.0);
        let x_ticks = self.x.ticks(self.x_values(), room, false);
        let right = right_of(&x_ticks);
        let frame = Frame { x: self.x.scale(&x_ticks, left, right), y: self.y.scale(&y_ticks, bottom, top) };

        for (value, label) in &y_ticks.marks {
            let y = frame.y.project(*value).round() + 0.5;
            pen.line(&[(left, y), (right, y)], pen.style.grid, 1.0, 0);
            pen.text(label, (left - 7.0, y), HPos::Right);
        }
        // Category names that do not fit side by side are staggered in two rows, replacing the axis label.
        let slot = (right - left) / x_ticks.marks.len() as f64;
        let staggered = !self.x.names.is_empty() && max_label_width(&x_ticks) > slot;
        for (index, (value, label)) in x_ticks.marks.iter().enumerate() {
            let (x, offset) =
                (frame.x.project(*value).round() + 0.5, if staggered && index % 2 == 1 { 15.0 } else { 0.0 });
            pen.line(&[(x, bottom), (x, bottom + 5.0 + offset)], pen.style.text, 1.0, 0);
            pen.text(
                &if staggered { truncate_label(label, 2.0 * slot - 6.0) } else { label.clone() },
                (x, bottom + 14.0 + offset),
                HPos::Center,
            );
        }
        if !staggered {
            pen.text(&self.x.label, ((left + right) / 2.0, bottom + 33.0), HPos::Center);
        }
        pen.vertical_text(&self.y.label, (10.0, (top + bottom) / 2.0));

        let bars = self.series.iter().filter(|series| series.mark == Mark::Bars);
        for (place, series) in bars.clone().enumerate() {
            series.draw_bars(pen, &frame, place, bars.clone().count());
        }
        // The first series is the main one, so it goes on top.
        for series in self.series.iter().rev().filter(|series| series.mark != Mark::Bars) {
            series.draw_curve(pen, &frame);
        }
        pen.line(&[(left, bottom.round() + 0.5), (right, bottom.round() + 0.5)], pen.style.text, 1.0, 0);
        for (rule, centre) in self.rules.iter().zip(self.label_centres(&frame, pen.style.width)) {
            rule.draw(pen, &frame, &self.series, centre);
        }
        frame
    }

    /// Returns the x centre of each vertical rule's label, shifted as needed to clear the edges and other labels.
    fn label_centres(&self, frame: &Frame, width: f64) -> Vec<f64> {
        let (mut centres, mut edge) = (vec![0.0; self.rules.len()], width);
        for index in argsort(self.rules.iter().map(|rule| -rule.at)) {
            let rule = &self.rules[index];
            if !rule.horizontal {
                let half_width = text_width(&rule.label) / 2.0;
                centres[index] = frame.x.project(rule.at).min(edge - half_width);
                edge = centres[index] - half_width - 6.0;
            }
        }
        // Second pass, left to right: move labels that were pushed past the left edge back inside.
        let mut edge = 2.0;
        for index in argsort(self.rules.iter().map(|rule| rule.at)) {
            let rule = &self.rules[index];
            if !rule.horizontal {
                let half_width = text_width(&rule.label) / 2.0;
                centres[index] = centres[index].max(edge + half_width);
                edge = centres[index] + half_width + 6.0;
            }
        }
        centres
    }

    fn x_values(&self) -> impl Iterator<Item = f64> {
        let data = self.series.iter().flat_map(|series| {
            let margin = if series.mark == Mark::Bars { 0.55 } else { 0.0 };
            series.points.iter().flat_map(move |point| [point.x - margin, point.x + margin])
        });
        data.chain(self.rules.iter().filter(|rule| !rule.horizontal).map(|rule| rule.at))
    }

    /// Returns the values that the y axis must span. A confidence band counts only up to ±20% of y, because the wide
    /// band of a first estimate would flatten the curve.
    fn y_values(&self) -> impl Iterator<Item = f64> {
        let points = self.series.iter().flat_map(|series| &series.points);
        let data = points.flat_map(|p| {
            [
                p.y,
                p.low.unwrap_or(p.y).max(p.y - 0.2 * p.y.abs()),
                p.high.unwrap_or(p.y).min(p.y + 0.2 * p.y.abs()),
            ]
        });
        data.chain(self.rules.iter().filter(|rule| rule.horizontal).map(|rule| rule.at))
    }

    fn draw_legend(&self, pen: &mut Pen, top: f64) -> f64 {
        let (mut x, mut y) = (12.0, top + 8.0);
        for series in &self.series {
            let width = 44.0 + text_width(&series.name);
            if x + width > pen.style.width && x > 12.0 {
                (x, y) = (12.0, y + 18.0);
            }
            let rgb = pen.series_colour(series.style);
            match series.mark {
                Mark::Bars => pen.rectangle((x + 6.0, y - 6.0), (x + 18.0, y + 6.0), rgb),
                Mark::Dots => pen.dot((x + 12.0, y), 3.5, rgb),
                _ => pen.line(&[(x, y), (x + 24.0, y)], rgb, 2.0, series.style),
            }
            pen.text(&series.name, (x + 30.0, y), HPos::Left);
            x += width;
        }
        y + 10.0
    }
}

fn max_label_width(ticks: &Ticks) -> f64 {
    ticks.marks.iter().map(|mark| text_width(&mark.1)).fold(0.0, f64::max)
}

fn truncate_label(text: &str, room: f64) -> String {
    let max_chars = (room / (0.6 * FONT_SIZE)) as usize;
    if text.chars().count() <= max_chars {
        text.into()
    } else {
        text.chars().take(max_chars.saturating_sub(1)).chain(['…']).collect()
    }
}

impl Series {
    fn finite_points(&self) -> impl DoubleEndedIterator<Item = &Datum> {
        self.points.iter().filter(|point| point.x.is_finite() && point.y.is_finite())
    }

    fn draw_curve(&self, pen: &mut Pen, frame: &Frame) {
        let rgb = pen.series_colour(self.style);
        let place = |x: f64, y: f64| (frame.x.project(x), frame.y.project(y));
        let path: Vec<Point> = self.finite_points().map(|point| place(point.x, point.y)).collect();
        if self.mark != Mark::Dots && path.len() > 1 {
            let upper = self.finite_points().filter_map(|point| Some(place(point.x, point.high?)));
            let lower = self.finite_points().rev().filter_map(|point| Some(place(point.x, point.low?)));
            pen.band(&upper.chain(lower).collect::<Vec<_>>(), rgb);
            pen.line(&path, rgb, 2.0, self.style);
        }
        if self.mark != Mark::Line {
            path.iter().for_each(|&point| pen.dot(point, if path.len() > 80 { 2.0 } else { 3.5 }, rgb));
        }
    }

    /// Draws bars at integer x, with this series at index `place` in a group of `count` adjacent bars.
    fn draw_bars(&self, pen: &mut Pen, frame: &Frame, place: usize, count: usize) {
        let unit = (frame.x.to - frame.x.from) / (frame.x.max - frame.x.min);
        let width = (0.76 * unit / count as f64).min(64.0);
        for point in self.finite_points() {
            let left = frame.x.project(point.x) + width * (place as f64 - count as f64 / 2.0);
            let (top, baseline) = (frame.y.project(point.y), frame.y.project(0.0));
            pen.rectangle(
                (left, top.min(baseline)),
                (left + width * 0.96, top.max(baseline)),
                pen.series_colour(self.style),
            );
            if let (Some(low), Some(high)) = (point.low, point.high) {
                let middle = left + width * 0.48;
                pen.line(
                    &[(middle, frame.y.project(low)), (middle, frame.y.project(high))],
                    pen.style.text,
                    1.5,
                    0,
                );
            }
        }
    }
}

impl Rule {
    fn draw(&self, pen: &mut Pen, Frame { x, y }: &Frame, series: &[Series], centre: f64) {
        if self.horizontal {
            let at = y.project(self.at);
            pen.line(&[(x.from, at), (x.to, at)], pen.style.text, 1.0, 5);
            // The label goes above the line, unless the top edge or the end of a curve is in the way.
            let ends =
                series.iter().filter_map(|series| series.points.iter().rfind(|point| point.y.is_finite()));
            let crowded = at < y.to + 16.0
                || ends.map(|end| at - y.project(end.y)).any(|gap| (0.0..18.0).contains(&gap));
            return pen.text(&self.label, (x.to - 2.0, at + if crowded { 9.0 } else { -9.0 }), HPos::Right);
        }
        let at = x.project(self.at);
        pen.line(&[(at, y.from), (at, y.to)], pen.style.text, 1.0, 5);
        pen.text(&self.label, (centre, y.to - 10.0), HPos::Center)
    }
}
