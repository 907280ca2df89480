//! The exact lifetime distribution of the paper's structure, without its constant-hazard approximation of redundancy.

use super::network::{Network, RouterClass};
use super::protection::Hazard;
use crate::lifetime::failure_probability_from_hazard;
use crate::numeric::Progress;
use crate::sampling::Estimate;
use std::cell::Cell;

/// The typical number of evaluations of the distribution per integral or curve, used to estimate progress.
const TYPICAL_EVALUATIONS: f64 = 500.0;
/// The number of module evaluations between progress reports. Each takes up to about a microsecond.
const PROGRESS_INTERVAL: usize = 20_000;

pub struct Structure<'a> {
    network: &'a Network,
    classes: Vec<RouterClass>,
}

impl<'a> Structure<'a> {
    pub fn new(network: &'a Network) -> Self {
        Self { network, classes: network.router_classes() }
    }

    fn router_hazard(&self, class: &RouterClass, time: f64) -> Hazard {
        let (mut essential, mut connection) = ((0.0, 0.0), (0.0, 0.0));
        for module in &self.network.modules {
            let unit = module.protection.hazard(self.network.unit_rate(module, class.rate), time);
            add_hazard(&mut essential, unit, module.role.essential_units() as f64);
            add_hazard(&mut connection, unit, module.role.units_per_connection() as f64);
        }
        if !self.network.fault_tolerant_routing {
            add_hazard(&mut essential, connection, class.degree as f64);
            return essential;
        }
        let connection_reliability = libm::exp(-connection.0.min(30.0));
        let broken = -libm::expm1(-connection.0.min(30.0));
        let others_broken = (1..class.degree).fold(1.0, |probability, _| probability * broken);
        let isolation_probability = others_broken * broken;
        add_hazard(
            &mut essential,
            (
                -libm::log1p(-isolation_probability) + (connection.0 - 30.0).max(0.0),
                class.degree as f64 * others_broken * connection_reliability * connection.1
                    / (1.0 - isolation_probability),
            ),
            1.0,
        );
        essential
    }
}

fn add_hazard(sum: &mut Hazard, hazard: Hazard, count: f64) {
    *sum = (sum.0 + count * hazard.0, sum.1 + count * hazard.1);
}

impl Structure<'_> {
    /// Wraps [`Self::reliability_and_density`] to report progress: thousands of individual router rates take seconds.
    pub fn with_progress(&self, progress: Progress) -> impl Fn(f64) -> (f64, f64) {
        let evaluations = Cell::new(0usize);
        let interval = PROGRESS_INTERVAL.div_ceil(self.classes.len() * self.network.modules.len());
        move |time| {
            evaluations.set(evaluations.get() + 1);
            if evaluations.get().is_multiple_of(interval) {
                progress((evaluations.get() as f64 / TYPICAL_EVALUATIONS).min(1.0));
            }
            self.reliability_and_density(time)
        }
    }

    fn hazard(&self, time: f64) -> Hazard {
        let mut total = (0.0, 0.0);
        self.classes
            .iter()
            .for_each(|class| add_hazard(&mut total, self.router_hazard(class, time), class.count));
        total
    }

    /// Returns the network's probability of failure by `time`, in hours.
    pub fn failure_probability(&self, time: f64) -> Estimate {
        failure_probability_from_hazard(self.hazard(time).0)
    }

    /// Returns the reliability and the failure density at `time`, in hours.
    fn reliability_and_density(&self, time: f64) -> (f64, f64) {
        let total = self.hazard(time);
        if total.0 < 600.0 { (libm::exp(-total.0), libm::exp(-total.0) * total.1) } else { (0.0, 0.0) }
    }
}
