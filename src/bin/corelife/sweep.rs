//! `corelife sweep`

use crate::input::{LoadedScenario, Source};
use crate::output::{Output, Status};
use crate::progress::{catch_interrupts, is_interrupted};
use crate::workers::Workers;
use corelife::fields::Problems;
use corelife::native::run_until;
use corelife::sampling::Estimate;
use corelife::scenario::{Report, Sweep, draw_seed};
use indicatif::ProgressBar;
use serde_json::{Value, json};
use std::collections::BTreeSet;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The field to vary, as in life.shape or workload.0.utilization. Give it twice for a grid
    #[arg(long, value_name = "PATH", required = true)]
    vary: Vec<String>,
    /// The field's values: A,B,C, or a range FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR. Give it once for each --vary
    #[arg(long, required = true, allow_hyphen_values = true)]
    values: Vec<String>,
    /// Print each point's report as JSON, instead of CSV
    #[arg(long)]
    json: bool,
    /// Exit with status 3 if any report has a notice
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    workers: Workers,
}

struct Point {
    values: Vec<Value>,
    outcome: Result<Report, Problems>,
}

pub fn run(arguments: &Arguments) -> Result<Output, Problems> {
    let Arguments { source, vary, values, .. } = arguments;
    if vary.len() != values.len() {
        return Err(Problems::one("--values", "Give it once for each --vary."));
    }
    let axes = vary.iter().cloned().zip(values.iter().map(|text| text.as_str().into())).collect();
    let LoadedScenario { scenario, base_dir } = source.load()?;
    let sweep = Sweep::new(scenario, axes, draw_seed()?)?;
    arguments.workers.start()?;
    catch_interrupts();
    let (bar, mut points) = (ProgressBar::new(sweep.count() as u64), Vec::new());
    for point in 0..sweep.count() {
        let outcome = base_dir
            .create_job(sweep.scenario(point)?)
            .and_then(|job| run_until(&job, &|_| {}, &is_interrupted));
        if is_interrupted() {
            break;
        }
        points.push(Point { values: sweep.values(point), outcome });
        bar.inc(1);
    }
    bar.finish_and_clear();
    let reports: Vec<&Report> = points.iter().flat_map(|point| &point.outcome).collect();
    if let (Some(Point { outcome: Err(problems), .. }), []) = (points.first(), &reports[..]) {
        return Err(problems.clone());
    }
    print_diagnostics(vary, &points);
    let status = if is_interrupted() {
        Status::Interrupted
    } else if reports.len() < points.len() {
        Status::BadInput
    } else if arguments.strict && reports.iter().any(|report| !report.summary.notices.is_empty()) {
        Status::Notices
    } else {
        Status::Success
    };
    Ok(Output {
        text: if arguments.json { as_json(&points) } else { as_csv(vary, &points, &reports) },
        status,
    })
}

/// Prints each point's errors on standard error, and each distinct warning with the first point that has it.
fn print_diagnostics(paths: &[String], points: &[Point]) {
    let mut printed = BTreeSet::new();
    for Point { values, outcome } in points {
        let settings: Vec<String> =
            paths.iter().zip(values).map(|(path, value)| format!("{path} = {value}")).collect();
        let location = settings.join(", ");
        match outcome {
            Err(problems) => {
                problems.to_string().lines().for_each(|line| eprintln!("error: at {location}: {line}"))
            }
            Ok(report) => {
                let new = report.summary.warnings.iter().filter(|&warning| printed.insert(warning));
                new.for_each(|warning| eprintln!("warning: at {location}: {warning}"));
            }
        }
    }
}

fn as_json(points: &[Point]) -> String {
    let entry = |Point { values, outcome }: &Point| match outcome {
        Ok(report) => json!({ "values": values, "report": report }),
        Err(problems) => json!({ "values": values, "problems": problems }),
    };
    format!("{:#}\n", points.iter().map(entry).collect::<Value>())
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

/// Formats the sweep as CSV. A point whose scenario is invalid has its input values and empty result cells.
fn as_csv(paths: &[String], points: &[Point], reports: &[&Report]) -> String {
    let headings = reports.first().map_or(Vec::new(), |report| result_columns(report));
    let header =
        paths.iter().map(|path| text_cell(path)).chain(headings.iter().map(|figure| figure.0.clone()));
    let mut lines = vec![header.collect::<Vec<_>>().join(",")];
    for Point { values, outcome } in points {
        let value_cell = |value: &Value| match value {
            Value::String(text) => text_cell(text),
            Value::Null => "inf".into(),
            other => other.to_string(),
        };
        let mut cells: Vec<String> = values.iter().map(value_cell).collect();
        cells.extend(outcome.iter().flat_map(result_columns).map(|figure| figure.1));
        cells.resize(paths.len() + headings.len(), String::new());
        lines.push(cells.join(","));
    }
    lines.join("\n") + "\n"
}
