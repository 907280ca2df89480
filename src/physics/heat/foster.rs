//! Transient response of the blocks to patterns of power, as a reduced-order Foster network.

use super::geometry::{Geometry, MeshResolution};
use super::model::ThermalModel;
use super::solver::{PowerPattern, ResponseMethod, Solver};
use super::stack::Material;
use crate::numeric::matrix::Matrix;
use crate::numeric::{Progress, add_scaled, sub_progress};

/// Ratio of consecutive time constants. With this and the next three constants, the network matches any first-order
/// step response, however fast, to within 0.4% at all times from the shortest power interval onwards.
const TIME_CONSTANT_RATIO: f64 = 2.5;
/// Factors by which the time constants extend above the package's slowest, and below the shortest power interval.
const SLOW_MARGIN: f64 = 4.0;
const FAST_MARGIN: f64 = 16.0;
/// The transfer function is matched at s = this / τ. With 1, responses faster than every stage would ring.
const MATCHING_POINT: f64 = 0.6;
/// Cells per axis of a coarse grid, as a fraction of the usual number.
const COARSE_GRID_FRACTION: f64 = 0.4;
/// Responses faster than this fraction of the slowest time constant are treated as instantaneous.
const MIN_TIME_CONSTANT_FRACTION: f64 = 1e-10;

/// A Foster network of first-order stages: a block's rise is Σ gain × filtered power, over stages and patterns.
///
/// The gains are chosen so that the network matches the stack's transfer function at s = 0, and near the reciprocal of
/// each time constant. The filtered powers are the network's state.
pub(crate) struct FosterNetwork {
    /// In seconds, ascending.
    pub time_constants: Vec<f64>,
    pub patterns: usize,
    /// One row per block, with a gain for each stage and pattern.
    pub gains: Matrix,
}

/// Returns the weight of the transfer function at `frequencies[frequency_index]` in the gain of stage `stage`. It is an
/// entry of the inverse of a Cauchy matrix, which has a closed form.
fn matching_weight(rates: &[f64], frequencies: &[f64], stage: usize, frequency_index: usize) -> f64 {
    let factor = |other: usize| {
        let to_pole = if other == stage { rates[stage] } else { rates[other] - rates[stage] };
        let basis = if other == frequency_index {
            1.0
        } else {
            (rates[stage] + frequencies[other]) / (frequencies[other] - frequencies[frequency_index])
        };
        (frequencies[frequency_index] + rates[other]) / to_pole * basis
    };
    (0..rates.len()).map(factor).product()
}

impl FosterNetwork {
    /// Returns the time constants. They start from the slowest, so a small change in `shortest` keeps the same set.
    pub(super) fn time_constants_for(model: &ThermalModel, shortest: f64) -> Vec<f64> {
        let slowest = SLOW_MARGIN * model.stack.time_constants(model.outline.area()).1;
        let fastest = (shortest / FAST_MARGIN).clamp(MIN_TIME_CONSTANT_FRACTION * slowest, 1e-3 * slowest);
        let steps = (libm::log(slowest / fastest) / libm::log(TIME_CONSTANT_RATIO)).ceil() as i32;
        let mut time_constants: Vec<f64> =
            (0..=steps).map(|step| slowest / TIME_CONSTANT_RATIO.powi(step)).collect();
        // Two extra stages represent all faster responses.
        time_constants.extend([0.2, 2e-4].map(|fraction| fraction * time_constants[steps as usize]));
        time_constants.reverse();
        time_constants
    }

    /// Whether heat diffuses across a coarse cell within `shortest` seconds, so that finer detail is instantaneous.
    pub(super) fn allows_coarse_grid(model: &ThermalModel, shortest: f64) -> bool {
        let cell = model.outline.size[0].max(model.outline.size[1]) / 25.0;
        let Material { conductivity, heat_capacity } = model.stack.layers[model.block_layers[0]].material;
        cell * cell * heat_capacity / conductivity <= shortest
    }

    pub(crate) fn fit(
        model: &ThermalModel,
        patterns: &[PowerPattern],
        method: ResponseMethod,
        time_constants: Vec<f64>,
        coarse: bool,
        progress: Progress,
    ) -> Result<Self, String> {
        if coarse {
            let network = Self::fit_on_grid(
                model,
                patterns,
                method,
                time_constants,
                COARSE_GRID_FRACTION,
                &sub_progress(progress, 0.0, 0.7),
            )?;
            return Ok(network.with_steady_responses(&model.steady_responses(
                patterns,
                method,
                &sub_progress(progress, 0.7, 1.0),
            )?));
        }
        // Finite volumes cost far more than the modal solver, so a patched stack always uses the coarse grid.
        Self::fit_on_grid(
            model,
            patterns,
            method,
            time_constants,
            if model.stack.patches().next().is_some() { COARSE_GRID_FRACTION } else { 1.0 },
            progress,
        )
    }

    /// Fits the network on a grid with the fraction `fraction` of the usual cells per axis.
    fn fit_on_grid(
        model: &ThermalModel,
        patterns: &[PowerPattern],
        method: ResponseMethod,
        time_constants: Vec<f64>,
        fraction: f64,
        progress: Progress,
    ) -> Result<Self, String> {
        let (count, width) = (time_constants.len(), patterns.len());
        let rates: Vec<f64> = time_constants.iter().map(|seconds| 1.0 / seconds).collect();
        let (slowest, ratio) = (rates[count - 1], rates[count - 2] / rates[count - 1]);
        let matched = (1..count).rev().map(|step| MATCHING_POINT * slowest * ratio.powi(step as i32));
        let frequencies: Vec<f64> = matched.chain([0.0]).collect();
        // Fewer coupled modes suffice: the overhangs are far from the transistors, and matter less in transients.
        let resolution = MeshResolution {
            cells: fraction * model.mesh_resolution().cells,
            coupled_modes: [8, 6],
            tolerance: 1e-4,
        };
        let geometries = Geometry::all_grids(model, resolution)?;
        let mut gains = Matrix::zeros(model.blocks.len(), count * width);
        for (frequency_index, &frequency) in frequencies.iter().enumerate() {
            let solver = Solver::new(model, &geometries, frequency);
            let [from, to] = [frequency_index, frequency_index + 1].map(|done| done as f64 / count as f64);
            let responses =
                solver.responses(model.blocks.len(), patterns, method, &sub_progress(progress, from, to))?;
            let weights: Vec<f64> = (0..count)
                .map(|stage| matching_weight(&rates, &frequencies, stage, frequency_index))
                .collect();
            for block in 0..model.blocks.len() {
                let rises: Vec<f64> = responses.iter().map(|rises| rises[block]).collect();
                for (gains, &weight) in gains[block].chunks_exact_mut(width).zip(&weights) {
                    add_scaled(gains, &rises, weight);
                }
            }
        }
        Ok(Self { time_constants, patterns: width, gains })
    }

    /// Returns a copy whose steady state equals `responses`. The difference is local, so it goes to the fastest stage.
    pub fn with_steady_responses(&self, responses: &[Vec<f64>]) -> Self {
        let mut gains = self.gains.clone();
        for (pattern, rises) in responses.iter().enumerate() {
            for (block, rise) in rises.iter().enumerate() {
                gains[block][pattern] +=
                    rise - gains[block].iter().skip(pattern).step_by(self.patterns).sum::<f64>();
            }
        }
        Self { time_constants: self.time_constants.clone(), patterns: self.patterns, gains }
    }

    /// Returns the steady state for constant `watts`, one value per pattern.
    pub fn steady_state(&self, watts: &[f64]) -> Vec<f64> {
        watts.repeat(self.time_constants.len())
    }

    /// Returns each block's rise in kelvin, for the state `state`.
    pub fn rises(&self, state: &[f64]) -> Vec<f64> {
        self.gains.mul_vector(state)
    }

    /// Advances the state `state` by `seconds` at constant `watts`.
    pub(crate) fn step(&self, state: &mut [f64], watts: &[f64], seconds: f64) {
        for (state, time_constant) in state.chunks_exact_mut(self.patterns).zip(&self.time_constants) {
            let step_response = -libm::expm1(-seconds / time_constant);
            state.iter_mut().zip(watts).for_each(|(stage, watts)| *stage += (watts - *stage) * step_response);
        }
    }

    /// Given one period of `seconds` that took the state from `start` to `end`, moves `end` to the periodic steady
    /// state. Only stages with a time constant above `min_time_constant` seconds are changed.
    pub(crate) fn jump_to_periodic_steady_state(
        &self,
        start: &[f64],
        end: &mut [f64],
        seconds: f64,
        min_time_constant: f64,
    ) {
        for (index, (start, end)) in start.iter().zip(end).enumerate() {
            let time_constant = self.time_constants[index / self.patterns];
            if time_constant > min_time_constant {
                *end = start + (*end - start) / -libm::expm1(-seconds / time_constant);
            }
        }
    }

    /// Advances the state by `seconds` at constant `watts`, and returns each block's mean rise. Exact for any step.
    pub fn advance(&self, state: &mut [f64], watts: &[f64], seconds: f64) -> Vec<f64> {
        let mut means = Vec::with_capacity(state.len());
        for (state, time_constant) in state.chunks_exact_mut(self.patterns).zip(&self.time_constants) {
            let step_response = -libm::expm1(-seconds / time_constant);
            for (stage, watts) in state.iter_mut().zip(watts) {
                means.push(watts + (*stage - watts) * step_response * time_constant / seconds);
                *stage += (watts - *stage) * step_response;
            }
        }
        self.rises(&means)
    }
}
