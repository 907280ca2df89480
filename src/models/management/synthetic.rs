//! Synthetic threads. They model no real program.
//!
//! They are generated in independent rounds. To reduce variance, each round has exactly the requested mean power, and
//! a bursty thread is busy for a third of each. A few rounds are then as informative as many unconstrained ones.

use super::fields::{WorkloadInput, WorkloadKind};
use super::workload::Workload;
use crate::fields::{Diagnostics, Refused};
use crate::numeric::argsort;
use crate::sampling::Stream;

/// Sample length, in seconds.
const SAMPLE_SECONDS: f64 = 0.05;
/// Mean length of a bursty thread's busy intervals, in samples. Its quiet intervals are twice as long.
const MEAN_BURST_SAMPLES: f64 = 10.0;
/// Ratio of a busy thread's power to a quiet thread's.
const BUSY_POWER_RATIO: f64 = 8.0;
/// Amplitude of the uniform noise on each sample, as a fraction of its power.
const NOISE_AMPLITUDE: f64 = 0.1;

pub struct SyntheticThreads {
    pub kind: WorkloadKind,
    pub threads: usize,
    /// In watts.
    pub mean_power: f64,
    seed: u64,
}

/// Splits `samples` into `count` positive lengths, uniformly over all such compositions.
fn random_composition(samples: usize, count: usize, random: &mut Stream) -> Vec<usize> {
    let mut lengths = vec![1];
    for position in 1..samples {
        let is_cut = random.uniform() * ((samples - position) as f64) < (count - lengths.len()) as f64;
        match lengths.last_mut() {
            Some(last) if !is_cut => *last += 1,
            _ => lengths.push(1),
        }
    }
    lengths
}

/// Returns, for each sample, whether a bursty thread is busy.
fn draw_bursts(samples: usize, random: &mut Stream) -> Vec<bool> {
    let busy = (samples as f64 / 3.0 + random.uniform()) as usize;
    if busy == 0 || busy == samples {
        return vec![busy > 0; samples];
    }
    let count = ((busy as f64 / MEAN_BURST_SAMPLES).round() as usize).max(1);
    let pairs = random_composition(busy, count, random).into_iter().zip(random_composition(
        samples - busy,
        count,
        random,
    ));
    let mut is_busy: Vec<bool> =
        pairs.flat_map(|(busy, quiet)| [vec![true; busy], vec![false; quiet]].concat()).collect();
    is_busy.rotate_left((random.uniform() * samples as f64) as usize);
    is_busy
}

impl SyntheticThreads {
    pub fn read(input: &WorkloadInput, tiles: usize, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let threads = input.threads.value()?.unwrap_or(tiles);
        if threads > tiles {
            let message = format!("Must be at most the {tiles} tiles, not {threads}.");
            return Err(diagnostics.refuse(&input.threads, message));
        }
        Ok(Self {
            kind: input.kind.value()?,
            threads,
            mean_power: input.mean_power.value()?,
            seed: input.seed.value()?,
        })
    }

    /// Returns the approximate peak power of a thread, in watts.
    pub fn peak(&self) -> f64 {
        let busy_fraction = match self.kind {
            WorkloadKind::HotAndCool => self.threads.div_ceil(4) as f64 / self.threads as f64,
            WorkloadKind::Bursty => 1.0 / 3.0,
            WorkloadKind::Even => 1.0,
        };
        (1.0 + NOISE_AMPLITUDE) * self.mean_power * BUSY_POWER_RATIO
            / (1.0 + (BUSY_POWER_RATIO - 1.0) * busy_fraction)
    }

    /// Generates round `number`. The same threads are hot in every round.
    pub fn round(&self, number: u64, seconds: f64) -> Workload {
        let (threads, samples) = (self.threads, (seconds / SAMPLE_SECONDS - 1e-9).ceil().max(1.0) as usize);
        let mut random = Stream::new(self.seed, 0);
        let shuffled = argsort((0..threads).map(|_| random.uniform()));
        if number > 0 {
            random = Stream::new(self.seed, 2 * number);
        }
        let busy_samples = |rank: usize| match self.kind {
            WorkloadKind::HotAndCool => vec![rank < threads.div_ceil(4); samples],
            WorkloadKind::Bursty => draw_bursts(samples, &mut random),
            WorkloadKind::Even => vec![false; samples],
        };
        let is_busy: Vec<Vec<bool>> = shuffled.into_iter().map(busy_samples).collect();
        let mut workload = Workload::new(threads, threads);
        for sample in 0..samples {
            let level = |is_busy: &Vec<bool>| {
                let typical = if is_busy[sample] { BUSY_POWER_RATIO } else { 1.0 };
                typical * (1.0 - NOISE_AMPLITUDE + 2.0 * NOISE_AMPLITUDE * random.uniform())
            };
            workload.push(SAMPLE_SECONDS, &is_busy.iter().map(level).collect::<Vec<_>>());
        }
        let mean = workload.mean_power(0.0, seconds).iter().sum::<f64>() / threads as f64;
        workload.scaled(self.mean_power / mean)
    }
}
