//! Whether a block lies next to a tile.

use crate::physics::floorplan::Rectangle;

/// The largest gap between a tile and an adjacent block, relative to the square root of the tile's area.
const MAX_GAP: f64 = 0.4;

pub fn is_adjacent(block: &Rectangle, tile: &Rectangle) -> bool {
    (0..2).all(|axis| {
        let gap =
            (block.centre()[axis] - tile.centre()[axis]).abs() - (block.size[axis] + tile.size[axis]) / 2.0;
        gap <= MAX_GAP * tile.area().sqrt()
    })
}
