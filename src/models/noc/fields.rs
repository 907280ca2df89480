use crate::fields::{Choice, Field, Kind};

pub const MOST_ROUTERS: usize = 100_000;

const PROTECTION: Field = Field::object(
    "protection",
    "Protection",
    &[
        Field::whole("parts", "Parts", 1.0, 1000.0)
            .symbol("m")
            .or_number(1.0)
            .help("How many identical parts the unprotected module has."),
        Field::whole("required", "Needed", 1.0, 1000.0)
            .symbol("n")
            .optional()
            .help("How many parts must work. Left out, all of the original ones."),
        Field::whole("spares", "Spares", 0.0, 1000.0)
            .symbol("r")
            .or_number(0.0)
            .help("Extra parts, which run from the start."),
        Field::number("reduction", "Faults left", 0.0, 1.0)
            .symbol("f")
            .or_number(1.0)
            .help("The share of faults that error correction does not mask."),
        Field::number("checker", "Checker", 0.0, 1000.0)
            .symbol("c")
            .or_number(0.0)
            .help("The checking logic's fault rate, over the module's own."),
    ],
)
.optional()
.help("Spare parts, reconfiguration and error handling, in any combination.");

const fn rate(key: &'static str, label: &'static str) -> Field {
    Field::number(key, label, 0.0, 1e6).symbol("λ").unit("per hour")
}

const MODULE: Field = Field::object(
    "",
    "Module",
    &[
        Field::new("name", "Name", Kind::Text { longest: 200 }).help("What to call it."),
        Field::choice(
            "role",
            "Role",
            &[
                Choice::new("buffer", "Buffer"),
                Choice::new("crossbar", "Crossbar"),
                Choice::new("other", "Other"),
            ],
        )
        .help(
            "Buffers and the crossbar are split among the ports. Any other module serves the whole router.",
        ),
        Field::number("share", "Share", 0.0, 1.0).help("Its part of the unprotected router's fault rate."),
        Field::number("duty", "Duty", 0.0, 1.0).or_number(1.0).help("Its share of operating time."),
        PROTECTION,
    ],
);

const OWN_RATE: Field = Field::object(
    "",
    "Router",
    &[
        Field::list("position", "Position", &Field::whole("", "Coordinate", 0.0, MOST_ROUTERS as f64), 2, 3)
            .help("Counted from 0 along each side."),
        rate("rate", "Rate").help("In place of the common router rate."),
    ],
);

pub const FIELDS: &[Field] = &[
    Field::list(
        "mesh",
        "Mesh",
        &Field::whole("", "Mesh side", 1.0, MOST_ROUTERS as f64).help("Routers along this side of the mesh."),
        2,
        3,
    )
    .help("Two sides give routers of five ports; three, of seven."),
    rate("routerRate", "Router fault rate")
        .help("Of one router without any protection. 1e-6 per hour is 1,000 FIT."),
    Field::flag("faultTolerantRouting", "Fault-tolerant routing", true)
        .help("Traffic goes round a broken connection. With fixed routes, any one is fatal."),
    Field::list("modules", "Modules", &MODULE, 1, 64)
        .help("The parts of every router, and how each is protected."),
    Field::object(
        "channel",
        "Channel",
        &[
            rate("rate", "Channel fault rate").help("Of one link, in one direction, without protection."),
            PROTECTION,
        ],
    )
    .help("The wires between routers, and to each router's own core."),
    Field::list("routers", "Routers with their own rates", &OWN_RATE, 0, 10_000)
        .optional()
        .help("For routers that differ from the rest, such as those at a hot spot."),
    Field::flag("faultInjection", "Inject faults", false)
        .help("Also fails parts at random until the network dies. The Monte Carlo method turns this on too."),
];
