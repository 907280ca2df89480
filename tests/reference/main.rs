//! Cases whose answers were computed independently of this engine. Each is a test of its own.

#[allow(dead_code)]
#[path = "../engine/support.rs"]
mod support;

use libtest_mimic::{Arguments, Trial};
use serde_json::Value;
use std::process::ExitCode;
use support::*;

#[track_caller]
fn assert_has_words(said: &str, words: &Value, name: &Value) {
    for word in words.as_array().unwrap() {
        assert!(
            said.to_lowercase().contains(&word.as_str().unwrap().to_lowercase()),
            "{name}: no {word} in {said}"
        );
    }
}

fn check(case: &Value) {
    let name = &case["name"];
    if let Some(words) = case.get("refuse") {
        return assert_has_words(&refusal(&case["scenario"]), words, name);
    }
    let report = match try_run(&case["scenario"]) {
        Ok(report) => report,
        // A refusal does as well as a notice, where the case asks for nothing else.
        Err(problems) if case.get("sameAs").or(case.get("expect")).or(case.get("quiet")).is_none() => {
            return assert_has_words(&problems.to_string(), &case["notice"], name);
        }
        Err(problems) => panic!("{name}: {problems}"),
    };
    let warnings = report["warnings"].to_string();
    case.get("notice").into_iter().for_each(|words| assert_has_words(&warnings, words, name));
    assert!(case["quiet"] != true || warnings == "[]", "{name}: {warnings}");
    if let Some(other) = case.get("sameAs") {
        let (found, expected) = (at(&report, "mttf.value"), at(&run(other), "mttf.value"));
        assert!((found / expected - 1.0).abs() <= at(case, "within"), "{name}: {found} against {expected}");
    }
    for expected in case["expect"].as_array().into_iter().flatten() {
        let path = expected["path"].as_str().unwrap();
        let found = find(&report, path).as_bool().map_or_else(|| at(&report, path), f64::from);
        assert!(
            (found - at(expected, "value")).abs() <= at(expected, "within"),
            "{name}: {found} against {expected}"
        );
    }
}

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for file in json_files("tests/reference") {
        for case in read_json(&file).as_array().unwrap().clone() {
            let name = format!("{}: {}", file.file_stem().unwrap().display(), case["name"].as_str().unwrap());
            trials.push(Trial::test(name, move || {
                check(&case);
                Ok(())
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
