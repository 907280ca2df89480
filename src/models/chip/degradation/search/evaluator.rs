//! Evaluates candidates against the search target.
//!
//! Candidates use common random numbers, which reduces the variance of their differences. The best of many still has
//! selection bias, so a winner is accepted only after confirmation on independent random numbers.
//!
//! A search is written as if it ran its own trials. In fact it is replayed on the samples so far, and returns early
//! with the first missing [`Stage`]. All workers can then run that stage, and none has to keep search state.

use super::super::process::TileFailures;
use super::candidate::{Candidate, CandidateSimulation};
use super::target::Target;
use crate::lifetime::{SampledTail, Solver, tail_sampling_plans};
use crate::numeric::argsort;
use crate::sampling::tail::{TailPlan, TailRequest, TailTarget, plan_tail};
use crate::sampling::{Estimate, Goal, Sample, SamplingOptions, SamplingPlan, Stage};
use std::ops::ControlFlow::{self, Break, Continue};

pub const FINAL_TRIALS: u64 = 4096;
/// The elimination rounds: trials per candidate, and the number of candidates that advance.
const ROUNDS: [(u64, usize); 3] = [(256, 6), (1024, 2), (FINAL_TRIALS, 1)];
const CONFIRMATION_TRIALS: u64 = 16_384;
/// The expected failures, for a chip exactly at the target reliability, in the first and second confirmation runs.
const CONFIRMATION_FAILURES: [f64; 2] = [12.0, 50.0];
/// The z critical value (two-sided, 0.1%) beyond which the first confirmation run is conclusive.
const Z_CONCLUSIVE: f64 = 3.29;
/// With a ppm target the MTTF and the reliability are only displayed, so their trial counts are divided by this.
const MTTF_TRIALS_DIVISOR: u64 = 4;
/// For progress reports, each stage counts as this fraction of the work remaining before the next milestone.
const STAGE_FRACTION: f64 = 0.35;

#[derive(Clone)]
pub struct Evaluation {
    pub candidate: Candidate,
    pub mttf: Estimate,
    /// The reliability at the target age.
    pub reliability: Estimate,
    pub ppm_life: Option<Estimate>,
}

impl Evaluation {
    /// Returns the time to the target ppm if there is one, and otherwise the MTTF.
    pub fn life(&self) -> Estimate {
        self.ppm_life.unwrap_or(self.mttf)
    }
}

pub struct Evaluator<'a> {
    pub target: Target,
    /// The given power of each tile's core.
    pub core_watts: &'a [f64],
    pub simulation_of: &'a dyn Fn(&Candidate) -> CandidateSimulation<'a>,
    pub importance_model_of: &'a dyn Fn(&Candidate) -> TileFailures<'a>,
    pub solver: &'a Solver,
    pub seed: u64,
    /// The finished samples, indexed by key. The first is that of the scenario's own chip.
    pub samples: Vec<&'a Sample>,
    pub next_key: usize,
    /// The completed fraction of the search. `milestone` is its value at the next milestone.
    pub progress: f64,
    pub milestone: f64,
}

impl Evaluator<'_> {
    pub fn tile_count(&self) -> usize {
        self.core_watts.len()
    }

    /// Returns a candidate's sampling plans, keyed from `key`: plain, and for a ppm target, importance sampling
    /// up to the target age and around the time to that ppm.
    fn sampling_plans(&self, key: u32, candidate: &Candidate, seed: u64, trials: u64) -> Vec<SamplingPlan> {
        let plain_trials = if self.target.ppm.is_some() { trials / MTTF_TRIALS_DIVISOR } else { trials };
        let options = SamplingOptions { trials: Some(plain_trials), ..self.solver.sampling };
        let mut plans =
            vec![SamplingPlan::new(key, &(self.simulation_of)(candidate), Goal::Mean, &options, seed)];
        if let Some(ppm) = self.target.ppm {
            let precision = self.solver.tail_precision;
            let request = TailRequest {
                times: vec![TailTarget { time: self.target.life, precision }],
                life: Some((ppm / 1e6, precision)),
                curve: None,
            };
            let horizons = plan_tail(&(self.importance_model_of)(candidate), &request, seed, &|_| {});
            let at_age = horizons.iter().find(|plan| plan.horizon() >= self.target.life);
            let at_life = horizons.iter().find(|plan| plan.life.is_some());
            for (plan, trials) in [(at_age, plain_trials), (at_life, trials)] {
                let plan: Vec<TailPlan> = plan.into_iter().cloned().collect();
                plans.extend(tail_sampling_plans(
                    key + plans.len() as u32,
                    plan,
                    (self.solver, Some(trials)),
                    seed,
                ));
            }
        }
        plans.into_iter().map(|plan| plan.with_design(candidate.design())).collect()
    }

    fn evaluation(&self, candidate: Candidate, samples: &[&Sample]) -> Evaluation {
        let (plain, tail) = (
            samples[0],
            self.target.ppm.map(|ppm| (SampledTail::new(samples[1..].iter().copied()), ppm / 1e6)),
        );
        let reliability = match &tail {
            Some((tail, _)) => tail.failure_probability(self.target.life).complement(),
            None => plain.wilson_interval()(plain.extras()[0]),
        };
        Evaluation {
            candidate,
            mttf: plain.mean(),
            reliability,
            ppm_life: tail.and_then(|(tail, probability)| tail.quantile(probability, plain.mean())),
        }
    }

    fn sample(
        &mut self,
        candidates: Vec<Candidate>,
        seed: u64,
        trials: u64,
    ) -> ControlFlow<Stage, Vec<Evaluation>> {
        let (first, from, samples_per_candidate) =
            (self.next_key, self.progress, if self.target.ppm.is_some() { 3 } else { 1 });
        self.next_key += samples_per_candidate * candidates.len();
        self.progress += STAGE_FRACTION * (self.milestone - from).max(0.0);
        let Some(samples) = self.samples.get(first..self.next_key) else {
            let keyed = (first as u32..).step_by(samples_per_candidate).zip(&candidates);
            let plans = keyed
                .flat_map(|(key, candidate)| self.sampling_plans(key, candidate, seed, trials))
                .collect();
            return Break(Stage { plans, span: [from, self.progress] });
        };
        Continue(
            candidates
                .into_iter()
                .zip(samples.chunks(samples_per_candidate))
                .map(|(candidate, own_samples)| self.evaluation(candidate, own_samples))
                .collect(),
        )
    }

    /// Evaluates the candidates on common random numbers.
    pub fn evaluate_all(
        &mut self,
        candidates: Vec<Candidate>,
        trials: u64,
    ) -> ControlFlow<Stage, Vec<Evaluation>> {
        self.sample(candidates, self.seed, trials)
    }

    /// Returns the estimate of the targeted quantity, and its target value.
    pub fn estimate_and_target(&self, evaluated: &Evaluation) -> (Estimate, f64) {
        self.target
            .reliability
            .map_or((evaluated.life(), self.target.life), |target| (evaluated.reliability, target))
    }

    pub fn meets_target(&self, evaluated: &Evaluation) -> bool {
        let (estimate, target) = self.estimate_and_target(evaluated);
        estimate.value >= target
    }

    pub fn may_meet_target(&self, evaluated: &Evaluation) -> bool {
        let (estimate, target) = self.estimate_and_target(evaluated);
        estimate.high >= target
    }

    /// Returns the ranking score. Reliabilities from few trials often tie, so the lifetime contributes too.
    pub fn score(&self, evaluated: &Evaluation) -> f64 {
        self.estimate_and_target(evaluated).0.value + 0.1 * evaluated.life().value / self.target.life
    }

    /// Returns the evaluations sorted best first.
    pub fn ranked(&self, all: &[Evaluation]) -> Vec<Evaluation> {
        argsort(all.iter().map(|evaluated| -self.score(evaluated)))
            .into_iter()
            .map(|index| all[index].clone())
            .collect()
    }

    /// Returns the power of the workload that is dropped by making `tile` a spare.
    pub fn dropped_watts(&self, candidate: &Candidate, tile: usize) -> f64 {
        if candidate.keep_work { 0.0 } else { self.core_watts[tile] }
    }

    /// Returns the candidates with one more spare. Tiles that drop no work are used up first, because dropping a
    /// busy core's work would always give the longest lifetime.
    pub fn with_one_more_spare(&self, candidate: &Candidate) -> Vec<Candidate> {
        let (free, busy): (Vec<usize>, _) = (0..self.tile_count())
            .filter(|tile| !candidate.spares.contains(tile))
            .partition(|&tile| self.dropped_watts(candidate, tile) == 0.0);
        let with_spare =
            |tile: usize| Candidate { spares: [&candidate.spares[..], &[tile]].concat(), ..*candidate };
        (if free.is_empty() { busy } else { free }).into_iter().map(with_spare).collect()
    }

    pub fn best_of(&mut self, mut candidates: Vec<Candidate>) -> ControlFlow<Stage, Evaluation> {
        let mut ranked = Vec::new();
        for (trials, advancing) in ROUNDS {
            let evaluated = self.evaluate_all(candidates, trials)?;
            ranked = self.ranked(&evaluated);
            candidates = ranked.iter().take(advancing).map(|evaluated| evaluated.candidate.clone()).collect();
        }
        Continue(ranked.swap_remove(0))
    }

    /// Re-evaluates a candidate on independent random numbers, which differ for each `attempt`.
    pub fn confirm(&mut self, candidate: &Candidate, attempt: usize) -> ControlFlow<Stage, Evaluation> {
        let (seed, target) = (!self.seed - attempt as u64, self.target.reliability);
        let mut sample =
            |trials: u64| Continue(self.sample(vec![candidate.clone()], seed, trials)?.swap_remove(0));
        let Some(target) = target else { return sample(CONFIRMATION_TRIALS) };
        // A target reliability near 1 needs enough trials to observe some failures.
        let [first_trials, second_trials] =
            CONFIRMATION_FAILURES.map(|failures| CONFIRMATION_TRIALS.max((failures / (1.0 - target)) as u64));
        let first = sample(first_trials)?;
        let interval = Estimate::wilson(first.reliability.value, first_trials as f64, Z_CONCLUSIVE);
        if first_trials == second_trials || !(interval.low..=interval.high).contains(&target) {
            Continue(first)
        } else {
            sample(second_trials)
        }
    }
}
