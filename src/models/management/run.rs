//! The closed loop: power heats the chip, the estimator reads it, the controller acts, and true wear accumulates.

use super::controller::{Controller, Readings};
use super::estimator::{Estimator, mean_error};
use super::load::Round;
use super::one_period::{STEPS_BETWEEN_PROGRESS, simulate_period};
use super::payoff::Sensitivities;
use super::plant::Plant;
use crate::models::die::OutOfRange;

use crate::numeric::{Progress, add_scaled};
use crate::physics::heat::Lags;
use serde::Serialize;

/// Maximum number of periods in the report. A longer run is subsampled.
const MOST_FRAMES: usize = 300;
/// The time-step and estimator errors are measured in one period out of this many: in the initial window, and later.
const CHECK_EVERY: [usize; 2] = [5, 13];
/// Selects the checked periods by a low-discrepancy sequence, which cannot alias with a periodic trace.
const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

/// One control period.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Period {
    /// End of the period, in seconds.
    pub time: f64,
    /// The chip's true MTTF in years, if this period's conditions persisted.
    pub mttf: f64,
    /// The estimator's value for `mttf`.
    pub estimated_mttf: f64,
    /// MTTF in years from all the wear since the start.
    pub accumulated_mttf: f64,
    /// Each tile's temperature.
    pub kelvin: Vec<f64>,
    /// Each tile's voltage and frequency, as a fraction of nominal.
    pub levels: Vec<f64>,
    /// The tile of each thread.
    pub threads: Vec<usize>,
    /// The migrations just before this period, as source and destination tiles.
    pub moves: Vec<[usize; 2]>,
}

/// Statistics over consecutive periods of a run.
#[derive(Clone, Default)]
pub struct Stretch {
    /// Mean wear rate (1/MTTF) for each block and mechanism.
    pub rates: Vec<f64>,
    /// The part of `rates` that is a correction from subdividing the time steps.
    pub refinement: Vec<f64>,
    /// Fraction of the threads' work lost.
    pub loss: f64,
    pub migrations: usize,
    pub estimator_error: f64,
    pub thread_watts: Vec<f64>,
    /// The hottest tile observed, and its temperature in kelvin.
    pub hottest: (usize, f64),
    /// Mean power of each pattern over the second half of the periods.
    pub late_watts: Vec<f64>,
    /// Mean wear rate of each block and mechanism over the second half of the periods.
    pub late_rates: Vec<f64>,
    pub periods: Vec<Period>,
}

/// The division of a run into rounds, control periods and time steps.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// Length of a control period, in seconds.
    pub period: f64,
    pub steps_per_period: usize,
    pub periods_per_round: usize,
}

/// The state of a chip and its controller during a run.
#[derive(Clone)]
pub struct Run {
    pub controller: Controller,
    /// State of the Foster network: each pattern's power, low-pass filtered by each time constant.
    pub lags: Vec<f64>,
    pub periods_done: usize,
    pub rounds_done: u64,
}

#[derive(Clone, Copy)]
pub struct ClosedLoop<'a> {
    pub plant: &'a Plant,
    pub dynamics: &'a Lags,
    pub sensitivities: &'a Sensitivities,
    /// If `None`, the controller receives the true MTTFs.
    pub network: Option<&'a Estimator>,
    pub clock: Clock,
}

/// Adds `scale` times `values` to `sums`, which is extended with zeros if empty.
pub fn accumulate(sums: &mut Vec<f64>, values: &[f64], scale: f64) {
    sums.resize(values.len(), 0.0);
    add_scaled(sums, values, scale);
}

impl ClosedLoop<'_> {
    fn exact_lives(&self, rises: &[f64], levels: &[f64]) -> Result<Vec<f64>, OutOfRange> {
        Ok(self.plant.lives(&self.plant.rates(rises, levels)?))
    }

    fn estimated_lives(&self, rises: &[f64], levels: &[f64]) -> Result<Vec<f64>, OutOfRange> {
        match self.network {
            Some(network) => network.lives(self.plant, rises, levels),
            None => self.exact_lives(rises, levels),
        }
    }

    /// Returns the load's next round, shortened to at most `periods_left` periods.
    pub fn next_round(&self, run: &Run, periods_left: usize) -> Round {
        let Clock { period, periods_per_round, .. } = self.clock;
        let seconds = periods_left.min(periods_per_round) as f64 * period;
        self.plant.load.round(run.rounds_done, run.periods_done as f64 * period, seconds)
    }

    /// Advances `run` by `periods` control periods. If `is_shown`, periods are recorded for the report.
    pub fn follow(
        &self,
        run: &mut Run,
        periods: usize,
        is_shown: bool,
        progress: Progress,
    ) -> Result<Stretch, OutOfRange> {
        let (plant, clock, chip) = (self.plant, self.clock, self.plant.tiles());
        let checked_share = 1.0 / CHECK_EVERY[usize::from(!is_shown)] as f64;
        let (each, each_late, mut checks) = (1.0 / periods as f64, 1.0 / periods.div_ceil(2) as f64, 0.0);
        let (mut stretch, mut round) = (Stretch::default(), self.next_round(run, periods));
        for done in 1..=periods {
            let is_checked = (run.periods_done as f64 * GOLDEN_RATIO).fract() < checked_share
                || (done == periods && checks == 0.0);
            let is_frame = is_shown && (periods - done).is_multiple_of(periods.div_ceil(MOST_FRAMES));
            let means = simulate_period(self, run, &round, is_checked, &|part| {
                progress(((done - 1) as f64 + part) * each)
            })?;
            let start = run.periods_done as f64 * clock.period;
            let thread_watts = &round.mean(start, start + clock.period)[..run.controller.stalls.len()];
            accumulate(&mut stretch.rates, &means.rates, each);
            accumulate(&mut stretch.thread_watts, thread_watts, each);
            if done > periods / 2 {
                accumulate(&mut stretch.late_watts, &means.watts, each_late);
                accumulate(&mut stretch.late_rates, &means.rates, each_late);
            }
            stretch.loss += means.loss * each;
            stretch.migrations += run.controller.moves.len();
            run.periods_done += 1;

            if is_checked || is_frame || !run.controller.is_idle() {
                let Controller { setting, moves, .. } = &run.controller;
                let (kelvins, lives) =
                    (plant.tile_kelvins(&means.rises), self.estimated_lives(&means.rises, &setting.levels)?);
                let readings = kelvins.iter().copied().enumerate().chain([stretch.hottest]);
                stretch.hottest = readings.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
                if is_checked {
                    checks += 1.0;
                    accumulate(&mut stretch.refinement, &means.refinement, 1.0);
                    stretch.estimator_error +=
                        mean_error(&lives, &self.exact_lives(&means.rises, &setting.levels)?);
                }
                if is_frame {
                    stretch.periods.push(Period {
                        time: run.periods_done as f64 * clock.period,
                        mttf: self.exact_lives(&means.rises, &setting.levels)?[chip],
                        estimated_mttf: lives[chip],
                        accumulated_mttf: plant.lives(&stretch.rates)[chip] * done as f64 * each,
                        kelvin: kelvins.clone(),
                        levels: setting.levels.clone(),
                        threads: setting.tile_of.clone(),
                        moves: moves.clone(),
                    });
                }
                if !run.controller.is_idle() {
                    let readings =
                        Readings { lives: &lives, kelvins: &kelvins, thread_watts, flows: &round.flows };
                    run.controller.act(plant, self.sensitivities, &readings);
                }
            }
            if done.is_multiple_of(STEPS_BETWEEN_PROGRESS.div_ceil(clock.steps_per_period)) {
                progress(done as f64 * each);
            }
            if done == periods || done.is_multiple_of(clock.periods_per_round) {
                run.rounds_done += 1;
                round = self.next_round(run, periods - done);
            }
        }
        stretch.estimator_error /= checks;
        for (rate, refinement) in stretch.rates.iter_mut().zip(&mut stretch.refinement) {
            *refinement /= checks;
            *rate = (*rate + *refinement).max(0.0);
        }
        Ok(stretch)
    }
}
