//! The die shared by the `chip` and `management` models: its blocks and tiles, thermal model and wear model.

mod block_kinds;
mod calibration;
mod columns;
mod edits;
mod fields;
mod layout;
mod leakage;
mod materials;
mod mcpat;
mod outcome_checks;
mod package;
mod power;
mod rate_table;
mod sample_duration;
mod series;
mod synthetic;
mod tiling;
mod trace_file;
mod wear;

pub use tiling::Tile;

pub(crate) use fields::{
    EditInput, FLOORPLAN, MAX_TILES, McpatInput, MechanismName, NEEDS_VOLTAGE_DEPENDENCE, PhysicsInput,
    SAMPLE_LENGTH, SyntheticChip, SyntheticLayout, TILES, TileInput, kelvin, volts,
};
pub(crate) use layout::LayoutInput;
pub(crate) use outcome_checks::{MAX_RATED_CELSIUS, peak_notice, unpowered_notice};
pub(crate) use power::PowerColumn;
pub(crate) use rate_table::RateTable;
pub(crate) use sample_duration::stated_sample_seconds;
pub(crate) use series::{SeriesSystem, series_life, series_plan, uncertain_series_life};
pub(crate) use synthetic::{synthetic_power_fractions, synthetic_watts};
pub(crate) use tiling::Tiling;
pub(crate) use trace_file::{Cell, TraceFile};
pub(crate) use wear::{OutOfRange, WearModel};

use crate::fields::{Diagnostics, FileText, Input, NoticeCode, Refused, quote, quote_list};
use crate::formats::package::{LAYER_FILE, Setting};
use crate::physics::floorplan::Floorplan;
use crate::physics::heat::{Leakage, ThermalModel};
use crate::physics::mechanisms::Conditions;
use layout::Layout;
use materials::Materials;
use package::Package;

pub(crate) struct Die {
    /// In a stack, the blocks of the powered layers. Names may repeat only in a stack.
    pub plan: Floorplan,
    pub is_stack: bool,
    /// Whether each block is a router.
    pub routers: Vec<bool>,
    /// Whether each block only conducts, and does not wear.
    pub passive: Vec<bool>,
    pub thermal: ThermalModel,
    pub leakage: Option<Leakage>,
    pub wear: WearModel,
    /// The nominal supply voltage.
    pub volts: f64,
    /// In kelvin.
    pub ambient: f64,
    /// The `-sampling_intvl` setting of HotSpot's configuration.
    pub sampling_interval: Option<Setting>,
    /// The block index of each of the scenario's edits.
    pub edited: Vec<usize>,
    /// Each tile's name and blocks, if Corelife placed the blocks, in which case tiles need not be detected.
    pub placed_tiles: Option<Vec<(String, Vec<usize>)>>,
}

/// The kind of thermal analysis that a model performs, which determines the package settings that it uses.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ThermalAnalysis {
    /// Temperatures are given, so nothing is solved.
    None,
    Steady,
    Transient,
}

/// Returns a sentence, with a leading space, naming further blocks with the same problem. Empty if there are none.
pub(crate) fn also_affected<'a>(blocks: impl Iterator<Item = &'a str>) -> String {
    match quote_list(blocks) {
        none if none.is_empty() => none,
        names => format!(" The same goes for {names}."),
    }
}

/// Rejects a scenario that describes its die in more than one way.
pub(crate) fn reject_conflicting_layouts<T>(
    floorplan: &Input<Option<FileText>>,
    synthetic: &Input<T>,
    physics: &PhysicsInput,
    diagnostics: &mut Diagnostics,
) {
    if floorplan.is_given() && synthetic.is_given() {
        diagnostics.refuse(floorplan, "Give a floorplan or a synthetic chip, not both.");
    }
    if physics.stack.layers.is_given() && (floorplan.is_given() || synthetic.is_given()) {
        let other = if floorplan.is_given() { "a floorplan" } else { "a synthetic chip" };
        diagnostics.refuse(
            &physics.stack.layers,
            format!("Give layers or {other}, not both: each layer has its own floorplan."),
        );
    }
}

impl Die {
    pub fn read(
        input: &LayoutInput,
        physics: &PhysicsInput,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Refused> {
        let (stack, is_solved) = (&physics.stack, input.analysis != ThermalAnalysis::None);
        let package = Materials::read(&stack.materials, diagnostics).and_then(|materials| {
            Ok((Package::read(physics.package.get()?, &materials, diagnostics)?, materials))
        });
        let package_and_materials =
            package.as_ref().map(|(package, materials)| (package, materials)).map_err(|refused| *refused);
        let layout = Layout::read(input, stack, package_and_materials, diagnostics);
        let reference = calibration::read_reference(physics)?;
        let causes = calibration::read_causes(physics, reference, diagnostics)?;
        let fatigue = calibration::read_fatigue(physics, diagnostics)?;
        let (Layout { plan, block_layers, layers, outline }, (mut package, _)) = (layout?, package?);
        if input.imported.is_some() && is_solved {
            package.enlarge_for(outline, diagnostics)?;
        }
        match plan.unplaced {
            _ if !is_solved => package.notice_unused_file(diagnostics),
            None => package.check_fit(outline, diagnostics)?,
            Some(block) => {
                let message = format!(
                    "{} has no position, so heat cannot be solved for. \
                     Give left and bottom, or temperatures in place of power.",
                    quote(&plan.names[block])
                );
                diagnostics.refuse(input.floorplan, message);
            }
        }
        if let Some(word) =
            package.configuration.text_setting(LAYER_FILE).filter(|_| !stack.layers.is_given())
        {
            package.notice_ignored(word, "Give that file as layers, in place of the floorplan.", diagnostics);
        }
        let (mut passive, mut edited) = (block_kinds::find_passive(&plan, physics, diagnostics)?, Vec::new());
        if let Some(edits) = input.edits {
            edited = edits::find_edited(edits, &plan.names, &block_layers, diagnostics)?;
            edits::edit_passive(edits, &edited, &mut passive, diagnostics)?;
        }
        let leakage = leakage::read_leakage(stack, &package, input.analysis, diagnostics)?;
        if input.imported.is_some() && leakage.is_some() {
            let message =
                "McPAT's power has its leakage in it already, so this leakage comes on top of that.";
            diagnostics.notice(NoticeCode::LeakageTwice, &stack.leakage, message);
        }
        Ok(Self {
            placed_tiles: input.imported.map(|chip| chip.tiles.clone()),
            edited,
            is_stack: stack.layers.is_given(),
            routers: block_kinds::find_routers(&plan, physics, diagnostics)?,
            thermal: ThermalModel {
                kind: stack.heat.get()?.model.value_if(is_solved)?,
                stack: package.build_stack(layers, input.analysis)?,
                outline,
                blocks: plan.blocks[..].into(),
                block_layers: block_layers.into(),
            },
            leakage,
            wear: calibration::read_wear(physics, (causes, fatigue), &plan.blocks, &passive)?,
            passive,
            volts: match physics.volts.value_if(physics.depends_on_voltage()?)? {
                Some(volts) => volts,
                None => physics.volts.substitute(reference.volts, false),
            },
            ambient: package.ambient()?,
            sampling_interval: package.configuration.sampling_interval,
            plan,
        })
    }

    /// Returns each block's leaking area in m², which is zero for a passive block.
    pub fn leaking_areas(&self) -> impl Iterator<Item = f64> {
        self.plan
            .blocks
            .iter()
            .zip(&self.passive)
            .map(|(block, &passive)| if passive { 0.0 } else { block.area() })
    }

    /// Returns the conditions of a block at this temperature and the nominal supply voltage.
    pub fn conditions(&self, kelvin: f64) -> Conditions {
        Conditions { kelvin, volts: self.volts, ambient: self.ambient }
    }
}
