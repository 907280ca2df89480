//! Reads a stack from the scenario's own list of layers.

use super::parsed::{ParsedLayer, read_placed_floorplan};
use crate::fields::{Diagnostics, FileText, List, Quantity, Refused};
use crate::formats::floorplan::FloorplanFile;
use crate::formats::layers::HEAT_CAPACITY_RANGE;
use crate::formats::trace::split_layer;
use crate::models::die::fields::LayerInput;
use crate::models::die::materials::Materials;
use crate::models::die::{ThermalAnalysis, TraceFile};
use crate::physics::heat::{Material, StackLayer};
use std::collections::HashMap;

fn read_material(
    layer: &LayerInput,
    analysis: ThermalAnalysis,
    materials: &Materials,
    diagnostics: &mut Diagnostics,
) -> Result<Material, Refused> {
    let (conductivity, heat_capacity) = (layer.conductivity.value()?, layer.heat_capacity.value()?);
    let named = match layer.material.get_if(conductivity.and(heat_capacity).is_none())? {
        Some(name) => {
            Some(materials.find(name).map_err(|message| diagnostics.refuse(&layer.material, message))?)
        }
        None => None,
    };
    let Some(conductivity) = conductivity.or(named.map(|material| material.conductivity)) else {
        return Err(diagnostics
            .refuse(&layer.conductivity, "Missing. Give the layer's conductivity, or its material."));
    };
    match heat_capacity.or(named.map(|material| material.heat_capacity)) {
        Some(heat_capacity) => Ok(Material { conductivity, heat_capacity }),
        None if analysis == ThermalAnalysis::Transient => Err(diagnostics.refuse(
            &layer.heat_capacity,
            "Missing. Temperatures in time need the layer's heat capacity, or its material.",
        )),
        // The steady state does not depend on heat capacity, so any value serves.
        None => Ok(Material { conductivity, heat_capacity: *HEAT_CAPACITY_RANGE.start() }),
    }
}

/// For each name, the number of trace columns not yet assigned to a layer.
struct UnassignedColumns(HashMap<String, usize>);

impl UnassignedColumns {
    /// Returns `None` without a readable trace. Errors in the trace are reported by its own field.
    fn of(trace: Option<&FileText>, analysis: ThermalAnalysis) -> Option<Self> {
        let mut counts = HashMap::new();
        let quantity =
            if analysis == ThermalAnalysis::None { Quantity::Temperature } else { Quantity::Power };
        for name in &TraceFile::parse(trace?, quantity).ok()?.names {
            *counts
                .entry(split_layer(name).map_or(name.as_str(), |parts| parts.1).to_lowercase())
                .or_insert(0) += 1;
        }
        Some(Self(counts))
    }

    fn has_any(&self, file: &FloorplanFile) -> bool {
        file.plan.names.iter().any(|name| self.0.get(&name.to_lowercase()).is_some_and(|&count| count > 0))
    }

    fn take(&mut self, file: &FloorplanFile) {
        for name in &file.plan.names {
            self.0.entry(name.to_lowercase()).and_modify(|count| *count = count.saturating_sub(1));
        }
    }
}

pub fn read(
    list: &List<LayerInput>,
    trace: Option<&FileText>,
    analysis: ThermalAnalysis,
    materials: &Materials,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<ParsedLayer>, Refused> {
    let mut columns = UnassignedColumns::of(trace, analysis);
    let mut parse_layer = |layer: &LayerInput| {
        let material = read_material(layer, analysis, materials, diagnostics);
        let read = |text: &_| {
            diagnostics.read_file(&layer.floorplan, |notices| read_placed_floorplan(text, notices))
        };
        let file = layer.floorplan.get()?.as_deref().map(read).transpose()?;
        let powered = match (layer.powered.value()?, &file) {
            (Some(true), None) => {
                return Err(
                    diagnostics.refuse(&layer.floorplan, "Missing. A powered layer needs its floorplan.")
                );
            }
            (Some(powered), _) => powered,
            (None, file) => {
                file.as_ref().is_some_and(|file| columns.as_ref().is_none_or(|columns| columns.has_any(file)))
            }
        };
        if let (Some(columns), Some(file), true) = (&mut columns, &file, powered) {
            columns.take(file);
        }
        let uniform = StackLayer::uniform(layer.thickness.value()?, material?);
        Ok(ParsedLayer { layer: StackLayer { lateral: layer.lateral.value()?, ..uniform }, file, powered })
    };
    // Read every layer before failing, so that all problems are reported together.
    let parsed: Vec<_> = list.iter().map(|layer| parse_layer(layer.get()?)).collect();
    parsed.into_iter().collect()
}
