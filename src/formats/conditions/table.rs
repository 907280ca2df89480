//! A table with recognised column headings, and conversion of its cells to a scenario's units.

use super::roles::{Column, Role};
use crate::fields::{MIN_PLAUSIBLE_KELVIN, Unit, ZERO_CELSIUS, quote, quote_list, round_to_digits};
use crate::formats::cells::{Separator, lines, split};
use crate::formats::numbers::{DecimalMark, read_number, reject_point_as_grouping};
use crate::formats::rows::Row;
use serde_json::{Map, Value};

const SEPARATORS: [Separator; 4] =
    [Separator::Whitespace, Separator::Byte(b','), Separator::Byte(b';'), Separator::Byte(b'\t')];
/// The number of lines searched for the header.
const HEADER_SEARCH_LINES: usize = 20;
/// A unitless test temperature of at least this is in kelvin: no test runs at 330 °C, and hardly any below 330 K.
const MIN_UNAMBIGUOUS_KELVIN: f64 = 330.0;

pub type Entry = Map<String, Value>;

pub struct Header {
    line: usize,
    separator: Separator,
    pub headings: Vec<String>,
    pub columns: Vec<Column>,
}

fn columns_of(headings: &[String]) -> Vec<Column> {
    headings.iter().enumerate().filter_map(|(position, text)| Column::classify(position, text)).collect()
}

impl Header {
    /// Finds the line and separator that give the most recognised headings and the fewest others.
    pub fn find(text: &str) -> Option<Self> {
        let mut best: Option<Self> = None;
        let score = |header: &Self| 3 * header.columns.len() as isize - header.headings.len() as isize;
        for (line, text) in lines(text).take(HEADER_SEARCH_LINES).filter(|(_, text)| text.len() < 2000) {
            let text = text.trim_start_matches(['\u{feff}', '#']);
            // Whitespace is a separator only if the line has no other.
            let usable = &SEPARATORS[usize::from(text.contains([',', ';', '\t']))..];
            for &separator in usable {
                let headings: Vec<String> =
                    split(text, separator, false, 0).into_iter().map(String::from).collect();
                let header = Self { line, separator, columns: columns_of(&headings), headings };
                let has_data = header
                    .headings
                    .iter()
                    .any(|cell| cell.starts_with(|c: char| c.is_ascii_digit() || c == '-'));
                if header.columns.len() > 1
                    && !has_data
                    && best.as_ref().is_none_or(|best| score(&header) > score(best))
                {
                    best = Some(header);
                }
            }
        }
        best.map(|header| header.with_row_of_units(text))
    }

    /// Merges a separate row of units, if one follows the header, into the headings.
    fn with_row_of_units(mut self, text: &str) -> Self {
        let Some((line, next)) = lines(text).find(|(line, _)| *line > self.line) else { return self };
        let units = split(next, self.separator, false, 0);
        if units.is_empty() || next.contains(|c: char| c.is_ascii_digit()) {
            return self;
        }
        for (heading, unit) in self.headings.iter_mut().zip(units) {
            if !["", "-"].contains(&&*unit) {
                *heading += &format!(" ({})", unit.trim_matches(['(', ')', '[', ']']));
            }
        }
        Self { line, columns: columns_of(&self.headings), ..self }
    }

    pub fn has(&self, roles: &[Role]) -> bool {
        self.columns.iter().any(|column| roles.contains(&column.role))
    }
}

pub struct Table<'a> {
    pub header: Header,
    pub rows: Vec<Row<'a>>,
    pub decimal: Option<DecimalMark>,
    /// The indices of the columns requested so far.
    used: Vec<usize>,
    /// Notes on how ambiguous input was interpreted.
    pub remarks: Vec<String>,
}

/// Splits a cell into its number and unit, such as "125" and "°C".
fn digits_and_unit(cell: &str) -> (&str, &str) {
    let (digits, unit) =
        cell.split_at(cell.rfind(|c: char| c.is_ascii_digit()).map_or(cell.len(), |last| last + 1));
    (digits, unit.trim())
}

pub fn cell<'a>(row: &'a Row, column: &Column) -> &'a str {
    row.cells.get(column.index).map_or("", |cell| if ["-", "–", "—"].contains(&&**cell) { "" } else { cell })
}

pub fn copy_name(row: &Row, column: &Option<Column>, entry: &mut Entry) {
    if let Some(name) = column.as_ref().map(|column| cell(row, column)).filter(|name| !name.is_empty()) {
        entry.insert("name".into(), name.into());
    }
}

pub fn cell_error(row: &Row, column: &Column, reason: &str) -> String {
    row.error(format!("under {}, {reason}", quote(&column.heading)))
}

pub fn json_number(number: f64) -> Value {
    if number.fract() == 0.0 && number.abs() < 1e15 {
        (number as i64).into()
    } else {
        round_to_digits(number, 12).into()
    }
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str, header: Header) -> Self {
        let (mut rows, mut remarks) = (Vec::new(), Vec::new());
        for (line, text) in lines(text.trim_end_matches('\u{1a}')).filter(|(line, _)| *line > header.line) {
            let cells = split(text, header.separator, false, header.headings.len());
            match cells.iter().find(|cell| !cell.is_empty()).map(|first| first.to_lowercase()) {
                Some(first) if ["total", "totals", "sum"].contains(&first.trim_end_matches(':')) => {
                    remarks.push(format!("The total on line {line} is left out."));
                }
                Some(first) if first != "#" && !first.starts_with("# ") => {
                    rows.push(Row { line, cells, is_comment: false })
                }
                _ => {}
            }
        }
        let mut numeric_columns = header
            .columns
            .iter()
            .filter(|column| ![Role::Name, Role::FailureTimes, Role::Failures].contains(&column.role));
        let implied_mark = |column: &Column| {
            rows.iter().find_map(|row| DecimalMark::implied_by(digits_and_unit(cell(row, column)).0))
        };
        // A comma-separated file cannot use decimal commas.
        let decimal = numeric_columns
            .find_map(implied_mark)
            .or((header.separator == Separator::Byte(b',')).then_some(DecimalMark::Point));
        Self { header, rows, decimal, used: Vec::new(), remarks }
    }

    /// Returns the column for the first of `roles` that the table has, and marks it as used.
    pub fn column(&mut self, roles: &[Role]) -> Result<Option<Column>, String> {
        let Some(role) = roles.iter().find(|&&role| self.header.has(&[role])) else { return Ok(None) };
        let found: Vec<&Column> = self.header.columns.iter().filter(|column| column.role == *role).collect();
        let position = format!("Line {}:", self.header.line);
        if found.len() > 1 && *role != Role::Name {
            let names = quote_list(found.iter().map(|column| column.heading.as_str()));
            return Err(format!("{position} the columns {names} say the same thing. Keep one of them."));
        }
        if found[0].has_unknown_unit
            && [Role::Hours, Role::Volts, Role::Starts, Role::FailureTimes].contains(role)
        {
            return Err(format!(
                "{position} the unit of {} is not known. Give totals, over the whole mission or test.",
                quote(&found[0].heading)
            ));
        }
        self.used.push(found[0].index);
        Ok(Some(found[0].clone()))
    }

    /// Fails if there are no rows, or a row is wider than the header, as when a comma has split a number.
    pub fn check_widths(&self) -> Result<(), String> {
        match self.rows.iter().find(|row| row.cells.len() > self.header.headings.len()) {
            Some(row) => Err(row.error(format!(
                "there are {} cells under {} headings.",
                row.cells.len(),
                self.header.headings.len()
            ))),
            None if self.rows.is_empty() => {
                Err(format!("There is no row under the header on line {}.", self.header.line))
            }
            None => Ok(()),
        }
    }

    /// Returns a cell's number and the text after it, or `None` if the cell is empty.
    pub fn number<'r>(&self, row: &'r Row, column: &Column) -> Result<Option<(f64, &'r str)>, String> {
        let (digits, unit) = digits_and_unit(cell(row, column));
        // A count has no decimals, so a comma in it must be a thousands separator.
        let is_count = [Role::Units, Role::Failures, Role::Starts].contains(&column.role);
        let decimal = self.decimal.or(is_count.then_some(DecimalMark::Point));
        if (is_count || column.role == Role::Hours) && self.decimal.is_none() {
            reject_point_as_grouping(digits).map_err(|reason| cell_error(row, column, &reason))?;
        }
        let number = (!digits.is_empty()).then(|| read_number(digits, decimal, || None)).transpose();
        number.map(|number| Some((number?, unit))).map_err(|reason| cell_error(row, column, &reason))
    }

    /// Returns a cell's number in the unit `target_unit`, which is empty for a dimensionless number.
    pub fn quantity(&self, row: &Row, column: &Column, target_unit: &str) -> Result<Option<f64>, String> {
        let Some((number, cell_unit)) = self.number(row, column)? else { return Ok(None) };
        let Some(target_unit) = Unit::parse(target_unit) else {
            return if cell_unit.is_empty() {
                Ok(Some(number))
            } else {
                Err(cell_error(row, column, &format!("{} is no plain number.", quote(cell(row, column)))))
            };
        };
        let given =
            if cell_unit.is_empty() { column.unit.or(Some(target_unit)) } else { Unit::parse(cell_unit) };
        let given = given.filter(|given| given.quantity == target_unit.quantity);
        let given = given.ok_or_else(|| {
            cell_error(row, column, &format!("the unit of {} does not fit.", quote(cell(row, column))))
        })?;
        Ok(Some(given.convert(number, target_unit)))
    }

    /// Converts a cell to `unit` and stores it in `entry` under `key`. Does nothing if the cell is missing or empty.
    pub fn copy_quantity(
        &self,
        row: &Row,
        column: &Option<Column>,
        (key, unit): (&str, &str),
        entry: &mut Entry,
    ) -> Result<(), String> {
        if let Some(column) = column
            && let Some(number) = self.quantity(row, column, unit)?
        {
            entry.insert(key.into(), json_number(number));
        }
        Ok(())
    }

    /// Returns each row's temperature. Celsius stays as text, so that it is shown as written.
    /// Set `is_stress_test` for stress tests, which reach 300 °C.
    pub fn temperatures(
        &mut self,
        column: &Column,
        is_stress_test: bool,
    ) -> Result<Vec<Option<Value>>, String> {
        let cells = self.rows.iter().map(|row| self.number(row, column)).collect::<Result<Vec<_>, _>>()?;
        let unitless = || {
            cells
                .iter()
                .flatten()
                .filter(|(_, unit)| unit.is_empty() && column.unit.is_none())
                .map(|cell| cell.0)
        };
        let (min, max) =
            (unitless().fold(f64::INFINITY, f64::min), unitless().fold(f64::NEG_INFINITY, f64::max));
        let is_celsius = min < MIN_PLAUSIBLE_KELVIN;
        let is_unambiguous = if is_celsius {
            max < if is_stress_test { MIN_UNAMBIGUOUS_KELVIN } else { MIN_PLAUSIBLE_KELVIN }
        } else {
            !is_stress_test || max >= MIN_UNAMBIGUOUS_KELVIN || min > max
        };
        if !is_unambiguous {
            return Err(format!(
                "The temperatures under {} could be °C or K. Put the unit in the heading, as in \"Temperature (°C)\".",
                quote(&column.heading)
            ));
        }
        let (unit, name) = if is_celsius { (Unit::CELSIUS, "°C") } else { (Unit::KELVIN, "kelvin") };
        if min <= max {
            self.remarks.push(format!("The temperatures have no unit, and are read as {name}."));
        }
        let column = Column { unit: column.unit.or(Some(unit)), ..column.clone() };
        let read_row = |row: &Row| {
            let cell_unit =
                self.number(row, &column)?.and_then(|(_, unit)| Unit::parse(unit)).or(column.unit);
            let as_given = |kelvin: f64| match cell_unit {
                Some(Unit::KELVIN) => json_number(kelvin),
                _ => format!("{} °C", ((kelvin - ZERO_CELSIUS) * 1e6).round() / 1e6 + 0.0).into(),
            };
            Ok(self.quantity(row, &column, "K")?.map(as_given))
        };
        self.rows.iter().map(read_row).collect()
    }

    /// Returns the remarks, plus one that lists any unused columns.
    pub fn into_remarks(mut self) -> Vec<String> {
        let unused = self
            .header
            .headings
            .iter()
            .enumerate()
            .filter(|(position, text)| !self.used.contains(position) && !text.is_empty());
        let unused = quote_list(unused.map(|(_, text)| text.as_str()));
        self.remarks.extend((!unused.is_empty()).then(|| format!("These columns are not used: {unused}.")));
        self.remarks
    }
}
