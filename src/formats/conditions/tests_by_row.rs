//! Stress tests, with one test per row.

use super::failure_times::read_failure_times;
use super::roles::{Column, Role};
use super::table::{Entry, Table, cell, cell_error, copy_name, json_number};
use crate::fields::{Unit, format_number};
use crate::formats::numbers::{DecimalMark, reject_point_as_grouping};
use crate::formats::rows::Row;
use serde_json::Value;

pub const MISSING_COLUMNS_ERROR: &str = "Tests need a header with columns for the temperature, the units, the hours, and the failures \
                            or their times. With a row for each unit: the temperature, the hours, and a status.";

/// Returns each row's temperature and voltage.
pub fn read_stresses(table: &mut Table) -> Result<Vec<Entry>, String> {
    let temperature =
        table.column(&[Role::Junction, Role::Temperature, Role::Ambient])?.ok_or(MISSING_COLUMNS_ERROR)?;
    if temperature.role == Role::Ambient {
        table.remarks.push(
            "The ambient is taken for the junction's temperature, which understates the stress.".into(),
        );
    }
    let (volts, mut stresses) = (table.column(&[Role::Volts])?, Vec::new());
    for (kelvin, row) in table.temperatures(&temperature, true)?.into_iter().zip(&table.rows) {
        let mut stress = Entry::new();
        stress.insert(
            "kelvin".into(),
            kelvin.ok_or_else(|| cell_error(row, &temperature, "the cell is empty."))?,
        );
        table.copy_quantity(row, &volts, ("volts", "V"), &mut stress)?;
        stresses.push(stress);
    }
    Ok(stresses)
}

fn read_times(table: &Table, row: &Row, column: &Column) -> Result<Vec<Value>, String> {
    let is_last = column.index + 1 == table.header.headings.len();
    let cells = row
        .cells
        .get(column.index..)
        .filter(|_| is_last)
        .map_or(cell(row, column).into(), |cells| cells.join(";"));
    let hours_in_unit = column
        .unit
        .zip(Unit::parse("hours"))
        .map_or(1.0, |(column_unit, hours)| column_unit.convert(1.0, hours));
    let text = if cell(row, column).is_empty() { "" } else { &cells };
    let mut numbers = text.split(|c: char| !c.is_ascii_digit() && c != '.');
    if table.decimal.is_none() && !numbers.clone().any(|digits| DecimalMark::implied_by(digits).is_some()) {
        numbers.try_for_each(reject_point_as_grouping).map_err(|reason| cell_error(row, column, &reason))?;
    }
    read_failure_times(text, table.decimal, hours_in_unit).map_err(|reason| cell_error(row, column, &reason))
}

fn read_failures(
    table: &Table,
    row: &Row,
    count: &Option<Column>,
    times: &Option<Column>,
) -> Result<Value, String> {
    let listed = times.as_ref().map_or(Ok(Vec::new()), |column| read_times(table, row, column))?;
    let Some(column) = count else { return Ok(listed.into()) };
    match table.quantity(row, column, "") {
        Ok(Some(count)) if listed.is_empty() => Ok(json_number(count)),
        Ok(Some(count)) if count != listed.len() as f64 => Err(cell_error(
            row,
            column,
            &format!("{} failed, but {} times are given.", format_number(count), listed.len()),
        )),
        Ok(None) if listed.is_empty() => {
            Err(cell_error(row, column, "the cell is empty. If none failed, write 0."))
        }
        Ok(_) => Ok(listed.into()),
        Err(_) if times.is_none() && cell(row, column).contains([';', ' ', '-', '–']) => {
            read_times(table, row, column).map(Value::from)
        }
        Err(message) => Err(message),
    }
}

pub fn read_tests(table: &mut Table) -> Result<Vec<Entry>, String> {
    let (count, times) = (table.column(&[Role::Failures])?, table.column(&[Role::FailureTimes])?);
    count.as_ref().or(times.as_ref()).ok_or(MISSING_COLUMNS_ERROR)?;
    // Failure times in the last column may continue into further cells.
    if table.rows.is_empty()
        || times.as_ref().is_none_or(|times| times.index + 1 < table.header.headings.len())
    {
        table.check_widths()?;
    }
    let (units, hours) = (
        table.column(&[Role::Units])?.ok_or(MISSING_COLUMNS_ERROR)?,
        table.column(&[Role::Hours])?.ok_or(MISSING_COLUMNS_ERROR)?,
    );
    let (name, mut tests) = (table.column(&[Role::Name])?, read_stresses(table)?);
    for (row, test) in table.rows.iter().zip(&mut tests) {
        copy_name(row, &name, test);
        for (column, key, unit) in [(&units, "units", ""), (&hours, "hours", "hours")] {
            let number = table
                .quantity(row, column, unit)?
                .ok_or_else(|| cell_error(row, column, "the cell is empty."))?;
            test.insert(key.into(), json_number(number));
        }
        test.insert("failures".into(), read_failures(table, row, &count, &times)?);
    }
    Ok(tests)
}
