pub mod writer;

use crate::command_line::corelife;
use crate::support::*;
use corelife::formats::inspect::inspect;
use serde_json::{Value, json};
use writer::{BANK, BIG, Chip, LITTLE, ROUTER};

fn scenario(report: &str) -> Value {
    json!({ "version": 1, "model": "chip", "mcpat": { "text": report } })
}

fn mm2(block: &Value) -> f64 {
    1e6 * at(block, "size.0") * at(block, "size.1")
}

/// The mm² and the watts of the blocks whose names start so.
fn sums(report: &Value, start: &str) -> (f64, f64) {
    let named =
        list(report, "blocks").iter().filter(|block| block["name"].as_str().unwrap().starts_with(start));
    named.fold((0.0, 0.0), |(area, watts), block| (area + mm2(block), watts + at(block, "watts")))
}

#[track_caller]
fn assert_sums(report: &Value, start: &str, area: f64, watts: f64) {
    let found = sums(report, start);
    assert_close(found.0, area, 1e-9);
    assert_close(found.1, watts, 1e-9);
}

fn unlike_cores() -> Chip {
    Chip { cores: vec![BIG, LITTLE, LITTLE, BIG, LITTLE], are_alike: false, routers: 5 }
}

#[test]
fn like_cores_share_their_dynamic_power_and_each_has_the_area_and_the_leakage() {
    let report = run(&scenario(&Chip::of_like_cores(6).report(5)));
    assert_sums(&report, "core4_", BIG.area + ROUTER.area, BIG.watts() + ROUTER.watts());
    assert_sums(&report, "core4_fetch", 2.0, 0.8 + 0.42);
    assert_sums(&report, "core4_execute", 3.0, 2.4 + 0.6);
    assert_sums(&report, "core4_L2", 4.0, 0.4 + 0.84);
    assert_sums(&report, "core4_other", 1.0, 0.4 + 0.21 + 0.03);
    assert_sums(&report, "shared_L3_1", BANK.area, BANK.watts());
    assert_eq!((codes(&report), &report["isPlacementOurs"]), (vec![], &json!(true)));
}

#[test]
fn unlike_cores_keep_their_own_figures() {
    let report = run(&scenario(&unlike_cores().report(5)));
    assert_sums(&report, "core3_", BIG.area + ROUTER.area, BIG.watts() + ROUTER.watts());
    assert_sums(&report, "core4_", LITTLE.area + ROUTER.area, LITTLE.watts() + ROUTER.watts());
}

#[test]
fn totals_are_kept_and_the_blocks_fill_a_square_with_one_tile_for_each_core() {
    let clustered = Chip { routers: 2, ..Chip::of_like_cores(8) };
    for chip in [1, 2, 3, 7, 16].map(Chip::of_like_cores).into_iter().chain([unlike_cores(), clustered]) {
        for level in [1, 5] {
            let degrading =
                json!({ "degradation": { "required": 1 }, "solver": { "trials": 64, "seed": 1 } });
            let report = run(&with(&scenario(&chip.report(level)), degrading));
            assert_sums(&report, "", chip.total().area, chip.total().watts());
            assert_eq!(list(&report, "degradation.tiles").len(), chip.cores.len());
            let blocks = list(&report, "blocks");
            let span = |block: &Value, axis: usize| {
                let start = at(block, &format!("corner.{axis}"));
                (start, start + at(block, &format!("size.{axis}")))
            };
            for (index, block) in blocks.iter().enumerate() {
                assert!((0..2).all(|axis| span(block, axis).1 < 1.000001e-3 * chip.total().area.sqrt()));
                let overlap = |other: &Value, axis| {
                    span(block, axis).1.min(span(other, axis).1)
                        - span(block, axis).0.max(span(other, axis).0)
                };
                assert!(blocks[..index].iter().all(|other| overlap(other, 0).min(overlap(other, 1)) < 1e-12));
            }
        }
    }
}

#[test]
fn power_gating_picks_the_other_leakage_and_says_so_if_there_is_none() {
    let (chip, gated) = (Chip::of_like_cores(4), json!({ "powerGating": true }));
    let (text, total) = (chip.report(5), chip.total());
    assert_sums(
        &run(&with(&scenario(&text), gated.clone())),
        "",
        total.area,
        total.watts() - 0.1 * total.area,
    );
    let plain: Vec<&str> = text.lines().filter(|line| !line.contains("gating")).collect();
    let report = run(&with(&scenario(&plain.join("\n")), gated));
    assert_sums(&report, "", total.area, total.watts());
    assert_eq!((codes(&report), &report["notices"][0]["path"]), (vec!["unusedField"], &json!("powerGating")));
}

#[test]
fn nan_is_no_leakage_and_no_other_figure() {
    let chip = Chip::of_like_cores(4);
    let blanked = |name: &str| {
        let line = |line: &str| if line.contains(name) { format!("{name} = -nan W") } else { line.into() };
        scenario(&chip.report(5).lines().map(line).collect::<Vec<_>>().join("\n"))
    };
    let total = chip.total();
    assert_eq!(codes(&run(&blanked("Subthreshold Leakage"))), ["placeholder"]);
    assert_sums(&run(&blanked("Gate Leakage")), "", total.area, total.watts() - 0.01 * total.area);
    assert!(
        refusal(&blanked("Runtime Dynamic")).starts_with("mcpat: Line 13, Runtime Dynamic of \"Processor\"")
    );
}

#[test]
fn a_report_reads_the_same_after_warnings_and_without_its_indents() {
    let text = unlike_cores().report(5);
    let warned =
        "Warning: icache array structure cannot satisfy latency constraint.\nArea = 3\n".repeat(200) + &text;
    let flat = text.lines().map(str::trim).collect::<Vec<_>>().join("\r\n");
    let stray = text.replace(":\n", ":\nWarning: too small\n").replace(": \n", ": \nhello\n");
    for other in [warned, stray, flat, text.replace('\n', "\r"), format!("```\n{text}```\nreal 0m3.2s")] {
        assert_eq!(inspect(&other).unwrap(), inspect(&text).unwrap());
    }
}

#[test]
fn a_report_that_is_cut_off_anywhere_is_refused_with_its_last_line() {
    for text in [unlike_cores().report(5), Chip::of_like_cores(4).report(5), Chip::of_like_cores(4).report(1)]
    {
        let last_figure = text.rfind(" W\n").unwrap();
        for end in (20..last_figure).step_by(7) {
            let (cut, message) = (&text[..end], inspect(&text[..end]).map(drop).expect_err(&text[..end]));
            let place = format!("ends on line {},", cut.trim_end().lines().count());
            assert!(message.contains(&place) && message.contains("cut off"), "{message}\n{cut}");
        }
    }
}

#[test]
fn what_cannot_be_one_chip_is_refused() {
    let text = Chip::of_like_cores(4).report(5);
    let refusals = [
        scenario(&text.repeat(2)),
        scenario(&text.replace("4 cores", "5 cores")),
        scenario(&text.replace("4 cores", "2000 cores")),
        scenario(&text.replace("Area = 10 mm^2", "Area = 10 um^2")),
        scenario(&text.replace("Area = 3 mm^2", "Area = -3 mm^2")),
        scenario("<?xml version=\"1.0\" ?>\n<component id=\"root\" name=\"root\">"),
        scenario("a 0.001 0.001 0 0"),
        with(&scenario(&text), json!({ "power": { "text": "a\n1" } })),
        json!({ "version": 1, "model": "chip", "floorplan": { "text": text }, "power": { "text": "a\n1" } }),
        with(&scenario(&Chip::of_like_cores(65).report(1)), json!({ "model": "management" })),
    ];
    insta::assert_snapshot!(refusals.map(|scenario| refusal(&scenario)).join("\n"));
}

#[test]
fn parts_that_do_not_add_up_are_scaled_to_the_totals_with_a_notice() {
    let chip = Chip::of_like_cores(4);
    let dynamic = format!("Runtime Dynamic = {} W", chip.total().dynamic);
    let report = run(&scenario(&chip.report(1).replace(&dynamic, "Runtime Dynamic = 30 W")));
    assert_sums(&report, "", chip.total().area, 30.0 + 0.21 * chip.total().area);
    assert_eq!(codes(&report), ["unevenShares"]);
    let swollen = run(&scenario(&chip.report(5).replace("Area = 3 mm^2", "Area = 30 mm^2")));
    assert!(
        swollen["warnings"][0].as_str().unwrap().starts_with("\"Core\" on line 48 has 10 mm²"),
        "{}",
        swollen["warnings"]
    );
}

#[test]
fn a_large_die_gets_a_spreader_that_fits_unless_one_was_chosen() {
    let large = scenario(
        &Chip { cores: vec![writer::Figures { area: 250.0, dynamic: 10.0 }; 4], ..Chip::of_like_cores(4) }
            .report(1),
    );
    let report = run(&large);
    assert_eq!(codes(&report), ["packageEnlarged"]);
    let chosen = run(&with(&large, json!({ "package": { "s_spreader": 0.032, "s_sink": 0.064 } })));
    assert_eq!(codes(&run(&with(&large, json!({ "package": { "s_spreader": 0.08 } })))), ["packageEnlarged"]);
    assert_close(at(&report, "mttf.value"), at(&chosen, "mttf.value"), 1e-9);
    assert!(
        refusal(&with(&large, json!({ "package": { "s_spreader": 0.031 } }))).contains("Raise s_spreader")
    );
}

#[test]
fn leakage_on_top_of_the_reports_gets_a_notice() {
    let report = run(&with(&scenario(&Chip::of_like_cores(2).report(1)), json!({ "leakage": {} })));
    assert_eq!(codes(&report), ["leakageTwice"]);
}

#[test]
fn the_exported_files_are_the_same_chip_with_the_same_tiles() {
    let degrading = json!({ "degradation": { "required": 3 }, "solver": { "trials": 256, "seed": 1 } });
    for text in [unlike_cores().report(5), Chip::of_like_cores(4).report(5), Chip::of_like_cores(4).report(1)]
    {
        let export =
            |format| json!({ "text": corelife(&["export", "-", "--as", format], text.as_bytes()).1 });
        let imported = with(&scenario(&text), degrading.clone());
        let exported =
            with(&imported, json!({ "mcpat": "-", "floorplan": export("flp"), "power": export("ptrace") }));
        let (imported, exported) = (run(&imported), run(&exported));
        assert_eq!(imported["blocks"], exported["blocks"]);
        assert_close(at(&exported, "mttf.value"), at(&imported, "mttf.value"), 1e-9);
    }
}

#[test]
fn unmanaged_it_lives_as_long_in_management_as_in_chip() {
    let chip = scenario(&unlike_cores().report(5));
    let managed = run(&with(&chip, json!({ "model": "management", "duration": 0.5, "estimator": "exact" })));
    assert_eq!(list(&managed, "tiles").len(), 5);
    assert_close(at(&managed, "unmanagedMttf"), at(&run(&chip), "mttf.value"), 2e-7);
}

#[test]
fn inspect_gives_the_kind() {
    let (_, output, _) = corelife(&["inspect", "-", "--json"], Chip::of_like_cores(2).report(1).as_bytes());
    let found: Value = serde_json::from_str(&output).unwrap();
    assert_eq!((&found["kind"], &found["names"][1]), (&json!("mcpat"), &json!("core1_all")));
    assert_close(at(&found, "values.1.watts"), BIG.watts(), 1e-9);
}
