//! Axis ranges, ticks and scales.

use super::optional::or_default;
use crate::fields::{format_number, round_to_digits};
use crate::numeric::special::normal_quantile;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Axis {
    /// Axis label, including the unit.
    #[serde(default, deserialize_with = "or_default")]
    pub label: String,
    /// Values that the axis must span, regardless of the data.
    #[serde(default, deserialize_with = "or_default")]
    pub include: Vec<f64>,
    #[serde(default, deserialize_with = "or_default")]
    pub log: bool,
    /// Weibull probability scale, on which a Weibull CDF is a straight line against log time. It starts at the tick
    /// at or below the minimum of `include`, or at 1e-9 by default.
    #[serde(default, deserialize_with = "or_default")]
    pub weibull: bool,
    /// Normal probability scale, on which a lognormal CDF is a straight line against log time. Ticks as for `weibull`.
    #[serde(default, deserialize_with = "or_default")]
    pub normal: bool,
    /// Ticks fall on integers only.
    #[serde(default, deserialize_with = "or_default")]
    pub whole: bool,
    /// Fractions are labelled as percentages.
    #[serde(default, deserialize_with = "or_default")]
    pub percent: bool,
    /// Category names for the positions 0, 1, …, shown instead of numbers.
    #[serde(default, deserialize_with = "or_default")]
    pub names: Vec<String>,
}

/// Maps `min`..`max` in the data to `from`..`to` in CSS pixels.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Scale {
    pub min: f64,
    pub max: f64,
    pub log: bool,
    pub weibull: bool,
    pub normal: bool,
    pub from: f64,
    pub to: f64,
}

impl Scale {
    /// Maps a data value to a pixel coordinate, clamping it to the range.
    pub fn project(&self, value: f64) -> f64 {
        let transform = |value: f64| {
            if self.normal {
                return normal_quantile(value.clamp(1e-300, 1.0 - 1e-16));
            }
            let value = if self.weibull { -libm::log1p(-value.min(1.0)) } else { value };
            if self.log || self.weibull { libm::log(value.max(f64::MIN_POSITIVE)) } else { value }
        };
        let fraction = (transform(value) - transform(self.min)) / (transform(self.max) - transform(self.min));
        self.from + fraction.clamp(0.0, 1.0) * (self.to - self.from)
    }
}

pub struct Ticks {
    pub min: f64,
    pub max: f64,
    pub marks: Vec<(f64, String)>,
}

/// Ticks of a probability axis: value, label, and whether the tick is kept when space is short.
const PROBABILITY_TICKS: [(f64, &str, bool); 11] = [
    (1e-9, "1 ppb", true),
    (1e-8, "10 ppb", false),
    (1e-7, "100 ppb", false),
    (1e-6, "1 ppm", true),
    (1e-5, "10 ppm", false),
    (1e-4, "100 ppm", false),
    (1e-3, "0.1%", true),
    (1e-2, "1%", false),
    (0.1, "10%", true),
    (0.5, "50%", false),
    (0.999, "99.9%", true),
];

/// Ticks of a probability axis that starts at 0.1%, which suits life-test data.
const LIFE_DATA_TICKS: [(f64, &str); 7] =
    [(1e-3, "0.1%"), (0.01, "1%"), (0.03, "3%"), (0.1, "10%"), (0.3, "30%"), (0.7, "70%"), (0.99, "99%")];

fn probability_ticks(lower_bound: f64, max_ticks: f64) -> Ticks {
    if lower_bound >= LIFE_DATA_TICKS[0].0 {
        return Ticks {
            min: 1e-3,
            max: 0.99,
            marks: LIFE_DATA_TICKS.map(|(fraction, label)| (fraction, label.into())).into(),
        };
    }
    let min = PROBABILITY_TICKS.iter().rfind(|mark| mark.0 <= lower_bound).map_or(1e-9, |mark| mark.0);
    let visible = PROBABILITY_TICKS.iter().filter(|mark| mark.0 >= min && (mark.2 || max_ticks >= 6.0));
    Ticks { min, max: 0.999, marks: visible.map(|&(fraction, label, _)| (fraction, label.into())).collect() }
}

impl Axis {
    /// Returns the scale that maps the range of `ticks` to `from`..`to` in CSS pixels.
    pub fn scale(&self, ticks: &Ticks, from: f64, to: f64) -> Scale {
        Scale {
            min: ticks.min,
            max: ticks.max,
            log: self.log,
            weibull: self.weibull,
            normal: self.normal,
            from,
            to,
        }
    }

    /// Returns at most about `max_ticks` ticks for `values`. With `rounded`, the range extends to the next tick at each
    /// end.
    pub fn ticks(&self, values: impl Iterator<Item = f64>, max_ticks: f64, rounded: bool) -> Ticks {
        if self.weibull || self.normal {
            return probability_ticks(
                self.include.iter().copied().reduce(f64::min).unwrap_or(0.0),
                max_ticks,
            );
        }
        let usable = values
            .chain(self.include.iter().copied())
            .filter(|v| v.abs() < 1e300 && (!self.log || *v > 1e-300));
        let (mut min, mut max) =
            usable.fold((f64::INFINITY, f64::NEG_INFINITY), |(min, max), v| (min.min(v), max.max(v)));
        if min > max {
            (min, max) = (1.0, 10.0);
        }
        if !(max - min > 1e-5 * max.abs().max(min.abs()).max(1e-290)) {
            let margin = if max.abs() < 1e-290 { 1.0 } else { 0.05 * max.abs() };
            (min, max) = (min - margin, max + margin);
        }
        let max_ticks = max_ticks.clamp(2.0, 12.0);
        if !self.names.is_empty() {
            return Ticks { min, max, marks: (0..).map(f64::from).zip(self.names.iter().cloned()).collect() };
        }
        let by_decades = self.log && max > 10.0 * min;
        if self.log && !rounded && max > 4.0 * min && 3.0 * libm::log10(max / min) <= max_ticks + 1.0 {
            return Ticks { min, max, marks: self.marks_within_decades(min, max) };
        }
        let (low, high) = if by_decades { (libm::log10(min), libm::log10(max)) } else { (min, max) };
        let raw_step = (high - low) / max_ticks;
        let step = if by_decades {
            raw_step.ceil()
        } else {
            nice_step(raw_step).max(if self.whole { 1.0 } else { 0.0 })
        };
        let (first, last) = match rounded && (by_decades || !self.log) {
            true => ((low / step + 1e-9).floor(), (high / step - 1e-9).ceil()),
            false => ((low / step - 1e-9).ceil(), (high / step + 1e-9).floor()),
        };
        let value = |index: f64| if by_decades { libm::exp10(index * step) } else { index * step + 0.0 };
        let values = (0..=(last - first) as i32).map(|index| value(first + f64::from(index)));
        // If any tick needs scientific notation, all ticks use it.
        let scientific = values.clone().any(|value| self.format(value, false).contains('e'));
        let marks: Vec<_> = values.map(|value| (value, self.format(value, scientific))).collect();
        Ticks {
            min: marks.first().map_or(min, |mark| min.min(mark.0)),
            max: marks.last().map_or(max, |mark| max.max(mark.0)),
            marks,
        }
    }

    /// Returns ticks at 1, 2 and 5 times each power of ten.
    fn marks_within_decades(&self, min: f64, max: f64) -> Vec<(f64, String)> {
        let (mut marks, mut value) = (Vec::new(), nice_step(min * 1.002));
        while value <= max {
            marks.push((value, self.format(value, false)));
            value = nice_step(1.5 * value);
        }
        marks
    }

    fn format(&self, value: f64, scientific: bool) -> String {
        let number = if self.percent { 100.0 * value } else { value };
        let size = round_to_digits(number.abs(), 9);
        let digits = if scientific && size > 0.0 { format!("{size:e}") } else { format_number(size) };
        format!("{}{digits}{}", if number < 0.0 { "−" } else { "" }, if self.percent { "%" } else { "" })
    }
}

/// Returns the smallest step of 1, 2 or 5 times a power of ten that is at least `raw_step`.
fn nice_step(raw_step: f64) -> f64 {
    let decade = libm::exp10(libm::log10(raw_step).floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * decade)
        .find(|&step| step >= raw_step * 0.999)
        .unwrap_or(10.0 * decade)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis, values: &[f64]) -> Vec<String> {
        axis.ticks(values.iter().copied(), 5.0, true).marks.into_iter().map(|mark| mark.1).collect()
    }

    #[test]
    fn ticks_are_round_and_cover_the_data() {
        assert_eq!(labels(Axis::default(), &[0.03, 0.71]), ["0", "0.2", "0.4", "0.6", "0.8"]);
        assert_eq!(labels(Axis { whole: true, ..Axis::default() }, &[-1.0, 1.0]), ["−1", "0", "1"]);
        assert_eq!(
            labels(Axis { log: true, ..Axis::default() }, &[0.0, 0.02, 30.0]),
            ["0.01", "0.1", "1", "10", "100"]
        );
    }

    #[test]
    fn wide_log_axis_skips_decades_to_fit() {
        let ticks = Axis { log: true, ..Axis::default() }.ticks([2e-5, 1e5].into_iter(), 3.5, false);
        assert_eq!(ticks.marks.into_iter().map(|mark| mark.1).collect::<Vec<_>>(), ["0.001", "1", "1000"]);
    }

    #[test]
    fn degenerate_data_gives_a_valid_range() {
        for values in [&[][..], &[0.0], &[f64::NAN, 3.0], &[f64::INFINITY, -1e-320], &[1e299, -1e299]] {
            for log in [false, true] {
                let ticks = Axis { log, ..Axis::default() }.ticks(values.iter().copied(), 5.0, true);
                assert!(ticks.min < ticks.max && ticks.marks.len() < 20, "{values:?}");
            }
        }
    }
}
