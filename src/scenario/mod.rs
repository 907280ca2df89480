//! The versioned scenario format, and the evaluation of a scenario into a report.

#[cfg(not(target_arch = "wasm32"))]
mod assemble;
mod job;
mod path;
pub(crate) mod placement;
mod report;
pub mod sensitivity;
mod setting;
mod sweep;
mod time_left;
mod values;

#[cfg(not(target_arch = "wasm32"))]
pub use assemble::{AssembledScenario, InputFile, assemble};
pub use job::{Job, draw_seed, no_files};
pub use report::{Report, Summary};
pub use setting::set_from_text;
pub use sweep::Sweep;
pub use time_left::TimeLeft;

#[cfg(not(target_arch = "wasm32"))]
#[allow(deprecated)]
pub use crate::compat::aliases::scenario::*;
use crate::fields::{Field, Fields, Kind, Problems, closest_match, describe, quote};
use crate::lifetime::SolverInput;
use crate::models::{MODELS, ModelEntry};
use serde_json::{Map, Value};

/// The format version that this release writes, and the newest that it reads.
pub const VERSION: u32 = 1;

const NOT_AN_OBJECT: &str = "A scenario is a JSON object, with a version and a model.";

const METADATA_FIELDS: [Field; 2] = [
    Field::new("title", "Title", Kind::Text { longest: 200 }).optional().help("A name for the scenario."),
    Field::new("description", "Description", Kind::Text { longest: 5000 })
        .optional()
        .help("What the scenario shows."),
];

/// Returns every field of a model's scenario, except `version` and `model`.
pub fn fields_of(model: &ModelEntry) -> Vec<Field> {
    [&METADATA_FIELDS[..], &model.fields.concat(), SolverInput::FIELDS].concat()
}

/// Removes and validates `version` and `model`. No other field can be checked without them.
fn take_header(scenario: &mut Map<String, Value>) -> Result<&'static ModelEntry, Problems> {
    let mut problems = Problems::default();
    scenario.remove("$schema");
    match scenario.remove("version") {
        None => problems.add("version", format!("Missing. Give the format's version, {VERSION}.")),
        Some(version) => match version.as_f64() {
            Some(number) if number == f64::from(VERSION) => {}
            Some(number) if number > f64::from(VERSION) => {
                let message = format!(
                    "This scenario is in a later format, version {number}. This release of Corelife reads version {VERSION}."
                );
                return Err(Problems::one("version", message));
            }
            _ => {
                problems.add("version", format!("Must be the number {VERSION}, not {}.", describe(&version)))
            }
        },
    }
    let names = || MODELS.iter().map(|model| model.name);
    let known = names().collect::<Vec<_>>().join(", ");
    match scenario.remove("model") {
        Some(Value::String(name)) => {
            match (MODELS.iter().find(|model| model.name == name), closest_match(&name, names())) {
                (Some(model), _) if problems.is_empty() => return Ok(model),
                (Some(_), _) => {}
                (None, Some(suggestion)) => problems.add(
                    "model",
                    format!("There is no model {}. Did you mean \"{suggestion}\"?", quote(&name)),
                ),
                (None, None) => problems
                    .add("model", format!("There is no model {}. The models are {known}.", quote(&name))),
            }
        }
        _ => problems.add("model", format!("Give the name of a model: {known}.")),
    }
    Err(problems)
}
