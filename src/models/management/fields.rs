//! The fields of a `management` scenario.

use crate::fields::{FileText, List, choice, choices, count, fields, file, integer, number, section};
use crate::models::die::{
    FLOORPLAN, McpatInput, PhysicsInput, SAMPLE_LENGTH, SyntheticLayout, TILES, TileInput,
};

pub const MAX_TILES: usize = 64;

choices! {
    enum WorkloadKind {
        HotAndCool = ("hotAndCool", "A few hot threads"),
        Bursty = ("bursty", "Bursty threads"),
        Even = ("even", "Even threads"),
    }

    enum Policy {
        Migration = ("migration", "Migration"),
        WearLevelling = ("wearLevelling", "Wear levelling"),
        Dvfs = ("dvfs", "Voltage scaling"),
        CostAware = ("costAware", "Moves that pay"),
    }

    enum EstimatorKind {
        Network = ("network", "Neural network"),
        Exact = ("exact", "Exact"),
    }
}

fields! {
    struct WorkloadInput {
        /// All three are synthetic, and model no real program.
        kind: WorkloadKind = choice::<WorkloadKind>("kind", "Threads' behaviour").or(WorkloadKind::HotAndCool),
        /// At most one runs on a tile. Left out, there is one for every tile.
        threads: Option<usize> = count("threads", "Threads", 1, MAX_TILES).optional(),
        /// Averaged over all threads and over time.
        mean_power: f64 =
            number("meanPower", "Mean thread power", 0.0, 1000.0).unit("W").or(5.0).slider(1.0, 15.0, 0.25)
            .step_percent(10.0),
        /// A different seed gives different threads and different traffic between them.
        seed: u64 = integer("seed", "Workload seed", 0, 1_000_000_000).or(1),
    }

    struct TrafficInput {
        /// The idle power of every router, unless the trace has columns for the routers.
        idle_watts: f64 = number("idleWatts", "Idle router power", 0.0, 1000.0).unit("W").or(0.3).needs("routers that have no columns in the trace")
            .step_percent(20.0),
        /// The power that a flow adds to each router on its route. Each thread sends two flows, which grow with its
        /// power. If the trace has columns for the routers, none is added unless this is set.
        watts_per_flow: f64 = number("wattsPerFlow", "Power of a flow", 0.0, 1000.0).unit("W").or(0.08).needs("routers, and more than one thread")
            .step_percent(20.0),
    }

    struct ManagementScenario {
        /// A generated tiled chip. It is used unless there is a floorplan or a McPAT report.
        synthetic: SyntheticLayout = section("synthetic", "Synthetic chip"),
        floorplan: Option<FileText> = FLOORPLAN,
        mcpat: McpatInput,
        tiles: Option<List<TileInput>> = TILES,
        /// Synthetic threads, in place of a power trace.
        workload: WorkloadInput = section("workload", "Workload"),
        /// A trace that repeats. With a floorplan, each tile's core columns make a thread; without one, each
        /// column does.
        power: Option<FileText> = file("power", "Power").optional(),
        /// For a trace without a time column. Left out, a HotSpot configuration's -sampling_intvl comes first.
        sample_seconds: f64 = SAMPLE_LENGTH.or(0.1),
        /// Threads talk to each other along XY routes, which heats the routers.
        traffic: TrafficInput = section("traffic", "Traffic"),
        /// Move threads off weak tiles as the paper does; even out the damage done; slow the weak tiles down; or move a
        /// thread only where that beats throttling, and throttle otherwise.
        policy: Policy = choice::<Policy>("policy", "Policy").or(Policy::Migration),
        /// The controller acts only while its estimate of the mean life is below this.
        target: f64 = number("target", "Target life", 1e-6, 1e9).unit("years").or(7.0),
        /// The largest fraction of the threads' work that the controller may give up: 0.05 is 5%.
        loss_budget: f64 = number("lossBudget", "Performance budget", 0.0, 1.0).or(0.05).slider(0.0, 0.2, 0.005)
            .step(0.02),
        /// The time between the controller's decisions.
        control_period: f64 =
            number("controlPeriod", "Control period", 0.03, 100.0).unit("s").or(0.05).log_slider(0.03, 1.0),
        /// How long a thread stalls when it is moved.
        migration_cost: f64 =
            number("migrationCost", "Migration cost", 0.0, 100.0).unit("s").or(0.003).slider(0.0, 0.02, 0.0005).needs("a policy that moves threads")
            .step_percent(50.0),
        /// How the controller estimates each tile's life. The reported lives never come from the network.
        estimator: EstimatorKind = choice::<EstimatorKind>("estimator", "Estimator").or(EstimatorKind::Network),
        /// The chip is assumed to repeat this run for the rest of its life. Left out, the run continues until the mean
        /// life has converged to the solver's precision.
        duration: Option<f64> = number("duration", "Simulated time", 0.03, 1e6).unit("s").optional(),
        /// The longest interval over which power and temperature are averaged.
        time_step: f64 = number("timeStep", "Time step", 1e-5, 100.0).unit("s").or(0.0125),
        physics: PhysicsInput,
    }
}
