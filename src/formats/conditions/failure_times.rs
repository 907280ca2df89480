//! Parses a test's failure times from one cell, such as `401; 428; 384-788 x3`.

use super::table::json_number;
use crate::fields::{format_integer, quote};
use crate::formats::numbers::{DecimalMark, read_number};
use serde_json::Value;

pub const MAX_FAILURES: usize = 50_000;

/// Returns each failure as a time, or as a pair of read-out times if interval-censored, multiplied by `hours_in_unit`.
pub fn read_failure_times(
    text: &str,
    decimal: Option<DecimalMark>,
    hours_in_unit: f64,
) -> Result<Vec<Value>, String> {
    let mut normalised = text.replace(['–', '—'], "-").replace(['×', '*', 'X'], "x");
    for (spelling, replacement) in
        [("..", "-"), (" to ", "-"), (" -", "-"), ("- ", "-"), (" x", "x"), ("x ", "x"), (", ", " ")]
    {
        normalised = normalised.replace(spelling, replacement);
    }
    let number = |digits: &str| {
        if digits.contains(',') && decimal != Some(DecimalMark::Comma) && !text.contains(';') {
            return Err(format!(
                "{} could be one time or several. Put semicolons between the times.",
                quote(digits)
            ));
        }
        read_number(digits, decimal, || None).map(|time| json_number(time * hours_in_unit))
    };
    let mut failures = Vec::new();
    for item in normalised.split([';', ' ', '\t', '\n']).filter(|item| !item.is_empty()) {
        let syntax_error = || {
            format!(
                "{} is no time. Write 401 for a time, 384-788 for read-outs, and x3 after either for three units.",
                quote(item)
            )
        };
        let (time, repeats) = item.split_once('x').unwrap_or((item, "1"));
        let repeats = repeats.parse().ok().filter(|&repeats: &usize| repeats > 0).ok_or_else(syntax_error)?;
        if repeats > MAX_FAILURES - failures.len() {
            return Err(format!(
                "there are more than {} failure times, which is the limit.",
                format_integer(MAX_FAILURES as u64)
            ));
        }
        let failure = match time.split_once('-').filter(|_| time.parse::<f64>().is_err()) {
            _ if !time.starts_with(|c: char| c.is_ascii_digit() || c == '.') || time.ends_with('-') => {
                return Err(syntax_error());
            }
            Some((start, end)) => Value::Array(vec![number(start)?, number(end)?]),
            None => number(time)?,
        };
        failures.resize(failures.len() + repeats, failure);
    }
    Ok(failures)
}
