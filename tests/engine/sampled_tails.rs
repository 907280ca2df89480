//! Importance sampling of early failures, against closed forms, chains, enumeration and plain trials.

use crate::chip::grid;
use crate::exact_tails::at_least_failed;
use crate::markov::chain;
use crate::multicore::mesh;
use crate::redundancy::chip;
use crate::support::*;
use serde_json::{Value, json};

/// Returns the verdict of importance sampling, which must be as precise as asked.
#[track_caller]
fn sampled_verdict(scenario: &Value, time: f64, ppm: f64) -> Value {
    let solver = json!({ "method": "monteCarlo", "precision": 0.1, "curves": false, "seed": 2 });
    let report =
        run(&with(scenario, json!({ "requirement": { "time": time, "ppm": ppm }, "solver": solver })));
    let verdict = &report["requirement"];
    assert!(at(verdict, "failed.high") / at(verdict, "failed.value") < 1.021, "{verdict}");
    assert_eq!(verdict["method"], "monteCarlo");
    verdict.clone()
}

/// Compares the share and the life where so many `ppm` have failed, with those of a scenario whose curve is exact.
#[track_caller]
fn assert_as_exact(sampled: &Value, exact: &Value, ppm: f64) {
    let report = run(&with(exact, json!({ "requirement": { "time": 1, "ppm": ppm } })));
    assert_eq!(report["requirement"]["method"], "exact");
    let verdict = sampled_verdict(sampled, at(&report, "requirement.life.value"), ppm);
    assert_agree(&verdict["failed"], &known(ppm / 1e6));
    assert_agree(&verdict["life"], &report["requirement"]["life"]);
}

/// Compares with independent lives, where about one in a thousand has failed.
#[track_caller]
fn assert_as_plain(scenario: &Value, trials: u32) {
    let time = at(&sampled_verdict(scenario, at(&run(scenario), "percentiles.0.value"), 1e3), "life.value");
    let solver =
        json!({ "method": "monteCarlo", "sampler": "plain", "trials": trials, "curves": false, "seed": 4 });
    let plain = run(&with(scenario, json!({ "times": [time], "solver": solver })));
    assert_agree(&sampled_verdict(scenario, time, 1e3)["failed"], find(&plain, "reliabilityAt.0.failed"));
}

#[test]
fn every_life_law_agrees_with_its_exact_tail_with_and_without_spares() {
    for life in [
        json!({ "kind": "weibull", "shape": 0.5 }),
        json!({ "kind": "weibull", "shape": 8 }),
        json!({ "kind": "lognormal", "sigma": 0.5 }),
        json!({ "kind": "linearFailureRate", "a": 0.1, "b": 1 }),
        json!({ "kind": "exponential" }),
    ] {
        for (active, ppm) in [(4, 1e-6), (4, 1e3), (8, 1e-9), (8, 1.0)] {
            let cores = json!({ "cores": 8, "active": active, "required": 4, "load": 1, "life": life, "scaleIdle": 3 });
            assert_as_exact(&chip(cores.clone()), &chip(cores), ppm);
        }
    }
}

#[test]
fn ageing_spares_and_a_switch_that_fails_follow_their_markov_chain() {
    // Two slots and three spares. A state counts the cores that are lost.
    let (working, waiting, success) = (2.0 / 3.0, 1.0 / 7.0, 0.9f64);
    let mut transitions = Vec::new();
    for lost in 0..4 {
        let spares = 3 - lost;
        for duds in 0..=spares {
            let chance = (1.0 - success).powi(duds as i32) * if duds < spares { success } else { 1.0 };
            let while_waiting = if duds == 0 { waiting * spares as f64 } else { 0.0 };
            transitions.push((lost, lost + 1 + duds, working * chance + while_waiting));
        }
    }
    let scenario = chip(json!({
        "cores": 5, "active": 2, "required": 2, "load": 2, "life": { "kind": "exponential" },
        "scaleSpare": 7, "switchSuccess": success,
    }));
    for ppm in [1e-6, 1.0, 1e4] {
        assert_as_exact(&scenario, &chain(5, transitions.clone()), ppm);
    }
}

#[test]
fn an_ageing_table_of_exponential_lives_follows_its_markov_chain() {
    let table = "# 900 600\n0 0 350\n1 550 0\n";
    let scenario = json!({ "version": 1, "model": "multicore", "agingTable": { "text": table }, "shape": 1 });
    let rates = [(0, 1, 1.0 / 900.0), (0, 2, 1.0 / 600.0), (1, 3, 1.0 / 350.0), (2, 3, 1.0 / 550.0)];
    for ppm in [1e-6, 1e3] {
        assert_as_exact(&scenario, &chain(4, rates), ppm);
    }
}

#[test]
fn phases_without_heat_follow_the_binomial_law() {
    let phases = [0.6, 0.2].map(|utilization| json!({ "utilization": utilization, "duration": 900 }));
    let thermal = json!({ "selfHeatingK": 0, "neighbourHeatingK": 0 });
    let scenario = mesh(json!({ "workload": phases, "thermal": thermal, "baselines": false }));
    let first_failure = at(&run(&with(&scenario, json!({ "required": 12 }))), "mttf.value");
    let scale = first_failure * 12f64.sqrt() / libm::tgamma(1.5);
    for time in [0.3 * scale, 0.02 * scale] {
        let failed = at_least_failed(12, 5, (time / scale).powi(2));
        assert_agree(&sampled_verdict(&scenario, time, 1.0)["failed"], &known(failed));
    }
}

#[test]
fn heated_phases_agree_with_plain_trials() {
    for name in ["multicore-phases-monthly", "multicore-phases-five-years", "multicore-overload"] {
        assert_as_plain(&with(&example(name), json!({ "baselines": false })), 1_000_000);
    }
}

#[test]
fn a_tiled_chip_agrees_with_plain_trials() {
    assert_as_plain(&example("chip-spare-tiles"), 400_000);
}

/// Its blocks wear alike, whatever their heat.
fn unheated(floorplan: &str, power: &str, degradation: Value) -> Value {
    let constants = json!({ "electromigration": { "activationEnergyEv": 0 } });
    let wear = json!({ "mechanisms": ["electromigration"], "constants": constants, "shape": 2 });
    crate::chip::chip(
        floorplan,
        with(&wear, json!({ "power": { "text": power }, "degradation": degradation })),
    )
}

#[test]
fn far_out_a_tiled_chip_without_heat_is_the_redundancy_model() {
    let (floorplan, power) = grid(3, |x, y| (1 + x + y) as f64);
    let scale = 30.0 * 3.0 / libm::tgamma(1.5);
    for (required, active) in [(5, 9), (6, 6)] {
        let tiled = unheated(&floorplan, &power, json!({ "required": required, "active": active }));
        let same = chip(json!({
            "cores": 9, "active": active, "required": required, "load": 1,
            "life": { "kind": "weibull", "shape": 2 }, "scaleBusy": scale, "scaleIdle": scale,
        }));
        for ppm in [1e-8, 1.0] {
            assert_as_exact(&tiled, &same, ppm);
        }
    }
}

/// The most tiles of a 4×4 mesh that are connected, among those whose bits are set.
fn largest_part(mut alive: u32) -> u32 {
    let mut largest = 0;
    while alive != 0 {
        let mut part = 1 << alive.trailing_zeros();
        for _ in 0..16 {
            part |= alive & ((part << 4) | (part >> 4) | ((part & 0x7777) << 1) | ((part & 0xeeee) >> 1));
        }
        (largest, alive) = (largest.max(part.count_ones()), alive & !part);
    }
    largest
}

#[test]
fn routers_that_split_the_mesh_agree_with_counting_every_set_of_them() {
    let tile = |tile: u32| {
        let (x, y) = (0.002 * f64::from(tile % 4), 0.002 * f64::from(tile / 4));
        // The cores are too small to take any of the failures.
        format!("core{tile} 1e-6 1e-6 {x} {y}\nrouter{tile} 0.0019 0.002 {} {y}\n", x + 1e-6)
    };
    let power: String = (0..16).map(|tile| format!("core{tile} 1e-6\nrouter{tile} 1\n")).collect();

    let scenario = unheated(&(0..16).map(tile).collect::<String>(), &power, json!({ "required": 9 }));

    let scale = 30.0 * 4.0 / libm::tgamma(1.5);
    for time in [0.2 * scale, 0.02 * scale, 0.002 * scale] {
        let dead = -(-(time / scale).powi(2)).exp_m1();
        let chance = |alive: u32| {
            (1.0 - dead).powi(alive.count_ones() as i32) * dead.powi(16 - alive.count_ones() as i32)
        };
        let failed = (0..1 << 16).filter(|&alive| largest_part(alive) < 9).map(chance).sum();
        if failed > 1e-15 {
            assert_agree(&sampled_verdict(&scenario, time, 1.0)["failed"], &known(failed));
        } else {
            let report = run(&with(&scenario, json!({ "requirement": { "time": time, "ppm": 1 } })));
            let verdict = &report["requirement"];
            assert!(at(verdict, "failed.high") >= failed && verdict["met"] == true, "{failed}: {verdict}");
        }
    }
}

#[test]
fn the_curve_of_early_failures_runs_from_a_part_in_a_billion_within_its_band() {
    let scenario = chip(json!({ "active": 36, "scaleIdle": 3 }));
    let report =
        run(&with(&scenario, json!({ "solver": { "method": "monteCarlo", "tailCurve": true, "seed": 1 } })));
    let curve = list(&report, "tail");
    assert_close(at(&curve[0], "value"), 1e-9, 1e-9);
    assert!(at(&curve[curve.len() - 1], "value") > 0.99);
    for point in curve {
        assert_agree(point, &known(at_least_failed(36, 5, (at(point, "time") / 3.0).powi(4))));
    }
}

#[test]
fn a_limit_inside_the_interval_is_not_conclusive() {
    let scenario = chip(json!({}));
    let verdict = |ppm: f64| sampled_verdict(&scenario, 1.6, ppm);
    assert_eq!([&verdict(0.5)["met"], &verdict(0.5)["conclusive"]], [false, true]);
    assert_eq!([&verdict(2.0)["met"], &verdict(2.0)["conclusive"]], [true, true]);
    assert_eq!(verdict(1.0664)["conclusive"], false);
}

#[test]
fn the_number_of_threads_cannot_change_a_tail() {
    let scenario = with(&example("chip-spare-tiles"), json!({ "requirement": { "time": 1, "ppm": 1 } }));
    let on = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| run(&scenario))
    };
    assert_eq!(on(1), on(5));
}

/// An ageing table. `scale` gets the set of failed cores as bits, and a working core.
fn tabled(cores: usize, required: usize, shape: f64, scale: &dyn Fn(usize, usize) -> f64) -> Value {
    let row = |set: usize| {
        let has_failed = |core: &usize| set >> core & 1 == 1;
        let failed: Vec<String> = (0..cores).filter(has_failed).map(|core| core.to_string()).collect();
        let cell = |core: usize| if has_failed(&core) { 0.0 } else { scale(set, core) }.to_string();
        let scales: Vec<String> = (0..cores).map(cell).collect();
        format!("{} {}\n", if set == 0 { "#".into() } else { failed.join(",") }, scales.join(" "))
    };
    let sets = (0..1usize << cores).filter(|set| set.count_ones() as usize <= cores - required);
    let text: String = sets.map(row).collect();
    json!({ "version": 1, "model": "multicore", "shape": shape, "baselines": false, "agingTable": { "text": text } })
}

#[test]
fn a_failure_that_brings_on_all_the_others_sets_the_tail() {
    for (cores, required, fatal, shape, hazard) in
        [(2, 1, 1, 6.0, 5e-11f64), (6, 2, 1, 2.0, 1e-9), (6, 2, 2, 2.0, 1e-6), (9, 5, 2, 2.0, 1e-5)]
    {
        let truth = at_least_failed(cores as u32, fatal, hazard);
        let scenario =
            tabled(cores, required, shape, &|set, _| if set.count_ones() < fatal { 1e5 } else { 1e-5 });
        let verdict = sampled_verdict(&scenario, 1e5 * hazard.powf(1.0 / shape), 1e6 * truth);
        assert_agree(&verdict["failed"], &known(truth));
    }
}

/// Two cores: the first fails at some time s, and the other then wears `speed_up` times as fast.
#[test]
fn a_survivor_that_wears_far_faster_follows_its_integral() {
    for (shape, speed_up, time) in [(6.0, 333.0, 2000.0), (3.0, 3333.0, 100.0), (4.0, 30.0, 2100.0f64)] {
        let hazard = |hours: f64| (hours / 1e5).powf(shape);
        let in_step = |step: u32| {
            let [from, middle, to] = [0.0, 0.5, 1.0].map(|part| time * (f64::from(step) + part) / 1e5);
            2.0 * (hazard(to) - hazard(from))
                * -(hazard(middle) - hazard(middle + speed_up * (time - middle))).exp_m1()
        };
        let truth: f64 = (0..100_000).map(in_step).sum();
        let scenario = tabled(2, 1, shape, &|set, _| if set == 0 { 1e5 } else { 1e5 / speed_up });
        assert_agree(&sampled_verdict(&scenario, time, 1e6 * truth)["failed"], &known(truth));
    }
}

#[test]
fn a_sturdy_core_whose_failure_is_fatal_is_not_missed() {
    for (cores, required, sturdiness) in [(4, 2, 100.0), (8, 5, 30.0f64)] {
        let scale = |set: usize, core: usize| match (set & 1, core) {
            (1, _) => 1e-5,
            (_, 0) => 1e5 * sturdiness,
            _ => 1e5,
        };
        let hazard = 1e-5f64;
        let truth = hazard / sturdiness.powi(2) + at_least_failed(cores - 1, cores - required + 1, hazard);
        let scenario = tabled(cores as usize, required as usize, 2.0, &scale);
        assert_agree(&sampled_verdict(&scenario, 1e5 * hazard.sqrt(), 1e6 * truth)["failed"], &known(truth));
    }
}

/// Twelve cores of which eight must fail. Once the first four have, the rest fail a hundred times as fast.
#[test]
fn a_run_too_short_for_its_diagnostics_widens_its_interval_and_says_so() {
    let speed_up = |chosen: usize| if chosen == 4 { 100.0 } else { 1.0 };
    let scenario = tabled(12, 5, 1.0, &|set, _| 1e5 / speed_up((set & 15).count_ones() as usize));
    // A state counts the failures among the first four cores and among the others.
    let states = (0..=4).flat_map(|chosen| (0..8 - chosen).map(move |other| (chosen, other)));
    let index = |state| states.clone().position(|other| other == state).unwrap_or(states.clone().count());
    let transitions = states.clone().flat_map(|(chosen, other)| {
        let rate = |cores: usize| cores as f64 * speed_up(chosen) / 1e5;
        [((chosen + 1, other), rate(4 - chosen)), ((chosen, other + 1), rate(8 - other))]
            .map(|(to, rate)| (index((chosen, other)), index(to), rate))
    });
    let exact = chain(states.clone().count() + 1, transitions.filter(|transition| transition.2 > 0.0));
    let time = at(
        &run(&with(&exact, json!({ "requirement": { "time": 1, "ppm": 0.01 } }))),
        "requirement.life.value",
    );
    let mut widened = 0;
    for seed in 0..3 {
        let solver = json!({ "seed": seed, "maxTrials": 1000, "curves": false });
        let report =
            run(&with(&scenario, json!({ "requirement": { "time": time, "ppm": 0.01 }, "solver": solver })));
        let verdict = &report["requirement"];
        if codes(&report).contains(&"unreliableTail") {
            widened += 1;
            assert!(holds(&verdict["failed"], 1e-8) && holds(&verdict["life"], time), "{verdict}");
            assert_eq!(verdict["conclusive"], false);
        }
    }
    assert!(widened >= 2, "{widened}");
}
