//! Hands out batches, merges their results in order, and decides when to stop.

use super::batch::{Simulation, Ticket, run_batch};
use super::draws::Sampler;
use super::estimate::Estimate;
use super::histogram::Survival;
use super::recipe::{Recipe, Stage};
use super::tally::Tally;

use crate::numeric::special::{normal_factor, student_factor};
use serde::{Deserialize, Serialize};

/// The trials of one simulation so far. There are at least two.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sample {
    /// How they were run.
    pub recipe: Recipe,
    tally: Tally,
}

impl Sample {
    /// How many lives it holds.
    pub fn trials(&self) -> u64 {
        self.tally.trials()
    }

    /// The mean life. Sobol points are not independent, so their interval comes from the spread between scrambles.
    pub fn mean(&self) -> Estimate {
        let lives = self.tally.lives;
        let (squares, count) = match self.recipe.sampler {
            Sampler::Plain => (lives.squares, lives.weight),
            Sampler::Sobol => (self.tally.group_means.squares, self.tally.groups as f64),
        };
        let standard_error = (squares / (count - 1.0) / lives.weight).sqrt();
        Estimate::around(lives.mean, student_factor(self.recipe.confidence, count - 1.0) * standard_error)
    }

    /// The standard deviation of one chip's life.
    pub fn deviation(&self) -> f64 {
        (self.tally.lives.squares / (self.tally.lives.weight - 1.0)).sqrt()
    }

    /// The means of the simulation's own figures.
    pub fn extras(&self) -> Vec<f64> {
        self.tally.extras.iter().map(|sum| sum / self.tally.lives.weight).collect()
    }

    /// Their distribution.
    pub fn survival(&self) -> Survival {
        self.tally.histogram.survival()
    }

    /// The share of lives that outlast each of the sorted times.
    pub fn outlasting(&self) -> Vec<f64> {
        let mut alive = self.trials();
        let counts = self.tally.outlasting.iter().map(|ended| {
            alive -= ended;
            alive as f64 / self.tally.lives.weight
        });
        counts.collect()
    }

    /// Gives a share of these trials its interval. It treats them as independent, which for Sobol points is cautious.
    pub fn interval(&self) -> impl Fn(f64) -> Estimate + use<> {
        let (trials, z) = (self.tally.lives.weight, normal_factor(self.recipe.confidence));
        move |share| Estimate::share(share, trials, z)
    }

    /// Whether the run ended at its limit of trials, short of the precision asked for.
    pub fn fell_short(&self) -> bool {
        self.trials() == self.recipe.most_trials && self.recipe.precision.is_some() && !self.is_precise()
    }

    fn is_precise(&self) -> bool {
        self.recipe.precision.is_some_and(|precision| self.mean().relative_error() <= precision)
    }

    fn is_enough(&self) -> bool {
        self.trials() == self.recipe.most_trials
            || (self.trials() >= self.recipe.least_trials && self.is_precise())
    }

    /// A forecast of the trials at which the run will stop.
    fn expected_trials(&self) -> f64 {
        let (least, most) = (self.recipe.least_trials as f64, self.recipe.most_trials as f64);
        match self.recipe.precision {
            None => most,
            Some(_) if self.tally.groups == 0 => least.min(most),
            Some(precision) => (self.tally.lives.weight * (self.mean().relative_error() / precision).powi(2))
                .max(least)
                .min(most),
        }
    }
}

/// Every simulation of a run that has a result yet.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Samples {
    /// In the order of their keys.
    samples: Vec<Sample>,
    /// Whether every simulation has run enough.
    pub complete: bool,
}

impl Samples {
    /// The simulation that its model calls `key`.
    pub fn get(&self, key: u32) -> Option<&Sample> {
        self.samples.get(self.samples.binary_search_by_key(&key, |sample| sample.recipe.key).ok()?)
    }

    /// The same, with the simulations of a further `stage` run on this thread.
    pub(crate) fn extend(&mut self, stage: Stage, run: &dyn Fn(&Ticket) -> Tally) {
        let mut tracker = Tracker::new(stage.recipes);
        while let Some(ticket) = tracker.next_ticket() {
            tracker.accept(&ticket, run(&ticket));
        }
        self.samples.extend(tracker.samples().samples);
    }

    /// In the order of their keys.
    pub fn iter(&self) -> impl Iterator<Item = &Sample> {
        self.samples.iter()
    }
}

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
        let design = track.sample.recipe.design.clone();
        Some(Ticket { key, seed, sampler, group_size, first_group, trials, design })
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
        let samples = self.earlier.iter().chain(started.map(|track| &track.sample)).cloned().collect();
        Samples { samples, complete: self.is_finished() }
    }

    /// The same, for a run that may yet go on to another stage.
    pub fn interim(&self) -> Samples {
        Samples { complete: false, ..self.samples() }
    }
}

/// Runs one simulation to its end on this thread, for a search whose next step depends on the answer.
pub fn run_here(simulation: &dyn Simulation, recipe: Recipe, sorted_times: &[f64]) -> Sample {
    let mut tracker = Tracker::new(vec![recipe]);
    while let Some(ticket) = tracker.next_ticket() {
        tracker.accept(&ticket, run_batch(simulation, &ticket, sorted_times));
    }
    tracker.tracks.swap_remove(0).sample
}
