//! The intervals of sampled tails must hold the result of enumerating every sequence of failures.

use crate::failure_tree::failed_by;
use crate::hard_tails::{Case, log_uniform, table, tiled_chip};
use crate::support::*;
use corelife::sampling::Stream;
use rayon::prelude::*;
use serde_json::{Value, json};

/// The reference's standard error, against the sampler's of about 1%.
const REFERENCE_ERROR: f64 = 2e-3;

struct Outcome {
    /// Whether the intervals of the probability of failure and of the life hold the reference.
    holds: [bool; 2],
    /// The estimate over the reference.
    ratio: f64,
    has_notice: bool,
}

/// Checks a generated case at a probability of failure from 1e-12 to 1e-3.
fn check(generate: fn(&mut Stream) -> Case, seed: u64) -> Outcome {
    let mut random = Stream::new(seed, 0);
    let Case { scenario, shape, tree } = generate(&mut random);
    let report = |time: f64, ppm: f64, precision: f64, seed: u64| {
        let solver = json!({ "seed": seed, "trials": 200, "tailPrecision": precision, "curves": false });
        run(&with(&scenario, json!({ "requirement": { "time": time, "ppm": ppm }, "solver": solver })))
    };
    let time = at(&report(1e9, log_uniform(&mut random, 1e-6, 1e3), 0.2, 0), "requirement.life.value");
    let truth = failed_by(&tree, shape, time, REFERENCE_ERROR);
    let report = report(time, 1e6 * truth, 0.02, seed + 1);
    let verdict = &report["requirement"];
    Outcome {
        holds: [holds(&verdict["failed"], truth), holds(&verdict["life"], time)],
        ratio: at(verdict, "failed.value") / truth,
        has_notice: codes(&report)
            .iter()
            .any(|code| ["unreliableTail", "precisionNotReached"].contains(code)),
    }
}

fn assert_covers(name: &str, generate: fn(&mut Stream) -> Case, cases: u64) {
    let outcomes: Vec<Outcome> = (0..cases).into_par_iter().map(|seed| check(generate, seed)).collect();
    let held = [0, 1].map(|figure| outcomes.iter().filter(|outcome| outcome.holds[figure]).count() as f64);
    let ratios = || outcomes.iter().map(|outcome| outcome.ratio);
    let (lowest, highest) = (ratios().fold(f64::INFINITY, f64::min), ratios().fold(0.0, f64::max));
    let (mean, notices) =
        (ratios().sum::<f64>() / cases as f64, outcomes.iter().filter(|outcome| outcome.has_notice).count());
    println!(
        "{cases} {name}: {held:?} held, ratios {lowest:.3} to {highest:.3} with mean {mean:.4}, {notices} notices"
    );
    // Three standard deviations below 95%.
    let min_held = 0.95 * cases as f64 - 3.0 * (0.95 * 0.05 * cases as f64).sqrt();
    assert!(held[0] >= min_held && held[1] >= min_held, "{held:?} of {cases}");
    assert!(lowest > 0.9 && highest < 1.1 && notices == 0, "{lowest} to {highest}, {notices} notices");
}

#[test]
fn intervals_hold_on_generated_tables() {
    assert_covers("tables", table, 60);
}

#[test]
fn intervals_hold_on_generated_chips() {
    assert_covers("chips", tiled_chip, 40);
}

#[test]
#[ignore = "it takes about ten minutes"]
fn intervals_hold_on_thousands_of_generated_cases() {
    assert_covers("tables", table, 1500);
    assert_covers("chips", tiled_chip, 1000);
}

#[test]
fn the_reference_cases_with_competing_paths_pass_on_any_seed() {
    for case in read_json(&project("tests/reference/failure-paths.json")).as_array().unwrap() {
        let expected: &Value = &case["expect"][0];
        for seed in 0..10 {
            let solver = json!({ "seed": seed, "trials": 200, "curves": false });
            let verdict = &run(&with(&case["scenario"], json!({ "solver": solver })))["requirement"];
            assert_close(at(verdict, "failed.value"), at(expected, "value"), 0.05);
            assert_eq!([&verdict["met"], &verdict["conclusive"]], [false, true]);
        }
    }
}
