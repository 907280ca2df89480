//! A chip whose temperatures are solved, and its run.

use super::degradation::{Degradation, DegradingChip, SearchRequest, SpareSearch};
use super::design::ChipDesign;
use super::first_failure::{FirstFailure, first_failure};
use super::provenance::Provenance;
use crate::fields::Problems;
use crate::lifetime::{Answer, Lifetime, Method, Question, Solver};
use crate::models::die::{SeriesSystem, series_life, series_plan};
use crate::models::{
    CandidateDesigns, Findings, MAIN, Outcome, PreparedModel, RareEventSampling, Run, Step,
    no_exact_solution, unsupported_question,
};
use crate::numeric::{Progress, sub_progress};
use crate::sampling::{Estimate, Goal, Samples, Simulation};
use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

pub struct PreparedChip {
    design: Arc<ChipDesign>,
    first_failure: FirstFailure,
    degrading: Option<DegradingChip>,
    is_lower_bound: bool,
}

struct ChipRun {
    chip: Arc<PreparedChip>,
    seed: u64,
    search: SearchState,
}

enum SearchState {
    NotRequested,
    Running(SearchRequest),
    Finished(Box<SpareSearch>),
}

impl PreparedChip {
    pub fn new(
        design: &Arc<ChipDesign>,
        degradation: Option<&Degradation>,
        provenance: Option<&Provenance>,
        progress: Progress,
    ) -> Result<Self, Problems> {
        let split = if degradation.is_some() { 0.4 } else { 1.0 };
        let mut first_failure = first_failure(design, &sub_progress(progress, 0.0, split))?;
        first_failure.findings.calibration =
            provenance.map(|provenance| provenance.findings(&design.die.wear, &first_failure.rates));
        let degrade = |degradation: &Degradation| {
            DegradingChip::new(
                design.clone(),
                degradation.clone(),
                &first_failure,
                &sub_progress(progress, split, 1.0),
            )
        };
        Ok(Self {
            design: design.clone(),
            degrading: degradation.map(degrade).transpose()?,
            first_failure,
            is_lower_bound: provenance.is_some_and(|provenance| provenance.is_lower_bound),
        })
    }

    fn is_series_system(&self) -> bool {
        self.degrading.as_ref().is_none_or(DegradingChip::is_series_system)
    }
}

impl PreparedModel for PreparedChip {
    fn start(self: Arc<Self>, solver: &Solver, seed: u64, _: Progress) -> Result<Box<dyn Run>, Problems> {
        if solver.method == Some(Method::Exact) && !self.is_series_system() {
            return Err(no_exact_solution(
                "the chip outlives its first failure, after which its temperatures change",
            ));
        }
        let request =
            self.degrading.as_ref().map_or(Ok(None), |degrading| degrading.degradation.search(solver))?;
        let search = request.map_or(SearchState::NotRequested, SearchState::Running);
        Ok(Box::new(ChipRun { chip: self, seed, search }))
    }

    fn simulation(&self, _: u32, _: bool) -> Box<dyn Simulation + '_> {
        match &self.degrading {
            Some(degrading) => Box::new(degrading.simulation()),
            None => Box::new(SeriesSystem::new(&self.design.die.wear, &self.first_failure.rates)),
        }
    }

    fn play_back(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        self.degrading
            .as_ref()
            .and_then(|degrading| degrading.answer(question, seed))
            .ok_or_else(unsupported_question)
    }

    fn rare_events(&self) -> Option<&dyn RareEventSampling> {
        Some(self.degrading.as_ref()?)
    }

    fn candidate_designs(&self) -> Option<&dyn CandidateDesigns> {
        Some(self.degrading.as_ref()?)
    }
}

impl Run for ChipRun {
    fn goals(&self, solver: &Solver) -> Vec<(u32, Goal)> {
        if self.chip.degrading.is_none() {
            return series_plan(solver);
        }
        // Even where the MTTF is exact, the failure causes and working-core counts need sampling.
        let has_exact_mean = self.chip.is_series_system() && solver.method != Some(Method::MonteCarlo);
        vec![(MAIN, if has_exact_mean { Goal::Curve } else { solver.full_goal() })]
    }

    fn step(&mut self, solver: &Solver, samples: &Samples, _: Progress) -> Step {
        if let (SearchState::Running(request), Some(degrading)) = (&self.search, &self.chip.degrading) {
            match degrading.search(*request, solver, self.seed, samples) {
                Break(stage) => return Step::Sample(stage),
                Continue(result) => self.search = SearchState::Finished(result.into()),
            }
        }
        Step::Done
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let PreparedChip { design, first_failure, degrading, is_lower_bound } = &*self.chip;
        let (mut findings, mut notices) = (first_failure.findings.clone(), first_failure.notices.clone());
        let mean = findings.first_failure_mttf;
        let mut lifetime = if self.chip.is_series_system() {
            // A long temperature trace is binned, which limits the accuracy.
            let error =
                if findings.temperature_unit.is_some() && findings.samples > Some(1) { 1e-6 } else { 1e-10 };
            series_life(Estimate::around(mean, error * mean), design.die.wear.shape, solver, samples)?
        } else {
            Lifetime::sampled(samples.get(MAIN)?, None, solver)
        };
        if let Some(degrading) = degrading {
            let search = match &self.search {
                SearchState::Finished(search) if samples.complete => Some(SpareSearch::clone(search)),
                _ => None,
            };
            findings.degradation = Some(degrading.findings(samples.get(MAIN)?, search, &mut notices));
            lifetime.trials = Some(samples.get(MAIN)?.trials());
        }
        notices.extend(
            findings.calibration.as_ref().and_then(|calibration| calibration.notice(solver.requirement)),
        );
        let outcome = Outcome::new(lifetime, Findings::Chip(Box::new(findings)), notices);
        Some(Outcome { is_bound: *is_lower_bound, ..outcome })
    }
}
