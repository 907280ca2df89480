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
const SNAPSHOT_INTERVAL: usize = 16;
/// Smaller entries are set to zero, to avoid slow subnormal products.
const NEGLIGIBLE: f64 = 1e-150;
/// Up to this many mean holding times of the fastest state, the steps are too coarse for a tiny probability of failure.
/// Uniformization is used instead, truncated at `EARLY_JUMPS` jumps, a number that is almost never exceeded by then.
const EARLY_HOLDING_TIMES: f64 = 64.0;
const EARLY_JUMPS: usize = 400;
pub const TRANSIENT_KINDS: [StateKind; 2] = [StateKind::Up, StateKind::Recovering];

#[derive(Clone, Copy)]
struct TimePoint {
    time: f64,
    reliability: f64,
    unreliability: f64,
    density: f64,
    availability: f64,
}

pub struct Transient {
    points: Vec<TimePoint>,
    snapshots: Vec<(f64, Vec<f64>)>,
    max_exit_rate: f64,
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

/// Returns `scale` times the distribution after one jump of the chain, uniformized at the rate `max_rate`.
fn jump(chain: &Chain, max_rate: f64, probabilities: &[f64], scale: f64) -> Vec<f64> {
    let mut next = vec![0.0; probabilities.len()];
    for (from, probability) in probabilities.iter().enumerate().filter(|pair| *pair.1 > 0.0) {
        let weight = probability * scale / max_rate;
        next[from] += weight * (max_rate - chain.exit_rate(from)).max(0.0);
        chain.exits[from].iter().for_each(|&(to, rate)| next[to] += weight * rate);
    }
    next
}

/// Returns the probability of failure after 0, 1, … jumps of the uniformized chain.
fn failed_after_jumps(chain: &Chain, mut probabilities: Vec<f64>) -> Vec<f64> {
    let max_rate = chain.max_exit_rate();
    let mut unreliability = vec![0.0];
    for _ in 0..EARLY_JUMPS {
        probabilities = jump(chain, max_rate, &probabilities, 1.0);
        unreliability.push(chain.sum_over(&probabilities, &[StateKind::Failed]));
    }
    unreliability
}

/// Advances `probabilities` by uniformization, over a `step` of at most about the shortest mean holding time.
fn advance_by_uniformization(chain: &Chain, mut probabilities: Vec<f64>, step: f64, orders: u32) -> Vec<f64> {
    let max_rate = chain.max_exit_rate();
    let no_jump_probability = libm::exp(-max_rate * step);
    probabilities.iter_mut().for_each(|probability| *probability *= no_jump_probability);
    let mut term = probabilities.clone();
    for order in 1..=orders {
        term = jump(chain, max_rate, &term, max_rate * step / f64::from(order));
        add_scaled(&mut probabilities, &term, 1.0);
    }
    probabilities
}

/// Returns the transition matrix for a `step` that is short compared with every mean holding time.
fn initial_matrix(chain: &Chain, step: f64) -> Vec<f64> {
    let size = chain.kinds.len();
    let row = |start: usize| {
        advance_by_uniformization(chain, (0..size).map(|state| f64::from(state == start)).collect(), step, 12)
    };
    (0..size).flat_map(row).collect()
}

impl Transient {
    /// Solves the chain. `mean` is its mean time to absorption.
    pub fn new(chain: &Chain, mean: f64, progress: Progress) -> Self {
        let size = chain.kinds.len();
        let max_rate = chain.max_exit_rate();
        let mut step = 1.0 / (16.0 * max_rate);
        let mut matrix = initial_matrix(chain, step);
        let mut probabilities = vec![0.0; size];
        probabilities[0] = 1.0;
        let mut transient = Self {
            points: vec![],
            snapshots: vec![],
            max_exit_rate: max_rate,
            failed_after_jumps: failed_after_jumps(chain, probabilities.clone()),
        };
        transient.record(chain, 0.0, &probabilities);
        for doubling in 0.. {
            let (before, start) = (probabilities.clone(), transient.last());
            for count in 1..=STEPS_PER_DOUBLING {
                probabilities = advance(&probabilities, &matrix);
                transient.record(chain, start.time + count as f64 * step, &probabilities);
            }
            let end = transient.last();
            if end.reliability < 1e-10
                || end.time > 1e12 * mean
                || transient.is_quasi_stationary(chain, (&before, start.reliability), &probabilities, mean)
            {
                break;
            }
            if doubling > 0 {
                progress((libm::log(end.time * max_rate) / libm::log(30.0 * mean * max_rate + 2.0)).min(1.0));
                matrix = matrix.chunks_exact(size).flat_map(|row| advance(row, &matrix)).collect();
                step *= 2.0;
            }
        }
        transient
    }

    fn last(&self) -> TimePoint {
        self.points[self.points.len() - 1]
    }

    fn record(&mut self, chain: &Chain, time: f64, probabilities: &[f64]) {
        if self.points.len().is_multiple_of(SNAPSHOT_INTERVAL) {
            self.snapshots.push((time, probabilities.to_vec()));
        }
        let density = chain.failure_flows(probabilities).iter().sum();
        self.points.push(TimePoint {
            time,
            reliability: chain.sum_over(probabilities, &TRANSIENT_KINDS),
            unreliability: chain.sum_over(probabilities, &[StateKind::Failed]),
            density,
            availability: chain.sum_over(probabilities, &[StateKind::Up]),
        });
    }

    /// Whether the chain has reached its quasi-stationary distribution, so that the remaining tail is exponential.
    /// The implied mean is also compared with `mean`, which detects a change too slow to be visible yet.
    fn is_quasi_stationary(
        &self,
        chain: &Chain,
        (earlier, earlier_reliability): (&[f64], f64),
        probabilities: &[f64],
        mean: f64,
    ) -> bool {
        let end = self.last();
        let steady = |state: usize| {
            (earlier[state] / earlier_reliability - probabilities[state] / end.reliability).abs()
                <= 1e-9 * probabilities[state] / end.reliability
        };
        let area: f64 = self
            .points
            .windows(2)
            .map(|pair| (pair[1].time - pair[0].time) * (pair[0].reliability + pair[1].reliability) / 2.0)
            .sum();
        (0..probabilities.len()).all(|state| chain.kinds[state] == StateKind::Failed || steady(state))
            && ((area + end.reliability * end.reliability / end.density) / mean - 1.0).abs() < 1e-7
    }

    /// Returns the probability of surviving to `time`, given survival to the last point.
    fn tail_survival(&self, time: f64) -> f64 {
        let TimePoint { time: end, reliability, density, .. } = self.last();
        if reliability > 0.0 { libm::exp(-(time - end) * density / reliability) } else { 0.0 }
    }

    /// Returns the points on either side of `time` and its fractional position between them, or `None` in the tail.
    fn bracket(&self, time: f64) -> Option<(TimePoint, TimePoint, f64)> {
        let next = self.points.partition_point(|point| point.time <= time);
        let (before, after) = (self.points[next - 1], *self.points.get(next)?);
        Some((before, after, (time - before.time) / (after.time - before.time)))
    }

    pub fn availability_at(&self, time: f64) -> f64 {
        let up_fraction = |point: TimePoint| point.availability / point.reliability.max(NEGLIGIBLE);
        self.at(time).0
            * self.bracket(time).map_or(up_fraction(self.last()), |(before, after, fraction)| {
                up_fraction(before) * (1.0 - fraction) + up_fraction(after) * fraction
            })
    }

    /// Returns a time and the state probabilities at it. The time is `time` itself or, where the stored times are
    /// dense enough, the last stored time before it.
    pub fn distribution_near(&self, chain: &Chain, time: f64) -> (f64, Vec<f64>) {
        let (snapshot_time, probabilities) =
            &self.snapshots[self.snapshots.partition_point(|snapshot| snapshot.0 <= time) - 1];
        let end = self.last();
        if time <= end.time && time * chain.max_exit_rate() < SNAPSHOT_INTERVAL as f64 {
            return (time, advance_by_uniformization(chain, probabilities.clone(), time - snapshot_time, 20));
        }
        if time <= end.time || end.density <= 0.0 {
            return (*snapshot_time, probabilities.clone());
        }
        let (survival, flows) = (self.tail_survival(time), chain.failure_flows(probabilities));
        let later = |state: usize| match chain.kinds[state] {
            StateKind::Failed => {
                probabilities[state] + end.reliability * (1.0 - survival) * flows[state] / end.density
            }
            _ => probabilities[state] * survival,
        };
        (time, (0..probabilities.len()).map(later).collect())
    }
}

/// Cubic Hermite interpolation of the log probability of failure, at the fraction `fraction` between two points.
fn interpolate_unreliability(before: TimePoint, after: TimePoint, fraction: f64) -> f64 {
    if before.unreliability == 0.0 {
        return after.unreliability * fraction;
    }
    let (width, complement) = (after.time - before.time, 1.0 - fraction);
    let [early_slope, late_slope] = [before, after].map(|point| point.density / point.unreliability);
    let growth =
        libm::log(after.unreliability / before.unreliability) * fraction * fraction * (3.0 - 2.0 * fraction)
            + width * fraction * complement * (early_slope * complement - late_slope * fraction);
    (before.unreliability * libm::exp(growth)).min(after.unreliability)
}

impl ExactLife for Transient {
    /// Cubic Hermite interpolation of the reliability between the surrounding points. The density is linear.
    fn at(&self, time: f64) -> (f64, f64) {
        let Some((before, after, fraction)) = self.bracket(time) else {
            return (
                self.last().reliability * self.tail_survival(time),
                self.last().density * self.tail_survival(time),
            );
        };
        let (width, complement) = (after.time - before.time, 1.0 - fraction);
        let reliability = before.reliability
            + (after.reliability - before.reliability) * fraction * fraction * (3.0 - 2.0 * fraction)
            - width * fraction * complement * (before.density * complement - after.density * fraction);
        (reliability.clamp(0.0, 1.0), before.density * complement + after.density * fraction)
    }

    fn error(&self) -> f64 {
        1e-6
    }

    fn failed(&self, time: f64) -> Estimate {
        let holding_times = time * self.max_exit_rate;
        let unreliability = match self.bracket(time) {
            _ if holding_times <= EARLY_HOLDING_TIMES => {
                poisson::expectation(&self.failed_after_jumps, holding_times)
            }
            Some((before, after, fraction)) => interpolate_unreliability(before, after, fraction),
            None => {
                let TimePoint { time: end, reliability, unreliability: failed, density, .. } = self.last();
                failed - reliability * libm::expm1(-(time - end) * density / reliability.max(NEGLIGIBLE))
            }
        };
        Estimate::with_relative_error(unreliability, 1e-6).capped_at(1.0)
    }
}
