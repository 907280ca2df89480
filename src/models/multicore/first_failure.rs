//! The exact distribution of the time to the first core failure. Until then, the cores wear independently.

use super::ageing::Ageing;
use crate::lifetime::{ExactLife, failure_probability_from_hazard};
use crate::numeric::quadrature::integrate;
use crate::numeric::special::power;
use crate::sampling::Estimate;

const PROBABILITY_STEPS: usize = 2000;

pub struct FirstFailure<'a> {
    ageing: &'a Ageing,
    /// Index and size of each non-empty group before any failure. A group's index is also its profile's.
    groups: Vec<(usize, f64)>,
}

impl<'a> FirstFailure<'a> {
    pub fn new(ageing: &'a Ageing) -> Self {
        let mut sizes = vec![0.0; ageing.group_count()];
        ageing.initial_state().groups.iter().for_each(|&group| sizes[usize::from(group)] += 1.0);
        Self { ageing, groups: sizes.into_iter().enumerate().filter(|group| group.1 > 0.0).collect() }
    }

    fn wear(&self, group: usize, time: f64) -> f64 {
        self.ageing.wear_rates.wear_between(group, 0.0, time, &self.ageing.schedule)
    }

    fn hazards(&self, time: f64) -> impl Iterator<Item = f64> {
        self.groups.iter().map(move |&(group, size)| size * power(self.wear(group, time), self.ageing.shape))
    }

    /// Returns the earliest time at which any one group reaches this cumulative hazard.
    fn time_at_hazard(&self, hazard: f64) -> f64 {
        let Ageing { wear_rates, schedule, shape, .. } = self.ageing;
        let time = |&(group, size): &(usize, f64)| {
            wear_rates.time_after(group, 0.0, power(hazard / size, 1.0 / shape), schedule)
        };
        self.groups.iter().map(time).fold(f64::INFINITY, f64::min)
    }

    /// Returns the log-times between which the first failure falls, except with negligible probability.
    fn log_time_range(&self) -> (f64, f64) {
        (
            libm::log(self.time_at_hazard(1e-12 / self.groups.len() as f64)),
            libm::log(self.time_at_hazard(50.0)),
        )
    }

    pub fn mean(&self) -> Estimate {
        if self.ageing.schedule.phases() == 1 {
            let (time, inverse_shape) = (self.time_at_hazard(1.0), 1.0 / self.ageing.shape);
            return Estimate::exact(
                time * libm::tgamma(1.0 + inverse_shape) * power(self.hazards(time).sum(), -inverse_shape),
            );
        }
        let (from, to) = self.log_time_range();
        let (area, error) = integrate(
            &|log_time| libm::exp(log_time - self.hazards(libm::exp(log_time)).sum::<f64>()),
            from,
            to,
            1e-7,
        );
        Estimate::around(libm::exp(from) + area, error + 1e-9 * area)
    }

    /// Returns each core's probability of being the first to fail.
    pub fn core_probabilities(&self) -> Vec<f64> {
        let (from, to) = self.log_time_range();
        // At constant rates, each group's fraction of the hazard is constant, so one step is exact.
        let steps = if self.ageing.schedule.phases() == 1 { 1 } else { PROBABILITY_STEPS };
        let mut by_group = vec![0.0; self.ageing.group_count()];
        let mut before = vec![0.0; self.groups.len()];
        for step in 1..=steps {
            let after: Vec<f64> =
                self.hazards(libm::exp(from + (to - from) * step as f64 / steps as f64)).collect();
            let (hazard_before, hazard_after) = (before.iter().sum::<f64>(), after.iter().sum::<f64>());
            for ((&(group, size), before), after) in
                self.groups.iter().zip(&before).zip(&after).filter(|_| hazard_after > hazard_before)
            {
                by_group[group] += (libm::exp(-hazard_before) - libm::exp(-hazard_after)) * (after - before)
                    / (hazard_after - hazard_before)
                    / size;
            }
            before = after;
        }
        self.ageing.initial_state().groups.iter().map(|&group| by_group[usize::from(group)]).collect()
    }
}

impl ExactLife for FirstFailure<'_> {
    fn at(&self, time: f64) -> (f64, f64) {
        let Ageing { wear_rates, schedule, shape, .. } = self.ageing;
        let hazard: f64 = self.hazards(time).sum();
        if !(hazard < 600.0) {
            return (0.0, 0.0);
        }
        let phase = schedule.cycle_time(time).phase;
        let rates = self.groups.iter().zip(self.hazards(time)).filter(|pair| pair.1 > 0.0);
        let rate: f64 = rates
            .map(|(&(group, _), hazard)| {
                shape * hazard * wear_rates.rate(group, phase) / self.wear(group, time)
            })
            .sum();
        (libm::exp(-hazard), libm::exp(-hazard) * rate)
    }

    fn failed(&self, time: f64) -> Estimate {
        failure_probability_from_hazard(self.hazards(time).sum())
    }
}
