//! Hybrid redundancy after the last spare is activated, at wear s. From then on no slot is renewed.
//!
//! After a further wear w, a slot that was renewed j times by s still works with probability a_j, or has since failed
//! with probability b_j. The slot that took the last spare holds a core of age w. Let g_j be the density of a slot's
//! j-th renewal and v the number of spares. The probability of d further failures is the coefficient of y^d z^v in
//! the generating function m g(z) (R(w) + y F(w)) (a(z) + y b(z))^(m−1), which is integrated over s and w.

use super::renewal::Renewal;
use super::{Budget, System};
use crate::numeric::series;
use wide::f64x4;

/// The truncation threshold of each integral, relative to a state's mean wear.
const NEGLIGIBLE: f64 = 2e-9;

/// Returns the mean wear in the states with 1, 2, … m − k further failures. `typical` is the mean wear with none.
pub fn wear(
    system: &System,
    renewal: &Renewal,
    last_spare: &[f64],
    typical: f64,
    budget: &mut Budget,
) -> Result<Vec<f64>, &'static str> {
    let further = system.active - system.required;
    let mut means = vec![0.0; further];
    // Quadrature can use a coarser grid than interpolation needs.
    let s_step = 2.0 * renewal.step;
    // Substitute w = knee × ((1 + e^y)^(1/steepness) − 1). Steps are uniform in ln w while w is small relative to the
    // cores' ages, and shrink where the shape of the lifetime distribution begins to matter.
    let steepness = renewal.steepness.max(1.0);
    let y_step =
        s_step * renewal.steepness * ((8 + system.spares()) as f64 / (8 + further) as f64).sqrt().min(1.0);
    let median = system.law.wear_at(std::f64::consts::LN_2);
    for row in (0..renewal.rows()).step_by(2) {
        let (s, share) = (renewal.wear(row), last_spare[row] * s_step);
        if share * (s / typical).max(1.0) < NEGLIGIBLE {
            continue;
        }
        let mut slots = Slots::new(system, renewal, row, last_spare[row]);
        let knee = s.min(median);
        let start = libm::log(libm::expm1(steepness * libm::log1p(typical / knee)).min(1e300));
        for (mut y, stride) in [(start, y_step), (start - y_step, -y_step)] {
            loop {
                budget.spend(slots.work())?;
                let growth = libm::exp(y.min(700.0));
                let w = knee * libm::expm1(libm::log1p(growth) / steepness);
                let width = (w + knee) * growth / (1.0 + growth) / steepness * y_step;
                let chances = slots.further_failures(w);
                means
                    .iter_mut()
                    .zip(&chances[1..])
                    .for_each(|(mean, chance)| *mean += share * width * chance);
                // Bound the remaining terms: upwards by the survival probability, downwards by P(any failure).
                let rest: f64 = if stride > 0.0 { chances.iter().sum() } else { 1.0 - chances[0] };
                if !(share * w * rest > NEGLIGIBLE * typical || (stride > 0.0 && rest > 1e-4)) {
                    break;
                }
                y += stride;
            }
        }
    }
    Ok(means)
}

/// A quadrature node: the age of the spare in a slot, and its weight for each number of renewals from 1 up.
type Node = (f64, Vec<f64>);

/// The state of the slots when the last spare is activated. Power series in z are truncated after z^(v−1).
struct Slots<'a> {
    system: &'a System,
    s: f64,
    /// g(z)/z, scaled so that the probabilities are conditional on s.
    renewing: Vec<f64>,
    /// The quadrature ages of the activated spares. `weights` has the weight of each age for each j ≥ 1.
    ages: Vec<f64x4>,
    weights: Vec<Vec<f64x4>>,
    /// a(z) at w = 0.
    at_start: Vec<f64>,
    /// Scratch buffers: the survival function at each age, a(z), b(z), the running product with b, and powers of a.
    survivals: Vec<f64x4>,
    working: Vec<f64>,
    failed: Vec<f64>,
    product: Vec<f64>,
    powers: Vec<f64>,
    chances: Vec<f64>,
}

impl<'a> Slots<'a> {
    fn new(system: &'a System, renewal: &Renewal, row: usize, density: f64) -> Self {
        let (spares, further, s) = (system.spares(), system.active - system.required, renewal.wear(row));
        let nodes = renewal.splits.iter().map(|split| {
            let weights = renewal.densities[..spares - 1]
                .iter()
                .map(|born| split.birth.read(born, row) * split.age * split.width);
            (s * split.age, weights.collect::<Vec<f64>>())
        });
        let matters = |(_, weights): &Node| {
            (1..).zip(weights).any(|(j, weight)| {
                weight.abs() > 1e-9 * renewal.counts[j][row].max(1e-6 / system.active as f64)
            })
        };
        let nodes: Vec<_> = nodes.filter(matters).collect();
        let packed = |value: &dyn Fn(&Node) -> f64, padding: f64| -> Vec<f64x4> {
            nodes
                .chunks(4)
                .map(|four| f64x4::new(std::array::from_fn(|lane| four.get(lane).map_or(padding, value))))
                .collect()
        };
        let ages = packed(&|node| node.0, s);
        let mut slots = Self {
            system,
            s,
            renewing: renewal.densities[..spares]
                .iter()
                .map(|born| system.active as f64 * born[row] / density)
                .collect(),
            weights: (0..spares - 1).map(|j| packed(&|node| node.1[j], 0.0)).collect(),
            survivals: ages.clone(),
            ages,
            at_start: vec![],
            working: vec![0.0; spares],
            failed: vec![0.0; spares],
            product: vec![0.0; spares],
            powers: vec![0.0; spares * (further + 1)],
            chances: vec![0.0; further + 1],
        };
        slots.find_working(0.0);
        slots.at_start = slots.working.clone();
        slots
    }

    fn work(&self) -> f64 {
        let spares = self.working.len() as f64;
        let products = (2 * self.chances.len()) as f64 + 1.5 * f64::from(self.system.active.ilog2());
        200.0 + self.ages.len() as f64 * (60.0 + 2.0 * spares) + products * spares * (4.0 + 0.5 * spares)
    }

    fn find_working(&mut self, w: f64) {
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
    fn further_failures(&mut self, w: f64) -> &[f64] {
        self.find_working(w);
        let (spares, others, further) = (self.working.len(), self.system.active - 1, self.chances.len() - 1);
        for ((failed, start), working) in self.failed.iter_mut().zip(&self.at_start).zip(&self.working) {
            *failed = (start - working).max(0.0);
        }
        // Block i of `powers` is a(z)^(others − further + i).
        series::raise(&self.working, others - further, &mut self.powers[..spares]);
        for block in 1..=further {
            self.powers.copy_within((block - 1) * spares..block * spares, block * spares);
            series::multiply(&mut self.powers[block * spares..][..spares], &self.working);
        }
        let newest_works = libm::exp(-self.system.law.cumulative_hazard(w));
        let mut one_fewer = 0.0;
        self.product.copy_from_slice(&self.renewing);
        for (failures, power) in self.powers.chunks(spares).rev().enumerate() {
            let among_others = series::coefficient(&self.product, power, spares - 1);
            self.chances[failures] = newest_works * among_others + (1.0 - newest_works) * one_fewer;
            one_fewer = among_others;
            series::multiply(&mut self.product, &self.failed);
            let more_ways = (others - failures) as f64 / (failures + 1) as f64;
            self.product.iter_mut().for_each(|term| *term *= more_ways);
        }
        &self.chances
    }
}
