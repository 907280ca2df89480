//! Power or temperature per block: a trace (one row per sample) or a steady-state list (one row per block).

mod by_block;
mod by_sample;
mod misplaced_units;
mod package_rows;
mod table;

pub(super) use by_block::is_named_value;
pub(super) use by_sample::header_with_time_or_remarks;
pub(super) use misplaced_units::unit_in_cell_error;
pub(crate) use package_rows::split_layer;
pub(super) use table::Table;

use super::kind::{FileKind, detect, expect_kind};
use super::rows::{Row, Sheet};
#[allow(deprecated)]
pub use crate::compat::aliases::trace::*;
use crate::fields::{Notice, Quantity, Unit, format_integer};

/// The maximum number of values in a trace.
pub const MAX_VALUES: usize = 100_000_000;
const VALUE_QUANTITIES: [Quantity; 2] = [Quantity::Power, Quantity::Temperature];

/// A time series for each named column. The file need not state its units. Where it does, power is converted to watts,
/// and temperatures to kelvin if any column is in kelvin, or else to Celsius.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    /// Whether the file is a steady-state list, which counts as one sample.
    pub steady: bool,
    /// The column names, without their units. Time and remark columns are excluded.
    pub names: Vec<String>,
    /// The values in row-major order, one row per sample.
    pub values: Vec<f64>,
    /// Each sample's time in seconds, if the file has that column.
    pub times: Option<Vec<f64>>,
    /// The column headings as written, including any unit.
    pub(crate) headings: Vec<String>,
    /// Each column's unit, if the file states it.
    pub(crate) units: Vec<Option<Unit>>,
    /// The quantity implied by a heading such as "Power".
    pub(crate) header_quantity: Option<Quantity>,
    pub(crate) lines: LineMap,
    /// An error message if two columns have the same name, which only the layers of a stack may.
    pub(crate) duplicate_error: Option<String>,
    /// Notices about ignored or suspect parts of the file.
    pub(crate) notices: Vec<Notice>,
}

/// Maps a trace's values to their line numbers in the file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum LineMap {
    BySample(Vec<u32>),
    /// One line per block, in repeated rounds of `width` blocks. Each line holds `steps` samples.
    ByRound {
        lines: Vec<u32>,
        width: usize,
        steps: usize,
    },
}

impl Default for LineMap {
    fn default() -> Self {
        Self::BySample(Vec::new())
    }
}

impl LineMap {
    pub fn line_of(&self, sample: usize, column: usize) -> u32 {
        match self {
            Self::BySample(lines) => lines[sample],
            Self::ByRound { lines, width, steps } => lines[sample / steps * width + column],
        }
    }
}

fn check_size(row: &Row, values: usize) -> Result<(), String> {
    if values > MAX_VALUES {
        return Err(row.error(format!(
            "there are more than the limit of {} values.",
            format_integer(MAX_VALUES as u64)
        )));
    }
    Ok(())
}

impl Trace {
    /// Reads a trace or steady-state list in any supported layout.
    pub fn read(text: &str) -> Result<Self, String> {
        let trace = Self::read_with_duplicates(text, None)?;
        trace.duplicate_error.clone().map_or(Ok(trace), Err)
    }

    /// Like [`Self::read`], but allows duplicate names. `wanted` selects from a table with both power and temperature.
    pub(crate) fn read_with_duplicates(text: &str, wanted: Option<Quantity>) -> Result<Self, String> {
        expect_kind(text, &[FileKind::Trace, FileKind::Steady])?;
        let sheet = Sheet::new(text, true);
        let is_by_block = detect(text) == Ok(FileKind::Steady) || Table::find(&sheet).is_some();
        let read = if is_by_block { by_block::read(&sheet, wanted) } else { by_sample::read(&sheet) };
        let mut trace = read.map_err(|error| unit_in_cell_error(&sheet).unwrap_or(error))?;
        if trace.units.iter().all(Option::is_none) {
            trace.notices.extend(misplaced_units::unit_in_title_notice(&sheet, trace.line_of(0, 0) as usize));
        }
        trace.convert_units();
        Ok(trace)
    }

    fn convert_units(&mut self) {
        let temperature_unit =
            if self.units.contains(&Some(Unit::KELVIN)) { Unit::KELVIN } else { Unit::CELSIUS };
        let width = self.names.len();
        for (column, column_unit) in self.units.iter_mut().enumerate() {
            let Some(column_unit) = column_unit else { continue };
            let target_unit =
                if column_unit.quantity == Quantity::Power { Unit::WATT } else { temperature_unit };
            if *column_unit != target_unit {
                for value in self.values[column..].iter_mut().step_by(width) {
                    *value = column_unit.convert(*value, target_unit).clamp(f64::MIN, f64::MAX);
                }
            }
            *column_unit = target_unit;
        }
    }

    /// Returns the quantity that the columns measure, if the file states it and the columns' units agree.
    pub(crate) fn stated_quantity(&self) -> Option<Quantity> {
        let mut quantities = self.units.iter().flatten().map(|unit| unit.quantity);
        quantities.next().or(self.header_quantity).filter(|&first| quantities.all(|other| other == first))
    }

    /// Returns the number of samples.
    pub fn samples(&self) -> usize {
        self.values.len() / self.names.len()
    }

    /// Returns the line number of a value.
    pub fn line_of(&self, sample: usize, column: usize) -> u32 {
        self.lines.line_of(sample, column)
    }

    /// Returns the total duration in seconds, if the file has times and at least two samples.
    pub fn seconds(&self) -> Option<f64> {
        let times = self.times.as_ref()?;
        let [before, last] = *times.last_chunk()?;
        Some(last - times[0] + last - before)
    }

    /// Returns each sample's fraction of the total time. A sample holds until the next (zero-order hold), and the last
    /// is as long as the one before it.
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
