//! What the estimator can measure: the mean temperature of each core, of each tile's routers and of the shared blocks,
//! and the temperature where each has its densest power.

use super::plant::Plant;
use crate::models::die::OutOfRange;
use crate::physics::heat::PowerPattern;

/// Temperature sensors, one for each of the plant's patterns.
pub struct Sensors {
    /// Each sensor's non-passive blocks, with their fractions of its non-passive area.
    area_weights: Vec<Vec<(usize, f64)>>,
    /// Series wear rate of each sensor's blocks, at an acceleration factor of 1.
    base_rates: Vec<f64>,
    /// Each sensor's block with the highest power density.
    hot_spots: Vec<Option<usize>>,
}

/// Readings for every sensor, in kelvin. A sensor that has no blocks reads 0.
pub struct Temperatures {
    /// Mean rise above ambient.
    pub means: Vec<f64>,
    /// Rise of the hot spot above the mean.
    pub hot_spots: Vec<f64>,
}

impl Sensors {
    pub fn of(plant: &Plant) -> Self {
        let (die, sources) = (&plant.die, || plant.tiling.sources());
        let area_weights = |blocks: &Vec<usize>| {
            let active_areas = || {
                blocks
                    .iter()
                    .filter(|&&block| !die.passive[block])
                    .map(|&block| (block, die.plan.blocks[block].area()))
            };
            let total: f64 = active_areas().map(|(_, area)| area).sum();
            active_areas().map(|(block, area)| (block, area / total)).collect()
        };
        let base_rate = |blocks: &Vec<usize>| {
            die.wear.series_rate(&blocks.iter().map(|&block| die.wear.base_rates[block]).collect::<Vec<_>>())
        };
        let density = |&(block, weight): &(usize, f64)| weight / die.plan.blocks[block].area();
        let hot_spot =
            |pattern: &PowerPattern| Some(pattern.iter().max_by(|a, b| density(a).total_cmp(&density(b)))?.0);
        Self {
            area_weights: sources().map(area_weights).collect(),
            base_rates: sources().map(base_rate).collect(),
            hot_spots: plant.patterns.iter().map(hot_spot).collect(),
        }
    }

    pub fn read(&self, rises: &[f64]) -> Temperatures {
        let mean =
            |blocks: &Vec<(usize, f64)>| blocks.iter().map(|&(block, weight)| weight * rises[block]).sum();
        let means: Vec<f64> = self.area_weights.iter().map(mean).collect();
        let excess = |(spot, mean): (&Option<usize>, &f64)| spot.map_or(0.0, |block| rises[block] - mean);
        Temperatures { hot_spots: self.hot_spots.iter().zip(&means).map(excess).collect(), means }
    }

    pub fn has_blocks(&self, sensor: usize) -> bool {
        !self.area_weights[sensor].is_empty()
    }

    /// Returns the wear rate of each tile, then of the shared blocks, if every block were at its sensor's mean.
    pub fn uniform_rates(
        &self,
        plant: &Plant,
        readings: &Temperatures,
        levels: &[f64],
    ) -> Result<Vec<f64>, OutOfRange> {
        let (tiles, mechanisms) = (plant.tile_count(), plant.die.wear.causes.len());
        let mut rates = vec![0.0; 2 * (tiles + 1) * mechanisms];
        for (sensor, blocks) in self.area_weights.iter().enumerate() {
            let Some(&(block, _)) = blocks.first() else { continue };
            // Interleave cores and routers, so that each tile's rates are contiguous.
            let slot = if sensor < 2 * tiles { 2 * (sensor % tiles) + sensor / tiles } else { sensor };
            let sensor_rates = &mut rates[slot * mechanisms..][..mechanisms];
            plant.rate_table(sensor, levels).compute_rates(
                block,
                readings.means[sensor],
                self.base_rates[sensor],
                sensor_rates,
            )?;
        }
        Ok(rates.chunks(2 * mechanisms).map(|tile_rates| plant.die.wear.series_rate(tile_rates)).collect())
    }
}
