//! The fields of a `chip` scenario.

use super::degradation::DegradationInput;
use crate::fields::{FileText, List, choice, choices, fields, file, list, number, object};
use crate::models::die::{
    EditInput, FLOORPLAN, McpatInput, NEEDS_VOLTAGE_DEPENDENCE, PhysicsInput, SAMPLE_LENGTH, SyntheticChip,
    kelvin, volts,
};
use crate::models::mission::{MAX_MODES, MissionLength, ModeTime};

choices! {
    enum TemperatureUnit {
        Auto = ("auto", "Detect"),
        Kelvin = ("kelvin", "Kelvin"),
        Celsius = ("celsius", "Celsius"),
    }
}

const NEEDS_MODE_WITHOUT_FILE: &str = "a mode of the mission without a file of its own";

fields! {
    struct ModeInput {
        time: ModeTime,
        /// The air around the heat sink. Left out, it is the package's.
        ambient: Option<f64> = kelvin("ambient", "Ambient").optional()
            .needs("power in place of temperatures, thermalCycling, or starts for fatigue").step(5.0),
        /// It multiplies every block's power.
        power_scale: f64 = number("powerScale", "Power factor", 0.0, 1000.0).or(1.0).needs("power in place of temperatures")
            .step_percent(10.0),
        /// It leaves the power as it is. Left out, it is the scenario's.
        volts: Option<f64> = volts("volts", "Supply").optional().needs(NEEDS_VOLTAGE_DEPENDENCE).step_percent(2.0),
        /// How often, in the whole mission, the chip warms from this ambient to its hottest in this mode.
        starts: f64 = number("starts", "Starts", 0.0, 1e12).or(0.0).needs("fatigue among the mechanisms")
            .step_percent(20.0),
        /// In place of the scenario's power or temperatures.
        power: Option<FileText> = file("power", "Power").optional(),
        /// In place of the scenario's power or temperatures, for a mode whose temperatures are known.
        temperatures: Option<FileText> = file("temperatures", "Temperatures").optional(),
    }

    struct MissionInput {
        length: MissionLength,
        /// A setting that a mode leaves out comes from the scenario.
        modes: List<ModeInput> = list("modes", "Modes", &object("", "Mode"), 1, MAX_MODES),
    }

    struct ChipScenario {
        floorplan: Option<FileText> = FLOORPLAN,
        /// HotSpot's .ptrace, in watts. Its mean heats the chip, unless it is followed in time.
        power: Option<FileText> = file("power", "Power").optional().needs(NEEDS_MODE_WITHOUT_FILE),
        /// In place of power: HotSpot's steady file, or a trace.
        temperatures: Option<FileText> = file("temperatures", "Temperatures").optional().needs(NEEDS_MODE_WITHOUT_FILE),
        /// Left to detect, values under 200 are taken for Celsius, and the others for kelvin.
        temperature_unit: TemperatureUnit =
            choice::<TemperatureUnit>("temperatureUnit", "Their unit").or(TemperatureUnit::Auto).needs("a file of temperatures"),
        /// For a trace without a time column. It matters to a trace that is followed in time, and to fatigue.
        sample_seconds: Option<f64> = SAMPLE_LENGTH.optional(),
        mcpat: McpatInput,
        /// A made-up tiled chip, in place of the files.
        synthetic: Option<SyntheticChip> = object("synthetic", "Synthetic chip").optional(),
        /// Changes to single blocks. The files stay as they are.
        edits: List<EditInput> = list("edits", "Edits", &object("", "Edit"), 0, 20_000),
        /// It multiplies every block's power, in every mode of a mission.
        power_scale: f64 =
            number("powerScale", "Power factor", 0.0, 1000.0).or(1.0).slider(0.5, 1.5, 0.01).needs("power in place of temperatures")
            .step_percent(10.0),
        physics: PhysicsInput,
        /// Lets a tiled chip keep working after its first failure.
        degradation: Option<DegradationInput> = object("degradation", "Degradation").optional(),
        /// The conditions that the chip meets in the field, and for how long. Without one, it always runs as given.
        mission: Option<MissionInput> = object("mission", "Mission").optional(),
    }
}
