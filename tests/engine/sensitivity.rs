use crate::chip::chip;
use crate::command_line::corelife;
use crate::support::*;
use serde_json::{Value, json};

fn rank(scenario: &Value, flags: &[&str]) -> Value {
    let (status, output, errors) =
        corelife(&[&["sensitivity", "-", "--json"], flags].concat(), scenario.to_string().as_bytes());
    assert_eq!(status, 0, "{errors}");
    serde_json::from_str(&output).unwrap()
}

fn input<'a>(ranking: &'a Value, path: &str) -> Option<&'a Value> {
    list(ranking, "inputs").iter().find(|input| input["path"] == path)
}

fn gains(ranking: &Value, path: &str) -> Vec<f64> {
    list(input(ranking, path).unwrap(), "changes").iter().map(|change| at(change, "gain")).collect()
}

fn hot_standby() -> Value {
    json!({ "version": 1, "model": "redundancy", "cores": 4, "required": 2, "load": 1,
            "life": { "kind": "exponential" }, "scaleBusy": 10, "scaleIdle": 10 })
}

#[test]
fn the_gains_of_a_k_out_of_n_system_are_those_of_its_closed_form() {
    let life =
        |required: u32, cores: u32| (required..=cores).map(|alive| 1.0 / f64::from(alive)).sum::<f64>();
    let ranking = rank(&hot_standby(), &[]);
    for (path, lives) in [("cores", [life(2, 3), life(2, 5)]), ("required", [life(1, 4), life(3, 4)])] {
        gains(&ranking, path)
            .iter()
            .zip(lives)
            .for_each(|(gain, changed)| assert_close(1.0 + gain, changed / life(2, 4), 1e-9));
    }
    assert_eq!(ranking["inputs"][0]["path"], "required");
    assert!(at(input(&ranking, "load").unwrap(), "swing") < 1e-9);
    assert!(input(&ranking, "switchSuccess").is_none(), "there is no spare to switch to");
}

#[test]
fn a_change_that_the_scenario_does_not_allow_has_its_problems() {
    let ranking = rank(&with(&hot_standby(), json!({ "required": 4 })), &[]);
    assert_eq!(input(&ranking, "required").unwrap()["changes"][1]["problems"][0]["path"], "required");
}

#[test]
fn the_ppm_life_is_the_aim_where_there_is_a_requirement() {
    let series = with(
        &hot_standby(),
        json!({ "required": 4, "life": { "kind": "weibull", "shape": 2 }, "requirement": { "ppm": 100, "time": 1 } }),
    );
    let ppm_life = |shape: f64| 10.0 * (-(-1e-4f64).ln_1p() / 4.0).powf(1.0 / shape);
    assert_close(1.0 + gains(&rank(&series, &[]), "life.shape")[1], ppm_life(2.2) / ppm_life(2.0), 1e-9);
    assert!(gains(&rank(&series, &["--aim", "meanLife"]), "life.shape")[1] < 0.1);
    let (status, _, errors) =
        corelife(&["sensitivity", "-", "--aim", "ppmLife"], hot_standby().to_string().as_bytes());
    assert!(status == 2 && errors.contains("needs a requirement"));
}

#[test]
fn common_random_numbers_leave_a_gain_far_less_noise_than_the_lives_have() {
    let tries = (1..=8).map(|seed| {
        let solver = json!({ "trials": 2000, "sampler": "plain", "seed": seed });
        let ranking = rank(&with(&example("multicore"), json!({ "solver": solver })), &[]);
        (at(&ranking, "life.value").ln(), gains(&ranking, "thermal.neighbourHeatingK")[0])
    });
    let (lives, gains): (Vec<f64>, Vec<f64>) = tries.unzip();
    let width = |values: &[f64]| at(&estimate_of(values), "high") - at(&estimate_of(values), "low");
    assert!(10.0 * width(&gains) < width(&lives), "{gains:?} {lives:?}");
}

#[test]
fn a_value_from_hotspots_file_or_the_calibration_is_the_one_that_is_changed() {
    let files = json!({ "power": { "text": "a\n5" }, "package": { "text": "-r_convec 2" }, "calibration": { "volts": 0.8 } });
    let ranking = rank(&chip("a 0.004 0.004 0 0", files), &[]);
    assert_eq!(input(&ranking, "package.r_convec").unwrap()["values"], json!([1.6, 2.4]));
    assert_eq!(input(&ranking, "volts").unwrap()["values"], json!([0.784, 0.816]));
}

#[test]
fn the_blocks_to_cool_are_the_best_of_all_when_each_is_tried() {
    let scenario = with(
        &example("chip"),
        json!({ "synthetic": { "rows": 2, "cols": 3 }, "edits": [{ "block": "t0_cache", "watts": 6 }] }),
    );
    let (report, ranking) = (run(&scenario), rank(&scenario, &[]));
    let tried = list(&report, "blocks").iter().map(|block| {
        let mut edits = vec![json!({ "block": block["name"], "watts": 0.9 * at(block, "watts") })];
        edits.extend((block["name"] != "t0_cache").then(|| scenario["edits"][0].clone()));
        at(&run(&with(&scenario, json!({ "edits": edits }))), "mttf.value") / at(&report, "mttf.value") - 1.0
    });
    let mut tried: Vec<f64> = tried.collect();
    tried.sort_by(|a, b| b.total_cmp(a));
    assert_eq!(list(&ranking, "blocks").len(), 6);
    list(&ranking, "blocks")
        .iter()
        .zip(tried)
        .for_each(|(block, gain)| assert_close(at(block, "gain"), gain, 1e-4));
}

#[test]
fn with_given_temperatures_a_block_is_five_kelvin_cooler() {
    let given = |text: &str| {
        chip("a 0.001 0.004 0 0\nb 0.003 0.004 0.001 0", json!({ "temperatures": { "text": text } }))
    };
    let life = |text: &str| at(&run(&given(text)), "mttf.value");
    let ranking = rank(&given("a 385\nb 350"), &[]);
    assert_eq!(ranking["blocks"][0]["name"], "a");
    assert_close(1.0 + at(&ranking, "blocks.0.gain"), life("a 380\nb 350") / life("a 385\nb 350"), 1e-9);
}

#[test]
fn every_model_has_a_ranking() {
    for model in corelife::models::MODELS {
        let quick = if model.name == "management" {
            json!({ "duration": 0.2, "estimator": "exact" })
        } else {
            json!({})
        };
        let swings: Vec<f64> = list(&rank(&with(&example(model.name), quick), &[]), "inputs")
            .iter()
            .map(|input| at(input, "swing"))
            .collect();
        assert!(
            swings.len() >= 3 && swings[2] > 0.01 && swings.is_sorted_by(|a, b| a >= b),
            "{}: {swings:?}",
            model.name
        );
    }
}

#[test]
fn the_ranking_is_readable() {
    insta::assert_snapshot!(corelife(&["sensitivity", "examples/redundancy.json"], b"").1);
}
