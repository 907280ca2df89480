//! The closed loop: power heats the chip, the estimator reads it, the controller acts, and true wear accumulates.

use super::controller::Controller;
use super::cost_aware::Sensitivities;
use super::estimator::{Estimator, mean_relative_error};
use super::load::Round;
use super::plant::Plant;
use super::readings::Readings;
use super::run_state::{RunState, Timing, accumulate};
use super::time_stepping::{STEPS_BETWEEN_PROGRESS, simulate_period};
use crate::models::die::OutOfRange;

use crate::numeric::Progress;
use crate::physics::heat::FosterNetwork;
use serde::Serialize;

/// Maximum number of periods in the report. A longer run is subsampled.
const MAX_FRAMES: usize = 300;
/// The time-step and estimator errors are measured in one period out of this many: in the initial window, and later.
const CHECK_INTERVALS: [usize; 2] = [5, 13];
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
pub struct RunStats {
    /// Mean wear rate (1/MTTF) for each block and mechanism.
    pub rates: Vec<f64>,
    /// The part of `rates` that is a correction from subdividing the time steps.
    pub step_correction: Vec<f64>,
    /// Fraction of the threads' work lost.
    pub loss: f64,
    pub migrations: usize,
    pub estimator_error: f64,
    pub thread_watts: Vec<f64>,
    /// The hottest tile observed, and its temperature in kelvin.
    pub hottest: (usize, f64),
    /// Mean power of each part over the second half of the periods.
    pub second_half_watts: Vec<f64>,
    /// Mean wear rate of each block and mechanism over the second half of the periods.
    pub second_half_rates: Vec<f64>,
    pub periods: Vec<Period>,
}

#[derive(Clone, Copy)]
pub struct ClosedLoop<'a> {
    pub plant: &'a Plant,
    pub dynamics: &'a FosterNetwork,
    pub sensitivities: &'a Sensitivities,
    /// If `None`, the controller receives the true MTTFs.
    pub network: Option<&'a Estimator>,
    pub timing: Timing,
}

impl ClosedLoop<'_> {
    fn exact_mttfs(&self, rises: &[f64], levels: &[f64]) -> Result<Vec<f64>, OutOfRange> {
        Ok(self.plant.mttfs(&self.plant.rates(rises, levels)?))
    }

    fn estimated_mttfs(&self, rises: &[f64], levels: &[f64]) -> Result<Vec<f64>, OutOfRange> {
        match self.network {
            Some(network) => network.mttfs(self.plant, rises, levels),
            None => self.exact_mttfs(rises, levels),
        }
    }

    /// Returns the load's next round, shortened to at most `periods_left` periods.
    pub fn next_round(&self, run: &RunState, periods_left: usize) -> Round {
        let Timing { period, periods_per_round, .. } = self.timing;
        let seconds = periods_left.min(periods_per_round) as f64 * period;
        self.plant.load.round(run.rounds_done, run.periods_done as f64 * period, seconds)
    }

    /// Advances `run` by `periods` control periods. If `is_recorded`, periods are recorded for the report.
    pub fn advance(
        &self,
        run: &mut RunState,
        periods: usize,
        is_recorded: bool,
        progress: Progress,
    ) -> Result<RunStats, OutOfRange> {
        let (plant, timing, chip_index) = (self.plant, self.timing, self.plant.tile_count());
        let checked_fraction = 1.0 / CHECK_INTERVALS[usize::from(!is_recorded)] as f64;
        let (weight, second_half_weight, mut checks) =
            (1.0 / periods as f64, 1.0 / periods.div_ceil(2) as f64, 0.0);
        let (mut stats, mut round) = (RunStats::default(), self.next_round(run, periods));
        for done in 1..=periods {
            let is_checked = (run.periods_done as f64 * GOLDEN_RATIO).fract() < checked_fraction
                || (done == periods && checks == 0.0);
            let is_frame = is_recorded && (periods - done).is_multiple_of(periods.div_ceil(MAX_FRAMES));
            let means =
                simulate_period((plant, self.dynamics), timing, run, &round, is_checked, &|fraction| {
                    progress(((done - 1) as f64 + fraction) * weight)
                })?;
            let start = run.periods_done as f64 * timing.period;
            let thread_watts = &round.mean_power(start, start + timing.period)[..run.controller.stalls.len()];
            accumulate(&mut stats.rates, &means.rates, weight);
            accumulate(&mut stats.thread_watts, thread_watts, weight);
            if done > periods / 2 {
                accumulate(&mut stats.second_half_watts, &means.watts, second_half_weight);
                accumulate(&mut stats.second_half_rates, &means.rates, second_half_weight);
            }
            stats.loss += means.loss * weight;
            stats.migrations += run.controller.moves.len();
            run.periods_done += 1;

            if is_checked || is_frame || !run.controller.is_disabled() {
                let Controller { setting, moves, .. } = &run.controller;
                let (kelvins, mttfs) =
                    (plant.tile_kelvins(&means.rises), self.estimated_mttfs(&means.rises, &setting.levels)?);
                let readings = kelvins.iter().copied().enumerate().chain([stats.hottest]);
                stats.hottest = readings.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
                if is_checked {
                    checks += 1.0;
                    accumulate(&mut stats.step_correction, &means.step_correction, 1.0);
                    stats.estimator_error +=
                        mean_relative_error(&mttfs, &self.exact_mttfs(&means.rises, &setting.levels)?);
                }
                if is_frame {
                    stats.periods.push(Period {
                        time: run.periods_done as f64 * timing.period,
                        mttf: self.exact_mttfs(&means.rises, &setting.levels)?[chip_index],
                        estimated_mttf: mttfs[chip_index],
                        accumulated_mttf: plant.mttfs(&stats.rates)[chip_index] * done as f64 * weight,
                        kelvin: kelvins.clone(),
                        levels: setting.levels.clone(),
                        threads: setting.tile_of.clone(),
                        moves: moves.clone(),
                    });
                }
                if !run.controller.is_disabled() {
                    let readings =
                        Readings { mttfs: &mttfs, kelvins: &kelvins, thread_watts, flows: &round.flows };
                    run.controller.act(plant, self.sensitivities, &readings);
                }
            }
            if done.is_multiple_of(STEPS_BETWEEN_PROGRESS.div_ceil(timing.steps_per_period)) {
                progress(done as f64 * weight);
            }
            if done == periods || done.is_multiple_of(timing.periods_per_round) {
                run.rounds_done += 1;
                round = self.next_round(run, periods - done);
            }
        }
        stats.estimator_error /= checks;
        for (rate, step_correction) in stats.rates.iter_mut().zip(&mut stats.step_correction) {
            *step_correction /= checks;
            *rate = (*rate + *step_correction).max(0.0);
        }
        Ok(stats)
    }
}
