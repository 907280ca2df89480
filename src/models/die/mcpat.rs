//! Imports a die from a McPAT report.

use super::fields::{McpatInput, PhysicsInput};
use crate::fields::{Diagnostics, Refused};
use crate::formats::kind::{FileKind, expect_kind};
use crate::formats::mcpat::PlacedChip;

impl McpatInput {
    /// `conflicts` lists the fields that conflict with a report, as (path, is given) pairs.
    pub fn read(
        &self,
        conflicts: &[(&str, bool)],
        physics: &PhysicsInput,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<PlacedChip>, Refused> {
        let Some(text) = self.report.get()? else { return Ok(None) };
        let layers = physics.stack.layers.presence();
        if let Some((path, _)) = conflicts.iter().chain([&layers]).find(|(_, is_given)| *is_given) {
            let message =
                format!("Give mcpat or {path}, not both: the report has the blocks and their power.");
            return Err(diagnostics.refuse(&self.report, message));
        }
        let is_gated = self.power_gating.value_if(false)?;
        let chip = diagnostics.read_file(&self.report, |notices| {
            expect_kind(text, &[FileKind::Mcpat])?;
            PlacedChip::read(text, is_gated, notices)
        })?;
        self.power_gating.get_if(chip.has_gating)?;
        Ok(Some(chip))
    }
}
