//! Exports the chip as a HotSpot floorplan and power trace.

use super::design::ChipDesign;
use crate::fields::Problems;
use crate::lifetime::HotspotFiles;
use crate::physics::floorplan::Rectangle;

const PLACEMENT_NOTE: &str = "# The areas are McPAT's. The placement is Corelife's, and no real chip's.\n";

pub fn hotspot_files(chip: &ChipDesign) -> Result<HotspotFiles, Problems> {
    let die = &chip.die;
    let Some(watts) = chip.given_watts.as_ref().filter(|_| !die.is_stack) else {
        return Err(Problems::one(
            "",
            "Only a single die with power can be written as a floorplan and a trace.",
        ));
    };
    let mut floorplan = String::from(if die.placed_tiles.is_some() { PLACEMENT_NOTE } else { "" });
    floorplan += "# name, width, height, left and bottom, in metres\n";
    let (mut header, mut row) = (String::new(), String::new());
    for (block, name) in die.plan.names.iter().enumerate() {
        // In HotSpot's format, whitespace ends a name and # starts a comment.
        let name = name.replace(|c: char| c.is_whitespace() || c == '#', "_");
        let Rectangle { corner: [left, bottom], size: [width, height] } = die.plan.blocks[block];
        floorplan += &format!("{name}\t{width:e}\t{height:e}\t{left:e}\t{bottom:e}\n");
        let end = if block + 1 == watts.len() { '\n' } else { '\t' };
        header += &format!("{name}{end}");
        row += &format!("{}{end}", watts[block]);
    }
    Ok(HotspotFiles { floorplan, power: header + &row })
}
