//! Parses a column heading into a name and a unit.

use crate::fields::{Quantity, Unit};

const NAME_WORDS: [&str; 12] = [
    "name",
    "names",
    "unit",
    "unitname",
    "block",
    "blocks",
    "blockname",
    "component",
    "module",
    "functionalunit",
    "instance",
    "id",
];
const TIME_WORDS: [&str; 5] = ["time", "timestamp", "elapsed", "elapsedtime", "simtime"];
const REMARK_WORDS: [&str; 11] = [
    "comment",
    "comments",
    "remark",
    "remarks",
    "note",
    "notes",
    "label",
    "description",
    "phase",
    "status",
    "benchmark",
];

/// A heading such as `Length (m)`, `time_ms` or `PowerMap [mW]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Heading<'a> {
    /// The heading as written, without its unit.
    pub name: &'a str,
    /// The name's letters and digits, in lower case, excluding any bracketed text.
    pub normalised: String,
    pub unit: Option<Unit>,
    /// The bracketed text, if it is not a unit of an expected quantity.
    pub unknown_unit: Option<&'a str>,
}

/// Splits `name (inside)` or `name [inside]` into the name and the bracketed text.
pub fn split_bracket(text: &str) -> Option<(&str, &str)> {
    let inside = |open: char, close: char| text.strip_suffix(close)?.rsplit_once(open);
    inside('(', ')').or_else(|| inside('[', ']')).map(|(before, inside)| (before.trim_end(), inside))
}

fn normalise(text: &str) -> String {
    text.to_lowercase().chars().filter(|c| !c.is_ascii() || c.is_ascii_alphanumeric()).collect()
}

impl<'a> Heading<'a> {
    /// Parses a heading. Only units of `quantities` are recognised, so that the `y` of `pos_y` is not read as years.
    pub fn new(text: &'a str, quantities: &[Quantity]) -> Self {
        let parse_unit = |name: &str| Unit::parse(name).filter(|unit| quantities.contains(&unit.quantity));
        if let Some((name, inside)) = split_bracket(text) {
            let (normalised, unit) = (normalise(name), parse_unit(inside));
            return match unit {
                Some(_) => Self { name, normalised, unit, unknown_unit: None },
                None => Self { name: text, normalised, unit, unknown_unit: Some(inside) },
            };
        }
        if let Some((name, suffix)) = text.rsplit_once(['_', ' ', '/', '-'])
            && let Some(unit) = parse_unit(suffix)
        {
            let name = name.trim_end_matches([' ', '/', ',']);
            let name = name.strip_suffix(" in").or(name.strip_suffix("_in")).unwrap_or(name);
            return Self { name, normalised: normalise(name), unit: Some(unit), unknown_unit: None };
        }
        Self { name: text, normalised: normalise(text), unit: None, unknown_unit: None }
    }

    /// Parses the heading of a time column. `t` and `timer` do not qualify, because they may be block names.
    pub fn parse_time(text: &'a str) -> Option<Self> {
        let mut heading = Self::new(text, &[Quantity::Time]);
        // The unit may be part of the word, as in "timeMs" or a bare "seconds".
        let joined =
            heading.normalised.strip_prefix("time").or((text.len() > 4).then_some(&heading.normalised));
        let joined = joined.and_then(|unit| Unit::parse_as(Quantity::Time, unit));
        let is_short_form = heading.normalised == "t" && heading.unit.is_some();
        heading.unit = heading.unit.or(joined);
        (joined.is_some() || is_short_form || TIME_WORDS.contains(&heading.normalised.as_str()))
            .then_some(heading)
    }
}

/// Whether `text` heads a column of block names.
pub fn is_name_heading(text: &str) -> bool {
    NAME_WORDS.contains(&normalise(text).as_str())
}

/// Whether `text` may head a column of units of measure. Ambiguous, because HotSpot also calls its blocks "units".
pub fn is_unit_heading(text: &str) -> bool {
    ["unit", "units"].contains(&normalise(text).as_str())
}

pub fn is_remark_heading(text: &str) -> bool {
    REMARK_WORDS.contains(&normalise(text).as_str())
}

/// Whether a row with this cell is likely to be a header.
pub fn is_known_heading(text: &str) -> bool {
    text.len() < 40
        && (is_name_heading(text) || is_remark_heading(text) || Heading::parse_time(text).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_heading_is_recognised_with_its_unit() {
        let second = |text| {
            Heading::parse_time(text).map(|time| time.unit.map(|unit| Unit::SECOND.convert(1.0, unit)))
        };
        for text in
            ["time_ms", "Time (ms)", "TIME[MS]", "time/ms", "Time in ms", "timeMs", "t (ms)", "milliseconds"]
        {
            assert_eq!(second(text), Some(Some(1e3)), "{text}");
        }
        assert_eq!(second("Time (µs)"), Some(Some(1e6)));
        assert_eq!(second("Timestamp"), Some(None));
        for text in ["t", "timer", "time_base", "s", "t0"] {
            assert_eq!(second(text), None, "{text}");
        }
    }
}
