use crate::support::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

fn network(changes: Value) -> Value {
    with(
        &read_json(&project("examples/noc.json")),
        with(&json!({ "solver": { "trials": 40_000, "seed": 1 } }), changes),
    )
}

/// Only the connections can fail, each at 1 an hour.
fn links_only(mesh: Value) -> Value {
    let rate = 2 * mesh.as_array().unwrap().len() + 1;
    network(
        json!({ "mesh": mesh, "routerRate": rate, "modules": [{ "name": "links", "role": "crossbar", "share": 1 }], "channel": { "rate": 0 } }),
    )
}

fn exact(report: &Value) -> Value {
    json!({ "value": report["structuralMttf"], "low": report["structuralMttf"], "high": report["structuralMttf"] })
}

#[test]
fn injection_agrees_with_the_exact_life() {
    let hot = json!([{ "position": [0, 0, 0], "rate": 3e-5 }, { "position": [1, 1, 2], "rate": 0 }]);
    let sturdy = json!([
        { "name": "a", "role": "buffer", "share": 0.2, "protection": { "parts": 3, "required": 2, "spares": 4, "reduction": 0.5 } },
        { "name": "b", "role": "crossbar", "share": 0.7, "duty": 0.8, "protection": { "spares": 1, "checker": 0.3 } },
        { "name": "c", "role": "other", "share": 0.1, "protection": { "spares": 3 } },
    ]);
    let scenarios = [
        network(json!({})),
        network(json!({ "faultTolerantRouting": false, "mesh": [1, 5] })),
        network(
            json!({ "routers": hot, "modules": sturdy, "channel": { "rate": 1e-7, "protection": { "spares": 3 } } }),
        ),
        network(json!({ "mesh": [40, 50, 50] })),
        links_only(json!([6, 5])),
    ];
    for report in scenarios.iter().map(run) {
        assert_agree(find(&report, "injection.paper.mttf"), &exact(&report));
        assert!(
            at(&report, "injection.connectivity.mttf.value") <= at(&report, "injection.paper.mttf.value")
        );
    }
}

#[test]
fn all_terminal_injection_agrees_with_a_full_search_after_every_fault() {
    let beside = |a: usize, b: usize| (a / 4).abs_diff(b / 4) + (a % 4).abs_diff(b % 4) == 1;
    let links: Vec<_> =
        (0..12).flat_map(|a| (0..12).map(move |b| (a, b))).filter(|&(a, b)| beside(a, b)).collect();
    let connected = |links: &[(f64, (usize, usize))]| {
        let (mut from_first, mut to_first) = (1u32, 1u32);
        for &(_, (a, b)) in links.iter().cycle().take(12 * links.len()) {
            (from_first, to_first) =
                (from_first | (from_first >> a & 1) << b, to_first | (to_first >> b & 1) << a);
        }
        from_first & to_first == 0xfff
    };
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let trial = |_| {
        let mut failures: Vec<_> = links.iter().map(|&link| (-random.random::<f64>().ln(), link)).collect();
        failures.sort_by(|a, b| a.0.total_cmp(&b.0));
        let survived = (0..).find(|&count| !connected(&failures[count + 1..])).unwrap();
        (failures[survived].0, survived as f64)
    };
    let (lives, faults): (Vec<f64>, Vec<f64>) = (0..20_000).map(trial).unzip();
    let report = run(&links_only(json!([4, 3])));
    assert_agree(find(&report, "injection.connectivity.mttf"), &estimate_of(&lives));
    assert_close(
        at(&report, "injection.connectivity.faultsSurvived"),
        faults.iter().sum::<f64>() / 2e4,
        0.015,
    );
    assert!(at(&report, "injection.connectivity.deviation") < -0.1);
}

#[test]
fn without_redundancy_the_paper_is_exact_and_a_routers_own_rate_counts() {
    let modules = json!([{ "name": "all", "role": "other", "share": 1, "duty": 0.5, "protection": { "reduction": 0.2, "checker": 0.05 } }]);
    let own = json!([{ "position": [1, 0], "rate": 7e-6 }]);
    let report = run(&network(
        json!({ "mesh": [2, 2], "modules": modules, "channel": { "rate": 0 }, "routers": own }),
    ));
    for path in ["mttf.value", "structuralMttf"] {
        assert_close(at(&report, path), 1.0 / (1e-5 * 0.5 * 0.25), 1e-9);
    }
    assert_close(at(&report, "fit"), 1250.0, 1e-12);
    assert_eq!(
        (at(&report, "failureCases.otherModules"), at(&report, "injection.paper.faultsSurvived")),
        (1.0, 0.0)
    );
}

#[test]
fn each_improvement_gains_what_it_says() {
    let scenario = network(json!({ "faultTolerantRouting": false, "faultInjection": false }));
    let report = run(&scenario);
    assert!(list(&report, "improvements").is_sorted_by(|a, b| at(a, "gain") >= at(b, "gain")));
    assert_close(list(&report, "modules").iter().map(|module| at(module, "failureShare")).sum(), 1.0, 1e-12);
    for step in list(&report, "improvements") {
        let mut changed = scenario.clone();
        let slot = step["path"].as_str().unwrap().split('.').fold(&mut changed, |value, key| {
            match key.parse::<usize>() {
                Ok(index) => &mut value[index],
                Err(_) => &mut value[key],
            }
        });
        *slot = if slot.is_boolean() { json!(true) } else { step["value"].clone() };
        assert_close(
            at(&run(&changed), "mttf.value") / at(&report, "mttf.value"),
            1.0 + at(step, "gain"),
            1e-12,
        );
    }
    assert_close(at(&report, "rafBySize.1.raf"), at(&report, "raf"), 1e-12);
}

#[test]
fn impossible_networks_are_refused() {
    let changes = [
        json!({ "mesh": [1000, 1000] }),
        json!({ "routerRate": 0, "channel": { "rate": 0 } }),
        json!({ "routers": [{ "position": [3, 0, 0], "rate": 1 }] }),
        json!({ "channel": { "rate": 1, "protection": { "required": 2 } } }),
    ];
    insta::assert_snapshot!(changes.map(|changes| refusal(&network(changes))).join("\n"));
}

#[test]
fn faults_are_not_injected_where_one_life_would_take_many_millions() {
    let channel = json!({ "rate": 1e-6, "protection": { "spares": 1000 } });
    let modules = json!([{ "name": "a", "role": "crossbar", "share": 1 }]);
    let changes = json!({ "mesh": [60_000, 1], "routerRate": 1e-30, "channel": channel, "modules": modules, "faultInjection": true });
    let report = run(&network(changes));
    assert_eq!(
        crate::notices::notices(&report),
        json!([["injectionSkipped", "faultInjection", null], ["unusedField", "solver.trials", null]])
    );
    assert!(report.get("injection").is_none() && at(&report, "structuralMttf") > 0.0);
}
