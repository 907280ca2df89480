//! What a die goes through, from which its wear follows.

use crate::numeric::time_series::TimeSeries;
use std::sync::Arc;

/// A stretch of time at one supply and one ambient.
#[derive(Clone, Debug)]
pub struct Segment {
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

    /// With every temperature so many `kelvin` higher.
    pub fn shifted(&self, kelvin: f64) -> Self {
        let mut shifted = self.clone();
        match &mut shifted {
            Self::Steady(kelvins) => kelvins.iter_mut().for_each(|own| *own += kelvin),
            Self::Distributed(blocks) => blocks.iter_mut().flatten().for_each(|(own, _)| *own += kelvin),
            Self::Trace { zero, .. } => *zero += kelvin,
        }
        shifted
    }

    /// One block's least, mean and greatest temperature.
    pub fn levels(&self, block: usize) -> [f64; 3] {
        if let Self::Trace { series, columns, zero } = self {
            let summary = series.summary(columns[block]);
            return [summary.least.value, summary.mean, summary.most.value].map(|value| value + zero);
        }
        self.of(block).fold([f64::INFINITY, 0.0, 0.0], |[least, mean, most], (kelvin, share)| {
            [least.min(kelvin), mean + share * kelvin, most.max(kelvin)]
        })
    }
}
