//! Dynamic reliability management: REST's control loop (Yamamoto and Ababei 2014, sections 5, 6 and 8).

mod controller;
mod cost_aware;
mod estimator;
mod fields;
mod findings;
mod history;
mod load;
mod notices;
mod outcome;
mod plant;
mod read;
mod readings;
mod run;
mod run_state;
mod sensors;
mod setup;
mod study;
mod synthetic;
mod time_stepping;
mod traffic;
mod workload;

pub use findings::ManagementFindings;

use super::die::{SeriesSystem, series_plan};
use super::{ModelEntry, Outcome, PreparedModel, ReadModel, Run, Step, ValidatedModel};
use crate::fields::{Diagnostics, Problems, Refused};
use crate::lifetime::Solver;
use crate::numeric::Progress;
use crate::sampling::{Goal, Samples, Simulation};
use fields::ManagementScenario;
use outcome::outcome;
use run_state::Timing;
use setup::{Management, Setup};
use std::sync::Arc;
use study::Study;

/// The `management` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Management>("management");

/// A preview runs the initial window's periods divided by this, with one time step per period.
const PREVIEW_DIVISOR: usize = 6;

struct PreparedManagement {
    model: Arc<Management>,
    setup: Setup,
}

struct ManagementRun {
    prepared: Arc<PreparedManagement>,
    study: Study,
    phase: Phase,
}

#[derive(Clone, Copy)]
enum Phase {
    /// The initial window has been simulated, and its result is worth showing before the first round.
    InitialWindow,
    Converging,
    Finished,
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
        })
    }
}

impl ValidatedModel for Management {
    fn time_unit(&self) -> &str {
        "years"
    }

    fn prepare(self: Arc<Self>, progress: Progress) -> Result<Arc<dyn PreparedModel>, Problems> {
        let setup = Setup::new(&self, self.timing, self.initial_periods, progress)?;
        Ok(Arc::new(PreparedManagement { model: self, setup }))
    }

    fn preview(&self, solver: &Solver) -> Option<Outcome> {
        // A run of a given duration has no preview.
        let periods = Some(self.initial_periods / PREVIEW_DIVISOR)
            .filter(|&periods| self.runs_to_convergence && periods > 1)?;
        // Any problem is reported by `prepare`, which follows.
        let setup = Setup::new(self, Timing { steps_per_period: 1, ..self.timing }, periods, &|_| {}).ok()?;
        outcome(self, &setup, &setup.initial_study, solver, &Samples::default())
    }
}

impl PreparedModel for PreparedManagement {
    fn start(self: Arc<Self>, _: &Solver, _: u64, _: Progress) -> Result<Box<dyn Run>, Problems> {
        let phase = if self.model.runs_to_convergence { Phase::InitialWindow } else { Phase::Finished };
        Ok(Box::new(ManagementRun { study: self.setup.initial_study.clone(), prepared: self, phase }))
    }

    /// Samples lifetimes at the initial window's wear rates, which every worker can compute independently.
    fn simulation(&self, _: u32, _: bool) -> Box<dyn Simulation + '_> {
        let rates = &self.setup.initial_study.managed.initial_window.rates;
        Box::new(SeriesSystem::new(&self.model.plant.die.wear, rates))
    }
}

impl Run for ManagementRun {
    fn goals(&self, solver: &Solver) -> Vec<(u32, Goal)> {
        series_plan(solver)
    }

    fn step(&mut self, solver: &Solver, _: &Samples, progress: Progress) -> Step {
        let PreparedManagement { model, setup } = &*self.prepared;
        let span = match self.phase {
            Phase::InitialWindow => Some([0.0; 2]),
            Phase::Converging => {
                self.study.run_round(&setup.closed_loop(&model.plant), &solver.sampling, progress)
            }
            Phase::Finished => None,
        };
        self.phase = if span.is_some() { Phase::Converging } else { Phase::Finished };
        span.map_or(Step::Done, Step::Report)
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        outcome(&self.prepared.model, &self.prepared.setup, &self.study, solver, samples)
    }
}
