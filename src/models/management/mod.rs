//! Dynamic reliability management: REST's control loop (Yamamoto and Ababei 2014, sections 5, 6 and 8).

mod controller;
mod cost_aware;
mod estimator;
mod fields;
mod findings;
mod history;
mod load;
mod notices;
mod plant;
mod read;
mod readings;
mod run;
mod run_state;
mod sensors;
mod study;
mod synthetic;
mod time_stepping;
mod traffic;
mod workload;

pub use findings::ManagementFindings;

use super::die::{OutOfRange, SeriesSystem, series_life, series_plan, uncertain_series_life};
use super::{Findings, Model, ModelEntry, Outcome, ReadModel};
use crate::fields::{Diagnostics, NoticeCode, Problems, Refused};
use crate::lifetime::{Method, Solver};
use crate::numeric::{Progress, sub_progress};
use crate::physics::heat::FosterNetwork;
use crate::sampling::{Goal, Samples, Simulation, Stage};
use controller::ControllerConfig;
use cost_aware::Sensitivities;
use estimator::{Estimator, TRAINING_EXAMPLES};
use fields::{EstimatorKind, ManagementScenario, Policy};
use history::History;
use plant::Plant;
use run::ClosedLoop;
use run_state::Timing;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use study::Study;

/// The `management` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Management>("management");

/// Minimum relative error reported once the controller has acted, unless a tighter precision was requested.
/// A controller drifts too slowly for a few rounds to show it.
const MIN_DRIFT_ERROR: f64 = 1e-3;

/// A preview runs the initial window's periods divided by this, with one time step per period.
const PREVIEW_DIVISOR: usize = 6;

/// Approximate cost of the thermal solution and the training, in time steps. It apportions the progress.
const SETUP_STEPS: f64 = 2500.0;

struct Management {
    plant: Plant,
    config: ControllerConfig,
    timing: Timing,
    /// Control periods in the initial window, which the report plots.
    initial_periods: usize,
    /// Whether the run continues after the initial window until the MTTF has converged.
    runs_to_convergence: bool,
    estimator: EstimatorKind,
    /// Path of the field against which overheating is reported.
    power_field: String,
    session: OnceLock<Result<Session, Problems>>,
}

struct Session {
    timing: Timing,
    periods: usize,
    dynamics: FosterNetwork,
    sensitivities: Sensitivities,
    network: Option<Arc<Estimator>>,
    study: Mutex<Study>,
    has_shown_initial_window: AtomicBool,
}

impl ReadModel for Management {
    type Scenario = ManagementScenario;

    fn read(scenario: &ManagementScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let plant = read::read_plant(scenario, diagnostics)?;
        let power_field = if scenario.power.is_given() {
            scenario.power.path()
        } else if scenario.mcpat.report.is_given() {
            scenario.mcpat.report.path()
        } else {
            scenario.workload.get()?.mean_power.path()
        };
        let (timing, initial_periods) = read::read_timing(scenario, &plant.load, diagnostics)?;
        Ok(Self {
            timing,
            initial_periods,
            runs_to_convergence: !scenario.duration.is_given(),
            plant,
            config: read::read_controller_config(scenario)?,
            estimator: scenario.estimator.value()?,
            power_field: power_field.into(),
            session: OnceLock::new(),
        })
    }
}

impl Session {
    fn study(&self) -> MutexGuard<'_, Study> {
        self.study.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Management {
    /// Builds the thermal model and the estimator, and simulates the initial window of `periods` periods.
    fn start_session(&self, timing: Timing, periods: usize, progress: Progress) -> Result<Session, Problems> {
        let Self { plant, config: rules, .. } = self;
        let overheated =
            |error: OutOfRange| Problems::one(&self.power_field, error.describe(&plant.die.plan.names));
        let steps = (periods * timing.steps_per_period) as f64;
        let setup_fraction = SETUP_STEPS / (SETUP_STEPS + steps);
        let dynamics = plant
            .dynamics(&sub_progress(progress, 0.0, 0.6 * setup_fraction))
            .map_err(|message| Problems::one("package", message))?;
        let network = match self.estimator {
            EstimatorKind::Exact => None,
            EstimatorKind::Network => Some(
                Estimator::trained(
                    plant,
                    &dynamics,
                    &sub_progress(progress, 0.6 * setup_fraction, setup_fraction),
                )
                .map_err(overheated)?,
            ),
        };
        let sensitivities = match rules.policy {
            Policy::CostAware => Sensitivities::of(plant, &dynamics).map_err(overheated)?,
            _ => Sensitivities::none(),
        };
        let closed_loop = ClosedLoop {
            plant,
            dynamics: &dynamics,
            sensitivities: &sensitivities,
            network: network.as_deref(),
            timing,
        };
        let study = Study::start(&closed_loop, *rules, periods, &sub_progress(progress, setup_fraction, 1.0))
            .map_err(overheated)?;
        for history in [&study.managed, &study.unmanaged] {
            plant.die.wear.series_mttf(&history.initial_window.rates)?;
        }
        Ok(Session {
            timing,
            periods,
            dynamics,
            sensitivities,
            network,
            study: Mutex::new(study),
            has_shown_initial_window: AtomicBool::new(false),
        })
    }

    fn session(&self, progress: Progress) -> Result<&Session, Problems> {
        self.session
            .get_or_init(|| self.start_session(self.timing, self.initial_periods, progress))
            .as_ref()
            .map_err(Clone::clone)
    }

    fn closed_loop<'a>(
        &'a self,
        Session { dynamics, sensitivities, network, timing: clock, .. }: &'a Session,
    ) -> ClosedLoop<'a> {
        ClosedLoop {
            plant: &self.plant,
            dynamics,
            sensitivities,
            network: network.as_deref(),
            timing: *clock,
        }
    }

    fn findings(&self, session: &Session, study: &Study) -> ManagementFindings {
        let Study { managed, unmanaged, .. } = study;
        // A fully throttled chip may not wear at all, so its MTTF is capped.
        let years = |history: &History| history.mttf(&self.plant.die.wear, None).years.min(1e30);
        let estimator_error = |history: &History| history.mean_scalar(|stats| stats.estimator_error);
        let (life, unmanaged_mttf, throttled_mttf) =
            (years(managed), years(unmanaged), years(&study.throttled));
        ManagementFindings {
            unmanaged_mttf,
            gain: life / unmanaged_mttf - 1.0,
            throttled_mttf,
            gain_over_throttling: life / throttled_mttf - 1.0,
            levelled_mttf: years(&study.levelled),
            simulated_seconds: (session.periods + managed.rounds() * self.timing.periods_per_round) as f64
                * self.timing.period,
            target: self.config.target,
            target_met: life >= self.config.target,
            // Budget saved in the warm-up can push the counted rounds slightly over it. A whole run never exceeds it.
            performance_loss: managed.mean_scalar(|stats| stats.loss).min(self.config.budget),
            migrations: managed.initial_window.migrations,
            estimator_error: estimator_error(managed).max(estimator_error(unmanaged)),
            estimator_test_error: session.network.as_ref().map_or(0.0, |network| network.test_error),
            training_examples: if session.network.is_some() { TRAINING_EXAMPLES } else { 0 },
            tiles: self.plant.die.tiling.tiles.clone(),
            thread_watts: managed.mean_vector(|stats| &stats.thread_watts),
            managed: managed.initial_window.periods.clone(),
            unmanaged: unmanaged.initial_window.periods.clone(),
        }
    }

    fn outcome_of(&self, session: &Session, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let plant = &self.plant;
        let (study, wear) = (session.study(), &plant.die.wear);
        let mut life =
            study.managed.mttf(wear, self.runs_to_convergence.then_some(solver.sampling.confidence));
        if self.runs_to_convergence && study.managed.has_acted() {
            life.sampling_error =
                life.sampling_error.max(MIN_DRIFT_ERROR.min(solver.sampling.precision) - life.step_error);
        }
        let findings = self.findings(session, &study);
        let lifetime = if self.runs_to_convergence {
            let sampled_mean = 1.0 / wear.series_rate(&study.managed.initial_window.rates);
            let is_sampled = solver.method == Some(Method::MonteCarlo);
            let sample = if is_sampled { Some((samples.get(super::MAIN)?, sampled_mean)) } else { None };
            uncertain_series_life(life.estimate(), wear.shape, solver, sample)
        } else {
            series_life(life.estimate(), wear.shape, solver, samples)?
        };
        let seconds = findings.simulated_seconds;
        let mut notices = Vec::from_iter(notices::missed_target(&findings, life.years));
        notices.extend(notices::poor_estimator(&findings));
        notices.extend(notices::power_plausibility(plant, &study, &self.power_field));
        if !self.runs_to_convergence {
            notices.extend(notices::short_run(plant, &study, seconds));
        } else if samples.complete {
            notices.extend(notices::convergence_notices(
                plant,
                &study,
                life,
                seconds,
                solver.sampling.precision,
            ));
            notices.extend(
                study.has_too_few_swaps(&self.closed_loop(session)).then(|| notices::too_few_swaps(&study)),
            );
            notices.extend((solver.method == Some(Method::Exact)).then(notices::exact_method_ignored));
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
        self.session(progress).map(|_| series_plan(solver))
    }

    /// Samples lifetimes at the initial window's wear rates, which every worker can compute independently.
    fn simulation(&self, _: u32) -> Box<dyn Simulation + '_> {
        let study = self.session(&|_| {}).expect("the plan has solved it").study();
        Box::new(SeriesSystem::new(&self.plant.die.wear, &study.managed.initial_window.rates))
    }

    fn follow_up(&self, solver: &Solver, _: &Samples, progress: Progress) -> Option<Stage> {
        let session = self.session(progress).ok().filter(|_| self.runs_to_convergence)?;
        // The first stage is empty, so that the host can show the initial window's result at once.
        let is_first = !session.has_shown_initial_window.swap(true, Ordering::Relaxed);
        let span = if is_first {
            [0.0; 2]
        } else {
            session.study().run_round(&self.closed_loop(session), &solver.sampling, progress)?
        };
        Some(Stage { recipes: Vec::new(), span })
    }

    fn preview(&self, solver: &Solver) -> Option<Outcome> {
        // A run of a given duration has no preview.
        let periods = Some(self.initial_periods / PREVIEW_DIVISOR)
            .filter(|&periods| self.runs_to_convergence && periods > 1)?;
        let session =
            self.start_session(Timing { steps_per_period: 1, ..self.timing }, periods, &|_| {}).ok()?;
        self.outcome_of(&session, solver, &Samples::default())
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        self.outcome_of(self.session(&|_| {}).ok()?, solver, samples)
    }
}
