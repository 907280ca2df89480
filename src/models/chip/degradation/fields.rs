//! The fields of `degradation`.

use crate::fields::{List, count, fields, flag, list, name, number, object};
use crate::models::die::{MOST_TILES, TILES, TileInput};

fields! {
    struct SearchInput {
        /// The mean life to reach or, with a reliability, the age at which to have it.
        life: f64 = number("life", "Target life", 1e-9, 1e9).unit("years"),
        /// The share of chips that must still work at that age.
        reliability: Option<f64> = number("reliability", "Target reliability", 0.001, 0.9999).optional(),
    }

    struct DegradationInput {
        /// The chip dies when fewer than this many work and are connected.
        required: usize = count("required", "Cores needed", 1, MOST_TILES).symbol("k"),
        /// Their power is the work. The other tiles' cores wait as spares. Left out, all are active.
        active: Option<usize> = count("active", "Active at the start", 1, MOST_TILES).symbol("m").optional(),
        /// By name or number. Left out, the last tiles are the spares.
        spare_tiles: Option<List<String>> =
            list("spareTiles", "Spare tiles", &name("", "Tile"), 0, MOST_TILES).optional(),
        /// The active cores share the power given for the spares. Otherwise it is dropped.
        keep_work: bool = flag("keepWork", "Keep the spares' work", false).needs("spare tiles, or a search for them"),
        tiles: Option<List<TileInput>> = TILES,
        /// Finds the fewest spares that meet a target, and where to put them.
        search: Option<SearchInput> = object("search", "Spare search").optional(),
    }
}
