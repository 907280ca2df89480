use corelife::fields::Problems;
use corelife::formats::text::read_text_file;
use corelife::scenario::Job;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use std::path::{Path, PathBuf};

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read_json(path: &Path) -> Value {
    serde_json::from_str(&read_text_file(path).unwrap()).unwrap()
}

pub fn json_files(folder: &str) -> Vec<PathBuf> {
    let files = std::fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|ending| ending == "json")).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

/// JSON would write a NaN or an infinity as null.
#[track_caller]
pub fn assert_finite(answer: &impl std::fmt::Debug) {
    // A percentile's upper bound is infinite where the sample cannot give one.
    let pieces = format!("{answer:?}");
    // And so is that of a life that is only bounded.
    let pieces = if pieces.contains("is_bound: true") { pieces.replace("high: inf", "") } else { pieces };
    let mut pieces = pieces.split("Percentile {");
    let first = pieces.next().unwrap().to_string();
    let text = pieces.fold(first, |text, piece| {
        let (own, rest) = piece.split_once('}').unwrap();
        text + &own.replace("high: inf", "") + rest
    });
    for word in [" NaN", "(NaN", "[NaN", " inf,", " inf ", "(inf)", "[inf", " inf]", "-inf"] {
        if let Some(place) = text.find(word) {
            panic!(
                "not finite: …{}{word}",
                String::from_utf8_lossy(&text.as_bytes()[place.saturating_sub(80)..place])
            );
        }
    }
}

/// Paths in the scenario are relative to tests/reference. No report may hold a NaN or an infinity.
pub fn try_run(scenario: &Value) -> Result<Value, Problems> {
    let job = Job::new(scenario.clone(), &|path| read_text_file(&project("tests/reference").join(path)))?;
    let report = corelife::native::run(&job, &|_| {})?;
    assert_finite(&report);
    Ok(serde_json::to_value(report).unwrap())
}

pub fn run(scenario: &Value) -> Value {
    try_run(scenario).unwrap_or_else(|problems| panic!("{problems}"))
}

pub fn refusal(scenario: &Value) -> String {
    try_run(scenario).map(drop).expect_err("the scenario should be refused").to_string()
}

/// `base` with the fields of `changes`. A field set to "-" is removed.
pub fn with(base: &Value, changes: Value) -> Value {
    let mut fields = base.as_object().unwrap().clone();
    fields.extend(changes.as_object().unwrap().clone());
    fields.retain(|_, value| value != "-");
    Value::Object(fields)
}

pub fn find<'a>(report: &'a Value, path: &str) -> &'a Value {
    report.pointer(&format!("/{}", path.replace('.', "/"))).unwrap_or_else(|| panic!("{path} is missing"))
}

pub fn at(report: &Value, path: &str) -> f64 {
    find(report, path).as_f64().unwrap_or_else(|| panic!("{path} is no number"))
}

pub fn list<'a>(report: &'a Value, path: &str) -> &'a [Value] {
    find(report, path).as_array().unwrap()
}

pub fn numbers(report: &Value, path: &str) -> Vec<f64> {
    list(report, path).iter().map(|value| value.as_f64().unwrap()).collect()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!(
        (found - expected).abs() <= relative * expected.abs(),
        "{found} is not within {relative} of {expected}"
    );
}

/// Asserts that two estimates at 95% agree to within about four standard errors of their difference.
#[track_caller]
pub fn assert_agree(one: &Value, other: &Value) {
    let width = |estimate: &Value| at(estimate, "high") - at(estimate, "low");
    let gap = (at(one, "value") - at(other, "value")).abs();
    assert!(gap <= 1.1 * width(one).hypot(width(other)), "{one} and {other} disagree");
}

/// The mean of independent lives, with its 95% interval.
pub fn estimate_of(lives: &[f64]) -> Value {
    let count = lives.len() as f64;
    let mean = lives.iter().sum::<f64>() / count;
    let half = 1.96 * (lives.iter().map(|life| (life - mean).powi(2)).sum::<f64>() / count / count).sqrt();
    serde_json::json!({ "value": mean, "low": mean - half, "high": mean + half })
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2014), failure_persistence: None, ..Config::default() }
}

pub fn example(name: &str) -> Value {
    read_json(&project(&format!("examples/{name}.json")))
}

/// A figure that is known, in the form of an estimate.
pub fn known(value: f64) -> Value {
    serde_json::json!({ "value": value, "low": value, "high": value })
}

pub fn holds(estimate: &Value, truth: f64) -> bool {
    (at(estimate, "low")..=at(estimate, "high")).contains(&truth)
}

pub fn codes(report: &Value) -> Vec<&str> {
    list(report, "notices").iter().map(|notice| notice["code"].as_str().unwrap()).collect()
}
