//! Tiles, and the links between them.

use super::by_name::{NamedTile, number_key};
use crate::models::die::{Die, Part, PerPart};
use crate::physics::floorplan::Rectangle;
use serde::Serialize;

/// A core and its routers.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Tile {
    /// The name as listed, or as detected from the block names.
    pub name: String,
    /// The floorplan indices of the core's blocks.
    pub core: Vec<usize>,
    /// The floorplan indices of the routers.
    pub routers: Vec<usize>,
    /// Left, bottom, width and height, in metres.
    pub bounds: [f64; 4],
    /// The indices of the tiles linked to this one.
    pub neighbours: Vec<usize>,
}

pub(crate) struct Tiling {
    pub tiles: Vec<Tile>,
    /// The blocks that are in no tile.
    pub shared: Vec<usize>,
}

impl Tile {
    pub fn rectangle(&self) -> Rectangle {
        Rectangle { corner: [self.bounds[0], self.bounds[1]], size: [self.bounds[2], self.bounds[3]] }
    }

    /// Returns the Manhattan distance between the centres, which is how mesh traffic travels.
    pub fn distance(&self, other: &Self) -> f64 {
        let (here, there) = (self.rectangle().centre(), other.rectangle().centre());
        (here[0] - there[0]).abs() + (here[1] - there[1]).abs()
    }

    pub fn blocks(&self) -> impl Iterator<Item = usize> + Clone {
        self.core.iter().chain(&self.routers).copied()
    }
}

impl Tiling {
    pub(super) fn new(die: &Die, named: Vec<NamedTile>) -> Self {
        let mut is_shared = vec![true; die.plan.blocks.len()];
        let tile = |(name, blocks): NamedTile| {
            blocks.iter().for_each(|&block| is_shared[block] = false);
            let Rectangle { corner, size } =
                Rectangle::bounding_box(blocks.iter().map(|&block| die.plan.blocks[block]));
            let (routers, core) = blocks.into_iter().partition(|&block| die.routers[block]);
            Tile { name, core, routers, bounds: [corner[0], corner[1], size[0], size[1]], neighbours: vec![] }
        };
        let tiles = named.into_iter().map(tile).collect();
        let mut tiling =
            Self { tiles, shared: (0..is_shared.len()).filter(|&block| is_shared[block]).collect() };
        tiling.link_neighbours();
        tiling
    }

    /// Returns the tiling of a die that is not divided into tiles. All its blocks are shared.
    pub fn none(die: &Die) -> Self {
        Self::new(die, Vec::new())
    }

    /// Links each tile to the nearest tile facing it on each side, across any gap or shared block.
    fn link_neighbours(&mut self) {
        for index in 0..self.tiles.len() {
            for (axis, sign) in [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)] {
                if let Some(other) = self
                    .nearest_facing(index, axis, sign)
                    .filter(|other| !self.tiles[index].neighbours.contains(other))
                {
                    self.tiles[index].neighbours.push(other);
                    self.tiles[other].neighbours.push(index);
                }
            }
        }
    }

    /// Returns the nearest tile facing tile `index` along `axis`, in the direction of `sign`.
    pub fn nearest_facing(&self, index: usize, axis: usize, sign: f64) -> Option<usize> {
        let own = self.tiles[index].rectangle();
        let ahead = |(other, tile): (usize, &Tile)| {
            let (theirs, across) = (tile.rectangle(), 1 - axis);
            let gap = sign * (theirs.centre()[axis] - own.centre()[axis]);
            let is_ahead = gap > 0.25 * own.size[axis];
            let is_aligned = own.overlap(&theirs, across) > 0.25 * own.size[across].min(theirs.size[across]);
            (is_ahead && is_aligned).then_some((other, gap))
        };
        self.tiles
            .iter()
            .enumerate()
            .filter_map(ahead)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|nearest| nearest.0)
    }

    /// Returns whether the mesh is connected.
    pub fn is_connected(&self) -> bool {
        let mut reached = vec![0];
        for index in 0..self.tiles.len() {
            let Some(&tile) = reached.get(index) else { return false };
            for &neighbour in &self.tiles[tile].neighbours {
                if !reached.contains(&neighbour) {
                    reached.push(neighbour);
                }
            }
        }
        true
    }

    /// Returns the tile with this name, or else the only tile whose name has the same numbers.
    pub fn find(&self, name: &str) -> Option<usize> {
        let numbers = number_key(name);
        let mut same_number = (0..self.tiles.len())
            .filter(|&index| !numbers.is_empty() && number_key(&self.tiles[index].name) == numbers);
        self.tiles
            .iter()
            .position(|tile| tile.name == name)
            .or(same_number.next().filter(|_| same_number.next().is_none()))
    }

    pub fn blocks_of(&self, part: Part) -> &[usize] {
        match part {
            Part::Core(tile) => &self.tiles[tile].core,
            Part::Routers(tile) => &self.tiles[tile].routers,
            Part::Shared => &self.shared,
        }
    }

    /// Returns a value for each part, computed from its blocks.
    pub fn per_part<T>(&self, value: impl Fn(&[usize]) -> T) -> PerPart<T> {
        PerPart::from_fn(self.tiles.len(), |part| value(self.blocks_of(part)))
    }

    /// Returns each part's total power, given each block's.
    pub fn part_watts(&self, watts: &[f64]) -> PerPart<f64> {
        self.per_part(|blocks| blocks.iter().map(|&block| watts[block]).sum())
    }
}
