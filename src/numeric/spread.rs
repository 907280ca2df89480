//! How a long run of temperatures is spread, kept in a few bins in place of the run.

/// In kelvin. With each bin's mean and variance kept, this width changes a rate of wear by under 1e-6.
const BIN_WIDTH: f64 = 0.2;
/// On either side of the centre. Values far outside any chip's range are refused, and need no bins of their own.
const MOST_BINS: usize = 4000;

/// Sums over offsets from the centre, each weighted by its share of the time.
#[derive(Clone, Copy, Default)]
struct Bin {
    share: f64,
    offsets: f64,
    squares: f64,
}

impl Bin {
    /// With the bin's own mean and variance.
    fn two_offsets(&self) -> [(f64, f64); 2] {
        let mean = self.offsets / self.share;
        let spread = (self.squares / self.share - mean.powi(2)).max(0.0).sqrt();
        [(mean - spread, self.share / 2.0), (mean + spread, self.share / 2.0)]
    }
}

/// Offsets from some centre: the bins above it, and those below.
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

    /// A few offsets that stand for all, each with its share of the time.
    pub fn offsets(&self) -> impl Iterator<Item = (f64, f64)> {
        self.0.iter().flatten().filter(|bin| bin.share > 0.0).flat_map(Bin::two_offsets)
    }
}
