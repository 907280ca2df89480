//! Samples the times between failures, for Weibull shape 2 at a constant load. It needs the fewest trials for the MTTF.
//!
//! Given each core's wear w and rate r, the time d to the next failure solves Σ (w + r d)² − w² = an exponential draw.
//! A second draw selects the failing core. The lifetime is a smooth function of few draws, as quasi-Monte Carlo needs.

use super::tabulated::{TabulatedSimulator, exponential};
use crate::numeric::argsort;
use crate::physics::weibull::conditional_mean_life;
use crate::sampling::Simulation;
use wide::{f32x4, i32x4, u32x4};

/// Maximum ratio of a rate to the first core's. Beyond it, fourth powers would overflow in single precision.
const MAX_RATE_RATIO: f32 = 1e6;

/// Cores are sorted by initial rate, and a *rank* is an index in that order. Each SIMD lane runs one trial.
pub struct InterarrivalSimulator {
    /// SIMD vectors per row.
    width: usize,
    /// Number of core failures at which the chip fails.
    failures: usize,
    /// The internal unit of time, in hours. In that unit, the first core's initial rate is 1.
    hours_per_unit: f64,
    /// For each state: a row of rates, and the state that follows a failure at each rank.
    rates: Vec<f32x4>,
    next: Vec<u32>,
}

impl InterarrivalSimulator {
    /// Returns `None` unless the shape is 2, the load is constant and the rates are within `MAX_RATE_RATIO`.
    pub fn new(tabulated: &TabulatedSimulator) -> Option<Self> {
        let TabulatedSimulator { cores, width, ref schedule, .. } = *tabulated;
        if tabulated.inverse_shape != 0.5 || schedule.phases() > 1 {
            return None;
        }
        let scales = bytemuck::cast_slice::<_, f32>(&tabulated.scales);
        let order = argsort(scales[..4 * width].iter().map(|&scale| f64::from(scale)));
        let mut rates = Vec::with_capacity(tabulated.scales.len());
        for row in scales.chunks_exact(4 * width) {
            let rate = |vector: usize, lane: usize| scales[0] / row[order[4 * vector + lane]];
            rates.extend((0..width).map(|vector| f32x4::new(std::array::from_fn(|lane| rate(vector, lane)))));
        }
        let is_in_range = |&rate: &f32| rate == 0.0 || (1.0 / MAX_RATE_RATIO..MAX_RATE_RATIO).contains(&rate);
        if !bytemuck::cast_slice(&rates).iter().all(is_in_range) {
            return None;
        }
        let mut next = Vec::new();
        for row in tabulated.next.chunks_exact(cores) {
            next.extend(order.iter().map(|&core| row.get(core).copied().unwrap_or(0)));
        }
        Some(Self {
            width,
            failures: schedule.max_tolerated + 1,
            hours_per_unit: scales[0].into(),
            rates,
            next,
        })
    }

    /// Transposes the rates of four trials' `states` into one vector per rank.
    #[inline(always)]
    fn gather_rates(&self, states: [u32; 4], rates: &mut [[f32x4; 4]]) {
        let width = rates.len();
        let mut rows = [&self.rates[..width]; 4];
        for (row, state) in rows.iter_mut().zip(states) {
            *row = &self.rates[state as usize * width..][..width];
        }
        for (vector, rates) in rates.iter_mut().enumerate() {
            *rates = f32x4::transpose([rows[0][vector], rows[1][vector], rows[2][vector], rows[3][vector]]);
        }
    }

    /// Runs all trials one failure at a time, so the processor can overlap their work.
    /// `rates` is scratch space for one row.
    #[inline(always)]
    fn run(&self, draws: &[u32], trials: usize, rates: &mut [[f32x4; 4]]) -> Vec<TrialLanes> {
        let (ranks, dimensions) = (4 * rates.len(), self.dimensions());
        let mut trial_lanes = vec![TrialLanes::default(); trials.div_ceil(4)];
        let mut wears = vec![f32x4::ZERO; trial_lanes.len() * ranks];
        for failure in 0..self.failures {
            for (index, (lanes, wears)) in
                trial_lanes.iter_mut().zip(wears.chunks_exact_mut(ranks)).enumerate()
            {
                self.gather_rates(lanes.states, rates);
                let (rates, hazard) =
                    (rates.as_flattened(), exponential(gather_draws(draws, dimensions, index, failure)));
                let (interval, total_rate) = time_to_next_failure(wears, rates, hazard);
                lanes.life += interval;
                lanes.hazard += hazard;
                if failure + 1 < self.failures {
                    let failing = wear_and_select_core(
                        wears,
                        rates,
                        interval,
                        total_rate,
                        gather_draws(draws, dimensions, index, self.failures + failure),
                    );
                    for (state, rank) in lanes.states.iter_mut().zip(failing.to_array()) {
                        *state = self.next[*state as usize * ranks + rank as usize];
                    }
                }
            }
        }
        trial_lanes
    }

    fn simulate_trials(&self, draws: &[u32x4], lives: &mut [f64]) -> Vec<TrialLanes> {
        let draws = bytemuck::cast_slice(draws);
        // A constant width lets the compiler unroll the loops.
        let trial_lanes = match self.width {
            3 => self.run(draws, lives.len(), &mut [[f32x4::ZERO; 4]; 3]),
            width => self.run(draws, lives.len(), &mut vec![[f32x4::ZERO; 4]; width]),
        };
        for (lives, lanes) in lives.chunks_mut(4).zip(&trial_lanes) {
            lives
                .iter_mut()
                .zip(lanes.life.to_array())
                .for_each(|(life, value)| *life = self.hours_per_unit * f64::from(value));
        }
        trial_lanes
    }
}

/// Gathers one `dimension` of the draws for the four trials of vector `index`. Lanes past the last trial are arbitrary.
#[inline(always)]
fn gather_draws(draws: &[u32], dimensions: usize, index: usize, dimension: usize) -> u32x4 {
    let mut column = [0; 4];
    for (lane, draw) in column.iter_mut().enumerate() {
        *draw = draws.get((4 * index + lane) * dimensions + dimension).copied().unwrap_or(0);
    }
    u32x4::new(column)
}

/// The state of four trials, one per SIMD lane.
#[derive(Clone, Copy, Default)]
struct TrialLanes {
    states: [u32; 4],
    life: f32x4,
    hazard: f32x4,
}

/// Returns the time in which the total cumulative hazard grows by `hazard`, and Σ wear × rate at that time.
#[inline(always)]
fn time_to_next_failure(wears: &[f32x4], rates: &[f32x4], hazard: f32x4) -> (f32x4, f32x4) {
    let (mut slope, mut squares) = (f32x4::ZERO, f32x4::ZERO);
    for (&wear, &rate) in wears.iter().zip(rates) {
        slope += wear * rate;
        squares += rate * rate;
    }
    let final_slope = (slope * slope + squares * hazard).sqrt();
    (hazard / (slope + final_slope), final_slope)
}

/// Adds the wear during `interval`, and returns the rank of the failing core, which is drawn with probability
/// proportional to wear × rate.
#[inline(always)]
fn wear_and_select_core(
    wears: &mut [f32x4],
    rates: &[f32x4],
    interval: f32x4,
    total_rate: f32x4,
    draws: u32x4,
) -> i32x4 {
    let threshold = f32x4::from_i32x4(bytemuck::cast(draws >> 8u32)) * total_rate * (1.0 / 16_777_216.0);
    let (mut sum, mut rank, mut failing) = (f32x4::ZERO, i32x4::ZERO, i32x4::ZERO);
    for (wear, &rate) in wears.iter_mut().zip(rates) {
        // Take the last working core whose interval starts at or below the threshold, so as never to pick a failed one.
        let is_reached = bytemuck::cast::<_, i32x4>(sum.simd_le(threshold) & rate.simd_gt(f32x4::ZERO));
        failing = failing.max(rank & is_reached);
        *wear += rate * interval;
        sum += *wear * rate;
        rank += i32x4::splat(1);
    }
    failing
}

impl Simulation for &InterarrivalSimulator {
    /// One draw per time between failures, then one to select the core in each failure but the last.
    fn dimensions(&self) -> usize {
        2 * self.failures - 1
    }

    fn cost(&self) -> f64 {
        (12.0 + 4.0 * self.width as f64) * self.failures as f64
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], _: &mut [f64]) {
        self.simulate_trials(draws, lives);
    }

    fn simulate_with_means(&self, draws: &[u32x4], lives: &mut [f64], means: &mut [f64], _: &mut [f64]) {
        let trial_lanes = self.simulate_trials(draws, lives);
        let mean_at_unit_hazard = conditional_mean_life(self.hours_per_unit, self.failures, 1.0, 2.0);
        for (means, lanes) in means.chunks_mut(4).zip(trial_lanes) {
            let normalised_lives = (lanes.life / lanes.hazard.sqrt()).to_array();
            means
                .iter_mut()
                .zip(normalised_lives)
                .for_each(|(mean, value)| *mean = mean_at_unit_hazard * f64::from(value));
        }
    }
}
