//! Layouts with one row per block: HotSpot's steady-state file, REST's repeated rounds of it (a round lists every
//! block once), and PACT's power file with one column per time step.

use super::package_rows::package_rows;
use super::table::Table;
use super::{LineMap, Trace, VALUE_QUANTITIES, check_size};
use crate::fields::{Notice, Quantity, Unit, format_integer, quote};
use crate::formats::header::Header;
use crate::formats::heading::Heading;
use crate::formats::names::Numbering;
use crate::formats::rows::{Row, Sheet};
use crate::numeric::argsort;

/// Lower than the limit on values, because a row takes far more memory than one value in a wide row.
const MAX_ROWS: usize = 2_000_000;

/// One row, for a block or a package node.
#[derive(Clone)]
struct Entry {
    name: String,
    line: u32,
    /// In seconds.
    time: Option<f64>,
}

/// Whether the row has the form `name value` or `name value unit`.
pub fn is_named_value(row: &Row) -> bool {
    let has_unit =
        || Unit::parse(&row.cells[2]).is_some_and(|unit| VALUE_QUANTITIES.contains(&unit.quantity));
    row.has_number(1) && (row.cells.len() == 2 || row.cells.len() == 3 && has_unit())
}

fn parse_unit_cell(row: &Row, column: usize) -> Result<Unit, String> {
    let cell = row.cells.get(column).map_or("", |cell| cell);
    let unit = Unit::parse(cell).filter(|unit| VALUE_QUANTITIES.contains(&unit.quantity));
    unit.ok_or_else(|| row.error(format!("{} is no unit of power or temperature.", quote(cell))))
}

#[derive(Default)]
struct Parser {
    entries: Vec<Entry>,
    /// Each entry's values by time step, or their error. Errors are deferred, because package rows may hold anything.
    values: Vec<Result<Vec<f64>, String>>,
    /// The first unit stated, to which all values are converted.
    unit: Option<Unit>,
    notices: Vec<Notice>,
}

impl Parser {
    fn add(
        &mut self,
        sheet: &Sheet,
        row: &Row,
        name: usize,
        columns: &[(usize, Option<Unit>)],
        time: Option<f64>,
    ) -> Result<(), String> {
        check_size(row, (self.entries.len() + 1) * columns.len())?;
        if self.entries.len() == MAX_ROWS {
            return Err(row.error(format!(
                "there are more than the limit of {} rows by block. Give a row for each sample instead.",
                format_integer(MAX_ROWS as u64)
            )));
        }
        let Some(name) = row.cells.get(name).filter(|name| !name.is_empty()) else {
            return Err(row.error(format!("the block has no name in column {}.", name + 1)));
        };
        let value = |&(column, cell_unit): &(usize, Option<Unit>)| {
            let value = sheet.number(row, column)?;
            self.unit = self.unit.or(cell_unit);
            match cell_unit.zip(self.unit) {
                Some((cell_unit, target_unit)) if cell_unit.quantity != target_unit.quantity => {
                    Err(row.error("this file has both power and temperatures."))
                }
                units => {
                    Ok(units.map_or(value, |(cell_unit, target_unit)| cell_unit.convert(value, target_unit)))
                }
            }
        };
        let values = columns.iter().map(value).collect();
        self.values.push(values);
        self.entries.push(Entry { name: name.to_string(), line: row.line as u32, time });
        Ok(())
    }

    fn from_table(sheet: &Sheet, table: &Table) -> Result<Self, String> {
        table.check_steps()?;
        let Table { header, name, values, time, unit } = table;
        let unused = (0..header.cells.len()).filter(|&column| !table.is_used(column));
        let mut parser = Self::default();
        for row in sheet.rows().skip_while(|row| row.line < header.first_data_line) {
            if is_named_value(&row) && row.cells.len() > header.cells.len() {
                parser.add(sheet, &row, 0, &[(1, Unit::parse(&row.cells[2]))], None)?;
            } else if row.cells.len() > header.cells.len() && table.is_used(header.cells.len() - 1) {
                let (line, expected, found) = (header.line, header.cells.len(), row.cells.len());
                return Err(
                    row.error(format!("line {line} names {expected} columns, but this row has {found}."))
                );
            } else {
                let row_unit = unit.map(|column| parse_unit_cell(&row, column)).transpose()?;
                let columns: Vec<_> =
                    values.iter().map(|&(column, unit)| (column, row_unit.or(unit))).collect();
                let seconds = |(column, unit): (usize, Unit)| {
                    sheet.number(&row, column).map(|time| unit.convert(time, Unit::SECOND))
                };
                parser.add(sheet, &row, *name, &columns, time.map(seconds).transpose()?)?;
            }
        }
        parser.notices.extend(header.unused_columns_notice("table of blocks", unused));
        parser.notices.extend(table.wrong_unit_notice());
        Ok(parser)
    }

    fn from_list(sheet: &Sheet) -> Result<Self, String> {
        let first_line = sheet.rows().find(is_named_value).map_or(0, |row| row.line);
        let header = Header::candidates(sheet).into_iter().find(|(header, _)| {
            header.first_data_line == first_line && header.cells.len() == 2 && !header.is_comment
        });
        let heading_unit =
            header.and_then(|(header, _)| Heading::new(&header.cells[1], &VALUE_QUANTITIES).unit);
        let mut parser = Self::default();
        for row in sheet.rows().skip_while(|row| row.line < first_line) {
            if row.cells.len() != 2 && !is_named_value(&row) {
                let (name, values) = (quote(&row.cells[0]), row.cells.len() - 1);
                return Err(
                    row.error(format!("expected a name and one value, but {name} has {values} values."))
                );
            }
            let unit = row.cells.get(2).and_then(|unit| Unit::parse(unit)).or(heading_unit);
            parser.add(sheet, &row, 0, &[(1, unit)], None)?;
        }
        Ok(parser)
    }
}

/// Returns each entry's block index, and the block names. Fails unless the entries form rounds of the same names.
fn find_rounds(entries: &[Entry]) -> Result<(Vec<usize>, Vec<String>), String> {
    let mut numbering = Numbering::default();
    let blocks: Vec<usize> = entries.iter().map(|entry| numbering.number(entry.name.clone())).collect();
    let width = numbering.count();
    let mut latest: Vec<Option<usize>> = vec![None; width];
    for (index, &block) in blocks.iter().enumerate() {
        let is_in_complete_round = index < entries.len() - entries.len() % width;
        // The last round of a long series may be truncated.
        let may_repeat =
            |earlier: usize| earlier / width < index / width && (is_in_complete_round || index >= 2 * width);
        if let Some(earlier) = latest[block].replace(index).filter(|&earlier| !may_repeat(earlier)) {
            let (Entry { name, line, .. }, other) = (&entries[index], entries[earlier].line);
            return Err(format!(
                "Line {line}: {} is already on line {other}. In a series, each round has every block once.",
                quote(name)
            ));
        }
    }
    Ok((blocks, entries[..width].iter().map(|entry| entry.name.clone()).collect()))
}

/// Returns each round's time, if the rows have times and there are several rounds.
fn round_times(rounds: &[Entry], width: usize) -> Result<Option<Vec<f64>>, String> {
    let times: Option<Vec<f64>> = rounds.iter().step_by(width).map(|entry| entry.time).collect();
    let Some(times) = times.filter(|times| times.len() > 1) else { return Ok(None) };
    let is_invalid =
        |round: usize| times[round].abs() > 1e100 || round > 0 && times[round] <= times[round - 1];
    match (0..times.len()).find(|&round| is_invalid(round)) {
        Some(round) => Err(format!(
            "Line {}: a round of the blocks starts here, so its time must be later than the last round's, and under 1e100.",
            rounds[round * width].line
        )),
        None => Ok(Some(times)),
    }
}

pub fn read(sheet: &Sheet, wanted: Option<Quantity>) -> Result<Trace, String> {
    let table = Table::find(sheet).map(|table| table.select_quantity(wanted));
    let Parser { entries, values, unit, mut notices } = match &table {
        Some(table) => Parser::from_table(sheet, table)?,
        None => Parser::from_list(sheet)?,
    };
    let first_line = entries.first().map_or(0, |entry| entry.line as usize);
    let above = table.as_ref().map_or(first_line, |table| table.header.line);
    notices
        .extend(sheet.skipped_data_notice(above, "it is not a name and one value, and is taken for a title"));
    let is_package = package_rows(&entries.iter().map(|entry| entry.name.as_str()).collect::<Vec<_>>());
    let block_rows = entries.into_iter().zip(values).zip(is_package).filter(|(_, is_package)| !is_package);
    let rows: Vec<(Entry, _)> = block_rows.map(|(row, _)| row).collect();
    // Sort by time, because rows may be grouped by block.
    let order = argsort(rows.iter().map(|row| row.0.time.unwrap_or(0.0)));
    let (entries, values): (Vec<Entry>, Vec<_>) = order.into_iter().map(|row| rows[row].clone()).unzip();
    let values: Vec<Vec<f64>> = values.into_iter().collect::<Result<_, _>>()?;
    if entries.is_empty() {
        return Err("There are only the package's nodes here, and no blocks.".into());
    }
    let (blocks, names) = find_rounds(&entries)?;
    let (width, steps) = (names.len(), values[0].len());
    let complete_len = entries.len() - entries.len() % width;
    if let Some(row) =
        entries.get(complete_len).and_then(|entry| sheet.rows().find(|row| row.line == entry.line as usize))
    {
        notices.push(row.skipped_notice("it starts the last round, which is not whole"));
    }
    let (mut by_sample, mut lines) = (vec![0.0; complete_len * steps], vec![0; complete_len]);
    for index in 0..complete_len {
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
        times: round_times(&entries[..complete_len], width)?,
        units: vec![unit; width],
        header_quantity: table.and_then(|table| table.quantity()),
        lines: LineMap::ByRound { lines, width, steps },
        duplicate_error: None,
        notices,
    })
}
