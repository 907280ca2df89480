//! The fields of a `chip` scenario.

use super::degradation::DegradationInput;
use crate::fields::{FileText, choice, choices, fields, file, object};
use crate::models::die::{FLOORPLAN, PhysicsInput, SAMPLE_LENGTH, SyntheticChip};

choices! {
    enum TemperatureUnit {
        Auto = ("auto", "Detect"),
        Kelvin = ("kelvin", "Kelvin"),
        Celsius = ("celsius", "Celsius"),
    }
}

fields! {
    struct ChipScenario {
        floorplan: Option<FileText> = FLOORPLAN,
        /// HotSpot's .ptrace, in watts. Its mean heats the chip, unless it is followed in time.
        power: Option<FileText> = file("power", "Power").optional(),
        /// In place of power: HotSpot's steady file, or a trace.
        temperatures: Option<FileText> = file("temperatures", "Temperatures").optional(),
        /// Left to detect, values under 200 are taken for Celsius, and the others for kelvin.
        temperature_unit: TemperatureUnit =
            choice::<TemperatureUnit>("temperatureUnit", "Their unit").or(TemperatureUnit::Auto).needs("a file of temperatures"),
        /// For a trace without a time column. It matters to a trace that is followed in time.
        sample_seconds: Option<f64> = SAMPLE_LENGTH.optional(),
        /// A made-up tiled chip, in place of the files.
        synthetic: Option<SyntheticChip> = object("synthetic", "Synthetic chip").optional(),
        physics: PhysicsInput,
        /// Lets a tiled chip outlive its first failure.
        degradation: Option<DegradationInput> = object("degradation", "Degradation").optional(),
    }
}
