//! The cost-aware policy: whether a migration saves more wear than throttling would, for the same lost time.
//!
//! The chip's MTTF depends on Σ damage^shape over its tiles. So wear on a tile has a marginal cost, or *price*, of
//! damage^(shape − 1). The price of a watt is that of all the wear that it causes.

use super::plant::{Plant, Setting};
use super::readings::Readings;
use super::traffic::Flow;
use crate::models::die::{OutOfRange, Part, PerPart};
use crate::numeric::special::power;
use crate::numeric::{add_scaled, argsort, dot};
use crate::physics::heat::FosterNetwork;

/// Time constants of the moving averages of wear rate and of thread power, in seconds.
const DAMAGE_TIME_CONSTANT: f64 = 10.0;
const POWER_TIME_CONSTANT: f64 = 5.0;
/// The time for which a migration is expected to last, in seconds.
const MIGRATION_HORIZON: f64 = 1.0;
/// Number of tiles with the highest wear cost that are tried as sources. One more is tried in round-robin order.
const COSTLIEST_TILES: usize = 2;

/// For each core and each tile's routers, the relative increase in each tile's wear rate per watt. Computed once, by
/// finite differences.
pub struct Sensitivities(PerPart<Vec<f64>>);

impl Sensitivities {
    /// Returns a placeholder for the policies that use none.
    pub fn none() -> Self {
        Self(PerPart::from_fn(0, |_| Vec::new()))
    }

    pub fn of(plant: &Plant, dynamics: &FosterNetwork) -> Result<Self, OutOfRange> {
        let (mean_watts, levels) = (plant.mean_watts(), plant.initial_setting().levels);
        let mttfs = |watts: &[f64]| {
            Ok(plant.mttfs(&plant.rates(&dynamics.rises(&dynamics.steady_state(watts)), &levels)?))
        };
        let (before, delta_watts) = (mttfs(&mean_watts)?, 1e-3 * plant.mean_thread_watts.max(1e-3));
        let mut sensitivities = mean_watts.map(|_| Vec::new());
        for part in Part::all(plant.tile_count()).filter(|&part| part != Part::Shared) {
            let mut watts = mean_watts.clone();
            watts[part] += delta_watts;
            let after = mttfs(&watts)?;
            sensitivities[part] = (0..plant.tile_count())
                .map(|tile| libm::log(before[tile] / after[tile]) / delta_watts)
                .collect();
        }
        Ok(Self(sensitivities))
    }
}

/// Exponential moving averages of each tile's wear rate and each thread's power.
#[derive(Clone, Default)]
pub struct MovingAverages {
    periods: usize,
    damage: Vec<f64>,
    thread_watts: Vec<f64>,
}

/// Predicted costs of wear and power, if the threads keep their recent mean power.
pub struct CostForecast<'a> {
    plant: &'a Plant,
    /// The cores' sensitivities.
    sensitivities: &'a [Vec<f64>],
    tile_of: &'a [usize],
    flows: &'a [Flow],
    thread_watts: &'a [f64],
    core_watts: Vec<f64>,
    /// Each tile's wear rate times its price.
    wear_costs: Vec<f64>,
    /// The price of a watt in each part.
    watt_prices: PerPart<f64>,
    round_robin_tile: usize,
}

impl MovingAverages {
    pub fn record(&mut self, readings: &Readings, seconds: f64) {
        self.periods += 1;
        let update_average = |means: &mut Vec<f64>, values: &[f64], time_constant: f64| {
            let weight = (seconds / time_constant).clamp(1.0 / self.periods as f64, 1.0);
            means.resize(values.len(), 0.0);
            means.iter_mut().for_each(|mean| *mean *= 1.0 - weight);
            add_scaled(means, values, weight);
        };
        let rates: Vec<f64> =
            readings.mttfs[..readings.kelvins.len()].iter().map(|mttf| 1.0 / mttf).collect();
        update_average(&mut self.damage, &rates, DAMAGE_TIME_CONSTANT);
        update_average(&mut self.thread_watts, readings.thread_watts, POWER_TIME_CONSTANT);
    }

    pub fn forecast<'a>(
        &'a self,
        plant: &'a Plant,
        Sensitivities(sensitivities): &'a Sensitivities,
        setting: &'a Setting,
        readings: &'a Readings,
    ) -> CostForecast<'a> {
        let max_damage = self.damage.iter().copied().fold(0.0, f64::max);
        let cost =
            |(damage, mttf): (&f64, &f64)| power(damage / max_damage, plant.die.wear.shape - 1.0) / mttf;
        let mut wear_costs: Vec<f64> = self.damage.iter().zip(readings.mttfs).map(cost).collect();
        let mut core_watts = vec![0.0; plant.tile_count()];
        for (thread, &tile) in setting.tile_of.iter().enumerate() {
            core_watts[tile] = self.thread_watts[thread];
            // Bursts are temporary, so correct the tile's wear rate to its thread's mean power.
            wear_costs[tile] *= libm::exp(
                sensitivities[Part::Core(tile)][tile] * (core_watts[tile] - readings.thread_watts[thread]),
            );
        }
        CostForecast {
            plant,
            sensitivities: sensitivities.cores(),
            tile_of: &setting.tile_of,
            flows: readings.flows,
            thread_watts: &self.thread_watts,
            core_watts,
            watt_prices: sensitivities.map(|row| dot(row, &wear_costs)),
            wear_costs,
            round_robin_tile: self.periods % plant.tile_count(),
        }
    }
}

impl CostForecast<'_> {
    /// Returns the cost of the router power of one flow between two tiles.
    fn flow_cost(&self, sender: usize, [from, to]: [usize; 2]) -> f64 {
        let (traffic, routers) = (&self.plant.traffic, self.watt_prices.routers());
        let price: f64 = traffic.route(from, to).iter().map(|&tile| routers[tile]).sum();
        price * traffic.watts_per_flow * self.plant.activity(self.thread_watts[sender])
    }

    /// Returns the cost saved per second by swapping the threads on two tiles.
    fn swap_saving(&self, one: usize, other: usize) -> f64 {
        let moved_watts = self.core_watts[one] - self.core_watts[other];
        let mut saving =
            moved_watts * (self.watt_prices[Part::Core(one)] - self.watt_prices[Part::Core(other)]);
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
    fn pause_saving(&self) -> f64 {
        let flow_cost = |&[sender, receiver]: &Flow| {
            self.flow_cost(sender, [self.tile_of[sender], self.tile_of[receiver]])
        };
        dot(&self.core_watts, self.watt_prices.cores()) + self.flows.iter().map(flow_cost).sum::<f64>()
    }

    /// Returns the source and destination of the best migration, if any beats throttling. `stall` is in seconds.
    pub fn best_migration(&self, stall: f64, is_free: &dyn Fn(usize) -> bool) -> Option<[usize; 2]> {
        let throttling_saving = self.pause_saving() * stall / self.tile_of.len() as f64;
        let costliest = argsort(self.wear_costs.iter().map(|cost| -cost)).into_iter().take(COSTLIEST_TILES);
        let has_thread = |tile: usize| self.tile_of.contains(&tile);
        let (mut best, mut best_advantage) = (None, 0.0);
        for from in costliest.chain([self.round_robin_tile]).filter(|&from| has_thread(from) && is_free(from))
        {
            for to in (0..self.core_watts.len()).filter(|&to| to != from) {
                let migrations = if has_thread(to) { 2.0 } else { 1.0 };
                let advantage =
                    MIGRATION_HORIZON * self.swap_saving(from, to) - migrations * throttling_saving;
                if advantage > best_advantage && is_free(to) {
                    (best, best_advantage) = (Some([from, to]), advantage);
                }
            }
        }
        best
    }
}
