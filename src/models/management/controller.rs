//! The policies: the action taken at the end of each control period, given the estimated MTTFs.

use super::cost_aware::{MovingAverages, Sensitivities};
use super::fields::Policy;
use super::plant::{DVFS_STEP, MIN_DVFS_LEVEL, Plant, Setting};
use super::readings::Readings;
use crate::numeric::argsort;
use crate::numeric::special::power;

/// Hysteresis against oscillation: voltage is raised only when the MTTF exceeds the target by this factor.
const DVFS_HYSTERESIS: f64 = 1.03;
/// Wear levelling swaps tiles only if their wear rates differ by more than this factor. Less gains too little.
const MIN_LEVELLING_RATIO: f64 = 1.1;

/// Saved budget is spent at no more than this multiple of the rate at which it accrues.
const MAX_THROTTLE_FACTOR: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub struct ControllerConfig {
    pub policy: Policy,
    /// Target MTTF, in years.
    pub target: f64,
    /// Fraction of the threads' work that may be lost.
    pub budget: f64,
    /// Control period, in seconds.
    pub period: f64,
    /// Stall time of a migrated thread, in seconds.
    pub migration_cost: f64,
}

#[derive(Clone)]
pub struct Controller {
    pub config: ControllerConfig,
    pub setting: Setting,
    /// Each thread's remaining stall time, in seconds.
    pub stalls: Vec<f64>,
    /// Unspent performance budget, in thread-seconds of stalling.
    unspent_budget: f64,
    /// Each tile's accumulated damage: the sum of period / MTTF, in seconds per year.
    damage: Vec<f64>,
    averages: MovingAverages,
    /// Whether the estimated MTTF has ever been below the target.
    has_missed_target: bool,
    /// This period's migrations, as source and destination tiles.
    pub moves: Vec<[usize; 2]>,
}

impl Controller {
    pub fn new(config: ControllerConfig, setting: Setting) -> Self {
        let (stalls, damage) = (vec![0.0; setting.tile_of.len()], vec![0.0; setting.levels.len()]);
        Self {
            config,
            setting,
            stalls,
            unspent_budget: 0.0,
            damage,
            averages: MovingAverages::default(),
            has_missed_target: false,
            moves: vec![],
        }
    }

    /// Whether the controller is disabled, by a target of zero.
    pub fn is_disabled(&self) -> bool {
        self.config.target == 0.0
    }

    /// Returns the seconds that the budget takes to pay for one swap, or 0 if the controller has needed none.
    pub fn seconds_per_swap(&self) -> f64 {
        let ControllerConfig { policy, budget, migration_cost, .. } = self.config;
        let would_swap = self.has_missed_target && policy != Policy::Dvfs && budget > 0.0;
        if would_swap { 2.0 * migration_cost / (budget * self.stalls.len() as f64) } else { 0.0 }
    }

    pub fn act(&mut self, plant: &Plant, sensitivities: &Sensitivities, readings: &Readings) {
        let ControllerConfig { policy, target, budget, period, .. } = self.config;
        let Readings { mttfs, kelvins, .. } = *readings;
        let tiles = kelvins.len();
        self.stalls.iter_mut().for_each(|stall| *stall = (*stall - period).max(0.0));
        self.unspent_budget += budget * period * self.stalls.len() as f64;
        self.damage.iter_mut().zip(mttfs).for_each(|(damage, mttf)| *damage += period / mttf);
        if policy == Policy::CostAware {
            self.averages.record(readings, period);
        }
        self.has_missed_target |= mttfs[tiles] < target;
        self.moves.clear();
        self.setting.throttle = 0.0;
        // In a series system of n tiles, each needs n^(1/shape) times the chip's target MTTF.
        let tile_target = target * power(tiles as f64, 1.0 / plant.die.wear.shape);
        let weakest_first = argsort(mttfs[..tiles].iter().copied());
        let weak = weakest_first.iter().copied().filter(|&tile| mttfs[tile] < tile_target);
        match policy {
            Policy::Dvfs if mttfs[tiles] > DVFS_HYSTERESIS * target => self.speed_up(&weakest_first),
            _ if mttfs[tiles] >= target => {}
            Policy::Migration => weak.for_each(|tile| self.move_to_nearest_cooler(plant, tile, kelvins)),
            Policy::WearLevelling => self.level_wear(mttfs),
            Policy::Dvfs => weak.for_each(|tile| self.slow_down(tile)),
            Policy::CostAware => {
                let forecast = self.averages.forecast(plant, sensitivities, &self.setting, readings);
                if let Some([from, to]) =
                    forecast.best_migration(self.config.migration_cost, &|tile| self.is_free(tile))
                {
                    self.swap(from, to);
                }
                self.throttle();
            }
        }
    }

    /// Uses the unspent budget on throttling all threads equally, but reserves the cost of one swap.
    fn throttle(&mut self) {
        let ControllerConfig { budget, period, migration_cost, .. } = self.config;
        let total_work = period * self.stalls.len() as f64;
        let spare = (self.unspent_budget - 2.0 * migration_cost).max(0.0);
        self.setting.throttle = (spare / total_work).min(MAX_THROTTLE_FACTOR * budget).min(1.0);
        self.unspent_budget -= self.setting.throttle * total_work;
    }

    fn thread_on(&self, tile: usize) -> Option<usize> {
        self.setting.tile_of.iter().position(|&at| at == tile)
    }

    /// Whether a tile can take part in a migration: once per period, and not while its thread is stalled.
    fn is_free(&self, tile: usize) -> bool {
        !self.moves.as_flattened().contains(&tile)
            && self.thread_on(tile).is_none_or(|thread| self.stalls[thread] <= 0.0)
    }

    /// Moves the thread on `from` to `to`, and any thread on `to` the other way, if the budget allows.
    fn swap(&mut self, from: usize, to: usize) {
        let Some(leaving) = self.thread_on(from) else { return };
        let mut migrations = vec![(leaving, [from, to])];
        migrations.extend(self.thread_on(to).map(|displaced| (displaced, [to, from])));
        let cost = self.config.migration_cost * migrations.len() as f64;
        if cost > self.unspent_budget || !self.is_free(from) || !self.is_free(to) {
            return;
        }
        self.unspent_budget -= cost;
        for (thread, route) in migrations {
            self.setting.tile_of[thread] = route[1];
            self.stalls[thread] = self.config.migration_cost;
            self.moves.push(route);
        }
    }

    /// Swaps `tile` with the nearest cooler tile. A tie goes to the coolest.
    fn move_to_nearest_cooler(&mut self, plant: &Plant, tile: usize, kelvins: &[f64]) {
        let tiles = &plant.die.tiling.tiles;
        // Distance is rounded to whole microns, so that temperature only breaks ties.
        let distance_key =
            |&other: &usize| (tiles[tile].distance(&tiles[other]) * 1e6).round() + kelvins[other] / 1e3;
        let cooler = (0..tiles.len()).filter(|&other| kelvins[other] < kelvins[tile] && self.is_free(other));
        if let Some(nearest) = cooler.min_by(|a, b| distance_key(a).total_cmp(&distance_key(b))) {
            self.swap(tile, nearest);
        }
    }

    /// Swaps each tile, most damaged first, with the least damaged tile that currently wears more slowly.
    fn level_wear(&mut self, mttfs: &[f64]) {
        let by_damage = argsort(self.damage.iter().copied());
        for (rank, &worn) in by_damage.iter().enumerate().rev() {
            let has_damage_lead = |fresh: usize| {
                self.damage[worn] - self.damage[fresh]
                    > self.config.period * (1.0 / mttfs[worn] - 1.0 / mttfs[fresh])
            };
            if let Some(&fresh) = by_damage[..rank].iter().find(|&&fresh| {
                mttfs[fresh] > MIN_LEVELLING_RATIO * mttfs[worn]
                    && has_damage_lead(fresh)
                    && self.is_free(fresh)
            }) {
                self.swap(worn, fresh);
            }
        }
    }

    fn slow_down(&mut self, tile: usize) {
        let Setting { tile_of, levels, .. } = &mut self.setting;
        let added_loss = if tile_of.contains(&tile) { DVFS_STEP } else { 0.0 };
        let loss =
            (tile_of.iter().map(|&at| 1.0 - levels[at]).sum::<f64>() + added_loss) / tile_of.len() as f64;
        if loss <= self.config.budget {
            levels[tile] = (levels[tile] - DVFS_STEP).max(MIN_DVFS_LEVEL);
        }
    }

    /// Raises the level of the slowed tile with the longest MTTF by one step.
    fn speed_up(&mut self, weakest_first: &[usize]) {
        let levels = &mut self.setting.levels;
        if let Some(&tile) = weakest_first.iter().rfind(|&&tile| levels[tile] < 1.0) {
            levels[tile] = (levels[tile] + DVFS_STEP).min(1.0);
        }
    }
}
