//! The fewest spares that meet a target, and where to put them.
//!
//! Spares are added one at a time, each where it does most good. All candidates live through the same random numbers,
//! so that their differences are not chance. The best of many is still flattered by those numbers, so a winner counts
//! only once fresh ones confirm it.

use super::life::Lives;
use crate::fields::{Notice, NoticeCode, to_digits};
use crate::numeric::Progress;
use crate::numeric::sort::ascending;
use crate::sampling::{Estimate, Goal, Recipe, Sample, SamplingOptions, run_here};
use serde::Serialize;

/// Each round's trials, and how many candidates go on from it.
const ROUNDS: [(u64, usize); 3] = [(256, 6), (1024, 2), (4096, 1)];
const CONFIRMING_TRIALS: u64 = 16_384;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Target {
    pub life: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reliability: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Placement {
    pub spare_tiles: Vec<String>,
    pub active: usize,
    /// The power given for these spares that no core takes on.
    pub dropped_watts: f64,
    pub mttf: Estimate,
    /// At the target's age.
    pub reliability: Estimate,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SpareSearch {
    pub target: Target,
    /// The best placement found for 0, 1, … spares, on the common random numbers.
    pub steps: Vec<Placement>,
    /// The first of those to meet the target or, if none does, the best; on fresh random numbers.
    pub best: Placement,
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
    fn sample(&self, spares: &[usize], seed: u64, trials: u64) -> Sample {
        let (lives, options) =
            ((self.lives_with)(spares), SamplingOptions { trials: Some(trials), ..self.options });
        run_here(&lives, Recipe::new(0, &lives, Goal::Mean, &options, seed), &[self.target.life])
    }

    fn place(&self, spares: &[usize], seed: u64, trials: u64) -> Placement {
        let sample = self.sample(spares, seed, trials);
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

    fn best_of(&self, mut candidates: Vec<Vec<usize>>, progress: Progress) -> (Vec<usize>, Placement) {
        let mut placements = Vec::new();
        for (round, (trials, kept)) in ROUNDS.into_iter().enumerate() {
            let place = |(index, spares): (usize, &Vec<usize>)| {
                progress((round as f64 + index as f64 / candidates.len() as f64) / ROUNDS.len() as f64);
                self.place(spares, self.seed, trials)
            };
            let found: Vec<Placement> = candidates.iter().enumerate().map(place).collect();
            let order = ascending(found.iter().map(|placement| -self.merit(placement)));
            (candidates, placements) = order
                .into_iter()
                .take(kept)
                .map(|index| (candidates[index].clone(), found[index].clone()))
                .unzip();
        }
        (candidates.swap_remove(0), placements.swap_remove(0))
    }

    pub fn run(&self, progress: Progress) -> SpareSearch {
        // A target close to certainty needs enough trials to see some chips fail.
        let trials =
            CONFIRMING_TRIALS.max(self.target.reliability.map_or(0, |wanted| (50.0 / (1.0 - wanted)) as u64));
        let confirm = |spares: &[usize], steps: &[Placement]| {
            let best = self.place(spares, !self.seed - spares.len() as u64, trials);
            let (found, wanted) = self.judged(&best);
            SpareSearch {
                target: self.target,
                steps: steps.to_vec(),
                best,
                met: found.value >= wanted,
                conclusive: !(found.low..found.high).contains(&wanted),
            }
        };
        let (mut chosen, mut steps): (Vec<Vec<usize>>, Vec<Placement>) = (vec![], vec![]);
        for count in 0..=self.most_spares {
            let candidates = chosen.last().map_or(vec![vec![]], |before| self.with_one_more(before));
            let (spares, placement) = self
                .best_of(candidates, &|done| progress((count as f64 + done) / (self.most_spares + 1) as f64));
            let (found, wanted) = self.judged(&placement);
            steps.push(placement);
            if let Some(search) =
                (found.high >= wanted).then(|| confirm(&spares, &steps)).filter(|search| search.met)
            {
                return search;
            }
            chosen.push(spares);
        }
        confirm(&chosen[ascending(steps.iter().map(|step| -self.merit(step)))[0]], &steps)
    }
}
