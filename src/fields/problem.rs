//! Input errors, and formatting helpers for their messages.

use serde::{Deserialize, Serialize};
use std::fmt;

/// The maximum number of problems recorded. A longer list would not help the user.
const MAX_PROBLEMS: usize = 50;

/// An input error that prevents a scenario from being evaluated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Problem {
    /// The field, as in `life.shape` or `workload.0.duration`. Empty for the scenario as a whole.
    pub path: String,
    /// The cause, and what is allowed.
    pub message: String,
}

/// All the problems found, up to 50.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Problems(pub Vec<Problem>);

impl Problems {
    /// A single problem.
    pub fn one(path: impl Into<String>, message: impl Into<String>) -> Self {
        let mut problems = Self::default();
        problems.add(path, message);
        problems
    }

    /// Records a problem, unless there are 50 already.
    pub fn add(&mut self, path: impl Into<String>, message: impl Into<String>) {
        if self.0.len() < MAX_PROBLEMS {
            self.0.push(Problem { path: path.into(), message: message.into() });
        }
    }

    /// Whether there are no problems.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, Problem { path, message }) in self.0.iter().enumerate() {
            let (newline, colon) =
                (if index > 0 { "\n" } else { "" }, if path.is_empty() { "" } else { ": " });
            write!(out, "{newline}{path}{colon}{message}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Problems {}

/// Formats a number for a message, to six significant digits. Integers below 1e9 keep all their digits.
pub fn format_number(number: f64) -> String {
    let rounded =
        if number.fract() == 0.0 && number.abs() < 1e9 { number } else { round_to_digits(number, 6) };
    if rounded.fract() == 0.0 && (0.0..1e9).contains(&rounded) {
        return format_integer(rounded as u64);
    }
    if (1e-4..1e9).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// Rounds `number` to `digits` significant digits.
pub fn round_to_digits(number: f64, digits: usize) -> f64 {
    format!("{number:.0$e}", digits - 1).parse().unwrap_or(number)
}

/// Formats a count, with thousands separators if it has five or more digits.
pub fn format_integer(count: u64) -> String {
    let mut digits = count.to_string();
    if digits.len() > 4 {
        for index in (1..=digits.len() - 3).rev().step_by(3) {
            digits.insert(index, ',');
        }
    }
    digits
}

/// Quotes user text for a message, truncated to 60 characters and with control characters replaced.
pub fn quote(text: &str) -> String {
    let shown: String = text.chars().take(60).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(60).is_some() { "…" } else { "" })
}

/// Quotes the first five names, and says how many more there are.
pub fn quote_list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<String> = names.by_ref().take(5).map(quote).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {} more", shown.join(", "), format_integer(more as u64)),
    }
}

/// Returns the known word that `word` most likely misspells, by optimal string alignment (edit) distance.
pub fn closest_match<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(60).collect();
    let scored = known.map(|name| (strsim::osa_distance(&word, &name.to_lowercase()), name));
    scored
        .filter(|&(distance, name)| distance <= (name.len() / 3).max(1))
        .min_by_key(|pair| pair.0)
        .map(|pair| pair.1)
}
