//! Telling a file's kind from its contents. Names and extensions mislead too often.

use super::aging_table::{is_healthy_key, is_healthy_row};
use super::rows::{Row, Sheet};
use serde::Serialize;

const SAMPLE_ROWS: usize = 200;

/// The kinds of file that are read.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum FileKind {
    /// Blocks, with their sizes and places.
    Floorplan,
    /// Samples of power or temperature.
    Trace,
    /// One power or temperature for each block.
    Steady,
    /// HotSpot's configuration.
    Package,
    /// CALIPER's input.
    AgingTable,
    /// Corelife's own JSON.
    Scenario,
}

impl FileKind {
    /// As in "a floorplan".
    pub fn description(self) -> &'static str {
        match self {
            Self::Floorplan => "a floorplan",
            Self::Trace => "a trace",
            Self::Steady => "a list of steady values",
            Self::Package => "a HotSpot configuration",
            Self::AgingTable => "a CALIPER ageing table",
            Self::Scenario => "a Corelife scenario",
        }
    }
}

/// `None` if the text is like nothing that we know. A format that we know and do not read is an error.
fn recognise(text: &str) -> Result<Option<FileKind>, String> {
    let head = &text[..(0..=text.len().min(4000)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
    if head.trim_start_matches('\u{feff}').trim_start().starts_with('{') {
        return Ok(Some(FileKind::Scenario));
    }
    if head.contains("McPAT (version") || head.contains("<component ") {
        return Err("This is a McPAT file, which Corelife does not read. Give each block's power as a HotSpot power trace.".into());
    }
    let starts_statement = |word: &str| {
        head.split(['\n', '\r'])
            .any(|line| line.trim_start().starts_with(word) && line.trim_end().ends_with(';'))
    };
    if head.contains(':')
        && (starts_statement("dimension ")
            || starts_statement("rectangle ")
            || starts_statement("thermal conductivity"))
    {
        return Err("This is a 3D-ICE file, which Corelife does not read. Give the floorplan in HotSpot's form: name, width, height, left, bottom, in metres.".into());
    }
    if is_aging_table(text) {
        return Ok(Some(FileKind::AgingTable));
    }
    let kinds: Vec<FileKind> =
        Sheet::new(text, true).rows().take(SAMPLE_ROWS).filter_map(|row| kind_of_row(&row)).collect();
    // A title may look like a row of any kind, so the commonest kind wins, and among equals the later.
    Ok(kinds.iter().max_by_key(|&kind| kinds.iter().filter(|&other| other == kind).count()).copied())
}

fn kind_of_row(row: &Row) -> Option<FileKind> {
    let (cells, numbers) = (row.cells.len(), row.numbers_from(1));
    match row.cells[0].as_bytes() {
        [b'-', letter, ..] if letter.is_ascii_alphabetic() => Some(FileKind::Package),
        _ if row.numbers_from(0) > numbers && 2 * (numbers + 1) >= cells => Some(FileKind::Trace),
        _ if cells == 2 && numbers == 1 => Some(FileKind::Steady),
        _ if (3..=7).contains(&cells) && numbers >= 2 => Some(FileKind::Floorplan),
        _ => None,
    }
}

/// A block may be named X, and a comment may hold numbers; but sizes in metres are small, and a header is no list of cores.
fn is_aging_table(text: &str) -> bool {
    let sheet = Sheet::new(text, false);
    let mut rows = sheet
        .rows()
        .take(SAMPLE_ROWS)
        .skip_while(|row| !is_healthy_row(row) && row.numbers_from(0) < row.cells.len());
    let Some(healthy) = rows.next().filter(is_healthy_row) else { return false };
    match rows.find(|row| !is_healthy_key(&row.cells[0])) {
        Some(_)
            if !(1..healthy.cells.len())
                .any(|column| sheet.number(&healthy, column).is_ok_and(|scale| scale > 1.0)) =>
        {
            false
        }
        Some(row) => {
            row.cells[0].bytes().all(|byte| byte.is_ascii_digit() || byte == b',') && row.numbers_from(1) > 0
        }
        None => (1..healthy.cells.len())
            .all(|column| sheet.number(&healthy, column).is_ok_and(|scale| scale >= 1.0)),
    }
}

/// The file's kind, or why it is of none that is read.
pub fn detect(text: &str) -> Result<FileKind, String> {
    let unknown = "This is not a floorplan, a trace, a list of temperatures, a HotSpot configuration, an ageing table or a scenario.";
    recognise(text)?.ok_or_else(|| if text.trim().is_empty() { "The file is empty." } else { unknown }.into())
}

/// Refuses a file that is plainly of another kind. One that is merely faulty is left to its reader, which can name the line.
pub fn expect_kind(text: &str, expected: &[FileKind]) -> Result<(), String> {
    match recognise(text)? {
        // A table without its healthy row is all numbers, like a trace.
        Some(FileKind::Trace) if expected == [FileKind::AgingTable] => Ok(()),
        Some(kind) if !expected.contains(&kind) => {
            Err(format!("This is {}, not {}.", kind.description(), expected[0].description()))
        }
        _ => Ok(()),
    }
}
