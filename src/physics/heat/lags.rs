//! How each block's temperature follows some patterns of power over time.

use super::geometry::{Fineness, Geometry};
use super::model::ThermalModel;
use super::solver::Solver;
use super::stack::Material;
use crate::numeric::matrix::Matrix;
use crate::numeric::{Progress, add_scaled, part_of};

/// Of one time constant to the next. With these four numbers, the lags follow a step through any one time constant,
/// however fast, to within 0.4% from the end of the shortest stretch on.
const RATIO: f64 = 2.5;
/// The lags reach so many times beyond the package's slowest time constant, and below the shortest stretch of power.
const SLOW_MARGIN: f64 = 4.0;
const FAST_MARGIN: f64 = 16.0;
/// The transform is matched at this over each time constant. At 1, what is faster than all the lags would ring.
const MATCHING_POINT: f64 = 0.6;
/// A coarse grid has this share of the usual cells along each axis.
const COARSE: f64 = 0.4;
/// Heat that settles faster than this share of the slowest time constant is taken to settle at once.
const FASTEST_SHARE: f64 = 1e-10;

/// One watt, as each block's share of it.
pub type Pattern = Vec<(usize, f64)>;

/// The stack reduced to first-order lags: a block's rise is Σ gain × lagged power, over lags and patterns.
///
/// The gains are those with which the lags have the stack's own Laplace transform near the inverse of each time
/// constant, and at zero.
pub(crate) struct Lags {
    /// In seconds, from the fastest.
    pub time_constants: Vec<f64>,
    pub patterns: usize,
    /// A row for each block, with the gain of every lag and pattern.
    pub gains: Matrix,
}

/// What the transform at `frequencies[at]` adds to the gain of one `lag`. It is an entry of the inverse of a Cauchy
/// matrix, which has a closed form.
fn weight(rates: &[f64], frequencies: &[f64], lag: usize, at: usize) -> f64 {
    let factor = |other: usize| {
        let to_pole = if other == lag { rates[lag] } else { rates[other] - rates[lag] };
        let basis = if other == at {
            1.0
        } else {
            (rates[lag] + frequencies[other]) / (frequencies[other] - frequencies[at])
        };
        (frequencies[at] + rates[other]) / to_pole * basis
    };
    (0..rates.len()).map(factor).product()
}

impl Lags {
    /// They are counted from the slowest, so that a slightly different `shortest` keeps the same ones.
    pub(super) fn time_constants_for(model: &ThermalModel, shortest: f64) -> Vec<f64> {
        let slowest = SLOW_MARGIN * model.stack.time_constants(model.outline.area()).1;
        let fastest = (shortest / FAST_MARGIN).clamp(FASTEST_SHARE * slowest, 1e-3 * slowest);
        let steps = (libm::log(slowest / fastest) / libm::log(RATIO)).ceil() as i32;
        let mut time_constants: Vec<f64> = (0..=steps).map(|step| slowest / RATIO.powi(step)).collect();
        // These stand for all that is faster still.
        time_constants.extend([0.2, 2e-4].map(|share| share * time_constants[steps as usize]));
        time_constants.reverse();
        time_constants
    }

    /// Whether heat crosses a coarse cell within the `shortest` stretch, so that what a finer grid adds is instant.
    pub(super) fn can_be_coarse(model: &ThermalModel, shortest: f64) -> bool {
        let cell = model.outline.size[0].max(model.outline.size[1]) / 25.0;
        let Material { conductivity, heat_capacity } = model.stack.layers[model.block_layers[0]].material;
        cell * cell * heat_capacity / conductivity <= shortest
    }

    pub(super) fn fit(
        model: &ThermalModel,
        patterns: &[Pattern],
        time_constants: Vec<f64>,
        coarse: bool,
        progress: Progress,
    ) -> Result<Self, String> {
        if coarse {
            let lags = Self::fit_on(model, patterns, time_constants, COARSE, &part_of(progress, 0.0, 0.7))?;
            return Ok(lags.settling_on(&model.steady_responses(patterns, &part_of(progress, 0.7, 1.0))?));
        }
        // Finite volumes cost so much more than modes that they get the coarse grid in any case.
        Self::fit_on(
            model,
            patterns,
            time_constants,
            if model.stack.patches().next().is_some() { COARSE } else { 1.0 },
            progress,
        )
    }

    /// On a grid with this `share` of the usual cells.
    fn fit_on(
        model: &ThermalModel,
        patterns: &[Pattern],
        time_constants: Vec<f64>,
        share: f64,
        progress: Progress,
    ) -> Result<Self, String> {
        let (count, width) = (time_constants.len(), patterns.len());
        let rates: Vec<f64> = time_constants.iter().map(|seconds| 1.0 / seconds).collect();
        let (slowest, ratio) = (rates[count - 1], rates[count - 2] / rates[count - 1]);
        let matched = (1..count).rev().map(|step| MATCHING_POINT * slowest * ratio.powi(step as i32));
        let frequencies: Vec<f64> = matched.chain([0.0]).collect();
        // The overhangs are far from the transistors, and count for less in what changes.
        let fineness =
            Fineness { cells: share * model.fineness().cells, coupled_modes: [8, 6], tolerance: 1e-4 };
        let geometries = Geometry::all(model, fineness)?;
        let mut gains = Matrix::zeros(model.blocks.len(), count * width);
        for (at, &frequency) in frequencies.iter().enumerate() {
            let solver = Solver::new(model, &geometries, frequency);
            let [from, to] = [at, at + 1].map(|done| done as f64 / count as f64);
            let responses = model.responses(&solver, patterns, &part_of(progress, from, to))?;
            let weights: Vec<f64> = (0..count).map(|lag| weight(&rates, &frequencies, lag, at)).collect();
            for block in 0..model.blocks.len() {
                let rises: Vec<f64> = responses.iter().map(|rises| rises[block]).collect();
                for (gains, &weight) in gains[block].chunks_exact_mut(width).zip(&weights) {
                    add_scaled(gains, &rises, weight);
                }
            }
        }
        Ok(Self { time_constants, patterns: width, gains })
    }

    /// The same lags, which settle on exactly these `responses`. What a finer grid adds is local, and so quick.
    pub fn settling_on(&self, responses: &[Vec<f64>]) -> Self {
        let mut gains = self.gains.clone();
        for (pattern, rises) in responses.iter().enumerate() {
            for (block, rise) in rises.iter().enumerate() {
                gains[block][pattern] +=
                    rise - gains[block].iter().skip(pattern).step_by(self.patterns).sum::<f64>();
            }
        }
        Self { time_constants: self.time_constants.clone(), patterns: self.patterns, gains }
    }

    /// The lagged powers after a long time at these `watts`, which are one for each pattern.
    pub fn settled(&self, watts: &[f64]) -> Vec<f64> {
        watts.repeat(self.time_constants.len())
    }

    /// Each block's rise, in kelvin.
    pub fn rises(&self, lagged: &[f64]) -> Vec<f64> {
        self.gains.times_vector(lagged)
    }

    /// The lagged powers after `watts` have held for `seconds`.
    pub(crate) fn hold(&self, lagged: &mut [f64], watts: &[f64], seconds: f64) {
        for (lagged, time_constant) in lagged.chunks_exact_mut(self.patterns).zip(&self.time_constants) {
            let closed = -libm::expm1(-seconds / time_constant);
            lagged.iter_mut().zip(watts).for_each(|(lag, watts)| *lag += (watts - *lag) * closed);
        }
    }

    /// Some power took the lags from `start` to `end` in so many `seconds`. This moves those of them that are
    /// `slower_than` that many to where they would be, had it repeated for good.
    pub(crate) fn repeat_for_good(&self, start: &[f64], end: &mut [f64], seconds: f64, slower_than: f64) {
        for (place, (start, end)) in start.iter().zip(end).enumerate() {
            let time_constant = self.time_constants[place / self.patterns];
            if time_constant > slower_than {
                *end = start + (*end - start) / -libm::expm1(-seconds / time_constant);
            }
        }
    }

    /// Holds `watts` for `seconds`, and gives each block's mean rise meanwhile. It is exact for any length of step.
    pub fn advance(&self, lagged: &mut [f64], watts: &[f64], seconds: f64) -> Vec<f64> {
        let mut means = Vec::with_capacity(lagged.len());
        for (lagged, time_constant) in lagged.chunks_exact_mut(self.patterns).zip(&self.time_constants) {
            let closed = -libm::expm1(-seconds / time_constant);
            for (lag, watts) in lagged.iter_mut().zip(watts) {
                means.push(watts + (*lag - watts) * closed * time_constant / seconds);
                *lag += (watts - *lag) * closed;
            }
        }
        self.rises(&means)
    }
}
