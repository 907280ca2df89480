//! The load-sharing system as a failure process, for importance sampling. Each cohort is one entry and one part.

use super::system::System;
use crate::physics::life::LifeLaw;
use crate::sampling::Stream;
use crate::sampling::tail::{FailureProcess, ProcessOutline, Step, Trial, Units};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The indices of the cohorts. Each activated spare follows as a cohort of its own.
const INITIAL: usize = 0;
const STANDBY: usize = 1;
/// A heap entry is the bit pattern of a failure time, with these low bits replaced by the cohort's index.
const COHORT_MASK: u64 = (1 << 18) - 1;

pub struct SystemFailures(pub System);

impl FailureProcess for SystemFailures {
    fn outline(&self) -> ProcessOutline {
        let system = &self.0;
        let cost_per_event = if matches!(system.law, LifeLaw::Lognormal { .. }) { 300.0 } else { 200.0 };
        ProcessOutline {
            parts: system.cores,
            failures: system.state_count(),
            trial_cost: 200.0 + cost_per_event * (system.state_count() + system.spares()) as f64,
            step_cost: 500.0 + cost_per_event * (system.spares().min(system.active) / 2) as f64,
            is_enumerable: !system.switch_can_fail(),
            has_arbitrary_rates: false,
            scale_free_shape: match system.law {
                // Activated spares are younger than the rest. With more, or a steeper law, the bias needs a horizon.
                LifeLaw::Weibull { shape }
                    if shape.max(4.0) * system.spares() as f64 <= 2.0 * system.active as f64 =>
                {
                    Some(shape)
                }
                _ => None,
            },
        }
    }

    fn start(&self, _: usize, _: &mut Stream) -> Box<dyn Trial + '_> {
        let system = &self.0;
        let cohort = |part: usize, count: usize, wear_rate: f64| Cohort {
            part,
            count,
            wear_rate,
            ..Cohort::default()
        };
        let standby_rate = 1.0 / (system.wear_rate(0) * system.scale_spare);
        let cohorts =
            vec![cohort(INITIAL, system.active, 1.0), cohort(STANDBY, system.spares(), standby_rate)];
        Box::new(SystemTrial {
            system,
            cohorts,
            spare_failures: BinaryHeap::new(),
            lost: 0,
            clock: 0.0,
            time: 0.0,
        })
    }
}

/// Cores of equal age: the initially active cores, the waiting spares, or one activated spare.
#[derive(Clone, Copy, Default)]
struct Cohort {
    part: usize,
    count: usize,
    /// Each core's wear and cumulative hazard when the clock read `updated_at`.
    wear: f64,
    hazard: f64,
    updated_at: f64,
    /// The wear per unit of the clock.
    wear_rate: f64,
    /// Each core's wear at the cohort's next failure.
    failure_wear: f64,
}

impl Cohort {
    fn wear_at(&self, clock: f64) -> f64 {
        self.wear + self.wear_rate * (clock - self.updated_at)
    }

    fn clock_at(&self, wear: f64) -> f64 {
        self.updated_at + (wear - self.wear) / self.wear_rate
    }

    fn is_wearing(&self) -> bool {
        self.count > 0 && self.wear_rate > 0.0
    }
}

struct SystemTrial<'a> {
    system: &'a System,
    cohorts: Vec<Cohort>,
    /// A min-heap of the clock's readings at the activated spares' failures.
    spare_failures: BinaryHeap<Reverse<u64>>,
    /// The number of cores that have failed or could not be switched in.
    lost: usize,
    /// The wear of a core that has been active from the start.
    clock: f64,
    time: f64,
}

impl SystemTrial<'_> {
    /// Brings a cohort up to the clock, at which it has this `wear` and `hazard`.
    fn set_age(&mut self, index: usize, (wear, hazard): (f64, f64), step: &mut Step) {
        let cohort = &mut self.cohorts[index];
        step.record_exposure(index, cohort.count, cohort.hazard, hazard);
        (cohort.wear, cohort.hazard, cohort.updated_at) = (wear, hazard, self.clock);
    }

    fn update(&mut self, index: usize, step: &mut Step) {
        let cohort = &self.cohorts[index];
        if cohort.is_wearing() && cohort.updated_at < self.clock {
            let wear = cohort.wear_at(self.clock);
            self.set_age(index, (wear, self.system.law.cumulative_hazard(wear)), step);
        }
        self.cohorts[index].updated_at = self.clock;
    }

    /// Schedules a cohort's next failure, at its threshold in `step`.
    fn schedule(&mut self, index: usize, step: &Step) {
        let (cohort, threshold) = (&mut self.cohorts[index], step.thresholds[index]);
        cohort.failure_wear = f64::INFINITY;
        if cohort.is_wearing() && threshold.is_finite() {
            cohort.failure_wear = self.system.law.wear_at(threshold).max(cohort.wear).max(1e-300);
            if index > STANDBY {
                let clock = cohort.clock_at(cohort.failure_wear);
                self.spare_failures.push(Reverse(clock.to_bits() & !COHORT_MASK | index as u64));
            }
        }
    }

    fn reschedule(&mut self, index: usize, step: &mut Step) {
        if self.cohorts[index].is_wearing() {
            step.redraw(index, self.cohorts[index].count, self.cohorts[index].hazard);
        }
        self.schedule(index, step);
    }

    /// Advances to the next failure, and returns the index of the cohort in which it occurs.
    fn advance_to_failure(&mut self, step: &mut Step) -> usize {
        let spare = self.spare_failures.peek().map(|entry| (entry.0 & COHORT_MASK) as usize);
        let next = |index: usize| self.cohorts[index].clock_at(self.cohorts[index].failure_wear);
        let earlier = |one: usize, other: usize| if next(other) < next(one) { other } else { one };
        let index = earlier(earlier(INITIAL, STANDBY), spare.unwrap_or(INITIAL));
        let clock = self.clock.max(next(index));
        if Some(index) == spare {
            self.spare_failures.pop();
        }
        self.time += (clock - self.clock) / self.system.wear_rate(self.lost);
        self.clock = clock;
        self.set_age(index, (self.cohorts[index].failure_wear, step.thresholds[index]), step);
        step.record_failure(index);
        self.cohorts[index].count -= 1;
        self.lost += 1;
        index
    }

    /// Switches spares in until one starts or none is left. Returns the index of its cohort.
    fn activate_spare(&mut self, step: &mut Step) -> Option<usize> {
        self.update(STANDBY, step);
        while self.cohorts[STANDBY].count > 0 {
            self.cohorts[STANDBY].count -= 1;
            if !step.fails_on_demand(1.0 - self.system.switch_success) {
                let part = STANDBY + self.system.spares() - self.cohorts[STANDBY].count;
                self.cohorts.push(Cohort { part, count: 1, wear_rate: 1.0, ..self.cohorts[STANDBY] });
                return Some(step.add_unit(part));
            }
            self.lost += 1;
        }
        None
    }
}

impl Trial for SystemTrial<'_> {
    fn time(&self) -> f64 {
        self.time
    }

    fn has_failed(&self) -> bool {
        self.lost >= self.system.state_count()
    }

    fn failures_to_fail(&self, _: f64) -> usize {
        self.system.state_count() - self.lost
    }

    fn list_units(&mut self, horizon: f64, units: &mut Units) {
        self.cohorts.retain(|cohort| cohort.part <= STANDBY || cohort.count > 0);
        let clock = self.clock + (horizon - self.time) * self.system.wear_rate(self.lost);
        for cohort in &self.cohorts {
            let is_ageing = cohort.is_wearing() && clock > self.clock;
            let at_horizon =
                if is_ageing { self.system.law.cumulative_hazard(cohort.wear_at(clock)) } else { 0.0 };
            units.push(cohort.part, cohort.count, cohort.hazard, at_horizon);
        }
    }

    fn time_at_hazard(&self, index: usize, hazard: f64) -> f64 {
        let clock = self.cohorts[index].clock_at(self.system.law.wear_at(hazard));
        self.time + (clock - self.clock).max(0.0) / self.system.wear_rate(self.lost)
    }

    fn advance(&mut self, max_failures: usize, step: &mut Step) {
        self.spare_failures.clear();
        (0..self.cohorts.len()).for_each(|index| self.schedule(index, step));
        let end = self.lost.saturating_add(max_failures).min(self.system.state_count());
        while self.lost < end {
            let failed = self.advance_to_failure(step);
            let needs_spare = failed != STANDBY && self.cohorts[STANDBY].count > 0;
            let activated = if needs_spare { self.activate_spare(step) } else { None };
            if self.lost < end {
                let changed = [Some(failed), needs_spare.then_some(STANDBY), activated];
                changed.into_iter().flatten().for_each(|index| self.reschedule(index, step));
            }
        }
        (0..self.cohorts.len()).for_each(|index| self.update(index, step));
    }
}
