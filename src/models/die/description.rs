//! A die as the scenario describes it: its blocks, thermal model and wear model.

use super::analysis::ThermalAnalysis;
use super::fields::PhysicsInput;
use super::layout::{Layout, LayoutInput};
use super::materials::Materials;
use super::package::Package;
use super::source::DieSource;
use super::wear::WearModel;
use super::{block_kinds, calibration, edits, leakage};
use crate::fields::{Diagnostics, NoticeCode, Refused, quote};
use crate::formats::package::{LAYER_FILE, Setting};
use crate::physics::floorplan::Floorplan;
use crate::physics::heat::{Leakage, Material, ThermalModel};
use crate::physics::mechanisms::Conditions;

pub(crate) struct Die {
    /// In a stack, the blocks of the powered layers. Names may repeat only in a stack.
    pub plan: Floorplan,
    pub is_stack: bool,
    /// Each block's own material, if its floorplan gives one.
    pub block_materials: Vec<Option<Material>>,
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

impl Die {
    pub fn read(
        input: &LayoutInput,
        physics: &PhysicsInput,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Refused> {
        let (stack, is_solved) = (&physics.stack, input.analysis != ThermalAnalysis::None);
        let is_stack = matches!(input.source, DieSource::Stack(_));
        let package = Materials::read(&stack.materials, diagnostics).and_then(|materials| {
            Ok((Package::read(physics.package.get()?, &materials, diagnostics)?, materials))
        });
        let package_and_materials =
            package.as_ref().map(|(package, materials)| (package, materials)).map_err(|refused| *refused);
        let layout = Layout::read(input, stack, package_and_materials, diagnostics);
        let reference = calibration::read_reference(physics)?;
        let causes = calibration::read_causes(physics, reference, diagnostics)?;
        let fatigue = calibration::read_fatigue(physics, diagnostics)?;
        let (Layout { plan, block_layers, block_materials, layers, outline }, (mut package, _)) =
            (layout?, package?);
        if input.source.mcpat().is_some() && is_solved {
            package.enlarge_for(outline, diagnostics)?;
        }
        match (plan.unplaced, input.source) {
            _ if !is_solved => package.notice_unused_file(diagnostics),
            (Some(block), DieSource::Floorplan(field, _)) => {
                let message = format!(
                    "{} has no position, so heat cannot be solved for. \
                     Give left and bottom, or temperatures in place of power.",
                    quote(&plan.names[block])
                );
                diagnostics.refuse(*field, message);
            }
            _ => package.check_fit(outline, diagnostics)?,
        }
        if let Some(word) = package.configuration.text_setting(LAYER_FILE).filter(|_| !is_stack) {
            package.notice_ignored(word, "Give that file as layers, in place of the floorplan.", diagnostics);
        }
        let (mut passive, mut edited) = (block_kinds::find_passive(&plan, physics, diagnostics)?, Vec::new());
        if let Some(edits) = input.edits {
            edited = edits::find_edited(edits, &plan.names, &block_layers, diagnostics)?;
            edits::edit_passive(edits, &edited, &mut passive, diagnostics)?;
        }
        let leakage = leakage::read_leakage(stack, &package, input.analysis, diagnostics)?;
        if input.source.mcpat().is_some() && leakage.is_some() {
            let message =
                "McPAT's power has its leakage in it already, so this leakage comes on top of that.";
            diagnostics.notice(NoticeCode::LeakageTwice, &stack.leakage, message);
        }
        Ok(Self {
            placed_tiles: input.source.mcpat().map(|chip| chip.tiles.clone()),
            edited,
            is_stack,
            block_materials,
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
