//! The threads' power over time, and the power of what does not move.

use crate::fields::{Checked, Problems, quote, show};
use crate::formats::trace::Trace;
use crate::models::die::{Die, Tiling, match_columns};
use crate::numeric::add_scaled;
use crate::numeric::cache::{Cache, fingerprint};
use crate::sampling::Stream;
use std::sync::Arc;

const SYNTHETIC_SAMPLE: f64 = 0.05;
const SYNTHETIC_SAMPLES: usize = 1200;
/// The mean length of a bursty thread's busy spells, in samples. Its quiet ones are twice as long.
const BURST: f64 = 10.0;

static TRACES: Cache<Traced> = Cache::new(1);

/// Watts that change from sample to sample, and start again after the last.
#[derive(Clone)]
pub struct Workload {
    pub threads: usize,
    /// Where each sample begins, and last the whole length.
    edges: Vec<f64>,
    /// The joules used by each edge. The columns are the threads and then, if the trace has them, each tile's routers
    /// and the shared blocks.
    energy: Vec<f64>,
    pub columns: usize,
    pub peak: f64,
}

pub struct Traced {
    pub workload: Workload,
    /// Each block's mean watts, if the trace is by block.
    pub block_watts: Option<Vec<f64>>,
    pub warnings: Vec<String>,
}

impl Workload {
    fn new(threads: usize, columns: usize) -> Self {
        Self { threads, edges: vec![0.0], energy: vec![0.0; columns], columns, peak: 0.0 }
    }

    fn push(&mut self, seconds: f64, watts: &[f64]) {
        self.edges.push(self.length() + seconds);
        for (column, &watts) in watts.iter().enumerate() {
            self.energy.push(self.energy[self.energy.len() - self.columns] + seconds * watts);
            self.peak = if column < self.threads { self.peak.max(watts) } else { self.peak };
        }
    }

    pub fn length(&self) -> f64 {
        self.edges[self.edges.len() - 1]
    }

    fn energy_until(&self, time: f64) -> impl Iterator<Item = f64> {
        let (rounds, last) = ((time / self.length()).floor(), self.edges.len() - 1);
        let offset = time - rounds * self.length();
        let sample = self.edges[1..last].partition_point(|&edge| edge <= offset);
        let part =
            ((offset - self.edges[sample]) / (self.edges[sample + 1] - self.edges[sample])).clamp(0.0, 1.0);
        let at = move |edge: usize, column: usize| self.energy[edge * self.columns + column];
        (0..self.columns).map(move |column| {
            rounds * at(last, column) + at(sample, column) * (1.0 - part) + at(sample + 1, column) * part
        })
    }

    /// Each column's mean watts between two times.
    pub fn mean(&self, from: f64, to: f64) -> Vec<f64> {
        self.energy_until(from)
            .zip(self.energy_until(to))
            .map(|(before, after)| ((after - before) / (to - from).max(1e-9)).max(0.0))
            .collect()
    }

    pub fn synthetic(fields: &Checked, tiles: usize, problems: &mut Problems) -> Option<Self> {
        let (threads, mean, kind) =
            (fields.count("threads").unwrap_or(tiles), fields.number("meanPower")?, fields.text("kind")?);
        if threads > tiles {
            problems.add("workload.threads", format!("Must be at most the {tiles} tiles, not {threads}."));
            return None;
        }
        let mut random = Stream::new(fields.number("seed")? as u64, 0);
        let order = crate::numeric::sort::ascending((0..threads).map(|_| random.uniform()));
        let mut busy: Vec<bool> = order
            .into_iter()
            .map(|place| place < threads.div_ceil(if kind == "bursty" { 3 } else { 4 }))
            .collect();
        let mut levels = Vec::new();
        for _ in 0..SYNTHETIC_SAMPLES {
            for busy in &mut busy {
                *busy ^= kind == "bursty" && random.uniform() * BURST < if *busy { 1.0 } else { 0.5 };
                levels.push(if *busy && kind != "even" { 8.0 } else { 1.0 } * (0.9 + 0.2 * random.uniform()));
            }
        }
        let scale = mean * levels.len() as f64 / levels.iter().sum::<f64>();
        levels.iter_mut().for_each(|level| *level *= scale);
        let mut workload = Self::new(threads, threads);
        levels.chunks(threads).for_each(|watts| workload.push(SYNTHETIC_SAMPLE, watts));
        Some(workload)
    }
}

impl Traced {
    /// With `by_block`, the columns are the floorplan's blocks; otherwise each is a thread.
    pub fn of(
        text: &str,
        sample_seconds: f64,
        die: &Die,
        tiling: &Tiling,
        by_block: bool,
    ) -> Result<Arc<Self>, String> {
        let members: Vec<_> = tiling.tiles.iter().map(|tile| (&tile.core, &tile.routers)).collect();
        TRACES.get_or_make(fingerprint((text, by_block, &die.plan.names, members), [sample_seconds]), || {
            let (trace, tiles, mut warnings) = (Trace::read(text)?, tiling.tiles.len(), Vec::new());
            let width = trace.names.len();
            if let Some(at) = trace.values.iter().position(|watts| !(0.0..=1e6).contains(watts)) {
                let (line, name) = (trace.line_of(at / width, at % width), quote(&trace.names[at % width]));
                return Err(format!("Line {line}: {name} draws {} W. Power must be from 0 to 1e6.", show(trace.values[at])));
            }
            if !by_block && width > tiles {
                return Err(format!("The {width} columns would be {width} threads, for only {tiles} tiles. If they are blocks, give their floorplan too."));
            }
            let columns = if by_block { match_columns(&trace.names, &die.plan.names, "power", &mut warnings)? } else { (0..width).collect() };
            let mut workload = if by_block { Workload::new(tiles, 2 * tiles + 1) } else { Workload::new(width, width) };
            let (mut means, length) = (vec![0.0; columns.len()], trace.seconds().unwrap_or(sample_seconds * trace.samples() as f64));
            for (row, weight) in trace.values.chunks(width).zip(trace.weights()) {
                let watts: Vec<f64> = columns.iter().map(|&column| row[column]).collect();
                add_scaled(&mut means, &watts, weight);
                workload.push((weight * length).max(1e-12 * length).max(1e-15), &if by_block { tiling.source_watts(&watts) } else { watts });
            }
            Ok(Self { workload, block_watts: by_block.then_some(means), warnings })
        })
    }
}
