//! The wear and cumulative hazard of Weibull units during a trial of importance sampling.

use super::weibull::raise;
use crate::sampling::tail::{Step, Units};

pub struct WeibullUnits {
    shape: f64,
    wears: Vec<f64>,
    hazards: Vec<f64>,
}

impl WeibullUnits {
    pub fn new(count: usize, shape: f64) -> Self {
        Self { shape, wears: vec![0.0; count], hazards: vec![0.0; count] }
    }

    /// Lists the units, given each one's part and the wear that it gains by the horizon.
    pub fn list(
        &self,
        parts: impl Iterator<Item = u32>,
        gains: impl Iterator<Item = f64>,
        units: &mut Units,
    ) {
        units.parts.extend(parts);
        let final_wear = |(gain, wear): (f64, &f64)| if gain > 0.0 { wear + gain } else { 0.0 };
        units.horizon_hazards.extend(gains.zip(&self.wears).map(final_wear));
        raise(&mut units.horizon_hazards, self.shape);
        units.hazards.extend(&self.hazards);
        units.counts.resize(self.wears.len(), 1.0);
    }

    /// Returns the further wear at which `unit` reaches this cumulative `hazard`.
    pub fn wear_until(&self, unit: usize, hazard: f64) -> f64 {
        let mut wear = [hazard];
        raise(&mut wear, 1.0 / self.shape);
        (wear[0] - self.wears[unit]).max(0.0)
    }

    /// Returns the further wear at which each unit reaches its threshold in `step`.
    pub fn remaining_wears(&self, step: &Step) -> Vec<f64> {
        // Zeros cost nothing to raise, and most thresholds of a forced step are infinite.
        let mut remaining: Vec<f64> =
            step.thresholds.iter().map(|&hazard| if hazard.is_finite() { hazard } else { 0.0 }).collect();
        raise(&mut remaining, 1.0 / self.shape);
        for ((remaining, &wear), threshold) in remaining.iter_mut().zip(&self.wears).zip(&step.thresholds) {
            *remaining = match *remaining - wear {
                _ if threshold.is_infinite() => f64::INFINITY,
                gap if gap > 0.0 => gap,
                _ => 0.0,
            };
        }
        remaining
    }

    /// Adds `increments` to the units' wear, and reports the increase in their hazards to `step`.
    pub fn add_wear(&mut self, mut increments: Vec<f64>, step: &mut Step) {
        for (increment, wear) in increments.iter_mut().zip(&mut self.wears) {
            *wear += *increment;
            *increment = *wear;
        }
        raise(&mut increments, self.shape);
        for (unit, (&from, &to)) in self.hazards.iter().zip(&increments).enumerate() {
            step.record_exposure(unit, 1, from, to);
        }
        self.hazards = increments;
    }
}
