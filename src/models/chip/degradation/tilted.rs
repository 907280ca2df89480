//! Importance sampling of a tiled chip's lifetime. The three classes are cores, routers and shared blocks. The parts
//! are each core, each tile's routers, and all shared blocks together.

use super::cuts::cuts;
use super::life::Lives;
use super::state::State;
use crate::physics::wearing::WearingUnits;
use crate::sampling::tail::{Outline, Path, SHARP_RISE, Shortcut, Shortcuts, Tilt, TiltedLives};
use crate::sampling::{Simulation, Stream};
use wide::f64x4;

const CLASSES: usize = 3;

pub struct TiltedTiles<'a> {
    lives: Lives<'a>,
    outline: Outline,
    /// The part index of every block under every mechanism.
    parts: Vec<usize>,
}

/// Returns the number of losses at which the hazard per working core last rises sharply, if only cores fail.
fn last_sharp_rise(lives: &Lives, parts: &[usize]) -> Option<usize> {
    let is_core = |part: usize| part < lives.fresh.cores.len();
    let mut rates = vec![0.0; parts.len()];
    let mut hazard_in = |state: &State| {
        state.find_rates(&mut rates);
        let of_cores = parts.iter().zip(&rates).filter(|(part, _)| is_core(**part));
        of_cores.map(|(_, &rate)| libm::pow(rate, lives.chip.shape)).sum::<f64>() / state.working as f64
    };
    let (mut before, mut losses, mut last) = (hazard_in(&lives.fresh), 0, None);
    let mut left: Vec<f64> =
        parts.iter().map(|&part| if is_core(part) { 1.0 } else { f64::INFINITY }).collect();
    lives.live(&mut left, &mut |_, _, state| {
        let hazard = hazard_in(state);
        losses += 1;
        if state.working >= lives.required && hazard > SHARP_RISE * before {
            last = Some(losses);
        }
        before = hazard;
    });
    last
}

impl<'a> TiltedTiles<'a> {
    pub fn new(lives: Lives<'a>) -> Self {
        let (chip, tiles) = (lives.chip, lives.fresh.cores.len());
        let parts: Vec<usize> =
            chip.sources.iter().flat_map(|&source| std::iter::repeat_n(source, chip.causes)).collect();
        let fatal = tiles + 1 - lives.required;
        let mut outline = Outline::new(tiles, fatal, CLASSES, Some(chip.shape));
        // One failure may lose several cores, so the rise may come at any earlier failure too.
        if let Some(losses) = last_sharp_rise(&lives, &parts) {
            outline.end_bands_after(&mut (1..=losses));
        }
        outline.cost = 3000.0 + lives.cost() + 40.0 * (outline.band_ends.len() * lives.dimensions()) as f64;
        Self { lives, outline, parts }
    }

    fn tiles(&self) -> usize {
        self.lives.fresh.cores.len()
    }

    /// Returns each part's cumulative hazard at one year, in the initial state.
    fn part_hazards(&self) -> Vec<f64> {
        let (mut hazards, mut rates) = (vec![0.0; 2 * self.tiles() + 1], vec![0.0; self.parts.len()]);
        self.lives.fresh.find_rates(&mut rates);
        for (&part, rate) in self.parts.iter().zip(rates) {
            hazards[part] += libm::pow(rate, self.lives.chip.shape);
        }
        hazards
    }
}

impl TiltedLives for TiltedTiles<'_> {
    fn outline(&self) -> Outline {
        self.outline.clone()
    }

    fn live(&self, tilt: &Tilt, boosts: &[(u32, f64)], random: &mut Stream, path: &mut Path) {
        let (tiles, sources) = (self.tiles(), &self.lives.chip.sources);
        let (mut chip, mut units) =
            (self.lives.new_chip(), WearingUnits::new(self.parts.len(), self.lives.chip.shape));
        path.parts = vec![(0.0, false); 2 * tiles + 1];
        for (band, &end) in self.outline.band_ends.iter().enumerate() {
            let channel =
                |part: usize| band * CLASSES + usize::from(part >= tiles) + usize::from(part == 2 * tiles);
            let mut factors: Vec<f64> =
                (0..path.parts.len()).map(|part| tilt.factors[channel(part)]).collect();
            boosts.iter().for_each(|&(part, boost)| factors[part as usize] *= boost);
            let mut left = units.draw_lives_left(&mut self.parts.iter().map(|&part| factors[part]), random);
            let mut taken = vec![f64x4::ZERO; left.len()];
            let left = &mut bytemuck::cast_slice_mut(&mut left)[..self.parts.len()];
            let death = self.lives.run(
                &mut chip,
                end,
                left,
                bytemuck::cast_slice_mut(&mut taken),
                &mut |_, failure, _| {
                    if failure.is_wear_out() {
                        path.failures[channel(sources[failure.block])] += 1.0;
                        path.parts[sources[failure.block]].1 = true;
                    }
                },
            );
            units.wear(&mut taken);
            for (&part, hazard) in self.parts.iter().zip(bytemuck::cast_slice::<_, f64>(&taken)) {
                path.parts[part].0 += hazard;
                path.exposures[channel(part)][0] += hazard;
            }
            if let Some(death) = death {
                path.life = death.time;
                return;
            }
        }
    }

    fn shortcuts(&self) -> Shortcuts {
        let (tiles, part_hazards) = (self.tiles(), self.part_hazards());
        let fatal_losses = tiles + 1 - self.lives.required;
        let mut ways = vec![Shortcut { parts: vec![2 * tiles], further: 0 }];
        for cut in cuts(self.lives.fresh.tiles, &part_hazards[tiles..2 * tiles], fatal_losses) {
            let parts = cut.routers.iter().map(|tile| tiles + tile).collect();
            ways.push(Shortcut { parts, further: fatal_losses.saturating_sub(cut.cores_lost) });
        }
        ways.retain(|way| way.parts.iter().all(|&part| part_hazards[part] > 1e-250));
        Shortcuts { part_hazards, ways }
    }
}
