//! Power or temperature for each block: a trace with a row for each sample, or a steady list with one for each block.

mod by_block;
mod by_sample;
mod package_rows;
mod stray_units;
mod table;

pub(super) use by_block::is_named_value;
pub(super) use by_sample::telling_header;
pub(crate) use package_rows::split_layer;
pub(super) use stray_units::unit_in_cell;
pub(super) use table::Table;

use super::kind::{FileKind, detect, expect_kind};
use super::rows::{Row, Sheet};
use crate::fields::{Notice, Quantity, Unit, grouped};

/// The most values that a trace may have.
pub const MOST_VALUES: usize = 100_000_000;
const VALUE_QUANTITIES: [Quantity; 2] = [Quantity::Power, Quantity::Temperature];

/// Values for named columns, over time. The file need not say whether they are watts or degrees. Where it does, power
/// is converted to watts, and temperatures to Celsius or, if any is in kelvin, to that.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    /// Whether the file is a steady list, which counts as one sample.
    pub steady: bool,
    /// Of the columns, without `time`, remarks and units.
    pub names: Vec<String>,
    /// Sample after sample.
    pub values: Vec<f64>,
    /// Each sample's time in seconds, if the file has that column.
    pub times: Option<Vec<f64>>,
    /// The names as they are written, with any unit.
    pub(crate) headings: Vec<String>,
    /// Of each column, where the file names it.
    pub(crate) units: Vec<Option<Unit>>,
    /// What a heading such as "Power" says that all the values are.
    pub(crate) headed_quantity: Option<Quantity>,
    pub(crate) lines: Lines,
    /// Says which columns share a name, if any do. Only a stack's may.
    pub(crate) repeated: Option<String>,
    /// What was passed over.
    pub(crate) notices: Vec<Notice>,
}

/// Where a trace's values stand in its file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Lines {
    OfSamples(Vec<u32>),
    /// A line for each of `width` blocks, round after round. Each line has so many `steps`.
    OfRounds {
        lines: Vec<u32>,
        width: usize,
        steps: usize,
    },
}

impl Default for Lines {
    fn default() -> Self {
        Self::OfSamples(Vec::new())
    }
}

impl Lines {
    pub fn of(&self, sample: usize, column: usize) -> u32 {
        match self {
            Self::OfSamples(lines) => lines[sample],
            Self::OfRounds { lines, width, steps } => lines[sample / steps * width + column],
        }
    }
}

fn check_size(row: &Row, values: usize) -> Result<(), String> {
    if values > MOST_VALUES {
        return Err(
            row.fault(format!("there are more than the limit of {} values.", grouped(MOST_VALUES as u64)))
        );
    }
    Ok(())
}

impl Trace {
    /// Reads any of the forms.
    pub fn read(text: &str) -> Result<Self, String> {
        let trace = Self::read_with_repeats(text, None)?;
        trace.repeated.clone().map_or(Ok(trace), Err)
    }

    /// The same, where two columns may have one name. Of a table with power and temperatures, it reads those `wanted`.
    pub(crate) fn read_with_repeats(text: &str, wanted: Option<Quantity>) -> Result<Self, String> {
        expect_kind(text, &[FileKind::Trace, FileKind::Steady])?;
        let sheet = Sheet::new(text, true);
        let is_by_block = detect(text) == Ok(FileKind::Steady) || Table::find(&sheet).is_some();
        let read = if is_by_block { by_block::read(&sheet, wanted) } else { by_sample::read(&sheet) };
        let mut trace = read.map_err(|fault| unit_in_cell(&sheet).unwrap_or(fault))?;
        if trace.units.iter().all(Option::is_none) {
            trace.notices.extend(stray_units::unit_in_title(&sheet, trace.line_of(0, 0) as usize));
        }
        trace.convert_units();
        Ok(trace)
    }

    fn convert_units(&mut self) {
        let degrees = if self.units.contains(&Some(Unit::KELVIN)) { Unit::KELVIN } else { Unit::CELSIUS };
        let width = self.names.len();
        for (column, own) in self.units.iter_mut().enumerate() {
            let Some(own) = own else { continue };
            let common = if own.quantity == Quantity::Power { Unit::WATT } else { degrees };
            if *own != common {
                for value in self.values[column..].iter_mut().step_by(width) {
                    *value = own.convert(*value, common).clamp(f64::MIN, f64::MAX);
                }
            }
            *own = common;
        }
    }

    /// What the columns measure, if the file says so of some and all those agree.
    pub(crate) fn stated_quantity(&self) -> Option<Quantity> {
        let mut quantities = self.units.iter().flatten().map(|unit| unit.quantity);
        quantities.next().or(self.headed_quantity).filter(|&first| quantities.all(|other| other == first))
    }

    /// How many rows of values there are.
    pub fn samples(&self) -> usize {
        self.values.len() / self.names.len()
    }

    /// The line on which a value stands.
    pub fn line_of(&self, sample: usize, column: usize) -> u32 {
        self.lines.of(sample, column)
    }

    /// The whole length in seconds, if the file has times and more than one of them.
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
