//! The state of a tiled chip: which cores and routers work, and the resulting wear rate of every block.

use super::loads::MissionLoads;
use super::thermal_state::ThermalState;
use crate::models::die::{Part, PerPart, TiledDie};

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
    die: &'a TiledDie,
    mission: &'a MissionLoads,
    pub cores: Vec<CoreStatus>,
    /// Whether each part draws power and ages.
    pub is_live: PerPart<bool>,
    pub working: usize,
    /// The thermal state under each of the chip's loads.
    thermal_states: Vec<ThermalState<'a>>,
}

impl<'a> ChipState<'a> {
    pub fn new(die: &'a TiledDie, mission: &'a MissionLoads, spares: &[usize], keep_work: bool) -> Self {
        let (count, pooled) = (die.tile_count(), if keep_work { spares } else { &[] });
        let mut state = Self {
            die,
            mission,
            cores: vec![CoreStatus::Spare; count],
            is_live: PerPart::from_fn(count, |part| !matches!(part, Part::Core(_))),
            working: 0,
            thermal_states: mission.loads.iter().map(|load| ThermalState::new(die, load, pooled)).collect(),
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
            .for_each(|thermal| thermal.solve_leakage(self.die, &self.is_live, self.working));
    }

    /// Writes every block's wear rate under each mechanism. Returns a block that fails immediately, if any: the
    /// hottest in a thermal runaway, or one whose temperature is outside the models' range.
    #[inline]
    pub fn compute_rates(&self, rates: &mut [f64]) -> Option<usize> {
        let mut overheated = None;
        rates.fill(0.0);
        for mode in &self.mission.modes {
            let thermal = &self.thermal_states[mode.load];
            if thermal.is_runaway {
                return Some(self.hottest_block(thermal));
            }
            let rises = thermal.rises(self.working).map(|rise| mode.scale * rise);
            if let Err(error) =
                self.die.add_rates(rises, |part| self.is_live[part].then_some(&mode.wear), rates)
            {
                overheated = Some(error.block);
            }
        }
        overheated
    }

    /// Returns the hottest block that is live and wears.
    fn hottest_block(&self, thermal: &ThermalState) -> usize {
        let wearing = thermal.rises(self.working).enumerate().filter(|&(block, _)| {
            self.is_live[self.die.block_parts[block]] && self.die.wear.base_rates[block] > 0.0
        });
        wearing.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |hottest| hottest.0)
    }

    /// Returns each block's temperature, averaged over the power-on hours.
    pub fn mean_kelvins(&self) -> Vec<f64> {
        let mut kelvins = vec![0.0; self.die.block_parts.len()];
        for mode in &self.mission.modes {
            for (kelvin, rise) in kelvins.iter_mut().zip(self.thermal_states[mode.load].rises(self.working)) {
                *kelvin += mode.mode.power_on_fraction * (mode.mode.point.ambient + mode.scale * rise);
            }
        }
        kelvins
    }

    pub fn count(&self, status: CoreStatus) -> usize {
        self.cores.iter().filter(|&&core| core == status).count()
    }

    fn mark_working(&mut self, tile: usize) {
        (self.cores[tile], self.is_live[Part::Core(tile)]) = (CoreStatus::Working, true);
        self.working += 1;
    }

    /// Stops a working core, and moves its power to the nearest spare or else to all other working cores.
    fn migrate_workload(&mut self, tile: usize) {
        self.is_live[Part::Core(tile)] = false;
        self.working -= 1;
        // Distances are rounded to a micron, so that ties go to the lowest tile index.
        let spares = (0..self.cores.len()).filter(|&other| self.cores[other] == CoreStatus::Spare);
        let tiles = &self.die.tiling.tiles;
        let replacement =
            spares.min_by_key(|&spare| (tiles[tile].distance(&tiles[spare]) * 1e6 + 0.5) as u64);
        replacement.into_iter().for_each(|replacement| self.mark_working(replacement));
        self.thermal_states.iter_mut().for_each(|thermal| thermal.stop_core(tile, replacement));
    }

    /// Fails a core or a tile's routers. A failure of the shared blocks ends the chip, and leaves its state as it is.
    pub fn fail(&mut self, part: Part) {
        match part {
            Part::Shared => return,
            Part::Core(tile) => self.cores[tile] = CoreStatus::Failed,
            Part::Routers(tile) => {
                if self.cores[tile] != CoreStatus::Disconnected {
                    self.cores[tile] = CoreStatus::Failed;
                }
                self.is_live[part] = false;
                self.thermal_states.iter_mut().for_each(|thermal| thermal.stop_routers(tile));
                self.keep_largest_component();
            }
        }
        for tile in 0..self.cores.len() {
            if self.is_live[Part::Core(tile)] && self.cores[tile] != CoreStatus::Working {
                self.migrate_workload(tile);
            }
        }
        self.solve_leakage();
    }

    /// Keeps only the connected component with the most usable cores. Ties go to the one with the lowest tile index.
    fn keep_largest_component(&mut self) {
        let count = self.cores.len();
        let is_usable = |core: CoreStatus| matches!(core, CoreStatus::Working | CoreStatus::Spare);
        // Each component is labelled by its lowest tile index.
        let (mut components, mut stack) = (vec![usize::MAX; count], Vec::new());
        let (mut best_component, mut max_usable) = (0, 0);
        for first in 0..count {
            let mut usable = 0;
            stack.push(first);
            while let Some(tile) = stack.pop() {
                if self.is_live[Part::Routers(tile)] && components[tile] == usize::MAX {
                    components[tile] = first;
                    usable += usize::from(is_usable(self.cores[tile]));
                    stack.extend(&self.die.tiling.tiles[tile].neighbours);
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
