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
mod provenance;
mod read;
mod temperature_checks;
mod temperature_file;
mod thermal_files;
mod wear_checks;

pub use degradation::DegradationFindings;
pub use findings::{BlockFindings, ChipFindings};
pub use provenance::CalibrationFindings;

use super::die::{SeriesSystem, series_life, series_plan};
use super::{
    ExtraAnalysis, Findings, MAIN, Model, ModelEntry, Outcome, ReadModel, no_exact_solution,
    unsupported_question,
};
use crate::fields::{Diagnostics, Problems, Refused};
use crate::lifetime::{Answer, BlockToCool, Lifetime, Method, Question, Solver};
use crate::numeric::{Progress, sub_progress};
use crate::sampling::tail::TiltedSimulation;
use crate::sampling::{Estimate, Goal, Samples, Simulation, Stage};
use degradation::{Degradation, DegradingChip};
use design::ChipDesign;
use fields::ChipScenario;
use first_failure::{FirstFailure, first_failure};
use provenance::Provenance;
use std::sync::{Arc, OnceLock};

/// The `chip` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Chip>("chip");

struct Chip {
    design: Arc<ChipDesign>,
    degradation: Option<Degradation>,
    provenance: Option<Provenance>,
    first_failure: OnceLock<Result<FirstFailure, Problems>>,
    degrading: OnceLock<Result<DegradingChip, Problems>>,
}

impl ReadModel for Chip {
    type Scenario = ChipScenario;

    const EXTRA_ANALYSES: &[ExtraAnalysis] =
        &[ExtraAnalysis::Object("degradation.search", Some("degradation.required"))];

    fn read(scenario: &ChipScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let (design, degradation) = read::read_chip(scenario, diagnostics)?;
        let provenance = Provenance::read(&scenario.physics)?;
        Ok(Self {
            design: design.into(),
            degradation,
            provenance,
            first_failure: OnceLock::new(),
            degrading: OnceLock::new(),
        })
    }
}

const VALIDATED_BY_PLAN: &str = "the plan has shown that the chip can be solved";

impl Chip {
    fn first_failure(&self, progress: Progress) -> Result<&FirstFailure, Problems> {
        self.first_failure
            .get_or_init(|| first_failure(&self.design, progress))
            .as_ref()
            .map_err(Clone::clone)
    }

    fn degrading(&self, progress: Progress) -> Result<Option<&DegradingChip>, Problems> {
        let Some(degradation) = &self.degradation else { return self.first_failure(progress).map(|_| None) };
        let first_failure = self.first_failure(&sub_progress(progress, 0.0, 0.4))?;
        let solve = || {
            DegradingChip::new(
                self.design.clone(),
                degradation.clone(),
                first_failure,
                &sub_progress(progress, 0.4, 1.0),
            )
        };
        self.degrading.get_or_init(solve).as_ref().map(Some).map_err(Clone::clone)
    }

    fn is_series_system(&self) -> bool {
        self.degradation
            .as_ref()
            .is_none_or(|degradation| degradation.required == self.design.die.tile_count())
    }
}

impl Model for Chip {
    fn time_unit(&self) -> &str {
        "years"
    }

    fn plan(&self, solver: &Solver, _: u64, progress: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        if solver.method == Some(Method::Exact) && !self.is_series_system() {
            return Err(no_exact_solution(
                "the chip outlives its first failure, after which its temperatures change",
            ));
        }
        if let Some(degradation) = &self.degradation {
            degradation.search(solver)?;
        }
        if self.degrading(progress)?.is_none() {
            return Ok(series_plan(solver));
        }
        // Even where the MTTF is exact, the failure causes and working-core counts need sampling.
        let has_exact_mean = self.is_series_system() && solver.method != Some(Method::MonteCarlo);
        Ok(vec![(MAIN, if has_exact_mean { Goal::Curve } else { solver.full_goal() })])
    }

    fn simulation(&self, _: u32) -> Box<dyn Simulation + '_> {
        match self.degrading(&|_| {}).expect(VALIDATED_BY_PLAN) {
            Some(degrading) => Box::new(degrading.simulation()),
            None => Box::new(SeriesSystem::new(
                &self.design.die.wear,
                &self.first_failure(&|_| {}).expect(VALIDATED_BY_PLAN).rates,
            )),
        }
    }

    fn follow_up(&self, solver: &Solver, samples: &Samples, _: Progress) -> Option<Stage> {
        let search = self.degradation.as_ref()?.search(solver).ok()??;
        self.degrading(&|_| {})
            .ok()??
            .search(search, solver, samples.get(MAIN)?.recipe.seed, samples)
            .break_value()
    }

    fn candidate(&self, design: &[u32]) -> Box<dyn Simulation + '_> {
        self.degrading(&|_| {}).ok().flatten().expect(VALIDATED_BY_PLAN).candidate(design)
    }

    fn tilted_lives(&self, _: &Solver, design: Option<&[u32]>) -> Option<Box<dyn TiltedSimulation + '_>> {
        if design.is_none() && self.is_series_system() {
            return None;
        }
        Some(Box::new(self.degrading(&|_| {}).ok()??.importance_model(design)))
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let FirstFailure { findings, notices, rates, .. } = self.first_failure(&|_| {}).ok()?;
        let (mut findings, mut notices) = (findings.clone(), notices.clone());
        let mean = findings.first_failure_mttf;
        let mut lifetime = if self.is_series_system() {
            // A long temperature trace is binned, which limits the accuracy.
            let error =
                if findings.temperature_unit.is_some() && findings.samples > Some(1) { 1e-6 } else { 1e-10 };
            series_life(Estimate::around(mean, error * mean), self.design.die.wear.shape, solver, samples)?
        } else {
            Lifetime::sampled(samples.get(MAIN)?, None, solver)
        };
        if let Some(degrading) = self.degrading(&|_| {}).ok()? {
            let search = self.degradation.as_ref()?.search(solver).ok()?.filter(|_| samples.complete);
            let seed = samples.get(MAIN)?.recipe.seed;
            let search =
                search.and_then(|search| degrading.search(search, solver, seed, samples).continue_value());
            findings.degradation = Some(degrading.findings(samples.get(MAIN)?, search, &mut notices));
            lifetime.trials = Some(samples.get(MAIN)?.trials());
        }
        findings.calibration =
            self.provenance.as_ref().map(|provenance| provenance.findings(&self.design.die.wear, rates));
        notices.extend(
            findings.calibration.as_ref().and_then(|calibration| calibration.notice(solver.requirement)),
        );
        let is_bound = self.provenance.as_ref().is_some_and(|provenance| provenance.is_lower_bound);
        Some(Outcome { is_bound, ..Outcome::new(lifetime, Findings::Chip(Box::new(findings)), notices) })
    }

    fn blocks_to_cool(&self) -> Result<Vec<BlockToCool>, Problems> {
        cooling::blocks_to_cool(&self.design, self.first_failure(&|_| {})?)
    }

    fn answer(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        match question {
            Question::HeatField {} => self
                .design
                .temperature_field(self.design.operation.mean_watts().ok_or_else(unsupported_question)?)
                .map(Answer::HeatField),
            Question::HotspotFiles {} => export::hotspot_files(&self.design).map(Answer::HotspotFiles),
            _ => self
                .degrading(&|_| {})?
                .and_then(|degrading| degrading.answer(question, seed))
                .ok_or_else(unsupported_question),
        }
    }
}
