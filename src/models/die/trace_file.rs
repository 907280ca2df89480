//! A file of power or temperatures, read once and matched to the floorplan's blocks.

use crate::fields::{FileText, Notice, NoticeCode, quote, quote_some, show};
use crate::formats::names::Names;
use crate::formats::trace::{Lines, Trace};
use crate::numeric::cache::Cache;
use crate::numeric::time_series::TimeSeries;
use std::sync::Arc;

/// Of files with more bytes than this, only the latest is kept.
const LARGE_FILE: usize = 20_000_000;
const WATTS: std::ops::RangeInclusive<f64> = 0.0..=1e6;

static FILES: Cache<TraceFile, FileText> = Cache::new(3);

pub struct TraceFile {
    pub names: Vec<String>,
    pub series: Arc<TimeSeries>,
    /// The whole length, if the file has times.
    pub seconds: Option<f64>,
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
            let trace = Trace::read(text)?;
            let (seconds, shares) = (trace.seconds(), trace.weights());
            let Trace { names, values, lines, .. } = trace;
            Ok(Self { names, series: Arc::new(TimeSeries::new(values, shares)), seconds, lines })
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

    /// For each block, the number of its column. `noun` is what the file gives a block.
    pub fn columns_of(
        &self,
        blocks: &[String],
        noun: &str,
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<usize>, String> {
        let names = Names::new(self.names.iter().map(String::as_str))
            .map_err(|_| "Two columns have the same name.")?;
        let mut taken = vec![false; self.names.len()];
        let (mut columns, mut missing) = (Vec::new(), Vec::new());
        for block in blocks {
            match names.find(block).filter(|&column| !taken[column]) {
                Some(column) => {
                    taken[column] = true;
                    columns.push(column);
                }
                None => missing.push(block.as_str()),
            }
        }
        let spare_columns = (0..self.names.len()).filter(|&column| !taken[column]);
        let unused = quote_some(spare_columns.map(|column| self.names[column].as_str()));
        if !missing.is_empty() {
            let mut message = format!("There is no {noun} for {}.", quote_some(missing));
            if !unused.is_empty() {
                message += &format!(" The file has {unused}, which the floorplan has not.");
            }
            return Err(message);
        }
        if !unused.is_empty() {
            let message = format!("The {noun} of {unused} is not used: the floorplan has no such block.");
            notices.push(Notice::new(NoticeCode::UnusedColumn, message));
        }
        Ok(columns)
    }

    /// The mean of each of these columns, which must hold watts.
    pub fn mean_watts(&self, columns: &[usize]) -> Result<Vec<f64>, String> {
        for &column in columns {
            if let Some(Cell { value, line }) =
                self.extremes(column).iter().find(|cell| !WATTS.contains(&cell.value))
            {
                let (name, watts) = (quote(&self.names[column]), show(*value));
                return Err(format!("Line {line}: {name} draws {watts} W. Power must be from 0 to 1e6."));
            }
        }
        Ok(columns.iter().map(|&column| self.series.summary(column).mean).collect())
    }
}
