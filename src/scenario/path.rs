//! Changing one field of a scenario, by a path as in `workload.0.duration`.

use crate::fields::Problems;
use serde_json::{Map, Value};

/// Objects on the way are made if they are missing. Whether the field exists is left to the scenario's own checks.
pub(crate) fn set_field(scenario: &mut Value, path: &str, value: Value) -> Result<(), Problems> {
    let mut place = scenario;
    for key in path.split('.') {
        if key.is_empty() {
            return Err(Problems::one(
                path,
                "This is no path of a field. One looks like life.shape or workload.0.duration.",
            ));
        }
        if place.is_null() {
            *place = Value::Object(Map::new());
        }
        place = match place {
            Value::Object(fields) => fields.entry(key).or_insert(Value::Null),
            Value::Array(entries) => {
                let count = entries.len();
                key.parse().ok().and_then(|index: usize| entries.get_mut(index)).ok_or_else(|| {
                    Problems::one(
                        path,
                        format!("The list has no entry {key}. It has {count}, counted from 0."),
                    )
                })?
            }
            _ => {
                return Err(Problems::one(
                    path,
                    format!("What comes before {key} is one value, with no fields."),
                ));
            }
        };
    }
    *place = value;
    Ok(())
}

pub(crate) fn remove_field(scenario: &mut Value, path: &str) {
    let (parents, key) = path.rsplit_once('.').unwrap_or(("", path));
    let parent = parents.split_terminator('.').try_fold(scenario, |place, key| place.get_mut(key));
    if let Some(Value::Object(fields)) = parent {
        fields.remove(key);
    }
}
