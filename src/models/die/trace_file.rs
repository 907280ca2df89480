//! A parsed and cached file of power or temperatures.

use crate::fields::{FileText, Notice, NoticeCode, Quantity, Unit, quote};
use crate::formats::trace::{LineMap, Trace};
use crate::numeric::cache::Cache;
use crate::numeric::time_series::TimeSeries;
use std::sync::Arc;

/// The cache keeps only the latest file larger than this many bytes.
const LARGE_FILE_BYTES: usize = 20_000_000;

static FILES: Cache<TraceFile, (Quantity, FileText)> = Cache::new(3);

pub struct TraceFile {
    pub names: Vec<String>,
    /// The names as they are written, with any unit.
    pub headings: Vec<String>,
    pub series: Arc<TimeSeries>,
    /// The total duration, if the file has times.
    pub seconds: Option<f64>,
    /// An error message naming the columns that share a name, if any do.
    pub duplicate_error: Option<String>,
    /// Notices about content that the parser skipped.
    pub notices: Vec<Notice>,
    units: Vec<Option<Unit>>,
    header_quantity: Option<Quantity>,
    lines: LineMap,
}

/// A value and its line in the file.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub value: f64,
    pub line: usize,
}

impl TraceFile {
    /// Parses `text`, or returns the cached result. `quantity` is what the scenario says that the file holds.
    pub fn parse(text: &FileText, quantity: Quantity) -> Result<Arc<Self>, String> {
        if text.len() > LARGE_FILE_BYTES {
            FILES.remove_if(|(_, other)| other.len() > LARGE_FILE_BYTES && other != text);
        }
        FILES.get_or_try_insert_with((quantity, text.clone()), || {
            let trace = Trace::read_with_duplicates(text, Some(quantity))?;
            let (seconds, weights) = (trace.seconds(), trace.weights());
            let Trace {
                names,
                headings,
                values,
                units,
                header_quantity,
                lines,
                duplicate_error,
                notices,
                ..
            } = trace;
            let series = Arc::new(TimeSeries::new(values, weights));
            Ok(Self {
                names,
                headings,
                series,
                seconds,
                duplicate_error,
                notices,
                units,
                header_quantity,
                lines,
            })
        })
    }

    pub fn line_of(&self, sample: usize, column: usize) -> usize {
        self.lines.line_of(sample, column) as usize
    }

    /// Returns a column's minimum and maximum.
    pub fn extremes(&self, column: usize) -> [Cell; 2] {
        let summary = self.series.summary(column);
        [summary.min, summary.max]
            .map(|extreme| Cell { value: extreme.value, line: self.line_of(extreme.sample, column) })
    }

    /// Returns the unit of `quantity` that the file states for `columns`. Adds a notice if it states the other quantity.
    pub fn stated_unit(
        &self,
        columns: &[usize],
        quantity: Quantity,
        notices: &mut Vec<Notice>,
    ) -> Option<Unit> {
        let stated = || columns.iter().filter_map(|&column| Some((column, self.units[column]?)));
        let by_unit = stated().find(|(_, unit)| unit.quantity != quantity).map(|found| found.0);
        let by_heading =
            self.header_quantity.filter(|&headed| headed != quantity).and(columns.first().copied());
        if let Some(column) = by_unit.or(by_heading) {
            let [given, actual] = if quantity == Quantity::Power {
                ["power", "temperatures"]
            } else {
                ["temperatures", "power"]
            };
            let (name, line) = (quote(&self.names[column]), self.line_of(0, column));
            let message = format!(
                "This file is given as {given}, but by its header, {name} has {actual} from line {line} on. \
                 Watts are power, and degrees are temperatures."
            );
            notices.push(Notice::new(NoticeCode::DoubtfulUnit, message).on_line(line));
        }
        stated().map(|(_, unit)| unit).find(|unit| unit.quantity == quantity)
    }
}
