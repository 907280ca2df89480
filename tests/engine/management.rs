use crate::support::*;
use serde_json::{Value, json};

const POLICIES: [&str; 4] = ["migration", "wearLevelling", "dvfs", "costAware"];

/// The example, which runs until its life has settled.
pub fn example(changes: Value) -> Value {
    with(&read_json(&project("examples/management.json")), changes)
}

pub fn settled(changes: Value) -> Value {
    run(&example(changes))
}

/// For six seconds, unless the `changes` say otherwise.
pub fn managed(changes: Value) -> Value {
    run(&with(&example(json!({ "duration": 6 })), changes))
}

#[test]
fn the_example_lives_longer_within_its_budget_and_says_that_the_target_is_out_of_reach() {
    let report = settled(json!({}));
    assert!(at(&report, "unmanagedMttf") < at(&report, "mttf.low") && at(&report, "performanceLoss") <= 0.05);
    assert!(report["targetMet"] == false && report["warnings"][0].as_str().unwrap().contains("out of reach"));
}

#[test]
fn a_target_already_met_causes_no_action() {
    for policy in POLICIES {
        let report = managed(json!({ "policy": policy, "target": 4 }));
        assert_eq!((at(&report, "migrations"), at(&report, "performanceLoss")), (0.0, 0.0));
        assert_eq!(at(&report, "mttf.value"), at(&report, "unmanagedMttf"));
    }
}

#[test]
fn the_budget_holds_and_threads_are_conserved() {
    for policy in POLICIES {
        for (budget, cost, threads) in [(0.0, 0.003, 16), (0.004, 0.003, 16), (0.03, 0.12, 9), (0.1, 0.0, 1)]
        {
            let workload = json!({ "kind": "bursty", "threads": threads, "meanPower": 7 });
            let report = managed(
                json!({ "policy": policy, "target": 50, "lossBudget": budget, "migrationCost": cost, "workload": workload }),
            );
            assert!(at(&report, "performanceLoss") <= budget + 1e-12, "{policy} {budget}");
            if policy != "costAware" {
                assert_eq!(at(&report, "migrations") > 0.0, budget > 0.0 && policy != "dvfs");
            }
            let mut before = numbers(&report, "unmanaged.0.threads");
            for period in list(&report, "managed") {
                let moved = |&tile: &f64| {
                    list(period, "moves")
                        .iter()
                        .find(|step| at(step, "0") == tile)
                        .map_or(tile, |step| at(step, "1"))
                };
                before = before.iter().map(moved).collect();
                assert_eq!(before, numbers(period, "threads"));
                assert_eq!(
                    before.iter().map(|&tile| tile as u32).collect::<std::collections::BTreeSet<_>>().len(),
                    threads
                );
            }
        }
    }
}

#[test]
fn the_answer_converges_as_the_time_step_shrinks() {
    let life =
        |step: f64| managed(json!({ "timeStep": step, "duration": 2, "estimator": "exact" }))["mttf"].clone();
    let finest = at(&life(0.0001), "value");
    let lives = [0.05, 0.0125, 0.003, 0.0008].map(life);
    let errors = lives.each_ref().map(|life| (at(life, "value") - finest).abs());
    assert!(errors.is_sorted_by(|a, b| a > b) && errors[3] < 1e-3 * finest, "{errors:?}");
    assert!(lives.iter().all(|life| at(life, "low") <= finest), "{lives:?} against {finest}");
}

#[test]
fn the_network_is_within_two_percent_in_both_runs_and_under_every_mechanism() {
    let changes = [
        json!({}),
        json!({ "policy": "dvfs", "target": 20, "lossBudget": 0.1 }),
        json!({ "workload": { "kind": "bursty", "meanPower": 4, "seed": 9 }, "synthetic": { "rows": 2, "cols": 3 } }),
        json!({ "workload": { "meanPower": 3 }, "synthetic": { "rows": 8, "cols": 8 }, "duration": 1 }),
    ];
    let alone = ["tddb", "nbti", "electromigration", "stressMigration", "thermalCycling"].into_iter().flat_map(|mechanism| {
        [("dvfs", "hotAndCool"), ("migration", "bursty")].map(|(policy, kind)| {
            json!({ "mechanisms": [mechanism], "policy": policy, "target": 100, "workload": { "kind": kind, "meanPower": 7 } })
        })
    });
    for report in changes.into_iter().chain(alone).map(managed) {
        assert!(
            (1e-5..0.02).contains(&at(&report, "estimatorError")) && at(&report, "estimatorTestError") < 0.02
        );
        for periods in [list(&report, "managed"), list(&report, "unmanaged")] {
            let errors =
                periods.iter().map(|period| (at(period, "estimatedMttf") / at(period, "mttf") - 1.0).abs());
            assert!(errors.sum::<f64>() / (periods.len() as f64) < 0.02);
        }
    }
    let (network, exact) =
        (managed(json!({ "policy": "dvfs" })), managed(json!({ "policy": "dvfs", "estimator": "exact" })));
    assert_ne!(network["mttf"], exact["mttf"]);
    assert_eq!(network["unmanagedMttf"], exact["unmanagedMttf"]);
}

#[test]
fn unmanaged_under_constant_power_it_is_the_chip_model() {
    let files = json!({ "version": 1, "floorplan": { "path": "inputs/tiles-2x2.flp" }, "power": { "path": "inputs/tiles-2x2.ptrace" } });
    let report = run(&with(&files, json!({ "model": "management", "target": 100 })));
    assert_close(
        at(&report, "unmanagedMttf"),
        at(&run(&with(&files, json!({ "model": "chip" }))), "mttf.value"),
        1e-7,
    );
    assert!(at(&report, "migrations") > 0.0);
    let asked = json!({ "model": "management", "traffic": { "wattsPerFlow": 0.08 }, "duration": 1 });
    assert!(at(&run(&with(&files, asked)), "unmanagedMttf") < 0.99 * at(&report, "unmanagedMttf"));
}

#[test]
fn without_a_floorplan_each_column_of_a_trace_is_a_thread() {
    let trace = json!({ "text": "time a b\n0 10 0\n1 2 4\n1.5 2 4" });
    let report = managed(json!({ "workload": "-", "power": trace, "duration": 4 }));
    numbers(&report, "threadWatts")
        .into_iter()
        .zip([6.0, 2.0])
        .for_each(|(found, mean)| assert_close(found, mean, 1e-9));
    let scenario =
        json!({ "version": 1, "model": "management", "synthetic": { "rows": 1, "cols": 1 }, "power": trace });
    assert!(refusal(&scenario).contains("2 threads"));
}

#[test]
fn the_exact_estimator_trains_no_network_and_has_no_error() {
    let report = managed(json!({ "estimator": "exact", "duration": 1 }));
    for field in ["estimatorError", "estimatorTestError", "trainingExamples"] {
        assert_eq!(at(&report, field), 0.0);
    }
    assert!(list(&report, "managed").iter().all(|period| period["estimatedMttf"] == period["mttf"]));
}

#[test]
fn a_kept_network_serves_only_the_chip_that_it_was_trained_for() {
    let error = |exponent: f64| {
        let constants = json!({ "nbti": { "beta": exponent } });
        at(&managed(json!({ "constants": constants, "duration": 0.2 })), "estimatorTestError")
    };
    let first = error(0.3);
    assert_ne!(error(0.3 + 1e-6), first);
    assert_eq!(error(0.3), first);
}

#[test]
fn tiles_may_be_listed_on_the_synthetic_chip() {
    let tiles = json!([{ "name": "a", "blocks": ["t0_cache"] }]);
    let report = run(&json!({ "version": 1, "model": "management", "tiles": tiles, "duration": 0.2 }));
    assert_eq!(numbers(&report, "tiles.0.core"), [0.0]);
    assert_close(at(&report, "threadWatts.0"), 5.0, 0.1);
}
