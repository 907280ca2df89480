//! A sweep's output as CSV or JSON, one point at a time.

use super::{Arguments, Point};
use corelife::sampling::Estimate;
use corelife::scenario::Report;
use serde_json::{Value, json};

pub enum Format {
    Csv { columns: usize },
    Json { is_empty: bool },
}

impl Format {
    /// Returns the format and the text before the points. The `first` report decides the columns.
    pub fn open(arguments: &Arguments, first: Option<&Report>) -> (Self, String) {
        if arguments.json {
            return (Self::Json { is_empty: true }, "[".into());
        }
        let results = first.into_iter().flat_map(result_columns).map(|column| column.0);
        let header: Vec<String> = arguments.vary.iter().map(|path| text_cell(path)).chain(results).collect();
        (Self::Csv { columns: header.len() }, header.join(",") + "\n")
    }

    pub fn entry(&mut self, point: &Point) -> String {
        match self {
            Self::Csv { columns } => csv_row(point, *columns),
            Self::Json { is_empty } => {
                let separator = if std::mem::take(is_empty) { "" } else { "," };
                format!("{separator}\n{:#}", json_entry(point)).replace('\n', "\n  ")
            }
        }
    }

    /// Returns the text after the points.
    pub fn closing(&self) -> &'static str {
        match self {
            Self::Csv { .. } => "",
            Self::Json { .. } => "\n]\n",
        }
    }
}

fn json_entry(Point { values, outcome }: &Point) -> Value {
    match outcome {
        Ok(report) => json!({ "values": values, "report": report }),
        Err(problems) => json!({ "values": values, "problems": problems }),
    }
}

/// Formats a CSV cell, quoted where necessary and guarded against spreadsheet formula injection.
fn text_cell(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
    match text.contains([',', '"', '\n', '\r']) {
        true => format!("\"{guard}{}\"", text.replace('"', "\"\"")),
        false => format!("{guard}{text}"),
    }
}

/// Returns the heading and cell of each result column.
fn result_columns(report: &Report) -> Vec<(String, String)> {
    let (summary, mut columns) = (&report.summary, Vec::new());
    let number = |number: f64| if number.is_finite() { json!(number).to_string() } else { "inf".into() };
    let mut add = |name: &str, Estimate { value, low, high }: Estimate, scale: f64| {
        for (suffix, figure) in [("", value), ("_low", low), ("_high", high)] {
            columns.push((format!("{name}{suffix}"), number(scale * figure)));
        }
    };
    add("mttf", summary.mttf, 1.0);
    for (index, point) in summary.curves.reliability_at.iter().enumerate() {
        point.failed.into_iter().for_each(|failed| add(&format!("ppm_at_times_{index}"), failed, 1e6));
    }
    if let Some(verdict) = summary.curves.requirement {
        add("ppm_life", verdict.life, 1.0);
        add("ppm", verdict.failed, 1e6);
        columns.push(("fit".into(), verdict.fit.map(number).unwrap_or_default()));
        columns.push(("met".into(), verdict.met.to_string()));
    }
    columns.push(("time_unit".into(), summary.time_unit.clone()));
    columns
}

/// A point whose scenario is invalid has its input values and empty result cells.
fn csv_row(Point { values, outcome }: &Point, columns: usize) -> String {
    let value_cell = |value: &Value| match value {
        Value::String(text) => text_cell(text),
        Value::Null => "inf".into(),
        other => other.to_string(),
    };
    let mut cells: Vec<String> = values.iter().map(value_cell).collect();
    cells.extend(outcome.iter().flat_map(result_columns).map(|column| column.1));
    cells.resize(columns, String::new());
    cells.join(",") + "\n"
}
