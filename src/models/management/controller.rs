//! The policies: the action taken at the end of each control period, given the estimated MTTFs.

use super::fields::Policy;
use super::payoff::{Ledger, Sensitivities};
use super::plant::{LEVEL_STEP, LOWEST_LEVEL, Plant, Setting};
use super::traffic::Flow;
use crate::numeric::argsort;
use crate::numeric::special::power;

/// Hysteresis against oscillation: voltage is raised only when the MTTF exceeds the target by this factor.
const HEADROOM: f64 = 1.03;
/// Wear levelling swaps tiles only if their wear rates differ by more than this factor. Less gains too little.
const WORTH_LEVELLING: f64 = 1.1;

/// Saved budget is spent at no more than this multiple of the rate at which it accrues.
const MOST_THROTTLE: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub struct Rules {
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

/// The controller's inputs, from the period that has just ended.
pub struct Readings<'a> {
    /// Estimated MTTF of each tile, followed by that of the chip.
    pub lives: &'a [f64],
    pub kelvins: &'a [f64],
    /// The power that each thread would have drawn without management.
    pub thread_watts: &'a [f64],
    pub flows: &'a [Flow],
}

#[derive(Clone)]
pub struct Controller {
    pub rules: Rules,
    pub setting: Setting,
    /// Each thread's remaining stall time, in seconds.
    pub stalls: Vec<f64>,
    /// Unspent performance budget, in thread-seconds of stalling.
    allowance: f64,
    /// Each tile's accumulated damage: the sum of period / MTTF, in seconds per year.
    damage: Vec<f64>,
    ledger: Ledger,
    /// Whether the estimated MTTF has ever been below the target.
    has_been_short: bool,
    /// This period's migrations, as source and destination tiles.
    pub moves: Vec<[usize; 2]>,
}

impl Controller {
    pub fn new(rules: Rules, setting: Setting) -> Self {
        let (stalls, damage) = (vec![0.0; setting.tile_of.len()], vec![0.0; setting.levels.len()]);
        Self {
            rules,
            setting,
            stalls,
            allowance: 0.0,
            damage,
            ledger: Ledger::default(),
            has_been_short: false,
            moves: vec![],
        }
    }

    /// Whether the controller is disabled, by a target of zero.
    pub fn is_idle(&self) -> bool {
        self.rules.target == 0.0
    }

    /// Returns the seconds that the budget takes to pay for one swap, or 0 if the controller has needed none.
    pub fn seconds_per_swap(&self) -> f64 {
        let Rules { policy, budget, migration_cost, .. } = self.rules;
        let would_swap = self.has_been_short && policy != Policy::Dvfs && budget > 0.0;
        if would_swap { 2.0 * migration_cost / (budget * self.stalls.len() as f64) } else { 0.0 }
    }

    pub fn act(&mut self, plant: &Plant, sensitivities: &Sensitivities, readings: &Readings) {
        let Rules { policy, target, budget, period, .. } = self.rules;
        let Readings { lives, kelvins, .. } = *readings;
        let tiles = kelvins.len();
        self.stalls.iter_mut().for_each(|stall| *stall = (*stall - period).max(0.0));
        self.allowance += budget * period * self.stalls.len() as f64;
        self.damage.iter_mut().zip(lives).for_each(|(damage, life)| *damage += period / life);
        if policy == Policy::CostAware {
            self.ledger.record(readings, period);
        }
        self.has_been_short |= lives[tiles] < target;
        self.moves.clear();
        self.setting.throttle = 0.0;
        // In a series system of n tiles, each needs n^(1/shape) times the chip's target MTTF.
        let share = target * power(tiles as f64, 1.0 / plant.die.wear.shape);
        let weakest_first = argsort(lives[..tiles].iter().copied());
        let weak = weakest_first.iter().copied().filter(|&tile| lives[tile] < share);
        match policy {
            Policy::Dvfs if lives[tiles] > HEADROOM * target => self.speed_up(&weakest_first),
            _ if lives[tiles] >= target => {}
            Policy::Migration => weak.for_each(|tile| self.move_to_nearest_cooler(plant, tile, kelvins)),
            Policy::WearLevelling => self.level_wear(lives),
            Policy::Dvfs => weak.for_each(|tile| self.slow_down(tile)),
            Policy::CostAware => {
                let outlook = self.ledger.outlook(plant, sensitivities, &self.setting, readings);
                if let Some([from, to]) =
                    outlook.best_move(self.rules.migration_cost, &|tile| self.is_free(tile))
                {
                    self.swap(from, to);
                }
                self.throttle();
            }
        }
    }

    /// Uses the unspent budget on throttling all threads equally, but reserves the cost of one swap.
    fn throttle(&mut self) {
        let Rules { budget, period, migration_cost, .. } = self.rules;
        let all_work = period * self.stalls.len() as f64;
        let spare = (self.allowance - 2.0 * migration_cost).max(0.0);
        self.setting.throttle = (spare / all_work).min(MOST_THROTTLE * budget).min(1.0);
        self.allowance -= self.setting.throttle * all_work;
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
        let mut movers = vec![(leaving, [from, to])];
        movers.extend(self.thread_on(to).map(|displaced| (displaced, [to, from])));
        let cost = self.rules.migration_cost * movers.len() as f64;
        if cost > self.allowance || !self.is_free(from) || !self.is_free(to) {
            return;
        }
        self.allowance -= cost;
        for (thread, route) in movers {
            self.setting.tile_of[thread] = route[1];
            self.stalls[thread] = self.rules.migration_cost;
            self.moves.push(route);
        }
    }

    /// Swaps `tile` with the nearest cooler tile. A tie goes to the coolest.
    fn move_to_nearest_cooler(&mut self, plant: &Plant, tile: usize, kelvins: &[f64]) {
        let tiles = &plant.tiling.tiles;
        // Distance is rounded to whole microns, so that temperature only breaks ties.
        let remoteness =
            |&other: &usize| (tiles[tile].distance(&tiles[other]) * 1e6).round() + kelvins[other] / 1e3;
        let cooler = (0..tiles.len()).filter(|&other| kelvins[other] < kelvins[tile] && self.is_free(other));
        if let Some(nearest) = cooler.min_by(|a, b| remoteness(a).total_cmp(&remoteness(b))) {
            self.swap(tile, nearest);
        }
    }

    /// Swaps each tile, most damaged first, with the least damaged tile that currently wears more slowly.
    fn level_wear(&mut self, lives: &[f64]) {
        let by_damage = argsort(self.damage.iter().copied());
        for (place, &worn) in by_damage.iter().enumerate().rev() {
            let lead = |fresh: usize| {
                self.damage[worn] - self.damage[fresh]
                    > self.rules.period * (1.0 / lives[worn] - 1.0 / lives[fresh])
            };
            if let Some(&fresh) = by_damage[..place].iter().find(|&&fresh| {
                lives[fresh] > WORTH_LEVELLING * lives[worn] && lead(fresh) && self.is_free(fresh)
            }) {
                self.swap(worn, fresh);
            }
        }
    }

    fn slow_down(&mut self, tile: usize) {
        let Setting { tile_of, levels, .. } = &mut self.setting;
        let slowing = if tile_of.contains(&tile) { LEVEL_STEP } else { 0.0 };
        let loss = (tile_of.iter().map(|&at| 1.0 - levels[at]).sum::<f64>() + slowing) / tile_of.len() as f64;
        if loss <= self.rules.budget {
            levels[tile] = (levels[tile] - LEVEL_STEP).max(LOWEST_LEVEL);
        }
    }

    /// Raises the level of the slowed tile with the longest MTTF by one step.
    fn speed_up(&mut self, weakest_first: &[usize]) {
        let levels = &mut self.setting.levels;
        if let Some(&tile) = weakest_first.iter().rfind(|&&tile| levels[tile] < 1.0) {
            levels[tile] = (levels[tile] + LEVEL_STEP).min(1.0);
        }
    }
}
