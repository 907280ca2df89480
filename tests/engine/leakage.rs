//! Leakage, on a die so even that its balance has a closed form.

use crate::chip::{chip, kelvins};
use crate::support::*;
use serde_json::{Value, json};

const AMBIENT: f64 = 318.15;
const WATTS: f64 = 20.0;
/// From the die's face to the sink's, in K/W, where all are as wide as the die.
const PACKAGE: f64 = (1.5e-4 / 130.0 + 2e-5 / 4.0 + 7.9e-3 / 400.0) / 1e-4;

fn leaking(resistance: f64, changes: Value) -> Value {
    let fields = json!({
        "power": { "text": "core0 10\ncore1 10" },
        "package": { "s_spreader": 0.01, "s_sink": 0.01, "r_convec": resistance },
        "leakage": { "wattsPerArea": 2e5, "kelvin": 373.15, "perKelvin": 0.03 },
    });
    with(&chip("core0 0.005 0.01 0 0\ncore1 0.005 0.01 0.005 0", fields), changes)
}

fn leakage_at(kelvin: f64) -> f64 {
    2e5 * 1e-4 * (0.03 * (kelvin - 373.15)).exp()
}

#[test]
fn the_temperature_and_the_leakage_agree() {
    let report = run(&leaking(0.6, json!({})));
    let settled =
        (0..200).fold(AMBIENT, |kelvin, _| AMBIENT + (PACKAGE + 0.6) * (WATTS + leakage_at(kelvin)));
    assert_close(kelvins(&report)[0], settled, 1e-9);
    assert_close(at(&report, "leakageWatts"), leakage_at(settled), 1e-9);
}

#[test]
fn runaway_starts_where_the_leakage_grows_as_fast_as_the_cooling() {
    // At the tangent, the leakage is 1 / (perKelvin × resistance).
    let excess = |total: f64| leakage_at(AMBIENT + total * WATTS + 1.0 / 0.03) * 0.03 * total - 1.0;
    let critical =
        (1..100_000).map(|step| f64::from(step) * 1e-4).find(|&total| excess(total) > 0.0).unwrap() - PACKAGE;
    assert!(try_run(&leaking(0.995 * critical, json!({}))).is_ok());
    for factor in [1.005, 4.0] {
        let message = refusal(&leaking(factor * critical, json!({})));
        let named = message.split("r_convec of ").nth(1).and_then(|rest| rest.split(' ').next()).unwrap();
        assert!(message.contains("runaway"), "{message}");
        assert_close(named.parse().unwrap(), critical, 0.002);
    }
}

#[test]
fn hotspots_switch_turns_on_the_usual_leakage() {
    let plain = |changes: Value| with(&leaking(0.6, json!({ "package": "-", "leakage": "-" })), changes);
    let switched = run(&plain(json!({ "package": { "file": { "text": "-leakage_used 1" } } })));
    assert_eq!(switched["leakageWatts"], run(&plain(json!({ "leakage": {} })))["leakageWatts"]);
    assert!(at(&switched, "leakageWatts") > 0.1);
}

#[test]
fn passive_and_spare_blocks_do_not_leak() {
    for changes in [
        json!({ "passive": ["core1"] }),
        json!({ "degradation": { "required": 1, "spareTiles": ["core1"] } }),
    ] {
        let report = run(&with(&leaking(0.6, changes), json!({ "solver": { "trials": 10, "seed": 1 } })));
        assert!(at(&report, "blocks.0.leakageWatts") > 1.0 && at(&report, "blocks.1.leakageWatts") == 0.0);
    }
}

#[test]
fn a_cold_spare_with_leakage_lives_the_same_life_again() {
    // The die is its own mirror image, and a dead core leaks no more than a spare one.
    let degradation = json!({ "required": 1, "spareTiles": ["core1"] });
    let report = run(&leaking(
        0.6,
        json!({ "degradation": degradation, "solver": { "precision": 0.002, "seed": 1 } }),
    ));
    assert_close(at(&report, "mttf.value"), 2.0 * at(&report, "firstFailureMttf"), 0.005);
}

#[test]
fn leakage_in_time_is_refused_by_name() {
    let in_time =
        json!({ "heat": { "transient": true }, "power": { "text": "time core0 core1\n0 1 2\n1 2 1" } });
    for changes in [in_time, json!({ "model": "management" })] {
        assert!(
            refusal(&leaking(0.6, changes)).contains("does not combine with heat.transient or management")
        );
    }
}
