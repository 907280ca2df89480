//! The fields of a `noc` scenario.

use crate::fields::{
    Declaration, List, choice, choices, count, fields, flag, list, number, object, section, text,
};

pub const MAX_ROUTERS: usize = 100_000;
pub const MAX_PARTS: usize = 1000;

choices! {
    enum RoleChoice {
        Buffer = ("buffer", "Buffer"),
        Crossbar = ("crossbar", "Crossbar"),
        Other = ("other", "Other"),
    }
}

const PROTECTION: Declaration<ProtectionInput> = section("protection", "Protection")
    .help("Spare parts, reconfiguration and error handling, in any combination.");
const MESH_SIDE: Declaration<usize> =
    count("", "Mesh side", 1, MAX_ROUTERS).help("Routers along this side of the mesh.").step(1.0);

const fn rate(key: &'static str, label: &'static str) -> Declaration<f64> {
    number(key, label, 0.0, 1e6).symbol("λ").unit("per hour")
}

fields! {
    struct ProtectionInput {
        /// How many identical parts the unprotected module has.
        parts: usize = count("parts", "Parts", 1, MAX_PARTS).symbol("m").or(1),
        /// How many parts must work. Left out, as many as the unprotected module has.
        required: Option<usize> = count("required", "Needed", 1, MAX_PARTS).symbol("n").optional().step(1.0),
        /// Extra parts, which run from the start.
        spares: usize = count("spares", "Spares", 0, MAX_PARTS).symbol("r").or(0).step(1.0),
        /// The fraction of faults that error correction does not mask.
        reduction: f64 = number("reduction", "Faults left", 0.0, 1.0).symbol("f").or(1.0).step_percent(20.0),
        /// The fault rate of the checking logic, as a multiple of the unprotected module's rate.
        checker: f64 = number("checker", "Checker", 0.0, 1000.0).symbol("c").or(0.0).step_percent(20.0),
    }

    struct ModuleInput {
        /// A name for the module.
        name: String = text("name", "Name", 200),
        /// Buffers and the crossbar are split among the ports. Any other module serves the whole router.
        role: RoleChoice = choice("role", "Role"),
        /// The module's fraction of the unprotected router's fault rate.
        share: f64 = number("share", "Share", 0.0, 1.0),
        /// The fraction of the operating time for which the module is in use.
        duty: f64 = number("duty", "Duty", 0.0, 1.0).or(1.0).step_percent(10.0),
        protection: ProtectionInput = PROTECTION,
    }

    struct ChannelInput {
        /// The fault rate of one unprotected link in one direction.
        rate: f64 = rate("rate", "Channel fault rate").step_percent(20.0).assumption(),
        protection: ProtectionInput = PROTECTION,
    }

    struct RouterInput {
        /// The router's coordinates, counted from 0 along each side.
        position: List<usize> = list("position", "Position", &count("", "Coordinate", 0, MAX_ROUTERS), 2, 3)
            .entry_labels(&["x", "y", "z"]),
        /// This router's fault rate, which replaces the common one.
        rate: f64 = rate("rate", "Rate"),
    }

    struct NocScenario {
        /// A 2D mesh has routers with five ports, and a 3D mesh has routers with seven.
        mesh: List<usize> = list("mesh", "Mesh", &MESH_SIDE, 2, 3)
            .entry_labels(&["Routers along x", "Routers along y", "Routers along z"]),
        /// The fault rate of one unprotected router. 1e-6 per hour is 1,000 FIT.
        router_rate: f64 = rate("routerRate", "Router fault rate").step_percent(20.0).assumption(),
        /// Traffic is routed around a broken connection. With fixed routes, any broken connection fails the network.
        fault_tolerant_routing: bool = flag("faultTolerantRouting", "Fault-tolerant routing", true),
        /// The parts of every router, and how each is protected.
        modules: List<ModuleInput> = list("modules", "Modules", &object("", "Module"), 1, 64),
        /// The wires between routers, and to each router's own core.
        channel: ChannelInput = object("channel", "Channel"),
        /// For routers that differ from the rest, such as those at a hot spot.
        routers: List<RouterInput> =
            list("routers", "Routers with their own rates", &object("", "Router"), 0, 10_000),
        /// Also simulates random faults until the network fails. The Monte Carlo method turns this on too.
        fault_injection: bool = flag("faultInjection", "Inject faults", false),
    }
}
