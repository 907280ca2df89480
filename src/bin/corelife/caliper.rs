//! `corelife caliper`: CALIPER's flags and output, for the scripts written against them.

use crate::progress::run_with_progress;
use corelife::fields::{Problems, quote, round_to_digits};
use corelife::formats::text::read_text_file;
use corelife::numeric::special::z_critical;
use corelife::physics::HOURS_IN_YEAR;
use corelife::scenario::{Job, Summary};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::time::Instant;

const DEFAULT_TRIALS: u64 = 100_000;
/// The engine's largest allowed number of trials, which no run will reach.
const UNLIMITED_TRIALS: u64 = 1_000_000_000_000_000;
/// The confidence levels that the engine accepts.
const CONFIDENCE_RANGE: std::ops::RangeInclusive<f64> = 0.5..=0.999_999;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, args_override_self = true, infer_long_args = true)]
pub struct Arguments {
    /// The ageing table
    #[arg(short = 'f', long = "file", value_name = "FILE")]
    file: PathBuf,
    /// The minimum number of cores that must work [default: the fewest that the table covers]
    #[arg(short = 'm', long = "min_cores", value_name = "MIN_CORES")]
    min_cores: Option<u64>,
    /// The random seed
    #[arg(
        short = 's',
        long = "seed",
        value_name = "RANDOM|a:b:c",
        default_value = "0:0:0",
        allow_hyphen_values = true
    )]
    seed: String,
    /// The number of trials [default: 100000]. A run with -c and -r has no limit
    #[arg(short = 't', long = "n_tests", value_name = "TRIALS")]
    trials: Option<u64>,
    /// The confidence level: 95 and 0.95 both mean 95% [default: 95]
    #[arg(short = 'c', long = "confInt", value_name = "CONFIDENCE")]
    confidence: Option<f64>,
    /// Stop when the interval's full width is this percentage of the mean
    #[arg(short = 'r', long = "thr", value_name = "THRESHOLD")]
    threshold: Option<f64>,
    /// The length of each workload phase; 0 uses only the first phase
    #[arg(short = 'p', long = "period", value_name = "PERIOD_HOURS", default_value_t = 0.0)]
    period: f64,
    /// Write the reliability curve here, as lines of time and reliability
    #[arg(short = 'o', long = "output", value_name = "CURVE_FILE")]
    curve: Option<PathBuf>,
    /// The Weibull shape, which in CALIPER is always 2
    #[arg(long, value_name = "SHAPE")]
    beta: Option<f64>,
}

fn parse_seed(text: &str) -> Result<Option<u64>, Problems> {
    // A negative part wraps to 16 bits, as in CALIPER.
    let number =
        |part: &str| part.parse().ok().or(part.parse().ok().map(|negative: i64| u64::from(negative as u16)));
    let parts: Option<Vec<u64>> = text.split(':').map(|part| number(part.trim())).collect();
    match parts.as_deref() {
        _ if text.eq_ignore_ascii_case("RANDOM") => Ok(None),
        // Distinct triples give distinct seeds, as long as each part fits in 16 bits as it does in CALIPER.
        Some(&[a, b, c]) => Ok(Some((a.rotate_left(32) ^ b.rotate_left(16) ^ c) % (1 << 53))),
        _ => Err(Problems::one(
            "-s",
            format!("Must be RANDOM, or three whole numbers as in 1:2:3, not {}.", quote(text)),
        )),
    }
}

#[derive(Clone, Copy)]
struct Confidence {
    /// The confidence level passed to the engine.
    level: f64,
    /// The ratio of the requested interval's width to the width at `level`.
    width_ratio: f64,
}

impl Confidence {
    fn read(given: f64) -> Result<Self, Problems> {
        if !(given > 0.0 && given.is_finite()) {
            return Err(Problems::one(
                "-c",
                format!("Must be a percentage or a fraction above 0, not {given}."),
            ));
        }
        let requested = if given < 1.0 { given } else { given / 100.0 };
        let level = requested.clamp(*CONFIDENCE_RANGE.start(), *CONFIDENCE_RANGE.end());
        if requested > level {
            eprintln!("warning: -c {given} is taken as 99.9999%: no interval is certain.");
        }
        Ok(Self {
            level,
            width_ratio: if requested < level { z_critical(requested) / z_critical(level) } else { 1.0 },
        })
    }
}

/// Returns the stopping rule, as fields of `solver`.
fn stopping_rule(arguments: &Arguments, confidence: Confidence) -> Result<Value, Problems> {
    match (arguments.threshold, arguments.confidence, arguments.trials) {
        (Some(_), None, None) => Err(Problems::one("-r", "This needs -c, the confidence of the interval.")),
        (Some(width), Some(_), trials) => {
            if !(0.0002..=200.0).contains(&width) {
                return Err(Problems::one(
                    "-r",
                    format!("Must be a percentage from 0.0002 to 200, not {width}."),
                ));
            }
            if trials.is_some() {
                eprintln!("warning: -t is ignored, because -c and -r decide when to stop.");
            }
            Ok(
                json!({ "precision": (width / 200.0 / confidence.width_ratio).clamp(1e-6, 1.0), "maxTrials": UNLIMITED_TRIALS }),
            )
        }
        (threshold, _, trials) => {
            if threshold.is_some() {
                eprintln!("warning: -r is ignored, because without -c it is -t that decides when to stop.");
            }
            if trials == Some(1) {
                eprintln!("warning: Two trials are run, because one has no variance.");
            }
            Ok(
                json!({ "trials": trials.map_or(DEFAULT_TRIALS, |trials| if trials == 1 { 2 } else { trials }) }),
            )
        }
    }
}

fn build_scenario(arguments: &Arguments, confidence: Confidence) -> Result<Value, Problems> {
    if arguments.period.is_nan() || arguments.period < 0.0 {
        return Err(Problems::one(
            "-p",
            format!("Must be a number of hours, or 0, not {}.", arguments.period),
        ));
    }
    let mut solver = stopping_rule(arguments, confidence)?;
    solver["method"] = json!("monteCarlo");
    solver["confidence"] = json!(confidence.level);
    if let Some(seed) = parse_seed(&arguments.seed)? {
        solver["seed"] = json!(seed);
    }
    let period = (arguments.period > 0.0).then_some(arguments.period);
    let mut scenario = json!({
        "version": 1,
        "model": "multicore",
        "agingTable": { "path": "" },
        "period": period,
        "baselines": false,
        "solver": solver,
    });
    if let Some(required) = arguments.min_cores {
        scenario["required"] = json!(required);
    }
    if let Some(shape) = arguments.beta {
        scenario["shape"] = json!(shape);
    }
    Ok(scenario)
}

/// Replaces the field paths in `problems` by the command-line flags that set those fields.
fn paths_to_flags(mut problems: Problems, file: &Path) -> Problems {
    for problem in &mut problems.0 {
        problem.path = match problem.path.as_str() {
            "agingTable" => format!("-f {}", file.display()),
            "required" => "-m".into(),
            "period" => "-p".into(),
            "shape" => "--beta".into(),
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
        .map(|point| format!("{} {}\n", to_ten_digits(point.time), to_ten_digits(point.value)))
        .collect();
    std::fs::write(path, lines)
        .map_err(|error| Problems::one("-o", format!("Cannot write {}: {error}.", path.display())))
}

/// Rounds to ten significant digits, as CALIPER prints.
fn to_ten_digits(number: f64) -> f64 {
    round_to_digits(number, 10)
}

pub fn run(arguments: &Arguments) -> Result<String, Problems> {
    let started = Instant::now();
    let confidence = Confidence::read(arguments.confidence.unwrap_or(95.0))?;
    let job = Job::new(build_scenario(arguments, confidence)?, &|_| read_text_file(&arguments.file))
        .map_err(|problems| paths_to_flags(problems, &arguments.file))?;
    let summary = run_with_progress(&job, None, "")?.summary;
    summary.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    if let Some(path) = &arguments.curve {
        write_curve(path, &summary)?;
    }
    let (mttf, standard_deviation, seconds) =
        (summary.mttf, summary.standard_deviation.unwrap_or(0.0), started.elapsed().as_secs());
    let mean = to_ten_digits(mttf.value);
    let [low, high] = [mttf.low, mttf.high]
        .map(|end| to_ten_digits(end + (1.0 - confidence.width_ratio) * (mttf.value - end)));
    let lines = [
        format!("MTTF: {mean} (years: {}) {mean}", to_ten_digits(mean / HOURS_IN_YEAR)),
        format!("Exec time: {seconds} {seconds}"),
        format!("Number of tests performed: {}", summary.trials.unwrap_or(0)),
        format!("Mean: {mean}"),
        format!("Variance: {}", to_ten_digits(standard_deviation * standard_deviation)),
        format!("Standard Deviation: {}", to_ten_digits(standard_deviation)),
        format!("Coefficient of variation: {}", to_ten_digits(standard_deviation / mean)),
        format!("Confidence interval: {low} {high}\n"),
    ];
    Ok(lines.join("\n"))
}
