//! A synthetic tiled chip, for exploring the model without input files.

use super::fields::{RouterPosition, SyntheticChip, SyntheticLayout};
use crate::fields::Refused;
use crate::physics::floorplan::{Floorplan, Rectangle};
use crate::sampling::Stream;

/// Each block's name, its left, bottom, width and height as fractions of the core, and its fraction of core power.
const CORE_BLOCKS: [(&str, [f64; 4], f64); 4] = [
    ("cache", [0.0, 0.0, 1.0, 0.5], 0.15),
    ("fetch", [0.0, 0.5, 0.375, 0.5], 0.2),
    ("execute", [0.375, 0.5, 0.25, 0.5], 0.45),
    ("memory", [0.625, 0.5, 0.375, 0.5], 0.2),
];
/// The ratio of router area to core area, as in the REST paper.
const ROUTER_AREA_RATIO: f64 = 0.2;

pub fn floorplan(layout: &SyntheticLayout) -> Result<Floorplan, Refused> {
    let (rows, cols, side) = (layout.rows.value()?, layout.cols.value()?, layout.tile_size.value()?);
    let core_fraction = 1.0 / (1.0 + ROUTER_AREA_RATIO);
    let (core, router) = match layout.router_position.value()? {
        RouterPosition::Top => ([1.0, core_fraction], [0.0, core_fraction, 1.0, 1.0 - core_fraction]),
        RouterPosition::Side => ([core_fraction, 1.0], [core_fraction, 0.0, 1.0 - core_fraction, 1.0]),
    };
    let parts = CORE_BLOCKS.map(|(name, [x, y, width, height], _)| {
        (name, [x * core[0], y * core[1], width * core[0], height * core[1]])
    });
    let mut plan = Floorplan { names: vec![], blocks: vec![], unplaced: None };
    for tile in 0..rows * cols {
        for (name, [x, y, width, height]) in parts.into_iter().chain([("router", router)]) {
            plan.names.push(format!("t{tile}_{name}"));
            let corner = [((tile % cols) as f64 + x) * side, ((tile / cols) as f64 + y) * side];
            plan.blocks.push(Rectangle { corner, size: [width * side, height * side] });
        }
    }
    Ok(plan)
}

fn tile_watts(core: f64, router: f64) -> impl Iterator<Item = f64> {
    CORE_BLOCKS.into_iter().map(move |(_, _, fraction)| core * fraction).chain([router])
}

/// Returns each block's fraction of its core's or router's power.
pub fn synthetic_power_fractions(plan: &Floorplan) -> Vec<f64> {
    let one_tile: Vec<f64> = tile_watts(1.0, 1.0).collect();
    one_tile.into_iter().cycle().take(plan.blocks.len()).collect()
}

/// Returns each block's power in watts.
pub fn synthetic_watts(chip: &SyntheticChip) -> Result<Vec<f64>, Refused> {
    let tiles = chip.layout.rows.value()? * chip.layout.cols.value()?;
    let variation = chip.variation.value_if(tiles > 1)?;
    let mut random = Stream::new(chip.seed.value_if(variation > 0.0 && tiles > 1)?, 0);
    let factors: Vec<f64> = (0..tiles).map(|_| 1.0 + variation * (2.0 * random.uniform() - 1.0)).collect();
    let core = chip.core_power.value()? * tiles as f64 / factors.iter().sum::<f64>();
    let router = chip.router_power.value()?;
    Ok(factors.into_iter().flat_map(|factor| tile_watts(core * factor, router)).collect())
}
