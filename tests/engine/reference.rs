//! Cases whose answers were computed independently of this engine.

use crate::support::*;

#[test]
fn every_reference_case_passes() {
    for file in json_files("tests/reference") {
        for case in read_json(&file).as_array().unwrap() {
            let name = &case["name"];
            if let Some(words) = case["refuse"].as_array() {
                let message = refusal(&case["scenario"]);
                assert!(
                    words.iter().all(|word| message.contains(word.as_str().unwrap())),
                    "{name}: {message}"
                );
                continue;
            }
            let report = run(&case["scenario"]);
            for expected in list(case, "expect") {
                let found = at(&report, expected["path"].as_str().unwrap());
                assert!(
                    (found - at(expected, "value")).abs() <= at(expected, "within"),
                    "{name}: {found} against {expected}"
                );
            }
        }
    }
}
