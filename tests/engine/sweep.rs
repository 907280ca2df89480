//! `corelife sweep`

use crate::command_line::corelife;
use crate::support::*;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

fn sweep(scenario: &Value, flags: &str) -> (i32, String, String) {
    let arguments: Vec<&str> = ["sweep", "-"].into_iter().chain(flags.split(' ')).collect();
    corelife(&arguments, scenario.to_string().as_bytes())
}

fn rows(csv: &str) -> Vec<Vec<&str>> {
    csv.lines().map(|line| line.split(',').collect()).collect()
}

#[test]
fn it_prints_a_header_and_each_values_mean_life_in_the_second_column() {
    let scenario = example("redundancy");
    let (status, csv, errors) = sweep(&scenario, "--vary life.shape --values 1.5,2:4");
    assert_eq!((status, errors.as_str()), (0, ""));
    let rows = rows(&csv);
    assert_eq!((&rows[0][..2], rows.len()), (&["life.shape", "mttf"][..], 5));
    for (row, shape) in rows[1..].iter().zip([1.5, 2.0, 3.0, 4.0]) {
        let alone = run(&with(&scenario, json!({ "life": { "kind": "weibull", "shape": shape } })));
        assert_eq!(
            [row[0], row[1]].map(|cell| cell.parse::<f64>().unwrap()),
            [shape, at(&alone, "mttf.value")]
        );
    }
}

#[test]
fn a_second_field_makes_a_grid_and_json_has_each_points_report() {
    let scenario = example("redundancy-ppm");
    let (_, output, _) = sweep(&scenario, "--vary cores --values 32,33 --vary load --values 5,10 --json");
    let points: Vec<Value> = serde_json::from_str(&output).unwrap();
    let values: Value = points.iter().map(|point| point["values"].clone()).collect();
    assert_eq!(values, json!([[32, 5], [32, 10], [33, 5], [33, 10]]));
    let alone = run(&with(&scenario, json!({ "cores": 33, "load": 5 })));
    assert_eq!(points[2]["report"]["requirement"], alone["requirement"]);
}

#[test]
fn a_requirement_adds_its_columns() {
    let scenario = with(&example("redundancy-ppm"), json!({ "cores": 33 }));
    let (_, csv, _) = sweep(&scenario, "--vary cores --values 33");
    let rows = rows(&csv);
    let cell = |name: &str| {
        rows[1][rows[0].iter().position(|heading| *heading == name).unwrap()].parse::<f64>().unwrap()
    };
    let alone = run(&scenario);
    assert_close(cell("ppm_life"), at(&alone, "requirement.life.value"), 1e-12);
    assert_close(cell("ppm"), 1e6 * at(&alone, "requirement.failed.value"), 1e-12);
}

#[test]
fn all_points_share_one_seed() {
    let scenario = with(&example("multicore"), json!({ "solver": { "trials": 100 } }));
    let (_, csv, _) = sweep(&scenario, "--vary shape --values 3,3");
    assert_eq!(rows(&csv)[1], rows(&csv)[2]);
}

#[test]
fn a_refused_point_keeps_its_row_and_is_named() {
    let (status, csv, errors) = sweep(&example("redundancy"), "--vary active --values 34,40");
    assert_eq!((status, &rows(&csv)[2][..2]), (2, &["40", ""][..]));
    assert!(errors.contains("at active = 40"), "{errors}");
}

#[test]
fn a_sweep_that_cannot_start_says_why() {
    for (flags, words) in [
        ("--vary lod --values 1,2", "\"load\""),
        ("--vary load --values 1:5:0", "step"),
        ("--vary load --values 1 --vary cores", "--values"),
        ("--vary load.x --values 1", "load.x"),
        ("--vary load --values 1:200:1 --vary cores --values 1:200:1", "10,000"),
    ] {
        let (status, csv, errors) = sweep(&example("redundancy"), flags);
        assert!(status == 2 && csv.is_empty() && errors.contains(words), "{flags}: {errors}");
    }
}

#[test]
fn points_are_printed_as_they_finish() {
    // The second point would never end.
    for (flags, wanted) in [(&[][..], "100,"), (&["--json"][..], "      \"trials\": 100")] {
        let mut child = Command::new(env!("CARGO_BIN_EXE_corelife"))
            .args(["sweep", "examples/multicore.json", "--vary", "solver.trials", "--values", "100,1e13"])
            .args(flags)
            .current_dir(project(""))
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let is_printed = lines.any(|line| line.unwrap().starts_with(wanted));
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(is_printed);
    }
}

#[test]
fn refused_points_before_the_first_report_keep_their_places() {
    let (status, csv, _) = sweep(&example("redundancy"), "--vary active --values 40,41,34");
    let rows = rows(&csv);
    assert_eq!((status, rows.iter().map(|row| row[0]).collect()), (2, vec!["active", "40", "41", "34"]));
    assert!(rows.iter().all(|row| row.len() == 5));
    let (_, output, _) = sweep(&example("redundancy"), "--vary active --values 40,34 --json");
    let points: Value = serde_json::from_str(&output).unwrap();
    assert_eq!(output, format!("{points:#}\n"));
    assert!(points[0]["problems"].is_array() && points[1]["report"].is_object());
}
