//! A managed chip and three unmanaged baselines on the same workloads, run until their MTTFs converge.

use super::controller::{Controller, Rules};
use super::history::{History, Life};
use super::plant::Setting;
use super::run::{Clock, ClosedLoop};
use crate::models::die::OutOfRange;
use crate::numeric::{Progress, part_of};
use crate::sampling::SamplingOptions;

/// Minimum number of rounds. With fewer, rounds that happen to be similar could give too narrow an interval.
const LEAST_ROUNDS: usize = 5;
/// Minimum number of rounds if the controller acts, so that it can settle. It applies to precisions below `ROUGH`.
const LEAST_MANAGED_ROUNDS: usize = 10;
const ROUGH: f64 = 0.02;
/// Minimum and maximum number of rounds per replication, if there are several.
const ROUNDS_EACH: [usize; 2] = [4, 10];
/// If migration is costly, the run lasts until the budget has paid for this many swaps.
const LEAST_SWAPS: f64 = 40.0;
/// Maximum difference between the performance losses of the throttled and the managed chip.
const LOSS_TOLERANCE: f64 = 5e-4;
/// Number of rounds that the work limit always allows, however costly a round is.
const FEWEST_ROUNDS: usize = 3;
/// Work limit for the managed chip alone. The time is estimated from operation counts, not measured.
const MOST_NANOSECONDS: f64 = 2e10;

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
fn most_rounds(closed: &ClosedLoop) -> usize {
    let (plant, Clock { steps_per_period, periods_per_round, .. }) = (closed.plant, closed.clock);
    let lags = plant.patterns.len() * closed.dynamics.time_constants.len();
    let step = 3000.0 + plant.die.plan.blocks.len() as f64 * (50.0 + 0.4 * lags as f64);
    ((MOST_NANOSECONDS / (step * (periods_per_round * (steps_per_period + 2)) as f64)) as usize)
        .max(FEWEST_ROUNDS)
}

/// Returns the rounds in which the budget pays for `LEAST_SWAPS` swaps, or `None` if they exceed the work limit.
fn rounds_for_swaps(closed: &ClosedLoop, history: &History) -> Option<usize> {
    let round = closed.clock.period * closed.clock.periods_per_round as f64;
    let rounds = (LEAST_SWAPS * history.controller().seconds_per_swap() / round).ceil() as usize;
    (rounds <= most_rounds(closed)).then_some(rounds)
}

/// Predicts the total number of rounds that `history` needs to reach the precision.
fn rounds_needed(closed: &ClosedLoop, history: &History, options: &SamplingOptions) -> usize {
    let Life { run_error, step_error, .. } = history.life(&closed.plant.die.wear, Some(options.confidence));
    // More rounds do not reduce the time-step error.
    let allowed = (options.precision - step_error).max(options.precision / 2.0).max(step_error / 4.0);
    let forecast = (history.rounds() as f64 * (run_error / allowed).powi(2)).ceil() as usize;
    let (runs, is_thorough) = (history.side_by_side(), history.has_acted() && options.precision < ROUGH);
    let [least, most] = match (runs, is_thorough) {
        (1, false) => [LEAST_ROUNDS, usize::MAX],
        (1, true) => [LEAST_MANAGED_ROUNDS, usize::MAX],
        (_, false) => [runs, ROUNDS_EACH[1] * runs],
        (_, true) => ROUNDS_EACH.map(|each| each * runs),
    };
    let least = least.max(rounds_for_swaps(closed, history).unwrap_or(0));
    let needed = if history.rounds() < least { least } else { forecast.min(most) };
    needed.min(most_rounds(closed))
}

impl Study {
    /// Simulates the initial window of `periods` periods for all four chips.
    pub fn open(
        closed: &ClosedLoop,
        rules: Rules,
        periods: usize,
        progress: Progress,
    ) -> Result<Self, OutOfRange> {
        let first = closed.plant.first_setting();
        let unmanaged = |closed: &ClosedLoop, setting: Setting, from: f64| {
            let controller = Controller::new(Rules { target: 0.0, ..rules }, setting);
            History::open(closed, controller, periods, &part_of(progress, from, from + 0.2))
        };
        let managed = History::open(
            closed,
            Controller::new(rules, first.clone()),
            periods,
            &part_of(progress, 0.0, 0.4),
        )?;
        Ok(Self {
            throttled: unmanaged(closed, Setting { throttle: managed.opening.loss, ..first.clone() }, 0.4)?,
            levelled: unmanaged(closed, Setting { is_levelled: true, ..first.clone() }, 0.6)?,
            unmanaged: unmanaged(closed, first, 0.8)?,
            managed,
            overheating: None,
        })
    }

    /// Whether the budget pays for swaps too rarely for the run to show their benefit.
    pub fn outlasts_budget(&self, closed: &ClosedLoop) -> bool {
        rounds_for_swaps(closed, &self.managed).is_none()
    }

    /// Runs one more round of each chip that has not converged. Returns the fraction of the total work done before and
    /// after this call, or `None` if nothing was left to do.
    pub fn extend(
        &mut self,
        closed: &ClosedLoop,
        options: &SamplingOptions,
        progress: Progress,
    ) -> Option<[f64; 2]> {
        if self.overheating.is_some() {
            return None;
        }
        let loss = self.managed.mean_figure(|stretch| stretch.loss);
        if (self.throttled.controller().setting.throttle - loss).abs()
            > LOSS_TOLERANCE.min(options.precision / 4.0)
        {
            self.throttled.throttle_afresh(loss);
        }
        let (mut done, mut left, mut unsettled) = (0, 0, Vec::new());
        for history in [&mut self.managed, &mut self.throttled, &mut self.unmanaged, &mut self.levelled] {
            let to_run = rounds_needed(closed, history, options).saturating_sub(history.rounds());
            (done, left) = (done + history.rounds(), left + to_run);
            unsettled.extend((to_run > 0).then_some(history));
        }
        let share = |rounds: usize| (done + rounds) as f64 / (done + left) as f64;
        let span = (left > 0).then(|| [share(0), share(unsettled.len())]);
        let extend = |(place, history): (usize, &mut History)| {
            history.extend(closed, &part_of(progress, share(place), share(place + 1)))
        };
        self.overheating = unsettled.into_iter().enumerate().try_for_each(extend).err();
        span
    }
}
