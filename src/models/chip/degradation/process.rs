//! A tiled chip as a failure process, for importance sampling. A unit is one block under one mechanism. The parts are
//! each core, each tile's routers, and all shared blocks together.

use super::cut_sets::likely_cut_sets;
use super::simulation::{self, BlockFailure, TiledSimulation};
use super::state::CoreStatus;
use crate::models::die::{Part, PerPart};
use crate::numeric::add_scaled;
use crate::physics::weibull_units::WeibullUnits;
use crate::sampling::tail::{CutSet, FailureProcess, ProcessOutline, Step, Trial, Units};
use crate::sampling::{Simulation, Stream};

pub struct TileFailures<'a> {
    simulation: TiledSimulation<'a>,
    /// The part of each unit.
    parts: Vec<Part>,
    /// Each unit's wear rate in the initial state, and the block that overheats there, if any.
    initial_rates: (Vec<f64>, Option<usize>),
}

impl<'a> TileFailures<'a> {
    pub fn new(simulation: TiledSimulation<'a>) -> Self {
        let repeated = |&part: &Part| std::iter::repeat_n(part, simulation.die.wear.mechanism_count());
        let parts: Vec<Part> = simulation.die.block_parts.iter().flat_map(repeated).collect();
        let mut rates = vec![0.0; parts.len()];
        let overheated = simulation.initial_state.compute_rates(&mut rates);
        Self { simulation, parts, initial_rates: (rates, overheated) }
    }

    fn tile_count(&self) -> usize {
        self.simulation.die.tile_count()
    }

    fn fatal_losses(&self) -> usize {
        self.tile_count() + 1 - self.simulation.required
    }
}

impl FailureProcess for TileFailures<'_> {
    fn outline(&self) -> ProcessOutline {
        ProcessOutline {
            parts: Part::all(self.tile_count()).count(),
            failures: self.fatal_losses(),
            trial_cost: 1500.0 + self.simulation.cost(),
            step_cost: 700.0 + 50.0 * self.parts.len() as f64,
            is_enumerable: true,
            has_arbitrary_rates: false,
            // Cut sets need the bias that a horizon gives.
            scale_free_shape: None,
        }
    }

    fn start(&self, _: usize, _: &mut Stream) -> Box<dyn Trial + '_> {
        let mut trial = TileTrial {
            process: self,
            chip: self.simulation.new_trial(),
            units: WeibullUnits::new(self.parts.len(), self.simulation.die.wear.shape),
            rates: self.initial_rates.0.clone(),
            life: None,
        };
        if let Some(block) = self.initial_rates.1 {
            trial.apply(BlockFailure::overheating(block));
        }
        Box::new(trial)
    }

    fn cut_sets(&self) -> Vec<CutSet> {
        let (tiles, simulation) = (self.tile_count(), &self.simulation);
        let mut hazards = PerPart::from_fn(tiles, |_| 0.0);
        for (&part, rate) in self.parts.iter().zip(&self.initial_rates.0) {
            hazards[part] += libm::pow(rate * simulation.time_scale, simulation.die.wear.shape);
        }
        let max_hazard = hazards.iter().copied().fold(1e-300, f64::max);
        let cut_set = |parts: &mut dyn Iterator<Item = Part>, further: usize| {
            let parts: Vec<u32> = parts.map(|part| part.position(tiles) as u32).collect();
            let likelihood = parts.iter().map(|&part| (*hazards)[part as usize] / max_hazard).product();
            CutSet { parts, further, likelihood }
        };
        let splits = likely_cut_sets(&simulation.die.tiling.tiles, hazards.routers(), self.fatal_losses());
        let splits = splits.into_iter().map(|cut| {
            cut_set(
                &mut cut.routers.into_iter().map(Part::Routers),
                self.fatal_losses().saturating_sub(cut.cores_lost),
            )
        });
        splits.chain([cut_set(&mut [Part::Shared].into_iter(), 0)]).collect()
    }
}

struct TileTrial<'a> {
    process: &'a TileFailures<'a>,
    chip: simulation::Trial<'a>,
    units: WeibullUnits,
    /// Each unit's wear rate in the current state.
    rates: Vec<f64>,
    life: Option<f64>,
}

impl TileTrial<'_> {
    /// Applies a failure and any overheating that follows at once, and updates the wear rates.
    fn apply(&mut self, failure: BlockFailure) {
        self.life = self.process.simulation.apply(&mut self.chip, failure).map(|failure| failure.time);
        while self.life.is_none()
            && let Some(block) = self.chip.state.compute_rates(&mut self.rates)
        {
            let failure = BlockFailure::overheating(block);
            self.life = self.process.simulation.apply(&mut self.chip, failure).map(|failure| failure.time);
        }
    }
}

impl Trial for TileTrial<'_> {
    fn time(&self) -> f64 {
        self.life.unwrap_or(self.chip.time)
    }

    fn has_failed(&self) -> bool {
        self.life.is_some()
    }

    fn failures_to_fail(&self, _: f64) -> usize {
        let usable = self.chip.state.working + self.chip.state.count(CoreStatus::Spare);
        (usable + 1).saturating_sub(self.process.simulation.required).max(1)
    }

    fn list_units(&mut self, horizon: f64, units: &mut Units) {
        let (tiles, duration) = (self.process.tile_count(), horizon - self.chip.time);
        let parts = self.process.parts.iter().map(|part| part.position(tiles) as u32);
        self.units.list(parts, self.rates.iter().map(|rate| rate * duration), units);
    }

    fn time_at_hazard(&self, unit: usize, hazard: f64) -> f64 {
        self.chip.time + self.units.wear_until(unit, hazard) / self.rates[unit]
    }

    fn advance(&mut self, max_failures: usize, step: &mut Step) {
        let mut remaining = self.units.remaining_wears(step);
        let (mut added, mut failures) = (vec![0.0; remaining.len()], 0);
        while failures < max_failures && self.life.is_none() {
            let (unit, failure) = self.process.simulation.next_wear_out(&remaining, &self.rates);
            add_scaled(&mut remaining, &self.rates, -failure.time_to_failure);
            add_scaled(&mut added, &self.rates, failure.time_to_failure);
            if failure.is_wear_out() {
                step.record_failure(unit);
            }
            self.apply(failure);
            failures += 1;
        }
        self.units.add_wear(added, step);
    }
}
