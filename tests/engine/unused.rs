//! Fields that are given, and have no effect.

use crate::chip::chip;
use crate::support::*;
use serde_json::{Value, json};

pub fn unused_paths(report: &Value) -> Vec<&str> {
    let unused = list(report, "notices").iter().filter(|notice| notice["code"] == "unusedField");
    unused.map(|notice| notice["path"].as_str().unwrap()).collect()
}

#[test]
fn a_field_without_effect_is_named() {
    let measured = chip("die 0.004 0.004 0 0", json!({ "temperatures": { "text": "die 350" } }));
    let powered = chip("die 0.004 0.004 0 0", json!({ "power": { "text": "time die\n0 8\n1 9" } }));
    let synthetic = json!({ "version": 1, "model": "chip", "synthetic": { "rows": 1, "cols": 2 } });
    let managed = with(&synthetic, json!({ "model": "management", "estimator": "exact", "duration": 0.2 }));
    let pair = json!({
        "version": 1, "model": "redundancy", "cores": 2, "required": 1, "load": 1, "life": { "kind": "exponential" },
        "scaleBusy": 1, "scaleIdle": 2,
    });
    let mesh = json!({ "version": 1, "model": "multicore", "rows": 1, "cols": 1 });
    for (base, changes, paths) in [
        (
            &measured,
            json!({ "mechanisms": ["nbti"], "volts": 1.2, "calibration": { "volts": 0.9 } }),
            "volts calibration.volts",
        ),
        (&measured, json!({ "calibration": { "ambient": 300 } }), "calibration.ambient"),
        (
            &measured,
            json!({ "constants": { "electromigration": { "activationEnergyEv": 0.7 } } }),
            "constants.electromigration",
        ),
        (
            &measured,
            json!({ "package": { "r_convec": 0.5, "k_sink": 200 } }),
            "package.r_convec package.k_sink",
        ),
        (
            &measured,
            json!({ "solver": { "trials": 100, "precision": 0.1 } }),
            "solver.precision solver.trials",
        ),
        (
            &powered,
            json!({ "temperatureUnit": "kelvin", "sampleSeconds": 1 }),
            "temperatureUnit sampleSeconds",
        ),
        (&powered, json!({ "package": { "c_convec": 10 } }), "package.c_convec"),
        (&synthetic, json!({ "degradation": { "required": 1, "keepWork": true } }), "degradation.keepWork"),
        (
            &managed,
            json!({ "policy": "dvfs", "migrationCost": 0.01, "sampleSeconds": 1 }),
            "sampleSeconds migrationCost",
        ),
        (&pair, json!({ "scaleSpare": 5, "switchSuccess": 0.5 }), "scaleSpare switchSuccess"),
        (&mesh, json!({ "workload": [{ "utilization": 0.5, "duration": 9 }] }), "workload.0.duration"),
        // A default changes nothing anywhere, and a search tries spares of its own.
        (&pair, json!({ "scaleSpare": null, "switchSuccess": 1 }), ""),
        (&pair, json!({ "switchSuccess": 0.5, "designSearch": { "extraCores": 1 } }), ""),
        (&powered, json!({ "package": { "file": { "text": "-c_convec 10" }, "c_convec": 10 } }), ""),
    ] {
        assert_eq!(unused_paths(&run(&with(base, changes))).join(" "), paths);
    }
}

#[test]
fn no_example_has_a_field_without_effect() {
    for file in json_files("examples") {
        let report =
            run(&with(&read_json(&file), json!({ "solver": { "precision": 0.05, "curves": false } })));
        assert_eq!(unused_paths(&report), [""; 0], "{file:?}");
    }
}

#[test]
fn the_job_lists_the_fields_without_effect_even_if_they_are_not_set() {
    let unused = |changes: Value| {
        let scenario = with(&json!({ "version": 1, "model": "chip", "synthetic": {} }), changes);
        let job = corelife::Job::new(scenario, &corelife::scenario::no_files).unwrap();
        let paths = ["volts", "package.ambient", "package.c_convec", "constants.tddb", "constants.arrhenius"];
        paths.into_iter().filter(|path| job.unused_fields().contains(&path.to_string())).collect::<Vec<_>>()
    };
    assert_eq!(unused(json!({})), ["package.c_convec", "constants.arrhenius"]);
    assert_eq!(
        unused(json!({ "mechanisms": ["electromigration"] })),
        ["volts", "package.c_convec", "constants.tddb", "constants.arrhenius"]
    );
    assert_eq!(
        unused(json!({ "mission": { "modes": [{ "hours": 8760, "ambient": 300 }] } })),
        ["package.ambient", "package.c_convec", "constants.arrhenius"]
    );
}
