use crate::support::*;
use serde_json::{Value, json};

/// States are named by their numbers, and the last one is failed.
pub fn chain(states: usize, transitions: impl IntoIterator<Item = (usize, usize, f64)>) -> Value {
    let state = |index: usize| json!({ "name": index.to_string(), "kind": if index + 1 == states { "failed" } else { "up" } });
    let transition = |(from, to, rate): (usize, usize, f64)| json!({ "from": from.to_string(), "to": to.to_string(), "rate": rate });
    json!({ "version": 1, "model": "markov", "states": Vec::from_iter((0..states).map(state)), "transitions": Vec::from_iter(transitions.into_iter().map(transition)) })
}

#[track_caller]
fn assert_curve(report: &Value, reliability: impl Fn(f64) -> f64) {
    for point in list(report, "reliability") {
        assert!((at(point, "value") - reliability(at(point, "time"))).abs() < 1e-6, "{point}");
    }
}

#[test]
fn spare_parts_have_their_closed_form() {
    let report = run(&read_json(&project("examples/markov.json")));
    assert_close(at(&report, "mttf.value"), 1e5 * (1.0 / 2.0 + 1.0 / 3.0 + 1.0 / 4.0), 1e-13);
    let exactly = |time: f64, dead: i32, ways: f64| {
        ways * (-1e-5 * time).exp().powi(4 - dead) * (-(-1e-5 * time).exp_m1()).powi(dead)
    };
    assert_curve(&report, |time| exactly(time, 0, 1.0) + exactly(time, 1, 4.0) + exactly(time, 2, 6.0));
    for (time, chance) in
        numbers(&report, "stateTimes").into_iter().zip(numbers(&report, "states.1.probability"))
    {
        assert_close(chance, exactly(time, 1, 4.0), 1e-9);
    }
}

#[test]
fn error_handling_has_its_closed_form_however_slow_the_recovery() {
    let mut scenario = read_json(&project("examples/markov-error-handling.json"));
    for recovery in [1e9, 50.0, 9e-5] {
        scenario["transitions"][1]["rate"] = json!(recovery);
        let report = run(&scenario);
        assert_close(at(&report, "mttf.value"), 1.0 / 1.2e-5, 1e-13);
        assert_close(at(&report, "meanTimeToAbsorption"), (1.0 + 9e-5 / recovery) / 1.2e-5, 1e-13);
        assert_close(at(&report, "states.3.endingChance"), 1.0 / 6.0, 1e-13);
        // The two rates at which the pair of working states decays.
        let (sum, product) = (1.02e-4 + recovery, 1.2e-5 * recovery);
        let fast = (sum + (sum * sum - 4.0 * product).sqrt()) / 2.0;
        let slow = product / fast;
        let up = |time: f64| {
            ((recovery - slow) * (-slow * time).exp() + (fast - recovery) * (-fast * time).exp())
                / (fast - slow)
        };
        assert!(
            list(&report, "availability")
                .iter()
                .all(|point| (at(point, "low")..=at(point, "high") + 1e-12).contains(&up(at(point, "time"))))
        );
    }
    assert_agree(
        &run(&with(&scenario, json!({ "solver": { "method": "monteCarlo", "trials": 50_000, "seed": 1 } })))
            ["mttf"],
        &run(&scenario)["mttf"],
    );
}

#[test]
fn rates_far_apart_lose_nothing() {
    for (fault, repair) in [(1e-9, 1e3), (1e-15, 1e9)] {
        let mean = (3.0 * fault + repair) / (2.0 * fault * fault);
        let report = run(&chain(3, [(0, 1, 2.0 * fault), (1, 0, repair), (1, 2, fault)]));
        assert_close(at(&report, "mttf.value"), mean, 1e-13);
        assert_curve(&report, |time| (-time / mean).exp());
    }
}

#[test]
fn a_quick_fork_into_two_slow_fates_is_not_taken_for_one_exponential() {
    let report = run(&chain(4, [(0, 1, 1e6), (0, 2, 1e6), (1, 3, 1e-12), (2, 3, 1e-13)]));
    assert_curve(&report, |time| ((-1e-12 * time).exp() + (-1e-13 * time).exp()) / 2.0);
}

#[test]
fn five_hundred_stages_follow_erlangs_law() {
    let report = run(&chain(501, (0..500).map(|state| (state, state + 1, 2.0))));
    assert_close(at(&report, "mttf.value"), 250.0, 1e-12);
    assert_curve(&report, |time| {
        (0..500)
            .map(|n| {
                (f64::from(n) * (2.0 * time).max(1e-300).ln() - 2.0 * time - libm::lgamma(f64::from(n + 1)))
                    .exp()
            })
            .sum()
    });
}

#[test]
fn a_stiff_ring_of_five_hundred_states_fails_at_its_common_rate() {
    let ring = (0..500).flat_map(|state| {
        [
            (state, (state + 1) % 500, 1e3),
            (state, state * 7 % 499 + usize::from(state * 7 % 499 >= state), 5.0),
            (state, 500, 1e-9),
        ]
    });
    let report = run(&chain(501, ring));
    assert_close(at(&report, "mttf.value"), 1e9, 1e-11);
    assert_curve(&report, |time| (-1e-9 * time).exp());
}

#[test]
fn a_chain_is_told_what_is_wrong_with_it() {
    let refused = [
        vec![(0, 1, 1.0), (1, 0, 1.0)],
        vec![(0, 1, 1.0), (0, 2, 1.0)],
        vec![(0, 2, 1.0), (2, 0, 1.0), (1, 1, 1.0), (0, 7, 1.0)],
    ];
    let mut messages = refused.map(|transitions| refusal(&chain(3, transitions))).to_vec();
    messages.push(run(&chain(3, [(0, 2, 1.0), (1, 2, 1.0)]))["warnings"].to_string());
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn the_states_are_followed_from_the_start_in_fine_steps() {
    let report = run(&read_json(&project("examples/markov.json")));
    let (times, chances) = (numbers(&report, "stateTimes"), numbers(&report, "states.0.probability"));
    assert!(chances[0] > 0.989 && times.windows(2).all(|pair| pair[1] < 1.12 * pair[0]));
    times.iter().zip(chances).for_each(|(time, chance)| assert_close(chance, (-4e-5 * time).exp(), 1e-9));
}
