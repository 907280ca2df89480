//! One chip's run: its opening stretch, the rounds after it, and what they say of its life.

use super::controller::Controller;
use super::fields::Policy;
use super::run::{Clock, ClosedLoop, Run, Stretch, accumulate};
use crate::models::die::{OutOfRange, Wear};
use crate::numeric::sort::ascending;
use crate::numeric::special::student_factor;
use crate::numeric::{Progress, add_scaled, part_of};
use crate::sampling::{Estimate, Stream};

/// In seconds. A slower part of the package starts at the power that it will have under management.
const SLOW: f64 = 1.5;
/// Of so many rounds, the first is left out, because the controller is still finding its feet.
const WARM_UP_IN: usize = 4;
/// Neighbouring rounds are alike, so the interval comes from at most so many batches of them.
const MOST_BATCHES: usize = 12;
/// Where the same threads stay hot, the paper's migration keeps to one pattern of moves for many minutes, and then falls
/// into another. No run that can be waited for averages over those. So this many go on side by side, and the interval
/// covers how much one run differs from another.
const MIGRATING_RUNS: usize = 8;
/// After so many moves of each thread, it no longer matters where they started.
const RESTLESS: usize = 4;
/// A period in which the power changes more often is taken at its mean, in finding where a run starts.
const MOST_PIECES: usize = 64;
/// What the time step may still leave out, over what following it more finely added.
const STEP_ERROR: f64 = 0.5;

pub struct History {
    /// They all go on from the opening, and take the rounds in turn.
    runs: Vec<Run>,
    pub opening: Stretch,
    rounds: Vec<Stretch>,
}

/// A life, and the half-widths of its interval as shares of it.
#[derive(Clone, Copy)]
pub struct Life {
    pub years: f64,
    /// From the workloads drawn, and from the run's not having settled.
    pub run_error: f64,
    pub step_error: f64,
}

impl Life {
    pub fn estimate(self) -> Estimate {
        Estimate::around(self.years, self.years * (self.run_error + self.step_error).max(1e-4))
    }
}

/// A run whose package is as if its first so many `periods` had repeated for good, with the controller at rest. Also
/// gives each pattern's mean watts in their second half.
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
    /// Runs the first so many `periods`. The heat sink takes minutes to settle, which is nothing beside a life. So a
    /// rehearsal finds the mean power under management, and the run that counts starts from there.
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
            // Otherwise they might all keep to the opening's pattern.
            if number >= MIGRATING_RUNS / 2 {
                let mut random = Stream::new(closed.plant.load.seed, !(number as u64));
                let shuffled = ascending((0..closed.plant.tiles()).map(|_| random.uniform()));
                run.controller.setting.tile_of.iter_mut().for_each(|tile| *tile = shuffled[*tile]);
            }
            run
        };
        Ok(Self { runs: (0..count).map(another).collect(), opening, rounds: Vec::new() })
    }

    pub fn controller(&self) -> &Controller {
        &self.runs[0].controller
    }

    /// Forgets the rounds so far, and goes on with all threads paused for this `share` of the time.
    pub fn throttle_afresh(&mut self, share: f64) {
        self.runs[0].controller.setting.throttle = share;
        self.rounds.clear();
    }

    /// The tile that was seen hottest, and its kelvin.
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
        // What is too slow to have settled by itself is told where it will end.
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

    /// The stretches that the answer comes from.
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

    /// The life is not linear in the rates, so its error comes from leaving out one batch at a time (the jackknife).
    /// That also measures how much too short a life is for the wear's not having had time to spread.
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

    /// Without a `confidence`, it is the life of this very run, repeated.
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
