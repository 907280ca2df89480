//! An edit gives what the same change to the files gives.

use crate::chip::chip;
use crate::support::*;
use serde_json::{Value, json};

const FLOORPLAN: &str = "alu 0.001 0.004 0 0\ncache 0.003 0.004 0.001 0\ngap 0.001 0.004 0.004 0\n";

fn with_power(rows: &str, more: Value) -> Value {
    with(&chip(FLOORPLAN, json!({ "power": { "text": format!("alu cache gap\n{rows}") } })), more)
}

#[track_caller]
fn assert_same_chip(one: &Value, other: &Value) {
    let (one, other) = (run(one), run(other));
    assert_close(at(&one, "mttf.value"), at(&other, "mttf.value"), 1e-9);
    for (one, other) in list(&one, "blocks").iter().zip(list(&other, "blocks")) {
        assert_close(at(one, "kelvin"), at(other, "kelvin"), 1e-9);
    }
}

#[test]
fn new_watts_are_as_good_as_in_the_file() {
    let edits = json!({ "edits": [{ "block": "ALU", "watts": 9 }, { "block": "gap", "watts": 0.5 }] });
    assert_same_chip(&with_power("6 3 0", edits), &with_power("9 3 0.5", json!({})));
}

#[test]
fn a_trace_keeps_its_shape() {
    let followed = json!({ "heat": { "transient": true }, "sampleSeconds": 0.01 });
    let edits =
        with(&followed, json!({ "edits": [{ "block": "alu", "watts": 3 }, { "block": "gap", "watts": 1 }] }));
    // With fewer samples than blocks that change, and with more.
    for (rows, changed) in
        [("12 3 0\n0 1 0", "6 3 1\n0 1 1"), ("12 3 0\n0 1 0\n6 2 0", "6 3 1\n0 1 1\n3 2 1")]
    {
        run(&with_power(rows, followed.clone()));
        assert_same_chip(&with_power(rows, edits.clone()), &with_power(changed, followed.clone()));
    }
}

#[test]
fn under_a_mission_factors_come_after_the_edit_and_a_modes_own_file_changes_in_ratio() {
    let mission = |own: &str| {
        let own = json!({ "hours": 100, "power": { "text": format!("alu cache gap\n{own}") } });
        json!({ "mission": { "modes": [own, { "hours": 300, "powerScale": 0.5 }] } })
    };
    let edited =
        with_power("6 3 0", with(&mission("10 1 0"), json!({ "edits": [{ "block": "alu", "watts": 3 }] })));
    assert_same_chip(&edited, &with_power("3 3 0", mission("5 1 0")));
    assert_eq!(at(&run(&edited), "blocks.0.givenWatts"), 3.0);
}

#[test]
fn the_power_factor_multiplies_every_block() {
    assert_same_chip(&with_power("6 3 1", json!({ "powerScale": 1.5 })), &with_power("9 4.5 1.5", json!({})));
}

#[test]
fn an_edit_marks_a_block_passive_or_takes_the_mark_off() {
    let marked = |passive: bool| json!([{ "block": "gap", "passive": passive }]);
    assert_same_chip(
        &with_power("6 3 0", json!({ "edits": marked(true) })),
        &with_power("6 3 0", json!({ "passive": ["gap"] })),
    );
    assert_same_chip(
        &with_power("6 3 0", json!({ "edits": marked(false), "passive": ["g*"] })),
        &with_power("6 3 0", json!({})),
    );
}

#[test]
fn a_faulty_edit_is_refused_by_its_place() {
    let all_passive = ["alu", "cache", "gap"].map(|block| json!({ "block": block, "passive": true }));
    let faults = [
        json!([{ "block": "cahce", "watts": 1 }]),
        json!([{ "block": "alu", "watts": 1 }, { "block": "alu", "passive": true }]),
        json!([{ "block": "alu", "layer": 2, "watts": 1 }]),
        json!([{ "block": "alu", "watts": -1 }]),
        json!(all_passive),
    ];
    insta::assert_snapshot!(
        faults.map(|edits| refusal(&with_power("6 3 0", json!({ "edits": edits })))).join("\n")
    );
}

#[test]
fn watts_beside_given_temperatures_get_a_notice() {
    let given = json!({ "temperatures": { "text": "alu 360\ncache 350\ngap 340" }, "edits": [{ "block": "alu", "watts": 1 }] });
    let report = run(&chip(FLOORPLAN, given));
    assert_eq!(
        (codes(&report), &report["notices"][0]["path"]),
        (vec!["unusedField"], &json!("edits.0.watts"))
    );
}

#[test]
fn the_largest_block_is_likeliest_to_fail_and_the_hottest_is_for_its_area() {
    let report = run(&with_power("3 3 0", json!({})));
    assert!(at(&report, "blocks.1.failureShare") > at(&report, "blocks.0.failureShare"));
    assert!(at(&report, "blocks.1.failureSharePerMm2") < at(&report, "blocks.0.failureSharePerMm2"));
    assert_close(
        12.0 * at(&report, "blocks.1.failureSharePerMm2"),
        at(&report, "blocks.1.failureShare"),
        1e-12,
    );
}
