//! A load-sharing multicore: survivors take on the work, heat up and age faster (CALIPER: Bolchini et al. 2014).

mod ageing;
mod baselines;
mod event_driven;
mod export;
mod fields;
mod first_failure;
mod interarrival;
mod mesh;
mod playback;
mod process;
mod schedule;
mod sum_of_mttf;
mod table;
mod tabulated;

use super::{
    ExtraAnalysis, Findings, MAIN, ModelEntry, Outcome, PreparedModel, RareEventSampling, ReadModel, Run,
    ValidatedModel, no_exact_solution, unsupported_question,
};
use crate::fields::{Diagnostics, Problems, Refused};
use crate::lifetime::{Answer, Lifetime, Method, Question, Solver, exact_curves};
use crate::numeric::Progress;
use crate::sampling::tail::FailureProcess;
use crate::sampling::{Goal, Samples, Simulation};
use ageing::Ageing;
use baselines::{AVERAGE_RATE_KEY, BaselineDetail, Baselines, WORST_CASE_KEY};
use event_driven::EventSimulator;
use fields::MulticoreScenario;
use first_failure::FirstFailure;
use interarrival::InterarrivalSimulator;
use mesh::Mesh;
use playback::Playback;
use process::CoreFailures;
use serde::Serialize;
use std::sync::{Arc, OnceLock};
use tabulated::TabulatedSimulator;

/// The `multicore` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Multicore>("multicore");

/// Results of the `multicore` model. Per-core lists are in row-major order, and describe the chip with no failures.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MulticoreFindings {
    /// Number of cores.
    pub cores: usize,
    /// Number of workload phases.
    pub phases: usize,
    /// Minimum number of cores with which the chip survives every phase.
    pub fewest_cores: usize,
    /// For a mesh: each core's temperature, averaged over the phases.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kelvin: Option<Vec<f64>>,
    /// Each core's Weibull scale in hours, at its mean ageing rate over the phases.
    pub scales: Vec<f64>,
    /// Each core's probability of being the first to fail.
    pub first_failure_chance: Vec<f64>,
    /// The MTTFs under common approximations, unless the scenario turns them off.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baselines: Option<Baselines>,
    /// The approximations in `baselines`, with their errors and curves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baseline_details: Option<Vec<BaselineDetail>>,
}

struct Multicore {
    ageing: Ageing,
    mesh: Option<Mesh>,
    baselines: bool,
    /// This and the simulators are indexed by simulation key, and built on first use.
    variants: [OnceLock<Ageing>; 3],
    tabulated_simulators: [OnceLock<Option<TabulatedSimulator>>; 3],
    interarrival_simulators: [OnceLock<Option<InterarrivalSimulator>>; 3],
}

struct MulticoreRun {
    model: Arc<Multicore>,
    /// Computed with the first report that has the baselines, so that it does not delay the first estimate.
    sum_of_mttf: OnceLock<f64>,
}

impl ReadModel for Multicore {
    type Scenario = MulticoreScenario;

    const EXTRA_ANALYSES: &[ExtraAnalysis] = &[ExtraAnalysis::Flag("baselines")];

    fn read(scenario: &MulticoreScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let (ageing, mesh) = if scenario.aging_table.is_given() {
            (table::read(scenario, diagnostics)?, None)
        } else {
            let mesh = Mesh::read(scenario, diagnostics)?;
            (mesh.ageing(scenario.shape.value()?), Some(mesh))
        };
        Ok(Self {
            ageing,
            mesh,
            baselines: scenario.baselines.value()?,
            variants: Default::default(),
            tabulated_simulators: Default::default(),
            interarrival_simulators: Default::default(),
        })
    }
}

impl Multicore {
    fn ageing_of(&self, key: u32) -> &Ageing {
        match key {
            WORST_CASE_KEY => self.variants[key as usize].get_or_init(|| self.ageing.as_hottest()),
            AVERAGE_RATE_KEY => self.variants[key as usize].get_or_init(|| self.ageing.averaged()),
            _ => &self.ageing,
        }
    }

    fn tabulated(&self, key: u32) -> Option<&TabulatedSimulator> {
        self.tabulated_simulators[key as usize]
            .get_or_init(|| TabulatedSimulator::new(self.ageing_of(key)))
            .as_ref()
    }

    fn is_exact(&self, solver: &Solver) -> bool {
        self.ageing.schedule.max_tolerated == 0 && solver.method != Some(Method::MonteCarlo)
    }
}

impl ValidatedModel for Multicore {
    fn time_unit(&self) -> &str {
        "hours"
    }

    fn prepare(self: Arc<Self>, _: Progress) -> Result<Arc<dyn PreparedModel>, Problems> {
        Ok(self)
    }

    fn export(&self, question: Question) -> Result<Answer, Problems> {
        match question {
            Question::AgingTable {} => export::write_table(&self.ageing).map(Answer::Text),
            Question::AgingTableNotices {} => Ok(Answer::Notices(export::omitted_settings(&self.ageing))),
            _ => Err(unsupported_question()),
        }
    }
}

impl PreparedModel for Multicore {
    fn start(self: Arc<Self>, solver: &Solver, _: u64, _: Progress) -> Result<Box<dyn Run>, Problems> {
        if solver.method == Some(Method::Exact) && !self.is_exact(solver) {
            return Err(no_exact_solution(
                "the chip outlives its first failure, after which the cores age unevenly",
            ));
        }
        Ok(Box::new(MulticoreRun { model: self, sum_of_mttf: OnceLock::new() }))
    }

    fn simulation(&self, key: u32, is_plain: bool) -> Box<dyn Simulation + '_> {
        let Some(tabulated) = self.tabulated(key) else {
            return Box::new(EventSimulator::new(self.ageing_of(key)));
        };
        if !is_plain
            && let Some(interarrival) = self.interarrival_simulators[key as usize]
                .get_or_init(|| InterarrivalSimulator::new(tabulated))
        {
            return Box::new(interarrival);
        }
        Box::new(tabulated)
    }

    fn play_back(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        let playback = |chip| Playback::new(&self.ageing, self.mesh.as_ref(), seed, chip);
        match question {
            Question::Story { chip } => Ok(Answer::Story(playback(chip).sample_path())),
            Question::Scene { chip, time } => Ok(Answer::Scene(playback(chip).scene(time))),
            _ => Err(unsupported_question()),
        }
    }

    fn rare_events(&self) -> Option<&dyn RareEventSampling> {
        Some(self)
    }
}

impl RareEventSampling for Multicore {
    fn importance_model(&self, solver: &Solver) -> Option<Box<dyn FailureProcess + '_>> {
        if self.is_exact(solver) {
            return None;
        }
        Some(Box::new(CoreFailures(EventSimulator::new(&self.ageing))))
    }
}

impl Run for MulticoreRun {
    fn goals(&self, solver: &Solver) -> Vec<(u32, Goal)> {
        let model = &self.model;
        let phased = model.ageing.schedule.phases() > 1;
        let candidates = [
            (!model.is_exact(solver), MAIN, solver.full_goal()),
            (model.baselines, WORST_CASE_KEY, Goal::Mean),
            (model.baselines && phased, AVERAGE_RATE_KEY, Goal::Mean),
        ];
        candidates.into_iter().filter_map(|(needed, key, goal)| needed.then_some((key, goal))).collect()
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let model = &*self.model;
        let Ageing { cores, schedule, wear_rates, .. } = &model.ageing;
        let first_failure = FirstFailure::new(&model.ageing);
        let lifetime = if model.is_exact(solver) {
            let mean = first_failure.mean();
            Lifetime::exact(mean, exact_curves(&first_failure, mean.value, solver))
        } else {
            Lifetime::sampled(samples.get(MAIN)?, None, solver)
        };
        let per_core = |group_value: &dyn Fn(usize) -> f64| -> Vec<f64> {
            let by_group: Vec<f64> = (0..model.ageing.group_count()).map(group_value).collect();
            model.ageing.initial_state().groups.iter().map(|&group| by_group[usize::from(group)]).collect()
        };
        let mean_kelvin = |mesh: &Mesh, group| {
            (0..schedule.phases()).map(|p| mesh.kelvin(0, group, p) * schedule.duration(p)).sum::<f64>()
                / schedule.length()
        };
        let sum_of_mttf = || *self.sum_of_mttf.get_or_init(|| sum_of_mttf::sum_of_mttf(&model.ageing));
        let compared = if model.baselines {
            baselines::compare(&model.ageing, &sum_of_mttf, &lifetime, solver, samples)
        } else {
            None
        };
        let (baselines, baseline_details) = compared.unzip();
        let findings = MulticoreFindings {
            cores: *cores,
            phases: schedule.phases(),
            fewest_cores: cores - schedule.min_tolerated,
            kelvin: model.mesh.as_ref().map(|mesh| per_core(&|group| mean_kelvin(mesh, group))),
            scales: per_core(&|group| 1.0 / wear_rates.mean_rate(group, schedule)),
            first_failure_chance: first_failure.core_probabilities(),
            baselines,
            baseline_details,
        };
        Some(Outcome::new(lifetime, Findings::Multicore(findings), Vec::new()))
    }
}
