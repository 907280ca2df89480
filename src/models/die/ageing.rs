//! Solves for the temperatures and wear rates of a die at one operating point, from the wear formulas.

use super::description::Die;
use super::thermal_solution::{PowerMap, ThermalSolution};
use super::thermal_source::{ThermalData, ThermalSource};
use super::wear::OutOfRange;
use crate::fields::Problems;
use crate::numeric::Progress;
use crate::physics::HOURS_IN_YEAR;
use crate::physics::fatigue::{CoffinManson, CycleCounter, TraceDamage};
use crate::physics::history::{OFF_VOLTS, Segment, Temperatures};

pub const SECONDS_PER_YEAR: f64 = 3600.0 * HOURS_IN_YEAR;

/// The conditions under which a die runs, and for how much of the time.
#[derive(Clone, Copy)]
pub struct OperatingPoint {
    pub ambient: f64,
    pub volts: f64,
    /// Multiplies the power.
    pub power_scale: f64,
    /// The fraction of calendar time spent at this point.
    pub time_fraction: f64,
    pub starts_per_year: f64,
}

impl OperatingPoint {
    /// Returns continuous operation at the die's own ambient and voltage.
    pub fn nominal(die: &Die) -> Self {
        Self {
            ambient: die.ambient,
            volts: die.volts,
            power_scale: 1.0,
            time_fraction: 1.0,
            starts_per_year: 0.0,
        }
    }
}

/// The temperatures and wear at one operating point.
pub struct Ageing {
    /// Each block's minimum, mean and maximum temperature.
    pub kelvin_stats: Vec<[f64; 3]>,
    /// The point's contribution to the rate of each block under each mechanism, per calendar year.
    pub rates: Vec<f64>,
    /// The part of the summed fatigue rates that comes from fast temperature swings.
    pub fast_fatigue: f64,
    /// The thermal solution, or `None` if temperatures were given.
    pub solution: Option<ThermalSolution>,
}

impl Ageing {
    /// Returns the maximum temperature of any block.
    pub fn peak(&self) -> f64 {
        self.kelvin_stats.iter().map(|kelvin_stats| kelvin_stats[2]).fold(0.0, f64::max)
    }
}

/// Returns each block's fatigue damage in one period of a temperature trace. Empty without a trace of known duration.
fn count_cycles(temperatures: &Temperatures, seconds: Option<f64>, law: CoffinManson) -> Vec<TraceDamage> {
    let (Temperatures::Trace { series, columns, .. }, Some(seconds)) = (temperatures, seconds) else {
        return Vec::new();
    };
    let (mut counter, mut time) = (CycleCounter::new(law, columns.len()), 0.0);
    for (row, fraction) in series.rows() {
        counter.add(time, &|block| row[columns[block]]);
        time += fraction * seconds;
    }
    counter.finish(seconds)
}

/// A die under one load.
pub(super) struct LoadedDie<'a> {
    pub die: &'a Die,
    pub source: &'a ThermalSource,
    pub point: &'a OperatingPoint,
    /// Whether each block draws power and wears.
    pub is_live: &'a [bool],
}

impl LoadedDie<'_> {
    fn out_of_range_error(&self, error: OutOfRange) -> Problems {
        let mut message = error.describe(&self.die.plan.names);
        if error.kelvin > self.point.ambient + 100.0 {
            message += " Check that power is in watts, and the cooling.";
        }
        Problems::one(&self.source.path, message)
    }

    /// Returns the blocks' temperatures, with the thermal solution unless they were given.
    fn temperatures(&self, progress: Progress) -> Result<(Temperatures, Option<ThermalSolution>), Problems> {
        let (die, &OperatingPoint { power_scale, ambient, .. }) = (self.die, self.point);
        let power = match &self.source.data {
            ThermalData::Temperatures(temperatures, _) => return Ok((temperatures.clone(), None)),
            ThermalData::Power(watts, transient) => (&watts[..], transient.as_ref()),
        };
        let solution =
            PowerMap::new(die, power, self.is_live, (power_scale, ambient)).solve(die, progress)?;
        // Spares are checked too: they do not wear yet, but will be at least this hot once active.
        for (block, &kelvin) in solution.kelvins.iter().enumerate() {
            die.wear.check(block, die.conditions(kelvin)).map_err(|error| self.out_of_range_error(error))?;
        }
        Ok((solution.temperatures(ambient), Some(solution)))
    }

    pub fn ageing(&self, progress: Progress) -> Result<Ageing, Problems> {
        let ((temperatures, solution), point) = (self.temperatures(progress)?, self.point);
        let kelvin_stats = |block: usize| match &solution {
            Some(ThermalSolution { kelvins, swings: Some(swings), .. }) => {
                let [min, max] = swings
                    .sample_end_extremes(block)
                    .map(|offset| (kelvins[block] + offset).max(point.ambient));
                [min, kelvins[block], max]
            }
            _ => temperatures.min_mean_max(block),
        };
        let kelvin_stats = (0..self.is_live.len()).map(kelvin_stats).collect();
        let volts =
            self.is_live.iter().map(|&is_live| if is_live { point.volts } else { OFF_VOLTS }).collect();
        let segment = Segment { temperatures, volts, ambient: point.ambient };
        let mut rates =
            self.die.wear.rates_during(&segment).map_err(|error| self.out_of_range_error(error))?;
        rates.iter_mut().for_each(|rate| *rate *= point.time_fraction);
        let mut ageing = Ageing { kelvin_stats, rates, fast_fatigue: 0.0, solution };
        self.add_fatigue(&segment.temperatures, &mut ageing);
        Ok(ageing)
    }

    fn add_fatigue(&self, temperatures: &Temperatures, ageing: &mut Ageing) {
        let (wear, point, seconds) = (&self.die.wear, self.point, self.source.seconds);
        let Some(fatigue) = &wear.fatigue else { return };
        let swings = ageing.solution.as_ref().and_then(|solution| solution.swings.as_ref());
        let damage_per_period = swings
            .map_or_else(|| count_cycles(temperatures, seconds, fatigue.law), |swings| swings.damages());
        let periods_per_year =
            seconds.map_or(0.0, |seconds| point.time_fraction * SECONDS_PER_YEAR / seconds);
        let blocks = ageing.rates.chunks_exact_mut(wear.mechanism_count()).enumerate();
        for (block, rates) in blocks.filter(|(block, _)| self.is_live[*block]) {
            let [_, mean, max] = ageing.kelvin_stats[block];
            let peak = swings.map_or(max, |swings| mean + swings.peak(block));
            let start_damage = point.starts_per_year * fatigue.law.damage(peak - point.ambient);
            let trace_damage = damage_per_period.get(block).copied().unwrap_or_default();
            rates[wear.causes.len()] =
                fatigue.base_rates[block] * (start_damage + periods_per_year * trace_damage.total);
            ageing.fast_fatigue += fatigue.base_rates[block] * periods_per_year * trace_damage.fast;
        }
    }
}
