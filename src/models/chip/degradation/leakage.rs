//! Leakage in a tiled chip whose cores and routers are switched on and off.

use crate::models::die::{Die, Tiling};
use crate::numeric::{Progress, add_scaled};
use crate::physics::heat::Leakage;
use std::convert::Infallible;
use std::sync::Arc;

/// The convergence tolerance of the leakage iteration, in kelvin.
const TOLERANCE: f64 = 0.01;

/// Each block's leakage follows its own temperature. Within a core, that power is distributed as in the new chip.
pub struct TiledLeakage {
    leakage: Leakage,
    pub ambient: f64,
    areas: Vec<f64>,
    /// Each block's rise per watt of leakage in each heat source: each core, each tile's routers and the shared blocks.
    responses: Arc<Vec<Vec<f64>>>,
}

impl TiledLeakage {
    /// `kelvins` are the block temperatures of the new chip.
    pub fn new(
        leakage: Leakage,
        (die, ambient): (&Die, f64),
        tiling: &Tiling,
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
            responses: die.thermal.steady_responses(&tiling.patterns(die, &watts), progress)?,
        })
    }

    /// Returns the rises that leakage adds to the temperatures `base`, and whether a steady state exists.
    /// `sources` maps blocks to heat sources, and only `running` sources leak.
    pub fn rises(&self, base: &[f64], sources: &[usize], running: &[bool]) -> (Vec<f64>, bool) {
        let areas: Vec<f64> = self
            .areas
            .iter()
            .zip(sources)
            .map(|(&area, &source)| if running[source] { area } else { 0.0 })
            .collect();
        let Ok(balance) = self.leakage.equilibrium::<Infallible>(&areas, base, TOLERANCE, &mut |watts| {
            let (mut by_source, mut rises) = (vec![0.0; running.len()], vec![0.0; base.len()]);
            sources.iter().zip(watts).for_each(|(&source, watts)| by_source[source] += watts);
            self.responses
                .iter()
                .zip(by_source)
                .for_each(|(response, watts)| add_scaled(&mut rises, response, watts));
            Ok(rises)
        });
        (balance.kelvins.iter().zip(base).map(|(kelvin, base)| kelvin - base).collect(), balance.is_steady)
    }
}
