//! The renewal process of one slot (a position for an active core): while spares last, a failed core is replaced.
//!
//! All tables are in the logarithm of wear. On that scale every lifetime distribution is smooth, even if its density is
//! infinite at zero or its tail spans many decades, so interpolation and the trapezoid rule converge quickly.

use super::{Budget, System};
use crate::numeric::binomial::hazard_beyond;
use crate::numeric::interpolation::{STENCIL_WIDTH, Stencil};
use crate::physics::life::LifeLaw;

/// A quadrature node for convolution integrals over x, the wear at the last renewal, from 0 to the current wear u.
pub struct Split {
    /// (u − x)/u: the current core's age, as a fraction of u.
    pub age: f64,
    /// The node's width in ln(x/(u − x)).
    pub width: f64,
    /// The interpolation stencil that reads a table at x, relative to the row of u.
    pub birth: Stencil,
}

pub struct Renewal {
    pub law: LifeLaw,
    /// The largest relevant d ln H / d ln u. The narrowest features have a width of about its reciprocal.
    pub steepness: f64,
    lowest: f64,
    pub step: f64,
    pub splits: Vec<Split>,
    /// `densities[j]`: the density in ln u of the wear at renewal j + 1, for j up to the number of spares.
    pub densities: Vec<Vec<f64>>,
    /// `counts[j]`: the probability of exactly j renewals, for j up to the number of spares.
    pub counts: Vec<Vec<f64>>,
}

impl Renewal {
    /// Tabulates the process. `coarseness` is the grid step, in units of the narrowest feature's width.
    pub fn new(system: &System, coarseness: f64, budget: &mut Budget) -> Result<Self, &'static str> {
        let (law, slots, spares) = (system.law, system.active, system.spares());
        let steepness = bulk_steepness(system);
        let step = coarseness / (steepness * (1.0 + spares as f64 / 8.0).sqrt());
        let lowest = libm::log(law.wear_at(1e-9 / slots as f64));
        // The spares are exhausted once as many initial cores have failed as there are spares. With at least as many
        // spares as slots, the bound is instead the wear by which a slot has used its equal part of them.
        let highest = match spares / slots {
            0 => libm::log(law.wear_at(hazard_beyond(slots, spares, 1e-20))),
            rounds => libm::log((rounds + 1) as f64 * law.wear_at(46.0)),
        };
        let rows = ((highest - lowest) / step) as usize + STENCIL_WIDTH;
        let splits = splits(highest - lowest, 2.0 * step, 1.5 + libm::log1p(spares as f64 / slots as f64));
        let nodes = rows as f64 * splits.len() as f64;
        budget.afford(nodes * (40.0 + 10.0 * spares as f64))?;
        budget.spend(nodes * 40.0)?;

        let mut renewal = Self { law, steepness, lowest, step, splits, densities: vec![], counts: vec![] };
        let (survivals, densities) = (0..rows).map(|row| law.survival_and_density(renewal.wear(row))).unzip();
        renewal.counts.push(survivals);
        renewal.densities.push(densities);
        renewal.convolve(spares, &mut || budget.spend(nodes * 10.0))?;
        Ok(renewal)
    }

    fn convolve(
        &mut self,
        times: usize,
        pay: &mut dyn FnMut() -> Result<(), &'static str>,
    ) -> Result<(), &'static str> {
        let kernel = |row: usize| -> Vec<(f64, f64)> {
            let wear = self.wear(row);
            let weights = self.splits.iter().map(|split| {
                let (survival, density) = self.law.survival_and_density(wear * split.age);
                (survival * split.age * split.width, density * split.width)
            });
            weights.collect()
        };
        let kernels: Vec<_> = (0..self.rows()).map(kernel).collect();
        for renewals in 0..times {
            pay()?;
            let before = &self.densities[renewals];
            let integrate = |(row, kernel): (usize, &Vec<(f64, f64)>)| {
                let (mut count, mut density) = (0.0, 0.0);
                for (split, &(surviving, failing)) in self.splits.iter().zip(kernel) {
                    let born = split.birth.read(before, row);
                    count += born * surviving;
                    density += born * failing;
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
        libm::exp(self.lowest + row as f64 * self.step)
    }

    /// Returns the fractional row index of `wear`.
    pub fn position(&self, wear: f64) -> f64 {
        (libm::log(wear) - self.lowest) / self.step
    }
}

/// Returns the largest d ln H / d ln u over the typical lifetimes of this system's cores.
pub fn bulk_steepness(System { law, active, .. }: &System) -> f64 {
    law.steepness(0.3 / *active as f64).max(law.steepness(1.0)).max(0.7)
}

/// Returns trapezoid nodes in ln(x/(u − x)), sinh-spaced: uniform up to about ±`even`, and sparser in the tails.
pub fn splits(reach: f64, step: f64, even: f64) -> Vec<Split> {
    let nodes_to = |log_odds: f64| (even * libm::asinh(log_odds / even) / step).ceil() as i64;
    let split = |node: i64| {
        let stretched = node as f64 * step / even;
        let log_odds = even * libm::sinh(stretched);
        Split {
            age: 1.0 / (1.0 + libm::exp(log_odds)),
            width: step * libm::cosh(stretched),
            birth: Stencil::at(-libm::log1p(libm::exp(-log_odds)) / (step / 2.0)),
        }
    };
    (-nodes_to(reach)..=nodes_to(reach.max(20.0))).map(split).collect()
}
