//! Issues batches, merges their results in order, and applies the stopping rule.

use super::batch::{Simulation, Ticket, run_batch};
use super::recipe::{Recipe, Stage};
use super::sample::{Sample, Samples};
use super::tally::Tally;

/// Reserved key of the importance-sampling run for the chip's early failures. Models never see it.
pub(crate) const TAIL: u32 = u32::MAX;

struct Track {
    sample: Sample,
    issued: u64,
    expected: f64,
    /// Results that arrived out of order, keyed by their first group.
    early: Vec<(u64, Tally)>,
    finished: bool,
}

/// Schedules all the simulations of one run, and collects their results.
pub struct Tracker {
    /// The simulations of the current stage.
    tracks: Vec<Track>,
    earlier: Vec<Sample>,
    /// Progress at the start and at the end of the current stage.
    span: [f64; 2],
}

impl Tracker {
    /// Creates a tracker. `recipes` must be sorted by key.
    pub fn new(recipes: Vec<Recipe>) -> Self {
        let track = |recipe: Recipe| {
            let sample = Sample { recipe, tally: Tally::default() };
            let expected = sample.expected_trials();
            Track { sample, issued: 0, expected, early: vec![], finished: false }
        };
        Self { tracks: recipes.into_iter().map(track).collect(), earlier: Vec::new(), span: [0.0, 1.0] }
    }

    /// Starts the next stage. The current stage must be finished.
    pub fn follow_with(&mut self, Stage { recipes, span }: Stage) {
        self.earlier.extend(self.tracks.drain(..).map(|track| track.sample));
        (self.tracks, self.span) = (Self::new(recipes).tracks, span);
    }

    /// Returns the next batch to run, from the simulation that is furthest behind.
    pub fn next_ticket(&mut self) -> Option<Ticket> {
        let open = self.tracks.iter_mut().filter(|t| !t.finished && t.issued < t.sample.recipe.most_trials);
        let track =
            open.min_by(|a, b| (a.issued as f64 / a.expected).total_cmp(&(b.issued as f64 / b.expected)))?;
        let Recipe { key, seed, sampler, group_size, .. } = track.sample.recipe;
        let trials = track.sample.recipe.batch_trials(track.issued);
        let first_group = track.issued / u64::from(group_size);
        track.issued += trials;
        let Recipe { design, tail, is_plain, .. } = &track.sample.recipe;
        let (design, proposal) = (design.clone(), tail.as_ref().map(|plan| plan.proposal.clone()));
        Some(Ticket {
            key,
            seed,
            sampler,
            group_size,
            first_group,
            trials,
            is_plain: *is_plain,
            design,
            proposal,
        })
    }

    /// Records a batch's result. Batches after the one that meets the stopping rule are discarded.
    pub fn accept(&mut self, ticket: &Ticket, tally: Tally) {
        let Some(track) =
            self.tracks.iter_mut().find(|track| track.sample.recipe.key == ticket.key && !track.finished)
        else {
            return;
        };
        track.early.push((ticket.first_group, tally));
        while !track.finished
            && let Some(next) = track.early.iter().position(|early| early.0 == track.sample.tally.groups)
        {
            track.sample.tally.merge(track.early.swap_remove(next).1);
            track.finished = track.sample.is_enough();
        }
        track.expected =
            if track.finished { track.sample.trials() as f64 } else { track.sample.expected_trials() };
    }

    /// Whether every simulation has met its stopping rule.
    pub fn is_finished(&self) -> bool {
        self.tracks.iter().all(|track| track.finished)
    }

    /// Returns the completed fraction of the expected work.
    pub fn progress(&self) -> f64 {
        let work = |trials: fn(&Track) -> f64| {
            self.tracks.iter().map(|t| trials(t) * t.sample.recipe.cost).sum::<f64>()
        };
        let [from, to] = self.span;
        if self.is_finished() {
            return to;
        }
        from + (to - from) * (work(|t| t.sample.trials() as f64) / work(|t| t.expected)).min(1.0)
    }

    /// Returns the results so far.
    pub fn samples(&self) -> Samples {
        let started = self.tracks.iter().filter(|track| track.sample.tally.groups > 0);
        let mut samples = Samples { complete: self.is_finished(), ..Samples::default() };
        self.earlier
            .iter()
            .chain(started.map(|track| &track.sample))
            .for_each(|sample| samples.add(sample.clone()));
        samples
    }

    /// Returns the results so far, marked incomplete because another stage may follow.
    pub fn interim(&self) -> Samples {
        Samples { complete: false, ..self.samples() }
    }
}

/// Runs one simulation to completion on this thread, for a search whose next step depends on the result.
pub fn run_here(simulation: &dyn Simulation, recipe: Recipe, sorted_times: &[f64]) -> Sample {
    run_all(vec![recipe], &|ticket| run_batch(simulation, ticket, sorted_times)).swap_remove(0)
}

fn run_all(recipes: Vec<Recipe>, run: &dyn Fn(&Ticket) -> Tally) -> Vec<Sample> {
    let mut tracker = Tracker::new(recipes);
    while let Some(ticket) = tracker.next_ticket() {
        tracker.accept(&ticket, run(&ticket));
    }
    tracker.tracks.into_iter().map(|track| track.sample).collect()
}

impl Samples {
    fn add(&mut self, sample: Sample) {
        if sample.recipe.key == TAIL { self.tail = Some(sample) } else { self.samples.push(sample) }
    }

    /// Runs the simulations of a further `stage` on this thread, and adds their results.
    pub(crate) fn extend(&mut self, stage: Stage, run: &dyn Fn(&Ticket) -> Tally) {
        run_all(stage.recipes, run).into_iter().for_each(|sample| self.add(sample));
    }
}
