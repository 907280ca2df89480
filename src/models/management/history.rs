//! One chip's simulation: its initial window, the rounds that follow, and the MTTF estimated from them.

use super::controller::Controller;
use super::fields::Policy;
use super::run::{Clock, ClosedLoop, Run, Stretch, accumulate};
use crate::models::die::{OutOfRange, Wear};
use crate::numeric::argsort;
use crate::numeric::special::student_factor;
use crate::numeric::{Progress, add_scaled, part_of};
use crate::sampling::{Estimate, Stream};

/// Thermal modes with a longer time constant, in seconds, are initialised at the mean power under management.
const SLOW: f64 = 1.5;
/// The first 1/n of the rounds are discarded as warm-up, while the controller settles.
const WARM_UP_IN: usize = 4;
/// Maximum number of batches for the confidence interval. Batching is needed because successive rounds are correlated.
const MOST_BATCHES: usize = 12;
/// Number of replications for the migration policy when the same threads stay hot. That policy keeps to one pattern
/// of moves for many minutes before switching to another, so no affordable run averages over the patterns. The
/// confidence interval instead covers the variation between replications.
const MIGRATING_RUNS: usize = 8;
/// Migrations per thread after which the initial placement no longer matters.
const RESTLESS: usize = 4;
/// When the initial thermal state is computed, a period with more pieces of constant power than this uses its mean.
const MOST_PIECES: usize = 64;
/// Remaining time-step error, as a fraction of the correction from subdividing the steps.
const STEP_ERROR: f64 = 0.5;

pub struct History {
    /// Replications, which all continue from the initial window and take rounds in turn.
    runs: Vec<Run>,
    pub opening: Stretch,
    rounds: Vec<Stretch>,
}

/// An MTTF, with the components of its confidence interval as relative half-widths.
#[derive(Clone, Copy)]
pub struct Life {
    pub years: f64,
    /// Error from the random workloads and from incomplete convergence.
    pub run_error: f64,
    pub step_error: f64,
}

impl Life {
    pub fn estimate(self) -> Estimate {
        Estimate::around(self.years, self.years * (self.run_error + self.step_error).max(1e-4))
    }
}

/// Returns a run in the periodic steady state of its first `periods` periods, with the controller taking no action.
/// Also returns each pattern's mean power over the second half of those periods.
fn resting_run(
    closed: &ClosedLoop,
    controller: Controller,
    periods: usize,
    progress: Progress,
) -> (Run, Vec<f64>) {
    let (plant, Clock { period, periods_per_round, .. }) = (closed.plant, closed.clock);
    let cold = closed.dynamics.settled(&vec![0.0; plant.patterns.len()]);
    let mut run = Run { controller, lags: cold.clone(), periods_done: 0, rounds_done: 0 };
    let mut late_watts = Vec::new();
    while run.periods_done < periods {
        let round = closed.next_round(&run, periods - run.periods_done);
        for done in run.periods_done..periods.min(run.periods_done + periods_per_round) {
            let start = done as f64 * period;
            for (from, seconds) in round.pieces(start, period, MOST_PIECES).unwrap_or(vec![(start, period)]) {
                let watts = plant.watts(
                    &round.mean(from, from + seconds),
                    &round.flows,
                    &run.controller.setting,
                    &|_| true,
                );
                closed.dynamics.hold(&mut run.lags, &watts, seconds);
                if done >= periods / 2 {
                    accumulate(&mut late_watts, &watts, seconds / period / periods.div_ceil(2) as f64);
                }
            }
        }
        run.periods_done += periods_per_round;
        run.rounds_done += 1;
        progress((run.periods_done as f64 / periods as f64).min(1.0));
    }
    closed.dynamics.repeat_for_good(&cold, &mut run.lags, periods as f64 * period, 0.0);
    (Run { periods_done: 0, rounds_done: 0, ..run }, late_watts)
}

impl History {
    /// Simulates the initial window of `periods` periods. The heat sink takes minutes to settle, which is negligible in
    /// a lifetime, so a pilot run finds the mean power under management and the main run starts from that state.
    pub fn open(
        closed: &ClosedLoop,
        controller: Controller,
        periods: usize,
        progress: Progress,
    ) -> Result<Self, OutOfRange> {
        let (mut run, resting_watts) =
            resting_run(closed, controller, periods, &part_of(progress, 0.0, 0.05));
        if !run.controller.is_idle() {
            let coarse = ClosedLoop { clock: Clock { steps_per_period: 1, ..closed.clock }, ..*closed };
            let rehearsal = coarse.follow(&mut run.clone(), periods, false, &part_of(progress, 0.05, 0.3))?;
            if rehearsal.loss > 0.0 || rehearsal.migrations > 0 {
                let seconds = SLOW.min(periods as f64 * closed.clock.period / 4.0);
                let lags = run.lags.chunks_mut(resting_watts.len()).zip(&closed.dynamics.time_constants);
                for (lags, _) in lags.filter(|(_, time_constant)| **time_constant > seconds) {
                    add_scaled(lags, &rehearsal.late_watts, 1.0);
                    add_scaled(lags, &resting_watts, -1.0);
                }
            }
        }
        let opening = closed.follow(&mut run, periods, true, &part_of(progress, 0.3, 1.0))?;
        let Controller { rules, setting, .. } = &run.controller;
        let is_restless =
            rules.policy == Policy::Migration && opening.migrations >= RESTLESS * setting.tile_of.len();
        let count = if is_restless && closed.plant.load.has_hot_threads() { MIGRATING_RUNS } else { 1 };
        let another = |number: usize| {
            let mut run = Run { rounds_done: run.rounds_done + ((number as u64) << 32), ..run.clone() };
            // Shuffle half the replications, or all might keep the initial window's pattern of moves.
            if number >= MIGRATING_RUNS / 2 {
                let mut random = Stream::new(closed.plant.load.seed, !(number as u64));
                let shuffled = argsort((0..closed.plant.tiles()).map(|_| random.uniform()));
                run.controller.setting.tile_of.iter_mut().for_each(|tile| *tile = shuffled[*tile]);
            }
            run
        };
        Ok(Self { runs: (0..count).map(another).collect(), opening, rounds: Vec::new() })
    }

    pub fn controller(&self) -> &Controller {
        &self.runs[0].controller
    }

    /// Discards the rounds so far, and continues with all threads paused for the fraction `share` of the time.
    pub fn throttle_afresh(&mut self, share: f64) {
        self.runs[0].controller.setting.throttle = share;
        self.rounds.clear();
    }

    /// Returns the hottest tile observed, and its temperature in kelvin.
    pub fn hottest(&self) -> (usize, f64) {
        self.rounds
            .iter()
            .map(|round| round.hottest)
            .fold(self.opening.hottest, |a, b| if b.1 > a.1 { b } else { a })
    }

    /// Runs one more round.
    pub fn extend(&mut self, closed: &ClosedLoop, progress: Progress) -> Result<(), OutOfRange> {
        let (runs, Clock { period, periods_per_round, .. }) = (self.runs.len(), closed.clock);
        let run = &mut self.runs[self.rounds.len() % runs];
        let (start, seconds) = (run.lags.clone(), periods_per_round as f64 * period);
        let round = closed.follow(run, periods_per_round, false, progress)?;
        // Thermal modes too slow to settle within the warm-up are set to their periodic steady state.
        let warm_up = seconds * (self.rounds.len() / runs + 1) as f64 / WARM_UP_IN as f64;
        closed.dynamics.repeat_for_good(&start, &mut run.lags, seconds, warm_up);
        self.rounds.push(Stretch { late_watts: Vec::new(), late_rates: Vec::new(), ..round });
        Ok(())
    }

    pub fn rounds(&self) -> usize {
        self.rounds.len()
    }

    pub fn side_by_side(&self) -> usize {
        self.runs.len()
    }

    pub fn has_acted(&self) -> bool {
        !self.runs[0].controller.is_idle()
            && self.counted().iter().any(|stretch| stretch.loss > 0.0 || stretch.migrations > 0)
    }

    /// Returns the rounds after the warm-up, or the initial window if there are no rounds yet.
    pub fn counted(&self) -> &[Stretch] {
        match self.rounds.len() {
            0 => std::slice::from_ref(&self.opening),
            rounds => &self.rounds[rounds / WARM_UP_IN..],
        }
    }

    pub fn mean<'a>(&'a self, values: impl Fn(&'a Stretch) -> &'a [f64]) -> Vec<f64> {
        let (counted, mut means) = (self.counted(), Vec::new());
        counted
            .iter()
            .for_each(|stretch| accumulate(&mut means, values(stretch), 1.0 / counted.len() as f64));
        means
    }

    pub fn mean_figure(&self, figure: fn(&Stretch) -> f64) -> f64 {
        self.counted().iter().map(figure).sum::<f64>() / self.counted().len() as f64
    }

    /// Returns the relative half-width by the delete-one-batch jackknife, as the MTTF is not linear in the rates.
    /// It includes the jackknife bias: a short run underestimates the MTTF, because wear has not yet evened out.
    fn run_error(&self, wear: &Wear, rates: &[f64], confidence: f64) -> f64 {
        let (rounds, whole) = (self.counted(), wear.in_series(rates));
        if rounds.len() < 2 {
            let change = wear.in_series(&self.opening.late_rates) / wear.in_series(&self.opening.rates) - 1.0;
            return student_factor(confidence, 1.0) * change.abs();
        }
        let batches = rounds.len().min(if self.runs.len() > 1 { self.runs.len() } else { MOST_BATCHES });
        let batch_of =
            |round: usize| if self.runs.len() > 1 { round % batches } else { round * batches / rounds.len() };
        let without = |batch: usize| {
            let own: Vec<&Stretch> = (0..rounds.len())
                .filter(|&round| batch_of(round) == batch)
                .map(|round| &rounds[round])
                .collect();
            let (share, mut others) = (own.len() as f64 / rounds.len() as f64, rates.to_vec());
            own.iter().for_each(|round| add_scaled(&mut others, &round.rates, -1.0 / rounds.len() as f64));
            others.iter_mut().for_each(|rate| *rate = rate.max(0.0) / (1.0 - share));
            wear.in_series(&others) / whole - 1.0
        };
        let (changes, count): (Vec<f64>, f64) = ((0..batches).map(without).collect(), batches as f64);
        let mean = changes.iter().sum::<f64>() / count;
        let variance =
            (count - 1.0) / count * changes.iter().map(|change| (change - mean).powi(2)).sum::<f64>();
        let spread = (variance * self.runs.len() as f64).sqrt();
        student_factor(confidence, count - 1.0) * spread + (count - 1.0) * mean.abs()
    }

    /// Returns the MTTF. Without a `confidence`, this run is assumed to repeat exactly and has no sampling error.
    pub fn life(&self, wear: &Wear, confidence: Option<f64>) -> Life {
        let (rates, refinement) =
            (self.mean(|stretch| &stretch.rates), self.mean(|stretch| &stretch.refinement));
        let whole = wear.in_series(&rates);
        let unrefined: Vec<f64> =
            rates.iter().zip(refinement).map(|(rate, added)| (rate - added).max(0.0)).collect();
        Life {
            years: 1.0 / whole,
            run_error: confidence.map_or(0.0, |confidence| self.run_error(wear, &rates, confidence)),
            step_error: STEP_ERROR * (1.0 - wear.in_series(&unrefined) / whole).abs(),
        }
    }
}
