//! The validated scenario, and what is computed from it before the controller runs.

use super::controller::ControllerConfig;
use super::cost_aware::Sensitivities;
use super::estimator::Estimator;
use super::fields::{EstimatorKind, Policy};
use super::plant::Plant;
use super::run::ClosedLoop;
use super::run_state::Timing;
use super::study::Study;
use crate::fields::Problems;
use crate::models::die::OutOfRange;
use crate::numeric::{Progress, sub_progress};
use crate::physics::heat::FosterNetwork;
use std::sync::Arc;

/// Approximate cost of the thermal solution and the training, in time steps. It apportions the progress.
const SETUP_STEPS: f64 = 2500.0;

pub struct Management {
    pub plant: Plant,
    pub config: ControllerConfig,
    pub timing: Timing,
    /// Control periods in the initial window, which the report plots.
    pub initial_periods: usize,
    /// Whether the run continues after the initial window until the MTTF has converged.
    pub runs_to_convergence: bool,
    pub estimator: EstimatorKind,
    /// Path of the field against which overheating is reported.
    pub power_field: String,
}

/// The thermal model and the estimator, with the initial window simulated.
pub struct Setup {
    pub timing: Timing,
    /// Control periods in the initial window.
    pub periods: usize,
    dynamics: FosterNetwork,
    sensitivities: Sensitivities,
    pub network: Option<Arc<Estimator>>,
    pub initial_study: Study,
}

impl Setup {
    /// Builds the thermal model and the estimator, and simulates the initial window of `periods` periods.
    pub fn new(
        model: &Management,
        timing: Timing,
        periods: usize,
        progress: Progress,
    ) -> Result<Self, Problems> {
        let Management { plant, config, .. } = model;
        let overheated =
            |error: OutOfRange| Problems::one(&model.power_field, error.describe(&plant.die.plan.names));
        let steps = (periods * timing.steps_per_period) as f64;
        let setup_fraction = SETUP_STEPS / (SETUP_STEPS + steps);
        let dynamics = plant
            .dynamics(&sub_progress(progress, 0.0, 0.6 * setup_fraction))
            .map_err(|message| Problems::one("package", message))?;
        let network = match model.estimator {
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
        let sensitivities = match config.policy {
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
        let study =
            Study::start(&closed_loop, *config, periods, &sub_progress(progress, setup_fraction, 1.0))
                .map_err(overheated)?;
        for history in [&study.managed, &study.unmanaged] {
            plant.die.wear.series_mttf(&history.initial_window.rates)?;
        }
        Ok(Self { timing, periods, dynamics, sensitivities, network, initial_study: study })
    }

    pub fn closed_loop<'a>(&'a self, plant: &'a Plant) -> ClosedLoop<'a> {
        let Self { dynamics, sensitivities, network, timing, .. } = self;
        ClosedLoop { plant, dynamics, sensitivities, network: network.as_deref(), timing: *timing }
    }
}
