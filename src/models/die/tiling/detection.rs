//! Detects one tile per core, made of the core and the adjacent blocks that have its number.

use super::adjacency::is_adjacent;
use super::by_name::{NamedTile, tiles_by_name};
use super::families::{Family, FamilyKind, families_of};
use super::named_cores::named_cores;
use super::routers::attach_routers;
use crate::models::die::Die;
use crate::numeric::argsort;
use crate::physics::floorplan::{Floorplan, Rectangle};

/// Returns the number of cores, if the family names distinguish cores from other blocks.
fn count_cores(families: &[Family]) -> Option<usize> {
    let largest =
        |kind| families.iter().filter(|family| family.kind == kind).map(|family| family.blocks.len()).max();
    let numbered_core =
        families.iter().any(|family| family.kind == FamilyKind::Core && family.has_number_suffix);
    let others = largest(FamilyKind::Other).filter(|&count| count > 1);
    // A single "core" or "cpu_0" may be a controller for many numbered units with another name.
    largest(FamilyKind::Core).filter(|&count| count > 1 || numbered_core && others.is_none()).or(others)
}

/// Returns `blocks` without the families whose size shows them to be shared: more than the cores, or fewer memories.
fn without_shared_families(plan: &Floorplan, blocks: &[usize]) -> Vec<usize> {
    let mut families = families_of(plan, blocks.iter().copied());
    if let Some(cores) = count_cores(&families) {
        families.retain(|Family { kind, blocks, has_number_suffix }| {
            let is_shared_family =
                blocks.len() > cores || blocks.len() < cores && *kind == FamilyKind::Memory;
            !(is_shared_family && *has_number_suffix)
        });
    }
    let mut remaining: Vec<usize> = families.into_iter().flat_map(|family| family.blocks).collect();
    remaining.sort_unstable();
    remaining
}

/// Returns the blocks that cannot be reached from `seed` through adjacent blocks.
fn distant_blocks(plan: &Floorplan, blocks: &[usize], seed: usize) -> Vec<usize> {
    let mut tile = plan.blocks[seed];
    let distance = |&block: &usize| {
        (0..2).map(|axis| (plan.blocks[block].centre()[axis] - tile.centre()[axis]).abs()).sum()
    };
    let mut distant: Vec<usize> =
        argsort(blocks.iter().map(distance)).into_iter().map(|index| blocks[index]).collect();
    loop {
        let before = distant.len();
        distant.retain(|&block| {
            let joins = is_adjacent(&plan.blocks[block], &tile);
            if joins {
                tile = Rectangle::bounding_box([tile, plan.blocks[block]]);
            }
            !joins
        });
        if distant.len() == before {
            return distant;
        }
    }
}

fn drop_distant_blocks(plan: &Floorplan, tiles: &mut [NamedTile]) {
    let families = families_of(plan, tiles.iter().flat_map(|tile| tile.1.clone()));
    let mut family_of = vec![0; plan.blocks.len()];
    for (number, family) in families.iter().enumerate() {
        family.blocks.iter().for_each(|&block| family_of[block] = number);
    }
    let (mut is_distant, mut is_seed) = (vec![false; plan.blocks.len()], vec![false; plan.blocks.len()]);
    for (_, blocks) in tiles.iter() {
        let rank = |block: usize| {
            let Family { kind, blocks, .. } = &families[family_of[block]];
            (*kind == FamilyKind::Core, *kind != FamilyKind::Memory, blocks.len(), plan.blocks[block].area())
        };
        let seed =
            blocks.iter().copied().reduce(|best, block| if rank(block) > rank(best) { block } else { best });
        let seed = seed.expect("a tile has a block");
        is_seed[seed] = true;
        distant_blocks(plan, blocks, seed).into_iter().for_each(|block| is_distant[block] = true);
    }
    for Family { blocks, has_number_suffix, .. } in &families {
        let distant = blocks.iter().filter(|&&block| is_distant[block]).count();
        // In a row of controllers along an edge, one may be adjacent to the tile of its number by coincidence.
        let is_shared = distant > 0 && (2 * distant >= blocks.len() || blocks.len() < tiles.len());
        for &block in blocks {
            is_distant[block] = *has_number_suffix && !is_seed[block] && (is_distant[block] || is_shared);
        }
    }
    tiles.iter_mut().for_each(|tile| tile.1.retain(|&block| !is_distant[block]));
}

/// Returns the tiles formed by the blocks in `candidates`, in numerical order. `by_name` are the tiles from names alone.
pub fn find_tiles(die: &Die, candidates: &[usize], by_name: Option<&[NamedTile]>) -> Option<Vec<NamedTile>> {
    let plan = &die.plan;
    // A filler block stays in the tile that its name indicates, but never defines a tile.
    let wearing: Vec<usize> =
        candidates.iter().copied().filter(|&block| !die.routers[block] && !die.passive[block]).collect();
    let (numbered, named) =
        (tiles_by_name(plan, &without_shared_families(plan, &wearing)), named_cores(plan, &wearing));
    let routers = candidates.iter().filter(|&&block| die.routers[block]).count();
    // Cores that share a router are one tile.
    let merges_cores = |tiles: &Vec<NamedTile>| tiles.len() < named.len() && tiles.len() != routers;
    let mut tiles =
        if named.len() > 1 && numbered.as_ref().is_none_or(merges_cores) { named } else { numbered? };
    let mut named_tile = vec![None; plan.blocks.len()];
    for (number, (_, blocks)) in by_name.unwrap_or_default().iter().enumerate() {
        blocks.iter().for_each(|&block| named_tile[block] = Some(number));
    }
    let name_groups: Vec<&[usize]> = tiles
        .iter()
        .map(|tile| named_tile[tile.1[0]].zip(by_name).map_or(&[][..], |(number, named)| &named[number].1))
        .collect();
    let is_one_to_one = by_name.is_some_and(|named| named.len() == tiles.len());
    for (tile, blocks) in tiles.iter_mut().zip(&name_groups).filter(|_| is_one_to_one) {
        tile.1.extend(blocks.iter().filter(|&&block| die.passive[block] && !die.routers[block]));
    }
    drop_distant_blocks(plan, &mut tiles);
    attach_routers(die, candidates, &mut tiles, is_one_to_one.then_some(&name_groups));
    tiles.iter_mut().for_each(|tile| tile.1.sort_unstable());
    Some(tiles)
}
