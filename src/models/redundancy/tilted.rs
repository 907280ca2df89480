//! Importance sampling of the system's lifetime under tilted hazards, one failure at a time.
//!
//! Time is measured as the wear of a core that has been active from the start.

use super::system::System;
use crate::physics::life::LifeLaw;
use crate::sampling::Stream;
use crate::sampling::tail::{POWERS, Path, Tilt, TiltLayout, TiltedSimulation};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Class indices. Each class of cores has its own tilt factor.
const INITIAL_CLASS: usize = 0;
const ACTIVATED_CLASS: usize = 1;
const STANDBY_CLASS: usize = 2;
/// A heap entry is the bit pattern of a failure time, with these low bits replaced by the cohort's index.
const COHORT_MASK: u64 = (1 << 18) - 1;

pub struct TiltedSystem {
    system: System,
    outline: TiltLayout,
}

impl TiltedSystem {
    pub fn new(system: System) -> Self {
        let shape = match system.law {
            LifeLaw::Weibull { shape } => Some(shape),
            _ => None,
        };
        let (spares, states) = (system.spares(), system.state_count());
        let mut outline = TiltLayout::new(system.cores, states, 3, shape);
        if spares > 0 {
            (outline.powers, outline.switch_failure) = (POWERS.len(), 1.0 - system.switch_success);
        }
        let events = states + spares + outline.band_ends.len() * spares.min(system.active);
        outline.cost = 800.0 + if shape.is_some() { 250.0 } else { 400.0 } * events as f64;
        Self { system, outline }
    }
}

/// Cores of equal age: the initially active cores, the waiting spares, or one activated spare.
struct Cohort {
    class: usize,
    count: usize,
    /// Each core's wear at the time `updated_at`. It then grows at the rate `wear_rate`.
    wear: f64,
    updated_at: f64,
    wear_rate: f64,
    /// Each core's cumulative hazard at the time `updated_at`, raised to each of the `POWERS`.
    hazards: [f64; 4],
    /// Each core's wear at the cohort's next failure.
    failure_wear: f64,
}

impl Cohort {
    fn new(class: usize, count: usize, wear_rate: f64) -> Self {
        Self { class, count, wear: 0.0, updated_at: 0.0, wear_rate, hazards: [0.0; 4], failure_wear: 0.0 }
    }

    fn wear_at(&self, now: f64) -> f64 {
        self.wear + self.wear_rate * (now - self.updated_at)
    }

    fn next_failure(&self) -> f64 {
        self.updated_at + (self.failure_wear - self.wear) / self.wear_rate
    }
}

struct Trial<'a> {
    model: &'a TiltedSystem,
    tilt: &'a Tilt,
    random: &'a mut Stream,
    path: &'a mut Path,
    /// The initially active cores, the waiting spares, and then each activated spare.
    cohorts: Vec<Cohort>,
    /// A min-heap of the activated spares' failure times.
    spare_failures: BinaryHeap<Reverse<u64>>,
    band: usize,
    now: f64,
}

const INITIAL_COHORT: usize = 0;
const STANDBY_COHORT: usize = 1;

impl Trial<'_> {
    fn channel(&self, cohort: usize) -> usize {
        self.band * self.model.outline.classes + self.cohorts[cohort].class
    }

    /// Advances a cohort to the current time, at which it has this `wear`, and records the hazard accumulated.
    fn accumulate_hazard(&mut self, cohort: usize, wear: f64) {
        let exposures =
            &mut self.path.exposures[self.band * self.model.outline.classes + self.cohorts[cohort].class];
        let cohort = &mut self.cohorts[cohort];
        (cohort.wear, cohort.updated_at) = (wear, self.now);
        if cohort.count == 0 || wear == 0.0 {
            return;
        }
        let hazard = self.model.system.law.cumulative_hazard(wear);
        let log_hazard = libm::log(hazard);
        for power in 0..self.model.outline.powers {
            let powered_hazard = if power == 0 { hazard } else { libm::exp(POWERS[power] * log_hazard) };
            exposures[power] += cohort.count as f64 * (powered_hazard - cohort.hazards[power]);
            cohort.hazards[power] = powered_hazard;
        }
    }

    fn advance_cohort(&mut self, cohort: usize) {
        self.accumulate_hazard(cohort, self.cohorts[cohort].wear_at(self.now));
    }

    /// Draws a cohort's next failure. The cohort must have been advanced to the current time.
    fn draw_next_failure(&mut self, index: usize) {
        let (factor, power) = (self.tilt.factors[self.channel(index)], self.tilt.power);
        let cohort = &mut self.cohorts[index];
        if cohort.count == 0 || cohort.wear_rate == 0.0 {
            cohort.failure_wear = f64::INFINITY;
            return;
        }
        let powered_hazard =
            cohort.hazards[power] + self.random.exponential() / (factor * cohort.count as f64);
        let hazard = if power == 0 { powered_hazard } else { libm::pow(powered_hazard, 1.0 / POWERS[power]) };
        cohort.failure_wear = self.model.system.law.wear_at(hazard).max(cohort.wear).max(1e-300);
        if cohort.class == ACTIVATED_CLASS {
            self.spare_failures.push(Reverse(cohort.next_failure().to_bits() & !COHORT_MASK | index as u64));
        }
    }

    fn start_band(&mut self, band: usize) {
        (0..self.cohorts.len()).for_each(|cohort| self.advance_cohort(cohort));
        self.band = band;
        self.spare_failures.clear();
        (0..self.cohorts.len()).for_each(|cohort| self.draw_next_failure(cohort));
    }

    /// Advances to the next failure, and returns the index of the cohort in which it occurs.
    fn advance_to_failure(&mut self) -> usize {
        let spare = self.spare_failures.peek().map(|end| (end.0 & COHORT_MASK) as usize);
        let earlier = |one: usize, other: usize| {
            if self.cohorts[other].next_failure() < self.cohorts[one].next_failure() { other } else { one }
        };
        let cohort = earlier(earlier(INITIAL_COHORT, STANDBY_COHORT), spare.unwrap_or(INITIAL_COHORT));
        if Some(cohort) == spare {
            self.spare_failures.pop();
        }
        self.now = self.now.max(self.cohorts[cohort].next_failure());
        self.accumulate_hazard(cohort, self.cohorts[cohort].failure_wear);
        let channel = self.channel(cohort);
        self.path.failures[channel] += 1.0;
        self.path.log_hazards += libm::log(self.cohorts[cohort].hazards[0]);
        self.cohorts[cohort].count -= 1;
        self.draw_next_failure(cohort);
        cohort
    }

    /// Activates spares until one starts or none is left. Returns the number of failed switch-overs.
    fn activate_spare(&mut self) -> usize {
        self.advance_cohort(STANDBY_COHORT);
        let mut failed_switches = 0;
        while self.cohorts[STANDBY_COHORT].count > 0 {
            self.cohorts[STANDBY_COHORT].count -= 1;
            if self.tilt.switch_failure == 0.0 || self.random.uniform() > self.tilt.switch_failure {
                self.path.good_switches += 1.0;
                self.cohorts.push(Cohort {
                    class: ACTIVATED_CLASS,
                    count: 1,
                    wear_rate: 1.0,
                    ..self.cohorts[STANDBY_COHORT]
                });
                self.draw_next_failure(self.cohorts.len() - 1);
                break;
            }
            failed_switches += 1;
        }
        self.path.failed_switches += failed_switches as f64;
        self.draw_next_failure(STANDBY_COHORT);
        failed_switches
    }
}

impl TiltedSimulation for TiltedSystem {
    fn layout(&self) -> TiltLayout {
        self.outline.clone()
    }

    fn simulate(&self, tilt: &Tilt, _: &[(u32, f64)], random: &mut Stream, path: &mut Path) {
        let system = &self.system;
        let cohorts = vec![
            Cohort::new(INITIAL_CLASS, system.active, 1.0),
            Cohort::new(STANDBY_CLASS, system.spares(), 1.0 / (system.wear_rate(0) * system.scale_spare)),
        ];
        let mut trial = Trial {
            model: self,
            tilt,
            random,
            path,
            cohorts,
            spare_failures: BinaryHeap::new(),
            band: 0,
            now: 0.0,
        };
        trial.start_band(0);
        let mut failed = 0;
        while failed < system.state_count() {
            if failed >= self.outline.band_ends[trial.band] {
                trial.start_band(self.outline.band_ends.partition_point(|&end| end <= failed));
            }
            let before = trial.now;
            let cohort = trial.advance_to_failure();
            trial.path.life += (trial.now - before) / system.wear_rate(failed);
            failed += 1;
            if cohort != STANDBY_COHORT && trial.cohorts[STANDBY_COHORT].count > 0 {
                failed += trial.activate_spare();
            }
        }
        (0..trial.cohorts.len()).for_each(|cohort| trial.advance_cohort(cohort));
    }
}
