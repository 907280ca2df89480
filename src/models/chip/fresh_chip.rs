//! The chip before any failure: its temperatures and wear rates in each mode.

use super::heating::{HeatSource, Heating};
use super::operation::{Mode, Operation};
use super::warmed::{Power, Warmed, heat_field};
use crate::fields::Problems;
use crate::lifetime::HeatField;
use crate::models::die::{Die, OutOfRange};
use crate::numeric::{Progress, add_scaled, part_of};
use crate::physics::HOURS_IN_YEAR;
use crate::physics::fatigue::{CycleCounter, Fatigue, TraceDamage};
use crate::physics::history::{OFF, Segment, Temperatures};

pub const SECONDS_IN_YEAR: f64 = 3600.0 * HOURS_IN_YEAR;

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
    pub levels: Vec<[f64; 3]>,
    /// This mode's contribution to the chip's failure rates, per calendar year.
    pub rates: Vec<f64>,
    /// The part of the summed fatigue rates that comes from fast temperature swings.
    pub fast_fatigue: f64,
    /// The thermal solution, or `None` if temperatures were given.
    pub warmed: Option<Warmed>,
}

impl ModeWear {
    /// Returns the maximum temperature of any block.
    pub fn peak(&self) -> f64 {
        self.levels.iter().map(|levels| levels[2]).fold(0.0, f64::max)
    }
}

/// Returns each block's fatigue damage in one period of a temperature trace. Empty without a trace of known duration.
fn count_cycles(temperatures: &Temperatures, seconds: Option<f64>, law: Fatigue) -> Vec<TraceDamage> {
    let (Temperatures::Trace { series, columns, .. }, Some(seconds)) = (temperatures, seconds) else {
        return Vec::new();
    };
    let (mut counter, mut time) = (CycleCounter::new(law, columns.len()), 0.0);
    for (row, share) in series.rows() {
        counter.add(time, &|block| row[columns[block]]);
        time += share * seconds;
    }
    counter.finish(seconds)
}

impl FreshChip {
    pub fn source(&self, mode: &Mode) -> &HeatSource {
        &self.operation.sources[mode.source]
    }

    fn refusal(&self, mode: &Mode, fault: OutOfRange) -> Problems {
        let mut message = fault.describe(&self.die.plan.names);
        if fault.kelvin > mode.ambient + 100.0 {
            message += " Check that power is in watts, and the cooling.";
        }
        Problems::one(&self.source(mode).path, message)
    }

    /// Returns the mode's power, or `None` if its temperatures were given.
    fn power(&self, mode: &Mode) -> Option<Power> {
        let Heating::Watts(watts, transient) = &self.source(mode).heating else { return None };
        let leaking =
            self.die.leaking_areas().zip(&self.is_off).map(|(area, &is_off)| if is_off { 0.0 } else { area });
        Some(Power {
            watts: watts.clone(),
            leaking: leaking.collect(),
            transient: transient.clone(),
            scale: mode.power_scale,
            ambient: mode.ambient,
        })
    }

    fn warm(&self, mode: &Mode, power: &Power, progress: Progress) -> Result<Warmed, Problems> {
        let warmed = power.warm(&self.die, progress)?;
        // Spares are checked too: they do not wear yet, but will be at least this hot once active.
        for (block, &kelvin) in warmed.kelvins.iter().enumerate() {
            self.die
                .wear
                .check(block, self.die.conditions(kelvin))
                .map_err(|fault| self.refusal(mode, fault))?;
        }
        Ok(warmed)
    }

    /// Returns the die's temperature field, averaged over power-on time, or `None` if any temperatures were given.
    pub fn field(&self) -> Option<Result<HeatField, Problems>> {
        let mut watts = self.operation.mean_watts()?;
        for mode in &self.operation.modes {
            match self.warm(mode, &Power { transient: None, ..self.power(mode)? }, &|_| {}) {
                Ok(warmed) => add_scaled(&mut watts, &warmed.leakage.unwrap_or_default(), mode.share_on),
                Err(problems) => return Some(Err(problems)),
            }
        }
        Some(heat_field(&self.die, &watts, self.operation.mean_ambient()))
    }

    fn wear_in(
        &self,
        mode: &Mode,
        absent: Option<&[bool]>,
        progress: Progress,
    ) -> Result<ModeWear, Problems> {
        let power =
            self.power(mode).map(|power| absent.map_or(power.clone(), |absent| power.without(absent)));
        let warmed = power.map(|power| self.warm(mode, &power, progress)).transpose()?;
        let temperatures = match (&self.source(mode).heating, &warmed) {
            (Heating::Measured(temperatures, _), _) => temperatures.clone(),
            (_, warmed) => warmed.as_ref().expect("power has been solved for").temperatures(mode.ambient),
        };
        let levels = |block: usize| match &warmed {
            Some(Warmed { kelvins, swings: Some(swings), .. }) => {
                let [least, most] =
                    swings.at_ends(block).map(|offset| (kelvins[block] + offset).max(mode.ambient));
                [least, kelvins[block], most]
            }
            _ => temperatures.levels(block),
        };
        let levels = (0..self.is_off.len()).map(levels).collect();
        let volts = self.is_off.iter().map(|&is_off| if is_off { OFF } else { mode.volts }).collect();
        let segment = Segment { temperatures, volts, ambient: mode.ambient };
        let mut rates = self.die.wear.rates_during(&segment).map_err(|fault| self.refusal(mode, fault))?;
        rates.iter_mut().for_each(|rate| *rate *= mode.share);
        let mut wear = ModeWear { levels, rates, fast_fatigue: 0.0, warmed };
        self.add_fatigue(mode, &segment.temperatures, &mut wear);
        Ok(wear)
    }

    fn add_fatigue(&self, mode: &Mode, temperatures: &Temperatures, wear: &mut ModeWear) {
        let Some(fatigue) = &self.die.wear.fatigue else { return };
        let seconds = self.source(mode).seconds;
        let swings = wear.warmed.as_ref().and_then(|warmed| warmed.swings.as_ref());
        let in_one_round = swings
            .map_or_else(|| count_cycles(temperatures, seconds, fatigue.law), |swings| swings.damages());
        let rounds_in_year = seconds.map_or(0.0, |seconds| mode.share * SECONDS_IN_YEAR / seconds);
        let blocks = wear.rates.chunks_exact_mut(self.die.wear.mechanisms()).enumerate();
        for (block, rates) in blocks.filter(|(block, _)| !self.is_off[*block]) {
            let [_, mean, most] = wear.levels[block];
            let peak = swings.map_or(most, |swings| mean + swings.peak(block));
            let of_starts = mode.starts_per_year * fatigue.law.damage(peak - mode.ambient);
            let of_trace = in_one_round.get(block).copied().unwrap_or_default();
            rates[self.die.wear.causes.len()] =
                fatigue.base_rates[block] * (of_starts + rounds_in_year * of_trace.all);
            wear.fast_fatigue += fatigue.base_rates[block] * rounds_in_year * of_trace.fast;
        }
    }

    /// Returns the wear in every mode. Blocks that are `absent` draw no power.
    pub fn wear(&self, absent: Option<&[bool]>, progress: Progress) -> Result<Vec<ModeWear>, Problems> {
        let modes = &self.operation.modes;
        let of_mode = |(index, mode): (usize, &Mode)| {
            let [from, to] = [index, index + 1].map(|done| done as f64 / modes.len() as f64);
            progress(from);
            self.wear_in(mode, absent, &part_of(progress, from, to))
                .map_err(|problems| self.operation.in_mode(index, problems))
        };
        modes.iter().enumerate().map(of_mode).collect()
    }
}
