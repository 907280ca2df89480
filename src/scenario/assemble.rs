//! Builds a scenario from separate input files, assigning each to a field by its detected format.

use super::VERSION;
use super::path::{remove_field, set_field};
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

    /// Returns the scenario field that this file fills, and the fields that it replaces.
    fn target_field(
        &self,
        detected: &FilePreview,
        is_stack: bool,
    ) -> Result<(&'static str, &'static [&'static str]), Problems> {
        Ok(match (detected.kind, self.holds.or(detected.holds)) {
            (_, Some("power")) => ("power", &["temperatures", "temperatureUnit", "workload"]),
            (_, Some(_)) | (FileKind::Steady, None) => ("temperatures", &["power", "heat"]),
            (FileKind::Trace, None) => {
                return Err(self.error(
                    "Its values could be watts or degrees. Give it as --power or as --temperatures.",
                ));
            }
            (FileKind::Floorplan, _) if is_stack => ("floorplans", &[]),
            (FileKind::Floorplan, _) => {
                ("floorplan", &["layers", "floorplans", "synthetic", "mcpat", "powerGating"])
            }
            (FileKind::Layers, _) => ("layers", &["floorplan", "synthetic", "mcpat", "powerGating"]),
            (FileKind::Mcpat, _) => (
                "mcpat",
                &["floorplan", "layers", "floorplans", "power", "temperatures", "synthetic", "workload"],
            ),
            (FileKind::Materials, _) => ("materials", &[]),
            (FileKind::Package, _) => ("package", &[]),
            (FileKind::AgingTable, _) => {
                ("agingTable", &["rows", "cols", "workload", "thermal", "electromigration", "required"])
            }
            (FileKind::Mission, _) => ("mission.modes", &[]),
            (FileKind::Tests, _) => ("tests", &[]),
            (FileKind::Scenario, _) => return Err(self.error("This is a second scenario. Give one.")),
        })
    }

    /// Returns the value for `field`, and remarks on how the file was interpreted.
    fn contents(self, field: &str, scenario: &Value) -> Result<(Value, Vec<String>), Problems> {
        let is_qualification = scenario["model"] == "qualification";
        let table = match field {
            "tests" if is_qualification => read_tests(&self.text),
            "tests" => {
                Err("Tests need a qualification scenario beside them, for the life law and the mission."
                    .into())
            }
            "mission.modes" => read_mission(
                &self.text,
                Some(if is_qualification {
                    TemperatureLocation::Junction
                } else {
                    TemperatureLocation::Ambient
                }),
            ),
            "package" => return Ok((json!({ "file": { "text": self.text } }), Vec::new())),
            _ => return Ok((Value::from_iter([("text", self.text)]), Vec::new())),
        };
        let TableEntries { entries, remarks } = table.map_err(|message| self.error(message))?;
        Ok((entries.into(), remarks))
    }
}

fn new_scenario(detected: &[FilePreview]) -> Value {
    match detected.iter().any(|detected| detected.kind == FileKind::AgingTable) {
        true => json!({ "version": VERSION, "model": "multicore" }),
        false => json!({ "version": VERSION, "model": "chip", "heat": { "model": "resolved" } }),
    }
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
    let is_stack =
        detected.iter().any(|detected| detected.kind == FileKind::Layers) || scenario["layers"].is_object();
    let (mut filled, mut remarks): (Vec<(&str, String)>, _) = (Vec::new(), Vec::new());
    for (_, (file, detected)) in
        files.into_iter().zip(&detected).enumerate().filter(|(index, _)| Some(*index) != scenario_file)
    {
        let ((field, replaced), name) = (file.target_field(detected, is_stack)?, file.name.clone());
        let conflicts = |other: &str| other == field && field != "floorplans" || replaced.contains(&other);
        if let Some((other, other_file)) = filled.iter().find(|(other, _)| conflicts(other)) {
            return Err(file
                .error(format!("The chip has {other_file} for {other} already, so this cannot be its {field}. Give one of the two.")));
        }
        let (contents, file_remarks) = file.contents(field, &scenario)?;
        replaced.iter().for_each(|path| remove_field(&mut scenario, path));
        if field == "floorplans" {
            if !scenario["floorplans"].is_object() {
                set_field(&mut scenario, field, json!({}))?;
            }
            scenario[field][&name] = contents;
        } else {
            set_field(&mut scenario, field, contents)?;
        }
        let read_as = if ["power", "temperatures"].contains(&field) {
            format!(", read as {field}")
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
