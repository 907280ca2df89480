//! Importance sampling of the system's lifetime under tilted hazards, one failure at a time.
//!
//! Time is measured as the wear of a core that has been active from the start.

use super::system::System;
use crate::physics::life::LifeLaw;
use crate::sampling::Stream;
use crate::sampling::tail::{Outline, POWERS, Path, Tilt, TiltedLives};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Class indices. Each class of cores has its own tilt factor.
const FIRST_CORES: usize = 0;
const SPARES_AT_WORK: usize = 1;
const WAITING_SPARES: usize = 2;
/// A heap entry is the bit pattern of a failure time, with these low bits replaced by the cohort's index.
const COHORT_BITS: u64 = (1 << 18) - 1;

pub struct TiltedSystem {
    system: System,
    outline: Outline,
}

impl TiltedSystem {
    pub fn new(system: System) -> Self {
        let shape = match system.law {
            LifeLaw::Weibull { shape } => Some(shape),
            _ => None,
        };
        let (spares, states) = (system.spares(), system.states());
        let mut outline = Outline::new(system.cores, states, 3, shape);
        if spares > 0 {
            (outline.powers, outline.switch_failure) = (POWERS.len(), 1.0 - system.switch_success);
        }
        let changes = states + spares + outline.band_ends.len() * spares.min(system.active);
        outline.cost = 800.0 + if shape.is_some() { 250.0 } else { 400.0 } * changes as f64;
        Self { system, outline }
    }
}

/// Cores of equal age: the initially active cores, the waiting spares, or one activated spare.
struct Cohort {
    class: usize,
    count: usize,
    /// Each core's wear at the time `since`. It then grows at the rate `pace`.
    wear: f64,
    since: f64,
    pace: f64,
    /// Each core's cumulative hazard at the time `since`, raised to each of the `POWERS`.
    hazards: [f64; 4],
    /// Each core's wear at the cohort's next failure.
    fatal_wear: f64,
}

impl Cohort {
    fn new(class: usize, count: usize, pace: f64) -> Self {
        Self { class, count, wear: 0.0, since: 0.0, pace, hazards: [0.0; 4], fatal_wear: 0.0 }
    }

    fn wear_at(&self, now: f64) -> f64 {
        self.wear + self.pace * (now - self.since)
    }

    fn next_failure(&self) -> f64 {
        self.since + (self.fatal_wear - self.wear) / self.pace
    }
}

struct Life<'a> {
    chip: &'a TiltedSystem,
    tilt: &'a Tilt,
    random: &'a mut Stream,
    path: &'a mut Path,
    /// The initially active cores, the waiting spares, and then each activated spare.
    cohorts: Vec<Cohort>,
    /// A min-heap of the activated spares' failure times.
    ends: BinaryHeap<Reverse<u64>>,
    band: usize,
    now: f64,
}

const FIRST: usize = 0;
const WAITING: usize = 1;

impl Life<'_> {
    fn channel(&self, cohort: usize) -> usize {
        self.band * self.chip.outline.classes + self.cohorts[cohort].class
    }

    /// Advances a cohort to the current time, at which it has this `wear`, and records the hazard accumulated.
    fn expose(&mut self, cohort: usize, wear: f64) {
        let exposures =
            &mut self.path.exposures[self.band * self.chip.outline.classes + self.cohorts[cohort].class];
        let cohort = &mut self.cohorts[cohort];
        (cohort.wear, cohort.since) = (wear, self.now);
        if cohort.count == 0 || wear == 0.0 {
            return;
        }
        let hazard = self.chip.system.law.cumulative_hazard(wear);
        let log_hazard = libm::log(hazard);
        for power in 0..self.chip.outline.powers {
            let raised = if power == 0 { hazard } else { libm::exp(POWERS[power] * log_hazard) };
            exposures[power] += cohort.count as f64 * (raised - cohort.hazards[power]);
            cohort.hazards[power] = raised;
        }
    }

    fn bring_up_to_date(&mut self, cohort: usize) {
        self.expose(cohort, self.cohorts[cohort].wear_at(self.now));
    }

    /// Draws a cohort's next failure. The cohort must have been advanced to the current time.
    fn draw_next_failure(&mut self, number: usize) {
        let (factor, power) = (self.tilt.factors[self.channel(number)], self.tilt.power);
        let cohort = &mut self.cohorts[number];
        if cohort.count == 0 || cohort.pace == 0.0 {
            cohort.fatal_wear = f64::INFINITY;
            return;
        }
        let raised = cohort.hazards[power] + self.random.exponential() / (factor * cohort.count as f64);
        let hazard = if power == 0 { raised } else { libm::pow(raised, 1.0 / POWERS[power]) };
        cohort.fatal_wear = self.chip.system.law.wear_at(hazard).max(cohort.wear).max(1e-300);
        if cohort.class == SPARES_AT_WORK {
            self.ends.push(Reverse(cohort.next_failure().to_bits() & !COHORT_BITS | number as u64));
        }
    }

    fn start_band(&mut self, band: usize) {
        (0..self.cohorts.len()).for_each(|cohort| self.bring_up_to_date(cohort));
        self.band = band;
        self.ends.clear();
        (0..self.cohorts.len()).for_each(|cohort| self.draw_next_failure(cohort));
    }

    /// Advances to the next failure, and returns the index of the cohort in which it occurs.
    fn fail_next(&mut self) -> usize {
        let spare = self.ends.peek().map(|end| (end.0 & COHORT_BITS) as usize);
        let sooner = |one: usize, other: usize| {
            if self.cohorts[other].next_failure() < self.cohorts[one].next_failure() { other } else { one }
        };
        let cohort = sooner(sooner(FIRST, WAITING), spare.unwrap_or(FIRST));
        if Some(cohort) == spare {
            self.ends.pop();
        }
        self.now = self.now.max(self.cohorts[cohort].next_failure());
        self.expose(cohort, self.cohorts[cohort].fatal_wear);
        let channel = self.channel(cohort);
        self.path.failures[channel] += 1.0;
        self.path.log_hazards += libm::log(self.cohorts[cohort].hazards[0]);
        self.cohorts[cohort].count -= 1;
        self.draw_next_failure(cohort);
        cohort
    }

    /// Activates spares until one starts or none is left. Returns the number of failed switch-overs.
    fn replace_a_core(&mut self) -> usize {
        self.bring_up_to_date(WAITING);
        let mut lost = 0;
        while self.cohorts[WAITING].count > 0 {
            self.cohorts[WAITING].count -= 1;
            if self.tilt.switch_failure == 0.0 || self.random.uniform() > self.tilt.switch_failure {
                self.path.good_switches += 1.0;
                self.cohorts.push(Cohort {
                    class: SPARES_AT_WORK,
                    count: 1,
                    pace: 1.0,
                    ..self.cohorts[WAITING]
                });
                self.draw_next_failure(self.cohorts.len() - 1);
                break;
            }
            lost += 1;
        }
        self.path.failed_switches += lost as f64;
        self.draw_next_failure(WAITING);
        lost
    }
}

impl TiltedLives for TiltedSystem {
    fn outline(&self) -> Outline {
        self.outline.clone()
    }

    fn live(&self, tilt: &Tilt, _: &[(u32, f64)], random: &mut Stream, path: &mut Path) {
        let system = &self.system;
        let cohorts = vec![
            Cohort::new(FIRST_CORES, system.active, 1.0),
            Cohort::new(WAITING_SPARES, system.spares(), 1.0 / (system.rate(0) * system.scale_spare)),
        ];
        let mut life =
            Life { chip: self, tilt, random, path, cohorts, ends: BinaryHeap::new(), band: 0, now: 0.0 };
        life.start_band(0);
        let mut failed = 0;
        while failed < system.states() {
            if failed >= self.outline.band_ends[life.band] {
                life.start_band(self.outline.band_ends.partition_point(|&end| end <= failed));
            }
            let before = life.now;
            let cohort = life.fail_next();
            life.path.life += (life.now - before) / system.rate(failed);
            failed += 1;
            if cohort != WAITING && life.cohorts[WAITING].count > 0 {
                failed += life.replace_a_core();
            }
        }
        (0..life.cohorts.len()).for_each(|cohort| life.bring_up_to_date(cohort));
    }
}
