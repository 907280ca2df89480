//! The cost-aware policy: whether a migration saves more wear than throttling would, for the same lost time.
//!
//! The chip's MTTF depends on Σ damage^shape over its tiles. So wear on a tile has a marginal cost, or *price*, of
//! damage^(shape − 1). The price of a watt is that of all the wear that it causes.

use super::controller::Readings;
use super::plant::{Plant, Setting};
use super::traffic::Flow;
use crate::models::die::OutOfRange;
use crate::numeric::argsort;
use crate::numeric::special::power;
use crate::numeric::{add_scaled, dot};
use crate::physics::heat::Lags;

/// Time constants of the moving averages of wear rate and of thread power, in seconds.
const DAMAGE_MEMORY: f64 = 10.0;
const POWER_MEMORY: f64 = 5.0;
/// The time for which a migration is expected to last, in seconds.
const HORIZON: f64 = 1.0;
/// Number of tiles with the highest wear cost that are tried as sources. One more is tried in round-robin order.
const DEAREST_TILES: usize = 2;

/// For each pattern, the relative increase in each tile's wear rate per watt. Computed once, by finite differences.
#[derive(Default)]
pub struct Sensitivities(Vec<Vec<f64>>);

impl Sensitivities {
    pub fn of(plant: &Plant, dynamics: &Lags) -> Result<Self, OutOfRange> {
        let (typical, levels) = (plant.typical_watts(), plant.first_setting().levels);
        let lives = |watts: &[f64]| {
            Ok(plant.lives(&plant.rates(&dynamics.rises(&dynamics.settled(watts)), &levels)?))
        };
        let (before, nudge) = (lives(&typical)?, 1e-3 * plant.thread_watts.max(1e-3));
        let of_pattern = |pattern: usize| {
            let mut watts = typical.clone();
            watts[pattern] += nudge;
            let after = lives(&watts)?;
            Ok((0..plant.tiles()).map(|tile| libm::log(before[tile] / after[tile]) / nudge).collect())
        };
        (0..2 * plant.tiles()).map(of_pattern).collect::<Result<_, _>>().map(Self)
    }
}

/// Exponential moving averages of each tile's wear rate and each thread's power.
#[derive(Clone, Default)]
pub struct Ledger {
    periods: usize,
    damage: Vec<f64>,
    thread_watts: Vec<f64>,
}

/// Predicted costs of wear and power, if the threads keep their recent mean power.
pub struct Outlook<'a> {
    plant: &'a Plant,
    sensitivities: &'a [Vec<f64>],
    tile_of: &'a [usize],
    flows: &'a [Flow],
    thread_watts: &'a [f64],
    core_watts: Vec<f64>,
    /// Each tile's wear rate times its price.
    wear_costs: Vec<f64>,
    /// The price of a watt in each core, and then in each tile's routers.
    watt_prices: Vec<f64>,
    tile_in_turn: usize,
}

impl Ledger {
    pub fn record(&mut self, readings: &Readings, seconds: f64) {
        self.periods += 1;
        let remember = |means: &mut Vec<f64>, values: &[f64], memory: f64| {
            let weight = (seconds / memory).clamp(1.0 / self.periods as f64, 1.0);
            means.resize(values.len(), 0.0);
            means.iter_mut().for_each(|mean| *mean *= 1.0 - weight);
            add_scaled(means, values, weight);
        };
        let rates: Vec<f64> =
            readings.lives[..readings.kelvins.len()].iter().map(|life| 1.0 / life).collect();
        remember(&mut self.damage, &rates, DAMAGE_MEMORY);
        remember(&mut self.thread_watts, readings.thread_watts, POWER_MEMORY);
    }

    pub fn outlook<'a>(
        &'a self,
        plant: &'a Plant,
        Sensitivities(sensitivities): &'a Sensitivities,
        setting: &'a Setting,
        readings: &'a Readings,
    ) -> Outlook<'a> {
        let worst = self.damage.iter().copied().fold(0.0, f64::max);
        let cost = |(damage, life): (&f64, &f64)| power(damage / worst, plant.die.wear.shape - 1.0) / life;
        let mut wear_costs: Vec<f64> = self.damage.iter().zip(readings.lives).map(cost).collect();
        let mut core_watts = vec![0.0; plant.tiles()];
        for (thread, &tile) in setting.tile_of.iter().enumerate() {
            core_watts[tile] = self.thread_watts[thread];
            // Bursts are temporary, so correct the tile's wear rate to its thread's mean power.
            wear_costs[tile] *=
                libm::exp(sensitivities[tile][tile] * (core_watts[tile] - readings.thread_watts[thread]));
        }
        Outlook {
            plant,
            sensitivities,
            tile_of: &setting.tile_of,
            flows: readings.flows,
            thread_watts: &self.thread_watts,
            core_watts,
            watt_prices: sensitivities.iter().map(|shares| dot(shares, &wear_costs)).collect(),
            wear_costs,
            tile_in_turn: self.periods % plant.tiles(),
        }
    }
}

impl Outlook<'_> {
    /// Returns the cost of the router power of one flow between two tiles.
    fn flow_cost(&self, sender: usize, [from, to]: [usize; 2]) -> f64 {
        let (traffic, routers) = (&self.plant.traffic, &self.watt_prices[self.core_watts.len()..]);
        let price: f64 = traffic.route(from, to).iter().map(|&tile| routers[tile]).sum();
        price * traffic.watts_per_flow * self.plant.activity(self.thread_watts[sender])
    }

    /// Returns the cost saved per second by swapping the threads on two tiles.
    fn saving(&self, one: usize, other: usize) -> f64 {
        let moved_watts = self.core_watts[one] - self.core_watts[other];
        let mut saving = moved_watts * (self.watt_prices[one] - self.watt_prices[other]);
        // On these two tiles the change is large, so add the nonlinear part of the exponential growth in wear.
        for tile in [one, other] {
            let growth = moved_watts * (self.sensitivities[other][tile] - self.sensitivities[one][tile]);
            saving -= self.wear_costs[tile] * (libm::expm1(growth) - growth);
        }
        let swapped = |tile: usize| {
            if tile == one {
                other
            } else if tile == other {
                one
            } else {
                tile
            }
        };
        for &[sender, receiver] in self.flows {
            let ends = [self.tile_of[sender], self.tile_of[receiver]];
            if ends != ends.map(swapped) {
                saving += self.flow_cost(sender, ends) - self.flow_cost(sender, ends.map(swapped));
            }
        }
        saving
    }

    /// Returns the cost saved per second by pausing all threads.
    fn saving_by_pause(&self) -> f64 {
        let flow_cost = |&[sender, receiver]: &Flow| {
            self.flow_cost(sender, [self.tile_of[sender], self.tile_of[receiver]])
        };
        dot(&self.core_watts, &self.watt_prices[..self.core_watts.len()])
            + self.flows.iter().map(flow_cost).sum::<f64>()
    }

    /// Returns the source and destination of the best migration, if any beats throttling. `stall` is in seconds.
    pub fn best_move(&self, stall: f64, is_free: &dyn Fn(usize) -> bool) -> Option<[usize; 2]> {
        let by_throttling = self.saving_by_pause() * stall / self.tile_of.len() as f64;
        let dearest = argsort(self.wear_costs.iter().map(|cost| -cost)).into_iter().take(DEAREST_TILES);
        let has_thread = |tile: usize| self.tile_of.contains(&tile);
        let (mut best, mut most) = (None, 0.0);
        for from in dearest.chain([self.tile_in_turn]).filter(|&from| has_thread(from) && is_free(from)) {
            for to in (0..self.core_watts.len()).filter(|&to| to != from) {
                let movers = if has_thread(to) { 2.0 } else { 1.0 };
                let advantage = HORIZON * self.saving(from, to) - movers * by_throttling;
                if advantage > most && is_free(to) {
                    (best, most) = (Some([from, to]), advantage);
                }
            }
        }
        best
    }
}
