//! Interprets the header of a table with one row per block.

use super::VALUE_QUANTITIES;
use crate::fields::{Notice, NoticeCode, Quantity, Unit, quote, quote_list};
use crate::formats::header::Header;
use crate::formats::heading::{Heading, is_name_heading, is_unit_heading};
use crate::formats::rows::{Row, Sheet};

const POWER_WORDS: [&str; 3] = ["power", "pwr", "watt"];
const TEMPERATURE_WORDS: [&str; 3] = ["temp", "kelvin", "celsius"];
const OTHER_VALUE_WORDS: [&str; 4] = ["steady", "value", "step", "sample"];

pub struct Table {
    pub(super) header: Header,
    pub(super) name: usize,
    /// The value columns, one per time step, with their units.
    pub(super) values: Vec<(usize, Option<Unit>)>,
    /// The time column and its unit, if each row has its own time.
    pub(super) time: Option<(usize, Unit)>,
    pub(super) unit: Option<usize>,
}

fn contains_any(stem: &str, words: &[&str]) -> bool {
    words.iter().any(|normalised| stem.contains(normalised))
}

/// Returns a value column's heading without its step number, or `None` if it does not head values.
fn stem_of(heading: &Heading) -> Option<String> {
    let stem = heading.normalised.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_step = stem.len() < heading.normalised.len() && ["", "p", "t"].contains(&stem);
    let has_word = [&POWER_WORDS[..], &TEMPERATURE_WORDS, &OTHER_VALUE_WORDS]
        .iter()
        .any(|words| contains_any(stem, words));
    (is_step || heading.unit.is_some() || has_word).then(|| stem.to_string())
}

impl Table {
    pub fn find(sheet: &Sheet) -> Option<Self> {
        Header::candidates(sheet).into_iter().find_map(|(header, row)| Self::from_header(header, &row))
    }

    fn from_header(header: Header, first: &Row) -> Option<Self> {
        let columns = 0..header.cells.len();
        let is_word = |column: &usize| first.cells.get(*column).is_some() && !first.has_number(*column);
        let holds_unit = |&column: &usize| {
            let unit = first.cells.get(column).and_then(|cell| Unit::parse(cell));
            column > 0
                && is_unit_heading(&header.cells[column])
                && unit.is_some_and(|unit| VALUE_QUANTITIES.contains(&unit.quantity))
        };
        let unit = columns.clone().find(holds_unit);
        let name_columns = || {
            columns.clone().filter(|&column| is_name_heading(&header.cells[column]) && Some(column) != unit)
        };
        let name = name_columns()
            .find(is_word)
            .or((header.cells[0].is_empty()).then_some(0).filter(is_word))
            .or(name_columns().next())?;
        let value = |(column, cell): (usize, &String)| {
            let heading = Heading::new(cell, &VALUE_QUANTITIES);
            let unit = heading.unit.or(Unit::parse(cell).filter(|_| cell.len() > 2));
            stem_of(&heading).filter(|_| column != name && first.has_number(column)).map(|_| (column, unit))
        };
        let values: Vec<_> = header.cells.iter().enumerate().filter_map(value).collect();
        let time = columns.clone().filter(|&column| values.len() == 1 && first.has_number(column)).find_map(
            |column| {
                let heading =
                    Heading::parse_time(&header.cells[column]).filter(|time| time.unknown_unit.is_none())?;
                Some((column, heading.unit.unwrap_or(Unit::SECOND)))
            },
        );
        // A data row for a block called "unit" also has numbers, but they are not consecutive step numbers.
        let numbered: Vec<&String> = header.cells.iter().filter(|cell| cell.parse::<f64>().is_ok()).collect();
        let counts_from =
            |first: usize| numbered.iter().zip(first..).all(|(cell, step)| cell.parse() == Ok(step));
        let is_header = numbered.is_empty() || numbered.len() > 1 && (counts_from(0) || counts_from(1));
        let fits = !header.is_comment || header.cells.len() == first.cells.len();
        // In a trace, "unit" and "temp_sensor" may be block names.
        let has_names = is_word(&name) || values.len() + 1 == header.cells.len();
        (is_header && fits && has_names && !values.is_empty()).then_some(Self {
            header,
            name,
            values,
            time,
            unit,
        })
    }

    fn heading(&self, column: usize) -> Heading<'_> {
        Heading::new(&self.header.cells[column], &VALUE_QUANTITIES)
    }

    fn quantity_of(&self, &(column, unit): &(usize, Option<Unit>)) -> Option<Quantity> {
        let normalised = self.heading(column).normalised;
        let by_word = [(POWER_WORDS, Quantity::Power), (TEMPERATURE_WORDS, Quantity::Temperature)]
            .into_iter()
            .find_map(|(words, quantity)| contains_any(&normalised, &words).then_some(quantity));
        unit.map(|unit| unit.quantity).or(by_word)
    }

    /// Returns the quantity that the first value column's heading implies.
    pub(super) fn quantity(&self) -> Option<Quantity> {
        self.quantity_of(&self.values[0])
    }

    /// If there are both power and temperature columns, keeps the `wanted` quantity, or else the first.
    pub(super) fn select_quantity(mut self, wanted: Option<Quantity>) -> Self {
        let quantities: Vec<_> = self.values.iter().map(|value| self.quantity_of(value)).collect();
        if VALUE_QUANTITIES.iter().all(|&quantity| quantities.contains(&Some(quantity))) {
            let (selected, mut column_quantities) = (wanted.or(quantities[0]), quantities.iter());
            self.values.retain(|_| column_quantities.next() == Some(&selected));
        }
        self
    }

    pub fn steps(self) -> usize {
        self.select_quantity(None).values.len()
    }

    pub(super) fn is_used(&self, column: usize) -> bool {
        [Some(self.name), self.unit, self.time.map(|time| time.0)].contains(&Some(column))
            || self.values.binary_search_by_key(&column, |value| value.0).is_ok()
    }

    /// Checks that the value columns are time steps of one quantity, rather than, say, dynamic and static power.
    pub(super) fn check_steps(&self) -> Result<(), String> {
        let mut stems: Vec<_> =
            self.values.iter().map(|&(column, _)| stem_of(&self.heading(column))).collect();
        stems.dedup();
        if stems.len() == 1 {
            return Ok(());
        }
        Err(self.header.error(format!(
            "the values could be in any of {}. Keep one of these columns or, for steps in time, \
             head them Power, Power1, Power2 and so on.",
            quote_list(self.values.iter().map(|&(column, _)| self.header.cells[column].as_str()))
        )))
    }

    /// Returns a notice if a value column's heading implies another unit, such as "Power (dBm)" or "power_density".
    pub(super) fn wrong_unit_notice(&self) -> Option<Notice> {
        // Bracketed text may be a remark rather than a unit, as in "Power (total)" and "Temp (avg)".
        let is_remark = |text: &str| {
            text.len() > 3 && text.chars().all(char::is_alphabetic) || ["avg", "max", "min"].contains(&text)
        };
        let is_other = |&column: &usize| {
            let Heading { normalised, unknown_unit, .. } = self.heading(column);
            normalised.contains("density") || unknown_unit.is_some_and(|unit| !is_remark(unit))
        };
        let column = self.values.iter().map(|value| value.0).find(is_other)?;
        let message = format!(
            "The heading {} on line {} is of neither watts nor degrees. Its values are taken as they stand, as if it were.",
            quote(&self.header.cells[column]),
            self.header.line
        );
        Some(Notice::new(NoticeCode::DoubtfulUnit, message).on_line(self.header.line))
    }
}
