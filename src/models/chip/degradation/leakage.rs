//! Leakage in a tiled chip whose cores and routers are switched on and off.

use crate::models::die::{PartResponses, PerPart, TiledDie};
use crate::numeric::Progress;
use crate::physics::heat::Leakage;
use std::convert::Infallible;

/// The convergence tolerance of the leakage iteration, in kelvin.
const TOLERANCE: f64 = 0.01;

/// Each block's leakage follows its own temperature. Within a part, that power is distributed as in the new chip.
pub struct TiledLeakage {
    leakage: Leakage,
    pub ambient: f64,
    areas: Vec<f64>,
    responses: PartResponses,
}

impl TiledLeakage {
    /// `kelvins` are the block temperatures of the new chip.
    pub fn new(
        leakage: Leakage,
        die: &TiledDie,
        ambient: f64,
        kelvins: &[f64],
        progress: Progress,
    ) -> Result<Self, String> {
        let areas: Vec<f64> = die.leaking_areas().collect();
        let watts: Vec<f64> =
            areas.iter().zip(kelvins).map(|(&area, &kelvin)| leakage.watts(area, kelvin)).collect();
        Ok(Self {
            leakage,
            ambient,
            areas,
            responses: die.steady_responses(&die.patterns(&watts), progress)?,
        })
    }

    /// Returns the rises that the live parts' leakage adds to the temperatures `base`, and whether a steady state
    /// exists.
    pub fn rises(&self, die: &TiledDie, base: &[f64], is_live: &PerPart<bool>) -> (Vec<f64>, bool) {
        let blocks = self.areas.iter().zip(&die.block_parts);
        let areas: Vec<f64> = blocks.map(|(&area, &part)| if is_live[part] { area } else { 0.0 }).collect();
        let Ok(balance) = self.leakage.equilibrium::<Infallible>(&areas, base, TOLERANCE, &mut |watts| {
            Ok(self.responses.rises(&die.tiling.part_watts(watts)))
        });
        (balance.kelvins.iter().zip(base).map(|(kelvin, base)| kelvin - base).collect(), balance.is_steady)
    }
}
