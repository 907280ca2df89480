//! The fields of `degradation`.

use crate::fields::{List, choice, choices, count, fields, flag, list, name, number, object};
use crate::lifetime::{SEARCH_AIM, SearchAim};
use crate::models::die::{MAX_TILES, TILES, TileInput};

choices! {
    enum SearchKind {
        Spares = ("spares", "Spares, for the cores needed"),
        ExtraTiles = ("extraTiles", "Extra tiles, at equal work"),
    }
}

fields! {
    struct SearchInput {
        /// The mean life to reach or, with a reliability, the age at which to have it.
        life: Option<f64> = number("life", "Target life", 1e-9, 1e9).unit("years").optional(),
        /// The fraction of chips that must still work at that age.
        reliability: Option<f64> = number("reliability", "Target reliability", 0.001, 0.9999).optional(),
        /// Either the fewest idle spares for the given cores needed, or the fewest extra tiles, active or spare, with
        /// the total workload unchanged.
        find: SearchKind = choice::<SearchKind>("find", "Find").or(SearchKind::Spares),
        /// With the ppm life, the target is the scenario's requirement, in place of a life and a reliability.
        aim: SearchAim = SEARCH_AIM,
    }

    struct DegradationInput {
        /// The chip fails when fewer than this many cores work and are connected.
        required: Option<usize> = count("required", "Cores needed", 1, MAX_TILES).symbol("k").optional().step(1.0),
        /// The power of these cores is the workload. The other cores are idle spares. Left out, all are active.
        active: Option<usize> = count("active", "Active at the start", 1, MAX_TILES).symbol("m").optional().step(1.0),
        /// Their names or numbers, not their count. Left out, the last tiles are the spares.
        spare_tiles: Option<List<String>> =
            list("spareTiles", "Which tiles wait", &name("", "Tile"), 0, MAX_TILES).optional(),
        /// The active cores share the power given for the spares. Otherwise it is dropped.
        keep_work: bool = flag("keepWork", "Keep the spares' work", false).needs("spare tiles, or a search for them"),
        tiles: Option<List<TileInput>> = TILES,
        /// Finds the fewest extra or spare tiles that meet a target, and where to put them.
        search: Option<SearchInput> = object("search", "Spare search").optional(),
    }
}
