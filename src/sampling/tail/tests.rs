//! The sampler on a process that no model offers: unequal bathtub hazards, and units that are dead at the start.

use super::*;
use crate::numeric::roots::find_root_decreasing;
use crate::sampling::{Estimate, Samples, SamplingOptions, SamplingPlan, Stage, Stream, run_tail_batch};

/// Independent units, of which `fatal` must fail. Each is dead at the start with probability `dead`.
struct Bathtubs {
    units: usize,
    fatal: usize,
    dead: f64,
}

/// Returns the cumulative hazard of early-life failures, random failures and wear-out.
fn hazard(unit: usize, time: f64) -> f64 {
    let stress = 1.0 + unit as f64;
    1e-4 * time.sqrt() / stress + 2e-5 * time + (stress * time / 100.0).powi(4)
}

impl Bathtubs {
    /// Returns the probability of each number of failed units at `time`.
    fn counts(&self, time: f64) -> Vec<f64> {
        let mut counts = vec![0.0; self.units + 1];
        counts[0] = 1.0;
        for unit in 0..self.units {
            let failed = self.dead - (1.0 - self.dead) * (-hazard(unit, time)).exp_m1();
            for count in (0..=self.units).rev() {
                let fewer = count.checked_sub(1).map_or(0.0, |fewer| counts[fewer]);
                counts[count] = counts[count] * (1.0 - failed) + fewer * failed;
            }
        }
        counts
    }

    /// Returns the probability that a chip works at the start, and has failed by `time`.
    fn exact(&self, time: f64) -> f64 {
        let failed = |time: f64| self.counts(time)[self.fatal..].iter().sum::<f64>();
        failed(time) - failed(0.0)
    }

    fn sample(&self, time: f64, seed: u64) -> Estimate {
        let request =
            TailRequest { times: vec![TailTarget { time, precision: 0.02 }], ..TailRequest::default() };
        let options = SamplingOptions {
            precision: 0.02,
            confidence: 0.95,
            max_trials: 10_000_000,
            trials: None,
            plain: true,
        };
        let plans = SamplingPlan::for_tail(0, plan_tail(self, &request, seed, &|_| {}), &options, seed);
        let mut samples = Samples::default();
        samples.extend(Stage { plans, span: [0.0, 1.0] }, &|batch| {
            run_tail_batch(self, batch.tail_sampler.as_ref().unwrap(), batch, &[time])
        });
        samples.get(0).unwrap().tail().unwrap().1.failure_probability(time)
    }
}

impl FailureProcess for Bathtubs {
    fn outline(&self) -> ProcessOutline {
        ProcessOutline {
            parts: self.units,
            failures: self.fatal,
            trial_cost: 2e3,
            step_cost: 2e3,
            is_enumerable: self.dead == 0.0,
            has_arbitrary_rates: false,
            scale_free_shape: None,
        }
    }

    fn start_probabilities(&self) -> Vec<f64> {
        self.counts(0.0)[..self.fatal].to_vec()
    }

    fn start(&self, dead: usize, random: &mut Stream) -> Box<dyn Trial + '_> {
        let mut working: Vec<usize> = (0..self.units).collect();
        for _ in 0..dead {
            working.remove((random.uniform() * working.len() as f64) as usize);
        }
        Box::new(BathtubTrial { working, needed: self.fatal - dead, time: 0.0 })
    }
}

struct BathtubTrial {
    working: Vec<usize>,
    needed: usize,
    time: f64,
}

impl Trial for BathtubTrial {
    fn time(&self) -> f64 {
        self.time
    }

    fn has_failed(&self) -> bool {
        self.needed == 0
    }

    fn failures_to_fail(&self, _: f64) -> usize {
        self.needed
    }

    fn list_units(&mut self, horizon: f64, units: &mut Units) {
        for &unit in &self.working {
            units.push(unit, 1, hazard(unit, self.time), hazard(unit, horizon));
        }
    }

    fn time_at_hazard(&self, index: usize, threshold: f64) -> f64 {
        if threshold.is_infinite() {
            return threshold;
        }
        let unit = self.working[index];
        find_root_decreasing(|time| -hazard(unit, time).ln(), -threshold.ln(), 1.0).max(self.time)
    }

    fn advance(&mut self, max_failures: usize, step: &mut Step) {
        let life = |index: usize| (self.time_at_hazard(index, step.thresholds[index]), index);
        let mut lives: Vec<(f64, usize)> = (0..self.working.len()).map(life).collect();
        lives.sort_by(|a, b| a.0.total_cmp(&b.0));
        let failures = max_failures.min(self.needed);
        let end = lives[failures - 1].0;
        for &(life, index) in &lives {
            let unit = self.working[index];
            step.record_exposure(index, 1, hazard(unit, self.time), hazard(unit, life.min(end)));
        }
        lives[..failures].iter().for_each(|&(_, index)| step.record_failure(index));
        self.working = lives[failures..].iter().map(|&(_, index)| self.working[index]).collect();
        (self.needed, self.time) = (self.needed - failures, end);
    }
}

#[test]
fn bathtub_hazards_and_units_dead_at_the_start_follow_the_poisson_binomial_law() {
    let (mut runs, mut held) = (0, 0);
    for (units, fatal, dead) in [(5, 3, 0.0), (5, 3, 1e-4), (6, 4, 0.01), (10, 4, 1e-3)] {
        let chip = Bathtubs { units, fatal, dead };
        // Early-life failures dominate at the first time, and wear-out at the last.
        for time in [0.01, 1.0, 4.0] {
            for _ in 0..3 {
                let (sampled, exact) = (chip.sample(time, runs), chip.exact(time));
                assert!(sampled.relative_error() <= 0.02, "{sampled:?}");
                assert!((sampled.value / exact - 1.0).abs() < 0.04, "{sampled:?} against {exact}");
                runs += 1;
                held += u64::from((sampled.low..=sampled.high).contains(&exact));
            }
        }
    }
    assert!(held >= 31, "{held} of {runs}");
}
