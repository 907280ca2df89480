//! Setting one field from text, as `--set PATH=VALUE` does.

use super::fields_of;
use super::path::{remove_field, set_field};
use super::values::value_of;
use crate::fields::{Field, Kind, Problems, parse_json};
use crate::models::MODELS;
use serde_json::Value;

/// `None` for a field that does not exist, or that is inside a variant.
fn kind_at(fields: &[Field], path: &str) -> Option<Kind> {
    let find = |fields: &[Field], key: &str| Some(fields.iter().find(|field| field.key == key)?.kind);
    let mut keys = path.split('.');
    let first = find(fields, keys.next()?)?;
    keys.try_fold(first, |kind, key| match kind {
        Kind::Object { fields } => find(fields, key),
        Kind::List { item, .. } => Some(item.kind),
        _ => None,
    })
}

fn read_value(text: &str, kind: Option<Kind>) -> Result<Value, Problems> {
    Ok(match kind {
        Some(Kind::Text { .. }) if !text.starts_with('"') => text.into(),
        _ if text.starts_with(['{', '[', '"']) => parse_json(text)?,
        Some(Kind::List { item, .. }) if text.contains(',') || !matches!(item.kind, Kind::List { .. }) => {
            text.split(',')
                .map(|entry| read_value(entry.trim(), Some(item.kind)))
                .collect::<Result<_, _>>()?
        }
        _ => value_of(text),
    })
}

/// `text` is JSON, a word, a quantity such as `85 °C`, or a list's entries between commas. Empty, it removes the field.
/// Whether the field exists and takes that value is left to the scenario's own checks.
pub fn set_from_text(scenario: &mut Value, path: &str, text: &str) -> Result<(), Problems> {
    if text.is_empty() {
        let is_there = scenario.pointer(&format!("/{}", path.replace('.', "/"))).is_some();
        remove_field(scenario, path);
        return if is_there {
            Ok(())
        } else {
            Err(Problems::one(
                path,
                "An empty value removes a field, and the scenario does not have this one.",
            ))
        };
    }
    let model = MODELS.iter().find(|model| scenario["model"] == model.name);
    let kind = model.and_then(|model| kind_at(&fields_of(model), path));
    let value = read_value(text, kind).map_err(|problems| Problems::one(path, problems.to_string()))?;
    set_field(scenario, path, value)
}
