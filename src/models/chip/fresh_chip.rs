//! The chip before any failure: its temperatures and wear rates in each mode.

use super::operation::{Mode, Operation};
use super::thermal_solution::{PowerMap, ThermalSolution, temperature_field};
use super::thermal_source::{ThermalData, ThermalSource};
use crate::fields::Problems;
use crate::lifetime::HeatField;
use crate::models::die::{Die, OutOfRange};
use crate::numeric::{Progress, add_scaled, sub_progress};
use crate::physics::HOURS_IN_YEAR;
use crate::physics::fatigue::{CoffinManson, CycleCounter, TraceDamage};
use crate::physics::history::{OFF_VOLTS, Segment, Temperatures};

pub const SECONDS_PER_YEAR: f64 = 3600.0 * HOURS_IN_YEAR;

pub struct FreshChip {
    pub die: Die,
    pub operation: Operation,
    /// Whether each block is switched off, as in a spare core.
    pub is_off: Vec<bool>,
    /// Each block's mean power as given or edited, before any power factor and before spares are switched off.
    pub given_watts: Option<Vec<f64>>,
}

/// The temperatures and wear in one mode.
pub struct ModeWear {
    /// Each block's minimum, mean and maximum temperature.
    pub kelvin_stats: Vec<[f64; 3]>,
    /// This mode's contribution to the chip's failure rates, per calendar year.
    pub rates: Vec<f64>,
    /// The part of the summed fatigue rates that comes from fast temperature swings.
    pub fast_fatigue: f64,
    /// The thermal solution, or `None` if temperatures were given.
    pub solution: Option<ThermalSolution>,
}

impl ModeWear {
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

impl FreshChip {
    pub fn source(&self, mode: &Mode) -> &ThermalSource {
        &self.operation.sources[mode.source]
    }

    fn out_of_range_error(&self, mode: &Mode, error: OutOfRange) -> Problems {
        let mut message = error.describe(&self.die.plan.names);
        if error.kelvin > mode.ambient + 100.0 {
            message += " Check that power is in watts, and the cooling.";
        }
        Problems::one(&self.source(mode).path, message)
    }

    /// Returns the mode's power, or `None` if its temperatures were given.
    fn power(&self, mode: &Mode) -> Option<PowerMap> {
        let ThermalData::Power(watts, transient) = &self.source(mode).data else { return None };
        let leaking =
            self.die.leaking_areas().zip(&self.is_off).map(|(area, &is_off)| if is_off { 0.0 } else { area });
        Some(PowerMap {
            watts: watts.clone(),
            leaking_areas: leaking.collect(),
            transient: transient.clone(),
            scale: mode.power_scale,
            ambient: mode.ambient,
        })
    }

    fn solve_thermal(
        &self,
        mode: &Mode,
        power: &PowerMap,
        progress: Progress,
    ) -> Result<ThermalSolution, Problems> {
        let solution = power.solve(&self.die, progress)?;
        // Spares are checked too: they do not wear yet, but will be at least this hot once active.
        for (block, &kelvin) in solution.kelvins.iter().enumerate() {
            self.die
                .wear
                .check(block, self.die.conditions(kelvin))
                .map_err(|error| self.out_of_range_error(mode, error))?;
        }
        Ok(solution)
    }

    /// Returns the die's temperature field, averaged over power-on time, or `None` if any temperatures were given.
    pub fn temperature_field(&self) -> Option<Result<HeatField, Problems>> {
        let mut watts = self.operation.mean_watts()?;
        for mode in &self.operation.modes {
            match self.solve_thermal(mode, &PowerMap { transient: None, ..self.power(mode)? }, &|_| {}) {
                Ok(solution) => {
                    add_scaled(&mut watts, &solution.leakage.unwrap_or_default(), mode.power_on_fraction)
                }
                Err(problems) => return Some(Err(problems)),
            }
        }
        Some(temperature_field(&self.die, &watts, self.operation.mean_ambient()))
    }

    fn mode_wear(
        &self,
        mode: &Mode,
        excluded: Option<&[bool]>,
        progress: Progress,
    ) -> Result<ModeWear, Problems> {
        let power =
            self.power(mode).map(|power| excluded.map_or(power.clone(), |excluded| power.without(excluded)));
        let solution = power.map(|power| self.solve_thermal(mode, &power, progress)).transpose()?;
        let temperatures = match (&self.source(mode).data, &solution) {
            (ThermalData::Temperatures(temperatures, _), _) => temperatures.clone(),
            (_, solution) => solution.as_ref().expect("power has been solved for").temperatures(mode.ambient),
        };
        let kelvin_stats = |block: usize| match &solution {
            Some(ThermalSolution { kelvins, swings: Some(swings), .. }) => {
                let [min, max] = swings
                    .sample_end_extremes(block)
                    .map(|offset| (kelvins[block] + offset).max(mode.ambient));
                [min, kelvins[block], max]
            }
            _ => temperatures.min_mean_max(block),
        };
        let kelvin_stats = (0..self.is_off.len()).map(kelvin_stats).collect();
        let volts = self.is_off.iter().map(|&is_off| if is_off { OFF_VOLTS } else { mode.volts }).collect();
        let segment = Segment { temperatures, volts, ambient: mode.ambient };
        let mut rates =
            self.die.wear.rates_during(&segment).map_err(|error| self.out_of_range_error(mode, error))?;
        rates.iter_mut().for_each(|rate| *rate *= mode.time_fraction);
        let mut wear = ModeWear { kelvin_stats, rates, fast_fatigue: 0.0, solution };
        self.add_fatigue(mode, &segment.temperatures, &mut wear);
        Ok(wear)
    }

    fn add_fatigue(&self, mode: &Mode, temperatures: &Temperatures, wear: &mut ModeWear) {
        let Some(fatigue) = &self.die.wear.fatigue else { return };
        let seconds = self.source(mode).seconds;
        let swings = wear.solution.as_ref().and_then(|solution| solution.swings.as_ref());
        let damage_per_period = swings
            .map_or_else(|| count_cycles(temperatures, seconds, fatigue.law), |swings| swings.damages());
        let periods_per_year = seconds.map_or(0.0, |seconds| mode.time_fraction * SECONDS_PER_YEAR / seconds);
        let blocks = wear.rates.chunks_exact_mut(self.die.wear.mechanism_count()).enumerate();
        for (block, rates) in blocks.filter(|(block, _)| !self.is_off[*block]) {
            let [_, mean, max] = wear.kelvin_stats[block];
            let peak = swings.map_or(max, |swings| mean + swings.peak(block));
            let start_damage = mode.starts_per_year * fatigue.law.damage(peak - mode.ambient);
            let trace_damage = damage_per_period.get(block).copied().unwrap_or_default();
            rates[self.die.wear.causes.len()] =
                fatigue.base_rates[block] * (start_damage + periods_per_year * trace_damage.total);
            wear.fast_fatigue += fatigue.base_rates[block] * periods_per_year * trace_damage.fast;
        }
    }

    /// Returns the wear in every mode. Blocks that are `excluded` draw no power.
    pub fn wear(&self, excluded: Option<&[bool]>, progress: Progress) -> Result<Vec<ModeWear>, Problems> {
        let modes = &self.operation.modes;
        let wear_of_mode = |(index, mode): (usize, &Mode)| {
            let [from, to] = [index, index + 1].map(|done| done as f64 / modes.len() as f64);
            progress(from);
            self.mode_wear(mode, excluded, &sub_progress(progress, from, to))
                .map_err(|problems| self.operation.add_mode_context(index, problems))
        };
        modes.iter().enumerate().map(wear_of_mode).collect()
    }
}
