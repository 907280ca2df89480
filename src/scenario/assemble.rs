//! Builds a scenario from separate input files, assigning each to a field by its detected format.

use super::path::{remove_field, set_field};
use super::placement::{FileField, LayerFile};
use crate::fields::{Problems, parse_json};
use crate::formats::conditions::{TableEntries, TemperatureLocation, read_mission, read_tests};
use crate::formats::inspect::{FilePreview, preview};
use crate::formats::kind::FileKind;
use crate::formats::text::text_prefix;
use serde_json::{Value, json};

/// Enough of a file to detect its format.
const PREVIEW_BYTES: usize = 600_000;

/// An input file named by the user.
pub struct InputFile {
    /// The file's path, for messages.
    pub name: String,
    /// The file's full contents.
    pub text: String,
    /// "power" or "temperatures", if the user said which.
    pub holds: Option<&'static str>,
}

/// A scenario built from input files.
pub struct AssembledScenario {
    /// The scenario, not yet validated.
    pub scenario: Value,
    /// The index of the input file that was itself a scenario, if any.
    pub scenario_file: Option<usize>,
    /// For each other file, a message that says how it was interpreted.
    pub remarks: Vec<String>,
}

impl InputFile {
    fn error(&self, message: impl std::fmt::Display) -> Problems {
        Problems::one(&self.name, message.to_string())
    }

    fn preview(&self) -> Result<FilePreview, String> {
        preview(text_prefix(&self.text, PREVIEW_BYTES), self.text.len() <= PREVIEW_BYTES)
    }

    fn field(&self, detected: &FilePreview, layer_file: Option<&LayerFile>) -> Result<FileField, Problems> {
        FileField::of(detected.kind, self.holds.or(detected.holds), &self.name, layer_file).ok_or_else(|| {
            self.error(match detected.kind {
                FileKind::Scenario => "This is a second scenario. Give one.",
                _ => "Its values could be watts or degrees. Give it as --power or as --temperatures.",
            })
        })
    }

    /// Returns the value for `field`, and remarks on how the file was interpreted.
    fn contents(self, field: FileField, scenario: &Value) -> Result<(Value, Vec<String>), Problems> {
        let is_qualification = scenario["model"] == "qualification";
        let table = match field {
            FileField::Tests if is_qualification => read_tests(&self.text),
            FileField::Tests => {
                Err("Tests need a qualification scenario beside them, for the life law and the mission."
                    .into())
            }
            FileField::Mission => read_mission(
                &self.text,
                Some(if is_qualification {
                    TemperatureLocation::Junction
                } else {
                    TemperatureLocation::Ambient
                }),
            ),
            FileField::Package => return Ok((json!({ "file": { "text": self.text } }), Vec::new())),
            _ => return Ok((Value::from_iter([("text", self.text)]), Vec::new())),
        };
        let TableEntries { entries, remarks } = table.map_err(|message| self.error(message))?;
        Ok((entries.into(), remarks))
    }
}

fn new_scenario(detected: &[FilePreview]) -> Value {
    let has_table = detected.iter().any(|detected| detected.kind == FileKind::AgingTable);
    if has_table { FileField::AgingTable } else { FileField::Floorplan }.new_scenario()
}

/// Returns the layer file that floorplans among the input files may belong to. If that is `new_text`, the scenario
/// loses the floorplans that it does not name.
fn layer_file(scenario: &mut Value, new_text: Option<&str>) -> Option<LayerFile> {
    let names = scenario["floorplans"].as_object().into_iter().flat_map(|files| files.keys().cloned());
    let text = new_text.or(scenario["layers"]["text"].as_str()).map(String::from);
    let layer_file = LayerFile { text, floorplans: names.collect() };
    if new_text.is_none() {
        return scenario["layers"].is_object().then_some(layer_file);
    }
    if let Some(files) = scenario.get_mut("floorplans").and_then(Value::as_object_mut) {
        let retained = layer_file.retained_floorplans();
        files.retain(|name, _| retained.contains(name));
    }
    // Floorplans that come together with a layer file are all meant for it.
    Some(LayerFile::default())
}

/// Merges `files` into the scenario among them, or into a new scenario if there is none.
pub fn assemble(files: Vec<InputFile>) -> Result<AssembledScenario, Problems> {
    let mut detected = Vec::new();
    for file in &files {
        match file.preview() {
            Ok(preview) => detected.push(preview),
            // Probably a scenario with a syntax error near its start, which the JSON parser can describe better.
            Err(_) if files.len() == 1 && (file.name == "-" || file.name.ends_with(".json")) => {
                return Ok(AssembledScenario {
                    scenario: parse_json(&file.text)?,
                    scenario_file: Some(0),
                    remarks: Vec::new(),
                });
            }
            Err(message) => return Err(file.error(message)),
        }
    }
    let scenario_file = detected.iter().position(|detected| detected.kind == FileKind::Scenario);
    let mut scenario =
        scenario_file.map_or_else(|| Ok(new_scenario(&detected)), |index| parse_json(&files[index].text))?;
    let new_layers = detected.iter().position(|detected| detected.kind == FileKind::Layers);
    let layer_file = layer_file(&mut scenario, new_layers.map(|index| files[index].text.as_str()));
    let (mut filled, mut remarks): (Vec<(FileField, String)>, _) = (Vec::new(), Vec::new());
    for (_, (file, detected)) in
        files.into_iter().zip(&detected).enumerate().filter(|(index, _)| Some(*index) != scenario_file)
    {
        let (field, name) = (file.field(detected, layer_file.as_ref())?, file.name.clone());
        let path = field.path();
        if let Some((other, other_file)) = filled.iter().find(|(other, _)| field.conflicts_with(*other)) {
            let other = other.path();
            return Err(file.error(format!(
                "The chip has {other_file} for {other} already, so this cannot be its {path}. Give one of the two."
            )));
        }
        let (contents, file_remarks) = file.contents(field, &scenario)?;
        for replaced in field.replaces(scenario["model"].as_str().unwrap_or_default()) {
            remove_field(&mut scenario, replaced);
        }
        if field == FileField::Floorplans {
            if !scenario["floorplans"].is_object() {
                set_field(&mut scenario, path, json!({}))?;
            }
            scenario[path][&name] = contents;
        } else {
            set_field(&mut scenario, path, contents)?;
        }
        let read_as = if matches!(field, FileField::Power | FileField::Temperatures) {
            format!(", read as {path}")
        } else {
            String::new()
        };
        remarks.push(
            [format!("{name} is {}{read_as}.", detected.description)]
                .into_iter()
                .chain(file_remarks)
                .collect::<Vec<_>>()
                .join(" "),
        );
        filled.push((field, name));
    }
    Ok(AssembledScenario { scenario, scenario_file, remarks })
}
