use crate::support::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

pub fn mesh(changes: Value) -> Value {
    let base = json!({
        "version": 1, "model": "multicore", "rows": 3, "cols": 4, "required": 8,
        "workload": [{ "utilization": 0.5 }], "solver": { "seed": 1 },
    });
    with(&base, changes)
}

/// The model as its description reads, with no groups, tables or skipped cycles.
#[derive(Clone, Copy)]
pub struct Naive {
    pub rows: usize,
    pub cols: usize,
    pub shape: f64,
    pub phases: &'static [(f64, f64)],
    pub hottest: bool,
    pub averaged: bool,
}

impl Naive {
    pub const PAPER: Self =
        Self { rows: 3, cols: 4, shape: 2.0, phases: &[(0.5, 1e12)], hottest: false, averaged: false };

    pub fn scenario(&self) -> Value {
        let workload: Vec<_> =
            self.phases.iter().map(|phase| json!({ "utilization": phase.0, "duration": phase.1 })).collect();
        mesh(
            json!({ "rows": self.rows, "cols": self.cols, "required": "-", "shape": self.shape, "workload": workload }),
        )
    }

    /// `None` if the survivors are overloaded.
    pub fn rates(&self, alive: &[bool], utilization: f64) -> Option<Vec<f64>> {
        let share = utilization * alive.len() as f64 / alive.iter().filter(|&&alive| alive).count() as f64;
        let rate = |core: usize| {
            let beside = |other: usize| {
                (core / self.cols).abs_diff(other / self.cols)
                    + (core % self.cols).abs_diff(other % self.cols)
                    == 1
            };
            let kelvin = 295.0
                + share
                    * (40.0
                        + 5.0
                            * (0..alive.len()).filter(|&other| alive[other] && beside(other)).count() as f64);
            let mean = 30_000.0 * 1.5e6f64.powf(-1.1) * (0.48 / (8.617333262e-5 * kelvin)).exp();
            if alive[core] { libm::tgamma(1.0 + 1.0 / self.shape) / mean } else { 0.0 }
        };
        let rates: Vec<f64> = (0..alive.len()).map(rate).collect();
        let fastest = rates.iter().copied().fold(0.0, f64::max);
        (share <= 1.0 + 1e-9).then(|| {
            rates.iter().map(|&rate| if self.hottest && rate > 0.0 { fastest } else { rate }).collect()
        })
    }

    fn mean_rates(&self, alive: &[bool]) -> Option<Vec<f64>> {
        let (mut means, cycle) =
            (vec![0.0; alive.len()], self.phases.iter().map(|phase| phase.1).sum::<f64>());
        for &(utilization, duration) in self.phases {
            means
                .iter_mut()
                .zip(self.rates(alive, utilization)?)
                .for_each(|(mean, rate)| *mean += rate * duration / cycle);
        }
        Some(means)
    }

    /// The chip's life, and the core that failed first.
    fn live(&self, random: &mut Xoshiro256PlusPlus) -> (f64, usize) {
        let mut left: Vec<f64> = (0..self.rows * self.cols)
            .map(|_| (-random.random::<f64>().ln()).powf(1.0 / self.shape))
            .collect();
        let (mut alive, mut time, mut first) = (vec![true; left.len()], 0.0, None);
        for &(utilization, mut duration) in self.phases.iter().cycle() {
            while duration > 0.0 {
                let Some(rates) =
                    (if self.averaged { self.mean_rates(&alive) } else { self.rates(&alive, utilization) })
                else {
                    return (time, first.unwrap());
                };
                let living = (0..left.len()).filter(|&core| alive[core]);
                let (soonest, core) = living
                    .map(|core| (left[core] / rates[core], core))
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                    .unwrap();
                let step = soonest.min(duration);
                left.iter_mut().zip(&rates).for_each(|(left, rate)| *left -= step * rate);
                (time, duration, alive[core]) = (time + step, duration - step, step < soonest);
                first = first.or((!alive[core]).then_some(core));
            }
        }
        unreachable!()
    }
}

#[test]
fn phases_and_shortcuts_agree_with_a_naive_simulation() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    // The first has few enough states to be listed; the second has not.
    for (rows, cols, shape) in [(2, 4, 0.8), (4, 5, 3.0)] {
        let naive = Naive {
            rows,
            cols,
            shape,
            phases: &[(0.3, 21_000.0), (0.65, 9000.0), (0.1, 33_000.0)],
            ..Naive::PAPER
        };
        let report = run(&naive.scenario());
        let variants = [
            ("mttf", naive),
            ("baselineDetails.1.mttf", Naive { hottest: true, ..naive }),
            ("baselineDetails.3.mttf", Naive { averaged: true, ..naive }),
        ];
        for (path, variant) in variants {
            let (lives, firsts): (Vec<f64>, Vec<usize>) =
                (0..8000).map(|_| variant.live(&mut random)).unzip();
            assert_agree(find(&report, path), &estimate_of(&lives));
            for (core, chance) in
                numbers(&report, "firstFailureChance").into_iter().enumerate().filter(|_| path == "mttf")
            {
                let seen = firsts.iter().filter(|&&first| first == core).count() as f64;
                assert!((seen - 8000.0 * chance).abs() < 4.0 * seen.sqrt(), "core {core}");
            }
        }
    }
}

#[test]
fn very_short_phases_equal_their_average() {
    for (side, duration) in [(3, 1.0), (3, 1e-9), (8, 1.0)] {
        let workload =
            [0.6, 0.4, 0.15].map(|utilization| json!({ "utilization": utilization, "duration": duration }));
        let report = run(&mesh(json!({ "rows": side, "cols": side, "required": 1, "workload": workload })));
        assert_agree(&report["mttf"], find(&report, "baselineDetails.3.mttf"));
    }
}

#[test]
fn a_chip_that_needs_every_core_is_exact_and_agrees_with_sampling() {
    let phased = json!([{ "utilization": 0.9, "duration": 3000 }, { "utilization": 0, "duration": 7000 }]);
    for workload in [json!([{ "utilization": 0.5 }]), phased] {
        let scenario = mesh(json!({ "required": 12, "workload": workload, "times": [25_000] }));
        let (exact, sampled) = (
            run(&scenario),
            run(&with(&scenario, json!({ "solver": { "method": "monteCarlo", "seed": 2 } }))),
        );
        assert_eq!((&exact["method"], &sampled["method"]), (&json!("exact"), &json!("monteCarlo")));
        assert_agree(&exact["mttf"], &sampled["mttf"]);
        assert_agree(&exact["reliabilityAt"][0], &sampled["reliabilityAt"][0]);
        assert_close(numbers(&exact, "firstFailureChance").iter().sum(), 1.0, 1e-9);
    }
    assert!(refusal(&mesh(json!({ "solver": { "method": "exact" } }))).contains("first failure"));
}

#[test]
fn without_heating_a_large_mesh_is_the_redundancy_model() {
    let thermal = json!({ "selfHeatingK": 0, "neighbourHeatingK": 0 });
    let report = run(&mesh(
        json!({ "rows": 20, "cols": 30, "required": 400, "thermal": thermal, "baselines": false }),
    ));
    let scale = at(&report, "scales.0");
    let same = json!({ "cores": 600, "active": 600, "required": 400, "life": { "kind": "weibull", "shape": 2 }, "scaleBusy": scale, "scaleIdle": scale });
    assert_agree(&report["mttf"], &run(&crate::redundancy::chip(same))["mttf"]);
    assert!(report.get("baselines").is_none());
}

#[test]
fn without_wear_out_the_sum_of_mttfs_takes_the_hottest_core_of_lowest_index() {
    let naive = Naive { rows: 5, cols: 6, shape: 1.0, ..Naive::PAPER };
    let (mut alive, mut total) = (vec![true; 30], 0.0);
    while let Some(rates) = naive.rates(&alive, 0.5) {
        let fastest = rates.iter().copied().fold(0.0, f64::max);
        alive[rates.iter().position(|&rate| rate == fastest).unwrap()] = false;
        total += 1.0 / fastest;
    }
    assert_close(at(&run(&naive.scenario()), "baselines.sumOfMttf"), total, 1e-10);
}

#[test]
fn the_largest_mesh_runs() {
    let report =
        run(&mesh(json!({ "rows": 128, "cols": 128, "required": 1, "solver": { "trials": 20, "seed": 1 } })));
    assert!(at(&report, "baselines.worstCaseTemperature") < at(&report, "mttf.low"));
    assert_eq!(at(&report, "fewestCores"), 8192.0);
}

#[test]
fn the_duration_of_a_lone_phase_does_not_matter_however_short() {
    let life = |duration: f64| {
        let workload = json!([{ "duration": duration, "utilization": 0.14066407958396143 }]);
        let scenario = json!({ "version": 1, "model": "multicore", "rows": 128, "cols": 2, "shape": 100,
                               "workload": workload, "solver": { "trials": 300, "seed": 7 } });
        at(&run(&scenario), "mttf.value")
    };
    assert_close(life(1e-9), life(1.0), 1e-12);
}
