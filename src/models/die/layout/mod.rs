//! The positions and layers of a die's blocks, from a single floorplan, a synthetic chip or a stack.

mod layer_file;
mod layer_list;

use super::fields::{EditInput, StackInput, SyntheticLayout};
use super::materials::Materials;
use super::package::Package;
use super::{ThermalAnalysis, synthetic};
use crate::fields::{
    Diagnostics, FileText, Input, List, ListOrFile, Notice, NoticeCode, Refused, format_integer, quote,
};
use crate::formats::floorplan::{FloorplanFile, MAX_BLOCKS, parse_floorplan};
use crate::formats::kind::{FileKind, expect_kind};
use crate::formats::mcpat::PlacedChip;
use crate::physics::floorplan::{Floorplan, Rectangle};
use crate::physics::heat::{Material, Patch, StackLayer};

/// The fields that can describe a layout.
pub struct LayoutInput<'a> {
    pub floorplan: &'a Input<Option<FileText>>,
    pub imported: Option<&'a PlacedChip>,
    /// Used if no other field gives the blocks.
    pub synthetic: Result<&'a SyntheticLayout, Refused>,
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
    pub layers: Vec<StackLayer>,
    /// The bounding box of the blocks of all layers.
    pub outline: Rectangle,
}

/// One layer of a stack, with its floorplan read.
struct ParsedLayer {
    layer: StackLayer,
    file: Option<FloorplanFile>,
    powered: bool,
}

fn read_floorplan(text: &str, notices: &mut Vec<Notice>) -> Result<FloorplanFile, String> {
    expect_kind(text, &[FileKind::Floorplan])?;
    parse_floorplan(text, notices)
}

fn read_placed_floorplan(text: &str, notices: &mut Vec<Notice>) -> Result<FloorplanFile, String> {
    let file = read_floorplan(text, notices)?;
    match file.plan.unplaced {
        Some(block) => Err(format!(
            "{} has no position, which a layer needs. Give left and bottom.",
            quote(&file.plan.names[block])
        )),
        None => Ok(file),
    }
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
        let parsed = match stack.layers.get()? {
            None => return Self::from_single_die(input, package.map(|package| package.0), diagnostics),
            Some(ListOrFile::File(file)) => layer_file::read(file, stack, package?.1, diagnostics)?,
            Some(ListOrFile::List(list)) => layer_list::read(list, input, package?.1, diagnostics)?,
        };
        Self::from_stack(parsed).map_err(|message| diagnostics.refuse(&stack.layers, message))
    }

    fn from_single_die(
        input: &LayoutInput,
        package: Result<&Package, Refused>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Refused> {
        let file = match input.floorplan.get()? {
            Some(text) => diagnostics.read_file(input.floorplan, |notices| read_floorplan(text, notices))?,
            None => {
                let plan = match input.imported {
                    Some(chip) => chip.plan.clone(),
                    None => synthetic::floorplan(input.synthetic?)?,
                };
                FloorplanFile { plan, materials: Vec::new() }
            }
        };
        if input.analysis == ThermalAnalysis::None && !file.materials.is_empty() {
            let message = "The blocks' own heat capacities and resistivities have no effect: they need power in place of temperatures.";
            diagnostics.notice(NoticeCode::UnusedColumn, input.floorplan, message);
        }
        let outline = Rectangle::bounding_box(file.plan.blocks.iter().copied());
        let mut layers = package?.die_and_interface(input.analysis)?;
        add_patches(&mut layers[0], &file, outline);
        Ok(Self {
            block_layers: vec![0; file.plan.blocks.len()],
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
            layers: Vec::new(),
            outline: Rectangle::bounding_box(rectangles),
        };
        for ParsedLayer { mut layer, file, powered } in parsed {
            file.iter().for_each(|file| add_patches(&mut layer, file, layout.outline));
            if let Some(FloorplanFile { plan, .. }) = file.filter(|_| powered) {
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
