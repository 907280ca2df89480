//! A chip that dies with its first block. Its life is Weibull, like each of theirs.

use super::Wear;
use crate::lifetime::{Lifetime, Method, Solver, Weibull, exact_curves};
use crate::models::MAIN;
use crate::numeric::sort::sort_numbers;
use crate::numeric::special::power;
use crate::sampling::{Estimate, Goal, Samples, Simulation, exponentials};
use wide::u32x4;

/// Beyond this many, blocks and mechanisms are pooled for sampling.
const MOST_DRAWS: usize = 256;

/// There is a closed form, so nothing is sampled unless the scenario insists.
pub fn series_plan(solver: &Solver) -> Vec<(u32, Goal)> {
    Vec::from_iter((solver.method == Some(Method::MonteCarlo)).then_some((MAIN, solver.full_goal())))
}

pub fn series_life(mttf: Estimate, shape: f64, solver: &Solver, samples: &Samples) -> Option<Lifetime> {
    Some(match solver.method {
        Some(Method::MonteCarlo) => Lifetime::sampled(samples.get(MAIN)?, None, solver),
        _ => Lifetime::exact(mttf, exact_curves(&Weibull::with_mean(mttf.value, shape), mttf.value, solver)),
    })
}

/// Draws a life for every block and cause, and takes the least.
pub struct FirstOfMany {
    /// The parts' scales to the power of the shape, in units of the chip's: in these terms their lives are exponential.
    spans: Vec<f64>,
    chip: Weibull,
}

impl FirstOfMany {
    pub fn new(wear: &Wear, rates: &[f64]) -> Self {
        let total = wear.in_series(rates);
        let pools = rates.chunks(rates.len().div_ceil(MOST_DRAWS));
        let mut spans: Vec<f64> =
            pools.map(|pool| 1.0 / pool.iter().map(|&rate| wear.share(rate, total)).sum::<f64>()).collect();
        sort_numbers(&mut spans);
        Self { spans, chip: Weibull::with_mean(1.0 / total, wear.shape) }
    }
}

impl Simulation for FirstOfMany {
    fn dimensions(&self) -> usize {
        self.spans.len()
    }

    fn cost(&self) -> f64 {
        40.0 + 12.0 * self.spans.len() as f64
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], _: &mut [f64]) {
        let draws = exponentials(draws);
        for (life, row) in
            lives.iter_mut().zip(bytemuck::cast_slice::<_, f64>(&draws).chunks_exact(self.spans.len()))
        {
            let least = row
                .iter()
                .zip(&self.spans)
                .map(|(draw, span)| draw * span)
                .fold(f64::INFINITY, |a, b| if b < a { b } else { a });
            *life = self.chip.scale * power(least, 1.0 / self.chip.shape);
        }
    }
}
