//! Stress tests in the layout of statistics programs: one row per unit, with its time and status (failed or censored).

use super::failure_times::MAX_FAILURES;
use super::roles::{Column, Role};
use super::table::{Entry, Table, cell, cell_error, json_number};
use super::tests_by_row::{MISSING_COLUMNS_ERROR, read_stresses};
use crate::fields::format_integer;
use crate::fields::quote;
use crate::formats::rows::Row;
use itertools::Itertools;
use ordered_float::OrderedFloat;
use serde_json::Value;

const FAILED_WORDS: [&str; 4] = ["f", "fail", "failed", "failure"];
const CENSORED_WORDS: [&str; 11] =
    ["s", "c", "p", "pass", "passed", "ok", "suspended", "suspension", "censored", "survived", "running"];
const MAX_TESTS: usize = 1000;

fn has_failed(row: &Row, column: &Column) -> Result<bool, String> {
    let (word, heading) = (cell(row, column).to_lowercase(), column.heading.to_lowercase());
    let is_yes = ["1", "yes", "y", "true"].contains(&&*word);
    let is_boolean = is_yes || ["0", "no", "n", "false"].contains(&&*word);
    if FAILED_WORDS.contains(&&*word) || CENSORED_WORDS.contains(&&*word) {
        Ok(FAILED_WORDS.contains(&&*word))
    } else if is_boolean
        && (column.role == Role::Failures || heading.contains("event") || heading.contains("censored"))
    {
        Ok(is_yes != heading.contains("censored"))
    } else {
        Err(cell_error(
            row,
            column,
            &format!("{} could mean either. Write \"failed\" or \"survived\".", quote(cell(row, column))),
        ))
    }
}

struct Group {
    stress: Entry,
    hours: f64,
    units: f64,
    failures: Vec<Value>,
}

/// Groups units into tests. Survivors form one test per stress and censoring time; failures join the longest test at
/// their stress.
pub fn read_units(table: &mut Table) -> Result<Vec<Entry>, String> {
    table.check_widths()?;
    let status = table.column(&[Role::Status, Role::Failures])?.ok_or(MISSING_COLUMNS_ERROR)?;
    let (time, count) = (
        table.column(&[Role::Hours, Role::FailureTimes])?.ok_or(MISSING_COLUMNS_ERROR)?,
        table.column(&[Role::Units])?,
    );
    table.column(&[Role::Name])?;
    let mut units = Vec::new();
    for (stress, row) in read_stresses(table)?.into_iter().zip(&table.rows) {
        let hours = table
            .quantity(row, &time, "hours")?
            .ok_or_else(|| cell_error(row, &time, "the cell is empty."))?;
        let count = match &count {
            Some(column) => table
                .quantity(row, column, "")?
                .filter(|count| *count >= 1.0 && count.fract() == 0.0)
                .ok_or_else(|| cell_error(row, column, "there must be a whole number from 1."))?,
            None => 1.0,
        };
        units.push((stress, hours, count, has_failed(row, &status)?));
    }
    if units.iter().filter(|unit| unit.3).map(|unit| unit.2).sum::<f64>() > MAX_FAILURES as f64 {
        return Err(format!(
            "There are more than {} failure times, which is the limit.",
            format_integer(MAX_FAILURES as u64)
        ));
    }
    let mut groups: Vec<Group> = Vec::new();
    for (stress, hours, count, has_failed) in units.into_iter().sorted_by_key(|unit| OrderedFloat(-unit.1)) {
        let index =
            groups.iter().position(|group| (has_failed || group.hours == hours) && group.stress == stress);
        let index = index.unwrap_or(groups.len());
        if index == MAX_TESTS {
            return Err("The units make more than 1,000 tests, which is the limit. Round their temperatures or their hours.".into());
        } else if index == groups.len() {
            groups.push(Group { stress, hours, units: 0.0, failures: Vec::new() });
        }
        let Group { units, failures, .. } = &mut groups[index];
        *units += count;
        failures.resize(failures.len() + if has_failed { count as usize } else { 0 }, json_number(hours));
    }
    let test = |Group { stress: mut test, hours, units, mut failures }| {
        failures.reverse();
        test.insert("units".into(), json_number(units));
        test.insert("hours".into(), json_number(hours));
        test.insert("failures".into(), failures.into());
        test
    };
    Ok(groups.into_iter().map(test).collect())
}
