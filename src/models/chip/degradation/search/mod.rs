//! The fewest spares that meet a target, and where to put them.
//!
//! Spares are added one at a time, each where it does most good. All candidates live through the same random numbers,
//! so that their differences are not chance. The best of many is still flattered by those numbers, so a winner counts
//! only once fresh ones confirm it.

use super::life::Lives;
use crate::fields::{Notice, NoticeCode, to_digits};
use crate::numeric::sort::ascending;
use crate::numeric::{Progress, part_of};
use crate::sampling::{Estimate, Goal, Recipe, SamplingOptions, run_here_with_progress};
use serde::Serialize;

/// Each round's trials, and how many candidates go on from it.
const ROUNDS: [(u64, usize); 3] = [(256, 6), (1024, 2), (4096, 1)];
const CONFIRMING_TRIALS: u64 = 16_384;
/// The failures that a chip just at the target reliability would show in a first confirmation, and in a second.
const CONFIRMING_FAILURES: [f64; 2] = [12.0, 50.0];
/// The standard errors by which the first must differ from the target to stand alone: a chance of one in 1,000.
const BEYOND_DOUBT: f64 = 3.29;

/// What a search aims for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Target {
    /// In years: the mean life or, with a reliability, the age at which to have it.
    pub life: f64,
    /// The share of chips that must still work then.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reliability: Option<f64>,
}

/// One choice of spare tiles, and the life that it gives.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Placement {
    /// By name.
    pub spare_tiles: Vec<String>,
    /// How many tiles work at the start.
    pub active: usize,
    /// The power given for these spares that no core takes on.
    pub dropped_watts: f64,
    /// In years.
    pub mttf: Estimate,
    /// At the target's age.
    pub reliability: Estimate,
}

/// The fewest spares that meet a target.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SpareSearch {
    /// As asked.
    pub target: Target,
    /// The best placement found for 0, 1, … spares, on the common random numbers.
    pub steps: Vec<Placement>,
    /// The first of those to meet the target or, if none does, the best; on fresh random numbers.
    pub best: Placement,
    /// Whether `best` meets the target.
    pub met: bool,
    /// Whether the target lies outside the interval of `best`.
    pub conclusive: bool,
}

impl SpareSearch {
    pub(super) fn notices(&self) -> Vec<Notice> {
        let mut notices = Vec::new();
        if !self.met {
            let message =
                "No number of spare tiles meets the search's target. The best placement found is reported.";
            notices.push(Notice::new(NoticeCode::TargetMissed, message).about("degradation.search.life"));
        }
        if self.best.dropped_watts > 0.0 {
            let message = format!(
                "The search's spares take {} W of work off the chip, which is part of their gain. \
                 With keepWork, the other cores do it.",
                to_digits(self.best.dropped_watts, 3)
            );
            notices.push(Notice::new(NoticeCode::DroppedWork, message).about("degradation.keepWork"));
        }
        notices
    }
}

pub struct Searcher<'a> {
    pub names: Vec<&'a str>,
    /// For each tile: the work that is lost by making it a spare.
    pub dropped_watts: Vec<f64>,
    pub most_spares: usize,
    pub lives_with: &'a dyn Fn(&[usize]) -> Lives<'a>,
    pub target: Target,
    pub options: SamplingOptions,
    pub seed: u64,
}

impl Searcher<'_> {
    fn place(&self, spares: &[usize], seed: u64, trials: u64, progress: Progress) -> Placement {
        let (lives, options) =
            ((self.lives_with)(spares), SamplingOptions { trials: Some(trials), ..self.options });
        let recipe = Recipe::new(0, &lives, Goal::Mean, &options, seed);
        let sample = run_here_with_progress(&lives, recipe, &[self.target.life], progress);
        let spare_tiles = (0..self.names.len())
            .filter(|tile| spares.contains(tile))
            .map(|tile| self.names[tile].into())
            .collect();
        Placement {
            spare_tiles,
            active: self.names.len() - spares.len(),
            dropped_watts: spares.iter().fold(0.0, |sum, &tile| sum + self.dropped_watts[tile]),
            mttf: sample.mean(),
            reliability: sample.interval()(sample.outlasting()[0]),
        }
    }

    /// The figure that the target is about, and the target.
    fn judged(&self, placement: &Placement) -> (Estimate, f64) {
        self.target
            .reliability
            .map_or((placement.mttf, self.target.life), |wanted| (placement.reliability, wanted))
    }

    /// A reliability from few trials is often tied, so the mean life has a say too.
    fn merit(&self, placement: &Placement) -> f64 {
        self.judged(placement).0.value + 0.1 * placement.mttf.value / self.target.life
    }

    /// Dropping a busy core's work always lengthens life most, so tiles that lose none come first.
    fn with_one_more(&self, spares: &[usize]) -> Vec<Vec<usize>> {
        let (free, busy): (Vec<usize>, _) = (0..self.names.len())
            .filter(|tile| !spares.contains(tile))
            .partition(|&tile| self.dropped_watts[tile] == 0.0);
        (if free.is_empty() { busy } else { free })
            .into_iter()
            .map(|tile| [spares, &[tile]].concat())
            .collect()
    }

    /// The places of the placements, from the best.
    fn ranking(&self, placements: &[Placement]) -> Vec<usize> {
        ascending(placements.iter().map(|placement| -self.merit(placement)))
    }

    fn best_of(&self, mut candidates: Vec<Vec<usize>>, progress: Progress) -> (Vec<usize>, Placement) {
        let mut placements = Vec::new();
        for (round, (trials, kept)) in ROUNDS.into_iter().enumerate() {
            let place = |(index, spares): (usize, &Vec<usize>)| {
                let in_round = |done: f64| (index as f64 + done) / candidates.len() as f64;
                self.place(spares, self.seed, trials, &|done| {
                    progress((round as f64 + in_round(done)) / ROUNDS.len() as f64)
                })
            };
            let found: Vec<Placement> = candidates.iter().enumerate().map(place).collect();
            let best = self.ranking(&found).into_iter().take(kept);
            (candidates, placements) =
                best.map(|index| (candidates[index].clone(), found[index].clone())).unzip();
        }
        (candidates.swap_remove(0), placements.swap_remove(0))
    }

    /// The placement again, on fresh random numbers.
    fn confirm(&self, spares: &[usize], progress: Progress) -> Placement {
        let seed = !self.seed - spares.len() as u64;
        let Some(wanted) = self.target.reliability else {
            return self.place(spares, seed, CONFIRMING_TRIALS, progress);
        };
        // A target close to certainty needs enough trials to see some chips fail.
        let [few, many] =
            CONFIRMING_FAILURES.map(|failures| CONFIRMING_TRIALS.max((failures / (1.0 - wanted)) as u64));
        let first = self.place(spares, seed, few, &part_of(progress, 0.0, 0.2));
        let plausible = Estimate::share(first.reliability.value, few as f64, BEYOND_DOUBT);
        if few == many || !(plausible.low..=plausible.high).contains(&wanted) {
            return first;
        }
        self.place(spares, seed, many, &part_of(progress, 0.2, 1.0))
    }

    fn verdict(&self, best: Placement, steps: Vec<Placement>) -> SpareSearch {
        let (found, wanted) = self.judged(&best);
        let (met, conclusive) = (found.value >= wanted, !(found.low..found.high).contains(&wanted));
        SpareSearch { target: self.target, steps, best, met, conclusive }
    }

    pub fn run(&self, progress: Progress) -> SpareSearch {
        let (mut chosen, mut steps): (Vec<Vec<usize>>, Vec<Placement>) = (vec![], vec![]);
        // One stage for each number of spares, and one to confirm the best if none of them will do.
        let stages = (self.most_spares + 2) as f64;
        for count in 0..=self.most_spares {
            let stage = part_of(progress, count as f64 / stages, (count + 1) as f64 / stages);
            let candidates = chosen.last().map_or(vec![vec![]], |before| self.with_one_more(before));
            let (spares, placement) = self.best_of(candidates, &part_of(&stage, 0.0, 0.5));
            let (found, wanted) = self.judged(&placement);
            steps.push(placement);
            if found.high >= wanted {
                let search = self.verdict(self.confirm(&spares, &part_of(&stage, 0.5, 1.0)), steps.clone());
                if search.met {
                    return search;
                }
            }
            chosen.push(spares);
        }
        let best =
            self.confirm(&chosen[self.ranking(&steps)[0]], &part_of(progress, 1.0 - 1.0 / stages, 1.0));
        self.verdict(best, steps)
    }
}
