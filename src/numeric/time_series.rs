//! Several quantities sampled together, in the order of time.

use super::bands::{Band, find_bands};
use super::sort::sort_numbers;
use super::spread::Spread;
use std::sync::OnceLock;

/// A series with more values than this is gathered in bins for [`TimeSeries::distribution`].
const MOST_UNBINNED: usize = 500_000;
/// A median is taken over so many samples, evenly spread.
const MEDIAN_SAMPLES: usize = 255;

/// A value, and the first sample that has it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extreme {
    pub value: f64,
    pub sample: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColumnSummary {
    /// Over time.
    pub mean: f64,
    pub least: Extreme,
    pub most: Extreme,
}

#[derive(Debug)]
pub struct TimeSeries {
    /// Sample after sample.
    values: Vec<f64>,
    /// Each sample's share of the whole time.
    shares: Vec<f64>,
    summaries: Vec<ColumnSummary>,
    /// For each column: values that stand for all of its own, each with its share of the time.
    binned: OnceLock<Vec<Vec<(f64, f64)>>>,
    bands: OnceLock<Vec<Vec<Band>>>,
}

impl TimeSeries {
    /// `values` has a whole row for each of the `shares`, of which there is at least one.
    pub fn new(values: Vec<f64>, shares: Vec<f64>) -> Self {
        let width = values.len() / shares.len();
        let start = |&value: &f64| {
            let first = Extreme { value, sample: 0 };
            ColumnSummary { mean: 0.0, least: first, most: first }
        };
        let mut summaries: Vec<ColumnSummary> = values[..width].iter().map(start).collect();
        for (sample, (row, share)) in values.chunks(width).zip(&shares).enumerate() {
            for (summary, &value) in summaries.iter_mut().zip(row) {
                summary.mean += share * value;
                if value < summary.least.value {
                    summary.least = Extreme { value, sample };
                }
                if value > summary.most.value {
                    summary.most = Extreme { value, sample };
                }
            }
        }
        Self { values, shares, summaries, binned: OnceLock::new(), bands: OnceLock::new() }
    }

    pub fn samples(&self) -> usize {
        self.shares.len()
    }

    pub fn summary(&self, column: usize) -> &ColumnSummary {
        &self.summaries[column]
    }

    /// One column's values, in order.
    pub fn column(&self, column: usize) -> impl Iterator<Item = f64> {
        self.values[column..].iter().step_by(self.summaries.len()).copied()
    }

    /// Of a column's samples, or in a long series of some of them. Of two middle values it is the lower.
    pub fn rough_median(&self, column: usize) -> f64 {
        let mut values: Vec<f64> =
            self.column(column).step_by(self.samples().div_ceil(MEDIAN_SAMPLES)).collect();
        sort_numbers(&mut values);
        values[(values.len() - 1) / 2]
    }

    /// The ranges in which a column of temperatures lies, from the lowest.
    pub fn bands(&self, column: usize) -> &[Band] {
        &self.bands.get_or_init(|| find_bands(&self.values, &self.summaries))[column]
    }

    /// Each sample's values and its share of the time, in order.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = (&[f64], f64)> {
        self.values.chunks(self.summaries.len()).zip(self.shares.iter().copied())
    }

    /// One column's values and their shares of the time, in no order, for averaging a smooth function of them. A long
    /// series gives a few values in place of its many, so that such an average costs little.
    pub fn distribution(&self, column: usize) -> Vec<(f64, f64)> {
        if self.values.len() <= MOST_UNBINNED {
            return self.rows().map(|(row, share)| (row[column], share)).collect();
        }
        self.binned.get_or_init(|| self.gather_in_bins())[column].clone()
    }

    fn gather_in_bins(&self) -> Vec<Vec<(f64, f64)>> {
        let mut spreads = vec![Spread::default(); self.summaries.len()];
        for (row, share) in self.rows() {
            for ((spread, summary), value) in spreads.iter_mut().zip(&self.summaries).zip(row) {
                spread.add(value - summary.least.value, share);
            }
        }
        let values_of = |(spread, summary): (&Spread, &ColumnSummary)| {
            let value = |offset: f64| (summary.least.value + offset.max(0.0)).min(summary.most.value);
            spread.offsets().map(|(offset, share)| (value(offset), share)).collect()
        };
        spreads.iter().zip(&self.summaries).map(values_of).collect()
    }
}
