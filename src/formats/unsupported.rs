//! Recognises other tools' unsupported formats. Each error names the format and says what to supply instead.

use super::numbers::is_number_or_missing;
use super::rows::{Row, Sheet};

const FLOORPLAN_ADVICE: &str =
    "Give the floorplan in HotSpot's form: name, width, height, left, bottom, in metres.";

fn unsupported_error(what: &str, advice: &str) -> String {
    format!("This is {what}, which Corelife does not read. {advice}")
}

/// Rejects the formats that keywords identify. `head` is the start of the file.
pub fn reject_by_keywords(head: &str) -> Result<(), String> {
    let lines = || head.split(['\n', '\r']).map(str::trim).filter(|line| !line.starts_with('#'));
    let has_statement = |word: &str| lines().any(|line| line.starts_with(word) && line.ends_with(';'));
    let has_line = |words: &[&str]| lines().any(|line| words.contains(&line.to_lowercase().as_str()));
    let has_tag = |tag: &str| lines().any(|line| line.contains(tag));
    Err(if head.contains("<component ") {
        unsupported_error("McPAT's XML input", "Run McPAT on it, and give the report that it prints.")
    } else if head.contains(':')
        && ["dimension ", "rectangle ", "thermal conductivity"].into_iter().any(has_statement)
    {
        unsupported_error("a 3D-ICE file", FLOORPLAN_ADVICE)
    } else if has_tag("<unit ") || has_tag("<group ") {
        unsupported_error("OldSpot's XML description of a chip", FLOORPLAN_ADVICE)
    } else if has_tag("<?xml") {
        unsupported_error("an XML file", "If it is a spreadsheet, save it as CSV.")
    } else if has_tag("FloorplanFile") {
        unsupported_error(
            "a PACT layer file",
            "List its layers in the scenario's layers, or give HotSpot's layer file.",
        )
    } else if has_line(&["[init]", "[simulation]", "[solver]"]) && has_tag("=") {
        unsupported_error(
            "a PACT configuration",
            "Give the package under HotSpot's names, such as r_convec and ambient.",
        )
    } else {
        return Ok(());
    })
}

/// Rejects the formats that only their numbers identify. `rows` are the file's first rows.
pub fn reject_by_rows(sheet: &Sheet, rows: &[Row]) -> Result<(), String> {
    if is_hotspot_grid(sheet, rows) {
        let advice = "Give the file with a temperature for each block, which -steady_file or -o writes.";
        return Err(unsupported_error("HotSpot's grid of temperatures", advice));
    }
    if is_hotspot_desc(sheet, rows) {
        let advice =
            "It has areas and aspect ratios, and no places. Run hotfloorplan on it, and give the .flp.";
        return Err(unsupported_error("a HotSpot floorplan description (.desc)", advice));
    }
    match find_unnamed_block(sheet, rows) {
        Some(row) => Err(row.error(
            "this block has no name, as ArchFP writes it when names are turned off. \
             Start each row with the name that the block has in the power trace.",
        )),
        None => Ok(()),
    }
}

/// Detects HotSpot's grid output: an optional `Layer 0:`, then a cell's index (or column and row) and kelvin per line.
fn is_hotspot_grid(sheet: &Sheet, rows: &[Row]) -> bool {
    let is_layer = |row: &Row| row.cells.len() == 2 && row.cells[0] == "Layer" && row.cells[1].ends_with(':');
    let is_cell = |(index, row): (usize, &Row)| {
        (row.cells.len() == 2 || row.cells.len() == 3 && row.cells[1].parse::<usize>().is_ok())
            && row.cells[0].parse() == Ok(index)
            && sheet.number(row, row.cells.len() - 1).is_ok_and(|kelvin| kelvin > 200.0)
    };
    let start = rows.iter().take(2).position(is_layer).map_or(0, |layer| layer + 1);
    rows[start..].iter().take(4).enumerate().filter(|&cell| is_cell(cell)).count() == 4
}

/// Detects HotSpot's `.desc`: `name area min-aspect max-aspect rotatable`, which has as many columns as a floorplan.
fn is_hotspot_desc(sheet: &Sheet, rows: &[Row]) -> bool {
    let mut blocks =
        rows.iter().filter(|row| row.cells.len() == 5 && row.count_numbers_from(1) == 4).peekable();
    let is_desc_row = |row: &Row| {
        let [area, min_aspect, max_aspect, rotatable] =
            [1, 2, 3, 4].map(|column| sheet.number(row, column).unwrap_or(-1.0));
        row.count_numbers_from(0) == 4
            && area < 1e-3
            && min_aspect >= 0.1
            && max_aspect >= min_aspect.max(1.0)
            && [0.0, 1.0].contains(&rotatable)
    };
    blocks.peek().is_some() && blocks.all(is_desc_row)
}

/// Finds a block without a name: a row of four small numbers with no header above it.
fn find_unnamed_block<'a>(sheet: &Sheet, rows: &'a [Row]) -> Option<&'a Row<'a>> {
    let values = |row: &Row| row.cells.iter().filter(|cell| is_number_or_missing(cell)).count();
    let is_small = |row: &Row, column| sheet.number(row, column).map_or(true, |metres| metres.abs() < 0.1);
    let position = rows.iter().position(|row| {
        let filled = row.cells.iter().filter(|cell| !cell.is_empty()).count();
        filled == 4 && values(row) == 4 && (0..row.cells.len()).all(|column| is_small(row, column))
    })?;
    rows[..position].iter().all(|row| row.cells.len() == 5 && values(row) == 4).then_some(&rows[position])
}
