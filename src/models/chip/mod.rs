//! From a floorplan and its power or temperatures to a lifetime (REST: Yamamoto and Ababei 2014).

mod cooling;
mod degradation;
mod design;
mod export;
mod fields;
mod findings;
mod first_failure;
mod operation;
mod power_edits;
mod prepared;
mod provenance;
mod read;
mod temperature_checks;
mod temperature_file;
mod thermal_files;
mod wear_checks;

pub use degradation::DegradationFindings;
pub use findings::{BlockFindings, ChipFindings};
pub use provenance::CalibrationFindings;

use super::{
    CoolingAdvice, ExtraAnalysis, ModelEntry, PreparedModel, ReadModel, ValidatedModel, unsupported_question,
};
use crate::fields::{Diagnostics, Problems, Refused};
use crate::lifetime::{Answer, BlockToCool, Question};
use crate::numeric::Progress;
use degradation::Degradation;
use design::ChipDesign;
use fields::ChipScenario;
use first_failure::first_failure;
use prepared::PreparedChip;
use provenance::Provenance;
use std::sync::Arc;

/// The `chip` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Chip>("chip");

struct Chip {
    design: Arc<ChipDesign>,
    degradation: Option<Degradation>,
    provenance: Option<Provenance>,
}

impl ReadModel for Chip {
    type Scenario = ChipScenario;

    const EXTRA_ANALYSES: &[ExtraAnalysis] =
        &[ExtraAnalysis::Object("degradation.search", Some("degradation.required"))];

    fn read(scenario: &ChipScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let (design, degradation) = read::read_chip(scenario, diagnostics)?;
        Ok(Self { design: design.into(), degradation, provenance: Provenance::read(&scenario.physics)? })
    }
}

impl ValidatedModel for Chip {
    fn time_unit(&self) -> &str {
        "years"
    }

    fn prepare(self: Arc<Self>, progress: Progress) -> Result<Arc<dyn PreparedModel>, Problems> {
        let Self { design, degradation, provenance } = &*self;
        Ok(Arc::new(PreparedChip::new(design, degradation.as_ref(), provenance.as_ref(), progress)?))
    }

    fn export(&self, question: Question) -> Result<Answer, Problems> {
        match (question, self.design.operation.mean_watts()) {
            (Question::HeatField {}, Some(watts)) => {
                self.design.temperature_field(watts).map(Answer::HeatField)
            }
            (Question::HotspotFiles {}, _) => export::hotspot_files(&self.design).map(Answer::HotspotFiles),
            _ => Err(unsupported_question()),
        }
    }

    fn cooling_advice(&self) -> Option<&dyn CoolingAdvice> {
        Some(self)
    }
}

impl CoolingAdvice for Chip {
    fn blocks_to_cool(&self) -> Result<Vec<BlockToCool>, Problems> {
        cooling::blocks_to_cool(&self.design, &first_failure(&self.design, &|_| {})?)
    }
}
