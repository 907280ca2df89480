//! HotSpot's trace: a row of names, and then a row for each sample.

use super::{Lines, Trace, VALUE_QUANTITIES, check_size};
use crate::fields::{Notice, NoticeCode, Quantity, Unit, quote};
use crate::formats::header::Header;
use crate::formats::heading::{Heading, is_remark_heading, split_bracket};
use crate::formats::names::Names;
use crate::formats::numbers::is_value;
use crate::formats::rows::{Row, Sheet};

/// The number of rows examined to classify a column.
const JUDGED_ROWS: usize = 200;
/// Headings of a row-index column.
const COUNTERS: [&str; 8] = ["", "index", "row", "step", "sample", "cycle", "cycles", "iteration"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Column {
    Value,
    Time(Unit),
    Unused,
}

fn is_sample(row: &Row) -> bool {
    let values = row.cells.iter().filter(|cell| is_value(cell)).count();
    2 * values >= row.cells.len() && (is_value(&row.cells[0]) || row.cells.len() > 2)
}

/// Finds a header with a time or remark column. The rows under it may have more words than numbers.
pub fn telling_header(sheet: &Sheet) -> Option<Header> {
    let tells = |(header, row): &(Header, Row)| {
        let is_extra = |heading: &String| is_remark_heading(heading) || Heading::of_time(heading).is_some();
        let has_block =
            header.cells.iter().zip(&row.cells).any(|(heading, cell)| !is_extra(heading) && is_value(cell));
        // A title above a floorplan may also contain the word "time".
        let is_plain = is_value(&row.cells[0]) || is_extra(&header.cells[0]) && !sheet.is_blank_separated();
        let is_all_words = !header.cells.iter().any(|cell| is_value(cell));
        is_plain && has_block && is_all_words && !header.is_comment && header.cells.iter().any(is_extra)
    };
    Header::candidates(sheet).into_iter().find(tells).map(|found| found.0)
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
    let header = telling_header(sheet).or(Header::from_rows(sheet, &above, line)).or(commented);
    header.ok_or_else(|| {
        "There is no row of names. A trace starts with the blocks' names, and then has a row for each sample.".into()
    })
}

fn holds_remarks(heading: &str, column: usize, rows: &[Row]) -> bool {
    let mut cells = rows.iter().map(|row| row.cells.get(column).map_or("", |cell| cell));
    if is_remark_heading(heading) {
        return !cells.all(is_value);
    }
    let has_letters = |cell: &str| cell.bytes().any(|byte| byte.is_ascii_alphabetic());
    // A mistyped number must be reported as an error, not treated as a remark.
    let starts_as_number = |cell: &str| is_value(cell) || cell.starts_with(|c: char| c.is_ascii_digit());
    cells.clone().any(has_letters) && !cells.any(starts_as_number)
}

fn only_rises(sheet: &Sheet, column: usize, rows: &[Row]) -> bool {
    let values: Result<Vec<f64>, _> = rows.iter().map(|row| sheet.number(row, column)).collect();
    values.is_ok_and(|values| values.is_sorted_by(|a, b| a < b))
}

/// Recognises a first column headed only `t` or `ms` as time if it rises strictly from 0. Otherwise it is a block.
fn terse_time<'a>(sheet: &Sheet, heading: &'a str, rows: &[Row]) -> Option<Heading<'a>> {
    let unit =
        if heading.eq_ignore_ascii_case("t") { Unit::SECOND } else { Unit::of(Quantity::Time, heading)? };
    let is_clock = rows.len() > 2 && sheet.number(&rows[0], 0) == Ok(0.0) && only_rises(sheet, 0, rows);
    is_clock.then(|| Heading { unit: Some(unit), ..Heading::new(heading, &[]) })
}

fn find_columns(sheet: &Sheet, header: &Header, notices: &mut Vec<Notice>) -> Vec<Column> {
    let rows: Vec<Row> =
        sheet.rows().skip_while(|row| row.line < header.first_data_line).take(JUDGED_ROWS).collect();
    let (mut columns, mut unused) = (Vec::new(), Vec::new());
    for (column, cell) in header.cells.iter().enumerate() {
        let has_time = columns.iter().any(|other| matches!(other, Column::Time(_)));
        // A column headed like a time may be a block, unless it rises strictly, or is first and starts with "time".
        let time = Heading::of_time(cell).filter(|time| {
            header.cells.len() > 1
                && (column == 0 && time.word.starts_with("time") || only_rises(sheet, column, &rows))
        });
        let time =
            time.or_else(|| terse_time(sheet, cell, &rows).filter(|_| column == 0 && header.cells.len() > 1));
        let is_counter = COUNTERS.iter().any(|word| cell.eq_ignore_ascii_case(word))
            && (rows.len() > 1 || cell.is_empty() && column == 0)
            && only_rises(sheet, column, &rows);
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
            None if !is_counter && !holds_remarks(cell, column, &rows) => Column::Value,
            _ => {
                unused.push(column);
                Column::Unused
            }
        });
    }
    notices.extend(header.unused_columns("trace", unused));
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
fn check_names(header: &Header, places: &[usize], names: &[String]) -> Result<Option<String>, String> {
    if let Some(index) = names.iter().position(String::is_empty) {
        return Err(header.fault(format!("column {} has no name.", places[index] + 1)));
    }
    if names.is_empty() {
        return Err(header.fault("no column under these names holds numbers for a block."));
    }
    let repeated = Names::new(names.iter().map(String::as_str)).err();
    Ok(repeated.map(|[one, two]| {
        header.fault(format!(
            "columns {} and {} are both {}.",
            places[one] + 1,
            places[two] + 1,
            quote(&names[one])
        ))
    }))
}

/// Checks a row's cell count. Trailing remarks may be missing, or span several whitespace-separated cells.
fn check_width(row: &Row, header: &Header, columns: &[Column]) -> Result<(), String> {
    let needed = columns.iter().rposition(|&column| column != Column::Unused).map_or(0, |last| last + 1);
    if row.cells.len() == columns.len() || row.cells.len() >= needed && needed < columns.len() {
        return Ok(());
    }
    let (line, named, found) = (header.line, columns.len(), row.cells.len());
    Err(row.fault(format!("line {line} names {named} columns, but this row has {found}.")))
}

pub fn read(sheet: &Sheet) -> Result<Trace, String> {
    let header = find_header(sheet)?;
    let mut notices = Vec::from_iter(sheet.data_above(header.line, "it stands above the names"));
    let columns = find_columns(sheet, &header, &mut notices);
    let places: Vec<usize> = (0..columns.len()).filter(|&place| columns[place] == Column::Value).collect();
    let (names, units): (Vec<_>, Vec<_>) =
        places.iter().map(|&place| name_and_unit(&header.cells[place])).unzip();
    let repeated = check_names(&header, &places, &names)?;
    let time_column = columns.iter().enumerate().find_map(|(place, column)| match column {
        Column::Time(unit) => Some((place, *unit)),
        _ => None,
    });
    let (mut values, mut times, mut lines, mut initial_rows) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for row in sheet.rows().skip_while(|row| row.line < header.first_data_line) {
        check_width(&row, &header, &columns)?;
        if let Some((place, unit)) = time_column {
            match unit.convert(sheet.number(&row, place)?, Unit::SECOND) {
                // Leading rows with negative times are the initial state, not samples.
                time if time < 0.0 && times.is_empty() => {
                    initial_rows += 1;
                    notices.extend(
                        (initial_rows == 2).then(|| row.skipped("like all before it, its time is negative")),
                    );
                    continue;
                }
                time if time > 1e100 => return Err(row.fault("the time is beyond the limit of 1e100.")),
                time if times.last().is_some_and(|&last| time <= last) => {
                    let time = &row.cells[place];
                    return Err(row.fault(format!("the time {time} does not come after the one before it.")));
                }
                time => times.push(time),
            }
        }
        check_size(&row, values.len() + places.len())?;
        for &place in &places {
            values.push(sheet.number(&row, place)?);
        }
        lines.push(row.line as u32);
    }
    if values.is_empty() {
        return Err(header.fault("there are no samples after these names."));
    }
    let (times, lines) = (time_column.map(|_| times), Lines::OfSamples(lines));
    let headings = places.iter().map(|&place| header.cells[place].clone()).collect();
    Ok(Trace {
        steady: false,
        names,
        headings,
        values,
        times,
        units,
        headed_quantity: None,
        lines,
        repeated,
        notices,
    })
}
