//! The best use of a budget of extra cores.

use super::exact::{Budget, solve};
use super::published::{PublishedFigure, published_figures};
use super::system::System;
use crate::lifetime::Method;
use crate::numeric::Progress;
use crate::sampling::{Estimate, Samples};
use serde::Serialize;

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
    /// What the papers print for this design.
    pub published: Vec<PublishedFigure>,
}

/// The best design for one number of extra cores.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DesignStep {
    pub design: Design,
    /// The life that the last of these cores added.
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

/// Every split of up to `extra_cores`, fewest cores first, each with the key of its simulation.
pub fn candidates(system: System, extra_cores: usize) -> impl Iterator<Item = (u32, System)> {
    (1..).zip(
        (0..=extra_cores)
            .flat_map(move |extra| (0..=extra).map(move |spares| system.with_extra(extra - spares, spares))),
    )
}

/// Each candidate's exact mean life, or why there is none. They share one budget of work.
pub fn solve_candidates(
    system: System,
    extra_cores: usize,
    method: Option<Method>,
    progress: Progress,
) -> Vec<Result<Estimate, &'static str>> {
    let mut budget = Budget::new(method, 4.0, progress);
    candidates(system, extra_cores)
        .map(|(_, design)| solve(&design, &mut budget).map(|solution| solution.mttf))
        .collect()
}

/// `None` until every candidate has an answer.
pub fn compare(
    system: System,
    extra_cores: usize,
    exact: &[Result<Estimate, &str>],
    samples: &Samples,
) -> Option<DesignSearch> {
    let design = |((key, design), exact): ((u32, System), &Result<Estimate, &str>)| {
        let (mttf, method) = match exact {
            Ok(mttf) => (*mttf, Method::Exact),
            Err(_) => (samples.get(key)?.mean(), Method::MonteCarlo),
        };
        let (extra_cores, published) = (design.states() - 1, published_figures(&design));
        Some(Design { extra_cores, active: design.active, spares: design.spares(), mttf, method, published })
    };
    let designs: Vec<Design> =
        candidates(system, extra_cores).zip(exact).map(design).collect::<Option<_>>()?;
    let mut steps: Vec<DesignStep> = Vec::new();
    for splits in designs.chunk_by(|a, b| a.extra_cores == b.extra_cores) {
        let best = splits.iter().max_by(|a, b| a.mttf.value.total_cmp(&b.mttf.value))?;
        steps.push(DesignStep {
            design: best.clone(),
            gain: steps.last().map_or(0.0, |fewer| best.mttf.value - fewer.design.mttf.value),
            tied: splits.iter().any(|other| other.spares != best.spares && other.mttf.high >= best.mttf.low),
        });
    }
    Some(DesignSearch { best: steps.last()?.design.clone(), designs, steps })
}
