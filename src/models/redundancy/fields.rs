//! The fields of a `redundancy` scenario.

use crate::fields::{choice, choices, count, fields, number, number_or_infinity, object, variant, variants};
use crate::lifetime::{SEARCH_AIM, SearchAim, TIME_UNIT, TimeUnit};

const MAX_CORES: usize = 100_000;
const MIN_SCALE: f64 = 1e-9;
const MAX_SCALE: f64 = 1e15;

const NEEDS_SPARES: &str = "spare cores, and so fewer active cores than there are on the chip";

variants! {
    enum LifeInput {
        Weibull(WeibullInput) = ("weibull", "Weibull"),
        LinearFailureRate(LinearRateInput) = ("linearFailureRate", "Linear failure rate"),
        Exponential(ExponentialInput) = ("exponential", "Exponential"),
        Lognormal(LognormalInput) = ("lognormal", "Lognormal"),
    }
}

choices! {
    enum QueueKind {
        /// One M^X/M/c queue (Huang and Xu 2008).
        Central = ("central", "Central"),
        /// An M/M/1 queue at each core (Huang and Xu 2010).
        PerCore = ("perCore", "One per core"),
    }
}

fields! {
    struct WeibullInput {
        /// Above 1, cores wear out with age. At 1, age does not matter. Below 1, they tend to fail early.
        shape: f64 = number("shape", "Shape", 0.1, 100.0).symbol("β").slider(0.5, 10.0, 0.1)
            .step_percent(10.0).assumption(),
    }

    struct LinearRateInput {
        /// The failure rate of a new core, in R = exp(−at − bt²).
        a: f64 = number("a", "Constant term", 0.0, 1e9).symbol("a").slider(0.0, 1.0, 0.01)
            .step_percent(20.0).assumption(),
        /// Half of how fast the failure rate grows with wear.
        b: f64 = number("b", "Growing term", 0.0, 1e9).symbol("b").slider(0.0, 1.0, 0.01).step_percent(20.0).assumption(),
    }

    struct ExponentialInput {}

    struct LognormalInput {
        /// The standard deviation of the logarithm of a core's lifetime.
        sigma: f64 = number("sigma", "Spread", 0.01, 4.0).symbol("σ").slider(0.05, 2.0, 0.05)
            .step_percent(10.0).assumption(),
    }

    struct QueueInput {
        /// Affects the response time of tasks, but not how the cores age.
        kind: QueueKind = choice("kind", "Queue"),
        /// How often a job arrives, on average.
        arrival_rate: f64 = number("arrivalRate", "Arrival rate", 0.0, 1e15).symbol("λ_a").unit("per second")
            .step_percent(10.0),
        /// The mean number of tasks that arrive together.
        tasks_per_arrival: f64 = number("tasksPerArrival", "Tasks in a job", 1.0, 1e6).symbol("E[X]").or(1.0),
        /// How many tasks one busy core finishes.
        service_rate: f64 = number("serviceRate", "Service rate", 1e-15, 1e15).symbol("μ").unit("per second")
            .step_percent(10.0),
    }

    struct DesignSearchInput {
        /// Every way to add up to this many cores to those needed is tried.
        extra_cores: usize = count("extraCores", "Budget of extra cores", 0, 64),
        /// The lifetime measure that the search maximises.
        aim: SearchAim = SEARCH_AIM,
    }

    struct RedundancyScenario {
        /// All the cores, working and spare.
        cores: usize = count("cores", "Cores on the chip", 1, MAX_CORES).symbol("n").step(1.0),
        /// These share the work; the rest wait, switched off, as spares. Left out, all cores are active.
        active: Option<usize> = count("active", "Active at the start", 1, MAX_CORES).symbol("m").optional().step(1.0),
        /// The chip fails when fewer than this many cores work.
        required: usize = count("required", "Cores needed", 1, MAX_CORES).symbol("k").step(1.0),
        /// How many cores' worth of work there is, on average.
        load: Option<f64> =
            number("load", "Load", 0.0, MAX_CORES as f64).symbol("λ/μ").unit("busy cores").optional()
            .step_percent(10.0),
        /// The load as a stream of tasks, which also gives their response time.
        queue: Option<QueueInput> = object("queue", "Queue").optional(),
        /// The lifetime distribution of a single core.
        life: LifeInput = variant("life", "Life law"),
        /// The time scale on which an always busy core wears out.
        scale_busy: f64 =
            number("scaleBusy", "Scale when busy", MIN_SCALE, MAX_SCALE).symbol("θ_p").unit("time")
            .step_percent(10.0).assumption(),
        /// The wear-out time scale of a core that is on but idle. Hot idling: equal to the busy scale. Cold: infinite.
        scale_idle: f64 = number_or_infinity("scaleIdle", "Scale when idle", MIN_SCALE, MAX_SCALE)
            .symbol("θ_w")
            .unit("time").step_percent(10.0).assumption(),
        /// The wear-out time scale of a waiting spare. Infinite means that spares do not age.
        scale_spare: f64 = number_or_infinity("scaleSpare", "Scale of a spare", MIN_SCALE, MAX_SCALE)
            .symbol("θ_s")
            .unit("time")
            .or_infinity().needs(NEEDS_SPARES).step_percent(10.0).assumption(),
        /// The probability that a spare starts when it is needed. A spare that fails to start is lost.
        switch_success: f64 =
            number("switchSuccess", "Switch-over success", 0.0, 1.0).or(1.0).full_slider(0.01).needs(NEEDS_SPARES)
            .step(0.05),
        /// The time unit of the scales and of the results.
        time_unit: TimeUnit = TIME_UNIT.or(TimeUnit::Years),
        /// Compares every split of extra cores between active and spare.
        design_search: Option<DesignSearchInput> = object("designSearch", "Design search").optional(),
    }
}
