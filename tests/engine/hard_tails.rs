//! Synthetic chips and ageing tables with several competing failure paths, each with its tree of failure sequences.

use crate::failure_tree::State;
use crate::support::*;
use corelife::sampling::Stream;
use serde_json::{Value, json};
use std::collections::HashMap;

pub struct Case {
    pub scenario: Value,
    pub shape: f64,
    pub tree: State,
}

pub fn log_uniform(random: &mut Stream, low: f64, high: f64) -> f64 {
    low * (high / low).powf(random.uniform())
}

fn between(random: &mut Stream, low: usize, high: usize) -> usize {
    low + (random.uniform() * (high + 1 - low) as f64) as usize
}

struct Table<'a> {
    random: &'a mut Stream,
    fatal_failures: usize,
    /// The factor by which each core's failure speeds up each other core. Empty if every history draws its own.
    speed_ups: Vec<Vec<f64>>,
    text: String,
}

fn speed_up(random: &mut Stream) -> f64 {
    let max = if random.uniform() < 0.3 { 100.0 } else { 1.3 };
    log_uniform(random, 1.0, max)
}

impl Table<'_> {
    fn state(&mut self, history: &[usize], rates: Vec<f64>) -> State {
        let names: Vec<String> = history.iter().map(usize::to_string).collect();
        let scales: Vec<String> =
            rates.iter().map(|&rate| if rate > 0.0 { 1.0 / rate } else { 0.0 }.to_string()).collect();
        self.text += &format!(
            "{} {}\n",
            if history.is_empty() { "#".into() } else { names.join(",") },
            scales.join(" ")
        );
        let mut branches = Vec::new();
        for failed in (0..rates.len()).filter(|core| !history.contains(core)) {
            let next = (history.len() + 1 < self.fatal_failures).then(|| {
                let mut rate = |core: usize| match self.speed_ups.get(failed) {
                    _ if core == failed => 0.0,
                    Some(factors) => rates[core] * factors[core],
                    None => rates[core] * speed_up(self.random),
                };
                let rates = (0..rates.len()).map(&mut rate).collect();
                self.state(&[history, &[failed]].concat(), rates)
            });
            branches.push((vec![failed], next));
        }
        State { rates, branches }
    }
}

/// A table of 4 to 6 cores, of which 2 to 5 must fail. A failure may speed other cores up by as much as 100 times.
pub fn table(random: &mut Stream) -> Case {
    let (cores, shape) = (between(random, 4, 6), 1.0 + 4.0 * random.uniform());
    let fatal_failures = between(random, 2, cores.min(5));
    let spread = [1.0, 3.0, 30.0][between(random, 0, 2)];
    let rates = (0..cores).map(|_| 1e-5 / log_uniform(random, 1.0, spread)).collect();
    let speed_ups = match between(random, 0, 2) {
        0 => Vec::new(),
        1 => (0..cores).map(|_| (0..cores).map(|_| speed_up(random)).collect()).collect(),
        // Symmetric pairs, which give several paths of exactly equal probability.
        _ => {
            let factor = log_uniform(random, 3.0, 100.0);
            (0..cores)
                .map(|one| (0..cores).map(|other| if one ^ 1 == other { factor } else { 1.0 }).collect())
                .collect()
        }
    };
    let mut table = Table { random, fatal_failures, speed_ups, text: String::new() };
    let tree = table.state(&[], rates);
    let scenario = json!({
        "version": 1, "model": "multicore", "shape": shape, "baselines": false, "agingTable": { "text": table.text },
    });
    Case { scenario, shape, tree }
}

#[derive(Clone, Copy, PartialEq)]
enum Core {
    Working(f64),
    Spare,
    Lost,
}

/// Which cores and routers of a chip work, by the rules of docs/degradation.md.
#[derive(Clone)]
struct Tiles {
    cores: Vec<Core>,
    routers: Vec<bool>,
    /// The power that the working cores share evenly.
    pooled_watts: f64,
}

struct Chip {
    /// Without `degradation`. Its blocks are the cores, and then any routers.
    series: Value,
    shape: f64,
    columns: usize,
    has_routers: bool,
    required: usize,
    /// Each block's wear rate, by the text of the power trace.
    rates: HashMap<String, Vec<f64>>,
}

const ROUTER_WATTS: f64 = 1.0;
const TILE_SIDE: f64 = 0.003;

fn power_trace(cores: &[f64], routers: &[f64]) -> String {
    let line = |name: &'static str| move |(tile, watts)| format!("t{tile}_{name} {watts}\n");
    cores.iter().enumerate().map(line("core")).chain(routers.iter().enumerate().map(line("router"))).collect()
}

impl Chip {
    fn squared_distance(&self, one: usize, other: usize) -> usize {
        (one % self.columns).abs_diff(other % self.columns).pow(2)
            + (one / self.columns).abs_diff(other / self.columns).pow(2)
    }

    /// Returns the wear rates in a state, from the exact first failure of a chip with that state's power.
    fn rates(&mut self, tiles: &Tiles) -> Vec<f64> {
        let working = tiles.cores.iter().filter(|core| matches!(core, Core::Working(_))).count() as f64;
        let watts = |core: &Core| {
            if let Core::Working(own) = core { own + tiles.pooled_watts / working } else { 0.0 }
        };
        let cores: Vec<f64> = tiles.cores.iter().map(watts).collect();
        let routers: Vec<f64> = tiles
            .routers
            .iter()
            .filter(|_| self.has_routers)
            .map(|&works| ROUTER_WATTS * f64::from(works))
            .collect();
        let rates = self.rates.entry(power_trace(&cores, &routers)).or_insert_with_key(|trace| {
            let report = run(&with(
                &self.series,
                json!({ "power": { "text": trace }, "solver": { "curves": false } }),
            ));
            let total = libm::tgamma(1.0 + 1.0 / self.shape) / at(&report, "mttf.value");
            list(&report, "blocks")
                .iter()
                .map(|block| total * at(block, "failureShare").powf(1.0 / self.shape))
                .collect()
        });
        rates
            .iter()
            .zip(cores.iter().chain(&routers))
            .map(|(&rate, &watts)| if watts > 0.0 { rate } else { 0.0 })
            .collect()
    }

    /// Returns the tiles of the connected component with the most usable cores, the first among equals.
    fn main_component(&self, tiles: &Tiles, failed: usize) -> Vec<usize> {
        let count = tiles.cores.len();
        let component = |first: usize| {
            let mut members = vec![first];
            let joins = |members: &[usize], tile: usize| {
                tiles.routers[tile]
                    && !members.contains(&tile)
                    && members.iter().any(|&member| self.squared_distance(member, tile) == 1)
            };
            while let Some(tile) = (0..count).find(|&tile| joins(&members, tile)) {
                members.push(tile);
            }
            members
        };
        let usable = |members: &Vec<usize>| {
            members.iter().filter(|&&tile| tile != failed && tiles.cores[tile] != Core::Lost).count()
        };
        (0..count)
            .rev()
            .filter(|&tile| tiles.routers[tile])
            .map(component)
            .max_by_key(usable)
            .unwrap_or_default()
    }

    fn after_failure(&self, tiles: &Tiles, block: usize) -> Tiles {
        let (mut tiles, count) = (tiles.clone(), tiles.cores.len());
        tiles.routers[block % count] &= block < count;
        let main = self.main_component(&tiles, block % count);
        let lost = (0..count).filter(|tile| *tile == block % count || !main.contains(tile));
        let stopped: Vec<(usize, Core)> =
            lost.map(|tile| (tile, std::mem::replace(&mut tiles.cores[tile], Core::Lost))).collect();
        for (tile, core) in stopped {
            let spares = (0..count).filter(|&spare| tiles.cores[spare] == Core::Spare);
            match (core, spares.min_by_key(|&spare| self.squared_distance(tile, spare))) {
                (Core::Working(_), Some(spare)) => tiles.cores[spare] = core,
                (Core::Working(watts), None) => tiles.pooled_watts += watts,
                _ => {}
            }
        }
        tiles
    }

    fn state(&mut self, tiles: &Tiles) -> Option<State> {
        if tiles.cores.iter().filter(|core| matches!(core, Core::Working(_))).count() < self.required {
            return None;
        }
        let rates = self.rates(tiles);
        let wearing = (0..rates.len()).filter(|&block| rates[block] > 0.0);
        let branches =
            wearing.map(|block| (vec![block], self.state(&self.after_failure(tiles, block)))).collect();
        Some(State { rates, branches })
    }
}

/// A chip of 4 to 6 tiles with unequal power and up to two spares. Half of the chips have routers.
pub fn tiled_chip(random: &mut Stream) -> Case {
    let (count, shape, has_routers) =
        (between(random, 4, 6), 1.0 + 4.0 * random.uniform(), random.uniform() < 0.5);
    let columns = if count == 5 { 5 } else { count / 2 };
    let required = count + 1 - between(random, 2, if has_routers { 3 } else { 4 });
    let active = count - between(random, 0, (count - required).min(2));
    let hot = log_uniform(random, 5.0, 20.0);
    let watts: Vec<f64> = (0..count)
        .map(|_| if random.uniform() < 0.4 { hot } else { log_uniform(random, 0.5, 8.0) })
        .collect();
    // The last survivors share all the power, and must stay within the range of the wear-out models.
    let scale = (25.0 * required as f64 / watts.iter().sum::<f64>()).min(1.0);
    let watts: Vec<f64> = watts.iter().map(|watts| watts * scale).collect();
    let core_width = if has_routers { 0.75 * TILE_SIDE } else { TILE_SIDE };
    let block = |name: &'static str, width: f64, offset: f64| {
        move |tile: usize| {
            let [x, y] = [tile % columns, tile / columns].map(|index| index as f64 * TILE_SIDE);
            format!("t{tile}_{name} {width} {TILE_SIDE} {} {y}\n", x + offset)
        }
    };
    let routers = (0..count).filter(|_| has_routers).map(block("router", TILE_SIDE - core_width, core_width));
    let floorplan: String = (0..count).map(block("core", core_width, 0.0)).chain(routers).collect();
    let series = json!({
        "version": 1, "model": "chip", "shape": shape, "mechanisms": ["electromigration"],
        "floorplan": { "text": floorplan },
    });
    let keep_work = random.uniform() < 0.5;
    let trace = power_trace(&watts, &vec![ROUTER_WATTS; if has_routers { count } else { 0 }]);
    let degradation = json!({ "required": required, "active": active, "keepWork": keep_work });
    let scenario = with(&series, json!({ "power": { "text": trace }, "degradation": degradation }));
    let tiles = Tiles {
        cores: (0..count)
            .map(|tile| if tile < active { Core::Working(watts[tile]) } else { Core::Spare })
            .collect(),
        routers: vec![true; count],
        pooled_watts: if keep_work { watts[active..].iter().sum() } else { 0.0 },
    };
    let mut chip = Chip { series, shape, columns, has_routers, required, rates: HashMap::new() };
    Case { scenario, shape, tree: chip.state(&tiles).unwrap() }
}
