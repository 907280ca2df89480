//! A power trace followed in time, against its two limits.

use crate::chip::{chip, kelvins};
use crate::support::*;
use serde_json::{Value, json};

const FLOORPLAN: &str = "west 0.003 0.003 0 0\neast 0.003 0.003 0.003 0\n";

fn followed(trace: &str, seconds: f64, model: &str) -> Value {
    let heat = json!({ "model": model, "transient": true });
    chip(FLOORPLAN, json!({ "power": { "text": trace }, "sampleSeconds": seconds, "heat": heat }))
}

fn steady(west: f64, east: f64, model: &str) -> Value {
    run(&chip(
        FLOORPLAN,
        json!({ "power": { "text": format!("west {west}\neast {east}") }, "heat": { "model": model } }),
    ))
}

#[test]
fn very_short_samples_heat_as_their_mean_does() {
    for model in ["compact", "resolved"] {
        let (report, mean) = (run(&followed("west east\n20 2\n4 6", 1e-8, model)), steady(12.0, 4.0, model));
        assert_close(at(&report, "mttf.value"), at(&mean, "mttf.value"), 2e-8);
        assert!(at(&report, "blocks.0.kelvinMax") - at(&report, "blocks.0.kelvinMin") < 0.05);
    }
}

#[test]
fn very_long_samples_wear_as_their_steady_temperatures_do() {
    for model in ["compact", "resolved"] {
        let report = run(&followed("west east\n20 2\n4 6", 1000.0, model));
        let [busy, calm] = [(20.0, 2.0), (4.0, 6.0)].map(|(west, east)| kelvins(&steady(west, east, model)));
        assert!((at(&report, "blocks.0.kelvinMax") - busy[0]).abs() < 0.05);
        assert!((at(&report, "blocks.0.kelvinMin") - calm[0]).abs() < 0.05);
        let trace = format!("west east\n{} {}\n{} {}", busy[0], busy[1], calm[0], calm[1]);
        let measured = run(&chip(FLOORPLAN, json!({ "temperatures": { "text": trace } })));
        assert_close(at(&report, "mttf.value"), at(&measured, "mttf.value"), 1e-3);
    }
}

#[test]
fn the_trace_repeats_so_its_start_and_its_length_do_not_matter() {
    let rows = ["20 2\n", "4 6\n", "1 9\n"];
    let trace = |rows: String| run(&followed(&format!("west east\n{rows}"), 0.003, "resolved"));
    let once = trace(rows.concat());
    for other in [trace([rows[1], rows[2], rows[0]].concat()), trace(rows.concat().repeat(500))] {
        assert_close(at(&other, "mttf.value"), at(&once, "mttf.value"), 1e-9);
        assert_close(at(&other, "blocks.0.kelvinMax"), at(&once, "blocks.0.kelvinMax"), 1e-9);
        assert!(list(&other, "heat.transient.times").len() <= 400);
    }
    let mean = steady(25.0 / 3.0, 17.0 / 3.0, "resolved");
    assert_close(kelvins(&once)[0], kelvins(&mean)[0], 1e-9);
    assert!(at(&once, "mttf.value") < at(&mean, "mttf.value"));
}

#[test]
fn what_a_transient_lacks_or_cannot_have_is_named() {
    let scenario = followed("west east\n20 2\n4 6", 0.01, "compact");
    assert!(refusal(&with(&scenario, json!({ "sampleSeconds": "-" }))).starts_with("sampleSeconds: Missing"));
    assert!(
        refusal(&with(&scenario, json!({ "degradation": { "required": 1 } }))).contains("does not combine")
    );
}
