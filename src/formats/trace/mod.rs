//! Power or temperature for each block: a trace with a row for each sample, or a steady list with one for each block.

use super::kind::{FileKind, detect, expect_kind};
use super::names::Names;
use super::rows::{Row, Sheet};
use crate::fields::{fold_case, grouped, quote};

/// The most values that a trace may have.
pub const MOST_VALUES: usize = 100_000_000;
/// HotSpot's steady file lists its package's nodes under these.
const PACKAGE_ROWS: [&str; 4] = ["iface_", "hsp_", "hsink_", "inode_"];

/// Values for named columns, over time. The file does not say whether they are watts or degrees.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    /// Whether the file is a steady list, which counts as one sample.
    pub steady: bool,
    /// Of the columns, without `time`.
    pub names: Vec<String>,
    /// Sample after sample.
    pub values: Vec<f64>,
    /// Each sample's time, if the file has that column.
    pub times: Option<Vec<f64>>,
    /// The line of each sample or, in a steady list, of each block.
    pub(crate) lines: Vec<u32>,
}

/// "time", "Time (s)" or "time_ms", but not "timer".
fn is_time(name: &str) -> bool {
    let name = fold_case(name);
    let unit = name.strip_prefix("time").map(|unit| unit.trim_matches([' ', '_', '(', ')', '[', ']', '/']));
    unit.is_some_and(|unit| ["", "s", "ms", "us", "µs", "ns", "sec", "seconds"].contains(&unit))
}

impl Trace {
    /// Reads either form.
    pub fn read(text: &str) -> Result<Self, String> {
        expect_kind(text, &[FileKind::Trace, FileKind::Steady])?;
        let sheet = Sheet::new(text, true);
        if detect(text) == Ok(FileKind::Steady) {
            Self::read_steady(&sheet)
        } else {
            Self::read_samples(&sheet)
        }
    }

    fn read_steady(sheet: &Sheet) -> Result<Self, String> {
        let mut list = Self { steady: true, ..Self::default() };
        for row in sheet.rows().skip_while(|row| row.cells.len() != 2 || row.numbers_from(1) == 0) {
            let name = fold_case(&row.cells[0]);
            if row.cells.len() != 2 {
                return Err(row.fault(format!(
                    "expected a name and one value, but {} has {} values.",
                    quote(&row.cells[0]),
                    row.cells.len() - 1
                )));
            }
            if !PACKAGE_ROWS.iter().any(|prefix| name.starts_with(prefix)) {
                list.values.push(sheet.number(&row, 1)?);
                list.names.push(row.cells[0].to_string());
                list.lines.push(row.line as u32);
            }
        }
        match Names::new(list.names.iter().map(String::as_str)).map(drop) {
            Err([first, second]) => Err(format!(
                "Line {}: {} is already on line {}.",
                list.lines[second],
                quote(&list.names[first]),
                list.lines[first]
            )),
            Ok(()) if list.names.is_empty() => {
                Err("There are only the package's nodes here, and no blocks.".into())
            }
            Ok(()) => Ok(list),
        }
    }

    fn read_samples(sheet: &Sheet) -> Result<Self, String> {
        let is_sample = |row: &Row| {
            2 * row.numbers_from(0) >= row.cells.len()
                && (row.numbers_from(0) > row.numbers_from(1) || row.cells.len() > 2)
        };
        let header = sheet.rows().take_while(|row| !is_sample(row)).last();
        let header = header.ok_or("There is no row of names. A trace starts with the blocks' names, and then has a row for each sample.")?;
        let first = usize::from(header.cells.len() > 1 && is_time(&header.cells[0]));
        let mut trace = Self {
            names: header.cells[first..].iter().map(|name| name.to_string()).collect(),
            ..Self::default()
        };
        if let Some(column) = header.cells.iter().position(|name| name.is_empty()) {
            return Err(header.fault(format!("column {} has no name.", column + 1)));
        }
        if let Err([one, two]) = Names::new(trace.names.iter().map(String::as_str)) {
            return Err(header.fault(format!(
                "columns {} and {} are both {}.",
                first + one + 1,
                first + two + 1,
                quote(&trace.names[one])
            )));
        }
        let mut times: Vec<f64> = Vec::new();
        for row in sheet.rows().skip_while(|row| row.line <= header.line) {
            if row.cells.len() != header.cells.len() {
                return Err(row.fault(format!(
                    "line {} names {} columns, but this row has {}.",
                    header.line,
                    header.cells.len(),
                    row.cells.len()
                )));
            }
            if first == 1 {
                match sheet.number(&row, 0)? {
                    // The initial state, which is no sample.
                    time if time < 0.0 && times.is_empty() => continue,
                    time if time > 1e100 => return Err(row.fault("the time is beyond the limit of 1e100.")),
                    time if times.last().is_some_and(|&last| time <= last) => {
                        return Err(row.fault(format!(
                            "the time {} does not come after the one before it.",
                            row.cells[0]
                        )));
                    }
                    time => times.push(time),
                }
            }
            if trace.values.len() + trace.names.len() > MOST_VALUES {
                return Err(row.fault(format!(
                    "there are more than the limit of {} values.",
                    grouped(MOST_VALUES as u64)
                )));
            }
            for column in first..row.cells.len() {
                trace.values.push(sheet.number(&row, column)?);
            }
            trace.lines.push(row.line as u32);
        }
        if trace.values.is_empty() {
            return Err(header.fault("there are no samples after these names."));
        }
        Ok(Self { times: (first == 1).then_some(times), ..trace })
    }

    /// How many rows of values there are.
    pub fn samples(&self) -> usize {
        self.values.len() / self.names.len()
    }

    /// The line on which a value stands.
    pub fn line_of(&self, sample: usize, column: usize) -> u32 {
        self.lines[if self.steady { column } else { sample }]
    }

    /// The whole length, if the file has times and more than one of them.
    pub fn seconds(&self) -> Option<f64> {
        let times = self.times.as_ref()?;
        let [before, last] = *times.last_chunk()?;
        Some(last - times[0] + last - before)
    }

    /// Each sample's share of the whole time. A sample holds until the next, and the last as long as the one before.
    pub fn weights(&self) -> Vec<f64> {
        let count = self.samples();
        let length = |sample: usize| match &self.times {
            Some(times) if count > 1 => times[(sample + 1).min(count - 1)] - times[sample.min(count - 2)],
            _ => 1.0,
        };
        let total: f64 = (0..count).map(length).sum();
        (0..count).map(|sample| length(sample) / total).collect()
    }
}
