//! What the `chip` and `management` models share: a die's blocks and tiles, what heats them, and how heat wears them.

mod block_kinds;
mod calibration;
mod columns;
mod fields;
mod outcome_doubts;
mod package;
mod power;
mod sample_length;
mod series;
mod synthetic;
mod tiling;
mod trace_file;
mod wear;

pub use tiling::Tile;

pub(crate) use fields::{
    FLOORPLAN, MOST_TILES, PhysicsInput, SAMPLE_LENGTH, SyntheticChip, SyntheticLayout, TILES, TileInput,
};
pub(crate) use outcome_doubts::{HOTTEST_RATED, peak_notice, unpowered_notice};
pub(crate) use power::PowerColumn;
pub(crate) use sample_length::stated_sample_seconds;
pub(crate) use series::{FirstOfMany, series_life, series_plan};
pub(crate) use synthetic::{synthetic_shares, synthetic_watts};
pub(crate) use tiling::Tiling;
pub(crate) use trace_file::{Cell, TraceFile};
pub(crate) use wear::{OutOfRange, Wear};

use crate::fields::{Diagnostics, FileText, Input, Refused, quote, quote_some};
use crate::formats::floorplan::parse_floorplan;
use crate::formats::kind::{FileKind, expect_kind};
use crate::formats::package::Setting;
use crate::physics::floorplan::Floorplan;
use crate::physics::heat::ThermalModel;
use crate::physics::mechanisms::Conditions;
use fields::MechanismName;
use package::Package;

pub(crate) struct Die {
    pub plan: Floorplan,
    /// Whether each block is a router.
    pub routers: Vec<bool>,
    /// Whether each block only conducts, and does not wear.
    pub passive: Vec<bool>,
    pub thermal: ThermalModel,
    pub wear: Wear,
    /// The full supply.
    pub volts: f64,
    /// In kelvin.
    pub ambient: f64,
    /// From HotSpot's configuration.
    pub sampling_interval: Option<Setting>,
}

/// The fields that describe a die.
pub(crate) struct DieInput<'a> {
    pub floorplan: &'a Input<Option<FileText>>,
    /// Serves if there is no floorplan.
    pub synthetic: Result<&'a SyntheticLayout, Refused>,
    pub physics: &'a PhysicsInput,
    pub heat: HeatUse,
}

/// How far a model solves for temperatures, which decides what it uses of the package.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum HeatUse {
    /// They are given.
    None,
    Steady,
    InTime,
}

fn read_plan(input: &DieInput, diagnostics: &mut Diagnostics) -> Result<Floorplan, Refused> {
    let Some(text) = input.floorplan.get()? else { return synthetic::floorplan(input.synthetic?) };
    diagnostics.read_file(input.floorplan, |notices| {
        expect_kind(text, &[FileKind::Floorplan])?;
        parse_floorplan(text, notices)
    })
}

/// A sentence that names further blocks with the same fault, with the blank before it. Empty if there are none.
pub(crate) fn also_in<'a>(blocks: impl Iterator<Item = &'a str>) -> String {
    match quote_some(blocks) {
        none if none.is_empty() => none,
        names => format!(" The same goes for {names}."),
    }
}

/// Refuses a scenario that describes its die in both ways.
pub(crate) fn refuse_two_dies<T>(
    floorplan: &Input<Option<FileText>>,
    synthetic: &Input<T>,
    diagnostics: &mut Diagnostics,
) {
    if floorplan.is_given() && synthetic.is_given() {
        diagnostics.refuse(floorplan, "Give a floorplan or a synthetic chip, not both.");
    }
}

impl Die {
    pub fn read(input: &DieInput, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let physics = input.physics;
        let plan = read_plan(input, diagnostics);
        let package = physics.package.get().and_then(|package| Package::read(package, diagnostics));
        let reference = calibration::read_reference(physics)?;
        let causes = calibration::read_causes(physics, reference, diagnostics)?;
        let (plan, package) = (plan?, package?);
        let thermal = ThermalModel::new(&plan.blocks, package.stack(input.heat)?);
        match plan.unplaced {
            _ if input.heat == HeatUse::None => package.notice_unused_file(diagnostics),
            None => package.check_fit(thermal.die(), diagnostics)?,
            Some(block) => {
                let message = format!(
                    "{} has no position, so heat cannot be solved for. \
                     Give left and bottom, or temperatures in place of power.",
                    quote(&plan.names[block])
                );
                diagnostics.refuse(input.floorplan, message);
            }
        }
        let passive = block_kinds::find_passive(&plan, physics, diagnostics)?;
        Ok(Self {
            routers: block_kinds::find_routers(&plan, physics, diagnostics)?,
            thermal,
            wear: calibration::read_wear(physics, causes, &plan.blocks, &passive)?,
            passive,
            volts: physics.volts.value_if(physics.has(MechanismName::Tddb)?)?.unwrap_or(reference.volts),
            ambient: package.ambient()?,
            sampling_interval: package.sampling_interval,
            plan,
        })
    }

    /// Of a block at this temperature and the full supply.
    pub fn conditions(&self, kelvin: f64) -> Conditions {
        Conditions { kelvin, volts: self.volts, ambient: self.ambient }
    }
}
