//! Periodic steady-state temperatures under a repeating power trace.
//!
//! The trace's mean power gives the mean temperatures. This module computes the deviation from them.

use super::foster::FosterNetwork;
use super::model::ThermalModel;
use super::solver::{PowerPattern, ResponseMethod};
use crate::numeric::matrix::Matrix;
use crate::numeric::time_series::TimeSeries;
use crate::numeric::{Progress, sub_progress};
use std::sync::Arc;

/// Quadrature points within a sample, as (fraction of the sample elapsed, weight). They are Gauss–Radau points in √t,
/// because the temperature initially rises as √t after a power step.
const QUADRATURE_POINTS: [(f64, f64); 4] = [
    (0.007847826571, 0.039060594876),
    (0.167663113075, 0.317904724967),
    (0.620407427701, 0.518034680157),
    (1.0, 0.125),
];
/// Budget in multiplications (about three per nanosecond). Above it, only the end of each sample is evaluated.
const MAX_QUADRATURE_WORK: f64 = 3e9;
/// Number of time points evaluated in one matrix product.
const BATCH_SIZE: usize = 128;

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
pub(crate) struct TimePoint {
    /// In seconds from the trace's start.
    pub time: f64,
    /// Quadrature weight, as a fraction of the period.
    pub weight: f64,
    pub ends_sample: bool,
}

/// How deviations from the mean power are decomposed into spatial patterns, each with an amplitude per sample.
enum Inputs {
    /// One pattern for each listed column. Constant columns are left out.
    Columns(Vec<usize>),
    /// One pattern for each sample, used when there are fewer samples than varying columns.
    Samples,
}

pub(crate) struct PeriodicSolver<'a> {
    trace: &'a PowerTrace,
    inputs: Inputs,
    patterns: Vec<PowerPattern>,
}

/// The step response 1 − exp(−`seconds`/τ) of each Foster stage. It is cached, because most samples have the same
/// duration.
#[derive(Clone, Default)]
struct StepResponse {
    seconds: f64,
    fractions: Vec<f64>,
}

impl StepResponse {
    fn step(&mut self, network: &FosterNetwork, state: &mut [f64], inputs: &[f64], seconds: f64) {
        if self.fractions.is_empty() || (seconds - self.seconds).abs() > 1e-9 * seconds {
            let fractions =
                network.time_constants.iter().map(|time_constant| -libm::expm1(-seconds / time_constant));
            *self = Self { seconds, fractions: fractions.collect() };
        }
        for (state, fraction) in state.chunks_exact_mut(network.patterns).zip(&self.fractions) {
            state.iter_mut().zip(inputs).for_each(|(stage, input)| *stage += (input - *stage) * fraction);
        }
    }
}

impl<'a> PeriodicSolver<'a> {
    pub fn new(trace: &'a PowerTrace) -> Self {
        let series = &trace.series;
        let varies = |&column: &usize| series.summary(column).min.value < series.summary(column).max.value;
        let varying: Vec<(usize, usize)> = trace
            .columns
            .iter()
            .enumerate()
            .filter_map(|(block, column)| Some((block, column.filter(varies)?)))
            .filter(|&(block, _)| trace.factors[block] > 0.0)
            .collect();
        if varying.len() > series.samples() {
            let deviations = |row: &[f64]| {
                varying
                    .iter()
                    .map(|&(block, column)| {
                        (block, trace.factors[block] * (row[column] - series.summary(column).mean))
                    })
                    .collect()
            };
            return Self {
                trace,
                inputs: Inputs::Samples,
                patterns: series.rows().map(|(row, _)| deviations(row)).collect(),
            };
        }
        let (patterns, columns) =
            varying.into_iter().map(|(block, column)| (vec![(block, trace.factors[block])], column)).unzip();
        Self { trace, inputs: Inputs::Columns(columns), patterns }
    }

    /// Returns the number of patterns. Time and memory are proportional to this times the number of blocks.
    pub fn patterns(&self) -> usize {
        self.patterns.len()
    }

    /// Calls `visit` with each sample's index, pattern amplitudes and duration in seconds.
    fn for_each_sample(&self, mut visit: impl FnMut(usize, &[f64], f64)) {
        let (series, mut inputs) = (&self.trace.series, vec![0.0; self.patterns.len()]);
        for (sample, (row, fraction)) in series.rows().enumerate() {
            for (index, input) in inputs.iter_mut().enumerate() {
                *input = match &self.inputs {
                    Inputs::Columns(columns) => row[columns[index]] - series.summary(columns[index]).mean,
                    Inputs::Samples => f64::from(index == sample),
                };
            }
            visit(sample, &inputs, fraction * self.trace.seconds);
        }
    }

    /// Returns the Foster network's state at the start (and so the end) of a period, in the periodic steady state.
    fn periodic_initial_state(&self, network: &FosterNetwork, progress: Progress) -> Vec<f64> {
        let (mut state, mut step_response) =
            (network.steady_state(&vec![0.0; network.patterns]), StepResponse::default());
        self.for_each_sample(|sample, inputs, seconds| {
            step_response.step(network, &mut state, inputs, seconds);
            if sample.is_multiple_of(64 * BATCH_SIZE) {
                progress(sample as f64 / self.trace.series.samples() as f64);
            }
        });
        for (state, time_constant) in state.chunks_exact_mut(network.patterns).zip(&network.time_constants) {
            let period_response = -libm::expm1(-self.trace.seconds / time_constant);
            state.iter_mut().for_each(|stage| *stage /= period_response);
        }
        state
    }

    /// Calls `observe` at each time point in order, with each block's deviation from its mean temperature.
    pub fn simulate(
        &self,
        model: &ThermalModel,
        progress: Progress,
        observe: &mut dyn FnMut(TimePoint, &[f64]),
    ) -> Result<(), String> {
        let (samples, seconds) = (self.trace.series.samples(), self.trace.seconds);
        if self.patterns.is_empty() {
            observe(
                TimePoint { time: seconds, weight: 1.0, ends_sample: true },
                &vec![0.0; model.blocks.len()],
            );
            return Ok(());
        }
        let shortest = seconds * self.trace.series.rows().map(|(_, fraction)| fraction).fold(1.0, f64::min);
        // Fitting the Foster network costs about as much as simulating 5000 samples.
        let fit_progress = 5000.0 / (5000.0 + samples as f64);
        let network = model.foster_network(
            &self.patterns,
            ResponseMethod::Fastest,
            shortest,
            &sub_progress(progress, 0.0, fit_progress),
        )?;
        let gains = network.gains.transposed();
        let work = (QUADRATURE_POINTS.len() * samples) as f64 * (gains.rows * gains.cols) as f64;
        let quadrature: &[(f64, f64)] =
            if work <= MAX_QUADRATURE_WORK { &QUADRATURE_POINTS } else { &[(1.0, 1.0)] };
        let setup_progress = fit_progress + 0.05 * (1.0 - fit_progress);
        let mut state =
            self.periodic_initial_state(&network, &sub_progress(progress, fit_progress, setup_progress));
        let (mut step_responses, mut start) = (vec![StepResponse::default(); quadrature.len()], 0.0);
        let (mut batch, mut time_points) = (Matrix::zeros(BATCH_SIZE, gains.rows), Vec::new());
        self.for_each_sample(|sample, inputs, duration| {
            let mut reached = 0.0;
            for (&(elapsed, weight), step_response) in quadrature.iter().zip(&mut step_responses) {
                step_response.step(&network, &mut state, inputs, (elapsed - reached) * duration);
                batch[time_points.len()].copy_from_slice(&state);
                time_points.push(TimePoint {
                    time: start + elapsed * duration,
                    weight: weight * duration / seconds,
                    ends_sample: elapsed == 1.0,
                });
                reached = elapsed;
            }
            start += duration;
            if time_points.len() == BATCH_SIZE || sample + 1 == samples {
                let deviations = batch.matmul(&gains);
                time_points
                    .drain(..)
                    .enumerate()
                    .for_each(|(row, time_point)| observe(time_point, &deviations[row]));
                progress(setup_progress + (1.0 - setup_progress) * sample as f64 / samples as f64);
            }
        });
        Ok(())
    }
}
