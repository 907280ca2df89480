//! A made-up tiled chip, so that there is something to explore without files.

use crate::fields::Checked;
use crate::physics::floorplan::{Floorplan, Rectangle};
use crate::sampling::{independent_draws, unit};

/// Each block's name, its left, bottom, width and height as shares of the core's, and its share of the core's power.
const CORE: [(&str, [f64; 4], f64); 4] = [
    ("cache", [0.0, 0.0, 1.0, 0.5], 0.15),
    ("fetch", [0.0, 0.5, 0.375, 0.5], 0.2),
    ("execute", [0.375, 0.5, 0.25, 0.5], 0.45),
    ("memory", [0.625, 0.5, 0.375, 0.5], 0.2),
];
/// The router's area over the core's, as in the REST paper.
const ROUTER_AREA: f64 = 0.2;

/// The floorplan, and each block's watts.
pub fn generate(chip: &Checked) -> Option<(Floorplan, Vec<f64>)> {
    let (rows, cols, side) = (chip.count("rows")?, chip.count("cols")?, chip.number("tileSize")?);
    let (core_watts, router_watts, variation) =
        (chip.number("corePower")?, chip.number("routerPower")?, chip.number("variation")?);
    let short = 1.0 / (1.0 + ROUTER_AREA);
    let (core, router) = match chip.text("routerPosition")? {
        "top" => ([1.0, short], [0.0, short, 1.0, 1.0 - short]),
        _ => ([short, 1.0], [short, 0.0, 1.0 - short, 1.0]),
    };
    let draws = independent_draws(chip.number("seed")? as u64, 0, rows * cols);
    let offsets: Vec<f64> = bytemuck::cast_slice(&draws)[..rows * cols]
        .iter()
        .map(|&draw| variation * (2.0 * unit(draw) - 1.0))
        .collect();
    let mean = 1.0 + offsets.iter().sum::<f64>() / offsets.len() as f64;
    let (mut plan, mut watts) = (Floorplan { names: vec![], blocks: vec![], unplaced: None }, Vec::new());
    for (tile, offset) in offsets.into_iter().enumerate() {
        let parts = CORE.map(|(name, [x, y, width, height], share)| {
            (
                name,
                [x * core[0], y * core[1], width * core[0], height * core[1]],
                share * core_watts * (1.0 + offset) / mean,
            )
        });
        for (name, [x, y, width, height], power) in
            parts.into_iter().chain([("router", router, router_watts)])
        {
            plan.names.push(format!("t{tile}_{name}"));
            plan.blocks.push(Rectangle {
                corner: [((tile % cols) as f64 + x) * side, ((tile / cols) as f64 + y) * side],
                size: [width * side, height * side],
            });
            watts.push(power);
        }
    }
    Some((plan, watts))
}
