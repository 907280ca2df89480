//! Which cores and routers work, who carries which power, and how hot that makes every block.

use super::tiled_chip::TiledChip;
use crate::models::die::Tile;
use crate::numeric::add_scaled;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Core {
    Working,
    Spare,
    /// It failed, or its own router did.
    Dead,
    /// It is sound, but outside the part of the mesh that counts.
    CutOff,
}

#[derive(Clone)]
pub struct State<'a> {
    chip: &'a TiledChip,
    pub tiles: &'a [Tile],
    pub cores: Vec<Core>,
    /// Whether each core, each tile's routers and the shared blocks draw power and age.
    pub running: Vec<bool>,
    pub working: usize,
    /// The watts that each core was given, and those that all working cores share evenly.
    own_watts: Vec<f64>,
    pooled_watts: f64,
    /// Every block's rise from all but the pooled watts, and from one watt in every working core.
    own_rises: Vec<f64>,
    pooled_rises: Vec<f64>,
    /// And from the leakage, which `own_rises` includes. Empty if the chip does not leak.
    leakage_rises: Vec<f64>,
    /// Whether the leakage has no steady state.
    pub runs_away: bool,
}

impl<'a> State<'a> {
    pub fn new(chip: &'a TiledChip, tiles: &'a [Tile], spares: &[usize], keep_work: bool) -> Self {
        let (count, cold) = (tiles.len(), vec![0.0; chip.sources.len()]);
        let mut state = Self {
            chip,
            tiles,
            cores: vec![Core::Spare; count],
            running: (0..=2 * count).map(|source| source >= count).collect(),
            working: 0,
            own_watts: vec![0.0; count],
            pooled_watts: spares.iter().filter(|_| keep_work).map(|&tile| chip.watts[tile]).sum(),
            own_rises: cold.clone(),
            pooled_rises: cold,
            leakage_rises: Vec::new(),
            runs_away: false,
        };
        for routers_or_shared in count..=2 * count {
            add_scaled(
                &mut state.own_rises,
                &chip.responses[routers_or_shared],
                chip.watts[routers_or_shared],
            );
        }
        for tile in (0..count).filter(|tile| !spares.contains(tile)) {
            state.start(tile, chip.watts[tile]);
        }
        state.settle_leakage();
        state
    }

    fn settle_leakage(&mut self) {
        let Some(leakage) = &self.chip.leakage else { return };
        add_scaled(&mut self.own_rises, &self.leakage_rises, -1.0);
        let base: Vec<f64> = self.rises().map(|rise| self.chip.ambient + rise).collect();
        let (rises, is_steady) = leakage.rises(&base, &self.chip.sources, &self.running);
        add_scaled(&mut self.own_rises, &rises, 1.0);
        (self.leakage_rises, self.runs_away) = (rises, !is_steady);
    }

    /// Of those that are running.
    pub fn hottest_block(&self) -> usize {
        let running = self.rises().enumerate().filter(|&(block, _)| {
            self.running[self.chip.sources[block]] && self.chip.wear_rates[block] > 0.0
        });
        running.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |hottest| hottest.0)
    }

    #[inline]
    pub fn rises(&self) -> impl Iterator<Item = f64> {
        let each = self.pooled_watts / self.working.max(1) as f64;
        self.own_rises.iter().zip(&self.pooled_rises).map(move |(own, pooled)| own + each * pooled)
    }

    pub fn count(&self, kind: Core) -> usize {
        self.cores.iter().filter(|&&core| core == kind).count()
    }

    fn start(&mut self, tile: usize, watts: f64) {
        (self.cores[tile], self.running[tile], self.own_watts[tile]) = (Core::Working, true, watts);
        self.working += 1;
        add_scaled(&mut self.own_rises, &self.chip.responses[tile], watts);
        add_scaled(&mut self.pooled_rises, &self.chip.responses[tile], 1.0);
    }

    /// Stops a working core, and hands its power to the nearest spare or else to all the others.
    fn hand_over(&mut self, tile: usize) {
        let watts = self.own_watts[tile];
        self.running[tile] = false;
        self.working -= 1;
        add_scaled(&mut self.own_rises, &self.chip.responses[tile], -watts);
        add_scaled(&mut self.pooled_rises, &self.chip.responses[tile], -1.0);
        // Distances are rounded to a micron, so that equal ones go to the first tile.
        let spares = (0..self.cores.len()).filter(|&other| self.cores[other] == Core::Spare);
        match spares.min_by_key(|&spare| (self.tiles[tile].distance(&self.tiles[spare]) * 1e6 + 0.5) as u64) {
            Some(spare) => self.start(spare, watts),
            None => self.pooled_watts += watts,
        }
    }

    /// `source` is a tile's core, or after those, its routers.
    pub fn fail(&mut self, source: usize) {
        let (count, tile) = (self.tiles.len(), source % self.tiles.len());
        if self.cores[tile] != Core::CutOff || source < count {
            self.cores[tile] = Core::Dead;
        }
        if source >= count {
            self.running[source] = false;
            add_scaled(&mut self.own_rises, &self.chip.responses[source], -self.chip.watts[source]);
            self.cut_off_the_smaller_parts();
        }
        for tile in 0..count {
            if self.running[tile] && self.cores[tile] != Core::Working {
                self.hand_over(tile);
            }
        }
        self.settle_leakage();
    }

    /// Of parts with equally many good cores, the one with the first tile counts.
    fn cut_off_the_smaller_parts(&mut self) {
        let count = self.tiles.len();
        let is_good = |core: Core| matches!(core, Core::Working | Core::Spare);
        // Each part of the mesh goes by its first tile.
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
