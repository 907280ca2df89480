//! Importance sampling of a multicore by tilted hazards. A core's class is its group at the start of each band.

use super::ageing::{Ageing, FAILED, Layout, MESH_GROUPS};
use super::event_driven::EventSimulator;
use crate::physics::weibull_units::WeibullUnits;
use crate::sampling::tail::{Path, SHARP_ACCELERATION, Tilt, TiltLayout, TiltedSimulation};
use crate::sampling::{Simulation, Stream};
use wide::f64x4;

/// In a table with more cores than this, cores share classes.
const MAX_CLASSES: usize = 32;
/// A pilot run easily misses a core whose hazard is lower than another's by more than this factor.
const MAX_HAZARD_RATIO: f64 = 30.0;

pub struct TiltedCores<'a> {
    simulator: EventSimulator<'a>,
    outline: TiltLayout,
}

/// Whether failure number `failures` may raise the hazards by more than `SHARP_ACCELERATION`. This is assumed for a
/// table, whose rates are arbitrary and which covers few failures.
fn may_rise_sharply(ageing: &Ageing, failures: usize) -> bool {
    let rate = |profile: usize| ageing.wear_rates.mean_rate(profile, &ageing.schedule);
    let rises = |profile: usize| {
        libm::pow(rate(profile) / rate(profile - MESH_GROUPS), ageing.shape) > SHARP_ACCELERATION
    };
    matches!(ageing.layout, Layout::Table { .. }) || (failures * MESH_GROUPS..).take(MESH_GROUPS).any(rises)
}

/// Returns the factors that equalise the classes' hazards. Empty unless a table has cores of very unequal hazard.
fn equalising_factors(ageing: &Ageing, classes: usize) -> Vec<f64> {
    if !matches!(ageing.layout, Layout::Table { .. }) {
        return Vec::new();
    }
    let rate = |core: usize| ageing.wear_rates.mean_rate(core, &ageing.schedule);
    let max_rate = (0..classes).map(rate).fold(0.0, f64::max);
    let factor = |core: usize| {
        if rate(core) > 0.0 { libm::pow(max_rate / rate(core), ageing.shape).min(1e20) } else { 1.0 }
    };
    let factors: Vec<f64> = (0..classes).map(factor).collect();
    if factors.iter().any(|&factor| factor > MAX_HAZARD_RATIO) { factors } else { Vec::new() }
}

impl<'a> TiltedCores<'a> {
    pub fn new(simulator: EventSimulator<'a>) -> Self {
        let ageing = simulator.ageing;
        let (fatal_failures, classes) =
            (ageing.schedule.max_tolerated + 1, ageing.group_count().min(MAX_CLASSES));
        let mut outline = TiltLayout::new(ageing.cores, fatal_failures, classes, ageing.scale_free_shape());
        outline
            .split_bands_at(&mut (1..fatal_failures).filter(|&failures| may_rise_sharply(ageing, failures)));
        outline.evening_factors = equalising_factors(ageing, classes);
        outline.cost =
            simulator.cost() + outline.band_ends.len() as f64 * (600.0 + 40.0 * ageing.cores as f64);
        Self { simulator, outline }
    }
}

impl TiltedSimulation for TiltedCores<'_> {
    fn layout(&self) -> TiltLayout {
        self.outline.clone()
    }

    fn simulate(&self, tilt: &Tilt, _: &[(u32, f64)], random: &mut Stream, path: &mut Path) {
        let (ageing, classes) = (self.simulator.ageing, self.outline.classes);
        let (mut chip, mut cores) =
            (self.simulator.new_trial(), WeibullUnits::new(ageing.cores, ageing.shape));
        for (band, &end) in self.outline.band_ends.iter().enumerate() {
            let class = |group: u16| if group == FAILED { 0 } else { usize::from(group) % classes };
            let channels: Vec<usize> =
                chip.state.groups.iter().map(|&group| band * classes + class(group)).collect();
            let mut remaining_lives = cores
                .sample_residual_lives(&mut channels.iter().map(|&channel| tilt.factors[channel]), random);
            let mut added_wear = vec![f64x4::ZERO; remaining_lives.len()];
            let has_failed = self.simulator.run(
                &mut chip,
                end,
                bytemuck::cast_slice_mut(&mut remaining_lives),
                bytemuck::cast_slice_mut(&mut added_wear),
                &mut |_, core| path.failures[channels[core]] += 1.0,
            );
            cores.add_wear(&mut added_wear);
            for (&channel, hazard) in channels.iter().zip(bytemuck::cast_slice::<_, f64>(&added_wear)) {
                path.exposures[channel][0] += hazard;
            }
            if has_failed {
                break;
            }
        }
        path.life = chip.now;
    }
}
