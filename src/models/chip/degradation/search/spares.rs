//! Finds the fewest spare tiles that meet a target, for a fixed number of required cores.
//!
//! Greedy search: spares are added one at a time, each at the best position.

use super::candidate::Candidate;
use super::judge::{Judge, Tried};
use crate::sampling::Stage;

/// Returns the best design for each number of spares, and the chosen one re-evaluated on independent random numbers.
/// `first` has no spares. Progress advances towards `end`.
pub fn fewest_spares(judge: &mut Judge, first: &Candidate, end: f64) -> Result<(Vec<Tried>, Tried), Stage> {
    let (most_spares, start) = (judge.tiles() - first.required, judge.done);
    let mut steps: Vec<Tried> = Vec::new();
    for count in 0..=most_spares {
        judge.milestone = start + (end - start) * (count + 1) as f64 / (most_spares + 2) as f64;
        let candidates =
            steps.last().map_or(vec![first.clone()], |before| judge.with_one_more_spare(&before.candidate));
        let step = judge.best_of(candidates)?;
        steps.push(step.clone());
        if judge.may_meet(&step) {
            let confirmed = judge.confirm(&step.candidate, count)?;
            if judge.meets(&confirmed) {
                return Ok((steps, confirmed));
            }
        }
    }
    judge.milestone = end;
    let best = judge.ranked(&steps).swap_remove(0).candidate;
    Ok((steps, judge.confirm(&best, best.spares.len())?))
}
