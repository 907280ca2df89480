//! The die as a mesh of tiles.

use super::Die;
use super::tile_names::{Named, find_tiles, numbers_of};
use crate::fields::{Checked, Field, Kind, Problems, quote, quote_some};
use crate::formats::names::Names;
use crate::physics::floorplan::Rectangle;
use crate::physics::heat::Pattern;
use serde::Serialize;

const NAME: Kind = Kind::Text { longest: 200 };

pub const TILES: Field = Field::list(
    "tiles",
    "Tiles",
    &Field::object(
        "",
        "Tile",
        &[
            Field::new("name", "Name", NAME).help("What to call it."),
            Field::list("blocks", "Blocks", &Field::new("", "Block", NAME), 1, 20_000)
                .help("Its blocks' names."),
        ],
    ),
    1,
    1024,
)
.optional()
.help("In place of the tiles found from the blocks' names. A block in no tile is shared.");

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Tile {
    pub name: String,
    /// Places in the floorplan.
    pub core: Vec<usize>,
    pub routers: Vec<usize>,
    /// Left, bottom, width and height, in metres.
    pub bounds: [f64; 4],
    pub neighbours: Vec<usize>,
}

pub struct Tiling {
    pub tiles: Vec<Tile>,
    pub shared: Vec<usize>,
}

impl Tile {
    pub fn rectangle(&self) -> Rectangle {
        Rectangle { corner: [self.bounds[0], self.bounds[1]], size: [self.bounds[2], self.bounds[3]] }
    }

    /// Along the axes, as traffic goes.
    pub fn distance(&self, other: &Self) -> f64 {
        let (here, there) = (self.rectangle().centre(), other.rectangle().centre());
        (here[0] - there[0]).abs() + (here[1] - there[1]).abs()
    }

    pub fn blocks(&self) -> impl Iterator<Item = usize> + Clone {
        self.core.iter().chain(&self.routers).copied()
    }
}

fn listed(die: &Die, tiles: &[Checked], path: &str, problems: &mut Problems) -> Option<Vec<Named>> {
    let blocks = Names::new(die.plan.names.iter().map(String::as_str)).ok()?;
    let mut taken = vec![false; die.plan.names.len()];
    let mut found: Vec<Named> = Vec::new();
    for (index, tile) in tiles.iter().enumerate() {
        let (name, mut members) = (tile.text("name")?, Vec::new());
        if found.iter().any(|other| other.0 == name) {
            problems.add(format!("{path}.{index}.name"), format!("There is already a tile {}.", quote(name)));
        }
        for block in tile.list("blocks")? {
            match blocks.find(block.as_text()?) {
                Some(block) if !std::mem::replace(&mut taken[block], true) => members.push(block),
                known => {
                    let fault =
                        if known.is_some() { "is in a tile already" } else { "is not in the floorplan" };
                    problems.add(
                        format!("{path}.{index}.blocks"),
                        format!("{} {fault}.", quote(block.as_text()?)),
                    );
                }
            }
        }
        found.push((name.into(), members));
    }
    problems.is_empty().then_some(found)
}

impl Tiling {
    /// `owner` has the `tiles` field, at `path`.
    pub fn read(
        die: &Die,
        owner: &Checked,
        path: &str,
        most: usize,
        problems: &mut Problems,
    ) -> Option<Self> {
        let named = if owner.get("tiles").is_given() {
            listed(die, owner.list("tiles")?, path, problems)?
        } else {
            find_tiles(&die.plan).unwrap_or_default()
        };
        if !(1..=most).contains(&named.len()) {
            let none = "No tiles were found in the blocks' names. Name blocks like t3_cache, C_3_FPU or Icache_3, or list the tiles here.";
            problems.add(
                path,
                if named.is_empty() {
                    none.into()
                } else {
                    format!("There are {} tiles, and the limit here is {most}.", named.len())
                },
            );
            return None;
        }
        let mut is_shared = vec![true; die.plan.blocks.len()];
        let tile = |(name, blocks): Named| {
            blocks.iter().for_each(|&block| is_shared[block] = false);
            let Rectangle { corner, size } =
                Rectangle::around(blocks.iter().map(|&block| die.plan.blocks[block]));
            let (routers, core) = blocks.into_iter().partition(|&block| die.routers[block]);
            Tile { name, core, routers, bounds: [corner[0], corner[1], size[0], size[1]], neighbours: vec![] }
        };
        let mut tiling = Self { tiles: named.into_iter().map(tile).collect(), shared: vec![] };
        tiling.shared = (0..is_shared.len()).filter(|&block| is_shared[block]).collect();
        let coreless = quote_some(
            tiling.tiles.iter().filter(|tile| tile.core.is_empty()).map(|tile| tile.name.as_str()),
        );
        if !coreless.is_empty() {
            problems.add(path, format!("Every tile needs a core, but there are only routers in {coreless}. List the tiles, or change routerNames."));
        }
        tiling.join_neighbours();
        problems.is_empty().then_some(tiling)
    }

    /// Each tile is joined to the nearest that faces it on each side, across any gap or shared block.
    fn join_neighbours(&mut self) {
        for index in 0..self.tiles.len() {
            for (axis, sign) in [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)] {
                if let Some(other) = self
                    .facing(index, axis, sign)
                    .filter(|other| !self.tiles[index].neighbours.contains(other))
                {
                    self.tiles[index].neighbours.push(other);
                    self.tiles[other].neighbours.push(index);
                }
            }
        }
    }

    pub fn facing(&self, index: usize, axis: usize, sign: f64) -> Option<usize> {
        let own = self.tiles[index].rectangle();
        let ahead = |(other, tile): (usize, &Tile)| {
            let (theirs, across) = (tile.rectangle(), 1 - axis);
            let gap = sign * (theirs.centre()[axis] - own.centre()[axis]);
            (gap > 0.25 * own.size[axis]
                && own.overlap(&theirs, across) > 0.25 * own.size[across].min(theirs.size[across]))
            .then_some((other, gap))
        };
        self.tiles
            .iter()
            .enumerate()
            .filter_map(ahead)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|nearest| nearest.0)
    }

    /// Whether all tiles can be reached from the first.
    pub fn is_joined(&self) -> bool {
        let mut reached = vec![0];
        for index in 0..self.tiles.len() {
            let Some(&tile) = reached.get(index) else { return false };
            for &neighbour in &self.tiles[tile].neighbours {
                reached.extend((!reached.contains(&neighbour)).then_some(neighbour));
            }
        }
        true
    }

    /// Signs that the blocks' names were misread.
    pub fn doubts(&self, die: &Die) -> Vec<String> {
        let stray = self.shared.iter().filter(|&&block| die.routers[block]);
        let stray = quote_some(stray.map(|&block| die.plan.names[block].as_str()));
        let covered: f64 = self.tiles.iter().map(|tile| tile.rectangle().area()).sum();
        let mut doubts = Vec::new();
        if !stray.is_empty() {
            doubts.push(format!("Some routers are in no tile ({stray}). They count as shared blocks, so the first to fail ends the chip. List the tiles to change that."));
        }
        if covered > 1.5 * Rectangle::around(die.plan.blocks.iter().copied()).area() {
            doubts.push("The tiles overlap, because their blocks lie far apart. Their neighbours may be wrong: check the tiles, or list them.".into());
        }
        doubts
    }

    /// By its name, or else by the numbers in it.
    pub fn find(&self, name: &str) -> Option<usize> {
        let numbers = numbers_of(name);
        let mut alike = (0..self.tiles.len())
            .filter(|&index| !numbers.is_empty() && numbers_of(&self.tiles[index].name) == numbers);
        self.tiles
            .iter()
            .position(|tile| tile.name == name)
            .or(alike.next().filter(|_| alike.next().is_none()))
    }

    /// The blocks of each core, then of each tile's routers, then the shared ones: the sources of heat.
    fn sources(&self) -> impl Iterator<Item = &Vec<usize>> {
        self.tiles
            .iter()
            .map(|tile| &tile.core)
            .chain(self.tiles.iter().map(|tile| &tile.routers))
            .chain([&self.shared])
    }

    /// Each source's watts.
    pub fn source_watts(&self, watts: &[f64]) -> Vec<f64> {
        self.sources().map(|blocks| blocks.iter().map(|&block| watts[block]).sum()).collect()
    }

    /// How each source spreads a watt over its blocks: as `watts` does or, where that gives it none, by area.
    pub fn patterns(&self, die: &Die, watts: &[f64]) -> Vec<Pattern> {
        let pattern = |(blocks, total): (&Vec<usize>, f64)| {
            let weight =
                |block: usize| if total > 0.0 { watts[block] } else { die.plan.blocks[block].area() };
            let sum: f64 = blocks.iter().map(|&block| weight(block)).sum();
            // Rounded, so that scaling all the power leaves the patterns, and the responses kept for them, the same.
            blocks.iter().map(|&block| (block, (weight(block) / sum * 1e9).round() / 1e9)).collect()
        };
        self.sources().zip(self.source_watts(watts)).map(pattern).collect()
    }
}
