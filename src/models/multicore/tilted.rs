//! Importance sampling of a multicore by tilted hazards. A core's class is its group at the start of each band.

use super::ageing::{Ageing, DEAD, Layout, MESH_GROUPS};
use super::clocks::Clocks;
use crate::physics::wearing::WearingUnits;
use crate::sampling::tail::{Outline, Path, SHARP_RISE, Tilt, TiltedLives};
use crate::sampling::{Simulation, Stream};
use wide::f64x4;

/// In a table with more cores than this, cores share classes.
const MOST_CLASSES: usize = 32;
/// A pilot run easily misses a core whose hazard is lower than another's by more than this factor.
const STURDY: f64 = 30.0;

pub struct TiltedCores<'a> {
    clocks: Clocks<'a>,
    outline: Outline,
}

/// Whether failure number `failures` may raise the hazards by more than `SHARP_RISE`. This is assumed for a table,
/// whose rates are arbitrary and which covers few failures.
fn may_rise_sharply(ageing: &Ageing, failures: usize) -> bool {
    let rate = |profile: usize| ageing.wear_rates.mean_rate(profile, &ageing.schedule);
    let rises =
        |profile: usize| libm::pow(rate(profile) / rate(profile - MESH_GROUPS), ageing.shape) > SHARP_RISE;
    matches!(ageing.layout, Layout::Table { .. }) || (failures * MESH_GROUPS..).take(MESH_GROUPS).any(rises)
}

/// Returns the factors that equalise the classes' hazards. Empty unless a table has cores of very unequal hazard.
fn evening_factors(ageing: &Ageing, classes: usize) -> Vec<f64> {
    if !matches!(ageing.layout, Layout::Table { .. }) {
        return Vec::new();
    }
    let rate = |core: usize| ageing.wear_rates.mean_rate(core, &ageing.schedule);
    let fastest = (0..classes).map(rate).fold(0.0, f64::max);
    let factor = |core: usize| {
        if rate(core) > 0.0 { libm::pow(fastest / rate(core), ageing.shape).min(1e20) } else { 1.0 }
    };
    let factors: Vec<f64> = (0..classes).map(factor).collect();
    if factors.iter().any(|&factor| factor > STURDY) { factors } else { Vec::new() }
}

impl<'a> TiltedCores<'a> {
    pub fn new(clocks: Clocks<'a>) -> Self {
        let ageing = clocks.ageing;
        let (fatal, classes) = (ageing.schedule.most_tolerated + 1, ageing.group_count().min(MOST_CLASSES));
        let mut outline = Outline::new(ageing.cores, fatal, classes, ageing.scale_free_shape());
        outline.end_bands_after(&mut (1..fatal).filter(|&failures| may_rise_sharply(ageing, failures)));
        outline.evening_factors = evening_factors(ageing, classes);
        outline.cost = clocks.cost() + outline.band_ends.len() as f64 * (600.0 + 40.0 * ageing.cores as f64);
        Self { clocks, outline }
    }
}

impl TiltedLives for TiltedCores<'_> {
    fn outline(&self) -> Outline {
        self.outline.clone()
    }

    fn live(&self, tilt: &Tilt, _: &[(u32, f64)], random: &mut Stream, path: &mut Path) {
        let (ageing, classes) = (self.clocks.ageing, self.outline.classes);
        let (mut chip, mut cores) = (self.clocks.new_chip(), WearingUnits::new(ageing.cores, ageing.shape));
        for (band, &end) in self.outline.band_ends.iter().enumerate() {
            let class = |group: u16| if group == DEAD { 0 } else { usize::from(group) % classes };
            let channels: Vec<usize> =
                chip.state.groups.iter().map(|&group| band * classes + class(group)).collect();
            let mut left =
                cores.draw_lives_left(&mut channels.iter().map(|&channel| tilt.factors[channel]), random);
            let mut taken = vec![f64x4::ZERO; left.len()];
            let has_died = self.clocks.run(
                &mut chip,
                end,
                bytemuck::cast_slice_mut(&mut left),
                bytemuck::cast_slice_mut(&mut taken),
                &mut |_, core| path.failures[channels[core]] += 1.0,
            );
            cores.wear(&mut taken);
            for (&channel, hazard) in channels.iter().zip(bytemuck::cast_slice::<_, f64>(&taken)) {
                path.exposures[channel][0] += hazard;
            }
            if has_died {
                break;
            }
        }
        path.life = chip.now;
    }
}
