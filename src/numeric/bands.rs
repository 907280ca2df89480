//! Clusters a series of temperatures into bands: ranges of values separated by wide gaps.

use super::time_series::ColumnSummary;

/// In kelvin. Values further apart than this, with no value between them, belong to different bands.
pub const BAND_GAP: f64 = 20.0;
/// Buckets are `BAND_GAP` wide, so none spans two bands. Values beyond any chip's range share the last bucket.
const MAX_BUCKETS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    pub min: f64,
    pub max: f64,
    pub samples: usize,
    pub first_sample: usize,
    /// Number of times that the series starts in this band or jumps into it.
    pub entries: usize,
}

impl Band {
    fn merged(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
            samples: self.samples + other.samples,
            first_sample: self.first_sample.min(other.first_sample),
            entries: self.entries + other.entries,
        }
    }
}

/// Returns each column's bands in ascending order. `values` is row-major, with one row per sample.
pub fn find_bands(values: &[f64], summaries: &[ColumnSummary]) -> Vec<Vec<Band>> {
    let width = summaries.len();
    let bucket_of = |value: f64, column_summary: &ColumnSummary| {
        (((value - column_summary.min.value) / BAND_GAP) as usize).min(MAX_BUCKETS)
    };
    let mut buckets: Vec<Vec<Option<Band>>> =
        summaries.iter().map(|summary| vec![None; bucket_of(summary.max.value, summary) + 1]).collect();
    for (sample, row) in values.chunks(width).enumerate() {
        for (column, &value) in row.iter().enumerate() {
            let jumps = sample == 0 || (value - values[(sample - 1) * width + column]).abs() > BAND_GAP;
            let single =
                Band { min: value, max: value, samples: 1, first_sample: sample, entries: jumps.into() };
            let bucket = &mut buckets[column][bucket_of(value, &summaries[column])];
            *bucket = Some(bucket.map_or(single, |others| others.merged(single)));
        }
    }
    buckets.into_iter().map(merge_adjacent).collect()
}

fn merge_adjacent(buckets: Vec<Option<Band>>) -> Vec<Band> {
    let mut bands: Vec<Band> = Vec::new();
    for bucket in buckets.into_iter().flatten() {
        match bands.last_mut() {
            Some(below) if bucket.min - below.max <= BAND_GAP => *below = below.merged(bucket),
            _ => bands.push(bucket),
        }
    }
    bands
}

#[cfg(test)]
mod tests {
    use crate::numeric::time_series::TimeSeries;

    #[test]
    fn bands_split_only_at_wide_gaps() {
        let series = TimeSeries::new(vec![50.0, 69.0, -1.0, -1.0, 88.0, 200.0, -1.0], vec![1.0 / 7.0; 7]);
        let found: Vec<_> = series
            .bands(0)
            .iter()
            .map(|band| (band.min, band.max, band.samples, band.first_sample, band.entries))
            .collect();
        assert_eq!(found, [(-1.0, -1.0, 3, 2, 2), (50.0, 88.0, 3, 0, 2), (200.0, 200.0, 1, 5, 1)]);
    }
}
