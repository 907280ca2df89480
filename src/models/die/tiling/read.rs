//! Reads a scenario's tiles from its list, or detects them in the floorplan.

use super::Tiling;
use super::by_name::{NamedTile, tiles_by_name};
use super::detection::find_tiles;
use crate::fields::{Diagnostics, Input, List, Notice, NoticeCode, Refused, quote, quote_list};
use crate::formats::names::MultiNameIndex;
use crate::models::die::{Die, MAX_TILES, TileInput};

type TileListInput = Input<Option<List<TileInput>>>;

fn read_listed(
    die: &Die,
    tiles: &List<TileInput>,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<NamedTile>, Refused> {
    let blocks = MultiNameIndex::new(die.plan.names.iter().map(String::as_str));
    let mut taken = vec![false; die.plan.names.len()];
    let mut found: Vec<NamedTile> = Vec::new();
    for tile in tiles {
        let tile = tile.get()?;
        let (name, mut members) = (tile.name.value()?, Vec::new());
        if found.iter().any(|(other, _)| *other == name) {
            diagnostics.refuse(&tile.name, format!("There is already a tile {}.", quote(&name)));
        }
        for block_name in tile.blocks.entries()? {
            // Where layers repeat a name, the first tile to list it takes the first layer's block.
            let found = blocks.find(block_name);
            match found.iter().copied().find(|&block| !taken[block]).or(found.first().copied()) {
                None => {
                    diagnostics
                        .refuse(&tile.blocks, format!("{} is not in the floorplan.", quote(block_name)));
                }
                Some(block) if taken[block] => {
                    diagnostics.refuse(&tile.blocks, format!("{} is in a tile already.", quote(block_name)));
                }
                Some(block) => {
                    taken[block] = true;
                    members.push(block);
                }
            }
        }
        found.push((name, members));
    }
    diagnostics.ensure_no_problems()?;
    Ok(found)
}

fn powered_layers(die: &Die) -> Vec<usize> {
    let mut layers = die.thermal.block_layers.to_vec();
    layers.dedup();
    layers
}

/// Returns two candidate tilings of `blocks`: one tile per core, and the tiles from names alone.
fn candidate_tilings(die: &Die, blocks: &[usize]) -> (Option<Vec<NamedTile>>, Option<Vec<NamedTile>>) {
    let by_name = tiles_by_name(&die.plan, blocks);
    (find_tiles(die, blocks, by_name.as_deref()), by_name)
}

/// Detects tiles in each layer separately. Layers that repeat block names are dies with their own cores.
fn tiles_layer_by_layer(die: &Die) -> Option<Vec<NamedTile>> {
    let layer_tiles = |layer: usize| {
        let blocks: Vec<usize> =
            (0..die.plan.blocks.len()).filter(|&block| die.thermal.block_layers[block] == layer).collect();
        let (by_core, by_name) = candidate_tilings(die, &blocks);
        by_core
            .or(by_name)
            .into_iter()
            .flatten()
            .map(move |(name, blocks)| (format!("layer_{layer}_{name}"), blocks))
    };
    Some(powered_layers(die).into_iter().flat_map(layer_tiles).collect::<Vec<_>>())
        .filter(|tiles| !tiles.is_empty())
}

fn have_same_blocks(one: &[NamedTile], other: &[NamedTile]) -> bool {
    one.iter().map(|tile| &tile.1).eq(other.iter().map(|tile| &tile.1))
}

impl Tiling {
    /// Returns the `listed` tiles, or else the detected ones. `is_consistent` tests whether the rest of the scenario is
    /// consistent with a tiling.
    pub fn read(
        die: &Die,
        listed: &TileListInput,
        max_tiles: usize,
        is_consistent: &dyn Fn(&Self) -> bool,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Refused> {
        let tiling = match listed.get()? {
            Some(tiles) => Self::try_new(die, read_listed(die, tiles, diagnostics)?, max_tiles),
            None => {
                let mut notices = Vec::new();
                let found = Self::detect(die, max_tiles, is_consistent, &mut notices);
                diagnostics.add_notices(listed, notices);
                found
            }
        };
        let tiling = tiling.map_err(|message| diagnostics.refuse(listed, message))?;
        diagnostics.ensure_no_problems()?;
        diagnostics.add_notices(listed, tiling.notices(die));
        Ok(tiling)
    }

    /// Returns the number of detected tiles, if they can work as a mesh. Very large floorplans are skipped.
    pub fn count(die: &Die) -> Option<usize> {
        const MAX_BLOCKS: usize = 4096;
        if die.plan.blocks.len() > MAX_BLOCKS {
            return None;
        }
        let tiling = Self::detect(die, MAX_TILES, &|_| true, &mut Vec::new()).ok()?;
        (tiling.is_connected() || !die.routers.contains(&true)).then_some(tiling.tiles.len())
    }

    /// Detects the tiles. Saved scenarios may rely on the tiles from names alone, which are used if only they fit.
    fn detect(
        die: &Die,
        max_tiles: usize,
        is_consistent: &dyn Fn(&Self) -> bool,
        notices: &mut Vec<Notice>,
    ) -> Result<Self, String> {
        if let Some(placed) = &die.placed_tiles {
            return Self::try_new(die, placed.clone(), max_tiles);
        }
        let (by_core, by_name) =
            if MultiNameIndex::new(die.plan.names.iter().map(String::as_str)).has_duplicates() {
                (tiles_layer_by_layer(die), None)
            } else {
                candidate_tilings(die, &(0..die.plan.blocks.len()).collect::<Vec<_>>())
            };
        let (by_name, by_core) = match (by_core, by_name) {
            (Some(by_core), Some(by_name)) if !have_same_blocks(&by_core, &by_name) => (by_name, by_core),
            (_, Some(only)) | (Some(only), None) => return Self::try_new(die, only, max_tiles),
            (None, None) => {
                return Err("No tiles were found in the blocks' names. \
                            Name blocks like t3_cache, C_3_FPU or Icache_3, or list the tiles here."
                    .into());
            }
        };
        let cores = by_core.len();
        let fits =
            |tiling: &Self| is_consistent(tiling) && (tiling.is_connected() || !die.routers.contains(&true));
        let by_core = Self::try_new(die, by_core, max_tiles);
        if by_core.as_ref().is_ok_and(fits) {
            return by_core;
        }
        let Some(by_name) = Self::try_new(die, by_name, max_tiles).ok().filter(fits) else { return by_core };
        let message = format!(
            "The floorplan seems to have {cores} tiles, one for each core, but this scenario does not fit those. \
             It is answered with the {} tiles that the blocks' numbers alone give: {}. \
             Change its counts, or list the tiles.",
            by_name.tiles.len(),
            quote_list(by_name.tiles.iter().map(|tile| tile.name.as_str()))
        );
        notices.push(Notice::new(NoticeCode::DoubtfulTiles, message));
        Ok(by_name)
    }

    fn try_new(die: &Die, named: Vec<NamedTile>, max_tiles: usize) -> Result<Self, String> {
        if named.len() > max_tiles {
            return Err(format!("There are {} tiles, and the limit here is {max_tiles}.", named.len()));
        }
        let tiling = Self::new(die, named);
        let names_where = |is_invalid: &dyn Fn(&[usize]) -> bool| {
            let invalid = tiling.tiles.iter().filter(|tile| is_invalid(&tile.core));
            Some(quote_list(invalid.map(|tile| tile.name.as_str()))).filter(|names| !names.is_empty())
        };
        if let Some(coreless) = names_where(&<[usize]>::is_empty) {
            return Err(format!(
                "Every tile needs a core, but there are only routers in {coreless}. \
                 List the tiles, or change routerNames."
            ));
        }
        if let Some(passive) = names_where(&|core| core.iter().all(|&block| die.passive[block])) {
            return Err(format!(
                "Every tile needs a core that wears, but there are only passive blocks in {passive}. \
                 List the tiles, or change passive."
            ));
        }
        Ok(tiling)
    }

    /// Returns notices for signs that the block names were misinterpreted.
    fn notices(&self, die: &Die) -> Vec<Notice> {
        let stray = self.shared.iter().filter(|&&block| die.routers[block] && !die.passive[block]);
        let stray = quote_list(stray.map(|&block| die.plan.names[block].as_str()));
        let covered: f64 = self.tiles.iter().map(|tile| tile.rectangle().area()).sum();
        let mut notices = Vec::new();
        if !stray.is_empty() {
            let message = format!(
                "Some routers are in no tile ({stray}). They count as shared blocks, so the first to fail ends the \
                 chip. List the tiles to change that."
            );
            notices.push(Notice::new(NoticeCode::DoubtfulTiles, message));
        }
        let unrouted = self.tiles.iter().filter(|tile| tile.routers.is_empty());
        if (1..self.tiles.len()).contains(&unrouted.clone().count()) {
            let message = format!(
                "Some tiles have no router ({}), so no router's failure takes them along. \
                 If they share one with another tile, list the two as one tile.",
                quote_list(unrouted.map(|tile| tile.name.as_str()))
            );
            notices.push(Notice::new(NoticeCode::DoubtfulTiles, message));
        }
        if covered > 1.5 * die.thermal.outline.area() * powered_layers(die).len() as f64 {
            let message = "The tiles overlap, because their blocks lie far apart. Their neighbours may be wrong: \
                           check the tiles, or list them.";
            notices.push(Notice::new(NoticeCode::DoubtfulTiles, message));
        }
        notices
    }
}
