//! A managed chip beside three unmanaged ones on the same workloads, run until their lives have settled.

use super::controller::{Controller, Rules};
use super::history::{History, Life};
use super::plant::Setting;
use super::run::{Clock, ClosedLoop};
use crate::models::die::OutOfRange;
use crate::numeric::{Progress, part_of};
use crate::sampling::SamplingOptions;

/// With fewer, a chance run of like rounds would end the run with too narrow an interval.
const LEAST_ROUNDS: usize = 5;
/// A controller that acts needs more, to show where it settles, unless the precision is as rough as this.
const LEAST_MANAGED_ROUNDS: usize = 10;
const ROUGH: f64 = 0.02;
/// The least and the most, of each of several runs side by side.
const ROUNDS_EACH: [usize; 2] = [4, 10];
/// Where a round is very costly.
const FEWEST_ROUNDS: usize = 3;
/// Counted, and not timed, for the managed chip alone.
const MOST_NANOSECONDS: f64 = 2e10;

pub struct Study {
    pub managed: History,
    /// It loses the same share of its work as the managed chip, evenly.
    pub throttled: History,
    pub unmanaged: History,
    /// Every core has the mean of the threads' power.
    pub levelled: History,
    /// What ended it before it had settled.
    pub overheating: Option<OutOfRange>,
}

/// The rounds that fit in the limit of work.
fn most_rounds(closed: &ClosedLoop) -> usize {
    let (plant, Clock { steps_per_period, periods_per_round, .. }) = (closed.plant, closed.clock);
    let lags = plant.patterns.len() * closed.dynamics.time_constants.len();
    let step = 3000.0 + plant.die.plan.blocks.len() as f64 * (50.0 + 0.4 * lags as f64);
    ((MOST_NANOSECONDS / (step * (periods_per_round * (steps_per_period + 2)) as f64)) as usize)
        .max(FEWEST_ROUNDS)
}

/// A forecast of the rounds after which a history will be precise enough.
fn rounds_needed(closed: &ClosedLoop, history: &History, options: &SamplingOptions) -> usize {
    let Life { run_error, step_error, .. } = history.life(&closed.plant.die.wear, Some(options.confidence));
    // More rounds do nothing for the time step's error.
    let allowed = (options.precision - step_error).max(options.precision / 2.0).max(step_error / 4.0);
    let forecast = (history.rounds() as f64 * (run_error / allowed).powi(2)).ceil() as usize;
    let (runs, is_thorough) = (history.side_by_side(), history.has_acted() && options.precision < ROUGH);
    let [least, most] = match (runs, is_thorough) {
        (1, false) => [LEAST_ROUNDS, usize::MAX],
        (1, true) => [LEAST_MANAGED_ROUNDS, usize::MAX],
        (_, false) => [runs, ROUNDS_EACH[1] * runs],
        (_, true) => ROUNDS_EACH.map(|each| each * runs),
    };
    let needed = if history.rounds() < least { least } else { forecast.min(most) };
    needed.min(most_rounds(closed))
}

impl Study {
    /// Runs the first so many `periods`.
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

    /// The rounds run, and those still to run by the forecast, of the managed, unmanaged and levelled chips.
    fn rounds(&self, closed: &ClosedLoop, options: &SamplingOptions) -> [[usize; 2]; 3] {
        [&self.managed, &self.unmanaged, &self.levelled].map(|history| {
            [history.rounds(), rounds_needed(closed, history, options).saturating_sub(history.rounds())]
        })
    }

    /// Runs one more round of each chip that has not settled. It gives the shares of all the work that are done before
    /// and after that, or `None` if there was nothing left to do.
    pub fn extend(
        &mut self,
        closed: &ClosedLoop,
        options: &SamplingOptions,
        progress: Progress,
    ) -> Option<[f64; 2]> {
        let rounds = self.rounds(closed, options);
        let [managed, unmanaged, levelled] = rounds.map(|[_, left]| left > 0);
        if self.overheating.is_some() || !(managed || unmanaged || levelled) {
            return None;
        }
        let done: usize = rounds.iter().map(|[done, _]| done).sum();
        let all: usize = rounds.as_flattened().iter().sum();
        let now = rounds.iter().filter(|[_, left]| *left > 0).count();
        let [from, to] = [done, done + now].map(|rounds| rounds as f64 / all as f64);
        let quarter = |number: f64| move |done: f64| progress(from + (to - from) * (number + done) / 4.0);
        // The throttled chip goes on for as long as it may have lost another share than the managed one.
        let loss = |history: &History| history.mean_figure(|stretch| stretch.loss);
        let throttled = rounds_needed(closed, &self.throttled, options) > self.throttled.rounds()
            || (loss(&self.throttled) - loss(&self.managed)).abs() > options.precision / 4.0;
        let mut extend = || {
            if managed {
                self.managed.extend(closed, &quarter(0.0))?;
            }
            if managed && throttled {
                self.throttled.throttle(loss(&self.managed));
                self.throttled.extend(closed, &quarter(1.0))?;
            }
            if unmanaged {
                self.unmanaged.extend(closed, &quarter(2.0))?;
            }
            if levelled {
                self.levelled.extend(closed, &quarter(3.0))?;
            }
            Ok(())
        };
        self.overheating = extend().err();
        Some([from, to])
    }
}
