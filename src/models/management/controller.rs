//! What to do at the end of each control period, given the estimated lives.

use super::fields::Policy;
use super::payoff::{Ledger, Sensitivities};
use super::plant::{LEVEL_STEP, LOWEST_LEVEL, Plant, Setting};
use super::traffic::Flow;
use crate::numeric::sort::ascending;
use crate::numeric::special::power;

/// Voltage goes back up only with this much life in hand, or it would hunt.
const HEADROOM: f64 = 1.03;
/// Swapping tiles that wear within this factor of each other gains too little.
const WORTH_LEVELLING: f64 = 1.1;

/// Budget that was saved is spent at no more than this many times the rate at which it is earned.
const MOST_THROTTLE: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    pub policy: Policy,
    /// The mean life to reach, in years.
    pub target: f64,
    /// The share of the threads' work that may be lost.
    pub budget: f64,
    /// The seconds from one action to the next.
    pub period: f64,
    /// The seconds for which a moved thread stalls.
    pub migration_cost: f64,
}

/// What the controller knows of the period just past.
pub struct Readings<'a> {
    /// Of each tile, and last of the chip, as estimated.
    pub lives: &'a [f64],
    pub kelvins: &'a [f64],
    /// What each thread would have drawn, unmanaged.
    pub thread_watts: &'a [f64],
    pub flows: &'a [Flow],
}

#[derive(Clone)]
pub struct Controller {
    pub rules: Rules,
    pub setting: Setting,
    /// The seconds for which each thread has still to stall.
    pub stalls: Vec<f64>,
    /// The seconds of stalling that the budget has earned and not yet spent.
    allowance: f64,
    /// The share of each tile's life used so far, in seconds per year.
    damage: Vec<f64>,
    ledger: Ledger,
    /// Whether it has ever expected less than the target.
    has_been_short: bool,
    /// This period's moves, from tile to tile.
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

    /// With nothing to aim for, it never acts.
    pub fn is_idle(&self) -> bool {
        self.rules.target == 0.0
    }

    /// The seconds in which the budget pays for one swap, if the controller has had a use for any.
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
        // In a series every tile far outlives the chip, so a tile is held to its share of the target.
        let share = target * power(tiles as f64, 1.0 / plant.die.wear.shape);
        let weakest_first = ascending(lives[..tiles].iter().copied());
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

    /// Spends the allowance evenly on all threads, apart from what the next swap would take.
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

    /// A tile takes part in one move a period, and not while its thread is still stalled.
    fn is_free(&self, tile: usize) -> bool {
        !self.moves.as_flattened().contains(&tile)
            && self.thread_on(tile).is_none_or(|thread| self.stalls[thread] <= 0.0)
    }

    /// Moves the thread on `from`, and any on `to` the other way, if the budget has room.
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

    /// Of equally near tiles, the coolest.
    fn move_to_nearest_cooler(&mut self, plant: &Plant, tile: usize, kelvins: &[f64]) {
        let tiles = &plant.tiling.tiles;
        // Distance counts in whole microns, and the temperature only breaks a tie.
        let remoteness =
            |&other: &usize| (tiles[tile].distance(&tiles[other]) * 1e6).round() + kelvins[other] / 1e3;
        let cooler = (0..tiles.len()).filter(|&other| kelvins[other] < kelvins[tile] && self.is_free(other));
        if let Some(nearest) = cooler.min_by(|a, b| remoteness(a).total_cmp(&remoteness(b))) {
            self.swap(tile, nearest);
        }
    }

    /// Each of the most damaged tiles trades threads with the least damaged one that is now wearing more slowly.
    fn level_wear(&mut self, lives: &[f64]) {
        let by_damage = ascending(self.damage.iter().copied());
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

    /// The strongest of the slowed tiles goes first.
    fn speed_up(&mut self, weakest_first: &[usize]) {
        let levels = &mut self.setting.levels;
        if let Some(&tile) = weakest_first.iter().rfind(|&&tile| levels[tile] < 1.0) {
            levels[tile] = (levels[tile] + LEVEL_STEP).min(1.0);
        }
    }
}
