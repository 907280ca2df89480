//! Searches for the fewest extra or spare tiles that meet a target, and for their placement.

mod candidate;
mod evaluator;
mod extra_tiles;
mod spares;
mod target;

pub(super) use candidate::{Candidate, CandidateSimulation};
pub(super) use evaluator::Evaluator;
pub use target::Target;

use super::fields::SearchKind;
use crate::fields::{Notice, NoticeCode, round_to_digits};
use crate::sampling::{Estimate, Stage};
use evaluator::Evaluation;
use serde::Serialize;
use std::ops::ControlFlow::{self, Continue};

/// One choice of spare tiles, and the resulting lifetime.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Placement {
    /// The names of the spare tiles.
    pub spare_tiles: Vec<String>,
    /// The minimum number of working cores that the chip needs.
    pub required: usize,
    /// The number of tiles beyond `required`, whether active or spare.
    pub extra: usize,
    /// The number of tiles active at the start.
    pub active: usize,
    /// The power given for the spares that no other core takes over.
    pub dropped_watts: f64,
    /// In years.
    pub mttf: Estimate,
    /// The reliability at the target age.
    pub reliability: Estimate,
    /// The time to the target ppm in years, if the target has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ppm_life: Option<Estimate>,
}

/// The fewest spares that meet a target.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SpareSearch {
    /// The requested target.
    pub target: Target,
    /// The requested kind of search: "spares" or "extraTiles".
    pub find: &'static str,
    /// The best placement found for 0, 1, … spares, or for each count of extra tiles evaluated, on common random
    /// numbers.
    pub steps: Vec<Placement>,
    /// The first step that meets the target or, if none does, the best. Re-evaluated on independent random numbers.
    pub best: Placement,
    /// Whether `best` meets the target.
    pub met: bool,
    /// Whether the target lies outside the confidence interval of `best`.
    pub conclusive: bool,
    /// In a search for extra tiles: the counts evaluated with all extra tiles active.
    pub all_working: Vec<Placement>,
    /// The counts evaluated with all extra tiles idle, for as long as that was close to the best.
    pub all_waiting: Vec<Placement>,
    /// The search repeated with the full workload, if the target was met by dropping work.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_equal_work: Option<EqualWork>,
}

/// The result of a spare search in which no work is dropped.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct EqualWork {
    /// The first placement to meet the target or, if none does, the best.
    pub best: Placement,
    /// Whether it meets the target.
    pub met: bool,
    /// Whether keeping the workload changes the conclusion: the target is missed, or needs more spares.
    pub flips: bool,
}

impl SpareSearch {
    pub(crate) fn notices(&self) -> Vec<Notice> {
        let mut notices = Vec::new();
        if !self.met {
            let message = if self.find == SearchKind::Spares.choice().value {
                "No number of spare tiles meets the search's target. The best placement found is reported. \
                 Fewer cores needed may meet it: set search.find to \"extraTiles\"."
            } else {
                "No number of extra tiles meets the search's target. The fewest that give the longest life are reported."
            };
            let target =
                if self.target.ppm.is_some() { "requirement.ppm" } else { "degradation.search.life" };
            notices.push(Notice::new(NoticeCode::TargetMissed, message).at_path(target));
        }
        if self.best.dropped_watts > 0.0 {
            let verdict = match &self.at_equal_work {
                Some(EqualWork { met: false, .. }) => {
                    "At equal work, no number of spares meets the target. ".into()
                }
                Some(EqualWork { flips: true, best, .. }) => {
                    format!("At equal work, it takes {} spares. ", best.spare_tiles.len())
                }
                _ => String::new(),
            };
            let message = format!(
                "{verdict}The search's spares take {} W of work off the chip, which is part of their gain. \
                 With keepWork, the other cores do it.",
                round_to_digits(self.best.dropped_watts, 3)
            );
            notices.push(Notice::new(NoticeCode::DroppedWork, message).at_path("degradation.keepWork"));
        }
        notices
    }
}

fn placement(
    evaluator: &Evaluator,
    names: &[&str],
    Evaluation { candidate, mttf, reliability, ppm_life }: &Evaluation,
) -> Placement {
    let spares = (0..names.len()).filter(|tile| candidate.spares.contains(tile));
    Placement {
        spare_tiles: spares.map(|tile| names[tile].into()).collect(),
        required: candidate.required,
        extra: names.len() - candidate.required,
        active: names.len() - candidate.spares.len(),
        dropped_watts: candidate
            .spares
            .iter()
            .fold(0.0, |sum, &tile| sum + evaluator.dropped_watts(candidate, tile)),
        mttf: *mttf,
        reliability: *reliability,
        ppm_life: *ppm_life,
    }
}

/// Returns the search result, or breaks with the next stage to run. `baseline` is the scenario's chip without its
/// spares, and `names` are the tile names.
pub(super) fn search(
    evaluator: &mut Evaluator,
    kind: SearchKind,
    baseline: &Candidate,
    names: &[&str],
) -> ControlFlow<Stage, SpareSearch> {
    let (mut history, mut at_equal_work) = (extra_tiles::SearchHistory::default(), None);
    let best;
    match kind {
        SearchKind::ExtraTiles => (history, best) = extra_tiles::fewest_extra_tiles(evaluator)?,
        SearchKind::Spares => {
            (history.best, best) =
                spares::fewest_spares(evaluator, baseline, if baseline.keep_work { 1.0 } else { 0.5 })?
        }
    }
    if evaluator.meets_target(&best) && placement(evaluator, names, &best).dropped_watts > 0.0 {
        let (_, equal_work_best) =
            spares::fewest_spares(evaluator, &Candidate { keep_work: true, ..baseline.clone() }, 1.0)?;
        let met = evaluator.meets_target(&equal_work_best);
        let flips = !met || equal_work_best.candidate.spares.len() > best.candidate.spares.len();
        at_equal_work = Some(EqualWork { best: placement(evaluator, names, &equal_work_best), met, flips });
    }
    let placements =
        |all: &[Evaluation]| all.iter().map(|evaluated| placement(evaluator, names, evaluated)).collect();
    let (estimate, target_value) = evaluator.estimate_and_target(&best);
    Continue(SpareSearch {
        target: evaluator.target,
        find: kind.choice().value,
        steps: placements(&history.best),
        best: placement(evaluator, names, &best),
        met: evaluator.meets_target(&best),
        conclusive: !(estimate.low..estimate.high).contains(&target_value),
        all_working: placements(&history.all_active),
        all_waiting: placements(&history.all_idle),
        at_equal_work,
    })
}
