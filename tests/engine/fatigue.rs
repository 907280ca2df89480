//! Fatigue from starts and from traces, against cycles that are counted apart from the engine.

use crate::chip::{at_kelvin, chip};
use crate::support::*;
use proptest::prelude::*;
use serde_json::{Value, json};

const SECONDS_IN_YEAR: f64 = 8760.0 * 3600.0;

fn fatigue(exponent: f64, threshold: f64) -> Value {
    let constants = json!({ "cycles": 1e6, "swing": 50, "exponent": exponent, "threshold": threshold });
    json!({ "mechanisms": ["fatigue"], "constants": { "fatigue": constants } })
}

/// The ranges of a closed loop: the smallest step between neighbouring reversals is a cycle, and is taken out.
fn loop_ranges(mut values: Vec<f64>) -> Vec<f64> {
    let mut ranges = Vec::new();
    while values.len() > 1 {
        let step = |place: usize| values[(place + 1) % values.len()] - values[place % values.len()];
        if let Some(place) = (0..values.len()).find(|&place| step(place) * step(place + 1) >= 0.0) {
            let middle = if step(place) == 0.0 { place } else { (place + 1) % values.len() };
            values.remove(middle);
        } else {
            let place = (0..values.len()).min_by(|&a, &b| step(a).abs().total_cmp(&step(b).abs())).unwrap();
            ranges.push(step(place).abs());
            values.rotate_left(place);
            values.drain(..2);
        }
    }
    ranges
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_trace_wears_by_its_rainflow_cycles(steps in prop::collection::vec(0..12u8, 1..60), exponent in 1.0..9.0f64, threshold in 0..6u8) {
        let kelvins: Vec<f64> = [0, 12].iter().chain(&steps).map(|&step| 330.0 + 3.0 * f64::from(step)).collect();
        let (threshold, text) = (3.0 * f64::from(threshold), kelvins.iter().fold("die\n".to_string(), |text, kelvin| format!("{text}{kelvin}\n")));
        let counted = loop_ranges(kelvins.clone()).into_iter().filter(|&range| range >= threshold);
        let damage: f64 = counted.map(|range| (range / 50.0).powf(exponent) / 1e6).sum();
        let trace = json!({ "temperatures": { "text": text }, "sampleSeconds": 600 });
        let report = run(&with(&at_kelvin(0.0, fatigue(exponent, threshold)), trace));
        assert_close(at(&report, "mttf.value"), 600.0 * kelvins.len() as f64 / SECONDS_IN_YEAR / damage, 1e-9);
    }
}

#[test]
fn a_mode_counts_its_starts_and_its_trace_for_its_own_hours() {
    let trace = json!({ "text": "time die\n0 340\n300 360\n" });
    let modes = json!([{ "hours": 100, "starts": 700, "ambient": 300, "temperatures": trace }, { "hours": 50, "starts": 9 }]);
    let report = run(&with(
        &at_kelvin(328.15, fatigue(2.0, 0.0)),
        json!({ "mission": { "years": 2, "modes": modes } }),
    ));
    let [first, second] = [700.0 * 1.2f64.powi(2) + 600.0 * 0.4f64.powi(2), 9.0 * 0.2f64.powi(2)];
    assert_close(at(&report, "mttf.value"), 2e6 / (first + second), 1e-9);
    assert_close(at(&report, "mission.modes.1.wearShare"), second / (first + second), 1e-9);
}

#[test]
fn it_adds_to_the_other_mechanisms_without_sharing_their_calibration() {
    let scenario = at_kelvin(
        345.0,
        json!({ "shape": 2, "mission": { "modes": [{ "hours": 8760, "starts": 25_000, "ambient": 295 }] } }),
    );
    let both =
        with(&with(&scenario, fatigue(4.0, 0.0)), json!({ "mechanisms": ["nbti", "fatigue", "tddb"] }));
    let report = run(&both);
    assert_close(at(&report, "mttf.value"), 24.0, 1e-9);
    assert_eq!(report["mechanisms"][1]["name"], "fatigue");
    assert_close(at(&report, "mechanisms.1.mttf"), 40.0, 1e-9);
}

#[test]
fn slow_power_swings_between_its_two_steady_temperatures() {
    let die = |power: &str, changes: Value| {
        with(&chip("die 0.01 0.01 0 0", json!({ "power": { "text": power } })), changes)
    };
    let rise = at(&run(&die("die 40", json!({}))), "blocks.0.kelvin") - 318.15;
    let followed = with(&fatigue(3.0, 0.0), json!({ "heat": { "transient": true }, "sampleSeconds": 1000 }));
    for scale in [1.0, 0.5] {
        let mission = json!({ "mission": { "modes": [{ "hours": 1, "powerScale": scale }] } });
        let report = run(&with(&die("die\n0\n40\n", followed.clone()), mission));
        assert_close(
            at(&report, "mttf.value"),
            1e6 * 2000.0 / SECONDS_IN_YEAR / (scale * rise / 50.0).powi(3),
            0.03,
        );
        assert_eq!(codes(&report), [""; 0]);
    }
}

#[test]
fn what_it_cannot_count_or_trust_is_said() {
    let trace =
        with(&at_kelvin(0.0, fatigue(4.0, 0.0)), json!({ "temperatures": { "text": "die\n340\n360\n" } }));
    assert!(refusal(&trace).starts_with("sampleSeconds: Missing"));
    assert_eq!(codes(&run(&with(&trace, json!({ "sampleSeconds": 0.01 })))), ["fastCycles"]);
    assert_eq!(codes(&run(&with(&trace, json!({ "sampleSeconds": 60 })))), [""; 0]);
    let steady = at_kelvin(345.0, fatigue(4.0, 0.0));
    assert!(refusal(&steady).contains("no cycle"));
    assert_eq!(codes(&run(&with(&steady, json!({ "mechanisms": ["fatigue", "nbti"] })))), ["noCycles"]);
    assert!(refusal(&with(&steady, json!({ "constants": "-" }))).contains("constants.fatigue.swing"));
    assert!(refusal(&with(&example("management"), fatigue(4.0, 0.0))).starts_with("mechanisms"));
}

#[test]
fn swings_and_starts_that_do_not_count_as_they_seem_to_are_named() {
    let doubts = |heat: Value, mode: Value| -> Vec<String> {
        let usual = json!({ "hours": 8000, "starts": 100 });
        let mission = json!({ "mission": { "years": 10, "modes": [usual, mode] } });
        let report = run(&with(&with(&chip("die 0.01 0.01 0 0", fatigue(4.0, 0.0)), heat), mission));
        let of_cycles = list(&report, "notices")
            .iter()
            .filter(|notice| notice["code"].as_str().unwrap().ends_with("Cycles"));
        of_cycles.map(|notice| format!("{} {}", notice["code"], notice["path"]).replace('"', "")).collect()
    };
    let trace = json!({ "power": { "text": "time die\n0 30\n600 0\n" } });
    let (steady, idle) = (json!({ "temperatures": { "text": "die 350" } }), json!({ "hours": 10 }));
    assert_eq!(doubts(trace.clone(), idle.clone()), ["noCycles power"]);
    assert!(doubts(with(&trace, json!({ "heat": { "transient": true } })), idle).is_empty());
    let hot_air = json!({ "hours": 100, "starts": 50, "ambient": 360 });
    assert_eq!(doubts(steady.clone(), hot_air), ["noCycles mission.modes.1.starts"]);
    assert_eq!(doubts(steady, json!({ "hours": 1, "starts": 1000 })), ["fastCycles mission.modes.1.starts"]);
}
