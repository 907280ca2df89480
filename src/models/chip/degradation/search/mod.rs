//! The fewest extra or spare tiles that meet a target, and where to put them.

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

/// What a search aims for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Target {
    /// In years: the mean life or, with a reliability or ppm, the age at which to have that.
    pub life: f64,
    /// The share of chips that must still work then.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reliability: Option<f64>,
    /// The most chips in a million that may have failed by then.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ppm: Option<f64>,
}

/// One choice of spare tiles, and the life that it gives.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Placement {
    /// By name.
    pub spare_tiles: Vec<String>,
    /// The fewest working cores with which it lives.
    pub required: usize,
    /// The tiles beyond those, whether they work or wait.
    pub extra: usize,
    /// How many tiles work at the start.
    pub active: usize,
    /// The power given for these spares that no core takes on.
    pub dropped_watts: f64,
    /// In years.
    pub mttf: Estimate,
    /// At the target's age.
    pub reliability: Estimate,
    /// In years, if the target has a ppm: when so many have failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ppm_life: Option<Estimate>,
}

/// The fewest spares that meet a target.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SpareSearch {
    /// As asked.
    pub target: Target,
    /// "spares" or "extraTiles", as asked.
    pub find: &'static str,
    /// The best placement found for 0, 1, … spares, or for each count of extra tiles that was tried, on the common
    /// random numbers.
    pub steps: Vec<Placement>,
    /// The first of those to meet the target or, if none does, the best; on fresh random numbers.
    pub best: Placement,
    /// Whether `best` meets the target.
    pub met: bool,
    /// Whether the target lies outside the interval of `best`.
    pub conclusive: bool,
    /// In a search for extra tiles: the counts tried with all of them at work.
    pub all_working: Vec<Placement>,
    /// And with all of them waiting, for as long as that was close to the best.
    pub all_waiting: Vec<Placement>,
    /// If the target is met by dropping work: the same search, with all the work done.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_equal_work: Option<EqualWork>,
}

/// What a search for spares finds when no work is dropped.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct EqualWork {
    /// The first placement to meet the target or, if none does, the best.
    pub best: Placement,
    /// Whether it meets the target.
    pub met: bool,
    /// Whether the verdict is another: the target is out of reach, or takes more spares.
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

/// The search's answer, or else the next stage that it needs. `own` is the scenario's chip without its spares, and
/// `names` are the tiles'.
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
