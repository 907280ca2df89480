//! The command line's own ways to a scenario: loose files, and `--set`.

use crate::command_line::corelife;
use crate::mcpat::writer::Chip;
use crate::support::*;
use serde_json::{Value, json};

const FLOORPLAN: &str = "tests/reference/inputs/tiles-2x2.flp";
const POWER: &str = "tests/reference/inputs/tiles-2x2.ptrace";

fn report(arguments: &[&str], input: &str) -> Value {
    let (status, output, errors) = corelife(&[&["run", "--json"], arguments].concat(), input.as_bytes());
    assert_eq!(status, 0, "{errors}");
    serde_json::from_str(&output).unwrap()
}

fn errors(arguments: &[&str], input: &str) -> String {
    let (status, output, errors) = corelife(&[&["run"], arguments].concat(), input.as_bytes());
    assert_eq!((status, output.as_str()), (2, ""), "{arguments:?}");
    errors
}

fn dropped(more: Value) -> Value {
    let files = json!({ "version": 1, "model": "chip", "heat": { "model": "resolved" },
        "floorplan": { "path": "inputs/tiles-2x2.flp" }, "power": { "path": "inputs/tiles-2x2.ptrace" } });
    run(&with(&files, more))
}

#[test]
fn loose_files_in_any_order_make_the_chip_that_dropping_them_does() {
    assert_eq!(report(&[POWER, FLOORPLAN], ""), dropped(json!({})));
    assert_eq!(
        report(&[FLOORPLAN, "-", POWER, "--set", "package.ambient=300"], "-r_convec 0.7\n-ambient 330"),
        dropped(json!({ "package": { "r_convec": 0.7, "ambient": 300 } }))
    );
    let mission = json!({ "modes": [{ "name": "Hot", "hours": 100, "ambient": 350 }] });
    assert_eq!(
        report(&[FLOORPLAN, POWER, "-"], "Mode,Hours,Ambient (K)\nHot,100,350"),
        dropped(json!({ "mission": mission }))
    );
}

#[test]
fn files_go_into_a_scenario_in_place_of_its_own_chip() {
    let scenario = json!({ "version": 1, "model": "chip", "synthetic": {}, "shape": 3 }).to_string();
    assert_eq!(report(&["-", FLOORPLAN, POWER], &scenario), dropped(json!({ "shape": 3, "heat": "-" })));
}

#[test]
fn a_stack_a_report_and_an_ageing_table_each_find_their_model() {
    let stack = [
        "two-dies.ptrace",
        "two-dies-bond.flp",
        "two-dies-cores.flp",
        "two-dies-memory0.flp",
        "two-dies.lcf",
    ];
    let stack = stack.map(|name| format!("tests/reference/inputs/{name}"));
    assert!(list(&report(&stack.each_ref().map(String::as_str), ""), "heat.layers").len() > 2);
    assert_eq!(report(&["-"], &Chip::of_like_cores(2).report(5))["tileCount"], 2);
    assert_eq!(report(&["tests/reference/inputs/table-2x3.txt"], "")["model"], "multicore");
}

#[test]
fn values_that_could_be_watts_or_degrees_are_asked_about() {
    let names: Vec<Value> =
        list(&dropped(json!({})), "blocks").iter().map(|block| block["name"].clone()).collect();
    let header: Vec<&str> = names.iter().map(|name| name.as_str().unwrap()).collect();
    let trace = format!("{}\n{}\n", header.join(" "), "60 ".repeat(header.len()));
    assert!(errors(&[FLOORPLAN, "-"], &trace).contains("--power or as --temperatures"));
    assert_close(at(&report(&[FLOORPLAN, "--temperatures", "-"], &trace), "blocks.0.kelvin"), 333.15, 1e-12);
}

#[test]
fn set_takes_numbers_units_words_lists_and_json_and_removes() {
    let settings = [
        "package.ambient=85 °C",
        "mechanisms=tddb,electromigration",
        "heat=",
        "title=2027",
        "times=2",
        "edits.0.block=t0_cache",
        "edits[0].watts=2000 mW",
        "power=tests/reference/inputs/tiles-2x2.ptrace",
        r#"requirement={"ppm": 10, "time": 1}"#,
    ];
    let flags: Vec<&str> = settings.into_iter().flat_map(|setting| ["--set", setting]).collect();
    let expected = json!({ "package": { "ambient": 358.15 }, "mechanisms": ["tddb", "electromigration"], "heat": "-", "times": [2],
        "edits": [{ "block": "t0_cache", "watts": 2 }], "requirement": { "ppm": 10, "time": 1 } });
    assert_eq!(report(&[&[FLOORPLAN, POWER], &flags[..]].concat(), ""), dropped(expected));
}

#[test]
fn slips_are_named() {
    let set = |setting| errors(&["examples/multicore.json", "--set", setting], "");
    let said = [
        set("shap=3"),
        set("ambientK=300"),
        set("shape=steep"),
        set("shape"),
        set("period="),
        set("workload.5.utilization=0.5"),
        set("thermal={ambientK: 300}"),
        errors(&[FLOORPLAN], ""),
        errors(&[FLOORPLAN, POWER, POWER], ""),
        errors(&[FLOORPLAN, "-"], &Chip::of_like_cores(2).report(1)),
        errors(&["examples/chip.json", "examples/noc.json"], ""),
        errors(&["LICENSE"], ""),
    ];
    insta::assert_snapshot!(said.concat());
}
