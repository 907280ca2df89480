//! From a floorplan and its power or temperatures to a lifetime (REST: Yamamoto and Ababei 2014).

mod cooling;
mod degradation;
mod export;
mod fields;
mod findings;
mod first_failure;
mod fresh_chip;
mod operation;
mod power_edits;
mod provenance;
mod temperature_checks;
mod temperature_file;
mod thermal_solution;
mod thermal_source;
mod transient;
mod wear_checks;

pub use degradation::DegradationFindings;
pub use findings::{BlockFindings, ChipFindings};
pub use provenance::CalibrationFindings;

use super::die::{
    Die, LayoutInput, SeriesSystem, ThermalAnalysis, reject_conflicting_layouts, series_life, series_plan,
};
use super::{
    ExtraAnalysis, Findings, MAIN, Model, ModelEntry, Outcome, ReadModel, no_exact_solution,
    unsupported_question,
};
use crate::fields::{Diagnostics, Problems, Refused};
use crate::formats::mcpat::PlacedChip;
use crate::lifetime::{Answer, BlockToCool, Lifetime, Method, Question, Solver};
use crate::numeric::{Progress, sub_progress};
use crate::sampling::tail::TiltedSimulation;
use crate::sampling::{Estimate, Goal, Samples, Simulation, Stage};
use degradation::{Degradation, DegradingChip};
use fields::ChipScenario;
use first_failure::FirstFailure;
use fresh_chip::FreshChip;
use operation::Operation;
use provenance::Provenance;
use std::sync::OnceLock;
use thermal_source::{ThermalData, ThermalFiles, files_in_use};

/// The `chip` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Chip>("chip");

struct Chip {
    fresh: FreshChip,
    degradation: Option<Degradation>,
    provenance: Option<Provenance>,
    first_failure: OnceLock<Result<FirstFailure, Problems>>,
}

/// `files` has one entry per mode.
fn read_die(
    scenario: &ChipScenario,
    files: &[ThermalFiles],
    imported: Option<&PlacedChip>,
    diagnostics: &mut Diagnostics,
) -> Result<Die, Refused> {
    let ChipScenario { floorplan, synthetic, physics, .. } = scenario;
    if !floorplan.is_given()
        && !synthetic.is_given()
        && !physics.stack.layers.is_given()
        && imported.is_none()
    {
        return Err(
            diagnostics.refuse(floorplan, "Missing. Give a floorplan, a McPAT report, or a synthetic chip.")
        );
    }
    reject_conflicting_layouts(floorplan, synthetic, physics, diagnostics);
    let synthetic = synthetic.get().and_then(|chip| chip.as_ref().map(|chip| &chip.layout).ok_or(Refused));
    let is_transient = physics.stack.heat.get().is_ok_and(|analysis| analysis.transient.is_given())
        && files.iter().any(|files| files.power.is_given());
    let analysis = match (files.iter().all(|files| files.temperatures.is_given()), is_transient) {
        (true, _) => ThermalAnalysis::None,
        (false, true) => ThermalAnalysis::Transient,
        (false, false) => ThermalAnalysis::Steady,
    };
    let trace = files.iter().find_map(|files| files.text());
    Die::read(
        &LayoutInput { floorplan, imported, synthetic, trace, analysis, edits: Some(&scenario.edits) },
        physics,
        diagnostics,
    )
}

/// Reads the degradation settings, and switches off the spares in `fresh`.
fn read_degradation(
    scenario: &ChipScenario,
    fresh: &mut FreshChip,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Degradation>, Refused> {
    let Some(input) = scenario.degradation.get()? else { return Ok(None) };
    for source in &fresh.operation.sources {
        match source.data {
            ThermalData::Power(_, None) => {}
            ThermalData::Power(_, Some(_)) => {
                let message = "heat.transient does not combine with degradation, which takes each state of the chip to be steady.";
                return Err(diagnostics.refuse(&scenario.physics.stack.heat.get()?.transient, message));
            }
            ThermalData::Temperatures(..) => {
                let message =
                    "This needs power in place of temperatures, because they change after each failure.";
                return Err(diagnostics.refuse(&scenario.degradation, message));
            }
        }
    }
    diagnostics.ensure_no_problems()?;
    let degradation = Degradation::read(input, fresh, diagnostics)?;
    degradation.switch_spares_off(fresh);
    Ok(Some(degradation))
}

impl ReadModel for Chip {
    type Scenario = ChipScenario;

    const EXTRA_ANALYSES: &[ExtraAnalysis] =
        &[ExtraAnalysis::Object("degradation.search", Some("degradation.required"))];

    fn read(scenario: &ChipScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let ChipScenario { floorplan, power, temperatures, synthetic, physics, .. } = scenario;
        let conflicts =
            [floorplan.presence(), power.presence(), temperatures.presence(), synthetic.presence()];
        let imported = scenario.mcpat.read(&conflicts, physics, diagnostics)?;
        let files = files_in_use(scenario, imported.as_ref(), diagnostics)?;
        let die = read_die(scenario, &files, imported.as_ref(), diagnostics)?;
        let mut operation = Operation::read(scenario, &files, &die, diagnostics)?;
        let given_watts = operation.edit_power(scenario, &die)?;
        let mut fresh = FreshChip { is_off: vec![false; die.plan.blocks.len()], die, operation, given_watts };
        let degradation = read_degradation(scenario, &mut fresh, diagnostics)?;
        let provenance = Provenance::read(&scenario.physics)?;
        Ok(Self { fresh, degradation, provenance, first_failure: OnceLock::new() })
    }
}

const VALIDATED_BY_PLAN: &str = "the plan has shown that the chip can be solved";

impl Chip {
    fn first_failure(&self, progress: Progress) -> Result<&FirstFailure, Problems> {
        self.first_failure.get_or_init(|| self.fresh.first_failure(progress)).as_ref().map_err(Clone::clone)
    }

    fn degrading(&self, progress: Progress) -> Result<Option<DegradingChip<'_>>, Problems> {
        let Some(degradation) = &self.degradation else { return self.first_failure(progress).map(|_| None) };
        let first_failure = self.first_failure(&sub_progress(progress, 0.0, 0.4))?;
        degradation.solve_thermal(&self.fresh, first_failure, &sub_progress(progress, 0.4, 1.0)).map(Some)
    }

    fn is_series_system(&self) -> bool {
        self.degradation.as_ref().is_none_or(Degradation::is_series)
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
            degradation.target(solver)?;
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
                &self.fresh.die.wear,
                &self.first_failure(&|_| {}).expect(VALIDATED_BY_PLAN).rates,
            )),
        }
    }

    fn follow_up(&self, solver: &Solver, samples: &Samples, _: Progress) -> Option<Stage> {
        self.degrading(&|_| {}).ok()??.search(solver, samples)?.err()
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
            series_life(Estimate::around(mean, error * mean), self.fresh.die.wear.shape, solver, samples)?
        } else {
            Lifetime::sampled(samples.get(MAIN)?, None, solver)
        };
        if let Some(degrading) = self.degrading(&|_| {}).ok()? {
            let search = samples.complete.then(|| degrading.search(solver, samples)?.ok()).flatten();
            findings.degradation = Some(degrading.findings(samples.get(MAIN)?, search, &mut notices));
            lifetime.trials = Some(samples.get(MAIN)?.trials());
        }
        findings.calibration =
            self.provenance.as_ref().map(|provenance| provenance.findings(&self.fresh.die.wear, rates));
        notices.extend(
            findings.calibration.as_ref().and_then(|calibration| calibration.notice(solver.requirement)),
        );
        let is_bound = self.provenance.as_ref().is_some_and(|provenance| provenance.is_lower_bound);
        Some(Outcome { is_bound, ..Outcome::new(lifetime, Findings::Chip(Box::new(findings)), notices) })
    }

    fn blocks_to_cool(&self) -> Result<Vec<BlockToCool>, Problems> {
        let shared = self.degradation.as_ref().map_or(&[][..], Degradation::shared_blocks);
        self.fresh.blocks_to_cool(self.first_failure(&|_| {})?, shared)
    }

    fn answer(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        match question {
            Question::HeatField {} => {
                self.fresh.temperature_field().ok_or_else(unsupported_question)?.map(Answer::HeatField)
            }
            Question::HotspotFiles {} => self.fresh.hotspot_files().map(Answer::HotspotFiles),
            _ => self
                .degrading(&|_| {})?
                .and_then(|degrading| degrading.answer(&self.fresh.die, question, seed))
                .ok_or_else(unsupported_question),
        }
    }
}
