//! The positions and layers of a die's blocks, from a single floorplan, a synthetic chip or a stack.

mod layer_file;
mod layer_list;
mod parsed;

use super::analysis::ThermalAnalysis;
use super::fields::{EditInput, StackInput};
use super::materials::Materials;
use super::package::Package;
use super::source::DieSource;
use super::synthetic;
use crate::fields::{Diagnostics, FileText, Input, List, ListOrFile, NoticeCode, Refused, format_integer};
use crate::formats::floorplan::{FloorplanFile, MAX_BLOCKS};
use crate::physics::floorplan::{Floorplan, Rectangle};
use crate::physics::heat::{Material, Patch, StackLayer};
use parsed::{ParsedLayer, read_floorplan};

/// What a model gives to have its die read.
pub struct LayoutInput<'a> {
    pub source: &'a DieSource<'a>,
    /// The file of power or temperatures, if there is one.
    pub trace: Option<&'a FileText>,
    pub analysis: ThermalAnalysis,
    /// The block edits, if the model accepts them.
    pub edits: Option<&'a Input<List<EditInput>>>,
}

pub struct Layout {
    /// The blocks of the powered layers, in order. A name may be on several layers.
    pub plan: Floorplan,
    pub block_layers: Vec<usize>,
    pub block_materials: Vec<Option<Material>>,
    pub layers: Vec<StackLayer>,
    /// The bounding box of the blocks of all layers.
    pub outline: Rectangle,
}

/// Returns the blocks whose material differs from the layer's. The tolerance allows for rounded resistivities.
fn patches(file: &FloorplanFile, layer_material: Material) -> Vec<Patch> {
    let differs = |one: f64, other: f64| (one / other - 1.0).abs() > 1e-4;
    let to_patch =
        |&(block, material): &(usize, Material)| Patch { region: file.plan.blocks[block], material };
    let mut patches: Vec<Patch> = file.materials.iter().map(to_patch).collect();
    patches.retain(|Patch { material, .. }| {
        differs(material.conductivity, layer_material.conductivity)
            || differs(material.heat_capacity, layer_material.heat_capacity)
    });
    patches
}

/// Sets the layer's patches. A layer fully covered by one other material becomes a uniform layer of that material.
fn add_patches(layer: &mut StackLayer, file: &FloorplanFile, outline: Rectangle) {
    layer.patches = patches(file, layer.material);
    let covered: f64 = layer.patches.iter().map(|patch| patch.region.area()).sum();
    if let [first, others @ ..] = &layer.patches[..]
        && others.iter().all(|patch| patch.material == first.material)
        && (covered / outline.area() - 1.0).abs() < 1e-6
    {
        (layer.material, layer.patches) = (first.material, Vec::new());
    }
}

impl Layout {
    pub fn read(
        input: &LayoutInput,
        stack: &StackInput,
        package: Result<(&Package, &Materials), Refused>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Refused> {
        let uniform = |plan: Floorplan| FloorplanFile { plan, materials: Vec::new() };
        let file = match *input.source {
            DieSource::Stack(layers) => {
                let parsed = match layers {
                    ListOrFile::File(file) => layer_file::read(file, stack, package?.1, diagnostics)?,
                    ListOrFile::List(list) => {
                        layer_list::read(list, input.trace, input.analysis, package?.1, diagnostics)?
                    }
                };
                return Self::from_stack(parsed)
                    .map_err(|message| diagnostics.refuse(&stack.layers, message));
            }
            DieSource::Floorplan(field, text) => {
                let file = diagnostics.read_file(field, |notices| read_floorplan(text, notices))?;
                if input.analysis == ThermalAnalysis::None && !file.materials.is_empty() {
                    let message = "The blocks' own heat capacities and resistivities have no effect: they need power in place of temperatures.";
                    diagnostics.notice(NoticeCode::UnusedColumn, field, message);
                }
                file
            }
            DieSource::Mcpat(ref chip) => uniform(chip.plan.clone()),
            DieSource::Synthetic(layout) => uniform(synthetic::floorplan(layout)?),
        };
        Self::from_single_die(file, package?.0, input.analysis)
    }

    fn from_single_die(
        file: FloorplanFile,
        package: &Package,
        analysis: ThermalAnalysis,
    ) -> Result<Self, Refused> {
        let outline = Rectangle::bounding_box(file.plan.blocks.iter().copied());
        let mut layers = package.die_and_interface(analysis)?;
        add_patches(&mut layers[0], &file, outline);
        Ok(Self {
            block_layers: vec![0; file.plan.blocks.len()],
            block_materials: file.block_materials(),
            plan: file.plan,
            layers: layers.into(),
            outline,
        })
    }

    fn from_stack(parsed: Vec<ParsedLayer>) -> Result<Self, String> {
        let rectangles =
            parsed.iter().flat_map(|layer| &layer.file).flat_map(|file| file.plan.blocks.iter().copied());
        let plan = Floorplan { names: Vec::new(), blocks: Vec::new(), unplaced: None };
        let mut layout = Self {
            plan,
            block_layers: Vec::new(),
            block_materials: Vec::new(),
            layers: Vec::new(),
            outline: Rectangle::bounding_box(rectangles),
        };
        for ParsedLayer { mut layer, file, powered } in parsed {
            file.iter().for_each(|file| add_patches(&mut layer, file, layout.outline));
            if let Some(file) = file.filter(|_| powered) {
                layout.block_materials.extend(file.block_materials());
                let plan = file.plan;
                layout.block_layers.extend(plan.blocks.iter().map(|_| layout.layers.len()));
                layout.plan.names.extend(plan.names);
                layout.plan.blocks.extend(plan.blocks);
            }
            layout.layers.push(layer);
        }
        match layout.plan.blocks.len() {
            0 => Err("No layer has both a floorplan and power, so nothing heats or wears.".into()),
            1..=MAX_BLOCKS => Ok(layout),
            blocks => {
                let [blocks, max] = [blocks, MAX_BLOCKS].map(|count| format_integer(count as u64));
                Err(format!("The powered layers have {blocks} blocks together, and the limit is {max}."))
            }
        }
    }
}
