//! Reads a floorplan: HotSpot's `name width height left bottom [heat capacity, resistivity]` in metres, or the columns
//! that a header names.

mod block;
mod columns;

use super::names::NameIndex;
use super::numbers::is_number_or_missing;
use super::rows::{Row, Sheet};
#[allow(deprecated)]
pub use crate::compat::aliases::floorplan::*;
use crate::fields::{Notice, NoticeCode, format_integer, format_number, messages, quote, quote_list};
use crate::physics::floorplan::{Floorplan, Rectangle};
use crate::physics::heat::Material;
use crate::physics::overlaps::find_overlaps;
use block::{MILLIMETRE_HINT, read_block};
use columns::Columns;

/// The maximum number of blocks in a floorplan.
pub const MAX_BLOCKS: usize = 20_000;
/// In metres. Only a whole wafer is larger.
const MAX_PLAUSIBLE_DIE_SIDE: f64 = 0.1;

/// Whether a row above the first block is a title or header, judged by its having fewer numbers than words.
fn is_heading(row: &Row) -> bool {
    let starts_as_block =
        row.cells.len() >= 5 && row.cells[1..5].iter().all(|cell| is_number_or_missing(cell));
    !starts_as_block && (row.cells.len() < 3 || 2 * row.count_numbers_from(1) < row.cells.len() - 1)
}

/// Whether a row is HotSpot's `name name weight`, which tells its floorplanner which blocks to keep close.
fn is_connection(row: &Row) -> bool {
    row.cells.len() == 3 && !is_number_or_missing(&row.cells[1]) && row.count_numbers_from(2) == 1
}

pub(super) fn has_floorplan_header(sheet: &Sheet) -> bool {
    Columns::has_header(sheet)
}

pub(crate) struct FloorplanFile {
    pub plan: Floorplan,
    /// The blocks that have a material of their own.
    pub materials: Vec<(usize, Material)>,
}

impl FloorplanFile {
    pub fn block_materials(&self) -> Vec<Option<Material>> {
        let mut materials = vec![None; self.plan.blocks.len()];
        self.materials.iter().for_each(|&(block, material)| materials[block] = Some(material));
        materials
    }
}

/// Reads a floorplan, and adds to `warnings` anything that was ignored or looks wrong.
pub fn read_floorplan(text: &str, warnings: &mut Vec<String>) -> Result<Floorplan, String> {
    let mut notices = Vec::new();
    let file = parse_floorplan(text, &mut notices);
    warnings.extend(messages(&notices));
    let FloorplanFile { plan, materials } = file?;
    if !materials.is_empty() {
        let names = quote_list(materials.iter().map(|&(block, _)| plan.names[block].as_str()));
        warnings
            .push(format!("The heat capacity and resistivity given for {names} are no part of a Floorplan."));
    }
    Ok(plan)
}

pub(crate) fn parse_floorplan(text: &str, notices: &mut Vec<Notice>) -> Result<FloorplanFile, String> {
    let sheet = Sheet::new(text, true);
    let columns = Columns::find(&sheet, notices)?;
    let is_above_blocks = |row: &Row| match &columns.header {
        Some(header) => row.line < header.first_data_line,
        None => is_heading(row),
    };
    let mut parser = Parser::new(&sheet, &columns);
    for row in sheet.rows().skip_while(is_above_blocks) {
        parser.add(row)?;
    }
    parser.check_names()?;
    notices.extend(parser.notices());
    Ok(FloorplanFile { plan: parser.plan, materials: parser.materials })
}

/// The parser's state: the floorplan so far, and the input that was ignored.
struct Parser<'a> {
    sheet: &'a Sheet<'a>,
    columns: &'a Columns,
    plan: Floorplan,
    /// Each block's line number.
    lines: Vec<usize>,
    materials: Vec<(usize, Material)>,
    /// For each column so far, whether it has a value that is not used.
    unused_columns: Vec<bool>,
    first_remark: Option<usize>,
    connections: Vec<Row<'a>>,
}

impl<'a> Parser<'a> {
    fn new(sheet: &'a Sheet<'a>, columns: &'a Columns) -> Self {
        Self {
            sheet,
            columns,
            plan: Floorplan { names: vec![], blocks: vec![], unplaced: None },
            lines: vec![],
            materials: vec![],
            unused_columns: Vec::new(),
            first_remark: None,
            connections: vec![],
        }
    }

    fn add(&mut self, row: Row<'a>) -> Result<(), String> {
        let index = self.lines.len();
        if self.columns.are_in_hotspot_order() && is_connection(&row) {
            self.connections.push(row);
            return Ok(());
        }
        if index == MAX_BLOCKS {
            let max = format_integer(MAX_BLOCKS as u64);
            return Err(row.error(format!("there are more than the limit of {max} blocks.")));
        }
        let block = read_block(self.sheet, &row, self.columns)?;
        self.plan.blocks.push(block.rectangle);
        self.plan.names.push(row.cells[self.columns.name].to_string());
        self.plan.unplaced = self.plan.unplaced.or((!block.is_placed).then_some(index));
        self.lines.push(row.line);
        self.materials.extend(block.material.map(|material| (index, material)));
        let material_columns = block.material.and(self.columns.material());
        let is_used = |column: usize| {
            self.columns.is_used(column)
                || self.columns.holds_unit(&row, column)
                || material_columns.is_some_and(|indices| indices.contains(&column))
        };
        // A whitespace-separated remark spans many cells, but counts as one column.
        let last = self.columns.header.as_ref().map_or(5, |header| header.cells.len() - 1);
        let last = if self.columns.is_used(last) { last + 1 } else { last };
        for (column, cell) in row.cells.iter().enumerate() {
            if !cell.is_empty() && !is_used(column) {
                let column = column.min(last);
                self.unused_columns.resize(self.unused_columns.len().max(column + 1), false);
                self.unused_columns[column] = true;
                self.first_remark.get_or_insert(index);
            }
        }
        Ok(())
    }

    fn check_names(&self) -> Result<(), String> {
        if self.lines.is_empty() {
            return Err(
                "There are no blocks. Each line is a name, then width, height, left and bottom in metres."
                    .into(),
            );
        }
        let names =
            NameIndex::new(self.plan.names.iter().map(String::as_str)).map_err(|[first, second]| {
                let (name, lines) = (quote(&self.plan.names[first]), &self.lines);
                format!("Line {}: there is already a block {name}, on line {}.", lines[second], lines[first])
            })?;
        // A connection row that does not name two blocks is really a block with an invalid width.
        let joins_blocks = |row: &&Row| row.cells[..2].iter().all(|name| names.find(name).is_some());
        match self.connections.iter().find(|row| !joins_blocks(row)) {
            Some(row) => self.sheet.number(row, 1).map(drop),
            None => Ok(()),
        }
    }

    fn notices(&self) -> impl Iterator<Item = Notice> + use<> {
        let above =
            self.sheet.skipped_data_notice(self.lines[0], "it is no whole block, and is taken for a title");
        let overlaps = self.plan.unplaced.is_none().then(|| overlap_notice(&self.plan, &self.lines));
        [above, self.remarks_notice(), self.connections(), self.too_large_notice(), overlaps.flatten()]
            .into_iter()
            .flatten()
    }

    fn remarks_notice(&self) -> Option<Notice> {
        let block = self.first_remark?;
        if let Some(header) = &self.columns.header {
            return header.unused_columns_notice(
                "floorplan",
                (0..self.unused_columns.len()).filter(|&column| self.unused_columns[column]),
            );
        }
        let name = quote(&self.plan.names[block]);
        let message = format!(
            "What follows the place of {name} is no heat capacity and resistivity, and is taken for a remark."
        );
        Some(Notice::new(NoticeCode::UnusedColumn, message).on_line(self.lines[block]))
    }

    fn connections(&self) -> Option<Notice> {
        let (first, others) = self.connections.split_first()?;
        let like = if others.is_empty() { String::new() } else { format!("like {} more, ", others.len()) };
        Some(
            first.skipped_notice(&format!(
                "{like}it connects two blocks, which matters only to a floorplanner"
            )),
        )
    }

    fn too_large_notice(&self) -> Option<Notice> {
        let blocks = &self.plan.blocks;
        let longer_side = |rectangle: &Rectangle| rectangle.size[0].max(rectangle.size[1]);
        let die = longer_side(&Rectangle::bounding_box(blocks.iter().copied()));
        if die <= MAX_PLAUSIBLE_DIE_SIDE * (1.0 + 1e-9) {
            return None;
        }
        let block = blocks.iter().position(|block| longer_side(block) > MAX_PLAUSIBLE_DIE_SIDE).unwrap_or(0);
        let (name, line) = (quote(&self.plan.names[block]), self.lines[block]);
        let message = format!(
            "The floorplan is {} metres across, and {name} on line {line} is {} metres. {MILLIMETRE_HINT}",
            format_number(die),
            format_number(longer_side(&blocks[block]))
        );
        Some(Notice::new(NoticeCode::DoubtfulUnit, message).on_line(line))
    }
}

fn overlap_notice(plan: &Floorplan, lines: &[usize]) -> Option<Notice> {
    let overlaps = find_overlaps(&plan.blocks)?;
    let pairs = format_integer(overlaps.pairs as u64);
    let count = match overlaps.pairs {
        1 => "Two blocks overlap:".into(),
        _ if overlaps.is_complete => format!("{pairs} pairs of blocks overlap, most of all"),
        _ => format!("Over {pairs} pairs of blocks overlap, such as"),
    };
    let [first, second] = overlaps.largest.map(|block| quote(&plan.names[block]));
    let message = format!("{count} {first} and {second}. Each keeps its whole area and power.");
    Some(Notice::new(NoticeCode::OverlappingBlocks, message).on_line(lines[overlaps.largest[0]]))
}
