//! The fields of `package`, under HotSpot's names.

use super::{NEEDS_POWER, kelvin};
use crate::fields::{Declaration, FileText, fields, file, number, text};

const NEEDS_SINGLE_DIE: &str = "power in place of temperatures, and a floorplan in place of layers";
const NEEDS_TRANSIENT: &str =
    "heat.transient and, in the die and the interface, a floorplan in place of layers";

const fn thickness(key: &'static str, label: &'static str) -> Declaration<f64> {
    number(key, label, 1e-8, 0.1)
        .unit("m")
        .needs(NEEDS_POWER)
        .help("How far heat must go through this layer.")
}

const fn conductivity(key: &'static str, label: &'static str) -> Declaration<f64> {
    number(key, label, 0.01, 1e5).unit("W/(m·K)").needs(NEEDS_POWER).help("How well this layer carries heat.")
}

const fn capacity(key: &'static str, label: &'static str) -> Declaration<f64> {
    number(key, label, 1e3, 1e8)
        .unit("J/(m³·K)")
        .needs(NEEDS_TRANSIENT)
        .help("How slowly this layer warms. Steady temperatures do not depend on it.")
}

const fn material(key: &'static str, label: &'static str) -> Declaration<Option<String>> {
    text(key, label, 200)
        .optional()
        .needs("power in place of temperatures, and this layer's conductivity to be left out")
        .help("In place of its conductivity and heat capacity: silicon, copper, aluminium, or a name in the materials file.")
}

const fn side(key: &'static str, label: &'static str) -> Declaration<f64> {
    number(key, label, 1e-6, 2.0).unit("m").plausible_max(0.9).needs(NEEDS_POWER)
}

fields! {
    struct PackageInput {
        /// The air around the heat sink. 318.15 K is 45 °C.
        ambient: f64 = kelvin("ambient", "Ambient temperature").or(318.15).slider(278.15, 358.15, 1.0).step(5.0),
        /// How much the sink warms for each watt. Lower is better cooling.
        r_convec: f64 =
            number("r_convec", "Resistance to the air", 0.0, 1000.0).unit("K/W").or(0.1).slider(0.02, 1.0, 0.02).needs(NEEDS_POWER)
            .step_percent(20.0),
        t_chip: f64 = thickness("t_chip", "Die thickness").or(1.5e-4).needs(NEEDS_SINGLE_DIE).plausible_max(0.005)
            .step_percent(20.0),
        k_chip: f64 = conductivity("k_chip", "Die conductivity").or(130.0).needs(NEEDS_SINGLE_DIE),
        t_interface: f64 = thickness("t_interface", "Interface thickness").or(2e-5).needs(NEEDS_SINGLE_DIE).plausible_max(0.003)
            .step_percent(20.0),
        k_interface: f64 = conductivity("k_interface", "Interface conductivity").or(4.0).needs(NEEDS_SINGLE_DIE)
            .step_percent(20.0),
        /// The spreader is a square, at least as large as the die.
        s_spreader: f64 = side("s_spreader", "Spreader side").or(0.03),
        t_spreader: f64 = thickness("t_spreader", "Spreader thickness").or(1e-3).plausible_max(0.05)
            .step_percent(20.0),
        k_spreader: f64 = conductivity("k_spreader", "Spreader conductivity").or(400.0),
        /// The sink is a square, at least as large as the spreader.
        s_sink: f64 = side("s_sink", "Sink side").or(0.06),
        t_sink: f64 = thickness("t_sink", "Sink thickness").or(6.9e-3),
        k_sink: f64 = conductivity("k_sink", "Sink conductivity").or(400.0),
        p_chip: f64 = capacity("p_chip", "Die heat capacity").or(1_630_300.0),
        p_interface: f64 = capacity("p_interface", "Interface heat capacity").or(4e6),
        p_spreader: f64 = capacity("p_spreader", "Spreader heat capacity").or(3.55e6),
        p_sink: f64 = capacity("p_sink", "Sink heat capacity").or(3.55e6),
        /// Steady temperatures do not depend on it.
        c_convec: f64 = number("c_convec", "Fins' heat capacity", 0.0, 1e6).unit("J/K").or(140.4).needs(NEEDS_TRANSIENT),
        material_chip: Option<String> = material("material_chip", "Die material").needs(NEEDS_SINGLE_DIE),
        material_interface: Option<String> = material("material_interface", "Interface material").needs(NEEDS_SINGLE_DIE),
        material_spreader: Option<String> = material("material_spreader", "Spreader material"),
        material_sink: Option<String> = material("material_sink", "Sink material"),
        /// Supplies every package setting that the scenario leaves out.
        file: Option<FileText> = file("file", "HotSpot configuration").optional(),
    }
}
