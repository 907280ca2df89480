//! HotSpot's floorplan: `name width height left bottom [heat capacity, resistivity]`, in metres.

use super::names::Names;
use super::rows::{Row, Sheet};
use crate::fields::{Notice, NoticeCode, grouped, messages, quote, quote_some, show};
use crate::physics::floorplan::{Floorplan, Rectangle};
use crate::physics::overlaps::find_overlaps;

/// The most blocks that a floorplan may have.
pub const MOST_BLOCKS: usize = 20_000;
const SIDES: std::ops::RangeInclusive<f64> = 1e-9..=1.0;

/// Anything above the first block that has fewer numbers than words is a title or a header.
fn is_heading(row: &Row) -> bool {
    row.cells.len() < 3 || 2 * row.numbers_from(1) < row.cells.len() - 1
}

fn read_block(sheet: &Sheet, row: &Row) -> Result<Rectangle, String> {
    let name = quote(&row.cells[0]);
    if ![3, 5, 7].contains(&row.cells.len()) || row.cells[0].is_empty() {
        let columns = row.cells.len();
        return Err(row.fault(format!("a block is a name, width, height, left and bottom, but {name} has {columns} columns. (3 and 7 are also fine.)")));
    }
    let numbers: Vec<f64> =
        (1..row.cells.len()).map(|column| sheet.number(row, column)).collect::<Result<_, _>>()?;
    if let Some(side) = numbers[..2].iter().find(|side| !SIDES.contains(side)) {
        return Err(
            row.fault(format!("{name} has a side of {}. Sides are in metres, from 1e-9 to 1.", show(*side)))
        );
    }
    let corner = numbers.get(2..4).map_or([0.0; 2], |corner| [corner[0], corner[1]]);
    if let Some(place) = corner.iter().find(|place| place.abs() > 10.0) {
        return Err(row.fault(format!(
            "{name} lies {} from the origin. Positions are in metres, within 10.",
            show(*place)
        )));
    }
    Ok(Rectangle { corner, size: [numbers[0], numbers[1]] })
}

/// Reads a floorplan, and adds to `warnings` what it passed over.
pub fn read_floorplan(text: &str, warnings: &mut Vec<String>) -> Result<Floorplan, String> {
    let mut notices = Vec::new();
    let plan = parse_floorplan(text, &mut notices);
    warnings.extend(messages(&notices));
    plan
}

pub(crate) fn parse_floorplan(text: &str, notices: &mut Vec<Notice>) -> Result<Floorplan, String> {
    let sheet = Sheet::new(text, true);
    let mut plan = Floorplan { names: vec![], blocks: vec![], unplaced: None };
    let (mut lines, mut own_materials) = (Vec::new(), Vec::new());
    for (index, row) in sheet.rows().skip_while(is_heading).enumerate() {
        if index == MOST_BLOCKS {
            return Err(row
                .fault(format!("there are more than the limit of {} blocks.", grouped(MOST_BLOCKS as u64))));
        }
        plan.blocks.push(read_block(&sheet, &row)?);
        plan.unplaced = plan.unplaced.or((row.cells.len() == 3).then_some(index));
        own_materials.extend((row.cells.len() == 7).then_some(index));
        plan.names.push(row.cells[0].to_string());
        lines.push(row.line);
    }
    if plan.blocks.is_empty() {
        return Err(
            "There are no blocks. Each line is a name, then width, height, left and bottom in metres.".into(),
        );
    }
    if let Err([first, second]) = Names::new(plan.names.iter().map(String::as_str)) {
        return Err(format!(
            "Line {}: there is already a block {}, on line {}.",
            lines[second],
            quote(&plan.names[first]),
            lines[first]
        ));
    }
    if !own_materials.is_empty() {
        let names = quote_some(own_materials.iter().map(|&index| plan.names[index].as_str()));
        let message = format!(
            "The heat capacity and resistivity given for {names} are ignored: the whole die is one material."
        );
        notices.push(Notice::new(NoticeCode::UnusedColumn, message).on_line(lines[own_materials[0]]));
    }
    if plan.unplaced.is_none() {
        notices.extend(overlap_notice(&plan, &lines));
    }
    Ok(plan)
}

fn overlap_notice(plan: &Floorplan, lines: &[usize]) -> Option<Notice> {
    let overlaps = find_overlaps(&plan.blocks)?;
    let pairs = grouped(overlaps.pairs as u64);
    let count = match overlaps.pairs {
        1 => "Two blocks overlap:".into(),
        _ if overlaps.are_all => format!("{pairs} pairs of blocks overlap, most of all"),
        _ => format!("Over {pairs} pairs of blocks overlap, such as"),
    };
    let [one, two] = overlaps.largest.map(|block| quote(&plan.names[block]));
    let message = format!("{count} {one} and {two}. Each keeps its whole area and power.");
    Some(Notice::new(NoticeCode::OverlappingBlocks, message).on_line(lines[overlaps.largest[0]]))
}
