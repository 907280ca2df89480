//! The fields that `chip` and `management` share.

mod constants;
mod heat;
mod package;
mod synthetic;

pub(crate) use constants::ConstantsInput;
pub(crate) use heat::{DEFAULT_LEAKAGE, LayerInput, StackInput};
pub(crate) use package::PackageInput;
pub(crate) use synthetic::{RouterPosition, SyntheticChip, SyntheticLayout};

use crate::fields::{
    Declaration, FileText, List, Refused, choice, choices, count, fields, file, flag, list, number, object,
    section, text,
};

choices! {
    enum MechanismName {
        Tddb = ("tddb", "Oxide breakdown (TDDB)"),
        Nbti = ("nbti", "Bias instability (NBTI)"),
        Electromigration = ("electromigration", "Electromigration"),
        StressMigration = ("stressMigration", "Stress migration"),
        ThermalCycling = ("thermalCycling", "Thermal cycling"),
        Arrhenius = ("arrhenius", "A datasheet's law (Arrhenius)"),
        Fatigue = ("fatigue", "Fatigue, cycle by cycle"),
    }

    enum Convention {
        Die = ("die", "Whole die"),
        Rest = ("rest", "REST's program"),
    }
}

/// The temperature range outside which none of the wear models is valid.
pub const KELVIN_RANGE: std::ops::RangeInclusive<f64> = 100.0..=900.0;
/// The allowed duration of one trace sample, in seconds.
pub const SAMPLE_SECONDS_RANGE: std::ops::RangeInclusive<f64> = 1e-9..=1000.0;
pub const MAX_TILES: usize = 1024;

pub const fn kelvin(key: &'static str, label: &'static str) -> Declaration<f64> {
    number(key, label, *KELVIN_RANGE.start(), *KELVIN_RANGE.end()).unit("K")
}

pub const fn volts(key: &'static str, label: &'static str) -> Declaration<f64> {
    number(key, label, 0.1, 10.0).unit("V")
}

pub const FLOORPLAN: Declaration<Option<FileText>> =
    file("floorplan", "Floorplan").optional().help("HotSpot's .flp: each block's name, size and place.");

pub const SAMPLE_LENGTH: Declaration<f64> =
    number("sampleSeconds", "Length of a sample", *SAMPLE_SECONDS_RANGE.start(), *SAMPLE_SECONDS_RANGE.end())
        .unit("s")
        .needs("a trace without a time column");

pub const TILES: Declaration<Option<List<TileInput>>> =
    list("tiles", "Tiles", &object("", "Tile"), 1, MAX_TILES)
        .optional()
        .help("In place of the tiles found from the blocks' names. A block in no tile is shared.");

const CONVENTION: Declaration<Convention> =
    choice::<Convention>("convention", "Convention").or(Convention::Die);
const REST: &str = Convention::Rest.choice().value;
const NEEDS_POWER: &str = "power in place of temperatures";
pub const NEEDS_VOLTAGE_DEPENDENCE: &str =
    "a mechanism that depends on voltage: tddb, or arrhenius with a voltageFactor";
const NEEDS_CHIP_MODEL: &str = "the chip model, and a mechanism other than fatigue";
const NEEDS_CYCLING: &str = "thermalCycling among the mechanisms";
const DEFAULT_MECHANISMS: &[&str] = &[MechanismName::Tddb.choice().value, MechanismName::Nbti.choice().value];

fields! {
    struct TileInput {
        /// What to call it.
        name: String = text("name", "Name", 200),
        /// Its blocks' names.
        blocks: List<String> = list("blocks", "Blocks", &text("", "Block", 200), 1, 20_000),
    }

    struct EditInput {
        /// As in the floorplan.
        block: String = text("block", "Block", 200),
        /// In a stack, where several layers have a block of that name.
        layer: Option<usize> = count("layer", "Layer", 0, 1000).optional(),
        /// Its mean power, before any power factor. A trace is scaled to it, and keeps its shape.
        watts: Option<f64> = number("watts", "Power", 0.0, 1e6).unit("W").optional().needs(NEEDS_POWER),
        /// Whether it only conducts heat, and does not wear. This overrides the list of passive blocks.
        passive: Option<bool> = flag("passive", "Passive", false).without_default(),
    }

    struct McpatInput {
        /// What McPAT prints, in place of a floorplan and its power. It has no positions, so Corelife places the blocks.
        report: Option<FileText> = file("mcpat", "McPAT report").optional(),
        /// Takes the report's leakage "with power gating" in place of the plain one.
        power_gating: bool = flag("powerGating", "Power gating", false).needs("a McPAT report that has the leakage with power gating"),
    }

    struct CalibrationInput {
        /// The whole die lives this long at the reference point. Every answer scales with it.
        mttf: f64 = number("mttf", "Reference life", 1e-6, 1e9).unit("years").or(30.0),
        /// The temperature of every block at the reference point. REST's convention has a default of its own.
        kelvin: f64 = kelvin("kelvin", "Reference temperature").or(345.0).or_when(&CONVENTION, REST, 300.0),
        /// The supply at the reference point. REST's convention has a default of its own.
        volts: f64 = volts("volts", "Reference voltage").or(1.0).or_when(&CONVENTION, REST, 2.0).needs(NEEDS_VOLTAGE_DEPENDENCE),
        /// Thermal cycling's reference swing starts here.
        ambient: f64 = kelvin("ambient", "Reference ambient").or(318.15).needs(NEEDS_CYCLING),
        /// The silicon area to which the reference life applies, so that a larger design fails sooner. Left out, it is
        /// the area of all the blocks that wear.
        area: Option<f64> = number("area", "Reference area", 1e-12, 0.1).unit("m²").plausible_max(0.005).optional(),
        /// Where the reference life comes from. The answer repeats it.
        source: Option<String> = text("source", "Source", 500).optional().needs(NEEDS_CHIP_MODEL),
        /// Whether the reference life is only known to be at least this long. Every life that follows is then a bound
        /// too.
        bound: bool = flag("bound", "It is a lower bound", false).needs(NEEDS_CHIP_MODEL),
        /// The longest test behind the reference life, as hours at the reference point. The answer says what age that
        /// covers.
        tested_hours: Option<f64> = number("testedHours", "Age tested", 1e-6, 1e15).unit("hours").optional().needs(NEEDS_CHIP_MODEL),
    }

    /// The package, and how temperature becomes a life.
    struct PhysicsInput {
        stack: StackInput,
        /// The heat path from the die to the air, as HotSpot describes it.
        package: PackageInput = section("package", "Package"),
        /// Every block can fail in each of these ways. At the reference point they share the failures equally.
        mechanisms: List<MechanismName> =
            list("mechanisms", "Mechanisms", &choice("", "Mechanism"), 1, 7).or(DEFAULT_MECHANISMS),
        /// It acts on oxide breakdown and a datasheet's law, and leaves the power as given. Left out, it is the
        /// reference voltage.
        volts: Option<f64> = volts("volts", "Supply voltage").optional().needs(NEEDS_VOLTAGE_DEPENDENCE).step_percent(2.0),
        /// Above 1, blocks wear out with age. At 1, age does not matter.
        shape: f64 = number("shape", "Weibull shape", 0.25, 100.0).symbol("β").or(1.64).slider(0.5, 6.0, 0.02)
            .step_percent(10.0).assumption(),
        /// The one known life, to which all others are relative.
        calibration: CalibrationInput = section("calibration", "Calibration"),
        /// REST's program calibrates 1 mm² under each mechanism alone, so its answer depends on the division into
        /// blocks.
        convention: Convention = CONVENTION,
        /// The constants in the mechanisms' formulas.
        constants: ConstantsInput = section("constants", "Constants"),
        /// A block is a router if its name contains one of these, in any letter case.
        router_names: List<String> =
            list("routerNames", "Router names", &text("", "Word", 100), 0, 100).or(&["router", "noc"]),
        /// Fillers, which conduct heat and do not wear. In a name, * stands for any text.
        passive: List<String> = list("passive", "Passive blocks", &text("", "Block", 200), 0, 20_000),
    }
}

impl PhysicsInput {
    pub fn has(&self, mechanism: MechanismName) -> Result<bool, Refused> {
        Ok(self.mechanisms.values()?.contains(&mechanism))
    }

    /// Returns whether any mechanism uses the calibration. All but fatigue do.
    pub fn uses_calibration(&self) -> Result<bool, Refused> {
        Ok(self.mechanisms.values()?.iter().any(|&name| name != MechanismName::Fatigue))
    }

    pub fn depends_on_voltage(&self) -> Result<bool, Refused> {
        Ok(self.has(MechanismName::Tddb)?
            || self.has(MechanismName::Arrhenius)?
                && self.constants.get()?.arrhenius.get()?.voltage_factor.value()? != 0.0)
    }
}
