//! The search for extra tiles, and what a search for spares says of equal work.

use crate::support::*;
use corelife::sampling::Tracker;
use corelife::scenario::{Job, no_files};
use serde_json::{Value, json};

fn chip(degradation: Value) -> Value {
    json!({ "version": 1, "model": "chip", "synthetic": { "rows": 2, "cols": 3, "corePower": 6 },
            "degradation": degradation, "solver": { "trials": 20_000, "seed": 1, "curves": false } })
}

fn search(changes: Value, life: f64) -> Value {
    let scenario = with(&chip(json!({ "search": { "life": life, "find": "extraTiles" } })), changes);
    run(&scenario)["degradation"]["search"].clone()
}

/// The longest mean life with so many of the six tiles extra, over every choice of those that wait.
fn longest_life(changes: &Value, extra: u32) -> f64 {
    let life = |waiting: u32| {
        let spares: Vec<u32> = (0..6).filter(|tile| waiting >> tile & 1 == 1).collect();
        let scenario = chip(json!({ "required": 6 - extra, "spareTiles": spares, "keepWork": true }));
        at(&run(&with(&scenario, changes.clone())), "mttf.value")
    };
    (0..64u32).filter(|waiting| waiting.count_ones() <= extra).map(life).fold(0.0, f64::max)
}

#[test]
fn it_finds_the_count_and_the_life_that_trying_every_placement_does() {
    // Cool cores are best left waiting. Hot ones that wear steeply are best kept sharing the work.
    let hot = json!({ "synthetic": { "rows": 2, "cols": 3, "corePower": 14, "routerPower": 0 }, "mechanisms": ["electromigration"], "shape": 4 });
    for (changes, should_wait) in [(json!({}), true), (hot, false)] {
        let [one, two] = [1, 2].map(|extra| longest_life(&changes, extra));
        let found = search(changes, (one + two) / 2.0);
        assert_eq!(
            (&found["met"], at(&found, "best.extra"), at(&found, "best.required")),
            (&json!(true), 2.0, 4.0)
        );
        assert_eq!(
            (at(&found, "best.droppedWatts"), !list(&found, "best.spareTiles").is_empty()),
            (0.0, should_wait)
        );
        assert_close(at(&found, "best.mttf.value"), two, 0.015);
    }
}

#[test]
fn a_target_out_of_reach_gets_the_longest_life_and_one_already_met_no_extra_tile() {
    let hopeless = search(json!({}), 1e6);
    let longest = list(&hopeless, "steps").iter().map(|step| at(step, "mttf.value")).fold(0.0, f64::max);
    assert_eq!(hopeless["met"], false);
    assert_close(at(&hopeless, "best.mttf.value"), longest, 0.02);
    assert_eq!(at(&search(json!({}), 1.0), "best.extra"), 0.0);
    assert!(refusal(&chip(json!({ "search": { "life": 1 } }))).contains("degradation.required: Missing"));
}

#[test]
fn a_search_for_spares_says_when_equal_work_would_change_its_verdict() {
    let life = |keep: bool| {
        at(&run(&chip(json!({ "required": 5, "spareTiles": [0], "keepWork": keep }))), "mttf.value")
    };
    let report =
        run(&chip(json!({ "required": 5, "search": { "life": 0.2 * life(true) + 0.8 * life(false) } })));
    let found = find(&report, "degradation.search");
    assert_eq!(
        [&found["met"], find(found, "atEqualWork.met"), find(found, "atEqualWork.flips")],
        [true, false, true]
    );
    assert!(report["warnings"][0].as_str().unwrap().starts_with("At equal work, no number of spares"));
}

#[test]
fn a_host_that_asks_for_no_follow_up_gets_the_same_report() {
    let scenario = chip(json!({ "required": 5, "search": { "life": 1e6 } }));
    let job = Job::new(scenario.clone(), &no_files).unwrap();
    let mut tracker = Tracker::new(job.plan(0, &|_| {}).unwrap());
    while let Some(ticket) = tracker.next_batch() {
        tracker.accept(&ticket, job.run(&ticket));
    }
    assert_eq!(json!(job.report(&tracker.samples())), run(&scenario));
}
