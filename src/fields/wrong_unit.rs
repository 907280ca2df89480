//! Numbers that look as if they were given in another unit than their field's.

use super::field::{Field, Kind};
use super::notice::{Notice, NoticeCode};
use super::problem::show;
use super::units::ZERO_CELSIUS;

/// No chip runs at 200 °C, nor at 200 K.
pub(crate) const LEAST_USUAL_KELVIN: f64 = 200.0;

impl Field {
    fn allows(&self, number: f64) -> bool {
        matches!(self.kind, Kind::Number { range } if range.holds(number))
    }

    fn is_absolute_temperature(&self) -> bool {
        self.is_temperature() && !self.is_difference
    }

    /// A sentence to follow the refusal of `number`, with the blank before it. Empty if no other unit explains it.
    pub(crate) fn other_unit_hint(&self, number: f64) -> String {
        let shown = show(number);
        if self.is_absolute_temperature() && number < LEAST_USUAL_KELVIN && self.allows(number + ZERO_CELSIUS)
        {
            format!(" A bare number is in kelvin: for Celsius, write \"{shown} °C\".")
        } else if self.unit == "m" && self.allows(number / 1e3) {
            format!(" It is in metres: for {shown} millimetres, write {}.", show(number / 1e3))
        } else {
            String::new()
        }
    }

    /// For a bare `number` that is allowed. `name` is what the user called the field.
    pub(crate) fn doubt_about_unit(&self, name: &str, number: f64) -> Option<Notice> {
        let shown = show(number);
        let message = if self.is_absolute_temperature() && number < LEAST_USUAL_KELVIN {
            let celsius = show(number - ZERO_CELSIUS);
            format!("{name} is {shown} K, which is {celsius} °C. If Celsius was meant, write \"{shown} °C\".")
        } else if self.unit == "m" && self.usual_most.is_some_and(|most| number > most) {
            let metres = show(number / 1e3);
            format!(
                "{name} is {shown} metres, far more than usual. If millimetres were meant, write {metres}."
            )
        } else {
            return None;
        };
        Some(Notice::new(NoticeCode::DoubtfulUnit, message))
    }
}
