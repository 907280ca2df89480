//! The likeliest sets of routers whose failure cuts other tiles off.
//!
//! Regions grow from every tile, one neighbour at a time. Of each size, those go on whose borders are likeliest to fail.

use crate::models::die::Tile;
use crate::numeric::sort::sort_places;
use crate::numeric::sort::sorted_by_key;

/// The regions of each size that are kept.
const BEAM: usize = 600;
const LARGEST_REGION: usize = 48;
/// A border is judged as if the average router had this chance of failing.
const USUAL_CHANCE: f64 = 1e-3;

pub struct Cut {
    /// By their tiles.
    pub routers: Vec<usize>,
    /// Theirs, and those of the tiles that they cut off.
    pub cores_lost: usize,
}

struct Region {
    inside: Vec<bool>,
    border: Vec<usize>,
}

impl Region {
    fn with(&self, tile: usize, tiles: &[Tile]) -> Self {
        let mut inside = self.inside.clone();
        inside[tile] = true;
        let mut border = [&self.border[..], &tiles[tile].neighbours].concat();
        border.retain(|&other| !inside[other]);
        sort_places(&mut border);
        border.dedup();
        Self { inside, border }
    }
}

/// `hazards` are those of each tile's routers. A region stops growing once it and its border hold more
/// than `fatal_losses` tiles, which kill the chip.
pub fn cuts(tiles: &[Tile], hazards: &[f64], fatal_losses: usize) -> Vec<Cut> {
    let mean_hazard = hazards.iter().sum::<f64>() / tiles.len() as f64;
    if !(mean_hazard > 0.0) {
        return Vec::new();
    }
    // No two tiles are quite equal, so that equal borders end up side by side when sorted.
    let rarity = |tile: usize| {
        1e-6 * libm::cbrt(tile as f64 + 0.5) - libm::log(USUAL_CHANCE * hazards[tile] / mean_hazard)
    };
    let rarities: Vec<f64> = (0..tiles.len()).map(rarity).collect();
    let nothing = Region { inside: vec![false; tiles.len()], border: Vec::new() };
    let mut grown: Vec<Region> = (0..tiles.len()).map(|tile| nothing.with(tile, tiles)).collect();
    let mut cuts = Vec::new();
    for size in 1..=LARGEST_REGION.min(tiles.len() / 2) {
        let mut kept = sorted_by_key(grown, |region| region.border.iter().map(|&tile| rarities[tile]).sum());
        kept.dedup_by(|one, other| one.border == other.border);
        kept.truncate(BEAM);
        grown = Vec::new();
        for region in kept {
            let cut_off = size.min(tiles.len() - size - region.border.len());
            let cores_lost = cut_off + region.border.len();
            if cores_lost < fatal_losses + region.border.len().min(2) {
                grown.extend(region.border.iter().map(|&tile| region.with(tile, tiles)));
            }
            if cut_off > 0 && region.border.len() < fatal_losses {
                cuts.push(Cut { routers: region.border, cores_lost });
            }
        }
    }
    cuts
}
