//! A file of power or temperatures, read once.

use crate::fields::{FileText, Notice, NoticeCode, Quantity, Unit, quote};
use crate::formats::trace::{Lines, Trace};
use crate::numeric::cache::Cache;
use crate::numeric::time_series::TimeSeries;
use std::sync::Arc;

/// Of files with more bytes than this, only the latest is kept.
const LARGE_FILE: usize = 20_000_000;

static FILES: Cache<TraceFile, FileText> = Cache::new(3);

pub struct TraceFile {
    pub names: Vec<String>,
    /// The names as they are written, with any unit.
    pub headings: Vec<String>,
    pub series: Arc<TimeSeries>,
    /// The whole length, if the file has times.
    pub seconds: Option<f64>,
    /// Says which columns share a name, if any do.
    pub repeated: Option<String>,
    /// What its reader passed over.
    pub notices: Vec<Notice>,
    units: Vec<Option<Unit>>,
    lines: Lines,
}

/// One value, and where the file has it.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub value: f64,
    pub line: usize,
}

impl TraceFile {
    /// A file that was read lately is not read again.
    pub fn of(text: &FileText) -> Result<Arc<Self>, String> {
        if text.len() > LARGE_FILE {
            FILES.forget(|other| other.len() > LARGE_FILE && other != text);
        }
        FILES.get_or_make(text.clone(), || {
            let trace = Trace::read_with_repeats(text)?;
            let (seconds, shares) = (trace.seconds(), trace.weights());
            let Trace { names, headings, values, units, lines, repeated, notices, .. } = trace;
            let series = Arc::new(TimeSeries::new(values, shares));
            Ok(Self { names, headings, series, seconds, repeated, notices, units, lines })
        })
    }

    pub fn line_of(&self, sample: usize, column: usize) -> usize {
        self.lines.of(sample, column) as usize
    }

    /// A column's least and greatest value.
    pub fn extremes(&self, column: usize) -> [Cell; 2] {
        let summary = self.series.summary(column);
        [summary.least, summary.most]
            .map(|extreme| Cell { value: extreme.value, line: self.line_of(extreme.sample, column) })
    }

    /// The unit of `quantity` that the file states for these columns. One of the other quantity gets a notice.
    pub fn stated_unit(
        &self,
        columns: &[usize],
        quantity: Quantity,
        notices: &mut Vec<Notice>,
    ) -> Option<Unit> {
        let stated = || columns.iter().filter_map(|&column| Some((column, self.units[column]?)));
        if let Some((column, _)) = stated().find(|(_, unit)| unit.quantity != quantity) {
            let [given, held] = if quantity == Quantity::Power {
                ["power", "temperatures"]
            } else {
                ["temperatures", "power"]
            };
            let (name, line) = (quote(&self.names[column]), self.line_of(0, column));
            let message = format!(
                "This file is given as {given}, but the unit of {name}, from line {line} on, is one of {held}. \
                 Watts are power, and degrees are temperatures."
            );
            notices.push(Notice::new(NoticeCode::DoubtfulUnit, message).on_line(line));
        }
        stated().map(|(_, unit)| unit).find(|unit| unit.quantity == quantity)
    }
}
