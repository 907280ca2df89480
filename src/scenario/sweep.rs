//! Parameter sweeps: one scenario over several values of one or two fields.

use super::path::{remove_field, set_field};
use super::values::{MAX_POINTS, parse_values};
use crate::fields::{Problems, format_integer};
use crate::models::{ExtraAnalysis, MODELS};
use serde_json::Value;

/// The points of a sweep. A host runs each one's scenario as a [`Job`](super::Job).
///
/// All points share a seed (common random numbers), which reduces the noise in their differences. They omit searches
/// and comparisons, and also the curves unless `solver.curves` is set.
pub struct Sweep {
    base: Value,
    /// Each field's path, and its values.
    axes: Vec<(String, Vec<Value>)>,
}

impl Sweep {
    /// Creates a sweep. Each axis is a field's path and its values, as a list or as text such as `1,2,5` or `10:20:2`.
    /// `fallback_seed` is used if the scenario has no seed.
    pub fn new(
        mut scenario: Value,
        axes: Vec<(String, Value)>,
        fallback_seed: u64,
    ) -> Result<Self, Problems> {
        if !scenario.is_object() {
            return Err(Problems::one("", super::NOT_AN_OBJECT));
        }
        if !(1..=2).contains(&axes.len()) || axes.get(1).is_some_and(|second| second.0 == axes[0].0) {
            return Err(Problems::one("", "A sweep varies one field, or two different ones."));
        }
        let model = MODELS.iter().find(|model| scenario["model"] == model.name);
        for work in model.map_or(&[][..], |model| model.extra_analyses) {
            match *work {
                ExtraAnalysis::Flag(path) => set_field(&mut scenario, path, false.into())?,
                ExtraAnalysis::Object(_, Some(needed))
                    if scenario.pointer(&format!("/{}", needed.replace('.', "/"))).is_none() => {}
                ExtraAnalysis::Object(path, _) if axes.iter().any(|axis| axis.0.starts_with(path)) => {}
                ExtraAnalysis::Object(path, _) => remove_field(&mut scenario, path),
            }
        }
        for (key, value) in [("seed", fallback_seed.into()), ("curves", false.into())] {
            if scenario["solver"].get(key).is_none() {
                set_field(&mut scenario, &format!("solver.{key}"), value)?;
            }
        }
        let sweep = Self { base: scenario, axes: axes.into_iter().map(read_axis).collect::<Result<_, _>>()? };
        if sweep.count() > MAX_POINTS {
            return Err(Problems::one(
                "",
                format!("A sweep takes at most {} points.", format_integer(MAX_POINTS as u64)),
            ));
        }
        sweep.scenario(0)?;
        Ok(sweep)
    }

    /// Returns the number of points, which is at least 1.
    pub fn count(&self) -> usize {
        self.axes.iter().fold(1, |count, axis| count.saturating_mul(axis.1.len()))
    }

    /// Returns each swept field's value at `point`. The last field varies fastest.
    pub fn values(&self, point: usize) -> Vec<Value> {
        let mut stride = self.count();
        let value = |(_, values): &(String, Vec<Value>)| {
            stride /= values.len();
            values[point / stride % values.len()].clone()
        };
        self.axes.iter().map(value).collect()
    }

    /// Returns the scenario at `point`, not yet validated.
    pub fn scenario(&self, point: usize) -> Result<Value, Problems> {
        let mut scenario = self.base.clone();
        for ((path, _), value) in self.axes.iter().zip(self.values(point)) {
            set_field(&mut scenario, path, value)?;
        }
        Ok(scenario)
    }
}

fn read_axis((path, values): (String, Value)) -> Result<(String, Vec<Value>), Problems> {
    let values = match values {
        Value::Array(values) if !values.is_empty() => Ok(values),
        Value::String(text) => parse_values(&text),
        _ => Err("Give the values to sweep, as a list or as text such as 1,2,5 or 10:20:2.".into()),
    };
    match values {
        Ok(values) => Ok((path, values)),
        Err(message) => Err(Problems::one(&path, message)),
    }
}
