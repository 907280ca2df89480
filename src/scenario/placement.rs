//! Which field of a scenario receives a user's file, and which fields the file replaces.

use super::VERSION;
use crate::formats::kind::FileKind;
use crate::formats::layers::{is_same_file, read_layers};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// A field that can receive a file.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) enum FileField {
    Floorplan,
    /// The floorplans that a layer file names.
    Floorplans,
    Layers,
    Mcpat,
    Materials,
    Package,
    Power,
    Temperatures,
    AgingTable,
    Mission,
    Tests,
}

/// What is known of the scenario's layer file.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct LayerFile {
    /// Its text. Without it, every floorplan is taken to belong to the stack.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub text: Option<String>,
    /// The names of the floorplans that the scenario has for it.
    pub floorplans: Vec<String>,
}

impl LayerFile {
    fn named_floorplans(&self) -> Option<Vec<String>> {
        let layers = read_layers(self.text.as_ref()?).into_iter().flatten();
        Some(layers.map(|layer| layer.floorplan).collect())
    }

    /// Returns whether a floorplan is named by the layer file, or may stand in for one that is still missing.
    fn accepts(&self, name: &str) -> bool {
        let is_missing = |named: &str| !self.floorplans.iter().any(|given| is_same_file(given, named));
        self.named_floorplans()
            .is_none_or(|all| all.iter().any(|named| is_same_file(named, name) || is_missing(named)))
    }

    /// Returns those of the scenario's floorplans that the layer file names. The others are to be removed.
    pub fn retained_floorplans(&self) -> Vec<String> {
        let named = self.named_floorplans();
        let is_named = |given: &&String| {
            named.as_ref().is_none_or(|all| all.iter().any(|named| is_same_file(named, given)))
        };
        self.floorplans.iter().filter(is_named).cloned().collect()
    }
}

impl FileField {
    /// Returns the field for a file, or `None` for a scenario, and for a trace whose quantity the user must give.
    /// `holds` is "power" or "temperatures", if that is known.
    pub fn of(
        kind: FileKind,
        holds: Option<&str>,
        name: &str,
        layer_file: Option<&LayerFile>,
    ) -> Option<Self> {
        Some(match (kind, holds) {
            (_, Some("power")) => Self::Power,
            (_, Some(_)) | (FileKind::Steady, None) => Self::Temperatures,
            (FileKind::Trace | FileKind::Scenario, None) => return None,
            (FileKind::Floorplan, _) if layer_file.is_some_and(|file| file.accepts(name)) => Self::Floorplans,
            (FileKind::Floorplan, _) => Self::Floorplan,
            (FileKind::Layers, _) => Self::Layers,
            (FileKind::Mcpat, _) => Self::Mcpat,
            (FileKind::Materials, _) => Self::Materials,
            (FileKind::Package, _) => Self::Package,
            (FileKind::AgingTable, _) => Self::AgingTable,
            (FileKind::Mission, _) => Self::Mission,
            (FileKind::Tests, _) => Self::Tests,
        })
    }

    pub fn path(self) -> &'static str {
        match self {
            Self::Floorplan => "floorplan",
            Self::Floorplans => "floorplans",
            Self::Layers => "layers",
            Self::Mcpat => "mcpat",
            Self::Materials => "materials",
            Self::Package => "package",
            Self::Power => "power",
            Self::Temperatures => "temperatures",
            Self::AgingTable => "agingTable",
            Self::Mission => "mission.modes",
            Self::Tests => "tests",
        }
    }

    /// Returns the models that have this field. A new scenario is of the first.
    pub fn models(self) -> &'static [&'static str] {
        match self {
            Self::AgingTable => &["multicore"],
            Self::Temperatures => &["chip"],
            Self::Mission => &["chip", "qualification"],
            Self::Tests => &["qualification"],
            _ => &["chip", "management"],
        }
    }

    /// Returns the paths of the fields that a file in this field replaces, in a scenario of `model`.
    pub fn replaces(self, model: &str) -> &'static [&'static str] {
        match self {
            Self::Floorplan => &["layers", "floorplans", "synthetic", "mcpat", "powerGating"],
            Self::Layers => &["floorplan", "synthetic", "mcpat", "powerGating"],
            Self::Mcpat => &[
                "floorplan",
                "layers",
                "floorplans",
                "synthetic",
                "power",
                "temperatures",
                "temperatureUnit",
                "sampleSeconds",
                "heat.transient",
                "workload",
            ],
            // Management runs a trace's threads on a synthetic chip too.
            Self::Power if model == "management" => &["workload"],
            Self::Power => &["temperatures", "temperatureUnit", "synthetic"],
            Self::Temperatures => &["power", "heat", "powerScale", "synthetic"],
            Self::AgingTable => &["rows", "cols", "workload", "thermal", "electromigration", "required"],
            Self::Floorplans | Self::Materials | Self::Package | Self::Mission | Self::Tests => &[],
        }
    }

    /// Returns whether files in the two fields exclude each other.
    pub fn conflicts_with(self, other: Self) -> bool {
        let replaces = |one: Self, other: Self| one.replaces(one.models()[0]).contains(&other.path());
        self == other && self != Self::Floorplans || replaces(self, other) || replaces(other, self)
    }

    /// Returns an empty scenario for a file in this field. A new chip has the resolved heat model, although the
    /// default stays the compact one for the sake of saved scenarios.
    pub fn new_scenario(self) -> Value {
        match self.models()[0] {
            "chip" => json!({ "version": VERSION, "model": "chip", "heat": { "model": "resolved" } }),
            model => json!({ "version": VERSION, "model": model }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LAYERS: &str =
        "0\nY\nY\n1.75e6\n0.01\n1.5e-4\nplans/Top.flp\n1\nY\nY\n1.75e6\n0.01\n1.5e-4\nbottom.flp\n";

    fn layer_file(floorplans: &[&str]) -> LayerFile {
        LayerFile {
            text: Some(LAYERS.into()),
            floorplans: floorplans.iter().map(|&name| name.into()).collect(),
        }
    }

    #[test]
    fn floorplan_joins_a_stack_that_names_it_or_lacks_one() {
        let field =
            |name, given: &[&str]| FileField::of(FileKind::Floorplan, None, name, Some(&layer_file(given)));
        assert_eq!(field("top.flp", &["top.flp", "bottom.flp"]), Some(FileField::Floorplans));
        assert_eq!(field("other.flp", &["top.flp"]), Some(FileField::Floorplans));
        assert_eq!(field("other.flp", &["top.flp", "bottom.flp"]), Some(FileField::Floorplan));
    }

    #[test]
    fn new_layer_file_keeps_only_the_floorplans_that_it_names() {
        assert_eq!(layer_file(&["old.flp", "C:\\top.FLP"]).retained_floorplans(), ["C:\\top.FLP"]);
    }

    #[test]
    fn conflicts_do_not_depend_on_the_order_of_the_files() {
        use FileField::*;
        for (one, other, expected) in [
            (Power, Temperatures, true),
            (Power, Mcpat, true),
            (Layers, Layers, true),
            (Floorplans, Floorplans, false),
            (Floorplans, Layers, false),
            (Floorplan, Power, false),
        ] {
            assert_eq!(
                [one.conflicts_with(other), other.conflicts_with(one)],
                [expected; 2],
                "{one:?}, {other:?}"
            );
        }
    }
}
