//! Detects a file's kind from its contents, because names and extensions are unreliable.

use super::aging_table::{is_healthy_key, is_healthy_row, is_keyed_row};
use super::conditions;
use super::floorplan::has_floorplan_header;
use super::layers::{start_of_layers, start_of_materials};
use super::mcpat::is_report;
use super::numbers::is_number_or_missing;
use super::package::DASHES;
use super::rows::{Row, Sheet};
use super::text::text_prefix;
use super::trace::{Table, header_with_time_or_remarks, is_named_value, unit_in_cell_error};
use super::unsupported::{reject_by_keywords, reject_by_rows};
use crate::fields::strip_code_fence;
use serde::{Deserialize, Serialize};

const SAMPLE_ROWS: usize = 200;

/// The kinds of file that are read.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum FileKind {
    /// Blocks, with their sizes and positions.
    Floorplan,
    /// Samples of power or temperature.
    Trace,
    /// One power or temperature for each block.
    Steady,
    /// HotSpot's configuration.
    Package,
    /// CALIPER's ageing table.
    AgingTable,
    /// Corelife's own JSON.
    Scenario,
    /// HotSpot's layer file.
    Layers,
    /// HotSpot's materials file.
    Materials,
    /// A mission's modes.
    Mission,
    /// The results of stress tests.
    Tests,
    /// McPAT's report.
    Mcpat,
}

impl FileKind {
    /// Returns a description such as "a floorplan".
    pub fn description(self) -> &'static str {
        match self {
            Self::Floorplan => "a floorplan",
            Self::Trace => "a trace",
            Self::Steady => "a list of steady values",
            Self::Package => "a HotSpot configuration",
            Self::Layers => "a HotSpot layer file",
            Self::Materials => "a HotSpot materials file",
            Self::Mission => "a mission",
            Self::Tests => "a list of stress tests",
            Self::Mcpat => "a McPAT report",
            Self::AgingTable => "a CALIPER ageing table",
            Self::Scenario => "a Corelife scenario",
        }
    }
}

/// Returns the file's kind, or `None` if it is not recognised. A recognised but unsupported format is an error.
fn recognise(text: &str) -> Result<Option<FileKind>, String> {
    let head = text_prefix(text, 4000);
    if strip_code_fence(head).trim_start().starts_with('{') {
        return Ok(Some(FileKind::Scenario));
    }
    if is_report(text) {
        return Ok(Some(FileKind::Mcpat));
    }
    reject_by_keywords(head)?;
    if is_aging_table(text) {
        return Ok(Some(FileKind::AgingTable));
    }
    let sheet = Sheet::new(text, true);
    let rows: Vec<Row> = sheet.rows().take(SAMPLE_ROWS).collect();
    if start_of_layers(&rows).is_some() {
        return Ok(Some(FileKind::Layers));
    }
    if start_of_materials(&rows).is_some() {
        return Ok(Some(FileKind::Materials));
    }
    if let Some(kind) = kind_by_header(&sheet) {
        return Ok(Some(kind));
    }
    reject_by_rows(&sheet, &rows)?;
    if has_numbered_blocks(&sheet, &rows) {
        return Ok(Some(FileKind::Floorplan));
    }
    let kinds: Vec<FileKind> = rows.iter().filter_map(kind_of_row).collect();
    // A title may look like a row of any kind, so take a majority vote. Ties go to the later row.
    Ok(kinds.iter().max_by_key(|&kind| kinds.iter().filter(|&other| other == kind).count()).copied())
}

fn kind_by_header(sheet: &Sheet) -> Option<FileKind> {
    if has_floorplan_header(sheet) {
        return Some(FileKind::Floorplan);
    }
    match Table::find(sheet) {
        Some(table) => Some(if table.steps() == 1 { FileKind::Steady } else { FileKind::Trace }),
        None => header_with_time_or_remarks(sheet).map(|_| FileKind::Trace),
    }
}

/// Detects a floorplan whose blocks are named 0, 1, 2. Its rows are all numbers, like a trace's, but it has no header.
fn has_numbered_blocks(sheet: &Sheet, rows: &[Row]) -> bool {
    let is_side_length =
        |row: &Row, column| sheet.number(row, column).is_ok_and(|side| side > 0.0 && side < 0.1);
    let is_block = |row: &Row| {
        [5, 7].contains(&row.cells.len())
            && row.cells[0].parse::<u32>().is_ok()
            && is_side_length(row, 1)
            && is_side_length(row, 2)
    };
    rows.len() > 1 && rows.iter().all(is_block)
}

fn kind_of_row(row: &Row) -> Option<FileKind> {
    let (cells, numbers) = (row.cells.len(), row.count_numbers_from(1));
    match row.cells[0].strip_prefix(DASHES) {
        Some(key) if key.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_number_or_missing(key) => {
            Some(FileKind::Package)
        }
        _ if row.count_numbers_from(0) > numbers && 2 * (numbers + 1) >= cells => Some(FileKind::Trace),
        _ if is_named_value(row) => Some(FileKind::Steady),
        _ if (3..=7).contains(&cells) && numbers >= 2 => Some(FileKind::Floorplan),
        // A block with a remark.
        _ if (1..5).all(|column| row.has_number(column)) && !row.has_number(5) => Some(FileKind::Floorplan),
        _ => None,
    }
}

/// Detects an ageing table. A block named X or a comment with numbers resembles the healthy row, so this also checks
/// that the values are too large for sizes in metres, and that a list of cores starts the neighbouring row.
fn is_aging_table(text: &str) -> bool {
    let sheet = Sheet::new(text, false);
    starts_with_healthy_row(&sheet) || has_healthy_row_later(&sheet)
}

fn has_healthy_row_later(sheet: &Sheet) -> bool {
    let is_history = |row: &Row| {
        let cores = row.cells.len() - 1;
        is_keyed_row(row)
            && row.cells[0].split(',').all(|core| core.parse().is_ok_and(|core: usize| core < cores))
            && (1..=cores).any(|column| sheet.number(row, column).is_ok_and(|scale| scale > 100.0))
    };
    let titles = sheet.rows().take(SAMPLE_ROWS).take_while(|row| !is_keyed_row(row)).count();
    let mut rows = sheet.rows().skip(titles);
    let Some(first) = rows.next().filter(is_history) else { return false };
    rows.find(|row| !is_history(row))
        .is_some_and(|row| is_healthy_row(&row) && row.cells.len() == first.cells.len())
}

fn starts_with_healthy_row(sheet: &Sheet) -> bool {
    let mut rows = sheet
        .rows()
        .take(SAMPLE_ROWS)
        .skip_while(|row| !is_healthy_row(row) && row.count_numbers_from(0) < row.cells.len());
    let Some(healthy) = rows.next().filter(is_healthy_row) else { return false };
    match rows.find(|row| !is_healthy_key(&row.cells[0])) {
        Some(_)
            if !(1..healthy.cells.len())
                .any(|column| sheet.number(&healthy, column).is_ok_and(|scale| scale > 1.0)) =>
        {
            false
        }
        Some(row) => {
            row.cells[0].bytes().all(|byte| byte.is_ascii_digit() || byte == b',')
                && row.count_numbers_from(1) > 0
        }
        None => (1..healthy.cells.len())
            .all(|column| sheet.number(&healthy, column).is_ok_and(|scale| scale >= 1.0)),
    }
}

/// Returns the file's kind, or an error that explains why it is not supported.
pub fn detect(text: &str) -> Result<FileKind, String> {
    let unknown = "This is not a floorplan, a trace, a list of temperatures, a HotSpot configuration, layer or materials file, a McPAT report, an ageing table, a mission, a list of tests or a scenario.";
    let error = if text.trim().is_empty() { "The file is empty." } else { unknown };
    let may_be_table = || !strip_code_fence(text).trim_start().starts_with('{') && !is_report(text);
    if let Some(kind) = conditions::kind_of(text).filter(|_| may_be_table()) {
        return Ok(kind);
    }
    recognise(text)?.ok_or_else(|| unit_in_cell_error(&Sheet::new(text, true)).unwrap_or(error.into()))
}

/// Rejects a file that is clearly of another kind. A malformed file is left to its reader, which can name the line.
pub fn expect_kind(text: &str, expected: &[FileKind]) -> Result<(), String> {
    match recognise(text)? {
        // An ageing table without its healthy row is all numbers, like a trace.
        Some(FileKind::Trace) if expected == [FileKind::AgingTable] => Ok(()),
        // A layer or materials file with a malformed first entry is mostly single numbers, like a trace.
        Some(FileKind::Trace) if matches!(expected, [FileKind::Layers | FileKind::Materials]) => Ok(()),
        Some(kind) if !expected.contains(&kind) => {
            Err(format!("This is {}, not {}.", kind.description(), expected[0].description()))
        }
        _ => Ok(()),
    }
}
