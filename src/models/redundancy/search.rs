//! Design search: the best split of a budget of extra cores between active and spare.

use super::exact::{Budget, solve};
use super::process::SystemFailures;
use super::published::{PublishedFigure, published_figures};
use super::system::System;
use crate::lifetime::{
    Method, Requirement, SampledTail, SearchAim, Solver, exact_quantile, tail_sampling_plans,
};
use crate::numeric::Progress;
use crate::sampling::tail::{TailRequest, plan_tail};
use crate::sampling::{Estimate, Samples, Stage};
use serde::Serialize;

/// Candidates differ little, so their times to x ppm are sampled to this fraction of `tailPrecision`.
const TAIL_PRECISION_FACTOR: f64 = 0.25;

/// One split of extra cores between active and spare.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Design {
    /// The number of cores beyond those required, active and spare together.
    pub extra_cores: usize,
    /// The number of cores active at the start.
    pub active: usize,
    /// The number of standby spares.
    pub spares: usize,
    /// In the scenario's unit of time.
    pub mttf: Estimate,
    /// How `mttf` was computed.
    pub method: Method,
    /// The time to the requirement's ppm (B-life). Present if it is the search's objective.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ppm_life: Option<Estimate>,
    /// Published MTTFs for this design.
    pub published: Vec<PublishedFigure>,
}

impl Design {
    /// Returns the search's objective: the time to x ppm if present, otherwise the MTTF.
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
    /// The increase in the search's objective over the best design with one core fewer.
    pub gain: f64,
    /// Whether another split's interval overlaps this one's, so that it may be equally good.
    pub tied: bool,
}

/// The results of a design search.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DesignSearch {
    /// Every split of every number of extra cores, up to the budget.
    pub designs: Vec<Design>,
    /// The best design for each of 0, 1, … extra cores.
    pub steps: Vec<DesignStep>,
    /// The best split of the whole budget.
    pub best: Design,
}

/// A candidate's exact results, which need no sampling.
pub struct ExactResults {
    /// The exact MTTF, or the reason why there is none.
    pub mttf: Result<Estimate, &'static str>,
    ppm_life: Option<Estimate>,
}

/// The settings of a design search.
#[derive(Clone, Copy)]
pub struct Search {
    pub system: System,
    pub extra_cores: usize,
    pub objective: SearchAim,
}

impl Search {
    /// Returns every split of up to `extra_cores`, fewest cores first, each with its simulation key.
    pub fn candidates(self) -> impl Iterator<Item = (u32, System)> {
        let splits =
            move |extra| (0..=extra).map(move |spares| self.system.with_extra_cores(extra - spares, spares));
        (1..).zip((0..=self.extra_cores).flat_map(splits))
    }

    pub fn candidate(self, key: u32) -> Option<System> {
        self.candidates().find(|candidate| candidate.0 == key).map(|candidate| candidate.1)
    }

    /// Returns a candidate's key for importance sampling. These keys follow all the ordinary simulation keys.
    fn tail_key(self, key: u32) -> u32 {
        key + ((self.extra_cores + 1) * (self.extra_cores + 2) / 2) as u32
    }

    fn requirement(self, solver: &Solver) -> Option<Requirement> {
        solver.requirement.filter(|_| self.objective == SearchAim::PpmLife)
    }

    /// Solves each candidate exactly where possible. All candidates share one work budget.
    pub fn solve(self, solver: &Solver, progress: Progress) -> Vec<ExactResults> {
        let mut budget = Budget::new(solver.method, 4.0, progress);
        let exact_results = |(_, design): (u32, System)| {
            let solution = solve(&design, &mut budget);
            let ppm_life =
                self.requirement(solver).zip(solution.as_ref().ok()).and_then(|(requirement, solution)| {
                    let life = solution.distribution(&design)?;
                    Some(exact_quantile(
                        &|time| life.failed(time),
                        requirement.max_failure_probability(),
                        solution.mttf.value,
                    ))
                });
            ExactResults { mttf: solution.map(|solution| solution.mttf), ppm_life }
        };
        self.candidates().map(exact_results).collect()
    }

    /// Returns the next stage of importance sampling for the times to x ppm, one number of extra cores per stage.
    pub fn next_stage(
        self,
        exact_results: &[ExactResults],
        solver: &Solver,
        samples: &Samples,
        seed: u64,
    ) -> Option<Stage> {
        let life = Some((
            self.requirement(solver)?.max_failure_probability(),
            TAIL_PRECISION_FACTOR * solver.tail_precision,
        ));
        let pending: Vec<(u32, System)> = (self.candidates().zip(exact_results))
            .filter(|((key, _), exact_results)| {
                exact_results.ppm_life.is_none() && samples.get(self.tail_key(*key)).is_none()
            })
            .map(|(candidate, _)| candidate)
            .collect();
        let cores = pending.first()?.1.cores;
        let next = &pending[..pending.partition_point(|(_, design)| design.cores == cores)];
        let sampling_plan = |&(key, design): &(u32, System)| {
            let targets = TailRequest { life, ..TailRequest::default() };
            let plans = plan_tail(&SystemFailures(design), &targets, seed, &|_| {});
            let plans = tail_sampling_plans(self.tail_key(key), plans, (solver, None), seed);
            plans.into_iter().map(move |plan| plan.with_design(vec![key]))
        };
        let progress_at = |key: u32| f64::from(key) / exact_results.len() as f64;
        Some(Stage {
            plans: next.iter().flat_map(sampling_plan).collect(),
            span: [progress_at(next[0].0 - 1), progress_at(next[next.len() - 1].0)],
        })
    }

    /// Compares the candidates. Returns `None` until every candidate has a result.
    pub fn compare(
        self,
        exact_results: &[ExactResults],
        solver: &Solver,
        samples: &Samples,
    ) -> Option<DesignSearch> {
        let design = |((key, design), exact_results): ((u32, System), &ExactResults)| {
            let (mttf, method) = match exact_results.mttf {
                Ok(mttf) => (mttf, Method::Exact),
                Err(_) => (samples.get(key)?.mean(), Method::MonteCarlo),
            };
            let ppm_life = match (self.requirement(solver), exact_results.ppm_life) {
                (Some(requirement), None) => Some(
                    SampledTail::new([samples.get(self.tail_key(key))?])
                        .quantile(requirement.max_failure_probability(), mttf)?,
                ),
                (_, exact) => exact,
            };
            let (extra_cores, published) = (design.state_count() - 1, published_figures(&design));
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
        // Start from the last candidate, whose result is the most likely to be missing.
        let candidates: Vec<(u32, System)> = self.candidates().collect();
        let mut designs: Vec<Design> =
            candidates.into_iter().zip(exact_results).rev().map(design).collect::<Option<_>>()?;
        designs.reverse();
        let mut steps: Vec<DesignStep> = Vec::new();
        for splits in designs.chunk_by(|a, b| a.extra_cores == b.extra_cores) {
            let best = splits.iter().max_by(|a, b| a.life().value.total_cmp(&b.life().value))?;
            steps.push(DesignStep {
                design: best.clone(),
                gain: steps.last().map_or(0.0, |previous| best.life().value - previous.design.life().value),
                tied: splits
                    .iter()
                    .any(|other| other.spares != best.spares && other.life().high >= best.life().low),
            });
        }
        Some(DesignSearch { best: steps.last()?.design.clone(), designs, steps })
    }
}
