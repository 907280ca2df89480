//! HotSpot's trace: a row of names, and then a row for each sample.

use super::{LineMap, Trace, VALUE_QUANTITIES, check_size};
use crate::fields::{Notice, NoticeCode, Quantity, Unit, quote};
use crate::formats::header::Header;
use crate::formats::heading::{Heading, is_remark_heading, split_bracket};
use crate::formats::names::NameIndex;
use crate::formats::numbers::is_number_or_missing;
use crate::formats::rows::{Row, Sheet};

/// The number of rows examined to classify a column.
const CLASSIFY_ROWS: usize = 200;
/// Headings of a row-index column.
const INDEX_HEADINGS: [&str; 8] = ["", "index", "row", "step", "sample", "cycle", "cycles", "iteration"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Column {
    Value,
    Time(Unit),
    Unused,
}

fn is_sample(row: &Row) -> bool {
    let values = row.cells.iter().filter(|cell| is_number_or_missing(cell)).count();
    2 * values >= row.cells.len() && (is_number_or_missing(&row.cells[0]) || row.cells.len() > 2)
}

/// Finds a header with a time or remark column. The rows under it may have more words than numbers.
pub fn header_with_time_or_remarks(sheet: &Sheet) -> Option<Header> {
    let is_trace_header = |(header, row): &(Header, Row)| {
        let is_extra =
            |heading: &String| is_remark_heading(heading) || Heading::parse_time(heading).is_some();
        let has_block = header
            .cells
            .iter()
            .zip(&row.cells)
            .any(|(heading, cell)| !is_extra(heading) && is_number_or_missing(cell));
        // A title above a floorplan may also contain the word "time".
        let is_plain = is_number_or_missing(&row.cells[0])
            || is_extra(&header.cells[0]) && !sheet.is_whitespace_separated();
        let is_all_words = !header.cells.iter().any(|cell| is_number_or_missing(cell));
        is_plain && has_block && is_all_words && !header.is_comment && header.cells.iter().any(is_extra)
    };
    Header::candidates(sheet).into_iter().find(is_trace_header).map(|found| found.0)
}

fn find_header(sheet: &Sheet) -> Result<Header, String> {
    let (mut above, mut comments, mut first) = (Vec::new(), Vec::new(), None);
    for row in sheet.rows_and_comments() {
        if row.is_comment {
            comments.push(row);
        } else if is_sample(&row) {
            first = Some(row);
            break;
        } else {
            above.drain(..above.len().saturating_sub(1));
            above.push(row);
        }
    }
    let line = first.as_ref().map_or(usize::MAX, |row| row.line);
    // NumPy writes the header as a `#` comment.
    let fits = |header: &Header| first.as_ref().is_some_and(|row| row.cells.len() == header.cells.len());
    let commented =
        comments.rchunks(1).filter_map(|comment| Header::from_rows(sheet, comment, line)).find(fits);
    let header = header_with_time_or_remarks(sheet).or(Header::from_rows(sheet, &above, line)).or(commented);
    header.ok_or_else(|| {
        "There is no row of names. A trace starts with the blocks' names, and then has a row for each sample.".into()
    })
}

fn holds_remarks(heading: &str, column: usize, rows: &[Row]) -> bool {
    let mut cells = rows.iter().map(|row| row.cells.get(column).map_or("", |cell| cell));
    if is_remark_heading(heading) {
        return !cells.all(is_number_or_missing);
    }
    let has_letters = |cell: &str| cell.bytes().any(|byte| byte.is_ascii_alphabetic());
    // A mistyped number must be reported as an error, not treated as a remark.
    let starts_as_number =
        |cell: &str| is_number_or_missing(cell) || cell.starts_with(|c: char| c.is_ascii_digit());
    cells.clone().any(has_letters) && !cells.any(starts_as_number)
}

fn is_strictly_increasing(sheet: &Sheet, column: usize, rows: &[Row]) -> bool {
    let values: Result<Vec<f64>, _> = rows.iter().map(|row| sheet.number(row, column)).collect();
    values.is_ok_and(|values| values.is_sorted_by(|a, b| a < b))
}

/// Recognises a first column headed only `t` or `ms` as time if it rises strictly from 0. Otherwise it is a block.
fn short_time_heading<'a>(sheet: &Sheet, heading: &'a str, rows: &[Row]) -> Option<Heading<'a>> {
    let unit = if heading.eq_ignore_ascii_case("t") {
        Unit::SECOND
    } else {
        Unit::parse_as(Quantity::Time, heading)?
    };
    let is_time =
        rows.len() > 2 && sheet.number(&rows[0], 0) == Ok(0.0) && is_strictly_increasing(sheet, 0, rows);
    is_time.then(|| Heading { unit: Some(unit), ..Heading::new(heading, &[]) })
}

fn find_columns(sheet: &Sheet, header: &Header, notices: &mut Vec<Notice>) -> Vec<Column> {
    let rows: Vec<Row> =
        sheet.rows().skip_while(|row| row.line < header.first_data_line).take(CLASSIFY_ROWS).collect();
    let (mut columns, mut unused) = (Vec::new(), Vec::new());
    for (column, cell) in header.cells.iter().enumerate() {
        let has_time = columns.iter().any(|other| matches!(other, Column::Time(_)));
        // A column headed like a time may be a block, unless it rises strictly, or is first and starts with "time".
        let time = Heading::parse_time(cell).filter(|time| {
            header.cells.len() > 1
                && (column == 0 && time.normalised.starts_with("time")
                    || is_strictly_increasing(sheet, column, &rows))
        });
        let time = time.or_else(|| {
            short_time_heading(sheet, cell, &rows).filter(|_| column == 0 && header.cells.len() > 1)
        });
        let is_index = INDEX_HEADINGS.iter().any(|word| cell.eq_ignore_ascii_case(word))
            && (rows.len() > 1 || cell.is_empty() && column == 0)
            && is_strictly_increasing(sheet, column, &rows);
        columns.push(match time {
            Some(Heading { unknown_unit: Some(unit), .. }) => {
                let message = format!(
                    "{} is not used, because {} is no unit of time. Every sample counts as equally long.",
                    quote(cell),
                    quote(unit)
                );
                notices.push(Notice::new(NoticeCode::UnusedColumn, message).on_line(header.line));
                Column::Unused
            }
            Some(time) if !has_time => Column::Time(time.unit.unwrap_or(Unit::SECOND)),
            None if !is_index && !holds_remarks(cell, column, &rows) => Column::Value,
            _ => {
                unused.push(column);
                Column::Unused
            }
        });
    }
    notices.extend(header.unused_columns_notice("trace", unused));
    columns
}

/// Splits a heading into name and unit. A one-letter unit needs brackets, as blocks may be called `L2_W` or `Core_C`.
fn name_and_unit(cell: &str) -> (String, Option<Unit>) {
    let heading = Heading::new(cell, &VALUE_QUANTITIES);
    let is_spelt_out = split_bracket(cell).is_some() || cell.len() > heading.name.len() + 2;
    match heading.unit {
        Some(unit) if is_spelt_out && !heading.name.is_empty() => (heading.name.into(), Some(unit)),
        _ => (cell.into(), None),
    }
}

/// Fails if names are missing. Otherwise returns a message about the first duplicate name, if there is one.
fn check_names(header: &Header, value_columns: &[usize], names: &[String]) -> Result<Option<String>, String> {
    if let Some(index) = names.iter().position(String::is_empty) {
        return Err(header.error(format!("column {} has no name.", value_columns[index] + 1)));
    }
    if names.is_empty() {
        return Err(header.error("no column under these names holds numbers for a block."));
    }
    let duplicate_error = NameIndex::new(names.iter().map(String::as_str)).err();
    Ok(duplicate_error.map(|[first, second]| {
        header.error(format!(
            "columns {} and {} are both {}.",
            value_columns[first] + 1,
            value_columns[second] + 1,
            quote(&names[first])
        ))
    }))
}

/// Checks a row's cell count. Trailing remarks may be missing, or span several whitespace-separated cells.
fn check_width(row: &Row, header: &Header, columns: &[Column]) -> Result<(), String> {
    let needed = columns.iter().rposition(|&column| column != Column::Unused).map_or(0, |last| last + 1);
    if row.cells.len() == columns.len() || row.cells.len() >= needed && needed < columns.len() {
        return Ok(());
    }
    let (line, expected, found) = (header.line, columns.len(), row.cells.len());
    Err(row.error(format!("line {line} names {expected} columns, but this row has {found}.")))
}

pub fn read(sheet: &Sheet) -> Result<Trace, String> {
    let header = find_header(sheet)?;
    let mut notices = Vec::from_iter(sheet.skipped_data_notice(header.line, "it stands above the names"));
    let columns = find_columns(sheet, &header, &mut notices);
    let value_columns: Vec<usize> =
        (0..columns.len()).filter(|&position| columns[position] == Column::Value).collect();
    let (names, units): (Vec<_>, Vec<_>) =
        value_columns.iter().map(|&position| name_and_unit(&header.cells[position])).unzip();
    let duplicate_error = check_names(&header, &value_columns, &names)?;
    let time_column = columns.iter().enumerate().find_map(|(position, column)| match column {
        Column::Time(unit) => Some((position, *unit)),
        _ => None,
    });
    let (mut values, mut times, mut lines, mut initial_rows) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for row in sheet.rows().skip_while(|row| row.line < header.first_data_line) {
        check_width(&row, &header, &columns)?;
        if let Some((position, unit)) = time_column {
            match unit.convert(sheet.number(&row, position)?, Unit::SECOND) {
                // Leading rows with negative times are the initial state, not samples.
                time if time < 0.0 && times.is_empty() => {
                    initial_rows += 1;
                    notices.extend(
                        (initial_rows == 2)
                            .then(|| row.skipped_notice("like all before it, its time is negative")),
                    );
                    continue;
                }
                time if time > 1e100 => return Err(row.error("the time is beyond the limit of 1e100.")),
                time if times.last().is_some_and(|&last| time <= last) => {
                    let time = &row.cells[position];
                    return Err(row.error(format!("the time {time} does not come after the one before it.")));
                }
                time => times.push(time),
            }
        }
        check_size(&row, values.len() + value_columns.len())?;
        for &position in &value_columns {
            values.push(sheet.number(&row, position)?);
        }
        lines.push(row.line as u32);
    }
    if values.is_empty() {
        return Err(header.error("there are no samples after these names."));
    }
    let (times, lines) = (time_column.map(|_| times), LineMap::BySample(lines));
    let headings = value_columns.iter().map(|&position| header.cells[position].clone()).collect();
    Ok(Trace {
        steady: false,
        names,
        headings,
        values,
        times,
        units,
        header_quantity: None,
        lines,
        duplicate_error,
        notices,
    })
}
