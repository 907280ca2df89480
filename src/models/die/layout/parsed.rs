//! The layers and floorplans of a layout, as read from the scenario.

use crate::fields::{Notice, quote};
use crate::formats::floorplan::{FloorplanFile, parse_floorplan};
use crate::formats::kind::{FileKind, expect_kind};
use crate::physics::heat::StackLayer;

/// One layer of a stack, with its floorplan read.
pub struct ParsedLayer {
    pub layer: StackLayer,
    pub file: Option<FloorplanFile>,
    pub powered: bool,
}

pub fn read_floorplan(text: &str, notices: &mut Vec<Notice>) -> Result<FloorplanFile, String> {
    expect_kind(text, &[FileKind::Floorplan])?;
    parse_floorplan(text, notices)
}

pub fn read_placed_floorplan(text: &str, notices: &mut Vec<Notice>) -> Result<FloorplanFile, String> {
    let file = read_floorplan(text, notices)?;
    match file.plan.unplaced {
        Some(block) => Err(format!(
            "{} has no position, which a layer needs. Give left and bottom.",
            quote(&file.plan.names[block])
        )),
        None => Ok(file),
    }
}
