//! Finding tiles in block names such as `t3_cache`, `C_3_FPU`, `03_router`, `Icache_3` and `Core_1,2`.
//!
//! Removing the tile number from a name leaves a *part*. An interpretation of the names is accepted if most of the die
//! consists of parts that every tile has. A single core's `Bpred_0` and `Bpred_1` fail that test.

use crate::formats::names::Numbering;
use crate::numeric::argsort;
use crate::physics::floorplan::Floorplan;
use std::ops::Range;

/// A tile's name and its blocks.
pub type Named = (String, Vec<usize>);

fn numbers_in(name: &str) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    for (at, _) in name.bytes().enumerate().filter(|pair| pair.1.is_ascii_digit()) {
        match found.last_mut() {
            Some(number) if number.end == at => number.end += 1,
            _ => found.push(at..at + 1),
        }
    }
    found
}

/// Returns the numbers in `text`, comma-separated and without leading zeros, as in "1,2".
pub fn numbers_of(text: &str) -> String {
    let trimmed = |number: Range<usize>| {
        text[number.start..number.end - 1].trim_start_matches('0').to_string()
            + &text[number.end - 1..number.end]
    };
    numbers_in(text).into_iter().map(trimmed).collect::<Vec<_>>().join(",")
}

/// True for `router_2` but not `L2`. A number after such a stem is more likely a column than a tile number.
fn ends_in_own_number(stem: &str) -> bool {
    stem.trim_end_matches(|character: char| character.is_ascii_digit()).ends_with(['_', '-', '.', ','])
}

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    First,
    FirstPair,
    Last,
}

struct Split<'a> {
    block: usize,
    before: &'a str,
    number: &'a str,
    tile: usize,
    part: usize,
}

/// Returns the number of blocks whose part occurs in every tile, and the tiles, under one interpretation.
fn read(plan: &Floorplan, blocks: &[usize], reading: Reading) -> Option<(usize, Vec<Named>)> {
    let (mut tiles, mut parts, mut splits) = (Numbering::default(), Numbering::default(), Vec::new());
    for &block in blocks {
        let name = &plan.names[block];
        let at = match (reading, &numbers_in(name)[..]) {
            (Reading::First, [only, ..]) | (Reading::Last, [.., only]) => only.clone(),
            (Reading::FirstPair, [one, two, ..]) if two.start - one.end <= 2 => one.start..two.end,
            _ => continue,
        };
        let (before, number) = (&name[..at.start], &name[at.clone()]);
        let part = parts.number(format!("{before}\n{}", &name[at.end..]).to_ascii_lowercase());
        splits.push(Split { block, before, number, tile: tiles.number(numbers_of(number)), part });
    }
    let mut counts = vec![0; parts.count()];
    splits.iter().for_each(|split| counts[split.part] += 1);
    let most = counts
        .iter()
        .copied()
        .max()
        .filter(|&most| most >= 2 || tiles.count() == 1 && splits.len() == blocks.len())?;
    let common: Vec<&Split> = splits.iter().filter(|split| counts[split.part] == most).collect();
    let area =
        |blocks: &mut dyn Iterator<Item = usize>| blocks.map(|block| plan.blocks[block].area()).sum::<f64>();
    let share = area(&mut common.iter().map(|split| split.block)) / area(&mut blocks.iter().copied());
    let (mut is_tile, mut prefixes) = (vec![false; tiles.count()], Numbering::default());
    for split in &common {
        is_tile[split.tile] = true;
        prefixes.number(split.before.to_ascii_lowercase());
    }
    if is_tile.iter().filter(|&&is| is).count() != most
        || !(share > 0.5 + 1e-9 || share > 0.2 && 2 * common.len() > blocks.len())
    {
        return None;
    }
    // A part that only some tiles have joins them if it is named like the other parts, unlike a shared `L3`.
    let alike = |split: &Split| {
        prefixes.has(&split.before.to_ascii_lowercase())
            || reading == Reading::Last
                && split.before.strip_suffix(['_', '-', '.']).is_some_and(|stem| !ends_in_own_number(stem))
    };
    let mut found: Vec<Named> = vec![(String::new(), vec![]); tiles.count()];
    for split in splits.iter().filter(|split| is_tile[split.tile] && alike(split)) {
        found[split.tile].0 =
            format!("{}{}", if prefixes.count() == 1 { split.before } else { "" }, split.number);
        found[split.tile].1.push(split.block);
    }
    found.retain(|tile| !tile.1.is_empty());
    let place = |tile: &Named| {
        numbers_of(&tile.0).split(',').fold(0.0, |place, number| place * 1e4 + number.parse().unwrap_or(0.0))
    };
    Some((
        common.len(),
        argsort(found.iter().map(place)).into_iter().map(|index| found[index].clone()).collect(),
    ))
}

/// Returns the tiles that the names of `blocks` indicate, in numerical order.
pub fn tiles_by_name(plan: &Floorplan, blocks: &[usize]) -> Option<Vec<Named>> {
    let readings = [Reading::Last, Reading::FirstPair, Reading::First]
        .into_iter()
        .filter_map(|reading| read(plan, blocks, reading));
    // If rows of tiles fit the names as well as single tiles do, prefer single tiles.
    readings.max_by_key(|(explained, tiles)| (*explained, tiles.len())).map(|best| best.1)
}
