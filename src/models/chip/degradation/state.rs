//! The state of a tiled chip: which cores and routers work, and the resulting wear rate of every block.

use super::thermal_state::ThermalState;
use super::tiled_chip::TiledChip;
use crate::models::die::Tile;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CoreStatus {
    Working,
    Spare,
    /// The core or its own router has failed.
    Failed,
    /// The core is intact, but disconnected from the main component of the mesh.
    Disconnected,
}

#[derive(Clone)]
pub struct ChipState<'a> {
    chip: &'a TiledChip,
    pub tiles: &'a [Tile],
    pub cores: Vec<CoreStatus>,
    /// Whether each heat source (each core, each tile's routers, the shared blocks) draws power and ages.
    pub running: Vec<bool>,
    pub working: usize,
    /// The thermal state under each of the chip's loads.
    thermal_states: Vec<ThermalState<'a>>,
}

impl<'a> ChipState<'a> {
    pub fn new(chip: &'a TiledChip, tiles: &'a [Tile], spares: &[usize], keep_work: bool) -> Self {
        let count = tiles.len();
        let mut state = Self {
            chip,
            tiles,
            cores: vec![CoreStatus::Spare; count],
            running: (0..=2 * count).map(|source| source >= count).collect(),
            working: 0,
            thermal_states: chip
                .loads
                .iter()
                .map(|load| ThermalState::new(load, count, if keep_work { spares } else { &[] }))
                .collect(),
        };
        for tile in (0..count).filter(|tile| !spares.contains(tile)) {
            state.mark_working(tile);
            state.thermal_states.iter_mut().for_each(|thermal| thermal.start_core(tile, tile));
        }
        state.solve_leakage();
        state
    }

    fn solve_leakage(&mut self) {
        self.thermal_states
            .iter_mut()
            .for_each(|thermal| thermal.solve_leakage(&self.chip.sources, &self.running, self.working));
    }

    /// Writes every block's wear rate under each mechanism. Returns a block that fails immediately, if any: the
    /// hottest in a thermal runaway, or one whose temperature is outside the models' range.
    #[inline]
    pub fn compute_rates(&self, rates: &mut [f64]) -> Option<usize> {
        let (chip, mut overheated) = (self.chip, None);
        rates.fill(0.0);
        for mode in &chip.modes {
            let thermal = &self.thermal_states[mode.load];
            if thermal.is_runaway {
                return Some(self.hottest_block(thermal));
            }
            for (block, (rates, rise)) in
                rates.chunks_exact_mut(chip.mechanism_count).zip(thermal.rises(self.working)).enumerate()
            {
                if self.running[chip.sources[block]] && !chip.add_rates(mode, block, mode.scale * rise, rates)
                {
                    overheated = Some(block);
                }
            }
        }
        overheated
    }

    /// Returns the hottest block that is running and wears.
    fn hottest_block(&self, thermal: &ThermalState) -> usize {
        let running = thermal.rises(self.working).enumerate().filter(|&(block, _)| {
            self.running[self.chip.sources[block]] && self.chip.wear_rates[block] > 0.0
        });
        running.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |hottest| hottest.0)
    }

    /// Returns each block's temperature, averaged over the power-on hours.
    pub fn mean_kelvins(&self) -> Vec<f64> {
        let mut kelvins = vec![0.0; self.chip.sources.len()];
        for mode in &self.chip.modes {
            for (kelvin, rise) in kelvins.iter_mut().zip(self.thermal_states[mode.load].rises(self.working)) {
                *kelvin += mode.conditions.power_on_fraction * (mode.conditions.ambient + mode.scale * rise);
            }
        }
        kelvins
    }

    pub fn count(&self, status: CoreStatus) -> usize {
        self.cores.iter().filter(|&&core| core == status).count()
    }

    fn mark_working(&mut self, tile: usize) {
        (self.cores[tile], self.running[tile]) = (CoreStatus::Working, true);
        self.working += 1;
    }

    /// Stops a working core, and moves its power to the nearest spare or else to all other working cores.
    fn migrate_workload(&mut self, tile: usize) {
        self.running[tile] = false;
        self.working -= 1;
        // Distances are rounded to a micron, so that ties go to the lowest tile index.
        let spares = (0..self.cores.len()).filter(|&other| self.cores[other] == CoreStatus::Spare);
        let replacement =
            spares.min_by_key(|&spare| (self.tiles[tile].distance(&self.tiles[spare]) * 1e6 + 0.5) as u64);
        replacement.into_iter().for_each(|replacement| self.mark_working(replacement));
        self.thermal_states.iter_mut().for_each(|thermal| thermal.stop_core(tile, replacement));
    }

    /// Fails a heat source. Indices below the tile count are cores, and the following ones are the tiles' routers.
    pub fn fail(&mut self, source: usize) {
        let (count, tile) = (self.tiles.len(), source % self.tiles.len());
        if self.cores[tile] != CoreStatus::Disconnected || source < count {
            self.cores[tile] = CoreStatus::Failed;
        }
        if source >= count {
            self.running[source] = false;
            self.thermal_states.iter_mut().for_each(|thermal| thermal.stop_routers(source));
            self.keep_largest_component();
        }
        for tile in 0..count {
            if self.running[tile] && self.cores[tile] != CoreStatus::Working {
                self.migrate_workload(tile);
            }
        }
        self.solve_leakage();
    }

    /// Keeps only the connected component with the most usable cores. Ties go to the one with the lowest tile index.
    fn keep_largest_component(&mut self) {
        let count = self.tiles.len();
        let is_usable = |core: CoreStatus| matches!(core, CoreStatus::Working | CoreStatus::Spare);
        // Each component is labelled by its lowest tile index.
        let (mut components, mut stack) = (vec![usize::MAX; count], Vec::new());
        let (mut best_component, mut max_usable) = (0, 0);
        for first in 0..count {
            let mut usable = 0;
            stack.push(first);
            while let Some(tile) = stack.pop() {
                if self.running[count + tile] && components[tile] == usize::MAX {
                    components[tile] = first;
                    usable += usize::from(is_usable(self.cores[tile]));
                    stack.extend(&self.tiles[tile].neighbours);
                }
            }
            if usable > max_usable {
                (best_component, max_usable) = (first, usable);
            }
        }
        for (core, component) in self.cores.iter_mut().zip(components) {
            if is_usable(*core) && component != best_component {
                *core = CoreStatus::Disconnected;
            }
        }
    }
}
