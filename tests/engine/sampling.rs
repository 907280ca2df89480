use crate::redundancy::chip;
use crate::support::*;
use serde_json::{Value, json};

fn sampling(solver: Value) -> Value {
    chip(json!({ "solver": with(&json!({ "method": "monteCarlo", "seed": 9 }), solver), "times": [3.5] }))
}

#[test]
fn the_number_of_threads_cannot_change_an_answer() {
    for sampler in ["auto", "plain"] {
        let scenario = sampling(json!({ "sampler": sampler, "precision": 2e-4 }));
        let on = |threads| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| run(&scenario))
        };
        assert_eq!(on(1), on(7));
    }
}

#[test]
fn a_drawn_seed_is_reported_and_repeats_the_run() {
    let first = run(&sampling(json!({ "seed": "-" })));
    assert_eq!(first, run(&sampling(json!({ "seed": first["seed"] }))));
    assert_ne!(first["mttf"], run(&sampling(json!({ "seed": at(&first, "seed") + 1.0 })))["mttf"]);
}

#[test]
fn a_fixed_number_of_trials_is_run_exactly() {
    for trials in [2, 3, 999, 4097, 100_003] {
        assert_eq!(run(&sampling(json!({ "trials": trials })))["trials"], trials);
    }
}

#[test]
fn stopping_waits_for_the_precision_and_for_a_smooth_curve() {
    for sampler in ["auto", "plain"] {
        assert!(at(&run(&sampling(json!({ "sampler": sampler, "precision": 0.5 }))), "trials") >= 10_000.0);
        let report = run(&sampling(json!({ "sampler": sampler, "precision": 2e-4, "confidence": 0.99 })));
        assert!(at(&report, "mttf.high") / at(&report, "mttf.value") <= 1.0002);
        assert!(list(&report, "warnings").is_empty());
    }
}

#[test]
fn reaching_the_limit_of_trials_is_reported() {
    let report = run(&sampling(json!({ "precision": 1e-6, "maxTrials": 5000 })));
    assert_eq!(report["trials"], 5000);
    assert!(report["warnings"][0].as_str().unwrap().contains("maxTrials"));
}
