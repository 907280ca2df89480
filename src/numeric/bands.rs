//! Clusters a series of temperatures into bands: ranges of values separated by wide gaps.

use super::time_series::ColumnSummary;

/// In kelvin. Values further apart than this, with no value between them, belong to different bands.
pub const BAND_GAP: f64 = 20.0;
/// Buckets are `BAND_GAP` wide, so none spans two bands. Values beyond any chip's range share the last bucket.
const MOST_BUCKETS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    pub least: f64,
    pub most: f64,
    pub samples: usize,
    pub first_sample: usize,
    /// Number of times that the series starts in this band or jumps into it.
    pub entries: usize,
}

impl Band {
    fn joined(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
            samples: self.samples + other.samples,
            first_sample: self.first_sample.min(other.first_sample),
            entries: self.entries + other.entries,
        }
    }
}

/// Returns each column's bands in ascending order. `values` is row-major, with one row per sample.
pub fn find_bands(values: &[f64], summaries: &[ColumnSummary]) -> Vec<Vec<Band>> {
    let width = summaries.len();
    let bucket_of =
        |value: f64, of: &ColumnSummary| (((value - of.least.value) / BAND_GAP) as usize).min(MOST_BUCKETS);
    let mut buckets: Vec<Vec<Option<Band>>> =
        summaries.iter().map(|summary| vec![None; bucket_of(summary.most.value, summary) + 1]).collect();
    for (sample, row) in values.chunks(width).enumerate() {
        for (column, &value) in row.iter().enumerate() {
            let jumps = sample == 0 || (value - values[(sample - 1) * width + column]).abs() > BAND_GAP;
            let own =
                Band { least: value, most: value, samples: 1, first_sample: sample, entries: jumps.into() };
            let bucket = &mut buckets[column][bucket_of(value, &summaries[column])];
            *bucket = Some(bucket.map_or(own, |others| others.joined(own)));
        }
    }
    buckets.into_iter().map(join_neighbours).collect()
}

fn join_neighbours(buckets: Vec<Option<Band>>) -> Vec<Band> {
    let mut bands: Vec<Band> = Vec::new();
    for bucket in buckets.into_iter().flatten() {
        match bands.last_mut() {
            Some(below) if bucket.least - below.most <= BAND_GAP => *below = below.joined(bucket),
            _ => bands.push(bucket),
        }
    }
    bands
}

#[cfg(test)]
mod tests {
    use crate::numeric::time_series::TimeSeries;

    #[test]
    fn bands_part_at_wide_gaps_only() {
        let series = TimeSeries::new(vec![50.0, 69.0, -1.0, -1.0, 88.0, 200.0, -1.0], vec![1.0 / 7.0; 7]);
        let found: Vec<_> = series
            .bands(0)
            .iter()
            .map(|band| (band.least, band.most, band.samples, band.first_sample, band.entries))
            .collect();
        assert_eq!(found, [(-1.0, -1.0, 3, 2, 2), (50.0, 88.0, 3, 0, 2), (200.0, 200.0, 1, 5, 1)]);
    }
}
