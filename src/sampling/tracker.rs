//! Hands out batches, merges their results in order, and decides when to stop.

use super::batch::{Simulation, Ticket, run_batch};
use super::recipe::{Recipe, Stage};
use super::sample::{Sample, Samples};
use super::tally::Tally;

/// The key of the tilted lives that give the chip's own early failures. Models know nothing of it.
pub(crate) const TAIL: u32 = u32::MAX;

struct Track {
    sample: Sample,
    issued: u64,
    expected: f64,
    /// Batches that came back ahead of their turn, by first group.
    early: Vec<(u64, Tally)>,
    finished: bool,
}

/// Follows all the simulations of one run.
pub struct Tracker {
    /// Those of the present stage.
    tracks: Vec<Track>,
    earlier: Vec<Sample>,
    /// What progress starts and ends at, in the present stage.
    span: [f64; 2],
}

impl Tracker {
    /// `recipes` come in the order of their keys.
    pub fn new(recipes: Vec<Recipe>) -> Self {
        let track = |recipe: Recipe| {
            let sample = Sample { recipe, tally: Tally::default() };
            let expected = sample.expected_trials();
            Track { sample, issued: 0, expected, early: vec![], finished: false }
        };
        Self { tracks: recipes.into_iter().map(track).collect(), earlier: Vec::new(), span: [0.0, 1.0] }
    }

    /// Goes on to another stage, once this one is finished.
    pub fn follow_with(&mut self, Stage { recipes, span }: Stage) {
        self.earlier.extend(self.tracks.drain(..).map(|track| track.sample));
        (self.tracks, self.span) = (Self::new(recipes).tracks, span);
    }

    /// The next batch to run, for the simulation that is furthest behind.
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

    /// Takes a batch's result. Batches past the one that ends a simulation are dropped.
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

    /// Whether every simulation has run enough.
    pub fn is_finished(&self) -> bool {
        self.tracks.iter().all(|track| track.finished)
    }

    /// The share of the forecast work that is done.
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

    /// The results so far.
    pub fn samples(&self) -> Samples {
        let started = self.tracks.iter().filter(|track| track.sample.tally.groups > 0);
        let mut samples = Samples { complete: self.is_finished(), ..Samples::default() };
        self.earlier
            .iter()
            .chain(started.map(|track| &track.sample))
            .for_each(|sample| samples.add(sample.clone()));
        samples
    }

    /// The same, for a run that may yet go on to another stage.
    pub fn interim(&self) -> Samples {
        Samples { complete: false, ..self.samples() }
    }
}

/// Runs one simulation to its end on this thread, for a search whose next step depends on the answer.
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

    /// Adds the simulations of a further `stage`, run on this thread.
    pub(crate) fn extend(&mut self, stage: Stage, run: &dyn Fn(&Ticket) -> Tally) {
        run_all(stage.recipes, run).into_iter().for_each(|sample| self.add(sample));
    }
}
