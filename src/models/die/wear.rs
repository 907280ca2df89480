//! Computes a die's failure rates from its operating history.
//!
//! A *rate* here is a reciprocal MTTF, per year. A list of rates is ordered by block, and within each block by
//! [`Cause`], followed by fatigue if that is among the mechanisms.

use super::fields::{KELVIN_RANGE, MechanismName};
use crate::fields::{Problems, format_number, quote};
use crate::numeric::special::power;
use crate::physics::fatigue::CoffinManson;
use crate::physics::history::{OFF_VOLTS, Segment};
use crate::physics::mechanisms::{Conditions, Mechanism};

/// The cap on the natural logarithm of an acceleration factor, so that sums stay finite.
const MAX_LOG_ACCELERATION: f64 = 500.0;

/// A failure mechanism, with its log lifetime at the calibration's reference conditions.
#[derive(Clone, Debug, PartialEq)]
pub struct Cause {
    pub name: MechanismName,
    pub mechanism: Mechanism,
    pub reference_log_life: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct WearModel {
    pub causes: Vec<Cause>,
    /// The Weibull shape of every block's lifetime.
    pub shape: f64,
    /// Each block's rate under any single mechanism, at the reference conditions.
    pub base_rates: Vec<f64>,
    pub fatigue: Option<FatigueWear>,
}

/// The fatigue model, which has its own calibration.
#[derive(Clone, Debug, PartialEq)]
pub struct FatigueWear {
    pub law: CoffinManson,
    /// Each block's rate at a damage of 1 per year.
    pub base_rates: Vec<f64>,
    /// The index of fatigue among the scenario's mechanisms.
    pub index: usize,
}

/// A temperature outside the valid range of a wear model.
#[derive(Clone, Copy, Debug)]
pub struct OutOfRange {
    pub block: usize,
    pub kelvin: f64,
    /// The mechanism that rejected the temperature. May be `None` if it is outside the range of all models.
    mechanism: Option<Mechanism>,
}

impl OutOfRange {
    /// Returns an error message. `names` are the block names.
    pub fn describe(&self, names: &[String]) -> String {
        self.describe_for(&quote(&names[self.block]))
    }

    pub fn describe_for(&self, subject: &str) -> String {
        let reason = match self.mechanism.filter(|_| KELVIN_RANGE.contains(&self.kelvin)) {
            Some(mechanism) => mechanism.out_of_range_reason(),
            None => {
                format!("outside the model's range of {} to {} K", KELVIN_RANGE.start(), KELVIN_RANGE.end())
            }
        };
        format!("{subject} is at {} K, which is {reason}.", format_number(self.kelvin))
    }
}

impl Cause {
    /// Returns the acceleration factor relative to the reference conditions. `block` identifies the block in an error.
    pub fn acceleration(&self, block: usize, conditions: Conditions) -> Result<f64, OutOfRange> {
        match self.mechanism.log_life(conditions) {
            Some(log_life) if KELVIN_RANGE.contains(&conditions.kelvin) => {
                Ok(libm::exp((self.reference_log_life - log_life).min(MAX_LOG_ACCELERATION)))
            }
            _ => Err(OutOfRange { block, kelvin: conditions.kelvin, mechanism: Some(self.mechanism) }),
        }
    }
}

impl WearModel {
    /// Returns the number of rates per block.
    pub fn mechanism_count(&self) -> usize {
        self.causes.len() + usize::from(self.fatigue.is_some())
    }

    /// Returns the rates averaged over one segment. Fatigue rates are left at 0.
    pub fn rates_during(&self, segment: &Segment) -> Result<Vec<f64>, OutOfRange> {
        let mut rates = vec![0.0; self.base_rates.len() * self.mechanism_count()];
        for (block, block_rates) in rates.chunks_exact_mut(self.mechanism_count()).enumerate() {
            let (volts, ambient) = (segment.volts[block], segment.ambient);
            if volts == OFF_VOLTS {
                continue;
            }
            for (kelvin, fraction) in segment.temperatures.distribution(block) {
                for (rate, cause) in block_rates.iter_mut().zip(&self.causes) {
                    *rate += fraction * cause.acceleration(block, Conditions { kelvin, volts, ambient })?;
                }
            }
            block_rates.iter_mut().for_each(|rate| *rate *= self.base_rates[block]);
        }
        Ok(rates)
    }

    /// Rejects conditions outside the valid range of any mechanism.
    pub fn check(&self, block: usize, conditions: Conditions) -> Result<(), OutOfRange> {
        if !KELVIN_RANGE.contains(&conditions.kelvin) {
            return Err(OutOfRange { block, kelvin: conditions.kelvin, mechanism: None });
        }
        self.causes.iter().try_for_each(|cause| cause.acceleration(block, conditions).map(drop))
    }

    /// Returns the MTTF in years of a series system of parts with these rates.
    pub fn series_mttf(&self, rates: &[f64]) -> Result<f64, Problems> {
        match self.series_rate(rates) {
            0.0 if self.causes.is_empty() => Err(Problems::one(
                "mechanisms",
                "This chip can never fail: fatigue has no cycle to count. Give a mission with starts, a trace of \
                 temperatures, or a power trace with heat.transient, whose swings reach the threshold.",
            )),
            0.0 => Err(Problems::one(
                "mechanisms",
                "This chip can never fail: none of these wears it, as thermal cycling does not at or below ambient.",
            )),
            rate @ 1e-30..=1e30 => Ok(1.0 / rate),
            _ => Err(Problems::one(
                "volts",
                "The life would be outside 1e-30 to 1e30 years. Check the voltage against the calibration's, and the constants.",
            )),
        }
    }

    /// Returns the rate of a series system of parts with these rates: (Σ rate^shape)^(1/shape).
    pub fn series_rate(&self, rates: &[f64]) -> f64 {
        // Scaled by the maximum, so that a large shape cannot overflow.
        let max_rate = rates.iter().copied().fold(0.0, f64::max);
        if max_rate > 0.0 {
            max_rate
                * power(
                    rates.iter().map(|&rate| self.first_failure_probability(rate, max_rate)).sum(),
                    1.0 / self.shape,
                )
        } else {
            0.0
        }
    }

    /// Returns the probability that a part with this `rate` is the first to fail in a series system.
    pub fn first_failure_probability(&self, rate: f64, series_rate: f64) -> f64 {
        power(rate / series_rate, self.shape)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::time_series::TimeSeries;
    use crate::physics::BOLTZMANN;
    use crate::physics::history::Temperatures;

    /// Returns two blocks under `mechanism`, with MTTFs of 10 and 5 years at 350 K, 1 V and an ambient of 300 K.
    fn wear(mechanism: Mechanism) -> WearModel {
        let reference_log_life =
            mechanism.log_life(Conditions { kelvin: 350.0, volts: 1.0, ambient: 300.0 }).unwrap();
        let causes = vec![Cause { name: MechanismName::Tddb, mechanism, reference_log_life }];
        WearModel { causes, shape: 2.0, base_rates: vec![0.1, 0.2], fatigue: None }
    }

    #[track_caller]
    fn assert_rates(wear: WearModel, temperatures: Temperatures, volts: [f64; 2], expected: [f64; 2]) {
        let found =
            wear.rates_during(&Segment { temperatures, volts: volts.into(), ambient: 300.0 }).unwrap();
        assert!((0..2).all(|block| (found[block] - expected[block]).abs() < 1e-12), "{found:?}");
    }

    #[test]
    fn rates_use_block_voltage_and_are_zero_when_off() {
        let cubic = wear(Mechanism::Tddb { a: 3.0, b: 0.0, x: 0.0, y: 0.0, z: 0.0, unit_volts: 1.0 });
        assert_rates(cubic, Temperatures::Steady(vec![350.0; 2]), [2.0, OFF_VOLTS], [0.1 * 8.0, 0.0]);
    }

    #[test]
    fn trace_rates_follow_arrhenius_law_per_sample() {
        let series = TimeSeries::new(vec![80.0, 60.0, 100.0, 60.0], vec![0.25, 0.75]).into();
        let temperatures = Temperatures::Trace { series, columns: vec![1, 0], zero: 270.0 };
        let acceleration = |kelvin: f64| (0.7 / BOLTZMANN * (1.0 / 350.0 - 1.0 / kelvin)).exp();
        assert_rates(
            wear(Mechanism::Electromigration { energy: 0.7 }),
            temperatures,
            [1.0; 2],
            [0.1 * acceleration(330.0), 0.2 * (0.25 + 0.75 * acceleration(370.0))],
        );
    }
}
