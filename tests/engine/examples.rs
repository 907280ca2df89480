//! The examples, and the scenarios saved by earlier releases.

use crate::support::*;

#[test]
fn every_example_gives_a_whole_report() {
    for file in json_files("examples") {
        let scenario = read_json(&file);
        assert!(scenario["title"].is_string() && scenario["description"].is_string(), "{file:?}");
        let report = run(&scenario);
        assert_eq!(report["complete"], true);
        let curve = list(&report, "reliability");
        assert!(
            curve.windows(2).all(|pair| at(&pair[1], "value") <= at(&pair[0], "value") + 1e-6),
            "{file:?}"
        );
        assert!(list(&report, "hazard").len() > 10, "{file:?}");
        assert!(at(&report, "percentiles.0.value") < at(&report, "percentiles.2.value"), "{file:?}");
        // The mean life is the area under the reliability curve, which stops at 99.9% failed.
        let strip = |pair: &[serde_json::Value]| {
            (at(&pair[1], "time") - at(&pair[0], "time")) * (at(&pair[0], "value") + at(&pair[1], "value"))
                / 2.0
        };
        assert_close(curve.windows(2).map(strip).sum(), at(&report, "mttf.value"), 0.01);
    }
}

#[test]
fn frozen_scenarios_keep_their_answers_and_their_report_fields() {
    for file in json_files("tests/frozen/v1") {
        let frozen = read_json(&file);
        let report = run(&frozen["scenario"]);
        let mttf = frozen.get("correction").map_or(&frozen["mttf"], |correction| &correction["mttf"]);
        // Solved temperatures belong to the solver's grid, and may move a life by half a percent.
        if report.get("heat").is_some() || report["model"] == "management" {
            let [low, high] = [(0.995, "low"), (1.005, "high")].map(|(factor, end)| factor * at(mttf, end));
            assert!((low..=high).contains(&at(&report, "mttf.value")), "{file:?}: {}", report["mttf"]);
        } else if report["isBound"] == true {
            assert_close(at(&report, "mttf.value"), at(mttf, "value"), 1e-9);
        } else {
            assert_agree(&report["mttf"], mttf);
        }
        for path in list(&frozen, "reportFields") {
            find(&report, path.as_str().unwrap());
        }
    }
}
