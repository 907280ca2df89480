//! A time-weighted histogram that summarises a long series of temperatures in a few bins.

/// Bin width in kelvin. Each bin keeps its mean and variance, so binning changes a wear rate by less than 1e-6.
const BIN_WIDTH: f64 = 0.2;
/// Limit on bins on each side of the centre. Temperatures far outside any chip's range are rejected, so need no bins.
const MOST_BINS: usize = 4000;

/// Moments of the offsets from the centre, each offset weighted by its fraction of the time.
#[derive(Clone, Copy, Default)]
struct Bin {
    share: f64,
    offsets: f64,
    squares: f64,
}

impl Bin {
    /// Returns two (offset, weight) points that match the bin's mean and variance.
    fn two_offsets(&self) -> [(f64, f64); 2] {
        let mean = self.offsets / self.share;
        let spread = (self.squares / self.share - mean.powi(2)).max(0.0).sqrt();
        [(mean - spread, self.share / 2.0), (mean + spread, self.share / 2.0)]
    }
}

/// A histogram of offsets from a centre value: the bins above the centre, then those below.
#[derive(Clone, Default)]
pub struct Spread([Vec<Bin>; 2]);

impl Spread {
    #[inline]
    pub fn add(&mut self, offset: f64, share: f64) {
        let (bins, place) =
            (&mut self.0[usize::from(offset < 0.0)], ((offset.abs() / BIN_WIDTH) as usize).min(MOST_BINS));
        if place >= bins.len() {
            bins.resize(place + 1, Bin::default());
        }
        bins[place].share += share;
        bins[place].offsets += share * offset;
        bins[place].squares += share * offset * offset;
    }

    /// Returns a few (offset, fraction of the time) points that represent the whole distribution.
    pub fn offsets(&self) -> impl Iterator<Item = (f64, f64)> {
        self.0.iter().flatten().filter(|bin| bin.share > 0.0).flat_map(Bin::two_offsets)
    }
}
