//! Importance sampling of a tiled chip's lifetime. The three classes are cores, routers and shared blocks. The parts
//! are each core, each tile's routers, and all shared blocks together.

use super::cut_sets::likely_cut_sets;
use super::simulation::TiledSimulation;
use super::state::ChipState;
use crate::models::die::{Part, PerPart};
use crate::physics::weibull_units::WeibullUnits;
use crate::sampling::tail::{
    FailurePath, FailurePaths, Path, SHARP_ACCELERATION, Tilt, TiltLayout, TiltedSimulation,
};
use crate::sampling::{Simulation, Stream};
use wide::f64x4;

const CLASSES: usize = 3;

fn class_of(part: Part) -> usize {
    match part {
        Part::Core(_) => 0,
        Part::Routers(_) => 1,
        Part::Shared => 2,
    }
}

pub struct TiledImportanceModel<'a> {
    simulation: TiledSimulation<'a>,
    layout: TiltLayout,
    /// The part of every block under every mechanism.
    parts: Vec<Part>,
}

/// Returns the number of losses at which the hazard per working core last rises sharply, if only cores fail.
fn last_hazard_jump(simulation: &TiledSimulation, parts: &[Part]) -> Option<usize> {
    let is_core = |part: Part| matches!(part, Part::Core(_));
    let mut rates = vec![0.0; parts.len()];
    let mut hazard_per_core = |state: &ChipState| {
        state.compute_rates(&mut rates);
        let core_rates = parts.iter().zip(&rates).filter(|(part, _)| is_core(**part));
        core_rates.map(|(_, &rate)| libm::pow(rate, simulation.die.wear.shape)).sum::<f64>()
            / state.working as f64
    };
    let (mut previous, mut losses, mut last) = (hazard_per_core(&simulation.initial_state), 0, None);
    let mut remaining: Vec<f64> =
        parts.iter().map(|&part| if is_core(part) { 1.0 } else { f64::INFINITY }).collect();
    simulation.run_trial(&mut remaining, &mut |_, _, state| {
        let hazard = hazard_per_core(state);
        losses += 1;
        if state.working >= simulation.required && hazard > SHARP_ACCELERATION * previous {
            last = Some(losses);
        }
        previous = hazard;
    });
    last
}

impl<'a> TiledImportanceModel<'a> {
    pub fn new(simulation: TiledSimulation<'a>) -> Self {
        let (die, tiles) = (simulation.die, simulation.die.tile_count());
        let repeated = |&part: &Part| std::iter::repeat_n(part, die.wear.mechanism_count());
        let parts: Vec<Part> = die.block_parts.iter().flat_map(repeated).collect();
        let fatal_count = tiles + 1 - simulation.required;
        let mut layout = TiltLayout::new(tiles, fatal_count, CLASSES, Some(die.wear.shape));
        // One failure may lose several cores, so the rise may come at any earlier failure too.
        if let Some(losses) = last_hazard_jump(&simulation, &parts) {
            layout.split_bands_at(&mut (1..=losses));
        }
        layout.cost =
            3000.0 + simulation.cost() + 40.0 * (layout.band_ends.len() * simulation.dimensions()) as f64;
        Self { simulation, layout, parts }
    }

    fn tile_count(&self) -> usize {
        self.simulation.die.tile_count()
    }

    /// Returns each part's cumulative hazard at one year, in the initial state.
    fn part_hazards(&self) -> PerPart<f64> {
        let (mut hazards, mut rates) =
            (PerPart::from_fn(self.tile_count(), |_| 0.0), vec![0.0; self.parts.len()]);
        self.simulation.initial_state.compute_rates(&mut rates);
        for (&part, rate) in self.parts.iter().zip(rates) {
            hazards[part] += libm::pow(rate, self.simulation.die.wear.shape);
        }
        hazards
    }
}

impl TiltedSimulation for TiledImportanceModel<'_> {
    fn layout(&self) -> TiltLayout {
        self.layout.clone()
    }

    fn simulate(&self, tilt: &Tilt, boosts: &[(u32, f64)], random: &mut Stream, path: &mut Path) {
        let (tiles, block_parts) = (self.tile_count(), &self.simulation.die.block_parts);
        let (mut chip, mut units) = (
            self.simulation.new_trial(),
            WeibullUnits::new(self.parts.len(), self.simulation.die.wear.shape),
        );
        path.parts = Part::all(tiles).map(|_| (0.0, false)).collect();
        for (band, &end) in self.layout.band_ends.iter().enumerate() {
            let channel = |part: Part| band * CLASSES + class_of(part);
            let mut factors: Vec<f64> = Part::all(tiles).map(|part| tilt.factors[channel(part)]).collect();
            boosts.iter().for_each(|&(part, boost)| factors[part as usize] *= boost);
            let mut remaining = units.sample_residual_lives(
                &mut self.parts.iter().map(|part| factors[part.position(tiles)]),
                random,
            );
            let mut consumed = vec![f64x4::ZERO; remaining.len()];
            let remaining = &mut bytemuck::cast_slice_mut(&mut remaining)[..self.parts.len()];
            let chip_failure = self.simulation.advance(
                &mut chip,
                end,
                remaining,
                bytemuck::cast_slice_mut(&mut consumed),
                &mut |_, failure, _| {
                    if failure.is_wear_out() {
                        let part = block_parts[failure.block];
                        path.failures[channel(part)] += 1.0;
                        path.parts[part.position(tiles)].1 = true;
                    }
                },
            );
            units.add_wear(&mut consumed);
            for (&part, hazard) in self.parts.iter().zip(bytemuck::cast_slice::<_, f64>(&consumed)) {
                path.parts[part.position(tiles)].0 += hazard;
                path.exposures[channel(part)][0] += hazard;
            }
            if let Some(chip_failure) = chip_failure {
                path.life = chip_failure.time;
                return;
            }
        }
    }

    fn failure_paths(&self) -> FailurePaths {
        let (tiles, part_hazards) = (self.tile_count(), self.part_hazards());
        let fatal_losses = tiles + 1 - self.simulation.required;
        let mut failure_paths = vec![FailurePath { parts: vec![Part::Shared.position(tiles)], further: 0 }];
        for cut in likely_cut_sets(&self.simulation.die.tiling.tiles, part_hazards.routers(), fatal_losses) {
            let parts = cut.routers.iter().map(|&tile| Part::Routers(tile).position(tiles)).collect();
            failure_paths.push(FailurePath { parts, further: fatal_losses.saturating_sub(cut.cores_lost) });
        }
        let part_hazards = part_hazards.to_vec();
        failure_paths
            .retain(|failure_path| failure_path.parts.iter().all(|&part| part_hazards[part] > 1e-250));
        FailurePaths { part_hazards, paths: failure_paths }
    }
}
