//! The load on the chip, in rounds: a repeating trace or synthetic threads.

use super::fields::WorkloadKind;
use super::synthetic::SyntheticThreads;
use super::traffic::{Flow, draw_flows};
use super::workload::Workload;
use crate::sampling::Stream;
use std::sync::Arc;

/// Length of a synthetic round, and minimum length of a trace's round, in seconds.
const ROUND_SECONDS: f64 = 12.0;

pub enum Threads {
    Traced(Arc<Workload>),
    Synthetic(SyntheticThreads),
}

pub struct Load {
    pub threads: Threads,
    /// Seed for the flows between threads.
    pub seed: u64,
}

/// The power and traffic of one round.
pub struct Round {
    workload: Arc<Workload>,
    /// The run time at which the workload's own time is zero, in seconds.
    origin: f64,
    pub flows: Vec<Flow>,
}

impl Round {
    /// Splits the `seconds` from run time `start` into pieces of constant power, and returns each start and length.
    /// Returns `None` if there would be more than `max_pieces`.
    pub fn pieces(&self, start: f64, seconds: f64, max_pieces: usize) -> Option<Vec<(f64, f64)>> {
        let local_start = start - self.origin;
        let changes = self.workload.change_times(local_start, local_start + seconds, max_pieces - 1)?;
        let edges: Vec<f64> =
            [0.0].into_iter().chain(changes.iter().map(|time| time - local_start)).chain([seconds]).collect();
        Some(
            edges
                .windows(2)
                .map(|pair| (start + pair[0], pair[1] - pair[0]))
                .filter(|piece| piece.1 > 0.0)
                .collect(),
        )
    }

    /// Returns each column's mean power between two run times.
    pub fn mean_power(&self, from: f64, to: f64) -> Vec<f64> {
        self.workload.mean_power(from - self.origin, to - self.origin)
    }
}

impl Load {
    pub fn thread_count(&self) -> usize {
        match &self.threads {
            Threads::Traced(trace) => trace.threads,
            Threads::Synthetic(synthetic) => synthetic.threads,
        }
    }

    pub fn trace(&self) -> Option<&Workload> {
        match &self.threads {
            Threads::Traced(trace) => Some(trace),
            Threads::Synthetic(_) => None,
        }
    }

    pub fn has_hot_threads(&self) -> bool {
        matches!(&self.threads, Threads::Synthetic(synthetic) if synthetic.kind == WorkloadKind::HotAndCool)
    }

    pub fn has_router_power(&self) -> bool {
        self.trace().is_some_and(|trace| trace.columns > trace.threads)
    }

    /// Returns the peak power of any thread, in watts.
    pub fn peak(&self) -> f64 {
        match &self.threads {
            Threads::Traced(trace) => trace.peak,
            Threads::Synthetic(synthetic) => synthetic.peak(),
        }
    }

    /// Returns each column's long-run mean power. Every synthetic thread gets the mean over all threads.
    pub fn mean_watts(&self) -> Vec<f64> {
        match &self.threads {
            Threads::Traced(trace) => trace.mean_power(0.0, trace.length()),
            Threads::Synthetic(synthetic) => vec![synthetic.mean_power; synthetic.threads],
        }
    }

    /// Returns the length of a round. For a trace, it is a whole number of repetitions.
    pub fn round_seconds(&self) -> f64 {
        self.trace().map_or(ROUND_SECONDS, |trace| {
            trace.length() * (ROUND_SECONDS / trace.length() - 1e-9).ceil().max(1.0)
        })
    }

    /// Returns round `number`, which begins at run time `start`. Bursty threads get new flows in each round.
    pub fn round(&self, number: u64, start: f64, seconds: f64) -> Round {
        let (workload, origin, flow_round) = match &self.threads {
            Threads::Traced(trace) => (trace.clone(), 0.0, 0),
            Threads::Synthetic(synthetic) => {
                let flow_round = if synthetic.kind == WorkloadKind::Bursty { number } else { 0 };
                (Arc::new(synthetic.round(number, seconds)), start, flow_round)
            }
        };
        let flows = draw_flows(workload.threads, &mut Stream::new(self.seed, 2 * flow_round + 1));
        Round { workload, origin, flows }
    }
}
