//! The die shared by the `chip` and `management` models: its blocks and tiles, thermal model and wear model.

mod ageing;
mod analysis;
mod block_kinds;
mod calibration;
mod columns;
mod description;
mod edits;
mod fields;
mod layout;
mod leakage;
mod materials;
mod messages;
mod outcome_checks;
mod package;
mod parts;
mod power;
mod rate_table;
mod responses;
mod sample_duration;
mod series;
mod source;
mod synthetic;
mod thermal_solution;
mod thermal_source;
mod tiled;
mod tiling;
mod trace_file;
mod transient;
mod wear;

pub use tiling::Tile;
pub use transient::TransientFindings;

pub(crate) use ageing::{Ageing, OperatingPoint, SECONDS_PER_YEAR};
pub(crate) use analysis::ThermalAnalysis;
pub(crate) use description::Die;
pub(crate) use fields::{
    EditInput, FLOORPLAN, MAX_TILES, McpatInput, MechanismName, NEEDS_VOLTAGE_DEPENDENCE, PhysicsInput,
    SAMPLE_LENGTH, SyntheticChip, SyntheticLayout, TILES, TileInput, kelvin, volts,
};
pub(crate) use layout::LayoutInput;
pub(crate) use messages::also_affected;
pub(crate) use outcome_checks::{MAX_RATED_CELSIUS, peak_notice, unpowered_notice};
pub(crate) use parts::{Part, PerPart};
pub(crate) use power::PowerColumn;
pub(crate) use responses::PartResponses;
pub(crate) use sample_duration::stated_sample_seconds;
pub(crate) use series::{SeriesSystem, series_life, series_plan, uncertain_series_life};
pub(crate) use source::{DieSource, SourceFields};
pub(crate) use synthetic::{synthetic_power_fractions, synthetic_watts};
pub(crate) use thermal_solution::temperature_field;
pub(crate) use thermal_source::{ThermalData, ThermalSource};
pub(crate) use tiled::{TabulatedWear, TiledDie};
pub(crate) use tiling::Tiling;
pub(crate) use trace_file::{Cell, TraceFile};
pub(crate) use transient::Transient;
pub(crate) use wear::{OutOfRange, WearModel};
