//! Decides which of a scenario's fields describes the die.

use super::fields::{LayerInput, McpatInput, PhysicsInput, SyntheticLayout};
use crate::fields::{Diagnostics, FileText, Input, ListOrFile, Refused};
use crate::formats::kind::{FileKind, expect_kind};
use crate::formats::mcpat::PlacedChip;

/// Where a die's blocks come from.
pub(crate) enum DieSource<'a> {
    /// The field, and its text.
    Floorplan(&'a Input<Option<FileText>>, &'a FileText),
    Stack(&'a ListOrFile<LayerInput>),
    /// A McPAT report, which also gives the blocks' power.
    Mcpat(PlacedChip),
    Synthetic(&'a SyntheticLayout),
}

/// The fields that can describe a die, besides the layers in [`PhysicsInput`].
pub(crate) struct SourceFields<'a> {
    pub floorplan: &'a Input<Option<FileText>>,
    pub mcpat: &'a McpatInput,
    /// The path of the synthetic chip's field, and whether the scenario sets it.
    pub synthetic: (&'a str, bool),
    /// The same for the fields that give power or temperatures, which a McPAT report excludes.
    pub loads: [(&'a str, bool); 2],
}

fn read_mcpat(input: &McpatInput, text: &str, diagnostics: &mut Diagnostics) -> Result<PlacedChip, Refused> {
    let is_gated = input.power_gating.value_if(false)?;
    let chip = diagnostics.read_file(&input.report, |notices| {
        expect_kind(text, &[FileKind::Mcpat])?;
        PlacedChip::read(text, is_gated, notices)
    })?;
    input.power_gating.get_if(chip.has_gating)?;
    Ok(chip)
}

impl<'a> DieSource<'a> {
    /// Returns the source, and rejects a scenario that gives more than one. `synthetic` is called if there is no file.
    pub fn resolve(
        fields: &SourceFields<'a>,
        physics: &'a PhysicsInput,
        synthetic: impl FnOnce(&mut Diagnostics) -> Result<&'a SyntheticLayout, Refused>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Refused> {
        let (SourceFields { floorplan, mcpat, loads, .. }, layers) = (fields, &physics.stack.layers);
        if let Some(text) = mcpat.report.get()? {
            let others = [floorplan.presence(), loads[0], loads[1], fields.synthetic, layers.presence()];
            if let Some((path, _)) = others.iter().find(|(_, is_given)| *is_given) {
                let message =
                    format!("Give mcpat or {path}, not both: the report has the blocks and their power.");
                return Err(diagnostics.refuse(&mcpat.report, message));
            }
            return read_mcpat(mcpat, text, diagnostics).map(Self::Mcpat);
        }
        let is_synthetic = fields.synthetic.1;
        if floorplan.is_given() && is_synthetic {
            diagnostics.refuse(*floorplan, "Give a floorplan or a synthetic chip, not both.");
        }
        if layers.is_given() && (floorplan.is_given() || is_synthetic) {
            let other = if floorplan.is_given() { "a floorplan" } else { "a synthetic chip" };
            let message = format!("Give layers or {other}, not both: each layer has its own floorplan.");
            diagnostics.refuse(layers, message);
        }
        if let Some(layers) = layers.get()? {
            return Ok(Self::Stack(layers));
        }
        match floorplan.get()? {
            Some(text) => Ok(Self::Floorplan(floorplan, text)),
            None => synthetic(diagnostics).map(Self::Synthetic),
        }
    }

    pub fn mcpat(&self) -> Option<&PlacedChip> {
        if let Self::Mcpat(chip) = self { Some(chip) } else { None }
    }
}
