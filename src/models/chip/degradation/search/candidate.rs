//! A candidate design in the spare search.

use super::super::simulation::TiledSimulation;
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
pub struct CandidateSimulation<'a> {
    pub simulation: TiledSimulation<'a>,
    /// In years.
    pub age: f64,
}

impl Simulation for CandidateSimulation<'_> {
    fn dimensions(&self) -> usize {
        self.simulation.dimensions()
    }

    fn cost(&self) -> f64 {
        self.simulation.cost()
    }

    fn extras(&self) -> usize {
        1
    }

    fn simulate(&self, draws: &[u32x4], lifetimes: &mut [f64], extras: &mut [f64]) {
        self.simulate_with_means(draws, lifetimes, &mut [], extras);
    }

    fn simulate_with_means(
        &self,
        draws: &[u32x4],
        lifetimes: &mut [f64],
        means: &mut [f64],
        extras: &mut [f64],
    ) {
        self.simulation.run_trials(draws, (lifetimes, means), &mut |_| {});
        extras[0] += lifetimes.iter().filter(|&&lifetime| lifetime > self.age).count() as f64;
    }

    fn has_sudden_deaths(&self) -> bool {
        self.simulation.has_sudden_deaths()
    }
}
