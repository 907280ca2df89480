//! Searches for the fewest extra or spare tiles that meet a target, and for their placement.

mod candidate;
mod extra_tiles;
mod judge;
mod spares;

pub(super) use candidate::{Candidate, CandidateLives};
pub(super) use judge::Judge;

use super::fields::Sought;
use crate::fields::{Notice, NoticeCode, to_digits};
use crate::sampling::{Estimate, Stage};
use judge::Tried;
use serde::Serialize;

/// The target of a search.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Target {
    /// In years: the MTTF to reach or, with `reliability` or `ppm`, the age at which that applies.
    pub life: f64,
    /// The fraction of chips that must still work at that age.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reliability: Option<f64>,
    /// The maximum number of failures per million chips by that age.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ppm: Option<f64>,
}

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
    pub(super) fn notices(&self) -> Vec<Notice> {
        let mut notices = Vec::new();
        if !self.met {
            let message = if self.find == Sought::Spares.choice().value {
                "No number of spare tiles meets the search's target. The best placement found is reported. \
                 Fewer cores needed may meet it: set search.find to \"extraTiles\"."
            } else {
                "No number of extra tiles meets the search's target. The fewest that give the longest life are reported."
            };
            let target =
                if self.target.ppm.is_some() { "requirement.ppm" } else { "degradation.search.life" };
            notices.push(Notice::new(NoticeCode::TargetMissed, message).about(target));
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
                to_digits(self.best.dropped_watts, 3)
            );
            notices.push(Notice::new(NoticeCode::DroppedWork, message).about("degradation.keepWork"));
        }
        notices
    }
}

fn placement(
    judge: &Judge,
    names: &[&str],
    Tried { candidate, mttf, reliability, ppm_life }: &Tried,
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
            .fold(0.0, |sum, &tile| sum + judge.dropped_watts(candidate, tile)),
        mttf: *mttf,
        reliability: *reliability,
        ppm_life: *ppm_life,
    }
}

/// Returns the search result, or `Err` with the next stage to run. `own` is the scenario's chip without its spares,
/// and `names` are the tile names.
pub(super) fn search(
    judge: &mut Judge,
    sought: Sought,
    own: &Candidate,
    names: &[&str],
) -> Result<SpareSearch, Stage> {
    let (mut ladder, mut at_equal_work) = (extra_tiles::Ladder::default(), None);
    let best;
    match sought {
        Sought::ExtraTiles => (ladder, best) = extra_tiles::fewest_extra_tiles(judge)?,
        Sought::Spares => {
            (ladder.best, best) = spares::fewest_spares(judge, own, if own.keep_work { 1.0 } else { 0.5 })?
        }
    }
    if judge.meets(&best) && placement(judge, names, &best).dropped_watts > 0.0 {
        let (_, other) = spares::fewest_spares(judge, &Candidate { keep_work: true, ..own.clone() }, 1.0)?;
        let met = judge.meets(&other);
        let flips = !met || other.candidate.spares.len() > best.candidate.spares.len();
        at_equal_work = Some(EqualWork { best: placement(judge, names, &other), met, flips });
    }
    let placements = |all: &[Tried]| all.iter().map(|tried| placement(judge, names, tried)).collect();
    let (found, wanted) = judge.judged(&best);
    Ok(SpareSearch {
        target: judge.target,
        find: sought.choice().value,
        steps: placements(&ladder.best),
        best: placement(judge, names, &best),
        met: judge.meets(&best),
        conclusive: !(found.low..found.high).contains(&wanted),
        all_working: placements(&ladder.all_working),
        all_waiting: placements(&ladder.all_waiting),
        at_equal_work,
    })
}
