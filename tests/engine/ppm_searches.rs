//! Searches that aim at the ppm life, against running each of their designs alone.

use crate::redundancy::chip;
use crate::support::*;
use serde_json::{Value, json};

#[test]
fn the_design_search_gives_each_split_its_own_ppm_life_and_picks_the_longest() {
    let scenario =
        chip(json!({ "requirement": { "time": 1, "ppm": 1 }, "solver": { "curves": false, "seed": 1 } }));
    let report = run(&with(&scenario, json!({ "designSearch": { "extraCores": 3, "aim": "ppmLife" } })));
    let designs = list(&report, "designSearch.designs");
    assert_eq!(designs.len(), 10);
    for design in designs {
        let cores = at(design, "active") + at(design, "spares");
        let alone = run(&with(&scenario, json!({ "cores": cores, "active": design["active"] })));
        assert_agree(&design["ppmLife"], &alone["requirement"]["life"]);
    }
    let longest = designs.iter().map(|design| at(design, "ppmLife.value")).fold(0.0, f64::max);
    assert_eq!(at(&report, "designSearch.best.ppmLife.value"), longest);
}

fn tiled(degradation: Value, years: f64) -> Value {
    json!({
        "version": 1, "model": "chip", "synthetic": { "rows": 2, "cols": 3, "corePower": 6 }, "degradation": degradation,
        "requirement": { "time": years, "ppm": 100 }, "solver": { "precision": 0.05, "curves": false, "seed": 1 },
    })
}

#[test]
fn the_search_for_extra_tiles_takes_the_fewest_that_meet_the_requirement() {
    let longest = |extra: u32| {
        let life = |waiting: u32| {
            let spares: Vec<u32> = (0..6).filter(|tile| waiting >> tile & 1 == 1).collect();
            let scenario =
                tiled(json!({ "required": 6 - extra, "spareTiles": spares, "keepWork": true }), 1.0);
            at(&run(&scenario), "requirement.life.value")
        };
        (0..64u32).filter(|waiting| waiting.count_ones() <= extra).map(life).fold(0.0, f64::max)
    };
    let [one, two] = [1, 2].map(longest);
    let report =
        run(&tiled(json!({ "search": { "find": "extraTiles", "aim": "ppmLife" } }), (one + two) / 2.0));
    let search = find(&report, "degradation.search");
    assert_eq!(
        (&search["met"], at(search, "best.extra"), at(search, "target.ppm")),
        (&json!(true), 2.0, 100.0)
    );
    assert_close(at(search, "best.ppmLife.value"), two, 0.06);
}

#[test]
fn aiming_at_the_ppm_life_needs_a_requirement() {
    let designs = chip(json!({ "designSearch": { "extraCores": 1, "aim": "ppmLife" } }));
    assert!(refusal(&designs).starts_with("designSearch.aim"));
    let tiles = tiled(json!({ "required": 4, "search": { "aim": "ppmLife" } }), 1.0);
    assert!(refusal(&with(&tiles, json!({ "requirement": "-" }))).starts_with("degradation.search.aim"));
}
