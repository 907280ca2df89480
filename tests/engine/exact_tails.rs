//! Where a curve is exact, the share failed keeps its digits however small it is.

use crate::markov::chain;
use crate::redundancy::chip;
use crate::support::*;
use serde_json::{Value, json};

/// `failed` is the closed form. The last of the `times` must reach below 1e-80.
#[track_caller]
fn assert_tail(scenario: &Value, times: &[f64], failed: impl Fn(f64) -> f64) {
    let report = run(&with(scenario, json!({ "times": times })));
    assert_eq!(report["curveMethod"], "exact");
    for (point, &time) in list(&report, "reliabilityAt").iter().zip(times) {
        assert_close(at(point, "failed.value"), failed(time), 5e-8);
    }
    assert!(failed(times[times.len() - 1]) < 1e-80);
    for ppm in [1e-9, 1.0, 1e5] {
        let report = run(&with(scenario, json!({ "requirement": { "time": times[0], "ppm": ppm } })));
        assert_close(failed(at(&report, "requirement.life.value")), ppm / 1e6, 5e-8);
        assert_eq!(report["requirement"]["met"], failed(times[0]) <= ppm / 1e6);
    }
}

fn choose(all: u32, some: u32) -> f64 {
    (0..some).map(|taken| f64::from(all - taken) / f64::from(taken + 1)).product()
}

/// The chance that at least `fatal` of so many `units` have failed, each with this cumulative `hazard`.
pub fn at_least_failed(units: u32, fatal: u32, hazard: f64) -> f64 {
    let (dead, alive) = (-(-hazard).exp_m1(), (-hazard).exp());
    let exactly =
        |count: u32| choose(units, count) * dead.powi(count as i32) * alive.powi((units - count) as i32);
    (fatal..=units).map(exactly).sum()
}

#[test]
fn cores_that_age_alike_follow_the_binomial_law() {
    let scenario = chip(json!({ "cores": 12, "active": 12, "required": 8, "load": 1, "scaleIdle": 3 }));
    assert_tail(&scenario, &[1.0, 0.1, 1e-2, 1e-4], |time| at_least_failed(12, 5, (time / 3.0).powi(4)));
}

#[test]
fn one_slot_with_spares_follows_the_series_of_a_sum_of_lives() {
    // The Laplace transform of a Weibull density is a series in s^-shape, so that of a sum of lives is its power.
    let (shape, lives) = (2.5, 3);
    let term = |power: usize| {
        let power = power as f64;
        -(-1f64).powf(power) * libm::tgamma(power * shape + 1.0) / libm::tgamma(power + 1.0)
    };
    let mut series = vec![0.0; 30];
    series[0] = 1.0;
    for _ in 0..lives {
        series = (0..30).map(|power| (1..=power).map(|own| term(own) * series[power - own]).sum()).collect();
    }
    let failed = |time: f64| {
        let powers = (0..30).map(|power| power as f64 * shape);
        powers.zip(&series).map(|(power, factor)| factor * time.powf(power) / libm::tgamma(power + 1.0)).sum()
    };
    let life = json!({ "kind": "weibull", "shape": shape });
    let slot = json!({ "cores": lives, "active": 1, "required": 1, "load": 1, "life": life, "scaleBusy": 1 });
    assert_tail(&chip(slot), &[1.0, 0.3, 1e-2, 1e-6, 1e-12], failed);
}

#[test]
fn a_chain_of_spare_parts_follows_the_binomial_law() {
    let scenario = chain(6, (0..5).map(|dead| (dead, dead + 1, 1e-5 * (8 - dead) as f64)));
    assert_tail(&scenario, &[3e4, 10.0, 1e-3, 1e-14], |time| at_least_failed(8, 5, 1e-5 * time));
}

#[test]
fn a_series_chip_follows_its_weibull_law() {
    let scenario = with(&example("chip"), json!({ "shape": 3 }));
    let scale = at(&run(&scenario), "mttf.value") / libm::tgamma(4.0 / 3.0);
    assert_tail(&scenario, &[3.0, 1e-3, 1e-30], |time| -(-(time / scale).powi(3)).exp_m1());
}

#[test]
fn the_failure_rate_counts_calendar_hours_in_every_unit_of_time() {
    let life = json!({ "kind": "exponential" });
    let core =
        chip(json!({ "cores": 1, "active": 1, "required": 1, "load": 1, "life": life, "scaleBusy": 500 }));
    for (unit, hours) in [("years", 8760.0), ("days", 24.0), ("hours", 1.0)] {
        let report = run(&with(&core, json!({ "timeUnit": unit, "requirement": { "time": 7, "ppm": 1 } })));
        assert_close(at(&report, "requirement.fit"), 1e9 / 500.0 / hours, 1e-9);
    }
}

#[test]
fn a_networks_structure_has_a_verdict_of_its_own() {
    let changes = json!({ "faultInjection": false, "times": [1], "requirement": { "time": 1, "ppm": 50 } });
    let report = run(&with(&example("noc"), changes));
    assert_close(at(&report, "requirement.failed.value"), -(-1.0 / at(&report, "mttf.value")).exp_m1(), 1e-9);
    let structure = &report["structural"];
    assert_close(
        at(structure, "requirement.failed.value"),
        1.0 - at(structure, "reliabilityAt.0.value"),
        1e-9,
    );
    assert!(at(structure, "requirement.failed.value") < at(&report, "requirement.failed.value"));
}

#[test]
fn a_requirement_that_makes_no_sense_is_refused_by_its_field() {
    for (requirement, path) in [
        (json!({ "time": 0, "ppm": 1 }), "requirement.time"),
        (json!({ "time": 1, "ppm": 1e6 }), "requirement.ppm"),
        (json!({ "time": 1, "ppm": 0 }), "requirement.ppm"),
        (json!({ "ppm": 1 }), "requirement.time"),
    ] {
        assert!(refusal(&chip(json!({ "requirement": requirement }))).starts_with(path));
    }
}
