//! Hybrid redundancy after the last spare is activated, at wear s. From then on no slot is renewed.
//!
//! After a further wear w, a slot that was renewed j times by s still works with probability a_j, or has since failed
//! with probability b_j. The slot that took the last spare holds a core of age w. Let g_j be the density of a slot's
//! j-th renewal and v the number of spares. The probability of d further failures is the coefficient of y^d z^v in
//! the generating function m g(z) (R(w) + y F(w)) (a(z) + y b(z))^(m−1), which is integrated over s and w.

use super::renewal::RenewalProcess;
use super::{Budget, System};
use crate::numeric::series;
use wide::f64x4;

/// The truncation threshold of each integral, relative to a state's mean wear.
const NEGLIGIBLE: f64 = 2e-9;

/// Returns the mean wear in the states with 1, 2, … m − k further failures. `reference_wear` is the mean wear with none.
pub fn mean_wear(
    system: &System,
    renewal: &RenewalProcess,
    last_activation_density: &[f64],
    reference_wear: f64,
    budget: &mut Budget,
) -> Result<Vec<f64>, &'static str> {
    let max_failures = system.active - system.required;
    let mut means = vec![0.0; max_failures];
    // Quadrature can use a coarser grid than interpolation needs.
    let s_step = 2.0 * renewal.step;
    // Substitute w = knee × ((1 + e^y)^(1/steepness) − 1). Steps are uniform in ln w while w is small relative to the
    // cores' ages, and shrink where the shape of the lifetime distribution begins to matter.
    let steepness = renewal.steepness.max(1.0);
    let y_step = s_step
        * renewal.steepness
        * ((8 + system.spares()) as f64 / (8 + max_failures) as f64).sqrt().min(1.0);
    let median = system.law.wear_at(std::f64::consts::LN_2);
    for row in (0..renewal.rows()).step_by(2) {
        let (s, row_probability) = (renewal.wear(row), last_activation_density[row] * s_step);
        if row_probability * (s / reference_wear).max(1.0) < NEGLIGIBLE {
            continue;
        }
        let mut slots = Slots::new(system, renewal, row, last_activation_density[row]);
        let knee = s.min(median);
        let start = libm::log(libm::expm1(steepness * libm::log1p(reference_wear / knee)).min(1e300));
        for (mut y, stride) in [(start, y_step), (start - y_step, -y_step)] {
            loop {
                budget.spend(slots.cost())?;
                let growth = libm::exp(y.min(700.0));
                let w = knee * libm::expm1(libm::log1p(growth) / steepness);
                let width = (w + knee) * growth / (1.0 + growth) / steepness * y_step;
                let probabilities = slots.failure_count_probabilities(w);
                means
                    .iter_mut()
                    .zip(&probabilities[1..])
                    .for_each(|(mean, probability)| *mean += row_probability * width * probability);
                // Bound the remaining terms: upwards by the survival probability, downwards by P(any failure).
                let remainder: f64 =
                    if stride > 0.0 { probabilities.iter().sum() } else { 1.0 - probabilities[0] };
                if !(row_probability * w * remainder > NEGLIGIBLE * reference_wear
                    || (stride > 0.0 && remainder > 1e-4))
                {
                    break;
                }
                y += stride;
            }
        }
    }
    Ok(means)
}

/// A quadrature node: the age of the spare in a slot, and its weight for each number of renewals from 1 up.
type QuadratureNode = (f64, Vec<f64>);

/// The state of the slots when the last spare is activated. Power series in z are truncated after z^(v−1).
struct Slots<'a> {
    system: &'a System,
    s: f64,
    /// g(z)/z, scaled so that the probabilities are conditional on s.
    renewal_densities: Vec<f64>,
    /// The quadrature ages of the activated spares. `weights` has the weight of each age for each j ≥ 1.
    ages: Vec<f64x4>,
    weights: Vec<Vec<f64x4>>,
    /// a(z) at w = 0.
    initial_working: Vec<f64>,
    /// Scratch buffers: the survival function at each age, a(z), b(z), the running product with b, and powers of a.
    survivals: Vec<f64x4>,
    working: Vec<f64>,
    failed: Vec<f64>,
    product: Vec<f64>,
    powers: Vec<f64>,
    probabilities: Vec<f64>,
}

impl<'a> Slots<'a> {
    fn new(system: &'a System, renewal: &RenewalProcess, row: usize, density: f64) -> Self {
        let (spares, max_failures, s) = (system.spares(), system.active - system.required, renewal.wear(row));
        let nodes = renewal.nodes.iter().map(|split| {
            let weights = renewal.densities[..spares - 1].iter().map(|renewal_density| {
                split.stencil.interpolate(renewal_density, row) * split.age * split.width
            });
            (s * split.age, weights.collect::<Vec<f64>>())
        });
        let is_significant = |(_, weights): &QuadratureNode| {
            (1..).zip(weights).any(|(j, weight)| {
                weight.abs() > 1e-9 * renewal.counts[j][row].max(1e-6 / system.active as f64)
            })
        };
        let nodes: Vec<_> = nodes.filter(is_significant).collect();
        let packed = |value: &dyn Fn(&QuadratureNode) -> f64, padding: f64| -> Vec<f64x4> {
            nodes
                .chunks(4)
                .map(|chunk| f64x4::new(std::array::from_fn(|lane| chunk.get(lane).map_or(padding, value))))
                .collect()
        };
        let ages = packed(&|node| node.0, s);
        let mut slots = Self {
            system,
            s,
            renewal_densities: renewal.densities[..spares]
                .iter()
                .map(|renewal_density| system.active as f64 * renewal_density[row] / density)
                .collect(),
            weights: (0..spares - 1).map(|j| packed(&|node| node.1[j], 0.0)).collect(),
            survivals: ages.clone(),
            ages,
            initial_working: vec![],
            working: vec![0.0; spares],
            failed: vec![0.0; spares],
            product: vec![0.0; spares],
            powers: vec![0.0; spares * (max_failures + 1)],
            probabilities: vec![0.0; max_failures + 1],
        };
        slots.update_working(0.0);
        slots.initial_working = slots.working.clone();
        slots
    }

    fn cost(&self) -> f64 {
        let spares = self.working.len() as f64;
        let products = (2 * self.probabilities.len()) as f64 + 1.5 * f64::from(self.system.active.ilog2());
        200.0 + self.ages.len() as f64 * (60.0 + 2.0 * spares) + products * spares * (4.0 + 0.5 * spares)
    }

    fn update_working(&mut self, w: f64) {
        let law = self.system.law;
        self.survivals
            .iter_mut()
            .zip(&self.ages)
            .for_each(|(survival, &age)| *survival = law.survivals(age + w));
        self.working[0] = libm::exp(-law.cumulative_hazard(self.s + w));
        for (working, weights) in self.working[1..].iter_mut().zip(&self.weights) {
            *working = weights
                .iter()
                .zip(&self.survivals)
                .fold(f64x4::ZERO, |sum, (&a, &b)| sum + a * b)
                .reduce_add();
        }
    }

    /// Returns the probabilities of 0, 1, … m − k failures within a further wear `w`.
    fn failure_count_probabilities(&mut self, w: f64) -> &[f64] {
        self.update_working(w);
        let (spares, others, max_failures) =
            (self.working.len(), self.system.active - 1, self.probabilities.len() - 1);
        for ((failed, start), working) in self.failed.iter_mut().zip(&self.initial_working).zip(&self.working)
        {
            *failed = (start - working).max(0.0);
        }
        // Block i of `powers` is a(z)^(others − further + i).
        series::pow(&self.working, others - max_failures, &mut self.powers[..spares]);
        for block in 1..=max_failures {
            self.powers.copy_within((block - 1) * spares..block * spares, block * spares);
            series::multiply(&mut self.powers[block * spares..][..spares], &self.working);
        }
        let newest_survival = libm::exp(-self.system.law.cumulative_hazard(w));
        let mut previous_term = 0.0;
        self.product.copy_from_slice(&self.renewal_densities);
        for (failures, power) in self.powers.chunks(spares).rev().enumerate() {
            let others_term = series::product_coefficient(&self.product, power, spares - 1);
            self.probabilities[failures] =
                newest_survival * others_term + (1.0 - newest_survival) * previous_term;
            previous_term = others_term;
            series::multiply(&mut self.product, &self.failed);
            let binomial_ratio = (others - failures) as f64 / (failures + 1) as f64;
            self.product.iter_mut().for_each(|term| *term *= binomial_ratio);
        }
        &self.probabilities
    }
}
