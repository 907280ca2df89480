//! A mission profile, with one mode per row.

use super::roles::{Column, Role};
use super::table::{Entry, Table, cell, cell_error, copy_name, json_number};
use crate::formats::rows::Row;

/// The location that a mode's temperature refers to.
#[derive(Clone, Copy, PartialEq)]
pub enum TemperatureLocation {
    Ambient,
    Junction,
}

const MISSING_COLUMNS_ERROR: &str =
    "A mission needs a header with a column of hours or percent, and one of temperatures.";

/// Returns a cell's number, and whether the cell or its heading marks it as a percentage.
fn percent_or_plain(table: &Table, row: &Row, column: &Column) -> Result<Option<(f64, bool)>, String> {
    match table.number(row, column)? {
        Some((number, "%")) => Ok(Some((number, true))),
        _ => Ok(table.quantity(row, column, "")?.map(|number| (number, column.is_percent))),
    }
}

/// Returns each row's time with its scenario key, `hours` or `percent`.
fn times(table: &mut Table) -> Result<Vec<(&'static str, f64)>, String> {
    let column = table.column(&[Role::Hours, Role::Percent])?.ok_or(MISSING_COLUMNS_ERROR)?;
    let read_row = |row: &Row| {
        let time = if column.role == Role::Percent || cell(row, &column).ends_with('%') {
            percent_or_plain(table, row, &column)?.map(|(number, _)| ("percent", number))
        } else {
            table.quantity(row, &column, "hours")?.map(|hours| ("hours", hours))
        };
        time.ok_or_else(|| cell_error(row, &column, "the cell is empty."))
    };
    let mut times = table.rows.iter().map(read_row).collect::<Result<Vec<_>, _>>()?;
    let has_percent_signs = table.rows.iter().any(|row| cell(row, &column).ends_with('%'));
    if column.role == Role::Percent
        && !has_percent_signs
        && (0.98..=1.02).contains(&times.iter().map(|time| time.1).sum::<f64>())
    {
        times.iter_mut().for_each(|time| time.1 *= 100.0);
        table.remarks.push("The shares add up to 1, and are read as fractions.".into());
    }
    Ok(times)
}

pub fn read_modes(table: &mut Table, location: TemperatureLocation) -> Result<Vec<Entry>, String> {
    table.check_widths()?;
    let (role, key, mismatch) = match location {
        TemperatureLocation::Ambient => (
            Role::Ambient,
            "ambient",
            "A floorplan's mission takes the ambient, from which the junction's temperatures are solved. This one has only the junction's.",
        ),
        TemperatureLocation::Junction => (
            Role::Junction,
            "kelvin",
            "Tests are compared with a mission at the junction's temperatures. This one has only the ambient, which is cooler.",
        ),
    };
    let temperatures = match table.column(&[role, Role::Temperature])? {
        Some(column) => {
            if column.role == Role::Temperature {
                let whose =
                    if location == TemperatureLocation::Ambient { "the air's" } else { "the junction's" };
                table.remarks.push(format!("Its temperatures are taken to be {whose}."));
            }
            table.temperatures(&column, false)?
        }
        None if table.header.has(&[Role::Ambient, Role::Junction]) => return Err(mismatch.into()),
        None if location == TemperatureLocation::Ambient && table.header.has(&[Role::PowerScale]) => {
            vec![None; table.rows.len()]
        }
        None => return Err(MISSING_COLUMNS_ERROR.into()),
    };
    let (times, name, volts) = (times(table)?, table.column(&[Role::Name])?, table.column(&[Role::Volts])?);
    let (scale, starts) = match location {
        TemperatureLocation::Ambient => (table.column(&[Role::PowerScale])?, table.column(&[Role::Starts])?),
        TemperatureLocation::Junction => (None, None),
    };
    let mut modes = Vec::new();
    for ((row, temperature), (time_key, time)) in table.rows.iter().zip(temperatures).zip(times) {
        let mut mode = Entry::new();
        mode.insert(time_key.into(), json_number(time));
        if let Some(temperature) = temperature {
            mode.insert(key.into(), temperature);
        }
        copy_name(row, &name, &mut mode);
        table.copy_quantity(row, &volts, ("volts", "V"), &mut mode)?;
        table.copy_quantity(row, &starts, ("starts", ""), &mut mode)?;
        if let Some(column) = &scale
            && let Some((number, is_percent)) = percent_or_plain(table, row, column)?
        {
            mode.insert("powerScale".into(), json_number(if is_percent { number / 100.0 } else { number }));
        }
        modes.push(mode);
    }
    Ok(modes)
}
