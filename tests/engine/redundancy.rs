use crate::support::*;
use proptest::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

pub fn chip(changes: Value) -> Value {
    let base = json!({
        "version": 1, "model": "redundancy", "cores": 36, "active": 34, "required": 32, "load": 10,
        "life": { "kind": "weibull", "shape": 4 }, "scaleBusy": 3, "scaleIdle": 10, "solver": { "seed": 1 },
    });
    with(&base, changes)
}

fn sampled(scenario: &Value, trials: u32) -> Value {
    run(&with(scenario, json!({ "solver": { "method": "monteCarlo", "trials": trials, "seed": 5 } })))
}

fn any_law() -> impl Strategy<Value = Value> {
    prop_oneof![
        (0.5..12.0).prop_map(|shape: f64| json!({ "kind": "weibull", "shape": shape })),
        (0.0..2.0, 0.01..2.0)
            .prop_map(|(a, b): (f64, f64)| json!({ "kind": "linearFailureRate", "a": a, "b": b })),
        (0.1..1.2).prop_map(|sigma: f64| json!({ "kind": "lognormal", "sigma": sigma })),
        Just(json!({ "kind": "exponential" })),
    ]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn exact_and_sampled_agree(life in any_law(), required in 1..40u32, extra in 0..5u32, spares in 0..6u32, busy in 0.05..1.0f64) {
        let scenario = chip(json!({
            "life": life, "required": required, "active": required + extra, "cores": required + extra + spares,
            "load": busy * f64::from(required), "solver": { "method": "exact", "seed": 1 },
        }));
        let exact = run(&scenario);
        let times: Vec<f64> = list(&exact, "percentiles").iter().map(|point| at(point, "value")).collect();
        let found = sampled(&with(&scenario, json!({ "times": times })), 100_000);
        assert_agree(&exact["mttf"], &found["mttf"]);
        for (index, alive) in [0.99, 0.9, 0.5].into_iter().enumerate() {
            assert_close(at(&found, &format!("reliabilityAt.{index}.value")), alive, 0.015);
        }
        for (exact, found) in numbers(&exact, "sojourn").into_iter().zip(numbers(&found, "sojourn")) {
            assert_close(found, exact, 0.03);
        }
        assert_close(numbers(&found, "sojourn").iter().sum(), at(&found, "mttf.value"), 1e-9);
    }
}

#[test]
fn one_slot_lives_the_sum_of_its_cores_lives() {
    for (life, mean) in [
        (json!({ "kind": "weibull", "shape": 0.25 }), 24.0),
        (json!({ "kind": "weibull", "shape": 20 }), libm::tgamma(1.05)),
        (json!({ "kind": "lognormal", "sigma": 2 }), 2f64.exp()),
        (json!({ "kind": "linearFailureRate", "a": 0, "b": 4 }), std::f64::consts::PI.sqrt() / 4.0),
    ] {
        for cores in [1, 6, 5000] {
            let report = run(&chip(
                json!({ "life": life, "cores": cores, "active": 1, "required": 1, "load": 1, "solver": { "method": "exact", "curves": false } }),
            ));
            let expected = 3.0 * mean * f64::from(cores);
            assert_close(at(&report, "mttf.value"), expected, 2e-8);
            assert!(
                (at(&report, "mttf.low")..=at(&report, "mttf.high")).contains(&expected),
                "{life} {cores}"
            );
        }
    }
}

#[test]
fn the_hybrid_integrals_reproduce_the_exponential_closed_form() {
    let hybrid =
        |life: Value| run(&chip(json!({ "life": life, "cores": 14, "active": 9, "required": 3, "load": 2 })));
    let (integrated, closed) = (
        hybrid(json!({ "kind": "weibull", "shape": 1.000000001 })),
        hybrid(json!({ "kind": "exponential" })),
    );
    for (integrated, closed) in numbers(&integrated, "sojourn").into_iter().zip(numbers(&closed, "sojourn")) {
        assert_close(integrated, closed, 1e-7);
    }
}

#[test]
fn exact_curves_match_erlangs_law() {
    // The first takes the Markov chain; the second, the renewal integrals.
    for life in [json!({ "kind": "exponential" }), json!({ "kind": "weibull", "shape": 1.000000001 })] {
        let report =
            run(&chip(json!({ "life": life, "active": 32, "scaleIdle": 3, "times": [0.5, 0, 1e9] })));
        let erlang = |time: f64| {
            let terms = [1.0, 1.0, 2.0, 6.0, 24.0]
                .into_iter()
                .zip(0..)
                .map(|(factorial, n)| (time * 32.0 / 3.0).powi(n) / factorial);
            let terms: Vec<f64> = terms.map(|term| term * (-time * 32.0 / 3.0).exp()).collect();
            (terms.iter().sum::<f64>(), 32.0 / 3.0 * terms[4])
        };
        assert_eq!(report["curveMethod"], "exact");
        assert!(report.get("seed").is_none());
        for point in list(&report, "reliability").iter().chain(list(&report, "reliabilityAt")) {
            assert!((at(point, "value") - erlang(at(point, "time")).0).abs() < 2e-6, "{point}");
        }
        for point in &list(&report, "hazard")[3..] {
            let (alive, density) = erlang(at(point, "time"));
            assert_close(at(point, "value"), density / alive, 1e-7);
        }
        assert_close(erlang(at(&report, "percentiles.1.value")).0, 0.9, 5e-9);
    }
}

#[test]
fn the_sampled_hazard_of_a_series_chip_is_the_sum_of_its_cores() {
    let report = sampled(&chip(json!({ "cores": 32, "active": 32, "scaleIdle": 3 })), 400_000);
    for point in list(&report, "hazard") {
        assert_close(at(point, "value"), 32.0 * 4.0 * at(point, "time").powi(3) / 81.0, 0.06);
    }
}

/// Follows every core in clock time, which the engine never does. Gives the time spent in each state.
fn naive_life(random: &mut Xoshiro256PlusPlus, scale_spare: f64, switch_success: f64) -> Vec<f64> {
    let mut draw = |count: usize| -> Vec<f64> {
        (0..count).map(|_| (-random.random::<f64>().ln()).powf(1.0 / 1.5)).collect()
    };
    let (mut working, mut waiting, mut sojourn) = (draw(4), draw(4), vec![0.0; 7]);
    while working.len() >= 2 {
        let busy = 1.5 / working.len() as f64;
        let rate = busy / 3.0 + (1.0 - busy) / 10.0;
        let step = working
            .iter()
            .map(|life| life / rate)
            .chain(waiting.iter().map(|life| life * scale_spare))
            .fold(f64::MAX, f64::min);
        sojourn[8 - working.len() - waiting.len()] += step;
        working = working.iter().map(|life| life - step * rate).filter(|&life| life > 1e-12).collect();
        waiting = waiting.iter().map(|life| life - step / scale_spare).filter(|&life| life > 1e-12).collect();
        while working.len() < 4
            && let Some(spare) = waiting.pop()
        {
            working.extend(random.random_bool(switch_success).then_some(spare));
        }
    }
    sojourn
}

#[test]
fn imperfect_spares_agree_with_a_naive_simulation() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    for (scale_spare, switch_success) in [(5.0, 1.0), (1e15, 0.6), (8.0, 0.8), (1e15, 0.0)] {
        let report = run(&chip(json!({
            "cores": 8, "active": 4, "required": 2, "load": 1.5, "life": { "kind": "weibull", "shape": 1.5 },
            "scaleSpare": scale_spare, "switchSuccess": switch_success,
        })));
        assert_eq!(report["method"], "monteCarlo");
        let lives: Vec<_> =
            (0..60_000).map(|_| naive_life(&mut random, scale_spare, switch_success)).collect();
        assert_agree(
            &report["mttf"],
            &estimate_of(&lives.iter().map(|life| life.iter().sum()).collect::<Vec<_>>()),
        );
        for (state, time) in numbers(&report, "sojourn").into_iter().enumerate() {
            assert_close(time, lives.iter().map(|life| life[state]).sum::<f64>() / 6e4, 0.03);
        }
    }
}

#[test]
fn the_largest_chip_is_solved_and_sampled_alike() {
    let scenario = chip(
        json!({ "cores": 100_000, "active": 100_000, "required": 50_000, "load": 20_000, "solver": { "curves": false } }),
    );
    assert_agree(&run(&scenario)["mttf"], &sampled(&scenario, 500)["mttf"]);
}

#[test]
fn auto_keeps_the_mean_exact_and_samples_only_what_it_must() {
    let report = run(&chip(json!({})));
    assert_eq!(
        (&report["method"], &report["curveMethod"], &report["seed"]),
        (&json!("exact"), &json!("monteCarlo"), &json!(1))
    );
    assert_eq!(run(&chip(json!({ "cores": 1000 })))["method"], "monteCarlo");
}

#[test]
fn the_design_search_finds_the_papers_best_split() {
    let report = run(&chip(json!({ "designSearch": { "extraCores": 4 } })));
    let search = &report["designSearch"];
    assert_eq!(
        (at(search, "best.active"), at(search, "best.spares"), list(search, "designs").len()),
        (35.0, 1.0, 15)
    );
    assert_close(at(search, "steps.1.gain"), 2.77269891 - 2.20392461, 2e-8);
    assert_eq!(at(search, "best.published.0.mttf"), 3.6219);
    let found = sampled(&chip(json!({ "designSearch": { "extraCores": 4 } })), 20_000);
    for (exact, found) in list(search, "designs").iter().zip(list(&found, "designSearch.designs")) {
        assert_agree(&exact["mttf"], &found["mttf"]);
    }
}

#[test]
fn both_queues_age_the_cores_alike_and_differ_in_response_time() {
    let queued = |kind| {
        run(&chip(
            json!({ "load": "-", "queue": { "kind": kind, "arrivalRate": 80, "tasksPerArrival": 4, "serviceRate": 10 } }),
        ))
    };
    let (central, per_core) = (queued("central"), queued("perCore"));
    assert_eq!(central["mttf"], run(&chip(json!({ "load": 32 })))["mttf"]);
    assert_eq!(central["mttf"], per_core["mttf"]);
    assert_close(at(&per_core, "responseTime.0"), 1.0 / (10.0 - 320.0 / 34.0), 1e-12);
    assert!(at(&central, "responseTime.0") < at(&per_core, "responseTime.0"));
    assert_eq!((find(&central, "responseTime.4"), at(&central, "utilization.4")), (&Value::Null, 1.0));
}
