//! The fields for the thermal model, the layer stack and leakage.

use super::{NEEDS_POWER, kelvin};
use crate::fields::{
    FileText, ListOrFile, NamedFiles, choice, fields, file, files, flag, list, number, object, section, text,
};
use crate::formats::layers::{CONDUCTIVITY_RANGE, HEAT_CAPACITY_RANGE, MAX_LAYERS, THICKNESS_RANGE};
use crate::physics::heat::{HeatModel, Leakage};

/// HotSpot's default leakage model.
pub const DEFAULT_LEAKAGE: Leakage = Leakage { watts_per_area: 1.5e4, kelvin: 383.15, per_kelvin: 0.036 };

fields! {
    struct HeatInput {
        /// The compact model agrees with HotSpot, and underestimates a small hot block's temperature by a few kelvin.
        model: HeatModel = choice::<HeatModel>("model", "Heat model").or(HeatModel::Compact).needs(NEEDS_POWER),
        /// Follows the power trace in time, as if it repeated forever. Otherwise its mean heats the chip.
        transient: bool = flag("transient", "Follow the trace in time", false).needs("a power trace of several samples"),
    }

    struct LayerInput {
        /// Its blocks. A layer of one material and no power needs none.
        floorplan: Option<FileText> = file("floorplan", "Floorplan").optional(),
        /// How far heat must go through it.
        thickness: f64 = number("thickness", "Thickness", *THICKNESS_RANGE.start(), *THICKNESS_RANGE.end()).unit("m").plausible_max(0.01)
            .step_percent(20.0),
        /// In place of the next two: silicon, copper, aluminium, or a name in the materials file.
        material: Option<String> = text("material", "Material", 200).optional().needs("conductivity to be left out"),
        /// How well it carries heat.
        conductivity: Option<f64> =
            number("conductivity", "Conductivity", *CONDUCTIVITY_RANGE.start(), *CONDUCTIVITY_RANGE.end()).unit("W/(m·K)").optional(),
        /// How slowly it warms. Steady temperatures do not depend on it.
        heat_capacity: Option<f64> =
            number("heatCapacity", "Heat capacity", *HEAT_CAPACITY_RANGE.start(), *HEAT_CAPACITY_RANGE.end()).unit("J/(m³·K)").optional(),
        /// Whether its blocks draw power and wear. Left out, they do if the trace has them.
        powered: Option<bool> = flag("powered", "Powered", true).without_default(),
        /// Whether heat flows sideways in it.
        lateral: bool = flag("lateral", "Sideways flow", true),
    }

    struct LeakageInput {
        /// The leakage power per square metre at the temperature below. 10,000 W/m² is 0.01 W/mm².
        watts_per_area: f64 =
            number("wattsPerArea", "Leakage density", 0.0, 1e9).unit("W/m²").or(DEFAULT_LEAKAGE.watts_per_area).log_slider(1e3, 1e6)
            .step_percent(20.0),
        /// The temperature at which that leakage density applies.
        kelvin: f64 = kelvin("kelvin", "Leakage temperature").or(DEFAULT_LEAKAGE.kelvin),
        /// At 0.036, leakage doubles every 19 K.
        per_kelvin: f64 = number("perKelvin", "Leakage growth", 0.0, 1.0).unit("1/K").or(DEFAULT_LEAKAGE.per_kelvin).slider(0.0, 0.06, 0.001),
    }

    /// What a die may have besides its floorplan and its package.
    struct StackInput {
        /// How temperatures are solved for.
        heat: HeatInput = section("heat", "Heat"),
        /// In place of a floorplan and the package's die and interface: HotSpot's layer file, or a list. The first is
        /// farthest from the sink.
        layers: Option<ListOrFile<LayerInput>> =
            list("layers", "Layers", &object("", "Layer"), 1, MAX_LAYERS).counted_from_zero().or_file().optional(),
        /// The floorplans that a layer file names, by those names.
        floorplans: NamedFiles = files("floorplans", "Floorplans of the layers", 2 * MAX_LAYERS).needs("a layer file"),
        /// HotSpot's materials file. Silicon, copper and aluminium are known without it.
        materials: Option<FileText> =
            file("materials", "Materials").optional().needs("a layer or a part of the package that names a material"),
        /// Power that grows with temperature, on top of the power given.
        leakage: Option<LeakageInput> = object("leakage", "Leakage").optional().needs(NEEDS_POWER),
    }
}
