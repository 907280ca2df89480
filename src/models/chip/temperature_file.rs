//! Reads a temperature file and detects its unit.

use super::fields::TemperatureUnit;
use super::temperature_checks::Readings;
use crate::fields::{MIN_PLAUSIBLE_KELVIN, Notice, NoticeCode, Quantity, Unit, format_number, quote};
use crate::models::die::{Cell, Die, TraceFile};
use crate::physics::ZERO_CELSIUS;
use crate::physics::history::Temperatures;

const PLACEHOLDER_HINT: &str = "If that is a placeholder for a missing reading, or a glitch, remove its row.";

/// Returns the temperatures, and the unit in which the file was read (never `Auto`).
pub fn read_temperatures(
    file: &TraceFile,
    chosen: TemperatureUnit,
    (die, ambient): (&Die, f64),
    notices: &mut Vec<Notice>,
) -> Result<(Temperatures, TemperatureUnit), String> {
    let columns = file.match_columns(die, &|_| false, "temperature", notices)?;
    let columns: Vec<usize> = columns.into_iter().flatten().collect();
    let stated = file.stated_unit(&columns, Quantity::Temperature, notices);
    let stated = stated
        .map(|unit| if unit == Unit::KELVIN { TemperatureUnit::Kelvin } else { TemperatureUnit::Celsius });
    let unit = match chosen {
        TemperatureUnit::Auto => detect_unit(file, &columns, stated)?,
        _ => chosen,
    };
    if let Some(stated) = stated.filter(|&stated| stated != unit) {
        let [stated, unit] = [stated, unit].map(|unit| unit.choice().label);
        let cause = if chosen == TemperatureUnit::Auto {
            "no chip could have them in that unit"
        } else {
            "temperatureUnit says so"
        };
        let message = format!(
            "The file's header says {stated}, but its temperatures are read as {unit}, because {cause}."
        );
        notices.push(Notice::new(NoticeCode::DoubtfulUnit, message));
    }
    let kelvin_offset = if unit == TemperatureUnit::Celsius { ZERO_CELSIUS } else { 0.0 };
    check_range(file, &columns, kelvin_offset, die)?;
    notices.extend(file.notices.iter().cloned());
    let is_unit_guessed = chosen == TemperatureUnit::Auto && stated != Some(unit);
    notices.extend(
        Readings::new(file, &columns, kelvin_offset, die, ambient).check_plausibility(is_unit_guessed),
    );
    Ok((Temperatures::Trace { series: file.series.clone(), columns, zero: kelvin_offset }, unit))
}

fn check_range(file: &TraceFile, columns: &[usize], kelvin_offset: f64, die: &Die) -> Result<(), String> {
    let cells = columns
        .iter()
        .enumerate()
        .flat_map(|(block, &column)| file.extremes(column).map(|cell| (block, cell)));
    let range_error = |(block, Cell { value, line })| {
        Some((line, die.wear.check(block, die.conditions(value + kelvin_offset)).err()?))
    };
    match cells.filter_map(range_error).min_by_key(|(line, _)| *line) {
        Some((line, range_error)) => {
            Err(format!("Line {line}: {} {PLACEHOLDER_HINT}", range_error.describe(&die.plan.names)))
        }
        None => Ok(()),
    }
}

/// Detects the unit. Consistent values override the header, which can be stale: HotSpot 6 wrote Celsius.
fn detect_unit(
    file: &TraceFile,
    columns: &[usize],
    stated: Option<TemperatureUnit>,
) -> Result<TemperatureUnit, String> {
    let cells =
        || columns.iter().flat_map(|&column| file.extremes(column).map(|cell| (&file.names[column], cell)));
    let first_where = |is_kelvin: bool| {
        cells()
            .filter(|(_, cell)| (cell.value >= MIN_PLAUSIBLE_KELVIN) == is_kelvin)
            .min_by_key(|(_, cell)| cell.line)
    };
    match (first_where(false), first_where(true), stated) {
        (_, None, _) => Ok(TemperatureUnit::Celsius),
        (None, _, _) => Ok(TemperatureUnit::Kelvin),
        (_, _, Some(stated)) => Ok(stated),
        (Some((low_name, low)), Some((high_name, high)), None) => {
            let [value, in_kelvin, other] =
                [low.value, low.value + ZERO_CELSIUS, high.value].map(format_number);
            Err(format!(
                "Line {}: {value} for {} could be {value} °C ({in_kelvin} K) or {value} K, because line {} has {other} \
                 for {}, which looks like kelvin. If either is a placeholder or a glitch, remove its row. \
                 Otherwise set temperatureUnit.",
                low.line,
                quote(low_name),
                high.line,
                quote(high_name)
            ))
        }
    }
}
