//! The fields of `synthetic`.

use crate::fields::{choice, choices, count, fields, integer, number};

choices! {
    enum RouterPosition {
        Side = ("side", "At the side"),
        Top = ("top", "On top"),
    }
}

fields! {
    struct SyntheticLayout {
        /// Each tile is a core of four blocks, and a router a fifth of its size.
        rows: usize = count("rows", "Rows of tiles", 1, 8).or(4).slider(2.0, 8.0, 1.0),
        /// Tiles are numbered from 0, row by row from the bottom.
        cols: usize = count("cols", "Columns of tiles", 1, 8).or(4).slider(2.0, 8.0, 1.0),
        /// On top, it lies against the core's hottest blocks.
        router_position: RouterPosition =
            choice::<RouterPosition>("routerPosition", "Router position").or(RouterPosition::Side),
        /// Tiles are square.
        tile_size: f64 = number("tileSize", "Tile side", 1e-4, 0.1).unit("m").or(0.003).plausible_max(0.04),
    }

    struct SyntheticChip {
        layout: SyntheticLayout,
        /// The mean over the tiles.
        core_power: f64 = number("corePower", "Core power", 0.0, 1000.0).unit("W").or(5.0).slider(0.5, 15.0, 0.25)
            .step_percent(10.0),
        /// The same for every router.
        router_power: f64 =
            number("routerPower", "Router power", 0.0, 1000.0).unit("W").or(1.0).slider(0.0, 4.0, 0.1)
            .step_percent(10.0),
        /// Each core's power is drawn within this fraction of the mean.
        variation: f64 = number("variation", "Power variation", 0.0, 1.0).or(0.3).full_slider(0.05).needs("more than one tile")
            .step_percent(20.0),
        /// A different seed gives different random powers.
        seed: u64 = integer("seed", "Power seed", 0, 1_000_000_000).or(1).needs("some variation between tiles"),
    }
}
