//! How each block's temperature follows a few patterns of power over time.

use super::model::ThermalModel;
use super::network::Network;
use crate::numeric::cholesky::{dot, factor_dense, solve_dense};
use crate::numeric::{Progress, part_of};

/// Time constants in the reduced model.
const MODES: usize = 9;
/// The way that heat arrives needs a coarser grid than where it ends up.
const COARSE_CELLS: f64 = 16.0;

/// One watt, as each block's share of it.
pub type Pattern = Vec<(usize, f64)>;

/// The network reduced to a few first-order lags: a block's rise is Σ gain × lagged power, over lags and patterns.
///
/// The gains are those with which the lags have the network's own Laplace transform at zero, and near the inverse of
/// each time constant. So the steady state is exactly the network's.
pub struct Dynamics {
    /// Of each lag, in seconds, from the fastest.
    pub time_constants: [f64; MODES],
    patterns: usize,
    /// For each block, the gain of every lag and pattern.
    gains: Vec<Vec<f64>>,
}

impl Dynamics {
    pub(super) fn fit(
        model: &ThermalModel,
        patterns: &[Pattern],
        progress: Progress,
    ) -> Result<Self, String> {
        let (fastest, slowest) = model.stack.time_constants(model.die().area());
        let time_constants: [f64; MODES] = std::array::from_fn(|mode| {
            fastest * libm::pow(slowest / fastest, mode as f64 / (MODES - 1) as f64)
        });
        let frequencies: [f64; MODES] =
            std::array::from_fn(|mode| if mode == MODES - 1 { 0.0 } else { 0.5 / time_constants[mode] });
        let lag = |frequency: usize, mode: usize| 1.0 / (1.0 + frequencies[frequency] * time_constants[mode]);
        let mut normal: Vec<f64> = (0..MODES * MODES)
            .map(|cell| (0..MODES).map(|at| lag(at, cell / MODES) * lag(at, cell % MODES)).sum())
            .collect();
        factor_dense(&mut normal, MODES, MODES)
            .ok_or("The package's time constants could not be told apart.")?;

        let mut gains = vec![vec![0.0; MODES * patterns.len()]; model.blocks.len()];
        for (at, &frequency) in frequencies.iter().enumerate() {
            progress(0.6 * at as f64 / MODES as f64);
            // This frequency's column of the inverse of the lags' matrix.
            let mut weights: [f64; MODES] = std::array::from_fn(|mode| lag(at, mode));
            solve_dense(&normal, &mut weights);
            let network = Network::factorise(model, COARSE_CELLS, frequency, &|_| {})?;
            for (pattern, rises) in network.responses(patterns, &|_| {}).into_iter().enumerate() {
                for (gains, rise) in gains.iter_mut().zip(rises) {
                    for (mode, weight) in weights.iter().enumerate() {
                        gains[mode * patterns.len() + pattern] += weight * rise;
                    }
                }
            }
        }
        // What the fine grid adds is local, and so quick.
        for (pattern, rises) in
            model.steady_responses(patterns, &part_of(progress, 0.6, 1.0))?.iter().enumerate()
        {
            for (gains, rise) in gains.iter_mut().zip(rises) {
                gains[pattern] += rise - gains.iter().skip(pattern).step_by(patterns.len()).sum::<f64>();
            }
        }
        Ok(Self { time_constants, patterns: patterns.len(), gains })
    }

    /// The lags after a long time at these `watts`, which are one for each pattern.
    pub fn settled(&self, watts: &[f64]) -> Vec<f64> {
        watts.repeat(MODES)
    }

    /// Each block's rise, in kelvin.
    pub fn rises(&self, lags: &[f64]) -> Vec<f64> {
        self.gains.iter().map(|gains| dot(gains, lags)).collect()
    }

    /// Holds `watts` for `seconds`, and gives each block's mean rise meanwhile. It is exact for any length of step.
    pub fn advance(&self, lags: &mut [f64], watts: &[f64], seconds: f64) -> Vec<f64> {
        let mut means = Vec::with_capacity(lags.len());
        for (lags, time_constant) in lags.chunks_exact_mut(self.patterns).zip(self.time_constants) {
            let closed = -libm::expm1(-seconds / time_constant);
            for (lag, watts) in lags.iter_mut().zip(watts) {
                means.push(watts + (*lag - watts) * closed * time_constant / seconds);
                *lag += (watts - *lag) * closed;
            }
        }
        self.rises(&means)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Stack, StackLayer};
    use super::*;
    use crate::physics::floorplan::Rectangle;

    fn chip() -> (ThermalModel, Vec<Pattern>) {
        let layer = |thickness, conductivity, heat_capacity, side| StackLayer {
            thickness,
            conductivity,
            heat_capacity,
            side,
        };
        let layers = vec![
            layer(1.5e-4, 130.0, 1.63e6, None),
            layer(2e-5, 4.0, 4e6, None),
            layer(1e-3, 400.0, 3.55e6, Some(0.03)),
            layer(6.9e-3, 400.0, 3.55e6, Some(0.06)),
        ];
        let stack = Stack { layers, convection_resistance: 0.3, convection_capacity: 140.4 };
        let blocks = [0.0, 0.003, 0.006].map(|left| Rectangle { corner: [left, 0.0], size: [0.003, 0.006] });
        (ThermalModel::new(&blocks, stack), vec![vec![(0, 1.0)], vec![(1, 0.25), (2, 0.75)]])
    }

    #[test]
    fn a_step_in_power_settles_on_the_steady_solution() {
        let (model, patterns) = chip();
        let dynamics = model.dynamics(&patterns, &|_| {}).unwrap();
        let mut lags = dynamics.settled(&[0.0, 0.0]);
        let rises: Vec<Vec<f64>> = (-14..14)
            .map(|doubling| dynamics.advance(&mut lags, &[20.0, 4.0], 2f64.powi(doubling)))
            .collect();
        assert!(rises.is_sorted_by(|a, b| a[0] <= b[0] + 1e-3) && rises[0][0] < 0.02 * rises[27][0]);
        for (found, steady) in
            rises[27].iter().zip(model.steady_rises(&[20.0, 1.0, 3.0], &|_| {}).unwrap().iter())
        {
            assert!((found - steady).abs() < 1e-6);
        }
    }

    #[test]
    fn the_reduced_model_follows_the_whole_network_between_the_frequencies_that_it_was_fitted_at() {
        let (model, patterns) = chip();
        let dynamics = model.dynamics(&patterns, &|_| {}).unwrap();
        let steady = dynamics.rises(&dynamics.settled(&[1.0, 0.0]))[0];
        for frequency in [0.003, 0.02, 0.3, 2.0, 17.0, 110.0, 900.0] {
            let lags: Vec<f64> = dynamics
                .time_constants
                .iter()
                .flat_map(|time| [1.0 / (1.0 + frequency * time), 0.0])
                .collect();
            let whole = Network::factorise(&model, 64.0, frequency, &|_| {}).unwrap().rises(&[1.0, 0.0, 0.0]);
            for (reduced, whole) in dynamics.rises(&lags).into_iter().zip(whole) {
                assert!((reduced - whole).abs() < 0.01 * steady, "{frequency}: {reduced} against {whole}");
            }
        }
    }
}
