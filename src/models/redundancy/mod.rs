//! Load-sharing k-out-of-n redundancy: graceful degradation, standby and their hybrid (Huang and Xu 2008, 2010).

mod exact;
mod fields;
mod playback;
mod process;
mod published;
mod queue;
mod read;
mod search;
mod simulation;
mod system;

use super::{
    CandidateDesigns, ExtraAnalysis, Findings, MAIN, ModelEntry, Outcome, PreparedModel, RareEventSampling,
    ReadModel, Run, Step, ValidatedModel, no_exact_solution, unsupported_question,
};
use crate::fields::{Diagnostics, Problems, Refused};
use crate::lifetime::{Answer, Curves, Lifetime, Method, Question, Solver, TimeUnit, exact_curves};
use crate::numeric::{Progress, sub_progress};
use crate::sampling::tail::FailureProcess;
use crate::sampling::{Goal, Samples, Simulation, Stream};
use exact::{Budget, Solution};
use fields::RedundancyScenario;
use process::SystemFailures;
use published::{PublishedFigure, published_figures};
use queue::Queue;
use search::{DesignSearch, ExactResults, Search};
use serde::Serialize;
use simulation::SystemSimulation;
use std::sync::Arc;
use system::System;

/// The `redundancy` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Redundancy>("redundancy");

/// Results of the `redundancy` model. Each list has one entry per working state: 0, 1, … n − k failed cores.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct RedundancyFindings {
    /// The mean number of busy cores.
    pub load: f64,
    /// The mean time spent in each state. These sum to the MTTF.
    pub sojourn: Vec<f64>,
    /// The number of cores that share the load in each state.
    pub working_cores: Vec<usize>,
    /// The fraction of the time that each working core is busy.
    pub utilization: Vec<f64>,
    /// The mean response time of a task in seconds, or null at full load. Present if the scenario has a `queue`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub response_time: Option<Vec<Option<f64>>>,
    /// Published MTTFs for exactly this scenario.
    pub published: Vec<PublishedFigure>,
    /// Present if the scenario asks for a design search.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub design_search: Option<DesignSearch>,
}

struct Redundancy {
    system: System,
    queue: Option<Queue>,
    time_unit: TimeUnit,
    search: Option<Search>,
}

struct RedundancyRun {
    model: Arc<Redundancy>,
    seed: u64,
    /// `None` if the system has to be sampled.
    solution: Option<Solution>,
    /// One entry for each candidate of the design search.
    designs: Vec<ExactResults>,
}

impl ReadModel for Redundancy {
    type Scenario = RedundancyScenario;

    const EXTRA_ANALYSES: &[ExtraAnalysis] = &[ExtraAnalysis::Object("designSearch", None)];

    fn read(scenario: &RedundancyScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let (system, queue) = read::read_system(scenario, diagnostics)?;
        let search = match scenario.design_search.get()? {
            Some(search) => Some(Search {
                system,
                extra_cores: search.extra_cores.value()?,
                objective: search.aim.value()?,
            }),
            None => None,
        };
        Ok(Self { system, queue, time_unit: scenario.time_unit.value()?, search })
    }
}

impl Redundancy {
    /// Returns the design-search candidate with this `key`, or the scenario's own system if there is none.
    fn system_for_key(&self, key: u32) -> System {
        self.search.and_then(|search| search.candidate(key)).unwrap_or(self.system)
    }
}

impl ValidatedModel for Redundancy {
    fn time_unit(&self) -> &str {
        self.time_unit.choice().value
    }

    fn prepare(self: Arc<Self>, _: Progress) -> Result<Arc<dyn PreparedModel>, Problems> {
        Ok(self)
    }
}

impl PreparedModel for Redundancy {
    fn start(
        self: Arc<Self>,
        solver: &Solver,
        seed: u64,
        progress: Progress,
    ) -> Result<Box<dyn Run>, Problems> {
        if let Some(search) = self.search {
            search.objective.requirement(solver, "designSearch.aim")?;
        }
        let exact_required = solver.method == Some(Method::Exact);
        let main_fraction = if self.search.is_some() { 0.2 } else { 1.0 };
        let main_progress = sub_progress(progress, 0.0, main_fraction);
        let solution = match exact::solve(&self.system, &mut Budget::new(solver.method, 1.0, &main_progress))
        {
            Err(reason) if exact_required => return Err(no_exact_solution(reason)),
            solution => solution.ok(),
        };
        let designs = self
            .search
            .map_or(Vec::new(), |search| search.solve(solver, &sub_progress(progress, main_fraction, 1.0)));
        if let Some(reason) = designs.iter().find_map(|design| design.mttf.err()).filter(|_| exact_required) {
            return Err(no_exact_solution(&format!("in the design search {reason}")));
        }
        Ok(Box::new(RedundancyRun { model: self, seed, solution, designs }))
    }

    fn simulation(&self, key: u32, _: bool) -> Box<dyn Simulation + '_> {
        Box::new(SystemSimulation::new(self.system_for_key(key)))
    }

    fn play_back(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        let Question::Story { chip } = question else { return Err(unsupported_question()) };
        playback::sample_path(&self.system, Stream::new(seed, chip.into())).map(Answer::Story)
    }

    fn rare_events(&self) -> Option<&dyn RareEventSampling> {
        Some(self)
    }

    fn candidate_designs(&self) -> Option<&dyn CandidateDesigns> {
        Some(self)
    }
}

impl RareEventSampling for Redundancy {
    fn importance_model(&self, _: &Solver) -> Option<Box<dyn FailureProcess + '_>> {
        Some(Box::new(SystemFailures(self.system)))
    }
}

/// A design is encoded as its simulation key.
impl CandidateDesigns for Redundancy {
    fn candidate(&self, design: &[u32]) -> Box<dyn Simulation + '_> {
        self.simulation(design[0], false)
    }

    fn candidate_importance_model(&self, design: &[u32]) -> Box<dyn FailureProcess + '_> {
        Box::new(SystemFailures(self.system_for_key(design[0])))
    }
}

impl Run for RedundancyRun {
    fn goals(&self, solver: &Solver) -> Vec<(u32, Goal)> {
        let main_goal = match &self.solution {
            None => Some(solver.full_goal()),
            Some(solution) => (solver.needs_distribution()
                && solution.distribution(&self.model.system).is_none())
            .then_some(Goal::Curve),
        };
        let sampled_designs = (1..).zip(&self.designs).filter(|(_, design)| design.mttf.is_err());
        main_goal
            .map(|goal| (MAIN, goal))
            .into_iter()
            .chain(sampled_designs.map(|(key, _)| (key, Goal::Mean)))
            .collect()
    }

    fn step(&mut self, solver: &Solver, samples: &Samples, _: Progress) -> Step {
        let stage =
            self.model.search.and_then(|search| search.next_stage(&self.designs, solver, samples, self.seed));
        stage.map_or(Step::Done, Step::Sample)
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let Redundancy { system, queue, search, .. } = *self.model;
        let (lifetime, sojourn) = match (&self.solution, samples.get(MAIN)) {
            (Some(solution), Some(sample)) => {
                (Lifetime::sampled(sample, Some(solution.mttf), solver), solution.sojourn.clone())
            }
            (Some(solution), None) => {
                let curves = match solver.needs_distribution() {
                    true => exact_curves(solution.distribution(&system)?, solution.mttf.value, solver),
                    false => Curves::default(),
                };
                (Lifetime::exact(solution.mttf, curves), solution.sojourn.clone())
            }
            (None, sample) => (Lifetime::sampled(sample?, None, solver), sample?.extras()),
        };
        let working_cores: Vec<usize> =
            (0..system.state_count()).map(|failed| system.working_cores(failed)).collect();
        let response_times = queue.map(|queue| queue.response_times(system.active));
        let findings = RedundancyFindings {
            load: system.load,
            sojourn,
            utilization: (0..system.state_count()).map(|failed| system.utilization(failed)).collect(),
            response_time: response_times
                .map(|times| working_cores.iter().map(|cores| times[cores - 1]).collect()),
            working_cores,
            published: published_figures(&system),
            design_search: search.and_then(|search| search.compare(&self.designs, solver, samples)),
        };
        Some(Outcome::new(lifetime, Findings::Redundancy(findings), Vec::new()))
    }
}
