//! Bounds from counts of failures, against closed forms.

use crate::chip::chip;
use crate::exact_tails::at_least_failed;
use crate::support::*;
use serde_json::{Value, json};

/// The mission is at the test's own temperature, so nothing is accelerated.
fn unaccelerated(units: u32, failures: Value, changes: Value) -> Value {
    let scenario = json!({
        "version": 1, "model": "qualification", "life": { "kind": "exponential" }, "acceleration": { "activationEnergyEv": 0.7 },
        "tests": [{ "kelvin": 400, "units": units, "hours": 8760, "failures": failures }],
        "mission": { "modes": [{ "hours": 8760, "kelvin": 400 }] },
    });
    with(&scenario, changes)
}

#[test]
fn the_bound_follows_the_printed_table_of_chi_squared() {
    for (failures, confidence, chi_squared) in
        [(0, 0.6, 1.833), (0, 0.9, 4.605), (2, 0.6, 6.211), (10, 0.95, 33.924)]
    {
        let report = run(&unaccelerated(1000, json!(failures), json!({ "confidence": confidence })));
        assert_close(at(&report, "fit"), 1e9 * chi_squared / 2.0 / 8.76e6, 3e-4);
        assert_eq!((at(&report, "confidence"), &report["mttf"]["high"]), (confidence, &Value::Null));
        assert_eq!(report["mttf"]["low"], report["mttf"]["value"]);
    }
}

#[test]
fn past_a_tenth_of_the_units_it_is_clopper_and_pearsons() {
    for (failures, confidence) in [(6, 0.6), (25, 0.9), (49, 0.6)] {
        let report = run(&unaccelerated(50, json!(failures), json!({ "confidence": confidence })));
        assert_close(at_least_failed(50, failures + 1, 1.0 / at(&report, "mttf.value")), confidence, 1e-9);
        assert_close(at(&report, "fit"), 1e9 / 8760.0 / at(&report, "mttf.value"), 1e-9);
        assert!(codes(&report).contains(&"manyFailures"));
    }
    assert!(!codes(&run(&unaccelerated(50, json!(5), json!({})))).contains(&"manyFailures"));
}

#[test]
fn a_bound_can_show_that_a_requirement_is_met_and_never_that_it_is_missed() {
    let asking = |units: u32, ppm: f64| {
        run(&unaccelerated(
            units,
            json!([]),
            json!({ "life": { "kind": "weibull", "shape": 2 }, "requirement": { "time": 0.5, "ppm": ppm } }),
        ))
    };
    let missed = asking(100, 100.0);
    let verdict = &missed["requirement"];
    assert_close(at(verdict, "failed.high"), 1.0 - 0.4f64.powf(0.25 / 100.0), 5e-9);
    assert_eq!(
        (at(verdict, "failed.low"), &verdict["met"], &verdict["conclusive"]),
        (0.0, &json!(false), &json!(false))
    );
    let needed = at(&missed, "unitsNeeded") as u32;
    assert_eq!(
        [needed - 1, needed].map(|units| asking(units, 100.0)["requirement"]["conclusive"].clone()),
        [false, true]
    );
}

#[test]
fn it_says_what_age_the_tests_covered() {
    let report = run(&example("qualification-data-centre"));
    assert_close(at(&report, "coveredYears"), 8.864, 2e-4);
    assert_eq!((&report["coversMission"], codes(&report)), (&json!(true), vec!["beyondTests"]));
    let automotive = run(&example("qualification"));
    assert_close(at(&automotive, "coveredYears"), 15.0 * 1000.0 / 1394.07, 1e-5);
    assert_eq!(automotive["coversMission"], false);
}

#[test]
fn a_die_that_is_calibrated_by_the_tests_lives_as_they_say() {
    let weibull = json!({ "life": { "kind": "weibull" } });
    for scenario in [
        example("qualification"),
        example("qualification-voltages"),
        with(&example("qualification-times"), weibull),
    ] {
        let tested = run(&scenario);
        let at_junction = |mode: &Value| {
            let celsius = mode["kelvin"].as_str().unwrap().replace(" °C", "");
            with(mode, json!({ "kelvin": "-", "temperatures": { "text": format!("die {celsius}") } }))
        };
        let modes: Value = list(&scenario, "mission.modes").iter().map(at_junction).collect();
        let mission = with(&scenario["mission"], json!({ "modes": modes }));
        let report = run(&chip("die 0.01 0.01 0 0", with(&tested["forChip"], json!({ "mission": mission }))));
        assert_close(at(&report, "mttf.value"), at(&tested, "mttf.value"), 2e-6);
        assert_close(at(&report, "calibration.coveredYears"), at(&tested, "coveredYears"), 5e-7);
        assert_eq!(report.get("isBound"), tested.get("isBound"));
    }
    assert!(run(&example("qualification-times")).get("forChip").is_none());
}

#[test]
fn faults_name_the_row_or_what_must_be_given() {
    let test = |kelvin: f64, failures: Value| json!({ "kelvin": kelvin, "units": 3, "hours": 100, "failures": failures });
    let at_volts = |test: Value, volts: f64| with(&test, json!({ "volts": volts }));
    let fitted = |tests: Value| json!({ "tests": tests, "life": { "kind": "weibull" }, "acceleration": {} });
    let one_volt = json!({ "modes": [{ "hours": 1, "kelvin": 330, "volts": 1 }] });
    let changes = [
        json!({ "tests": [test(400.0, json!(0)), test(400.0, json!(4)), test(400.0, json!([1, 2, 3, 4]))] }),
        json!({ "tests": [test(400.0, json!([50, 120])), test(400.0, json!([[60, 40]])), test(400.0, json!([0]))] }),
        json!({ "tests": [test(400.0, json!("two")), test(400.0, json!([[1, 2, 3]])), test(400.0, json!(1.5))] }),
        json!({ "mission": { "years": 1, "modes": [{ "hours": 8000, "kelvin": 330 }, { "hours": 800, "kelvin": 330 }] } }),
        json!({ "life": { "kind": "weibull" }, "acceleration": {} }),
        json!({ "life": { "kind": "lognormal", "sigma": 1 } }),
        json!({ "tests": [test(400.0, json!(3))] }),
        json!({ "tests": [at_volts(test(400.0, json!(0)), 1.2), test(400.0, json!(0))], "mission": one_volt }),
        fitted(json!([test(400.0, json!([10, 20])), test(380.0, json!([]))])),
        fitted(json!([test(400.0, json!([10, 10, 10])), test(380.0, json!([50, 50, 50]))])),
        fitted(json!([test(400.0, json!([[0, 5], [0, 5], [0, 5]])), test(380.0, json!([20, 50]))])),
        with(
            &fitted(json!([
                at_volts(test(400.0, json!([10, 20])), 1.2),
                at_volts(test(380.0, json!([30, 70])), 1.1)
            ])),
            json!({ "mission": one_volt }),
        ),
    ];
    insta::assert_snapshot!(
        changes.map(|changes| refusal(&unaccelerated(9, json!(0), changes))).join("\n\n")
    );
}

#[test]
fn a_test_that_contradicts_the_others_is_named() {
    let with_second = |hours: f64, failures: u32| {
        let tests = json!([
            { "kelvin": 400, "units": 10_000, "hours": 8760, "failures": 3 },
            { "kelvin": 400, "units": 100, "hours": hours, "failures": failures },
        ]);
        run(&unaccelerated(1, json!(0), json!({ "tests": tests })))
    };
    let report = with_second(100.0, 5);
    let notice = list(&report, "notices").iter().find(|notice| notice["code"] == "countsDisagree");
    assert_eq!(notice.unwrap()["path"], "tests.1.failures");
    // One failure where 0.05 are expected is chance.
    assert!(!codes(&with_second(8760.0, 1)).contains(&"countsDisagree"));
}

#[test]
fn a_temperature_in_the_wrong_unit_is_doubted() {
    let doubted = |test: Value, mode: Value| {
        let changes = json!({
            "tests": [{ "kelvin": test, "units": 77, "hours": 1000, "failures": 0 }],
            "mission": { "modes": [{ "hours": 8760, "kelvin": mode }] },
        });
        let report = run(&unaccelerated(1, json!(0), changes));
        let mut notices = list(&report, "notices").iter();
        notices.find(|notice| notice["code"] == "implausibleTemperature").map(|notice| notice["path"].clone())
    };
    assert_eq!(doubted(json!("398 °C"), json!(340)), Some(json!("tests.0.kelvin")));
    assert_eq!(doubted(json!(398), json!("340 °C")), Some(json!("mission.modes.0.kelvin")));
    assert_eq!(doubted(json!(398), json!(200)), Some(json!("mission.modes.0.kelvin")));
    assert_eq!(doubted(json!("300 °C"), json!("-55 °C")), None);
}
