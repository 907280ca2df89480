//! One row of a floorplan.

use super::columns::{Columns, Extent};
use crate::fields::{Unit, format_number, quote};
use crate::formats::layers::{CONDUCTIVITY_RANGE, HEAT_CAPACITY_RANGE};
use crate::formats::numbers::is_number_or_missing;
use crate::formats::rows::{Row, Sheet};
use crate::physics::floorplan::Rectangle;
use crate::physics::heat::Material;
use std::ops::RangeInclusive;

const SIDE_RANGE: RangeInclusive<f64> = 1e-9..=1.0;
/// The maximum distance of a block's corner from the origin along each axis, in metres.
const MAX_COORDINATE: f64 = 10.0;
pub const MILLIMETRE_HINT: &str =
    "If the numbers are millimetres, say so in a header: name width(mm) height(mm) left(mm) bottom(mm).";

pub struct Block {
    pub rectangle: Rectangle,
    pub is_placed: bool,
    /// The material from HotSpot's two optional columns, heat capacity and resistivity.
    pub material: Option<Material>,
}

/// Checks a row of a file without a header: it must have 3, 5 or 7 columns, or a remark after 5 or 7.
fn check_width(row: &Row) -> Result<(), String> {
    let width = row.cells.len();
    let has_remark = |after: usize| {
        row.cells.get(after).is_some_and(|cell| !cell.is_empty() && !is_number_or_missing(cell))
    };
    if [3, 5, 7].contains(&width) || has_remark(5) || has_remark(7) {
        return Ok(());
    }
    let name = quote(&row.cells[0]);
    Err(row.error(format!(
        "a block is a name, width, height, left and bottom, but {name} has {width} columns. (3 and 7 are also fine.)"
    )))
}

/// Returns `None` unless the cells hold a physically plausible heat capacity and resistivity.
fn read_material(sheet: &Sheet, row: &Row, [capacity, resistivity]: [usize; 2]) -> Option<Material> {
    let within = |number: f64, range: RangeInclusive<f64>| range.contains(&number).then_some(number);
    let number = |column: usize| row.cells.get(column).and_then(|_| sheet.number(row, column).ok());
    Some(Material {
        heat_capacity: within(number(capacity)?, HEAT_CAPACITY_RANGE)?,
        conductivity: within(1.0 / number(resistivity)?, CONDUCTIVITY_RANGE)?,
    })
}

pub fn read_block(sheet: &Sheet, row: &Row, columns: &Columns) -> Result<Block, String> {
    if columns.header.is_none() {
        check_width(row)?;
    }
    let Some(name) = row.cells.get(columns.name).filter(|name| !name.is_empty()).map(|name| quote(name))
    else {
        return Err(row.error(format!("the block has no name in column {}.", columns.name + 1)));
    };
    let metres = |column: usize| -> Result<f64, String> {
        Ok(columns.unit(row, column).convert(sheet.number(row, column)?, Unit::METRE))
    };
    let is_short = columns.are_in_hotspot_order() && row.cells.len() == 3;
    let size_and_start = |extent: Extent| -> Result<(f64, Option<f64>), String> {
        Ok(match extent {
            Extent::Size { size } => (metres(size)?, None),
            Extent::FromStart { size, .. } if is_short => (metres(size)?, None),
            Extent::FromStart { size, start } => (metres(size)?, Some(metres(start)?)),
            Extent::AboutCentre { size, centre } => {
                (metres(size)?, Some(metres(centre)? - metres(size)? / 2.0))
            }
            Extent::Between { start, end } => (metres(end)? - metres(start)?, Some(metres(start)?)),
        })
    };
    let ((width, left), (height, bottom)) =
        (size_and_start(columns.extents[0])?, size_and_start(columns.extents[1])?);
    let (size, corner) = ([width, height], [left, bottom].map(|start| start.unwrap_or(0.0)));
    if let Some(&side) = size.iter().find(|side| !SIDE_RANGE.contains(side)) {
        let hint = if side > 1.0 { format!(" {MILLIMETRE_HINT}") } else { String::new() };
        let side = format_number(side);
        return Err(
            row.error(format!("{name} has a side of {side}. Sides are in metres, from 1e-9 to 1.{hint}"))
        );
    }
    if let Some(coordinate) = corner.iter().find(|coordinate| coordinate.abs() > MAX_COORDINATE) {
        return Err(row.error(format!(
            "{name} lies {} from the origin. Positions are in metres, within 10. {MILLIMETRE_HINT}",
            format_number(*coordinate)
        )));
    }
    let material = columns.material().and_then(|columns| read_material(sheet, row, columns));
    Ok(Block { rectangle: Rectangle { corner, size }, is_placed: left.is_some(), material })
}
