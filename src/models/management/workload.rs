//! Power over time of the threads and, optionally, of the routers and shared blocks.

use crate::fields::{FileText, Notice};
use crate::models::die::{PowerColumn, TiledDie, TraceFile};
use crate::numeric::cache::Cache;
use std::sync::Arc;

static TRACES: Cache<Workload, TraceKey> = Cache::new(1);

/// Cache key: everything that a workload read from a trace depends on.
#[derive(PartialEq)]
struct TraceKey {
    seconds: f64,
    /// For each workload column, the file's columns that are summed into it.
    column_groups: Vec<Vec<usize>>,
    threads: usize,
    text: FileText,
}

/// Piecewise constant power that repeats after the last sample.
pub struct Workload {
    pub threads: usize,
    /// Start time of each sample, followed by the total length, in seconds.
    edges: Vec<f64>,
    /// Cumulative energy at each edge, in joules. The columns are the threads and then, if the trace has them, each
    /// tile's routers and the shared blocks.
    energy: Vec<f64>,
    pub columns: usize,
    /// Peak power of any thread, in watts.
    pub peak: f64,
}

pub struct TracedWorkload {
    pub workload: Arc<Workload>,
    /// Each block's mean power, if the trace has a column per block.
    pub block_watts: Option<Vec<f64>>,
}

impl Workload {
    pub fn new(threads: usize, columns: usize) -> Self {
        Self { threads, edges: vec![0.0], energy: vec![0.0; columns], columns, peak: 0.0 }
    }

    /// Creates a constant workload. The first `threads` entries of `watts` are the threads' power.
    pub fn constant(threads: usize, watts: &[f64]) -> Self {
        const ANY_SECONDS: f64 = 0.1;
        let mut workload = Self::new(threads, watts.len());
        workload.push(ANY_SECONDS, watts);
        workload
    }

    pub fn push(&mut self, seconds: f64, watts: &[f64]) {
        self.edges.push(self.length() + seconds);
        for (column, &watts) in watts.iter().enumerate() {
            self.energy.push(self.energy[self.energy.len() - self.columns] + seconds * watts);
            if column < self.threads {
                self.peak = self.peak.max(watts);
            }
        }
    }

    /// Returns the length in seconds.
    pub fn length(&self) -> f64 {
        self.edges[self.edges.len() - 1]
    }

    /// Returns the mean sample length in seconds, or infinity if there is only one sample.
    pub fn sample_seconds(&self) -> f64 {
        if self.edges.len() > 2 { self.length() / (self.edges.len() - 1) as f64 } else { f64::INFINITY }
    }

    fn energy_until(&self, time: f64) -> impl Iterator<Item = f64> {
        let (repeats, last) = ((time / self.length()).floor(), self.edges.len() - 1);
        let offset = time - repeats * self.length();
        let sample = self.edges[1..last].partition_point(|&edge| edge <= offset);
        let fraction =
            ((offset - self.edges[sample]) / (self.edges[sample + 1] - self.edges[sample])).clamp(0.0, 1.0);
        let energy_at = move |edge: usize, column: usize| self.energy[edge * self.columns + column];
        (0..self.columns).map(move |column| {
            repeats * energy_at(last, column)
                + energy_at(sample, column) * (1.0 - fraction)
                + energy_at(sample + 1, column) * fraction
        })
    }

    /// Returns the times between `from` and `to` at which the power changes, or `None` if there are more than
    /// `max_changes`.
    pub fn change_times(&self, from: f64, to: f64, max_changes: usize) -> Option<Vec<f64>> {
        let (margin, samples) = (1e-6 * (to - from), self.edges.len() - 1);
        if samples == 1 {
            return Some(Vec::new());
        }
        let origin = (from / self.length()).floor() * self.length();
        let first = self.edges.partition_point(|&edge| origin + edge <= from + margin);
        let time_of =
            |edge: usize| origin + (edge / samples) as f64 * self.length() + self.edges[edge % samples];
        let times: Vec<f64> =
            (first..=first + max_changes).map(time_of).take_while(|&time| time < to - margin).collect();
        (times.len() <= max_changes).then_some(times)
    }

    /// Returns each column's mean power between two times.
    pub fn mean_power(&self, from: f64, to: f64) -> Vec<f64> {
        self.energy_until(from)
            .zip(self.energy_until(to))
            .map(|(before, after)| ((after - before) / (to - from).max(1e-9)).max(0.0))
            .collect()
    }

    /// Multiplies all power by `factor`.
    pub fn scaled(mut self, factor: f64) -> Self {
        self.energy.iter_mut().for_each(|joules| *joules *= factor);
        Self { peak: factor * self.peak, ..self }
    }

    fn from_trace(file: &TraceFile, seconds: f64, column_groups: &[Vec<usize>], threads: usize) -> Self {
        let mut workload = Self::new(threads, column_groups.len());
        // A sample of zero length would have no mean power.
        let min_seconds = (1e-12 * seconds).max(1e-15);
        for (row, time_fraction) in file.series.rows() {
            let watts: Vec<f64> =
                column_groups.iter().map(|group| group.iter().map(|&column| row[column]).sum()).collect();
            workload.push((time_fraction * seconds).max(min_seconds), &watts);
        }
        workload
    }
}

impl TracedWorkload {
    /// Reads a trace that lasts `seconds`. Its columns are the floorplan's blocks if `by_block`, and otherwise threads.
    pub fn read(
        (text, file): (&FileText, &TraceFile),
        seconds: f64,
        by_block: bool,
        die: &TiledDie,
        notices: &mut Vec<Notice>,
    ) -> Result<Self, String> {
        let (width, tiles) = (file.names.len(), die.tile_count());
        let (threads, column_groups, block_watts): (usize, Vec<Vec<usize>>, _) = if by_block {
            let (columns, watts) = file.block_power(die, notices)?;
            let columns_of = |blocks: &[usize]| blocks.iter().filter_map(|&block| columns[block]).collect();
            (tiles, die.tiling.per_part(columns_of).to_vec(), Some(watts))
        } else if width <= tiles {
            let area = die.tiling.tiles[0].rectangle().area();
            file.check_power(
                &(0..width).map(|column| PowerColumn { column, area }).collect::<Vec<_>>(),
                notices,
            )?;
            (width, (0..width).map(|column| vec![column]).collect(), None)
        } else {
            return Err(format!(
                "The {width} columns would be {width} threads, for only {tiles} tiles. \
                 If they are blocks, give their floorplan too."
            ));
        };
        let key = TraceKey { seconds, column_groups: column_groups.clone(), threads, text: text.clone() };
        let workload = TRACES.get_or_try_insert_with(key, || {
            Ok::<_, String>(Workload::from_trace(file, seconds, &column_groups, threads))
        })?;
        Ok(Self { workload, block_watts })
    }
}
