use crate::fields::{Choice, Field, Kind};
use crate::models::die::{FLOORPLAN, SYNTHETIC_LAYOUT, TILES};

const WORKLOADS: &[Choice] = &[
    Choice::new("hotAndCool", "A few hot threads"),
    Choice::new("bursty", "Bursty threads"),
    Choice::new("even", "Even threads"),
];

const WORKLOAD: &[Field] = &[
    Field::choice("kind", "Threads' behaviour", WORKLOADS)
        .or_text("hotAndCool")
        .help("All three are synthetic, and model no real program."),
    Field::whole("threads", "Threads", 1.0, 64.0)
        .optional()
        .help("At most one runs on a tile. Left out, there is one for every tile."),
    Field::number("meanPower", "Mean thread power", 0.0, 1000.0)
        .unit("W")
        .or_number(5.0)
        .help("Over all threads and all the time."),
    Field::whole("seed", "Workload seed", 0.0, 1e9)
        .or_number(1.0)
        .help("Another number draws other threads, and other partners for them."),
];

const TRAFFIC: &[Field] = &[
    Field::number("idleWatts", "Idle router power", 0.0, 1000.0)
        .unit("W")
        .or_number(0.3)
        .help("Of every router, unless the trace has the routers' own columns."),
    Field::number("wattsPerFlow", "Power of a flow", 0.0, 1000.0)
        .unit("W")
        .or_number(0.08)
        .help("In each router on its route. Each thread sends two, more when it is busier."),
];

const POLICIES: &[Choice] = &[
    Choice::new("migration", "Migration"),
    Choice::new("wearLevelling", "Wear levelling"),
    Choice::new("dvfs", "Voltage scaling"),
];

pub const FIELDS: &[Field] = &[
    Field::object("synthetic", "Synthetic chip", &SYNTHETIC_LAYOUT).optional().help("A made-up tiled chip. It is used unless there is a floorplan."),
    FLOORPLAN,
    TILES,
    Field::object("workload", "Workload", WORKLOAD).optional().help("Synthetic threads, in place of a power trace."),
    Field::new("power", "Power", Kind::File)
        .optional()
        .help("A trace that repeats. With a floorplan, each tile's core columns make a thread; without one, each column does."),
    Field::number("sampleSeconds", "Length of a sample", 1e-9, 1000.0).unit("s").or_number(0.1).help("For a trace without a time column. Such a column is in seconds."),
    Field::object("traffic", "Traffic", TRAFFIC).optional().help("Threads talk to each other along XY routes, which heats the routers."),
    Field::choice("policy", "Policy", POLICIES).or_text("migration").help("Move threads off weak tiles as the paper does, even out the damage done, or slow the weak tiles down."),
    Field::number("target", "Target life", 1e-6, 1e9).unit("years").or_number(7.0).help("The controller acts only while it expects less."),
    Field::number("lossBudget", "Performance budget", 0.0, 1.0).or_number(0.05).help("The most of the threads' work that it may give up: 0.05 is 5%."),
    Field::number("controlPeriod", "Control period", 0.03, 100.0).unit("s").or_number(0.05).help("How often it looks and acts."),
    Field::number("migrationCost", "Migration cost", 0.0, 100.0).unit("s").or_number(0.003).help("How long a thread stalls when it is moved."),
    Field::choice("estimator", "Estimator", &[Choice::new("network", "Neural network"), Choice::new("exact", "Exact")])
        .or_text("network")
        .help("What tells the controller each tile's life. The reported lives never come from the network."),
    Field::number("duration", "Simulated time", 0.03, 1e6).unit("s").or_number(6.0).help("The chip is taken to repeat this stretch for the rest of its life."),
    Field::number("timeStep", "Time step", 1e-5, 100.0).unit("s").or_number(0.0125).help("The longest stretch over which power and temperature are averaged."),
];
