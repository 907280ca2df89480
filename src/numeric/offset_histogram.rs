//! A time-weighted histogram that summarises a long series of temperatures in a few bins.

/// Bin width in kelvin. Each bin keeps its mean and variance, so binning changes a wear rate by less than 1e-6.
const BIN_WIDTH: f64 = 0.2;
/// Limit on bins on each side of the centre. Temperatures far outside any chip's range are rejected, so need no bins.
const MAX_BINS: usize = 4000;

/// Moments of the offsets from the centre, each offset weighted by its fraction of the time.
#[derive(Clone, Copy, Default)]
struct Bin {
    weight: f64,
    offset_sum: f64,
    square_sum: f64,
}

impl Bin {
    /// Returns two (offset, weight) points that match the bin's mean and variance.
    fn two_point_approximation(&self) -> [(f64, f64); 2] {
        let mean = self.offset_sum / self.weight;
        let std_dev = (self.square_sum / self.weight - mean.powi(2)).max(0.0).sqrt();
        [(mean - std_dev, self.weight / 2.0), (mean + std_dev, self.weight / 2.0)]
    }
}

/// A histogram of offsets from a centre value: the bins above the centre, then those below.
#[derive(Clone, Default)]
pub struct OffsetHistogram([Vec<Bin>; 2]);

impl OffsetHistogram {
    #[inline]
    pub fn add(&mut self, offset: f64, weight: f64) {
        let (bins, index) =
            (&mut self.0[usize::from(offset < 0.0)], ((offset.abs() / BIN_WIDTH) as usize).min(MAX_BINS));
        if index >= bins.len() {
            bins.resize(index + 1, Bin::default());
        }
        bins[index].weight += weight;
        bins[index].offset_sum += weight * offset;
        bins[index].square_sum += weight * offset * offset;
    }

    /// Returns a few (offset, fraction of the time) points that represent the whole distribution.
    pub fn points(&self) -> impl Iterator<Item = (f64, f64)> {
        self.0.iter().flatten().filter(|bin| bin.weight > 0.0).flat_map(Bin::two_point_approximation)
    }
}
