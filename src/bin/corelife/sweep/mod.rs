//! `corelife sweep`. Each point is printed as it is finished, so memory does not grow with the number of reports.

mod format;

use crate::input::{LoadedScenario, Source};
use crate::output::{Output, Status, print};
use crate::progress::{catch_interrupts, is_interrupted};
use crate::workers::Workers;
use corelife::fields::Problems;
use corelife::native::run_until;
use corelife::scenario::{Report, Sweep, draw_seed};
use format::Format;
use indicatif::{ProgressBar, ProgressFinish};
use serde_json::Value;
use std::collections::HashSet;
use std::ops::ControlFlow;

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

/// Prints the points, and keeps what the exit status needs.
struct Printer<'a> {
    arguments: &'a Arguments,
    /// The format, which the first report decides.
    format: Option<Format>,
    /// The refused points before the first report. If none follows, the whole sweep is refused.
    held: Vec<Point>,
    warnings: HashSet<String>,
    status: Status,
}

impl Printer<'_> {
    fn add(&mut self, point: Point) -> ControlFlow<Status> {
        if let (None, Ok(report)) = (&self.format, &point.outcome) {
            let (format, opening) = Format::open(self.arguments, Some(report));
            self.format = Some(format);
            print(&opening, self.status)?;
        }
        self.held.push(point);
        let Some(mut format) = self.format.take() else { return ControlFlow::Continue(()) };
        for point in std::mem::take(&mut self.held) {
            self.diagnose(&point);
            print(&format.entry(&point), self.status)?;
        }
        self.format = Some(format);
        ControlFlow::Continue(())
    }

    /// Prints the point's errors on standard error, or those of its warnings that no earlier point had.
    fn diagnose(&mut self, Point { values, outcome }: &Point) {
        let settings: Vec<String> =
            self.arguments.vary.iter().zip(values).map(|(path, value)| format!("{path} = {value}")).collect();
        let location = settings.join(", ");
        match outcome {
            Err(problems) => {
                self.status = Status::BadInput;
                problems.to_string().lines().for_each(|line| eprintln!("error: at {location}: {line}"))
            }
            Ok(report) => {
                let warnings = &report.summary.warnings;
                if self.arguments.strict && !warnings.is_empty() && matches!(self.status, Status::Success) {
                    self.status = Status::Notices;
                }
                let new = warnings.iter().filter(|&warning| self.warnings.insert(warning.clone()));
                new.for_each(|warning| eprintln!("warning: at {location}: {warning}"));
            }
        }
    }

    fn finish(self) -> Result<Output, Problems> {
        if let Some(problems) = self.held.into_iter().find_map(|point| point.outcome.err()) {
            return Err(problems);
        }
        let (format, opening) =
            self.format.map_or_else(|| Format::open(self.arguments, None), |format| (format, String::new()));
        let status = if is_interrupted() { Status::Interrupted } else { self.status };
        Ok(Output { text: opening + format.closing(), status })
    }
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
    let bar = ProgressBar::new(sweep.count() as u64).with_finish(ProgressFinish::AndClear);
    let mut printer = Printer {
        arguments,
        format: None,
        held: Vec::new(),
        warnings: HashSet::new(),
        status: Status::Success,
    };
    for index in 0..sweep.count() {
        let outcome = (sweep.scenario(index).and_then(|scenario| base_dir.create_job(scenario)))
            .and_then(|job| run_until(&job, &|_| {}, &is_interrupted));
        if is_interrupted() {
            break;
        }
        let point = Point { values: sweep.values(index), outcome };
        if let ControlFlow::Break(status) = bar.suspend(|| printer.add(point)) {
            return Ok(Output { text: String::new(), status });
        }
        bar.inc(1);
    }
    printer.finish()
}
