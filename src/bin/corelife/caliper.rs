//! `corelife caliper`: CALIPER's flags and output, for the scripts written against them.

use crate::progress::run_with_progress;
use corelife::fields::{Problems, quote, to_digits};
use corelife::formats::text::read_text_file;
use corelife::physics::HOURS_IN_YEAR;
use corelife::scenario::{Job, Summary};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::time::Instant;

const DEFAULT_TRIALS: u64 = 100_000;
/// The most that the engine takes, which no run will reach.
const NO_CAP: u64 = 1_000_000_000_000_000;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, args_override_self = true)]
pub struct Arguments {
    /// The ageing table
    #[arg(short = 'f', value_name = "FILE")]
    file: PathBuf,
    /// The fewest cores with which the chip works [default: as few as the table covers]
    #[arg(short = 'm', value_name = "MIN_CORES")]
    min_cores: Option<u64>,
    /// The seed
    #[arg(short = 's', value_name = "RANDOM|a:b:c", default_value = "0:0:0")]
    seed: String,
    /// The number of trials [default: 100000]. A run with -c and -r has no cap
    #[arg(short = 't', value_name = "TRIALS")]
    trials: Option<u64>,
    /// The interval's confidence: 95 and 0.95 both mean 95% [default: 95]
    #[arg(short = 'c', value_name = "CONFIDENCE")]
    confidence: Option<f64>,
    /// Stop when the interval's full width is this percentage of the mean
    #[arg(short = 'r', value_name = "THRESHOLD", requires = "confidence")]
    threshold: Option<f64>,
    /// The length of each phase; 0 keeps to the first
    #[arg(short = 'p', value_name = "PERIOD_HOURS", default_value_t = 0.0)]
    period: f64,
    /// Write the reliability curve here, as lines of time and reliability
    #[arg(short = 'o', value_name = "CURVE_FILE")]
    curve: Option<PathBuf>,
}

fn seed(text: &str) -> Result<Option<u64>, Problems> {
    let parts: Option<Vec<u64>> = text.split(':').map(|part| part.trim().parse().ok()).collect();
    match parts.as_deref() {
        _ if text.eq_ignore_ascii_case("RANDOM") => Ok(None),
        // CALIPER's three parts have 16 bits each, and then no two seeds coincide.
        Some(&[a, b, c]) => Ok(Some((a.rotate_left(32) ^ b.rotate_left(16) ^ c) % (1 << 53))),
        _ => Err(Problems::one(
            "-s",
            format!("Must be RANDOM, or three whole numbers as in 1:2:3, not {}.", quote(text)),
        )),
    }
}

fn scenario(arguments: &Arguments) -> Result<Value, Problems> {
    let given = arguments.confidence.unwrap_or(95.0);
    let confidence = if given < 1.0 { given } else { given / 100.0 };
    if !(0.5..=0.999_999).contains(&confidence) {
        return Err(Problems::one(
            "-c",
            format!("Must be from 50 to 99.9999, or the same as a fraction, not {given}."),
        ));
    }
    if arguments.period.is_nan() || arguments.period < 0.0 {
        return Err(Problems::one(
            "-p",
            format!("Must be a number of hours, or 0, not {}.", arguments.period),
        ));
    }
    let mut solver = json!({ "method": "monteCarlo", "confidence": confidence });
    match arguments.threshold {
        Some(width) if !(0.0002..=200.0).contains(&width) => {
            return Err(Problems::one(
                "-r",
                format!("Must be a percentage from 0.0002 to 200, not {width}."),
            ));
        }
        Some(width) => {
            solver["precision"] = json!((width / 200.0).max(1e-6));
            solver["maxTrials"] = json!(NO_CAP);
            if arguments.trials.is_some() {
                eprintln!("warning: -t is ignored, because -c and -r decide when to stop.");
            }
        }
        None => solver["trials"] = json!(arguments.trials.unwrap_or(DEFAULT_TRIALS)),
    }
    if let Some(seed) = seed(&arguments.seed)? {
        solver["seed"] = json!(seed);
    }
    let period = (arguments.period > 0.0).then_some(arguments.period);
    let mut scenario = json!({ "version": 1, "model": "multicore", "agingTable": { "path": "" }, "period": period, "baselines": false, "solver": solver });
    if let Some(required) = arguments.min_cores {
        scenario["required"] = json!(required);
    }
    Ok(scenario)
}

/// Problems are named for the flags that the user gave, not for the scenario that stands behind them.
fn by_flag(mut problems: Problems, file: &Path) -> Problems {
    for problem in &mut problems.0 {
        problem.path = match problem.path.as_str() {
            "agingTable" => format!("-f {}", file.display()),
            "required" => "-m".into(),
            "period" => "-p".into(),
            _ => "-t".into(),
        };
    }
    problems
}

fn write_curve(path: &Path, summary: &Summary) -> Result<(), Problems> {
    let lines: String = summary
        .curves
        .reliability
        .iter()
        .map(|point| format!("{} {}\n", digits(point.time), digits(point.value)))
        .collect();
    std::fs::write(path, lines)
        .map_err(|error| Problems::one("-o", format!("Cannot write {}: {error}.", path.display())))
}

/// Ten significant digits, as CALIPER prints.
fn digits(number: f64) -> f64 {
    to_digits(number, 10)
}

pub fn run(arguments: &Arguments) -> Result<String, Problems> {
    let started = Instant::now();
    let job = Job::new(scenario(arguments)?, &|_| read_text_file(&arguments.file))
        .map_err(|problems| by_flag(problems, &arguments.file))?;
    let summary = run_with_progress(&job)?.summary;
    summary.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    if let Some(path) = &arguments.curve {
        write_curve(path, &summary)?;
    }
    let (mttf, spread, seconds) =
        (summary.mttf, summary.standard_deviation.unwrap_or(0.0), started.elapsed().as_secs());
    let mean = digits(mttf.value);
    let lines = [
        format!("MTTF: {mean} (years: {}) {mean}", digits(mean / HOURS_IN_YEAR)),
        format!("Exec time: {seconds} {seconds}"),
        format!("Number of tests performed: {}", summary.trials.unwrap_or(0)),
        format!("Mean: {mean}"),
        format!("Variance: {}", digits(spread * spread)),
        format!("Standard Deviation: {}", digits(spread)),
        format!("Coefficient of variation: {}", digits(spread / mean)),
        format!("Confidence interval: {} {}\n", digits(mttf.low), digits(mttf.high)),
    ];
    Ok(lines.join("\n"))
}
