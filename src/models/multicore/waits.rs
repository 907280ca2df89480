//! The fastest path, for Weibull shape 2 at a constant load: one draw for each wait, and one for who fails.
//!
//! Given every core's wear w and rate r, the next failure comes after the d for which Σ (w + r d)² − w² equals an
//! exponential draw. The life is a smooth function of a few such draws, which is what Sobol points need.

use super::tabled::{Tabled, exponentials};
use crate::numeric::sort::ascending;
use crate::sampling::Simulation;
use crate::sampling::tail::mean_of_like_lives;
use wide::{f32x4, i32x4, u32x4};

/// Rates further than this from the first core's would overflow in single precision, once squared and squared again.
const WIDEST_RATIO: f32 = 1e6;

/// Cores stand in *places*, in the order of their rates when new, down one lane after another.
pub struct Waits {
    /// Vectors to a row.
    width: usize,
    /// The failures in a life.
    failures: usize,
    /// The hours in a unit of time, in which the first core's rate is 1.
    hours: f64,
    /// For each state: a row of rates, the sum of their squares, and the state that follows a failure in each place.
    rates: Vec<f32x4>,
    squares: Vec<f32>,
    next: Vec<u32>,
}

impl Waits {
    /// `None` if this way does not suit the chip.
    pub fn new(tabled: &Tabled) -> Option<Self> {
        let Tabled { cores, width, ref schedule, .. } = *tabled;
        if tabled.inverse_shape != 0.5 || schedule.phases() > 1 {
            return None;
        }
        let scales = bytemuck::cast_slice::<_, f32>(&tabled.scales);
        let order = ascending(scales[..4 * width].iter().map(|&scale| f64::from(scale)));
        let (mut rates, mut squares) = (Vec::with_capacity(tabled.scales.len()), Vec::new());
        for row in scales.chunks_exact(4 * width) {
            let rate = |vector: usize, lane: usize| scales[0] / row[order[lane * width + vector]];
            rates.extend((0..width).map(|vector| f32x4::new(std::array::from_fn(|lane| rate(vector, lane)))));
            squares.push(rates[rates.len() - width..].iter().map(|&four| (four * four).reduce_add()).sum());
        }
        let fits = |&rate: &f32| rate == 0.0 || (1.0 / WIDEST_RATIO..WIDEST_RATIO).contains(&rate);
        if !bytemuck::cast_slice(&rates).iter().all(fits) {
            return None;
        }
        let mut next = Vec::new();
        for row in tabled.next.chunks_exact(cores) {
            next.extend(order.iter().map(|&core| row.get(core).copied().unwrap_or(0)));
        }
        Some(Self {
            width,
            failures: schedule.most_tolerated + 1,
            hours: scales[0].into(),
            rates,
            squares,
            next,
        })
    }

    /// All trials take their first failure, then all their second: independent work that the processor overlaps.
    #[inline(always)]
    fn run(&self, width: usize, draws: &[u32], hazards: &[f32], lives: &mut [f64]) {
        let (mut wears, mut states) = (vec![f32x4::ZERO; lives.len() * width], vec![0; lives.len()]);
        let dimensions = self.dimensions();
        lives.fill(0.0);
        for failure in 0..self.failures {
            let trials = wears.chunks_exact_mut(width).zip(&mut *lives).zip(&mut states);
            for (trial, ((wears, life), state)) in trials.enumerate() {
                let rates = &self.rates[*state * width..][..width];
                let wait = wait(wears, rates, self.squares[*state], hazards[trial * dimensions + failure]);
                *life += f64::from(wait);
                if failure + 1 < self.failures {
                    wears.iter_mut().zip(rates).for_each(|(wear, &rate)| *wear += rate * wait);
                    let place =
                        failing_place(wears, rates, draws[trial * dimensions + self.failures + failure]);
                    *state = self.next[*state * 4 * width + place] as usize;
                }
            }
        }
        lives.iter_mut().for_each(|life| *life *= self.hours);
    }

    fn live(&self, draws: &[u32x4], lives: &mut [f64]) -> Vec<f32x4> {
        let exponentials = exponentials(draws);
        let (draws, hazards) = (bytemuck::cast_slice(draws), bytemuck::cast_slice(&exponentials));
        // A width known to the compiler unrolls the loops.
        match self.width {
            3 => self.run(3, draws, hazards, lives),
            4 => self.run(4, draws, hazards, lives),
            width => self.run(width, draws, hazards, lives),
        }
        exponentials
    }
}

/// The time in which the cores take so much more `hazard`. `squares` is the sum of their rates' squares.
#[inline(always)]
fn wait(wears: &[f32x4], rates: &[f32x4], squares: f32, hazard: f32) -> f32 {
    let slope =
        wears.iter().zip(rates).fold(f32x4::ZERO, |sum, (&wear, &rate)| sum + wear * rate).reduce_add();
    hazard / (slope + (slope * slope + squares * hazard).sqrt())
}

/// Each place's chance goes as its wear times its rate. It is found by counting the running sums under the draw.
#[inline(always)]
fn failing_place(wears: &[f32x4], rates: &[f32x4], draw: u32) -> usize {
    let hazards = || wears.iter().zip(rates).map(|(&wear, &rate)| wear * rate);
    let lanes = hazards().fold(f32x4::ZERO, |sum, hazards| sum + hazards).to_array();
    let starts = [0.0, lanes[0], lanes[0] + lanes[1], lanes[0] + lanes[1] + lanes[2]];
    // With 23 bits, rounding cannot take the product up to the total.
    let share = ((draw >> 9) as f32 + 0.5) * (1.0 / 8_388_608.0);
    let level = f32x4::splat(share * (starts[3] + lanes[3]));
    let (mut sums, mut under) = (f32x4::ZERO, i32x4::ZERO);
    for hazards in hazards() {
        sums += hazards;
        under -= bytemuck::cast::<_, i32x4>((f32x4::new(starts) + sums).simd_le(level));
    }
    (under.reduce_add() as usize).min(4 * wears.len() - 1)
}

impl Simulation for Waits {
    /// The waits, and then who fails after each but the last.
    fn dimensions(&self) -> usize {
        2 * self.failures - 1
    }

    fn cost(&self) -> f64 {
        (14.0 + 2.0 * self.width as f64) * self.failures as f64
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], _: &mut [f64]) {
        self.live(draws, lives);
    }

    fn simulate_with_means(&self, draws: &[u32x4], lives: &mut [f64], means: &mut [f64], _: &mut [f64]) {
        let hazards = self.live(draws, lives);
        let rows = bytemuck::cast_slice::<_, f32>(&hazards).chunks_exact(self.dimensions());
        let at_unit_hazard = mean_of_like_lives(1.0, self.failures, 1.0, 2.0);
        for ((mean, life), row) in means.iter_mut().zip(lives).zip(rows) {
            *mean = *life * at_unit_hazard / f64::from(row[..self.failures].iter().sum::<f32>().sqrt());
        }
    }
}
