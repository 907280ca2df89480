//! A candidate design in the spare search.

use super::super::life::Lives;
use crate::sampling::Simulation;
use wide::u32x4;

#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub required: usize,
    pub keep_work: bool,
    /// The spare tiles, in the order in which they were chosen.
    pub spares: Vec<usize>,
}

impl Candidate {
    /// Encodes the candidate for sending to a worker.
    pub fn design(&self) -> Vec<u32> {
        let numbers = [self.required, self.keep_work.into()].into_iter().chain(self.spares.iter().copied());
        numbers.map(|number| number as u32).collect()
    }

    pub fn from_design(design: &[u32]) -> Self {
        let spares = design[2..].iter().map(|&tile| tile as usize).collect();
        Self { required: design[0] as usize, keep_work: design[1] != 0, spares }
    }
}

/// A candidate's lifetime simulation. Its one extra statistic is the fraction of chips that survive past `age`.
pub struct CandidateLives<'a> {
    pub lives: Lives<'a>,
    /// In years.
    pub age: f64,
}

impl Simulation for CandidateLives<'_> {
    fn dimensions(&self) -> usize {
        self.lives.dimensions()
    }

    fn cost(&self) -> f64 {
        self.lives.cost()
    }

    fn extras(&self) -> usize {
        1
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], extras: &mut [f64]) {
        self.simulate_with_means(draws, lives, &mut [], extras);
    }

    fn simulate_with_means(&self, draws: &[u32x4], lives: &mut [f64], means: &mut [f64], extras: &mut [f64]) {
        self.lives.live_all(draws, (lives, means), &mut |_| {});
        extras[0] += lives.iter().filter(|&&life| life > self.age).count() as f64;
    }

    fn has_sudden_deaths(&self) -> bool {
        self.lives.has_sudden_deaths()
    }
}
