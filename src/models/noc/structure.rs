//! The exact lifetime distribution of the paper's structure, without its constant-hazard approximation of redundancy.

use super::network::{Class, Network};
use super::protection::Hazard;
use crate::lifetime::failed_by_hazard;
use crate::numeric::Progress;
use crate::sampling::Estimate;
use std::cell::Cell;

/// The typical number of evaluations of the distribution per integral or curve, used to estimate progress.
const USUAL_EVALUATIONS: f64 = 500.0;
/// The number of module evaluations between progress reports. Each takes up to about a microsecond.
const WORK_BETWEEN_PROGRESS: usize = 20_000;

pub struct Structure<'a> {
    network: &'a Network,
    classes: Vec<Class>,
}

impl<'a> Structure<'a> {
    pub fn new(network: &'a Network) -> Self {
        Self { network, classes: network.classes() }
    }

    fn router_hazard(&self, class: &Class, time: f64) -> Hazard {
        let (mut vital, mut connection) = ((0.0, 0.0), (0.0, 0.0));
        for module in &self.network.modules {
            let unit = module.protection.hazard(self.network.unit_rate(module, class.rate), time);
            add(&mut vital, unit, module.role.vital() as f64);
            add(&mut connection, unit, module.role.in_connection() as f64);
        }
        if !self.network.tolerant {
            add(&mut vital, connection, class.degree as f64);
            return vital;
        }
        let works = libm::exp(-connection.0.min(30.0));
        let broken = -libm::expm1(-connection.0.min(30.0));
        let others_broken = (1..class.degree).fold(1.0, |chance, _| chance * broken);
        let cut_off = others_broken * broken;
        add(
            &mut vital,
            (
                -libm::log1p(-cut_off) + (connection.0 - 30.0).max(0.0),
                class.degree as f64 * others_broken * works * connection.1 / (1.0 - cut_off),
            ),
            1.0,
        );
        vital
    }
}

fn add(sum: &mut Hazard, hazard: Hazard, count: f64) {
    *sum = (sum.0 + count * hazard.0, sum.1 + count * hazard.1);
}

impl Structure<'_> {
    /// Wraps [`Self::reliability_and_density`] to report progress: thousands of individual router rates take seconds.
    pub fn with_progress(&self, progress: Progress) -> impl Fn(f64) -> (f64, f64) {
        let evaluations = Cell::new(0usize);
        let every = WORK_BETWEEN_PROGRESS.div_ceil(self.classes.len() * self.network.modules.len());
        move |time| {
            evaluations.set(evaluations.get() + 1);
            if evaluations.get().is_multiple_of(every) {
                progress((evaluations.get() as f64 / USUAL_EVALUATIONS).min(1.0));
            }
            self.at(time)
        }
    }

    fn hazard(&self, time: f64) -> Hazard {
        let mut total = (0.0, 0.0);
        self.classes.iter().for_each(|class| add(&mut total, self.router_hazard(class, time), class.count));
        total
    }

    /// Returns the network's probability of failure by `time`, in hours.
    pub fn failed(&self, time: f64) -> Estimate {
        failed_by_hazard(self.hazard(time).0)
    }

    /// Returns the reliability and the failure density at `time`, in hours.
    fn at(&self, time: f64) -> (f64, f64) {
        let total = self.hazard(time);
        if total.0 < 600.0 { (libm::exp(-total.0), libm::exp(-total.0) * total.1) } else { (0.0, 0.0) }
    }
}
