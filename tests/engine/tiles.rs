//! Tiles, found from the blocks' names and places.

use crate::chip::chip;
use crate::notices::notices;
use crate::support::*;
use serde_json::{Value, json};

/// `blocks` has "name width height left bottom" in millimetres, between semicolons.
fn report(blocks: &str, changes: Value) -> Value {
    let rows: Vec<&str> = blocks.split(';').map(str::trim).collect();
    let power: String = rows.iter().map(|row| format!("{} 1\n", row.split(' ').next().unwrap())).collect();
    let floorplan = format!("name width(mm) height(mm) left(mm) bottom(mm)\n{}", rows.join("\n"));
    let fields =
        json!({ "power": { "text": power }, "degradation": { "required": 1 }, "solver": { "trials": 10 } });
    run(&with(&chip(&floorplan, fields), changes))
}

/// Each tile's blocks, joined by +.
fn tiles_in(report: &Value) -> String {
    let name = |block: &Value| report["blocks"][block.as_u64().unwrap() as usize]["name"].as_str().unwrap();
    let blocks =
        |tile| list(tile, "core").iter().chain(list(tile, "routers")).map(name).collect::<Vec<_>>().join("+");
    list(report, "degradation.tiles").iter().map(blocks).collect::<Vec<_>>().join(" ")
}

fn tiles(blocks: &str) -> String {
    tiles_in(&report(blocks, json!({})))
}

const FOUR_BANKS: &str =
    "Core1 4 2 0 0; Core2 4 2 4 0; L2_1 2 5 0 2; L2_2 2 5 2 2; L2_3 2 5 4 2; L2_4 2 5 6 2";
const FOUR_CORES: &str = "cpu0 2 2 0 0; cpu1 2 2 3 0; cpu2 2 2 0 2; cpu3 2 2 3 2";

#[test]
fn banks_are_shared_unless_each_core_has_one() {
    assert_eq!(tiles(FOUR_BANKS), "Core1 Core2");
    assert_eq!(tiles(&FOUR_BANKS.replace("Core", "risc")), "risc1 risc2");
    assert_eq!(tiles(&FOUR_BANKS.replace("L2_", "io")), "Core1 Core2");
    assert_eq!(tiles(&format!("{FOUR_CORES}; L2_0 1 2 2 0; L2_1 1 2 2 2")), "cpu0 cpu1 cpu2 cpu3");
    assert_eq!(tiles("Core1 4 2 0 0; Core2 4 2 4 0; L2_1 4 5 0 2; L2_2 4 5 4 2"), "Core1+L2_1 Core2+L2_2");
}

#[test]
fn counts_that_fit_only_the_tiles_by_number_keep_those() {
    let old = report(FOUR_BANKS, json!({ "degradation": { "required": 3 } }));
    assert_eq!(tiles_in(&old), "L2_1 L2_2 L2_3 L2_4");
    assert_eq!(notices(&old), json!([["doubtfulTiles", "degradation.tiles", null]]));
}

#[test]
fn a_distant_block_is_shared_whatever_its_number() {
    assert_eq!(tiles(&format!("{FOUR_CORES}; mc_0 5 1 0 -1; mc_1 5 1 0 4")), "cpu0 cpu1 cpu2 cpu3");
    let far_banks = "Core_0 2 2 0 0; Core_1 2 2 2 0; bus 4 3 0 2; L3_0 2 2 0 5; L3_1 2 2 2 5";
    assert_eq!(tiles(far_banks), "Core_0 Core_1");
    // These names say outright where each block belongs.
    assert_eq!(
        tiles("t0_alu 2 2 0 0; t1_alu 2 2 2 0; t0_l2 2 2 0 5; t1_l2 2 2 2 5"),
        "t0_alu+t0_l2 t1_alu+t1_l2"
    );
}

#[test]
fn routers_go_to_the_cores_beside_them() {
    for names in [
        ["0", "1", "2", "3"],
        ["1", "2", "3", "4"],
        ["0", "2", "1", "3"],
        ["1", "0", "3", "2"],
        ["sw", "se", "nw", "ne"],
    ] {
        let routers = names
            .iter()
            .zip(["2 0", "5 0", "2 2", "5 2"])
            .map(|(name, place)| format!("; router_{name} 1 2 {place}"));
        let expected: Vec<String> =
            (0..).zip(names).map(|(core, name)| format!("cpu{core}+router_{name}")).collect();
        assert_eq!(tiles(&format!("{FOUR_CORES}{}", routers.collect::<String>())), expected.join(" "));
    }
    assert_eq!(tiles(&format!("{FOUR_CORES}; noc 1 4 2 0")), "cpu0 cpu1 cpu2 cpu3");
}

#[test]
fn cores_of_unlike_kinds_are_a_tile_each() {
    let row = |names: &str| {
        let blocks: Vec<_> =
            (0..).zip(names.split(' ')).map(|(x, name)| format!("{name} 1 2 {x} 0")).collect();
        blocks.join(";")
    };
    for names in [
        "Pcore0 Pcore1 Ecore0 Ecore1 Ecore2",
        "big0 big1 little0 little1",
        "big_core little_core",
        "cluster0_core0 cluster0_core1 cluster1_core0 cluster1_core1",
        "core core1 core2",
    ] {
        assert_eq!(tiles(&row(names)), names);
    }
    assert_eq!(
        tiles(&row("big0_alu big0_fpu little0_alu little1_alu")),
        "big0_alu+big0_fpu little0_alu little1_alu"
    );
    assert_eq!(
        tiles(&row("alu_core0 fpu_core0 alu_core1 fpu_core1")),
        "alu_core0+fpu_core0 alu_core1+fpu_core1"
    );
    let mostly_shared = format!("{}; gpu 8 8 0 2; L3 8 4 0 10; modem 4 2 4 0", row("core0 L2_0 core1 L2_1"));
    assert_eq!(tiles(&mostly_shared), "core0+L2_0 core1+L2_1");
}

#[test]
fn a_tile_without_a_router_among_tiles_with_one_is_pointed_out() {
    let found = report(&format!("{FOUR_CORES}; router_0 1 2 2 0; router_2 1 2 2 2"), json!({}));
    assert!(found["warnings"].to_string().contains("Some tiles have no router"), "{}", found["warnings"]);
}

#[test]
fn fillers_make_no_tiles() {
    let blocks = "a_0 2 2 0 0; a_1 2 2 2 0; gap_0 2 3 0 2; gap_1 2 3 2 2; gap_2 2 5 4 0";
    assert_eq!(tiles_in(&report(blocks, json!({ "passive": ["gap*"] }))), "a_0 a_1");
}

#[test]
fn a_spare_with_a_strange_name_is_pointed_out() {
    let codes = |name: &str| {
        let degradation = json!({ "required": 1, "spareTiles": [name], "keepWork": true });
        notices(&report(FOUR_CORES, json!({ "degradation": degradation })))
    };
    assert!(["3", "CPU3", "tile 3"].into_iter().all(|name| codes(name) == json!([])));
    assert_eq!(codes("banana-3"), json!([["unmatchedName", "degradation.spareTiles", null]]));
}
