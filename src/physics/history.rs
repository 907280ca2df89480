//! What a die goes through, from which its wear follows.

use crate::numeric::time_series::TimeSeries;
use std::sync::Arc;

/// Stretches of operation, in order. They repeat for the whole life, so often that only their shares of the time
/// matter to a steady rate of wear.
#[derive(Clone, Debug)]
pub struct History {
    pub segments: Vec<Segment>,
}

/// A stretch of time at one supply and one ambient.
#[derive(Clone, Debug)]
pub struct Segment {
    /// In the same unit as the history's other segments.
    pub duration: f64,
    pub temperatures: Temperatures,
    /// Each block's supply. A block at [`OFF`] does not wear.
    pub volts: Vec<f64>,
    /// In kelvin.
    pub ambient: f64,
}

/// The supply of a block that is switched off.
pub const OFF: f64 = 0.0;

#[derive(Clone, Debug)]
pub enum Temperatures {
    /// Each block's, in kelvin.
    Steady(Vec<f64>),
    /// Each block's, in kelvin, with their shares of the segment and in no order.
    Distributed(Vec<Vec<(f64, f64)>>),
    /// Samples in their order, which repeat throughout the segment.
    Trace {
        series: Arc<TimeSeries>,
        /// Each block's column.
        columns: Vec<usize>,
        /// The kelvin that a value of zero stands for.
        zero: f64,
    },
}

impl History {
    /// The same segment for good.
    pub fn constant(temperatures: Temperatures, volts: Vec<f64>, ambient: f64) -> Self {
        Self { segments: vec![Segment { duration: 1.0, temperatures, volts, ambient }] }
    }

    /// Each segment, with its share of the whole time.
    pub fn shares(&self) -> impl Iterator<Item = (&Segment, f64)> {
        let total: f64 = self.segments.iter().map(|segment| segment.duration).sum();
        self.segments.iter().map(move |segment| (segment, segment.duration / total))
    }

    /// One block's temperature, averaged over time.
    pub fn mean_kelvin(&self, block: usize) -> f64 {
        let during = |segment: &Segment| {
            segment.temperatures.of(block).map(|(kelvin, share)| kelvin * share).sum::<f64>()
        };
        self.shares().map(|(segment, share)| share * during(segment)).sum()
    }
}

impl Temperatures {
    /// One block's temperatures in kelvin, each with its share of the segment, in no order.
    #[inline]
    pub fn of(&self, block: usize) -> impl Iterator<Item = (f64, f64)> {
        let (steady, sampled, zero) = match self {
            Self::Steady(kelvins) => (Some((kelvins[block], 1.0)), Vec::new(), 0.0),
            Self::Distributed(blocks) => (None, blocks[block].clone(), 0.0),
            Self::Trace { series, columns, zero } => (None, series.distribution(columns[block]), *zero),
        };
        steady.into_iter().chain(sampled.into_iter().map(move |(value, share)| (value + zero, share)))
    }
}
