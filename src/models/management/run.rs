//! The closed loop: power heats the chip, the estimator reads it, the controller acts, and true wear is summed.

use super::controller::{Controller, Rules};
use super::estimator::{Estimator, mean_error};
use super::plant::Plant;
use crate::numeric::sort::sort_numbers;
use crate::numeric::{Progress, add_scaled, part_of};
use crate::physics::heat::Dynamics;
use serde::Serialize;

/// A longer run reports only every so many periods.
const MOST_FRAMES: usize = 300;
/// The time step's error is measured in one period in this many.
const CHECK_EVERY: usize = 5;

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
    pub loss: f64,
    pub migrations: usize,
    pub estimator_error: f64,
    pub periods: Vec<Period>,
    /// The mean watts of each pattern in the run's second half.
    late_watts: Vec<f64>,
}

pub struct Loop<'a> {
    pub plant: &'a Plant,
    pub dynamics: &'a Dynamics,
    pub estimator: &'a Estimator,
    pub exact_estimator: bool,
    pub periods: usize,
    pub steps_per_period: usize,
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

impl Loop<'_> {
    /// The heat sink takes minutes to settle, which is nothing beside a life. So a rehearsal finds the mean power
    /// under these rules, and the run that counts starts with the slow parts of the package settled to that.
    pub fn run(&self, rules: Rules, progress: Progress) -> Result<Run, String> {
        let (plant, duration) = (self.plant, rules.period * self.periods as f64);
        let watts = plant.watts(
            &plant.workload.mean(0.0, duration),
            &plant.first_setting(),
            &vec![1.0; plant.workload.threads],
        );
        let mut lags = self.dynamics.settled(&watts);
        // With nothing to aim for, the controller never acts and the mean power is known already.
        if rules.target > 0.0 {
            let rehearsal = Loop { steps_per_period: 1, ..*self }.pass(
                rules,
                lags.clone(),
                &part_of(progress, 0.0, 0.3),
            )?;
            let slow = lags
                .chunks_mut(watts.len())
                .zip(self.dynamics.time_constants)
                .filter(|mode| mode.1 > duration / 4.0);
            slow.filter(|_| rehearsal.loss > 0.0 || rehearsal.migrations > 0)
                .for_each(|mode| mode.0.copy_from_slice(&rehearsal.late_watts));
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
    ) -> Result<Vec<f64>, String> {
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

    fn pass(&self, rules: Rules, mut lags: Vec<f64>, progress: Progress) -> Result<Run, String> {
        let (plant, periods) = (self.plant, self.periods as f64);
        let (mut controller, mut run) = (Controller::new(plant, rules), Run::default());
        for period in 0..self.periods {
            let mut mean_rises = Vec::new();
            for (offset, length) in steps(rules.period, self.steps_per_period, &controller.stalls) {
                let (start, share) = (period as f64 * rules.period + offset, length / rules.period);
                let running: Vec<f64> =
                    controller.stalls.iter().map(|stall| f64::from(*stall < offset + length / 2.0)).collect();
                let setting = &controller.setting;
                let watts = plant.watts(&plant.workload.mean(start, start + length), setting, &running);
                let checked = (period % CHECK_EVERY == CHECK_EVERY.min(self.periods) - 1)
                    .then(|| self.dynamics.rises(&lags));
                let rises = self.dynamics.advance(&mut lags, &watts, length);
                let rates = plant.rates(&rises, &setting.levels)?;
                accumulate(&mut run.rates, &rates, share / periods);
                if let Some(before) = checked {
                    let shortfall = self.shortfall(
                        [&before, &rises, &self.dynamics.rises(&lags)],
                        &rates,
                        &setting.levels,
                    )?;
                    accumulate(
                        &mut run.shortfall,
                        &shortfall,
                        share / (self.periods / CHECK_EVERY).max(1) as f64,
                    );
                }
                accumulate(&mut mean_rises, &rises, share);
                accumulate(
                    &mut run.late_watts,
                    &watts,
                    f64::from(period >= self.periods / 2) * share / self.periods.div_ceil(2) as f64,
                );
                let lost: f64 = running
                    .iter()
                    .zip(&setting.tile_of)
                    .map(|(running, &tile)| 1.0 - running * setting.levels[tile])
                    .sum();
                run.loss += lost * share / (running.len() as f64 * periods);
            }
            controller.stalls.iter_mut().for_each(|stall| *stall = (*stall - rules.period).max(0.0));
            let setting = &controller.setting;
            let (kelvins, rates) =
                (plant.tile_kelvins(&mean_rises), plant.rates(&mean_rises, &setting.levels)?);
            let (exact, estimated) = (plant.lives(&rates), self.estimator.lives(&kelvins, &setting.levels));
            run.estimator_error += mean_error(&estimated, &exact) / periods;
            run.migrations += controller.moves.len();
            if (self.periods - 1 - period).is_multiple_of(self.periods.div_ceil(MOST_FRAMES)) {
                run.periods.push(Period {
                    time: (period + 1) as f64 * rules.period,
                    mttf: exact[plant.tiles()],
                    estimated_mttf: estimated[plant.tiles()],
                    accumulated_mttf: plant.lives(&run.rates)[plant.tiles()] * (period + 1) as f64 / periods,
                    kelvin: kelvins.clone(),
                    levels: setting.levels.clone(),
                    threads: setting.tile_of.clone(),
                    moves: controller.moves.clone(),
                });
            }
            if period % 64 == 63 {
                progress(period as f64 / periods);
            }
            controller.act(if self.exact_estimator { &exact } else { &estimated }, &kelvins);
        }
        Ok(run)
    }
}
