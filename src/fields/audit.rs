//! What is learnt from the fields that a model has read, and those that it has not.

use super::field::{Field, Kind};
use super::notice::Notice;
use super::problem::to_digits;
use serde::Serialize;

/// A realistic change in a number, either way.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub(super) size: f64,
    /// Whether `size` is a share of the number. Otherwise it is in the number's unit.
    pub(super) is_share: bool,
    pub(super) is_assumption: bool,
}

/// A number that bears on the life, and the values that a realistic change gives it.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Lever {
    /// As in `package.ambient`.
    pub path: String,
    /// Its name for people.
    pub label: &'static str,
    /// `time` stands for the scenario's own unit of time.
    pub unit: &'static str,
    /// Whether it is something believed about the chip, such as an activation energy, and not something to choose.
    pub is_assumption: bool,
    /// As it is now.
    pub value: f64,
    /// A lower and a higher one, as far as the field's limits allow.
    pub values: Vec<f64>,
}

#[derive(Default)]
pub(crate) struct Audit {
    /// About the fields that were set and never read.
    pub notices: Vec<Notice>,
    pub levers: Vec<Lever>,
}

impl Audit {
    /// For a number that was read. It is a lever if its field has a step.
    #[inline(never)]
    pub(super) fn add_number(&mut self, path: &str, field: &Field, value: f64) {
        let (Some(Step { size, is_share, is_assumption }), Kind::Number { range }) = (field.step, field.kind)
        else {
            return;
        };
        let change = if is_share { size * value.abs() } else { size };
        let mut values = Vec::new();
        for changed in [value - change, value + change] {
            let changed = to_digits(changed, 9).clamp(range.min, range.max);
            if value.is_finite() && changed != value {
                values.push(changed);
            }
        }
        if !values.is_empty() {
            self.levers.push(Lever {
                path: path.into(),
                label: field.label,
                unit: field.unit,
                is_assumption,
                value,
                values,
            });
        }
    }
}
