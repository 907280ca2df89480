//! Files whose header says what their columns are, and other tools' files.

use crate::chip::chip;
use crate::notices::notices;
use crate::support::*;
use corelife::formats::inspect::inspect;
use proptest::prelude::*;
use serde_json::{Value, json};

const FLOORPLAN: &str = "west 0.002 0.003 0 0.001\neast 0.004 0.003 0.002 0.001\n";
const TRACE: &str = "time west east\n0 8 6\n0.05 10 8.5\n";

fn inspected(text: &str) -> Value {
    json!(inspect(text).unwrap_or_else(|message| panic!("{message}\n{text}")))
}

#[track_caller]
fn assert_reads_as(text: &str, clean: &str, warning: &str) {
    let mut found = inspected(text);
    let warnings = found["warnings"].take().to_string();
    assert!(
        if warning.is_empty() { warnings == "[]" } else { warnings.contains(warning) },
        "{warnings}\n{text}"
    );
    assert_eq!(with(&found, json!({ "warnings": [] })), inspected(clean), "{text}");
}

#[test]
fn a_floorplan_is_read_by_its_header() {
    for (text, warning) in [
        ("Name;Left;Bottom;Width;Height\nwest;0;0,001;0,002;0,003\neast;0,002;0,001;0,004;0,003", ""),
        ("name width (mm) height (mm) x (mm) y (mm)\nwest 2 3 0 1\neast 4 3 2 1", ""),
        ("block,w_um,h_um,x_um,y_um\nwest,2000,3000,0,1000\neast,4000,3000,2000,1000", ""),
        ("name,width,height,x,y\n,mm,mm,mm,mm\nwest,2,3,0,1\neast,4,3,2,1", ""),
        ("name,x1 [mm],y1,x2,y2\nwest,0,1,2,4\neast,2,1,6,4", ""),
        (
            "UnitName,X,Y,Length (m),Width (m),ConfigFile,Label\nwest,0,.001,.002,.003,,Si\neast,.002,.001,.004,.003,,Si",
            "Label",
        ),
        ("name width length left bottom\nwest .002 .003 0 .001\neast .004 .003 .002 .001", ""),
        (",name,width,height,x,y\n0,west,.002,.003,0,.001\n1,east,.004,.003,.002,.001", "column 1"),
        ("# name x y width height\nwest 0 .001 .002 .003\neast .002 .001 .004 .003", "comment"),
        ("name x y width height note\nwest 0 .001 .002 .003 core 1 of 2\neast .002 .001 .004 .003", "note"),
        ("west .002 .003 0 .001 the big one on the left\neast .004 .003 .002 .001", "remark"),
        ("name b a y x\nwest .002 .003 0 .001\neast .004 .003 .002 .001", "not understood"),
        ("north 0.002\nwest .002 .003 0 .001\neast .004 .003 .002 .001\nwest east 1", "north"),
        ("```\nwest .002 .003 0 .001\neast .004 .003 .002 .001\n```\nThe die is 6 mm wide.", ""),
        (
            "| name | w (mm) | h | x | y |\n|---|--:|--:|--:|--:|\n| west | 2 | 3 | 0 | 1 |\n| east | 4 | 3 | 2 | 1 |",
            "",
        ),
        ("name,width,height,x,y,unit\nwest,2,3,0,1,mm\neast,4000,3000,2000,1000,um", ""),
        ("name left top width height\nwest 0 .001 .002 .003\neast .002 .001 .004 .003", ""),
        ("# name x y width height\n# ----\nwest 0 .001 .002 .003\neast .002 .001 .004 .003", "comment"),
        ("# name w(mm) h(mm) x y\nwest .002 .003 0 .001\neast .004 .003 .002 .001", "ignored"),
        ("Here it is:\n```text\nwest .002 .003 0 .001\neast .004 .003 .002 .001\n```\n", ""),
    ] {
        assert_reads_as(text, FLOORPLAN, warning);
    }
    assert!(inspect("name,width (furlongs),height\na,1,1").unwrap_err().contains("furlongs"));
    assert_eq!(inspected("0 0.001 0.001 0 0\n1 0.001 0.001 0.001 0")["names"], json!(["0", "1"]));
}

#[test]
fn a_trace_is_read_by_its_header() {
    for (text, warning) in [
        ("time_ms west east\n0 8 6\n50 10 8.5", ""),
        ("Time (us)\twest (mW)\teast [W]\n0\t8000\t6\n50000\t10000\t8.5", ""),
        ("Time (us) west (mW) east (W)\n0 8000 6\n50000 10000 8.5", ""),
        ("time,west,east\nms,mW,W\n0,8000,6\n50,10000,8.5", ""),
        ("west_mW,t (ms),east_mW\n8000,0,6000\n10000,50,8500", ""),
        ("# time west east\n0 8 6\n0.05 10 8.5", ""),
        ("phase,time,west,east,comment\nboot,0,8,6,\"run 1, of 2\"\nbusy,0.05,10,8.5,", "comment"),
        ("time west east remark\n0 8 6 the very first one here\n0.05 10 8.5", "remark"),
        ("time_ms,block,power\n0,west,8\n0,east,6\n50,west,10\n50,east,8.5", ""),
        ("block,time,power\nwest,0,8\nwest,0.05,10\neast,0,6\neast,0.05,8.5", ""),
        ("# time west east\n# from the first run\n0 8 6\n0.05 10 8.5", ""),
        ("# All power in mW.\ntime west east\n0 8 6\n0.05 10 8.5", "speaks of"),
        (",time,west,east\n0,0,8,6\n1,0.05,10,8.5", "column 1"),
        ("time west east\n-2 1 1\n-1 1 1\n0 8 6\n0.05 10 8.5", "negative"),
    ] {
        assert_reads_as(text, TRACE, warning);
    }
    assert_reads_as("ms,a\n0,1\n5,2\n9,1", "time a\n0 1\n0.005 2\n0.009 1", "");
    assert!(inspect("a b\n60°C 61°C").unwrap_err().contains("unit in its cell"));
    assert_reads_as("Time (cycles),a\n0,1\n5,2", "a\n1\n2", "cycles");
    assert_reads_as("a (°F),b (°C)\n212,50", "a b\n100 50", "");
    assert!(inspect("a b\nnan nan\n1 2").unwrap_err().starts_with("Line 2"));
    assert!(inspect("a b\n1 2x\n1 2y").unwrap_err().starts_with("Line 2"));
}

#[test]
fn a_row_for_each_block_may_have_steps_or_come_in_rounds() {
    for (text, warning) in [
        ("UnitName,Power,Power1\nwest,8,10\neast,6,8.5", ""),
        ("name,0,1\nwest,8,10\neast,6,8.5", ""),
        ("Power1 (mW);Power2 (mW);Note;Block\n8000;10000;big;west\n6000;8500;;east", "Note"),
        ("west 8\neast 6\n\neast 8.5\nwest 10", ""),
        ("west 8\neast 6\nwest 10\neast 8.5\nwest 1", "last round"),
    ] {
        assert_reads_as(text, "west east\n8 6\n10 8.5", warning);
    }
    for text in [
        "power (mW),name\n8000,west\n6000,east",
        "west 8 W\neast 6000 mW",
        "block,value,unit\nwest,8,W\neast,6000,mW",
        "name,Power (total)\nwest,8\neast,6",
        "west 8\neast 6\nsub_west 1\nsub_east 1",
    ] {
        assert_reads_as(text, "west 8\neast 6", "");
    }
    assert_reads_as("name,power (W/mm2)\nwest,8", "west 8", "neither watts nor degrees");
    assert!(inspect("name,dynamic power,static power\na,1,2").unwrap_err().contains("could be in any"));
    assert!(inspect("a 1\nb 2\na 3").unwrap_err().contains("Line 3: \"a\" is already on line 1"));
}

#[test]
fn of_several_layers_with_the_blocks_the_hottest_is_taken() {
    let with_steady = |text: &str| run(&chip(FLOORPLAN, json!({ "temperatures": { "text": text } })));
    let layered = with_steady(
        "layer_0_west 340\nlayer_0_east 341\nlayer_1_tim 360\nlayer_2_east 349\nlayer_2_west 351",
    );
    assert_eq!(layered["mttf"], with_steady("west 351\neast 349")["mttf"]);
    assert_eq!(notices(&layered), json!([["unusedColumn", "temperatures", 4]]));
}

#[test]
fn a_configuration_is_read_as_hotspot_reads_it_and_the_rest_is_named() {
    for (text, warning) in [
        ("-r_convec 0.8 K/W\n-r_convec 0.8", ""),
        ("-r_convec 0.8\n-r_convec 0.1", "line 2"),
        ("-r_convec 0.8 with the fan", "with the fan"),
        ("ambient 300\n-r_convec 0.8", "ambient 300"),
        ("-r_convec 0.8\n-grid_map_mode center\n-model_type block\n-grid_rows 8\n-init_temp 300", ""),
        ("-r_convec 0.8\n-model_type grid\n-grid_rows 8", "-grid_rows"),
        ("-r_convec 0.8\n-fan_speed 3", "-fan_speed"),
    ] {
        assert_reads_as(text, "-r_convec 0.8", warning);
    }
    assert_reads_as(
        "-t_chip 0.15 mm\n-ambient 35 C",
        "-t_chip 0.00015\n-ambient 308.15",
        "HotSpot would ignore",
    );
}

#[test]
fn formats_that_are_not_read_are_refused_by_name() {
    for (text, name) in [
        ("Core :\r\n  position 0, 0 ;\r\n  dimension 100, 200 ;\r\n", "3D-ICE"),
        ("<component id=\"root\">\n", "McPAT"),
        ("Layer 0:\n0\t330.1\n1\t330.2\n2\t330.4\n3\t330.3\n", "grid"),
        ("0 63 330.1\n1 63 330.2\n2 63 330.4\n3 63 330.3\n", "grid"),
        ("alu 2e-6 1 3 1\nfpu 3e-6 1 6 0\nalu fpu 1\n", ".desc"),
        ("# a cluster\n \t0.001\t0.002\t0\t0\n \t0.001\t-nan\t0.001\t0\n", "ArchFP"),
        ("<unit type=\"core\" name=\"a\"></unit>", "OldSpot"),
        ("Layer,FloorplanFile,Thickness (m)\n0,die.csv,1e-4\n", "PACT layer file"),
        ("-natural_convec 0\n-fin_height 0.03\n", "heat sink"),
    ] {
        assert!(inspect(text).is_err_and(|message| message.contains(name)), "{name}");
    }
}

#[test]
fn a_fenced_scenario_is_read() {
    assert_eq!(inspected("\n```json\n{\"version\": 1}\n```\n")["values"], json!({ "version": 1 }));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_order_of_a_floorplans_columns_does_not_matter(
        order in Just(Vec::from_iter(0..6)).prop_shuffle(),
        separator in prop::sample::select(&[",", ";", "\t", " "][..]),
        headings in prop::sample::select(&["Name Width Height Left Bottom Label", "UnitName Length Width X Y Note"][..]),
    ) {
        let rows = [headings, "west 0.002 0.003 0 0.001 Si", "east 0.004 0.003 0.002 0.001 Si"];
        let reordered = rows.map(|row| {
            let cells: Vec<&str> = row.split(' ').collect();
            order.iter().map(|&column| cells[column]).collect::<Vec<_>>().join(separator)
        });
        assert_reads_as(&reordered.join("\n"), FLOORPLAN, "One column of the floorplan is not used");
    }
}
