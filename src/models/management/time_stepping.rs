//! Time stepping through one control period.

use super::controller::Controller;
use super::load::Round;
use super::plant::Plant;
use super::run_state::{RunState, Timing, accumulate};
use crate::models::die::OutOfRange;
use crate::numeric::{Progress, add_scaled};
use crate::physics::heat::FosterNetwork;

pub const STEPS_BETWEEN_PROGRESS: usize = 256;
/// Maximum number of pieces of constant power into which a step is split.
const MAX_PIECES: usize = 16;
/// Graded subdivisions of a long and of a short piece. They start fine because temperature initially rises as √t.
const LONG_SUBSTEPS: &[f64] = &[1.0 / 16.0, 3.0 / 16.0, 5.0 / 16.0, 7.0 / 16.0];
const SHORT_SUBSTEPS: &[f64] = &[0.25, 0.75];

#[derive(Default)]
pub struct PeriodMeans {
    pub rises: Vec<f64>,
    pub rates: Vec<f64>,
    /// Correction to `rates` from subdividing the steps. Empty unless the period is checked.
    pub step_correction: Vec<f64>,
    pub watts: Vec<f64>,
    pub loss: f64,
}

/// Returns the start and length of each step of a period: `count` equal steps, split further wherever a stall ends.
fn steps(period: f64, count: usize, stalls: &[f64]) -> Vec<(f64, f64)> {
    let mut edges: Vec<f64> = (0..=count)
        .map(|step| period * step as f64 / count as f64)
        .chain(stalls.iter().map(|stall| stall.min(period)))
        .collect();
    edges.sort_unstable_by(f64::total_cmp);
    edges.windows(2).map(|pair| (pair[0], pair[1] - pair[0])).filter(|step| step.1 > 1e-13 * period).collect()
}

/// Returns the start and length of each substep. `pieces` is `None` if the power changes too often to resolve.
fn substeps(start: f64, length: f64, pieces: Option<&[(f64, f64)]>) -> Vec<(f64, f64)> {
    let piece_seconds = length / MAX_PIECES as f64;
    let equal_pieces: Vec<(f64, f64)> =
        (0..MAX_PIECES).map(|piece| (start + piece as f64 * piece_seconds, piece_seconds)).collect();
    let mut parts = Vec::new();
    for &(mut from, seconds) in pieces.unwrap_or(&equal_pieces) {
        for fraction in if seconds > length / 4.0 { LONG_SUBSTEPS } else { SHORT_SUBSTEPS } {
            parts.push((from, fraction * seconds));
            from += fraction * seconds;
        }
    }
    parts
}

/// Advances `run` through one control period. Wear is convex in temperature, so a step's mean temperature slightly
/// underestimates it. If `is_checked`, that error is measured with substeps.
pub fn simulate_period(
    (plant, dynamics): (&Plant, &FosterNetwork),
    Timing { period, steps_per_period, .. }: Timing,
    run: &mut RunState,
    round: &Round,
    is_checked: bool,
    progress: Progress,
) -> Result<PeriodMeans, OutOfRange> {
    let (Controller { setting, stalls, .. }, mut means) = (&run.controller, PeriodMeans::default());
    for (step, (offset, length)) in steps(period, steps_per_period, stalls).into_iter().enumerate() {
        if (step + 1).is_multiple_of(STEPS_BETWEEN_PROGRESS) {
            progress(offset / period);
        }
        let (start, fraction) = (run.periods_done as f64 * period + offset, length / period);
        let is_running = |thread: usize| stalls[thread] < offset + length / 2.0;
        let watts_during = |from: f64, seconds: f64| {
            plant.watts(&round.mean_power(from, from + seconds), &round.flows, setting, &is_running)
        };
        let pieces = round.pieces(start, length, MAX_PIECES);
        if is_checked {
            let mut thermal_state = run.thermal_state.clone();
            for (from, seconds) in substeps(start, length, pieces.as_deref()) {
                let rises = dynamics.advance(&mut thermal_state, &watts_during(from, seconds), seconds);
                accumulate(
                    &mut means.step_correction,
                    &plant.rates(&rises, &setting.levels)?,
                    seconds / period,
                );
            }
        }
        let watts = watts_during(start, length);
        let rises = match pieces.filter(|pieces| pieces.len() > 1) {
            None => dynamics.advance(&mut run.thermal_state, &watts, length),
            // Advance the state piece by piece: the step's mean power would give the wrong final temperatures.
            Some(pieces) => {
                let rises = dynamics.advance(&mut run.thermal_state.clone(), &watts, length);
                for (from, seconds) in pieces {
                    dynamics.step(&mut run.thermal_state, &watts_during(from, seconds), seconds);
                }
                rises
            }
        };
        accumulate(&mut means.rates, &plant.rates(&rises, &setting.levels)?, fraction);
        accumulate(&mut means.rises, &rises, fraction);
        accumulate(&mut means.watts, &watts, fraction);
        let lost: f64 = (0..stalls.len()).map(|thread| 1.0 - setting.speed(thread, is_running(thread))).sum();
        means.loss += fraction * lost / stalls.len() as f64;
    }
    add_scaled(&mut means.step_correction, &means.rates, -1.0);
    Ok(means)
}
