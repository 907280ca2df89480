//! A managed chip and three unmanaged baselines on the same workloads, run until their MTTFs converge.

use super::controller::{Controller, ControllerConfig};
use super::history::{History, MttfEstimate};
use super::plant::Setting;
use super::run::ClosedLoop;
use super::run_state::Timing;
use crate::models::die::OutOfRange;
use crate::numeric::{Progress, sub_progress};
use crate::sampling::SamplingOptions;

/// Minimum number of rounds. With fewer, rounds that happen to be similar could give too narrow an interval.
const MIN_ROUNDS: usize = 5;
/// Minimum number of rounds if the controller acts, so that it can settle. It applies to precisions below
/// `COARSE_PRECISION`.
const MIN_MANAGED_ROUNDS: usize = 10;
const COARSE_PRECISION: f64 = 0.02;
/// Minimum and maximum number of rounds per replication, if there are several.
const ROUNDS_PER_REPLICATION: [usize; 2] = [4, 10];
/// If migration is costly, the run lasts until the budget has paid for this many swaps.
const MIN_SWAPS: f64 = 40.0;
/// Maximum difference between the performance losses of the throttled and the managed chip.
const LOSS_TOLERANCE: f64 = 5e-4;
/// Number of rounds that the work limit always allows, however costly a round is.
const MIN_ALLOWED_ROUNDS: usize = 3;
/// Work limit for the managed chip alone. The time is estimated from operation counts, not measured.
const MAX_NANOSECONDS: f64 = 2e10;

#[derive(Clone)]
pub struct Study {
    pub managed: History,
    /// Throttled uniformly, to the same performance loss as the managed chip.
    pub throttled: History,
    pub unmanaged: History,
    /// Every core draws the mean core power.
    pub levelled: History,
    /// The out-of-range temperature that ended the study before convergence, if any.
    pub overheating: Option<OutOfRange>,
}

/// Returns the number of rounds that the work limit allows.
fn max_rounds(closed_loop: &ClosedLoop) -> usize {
    let (plant, Timing { steps_per_period, periods_per_round, .. }) = (closed_loop.plant, closed_loop.timing);
    let state_size = plant.patterns.len() * closed_loop.dynamics.time_constants.len();
    let step_nanoseconds = 3000.0 + plant.die.plan.blocks.len() as f64 * (50.0 + 0.4 * state_size as f64);
    ((MAX_NANOSECONDS / (step_nanoseconds * (periods_per_round * (steps_per_period + 2)) as f64)) as usize)
        .max(MIN_ALLOWED_ROUNDS)
}

/// Returns the rounds in which the budget pays for `MIN_SWAPS` swaps, or `None` if they exceed the work limit.
fn rounds_for_swaps(closed_loop: &ClosedLoop, history: &History) -> Option<usize> {
    let round = closed_loop.timing.period * closed_loop.timing.periods_per_round as f64;
    let rounds = (MIN_SWAPS * history.controller().seconds_per_swap() / round).ceil() as usize;
    (rounds <= max_rounds(closed_loop)).then_some(rounds)
}

/// Predicts the total number of rounds that `history` needs to reach the precision.
fn rounds_needed(closed_loop: &ClosedLoop, history: &History, options: &SamplingOptions) -> usize {
    let MttfEstimate { sampling_error, step_error, .. } =
        history.mttf(&closed_loop.plant.die.wear, Some(options.confidence));
    // More rounds do not reduce the time-step error.
    let allowed_error = (options.precision - step_error).max(options.precision / 2.0).max(step_error / 4.0);
    let forecast = (history.rounds() as f64 * (sampling_error / allowed_error).powi(2)).ceil() as usize;
    let (replications, needs_settling) =
        (history.replication_count(), history.has_acted() && options.precision < COARSE_PRECISION);
    let [lower_bound, upper_bound] = match (replications, needs_settling) {
        (1, false) => [MIN_ROUNDS, usize::MAX],
        (1, true) => [MIN_MANAGED_ROUNDS, usize::MAX],
        (_, false) => [replications, ROUNDS_PER_REPLICATION[1] * replications],
        (_, true) => ROUNDS_PER_REPLICATION.map(|each| each * replications),
    };
    let lower_bound = lower_bound.max(rounds_for_swaps(closed_loop, history).unwrap_or(0));
    let needed = if history.rounds() < lower_bound { lower_bound } else { forecast.min(upper_bound) };
    needed.min(max_rounds(closed_loop))
}

impl Study {
    /// Simulates the initial window of `periods` periods for all four chips.
    pub fn start(
        closed_loop: &ClosedLoop,
        config: ControllerConfig,
        periods: usize,
        progress: Progress,
    ) -> Result<Self, OutOfRange> {
        let initial = closed_loop.plant.initial_setting();
        let unmanaged = |closed_loop: &ClosedLoop, setting: Setting, from: f64| {
            let controller = Controller::new(ControllerConfig { target: 0.0, ..config }, setting);
            History::start(closed_loop, controller, periods, &sub_progress(progress, from, from + 0.2))
        };
        let managed = History::start(
            closed_loop,
            Controller::new(config, initial.clone()),
            periods,
            &sub_progress(progress, 0.0, 0.4),
        )?;
        Ok(Self {
            throttled: unmanaged(
                closed_loop,
                Setting { throttle: managed.initial_window.loss, ..initial.clone() },
                0.4,
            )?,
            levelled: unmanaged(closed_loop, Setting { is_levelled: true, ..initial.clone() }, 0.6)?,
            unmanaged: unmanaged(closed_loop, initial, 0.8)?,
            managed,
            overheating: None,
        })
    }

    /// Whether the budget pays for swaps too rarely for the run to show their benefit.
    pub fn has_too_few_swaps(&self, closed_loop: &ClosedLoop) -> bool {
        rounds_for_swaps(closed_loop, &self.managed).is_none()
    }

    /// Runs one more round of each chip that has not converged. Returns the fraction of the total work done before and
    /// after this call, or `None` if nothing was left to do.
    pub fn run_round(
        &mut self,
        closed_loop: &ClosedLoop,
        options: &SamplingOptions,
        progress: Progress,
    ) -> Option<[f64; 2]> {
        if self.overheating.is_some() {
            return None;
        }
        let loss = self.managed.mean_scalar(|stats| stats.loss);
        if (self.throttled.controller().setting.throttle - loss).abs()
            > LOSS_TOLERANCE.min(options.precision / 4.0)
        {
            self.throttled.restart_with_throttle(loss);
        }
        let (mut done, mut remaining, mut unconverged) = (0, 0, Vec::new());
        for history in [&mut self.managed, &mut self.throttled, &mut self.unmanaged, &mut self.levelled] {
            let to_run = rounds_needed(closed_loop, history, options).saturating_sub(history.rounds());
            (done, remaining) = (done + history.rounds(), remaining + to_run);
            unconverged.extend((to_run > 0).then_some(history));
        }
        let progress_at = |rounds: usize| (done + rounds) as f64 / (done + remaining) as f64;
        let span = (remaining > 0).then(|| [progress_at(0), progress_at(unconverged.len())]);
        let extend = |(index, history): (usize, &mut History)| {
            history
                .run_round(closed_loop, &sub_progress(progress, progress_at(index), progress_at(index + 1)))
        };
        self.overheating = unconverged.into_iter().enumerate().try_for_each(extend).err();
        span
    }
}
