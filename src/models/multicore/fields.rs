//! The fields of a `multicore` scenario.

use crate::fields::{
    FileText, List, count, fields, file, flag, list, number, number_or_infinity, object, section,
};

pub const MAX_PHASES: usize = 10_000;
/// The only Weibull shape that CALIPER supports.
pub const DEFAULT_SHAPE: f64 = 2.0;
const MAX_MESH_SIDE: usize = 128;

fields! {
    struct PhaseInput {
        /// How busy each core of the healthy chip is.
        utilization: f64 = number("utilization", "Utilization", 0.0, 1.0).full_slider(0.01).step_percent(10.0),
        /// How long the phase lasts. A single phase needs none.
        duration: Option<f64> = number("duration", "Duration", 1e-9, 1e12).unit("hours").optional().needs("a second phase"),
    }

    struct ThermalInput {
        /// The temperature of a core when nothing is running.
        ambient: f64 =
            number("ambientK", "Idle temperature", 100.0, 1000.0).unit("K").or(295.0).slider(270.0, 360.0, 1.0)
            .step(5.0),
        /// How much hotter a core gets when it is fully busy.
        self_heating: f64 =
            number("selfHeatingK", "Own heating", 0.0, 1000.0).temperature_rise().or(40.0).slider(0.0, 100.0, 1.0)
            .step_percent(10.0),
        /// How much each fully busy neighbour adds.
        neighbour_heating: f64 = number("neighbourHeatingK", "Neighbour heating", 0.0, 1000.0)
            .temperature_rise().or(5.0)
            .slider(0.0, 20.0, 0.5).needs("more than one core").step_percent(10.0),
    }

    struct BlackInput {
        /// The factor in Black's equation that sets the scale of all lives.
        a0: f64 = number("a0", "Process constant", 1e-30, 1e30).symbol("A_0").or(30_000.0),
        /// The current density beyond the critical one.
        current_density: f64 =
            number("currentDensity", "Current density", 1e-3, 1e15).symbol("J").unit("A/cm²").or(1.5e6)
            .step_percent(10.0),
        /// Life falls as the current density to this power.
        exponent: f64 = number("exponent", "Current exponent", 0.0, 10.0).symbol("n").or(1.1),
        /// The higher it is, the more heat matters.
        activation_energy: f64 = number("activationEnergyEv", "Activation energy", 0.0, 5.0)
            .symbol("E_a")
            .unit("eV")
            .or(0.48)
            .slider(0.3, 1.0, 0.01).step(0.02).assumption(),
    }

    struct MulticoreScenario {
        /// The cores form a mesh, and heat their four neighbours.
        rows: Option<usize> = count("rows", "Rows", 1, MAX_MESH_SIDE).optional().step(1.0),
        /// Cores are numbered from 0, row by row.
        cols: Option<usize> = count("cols", "Columns", 1, MAX_MESH_SIDE).optional().step(1.0),
        /// The chip fails with fewer, or when the rest are overloaded. Left out: 1, or as few as a table covers.
        required: Option<usize> =
            count("required", "Cores needed", 1, MAX_MESH_SIDE * MAX_MESH_SIDE).symbol("k").optional().step(1.0),
        /// Above 1, cores wear out with age. At 1, age does not matter.
        shape: f64 = number("shape", "Weibull shape", 0.25, 100.0).symbol("β").or(DEFAULT_SHAPE).slider(0.5, 8.0, 0.1)
            .step_percent(10.0).assumption(),
        /// Phases that repeat. The work is spread evenly over the cores that are left.
        workload: Option<List<PhaseInput>> =
            list("workload", "Workload", &object("", "Phase"), 1, MAX_PHASES).optional(),
        /// A core's temperature rises with its own share of work and its neighbours'.
        thermal: ThermalInput = section("thermal", "Heat"),
        /// Black's equation, which gives the mean life at a temperature.
        electromigration: BlackInput = section("electromigration", "Electromigration"),
        /// CALIPER's input file: each core's Weibull scale after each history of failures.
        aging_table: Option<FileText> = file("agingTable", "Ageing table").optional(),
        /// For a table with several rows (phases) per failure history. If infinite, only the first row is used.
        period: Option<f64> = number_or_infinity("period", "Length of a phase", 1e-9, 1e12)
            .unit("hours")
            .log_slider(292.0, 262_800.0)
            .optional().step_percent(20.0),
        /// Also computes four common simplifications, to show their errors.
        baselines: bool = flag("baselines", "Compare with shortcuts", true),
    }
}
