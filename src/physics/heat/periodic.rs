//! Periodic steady-state temperatures under a repeating power trace.
//!
//! The trace's mean power gives the mean temperatures. This module computes the deviation from them.

use super::lags::{Lags, Pattern};
use super::model::ThermalModel;
use crate::numeric::matrix::Matrix;
use crate::numeric::time_series::TimeSeries;
use crate::numeric::{Progress, part_of};
use std::sync::Arc;

/// Quadrature points within a sample, as (fraction of the sample elapsed, weight). They are Gauss–Radau points in √t,
/// because the temperature initially rises as √t after a power step.
const MOMENTS: [(f64, f64); 4] = [
    (0.007847826571, 0.039060594876),
    (0.167663113075, 0.317904724967),
    (0.620407427701, 0.518034680157),
    (1.0, 0.125),
];
/// Budget in multiplications (about three per nanosecond). Above it, only the end of each sample is evaluated.
const MOST_WORK_WITHIN_SAMPLES: f64 = 3e9;
/// Number of time points evaluated in one matrix product.
const BATCH: usize = 128;

#[derive(Clone)]
pub(crate) struct PowerTrace {
    pub series: Arc<TimeSeries>,
    /// Each block's column in `series`, if it has one.
    pub columns: Vec<Option<usize>>,
    /// Scale factor applied to each block's column.
    pub factors: Vec<f64>,
    /// The period of the trace.
    pub seconds: f64,
}

/// A time point at which the temperatures were evaluated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    /// In seconds from the trace's start.
    pub time: f64,
    /// Quadrature weight, as a fraction of the period.
    pub share: f64,
    pub ends_sample: bool,
}

/// How deviations from the mean power are decomposed into spatial patterns, each with an amplitude per sample.
enum Inputs {
    /// One pattern for each listed column. Constant columns are left out.
    Columns(Vec<usize>),
    /// One pattern for each sample, used when there are fewer samples than varying columns.
    Samples,
}

pub(crate) struct PeriodicHeat<'a> {
    trace: &'a PowerTrace,
    inputs: Inputs,
    patterns: Vec<Pattern>,
}

/// The step response 1 − exp(−`seconds`/τ) of each Foster stage. It is cached, because most samples have the same
/// duration.
#[derive(Clone, Default)]
struct Closing {
    seconds: f64,
    shares: Vec<f64>,
}

impl Closing {
    fn step(&mut self, lags: &Lags, lagged: &mut [f64], inputs: &[f64], seconds: f64) {
        if self.shares.is_empty() || (seconds - self.seconds).abs() > 1e-9 * seconds {
            let shares =
                lags.time_constants.iter().map(|time_constant| -libm::expm1(-seconds / time_constant));
            *self = Self { seconds, shares: shares.collect() };
        }
        for (lagged, share) in lagged.chunks_exact_mut(lags.patterns).zip(&self.shares) {
            lagged.iter_mut().zip(inputs).for_each(|(lag, input)| *lag += (input - *lag) * share);
        }
    }
}

impl<'a> PeriodicHeat<'a> {
    pub fn new(trace: &'a PowerTrace) -> Self {
        let series = &trace.series;
        let changes =
            |&column: &usize| series.summary(column).least.value < series.summary(column).most.value;
        let changing: Vec<(usize, usize)> = trace
            .columns
            .iter()
            .enumerate()
            .filter_map(|(block, column)| Some((block, column.filter(changes)?)))
            .filter(|&(block, _)| trace.factors[block] > 0.0)
            .collect();
        if changing.len() > series.samples() {
            let departures = |row: &[f64]| {
                changing
                    .iter()
                    .map(|&(block, column)| {
                        (block, trace.factors[block] * (row[column] - series.summary(column).mean))
                    })
                    .collect()
            };
            return Self {
                trace,
                inputs: Inputs::Samples,
                patterns: series.rows().map(|(row, _)| departures(row)).collect(),
            };
        }
        let (patterns, columns) =
            changing.into_iter().map(|(block, column)| (vec![(block, trace.factors[block])], column)).unzip();
        Self { trace, inputs: Inputs::Columns(columns), patterns }
    }

    /// Returns the number of patterns. Time and memory are proportional to this times the number of blocks.
    pub fn patterns(&self) -> usize {
        self.patterns.len()
    }

    /// Calls `visit` with each sample's index, pattern amplitudes and duration in seconds.
    fn each_sample(&self, mut visit: impl FnMut(usize, &[f64], f64)) {
        let (series, mut inputs) = (&self.trace.series, vec![0.0; self.patterns.len()]);
        for (sample, (row, share)) in series.rows().enumerate() {
            for (index, input) in inputs.iter_mut().enumerate() {
                *input = match &self.inputs {
                    Inputs::Columns(columns) => row[columns[index]] - series.summary(columns[index]).mean,
                    Inputs::Samples => f64::from(index == sample),
                };
            }
            visit(sample, &inputs, share * self.trace.seconds);
        }
    }

    /// Returns the Foster network's state at the start (and so the end) of a period, in the periodic steady state.
    fn recurring_start(&self, lags: &Lags, progress: Progress) -> Vec<f64> {
        let (mut lagged, mut closing) = (lags.settled(&vec![0.0; lags.patterns]), Closing::default());
        self.each_sample(|sample, inputs, seconds| {
            closing.step(lags, &mut lagged, inputs, seconds);
            if sample.is_multiple_of(64 * BATCH) {
                progress(sample as f64 / self.trace.series.samples() as f64);
            }
        });
        for (lagged, time_constant) in lagged.chunks_exact_mut(lags.patterns).zip(&lags.time_constants) {
            let forgotten = -libm::expm1(-self.trace.seconds / time_constant);
            lagged.iter_mut().for_each(|lag| *lag /= forgotten);
        }
        lagged
    }

    /// Calls `observe` at each time point in order, with each block's deviation from its mean temperature.
    pub fn follow(
        &self,
        model: &ThermalModel,
        progress: Progress,
        observe: &mut dyn FnMut(Moment, &[f64]),
    ) -> Result<(), String> {
        let (samples, seconds) = (self.trace.series.samples(), self.trace.seconds);
        if self.patterns.is_empty() {
            observe(Moment { time: seconds, share: 1.0, ends_sample: true }, &vec![0.0; model.blocks.len()]);
            return Ok(());
        }
        let shortest = seconds * self.trace.series.rows().map(|(_, share)| share).fold(1.0, f64::min);
        // Fitting the Foster network costs about as much as simulating 5000 samples.
        let fitting = 5000.0 / (5000.0 + samples as f64);
        let lags = model.lags(&self.patterns, shortest, &part_of(progress, 0.0, fitting))?;
        let gains = lags.gains.transposed();
        let work = (MOMENTS.len() * samples) as f64 * (gains.rows * gains.cols) as f64;
        let within: &[(f64, f64)] = if work <= MOST_WORK_WITHIN_SAMPLES { &MOMENTS } else { &[(1.0, 1.0)] };
        let started = fitting + 0.05 * (1.0 - fitting);
        let mut lagged = self.recurring_start(&lags, &part_of(progress, fitting, started));
        let (mut closings, mut start) = (vec![Closing::default(); within.len()], 0.0);
        let (mut batch, mut moments) = (Matrix::zeros(BATCH, gains.rows), Vec::new());
        self.each_sample(|sample, inputs, length| {
            let mut reached = 0.0;
            for (&(part, weight), closing) in within.iter().zip(&mut closings) {
                closing.step(&lags, &mut lagged, inputs, (part - reached) * length);
                batch[moments.len()].copy_from_slice(&lagged);
                moments.push(Moment {
                    time: start + part * length,
                    share: weight * length / seconds,
                    ends_sample: part == 1.0,
                });
                reached = part;
            }
            start += length;
            if moments.len() == BATCH || sample + 1 == samples {
                let swings = batch.times(&gains);
                moments.drain(..).enumerate().for_each(|(row, moment)| observe(moment, &swings[row]));
                progress(started + (1.0 - started) * sample as f64 / samples as f64);
            }
        });
        Ok(())
    }
}
