//! A fixed-size histogram of lifetimes that adapts to any range.
//!
//! The bit pattern of a positive float grows roughly as its logarithm, so a bin is a range of bit patterns. Bins double
//! in width whenever the data no longer fit, so the result does not depend on the order of the data.

use serde::{Deserialize, Serialize};

const MAX_BINS: u64 = 4096;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    /// A lifetime's bin is its bit pattern shifted right by this many bits.
    shift: u32,
    first: u64,
    counts: Vec<u64>,
}

impl Histogram {
    pub fn add(&mut self, lives: &[f64]) {
        let bits = lives.iter().map(|life| life.to_bits());
        let (low, high) =
            bits.clone().fold((u64::MAX, 0), |(low, high), bits| (low.min(bits), high.max(bits)));
        if low <= high {
            self.extend_range(low, high, 0);
        }
        let (shift, first) = (self.shift, self.first);
        bits.for_each(|bits| self.counts[((bits >> shift) - first) as usize] += 1);
    }

    pub fn merge(&mut self, other: &Self) {
        if let Some((low, high)) = other.span() {
            self.extend_range(low, high, other.shift);
            self.add_counts(other);
        }
    }

    /// Returns the bit patterns at which the first and last bins start.
    fn span(&self) -> Option<(u64, u64)> {
        let last = self.first + (self.counts.len() as u64).checked_sub(1)?;
        Some((self.first << self.shift, last << self.shift))
    }

    fn extend_range(&mut self, low: u64, high: u64, min_shift: u32) {
        let (low, high) = self.span().map_or((low, high), |span| (span.0.min(low), span.1.max(high)));
        let mut shift = self.shift.max(min_shift);
        while (high >> shift) - (low >> shift) >= MAX_BINS {
            shift += 1;
        }
        let (first, bins) = (low >> shift, ((high >> shift) - (low >> shift) + 1) as usize);
        if (shift, first, bins) != (self.shift, self.first, self.counts.len()) {
            let narrower = std::mem::replace(self, Self { shift, first, counts: vec![0; bins] });
            self.add_counts(&narrower);
        }
    }

    fn add_counts(&mut self, other: &Self) {
        let extra_shift = self.shift - other.shift;
        for (bin, count) in (other.first..).zip(&other.counts) {
            self.counts[((bin >> extra_shift) - self.first) as usize] += count;
        }
    }

    pub fn survival(&self) -> Survival {
        let total = self.counts.iter().sum::<u64>();
        let mut alive = total;
        let mut edges = Vec::with_capacity(self.counts.len() + 1);
        for (bin, count) in (self.first..).zip(self.counts.iter().chain([&0])) {
            edges.push((f64::from_bits(bin << self.shift), alive as f64 / total as f64));
            alive -= count;
        }
        Survival { edges }
    }
}

/// The empirical survival function, interpolated linearly between bin edges.
pub struct Survival {
    edges: Vec<(f64, f64)>,
}

impl Survival {
    /// Returns the fraction of lifetimes longer than `time`.
    pub fn at(&self, time: f64) -> f64 {
        match self.edges.partition_point(|edge| edge.0 <= time) {
            0 => 1.0,
            next if next == self.edges.len() => 0.0,
            next => {
                let (before, after) = (self.edges[next - 1], self.edges[next]);
                before.1 + (after.1 - before.1) * (time - before.0) / (after.0 - before.0)
            }
        }
    }

    /// Returns the time at which survival falls to `alive`, as (bin start, interpolated time, bin end).
    pub fn time_at_survival(&self, alive: f64) -> [f64; 3] {
        let next = self.edges.partition_point(|edge| edge.1 > alive).clamp(1, self.edges.len() - 1);
        let (before, after) = (self.edges[next - 1], self.edges[next]);
        let fraction = ((before.1 - alive) / (before.1 - after.1)).clamp(0.0, 1.0);
        [before.0, before.0 + fraction * (after.0 - before.0), after.0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn merging_equals_adding_to_one(logs in prop::collection::vec(-60.0..60.0f64, 2..200), cut in 0..200usize) {
            let lives: Vec<f64> = logs.iter().map(|log| log.exp()).collect();
            let (early, late) = lives.split_at(cut % lives.len());
            let [mut whole, mut left, mut right] = [(); 3].map(|_| Histogram::default());
            whole.add(&lives);
            left.add(early);
            right.add(late);
            right.merge(&left);
            prop_assert_eq!(right, whole);
        }
    }

    #[test]
    fn resolves_narrow_distribution() {
        let mut histogram = Histogram::default();
        histogram.add(&(0..10_000).map(|i| 5.0 + f64::from(i) * 1e-9).collect::<Vec<_>>());
        assert!((histogram.survival().at(5.0 + 2.5e-6) - 0.75).abs() < 1e-3);
        assert!((histogram.survival().time_at_survival(0.1)[1] - (5.0 + 9e-6)).abs() < 1e-8);
    }
}
