use super::to_js;
use crate::scenario::placement::{FileField, LayerFile};
use serde::Serialize;
use serde_json::Value;
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

/// How a file changes the scenario that it is added to.
#[derive(Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
struct FileRule {
    /// The models that can take the file.
    models: Vec<&'static str>,
    /// The scenario to start from if the current one is of another model.
    #[tsify(type = "object")]
    new_scenario: Value,
    /// The paths of the fields to remove.
    replaces: Vec<&'static str>,
}

/// Returns the field that receives a file, or null if the user must say what it holds.
#[wasm_bindgen(js_name = fileField, unchecked_return_type = "FileField | null")]
pub fn file_field(
    #[wasm_bindgen(unchecked_param_type = "FileKind")] kind: JsValue,
    holds: Option<String>,
    name: &str,
    #[wasm_bindgen(unchecked_param_type = "LayerFile | undefined")] layer_file: JsValue,
) -> Result<JsValue, JsValue> {
    let layer_file: Option<LayerFile> = from_value(layer_file)?;
    Ok(to_js(&FileField::of(from_value(kind)?, holds.as_deref(), name, layer_file.as_ref())))
}

#[wasm_bindgen(js_name = fileRule, unchecked_return_type = "FileRule")]
pub fn file_rule(
    #[wasm_bindgen(unchecked_param_type = "FileField")] field: JsValue,
    model: &str,
) -> Result<JsValue, JsValue> {
    let field: FileField = from_value(field)?;
    Ok(to_js(&FileRule {
        models: field.models().into(),
        new_scenario: field.new_scenario(),
        replaces: field.replaces(model).into(),
    }))
}

#[wasm_bindgen(js_name = filesConflict)]
pub fn files_conflict(
    #[wasm_bindgen(unchecked_param_type = "FileField")] one: JsValue,
    #[wasm_bindgen(unchecked_param_type = "FileField")] other: JsValue,
) -> Result<bool, JsValue> {
    Ok(from_value::<FileField>(one)?.conflicts_with(from_value(other)?))
}

/// Returns those of the floorplans that the layer file names.
#[wasm_bindgen(js_name = retainedFloorplans)]
pub fn retained_floorplans(
    #[wasm_bindgen(unchecked_param_type = "LayerFile")] layer_file: JsValue,
) -> Result<Vec<String>, JsValue> {
    Ok(from_value::<LayerFile>(layer_file)?.retained_floorplans())
}
