//! Transient solution: the state probabilities over time.
//!
//! The transition matrix for one short step is squared repeatedly to double the step (scaling and squaring), and the
//! probabilities advance through each doubling of time in equal steps. No entry is ever negative, so a stiff chain
//! needs more squarings but loses no accuracy.

use super::chain::Chain;
use super::fields::StateKind;
use crate::lifetime::ExactLife;
use crate::numeric::{Progress, add_scaled, poisson};
use crate::sampling::Estimate;

const STEPS_PER_DOUBLING: usize = 256;
/// The full state distribution is stored once per this many steps.
const KEPT_EVERY: usize = 16;
/// Smaller entries are set to zero, to avoid slow subnormal products.
const NEGLIGIBLE: f64 = 1e-150;
/// Up to this many mean holding times of the fastest state, the steps are too coarse for a tiny probability of failure.
/// Uniformization is used instead, truncated at `EARLY_JUMPS` jumps, a number that is almost never exceeded by then.
const EARLY_STAYS: f64 = 64.0;
const EARLY_JUMPS: usize = 400;
pub const WORKING: [StateKind; 2] = [StateKind::Up, StateKind::Recovering];

#[derive(Clone, Copy)]
struct Point {
    time: f64,
    alive: f64,
    failed: f64,
    density: f64,
    up: f64,
}

pub struct Transient {
    points: Vec<Point>,
    kept: Vec<(f64, Vec<f64>)>,
    fastest_rate: f64,
    failed_after_jumps: Vec<f64>,
}

/// Returns `vector` times the square `matrix`, normalised to sum to 1.
fn advance(vector: &[f64], matrix: &[f64]) -> Vec<f64> {
    let mut result = vec![0.0; vector.len()];
    for (&weight, row) in vector.iter().zip(matrix.chunks_exact(vector.len())).filter(|pair| *pair.0 > 0.0) {
        add_scaled(&mut result, row, weight);
    }
    // Without normalisation, the rounding error in a row's sum would double with every squaring.
    let scale = 1.0 / result.iter().sum::<f64>();
    result.iter_mut().for_each(|entry| *entry = if *entry > NEGLIGIBLE { *entry * scale } else { 0.0 });
    result
}

/// Returns `scale` times the distribution after one jump of the chain, uniformized at the rate `fastest`.
fn jump(chain: &Chain, fastest: f64, chances: &[f64], scale: f64) -> Vec<f64> {
    let mut next = vec![0.0; chances.len()];
    for (from, chance) in chances.iter().enumerate().filter(|pair| *pair.1 > 0.0) {
        let weight = chance * scale / fastest;
        next[from] += weight * (fastest - chain.leaving_rate(from)).max(0.0);
        chain.exits[from].iter().for_each(|&(to, rate)| next[to] += weight * rate);
    }
    next
}

/// Returns the probability of failure after 0, 1, … jumps of the uniformized chain.
fn failed_after_jumps(chain: &Chain, mut chances: Vec<f64>) -> Vec<f64> {
    let fastest = chain.fastest_rate();
    let mut failed = vec![0.0];
    for _ in 0..EARLY_JUMPS {
        chances = jump(chain, fastest, &chances, 1.0);
        failed.push(chain.sum_over(&chances, &[StateKind::Failed]));
    }
    failed
}

/// Advances `chances` by uniformization, over a `step` of at most about the shortest mean holding time.
fn carry(chain: &Chain, mut chances: Vec<f64>, step: f64, orders: u32) -> Vec<f64> {
    let fastest = chain.fastest_rate();
    let unmoved = libm::exp(-fastest * step);
    chances.iter_mut().for_each(|chance| *chance *= unmoved);
    let mut term = chances.clone();
    for order in 1..=orders {
        term = jump(chain, fastest, &term, fastest * step / f64::from(order));
        add_scaled(&mut chances, &term, 1.0);
    }
    chances
}

/// Returns the transition matrix for a `step` that is short compared with every mean holding time.
fn first_matrix(chain: &Chain, step: f64) -> Vec<f64> {
    let size = chain.kinds.len();
    let row =
        |start: usize| carry(chain, (0..size).map(|state| f64::from(state == start)).collect(), step, 12);
    (0..size).flat_map(row).collect()
}

impl Transient {
    /// Solves the chain. `mean` is its mean time to absorption.
    pub fn new(chain: &Chain, mean: f64, progress: Progress) -> Self {
        let size = chain.kinds.len();
        let fastest = chain.fastest_rate();
        let mut step = 1.0 / (16.0 * fastest);
        let mut matrix = first_matrix(chain, step);
        let mut chances = vec![0.0; size];
        chances[0] = 1.0;
        let mut transient = Self {
            points: vec![],
            kept: vec![],
            fastest_rate: fastest,
            failed_after_jumps: failed_after_jumps(chain, chances.clone()),
        };
        transient.record(chain, 0.0, &chances);
        for doubling in 0.. {
            let (before, start) = (chances.clone(), transient.last());
            for count in 1..=STEPS_PER_DOUBLING {
                chances = advance(&chances, &matrix);
                transient.record(chain, start.time + count as f64 * step, &chances);
            }
            let end = transient.last();
            if end.alive < 1e-10
                || end.time > 1e12 * mean
                || transient.has_settled(chain, (&before, start.alive), &chances, mean)
            {
                break;
            }
            if doubling > 0 {
                progress((libm::log(end.time * fastest) / libm::log(30.0 * mean * fastest + 2.0)).min(1.0));
                matrix = matrix.chunks_exact(size).flat_map(|row| advance(row, &matrix)).collect();
                step *= 2.0;
            }
        }
        transient
    }

    fn last(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    fn record(&mut self, chain: &Chain, time: f64, chances: &[f64]) {
        if self.points.len().is_multiple_of(KEPT_EVERY) {
            self.kept.push((time, chances.to_vec()));
        }
        let density = chain.failing(chances).iter().sum();
        self.points.push(Point {
            time,
            alive: chain.sum_over(chances, &WORKING),
            failed: chain.sum_over(chances, &[StateKind::Failed]),
            density,
            up: chain.sum_over(chances, &[StateKind::Up]),
        });
    }

    /// Whether the chain has reached its quasi-stationary distribution, so that the remaining tail is exponential.
    /// The implied mean is also compared with `mean`, which detects a change too slow to be visible yet.
    fn has_settled(
        &self,
        chain: &Chain,
        (earlier, earlier_alive): (&[f64], f64),
        chances: &[f64],
        mean: f64,
    ) -> bool {
        let end = self.last();
        let steady = |state: usize| {
            (earlier[state] / earlier_alive - chances[state] / end.alive).abs()
                <= 1e-9 * chances[state] / end.alive
        };
        let area: f64 = self
            .points
            .windows(2)
            .map(|pair| (pair[1].time - pair[0].time) * (pair[0].alive + pair[1].alive) / 2.0)
            .sum();
        (0..chances.len()).all(|state| chain.kinds[state] == StateKind::Failed || steady(state))
            && ((area + end.alive * end.alive / end.density) / mean - 1.0).abs() < 1e-7
    }

    /// Returns the probability of surviving to `time`, given survival to the last point.
    fn tail(&self, time: f64) -> f64 {
        let Point { time: end, alive, density, .. } = self.last();
        if alive > 0.0 { libm::exp(-(time - end) * density / alive) } else { 0.0 }
    }

    /// Returns the points on either side of `time` and its fractional position between them, or `None` in the tail.
    fn around(&self, time: f64) -> Option<(Point, Point, f64)> {
        let next = self.points.partition_point(|point| point.time <= time);
        let (before, after) = (self.points[next - 1], *self.points.get(next)?);
        Some((before, after, (time - before.time) / (after.time - before.time)))
    }

    pub fn up_at(&self, time: f64) -> f64 {
        let share = |point: Point| point.up / point.alive.max(NEGLIGIBLE);
        self.at(time).0
            * self.around(time).map_or(share(self.last()), |(before, after, part)| {
                share(before) * (1.0 - part) + share(after) * part
            })
    }

    /// Returns a time and the state probabilities at it. The time is `time` itself or, where the stored times are
    /// dense enough, the last stored time before it.
    pub fn distribution_near(&self, chain: &Chain, time: f64) -> (f64, Vec<f64>) {
        let (kept_time, chances) = &self.kept[self.kept.partition_point(|kept| kept.0 <= time) - 1];
        let end = self.last();
        if time <= end.time && time * chain.fastest_rate() < KEPT_EVERY as f64 {
            return (time, carry(chain, chances.clone(), time - kept_time, 20));
        }
        if time <= end.time || end.density <= 0.0 {
            return (*kept_time, chances.clone());
        }
        let (left, flows) = (self.tail(time), chain.failing(chances));
        let later = |state: usize| match chain.kinds[state] {
            StateKind::Failed => chances[state] + end.alive * (1.0 - left) * flows[state] / end.density,
            _ => chances[state] * left,
        };
        (time, (0..chances.len()).map(later).collect())
    }
}

/// Cubic Hermite interpolation of the log probability of failure, at the fraction `part` between two points.
fn failed_between(before: Point, after: Point, part: f64) -> f64 {
    if before.failed == 0.0 {
        return after.failed * part;
    }
    let (width, rest) = (after.time - before.time, 1.0 - part);
    let [early_slope, late_slope] = [before, after].map(|point| point.density / point.failed);
    let growth = libm::log(after.failed / before.failed) * part * part * (3.0 - 2.0 * part)
        + width * part * rest * (early_slope * rest - late_slope * part);
    (before.failed * libm::exp(growth)).min(after.failed)
}

impl ExactLife for Transient {
    /// Cubic Hermite interpolation of the reliability between the surrounding points. The density is linear.
    fn at(&self, time: f64) -> (f64, f64) {
        let Some((before, after, part)) = self.around(time) else {
            return (self.last().alive * self.tail(time), self.last().density * self.tail(time));
        };
        let (width, rest) = (after.time - before.time, 1.0 - part);
        let alive = before.alive + (after.alive - before.alive) * part * part * (3.0 - 2.0 * part)
            - width * part * rest * (before.density * rest - after.density * part);
        (alive.clamp(0.0, 1.0), before.density * rest + after.density * part)
    }

    fn error(&self) -> f64 {
        1e-6
    }

    fn failed(&self, time: f64) -> Estimate {
        let stays = time * self.fastest_rate;
        let failed = match self.around(time) {
            _ if stays <= EARLY_STAYS => poisson::mean_of(&self.failed_after_jumps, stays),
            Some((before, after, part)) => failed_between(before, after, part),
            None => {
                let Point { time: end, alive, failed, density, .. } = self.last();
                failed - alive * libm::expm1(-(time - end) * density / alive.max(NEGLIGIBLE))
            }
        };
        Estimate::within(failed, 1e-6).at_most(1.0)
    }
}
