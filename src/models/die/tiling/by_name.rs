//! Finding tiles in block names such as `t3_cache`, `C_3_FPU`, `03_router`, `Icache_3` and `Core_1,2`.
//!
//! Removing the tile number from a name leaves a *part*. An interpretation of the names is accepted if most of the die
//! consists of parts that every tile has. A single core's `Bpred_0` and `Bpred_1` fail that test.

use crate::formats::names::Numbering;
use crate::numeric::argsort;
use crate::physics::floorplan::Floorplan;
use std::ops::Range;

/// A tile's name and its blocks.
pub type NamedTile = (String, Vec<usize>);

fn number_ranges(name: &str) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    for (span, _) in name.bytes().enumerate().filter(|pair| pair.1.is_ascii_digit()) {
        match found.last_mut() {
            Some(number) if number.end == span => number.end += 1,
            _ => found.push(span..span + 1),
        }
    }
    found
}

/// Returns the numbers in `text`, comma-separated and without leading zeros, as in "1,2".
pub fn number_key(text: &str) -> String {
    let trimmed = |number: Range<usize>| {
        text[number.start..number.end - 1].trim_start_matches('0').to_string()
            + &text[number.end - 1..number.end]
    };
    number_ranges(text).into_iter().map(trimmed).collect::<Vec<_>>().join(",")
}

/// True for `router_2` but not `L2`. A number after such a stem is more likely a column than a tile number.
fn ends_in_separate_number(stem: &str) -> bool {
    stem.trim_end_matches(|character: char| character.is_ascii_digit()).ends_with(['_', '-', '.', ','])
}

#[derive(Clone, Copy, PartialEq)]
enum NumberPosition {
    First,
    FirstPair,
    Last,
}

struct SplitName<'a> {
    block: usize,
    prefix: &'a str,
    number: &'a str,
    tile: usize,
    part: usize,
}

/// Returns the number of blocks whose part occurs in every tile, and the tiles, under one interpretation.
fn interpret(
    plan: &Floorplan,
    blocks: &[usize],
    position: NumberPosition,
) -> Option<(usize, Vec<NamedTile>)> {
    let (mut tiles, mut parts, mut splits) = (Numbering::default(), Numbering::default(), Vec::new());
    for &block in blocks {
        let name = &plan.names[block];
        let span = match (position, &number_ranges(name)[..]) {
            (NumberPosition::First, [only, ..]) | (NumberPosition::Last, [.., only]) => only.clone(),
            (NumberPosition::FirstPair, [one, two, ..]) if two.start - one.end <= 2 => one.start..two.end,
            _ => continue,
        };
        let (prefix, number) = (&name[..span.start], &name[span.clone()]);
        let part = parts.number(format!("{prefix}\n{}", &name[span.end..]).to_ascii_lowercase());
        splits.push(SplitName { block, prefix, number, tile: tiles.number(number_key(number)), part });
    }
    let mut counts = vec![0; parts.count()];
    splits.iter().for_each(|split| counts[split.part] += 1);
    let max_count = counts
        .iter()
        .copied()
        .max()
        .filter(|&max_count| max_count >= 2 || tiles.count() == 1 && splits.len() == blocks.len())?;
    let common: Vec<&SplitName> = splits.iter().filter(|split| counts[split.part] == max_count).collect();
    let area =
        |blocks: &mut dyn Iterator<Item = usize>| blocks.map(|block| plan.blocks[block].area()).sum::<f64>();
    let area_fraction = area(&mut common.iter().map(|split| split.block)) / area(&mut blocks.iter().copied());
    let (mut is_tile, mut prefixes) = (vec![false; tiles.count()], Numbering::default());
    for split in &common {
        is_tile[split.tile] = true;
        prefixes.number(split.prefix.to_ascii_lowercase());
    }
    if is_tile.iter().filter(|&&is| is).count() != max_count
        || !(area_fraction > 0.5 + 1e-9 || area_fraction > 0.2 && 2 * common.len() > blocks.len())
    {
        return None;
    }
    // A part that only some tiles have joins them if it is named like the other parts, unlike a shared `L3`.
    let is_similar = |split: &SplitName| {
        prefixes.contains(&split.prefix.to_ascii_lowercase())
            || position == NumberPosition::Last
                && split
                    .prefix
                    .strip_suffix(['_', '-', '.'])
                    .is_some_and(|stem| !ends_in_separate_number(stem))
    };
    let mut found: Vec<NamedTile> = vec![(String::new(), vec![]); tiles.count()];
    for split in splits.iter().filter(|split| is_tile[split.tile] && is_similar(split)) {
        found[split.tile].0 =
            format!("{}{}", if prefixes.count() == 1 { split.prefix } else { "" }, split.number);
        found[split.tile].1.push(split.block);
    }
    found.retain(|tile| !tile.1.is_empty());
    let sort_key = |tile: &NamedTile| {
        number_key(&tile.0)
            .split(',')
            .fold(0.0, |sort_key, number| sort_key * 1e4 + number.parse().unwrap_or(0.0))
    };
    Some((
        common.len(),
        argsort(found.iter().map(sort_key)).into_iter().map(|index| found[index].clone()).collect(),
    ))
}

/// Returns the tiles that the names of `blocks` indicate, in numerical order.
pub fn tiles_by_name(plan: &Floorplan, blocks: &[usize]) -> Option<Vec<NamedTile>> {
    let interpretations = [NumberPosition::Last, NumberPosition::FirstPair, NumberPosition::First]
        .into_iter()
        .filter_map(|position| interpret(plan, blocks, position));
    // If rows of tiles fit the names as well as single tiles do, prefer single tiles.
    interpretations.max_by_key(|(explained, tiles)| (*explained, tiles.len())).map(|best| best.1)
}
