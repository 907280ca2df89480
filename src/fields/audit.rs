//! Collects notices for the fields that a model did not read, and sensitivity parameters from those that it did.

use super::field::{Field, Kind};
use super::notice::Notice;
use super::problem::round_to_digits;
use serde::Serialize;

/// A realistic perturbation of a number, applied in both directions in sensitivity analysis.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub(super) size: f64,
    /// Whether `size` is a fraction of the value. Otherwise it is in the field's unit.
    pub(super) is_relative: bool,
    pub(super) is_assumption: bool,
}

/// A numeric input that affects the lifetime, with its perturbed values for sensitivity analysis.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Parameter {
    /// The field's path, such as `package.ambient`.
    pub path: String,
    /// The display name.
    pub label: &'static str,
    /// The unit. `time` stands for the scenario's own unit of time.
    pub unit: &'static str,
    /// Whether this is a modelling assumption, such as an activation energy, rather than a design choice.
    pub is_assumption: bool,
    /// The current value.
    pub value: f64,
    /// The lower and higher perturbed values, clamped to the field's limits. One that equals `value` is omitted.
    pub values: Vec<f64>,
}

#[derive(Default)]
pub(crate) struct Audit {
    /// Notices for the fields that were set but never read.
    pub notices: Vec<Notice>,
    pub parameters: Vec<Parameter>,
    /// The paths of the fields that have no effect, whether set or not. An object's path stands for all its fields.
    pub unused_paths: Vec<String>,
}

impl Audit {
    /// Registers a number that was read as a sensitivity parameter, if its field has a step.
    pub(super) fn add_number(&mut self, path: &str, field: &Field, value: f64) {
        let (Some(Step { size, is_relative, is_assumption }), Kind::Number { range }) =
            (field.step, field.kind)
        else {
            return;
        };
        let delta = if is_relative { size * value.abs() } else { size };
        let mut values = Vec::new();
        for perturbed in [value - delta, value + delta] {
            let perturbed = round_to_digits(perturbed, 9).clamp(range.min, range.max);
            if value.is_finite() && perturbed != value {
                values.push(perturbed);
            }
        }
        if !values.is_empty() {
            self.parameters.push(Parameter {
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
