//! Input that can be answered and should not be believed, and ordinary input that looks a little like it.

use crate::chip::chip;
use crate::notices::notices;
use crate::support::*;
use serde_json::{Value, json};

const FLOORPLAN: &str = "west 0.003 0.003 0 0\neast 0.003 0.003 0.003 0\n";

/// Each part is a row, or `row * count`.
fn scenario(field: &str, parts: &str) -> Value {
    let rows = parts.split(';').map(|part| match part.split_once('*') {
        Some((row, count)) => format!("{row}\n").repeat(count.trim().parse().unwrap()),
        None => format!("{part}\n"),
    });
    chip(FLOORPLAN, json!({ field: { "text": format!("west east\n{}", rows.collect::<String>()) } }))
}

#[test]
fn each_fault_is_named_with_its_block_its_field_and_its_first_line() {
    for (field, rows, code, block, line) in [
        ("temperatures", "80 82; -1 -1 * 3", "placeholder", "west", 3),
        ("temperatures", "80 82 * 5; 81 0; 80 82; 81 -1", "placeholder", "east", 7),
        ("temperatures", "0 45; 40 45 * 3; 90 95 * 3", "placeholder", "west", 2),
        ("temperatures", "350 351 * 9; 350 273.15 * 4", "placeholder", "east", 11),
        ("temperatures", "70 71 * 9; 127 71 * 4", "placeholder", "west", 11),
        ("temperatures", "80 -1; 81 -1", "placeholder", "east", 2),
        ("temperatures", "0 0 * 3", "placeholder", "west", 2),
        ("temperatures", "80 45; 81 45; 83 45", "placeholder", "east", 2),
        ("temperatures", "340 340 * 99; 340 410; 340 340 * 99", "wildSample", "east", 101),
        ("temperatures", "90 90 * 9; 15 90; 90 90 * 9", "wildSample", "west", 11),
        ("temperatures", "140 140 * 50; 155 140 * 3", "tooHot", "west", 52),
        ("temperatures", "318.15 318.15; 318.4 318.3", "neverHeats", "west", 2),
        ("temperatures", "300 300 * 5", "neverHeats", "west", 2),
        ("temperatures", "15 12; 18 11", "implausibleTemperature", "east", 2),
        ("power", "6 6 * 300; 6 999; 6 6 * 300", "wildSample", "east", 302),
        ("power", "0.5 0.5 * 30; 60 0.5; 0.5 0.5 * 30", "wildSample", "west", 32),
        ("power", "9 7 * 4; 0 0 * 12", "placeholder", "west", 6),
    ] {
        let report = run(&scenario(field, rows));
        assert_eq!(notices(&report), json!([[code, field, line]]), "{rows}");
        let message = report["warnings"][0].as_str().unwrap();
        assert!(
            [field, block, &format!("line {line}")].iter().all(|word| message.contains(word)),
            "{message}"
        );
    }
}

#[test]
fn bursts_a_warm_up_and_a_cold_day_raise_no_alarm() {
    for (field, rows) in [
        ("temperatures", "45 45; 60 58; 72 70; 80 79; 82 80 * 20"),
        ("temperatures", "25 25; 85 84 * 30"),
        ("temperatures", "0 0; 25 24; 40 39; 50 48 * 5"),
        ("temperatures", "45 45 * 20; 100 50 * 4; 45 45 * 20; 100 50 * 4"),
        ("temperatures", "55 55 * 60; 85 60; 55 55 * 60"),
        ("temperatures", "-15 -14; -6 -5; -1 -1; 0 0; 8 9; 25 27; 40 41"),
        ("temperatures", "-20 -20; 30 32 * 4; -20 -20"),
        ("temperatures", "262 263; 273.15 274; 281 283"),
        ("temperatures", "110 75"),
        ("power", "0.1 0.1 * 50; 20 20; 0.1 0.1 * 50"),
        ("power", "12 9 * 3; 0 0 * 9; 12 9 * 3; 0 0 * 9"),
        ("power", "0 0 * 5; 9 7 * 5; 0 0"),
    ] {
        assert_eq!(run(&scenario(field, rows))["warnings"], json!([]), "{rows}");
    }
    for stated in [json!({ "package": { "ambient": "-5 °C" } }), json!({ "temperatureUnit": "celsius" })] {
        assert_eq!(run(&with(&scenario("temperatures", "4 5; 8 9"), stated))["warnings"], json!([]));
    }
}

#[test]
fn a_refusal_still_names_the_wild_sample_behind_it() {
    let message = refusal(&scenario("power", "6 6 * 20; 99999 6; 6 6 * 20"));
    assert!(message.contains("outside the model's range") && message.contains("line 22"), "{message}");
}

#[test]
fn a_unit_in_the_header_of_the_wrong_kind_is_pointed_out() {
    let report = run(&chip(FLOORPLAN, json!({ "temperatures": { "text": "west (W),east (W)\n60,70" } })));
    assert_eq!(notices(&report), json!([["doubtfulUnit", "temperatures", 2]]));
}

#[test]
fn a_heading_of_the_wrong_kind_is_pointed_out_and_a_table_of_both_gives_either() {
    let given_as = |field: &str, text: &str| run(&chip(FLOORPLAN, json!({ field: { "text": text } })));
    assert_eq!(
        notices(&given_as("power", "name,temp\nwest,31\neast,32")),
        json!([["doubtfulUnit", "power", 2]])
    );
    let both = "block,power (W),temp (C)\nwest,8,70\neast,6,65";
    for (field, alone) in [("power", "west 8\neast 6"), ("temperatures", "west 70\neast 65")] {
        let report = given_as(field, both);
        assert_eq!(report["mttf"], given_as(field, alone)["mttf"]);
        assert_eq!(notices(&report), json!([["unusedColumn", field, 1]]));
    }
}

#[test]
fn a_refusal_names_a_wrong_unit_in_another_field() {
    let message = refusal(&with(&scenario("power", "9 7"), json!({ "package": { "t_interface": 0.02 } })));
    assert!(message.contains("outside the model's range") && message.contains("millimetres"), "{message}");
}

#[test]
fn management_doubts_its_trace_too() {
    let power = format!("a b\n{}900 2\n{}", "2 2\n".repeat(200), "2 2\n".repeat(200));
    let report = run(&json!({
        "version": 1, "model": "management", "synthetic": { "rows": 1, "cols": 2 }, "power": { "text": power },
        "sampleSeconds": 0.0005, "duration": 0.2, "estimator": "exact", "target": 0.001,
    }));
    assert_eq!(notices(&report), json!([["wildSample", "power", 202]]));
}

#[test]
fn passive_blocks_conduct_and_do_not_wear() {
    let floorplan = format!("{FLOORPLAN}Gap_1 0.006 0.001 0 0.003\ngap_2 0.006 0.001 0 0.004");
    let filled =
        |changes: Value| with(&chip(&floorplan, json!({ "power": { "text": "west east\n9 7" } })), changes);
    let report = run(&filled(json!({ "passive": ["gap*", "tsv"] })));
    assert_eq!(notices(&report), json!([["unmatchedName", "passive", null]]));
    let blocks = list(&report, "blocks");
    assert!(blocks[2..].iter().all(|block| block["passive"] == true && block["failureShare"] == 0.0));
    // The two blocks that wear, alone and at the same temperatures, are the same chip.
    let steady = format!("west {}\neast {}", blocks[0]["kelvin"], blocks[1]["kelvin"]);
    let alone = run(&chip(FLOORPLAN, json!({ "temperatures": { "text": steady } })));
    assert_close(at(&report, "mttf.value"), at(&alone, "mttf.value"), 1e-9);
    assert!(at(&blocks[0], "kelvin") < at(&run(&scenario("power", "9 7")), "blocks.0.kelvin"));

    let unmarked = run(&filled(json!({ "power": { "text": "west east gap_1 gap_2\n9 7 0 0" } })));
    assert_eq!(notices(&unmarked), json!([["unpoweredBlocks", "passive", null]]));
    assert!(refusal(&filled(json!({ "passive": ["*"] }))).contains("can never fail"));
}
