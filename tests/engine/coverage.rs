//! A 95% interval must hold the exact answer about 95 times in 100, also when the run chose when to stop.

use crate::multicore::Naive;
use crate::redundancy::chip;
use crate::support::*;
use serde_json::{Value, json};

const RUNS: u32 = 400;

/// Each sampler gets a precision that it reaches only well after the least number of trials, and a loose one.
fn assert_covers(scenario: &Value, exact: f64, curves: bool, precisions: [(&str, f64); 2]) {
    for (sampler, tight) in precisions {
        let mut earliest_stop = 0;
        for precision in [0.1, tight] {
            let solver = |seed| json!({ "method": "monteCarlo", "sampler": sampler, "precision": precision, "seed": seed, "curves": curves });
            let reports: Vec<Value> =
                (0..RUNS).map(|seed| run(&with(scenario, json!({ "solver": solver(seed) })))).collect();
            let held = reports
                .iter()
                .filter(|report| (at(report, "mttf.low")..=at(report, "mttf.high")).contains(&exact))
                .count();
            let stops: std::collections::BTreeSet<u64> =
                reports.iter().map(|report| at(report, "trials") as u64).collect();
            println!("{} {sampler} ±{precision}: {held} of {RUNS}, stopping at {stops:?}", scenario["model"]);
            // Three standard deviations either side of 380.
            assert!((367..=393).contains(&held), "{sampler} at {precision}: {held} of {RUNS}");
            assert!(stops.last() > Some(&earliest_stop), "the stopping rule was not at work");
            earliest_stop = *stops.first().unwrap();
        }
    }
}

fn assert_redundancy_covers(curves: bool, precisions: [(&str, f64); 2]) {
    let scenario = chip(json!({}));
    assert_covers(&scenario, at(&run(&scenario), "mttf.value"), curves, precisions);
}

fn assert_multicore_covers(curves: bool, precisions: [(&str, f64); 2]) {
    // With exponential lives the mesh is a Markov chain over the sets of failed cores.
    fn mean_life(mesh: &Naive, alive: &mut [bool]) -> f64 {
        let Some(rates) = mesh.rates(alive, mesh.phases[0].0) else { return 0.0 };
        let mut weighted = 1.0;
        for (core, &rate) in rates.iter().enumerate().filter(|pair| *pair.1 > 0.0) {
            alive[core] = false;
            weighted += rate * mean_life(mesh, alive);
            alive[core] = true;
        }
        weighted / rates.iter().sum::<f64>()
    }
    let mesh = Naive { shape: 1.0, phases: &[(0.66, 1.0)], ..Naive::PAPER };
    let scenario = with(&mesh.scenario(), json!({ "baselines": false }));
    assert_covers(&scenario, mean_life(&mesh, &mut [true; 12]), curves, precisions);
}

#[test]
fn redundancy_intervals_hold_the_exact_mean() {
    assert_redundancy_covers(false, [("plain", 3e-3), ("auto", 2e-4)]);
}

#[test]
fn multicore_intervals_hold_the_exact_mean() {
    assert_multicore_covers(false, [("plain", 1.2e-2), ("auto", 1e-3)]);
}

/// The rule for stopping is the same with curves, but its groups of trials are eight times as large.
#[test]
#[ignore = "it takes a minute"]
fn intervals_hold_the_exact_mean_with_curves_too() {
    assert_redundancy_covers(true, [("plain", 1e-3), ("auto", 2e-5)]);
    assert_multicore_covers(true, [("plain", 4e-3), ("auto", 2e-4)]);
}

#[test]
fn the_intervals_of_percentiles_hold_the_exact_ones_in_small_samples_too() {
    let scenario = json!({ "version": 1, "model": "chip", "synthetic": { "rows": 1, "cols": 1 } });
    let exact = run(&scenario);
    for trials in [5, 50, 100, 1000] {
        let sampled = |seed| {
            run(&with(
                &scenario,
                json!({ "solver": { "method": "monteCarlo", "sampler": "plain", "trials": trials, "seed": seed } }),
            ))
        };
        let reports: Vec<Value> = (0..RUNS).map(sampled).collect();
        for (place, truth) in list(&exact, "percentiles").iter().map(|exact| at(exact, "value")).enumerate() {
            let holds = |report: &&Value| {
                let found = &report["percentiles"][place];
                (at(found, "low")..=found["high"].as_f64().unwrap_or(f64::INFINITY)).contains(&truth)
            };
            let held = reports.iter().filter(holds).count();
            println!("percentile {place}, {trials} trials: {held} of {RUNS}");
            assert!(
                held >= 367 && (trials < 1000 || held <= 397),
                "percentile {place}, {trials} trials: {held} of {RUNS}"
            );
        }
    }
}

#[test]
fn the_intervals_of_a_tail_hold_the_exact_share_and_life() {
    for life in [json!({ "kind": "weibull", "shape": 2 }), json!({ "kind": "lognormal", "sigma": 0.5 })] {
        let cores = json!({ "cores": 6, "active": 3, "required": 3, "load": 1, "life": life });
        let at_time =
            |time: f64| with(&chip(cores.clone()), json!({ "requirement": { "time": time, "ppm": 0.01 } }));
        let scenario = at_time(1.1 * at(&run(&at_time(1.0)), "requirement.life.value"));
        let exact = &run(&scenario)["requirement"];
        let verdict = |seed| {
            let solver = json!({ "method": "monteCarlo", "trials": 100, "tailPrecision": 0.1, "curves": false, "seed": seed });
            run(&with(&scenario, json!({ "solver": solver })))["requirement"].clone()
        };
        let verdicts: Vec<Value> = (0..RUNS).map(verdict).collect();
        for figure in ["failed", "life"] {
            let truth = at(&exact[figure], "value");
            let held = verdicts.iter().filter(|verdict| holds(&verdict[figure], truth)).count();
            assert!((367..=397).contains(&held), "{life}, {figure}: {held} of {RUNS}");
        }
    }
}
