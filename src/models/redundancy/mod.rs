//! Load-sharing k-out-of-n redundancy: graceful degradation, standby and their hybrid (Huang and Xu 2008, 2010).

mod exact;
mod fields;
mod playback;
mod published;
mod queue;
mod read;
mod search;
mod simulation;
mod system;
mod tilted;

use super::{
    ExtraAnalysis, Findings, MAIN, Model, ModelEntry, Outcome, ReadModel, no_exact_solution,
    unsupported_question,
};
use crate::fields::{Diagnostics, Problems, Refused};
use crate::lifetime::{Answer, Curves, Lifetime, Method, Question, Solver, TimeUnit, exact_curves};
use crate::numeric::{Progress, sub_progress};
use crate::sampling::tail::TiltedSimulation;
use crate::sampling::{Goal, Samples, Simulation, Stage, Stream};
use exact::{Budget, Solution};
use fields::RedundancyScenario;
use published::{PublishedFigure, published_figures};
use queue::Queue;
use search::{DesignSearch, ExactResults, Search};
use serde::Serialize;
use simulation::SystemSimulation;
use std::sync::OnceLock;
use system::System;
use tilted::TiltedSystem;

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
    /// The seed given to `plan`. The design search may need it even when nothing else is sampled.
    seed: OnceLock<u64>,
    solution: OnceLock<Result<Solution, &'static str>>,
    designs: OnceLock<Vec<ExactResults>>,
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
        Ok(Self {
            system,
            queue,
            time_unit: scenario.time_unit.value()?,
            search,
            seed: OnceLock::new(),
            solution: OnceLock::new(),
            designs: OnceLock::new(),
        })
    }
}

impl Redundancy {
    fn solution(&self, solver: &Solver, progress: Progress) -> Result<&Solution, &'static str> {
        let solve = || exact::solve(&self.system, &mut Budget::new(solver.method, 1.0, progress));
        self.solution.get_or_init(solve).as_ref().map_err(|reason| *reason)
    }

    fn designs(&self, solver: &Solver, progress: Progress) -> &[ExactResults] {
        self.designs.get_or_init(|| self.search.map_or(Vec::new(), |search| search.solve(solver, progress)))
    }

    /// Returns the design-search candidate with this `key`, or the scenario's own system if there is none.
    fn system_for_key(&self, key: u32) -> System {
        self.search.and_then(|search| search.candidate(key)).unwrap_or(self.system)
    }
}

impl Model for Redundancy {
    fn time_unit(&self) -> &str {
        self.time_unit.choice().value
    }

    fn plan(&self, solver: &Solver, seed: u64, progress: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        self.seed.get_or_init(|| seed);
        if let Some(search) = self.search {
            search.objective.requirement(solver, "designSearch.aim")?;
        }
        let exact_required = solver.method == Some(Method::Exact);
        let main_fraction = if self.search.is_some() { 0.2 } else { 1.0 };
        let mut plan = match self.solution(solver, &sub_progress(progress, 0.0, main_fraction)) {
            Err(reason) if exact_required => return Err(no_exact_solution(reason)),
            Err(_) => vec![(MAIN, solver.full_goal())],
            Ok(solution) if solver.needs_distribution() && solution.distribution(&self.system).is_none() => {
                vec![(MAIN, Goal::Curve)]
            }
            Ok(_) => vec![],
        };
        for (key, design) in (1..).zip(self.designs(solver, &sub_progress(progress, main_fraction, 1.0))) {
            match design.mttf {
                Err(reason) if exact_required => {
                    return Err(no_exact_solution(&format!("in the design search {reason}")));
                }
                Err(_) => plan.push((key, Goal::Mean)),
                Ok(_) => {}
            }
        }
        Ok(plan)
    }

    fn simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        Box::new(SystemSimulation::new(self.system_for_key(key)))
    }

    fn follow_up(&self, solver: &Solver, samples: &Samples, progress: Progress) -> Option<Stage> {
        let seed = self.seed.get().copied().or(solver.seed).unwrap_or_default();
        self.search?.next_stage(self.designs(solver, progress), solver, samples, seed)
    }

    fn tilted_lives(&self, _: &Solver, design: Option<&[u32]>) -> Option<Box<dyn TiltedSimulation + '_>> {
        Some(Box::new(TiltedSystem::new(self.system_for_key(design.map_or(MAIN, |design| design[0])))))
    }

    fn answer(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        let Question::Story { chip } = question else { return Err(unsupported_question()) };
        playback::sample_path(&self.system, Stream::new(seed, chip.into())).map(Answer::Story)
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let system = self.system;
        let (lifetime, sojourn) = match (self.solution(solver, &|_| {}), samples.get(MAIN)) {
            (Ok(solution), Some(sample)) => {
                (Lifetime::sampled(sample, Some(solution.mttf), solver), solution.sojourn.clone())
            }
            (Ok(solution), None) => {
                let curves = match solver.needs_distribution() {
                    true => exact_curves(solution.distribution(&system)?, solution.mttf.value, solver),
                    false => Curves::default(),
                };
                (Lifetime::exact(solution.mttf, curves), solution.sojourn.clone())
            }
            (Err(_), sample) => (Lifetime::sampled(sample?, None, solver), sample?.extras()),
        };
        let working_cores: Vec<usize> =
            (0..system.state_count()).map(|failed| system.working_cores(failed)).collect();
        let response_times = self.queue.map(|queue| queue.response_times(system.active));
        let findings = RedundancyFindings {
            load: system.load,
            sojourn,
            utilization: (0..system.state_count()).map(|failed| system.utilization(failed)).collect(),
            response_time: response_times
                .map(|times| working_cores.iter().map(|cores| times[cores - 1]).collect()),
            working_cores,
            published: published_figures(&system),
            design_search: self
                .search
                .and_then(|search| search.compare(self.designs(solver, &|_| {}), solver, samples)),
        };
        Some(Outcome::new(lifetime, Findings::Redundancy(findings), Vec::new()))
    }
}
