//! Tracks how one load's power is divided among the cores, and the resulting temperature rise of every block.

use super::loads::Load;
use crate::models::die::{Part, PerPart, TiledDie};
use crate::numeric::add_scaled;

#[derive(Clone)]
pub struct ThermalState<'a> {
    load: &'a Load,
    /// The power assigned to each core. `pooled_watts` is divided evenly among the working cores in addition.
    assigned_watts: Vec<f64>,
    pooled_watts: f64,
    /// Each block's rise from all but the pooled power. `pooled_rises` is its rise from 1 W in every working core.
    base_rises: Vec<f64>,
    pooled_rises: Vec<f64>,
    /// The part of `base_rises` that is due to leakage. Empty without leakage.
    leakage_rises: Vec<f64>,
    /// Whether there is thermal runaway: the leakage has no steady state.
    pub is_runaway: bool,
}

impl<'a> ThermalState<'a> {
    /// Creates the state with no core started. The power of the `pooled` tiles is divided among the working cores.
    pub fn new(die: &TiledDie, load: &'a Load, pooled: &[usize]) -> Self {
        let without_cores = |part| if let Part::Core(_) = part { 0.0 } else { load.watts[part] };
        let base_rises = load.responses.rises(&PerPart::from_fn(die.tile_count(), without_cores));
        Self {
            load,
            assigned_watts: load.watts.cores().into(),
            pooled_watts: pooled.iter().map(|&tile| load.watts[Part::Core(tile)]).sum(),
            pooled_rises: vec![0.0; base_rises.len()],
            base_rises,
            leakage_rises: Vec::new(),
            is_runaway: false,
        }
    }

    /// Returns each block's temperature rise, given the number of `working` cores.
    #[inline]
    pub fn rises(&self, working: usize) -> impl Iterator<Item = f64> {
        let watts_per_core = self.pooled_watts / working.max(1) as f64;
        self.base_rises
            .iter()
            .zip(&self.pooled_rises)
            .map(move |(base_rise, pooled)| base_rise + watts_per_core * pooled)
    }

    /// Solves for the steady-state leakage. Only live parts leak.
    pub fn solve_leakage(&mut self, die: &TiledDie, is_live: &PerPart<bool>, working: usize) {
        let Some(leakage) = &self.load.leakage else { return };
        add_scaled(&mut self.base_rises, &self.leakage_rises, -1.0);
        let base: Vec<f64> = self.rises(working).map(|rise| leakage.ambient + rise).collect();
        let (rises, is_steady) = leakage.rises(die, &base, is_live);
        add_scaled(&mut self.base_rises, &rises, 1.0);
        (self.leakage_rises, self.is_runaway) = (rises, !is_steady);
    }

    /// Starts the core of `tile` with the workload of tile `from`.
    pub fn start_core(&mut self, tile: usize, from: usize) {
        self.assigned_watts[tile] = self.assigned_watts[from];
        self.load.responses.add(&mut self.base_rises, Part::Core(tile), self.assigned_watts[tile]);
        self.load.responses.add(&mut self.pooled_rises, Part::Core(tile), 1.0);
    }

    /// Stops the core of `tile`. Its workload moves to `replacement`, or else is divided among all working cores.
    pub fn stop_core(&mut self, tile: usize, replacement: Option<usize>) {
        self.load.responses.add(&mut self.base_rises, Part::Core(tile), -self.assigned_watts[tile]);
        self.load.responses.add(&mut self.pooled_rises, Part::Core(tile), -1.0);
        match replacement {
            Some(replacement) => self.start_core(replacement, tile),
            None => self.pooled_watts += self.assigned_watts[tile],
        }
    }

    pub fn stop_routers(&mut self, tile: usize) {
        let routers = Part::Routers(tile);
        self.load.responses.add(&mut self.base_rises, routers, -self.load.watts[routers]);
    }
}
