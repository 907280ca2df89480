//! A die's operating history: the temperatures and voltages that determine its wear.

use crate::numeric::time_series::TimeSeries;
use std::sync::Arc;

/// An interval of time with constant supply voltages and ambient temperature.
#[derive(Clone, Debug)]
pub struct Segment {
    pub temperatures: Temperatures,
    /// Each block's supply voltage. A block at [`OFF_VOLTS`] does not wear.
    pub volts: Vec<f64>,
    /// Ambient temperature in kelvin.
    pub ambient: f64,
}

/// The supply voltage of a block that is switched off.
pub const OFF_VOLTS: f64 = 0.0;

#[derive(Clone, Debug)]
pub enum Temperatures {
    /// Each block's constant temperature, in kelvin.
    Steady(Vec<f64>),
    /// Each block's distribution, as unordered (kelvin, fraction of the segment) pairs.
    Distributed(Vec<Vec<(f64, f64)>>),
    /// A time series that repeats throughout the segment.
    Trace {
        series: Arc<TimeSeries>,
        /// Each block's column in `series`.
        columns: Vec<usize>,
        /// Offset that converts the series' values to kelvin.
        zero: f64,
    },
}

impl Temperatures {
    /// Returns one block's temperatures as unordered (kelvin, fraction of the segment) pairs.
    #[inline]
    pub fn distribution(&self, block: usize) -> impl Iterator<Item = (f64, f64)> {
        let (steady, sampled, zero) = match self {
            Self::Steady(kelvins) => (Some((kelvins[block], 1.0)), Vec::new(), 0.0),
            Self::Distributed(blocks) => (None, blocks[block].clone(), 0.0),
            Self::Trace { series, columns, zero } => (None, series.distribution(columns[block]), *zero),
        };
        steady.into_iter().chain(sampled.into_iter().map(move |(value, fraction)| (value + zero, fraction)))
    }

    /// Returns a copy with every temperature raised by `kelvin`.
    pub fn shifted(&self, kelvin: f64) -> Self {
        let mut shifted = self.clone();
        match &mut shifted {
            Self::Steady(kelvins) => kelvins.iter_mut().for_each(|temperature| *temperature += kelvin),
            Self::Distributed(blocks) => {
                blocks.iter_mut().flatten().for_each(|(temperature, _)| *temperature += kelvin)
            }
            Self::Trace { zero, .. } => *zero += kelvin,
        }
        shifted
    }

    /// Returns one block's minimum, mean and maximum temperature, in kelvin.
    pub fn min_mean_max(&self, block: usize) -> [f64; 3] {
        if let Self::Trace { series, columns, zero } = self {
            let summary = series.summary(columns[block]);
            return [summary.min.value, summary.mean, summary.max.value].map(|value| value + zero);
        }
        self.distribution(block).fold([f64::INFINITY, 0.0, 0.0], |[min, mean, max], (kelvin, fraction)| {
            [min.min(kelvin), mean + fraction * kelvin, max.max(kelvin)]
        })
    }
}
