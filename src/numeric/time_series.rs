//! A multivariate time series.

use super::bands::{Band, find_bands};
use super::offset_histogram::OffsetHistogram;
use std::sync::OnceLock;

/// [`TimeSeries::distribution`] bins a series that has more values than this.
const MAX_UNBINNED_VALUES: usize = 500_000;
/// Maximum number of evenly spaced samples used to estimate a median.
const MEDIAN_SAMPLES: usize = 255;

/// A minimum or maximum, and the first sample at which it occurs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extremum {
    pub value: f64,
    pub sample: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColumnSummary {
    /// Time-weighted mean.
    pub mean: f64,
    pub min: Extremum,
    pub max: Extremum,
}

#[derive(Debug)]
pub struct TimeSeries {
    /// Row-major, with one row per sample.
    values: Vec<f64>,
    /// Each sample's fraction of the total time.
    weights: Vec<f64>,
    summaries: Vec<ColumnSummary>,
    /// Each column's binned distribution, as (value, fraction of the time).
    binned: OnceLock<Vec<Vec<(f64, f64)>>>,
    bands: OnceLock<Vec<Vec<Band>>>,
}

impl TimeSeries {
    /// Creates a series. `values` must have one full row for each entry of `weights`, which must not be empty.
    pub fn new(values: Vec<f64>, weights: Vec<f64>) -> Self {
        let width = values.len() / weights.len();
        let start = |&value: &f64| {
            let first = Extremum { value, sample: 0 };
            ColumnSummary { mean: 0.0, min: first, max: first }
        };
        let mut summaries: Vec<ColumnSummary> = values[..width].iter().map(start).collect();
        for (sample, (row, weight)) in values.chunks(width).zip(&weights).enumerate() {
            for (summary, &value) in summaries.iter_mut().zip(row) {
                summary.mean += weight * value;
                if value < summary.min.value {
                    summary.min = Extremum { value, sample };
                }
                if value > summary.max.value {
                    summary.max = Extremum { value, sample };
                }
            }
        }
        Self { values, weights, summaries, binned: OnceLock::new(), bands: OnceLock::new() }
    }

    pub fn samples(&self) -> usize {
        self.weights.len()
    }

    pub fn summary(&self, column: usize) -> &ColumnSummary {
        &self.summaries[column]
    }

    /// Returns one column's values in time order.
    pub fn column(&self, column: usize) -> impl Iterator<Item = f64> {
        self.values[column..].iter().step_by(self.summaries.len()).copied()
    }

    /// Returns a column's lower median, estimated from a subsample if the series is long.
    pub fn approximate_median(&self, column: usize) -> f64 {
        let mut values: Vec<f64> =
            self.column(column).step_by(self.samples().div_ceil(MEDIAN_SAMPLES)).collect();
        values.sort_unstable_by(f64::total_cmp);
        values[(values.len() - 1) / 2]
    }

    /// Returns the bands of a column of temperatures, in ascending order.
    pub fn bands(&self, column: usize) -> &[Band] {
        &self.bands.get_or_init(|| find_bands(&self.values, &self.summaries))[column]
    }

    /// Returns each sample's values and its fraction of the time, in time order.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = (&[f64], f64)> {
        self.values.chunks(self.summaries.len()).zip(self.weights.iter().copied())
    }

    /// Returns one column as unordered (value, fraction of the time) pairs, for averaging a smooth function of it.
    /// A long series is binned, to keep such an average cheap.
    pub fn distribution(&self, column: usize) -> Vec<(f64, f64)> {
        if self.values.len() <= MAX_UNBINNED_VALUES {
            return self.rows().map(|(row, weight)| (row[column], weight)).collect();
        }
        self.binned.get_or_init(|| self.bin_columns())[column].clone()
    }

    fn bin_columns(&self) -> Vec<Vec<(f64, f64)>> {
        let mut histograms = vec![OffsetHistogram::default(); self.summaries.len()];
        for (row, weight) in self.rows() {
            for ((histogram, summary), value) in histograms.iter_mut().zip(&self.summaries).zip(row) {
                histogram.add(value - summary.min.value, weight);
            }
        }
        let values_of = |(histogram, summary): (&OffsetHistogram, &ColumnSummary)| {
            let value = |offset: f64| (summary.min.value + offset.max(0.0)).min(summary.max.value);
            histogram.points().map(|(offset, weight)| (value(offset), weight)).collect()
        };
        histograms.iter().zip(&self.summaries).map(values_of).collect()
    }
}
