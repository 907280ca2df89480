//! Dynamic reliability management: REST's control loop (Yamamoto and Ababei 2014, sections 5, 6 and 8).

mod controller;
mod estimator;
mod fields;
mod findings;
mod history;
mod load;
mod notices;
mod one_period;
mod payoff;
mod plant;
mod read;
mod run;
mod sensors;
mod study;
mod synthetic;
mod traffic;
mod workload;

pub use findings::ManagementFindings;

use super::die::{FirstOfMany, OutOfRange, series_life, series_plan, uncertain_series_life};
use super::{Findings, Model, ModelEntry, Outcome, ReadModel};
use crate::fields::{Diagnostics, NoticeCode, Problems, Refused};
use crate::lifetime::{Method, Solver};
use crate::numeric::{Progress, part_of};
use crate::physics::heat::Lags;
use crate::sampling::{Goal, Samples, Simulation, Stage};
use controller::Rules;
use estimator::{Estimator, TRAINING_EXAMPLES};
use fields::{EstimatorKind, ManagementScenario, Policy};
use history::History;
use payoff::Sensitivities;
use plant::Plant;
use run::{Clock, ClosedLoop};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use study::Study;

/// The `management` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Management>("management");

/// Minimum relative error reported once the controller has acted, unless a tighter precision was requested.
/// A controller drifts too slowly for a few rounds to show it.
const WANDER: f64 = 1e-3;

/// A preview runs the initial window's periods divided by this, with one time step per period.
const PREVIEW_IN: usize = 6;

/// Approximate cost of the thermal solution and the training, in time steps. It apportions the progress.
const SET_UP_STEPS: f64 = 2500.0;

struct Management {
    plant: Plant,
    rules: Rules,
    clock: Clock,
    /// Control periods in the initial window, which the report plots.
    opening_periods: usize,
    /// Whether the run continues after the initial window until the MTTF has converged.
    settles: bool,
    estimator: EstimatorKind,
    /// Path of the field against which overheating is reported.
    heat_source: String,
    opened: OnceLock<Result<Opened, Problems>>,
}

struct Opened {
    clock: Clock,
    periods: usize,
    dynamics: Lags,
    sensitivities: Sensitivities,
    network: Option<Arc<Estimator>>,
    study: Mutex<Study>,
    is_shown: AtomicBool,
}

impl ReadModel for Management {
    type Scenario = ManagementScenario;

    fn read(scenario: &ManagementScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let plant = read::read_plant(scenario, diagnostics)?;
        let heat_source = if scenario.power.is_given() {
            scenario.power.path()
        } else if scenario.mcpat.report.is_given() {
            scenario.mcpat.report.path()
        } else {
            scenario.workload.get()?.mean_power.path()
        };
        let (clock, opening_periods) = read::read_clock(scenario, &plant.load, diagnostics)?;
        Ok(Self {
            clock,
            opening_periods,
            settles: !scenario.duration.is_given(),
            plant,
            rules: read::read_rules(scenario)?,
            estimator: scenario.estimator.value()?,
            heat_source: heat_source.into(),
            opened: OnceLock::new(),
        })
    }
}

impl Opened {
    fn study(&self) -> MutexGuard<'_, Study> {
        self.study.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Management {
    /// Builds the thermal model and the estimator, and simulates the initial window of `periods` periods.
    fn open(&self, clock: Clock, periods: usize, progress: Progress) -> Result<Opened, Problems> {
        let Self { plant, rules, .. } = self;
        let overheated =
            |fault: OutOfRange| Problems::one(&self.heat_source, fault.describe(&plant.die.plan.names));
        let steps = (periods * clock.steps_per_period) as f64;
        let set_up = SET_UP_STEPS / (SET_UP_STEPS + steps);
        let dynamics = plant
            .dynamics(&part_of(progress, 0.0, 0.6 * set_up))
            .map_err(|message| Problems::one("package", message))?;
        let network = match self.estimator {
            EstimatorKind::Exact => None,
            EstimatorKind::Network => Some(
                Estimator::of(plant, &dynamics, &part_of(progress, 0.6 * set_up, set_up))
                    .map_err(overheated)?,
            ),
        };
        let sensitivities = match rules.policy {
            Policy::CostAware => Sensitivities::of(plant, &dynamics).map_err(overheated)?,
            _ => Sensitivities::default(),
        };
        let closed = ClosedLoop {
            plant,
            dynamics: &dynamics,
            sensitivities: &sensitivities,
            network: network.as_deref(),
            clock,
        };
        let study =
            Study::open(&closed, *rules, periods, &part_of(progress, set_up, 1.0)).map_err(overheated)?;
        for history in [&study.managed, &study.unmanaged] {
            plant.die.wear.series_life(&history.opening.rates)?;
        }
        Ok(Opened {
            clock,
            periods,
            dynamics,
            sensitivities,
            network,
            study: Mutex::new(study),
            is_shown: AtomicBool::new(false),
        })
    }

    fn opened(&self, progress: Progress) -> Result<&Opened, Problems> {
        self.opened
            .get_or_init(|| self.open(self.clock, self.opening_periods, progress))
            .as_ref()
            .map_err(Clone::clone)
    }

    fn closed_loop<'a>(
        &'a self,
        Opened { dynamics, sensitivities, network, clock, .. }: &'a Opened,
    ) -> ClosedLoop<'a> {
        ClosedLoop { plant: &self.plant, dynamics, sensitivities, network: network.as_deref(), clock: *clock }
    }

    fn findings(&self, opened: &Opened, study: &Study) -> ManagementFindings {
        let Study { managed, unmanaged, .. } = study;
        // A fully throttled chip may not wear at all, so its MTTF is capped.
        let years = |history: &History| history.life(&self.plant.die.wear, None).years.min(1e30);
        let estimator_error = |history: &History| history.mean_figure(|stretch| stretch.estimator_error);
        let (life, unmanaged_mttf, throttled_mttf) =
            (years(managed), years(unmanaged), years(&study.throttled));
        ManagementFindings {
            unmanaged_mttf,
            gain: life / unmanaged_mttf - 1.0,
            throttled_mttf,
            gain_over_throttling: life / throttled_mttf - 1.0,
            levelled_mttf: years(&study.levelled),
            simulated_seconds: (opened.periods + managed.rounds() * self.clock.periods_per_round) as f64
                * self.clock.period,
            target: self.rules.target,
            target_met: life >= self.rules.target,
            // Budget saved in the warm-up can push the counted rounds slightly over it. A whole run never exceeds it.
            performance_loss: managed.mean_figure(|stretch| stretch.loss).min(self.rules.budget),
            migrations: managed.opening.migrations,
            estimator_error: estimator_error(managed).max(estimator_error(unmanaged)),
            estimator_test_error: opened.network.as_ref().map_or(0.0, |network| network.test_error),
            training_examples: if opened.network.is_some() { TRAINING_EXAMPLES } else { 0 },
            tiles: self.plant.tiling.tiles.clone(),
            thread_watts: managed.mean(|stretch| &stretch.thread_watts),
            managed: managed.opening.periods.clone(),
            unmanaged: unmanaged.opening.periods.clone(),
        }
    }

    fn outcome_of(&self, opened: &Opened, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let plant = &self.plant;
        let (study, wear) = (opened.study(), &plant.die.wear);
        let mut life = study.managed.life(wear, self.settles.then_some(solver.sampling.confidence));
        if self.settles && study.managed.has_acted() {
            life.run_error = life.run_error.max(WANDER.min(solver.sampling.precision) - life.step_error);
        }
        let findings = self.findings(opened, &study);
        let lifetime = if self.settles {
            let sampled_mean = 1.0 / wear.in_series(&study.managed.opening.rates);
            let is_sampled = solver.method == Some(Method::MonteCarlo);
            let sample = if is_sampled { Some((samples.get(super::MAIN)?, sampled_mean)) } else { None };
            uncertain_series_life(life.estimate(), wear.shape, solver, sample)
        } else {
            series_life(life.estimate(), wear.shape, solver, samples)?
        };
        let seconds = findings.simulated_seconds;
        let mut notices = Vec::from_iter(notices::missed_target(&findings, life.years));
        notices.extend(notices::poor_estimator(&findings));
        notices.extend(notices::doubts_about_power(plant, &study, &self.heat_source));
        if !self.settles {
            notices.extend(notices::short_run(plant, &study, seconds));
        } else if samples.complete {
            notices.extend(notices::unsettled(plant, &study, life, seconds, solver.sampling.precision));
            notices.extend(
                study.outlasts_budget(&self.closed_loop(opened)).then(|| notices::too_few_swaps(&study)),
            );
            notices.extend((solver.method == Some(Method::Exact)).then(notices::not_exact));
        } else {
            // The run is incomplete, so the chip may yet heat up.
            notices.retain(|notice| notice.code != NoticeCode::NeverHeats);
        }
        Some(Outcome::new(lifetime, Findings::Management(findings), notices))
    }
}

impl Model for Management {
    fn time_unit(&self) -> &str {
        "years"
    }

    fn plan(&self, solver: &Solver, _: u64, progress: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        self.opened(progress).map(|_| series_plan(solver))
    }

    /// Samples lifetimes at the initial window's wear rates, which every worker can compute independently.
    fn simulation(&self, _: u32) -> Box<dyn Simulation + '_> {
        let study = self.opened(&|_| {}).expect("the plan has solved it").study();
        Box::new(FirstOfMany::new(&self.plant.die.wear, &study.managed.opening.rates))
    }

    fn follow_up(&self, solver: &Solver, _: &Samples, progress: Progress) -> Option<Stage> {
        let opened = self.opened(progress).ok().filter(|_| self.settles)?;
        // The first stage is empty, so that the host can show the initial window's result at once.
        let is_first = !opened.is_shown.swap(true, Ordering::Relaxed);
        let span = if is_first {
            [0.0; 2]
        } else {
            opened.study().extend(&self.closed_loop(opened), &solver.sampling, progress)?
        };
        Some(Stage { recipes: Vec::new(), span })
    }

    fn preview(&self, solver: &Solver) -> Option<Outcome> {
        // A run of a given duration has no preview.
        let periods =
            Some(self.opening_periods / PREVIEW_IN).filter(|&periods| self.settles && periods > 1)?;
        let opened = self.open(Clock { steps_per_period: 1, ..self.clock }, periods, &|_| {}).ok()?;
        self.outcome_of(&opened, solver, &Samples::default())
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        self.outcome_of(self.opened(&|_| {}).ok()?, solver, samples)
    }
}
