//! Fast simulation of chips whose states can all be tabulated: SIMD over four cores, in single precision.
//!
//! A failed core, or a padding lane in the last vector, has an infinite scale. It therefore accumulates no wear and is
//! never the next to fail.

use super::ageing::{Ageing, FAILED, Layout};
use super::schedule::Schedule;
use crate::physics::weibull::conditional_mean_life;
use crate::sampling::Simulation;
use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use wide::{f32x4, i32x4, u32x4};

/// Tabulating more rows of a mesh than this costs more time than it saves.
const MAX_MESH_ROWS: usize = 20_000;
/// Phases are stepped through one by one here, so with more of them the binary search of `EventSimulator` is faster.
const MAX_MESH_PHASES: usize = 24;
/// Floor on a working core's remaining life, which rounding could otherwise make zero or negative.
const MIN_LIFE: f32 = 1e-30;

pub struct TabulatedSimulator {
    pub cores: usize,
    /// SIMD vectors per row.
    pub width: usize,
    pub inverse_shape: f32,
    pub schedule: Schedule,
    /// For each state: a row of scales for each phase and then, with several phases, a row of mean scales.
    pub scales: Vec<f32x4>,
    pub next: Arc<[u32]>,
}

fn count_subsets(cores: usize, max_failed: usize) -> f64 {
    (0..max_failed).rev().fold(1.0, |sum, failed| 1.0 + sum * (cores - failed) as f64 / (failed + 1) as f64)
}

impl TabulatedSimulator {
    /// Tabulates the states, or returns `None` if there are too many.
    pub fn new(ageing: &Ageing) -> Option<Self> {
        let Ageing { cores, shape, ref schedule, .. } = *ageing;
        let (width, inverse_shape) = (cores.div_ceil(4), 1.0 / shape as f32);
        let mut tabulated = Self {
            cores,
            width,
            inverse_shape,
            schedule: schedule.clone(),
            scales: vec![],
            next: Arc::new([]),
        };
        match &ageing.layout {
            Layout::Table { next } => {
                (0..ageing.wear_rates.count())
                    .step_by(cores)
                    .for_each(|first| tabulated.add_state(ageing, &|core| Some(first + core)));
                tabulated.next = next.clone();
            }
            Layout::Mesh { .. } => {
                let rows = count_subsets(cores, schedule.max_tolerated) * schedule.phases() as f64;
                if cores > 64 || schedule.phases() > MAX_MESH_PHASES || rows > MAX_MESH_ROWS as f64 {
                    return None;
                }
                tabulated.list_mesh_states(ageing);
            }
        }
        Some(tabulated)
    }

    fn list_mesh_states(&mut self, ageing: &Ageing) {
        let mut states = VecDeque::from([(0u64, ageing.initial_state())]);
        let (mut state_indices, mut next) = (HashMap::new(), Vec::new());
        while let Some((set, state)) = states.pop_front() {
            let profile = ageing.profiles_in(&state);
            self.add_state(ageing, &|core| {
                (state.groups[core] != FAILED).then(|| profile(state.groups[core].into()))
            });
            for core in (0..self.cores).filter(|_| state.failures < self.schedule.max_tolerated) {
                let state_index = state_indices.len() as u32 + 1;
                let add = || {
                    let mut after = state.clone();
                    ageing.fail(&mut after, core, |_, _| {});
                    states.push_back((set | 1 << core, after));
                    state_index
                };
                next.push(if state.groups[core] == FAILED {
                    0
                } else {
                    *state_indices.entry(set | 1 << core).or_insert_with(add)
                });
            }
        }
        self.next = next.into();
    }

    fn add_state(
        &mut self,
        Ageing { wear_rates, schedule, .. }: &Ageing,
        profile_of: &dyn Fn(usize) -> Option<usize>,
    ) {
        for row in 0..self.rows_per_state() {
            let rate = |profile| {
                if row < schedule.phases() {
                    wear_rates.rate(profile, row)
                } else {
                    wear_rates.mean_rate(profile, schedule)
                }
            };
            let scale = |core: usize| {
                let profile = if core < self.cores { profile_of(core) } else { None };
                profile.map_or(f32::INFINITY, |profile| (1.0 / rate(profile)) as f32)
            };
            self.scales.extend(
                (0..self.width)
                    .map(|vector| f32x4::new(std::array::from_fn(|lane| scale(4 * vector + lane)))),
            );
        }
    }

    fn rows_per_state(&self) -> usize {
        self.schedule.phases() + usize::from(self.schedule.phases() > 1)
    }

    /// Converts random draws to Weibull lifetimes with scale 1.
    pub fn draw_lives(&self, draws: &[u32x4]) -> Vec<f32x4> {
        let mut lives: Vec<f32x4> = draws.iter().map(|&draws| exponential(draws)).collect();
        match self.inverse_shape {
            0.5 => lives.iter_mut().for_each(|life| *life = life.sqrt()),
            1.0 => {}
            exponent => lives.iter_mut().for_each(|life| *life = (life.ln() * exponent).exp()),
        }
        lives
    }

    /// Simulates a constant load. All trials advance one failure at a time, so the processor can overlap their work.
    #[inline(always)]
    fn run_constant(&self, width: usize, remaining: &mut [f32x4], lives: &mut [f64], apply_final_wear: bool) {
        let mut states = vec![0; lives.len()];
        lives.fill(0.0);
        for _ in 0..self.schedule.max_tolerated {
            for ((remaining, life), state) in
                remaining.chunks_exact_mut(width).zip(&mut *lives).zip(&mut states)
            {
                let scales = &self.scales[*state * width..][..width];
                let (core, time) = first_to_fail(remaining, scales);
                apply_wear(remaining, scales, time);
                *life += f64::from(time);
                *state = self.next[*state * self.cores + core] as usize;
            }
        }
        for ((remaining, life), state) in remaining.chunks_exact_mut(width).zip(lives).zip(states) {
            let scales = &self.scales[state * width..][..width];
            let time = first_to_fail(remaining, scales).1;
            if apply_final_wear {
                apply_wear(remaining, scales, time);
            }
            *life += f64::from(time);
        }
    }

    /// Writes each trial's lifetime to `lives`. On entry, `remaining` holds a row of core lifetimes at scale 1 per
    /// trial. On return it holds their remaining lives, if the load is constant and `apply_final_wear` is set.
    fn run(&self, remaining: &mut [f32x4], lives: &mut [f64], apply_final_wear: bool) {
        if self.schedule.phases() > 1 {
            for (life, remaining) in lives.iter_mut().zip(remaining.chunks_exact_mut(self.width)) {
                *life = self.run_phased(remaining);
            }
            return;
        }
        // A constant width lets the compiler unroll the loops.
        match self.width {
            3 => self.run_constant(3, remaining, lives, apply_final_wear),
            width => self.run_constant(width, remaining, lives, apply_final_wear),
        }
    }

    fn run_phased(&self, remaining: &mut [f32x4]) -> f64 {
        let schedule = &self.schedule;
        let (mut state, mut failures) = (0, 0);
        let (mut cycles, mut phase, mut offset) = (0.0, 0, 0.0);
        let mut may_skip = true;
        while failures <= schedule.tolerated[phase] {
            let row =
                |row: usize| &self.scales[(state * self.rows_per_state() + row) * self.width..][..self.width];
            // A whole cycle causes the same wear wherever it starts, so skip all cycles in which no core fails.
            if may_skip && failures <= schedule.min_tolerated {
                let whole_cycles = (f64::from(first_to_fail(remaining, row(schedule.phases())).1)
                    / schedule.length())
                .floor();
                apply_wear(remaining, row(schedule.phases()), (whole_cycles * schedule.length()) as f32);
                cycles += whole_cycles;
            }
            let (core, time) = first_to_fail(remaining, row(phase));
            let phase_time_left = schedule.edges[phase + 1] - offset;
            apply_wear(remaining, row(phase), time.min(phase_time_left as f32));
            if f64::from(time) <= phase_time_left {
                offset += f64::from(time);
                failures += 1;
                state = self.next.get(state * self.cores + core).map_or(0, |&next| next as usize);
                may_skip = true;
            } else {
                phase = if phase + 1 == schedule.phases() { 0 } else { phase + 1 };
                offset = schedule.edges[phase];
                cycles += f64::from(phase == 0);
                // Rounding may have left more than a cycle before the next failure.
                may_skip = phase == 0;
            }
        }
        cycles * schedule.length() + offset
    }
}

/// Converts random draws to exponential variates with mean 1.
#[inline]
pub fn exponential(draws: u32x4) -> f32x4 {
    let uniform = (f32x4::from_i32x4(bytemuck::cast(draws >> 1u32)) + 0.5) * (1.0 / 2_147_483_648.0);
    -uniform.fast_min(f32x4::splat(1.0 - f32::EPSILON / 2.0)).ln()
}

/// Returns the core that fails first at these scales, and the time until it fails.
#[inline(always)]
fn first_to_fail(remaining: &[f32x4], scales: &[f32x4]) -> (usize, f32) {
    // Positive floats order like their bits. With the core's index in the low bits, one minimum gives the argmin.
    let index_mask = (4 * remaining.len()).next_power_of_two() as u32 - 1;
    let (mut minimum, mut cores) = (i32x4::splat(i32::MAX), i32x4::new([0, 1, 2, 3]));
    for (&remaining, &scale) in remaining.iter().zip(scales) {
        minimum = minimum
            .min(bytemuck::cast::<_, i32x4>(remaining * scale) & i32x4::splat(!index_mask as i32) | cores);
        cores += i32x4::splat(4);
    }
    let core = (minimum.reduce_min() as u32 & index_mask) as usize;
    (core, bytemuck::cast_slice::<_, f32>(remaining)[core] * bytemuck::cast_slice::<_, f32>(scales)[core])
}

#[inline(always)]
fn apply_wear(remaining: &mut [f32x4], scales: &[f32x4], time: f32) {
    for (remaining, &scale) in remaining.iter_mut().zip(scales) {
        *remaining = (*remaining - f32x4::splat(time) / scale).fast_max(f32x4::splat(MIN_LIFE));
    }
}

impl Simulation for &TabulatedSimulator {
    fn dimensions(&self) -> usize {
        4 * self.width
    }

    fn cost(&self) -> f64 {
        let steps = if self.schedule.phases() > 1 { 5.0 + self.schedule.phases() as f64 } else { 1.0 };
        self.width as f64 * 10.0
            + (6.0 + 2.0 * self.width as f64) * steps * (self.schedule.min_tolerated + 1) as f64
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], _: &mut [f64]) {
        self.run(&mut self.draw_lives(draws), lives, false);
    }

    fn simulate_with_means(&self, draws: &[u32x4], lives: &mut [f64], means: &mut [f64], _: &mut [f64]) {
        let core_lives = self.draw_lives(draws);
        let mut remaining = core_lives.clone();
        self.run(&mut remaining, lives, true);
        // For a shape below 1, wear is too small a part of a core's life to compute by subtraction (cancellation).
        if self.schedule.phases() > 1 || self.inverse_shape > 1.0 {
            return means.copy_from_slice(lives);
        }
        let shape = 1.0 / self.inverse_shape;
        let hazard = |(&life, &remaining): (&f32x4, &f32x4)| {
            ((life - remaining).fast_max(f32x4::splat(MIN_LIFE)).ln() * shape)
                .fast_max(f32x4::splat(-80.0))
                .exp()
        };
        let hazards: Vec<f32x4> = core_lives.iter().zip(&remaining).map(hazard).collect();
        for ((mean, life), row) in means.iter_mut().zip(lives).zip(hazards.chunks_exact(self.width)) {
            let hazard: f32 = row.iter().map(|lanes| lanes.reduce_add()).sum();
            *mean =
                conditional_mean_life(*life, self.schedule.max_tolerated + 1, hazard.into(), shape.into());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{event_driven::EventSimulator, fields::MulticoreScenario, mesh::Mesh};
    use super::*;
    use crate::fields::{Diagnostics, parse_typed};
    use crate::sampling::independent_draws;
    use serde_json::json;

    /// The tightest precision that a scenario can request is 1e-6.
    #[test]
    fn single_precision_bias_is_negligible() {
        let phased =
            [0.6, 0.4, 0.15].map(|utilization| json!({ "utilization": utilization, "duration": 730 }));
        for workload in [json!([{ "utilization": 0.5 }]), json!(phased)] {
            for shape in [0.25, 0.5, 2.0, 20.0, 100.0] {
                let scenario: MulticoreScenario =
                    parse_typed(json!({ "rows": 3, "cols": 4, "required": 8, "workload": workload })).0;
                let ageing = Mesh::read(&scenario, &mut Diagnostics::default()).unwrap().ageing(shape);
                let draws = independent_draws(1, 0, 12 * 100_000);
                let [single, double] = [
                    &&TabulatedSimulator::new(&ageing).unwrap() as &dyn Simulation,
                    &EventSimulator::new(&ageing),
                ]
                .map(|method| {
                    let mut lives = vec![0.0; 100_000];
                    method.simulate(&draws, &mut lives, &mut []);
                    lives.iter().sum::<f64>()
                });
                println!("shape {shape}: {:e}", single / double - 1.0);
                assert!((single / double - 1.0).abs() < 1e-7, "shape {shape}: {single} against {double}");
            }
        }
    }
}
