//! The best use of a budget of extra cores.

use super::exact::{Budget, solve};
use super::published::{PublishedFigure, published_figures};
use super::system::System;
use super::tilted::TiltedSystem;
use crate::lifetime::{Method, Requirement, SampledTail, SearchAim, Solver, exact_ppm_life, tail_recipe};
use crate::numeric::Progress;
use crate::sampling::tail::Wanted;
use crate::sampling::{Estimate, Samples, Stage};
use serde::Serialize;

/// Splits differ by little, so their ppm lives are narrowed to this share of `tailPrecision`.
const FINER: f64 = 0.25;

/// One split of extra cores between active and spare.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Design {
    /// The cores beyond those needed, active and spare together.
    pub extra_cores: usize,
    /// All the cores that work at the start.
    pub active: usize,
    /// The cores that wait.
    pub spares: usize,
    /// In the scenario's unit of time.
    pub mttf: Estimate,
    /// How `mttf` was found.
    pub method: Method,
    /// If the search aims at it: the time by which the requirement's ppm have failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ppm_life: Option<Estimate>,
    /// What the papers print for this design.
    pub published: Vec<PublishedFigure>,
}

impl Design {
    /// The life that the search aims at.
    pub fn life(&self) -> Estimate {
        self.ppm_life.unwrap_or(self.mttf)
    }
}

/// The best design for one number of extra cores.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DesignStep {
    pub design: Design,
    /// What the last of these cores added to the life that the search aims at.
    pub gain: f64,
    /// Whether another split's interval overlaps this one's, so that it may be as good.
    pub tied: bool,
}

/// The best use of each number of extra cores.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DesignSearch {
    /// Every split of every number of extra cores, up to the budget.
    pub designs: Vec<Design>,
    /// For 0, 1, … extra cores.
    pub steps: Vec<DesignStep>,
    /// The best split of the whole budget.
    pub best: Design,
}

/// What is known of a candidate without sampling.
pub struct Solved {
    /// Or why there is no exact one.
    pub mttf: Result<Estimate, &'static str>,
    ppm_life: Option<Estimate>,
}

/// A design search, as asked for.
#[derive(Clone, Copy)]
pub struct Search {
    pub system: System,
    pub extra_cores: usize,
    pub aim: SearchAim,
}

impl Search {
    /// Every split of up to `extra_cores`, fewest cores first, each with the key of its simulation.
    pub fn candidates(self) -> impl Iterator<Item = (u32, System)> {
        let splits =
            move |extra| (0..=extra).map(move |spares| self.system.with_extra(extra - spares, spares));
        (1..).zip((0..=self.extra_cores).flat_map(splits))
    }

    pub fn candidate(self, key: u32) -> Option<System> {
        self.candidates().find(|candidate| candidate.0 == key).map(|candidate| candidate.1)
    }

    /// The keys of the tilted lives follow all the others.
    fn tail_key(self, key: u32) -> u32 {
        key + ((self.extra_cores + 1) * (self.extra_cores + 2) / 2) as u32
    }

    fn requirement(self, solver: &Solver) -> Option<Requirement> {
        solver.requirement.filter(|_| self.aim == SearchAim::PpmLife)
    }

    /// The candidates share one budget of work.
    pub fn solve(self, solver: &Solver, progress: Progress) -> Vec<Solved> {
        let mut budget = Budget::new(solver.method, 4.0, progress);
        let solved = |(_, design): (u32, System)| {
            let solution = solve(&design, &mut budget);
            let ppm_life =
                self.requirement(solver).zip(solution.as_ref().ok()).and_then(|(requirement, solution)| {
                    let life = solution.life(&design)?;
                    Some(exact_ppm_life(&|time| life.failed(time), requirement.share(), solution.mttf.value))
                });
            Solved { mttf: solution.map(|solution| solution.mttf), ppm_life }
        };
        self.candidates().map(solved).collect()
    }

    /// The ppm lives that are still to be sampled, for one number of extra cores at a time.
    pub fn next_stage(
        self,
        solved: &[Solved],
        solver: &Solver,
        samples: &Samples,
        seed: u64,
    ) -> Option<Stage> {
        let life = Some((self.requirement(solver)?.share(), FINER * solver.tail_precision));
        let open: Vec<(u32, System)> = (self.candidates().zip(solved))
            .filter(|((key, _), solved)| {
                solved.ppm_life.is_none() && samples.get(self.tail_key(*key)).is_none()
            })
            .map(|(candidate, _)| candidate)
            .collect();
        let cores = open.first()?.1.cores;
        let next = &open[..open.partition_point(|(_, design)| design.cores == cores)];
        let recipe = |&(key, design): &(u32, System)| {
            let wanted = Wanted { life, ..Wanted::default() };
            tail_recipe(
                self.tail_key(key),
                &TiltedSystem::new(design),
                &wanted,
                (solver, None),
                seed,
                &|_| {},
            )
            .of_design(vec![key])
        };
        let done = |key: u32| f64::from(key) / solved.len() as f64;
        Some(Stage {
            recipes: next.iter().map(recipe).collect(),
            span: [done(next[0].0 - 1), done(next[next.len() - 1].0)],
        })
    }

    /// `None` until every candidate has an answer.
    pub fn compare(self, solved: &[Solved], solver: &Solver, samples: &Samples) -> Option<DesignSearch> {
        let design = |((key, design), solved): ((u32, System), &Solved)| {
            let (mttf, method) = match solved.mttf {
                Ok(mttf) => (mttf, Method::Exact),
                Err(_) => (samples.get(key)?.mean(), Method::MonteCarlo),
            };
            let ppm_life = match (self.requirement(solver), solved.ppm_life) {
                (Some(requirement), None) => {
                    Some(SampledTail(samples.get(self.tail_key(key))?).life(requirement.share()))
                }
                (_, exact) => exact,
            };
            let (extra_cores, published) = (design.states() - 1, published_figures(&design));
            Some(Design {
                extra_cores,
                active: design.active,
                spares: design.spares(),
                mttf,
                method,
                ppm_life,
                published,
            })
        };
        // From the last, which is the one most likely to be missing.
        let candidates: Vec<(u32, System)> = self.candidates().collect();
        let mut designs: Vec<Design> =
            candidates.into_iter().zip(solved).rev().map(design).collect::<Option<_>>()?;
        designs.reverse();
        let mut steps: Vec<DesignStep> = Vec::new();
        for splits in designs.chunk_by(|a, b| a.extra_cores == b.extra_cores) {
            let best = splits.iter().max_by(|a, b| a.life().value.total_cmp(&b.life().value))?;
            steps.push(DesignStep {
                design: best.clone(),
                gain: steps.last().map_or(0.0, |fewer| best.life().value - fewer.design.life().value),
                tied: splits
                    .iter()
                    .any(|other| other.spares != best.spares && other.life().high >= best.life().low),
            });
        }
        Some(DesignSearch { best: steps.last()?.design.clone(), designs, steps })
    }
}
