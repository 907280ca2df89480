use crate::fields::{Field, Kind};
use crate::models::die::TILES;

const SEARCH: &[Field] = &[
    Field::number("life", "Target life", 1e-9, 1e9)
        .unit("years")
        .help("The mean life to reach or, with a reliability, the age at which to have it."),
    Field::number("reliability", "Target reliability", 0.001, 0.9999)
        .optional()
        .help("The share of chips that must still work at that age."),
];

pub const DEGRADATION: Field = Field::object(
    "degradation",
    "Degradation",
    &[
        Field::whole("required", "Cores needed", 1.0, 1024.0)
            .symbol("k")
            .help("The chip dies when fewer than this many work and are connected."),
        Field::whole("active", "Active at the start", 1.0, 1024.0).symbol("m").optional().help(
            "Their power is the work. The other tiles' cores wait as spares. Left out, all are active.",
        ),
        Field::list("spareTiles", "Spare tiles", &Field::new("", "Tile", Kind::Name), 0, 1024)
            .optional()
            .help("By name or number. Left out, the last tiles are the spares."),
        Field::flag("keepWork", "Keep the spares' work", false)
            .help("The active cores share the power given for the spares. Otherwise it is dropped."),
        TILES,
        Field::object("search", "Spare search", SEARCH)
            .optional()
            .help("Finds the fewest spares that meet a target, and where to put them."),
    ],
)
.optional()
.help("Lets a tiled chip outlive its first failure.");
