use crate::fields::{Choice, Field, Kind, Literal, Variant};
use crate::lifetime::time_unit;

const MOST_CORES: f64 = 100_000.0;
const LEAST_SCALE: f64 = 1e-9;
const MOST_SCALE: f64 = 1e15;

const LAWS: &[Variant] = &[
    Variant {
        value: "weibull",
        label: "Weibull",
        fields: &[Field::number("shape", "Shape", 0.1, 100.0).symbol("β").help(
            "Above 1, cores wear out with age. At 1, age does not matter. Below 1, they tend to fail young.",
        )],
    },
    Variant {
        value: "linearFailureRate",
        label: "Linear failure rate",
        fields: &[
            Field::number("a", "Constant term", 0.0, 1e9)
                .symbol("a")
                .help("The failure rate of a new core, in R = exp(−at − bt²)."),
            Field::number("b", "Growing term", 0.0, 1e9)
                .symbol("b")
                .help("Half of how fast the failure rate grows with wear."),
        ],
    },
    Variant { value: "exponential", label: "Exponential", fields: &[] },
    Variant {
        value: "lognormal",
        label: "Lognormal",
        fields: &[Field::number("sigma", "Spread", 0.01, 4.0)
            .symbol("σ")
            .help("The standard deviation of the logarithm of a core's life.")],
    },
];

const QUEUE: &[Field] = &[
    Field::choice(
        "kind",
        "Queue",
        &[Choice::new("central", "Central"), Choice::new("perCore", "One per core")],
    )
    .help("Both age the cores alike; tasks wait differently."),
    Field::number("arrivalRate", "Arrival rate", 0.0, 1e15)
        .symbol("λ_a")
        .unit("per second")
        .help("How often a job arrives, on average."),
    Field::number("tasksPerArrival", "Tasks in a job", 1.0, 1e6)
        .symbol("E[X]")
        .or_number(1.0)
        .help("The mean number of tasks that arrive together."),
    Field::number("serviceRate", "Service rate", 1e-15, 1e15)
        .symbol("μ")
        .unit("per second")
        .help("How many tasks one busy core finishes."),
];

pub const FIELDS: &[Field] = &[
    Field::whole("cores", "Cores on the chip", 1.0, MOST_CORES).symbol("n").help("All the cores, working and spare."),
    Field::whole("active", "Active at the start", 1.0, MOST_CORES)
        .symbol("m")
        .optional()
        .help("These share the work; the rest wait, switched off, as spares. Left out, all cores are active."),
    Field::whole("required", "Cores needed", 1.0, MOST_CORES).symbol("k").help("The chip dies when fewer than this many work."),
    Field::number("load", "Load", 0.0, MOST_CORES)
        .symbol("λ/μ")
        .unit("busy cores")
        .optional()
        .help("How many cores' worth of work there is, on average."),
    Field::object("queue", "Queue", QUEUE).optional().help("The load as a stream of tasks, which also gives their response time."),
    Field::new("life", "Life law", Kind::Variant { variants: LAWS }).help("How the lives of identical cores are spread."),
    Field::number("scaleBusy", "Scale when busy", LEAST_SCALE, MOST_SCALE)
        .symbol("θ_p")
        .unit("time")
        .help("The time scale on which an always busy core wears out."),
    Field::number_or_endless("scaleIdle", "Scale when idle", LEAST_SCALE, MOST_SCALE)
        .symbol("θ_w")
        .unit("time")
        .help("The same for a core that is on but idle. Equal to the busy scale is hot idling; infinite is cold."),
    Field::number_or_endless("scaleSpare", "Scale of a spare", LEAST_SCALE, MOST_SCALE)
        .symbol("θ_s")
        .unit("time")
        .or(Literal::Null(()))
        .help("The same for a waiting spare. Infinite means that spares do not age."),
    Field::number("switchSuccess", "Switch-over success", 0.0, 1.0)
        .or_number(1.0)
        .help("The chance that a spare starts when called. One that does not is lost."),
    time_unit("years")
        .help("The unit of the scales, and so of the answers."),
    Field::object(
        "designSearch",
        "Design search",
        &[Field::whole("extraCores", "Budget of extra cores", 0.0, 64.0)
            .help("Every way to add up to this many cores to those needed is tried.")],
    )
    .optional()
    .help("Compares every split of extra cores between active and spare."),
];
