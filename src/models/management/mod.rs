//! Dynamic reliability management: REST's control loop (Yamamoto and Ababei 2014, sections 5, 6 and 8).

mod controller;
mod estimator;
mod fields;
mod findings;
mod plant;
mod run;
mod traffic;
mod workload;

pub use findings::ManagementFindings;

use super::die::{self, Die, FirstOfMany, Tiling, series_life, series_plan};
use super::{Findings, Model, ModelEntry, Outcome};
use crate::fields::{Checked, Problems, show, to_digits};
use crate::lifetime::Solver;
use crate::numeric::{Progress, part_of};
use crate::physics::heat::Dynamics;
use crate::sampling::{Estimate, Goal, Samples, Simulation};
use controller::{Policy, Rules};
use estimator::{Estimator, TRAINING_EXAMPLES};
use plant::Plant;
use run::Loop;
use std::sync::OnceLock;
use traffic::Traffic;
use workload::{Traced, Workload};

pub const ENTRY: ModelEntry = ModelEntry {
    name: "management",
    fields: &[fields::FIELDS, &die::PHYSICS],
    read,
    take: |object, problems| read(&object.rest(), problems),
};

const MOST_TILES: usize = 64;
const MOST_BLOCKS: usize = 4096;
const MOST_STEPS: f64 = 200_000.0;
/// The error above which the network is not to be trusted.
const POOR_ESTIMATOR: f64 = 0.03;

struct Management {
    plant: Plant,
    rules: Rules,
    exact_estimator: bool,
    periods: usize,
    steps_per_period: usize,
    /// The field to blame for a chip that overheats.
    heat_source: &'static str,
    solved: OnceLock<Result<Solved, Problems>>,
}

struct Solved {
    findings: ManagementFindings,
    mttf: Estimate,
    rates: Vec<f64>,
}

fn read_plant(scenario: &Checked, problems: &mut Problems) -> Option<Plant> {
    let has_floorplan = scenario.get("floorplan").is_given();
    if scenario.get("power").is_given() && scenario.get("workload").is_given() {
        problems.add("workload", "Give a power trace or a synthetic workload, not both.");
    }
    let mut die = Die::read(scenario, problems)?;
    die.check_solvable(problems);
    if die.plan.blocks.len() > MOST_BLOCKS {
        problems.add(
            "floorplan",
            format!(
                "There are {} blocks, and the limit for management is {MOST_BLOCKS}.",
                die.plan.blocks.len()
            ),
        );
    }
    let tiling = Tiling::read(&die, scenario, "tiles", MOST_TILES, problems)?;
    let mut block_watts = if has_floorplan {
        vec![0.0; die.plan.blocks.len()]
    } else {
        die::synthetic_shares(tiling.tiles.len())
    };
    let workload = match scenario.text("power") {
        Some(text) => {
            let traced = Traced::of(text, scenario.number("sampleSeconds")?, &die, &tiling, has_floorplan)
                .map_err(|message| problems.add("power", message))
                .ok()?;
            die.warnings.extend(traced.warnings.iter().cloned());
            block_watts = traced.block_watts.clone().unwrap_or(block_watts);
            traced.workload.clone()
        }
        None => Workload::synthetic(scenario.get("workload"), tiling.tiles.len(), problems)?,
    };
    if tiling.tiles.iter().all(|tile| tile.routers.is_empty()) {
        die.warnings.push("No tile has a router block, so the traffic between threads heats nothing.".into());
    }
    let (traffic, threads) = (scenario.get("traffic"), workload.threads);
    Some(Plant {
        patterns: tiling.patterns(&die, &block_watts),
        traffic: Traffic::new(
            &tiling,
            threads,
            scenario.get("workload").number("seed")? as u64,
            traffic.number("wattsPerFlow")?,
        ),
        idle_router_watts: traffic.number("idleWatts")?,
        thread_watts: workload.mean(0.0, workload.length())[..threads].iter().sum::<f64>() / threads as f64,
        base_rates: die.base_rates(),
        die,
        tiling,
        workload,
    })
}

fn read(scenario: &Checked, problems: &mut Problems) -> Option<Box<dyn Model>> {
    let mut plant = read_plant(scenario, problems)?;
    let (period, duration) = (scenario.number("controlPeriod")?, scenario.number("duration")?);
    let (periods, steps) =
        ((duration / period - 1e-9).ceil(), (period / scenario.number("timeStep")? - 1e-9).ceil());
    if periods * steps > MOST_STEPS {
        problems.add(
            "duration",
            format!(
                "This would take {} steps, and the limit is {}. Shorten it, or lengthen timeStep.",
                show(periods * steps),
                show(MOST_STEPS)
            ),
        );
    }
    let traced = scenario.get("power").is_given();
    if traced && plant.workload.length() > 1.01 * periods * period {
        let (used, whole) = (show(periods * period), show(plant.workload.length()));
        plant.die.warnings.push(format!(
            "Only the first {used} s of the trace's {whole} s are simulated. Raise duration to use it all."
        ));
    }
    let policy = match scenario.text("policy")? {
        "migration" => Policy::Migration,
        "dvfs" => Policy::Dvfs,
        _ => Policy::WearLevelling,
    };
    Some(Box::new(Management {
        plant,
        rules: Rules {
            policy,
            target: scenario.number("target")?,
            budget: scenario.number("lossBudget")?,
            period,
            migration_cost: scenario.number("migrationCost")?,
        },
        exact_estimator: scenario.text("estimator")? == "exact",
        periods: periods as usize,
        steps_per_period: steps as usize,
        heat_source: if traced { "power" } else { "workload.meanPower" },
        solved: OnceLock::new(),
    }))
}

impl Management {
    fn solve(&self, progress: Progress) -> Result<Solved, Problems> {
        let Self { plant, rules, exact_estimator, periods, steps_per_period, .. } = self;
        let (die, overheated) = (&plant.die, |message: String| Problems::one(self.heat_source, message));
        let dynamics =
            Dynamics::of(&die.plan.blocks, &die.package, &plant.patterns, &part_of(progress, 0.0, 0.45))
                .map_err(|message| Problems::one("package", message))?;
        let estimator = Estimator::of(plant, &dynamics, &part_of(progress, 0.45, 0.9)).map_err(overheated)?;
        let closed = Loop {
            plant,
            dynamics: &dynamics,
            estimator: &estimator,
            exact_estimator: *exact_estimator,
            periods: *periods,
            steps_per_period: *steps_per_period,
        };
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
            estimator_test_error: estimator.test_error,
            training_examples: TRAINING_EXAMPLES,
            tiles: plant.tiling.tiles.clone(),
            thread_watts: plant.workload.mean(0.0, rules.period * *periods as f64)[..plant.workload.threads]
                .to_vec(),
            managed: managed.periods,
            unmanaged: unmanaged.periods,
        };
        let most_rates: Vec<f64> =
            managed.rates.iter().zip(&managed.shortfall).map(|(rate, shortfall)| rate + shortfall).collect();
        let error = (life - die.wear.series_life(&most_rates)?).max(1e-4 * life);
        Ok(Solved { findings, mttf: Estimate::around(life, error), rates: managed.rates })
    }

    fn solved(&self, progress: Progress) -> Result<&Solved, Problems> {
        self.solved.get_or_init(|| self.solve(progress)).as_ref().map_err(Clone::clone)
    }

    fn warnings(&self, Solved { findings, mttf, .. }: &Solved) -> Vec<String> {
        let mut warnings = self.plant.die.warnings.clone();
        let [target, life] = [findings.target, to_digits(mttf.value, 4)].map(show);
        if mttf.value < 0.99 * findings.target {
            warnings.push(format!(
                "The target of {target} years is out of reach: this policy and budget give {life} years."
            ));
        } else if !findings.target_met {
            warnings.push(format!(
                "The target of {target} years is narrowly missed: the chip lives {life} years."
            ));
        }
        if findings.estimator_error > POOR_ESTIMATOR && !self.exact_estimator {
            warnings.push(format!(
                "The network's estimates are off by {:.1}% on this chip. Compare with the exact estimator.",
                100.0 * findings.estimator_error
            ));
        }
        warnings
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
        Some(Outcome {
            notices: Vec::new(),
            lifetime,
            findings: Findings::Management(solved.findings.clone()),
            warnings: self.warnings(solved),
        })
    }
}
