//! From a die's operating history to its rates of failure.
//!
//! A *rate* here is one over a mean life in years. A list of rates runs over the blocks, and within each block over
//! the causes.

use super::fields::{KELVIN, MechanismName};
use crate::fields::{Problems, quote, show};
use crate::numeric::add_scaled;
use crate::numeric::special::power;
use crate::physics::history::{History, OFF, Segment};
use crate::physics::mechanisms::{Conditions, Mechanism};

/// An acceleration is held under e to this power, so that sums of them stay finite.
const MOST_LOG_ACCELERATION: f64 = 500.0;

/// One mechanism, relative to the calibration.
#[derive(Clone, Debug, PartialEq)]
pub struct Cause {
    pub name: MechanismName,
    pub mechanism: Mechanism,
    pub reference_log_life: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Wear {
    pub causes: Vec<Cause>,
    /// The Weibull shape of every life.
    pub shape: f64,
    /// Each block's rate under any one cause, at the reference point.
    pub base_rates: Vec<f64>,
}

/// A temperature that some formula does not cover.
#[derive(Clone, Copy, Debug)]
pub struct OutOfRange {
    pub block: usize,
    pub kelvin: f64,
    mechanism: Mechanism,
}

impl OutOfRange {
    /// `names` are the blocks'.
    pub fn describe(&self, names: &[String]) -> String {
        self.describe_for(&quote(&names[self.block]))
    }

    pub fn describe_for(&self, subject: &str) -> String {
        let reason = if KELVIN.contains(&self.kelvin) {
            self.mechanism.out_of_range()
        } else {
            format!("outside the model's range of {} to {} K", KELVIN.start(), KELVIN.end())
        };
        format!("{subject} is at {} K, which is {reason}.", show(self.kelvin))
    }
}

impl Cause {
    /// How many times as fast as at the reference point it wears `block`.
    pub fn acceleration(&self, block: usize, conditions: Conditions) -> Result<f64, OutOfRange> {
        match self.mechanism.log_life(conditions) {
            Some(log_life) if KELVIN.contains(&conditions.kelvin) => {
                Ok(libm::exp((self.reference_log_life - log_life).min(MOST_LOG_ACCELERATION)))
            }
            _ => Err(OutOfRange { block, kelvin: conditions.kelvin, mechanism: self.mechanism }),
        }
    }
}

impl Wear {
    /// The rates of a die that repeats `history` for good.
    pub fn rates(&self, history: &History) -> Result<Vec<f64>, OutOfRange> {
        let mut rates = vec![0.0; self.base_rates.len() * self.causes.len()];
        for (segment, share) in history.shares() {
            add_scaled(&mut rates, &self.rates_during(segment)?, share);
        }
        Ok(rates)
    }

    /// The rates, averaged over one segment.
    pub fn rates_during(&self, segment: &Segment) -> Result<Vec<f64>, OutOfRange> {
        let mut rates = vec![0.0; self.base_rates.len() * self.causes.len()];
        for (block, own_rates) in rates.chunks_exact_mut(self.causes.len()).enumerate() {
            let (volts, ambient) = (segment.volts[block], segment.ambient);
            if volts == OFF {
                continue;
            }
            for (kelvin, share) in segment.temperatures.of(block) {
                for (rate, cause) in own_rates.iter_mut().zip(&self.causes) {
                    *rate += share * cause.acceleration(block, Conditions { kelvin, volts, ambient })?;
                }
            }
            own_rates.iter_mut().for_each(|rate| *rate *= self.base_rates[block]);
        }
        Ok(rates)
    }

    /// Refuses conditions that some formula does not cover.
    pub fn check(&self, block: usize, conditions: Conditions) -> Result<(), OutOfRange> {
        self.causes.iter().try_for_each(|cause| cause.acceleration(block, conditions).map(drop))
    }

    /// The mean life in years of a series of parts with these rates.
    pub fn series_life(&self, rates: &[f64]) -> Result<f64, Problems> {
        match self.in_series(rates) {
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

    /// The rate of a series of parts with these rates.
    pub fn in_series(&self, rates: &[f64]) -> f64 {
        // Scaled by the greatest, so that a high shape cannot overflow.
        let greatest = rates.iter().copied().fold(0.0, f64::max);
        if greatest > 0.0 {
            greatest * power(rates.iter().map(|&rate| self.share(rate, greatest)).sum(), 1.0 / self.shape)
        } else {
            0.0
        }
    }

    /// The chance that a part with this `rate` is the first of a series to fail.
    pub fn share(&self, rate: f64, series_rate: f64) -> f64 {
        power(rate / series_rate, self.shape)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::time_series::TimeSeries;
    use crate::physics::BOLTZMANN;
    use crate::physics::history::Temperatures;

    /// Two blocks under `mechanism`, which at 350 K, 1 V and an ambient of 300 K live 10 and 5 years.
    fn wear(mechanism: Mechanism) -> Wear {
        let reference_log_life =
            mechanism.log_life(Conditions { kelvin: 350.0, volts: 1.0, ambient: 300.0 }).unwrap();
        let causes = vec![Cause { name: MechanismName::Tddb, mechanism, reference_log_life }];
        Wear { causes, shape: 2.0, base_rates: vec![0.1, 0.2] }
    }

    fn steady(duration: f64, kelvin: f64, volts: [f64; 2], ambient: f64) -> Segment {
        Segment {
            duration,
            temperatures: Temperatures::Steady(vec![kelvin; 2]),
            volts: volts.into(),
            ambient,
        }
    }

    #[track_caller]
    fn assert_rates(wear: Wear, segments: Vec<Segment>, expected: [f64; 2]) {
        let found = wear.rates(&History { segments }).unwrap();
        assert!((0..2).all(|block| (found[block] / expected[block] - 1.0).abs() < 1e-12), "{found:?}");
    }

    #[test]
    fn each_segment_counts_for_its_duration_at_its_own_voltage() {
        let cubic = wear(Mechanism::Tddb { a: 3.0, b: 0.0, x: 0.0, y: 0.0, z: 0.0, unit_volts: 1.0 });
        let segments = vec![steady(3.0, 350.0, [1.0, 2.0], 300.0), steady(1.0, 350.0, [2.0, OFF], 300.0)];
        assert_rates(cubic, segments, [0.1 * (0.75 + 0.25 * 8.0), 0.2 * 0.75 * 8.0]);
    }

    #[test]
    fn each_segment_has_its_own_ambient() {
        let segments = vec![steady(1.0, 350.0, [1.0; 2], 250.0), steady(1.0, 350.0, [1.0; 2], 360.0)];
        assert_rates(wear(Mechanism::ThermalCycling { exponent: 2.0 }), segments, [0.1 * 2.0, 0.2 * 2.0]);
    }

    #[test]
    fn a_trace_wears_by_arrhenius_law_at_each_sample() {
        let series = TimeSeries::new(vec![80.0, 60.0, 100.0, 60.0], vec![0.25, 0.75]).into();
        let temperatures = Temperatures::Trace { series, columns: vec![1, 0], zero: 270.0 };
        let faster = |kelvin: f64| (0.7 / BOLTZMANN * (1.0 / 350.0 - 1.0 / kelvin)).exp();
        assert_rates(
            wear(Mechanism::Electromigration { energy: 0.7 }),
            History::constant(temperatures, vec![1.0; 2], 300.0).segments,
            [0.1 * faster(330.0), 0.2 * (0.25 + 0.75 * faster(370.0))],
        );
    }
}
