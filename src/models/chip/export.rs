//! Exports the chip as a HotSpot floorplan and power trace.

use super::design::ChipDesign;
use crate::fields::{Notice, NoticeCode, Problems, quote_list};
use crate::formats::hotspot_export::{ExportedBlock, ExportedFiles, write_files};
use crate::lifetime::HotspotFiles;

const PLACEMENT_NOTE: &str = "# The areas are McPAT's. The placement is Corelife's, and no real chip's.\n";

pub fn hotspot_files(chip: &ChipDesign) -> Result<HotspotFiles, Problems> {
    let die = &chip.die;
    let Some(watts) = chip.given_watts.as_ref().filter(|_| !die.is_stack) else {
        return Err(Problems::one(
            "",
            "Only a single die with power can be written as a floorplan and a trace.",
        ));
    };
    let block = |index: usize| ExportedBlock {
        name: &die.plan.names[index],
        rectangle: die.plan.blocks[index],
        material: die.block_materials[index],
        watts: watts[index],
        is_router: die.routers[index],
    };
    let ExportedFiles { floorplan, power, mut notices } =
        write_files(&(0..watts.len()).map(block).collect::<Vec<_>>());
    let passive = die.plan.names.iter().zip(&die.passive).filter(|(_, is_passive)| **is_passive);
    let passive = quote_list(passive.map(|(name, _)| name.as_str()));
    if !passive.is_empty() {
        let message = format!(
            "A floorplan cannot mark blocks as passive. To read it back, list these in passive: {passive}."
        );
        notices.push(Notice::new(NoticeCode::ExportLimit, message).at_path("passive"));
    }
    let note = if die.placed_tiles.is_some() { PLACEMENT_NOTE } else { "" };
    Ok(HotspotFiles { floorplan: format!("{note}{floorplan}"), power, notices })
}
