//! Detects numbers that appear to be in the wrong unit for their field.

use super::field::{Field, Kind};
use super::notice::{Notice, NoticeCode};
use super::problem::format_number;
use super::units::ZERO_CELSIUS;

/// Values below this are probably in Celsius: no chip runs as cold as 200 K, or as hot as 200 °C.
pub(crate) const MIN_PLAUSIBLE_KELVIN: f64 = 200.0;

impl Field {
    fn allows(&self, number: f64) -> bool {
        matches!(self.kind, Kind::Number { range } if range.contains(number))
    }

    fn is_absolute_temperature(&self) -> bool {
        self.is_temperature() && !self.is_difference
    }

    /// For a length or an area, returns the word before "metres" and the factor that converts to mm or mm².
    fn millimetre_conversion(&self) -> Option<(&'static str, f64)> {
        match self.unit {
            "m" => Some(("", 1e3)),
            "m²" => Some(("square ", 1e6)),
            _ => None,
        }
    }

    /// Returns a hint, with a leading space, for an out-of-range `number`. Empty unless another unit would explain it.
    pub(crate) fn wrong_unit_hint(&self, number: f64) -> String {
        let shown = format_number(number);
        if self.is_absolute_temperature()
            && number < MIN_PLAUSIBLE_KELVIN
            && self.allows(number + ZERO_CELSIUS)
        {
            format!(" A bare number is in kelvin: for Celsius, write \"{shown} °C\".")
        } else if let Some((square, factor)) = self.millimetre_conversion()
            && self.allows(number / factor)
        {
            format!(
                " It is in {square}metres: for {shown} {square}millimetres, write {}.",
                format_number(number / factor)
            )
        } else {
            String::new()
        }
    }

    /// Returns a notice if an allowed, unitless `number` seems to be in another unit. `name` is the user's field name.
    pub(crate) fn wrong_unit_notice(&self, name: &str, number: f64) -> Option<Notice> {
        let shown = format_number(number);
        let message = if self.is_absolute_temperature() && number < MIN_PLAUSIBLE_KELVIN {
            let celsius = format_number(number - ZERO_CELSIUS);
            format!("{name} is {shown} K, which is {celsius} °C. If Celsius was meant, write \"{shown} °C\".")
        } else if let Some((square, factor)) = self.millimetre_conversion()
            && self.usual_most.is_some_and(|max| number > max)
        {
            let metres = format_number(number / factor);
            format!(
                "{name} is {shown} {square}metres, far more than usual. If {square}millimetres were meant, write {metres}."
            )
        } else {
            return None;
        };
        Some(Notice::new(NoticeCode::DoubtfulUnit, message))
    }
}
