use crate::chip::{chip, grid};
use crate::support::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

fn tiled(degradation: Value, changes: Value) -> Value {
    with(
        &with(&read_json(&project("examples/chip-spare-tiles.json")), json!({ "degradation": degradation })),
        changes,
    )
}

fn sampled(trials: u32) -> Value {
    json!({ "method": "monteCarlo", "trials": trials, "seed": 3 })
}

#[test]
fn with_every_tile_required_it_is_the_series_chip() {
    let changes =
        json!({ "mechanisms": ["tddb", "electromigration", "thermalCycling"], "volts": 1.01, "times": [1] });
    let series = run(&tiled(json!("-"), changes.clone()));
    let scenario = tiled(json!({ "required": 16 }), changes);
    assert_eq!(run(&scenario)["mttf"], series["mttf"]);
    let report = run(&with(&scenario, json!({ "solver": sampled(100_000) })));
    assert_agree(&report["mttf"], &series["mttf"]);
    assert_agree(&report["reliabilityAt"][0], &series["reliabilityAt"][0]);
    assert_eq!(at(&report, "degradation.causes.tooFewCores"), 1.0);
}

#[test]
fn without_heat_it_is_the_redundancy_model() {
    let (floorplan, power) = grid(3, |x, y| (1 + x + y) as f64);
    for (required, active) in [(5, 9), (4, 4), (3, 6)] {
        let unheated = json!({ "mechanisms": ["electromigration"], "constants": { "electromigration": { "activationEnergyEv": 0 } }, "shape": 3 });
        let changes = json!({ "power": { "text": power }, "degradation": { "required": required, "active": active }, "solver": sampled(100_000) });
        let report = run(&chip(&floorplan, with(&unheated, changes)));
        let scale = 30.0 * 9f64.cbrt() / libm::tgamma(4.0 / 3.0);
        let same = json!({ "cores": 9, "active": active, "required": required, "load": 1, "life": { "kind": "weibull", "shape": 3 }, "scaleBusy": scale, "scaleIdle": scale });
        let exact = run(&crate::redundancy::chip(same));
        assert_agree(&report["mttf"], &exact["mttf"]);
        // The area under the working cores is the sum of each state's time and cores.
        let strip = |pair: &[Value]| {
            (at(&pair[1], "time") - at(&pair[0], "time")) * (at(&pair[0], "mean") + at(&pair[1], "mean"))
                / 2.0
        };
        let core_years = numbers(&exact, "sojourn")
            .into_iter()
            .zip(numbers(&exact, "workingCores"))
            .map(|(time, cores)| time * cores);
        assert_close(
            list(&report, "degradation.workingCores").windows(2).map(strip).sum(),
            core_years.sum(),
            0.003,
        );
    }
}

/// Four tiles in a row, each a core and a router, beside a shared cache. Tile 1 is the spare, and two cores are needed.
mod row_of_four {
    use super::*;
    use std::collections::HashMap;

    const NAMES: [&str; 9] = ["c0", "c1", "c2", "c3", "router0", "router1", "router2", "router3", "L3"];
    const WATTS: [f64; 9] = [9.0, 77.0, 3.0, 6.0, 1.0, 1.0, 1.0, 1.0, 0.5];

    pub fn scenario(watts: [f64; 9]) -> Value {
        let block = |index: usize| match index {
            8 => "L3 0.008 0.0001 0 0.004\n".to_string(),
            _ => format!(
                "{} 0.002 0.002 {} {}\n",
                NAMES[index],
                0.002 * (index % 4) as f64,
                0.002 * (index / 4) as f64
            ),
        };
        let power: String =
            NAMES.iter().zip(watts).map(|(name, watts)| format!("{name} {watts}\n")).collect();
        chip(
            &(0..9).map(block).collect::<String>(),
            json!({ "power": { "text": power }, "mechanisms": ["electromigration"], "shape": 2 }),
        )
    }

    pub fn whole() -> Value {
        with(
            &scenario(WATTS),
            json!({ "degradation": { "required": 2, "spareTiles": [1] }, "solver": sampled(100_000) }),
        )
    }

    /// Each block's rate of wear comes from a fresh solution of the series model. Gives the life, and its ending.
    pub fn live(random: &mut Xoshiro256PlusPlus, solved: &mut HashMap<String, Vec<f64>>) -> (f64, usize) {
        let mut left = [(); 9].map(|()| (-random.random::<f64>().ln()).sqrt());
        let (mut watts, mut spare, mut cut_off, mut time) = (WATTS, true, 0, 0.0);
        watts[1] = 0.0;
        loop {
            let rates = solved.entry(format!("{watts:.6?}")).or_insert_with(|| {
                let report = run(&scenario(watts));
                let rate = |block: &Value| {
                    at(block, "failureShare").sqrt() / at(&report, "mttf.value") * libm::tgamma(1.5)
                };
                list(&report, "blocks").iter().map(rate).collect()
            });
            let running: Vec<usize> = (0..9).filter(|&block| watts[block] > 0.0).collect();
            let (wait, failed) = running
                .iter()
                .map(|&block| (left[block] / rates[block], block))
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap();
            running.iter().for_each(|&block| left[block] -= wait * rates[block]);
            time += wait;
            if failed == 8 {
                return (time, 2);
            }
            let mut good: Vec<usize> = (0..4)
                .filter(|&tile| (watts[tile] > 0.0 || tile == 1 && spare) && tile != failed % 4)
                .collect();
            if failed >= 4 {
                watts[failed] = 0.0;
                let (low, high): (Vec<usize>, Vec<usize>) = good.iter().partition(|&&tile| tile < failed - 4);
                cut_off += low.len().min(high.len());
                good = if low.len() >= high.len() { low } else { high };
            }
            spare &= good.contains(&1);
            let mut pooled = 0.0;
            for tile in (0..4).filter(|tile| !good.contains(tile)) {
                let lost = std::mem::take(&mut watts[tile]);
                *(if lost > 0.0 && std::mem::take(&mut spare) { &mut watts[1] } else { &mut pooled }) += lost;
            }
            if good.len() < 2 {
                return (time, usize::from(good.len() + cut_off >= 2));
            }
            good.iter().for_each(|&tile| watts[tile] += pooled / good.len() as f64);
        }
    }
}

#[test]
fn it_agrees_with_solving_the_whole_chip_again_after_every_failure() {
    let (mut random, mut solved) = (Xoshiro256PlusPlus::seed_from_u64(1), Default::default());
    let (lives, endings): (Vec<f64>, Vec<usize>) =
        (0..60_000).map(|_| row_of_four::live(&mut random, &mut solved)).unzip();
    let report = run(&row_of_four::whole());
    assert_agree(&report["mttf"], &estimate_of(&lives));
    for (ending, cause) in ["tooFewCores", "splitNetwork", "sharedBlock"].into_iter().enumerate() {
        let share = endings.iter().filter(|&&found| found == ending).count() as f64 / 6e4;
        assert!(
            share > 0.005 && (at(&report, &format!("degradation.causes.{cause}")) - share).abs() < 0.01,
            "{cause}: {share}"
        );
    }
    assert!(report["warnings"][0].as_str().unwrap().contains("unused"));
}

fn tiles_of(names: &[String], degradation: Value) -> Result<Vec<String>, String> {
    let floorplan: String = names
        .iter()
        .enumerate()
        .map(|(index, name)| format!("{name} 0.0005 0.004 {} 0\n", 0.0005 * index as f64))
        .collect();
    let power = format!("{}\n{}", names.join(" "), "0.1 ".repeat(names.len()));
    let scenario = chip(
        &floorplan,
        json!({ "power": { "text": power }, "degradation": degradation, "solver": { "trials": 10 } }),
    );
    let report = try_run(&scenario).map_err(|problems| problems.to_string())?;
    let describe = |tile: &Value| {
        format!(
            "{}:{}+{}",
            tile["name"].as_str().unwrap(),
            list(tile, "core").len(),
            list(tile, "routers").len()
        )
    };
    Ok(list(&report, "degradation.tiles").iter().map(describe).collect())
}

#[test]
fn tiles_are_found_in_each_way_of_naming_them() {
    let found = |parts: &str, numbers: [&str; 3], shared: &str| {
        let names =
            numbers.iter().flat_map(|number| parts.split(' ').map(move |part| part.replace('#', number)));
        tiles_of(
            &names.chain(shared.split_whitespace().map(String::from)).collect::<Vec<_>>(),
            json!({ "required": 1 }),
        )
        .unwrap()
        .join(" ")
    };
    assert_eq!(found("t#_cache t#_L2 t#_router", ["10", "2", "0"], "L3"), "t0:2+1 t2:2+1 t10:2+1");
    assert_eq!(found("C_#_FPU C_#_L2", ["0", "1", "2"], "L3 L2"), "C_0:2+0 C_1:2+0 C_2:2+0");
    assert_eq!(found("#_alu #_NoC", ["01", "02", "03"], ""), "01:1+1 02:1+1 03:1+1");
    assert_eq!(found("Icache_# Bpred_0_# Bpred_1_#", ["0", "1", "2"], ""), "0:3+0 1:3+0 2:3+0");
    assert_eq!(found("Core_#", ["1,1", "1,2", "2,1"], ""), "Core_1,1:1+0 Core_1,2:1+0 Core_2,1:1+0");
}

#[test]
fn one_cores_numbered_blocks_are_no_tiles_but_can_be_listed_as_such() {
    let names = "L2 Icache Dcache Bpred_0 Bpred_1 Bpred_2 DTB_0 DTB_1 DTB_2 FPAdd_0 FPAdd_1 FPReg_0 FPReg_1 FPReg_2 FPReg_3 IntExec";
    let names: Vec<String> = names.split(' ').map(String::from).collect();
    assert!(tiles_of(&names, json!({ "required": 1 })).unwrap_err().contains("No tiles were found"));
    let tiles =
        json!([{ "name": "a", "blocks": ["Icache", "dcache"] }, { "name": "b", "blocks": ["IntExec"] }]);
    assert_eq!(
        tiles_of(&names, json!({ "required": 1, "tiles": tiles, "spareTiles": ["a"] })).unwrap(),
        ["a:2+0", "b:1+0"]
    );
}

#[test]
fn the_search_finds_the_fewest_spares_and_puts_one_on_the_hottest_core() {
    let (floorplan, power) = grid(3, |x, y| if (x, y) == (2, 0) { 30.0 } else { 6.0 });
    let with_degradation = |degradation: Value| {
        chip(
            &floorplan,
            json!({ "power": { "text": power }, "package": { "r_convec": 0.4 }, "degradation": degradation, "solver": sampled(20_000) }),
        )
    };
    let [none, one] = [json!([]), json!(["b2"])]
        .map(|spares| run(&with_degradation(json!({ "required": 7, "spareTiles": spares }))));
    let between = (at(&none, "mttf.value") + at(&one, "mttf.value")) / 2.0;
    let search = |target: Value| {
        run(&with_degradation(json!({ "required": 7, "search": target })))["degradation"]["search"].clone()
    };
    for found in [search(json!({ "life": between })), search(json!({ "life": between, "reliability": 0.55 }))]
    {
        assert_eq!(
            (&found["best"]["spareTiles"], &found["met"], list(&found, "steps").len()),
            (&json!(["b2"]), &json!(true), 2)
        );
        assert_agree(&found["best"]["mttf"], &one["mttf"]);
        assert_ne!(found["best"]["mttf"], found["steps"][1]["mttf"]);
    }
    let hopeless = search(json!({ "life": 1e4 }));
    assert_eq!((&hopeless["met"], list(&hopeless, "steps").len()), (&json!(false), 3));
}

#[test]
fn faults_in_the_degradation_are_named() {
    let faults = [
        json!({ "required": 15, "active": 14 }),
        json!({ "required": 1, "active": 17 }),
        json!({ "required": 1, "spareTiles": ["t16", 3, "t3"] }),
        json!({ "required": 1, "active": 14, "spareTiles": [3] }),
        json!({ "required": 1, "tiles": [{ "name": "a", "blocks": ["t0_cache", "t0_cache", "t0_fpu"] }] }),
    ];
    insta::assert_snapshot!(faults.map(|degradation| refusal(&tiled(degradation, json!({})))).join("\n"));
}

#[test]
fn keeping_the_spares_work_equals_giving_it_to_the_active_cores() {
    let with_power = |watts: fn(usize, usize) -> f64, keep: bool| {
        let (floorplan, power) = grid(2, watts);
        let degradation = json!({ "required": 2, "spareTiles": ["b3"], "keepWork": keep });
        run(&chip(
            &floorplan,
            json!({ "power": { "text": power }, "degradation": degradation, "solver": sampled(5000) }),
        ))
    };
    let kept = with_power(|x, y| [[5.0, 7.0], [3.0, 9.0]][y][x], true);
    let moved = with_power(|x, y| [[8.0, 10.0], [6.0, 0.0]][y][x], false);
    for figure in ["mttf.value", "firstFailureMttf"] {
        assert_close(at(&kept, figure), at(&moved, figure), 1e-9);
    }
    assert_eq!((&kept["warnings"], &moved["warnings"]), (&json!([]), &json!([])));
    let dropped = with_power(|x, y| [[5.0, 7.0], [3.0, 9.0]][y][x], false);
    assert!(at(&dropped, "mttf.low") > at(&kept, "mttf.high"));
    assert!(
        dropped["warnings"][0].as_str().unwrap().contains("W given for the spare cores (\"b3\") are unused")
    );
}

#[test]
fn the_search_drops_no_work_while_a_tile_is_idle_and_says_when_it_does() {
    let (floorplan, power) = grid(2, |x, y| [[20.0, 7.0], [0.0, 9.0]][y][x]);
    let degradation = json!({ "required": 2, "search": { "life": 1e6 } });
    let report = run(&chip(
        &floorplan,
        json!({ "power": { "text": power }, "degradation": degradation, "solver": sampled(100) }),
    ));
    let steps = list(&report, "degradation.search.steps");
    assert_eq!((&steps[1]["spareTiles"], at(&steps[1], "droppedWatts")), (&json!(["b2"]), 0.0));
    assert_eq!((&steps[2]["spareTiles"], at(&steps[2], "droppedWatts")), (&json!(["b0", "b2"]), 20.0));
    assert!(report["warnings"].to_string().contains("W of work off the chip"));
}

#[test]
fn routers_numbered_by_row_and_column_go_to_the_tiles_beside_them() {
    let tile = |n| [format!("core{n}"), format!("L2_{n}"), format!("router_{}_{}", n / 2, n % 2)];
    let names: Vec<String> = (0..4).flat_map(tile).collect();
    assert_eq!(tiles_of(&names, json!({ "required": 1 })).unwrap(), ["0:2+1", "1:2+1", "2:2+1", "3:2+1"]);
}

#[test]
fn doubtful_tiles_are_pointed_out() {
    let listed = |a: [&str; 2], b: [&str; 2], routers: &str| {
        let tiles = json!([{ "name": "a", "blocks": a }, { "name": "b", "blocks": b }]);
        tiled(
            json!({ "required": 1, "tiles": tiles }),
            json!({ "routerNames": [routers], "solver": sampled(10) }),
        )
    };
    let warnings = |scenario| run(&scenario)["warnings"].to_string();
    let crossed = |routers| listed(["t0_cache", "t15_router"], ["t3_router", "t12_cache"], routers);
    assert!(refusal(&crossed("router")).contains("do not form one mesh"));
    assert!(warnings(crossed("none")).contains("The tiles overlap"));
    let stray = warnings(listed(["t0_cache", "t0_router"], ["t1_cache", "t1_router"], "router"));
    assert!(stray.contains("Some routers are in no tile") && !stray.contains("overlap"));
}

#[test]
fn a_search_for_near_certainty_reports_progress_throughout_and_stops_once_it_is_clear() {
    let degradation = json!({ "required": 1, "search": { "life": 1e-9, "reliability": 0.9999 } });
    let scenario = json!({ "version": 1, "model": "chip", "synthetic": { "rows": 2, "cols": 2 },
                           "degradation": degradation, "solver": { "trials": 100, "seed": 1 } });
    let job = corelife::scenario::Job::new(scenario, &corelife::scenario::no_files).unwrap();
    let calls = std::sync::atomic::AtomicUsize::new(0);
    let count = |_| {
        calls.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
    };
    let search = &json!(corelife::native::run(&job, &count).unwrap())["degradation"]["search"];
    assert!(
        search["met"] == true && search["conclusive"] == true && list(search, "best.spareTiles").is_empty()
    );
    assert!(calls.into_inner() > 50);
    // With no failure in n lives, Wilson's interval reaches down to n / (n + z²).
    assert_close(1.96 * 1.96 / (1.0 / at(search, "best.reliability.low") - 1.0), 120_000.0, 1e-3);
}
