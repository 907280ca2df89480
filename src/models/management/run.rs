//! The closed loop: power heats the chip, the estimator reads it, the controller acts, and true wear is summed.

use super::controller::{Controller, Rules};
use super::estimator::{Estimator, mean_error};
use super::plant::{Plant, Setting};
use crate::models::die::OutOfRange;
use crate::numeric::sort::sort_numbers;
use crate::numeric::{Progress, add_scaled, part_of};
use crate::physics::heat::Lags;
use serde::Serialize;

/// A longer run reports only every so many periods.
const MOST_FRAMES: usize = 300;
/// The time step's error is measured in one period in this many.
const CHECK_EVERY: usize = 5;
const STEPS_BETWEEN_PROGRESS: usize = 256;

/// One control period.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Period {
    /// Its end, in seconds.
    pub time: f64,
    /// The chip's mean life if it stayed as in this period: truly, and as the network estimates.
    pub mttf: f64,
    pub estimated_mttf: f64,
    /// The mean life from all the wear since the start.
    pub accumulated_mttf: f64,
    /// For each tile: its temperature, and its voltage and frequency as a share of the full ones.
    pub kelvin: Vec<f64>,
    pub levels: Vec<f64>,
    /// The tile of each thread.
    pub threads: Vec<usize>,
    /// The migrations just before it, from tile to tile.
    pub moves: Vec<[usize; 2]>,
}

#[derive(Default)]
pub struct Run {
    /// The mean over time of one over the mean life, for every block and cause.
    pub rates: Vec<f64>,
    /// What those could be short by, because each step is taken at its mean temperature.
    pub shortfall: Vec<f64>,
    /// The share of the threads' work lost.
    pub loss: f64,
    pub migrations: usize,
    pub estimator_error: f64,
    pub periods: Vec<Period>,
    /// The mean watts of each pattern in the run's second half.
    late_watts: Vec<f64>,
}

/// How a run is cut up.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// Control periods.
    pub periods: usize,
    pub steps_per_period: usize,
}

pub struct ClosedLoop<'a> {
    pub plant: &'a Plant,
    pub dynamics: &'a Lags,
    /// Without one, the controller is told the true lives.
    pub network: Option<&'a Estimator>,
    pub clock: Clock,
}

/// The sums may still be empty.
fn accumulate(sums: &mut Vec<f64>, values: &[f64], scale: f64) {
    sums.resize(values.len(), 0.0);
    add_scaled(sums, values, scale);
}

/// The start and length of each step of a period: `count` equal ones, cut again wherever a stall ends.
fn steps(period: f64, count: usize, stalls: &[f64]) -> Vec<(f64, f64)> {
    let mut edges: Vec<f64> = (0..=count)
        .map(|step| period * step as f64 / count as f64)
        .chain(stalls.iter().map(|stall| stall.min(period)))
        .collect();
    sort_numbers(&mut edges);
    edges.windows(2).map(|pair| (pair[0], pair[1] - pair[0])).filter(|step| step.1 > 1e-13 * period).collect()
}

impl ClosedLoop<'_> {
    /// The heat sink takes minutes to settle, which is nothing beside a life. So a rehearsal finds the mean power
    /// under these rules, and the run that counts starts with the slow parts of the package settled to that.
    pub fn run(&self, rules: Rules, progress: Progress) -> Result<Run, OutOfRange> {
        let (plant, duration) = (self.plant, rules.period * self.clock.periods as f64);
        let all_running = vec![1.0; plant.workload.threads];
        let watts = plant.watts(&plant.workload.mean(0.0, duration), &plant.first_setting(), &all_running);
        let mut lags = self.dynamics.settled(&watts);
        // With nothing to aim for, the controller never acts and the mean power is known already.
        if rules.target > 0.0 {
            let coarse = Self { clock: Clock { steps_per_period: 1, ..self.clock }, ..*self };
            let rehearsal = coarse.pass(rules, lags.clone(), &part_of(progress, 0.0, 0.3))?;
            let has_acted = rehearsal.loss > 0.0 || rehearsal.migrations > 0;
            for (lags, &time_constant) in lags.chunks_mut(watts.len()).zip(&self.dynamics.time_constants) {
                if has_acted && time_constant > duration / 4.0 {
                    lags.copy_from_slice(&rehearsal.late_watts);
                }
            }
        }
        self.pass(rules, lags, &part_of(progress, 0.3, 1.0))
    }

    /// Wear grows ever faster with heat. So it is at most what it would be if the step were spent wholly at its first
    /// and last temperatures, in the shares that give the same mean.
    fn shortfall(
        &self,
        [first, mean, last]: [&[f64]; 3],
        rates: &[f64],
        levels: &[f64],
    ) -> Result<Vec<f64>, OutOfRange> {
        let (at_first, at_last) = (self.plant.rates(first, levels)?, self.plant.rates(last, levels)?);
        let excess = |unit: usize| {
            let block = unit / self.plant.die.wear.causes.len();
            let share = (mean[block] - first[block]) / (last[block] - first[block]);
            if (0.0..=1.0).contains(&share) {
                (at_first[unit] * (1.0 - share) + at_last[unit] * share - rates[unit]).abs()
            } else {
                0.0
            }
        };
        Ok((0..rates.len()).map(excess).collect())
    }

    /// Takes the chip through one control period, adds that to `run`, and gives each block's mean rise meanwhile.
    fn simulate_period(
        &self,
        period: usize,
        seconds: f64,
        Controller { setting, stalls, .. }: &Controller,
        lags: &mut [f64],
        run: &mut Run,
        progress: Progress,
    ) -> Result<Vec<f64>, OutOfRange> {
        let (plant, periods) = (self.plant, self.clock.periods);
        let is_checked = period % CHECK_EVERY == CHECK_EVERY.min(periods) - 1;
        let is_late = period >= periods / 2;
        let mut mean_rises = Vec::new();
        for (step, (offset, length)) in
            steps(seconds, self.clock.steps_per_period, stalls).into_iter().enumerate()
        {
            if (step + 1).is_multiple_of(STEPS_BETWEEN_PROGRESS) {
                progress((period as f64 + offset / seconds) / periods as f64);
            }
            let (start, share) = (period as f64 * seconds + offset, length / seconds);
            let running: Vec<f64> =
                stalls.iter().map(|stall| f64::from(*stall < offset + length / 2.0)).collect();
            let watts = plant.watts(&plant.workload.mean(start, start + length), setting, &running);
            let first_rises = is_checked.then(|| self.dynamics.rises(lags));
            let rises = self.dynamics.advance(lags, &watts, length);
            let rates = plant.rates(&rises, &setting.levels)?;
            accumulate(&mut run.rates, &rates, share / periods as f64);
            accumulate(&mut mean_rises, &rises, share);
            if let Some(first_rises) = first_rises {
                let last_rises = self.dynamics.rises(lags);
                let shortfall =
                    self.shortfall([&first_rises, &rises, &last_rises], &rates, &setting.levels)?;
                accumulate(&mut run.shortfall, &shortfall, share / (periods / CHECK_EVERY).max(1) as f64);
            }
            if is_late {
                accumulate(&mut run.late_watts, &watts, share / periods.div_ceil(2) as f64);
            }
            let speeds =
                running.iter().zip(&setting.tile_of).map(|(running, &tile)| running * setting.levels[tile]);
            let lost: f64 = speeds.map(|speed| 1.0 - speed).sum();
            run.loss += lost * share / (running.len() as f64 * periods as f64);
        }
        Ok(mean_rises)
    }

    fn pass(&self, rules: Rules, mut lags: Vec<f64>, progress: Progress) -> Result<Run, OutOfRange> {
        let (plant, Clock { periods, steps_per_period }) = (self.plant, self.clock);
        let chip = plant.tiles();
        let (mut controller, mut run) = (Controller::new(plant, rules), Run::default());
        for period in 0..periods {
            let mean_rises =
                self.simulate_period(period, rules.period, &controller, &mut lags, &mut run, progress)?;
            controller.stalls.iter_mut().for_each(|stall| *stall = (*stall - rules.period).max(0.0));
            let Setting { levels, tile_of } = &controller.setting;
            let kelvins = plant.tile_kelvins(&mean_rises);
            let exact = plant.lives(&plant.rates(&mean_rises, levels)?);
            let estimated =
                self.network.map_or_else(|| exact.clone(), |network| network.lives(&kelvins, levels));
            run.estimator_error += mean_error(&estimated, &exact) / periods as f64;
            run.migrations += controller.moves.len();
            if (periods - 1 - period).is_multiple_of(periods.div_ceil(MOST_FRAMES)) {
                run.periods.push(Period {
                    time: (period + 1) as f64 * rules.period,
                    mttf: exact[chip],
                    estimated_mttf: estimated[chip],
                    accumulated_mttf: plant.lives(&run.rates)[chip] * (period + 1) as f64 / periods as f64,
                    kelvin: kelvins.clone(),
                    levels: levels.clone(),
                    threads: tile_of.clone(),
                    moves: controller.moves.clone(),
                });
            }
            if (period + 1).is_multiple_of(STEPS_BETWEEN_PROGRESS.div_ceil(steps_per_period)) {
                progress(period as f64 / periods as f64);
            }
            controller.act(&estimated, &kelvins);
        }
        Ok(run)
    }
}
