//! Finds how many tiles must be extra at a constant total workload, and which of them should be idle spares.
//!
//! Each count of extra tiles is evaluated with all of them active, with all of them idle, and with about as many idle
//! as in the previous best. With all extra tiles active, lifetime is monotonic in their count. So once idle spares fall
//! well behind, the count is found by bisection (splitting at one third).

use super::candidate::Candidate;
use super::judge::{FINAL_TRIALS, Judge, Tried};
use crate::sampling::Stage;

/// All-idle designs are evaluated while they reach at least this fraction of the best lifetime.
const IN_CONTENTION: f64 = 0.9;
/// At this fraction of the best merit that active tiles can reach, further extra tiles bring no benefit.
const AS_GOOD: f64 = 0.995;

/// The designs evaluated so far. Each list is in ascending order of extra tiles.
#[derive(Default)]
pub struct Ladder {
    pub best: Vec<Tried>,
    pub all_working: Vec<Tried>,
    pub all_waiting: Vec<Tried>,
    /// The number of idle spares in the most recent best design.
    waiting: usize,
}

fn insert(list: &mut Vec<Tried>, tried: Tried) {
    list.retain(|other| other.candidate.required != tried.candidate.required);
    list.insert(list.partition_point(|other| other.candidate.required > tried.candidate.required), tried);
}

impl Ladder {
    /// Evaluates designs with `extra` extra tiles, and returns the best.
    fn climb(&mut self, judge: &mut Judge, extra: usize, all_may_wait: bool) -> Result<Tried, Stage> {
        let required = judge.tiles() - extra;
        let mut order = self.all_waiting.last().map_or(Vec::new(), |last| last.candidate.spares.clone());
        let waiting = |spares: &[usize]| Candidate { required, keep_work: true, spares: spares.to_vec() };
        let mut tried = Vec::new();
        if all_may_wait && extra > 0 {
            let best = judge.best_of(judge.with_one_more_spare(&waiting(&order)))?;
            order.clone_from(&best.candidate.spares);
            self.all_waiting.push(best.clone());
            tried.push(best);
        }
        let mut counts = vec![0, self.waiting, self.waiting + 1];
        counts.retain(|&count| count == 0 || (count < extra && count <= order.len()));
        counts.dedup();
        let mixed = judge
            .try_all(counts.into_iter().map(|count| waiting(&order[..count])).collect(), FINAL_TRIALS)?;
        insert(&mut self.all_working, mixed[0].clone());
        let best = judge.ranked(&[mixed, tried].concat()).swap_remove(0);
        self.waiting = best.candidate.spares.len();
        insert(&mut self.best, best.clone());
        Ok(best)
    }
}

/// Returns the designs evaluated, and the chosen design re-evaluated on independent random numbers.
pub fn fewest_extra_tiles(judge: &mut Judge) -> Result<(Ladder, Tried), Stage> {
    let (tiles, mut ladder) = (judge.tiles(), Ladder::default());
    judge.milestone = 0.1;
    let utmost = judge
        .try_all(vec![Candidate { required: 1, keep_work: true, spares: Vec::new() }], FINAL_TRIALS)?
        .swap_remove(0);
    let is_at_the_top = |judge: &Judge, tried: &Tried| judge.merit(tried) >= AS_GOOD * judge.merit(&utmost);
    let (mut extra, mut all_may_wait) = (0, true);
    while extra < tiles {
        let step = ladder.climb(judge, extra, all_may_wait)?;
        if judge.may_meet(&step) {
            judge.milestone = 1.0;
            let confirmed = judge.confirm(&step.candidate, extra)?;
            if judge.meets(&confirmed) {
                return Ok((ladder, confirmed));
            }
        }
        if !all_may_wait && is_at_the_top(judge, &step) && !judge.may_meet(&utmost) {
            break;
        }
        let nearness = step.life().value / judge.target.life.min(utmost.life().value);
        judge.milestone = 0.1 + 0.8 * nearness.min(1.0);
        extra += 1;
        if all_may_wait
            && ladder
                .all_waiting
                .last()
                .is_some_and(|last| last.life().value < IN_CONTENTION * step.life().value)
        {
            all_may_wait = false;
            let mut enough = tiles - 1;
            while extra < enough {
                let middle = extra + (enough - extra) / 3;
                let tried = ladder.climb(judge, middle, false)?;
                if judge.may_meet(&tried) || is_at_the_top(judge, &tried) {
                    enough = middle
                } else {
                    extra = middle + 1
                }
            }
        }
    }
    judge.milestone = 1.0;
    let most = judge.merit(&judge.ranked(&ladder.best)[0]);
    let fewest = ladder.best.iter().find(|tried| judge.merit(tried) >= AS_GOOD * most).unwrap_or(&utmost);
    let confirmed = judge.confirm(&fewest.candidate, tiles)?;
    Ok((ladder, confirmed))
}
