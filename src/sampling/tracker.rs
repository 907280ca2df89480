//! Issues batches, merges their results in order, and applies the stopping rule.

use super::batch::{Batch, Simulation, run_batch};
use super::plan::{SamplingPlan, Stage};
use super::sample::{Sample, Samples};
use super::tally::Tally;

/// The keys from this one up are reserved for importance sampling of the chip's early failures. Models never see them.
pub(crate) const FIRST_TAIL_KEY: u32 = u32::MAX - 1000;

struct SimulationState {
    sample: Sample,
    issued_trials: u64,
    expected_trials: f64,
    /// Results that arrived out of order, keyed by their first group.
    out_of_order: Vec<(u64, Tally)>,
    finished: bool,
}

/// Schedules all the simulations of one run, and collects their results.
pub struct Tracker {
    /// The simulations of the current stage.
    states: Vec<SimulationState>,
    completed: Vec<Sample>,
    /// Progress at the start and at the end of the current stage.
    span: [f64; 2],
}

impl Tracker {
    /// Creates a tracker. `plans` must be sorted by key.
    pub fn new(plans: Vec<SamplingPlan>) -> Self {
        let state = |plan: SamplingPlan| {
            let sample = Sample { recipe: plan, tally: Tally::default() };
            let expected_trials = sample.expected_trials();
            SimulationState {
                sample,
                issued_trials: 0,
                expected_trials,
                out_of_order: vec![],
                finished: false,
            }
        };
        Self { states: plans.into_iter().map(state).collect(), completed: Vec::new(), span: [0.0, 1.0] }
    }

    /// Starts the next stage. The current stage must be finished.
    pub fn start_stage(&mut self, Stage { plans, span }: Stage) {
        self.completed.extend(self.states.drain(..).map(|state| state.sample));
        (self.states, self.span) = (Self::new(plans).states, span);
    }

    /// Returns the next batch to run, from the simulation that is furthest behind.
    pub fn next_batch(&mut self) -> Option<Batch> {
        let unfinished =
            self.states.iter_mut().filter(|t| !t.finished && t.issued_trials < t.sample.recipe.max_trials);
        let state = unfinished.min_by(|a, b| {
            (a.issued_trials as f64 / a.expected_trials)
                .total_cmp(&(b.issued_trials as f64 / b.expected_trials))
        })?;
        let SamplingPlan { key, seed, sampler, group_size, .. } = state.sample.recipe;
        let trials = state.sample.recipe.batch_trials(state.issued_trials);
        let first_group = state.issued_trials / u64::from(group_size);
        state.issued_trials += trials;
        let SamplingPlan { design, tail, is_plain, .. } = &state.sample.recipe;
        let (design, tail_sampler) = (design.clone(), tail.as_ref().map(|plan| plan.sampler.clone()));
        Some(Batch {
            key,
            seed,
            sampler,
            group_size,
            first_group,
            trials,
            is_plain: *is_plain,
            design,
            tail_sampler,
        })
    }

    /// Records a batch's result. Batches after the one that meets the stopping rule are discarded.
    pub fn accept(&mut self, batch: &Batch, tally: Tally) {
        let Some(state) =
            self.states.iter_mut().find(|state| state.sample.recipe.key == batch.key && !state.finished)
        else {
            return;
        };
        state.out_of_order.push((batch.first_group, tally));
        while !state.finished
            && let Some(next) =
                state.out_of_order.iter().position(|pending| pending.0 == state.sample.tally.groups)
        {
            state.sample.tally.merge(state.out_of_order.swap_remove(next).1);
            state.finished = state.sample.meets_stopping_rule();
        }
        state.expected_trials =
            if state.finished { state.sample.trials() as f64 } else { state.sample.expected_trials() };
    }

    /// Whether every simulation has met its stopping rule.
    pub fn is_finished(&self) -> bool {
        self.states.iter().all(|state| state.finished)
    }

    /// Returns the completed fraction of the expected work.
    pub fn progress(&self) -> f64 {
        let work = |trials: fn(&SimulationState) -> f64| {
            self.states.iter().map(|t| trials(t) * t.sample.recipe.cost).sum::<f64>()
        };
        let [from, to] = self.span;
        if self.is_finished() {
            return to;
        }
        from + (to - from) * (work(|t| t.sample.trials() as f64) / work(|t| t.expected_trials)).min(1.0)
    }

    /// Returns the results so far.
    pub fn samples(&self) -> Samples {
        let started = self.states.iter().filter(|state| state.sample.tally.groups > 0);
        let mut samples = Samples { complete: self.is_finished(), ..Samples::default() };
        self.completed
            .iter()
            .chain(started.map(|state| &state.sample))
            .for_each(|sample| samples.add(sample.clone()));
        samples
    }

    /// Returns the results so far, marked incomplete because another stage may follow.
    pub fn interim(&self) -> Samples {
        Samples { complete: false, ..self.samples() }
    }
}

/// Runs one simulation to completion on this thread, for a search whose next step depends on the result.
pub fn run_to_completion(simulation: &dyn Simulation, plan: SamplingPlan, sorted_times: &[f64]) -> Sample {
    run_all(vec![plan], &|batch| run_batch(simulation, batch, sorted_times)).swap_remove(0)
}

fn run_all(plans: Vec<SamplingPlan>, run: &dyn Fn(&Batch) -> Tally) -> Vec<Sample> {
    let mut tracker = Tracker::new(plans);
    while let Some(batch) = tracker.next_batch() {
        tracker.accept(&batch, run(&batch));
    }
    tracker.states.into_iter().map(|state| state.sample).collect()
}

impl Samples {
    fn add(&mut self, sample: Sample) {
        if sample.recipe.key >= FIRST_TAIL_KEY { self.tail.push(sample) } else { self.samples.push(sample) }
    }

    /// Runs the simulations of a further `stage` on this thread, and adds their results.
    pub(crate) fn extend(&mut self, stage: Stage, run: &dyn Fn(&Batch) -> Tally) {
        run_all(stage.plans, run).into_iter().for_each(|sample| self.add(sample));
    }
}
