//! A row for each block: HotSpot's steady file, REST's rounds of it, and PACT's power with a column for each step.

use super::package_rows::package_rows;
use super::{Lines, Trace, VALUE_QUANTITIES, check_size};
use crate::fields::{Notice, Unit, grouped, quote, quote_some};
use crate::formats::header::Header;
use crate::formats::heading::{Heading, is_name_heading};
use crate::formats::names::Numbering;
use crate::formats::rows::{Row, Sheet};

/// Each takes far more memory than a value in a row of many.
const MOST_ROWS: usize = 2_000_000;
/// Words in a heading of values.
const VALUE_WORDS: [&str; 10] =
    ["power", "pwr", "watt", "temp", "steady", "kelvin", "celsius", "value", "step", "sample"];

/// What a header says of a table by block.
pub struct Table {
    header: Header,
    name: usize,
    /// One for each step, with its unit.
    values: Vec<(usize, Option<Unit>)>,
}

/// The heading without its step's number, if it heads values.
fn stem_of(heading: &Heading) -> Option<String> {
    let stem = heading.word.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_step = stem.len() < heading.word.len() && ["", "p", "t"].contains(&stem);
    let is_value = is_step || heading.unit.is_some() || VALUE_WORDS.iter().any(|word| stem.contains(word));
    is_value.then(|| stem.to_string())
}

impl Table {
    pub fn find(sheet: &Sheet) -> Option<Self> {
        Header::candidates(sheet).into_iter().find_map(|(header, row)| Self::under(header, &row))
    }

    fn under(header: Header, first: &Row) -> Option<Self> {
        let is_word = |column: &usize| first.cells.get(*column).is_some() && !first.has_number(*column);
        let named = || (0..header.cells.len()).filter(|&column| is_name_heading(&header.cells[column]));
        let name = named()
            .find(is_word)
            .or((header.cells[0].is_empty()).then_some(0).filter(is_word))
            .or(named().next())?;
        let value = |(column, cell): (usize, &String)| {
            let heading = Heading::new(cell, &VALUE_QUANTITIES);
            let unit = heading.unit.or(Unit::named(cell).filter(|_| cell.len() > 2));
            stem_of(&heading).filter(|_| column != name && first.has_number(column)).map(|_| (column, unit))
        };
        let values: Vec<_> = header.cells.iter().enumerate().filter_map(value).collect();
        // A block called "unit" has numbers beside it too, but they do not count steps.
        let numbered: Vec<&String> = header.cells.iter().filter(|cell| cell.parse::<f64>().is_ok()).collect();
        let counts = |first: usize| numbered.iter().zip(first..).all(|(cell, step)| cell.parse() == Ok(step));
        let is_header = numbered.is_empty() || numbered.len() > 1 && (counts(0) || counts(1));
        let fits = !header.is_comment || header.cells.len() == first.cells.len();
        // In a trace, "unit" and "temp_sensor" may be blocks.
        let has_names = is_word(&name) || values.len() + 1 == header.cells.len();
        (is_header && fits && has_names && !values.is_empty()).then_some(Self { header, name, values })
    }

    pub fn steps(&self) -> usize {
        self.values.len()
    }

    /// Power beside temperature, or dynamic beside static power, are not two steps.
    fn check_steps(&self) -> Result<(), String> {
        let headings = || self.values.iter().map(|&(column, _)| self.header.cells[column].as_str());
        let mut stems: Vec<_> =
            headings().map(|cell| stem_of(&Heading::new(cell, &VALUE_QUANTITIES))).collect();
        stems.dedup();
        if stems.len() == 1 {
            return Ok(());
        }
        Err(self.header.fault(format!(
            "the values could be in any of {}. Keep one of these columns or, for steps in time, \
             head them Power, Power1, Power2 and so on.",
            quote_some(headings())
        )))
    }
}

/// One row, which is a block's or one of the package's.
struct Entry {
    name: String,
    line: u32,
}

/// `name value`, or `name value unit`.
pub fn is_named_value(row: &Row) -> bool {
    let has_unit =
        || Unit::named(&row.cells[2]).is_some_and(|unit| VALUE_QUANTITIES.contains(&unit.quantity));
    row.has_number(1) && (row.cells.len() == 2 || row.cells.len() == 3 && has_unit())
}

#[derive(Default)]
struct Reading {
    entries: Vec<Entry>,
    /// Each entry's, step after step, or the fault in them. The package's rows may have any.
    values: Vec<Result<Vec<f64>, String>>,
    /// All the values are converted to the first unit named.
    unit: Option<Unit>,
    notices: Vec<Notice>,
}

impl Reading {
    fn add(
        &mut self,
        sheet: &Sheet,
        row: &Row,
        name: usize,
        columns: &[(usize, Option<Unit>)],
    ) -> Result<(), String> {
        check_size(row, (self.entries.len() + 1) * columns.len())?;
        if self.entries.len() == MOST_ROWS {
            return Err(row.fault(format!(
                "there are more than the limit of {} rows by block. Give a row for each sample instead.",
                grouped(MOST_ROWS as u64)
            )));
        }
        let Some(name) = row.cells.get(name).filter(|name| !name.is_empty()) else {
            return Err(row.fault(format!("the block has no name in column {}.", name + 1)));
        };
        let value = |&(column, own): &(usize, Option<Unit>)| {
            let value = sheet.number(row, column)?;
            self.unit = self.unit.or(own);
            match own.zip(self.unit) {
                Some((own, common)) if own.quantity != common.quantity => {
                    Err(row.fault("this file has both power and temperatures."))
                }
                units => Ok(units.map_or(value, |(own, common)| own.convert(value, common))),
            }
        };
        let values = columns.iter().map(value).collect();
        self.values.push(values);
        self.entries.push(Entry { name: name.to_string(), line: row.line as u32 });
        Ok(())
    }

    fn of_table(sheet: &Sheet, table: &Table) -> Result<Self, String> {
        table.check_steps()?;
        let Table { header, name, values } = table;
        let is_used =
            |column: &usize| column == name || values.binary_search_by_key(column, |value| value.0).is_ok();
        let unused: Vec<usize> = (0..header.cells.len()).filter(|column| !is_used(column)).collect();
        let mut reading = Self::default();
        for row in sheet.rows().skip_while(|row| row.line < header.first_data_line) {
            if is_named_value(&row) && row.cells.len() > header.cells.len() {
                reading.add(sheet, &row, 0, &[(1, Unit::named(&row.cells[2]))])?;
            } else if row.cells.len() > header.cells.len() && is_used(&(header.cells.len() - 1)) {
                let (line, named, found) = (header.line, header.cells.len(), row.cells.len());
                return Err(
                    row.fault(format!("line {line} names {named} columns, but this row has {found}."))
                );
            } else {
                reading.add(sheet, &row, *name, values)?;
            }
        }
        reading.notices.extend(header.unused_columns("table of blocks", unused));
        Ok(reading)
    }

    fn of_list(sheet: &Sheet) -> Result<Self, String> {
        let first_line = sheet.rows().find(is_named_value).map_or(0, |row| row.line);
        let header = Header::candidates(sheet).into_iter().find(|(header, _)| {
            header.first_data_line == first_line && header.cells.len() == 2 && !header.is_comment
        });
        let headed_unit =
            header.and_then(|(header, _)| Heading::new(&header.cells[1], &VALUE_QUANTITIES).unit);
        let mut reading = Self::default();
        for row in sheet.rows().skip_while(|row| row.line < first_line) {
            if row.cells.len() != 2 && !is_named_value(&row) {
                let (name, values) = (quote(&row.cells[0]), row.cells.len() - 1);
                return Err(
                    row.fault(format!("expected a name and one value, but {name} has {values} values."))
                );
            }
            let unit = row.cells.get(2).and_then(|unit| Unit::named(unit)).or(headed_unit);
            reading.add(sheet, &row, 0, &[(1, unit)])?;
        }
        Ok(reading)
    }
}

/// For each entry its block's number, where the entries are whole rounds of the same names. Also gives the names.
fn find_rounds(entries: &[Entry]) -> Result<(Vec<usize>, Vec<String>), String> {
    let mut numbering = Numbering::default();
    let blocks: Vec<usize> = entries.iter().map(|entry| numbering.number(entry.name.clone())).collect();
    let width = numbering.count();
    let mut latest: Vec<Option<usize>> = vec![None; width];
    for (index, &block) in blocks.iter().enumerate() {
        let is_in_whole_round = index < entries.len() - entries.len() % width;
        // The last round of a long series may have been cut off.
        let may_repeat =
            |earlier: usize| earlier / width < index / width && (is_in_whole_round || index >= 2 * width);
        if let Some(earlier) = latest[block].replace(index).filter(|&earlier| !may_repeat(earlier)) {
            let (Entry { name, line }, other) = (&entries[index], entries[earlier].line);
            return Err(format!(
                "Line {line}: {} is already on line {other}. In a series, each round has every block once.",
                quote(name)
            ));
        }
    }
    Ok((blocks, entries[..width].iter().map(|entry| entry.name.clone()).collect()))
}

pub fn read(sheet: &Sheet) -> Result<Trace, String> {
    let table = Table::find(sheet);
    let Reading { entries, values, unit, mut notices } = match &table {
        Some(table) => Reading::of_table(sheet, table)?,
        None => Reading::of_list(sheet)?,
    };
    let first_line = entries.first().map_or(0, |entry| entry.line as usize);
    let above = table.as_ref().map_or(first_line, |table| table.header.line);
    notices.extend(sheet.data_above(above, "it is not a name and one value, and is taken for a title"));
    let of_package = package_rows(&entries.iter().map(|entry| entry.name.as_str()).collect::<Vec<_>>());
    let of_blocks = entries.into_iter().zip(values).zip(of_package).filter(|(_, of_package)| !of_package);
    let (entries, values): (Vec<Entry>, Vec<_>) = of_blocks.map(|(row, _)| row).unzip();
    let values: Vec<Vec<f64>> = values.into_iter().collect::<Result<_, _>>()?;
    if entries.is_empty() {
        return Err("There are only the package's nodes here, and no blocks.".into());
    }
    let (blocks, names) = find_rounds(&entries)?;
    let (width, steps) = (names.len(), values[0].len());
    let whole = entries.len() - entries.len() % width;
    if let Some(row) =
        entries.get(whole).and_then(|entry| sheet.rows().find(|row| row.line == entry.line as usize))
    {
        notices.push(row.skipped("it starts the last round, which is not whole"));
    }
    let (mut by_sample, mut lines) = (vec![0.0; whole * steps], vec![0; whole]);
    for index in 0..whole {
        let (round, block) = (index / width, blocks[index]);
        lines[round * width + block] = entries[index].line;
        for (step, &value) in values[index].iter().enumerate() {
            by_sample[(round * steps + step) * width + block] = value;
        }
    }
    Ok(Trace {
        steady: by_sample.len() == width,
        headings: names.clone(),
        names,
        values: by_sample,
        times: None,
        units: vec![unit; width],
        lines: Lines::OfRounds { lines, width, steps },
        repeated: None,
        notices,
    })
}
