//! Sets one field from text, as `--set PATH=VALUE` does.

use super::fields_of;
use super::path::{remove_field, set_field};
use super::values::parse_value;
use crate::fields::{Field, Kind, Problems, convert_between, parse_json};
use crate::models::MODELS;
use serde_json::{Value, json};

/// Returns the declaration of the field at `path`, or `None` if it does not exist or is inside a variant.
fn field_at(fields: &[Field], path: &str) -> Option<Field> {
    let find = |fields: &[Field], key: &str| fields.iter().find(|field| field.key == key).copied();
    let mut keys = path.split('.');
    let first = find(fields, keys.next()?)?;
    keys.try_fold(first, |field, key| match field.kind {
        Kind::Object { fields } => find(fields, key),
        Kind::List { item, .. } => Some(*item),
        _ => None,
    })
}

/// Converts text such as `150 um` to the field's unit. Returns `None` for temperatures, which validation parses later.
fn read_quantity(text: &str, field: &Field) -> Option<f64> {
    let split = |end: usize| Some((text.get(..end)?.trim().parse().ok()?, text.get(end..)?.trim()));
    let (number, unit) = (1..=text.len()).rev().find_map(split)?;
    convert_between(number, unit, field.unit, false).filter(|_| !unit.is_empty() && field.unit != "K")
}

/// Returns a file reference: relative to the working folder if the file exists there, otherwise to the scenario's.
fn file_reference(path: &str) -> Value {
    json!({ "path": std::fs::canonicalize(path).map_or(path.into(), |absolute| absolute.display().to_string()) })
}

fn read_value(text: &str, field: Option<&Field>) -> Result<Value, Problems> {
    Ok(match field.map(|field| field.kind) {
        Some(Kind::Text { .. }) if !text.starts_with('"') => text.into(),
        _ if text.starts_with(['{', '[', '"']) => parse_json(text)?,
        Some(Kind::File) => file_reference(text),
        Some(Kind::List { item, .. }) if text.contains(',') || !matches!(item.kind, Kind::List { .. }) => {
            text.split(',').map(|entry| read_value(entry.trim(), Some(item))).collect::<Result<_, _>>()?
        }
        _ => {
            field.and_then(|field| read_quantity(text, field)).map_or_else(|| parse_value(text), Value::from)
        }
    })
}

/// Sets the field at `path`. `text` is JSON, a word, a quantity such as `85 °C`, a file's path, or a comma-separated
/// list. Empty text removes the field. The field and its value are checked later, when the scenario is validated.
pub fn set_from_text(scenario: &mut Value, path: &str, text: &str) -> Result<(), Problems> {
    let fields = MODELS.iter().find(|model| scenario["model"] == model.name).map_or(Vec::new(), fields_of);
    let dotted = path.replace('[', ".").replace(']', "");
    let is_file = |path: &&str| field_at(&fields, path).is_some_and(|field| matches!(field.kind, Kind::File));
    let path = dotted.strip_suffix(".path").filter(is_file).unwrap_or(&dotted);
    if text.is_empty() {
        if scenario.pointer(&format!("/{}", path.replace('.', "/"))).is_none() {
            return Err(Problems::one(
                path,
                "An empty value removes a field, and the scenario does not have this one.",
            ));
        }
        remove_field(scenario, path);
        return Ok(());
    }
    let field = field_at(&fields, path);
    let nested_paths = fields
        .iter()
        .filter(|outer| matches!(outer.kind, Kind::Object { .. }))
        .map(|outer| format!("{}.{path}", outer.key));
    let suggestions: Vec<String> = nested_paths
        .filter(|nested_path| field.is_none() && field_at(&fields, nested_path).is_some())
        .collect();
    if !suggestions.is_empty() {
        return Err(Problems::one(
            path,
            format!("Unknown field. Did you mean {}?", suggestions.join(" or ")),
        ));
    }
    let value =
        read_value(text, field.as_ref()).map_err(|problems| Problems::one(path, problems.to_string()))?;
    set_field(scenario, path, value)
}
