//! Finds how many tiles must be extra at a constant total workload, and which of them should be idle spares.
//!
//! Each count of extra tiles is evaluated with all of them active, with all of them idle, and with about as many idle
//! as in the previous best. With all extra tiles active, lifetime is monotonic in their count. So once idle spares fall
//! well behind, the count is found by bisection (splitting at one third).

use super::candidate::Candidate;
use super::evaluator::{Evaluation, Evaluator, FINAL_TRIALS};
use crate::sampling::Stage;
use std::ops::ControlFlow::{self, Continue};

/// All-idle designs are evaluated while they reach at least this fraction of the best lifetime.
const CONTENDER_FRACTION: f64 = 0.9;
/// At this fraction of the best merit that active tiles can reach, further extra tiles bring no benefit.
const PLATEAU_FRACTION: f64 = 0.995;

/// The designs evaluated so far. Each list is in ascending order of extra tiles.
#[derive(Default)]
pub struct SearchHistory {
    pub best: Vec<Evaluation>,
    pub all_active: Vec<Evaluation>,
    pub all_idle: Vec<Evaluation>,
    /// The number of idle spares in the most recent best design.
    idle_count: usize,
}

fn insert_sorted(list: &mut Vec<Evaluation>, evaluated: Evaluation) {
    list.retain(|other| other.candidate.required != evaluated.candidate.required);
    list.insert(
        list.partition_point(|other| other.candidate.required > evaluated.candidate.required),
        evaluated,
    );
}

impl SearchHistory {
    /// Evaluates designs with `extra` extra tiles, and returns the best.
    fn evaluate_count(
        &mut self,
        evaluator: &mut Evaluator,
        extra: usize,
        try_all_idle: bool,
    ) -> ControlFlow<Stage, Evaluation> {
        let required = evaluator.tile_count() - extra;
        let mut order = self.all_idle.last().map_or(Vec::new(), |last| last.candidate.spares.clone());
        let with_spares = |spares: &[usize]| Candidate { required, keep_work: true, spares: spares.to_vec() };
        let mut evaluated = Vec::new();
        if try_all_idle && extra > 0 {
            let best = evaluator.best_of(evaluator.with_one_more_spare(&with_spares(&order)))?;
            order.clone_from(&best.candidate.spares);
            self.all_idle.push(best.clone());
            evaluated.push(best);
        }
        let mut counts = vec![0, self.idle_count, self.idle_count + 1];
        counts.retain(|&count| count == 0 || (count < extra && count <= order.len()));
        counts.dedup();
        let mixed = evaluator.evaluate_all(
            counts.into_iter().map(|count| with_spares(&order[..count])).collect(),
            FINAL_TRIALS,
        )?;
        insert_sorted(&mut self.all_active, mixed[0].clone());
        let best = evaluator.ranked(&[mixed, evaluated].concat()).swap_remove(0);
        self.idle_count = best.candidate.spares.len();
        insert_sorted(&mut self.best, best.clone());
        Continue(best)
    }
}

/// Returns the designs evaluated, and the chosen design re-evaluated on independent random numbers.
pub fn fewest_extra_tiles(evaluator: &mut Evaluator) -> ControlFlow<Stage, (SearchHistory, Evaluation)> {
    let (tiles, mut history) = (evaluator.tile_count(), SearchHistory::default());
    evaluator.milestone = 0.1;
    let upper_bound = evaluator
        .evaluate_all(vec![Candidate { required: 1, keep_work: true, spares: Vec::new() }], FINAL_TRIALS)?
        .swap_remove(0);
    let is_on_plateau = |evaluator: &Evaluator, evaluated: &Evaluation| {
        evaluator.score(evaluated) >= PLATEAU_FRACTION * evaluator.score(&upper_bound)
    };
    let (mut extra, mut try_all_idle) = (0, true);
    while extra < tiles {
        let step = history.evaluate_count(evaluator, extra, try_all_idle)?;
        if evaluator.may_meet_target(&step) {
            evaluator.milestone = 1.0;
            let confirmed = evaluator.confirm(&step.candidate, extra)?;
            if evaluator.meets_target(&confirmed) {
                return Continue((history, confirmed));
            }
        }
        if !try_all_idle && is_on_plateau(evaluator, &step) && !evaluator.may_meet_target(&upper_bound) {
            break;
        }
        let progress = step.life().value / evaluator.target.life.min(upper_bound.life().value);
        evaluator.milestone = 0.1 + 0.8 * progress.min(1.0);
        extra += 1;
        if try_all_idle
            && history
                .all_idle
                .last()
                .is_some_and(|last| last.life().value < CONTENDER_FRACTION * step.life().value)
        {
            try_all_idle = false;
            let mut high = tiles - 1;
            while extra < high {
                let middle = extra + (high - extra) / 3;
                let evaluated = history.evaluate_count(evaluator, middle, false)?;
                if evaluator.may_meet_target(&evaluated) || is_on_plateau(evaluator, &evaluated) {
                    high = middle
                } else {
                    extra = middle + 1
                }
            }
        }
    }
    evaluator.milestone = 1.0;
    let best_score = evaluator.score(&evaluator.ranked(&history.best)[0]);
    let fewest = history
        .best
        .iter()
        .find(|evaluated| evaluator.score(evaluated) >= PLATEAU_FRACTION * best_score)
        .unwrap_or(&upper_bound);
    let confirmed = evaluator.confirm(&fewest.candidate, tiles)?;
    Continue((history, confirmed))
}
