//! Evaluates candidates against the search target.
//!
//! Candidates use common random numbers, which reduces the variance of their differences. The best of many still has
//! selection bias, so a winner is accepted only after confirmation on independent random numbers.
//!
//! A search is written as if it ran its own trials. In fact it is replayed on the samples so far, and returns early
//! with the first missing [`Stage`]. All workers can then run that stage, and none has to keep search state.

use super::super::tilted::TiltedTiles;
use super::Target;
use super::candidate::{Candidate, CandidateLives};
use crate::lifetime::{SampledTail, Solver, tail_recipe};
use crate::numeric::argsort;
use crate::sampling::tail::Wanted;
use crate::sampling::{Estimate, Goal, Recipe, Sample, SamplingOptions, Stage};

pub const FINAL_TRIALS: u64 = 4096;
/// The elimination rounds: trials per candidate, and the number of candidates that advance.
const ROUNDS: [(u64, usize); 3] = [(256, 6), (1024, 2), (FINAL_TRIALS, 1)];
const CONFIRMING_TRIALS: u64 = 16_384;
/// The expected failures, for a chip exactly at the target reliability, in the first and second confirmation runs.
const CONFIRMING_FAILURES: [f64; 2] = [12.0, 50.0];
/// The z critical value (two-sided, 0.1%) beyond which the first confirmation run is conclusive.
const BEYOND_DOUBT: f64 = 3.29;
/// With a ppm target the MTTF is only displayed, so its trial count is divided by this.
const MEAN_BESIDE_TAIL: u64 = 4;
/// For progress reports, each stage counts as this fraction of the work remaining before the next milestone.
const STAGE_SHARE: f64 = 0.35;

#[derive(Clone)]
pub struct Tried {
    pub candidate: Candidate,
    pub mttf: Estimate,
    /// The reliability at the target age.
    pub reliability: Estimate,
    pub ppm_life: Option<Estimate>,
}

impl Tried {
    /// Returns the time to the target ppm if there is one, and otherwise the MTTF.
    pub fn life(&self) -> Estimate {
        self.ppm_life.unwrap_or(self.mttf)
    }
}

pub struct Judge<'a> {
    pub target: Target,
    /// The given power of each tile's core.
    pub core_watts: &'a [f64],
    pub lives_of: &'a dyn Fn(&Candidate) -> CandidateLives<'a>,
    pub tilted_of: &'a dyn Fn(&Candidate) -> TiltedTiles<'a>,
    pub solver: &'a Solver,
    pub seed: u64,
    /// The finished samples, indexed by key. The first is that of the scenario's own chip.
    pub samples: Vec<&'a Sample>,
    pub next_key: usize,
    /// The completed fraction of the search. `milestone` is its value at the next milestone.
    pub done: f64,
    pub milestone: f64,
}

impl Judge<'_> {
    pub fn tiles(&self) -> usize {
        self.core_watts.len()
    }

    /// Returns a candidate's sampling plans, keyed from `key`: plain, and importance sampling for a ppm target.
    fn recipes(&self, key: u32, candidate: &Candidate, seed: u64, trials: u64) -> Vec<Recipe> {
        let plain_trials = if self.target.ppm.is_some() { trials / MEAN_BESIDE_TAIL } else { trials };
        let options = SamplingOptions { trials: Some(plain_trials), ..self.solver.sampling };
        let mut recipes = vec![Recipe::new(key, &(self.lives_of)(candidate), Goal::Mean, &options, seed)];
        if let Some(ppm) = self.target.ppm {
            let wanted = Wanted { life: Some((ppm / 1e6, self.solver.tail_precision)), ..Wanted::default() };
            let lives = (self.tilted_of)(candidate);
            recipes.push(tail_recipe(key + 1, &lives, &wanted, (self.solver, Some(trials)), seed, &|_| {}));
        }
        recipes.into_iter().map(|recipe| recipe.of_design(candidate.design())).collect()
    }

    fn tried(&self, candidate: Candidate, samples: &[&Sample]) -> Tried {
        let (plain, tail) = (samples[0], self.target.ppm.map(|ppm| (SampledTail(samples[1]), ppm / 1e6)));
        let reliability = match &tail {
            Some((tail, _)) => tail.failed(self.target.life).complement(),
            None => plain.interval()(plain.extras()[0]),
        };
        Tried {
            candidate,
            mttf: plain.mean(),
            reliability,
            ppm_life: tail.map(|(tail, share)| tail.life(share)),
        }
    }

    fn sample(&mut self, candidates: Vec<Candidate>, seed: u64, trials: u64) -> Result<Vec<Tried>, Stage> {
        let (first, from, each) = (self.next_key, self.done, 1 + usize::from(self.target.ppm.is_some()));
        self.next_key += each * candidates.len();
        self.done += STAGE_SHARE * (self.milestone - from).max(0.0);
        let Some(samples) = self.samples.get(first..self.next_key) else {
            let keyed = (first as u32..).step_by(each).zip(&candidates);
            let recipes =
                keyed.flat_map(|(key, candidate)| self.recipes(key, candidate, seed, trials)).collect();
            return Err(Stage { recipes, span: [from, self.done] });
        };
        Ok(candidates
            .into_iter()
            .zip(samples.chunks(each))
            .map(|(candidate, own)| self.tried(candidate, own))
            .collect())
    }

    /// Evaluates the candidates on common random numbers.
    pub fn try_all(&mut self, candidates: Vec<Candidate>, trials: u64) -> Result<Vec<Tried>, Stage> {
        self.sample(candidates, self.seed, trials)
    }

    /// Returns the estimate of the targeted quantity, and its target value.
    pub fn judged(&self, tried: &Tried) -> (Estimate, f64) {
        self.target.reliability.map_or((tried.life(), self.target.life), |wanted| (tried.reliability, wanted))
    }

    pub fn meets(&self, tried: &Tried) -> bool {
        let (found, wanted) = self.judged(tried);
        found.value >= wanted
    }

    pub fn may_meet(&self, tried: &Tried) -> bool {
        let (found, wanted) = self.judged(tried);
        found.high >= wanted
    }

    /// Returns the ranking score. Reliabilities from few trials often tie, so the lifetime contributes too.
    pub fn merit(&self, tried: &Tried) -> f64 {
        self.judged(tried).0.value + 0.1 * tried.life().value / self.target.life
    }

    /// Returns the evaluations sorted best first.
    pub fn ranked(&self, all: &[Tried]) -> Vec<Tried> {
        argsort(all.iter().map(|tried| -self.merit(tried)))
            .into_iter()
            .map(|place| all[place].clone())
            .collect()
    }

    /// Returns the power of the workload that is dropped by making `tile` a spare.
    pub fn dropped_watts(&self, candidate: &Candidate, tile: usize) -> f64 {
        if candidate.keep_work { 0.0 } else { self.core_watts[tile] }
    }

    /// Returns the candidates with one more spare. Tiles that drop no work are used up first, because dropping a
    /// busy core's work would always give the longest lifetime.
    pub fn with_one_more_spare(&self, candidate: &Candidate) -> Vec<Candidate> {
        let (free, busy): (Vec<usize>, _) = (0..self.tiles())
            .filter(|tile| !candidate.spares.contains(tile))
            .partition(|&tile| self.dropped_watts(candidate, tile) == 0.0);
        let with =
            |tile: usize| Candidate { spares: [&candidate.spares[..], &[tile]].concat(), ..*candidate };
        (if free.is_empty() { busy } else { free }).into_iter().map(with).collect()
    }

    pub fn best_of(&mut self, mut candidates: Vec<Candidate>) -> Result<Tried, Stage> {
        let mut ranked = Vec::new();
        for (trials, kept) in ROUNDS {
            let tried = self.try_all(candidates, trials)?;
            ranked = self.ranked(&tried);
            candidates = ranked.iter().take(kept).map(|tried| tried.candidate.clone()).collect();
        }
        Ok(ranked.swap_remove(0))
    }

    /// Re-evaluates a candidate on independent random numbers, which differ for each `attempt`.
    pub fn confirm(&mut self, candidate: &Candidate, attempt: usize) -> Result<Tried, Stage> {
        let (seed, wanted) = (!self.seed - attempt as u64, self.target.reliability);
        let mut sample = |trials: u64| Ok(self.sample(vec![candidate.clone()], seed, trials)?.swap_remove(0));
        let Some(wanted) = wanted else { return sample(CONFIRMING_TRIALS) };
        // A target reliability near 1 needs enough trials to observe some failures.
        let [few, many] =
            CONFIRMING_FAILURES.map(|failures| CONFIRMING_TRIALS.max((failures / (1.0 - wanted)) as u64));
        let first = sample(few)?;
        let plausible = Estimate::share(first.reliability.value, few as f64, BEYOND_DOUBT);
        if few == many || !(plausible.low..=plausible.high).contains(&wanted) {
            Ok(first)
        } else {
            sample(many)
        }
    }
}
