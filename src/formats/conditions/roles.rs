//! Classifies the columns of a mission or test table by their headings.

use crate::fields::{Quantity, Unit};
use crate::formats::heading::Heading;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Name,
    /// A temperature not stated to be ambient or junction.
    Temperature,
    Ambient,
    Junction,
    Volts,
    Hours,
    Percent,
    PowerScale,
    Starts,
    Units,
    Failures,
    FailureTimes,
    /// Whether the unit failed, in a table with one row per unit.
    Status,
}

const COUNT_WORDS: [&str; 9] =
    ["units", "samples", "size", "quantity", "qty", "count", "devices", "parts", "tested"];
const NAME_WORDS: [&str; 11] =
    ["name", "mode", "test", "lot", "phase", "label", "condition", "state", "unit", "id", "serial"];
/// Words that mark a column as computed from the others.
const DERIVED_WORDS: [&str; 6] = ["device h", "devicehour", "device-h", "equiv", "accel", "cumul"];

#[derive(Clone, Debug)]
pub struct Column {
    pub index: usize,
    pub role: Role,
    pub heading: String,
    pub unit: Option<Unit>,
    /// Whether the heading is a rate, or has bracketed text that is not a known unit.
    pub has_unknown_unit: bool,
    pub is_percent: bool,
}

impl Column {
    /// Classifies a column. Returns `None` if its heading is not recognised.
    pub fn classify(index: usize, text: &str) -> Option<Self> {
        let heading = Heading::new(text, &[Quantity::Temperature, Quantity::Time, Quantity::Voltage]);
        let (lower, word) = (text.to_lowercase(), heading.normalised.as_str());
        let has = |parts: &[&str]| parts.iter().any(|part| lower.contains(part));
        let unit = heading.unit.or_else(|| Unit::parse(text));
        let measures = |quantity: Quantity| unit.is_some_and(|unit| unit.quantity == quantity);
        let (is_percent, is_time) =
            (has(&["%", "percent"]), has(&["time", "hour", "hrs", "duration"]) || measures(Quantity::Time));
        // A heading such as "hours per day" is a rate, not a duration.
        let is_rate = has(&["per ", "daily", "annual", "yearly", "s/d", "s/w", "s/m", "s/y", "h/d", "h/y"]);
        let is_short = |words: &[&str]| words.contains(&word) && !measures(Quantity::Time);
        let role = if text.len() > 60
            || has(&DERIVED_WORDS)
            || has(&["fail"]) && (is_percent || has(&["rate", "mode"]))
        {
            return None;
        } else if has(&["fail", "reject", "ttf"]) {
            if is_time || word.ends_with("at") { Role::FailureTimes } else { Role::Failures }
        } else if has(&["status", "censor", "event", "result", "f or s"]) {
            Role::Status
        } else if has(&["power"]) && (is_percent || has(&["scale", "factor"])) && !is_time {
            Role::PowerScale
        } else if has(&["load", "activ", "util", "humid", "wear"]) && !is_time {
            return None;
        } else if is_percent || has(&["share", "fraction"]) {
            Role::Percent
        } else if has(&["starts", "cycles"]) && !has(&["hour"]) {
            Role::Starts
        } else if has(&["hour", "hrs", "duration", "time at"]) || measures(Quantity::Time) {
            Role::Hours
        } else if has(&["ambient", "oven"]) || is_short(&["ta", "tamb"]) {
            Role::Ambient
        } else if has(&["junction"]) || is_short(&["tj"]) {
            Role::Junction
        } else if has(&["temp"]) || measures(Quantity::Temperature) || is_short(&["t"]) {
            Role::Temperature
        } else if has(&["volt", "vdd", "vcc", "supply"]) || measures(Quantity::Voltage) {
            Role::Volts
        } else if is_time {
            Role::Hours
        } else if has(&COUNT_WORDS) || ["n", "ss", "number", "frequency"].contains(&word) {
            Role::Units
        } else if NAME_WORDS.iter().any(|name| word.starts_with(name) || word.ends_with("name")) {
            Role::Name
        } else {
            return None;
        };
        Some(Self {
            index,
            role,
            heading: text.into(),
            unit,
            has_unknown_unit: is_rate || heading.unknown_unit.is_some(),
            is_percent,
        })
    }
}
