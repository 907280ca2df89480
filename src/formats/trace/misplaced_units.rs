//! Detects units in places where they are not read: in a title or comment, or inside data cells.

use super::VALUE_QUANTITIES;
use crate::fields::{Notice, NoticeCode, Unit, quote};
use crate::formats::rows::{Row, Sheet};

const SEARCH_ROWS: usize = 40;

fn value_unit(text: &str) -> Option<Unit> {
    Unit::parse(text).filter(|unit| VALUE_QUANTITIES.contains(&unit.quantity))
}

/// Returns a notice if a line above `first_line` says "in mW", "(°F)" or similar. For files with no column units.
pub fn unit_in_title_notice(sheet: &Sheet, first_line: usize) -> Option<Notice> {
    let is_unusual = |word: &str| {
        word.len() > 1
            && value_unit(word).is_some_and(|unit| ![Unit::WATT, Unit::KELVIN, Unit::CELSIUS].contains(&unit))
    };
    let mentioned = |row: Row| {
        let text = row.cells.join(" ").replace(['(', '[', ':', '='], " in ");
        let words: Vec<&str> =
            text.split([' ', ')', ']', ',', '.']).filter(|word| !word.is_empty()).collect();
        let pair =
            words.windows(2).find(|pair| ["in", "degrees"].contains(&pair[0]) && is_unusual(pair[1]))?;
        Some((row.line, quote(pair[1])))
    };
    let (line, unit) = sheet
        .rows_and_comments()
        .take(SEARCH_ROWS)
        .take_while(|row| row.line < first_line)
        .find_map(mentioned)?;
    let message = format!(
        "The title or comment on line {line} speaks of {unit}, but the values are taken as watts, kelvin or Celsius. \
         To have them converted, put the unit in the header, in brackets after each name."
    );
    Some(Notice::new(NoticeCode::DoubtfulUnit, message).on_line(line))
}

/// Returns an error message if cells include their unit, as in `60°C`, to explain why reading failed.
pub fn unit_in_cell_error(sheet: &Sheet) -> Option<String> {
    let has_unit = |cell: &str| {
        let (number, unit) =
            cell.split_at(cell.rfind(|c: char| c.is_ascii_digit()).map_or(0, |last| last + 1));
        number.parse::<f64>().is_ok() && value_unit(unit).is_some()
    };
    sheet.rows().take(SEARCH_ROWS).find_map(|row| {
        let cell = row.cells.last().filter(|cell| has_unit(cell))?;
        Some(row.error(format!(
            "{} has a unit in its cell. Give the number alone, and the unit in the header.",
            quote(cell)
        )))
    })
}
