//! The state of a tiled chip: which cores and routers work, and the resulting wear rate of every block.

use super::heat::Heat;
use super::tiled_chip::TiledChip;
use crate::models::die::Tile;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Core {
    Working,
    Spare,
    /// The core or its own router has failed.
    Dead,
    /// The core is intact, but disconnected from the main component of the mesh.
    CutOff,
}

#[derive(Clone)]
pub struct State<'a> {
    chip: &'a TiledChip,
    pub tiles: &'a [Tile],
    pub cores: Vec<Core>,
    /// Whether each heat source (each core, each tile's routers, the shared blocks) draws power and ages.
    pub running: Vec<bool>,
    pub working: usize,
    /// The thermal state under each of the chip's loads.
    heats: Vec<Heat<'a>>,
}

impl<'a> State<'a> {
    pub fn new(chip: &'a TiledChip, tiles: &'a [Tile], spares: &[usize], keep_work: bool) -> Self {
        let count = tiles.len();
        let mut state = Self {
            chip,
            tiles,
            cores: vec![Core::Spare; count],
            running: (0..=2 * count).map(|source| source >= count).collect(),
            working: 0,
            heats: chip
                .loads
                .iter()
                .map(|load| Heat::new(load, count, if keep_work { spares } else { &[] }))
                .collect(),
        };
        for tile in (0..count).filter(|tile| !spares.contains(tile)) {
            state.mark_working(tile);
            state.heats.iter_mut().for_each(|heat| heat.start_core(tile, tile));
        }
        state.settle_leakage();
        state
    }

    fn settle_leakage(&mut self) {
        self.heats
            .iter_mut()
            .for_each(|heat| heat.settle_leakage(&self.chip.sources, &self.running, self.working));
    }

    /// Writes every block's wear rate under each mechanism. Returns a block that fails immediately, if any: the
    /// hottest in a thermal runaway, or one whose temperature is outside the models' range.
    #[inline]
    pub fn find_rates(&self, rates: &mut [f64]) -> Option<usize> {
        let (chip, mut overheated) = (self.chip, None);
        rates.fill(0.0);
        for mode in &chip.modes {
            let heat = &self.heats[mode.load];
            if heat.runs_away {
                return Some(self.hottest_block(heat));
            }
            for (block, (rates, rise)) in
                rates.chunks_exact_mut(chip.causes).zip(heat.rises(self.working)).enumerate()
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
    fn hottest_block(&self, heat: &Heat) -> usize {
        let running = heat.rises(self.working).enumerate().filter(|&(block, _)| {
            self.running[self.chip.sources[block]] && self.chip.wear_rates[block] > 0.0
        });
        running.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |hottest| hottest.0)
    }

    /// Returns each block's temperature, averaged over the power-on hours.
    pub fn mean_kelvins(&self) -> Vec<f64> {
        let mut kelvins = vec![0.0; self.chip.sources.len()];
        for mode in &self.chip.modes {
            for (kelvin, rise) in kelvins.iter_mut().zip(self.heats[mode.load].rises(self.working)) {
                *kelvin += mode.conditions.share_on * (mode.conditions.ambient + mode.scale * rise);
            }
        }
        kelvins
    }

    pub fn count(&self, kind: Core) -> usize {
        self.cores.iter().filter(|&&core| core == kind).count()
    }

    fn mark_working(&mut self, tile: usize) {
        (self.cores[tile], self.running[tile]) = (Core::Working, true);
        self.working += 1;
    }

    /// Stops a working core, and moves its power to the nearest spare or else to all other working cores.
    fn hand_over(&mut self, tile: usize) {
        self.running[tile] = false;
        self.working -= 1;
        // Distances are rounded to a micron, so that ties go to the lowest tile index.
        let spares = (0..self.cores.len()).filter(|&other| self.cores[other] == Core::Spare);
        let heir =
            spares.min_by_key(|&spare| (self.tiles[tile].distance(&self.tiles[spare]) * 1e6 + 0.5) as u64);
        heir.into_iter().for_each(|heir| self.mark_working(heir));
        self.heats.iter_mut().for_each(|heat| heat.stop_core(tile, heir));
    }

    /// Fails a heat source. Indices below the tile count are cores, and the following ones are the tiles' routers.
    pub fn fail(&mut self, source: usize) {
        let (count, tile) = (self.tiles.len(), source % self.tiles.len());
        if self.cores[tile] != Core::CutOff || source < count {
            self.cores[tile] = Core::Dead;
        }
        if source >= count {
            self.running[source] = false;
            self.heats.iter_mut().for_each(|heat| heat.stop_routers(source));
            self.cut_off_the_smaller_parts();
        }
        for tile in 0..count {
            if self.running[tile] && self.cores[tile] != Core::Working {
                self.hand_over(tile);
            }
        }
        self.settle_leakage();
    }

    /// Keeps only the connected component with the most usable cores. Ties go to the one with the lowest tile index.
    fn cut_off_the_smaller_parts(&mut self) {
        let count = self.tiles.len();
        let is_good = |core: Core| matches!(core, Core::Working | Core::Spare);
        // Each component is labelled by its lowest tile index.
        let (mut parts, mut open) = (vec![usize::MAX; count], Vec::new());
        let (mut best_part, mut most_good) = (0, 0);
        for first in 0..count {
            let mut good = 0;
            open.push(first);
            while let Some(tile) = open.pop() {
                if self.running[count + tile] && parts[tile] == usize::MAX {
                    parts[tile] = first;
                    good += usize::from(is_good(self.cores[tile]));
                    open.extend(&self.tiles[tile].neighbours);
                }
            }
            if good > most_good {
                (best_part, most_good) = (first, good);
            }
        }
        for (core, part) in self.cores.iter_mut().zip(parts) {
            if is_good(*core) && part != best_part {
                *core = Core::CutOff;
            }
        }
    }
}
