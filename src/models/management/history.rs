//! One chip's simulation: its initial window, the rounds that follow, and the MTTF estimated from them.

use super::controller::Controller;
use super::fields::Policy;
use super::run::{ClosedLoop, RunStats};
use super::run_state::{RunState, Timing, accumulate};
use crate::models::die::{OutOfRange, WearModel};
use crate::numeric::argsort;
use crate::numeric::special::t_critical;
use crate::numeric::{Progress, add_scaled, sub_progress};
use crate::sampling::{Estimate, Stream};

/// Thermal modes with a longer time constant, in seconds, are initialised at the mean power under management.
const SLOW_MODE_SECONDS: f64 = 1.5;
/// The first 1/n of the rounds are discarded as warm-up, while the controller settles.
const WARM_UP_DIVISOR: usize = 4;
/// Maximum number of batches for the confidence interval. Batching is needed because successive rounds are correlated.
const MAX_BATCHES: usize = 12;
/// Number of replications for the migration policy when the same threads stay hot. That policy keeps to one pattern
/// of moves for many minutes before switching to another, so no affordable run averages over the patterns. The
/// confidence interval instead covers the variation between replications.
const MIGRATION_REPLICATIONS: usize = 8;
/// Migrations per thread after which the initial placement no longer matters.
const MIGRATIONS_TO_MIX: usize = 4;
/// When the initial thermal state is computed, a period with more pieces of constant power than this uses its mean.
const MAX_PIECES: usize = 64;
/// Remaining time-step error, as a fraction of the correction from subdividing the steps.
const RESIDUAL_STEP_ERROR: f64 = 0.5;

#[derive(Clone)]
pub struct History {
    /// Replications, which all continue from the initial window and take rounds in turn.
    replications: Vec<RunState>,
    pub initial_window: RunStats,
    rounds: Vec<RunStats>,
}

/// An MTTF, with the components of its confidence interval as relative half-widths.
#[derive(Clone, Copy)]
pub struct MttfEstimate {
    pub years: f64,
    /// Error from the random workloads and from incomplete convergence.
    pub sampling_error: f64,
    pub step_error: f64,
}

impl MttfEstimate {
    pub fn estimate(self) -> Estimate {
        Estimate::around(self.years, self.years * (self.sampling_error + self.step_error).max(1e-4))
    }
}

/// Returns a run in the periodic steady state of its first `periods` periods, with the controller taking no action.
/// Also returns each part's mean power over the second half of those periods.
fn uncontrolled_run(
    closed_loop: &ClosedLoop,
    controller: Controller,
    periods: usize,
    progress: Progress,
) -> (RunState, Vec<f64>) {
    let (plant, Timing { period, periods_per_round, .. }) = (closed_loop.plant, closed_loop.timing);
    let cold = closed_loop.dynamics.steady_state(&vec![0.0; plant.patterns.len()]);
    let mut run = RunState { controller, thermal_state: cold.clone(), periods_done: 0, rounds_done: 0 };
    let mut second_half_watts = Vec::new();
    while run.periods_done < periods {
        let round = closed_loop.next_round(&run, periods - run.periods_done);
        for done in run.periods_done..periods.min(run.periods_done + periods_per_round) {
            let start = done as f64 * period;
            for (from, seconds) in round.pieces(start, period, MAX_PIECES).unwrap_or(vec![(start, period)]) {
                let watts = plant.watts(
                    &round.mean_power(from, from + seconds),
                    &round.flows,
                    &run.controller.setting,
                    &|_| true,
                );
                closed_loop.dynamics.step(&mut run.thermal_state, &watts, seconds);
                if done >= periods / 2 {
                    accumulate(&mut second_half_watts, &watts, seconds / period / periods.div_ceil(2) as f64);
                }
            }
        }
        run.periods_done += periods_per_round;
        run.rounds_done += 1;
        progress((run.periods_done as f64 / periods as f64).min(1.0));
    }
    closed_loop.dynamics.jump_to_periodic_steady_state(
        &cold,
        &mut run.thermal_state,
        periods as f64 * period,
        0.0,
    );
    (RunState { periods_done: 0, rounds_done: 0, ..run }, second_half_watts)
}

impl History {
    /// Simulates the initial window of `periods` periods. The heat sink takes minutes to settle, which is negligible in
    /// a lifetime, so a pilot run finds the mean power under management and the main run starts from that state.
    pub fn start(
        closed_loop: &ClosedLoop,
        controller: Controller,
        periods: usize,
        progress: Progress,
    ) -> Result<Self, OutOfRange> {
        let (mut run, uncontrolled_watts) =
            uncontrolled_run(closed_loop, controller, periods, &sub_progress(progress, 0.0, 0.05));
        if !run.controller.is_disabled() {
            let coarse =
                ClosedLoop { timing: Timing { steps_per_period: 1, ..closed_loop.timing }, ..*closed_loop };
            let pilot =
                coarse.advance(&mut run.clone(), periods, false, &sub_progress(progress, 0.05, 0.3))?;
            if pilot.loss > 0.0 || pilot.migrations > 0 {
                let seconds = SLOW_MODE_SECONDS.min(periods as f64 * closed_loop.timing.period / 4.0);
                let mode_state = run
                    .thermal_state
                    .chunks_mut(uncontrolled_watts.len())
                    .zip(&closed_loop.dynamics.time_constants);
                for (mode_state, _) in mode_state.filter(|(_, time_constant)| **time_constant > seconds) {
                    add_scaled(mode_state, &pilot.second_half_watts, 1.0);
                    add_scaled(mode_state, &uncontrolled_watts, -1.0);
                }
            }
        }
        let initial_window =
            closed_loop.advance(&mut run, periods, true, &sub_progress(progress, 0.3, 1.0))?;
        let Controller { config, setting, .. } = &run.controller;
        let is_mixed = config.policy == Policy::Migration
            && initial_window.migrations >= MIGRATIONS_TO_MIX * setting.tile_of.len();
        let count =
            if is_mixed && closed_loop.plant.load.has_hot_threads() { MIGRATION_REPLICATIONS } else { 1 };
        let replicate = |number: usize| {
            let mut run = RunState { rounds_done: run.rounds_done + ((number as u64) << 32), ..run.clone() };
            // Shuffle half the replications, or all might keep the initial window's pattern of moves.
            if number >= MIGRATION_REPLICATIONS / 2 {
                let mut random = Stream::new(closed_loop.plant.load.seed, !(number as u64));
                let shuffled = argsort((0..closed_loop.plant.tile_count()).map(|_| random.uniform()));
                run.controller.setting.tile_of.iter_mut().for_each(|tile| *tile = shuffled[*tile]);
            }
            run
        };
        Ok(Self { replications: (0..count).map(replicate).collect(), initial_window, rounds: Vec::new() })
    }

    pub fn controller(&self) -> &Controller {
        &self.replications[0].controller
    }

    /// Discards the rounds so far, and continues with all threads paused for the fraction `fraction` of the time.
    pub fn restart_with_throttle(&mut self, fraction: f64) {
        self.replications[0].controller.setting.throttle = fraction;
        self.rounds.clear();
    }

    /// Returns the hottest tile observed, and its temperature in kelvin.
    pub fn hottest(&self) -> (usize, f64) {
        self.rounds
            .iter()
            .map(|round| round.hottest)
            .fold(self.initial_window.hottest, |a, b| if b.1 > a.1 { b } else { a })
    }

    /// Runs one more round.
    pub fn run_round(&mut self, closed_loop: &ClosedLoop, progress: Progress) -> Result<(), OutOfRange> {
        let (replications, Timing { period, periods_per_round, .. }) =
            (self.replications.len(), closed_loop.timing);
        let run = &mut self.replications[self.rounds.len() % replications];
        let (start, seconds) = (run.thermal_state.clone(), periods_per_round as f64 * period);
        let round = closed_loop.advance(run, periods_per_round, false, progress)?;
        // Thermal modes too slow to settle within the warm-up are set to their periodic steady state.
        let warm_up = seconds * (self.rounds.len() / replications + 1) as f64 / WARM_UP_DIVISOR as f64;
        closed_loop.dynamics.jump_to_periodic_steady_state(&start, &mut run.thermal_state, seconds, warm_up);
        self.rounds.push(RunStats { second_half_watts: Vec::new(), second_half_rates: Vec::new(), ..round });
        Ok(())
    }

    pub fn rounds(&self) -> usize {
        self.rounds.len()
    }

    pub fn replication_count(&self) -> usize {
        self.replications.len()
    }

    pub fn has_acted(&self) -> bool {
        !self.replications[0].controller.is_disabled()
            && self.measured_rounds().iter().any(|stats| stats.loss > 0.0 || stats.migrations > 0)
    }

    /// Returns the rounds after the warm-up, or the initial window if there are no rounds yet.
    pub fn measured_rounds(&self) -> &[RunStats] {
        match self.rounds.len() {
            0 => std::slice::from_ref(&self.initial_window),
            rounds => &self.rounds[rounds / WARM_UP_DIVISOR..],
        }
    }

    pub fn mean_vector<'a>(&'a self, values: impl Fn(&'a RunStats) -> &'a [f64]) -> Vec<f64> {
        let (measured, mut means) = (self.measured_rounds(), Vec::new());
        measured.iter().for_each(|stats| accumulate(&mut means, values(stats), 1.0 / measured.len() as f64));
        means
    }

    pub fn mean_scalar(&self, value: fn(&RunStats) -> f64) -> f64 {
        self.measured_rounds().iter().map(value).sum::<f64>() / self.measured_rounds().len() as f64
    }

    /// Returns the relative half-width by the delete-one-batch jackknife, as the MTTF is not linear in the rates.
    /// It includes the jackknife bias: a short run underestimates the MTTF, because wear has not yet evened out.
    fn sampling_error(&self, wear: &WearModel, rates: &[f64], confidence: f64) -> f64 {
        let (rounds, chip_rate) = (self.measured_rounds(), wear.series_rate(rates));
        if rounds.len() < 2 {
            let change = wear.series_rate(&self.initial_window.second_half_rates)
                / wear.series_rate(&self.initial_window.rates)
                - 1.0;
            return t_critical(confidence, 1.0) * change.abs();
        }
        let batches =
            rounds.len().min(if self.replications.len() > 1 { self.replications.len() } else { MAX_BATCHES });
        let batch_of = |round: usize| {
            if self.replications.len() > 1 { round % batches } else { round * batches / rounds.len() }
        };
        let leave_one_out = |batch: usize| {
            let batch_rounds: Vec<&RunStats> = (0..rounds.len())
                .filter(|&round| batch_of(round) == batch)
                .map(|round| &rounds[round])
                .collect();
            let (fraction, mut other_rates) =
                (batch_rounds.len() as f64 / rounds.len() as f64, rates.to_vec());
            batch_rounds
                .iter()
                .for_each(|round| add_scaled(&mut other_rates, &round.rates, -1.0 / rounds.len() as f64));
            other_rates.iter_mut().for_each(|rate| *rate = rate.max(0.0) / (1.0 - fraction));
            wear.series_rate(&other_rates) / chip_rate - 1.0
        };
        let (changes, count): (Vec<f64>, f64) = ((0..batches).map(leave_one_out).collect(), batches as f64);
        let mean = changes.iter().sum::<f64>() / count;
        let variance =
            (count - 1.0) / count * changes.iter().map(|change| (change - mean).powi(2)).sum::<f64>();
        let std_dev = (variance * self.replications.len() as f64).sqrt();
        t_critical(confidence, count - 1.0) * std_dev + (count - 1.0) * mean.abs()
    }

    /// Returns the MTTF. Without a `confidence`, this run is assumed to repeat exactly and has no sampling error.
    pub fn mttf(&self, wear: &WearModel, confidence: Option<f64>) -> MttfEstimate {
        let (rates, step_correction) =
            (self.mean_vector(|stats| &stats.rates), self.mean_vector(|stats| &stats.step_correction));
        let chip_rate = wear.series_rate(&rates);
        let uncorrected: Vec<f64> =
            rates.iter().zip(step_correction).map(|(rate, added)| (rate - added).max(0.0)).collect();
        MttfEstimate {
            years: 1.0 / chip_rate,
            sampling_error: confidence
                .map_or(0.0, |confidence| self.sampling_error(wear, &rates, confidence)),
            step_error: RESIDUAL_STEP_ERROR * (1.0 - wear.series_rate(&uncorrected) / chip_rate).abs(),
        }
    }
}
