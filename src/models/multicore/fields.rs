use crate::fields::{Field, Kind};

pub const MOST_PHASES: usize = 10_000;

const PHASE: Field = Field::object(
    "",
    "Phase",
    &[
        Field::number("utilization", "Utilization", 0.0, 1.0)
            .help("How busy each core of the healthy chip is."),
        Field::number("duration", "Duration", 1e-9, 1e12)
            .unit("hours")
            .optional()
            .help("How long the phase lasts. A single phase needs none."),
    ],
);

const THERMAL: &[Field] = &[
    Field::number("ambientK", "Idle temperature", 100.0, 1000.0)
        .unit("K")
        .or_number(295.0)
        .help("The temperature of a core when nothing is running."),
    Field::number("selfHeatingK", "Own heating", 0.0, 1000.0)
        .unit("K")
        .or_number(40.0)
        .help("How much hotter a core gets when it is fully busy."),
    Field::number("neighbourHeatingK", "Neighbour heating", 0.0, 1000.0)
        .unit("K")
        .or_number(5.0)
        .help("How much each fully busy neighbour adds."),
];

const ELECTROMIGRATION: &[Field] = &[
    Field::number("a0", "Process constant", 1e-30, 1e30)
        .symbol("A_0")
        .or_number(30_000.0)
        .help("The factor in Black's equation that sets the scale of all lives."),
    Field::number("currentDensity", "Current density", 1e-3, 1e15)
        .symbol("J")
        .unit("A/cm²")
        .or_number(1.5e6)
        .help("The current density beyond the critical one."),
    Field::number("exponent", "Current exponent", 0.0, 10.0)
        .symbol("n")
        .or_number(1.1)
        .help("Life falls as the current density to this power."),
    Field::number("activationEnergyEv", "Activation energy", 0.0, 5.0)
        .symbol("E_a")
        .unit("eV")
        .or_number(0.48)
        .help("The higher it is, the more heat matters."),
];

pub const FIELDS: &[Field] = &[
    Field::whole("rows", "Rows", 1.0, 128.0).optional().help("The cores stand in a mesh, and heat their four neighbours."),
    Field::whole("cols", "Columns", 1.0, 128.0).optional().help("Cores are numbered from 0, row by row."),
    Field::whole("required", "Cores needed", 1.0, 16_384.0)
        .symbol("k")
        .optional()
        .help("The chip dies with fewer, or when the rest are overloaded. Left out: 1, or as few as a table covers."),
    Field::number("shape", "Weibull shape", 0.25, 100.0).symbol("β").or_number(2.0).help("Above 1, cores wear out with age. At 1, age does not matter."),
    Field::list("workload", "Workload", &PHASE, 1, MOST_PHASES).optional().help("Phases that repeat. The work is spread evenly over the cores that are left."),
    Field::object("thermal", "Heat", THERMAL).optional().help("A core's temperature rises with its own share of work and its neighbours'."),
    Field::object("electromigration", "Electromigration", ELECTROMIGRATION).optional().help("Black's equation, which gives the mean life at a temperature."),
    Field::new("agingTable", "Ageing table", Kind::File).optional().help("CALIPER's input file: each core's Weibull scale after each history of failures."),
    Field::number_or_endless("period", "Length of a phase", 1e-9, 1e12)
        .unit("hours")
        .optional()
        .help("For a table with several rows to a history. Infinite keeps to the first."),
    Field::flag("baselines", "Compare with shortcuts", true).help("Also computes four common simplifications, to show their errors."),
];
