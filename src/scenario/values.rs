//! Parses the values of a sweep: `1,2,5`, `10:20:2`, `1:1000:x10`.

use crate::fields::{format_integer, quote, round_to_digits};
use serde_json::Value;

/// The maximum number of points in one sweep, over all its axes.
pub const MAX_POINTS: usize = 10_000;
/// The number of steps in a range with no step given, unless it is a short range of integers.
const DEFAULT_STEPS: f64 = 10.0;
const MAX_INTEGER_STEPS: f64 = 100.0;

fn parse_finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

fn number_value(number: f64) -> Value {
    if number.fract() == 0.0 && number.abs() < 1e15 { (number as i64).into() } else { number.into() }
}

/// Parses a number, a boolean, or "inf" or "null" (both null). Other text, such as a choice or "85 °C", stays text.
pub(super) fn parse_value(text: &str) -> Value {
    match text {
        "true" | "false" => Value::Bool(text == "true"),
        "inf" | "null" => Value::Null,
        _ => parse_finite(text).map_or_else(|| text.into(), number_value),
    }
}

/// Parses an inclusive range. Returns `None` if `text` does not look like a range.
fn parse_range(text: &str) -> Option<Result<Vec<f64>, String>> {
    let parts = text.replace("..", ":");
    let parts: Vec<&str> = parts.split(':').map(str::trim).collect();
    (parts.len() > 1)
        .then(|| expand_range(&parts).map_err(|error| format!("In the range {}, {error}.", quote(text))))
}

fn expand_range(parts: &[&str]) -> Result<Vec<f64>, String> {
    let (Some(from), Some(to), ..=3) = (parse_finite(parts[0]), parse_finite(parts[1]), parts.len()) else {
        return Err("write plain numbers as FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR".into());
    };
    let span = (to - from).abs();
    let is_integer = from.fract() == 0.0 && to.fract() == 0.0 && span >= 2.0;
    let (steps, value_at): (f64, &dyn Fn(f64) -> f64) = match parts.get(2) {
        Some(step) if step.starts_with('x') => {
            let factor =
                parse_finite(&step[1..]).filter(|&factor| factor > 0.0 && factor != 1.0 && from * to > 0.0);
            let stride =
                libm::log(factor.ok_or("the factor must be positive and not 1, and the ends of one sign")?)
                    .abs();
            let log_ratio = libm::log(to / from);
            (log_ratio.abs() / stride, &move |step| from * libm::exp(step * stride.copysign(log_ratio)))
        }
        Some(step) => {
            let stride = parse_finite(step)
                .filter(|&step| step != 0.0)
                .ok_or("the step must be a number other than 0")?;
            (span / stride.abs(), &move |step| from + step * stride.copysign(to - from))
        }
        // Round to integers, because the field may be a count.
        None if is_integer && span > MAX_INTEGER_STEPS => {
            (DEFAULT_STEPS, &move |step| (from + step * (to - from) / DEFAULT_STEPS).round())
        }
        None if is_integer || span == 0.0 => (span, &move |step| from + step.copysign(to - from)),
        None => (DEFAULT_STEPS, &move |step| from + step * (to - from) / DEFAULT_STEPS),
    };
    let steps = (steps + 1e-9).floor();
    if steps == 0.0 && span > 0.0 {
        return Err("the step is larger than the range. The order is FROM:TO:STEP".into());
    }
    if !(steps < MAX_POINTS as f64) {
        return Err(format!("there are more than {} values", format_integer(MAX_POINTS as u64)));
    }
    // Remove floating-point noise, such as 0.30000000000000004 for 0.3, or 1e-17 for 0.
    let denoise = |number: f64| {
        if number.abs() < 1e-12 * span && from * to <= 0.0 { 0.0 } else { round_to_digits(number, 12) }
    };
    Ok((0..=steps as u32).map(|step| denoise(value_at(step.into()))).collect())
}

/// Parses comma-separated values and ranges.
pub(crate) fn parse_values(text: &str) -> Result<Vec<Value>, String> {
    let mut values = Vec::new();
    for item in text.split(',').map(str::trim) {
        match parse_range(item) {
            Some(numbers) => values.extend(numbers?.into_iter().map(number_value)),
            None if item.is_empty() => {
                return Err("A value is missing. Write them as 1,2,5 or as a range, 1:5.".into());
            }
            None => values.push(parse_value(item)),
        }
        if values.len() > MAX_POINTS {
            break;
        }
    }
    Ok(values)
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn parses_lists_and_ranges() {
        for (text, expected) in [
            ("1, 2.5,inf,true,dvfs,85 °C", json!([1, 2.5, null, true, "dvfs", "85 °C"])),
            ("32:35", json!([32, 33, 34, 35])),
            ("3..1,7", json!([3, 2, 1, 7])),
            ("-0.3:0.1:0.1", json!([-0.3, -0.2, -0.1, 0, 0.1])),
            ("0:10:4", json!([0, 4, 8])),
            ("0:1", json!([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1])),
            ("77:231", json!([77, 92, 108, 123, 139, 154, 169, 185, 200, 216, 231])),
            ("1e-3:1:x10", json!([0.001, 0.01, 0.1, 1])),
        ] {
            assert_eq!(Value::Array(parse_values(text).unwrap()), expected, "{text}");
        }
    }

    #[test]
    fn rejects_invalid_ranges() {
        for text in ["", "1,,2", "0:2:10", "1:5:0", "0:5:x2", "1:1e9:1", "a:b", "1:2:3:4"] {
            assert!(parse_values(text).is_err(), "{text}");
        }
    }
}
