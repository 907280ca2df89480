//! A chip under a mission, against running each of its modes alone.

use crate::chip::{at_kelvin, chip, grid};
use crate::support::*;
use corelife::physics::BOLTZMANN;
use serde_json::{Value, json};

/// Each block's rate of failure, for a chip with one mechanism.
fn block_rates(report: &Value, shape: f64) -> Vec<f64> {
    let rate = |block: &Value| at(block, "failureShare").powf(1.0 / shape) / at(report, "firstFailureMttf");
    list(report, "blocks").iter().map(rate).collect()
}

/// A trace with every number multiplied.
fn scaled(trace: &str, scale: f64) -> Value {
    let word = |word: &str| word.parse().map_or(word.to_string(), |watts: f64| (scale * watts).to_string());
    let lines =
        trace.lines().map(|line| line.split_whitespace().map(word).collect::<Vec<_>>().join(" ") + "\n");
    json!({ "text": lines.collect::<String>() })
}

const MODES: [(f64, f64, f64, f64); 3] =
    [(500.0, 340.0, 1.2, 1.02), (6000.0, 310.0, 0.7, 1.0), (2000.0, 280.0, 0.0, 0.9)];

fn mission(years: f64) -> Value {
    let mode = |(hours, ambient, scale, volts)| json!({ "hours": hours, "ambient": ambient, "powerScale": scale, "volts": volts });
    json!({ "years": years, "modes": MODES.map(mode) })
}

#[test]
fn each_block_wears_at_the_mean_of_its_rates_in_the_modes() {
    let (floorplan, power) = grid(2, |x, y| (3 + 2 * x + 5 * y) as f64);
    let steady = chip(&floorplan, json!({ "power": { "text": power } }));
    let bursts = json!({ "power": { "text": power + "1 20 2 0\n" }, "heat": { "transient": true }, "sampleSeconds": 0.01 });
    for scenario in
        [with(&steady, json!({ "leakage": {} })), with(&steady, bursts), steady, example("chip-stack")]
    {
        let scenario = with(&scenario, json!({ "mechanisms": ["tddb"], "shape": 2 }));
        let alone = MODES.map(|(hours, ambient, scale, volts)| {
            let package = with(scenario.get("package").unwrap_or(&json!({})), json!({ "ambient": ambient }));
            let power = scaled(scenario["power"]["text"].as_str().unwrap(), scale);
            let report = run(&with(&scenario, json!({ "package": package, "power": power, "volts": volts })));
            block_rates(&report, 2.0).into_iter().map(|rate| rate * hours / 3.0 / 8760.0).collect::<Vec<_>>()
        });
        let rates: Vec<f64> =
            (0..alone[0].len()).map(|block| alone.iter().map(|rates| rates[block]).sum()).collect();
        let squares: f64 = rates.iter().map(|rate| rate * rate).sum();
        let report = run(&with(&scenario, json!({ "mission": mission(3.0) })));
        assert_close(at(&report, "mttf.value"), squares.powf(-0.5), 5e-6);
        for (mode, own) in list(&report, "mission.modes").iter().zip(&alone) {
            let share = own.iter().zip(&rates).map(|(own, rate)| own * rate).sum::<f64>() / squares;
            assert_close(at(mode, "wearShare"), share, 5e-6);
            assert_close(at(mode, "timeShare"), at(mode, "hours") / 8500.0, 1e-12);
        }
    }
}

#[test]
fn percents_are_shares_of_the_hours_on_or_else_of_the_years() {
    let life =
        |mission: Value| at(&run(&with(&example("chip"), json!({ "mission": mission }))), "mttf.value");
    let in_hours = |first: f64| json!([{ "hours": first, "powerScale": 0.5 }, { "hours": 3.0 * first }]);
    let in_percent = json!([{ "percent": 25, "powerScale": 0.5 }, { "percent": 75 }]);
    assert_close(
        life(json!({ "years": 2, "modes": in_percent })),
        life(json!({ "modes": in_hours(7.0) })),
        1e-12,
    );
    assert_close(
        life(json!({ "years": 2, "hours": 400, "modes": in_percent })),
        life(json!({ "years": 2, "modes": in_hours(100.0) })),
        1e-12,
    );
}

fn tiled(changes: Value) -> Value {
    let solver = json!({ "trials": 20_000, "seed": 1, "curves": false });
    with(&with(&example("chip-spare-tiles"), json!({ "solver": solver })), changes)
}

#[test]
fn a_tiled_chip_that_is_on_for_a_third_of_the_time_lives_three_times_as_long() {
    let modes = json!([{ "hours": 1000, "powerScale": 0.5, "ambient": 330 }, { "hours": 7760, "powerScale": 0.5, "ambient": 330 }]);
    let synthetic = json!({ "rows": 4, "cols": 4, "corePower": 4, "routerPower": 0.5 });
    for leakage in [json!("-"), json!({})] {
        let solver = json!({ "trials": 1000, "seed": 1, "curves": false });
        let scenario = tiled(json!({ "leakage": leakage, "solver": solver }));
        let always = run(&with(&scenario, json!({ "synthetic": synthetic, "package": { "ambient": 330 } })));
        let report = run(&with(&scenario, json!({ "mission": { "years": 3, "modes": modes } })));
        assert_close(at(&report, "mttf.value"), 3.0 * at(&always, "mttf.value"), 1e-3);
    }
}

#[test]
fn a_tiled_chip_that_needs_every_tile_is_the_series_chip_under_any_mission() {
    let mut mission = mission(3.0);
    mission["modes"][1]["starts"] = json!(40_000);
    let fatigue = json!({ "fatigue": { "cycles": 3000, "swing": 60 } });
    let changes = json!({ "mission": mission, "mechanisms": ["fatigue", "tddb", "thermalCycling"], "constants": fatigue });
    let series = run(&with(&tiled(changes.clone()), json!({ "degradation": "-" })));
    assert!((0.1..0.9).contains(&at(&series, "mechanisms.0.failureShare")), "{}", series["mechanisms"]);
    let sampled = json!({ "degradation": { "required": 16 }, "solver": { "method": "monteCarlo", "trials": 20_000, "seed": 1 } });
    assert_agree(&run(&with(&tiled(changes), sampled))["mttf"], &series["mttf"]);
}

#[test]
fn a_spare_takes_over_each_modes_own_power() {
    // With exponential lives, the chip is two stages: the first core at work, and then the spare.
    let floorplan = "core0 0.004 0.004 0 0\ncore1 0.002 0.004 0.004 0\n";
    let base = chip(floorplan, json!({ "mechanisms": ["electromigration"], "shape": 1 }));
    let mission = |core: usize| {
        let mode = |watts: f64| json!({ "hours": 100, "power": { "text": format!("core{core} {watts}\ncore{} 0\n", 1 - core) } });
        json!({ "modes": [mode(5.0), mode(20.0)] })
    };
    let stage =
        |core: usize| 1.0 / block_rates(&run(&with(&base, json!({ "mission": mission(core) }))), 1.0)[core];
    let report =
        run(&with(&base, json!({ "mission": mission(0), "degradation": { "required": 1, "active": 1 } })));
    assert_close(at(&report, "mttf.value"), stage(0) + stage(1), 2e-3);
}

#[test]
fn arrhenius_law_takes_a_voltage_and_a_negative_energy() {
    let constants = json!({ "arrhenius": { "activationEnergyEv": -0.2, "voltageFactor": 8 } });
    let report =
        run(&at_kelvin(300.0, json!({ "mechanisms": ["arrhenius"], "constants": constants, "volts": 1.1 })));
    let expected = 30.0 * (-0.2 / BOLTZMANN * (1.0 / 300.0 - 1.0 / 345.0) - 0.8f64).exp();
    assert_close(at(&report, "mttf.value"), expected, 1e-9);
    assert!(!report["warnings"].to_string().contains("no effect"));
}

#[test]
fn a_larger_die_pays_for_its_area() {
    let report = run(&at_kelvin(345.0, json!({ "shape": 2, "calibration": { "area": 25e-6 } })));
    assert_close(at(&report, "mttf.value"), 15.0, 1e-9);
    assert!(
        refusal(&at_kelvin(345.0, json!({ "calibration": { "area": 25 } }))).contains("square millimetres")
    );
}

#[test]
fn the_report_says_where_its_years_come_from() {
    assert_eq!(run(&at_kelvin(345.0, json!({})))["calibration"]["isDefault"], true);
    let calibration = json!({ "mttf": 30, "source": "lot 7", "bound": true, "testedHours": 17_520 });
    let report =
        run(&at_kelvin(345.0, json!({ "calibration": calibration, "requirement": { "time": 3, "ppm": 1 } })));
    assert_eq!(report["calibration"]["source"], "lot 7");
    assert_close(at(&report, "calibration.coveredYears"), 2.0, 1e-9);
    assert_eq!(
        (&report["mttf"]["high"], &report["requirement"]["conclusive"]),
        (&Value::Null, &json!(false))
    );
    assert_eq!(report["notices"][0]["code"], "beyondTests");
}

#[test]
fn a_modes_field_that_changes_nothing_gets_a_notice() {
    let mode = json!({ "hours": 1, "ambient": 330, "powerScale": 2, "volts": 1.2, "starts": 5 });
    let report = run(&at_kelvin(345.0, json!({ "mechanisms": ["nbti"], "mission": { "modes": [mode] } })));
    let unused = ["ambient", "powerScale", "volts", "starts"].map(|key| format!("mission.modes.0.{key}"));
    assert_eq!(crate::unused::unused_paths(&report), unused);
    let overridden =
        json!({ "package": { "ambient": 300 }, "mission": { "modes": [{ "hours": 1, "ambient": 330 }] } });
    assert_eq!(crate::unused::unused_paths(&run(&with(&example("chip"), overridden))), ["package.ambient"]);
}

#[test]
fn faults_in_a_mission_name_the_row() {
    let missions = [
        json!({ "years": 1, "modes": [{ "hours": 8000 }, { "hours": 1000 }] }),
        json!({ "years": 1, "modes": [{ "percent": 70 }, { "percent": 40 }] }),
        json!({ "years": 1, "hours": 9000, "modes": [{ "percent": 100 }] }),
        json!({ "modes": [{ "percent": 100 }] }),
        json!({ "modes": [{ "hours": 0 }] }),
        json!({ "modes": [{ "hours": 1 }, { "name": "oven", "hours": 1, "powerScale": 40 }] }),
        json!({ "modes": [{ "hours": 1 }, { "ambient": 300 }] }),
    ];
    let refusals = missions.map(|mission| refusal(&with(&example("chip"), json!({ "mission": mission }))));
    let one_file = json!({ "modes": [{ "hours": 1, "power": { "text": "die 3" } }, { "hours": 1 }] });
    let no_heat = refusal(&chip("die 0.01 0.01 0 0", json!({ "mission": one_file })));
    insta::assert_snapshot!([&refusals[..], &[no_heat]].concat().join("\n"));
}
