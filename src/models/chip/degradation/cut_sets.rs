//! The most probable cut sets: sets of routers whose failure disconnects other tiles.
//!
//! Beam search: regions grow from every tile, one neighbour at a time. At each size, the regions whose borders are most
//! likely to fail are kept.

use crate::models::die::Tile;
use ordered_float::OrderedFloat;

/// The beam width: the number of regions kept at each size.
const BEAM_WIDTH: usize = 600;
const MAX_REGION_SIZE: usize = 48;
/// The probability of failure assumed for an average router when borders are ranked.
const NOMINAL_PROBABILITY: f64 = 1e-3;

pub struct CutSet {
    /// The indices of the tiles whose routers fail.
    pub routers: Vec<usize>,
    /// The cores of those tiles plus the cores that they disconnect.
    pub cores_lost: usize,
}

struct Region {
    inside: Vec<bool>,
    border: Vec<usize>,
}

impl Region {
    fn with_tile(&self, tile: usize, tiles: &[Tile]) -> Self {
        let mut inside = self.inside.clone();
        inside[tile] = true;
        let mut border = [&self.border[..], &tiles[tile].neighbours].concat();
        border.retain(|&other| !inside[other]);
        border.sort_unstable();
        border.dedup();
        Self { inside, border }
    }
}

/// Returns the most probable cut sets, given the `hazards` of each tile's routers. The chip fails on losing
/// `fatal_losses` cores, so a region stops growing once its cut loses slightly more than that.
pub fn likely_cut_sets(tiles: &[Tile], hazards: &[f64], fatal_losses: usize) -> Vec<CutSet> {
    let mean_hazard = hazards.iter().sum::<f64>() / tiles.len() as f64;
    if !(mean_hazard > 0.0) {
        return Vec::new();
    }
    // A tiny per-tile offset breaks ties, so that identical borders are adjacent after sorting.
    let cost = |tile: usize| {
        1e-6 * libm::cbrt(tile as f64 + 0.5) - libm::log(NOMINAL_PROBABILITY * hazards[tile] / mean_hazard)
    };
    let costs: Vec<f64> = (0..tiles.len()).map(cost).collect();
    let empty = Region { inside: vec![false; tiles.len()], border: Vec::new() };
    let mut grown: Vec<Region> = (0..tiles.len()).map(|tile| empty.with_tile(tile, tiles)).collect();
    let mut cuts = Vec::new();
    for size in 1..=MAX_REGION_SIZE.min(tiles.len() / 2) {
        let mut beam = grown;
        beam.sort_by_cached_key(|region| {
            OrderedFloat(region.border.iter().map(|&tile| costs[tile]).sum::<f64>())
        });
        beam.dedup_by(|one, other| one.border == other.border);
        beam.truncate(BEAM_WIDTH);
        grown = Vec::new();
        for region in beam {
            let disconnected = size.min(tiles.len() - size - region.border.len());
            let cores_lost = disconnected + region.border.len();
            if cores_lost < fatal_losses + region.border.len().min(2) {
                grown.extend(region.border.iter().map(|&tile| region.with_tile(tile, tiles)));
            }
            if disconnected > 0 && region.border.len() < fatal_losses {
                cuts.push(CutSet { routers: region.border, cores_lost });
            }
        }
    }
    cuts
}
