//! Reports how a file of any supported kind is interpreted.

use super::aging_table::{AgingTable, history_key};
use super::conditions::{TableEntries, read_mission, read_tests};
use super::floorplan::{FloorplanFile, parse_floorplan, read_floorplan};
use super::kind::{FileKind, detect};
use super::layers::{LayerEntry, MaterialSpec, read_layers, read_materials};
use super::mcpat::PlacedChip;
use super::package::parse_package;
use super::trace::Trace;
use crate::fields::{Quantity, format_integer, messages, parse_json};
use crate::physics::heat::Material;
use serde::Serialize;
use serde_json::{Value, json};

/// A file's parsed contents, which do not depend on its name or encoding.
#[derive(Debug, PartialEq, Serialize)]
pub struct Inspection {
    /// What the file is.
    pub kind: FileKind,
    /// Its blocks, columns, settings, cores, modes or tests.
    pub names: Vec<String>,
    /// For a trace: how many rows of values it has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub samples: Option<usize>,
    /// For a trace with a time column: each sample's time, in seconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub times: Option<Vec<f64>>,
    /// For a package with `-sampling_intvl`: the duration of a sample, in seconds.
    #[serde(rename = "sampleSeconds", skip_serializing_if = "Option::is_none")]
    pub sample_seconds: Option<f64>,
    /// The values that belong to `names`.
    pub values: Values,
    /// Warnings about input that was ignored or looks wrong.
    pub warnings: Vec<String>,
}

/// The numbers in a file.
#[derive(Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Values {
    /// One for each name.
    Numbers(Vec<f64>),
    /// A row for each sample.
    Samples(Vec<Vec<f64>>),
    /// A floorplan's blocks, an ageing table's rows, a mission's modes, tests, or a scenario.
    Other(Value),
}

/// Returns a parsed trace's kind. Rounds of `name value` lines start like a steady-state list, so `detect` cannot tell.
fn trace_kind(trace: &Trace) -> FileKind {
    if trace.steady { FileKind::Steady } else { FileKind::Trace }
}

fn with_material(mut object: Value, material: Material) -> Value {
    object["conductivity"] = json!(material.conductivity);
    object["heatCapacity"] = json!(material.heat_capacity);
    object
}

fn blocks_to_json(FloorplanFile { plan, materials }: &FloorplanFile) -> Value {
    let described = plan.blocks.iter().map(|block| match (block.size, block.corner, plan.unplaced) {
        ([width, height], [left, bottom], None) => {
            json!({ "width": width, "height": height, "left": left, "bottom": bottom })
        }
        ([width, height], ..) => json!({ "width": width, "height": height }),
    });
    let mut blocks: Value = described.collect();
    materials
        .iter()
        .for_each(|&(block, material)| blocks[block] = with_material(blocks[block].take(), material));
    blocks
}

fn layer_to_json(layer: &LayerEntry) -> Value {
    let mut described =
        json!({ "thickness": layer.thickness, "powered": layer.powered, "lateral": layer.lateral });
    match &layer.material {
        MaterialSpec::Inline(material) => return with_material(described, *material),
        MaterialSpec::Named(name, _) => described["material"] = json!(name),
    }
    described
}

/// Reads a file of any known kind.
pub fn inspect(text: &str) -> Result<Inspection, String> {
    let mut kind = detect(text)?;
    let (mut samples, mut times, mut sample_seconds, mut warnings) = (None, None, None, Vec::new());
    let (names, values) = match kind {
        FileKind::Floorplan => {
            let mut notices = Vec::new();
            let file = parse_floorplan(text, &mut notices)?;
            warnings = messages(&notices);
            let blocks = blocks_to_json(&file);
            (file.plan.names, Values::Other(blocks))
        }
        FileKind::Mcpat => {
            let mut notices = Vec::new();
            let PlacedChip { plan, watts, .. } = PlacedChip::read(text, false, &mut notices)?;
            warnings = messages(&notices);
            let file = FloorplanFile { plan, materials: Vec::new() };
            let mut blocks = blocks_to_json(&file);
            watts.iter().enumerate().for_each(|(block, watts)| blocks[block]["watts"] = json!(watts));
            (file.plan.names, Values::Other(blocks))
        }
        FileKind::Layers => {
            let layers = read_layers(text)?;
            (
                layers.iter().map(|layer| layer.floorplan.clone()).collect(),
                Values::Other(layers.iter().map(layer_to_json).collect()),
            )
        }
        FileKind::Materials => {
            let (names, materials): (_, Vec<_>) =
                read_materials(text)?.into_iter().map(|listed| (listed.name, listed.material)).unzip();
            (
                names,
                Values::Other(
                    materials.into_iter().map(|material| with_material(json!({}), material)).collect(),
                ),
            )
        }
        FileKind::Trace | FileKind::Steady => {
            let trace = Trace::read_with_duplicates(text, None)?;
            (kind, warnings) = (trace_kind(&trace), messages(&trace.notices));
            warnings.extend(
                trace
                    .duplicate_error
                    .as_ref()
                    .map(|error| format!("{error} Only the layers of a stack may repeat a name.")),
            );
            if trace.steady {
                (trace.names, Values::Numbers(trace.values))
            } else {
                let rows: Vec<_> = trace.values.chunks(trace.names.len()).map(<[f64]>::to_vec).collect();
                (samples, times) = (Some(rows.len()), trace.times);
                (trace.names, Values::Samples(rows))
            }
        }
        FileKind::Package => {
            let mut notices = Vec::new();
            let configuration = parse_package(text, &mut notices)?;
            (sample_seconds, warnings) =
                (configuration.sampling_interval.map(|setting| setting.value), messages(&notices));
            let (names, values) =
                configuration.settings.iter().map(|setting| (setting.key.to_string(), setting.value)).unzip();
            (names, Values::Numbers(values))
        }
        FileKind::AgingTable => {
            let table = AgingTable::read(text)?;
            warnings = messages(table.skipped_notice.as_slice());
            let histories = (0..).zip(&table.histories).filter(|(_, history)| !history.rows.is_empty());
            let rows = histories.map(|(index, history)| {
                (
                    history_key(&table.failed(index)),
                    history.rows.iter().map(|&row| json!(table.scales(row))).collect(),
                )
            });
            (
                (0..table.cores).map(|core| core.to_string()).collect(),
                Values::Other(Value::Object(rows.collect())),
            )
        }
        FileKind::Mission | FileKind::Tests => {
            let table = if kind == FileKind::Tests { read_tests(text) } else { read_mission(text, None) };
            let TableEntries { entries, remarks } = table?;
            let name =
                |(entry, row): (&Value, usize)| entry["name"].as_str().map_or(row.to_string(), String::from);
            warnings = remarks;
            (entries.iter().zip(1..).map(name).collect(), Values::Other(entries.into()))
        }
        FileKind::Scenario => {
            (vec![], Values::Other(parse_json(text).map_err(|problems| problems.to_string())?))
        }
    };
    Ok(Inspection { kind, names, samples, times, sample_seconds, values, warnings })
}

/// Returns a description such as "a floorplan of 30 blocks".
pub fn describe(kind: FileKind, names: usize, samples: Option<usize>) -> String {
    let pluralise = |count: usize, noun: &str| {
        format!("{} {noun}{}", format_integer(count as u64), if count == 1 { "" } else { "s" })
    };
    let contents = match kind {
        FileKind::Scenario => return kind.description().into(),
        FileKind::Floorplan => format!("of {}", pluralise(names, "block")),
        FileKind::Mcpat => format!("that makes {}", pluralise(names, "block")),
        FileKind::Trace | FileKind::Steady => format!("for {}", pluralise(names, "block")),
        FileKind::Package => format!("with {} of the package", pluralise(names, "setting")),
        FileKind::Layers => format!("with {}", pluralise(names, "layer")),
        FileKind::Materials => format!("with {}", pluralise(names, "material")),
        FileKind::Mission => format!("of {}", pluralise(names, "mode")),
        FileKind::Tests => format!("with {}", pluralise(names, "row")),
        FileKind::AgingTable => format!("for {}", pluralise(names, "core")),
    };
    format!(
        "{} {contents}{}",
        kind.description(),
        samples.map_or(String::new(), |samples| format!(", with {}", pluralise(samples, "sample")))
    )
}

/// A summary of a dropped file, sufficient to decide which field it belongs in.
#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct FilePreview {
    /// What the file is.
    pub kind: FileKind,
    /// A description such as "a floorplan of 30 blocks".
    pub description: String,
    /// For a trace or a steady-state list: "power" or "temperatures", if that is unambiguous.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub holds: Option<&'static str>,
    /// For a package: its settings, except those that a named material overrides.
    pub settings: Vec<(&'static str, f64)>,
    /// For a layer file: the path of each layer's floorplan.
    pub floorplans: Vec<String>,
    /// For a steady-state list or a single sample: each block's name and value.
    pub values: Vec<(String, f64)>,
    /// For a package: warnings about input that was ignored.
    pub warnings: Vec<String>,
}

/// Summarises a file from its start, or from all of it if `whole`. Errors in a floorplan or layer file are left for
/// the model to report.
pub fn preview(text: &str, whole: bool) -> Result<FilePreview, String> {
    let text = if whole { text } else { text.rsplit_once(['\n', '\r']).map_or(text, |cut| cut.0) };
    let kind = detect(text)?;
    let mut preview = FilePreview {
        kind,
        description: kind.description().into(),
        holds: None,
        settings: vec![],
        floorplans: vec![],
        values: vec![],
        warnings: vec![],
    };
    match kind {
        FileKind::Floorplan if whole => {
            if let Ok(plan) = read_floorplan(text, &mut Vec::new()) {
                preview.description = describe(kind, plan.names.len(), None);
            }
        }
        FileKind::Package => {
            let mut notices = Vec::new();
            let configuration = parse_package(text, &mut notices)?;
            preview.warnings = messages(&notices);
            let effective = configuration
                .settings
                .iter()
                .filter(|setting| configuration.material_for(setting.key).is_none());
            preview.settings = effective.map(|setting| (setting.key, setting.value)).collect();
            preview.description = describe(kind, preview.settings.len(), None);
        }
        FileKind::Trace | FileKind::Steady => {
            let trace = Trace::read_with_duplicates(text, None)?;
            // No chip has every block at 200 W or more, or any block below 10 °C while it runs.
            let min = trace.values.iter().copied().fold(f64::INFINITY, f64::min);
            preview.holds = match trace.stated_quantity() {
                Some(Quantity::Power) => Some("power"),
                Some(_) => Some("temperatures"),
                None if min >= 200.0 => Some("temperatures"),
                None => (0.0..10.0).contains(&min).then_some("power"),
            };
            preview.kind = trace_kind(&trace);
            preview.description =
                describe(preview.kind, trace.names.len(), (whole && !trace.steady).then(|| trace.samples()));
            if whole && trace.samples() == 1 {
                preview.values = trace.names.into_iter().zip(trace.values).collect();
            }
        }
        FileKind::Layers => {
            preview.floorplans =
                read_layers(text).into_iter().flatten().map(|layer| layer.floorplan).collect();
            if !preview.floorplans.is_empty() {
                preview.description = describe(kind, preview.floorplans.len(), None);
            }
        }
        _ => {}
    }
    Ok(preview)
}

#[allow(deprecated)]
pub use crate::compat::aliases::inspect::*;
