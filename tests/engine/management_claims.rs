//! What a managed life may claim: its interval, and its gain beside the dull ways of getting one.

use crate::management::{example, managed, settled};
use crate::notices::notices;
use crate::support::*;
use serde_json::{Value, json};

fn workload(kind: &str, seed: u32) -> Value {
    json!({ "kind": kind, "meanPower": 7, "seed": seed })
}

/// Small, so that many runs are quick.
fn four_tiles(changes: Value) -> Value {
    let base = json!({ "synthetic": { "rows": 2, "cols": 2 }, "target": 100, "estimator": "exact", "timeStep": 0.05 });
    run(&with(&example(base), changes))
}

#[test]
fn the_interval_of_a_settled_life_holds_that_of_a_very_long_run() {
    const RUNS: u32 = 100;
    for (policy, target) in [("migration", 100.0), ("dvfs", 12.0)] {
        let life = |seed: u32, changes: Value| {
            let base = json!({ "policy": policy, "target": target, "workload": workload("bursty", seed) });
            four_tiles(with(&base, changes))["mttf"].clone()
        };
        let long = at(&life(RUNS, json!({ "duration": 10_000 })), "value");
        let lives: Vec<Value> =
            (0..RUNS).map(|seed| life(seed, json!({ "solver": { "precision": 0.01 } }))).collect();
        let held = lives.iter().filter(|life| (at(life, "low")..=at(life, "high")).contains(&long)).count();
        println!("{policy}: {held} of {RUNS}");
        // Three standard deviations under 95.
        assert!(held >= 88, "{policy}: {held} of {RUNS}");
        assert!(lives.iter().all(|life| at(life, "high") <= 1.0101 * at(life, "value")));
    }
}

#[test]
fn a_settled_life_is_not_called_exact_and_its_curves_share_its_interval() {
    let report = four_tiles(json!({ "workload": workload("bursty", 1) }));
    assert_eq!((&report["method"], at(&report, "confidence")), (&json!("monteCarlo"), 0.95));
    let width = |path: &str| at(&report, &format!("{path}.high")) / at(&report, &format!("{path}.value"));
    assert_close(width("percentiles.0"), width("mttf"), 2e-7);
}

#[test]
fn a_given_duration_says_what_it_leaves_out() {
    let report = managed(json!({ "target": 4 }));
    assert_eq!(notices(&report), json!([["shortRun", "duration", null]]));
    assert!(report["warnings"][0].as_str().unwrap().contains("other random workloads"));
    let steady = managed(json!({ "workload": "-", "power": { "text": "a b\n5 3" }, "target": 1 }));
    assert_eq!(notices(&steady), json!([]));
}

#[test]
fn a_generated_workload_has_the_mean_power_asked_for() {
    for (kind, duration) in [("bursty", 0.07), ("bursty", 6.0), ("hotAndCool", 1.0), ("even", 31.0)] {
        let watts = numbers(
            &four_tiles(json!({ "workload": workload(kind, 3), "duration": duration })),
            "threadWatts",
        );
        assert_close(watts.iter().sum::<f64>() / 4.0, 7.0, 1e-9);
    }
}

#[test]
fn a_long_run_starts_as_warm_as_it_ends() {
    let scenario = json!({ "workload": "-", "power": { "text": "a b c d\n9 9 9 9" }, "policy": "costAware", "lossBudget": 0.2,
                           "package": { "r_convec": 0.3 }, "duration": 600 });
    let report = four_tiles(scenario);
    let warmth = |period: &Value| numbers(period, "kelvin").iter().sum::<f64>() / 4.0;
    let periods = list(&report, "managed");
    assert!((warmth(&periods[0]) - warmth(&periods[periods.len() - 1])).abs() < 0.1);
}

#[test]
fn the_throttled_and_the_levelled_chip_are_unmanaged_ones_with_that_power() {
    let with_threads = |watts: [f64; 4], target: f64| {
        let power = json!({ "text": format!("a b c d\n{}", watts.map(|watts| watts.to_string()).join(" ")) });
        four_tiles(
            json!({ "workload": "-", "power": power, "traffic": { "wattsPerFlow": 0 }, "target": target, "duration": 3 }),
        )
    };
    let watts = [16.0, 2.0, 4.0, 2.0];
    let report = with_threads(watts, 100.0);
    let slowed = watts.map(|watts| watts * (1.0 - at(&report, "performanceLoss")));
    assert!(at(&report, "performanceLoss") > 0.01);
    assert_close(at(&report, "throttledMttf"), at(&with_threads(slowed, 1e-3), "mttf.value"), 1e-9);
    assert_close(at(&report, "levelledMttf"), at(&with_threads([6.0; 4], 1e-3), "mttf.value"), 1e-9);
}

#[test]
fn moves_that_pay_beat_both_throttling_and_the_papers_migration() {
    for kind in ["hotAndCool", "bursty", "even"] {
        let under = |policy: &str| {
            settled(json!({ "policy": policy, "workload": workload(kind, 1), "timeStep": 0.05 }))
        };
        let (paying, papers) = (under("costAware"), under("migration"));
        assert!(at(&paying, "gainOverThrottling") > 0.0, "{kind}");
        assert!(at(&paying, "mttf.value") > at(&papers, "mttf.value"), "{kind}");
        assert!(at(&paying, "migrations") < at(&papers, "migrations") / 4.0, "{kind}");
    }
}

#[test]
fn a_repeating_trace_gives_the_chip_models_life_wherever_it_starts() {
    let floorplan = json!({ "text": "core0 0.003 0.003 0 0\ncore1 0.003 0.003 0.003 0" });
    for seconds in [0.001, 0.00625, 5.0, 20.0] {
        for rows in ["0 0\n30 20", "30 20\n0 0"] {
            let files = json!({ "version": 1, "floorplan": floorplan, "power": { "text": format!("core0 core1\n{rows}") }, "sampleSeconds": seconds });
            let truth = at(
                &run(&with(&files, json!({ "model": "chip", "heat": { "transient": true } }))),
                "mttf.value",
            );
            let unmanaged =
                with(&files, json!({ "model": "management", "target": 1e-3, "estimator": "exact" }));
            for scenario in [with(&unmanaged, json!({ "duration": f64::max(2.0 * seconds, 1.0) })), unmanaged]
            {
                let report = run(&scenario);
                // Beyond its interval, each has the error of its own lags and moments.
                let allowed = at(&report, "mttf.high") / at(&report, "mttf.value") - 1.0 + 0.002;
                assert!(
                    (at(&report, "mttf.value") / truth - 1.0).abs() < allowed,
                    "{} for {truth}: {scenario}",
                    report["mttf"]
                );
                assert!(!notices(&report).to_string().contains("neverHeats"));
            }
        }
    }
}

#[test]
fn a_run_waits_for_a_budget_that_pays_for_moves_seldom() {
    for (policy, budget, cost) in [("migration", 0.0005, 0.1), ("costAware", 0.05, 5.0)] {
        let dear = json!({ "policy": policy, "lossBudget": budget, "migrationCost": cost });
        let (found, long) =
            (four_tiles(dear.clone()), four_tiles(with(&dear, json!({ "duration": 10_000 }))));
        assert_close(at(&found, "mttf.value"), at(&long, "mttf.value"), 0.01);
        assert_close(at(&found, "throttledMttf"), at(&long, "throttledMttf"), 0.002);
        assert!(at(&found, "gain") > 0.005);
    }
    let hopeless = four_tiles(json!({ "lossBudget": 1e-9 }));
    assert!(notices(&hopeless).to_string().contains("shortRun"));
}
