//! The renewal process of one slot (a position for an active core): while spares last, a failed core is replaced.
//!
//! All tables are in the logarithm of wear. On that scale every lifetime distribution is smooth, even if its density is
//! infinite at zero or its tail spans many decades, so interpolation and the trapezoid rule converge quickly.

use super::{Budget, System};
use crate::numeric::binomial::hazard_upper_bound;
use crate::numeric::interpolation::{STENCIL_WIDTH, Stencil};
use crate::physics::life::LifeLaw;

/// A quadrature node for convolution integrals over x, the wear at the last renewal, from 0 to the current wear u.
pub struct ConvolutionNode {
    /// (u − x)/u: the current core's age, as a fraction of u.
    pub age: f64,
    /// The node's width in ln(x/(u − x)).
    pub width: f64,
    /// The interpolation stencil that reads a table at x, relative to the row of u.
    pub stencil: Stencil,
}

pub struct RenewalProcess {
    pub law: LifeLaw,
    /// The largest relevant d ln H / d ln u. The narrowest features have a width of about its reciprocal.
    pub steepness: f64,
    min_log_wear: f64,
    pub step: f64,
    pub nodes: Vec<ConvolutionNode>,
    /// `densities[j]`: the density in ln u of the wear at renewal j + 1, for j up to the number of spares.
    pub densities: Vec<Vec<f64>>,
    /// `counts[j]`: the probability of exactly j renewals, for j up to the number of spares.
    pub counts: Vec<Vec<f64>>,
}

impl RenewalProcess {
    /// Tabulates the process. `relative_step` is the grid step, in units of the narrowest feature's width.
    pub fn new(system: &System, relative_step: f64, budget: &mut Budget) -> Result<Self, &'static str> {
        let (law, slots, spares) = (system.law, system.active, system.spares());
        let steepness = max_steepness(system);
        let step = relative_step / (steepness * (1.0 + spares as f64 / 8.0).sqrt());
        let min_log_wear = libm::log(law.wear_at(1e-9 / slots as f64));
        // The spares are exhausted once as many initial cores have failed as there are spares. With at least as many
        // spares as slots, the bound is instead the wear by which a slot has used its equal part of them.
        let max_log_wear = match spares / slots {
            0 => libm::log(law.wear_at(hazard_upper_bound(slots, spares, 1e-20))),
            rounds => libm::log((rounds + 1) as f64 * law.wear_at(46.0)),
        };
        let rows = ((max_log_wear - min_log_wear) / step) as usize + STENCIL_WIDTH;
        let grid_nodes = convolution_nodes(
            max_log_wear - min_log_wear,
            2.0 * step,
            1.5 + libm::log1p(spares as f64 / slots as f64),
        );
        let terms = rows as f64 * grid_nodes.len() as f64;
        budget.ensure_available(terms * (40.0 + 10.0 * spares as f64))?;
        budget.spend(terms * 40.0)?;

        let mut renewal =
            Self { law, steepness, min_log_wear, step, nodes: grid_nodes, densities: vec![], counts: vec![] };
        let (survivals, densities) = (0..rows).map(|row| law.survival_and_density(renewal.wear(row))).unzip();
        renewal.counts.push(survivals);
        renewal.densities.push(densities);
        renewal.convolve(spares, &mut || budget.spend(terms * 10.0))?;
        Ok(renewal)
    }

    fn convolve(
        &mut self,
        times: usize,
        spend_budget: &mut dyn FnMut() -> Result<(), &'static str>,
    ) -> Result<(), &'static str> {
        let kernel = |row: usize| -> Vec<(f64, f64)> {
            let wear = self.wear(row);
            let weights = self.nodes.iter().map(|quadrature_node| {
                let (survival, density) = self.law.survival_and_density(wear * quadrature_node.age);
                (survival * quadrature_node.age * quadrature_node.width, density * quadrature_node.width)
            });
            weights.collect()
        };
        let kernels: Vec<_> = (0..self.rows()).map(kernel).collect();
        for renewals in 0..times {
            spend_budget()?;
            let previous = &self.densities[renewals];
            let integrate = |(row, kernel): (usize, &Vec<(f64, f64)>)| {
                let (mut count, mut density) = (0.0, 0.0);
                for (quadrature_node, &(survival_weight, density_weight)) in self.nodes.iter().zip(kernel) {
                    let renewal_density = quadrature_node.stencil.interpolate(previous, row);
                    count += renewal_density * survival_weight;
                    density += renewal_density * density_weight;
                }
                (f64::max(count, 0.0), f64::max(density, 0.0))
            };
            let (counts, densities) = kernels.iter().enumerate().map(integrate).unzip();
            self.counts.push(counts);
            self.densities.push(densities);
        }
        Ok(())
    }

    pub fn rows(&self) -> usize {
        self.counts[0].len()
    }

    pub fn wear(&self, row: usize) -> f64 {
        libm::exp(self.min_log_wear + row as f64 * self.step)
    }

    /// Returns the fractional row index of `wear`.
    pub fn position(&self, wear: f64) -> f64 {
        (libm::log(wear) - self.min_log_wear) / self.step
    }
}

/// Returns the largest d ln H / d ln u over the typical lifetimes of this system's cores.
pub fn max_steepness(System { law, active, .. }: &System) -> f64 {
    law.weibull_slope(0.3 / *active as f64).max(law.weibull_slope(1.0)).max(0.7)
}

/// Returns trapezoid nodes in ln(x/(u − x)), sinh-spaced: uniform up to about ±`uniform_range`, and sparser in the
/// tails.
pub fn convolution_nodes(max_log_odds: f64, step: f64, uniform_range: f64) -> Vec<ConvolutionNode> {
    let nodes_to =
        |log_odds: f64| (uniform_range * libm::asinh(log_odds / uniform_range) / step).ceil() as i64;
    let quadrature_node = |index: i64| {
        let stretched = index as f64 * step / uniform_range;
        let log_odds = uniform_range * libm::sinh(stretched);
        ConvolutionNode {
            age: 1.0 / (1.0 + libm::exp(log_odds)),
            width: step * libm::cosh(stretched),
            stencil: Stencil::at(-libm::log1p(libm::exp(-log_odds)) / (step / 2.0)),
        }
    };
    (-nodes_to(max_log_odds)..=nodes_to(max_log_odds.max(20.0))).map(quadrature_node).collect()
}
