//! Fits to failure times, on seeded synthetic tests whose truth is known.

use crate::support::*;
use corelife::numeric::special::normal_quantile;
use corelife::physics::BOLTZMANN;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

const RUNS: u64 = 400;
const ENERGY: f64 = 0.8;
const VOLTAGE_FACTOR: f64 = 5.0;
const SPREAD: f64 = 0.5;
/// Each one's kelvin and volts.
const TESTS: [(f64, f64); 4] = [(380.0, 1.2), (400.0, 1.1), (420.0, 1.1), (400.0, 1.3)];
const MODES: [(f64, f64); 2] = [(330.0, 1.0), (360.0, 1.05)];

/// In hours: the Weibull scale, or the lognormal median.
fn scale((kelvin, volts): (f64, f64)) -> f64 {
    700.0 * (ENERGY / BOLTZMANN * (1.0 / kelvin - 1.0 / 400.0) - VOLTAGE_FACTOR * (volts - 1.1)).exp()
}

fn standard(kind: &str, share: f64) -> f64 {
    if kind == "weibull" { (-(-share).ln_1p()).ln() } else { normal_quantile(share) }
}

/// With `read_out`, failures are found only every so many hours. `spread_of` gives each test's.
fn synthetic(kind: &str, read_out: Option<f64>, seed: u64, spread_of: impl Fn(usize) -> f64) -> Value {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let test = |index: usize| {
        let lives =
            (0..40).map(|_| scale(TESTS[index]) * (spread_of(index) * standard(kind, random.random())).exp());
        let found = |life: f64| {
            read_out.map_or(json!(life), |each| {
                json!([(life / each).floor() * each, (life / each).ceil() * each])
            })
        };
        let failures: Value = lives.filter(|&life| life < 1000.0).map(found).collect();
        json!({ "kelvin": TESTS[index].0, "volts": TESTS[index].1, "units": 40, "hours": 1000, "failures": failures })
    };
    let modes = MODES.map(|(kelvin, volts)| json!({ "hours": 8760, "kelvin": kelvin, "volts": volts }));
    json!({
        "version": 1, "model": "qualification", "tests": (0..TESTS.len()).map(test).collect::<Value>(),
        "life": { "kind": kind }, "mission": { "years": 4, "modes": modes }, "solver": { "curves": false },
    })
}

fn assert_covers(kind: &str, read_out: Option<f64>) {
    let years = 4.0 / MODES.iter().map(|&mode| 8760.0 / scale(mode)).sum::<f64>();
    let ppm_life = years * (SPREAD * standard(kind, 1e-4)).exp();
    let (spread, mean) = match kind {
        "weibull" => (("estimates.shape", 1.0 / SPREAD), libm::tgamma(1.0 + SPREAD)),
        _ => (("estimates.sigma", SPREAD), (SPREAD * SPREAD / 2.0).exp()),
    };
    let requirement = json!({ "requirement": { "time": ppm_life, "ppm": 100 } });
    let reports: Vec<Value> = (0..RUNS)
        .map(|seed| run(&with(&synthetic(kind, read_out, seed, |_| SPREAD), requirement.clone())))
        .collect();
    for (path, truth) in [
        ("estimates.activationEnergyEv", ENERGY),
        ("estimates.voltageFactor", VOLTAGE_FACTOR),
        spread,
        ("mttf", years * mean),
        ("requirement.life", ppm_life),
        ("requirement.failed", 1e-4),
    ] {
        let held = reports.iter().filter(|report| holds(find(report, path), truth)).count();
        println!("{kind}, read-outs {read_out:?}, {path}: {held} of {RUNS}");
        // Three standard deviations either side of 380.
        assert!((367..=393).contains(&held), "{kind}, {path}: {held} of {RUNS}");
    }
    let alarms = reports.iter().filter(|report| codes(report).contains(&"shapesDisagree")).count();
    println!("{kind}, read-outs {read_out:?}: {alarms} false alarms");
    assert!(alarms <= 20, "{alarms} false alarms in {RUNS}");
}

#[test]
fn weibull_intervals_hold_the_truth() {
    assert_covers("weibull", None);
}

#[test]
fn lognormal_intervals_hold_the_truth() {
    assert_covers("lognormal", None);
}

#[test]
fn intervals_from_read_outs_hold_the_truth() {
    assert_covers("weibull", Some(125.0));
}

#[test]
fn shapes_that_disagree_get_a_notice() {
    let disagrees = |scenario: &Value| codes(&run(scenario)).contains(&"shapesDisagree");
    assert!((0..20).all(|seed| disagrees(&synthetic("weibull", None, seed, |test| if test == 2 {
        1.3
    } else {
        0.4
    }))));
    let given = |shape: f64| {
        with(
            &synthetic("weibull", None, 1, |_| SPREAD),
            json!({ "life": { "kind": "weibull", "shape": shape } }),
        )
    };
    assert!(disagrees(&given(1.0)) && !disagrees(&given(2.0)));
}

#[test]
fn an_interval_ends_where_the_fit_with_that_value_given_has_lost_half_of_chi_squared() {
    for scenario in [
        example("qualification-read-outs"),
        with(&example("qualification-times"), json!({ "life": { "kind": "weibull" } })),
    ] {
        let estimates = run(&scenario)["estimates"].clone();
        let spread = if estimates.get("shape").is_some() { "shape" } else { "sigma" };
        for (object, key) in [("acceleration", "activationEnergyEv"), ("life", spread)] {
            for end in ["low", "high"] {
                let mut given = scenario.clone();
                given[object][key] = estimates[key][end].clone();
                let loss = at(&estimates, "logLikelihood") - at(&run(&given), "estimates.logLikelihood");
                assert_close(loss, 3.841_458_8 / 2.0, 2e-7);
            }
        }
    }
}

#[test]
fn a_constant_rate_is_the_failures_over_the_hours_and_a_count_beside_times_is_read_as_a_read_out() {
    let test = |failures: Value| json!({ "kelvin": 400, "units": 10, "hours": 100, "failures": failures });
    let fitted = |tests: Value| {
        run(&json!({
            "version": 1, "model": "qualification", "tests": tests, "life": { "kind": "exponential" },
            "acceleration": { "activationEnergyEv": 0.7 }, "mission": { "years": 3, "modes": [{ "hours": 50, "kelvin": 400 }] },
        }))
    };
    let report = fitted(json!([test(json!([10, 30, 60]))]));
    let rate = 3.0 / 800.0;
    assert_close(at(&report, "fit"), 1e9 * rate, 1e-9);
    assert_close(at(&report, "estimates.logLikelihood"), 3.0 * rate.ln() - 3.0, 1e-9);
    for end in numbers(&report, "fitInterval") {
        assert_close(3.0 * (1e9 * rate / end).ln() - 3.0 + 800.0 * end / 1e9, 3.841_458_8 / 2.0, 2e-8);
    }
    let [counted, listed] = [json!(2), json!([[0, 100], [0, 100]])]
        .map(|failures| fitted(json!([test(json!([10])), test(failures)])));
    assert_eq!(counted["mttf"], listed["mttf"]);
}

#[test]
fn the_points_on_paper_follow_kaplan_and_meier() {
    let test = |units: u32, hours: f64, failures: Value| json!({ "kelvin": 400, "units": units, "hours": hours, "failures": failures });
    let changes = json!({ "tests": [test(5, 20.0, json!([10])), test(5, 100.0, json!([50, [60, 80]]))], "acceleration": { "activationEnergyEv": 0.7 } });
    let report = run(&with(&example("qualification-times"), changes));
    for (point, failed) in
        list(&report, "conditions.0.points").iter().zip([0.05, 1.0 - 0.9 * 0.9, 1.0 - 0.9 * 0.6])
    {
        assert_close(at(point, "failed"), failed, 1e-12);
    }
}
