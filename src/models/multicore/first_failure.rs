//! The exact distribution of the time to the first core failure. Until then, the cores wear independently.

use super::ageing::Ageing;
use crate::lifetime::{ExactLife, failed_by_hazard};
use crate::numeric::quadrature::integrate;
use crate::numeric::special::power;
use crate::sampling::Estimate;

const CHANCE_STEPS: usize = 2000;

pub struct FirstFailure<'a> {
    ageing: &'a Ageing,
    /// Index and size of each non-empty group before any failure. A group's index is also its profile's.
    groups: Vec<(usize, f64)>,
}

impl<'a> FirstFailure<'a> {
    pub fn new(ageing: &'a Ageing) -> Self {
        let mut sizes = vec![0.0; ageing.group_count()];
        ageing.healthy().groups.iter().for_each(|&group| sizes[usize::from(group)] += 1.0);
        Self { ageing, groups: sizes.into_iter().enumerate().filter(|group| group.1 > 0.0).collect() }
    }

    fn wear(&self, group: usize, time: f64) -> f64 {
        self.ageing.wear_rates.wear_between(group, 0.0, time, &self.ageing.schedule)
    }

    fn hazards(&self, time: f64) -> impl Iterator<Item = f64> {
        self.groups.iter().map(move |&(group, size)| size * power(self.wear(group, time), self.ageing.shape))
    }

    /// Returns the earliest time at which any one group reaches this cumulative hazard.
    fn time_of(&self, hazard: f64) -> f64 {
        let Ageing { wear_rates, schedule, shape, .. } = self.ageing;
        let time = |&(group, size): &(usize, f64)| {
            wear_rates.time_after(group, 0.0, power(hazard / size, 1.0 / shape), schedule)
        };
        self.groups.iter().map(time).fold(f64::INFINITY, f64::min)
    }

    /// Returns the log-times between which the first failure falls, except with negligible probability.
    fn log_span(&self) -> (f64, f64) {
        (libm::log(self.time_of(1e-12 / self.groups.len() as f64)), libm::log(self.time_of(50.0)))
    }

    pub fn mean(&self) -> Estimate {
        if self.ageing.schedule.phases() == 1 {
            let (time, inverse_shape) = (self.time_of(1.0), 1.0 / self.ageing.shape);
            return Estimate::rounded(
                time * libm::tgamma(1.0 + inverse_shape) * power(self.hazards(time).sum(), -inverse_shape),
            );
        }
        let (from, to) = self.log_span();
        let (area, error) =
            integrate(&|log| libm::exp(log - self.hazards(libm::exp(log)).sum::<f64>()), from, to, 1e-7);
        Estimate::around(libm::exp(from) + area, error + 1e-9 * area)
    }

    /// Returns each core's probability of being the first to fail.
    pub fn chances(&self) -> Vec<f64> {
        let (from, to) = self.log_span();
        // At constant rates, each group's fraction of the hazard is constant, so one step is exact.
        let steps = if self.ageing.schedule.phases() == 1 { 1 } else { CHANCE_STEPS };
        let mut by_group = vec![0.0; self.ageing.group_count()];
        let mut before = vec![0.0; self.groups.len()];
        for step in 1..=steps {
            let after: Vec<f64> =
                self.hazards(libm::exp(from + (to - from) * step as f64 / steps as f64)).collect();
            let (earlier, later) = (before.iter().sum::<f64>(), after.iter().sum::<f64>());
            for ((&(group, size), before), after) in
                self.groups.iter().zip(&before).zip(&after).filter(|_| later > earlier)
            {
                by_group[group] +=
                    (libm::exp(-earlier) - libm::exp(-later)) * (after - before) / (later - earlier) / size;
            }
            before = after;
        }
        self.ageing.healthy().groups.iter().map(|&group| by_group[usize::from(group)]).collect()
    }
}

impl ExactLife for FirstFailure<'_> {
    fn at(&self, time: f64) -> (f64, f64) {
        let Ageing { wear_rates, schedule, shape, .. } = self.ageing;
        let hazard: f64 = self.hazards(time).sum();
        if !(hazard < 600.0) {
            return (0.0, 0.0);
        }
        let phase = schedule.moment(time).phase;
        let rates = self.groups.iter().zip(self.hazards(time)).filter(|pair| pair.1 > 0.0);
        let rate: f64 = rates
            .map(|(&(group, _), hazard)| {
                shape * hazard * wear_rates.rate(group, phase) / self.wear(group, time)
            })
            .sum();
        (libm::exp(-hazard), libm::exp(-hazard) * rate)
    }

    fn failed(&self, time: f64) -> Estimate {
        failed_by_hazard(self.hazards(time).sum())
    }
}
