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
mod schedule;
mod sum_of_mttf;
mod table;
mod tabulated;
mod tilted;

use super::{
    ExtraAnalysis, Findings, MAIN, Model, ModelEntry, Outcome, ReadModel, no_exact_solution,
    unsupported_question,
};
use crate::fields::{Diagnostics, Problems, Refused};
use crate::lifetime::{Answer, Lifetime, Method, Question, Solver, exact_curves};
use crate::numeric::Progress;
use crate::sampling::tail::TiltedSimulation;
use crate::sampling::{Goal, Samples, Simulation};
use ageing::Ageing;
use baselines::{BaselineDetail, Baselines};
use event_driven::EventSimulator;
use fields::MulticoreScenario;
use first_failure::FirstFailure;
use interarrival::InterarrivalSimulator;
use mesh::Mesh;
use playback::Playback;
use serde::Serialize;
use std::sync::OnceLock;
use tabulated::TabulatedSimulator;
use tilted::TiltedCores;

/// The `multicore` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Multicore>("multicore");

const WORST_CASE_KEY: u32 = 1;
const AVERAGE_RATE_KEY: u32 = 2;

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
    /// Indexed by simulation key, as are `tabulated_simulators` and `waits`.
    variants: [OnceLock<Ageing>; 3],
    tabulated_simulators: [OnceLock<Option<TabulatedSimulator>>; 3],
    interarrival_simulators: [OnceLock<Option<InterarrivalSimulator>>; 3],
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
            sum_of_mttf: OnceLock::new(),
        })
    }
}

impl Multicore {
    fn sum_of_mttf(&self) -> f64 {
        *self.sum_of_mttf.get_or_init(|| sum_of_mttf::sum_of_mttf(&self.ageing))
    }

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

impl Model for Multicore {
    fn time_unit(&self) -> &str {
        "hours"
    }

    fn plan(&self, solver: &Solver, _: u64, _: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        if solver.method == Some(Method::Exact) && !self.is_exact(solver) {
            return Err(no_exact_solution(
                "the chip outlives its first failure, after which the cores age unevenly",
            ));
        }
        let phased = self.ageing.schedule.phases() > 1;
        let candidates = [
            (!self.is_exact(solver), MAIN, solver.full_goal()),
            (self.baselines, WORST_CASE_KEY, Goal::Mean),
            (self.baselines && phased, AVERAGE_RATE_KEY, Goal::Mean),
        ];
        Ok(candidates.into_iter().filter_map(|(needed, key, goal)| needed.then_some((key, goal))).collect())
    }

    fn simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        match self.interarrival_simulators[key as usize]
            .get_or_init(|| InterarrivalSimulator::new(self.tabulated(key)?))
        {
            Some(interarrival) => Box::new(interarrival),
            None => self.plain_simulation(key),
        }
    }

    fn plain_simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        match self.tabulated(key) {
            Some(tabulated) => Box::new(tabulated),
            None => Box::new(EventSimulator::new(self.ageing_of(key))),
        }
    }

    fn tilted_lives(&self, solver: &Solver, _: Option<&[u32]>) -> Option<Box<dyn TiltedSimulation + '_>> {
        if self.is_exact(solver) {
            return None;
        }
        Some(Box::new(TiltedCores::new(EventSimulator::new(&self.ageing))))
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let Ageing { cores, schedule, wear_rates, .. } = &self.ageing;
        let first_failure = FirstFailure::new(&self.ageing);
        let lifetime = if self.is_exact(solver) {
            let mean = first_failure.mean();
            Lifetime::exact(mean, exact_curves(&first_failure, mean.value, solver))
        } else {
            Lifetime::sampled(samples.get(MAIN)?, None, solver)
        };
        let per_core = |group_value: &dyn Fn(usize) -> f64| -> Vec<f64> {
            let by_group: Vec<f64> = (0..self.ageing.group_count()).map(group_value).collect();
            self.ageing.initial_state().groups.iter().map(|&group| by_group[usize::from(group)]).collect()
        };
        let mean_kelvin = |mesh: &Mesh, group| {
            (0..schedule.phases()).map(|p| mesh.kelvin(0, group, p) * schedule.duration(p)).sum::<f64>()
                / schedule.length()
        };
        let compared =
            if self.baselines { baselines::compare(self, &lifetime, solver, samples) } else { None };
        let (baselines, baseline_details) = compared.unzip();
        let findings = MulticoreFindings {
            cores: *cores,
            phases: schedule.phases(),
            fewest_cores: cores - schedule.min_tolerated,
            kelvin: self.mesh.as_ref().map(|mesh| per_core(&|group| mean_kelvin(mesh, group))),
            scales: per_core(&|group| 1.0 / wear_rates.mean_rate(group, schedule)),
            first_failure_chance: first_failure.core_probabilities(),
            baselines,
            baseline_details,
        };
        Some(Outcome::new(lifetime, Findings::Multicore(findings), Vec::new()))
    }

    fn answer(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        let playback = |chip| Playback::new(&self.ageing, self.mesh.as_ref(), seed, chip);
        Ok(match question {
            Question::Story { chip } => Answer::Story(playback(chip).sample_path()),
            Question::Scene { chip, time } => Answer::Scene(playback(chip).scene(time)),
            Question::AgingTable {} => Answer::Text(export::write_table(&self.ageing)?),
            Question::AgingTableNotices {} => Answer::Notices(export::omitted_settings(&self.ageing)),
            _ => return Err(unsupported_question()),
        })
    }
}
