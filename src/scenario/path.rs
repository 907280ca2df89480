//! Sets or removes one field of a scenario by its dotted path, such as `workload.0.duration`.

use crate::fields::Problems;
use serde_json::{Map, Value};

/// Sets the field at `path`, creating missing objects and lists. An index one past the end of a list appends to it.
/// Whether the field exists is checked later, when the scenario is validated.
pub(crate) fn set_field(scenario: &mut Value, path: &str, value: Value) -> Result<(), Problems> {
    let mut node = scenario;
    for key in path.split('.') {
        if key.is_empty() {
            return Err(Problems::one(
                path,
                "This is no path of a field. One looks like life.shape or workload.0.duration.",
            ));
        }
        if node.is_null() {
            *node = if key == "0" { Value::Array(Vec::new()) } else { Value::Object(Map::new()) };
        }
        node = match node {
            Value::Object(fields) => fields.entry(key).or_insert(Value::Null),
            Value::Array(entries) => {
                let count = entries.len();
                if key.parse() == Ok(count) {
                    entries.push(Value::Null);
                }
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
    *node = value;
    Ok(())
}

pub(crate) fn remove_field(scenario: &mut Value, path: &str) {
    let (parents, key) = path.rsplit_once('.').unwrap_or(("", path));
    fn inside<'a>(node: &'a mut Value, key: &str) -> Option<&'a mut Value> {
        match node {
            Value::Array(entries) => entries.get_mut(key.parse::<usize>().ok()?),
            other => other.get_mut(key),
        }
    }
    match parents.split_terminator('.').try_fold(scenario, inside) {
        Some(Value::Object(fields)) => drop(fields.remove(key)),
        Some(Value::Array(entries)) => {
            if let Some(index) = key.parse().ok().filter(|&index| index < entries.len()) {
                entries.remove(index);
            }
        }
        _ => {}
    }
}
