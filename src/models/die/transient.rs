//! Temperature swings about each block's mean, in the periodic steady state of a repeating power trace.

use crate::fields::{FileText, format_integer};
use crate::numeric::Progress;
use crate::numeric::cache::Cache;
use crate::numeric::offset_histogram::OffsetHistogram;
use crate::numeric::special::power;
use crate::physics::fatigue::{CoffinManson, CycleCounter, TraceDamage};
use crate::physics::heat::{PeriodicSolver, PowerTrace, ThermalModel, TimePoint};
use itertools::Itertools;
use ordered_float::OrderedFloat;
use serde::Serialize;
use std::sync::Arc;

/// A memory limit: each of about a dozen Foster network stages stores this many gains.
const MAX_PATTERNS_TIMES_BLOCKS: usize = 1_100_000;
/// Limits on how much of the trace the report keeps.
const MAX_FRAMES: usize = 400;
const MAX_FRAME_VALUES: usize = 40_000;

/// The cache key: thermal model, each block's column and factor, trace duration, trace text, and fatigue law.
type SwingsKey = (ThermalModel, Vec<Option<usize>>, Vec<f64>, f64, FileText, Option<CoffinManson>);

static SWINGS: Cache<Swings, SwingsKey> = Cache::new(8);

/// The temperatures at selected times. A long trace is divided into intervals, and each keeps the two instants at
/// which the peak block temperature is lowest and highest.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TransientFindings {
    /// In seconds from the trace's start.
    pub times: Vec<f64>,
    /// Every block's temperature at each of the `times`.
    pub kelvin: Vec<Vec<f64>>,
}

#[derive(Clone)]
pub struct Transient {
    pub trace: PowerTrace,
    pub text: FileText,
}

#[derive(Clone)]
struct Frame {
    time: f64,
    peak: f64,
    offsets: Vec<f64>,
}

/// Statistics of each block's offset from its mean temperature, in kelvin.
struct Swings {
    spreads: Vec<OffsetHistogram>,
    /// The minimum and maximum offsets at the ends of samples.
    sample_end_extremes: Vec<[f64; 2]>,
    /// The minimum and maximum offsets at any instant.
    extremes: Vec<[f64; 2]>,
    /// The coolest and hottest frame in each interval of the trace.
    frames: Vec<[Frame; 2]>,
    /// Each block's fatigue damage per period. Empty without fatigue.
    damages: Vec<TraceDamage>,
}

/// The swings with the trace's power multiplied by `scale`.
pub struct ScaledSwings {
    swings: Arc<Swings>,
    scale: f64,
    /// The factor by which that scaling multiplies the fatigue damage.
    damage_scale: f64,
}

fn widen(ranges: &mut [[f64; 2]], values: &[f64]) {
    for ([min, max], &value) in ranges.iter_mut().zip(values) {
        *min = if value < *min { value } else { *min };
        *max = if value > *max { value } else { *max };
    }
}

impl Transient {
    /// Rejects a trace whose transient analysis would need too much memory.
    pub fn check_size(&self) -> Result<(), String> {
        let (patterns, blocks) = (PeriodicSolver::new(&self.trace).patterns(), self.trace.columns.len());
        if patterns * blocks <= MAX_PATTERNS_TIMES_BLOCKS {
            return Ok(());
        }
        let [blocks, max] =
            [blocks, MAX_PATTERNS_TIMES_BLOCKS / blocks].map(|count| format_integer(count as u64));
        Err(format!(
            "With {blocks} blocks, a trace can be followed only if it has at most {max} samples, or as many blocks whose power changes."
        ))
    }

    /// Returns the swings with the power multiplied by `scale`. `means` are the mean rises under the unscaled trace.
    pub fn swings(
        &self,
        model: &ThermalModel,
        means: &[f64],
        scale: f64,
        fatigue: Option<CoffinManson>,
        progress: Progress,
    ) -> Result<ScaledSwings, String> {
        let unscaled =
            fatigue.map(|law| CoffinManson { threshold: law.threshold / scale.max(1e-100), ..law });
        let PowerTrace { columns, factors, seconds, .. } = &self.trace;
        let key = (model.clone(), columns.clone(), factors.clone(), *seconds, self.text.clone(), unscaled);
        let swings = SWINGS.get_or_try_insert_with(key, || {
            let (blocks, empty_range) = (means.len(), [f64::INFINITY, f64::NEG_INFINITY]);
            let mut swings = Swings {
                spreads: vec![OffsetHistogram::default(); blocks],
                sample_end_extremes: vec![empty_range; blocks],
                extremes: vec![empty_range; blocks],
                frames: Vec::new(),
                damages: Vec::new(),
            };
            let intervals = (MAX_FRAME_VALUES / blocks).clamp(8, MAX_FRAMES) / 2;
            let (mut last_interval, mut cycles) = (None, unscaled.map(|law| CycleCounter::new(law, blocks)));
            PeriodicSolver::new(&self.trace).simulate(model, progress, &mut |moment, offsets| {
                let interval = (intervals as f64 * moment.time / self.trace.seconds * (1.0 - 1e-9)) as usize;
                swings.add(moment, offsets, means, last_interval.replace(interval) != Some(interval));
                cycles.iter_mut().for_each(|cycles| cycles.add(moment.time, &|block| offsets[block]));
            })?;
            swings.damages = cycles.map_or(Vec::new(), |cycles| cycles.finish(self.trace.seconds));
            Ok::<_, String>(swings)
        })?;
        Ok(ScaledSwings {
            swings,
            scale,
            damage_scale: fatigue.map_or(0.0, |law| power(scale, law.exponent)),
        })
    }
}

impl Swings {
    fn add(
        &mut self,
        TimePoint { time, weight, ends_sample }: TimePoint,
        offsets: &[f64],
        means: &[f64],
        starts_interval: bool,
    ) {
        self.spreads.iter_mut().zip(offsets).for_each(|(spread, &offset)| spread.add(offset, weight));
        widen(&mut self.extremes, offsets);
        if ends_sample {
            widen(&mut self.sample_end_extremes, offsets);
        }
        let peak = means
            .iter()
            .zip(offsets)
            .map(|(mean, offset)| mean + offset)
            .fold(f64::MIN, |a, b| if b > a { b } else { a });
        let frame = || Frame { time, peak, offsets: offsets.to_vec() };
        match self.frames.last_mut() {
            Some([coolest, _]) if !starts_interval && peak < coolest.peak => *coolest = frame(),
            Some([_, hottest]) if !starts_interval && peak > hottest.peak => *hottest = frame(),
            Some(_) if !starts_interval => {}
            _ => self.frames.push([frame(), frame()]),
        }
    }
}

impl ScaledSwings {
    /// Returns a block's minimum and maximum offsets from its mean, at the ends of samples.
    pub fn sample_end_extremes(&self, block: usize) -> [f64; 2] {
        self.swings.sample_end_extremes[block].map(|offset| self.scale * offset)
    }

    /// Returns a block's maximum offset from its mean at any instant.
    pub fn peak(&self, block: usize) -> f64 {
        self.scale * self.swings.extremes[block][1]
    }

    /// Returns each block's fatigue damage in one period of the trace.
    pub fn damages(&self) -> Vec<TraceDamage> {
        let scaled = |damage: &TraceDamage| TraceDamage {
            total: self.damage_scale * damage.total,
            fast: self.damage_scale * damage.fast,
        };
        self.swings.damages.iter().map(scaled).collect()
    }

    /// Returns each block's temperature distribution as (kelvin, fraction of time) pairs. Temperatures are clamped
    /// at `ambient`, which small errors of the Foster network could undershoot.
    pub fn distributions(&self, means: &[f64], ambient: f64) -> Vec<Vec<(f64, f64)>> {
        let block_distribution = |((spread, &[min, max]), mean): ((&OffsetHistogram, &[f64; 2]), &f64)| {
            spread
                .points()
                .map(|(offset, fraction)| {
                    ((mean + self.scale * offset.max(min).min(max)).max(ambient), fraction)
                })
                .collect()
        };
        self.swings.spreads.iter().zip(&self.swings.extremes).zip(means).map(block_distribution).collect()
    }

    pub fn findings(&self, means: &[f64]) -> TransientFindings {
        let mut frames =
            self.swings.frames.iter().flatten().sorted_by_key(|frame| OrderedFloat(frame.time)).collect_vec();
        frames.dedup_by_key(|frame| frame.time);
        let kelvins = |frame: &&Frame| {
            means
                .iter()
                .zip(&frame.offsets)
                .map(|(mean, offset)| (1e3 * (mean + self.scale * offset)).round() / 1e3)
                .collect()
        };
        TransientFindings {
            times: frames.iter().map(|frame| frame.time).collect(),
            kelvin: frames.iter().map(kelvins).collect(),
        }
    }
}
