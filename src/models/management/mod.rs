//! Dynamic reliability management: REST's control loop (Yamamoto and Ababei 2014, sections 5, 6 and 8).

mod controller;
mod estimator;
mod fields;
mod findings;
mod plant;
mod read;
mod run;
mod traffic;
mod workload;

pub use findings::ManagementFindings;

use super::die::{FirstOfMany, OutOfRange, peak_notice, series_life, series_plan, unpowered_notice};
use super::{Findings, Model, ModelEntry, Outcome, ReadModel};
use crate::fields::{Diagnostics, Notice, NoticeCode, Problems, Refused, show, to_digits};
use crate::lifetime::Solver;
use crate::numeric::{Progress, part_of};
use crate::sampling::{Estimate, Goal, Samples, Simulation};
use controller::Rules;
use estimator::{Estimator, TRAINING_EXAMPLES};
use fields::{EstimatorKind, ManagementScenario};
use plant::Plant;
use run::{Clock, ClosedLoop};
use std::sync::OnceLock;

/// The `management` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Management>("management");

/// The error above which the network is not to be trusted.
const POOR_ESTIMATOR: f64 = 0.03;

struct Management {
    plant: Plant,
    rules: Rules,
    clock: Clock,
    estimator: EstimatorKind,
    /// The field to blame for a chip that overheats.
    heat_source: String,
    solved: OnceLock<Result<Solved, Problems>>,
}

struct Solved {
    findings: ManagementFindings,
    mttf: Estimate,
    /// Under management: one over the mean life in years of every block under every cause.
    rates: Vec<f64>,
}

impl ReadModel for Management {
    type Scenario = ManagementScenario;

    fn read(scenario: &ManagementScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let plant = read::read_plant(scenario, diagnostics)?;
        let heat_source = if scenario.power.is_given() {
            scenario.power.path()
        } else {
            scenario.workload.get()?.mean_power.path()
        };
        Ok(Self {
            clock: read::read_clock(scenario, &plant.workload, diagnostics)?,
            plant,
            rules: read::read_rules(scenario)?,
            estimator: scenario.estimator.value()?,
            heat_source: heat_source.into(),
            solved: OnceLock::new(),
        })
    }
}

impl Management {
    fn solve(&self, progress: Progress) -> Result<Solved, Problems> {
        let Self { plant, rules, clock, .. } = self;
        let die = &plant.die;
        let overheated =
            |fault: OutOfRange| Problems::one(&self.heat_source, fault.describe(&die.plan.names));
        let dynamics = plant
            .dynamics(&part_of(progress, 0.0, 0.45))
            .map_err(|message| Problems::one("package", message))?;
        let network = match self.estimator {
            EstimatorKind::Exact => None,
            EstimatorKind::Network => {
                Some(Estimator::of(plant, &dynamics, &part_of(progress, 0.45, 0.9)).map_err(overheated)?)
            }
        };
        let closed = ClosedLoop { plant, dynamics: &dynamics, network: network.as_deref(), clock: *clock };
        let unmanaged =
            closed.run(Rules { target: 0.0, ..*rules }, &part_of(progress, 0.9, 0.94)).map_err(overheated)?;
        let managed = closed.run(*rules, &part_of(progress, 0.94, 1.0)).map_err(overheated)?;
        let (life, unmanaged_mttf) =
            (die.wear.series_life(&managed.rates)?, die.wear.series_life(&unmanaged.rates)?);
        let findings = ManagementFindings {
            unmanaged_mttf,
            gain: life / unmanaged_mttf - 1.0,
            target: rules.target,
            target_met: life >= rules.target,
            performance_loss: managed.loss,
            migrations: managed.migrations,
            estimator_error: managed.estimator_error,
            estimator_test_error: network.as_ref().map_or(0.0, |network| network.test_error),
            training_examples: if network.is_some() { TRAINING_EXAMPLES } else { 0 },
            tiles: plant.tiling.tiles.clone(),
            thread_watts: plant.workload.mean(0.0, rules.period * clock.periods as f64)
                [..plant.workload.threads]
                .to_vec(),
            managed: managed.periods,
            unmanaged: unmanaged.periods,
        };
        let most_rates: Vec<f64> =
            managed.rates.iter().zip(&managed.shortfall).map(|(rate, shortfall)| rate + shortfall).collect();
        let error = (life - die.wear.series_life(&most_rates)?).max(1e-4 * life);
        Ok(Solved { findings, mttf: Estimate::around(life, error), rates: managed.rates })
    }

    fn doubts_about_power(&self, solved: &Solved) -> Vec<Notice> {
        let Plant { die, tiling, unpowered, .. } = &self.plant;
        let readings =
            solved.findings.managed.iter().flat_map(|period| tiling.tiles.iter().zip(&period.kelvin));
        let hottest = readings.max_by(|a, b| a.1.total_cmp(b.1));
        let heat = hottest.and_then(|(tile, &kelvin)| peak_notice(die, &tile.name, kelvin));
        let heat = heat.map(|notice| notice.about(&self.heat_source));
        heat.into_iter().chain(unpowered_notice(die, unpowered, &solved.rates)).collect()
    }

    fn solved(&self, progress: Progress) -> Result<&Solved, Problems> {
        self.solved.get_or_init(|| self.solve(progress)).as_ref().map_err(Clone::clone)
    }
}

impl Solved {
    fn notices(&self) -> Vec<Notice> {
        let Self { findings, mttf, .. } = self;
        let mut notices = Vec::new();
        if !findings.target_met {
            let [target, life] = [findings.target, to_digits(mttf.value, 4)].map(show);
            let message = if mttf.value < 0.99 * findings.target {
                format!(
                    "The target of {target} years is out of reach: this policy and budget give {life} years."
                )
            } else {
                format!("The target of {target} years is narrowly missed: the chip lives {life} years.")
            };
            notices.push(Notice::new(NoticeCode::TargetMissed, message).about("target"));
        }
        if findings.estimator_error > POOR_ESTIMATOR {
            let message = format!(
                "The network's estimates are off by {:.1}% on this chip. Compare with the exact estimator.",
                100.0 * findings.estimator_error
            );
            notices.push(Notice::new(NoticeCode::PoorEstimator, message).about("estimator"));
        }
        notices
    }
}

impl Model for Management {
    fn time_unit(&self) -> &str {
        "years"
    }

    fn plan(&self, solver: &Solver, _: u64, progress: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        self.solved(progress).map(|_| series_plan(solver))
    }

    fn simulation(&self, _: u32) -> Box<dyn Simulation + '_> {
        Box::new(FirstOfMany::new(
            &self.plant.die.wear,
            &self.solved(&|_| {}).expect("the plan has solved it").rates,
        ))
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let solved = self.solved(&|_| {}).ok()?;
        let lifetime = series_life(solved.mttf, self.plant.die.wear.shape, solver, samples)?;
        let notices = [solved.notices(), self.doubts_about_power(solved)].concat();
        Some(Outcome::new(lifetime, Findings::Management(solved.findings.clone()), notices))
    }
}
