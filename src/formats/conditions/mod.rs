//! Reads mission profiles and stress tests from spreadsheets into scenario entries, which the scenario then validates.

mod failure_times;
mod mission;
mod roles;
mod table;
mod tests_by_row;
mod tests_by_unit;

pub(crate) use failure_times::MAX_FAILURES;
#[cfg(target_arch = "wasm32")]
pub use failure_times::read_failure_times;
pub use mission::TemperatureLocation;

use super::kind::FileKind;
use super::text::text_prefix;
use roles::Role;
use serde::Serialize;
use serde_json::Value;
use table::{Header, Table};

const TEMPERATURES: [Role; 3] = [Role::Temperature, Role::Ambient, Role::Junction];
/// The number of bytes searched for a header. The file may be a very long trace.
const HEAD_BYTES: usize = 50_000;

/// A table converted to scenario entries.
#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TableEntries {
    /// The entries of `tests` or `mission.modes`.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "object[]"))]
    pub entries: Vec<Value>,
    /// Notes on how ambiguous input was interpreted.
    pub remarks: Vec<String>,
}

/// Detects a mission or a list of tests. Time and temperature columns are not enough, as a trace may have them too.
pub fn kind_of(text: &str) -> Option<FileKind> {
    let header = Header::find(text_prefix(text, HEAD_BYTES))?;
    if !header.has(&[Role::Hours, Role::Percent, Role::FailureTimes]) {
        return None;
    }
    if header.has(&TEMPERATURES) && header.has(&[Role::Failures, Role::FailureTimes]) {
        return Some(FileKind::Tests);
    }
    let heading_contains = |words: &[&str]| {
        header.headings.iter().any(|heading| words.iter().any(|word| heading.to_lowercase().contains(word)))
    };
    if heading_contains(&["block", "core", "sensor", "component"])
        || 2 * header.columns.len() <= header.headings.len()
    {
        return None;
    }
    let is_in_hours = heading_contains(&["hour", "hrs", "(h)", "[h]", "duration"]);
    if header.has(&TEMPERATURES)
        && header.has(&[Role::Status])
        && (is_in_hours || heading_contains(&["censor"]) || text.contains("fail") || text.contains("Fail"))
    {
        return Some(FileKind::Tests);
    }
    let has_modes = is_in_hours || header.has(&[Role::Percent]) || heading_contains(&["mode"]);
    let is_single = header.columns.iter().filter(|column| column.role == Role::Temperature).count() < 2;
    (has_modes && is_single && (header.has(&TEMPERATURES) || header.has(&[Role::PowerScale])))
        .then_some(FileKind::Mission)
}

fn read_with(
    text: &str,
    read: &dyn Fn(&mut Table) -> Result<Vec<table::Entry>, String>,
) -> Result<TableEntries, String> {
    let missing = "There is no header. Copy the row of headings too, such as Temperature (°C) and Hours.";
    let mut table = Table::new(text, Header::find(text).ok_or(missing)?);
    let entries = read(&mut table)?.into_iter().map(Value::Object).collect();
    Ok(TableEntries { entries, remarks: table.into_remarks() })
}

pub fn read_tests(text: &str) -> Result<TableEntries, String> {
    read_with(text, &|table| {
        let header = &table.header;
        let counts_failures = header.has(&[Role::Units])
            && header.has(&[Role::Failures, Role::FailureTimes])
            && header.has(&[Role::Hours]);
        if counts_failures || !header.has(&[Role::Status, Role::Failures]) {
            return tests_by_row::read_tests(table);
        }
        tests_by_unit::read_units(table)
    })
}

/// Reads a mission profile. If `place` is `None`, it is inferred from the header.
pub fn read_mission(text: &str, place: Option<TemperatureLocation>) -> Result<TableEntries, String> {
    read_with(text, &|table| {
        let is_for_floorplan = table.header.has(&[Role::Ambient, Role::PowerScale, Role::Starts])
            && !table.header.has(&[Role::Junction]);
        mission::read_modes(
            table,
            place.unwrap_or(if is_for_floorplan {
                TemperatureLocation::Ambient
            } else {
                TemperatureLocation::Junction
            }),
        )
    })
}
