//! A chip that is exported as HotSpot's files must read back to the same life, and stay within HotSpot's limits.

use crate::command_line::corelife;
use crate::support::*;
use corelife::lifetime::{Answer, HotspotFiles, Question};
use corelife::scenario::Job;
use itertools::Itertools;
use proptest::prelude::*;
use serde_json::{Value, json};

fn export(scenario: &Value) -> HotspotFiles {
    let job = Job::new(scenario.clone(), &|_| unreachable!()).unwrap_or_else(|problems| panic!("{problems}"));
    let Ok(Answer::HotspotFiles(files)) = job.answer(Question::HotspotFiles {}) else { panic!("no files") };
    files
}

fn with_files(scenario: &Value, files: &HotspotFiles) -> Value {
    let [floorplan, power] = [&files.floorplan, &files.power].map(|text| json!({ "text": text }));
    with(scenario, json!({ "floorplan": floorplan, "power": power, "synthetic": "-", "edits": "-" }))
}

/// Splits the files as HotSpot does, and returns the names.
#[track_caller]
fn names_in_hotspot(files: &HotspotFiles) -> Vec<&str> {
    assert!(files.floorplan.lines().chain(files.power.lines()).all(|line| line.len() < 65_535));
    let rows = files.floorplan.lines().filter(|line| !line.starts_with('#'));
    let rows: Vec<Vec<&str>> = rows.map(|line| line.split_whitespace().collect()).collect();
    assert!(rows.iter().all(|row| [5, 7].contains(&row.len()) && row[0].len() < 512));
    let names: Vec<&str> = rows.iter().map(|row| row[0]).collect();
    assert!(names.iter().map(|name| name.to_ascii_lowercase()).all_unique());
    let [header, watts] = files.power.lines().collect_array().unwrap();
    assert_eq!(header.split_whitespace().collect_vec(), names);
    assert_eq!(watts.split_whitespace().filter_map(|cell| cell.parse::<f64>().ok()).count(), names.len());
    names
}

type Block = (String, f64, Option<(f64, f64)>);

/// Square blocks in rows of `columns`, as CSV with quoted names.
fn chip(blocks: &[Block], columns: usize, side: f64) -> Value {
    let (mut floorplan, mut power) = (String::new(), String::from("block,power\n"));
    for (index, (name, watts, material)) in blocks.iter().enumerate() {
        let name = format!("\"{}\"", name.replace('"', "\"\""));
        let [left, bottom] = [index % columns, index / columns].map(|place| place as f64 * side);
        let material =
            material.map_or(String::new(), |(capacity, resistivity)| format!(",{capacity},{resistivity}"));
        floorplan += &format!("{name},{side:e},{side:e},{left:e},{bottom:e}{material}\n");
        power += &format!("{name},{watts:e}\n");
    }
    json!({
        "version": 1, "model": "chip", "floorplan": { "text": floorplan }, "power": { "text": power },
        "solver": { "curves": false },
    })
}

fn block() -> impl Strategy<Value = Block> {
    let name = prop_oneof![
        "[a-c][a-c0-2 _\"#,;()|é-]{0,6}",
        "(time|t|name|width|index|power|note|nan|inf|7|1e3|-x|\\{a|W|A|a|a b|a_b|alu\\(mW\\)|alu_mW|hsp_a|layer_0_a)",
        "(noc|router) ?[0-3]",
        "x{600}",
    ];
    (name, 0.0..3.0, proptest::option::weighted(0.3, (1e6..4e6, 0.003..1.0)))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn whatever_is_exported_reads_back_to_the_same_life(
        blocks in proptest::collection::vec(block(), 1..7),
        convection in 0.1..2.0,
        edited_watts in proptest::option::of(0.0..3.0),
    ) {
        let edits = Vec::from_iter(edited_watts.map(|watts| json!({ "block": blocks[0].0.trim(), "watts": watts })));
        let scenario = with(&chip(&blocks, 3, 1e-3), json!({ "package": { "r_convec": convection }, "edits": edits }));
        let original = try_run(&scenario);
        prop_assume!(original.is_ok());
        let (original, files) = (original.unwrap(), export(&scenario));
        let copy = run(&with_files(&scenario, &files));
        assert_close(at(&copy, "mttf.value"), at(&original, "mttf.value"), 1e-9);
        let each = |report: &Value, key: &str| list(report, "blocks").iter().map(|block| block[key].clone()).collect_vec();
        prop_assert_eq!(&each(&copy, "name"), &names_in_hotspot(&files));
        prop_assert_eq!(each(&copy, "router"), each(&original, "router"));
        prop_assert_eq!(files.notices.is_empty(), each(&copy, "name") == each(&original, "name"));
    }
}

#[test]
fn a_block_keeps_its_own_material() {
    let blocks = |material| [("hot".into(), 4.0, material), ("cool".into(), 1.0, None)];
    let scenario = chip(&blocks(Some((1.75e6, 0.25))), 2, 1e-3);
    let life = |scenario: &Value| at(&run(scenario), "mttf.value");
    assert!(life(&scenario) < 0.5 * life(&chip(&blocks(None), 2, 1e-3)));
    assert_eq!(life(&with_files(&scenario, &export(&scenario))), life(&scenario));
}

#[test]
fn long_names_are_abbreviated_to_fit_a_line_and_keep_their_tiles() {
    let block = |index: usize| {
        let part = if index % 100 == 99 {
            "router".into()
        } else {
            format!("{}_{}", "unit".repeat(20), index % 100)
        };
        (format!("core{}_{part}", index / 100), 0.01, None)
    };
    let scenario = chip(&(0..900).map(block).collect_vec(), 10, 1e-4);
    let files = export(&scenario);
    let names = names_in_hotspot(&files);
    assert_eq!([names[0], names[101], names[899]], ["core0_a", "core1_b", "core8_noccv"]);
    assert!(files.floorplan.ends_with("# core8_noccv was \"core8_router\"\n"));
    let [copy, original] = [with_files(&scenario, &files), scenario].map(|scenario| run(&scenario));
    assert_eq!([&copy["mttf"], &copy["tileCount"]], [&original["mttf"], &json!(9)]);
}

#[test]
fn the_most_blocks_that_hotspot_reads_fit_its_lines_and_more_get_a_notice() {
    let scenario = |count: usize| {
        let block =
            |index: usize| (format!("functional_unit_{index}"), 0.01 / (1.0 + index as f64).cbrt(), None);
        chip(&(0..count).map(block).collect_vec(), 100, 1e-4)
    };
    let messages = |files: &HotspotFiles| files.notices.iter().map(|notice| &notice.message).join("\n");
    let (full, files) = (scenario(8192), export(&scenario(8192)));
    assert_eq!(names_in_hotspot(&files).len(), 8192);
    assert_close(at(&run(&with_files(&full, &files)), "mttf.value"), at(&run(&full), "mttf.value"), 1e-4);
    insta::assert_snapshot!([messages(&files), messages(&export(&scenario(8193)))].join("\n\n"));
}

#[test]
fn the_command_warns_of_what_the_files_cannot_hold() {
    let blocks = [("L2 cache".into(), 1.0, None), ("gap".into(), 0.0, None)];
    let scenario = with(&chip(&blocks, 2, 1e-3), json!({ "passive": ["gap"] }));
    let (status, output, errors) = corelife(&["export", "-", "--as", "flp"], scenario.to_string().as_bytes());
    assert_eq!(status, 0);
    insta::assert_snapshot!(errors + &output);
}
