//! Assigns each router to a tile: by number where that agrees with its position, and otherwise by position.

use super::adjacency::is_adjacent;
use super::by_name::{NamedTile, number_key};
use super::families::families_of;
use crate::models::die::{Die, MAX_TILES};
use crate::numeric::argsort;
use crate::physics::floorplan::Rectangle;
use std::collections::HashMap;

/// Position overrides numbering if numbering gives more than this many times the sum of squared distances.
const MAX_COST_RATIO: f64 = 1.5;

/// The tile of each router in a family.
type Assignment = Vec<Option<usize>>;

/// Routers of one family, and the cores that they may belong to.
struct RouterLayout<'a> {
    routers: Vec<Rectangle>,
    cores: &'a [Rectangle],
    /// The offset from the cores' centroid to the routers'. In a mesh, each router has about this offset from its core.
    offset: [f64; 2],
}

impl<'a> RouterLayout<'a> {
    fn new(routers: Vec<Rectangle>, cores: &'a [Rectangle]) -> Self {
        let centroid = |all: &[Rectangle], axis: usize| {
            all.iter().map(|one| one.centre()[axis]).sum::<f64>() / all.len() as f64
        };
        let is_one_to_one = routers.len() == cores.len();
        let offset = [0, 1]
            .map(|axis| if is_one_to_one { centroid(&routers, axis) - centroid(cores, axis) } else { 0.0 });
        Self { routers, cores, offset }
    }

    fn squared_distance(&self, router: usize, core: usize) -> f64 {
        let (here, there) = (self.routers[router].centre(), self.cores[core].centre());
        (0..2).map(|axis| (here[axis] - self.offset[axis] - there[axis]).powi(2)).sum()
    }

    /// Returns the sum of squared distances, or `None` unless every router is adjacent to an assigned tile.
    fn cost(&self, assignment: &Assignment) -> Option<f64> {
        let cost = |(router, core): (usize, &Option<usize>)| {
            let core = core.filter(|&core| is_adjacent(&self.routers[router], &self.cores[core]))?;
            Some(self.squared_distance(router, core))
        };
        assignment.iter().enumerate().map(cost).sum()
    }

    /// Assigns greedily by position: nearest pairs first, and at most one router per tile.
    fn by_position(&self) -> Assignment {
        let adjacent_pairs = |router: usize| {
            (0..self.cores.len())
                .filter(move |&core| is_adjacent(&self.routers[router], &self.cores[core]))
                .map(move |core| (router, core))
        };
        let pairs: Vec<(usize, usize)> = (0..self.routers.len()).flat_map(adjacent_pairs).collect();
        let (mut assignment, mut has_router) =
            (vec![None; self.routers.len()], vec![false; self.cores.len()]);
        for index in argsort(pairs.iter().map(|&(router, core)| self.squared_distance(router, core))) {
            let (router, core) = pairs[index];
            if assignment[router].is_none() && !has_router[core] {
                (assignment[router], has_router[core]) = (Some(core), true);
            }
        }
        assignment
    }

    fn choose(&self, by_number: Assignment) -> Assignment {
        // This many tiles are rejected later anyway.
        if self.routers.len().max(self.cores.len()) > MAX_TILES {
            return by_number;
        }
        let by_position = self.by_position();
        match (self.cost(&by_position), self.cost(&by_number)) {
            (Some(placed), Some(numbered)) if numbered <= MAX_COST_RATIO * placed + 1e-18 => by_number,
            (Some(_), Some(_)) if self.routers.len() != self.cores.len() => by_number,
            // A single router without a tile's number represents the whole network.
            (Some(_), _) if self.routers.len() > 1 || self.cores.len() == 1 => by_position,
            _ => by_number,
        }
    }
}

/// Adds the routers in `candidates` to `tiles`. `name_groups` has the blocks that names alone assign to each tile.
pub fn attach_routers(
    die: &Die,
    candidates: &[usize],
    tiles: &mut [NamedTile],
    name_groups: Option<&Vec<&[usize]>>,
) {
    let plan = &die.plan;
    let bounds = |tile: &NamedTile| Rectangle::bounding_box(tile.1.iter().map(|&block| plan.blocks[block]));
    let cores: Vec<Rectangle> = tiles.iter().map(bounds).collect();
    let tile_by_name: HashMap<usize, usize> = name_groups
        .into_iter()
        .flatten()
        .enumerate()
        .flat_map(|(tile, blocks)| blocks.iter().map(move |&block| (block, tile)))
        .collect();
    let numbered: HashMap<String, usize> =
        tiles.iter().enumerate().map(|(tile, named)| (number_key(&named.0), tile)).collect();
    let by_number = |&router: &usize| match name_groups {
        Some(_) => tile_by_name.get(&router).copied(),
        None => numbered.get(&number_key(&plan.names[router])).copied(),
    };
    let routers = candidates.iter().copied().filter(|&block| die.routers[block]);
    let (singletons, mut families): (Vec<_>, Vec<_>) = families_of(plan, routers)
        .into_iter()
        .map(|family| family.blocks)
        .partition(|blocks| blocks.len() == 1);
    // Unnumbered routers such as router_nw and router_se form one family if there is one per tile.
    if singletons.len() == tiles.len() {
        families.push(singletons.concat());
    } else {
        families.extend(singletons);
    }
    for family in families {
        let layout = RouterLayout::new(family.iter().map(|&router| plan.blocks[router]).collect(), &cores);
        for (&router, tile) in family.iter().zip(layout.choose(family.iter().map(by_number).collect())) {
            tile.into_iter().for_each(|tile| tiles[tile].1.push(router));
        }
    }
}
