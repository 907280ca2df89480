use crate::fields::{Choice, Field, Kind, Literal};

pub const MECHANISM_NAMES: &[Choice] = &[
    Choice::new("tddb", "Oxide breakdown (TDDB)"),
    Choice::new("nbti", "Bias instability (NBTI)"),
    Choice::new("electromigration", "Electromigration"),
    Choice::new("stressMigration", "Stress migration"),
    Choice::new("thermalCycling", "Thermal cycling"),
];

const fn kelvin(key: &'static str, label: &'static str) -> Field {
    Field::number(key, label, 100.0, 900.0).unit("K")
}

const fn thickness(key: &'static str, label: &'static str, default: f64) -> Field {
    Field::number(key, label, 1e-8, 0.1)
        .unit("m")
        .or_number(default)
        .help("How far heat must go through this layer.")
}

const fn conductivity(key: &'static str, label: &'static str, default: f64) -> Field {
    Field::number(key, label, 0.01, 1e5)
        .unit("W/(m·K)")
        .or_number(default)
        .help("How well this layer carries heat.")
}

const fn capacity(key: &'static str, label: &'static str, default: f64) -> Field {
    Field::number(key, label, 1e3, 1e8)
        .unit("J/(m³·K)")
        .or_number(default)
        .help("How slowly this layer warms. Steady temperatures do not depend on it.")
}

const fn constant(
    key: &'static str,
    label: &'static str,
    min: f64,
    max: f64,
    default: f64,
    help: &'static str,
) -> Field {
    Field::number(key, label, min, max).or_number(default).help(help)
}

const fn energy(label: &'static str) -> Field {
    constant("activationEnergyEv", label, 0.0, 3.0, 0.9, "The higher it is, the more heat matters.")
        .unit("eV")
}

pub const PACKAGE_FIELDS: &[Field] = &[
    kelvin("ambient", "Ambient temperature")
        .or_number(318.15)
        .help("The air around the heat sink. 318.15 K is 45 °C."),
    Field::number("r_convec", "Resistance to the air", 0.0, 1000.0)
        .unit("K/W")
        .or_number(0.1)
        .help("How much the sink warms for each watt. Lower is better cooling."),
    thickness("t_chip", "Die thickness", 1.5e-4),
    conductivity("k_chip", "Die conductivity", 130.0),
    thickness("t_interface", "Interface thickness", 2e-5),
    conductivity("k_interface", "Interface conductivity", 4.0),
    Field::number("s_spreader", "Spreader side", 1e-6, 2.0)
        .unit("m")
        .or_number(0.03)
        .help("The spreader is a square, at least as large as the die."),
    thickness("t_spreader", "Spreader thickness", 1e-3),
    conductivity("k_spreader", "Spreader conductivity", 400.0),
    Field::number("s_sink", "Sink side", 1e-6, 2.0)
        .unit("m")
        .or_number(0.06)
        .help("The sink is a square, at least as large as the spreader."),
    thickness("t_sink", "Sink thickness", 6.9e-3),
    conductivity("k_sink", "Sink conductivity", 400.0),
    capacity("p_chip", "Die heat capacity", 1_630_300.0),
    capacity("p_interface", "Interface heat capacity", 4e6),
    capacity("p_spreader", "Spreader heat capacity", 3.55e6),
    capacity("p_sink", "Sink heat capacity", 3.55e6),
    Field::number("c_convec", "Fins' heat capacity", 0.0, 1e6)
        .unit("J/K")
        .or_number(140.4)
        .help("Steady temperatures do not depend on it."),
    Field::new("file", "HotSpot configuration", Kind::File)
        .optional()
        .help("Gives every setting of the package that the scenario does not."),
];

const CONSTANTS: &[Field] = &[
    Field::object(
        "tddb",
        "TDDB",
        &[
            constant("a", "TDDB a", 0.0, 150.0, 78.0, "Life goes as the voltage to the power −(a − bT)."),
            constant("b", "TDDB b", 0.0, 0.2, 0.081, "How that power falls with temperature.").unit("1/K"),
            constant("x", "TDDB X", -3.0, 3.0, 0.759, "The activation energy is X + Y/T + ZT.").unit("eV"),
            constant("y", "TDDB Y", -300.0, 300.0, -66.8, "Its term in 1/T.").unit("eV·K"),
            constant("z", "TDDB Z", -0.01, 0.01, -8.37e-4, "Its term in T.").unit("eV/K"),
        ],
    )
    .optional(),
    Field::object(
        "nbti",
        "NBTI",
        &[
            constant(
                "a",
                "NBTI A",
                1e-3,
                100.0,
                1.6328,
                "The shift in threshold saturates at u = A/(1 + 2 exp(B/kT)).",
            ),
            constant("b", "NBTI B", 0.0, 1.0, 0.07377, "How that saturation depends on temperature.")
                .unit("eV"),
            constant("c", "NBTI C", 1e-6, 10.0, 0.01, "The shift at which a block fails."),
            constant("d", "NBTI D", 0.0, 1.0, 0.06852, "The activation energy of the drift.").unit("eV"),
            constant("beta", "NBTI exponent", 0.05, 2.0, 0.3, "The shift grows as time to this power."),
        ],
    )
    .optional(),
    Field::object("electromigration", "Electromigration", &[energy("Electromigration energy")]).optional(),
    Field::object(
        "stressMigration",
        "Stress migration",
        &[
            energy("Stress energy"),
            constant(
                "exponent",
                "Stress exponent",
                0.0,
                10.0,
                2.5,
                "Life falls as the stress to this power.",
            ),
            kelvin("stressFreeK", "Stress-free temperature")
                .or_number(500.0)
                .help("The temperature at which the metal was laid down."),
        ],
    )
    .optional(),
    Field::object(
        "thermalCycling",
        "Thermal cycling",
        &[constant(
            "exponent",
            "Cycling exponent",
            0.1,
            10.0,
            2.35,
            "Life falls as the swing above ambient to this power.",
        )],
    )
    .optional(),
];

const CALIBRATION: &[Field] = &[
    Field::number("mttf", "Reference life", 1e-6, 1e9)
        .unit("years")
        .or_number(30.0)
        .help("The whole die lives this long at the reference point. Every answer scales with it."),
    kelvin("kelvin", "Reference temperature")
        .optional()
        .help("Left out: 345 K, or 300 K under REST's convention."),
    Field::number("volts", "Reference voltage", 0.1, 10.0)
        .unit("V")
        .optional()
        .help("Left out: 1 V, or 2 V under REST's convention."),
    kelvin("ambient", "Reference ambient")
        .or_number(318.15)
        .help("Thermal cycling's reference swing starts here."),
];

pub const SYNTHETIC_LAYOUT: [Field; 4] = [
    Field::whole("rows", "Rows of tiles", 1.0, 8.0)
        .or_number(4.0)
        .help("Each tile is a core of four blocks, and a router a fifth of its size."),
    Field::whole("cols", "Columns of tiles", 1.0, 8.0)
        .or_number(4.0)
        .help("Tiles are numbered from 0, row by row from the bottom."),
    Field::choice(
        "routerPosition",
        "Router position",
        &[Choice::new("side", "At the side"), Choice::new("top", "On top")],
    )
    .or_text("side")
    .help("On top, it lies against the core's hottest blocks."),
    Field::number("tileSize", "Tile side", 1e-4, 0.1).unit("m").or_number(0.003).help("Tiles are square."),
];

const SYNTHETIC: &[Field] = &[
    SYNTHETIC_LAYOUT[0],
    SYNTHETIC_LAYOUT[1],
    SYNTHETIC_LAYOUT[2],
    SYNTHETIC_LAYOUT[3],
    Field::number("corePower", "Core power", 0.0, 1000.0)
        .unit("W")
        .or_number(5.0)
        .help("The mean over the tiles."),
    Field::number("routerPower", "Router power", 0.0, 1000.0)
        .unit("W")
        .or_number(1.0)
        .help("The same for every router."),
    Field::number("variation", "Power variation", 0.0, 1.0)
        .or_number(0.3)
        .help("Each core's power is drawn within this fraction of the mean."),
    Field::whole("seed", "Power seed", 0.0, 1e9).or_number(1.0).help("Another number draws other powers."),
];

pub const FLOORPLAN: Field = Field::new("floorplan", "Floorplan", Kind::File)
    .optional()
    .help("HotSpot's .flp: each block's name, size and place.");
const POWER: Field = Field::new("power", "Power", Kind::File)
    .optional()
    .help("HotSpot's .ptrace, in watts. Its mean over time heats the chip.");
const SYNTHETIC_CHIP: Field = Field::object("synthetic", "Synthetic chip", SYNTHETIC)
    .optional()
    .help("A made-up tiled chip, in place of the files.");

/// The package, and how temperature becomes a life.
pub const PHYSICS: [Field; 8] = [
    Field::object("package", "Package", PACKAGE_FIELDS).optional().help("HotSpot's description of the die's way to the air."),
    Field::list("mechanisms", "Mechanisms", &Field::choice("", "Mechanism", MECHANISM_NAMES), 1, 5)
        .or(Literal::Texts(&["tddb", "nbti"]))
        .help("Every block can fail in each of these ways. At the reference point they share the failures equally."),
    Field::number("volts", "Supply voltage", 0.1, 10.0).unit("V").optional().help("It acts on oxide breakdown alone, and leaves the power as given. Left out, it is the reference voltage."),
    Field::number("shape", "Weibull shape", 0.25, 100.0).symbol("β").or_number(1.64).help("Above 1, blocks wear out with age. At 1, age does not matter."),
    Field::object("calibration", "Calibration", CALIBRATION).optional().help("The one known life, to which all others are relative."),
    Field::choice("convention", "Convention", &[Choice::new("die", "Whole die"), Choice::new("rest", "REST's program")])
        .or_text("die")
        .help("REST's program calibrates 1 mm² under each mechanism alone, so its answer depends on how the die is cut."),
    Field::object("constants", "Constants", CONSTANTS).optional().help("The constants in the mechanisms' formulas."),
    Field::list("routerNames", "Router names", &Field::new("", "Word", Kind::Text { longest: 100 }), 0, 100)
        .or(Literal::Texts(&["router", "noc"]))
        .help("A block is a router if its name contains one of these, in any letter case."),
];

pub const SOURCES: [Field; 5] = [
    FLOORPLAN,
    POWER,
    Field::new("temperatures", "Temperatures", Kind::File)
        .optional()
        .help("In place of power: HotSpot's steady file, or a trace."),
    Field::choice(
        "temperatureUnit",
        "Their unit",
        &[Choice::new("auto", "Detect"), Choice::new("kelvin", "Kelvin"), Choice::new("celsius", "Celsius")],
    )
    .or_text("auto")
    .help("Values under 200 are taken for Celsius, and the others for kelvin."),
    SYNTHETIC_CHIP,
];
