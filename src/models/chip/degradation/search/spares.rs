//! Finds the fewest spare tiles that meet a target, for a fixed number of required cores.
//!
//! Greedy search: spares are added one at a time, each at the best position.

use super::candidate::Candidate;
use super::evaluator::{Evaluation, Evaluator};
use crate::sampling::Stage;
use std::ops::ControlFlow::{self, Continue};

/// Returns the best design for each number of spares, and the chosen one re-evaluated on independent random numbers.
/// `first` has no spares. Progress advances towards `end`.
pub fn fewest_spares(
    evaluator: &mut Evaluator,
    first: &Candidate,
    end: f64,
) -> ControlFlow<Stage, (Vec<Evaluation>, Evaluation)> {
    let (max_spares, start) = (evaluator.tile_count() - first.required, evaluator.progress);
    let mut steps: Vec<Evaluation> = Vec::new();
    for count in 0..=max_spares {
        evaluator.milestone = start + (end - start) * (count + 1) as f64 / (max_spares + 2) as f64;
        let candidates = steps
            .last()
            .map_or(vec![first.clone()], |previous| evaluator.with_one_more_spare(&previous.candidate));
        let step = evaluator.best_of(candidates)?;
        steps.push(step.clone());
        if evaluator.may_meet_target(&step) {
            let confirmed = evaluator.confirm(&step.candidate, count)?;
            if evaluator.meets_target(&confirmed) {
                return Continue((steps, confirmed));
            }
        }
    }
    evaluator.milestone = end;
    let best = evaluator.ranked(&steps).swap_remove(0).candidate;
    Continue((steps, evaluator.confirm(&best, best.spares.len())?))
}
