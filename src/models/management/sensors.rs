//! What the estimator can measure: the mean temperature of each core, of each tile's routers and of the shared blocks,
//! and the temperature where each has its densest power.

use super::plant::Plant;
use crate::models::die::OutOfRange;
use crate::physics::heat::Pattern;

/// Temperature sensors, one for each of the plant's patterns.
pub struct Sensors {
    /// Each sensor's non-passive blocks, with their fractions of its non-passive area.
    shares: Vec<Vec<(usize, f64)>>,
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
        let shares = |blocks: &Vec<usize>| {
            let wearing = || {
                blocks
                    .iter()
                    .filter(|&&block| !die.passive[block])
                    .map(|&block| (block, die.plan.blocks[block].area()))
            };
            let total: f64 = wearing().map(|(_, area)| area).sum();
            wearing().map(|(block, area)| (block, area / total)).collect()
        };
        let base_rate = |blocks: &Vec<usize>| {
            die.wear.in_series(&blocks.iter().map(|&block| die.wear.base_rates[block]).collect::<Vec<_>>())
        };
        let density = |&(block, share): &(usize, f64)| share / die.plan.blocks[block].area();
        let hot_spot =
            |pattern: &Pattern| Some(pattern.iter().max_by(|a, b| density(a).total_cmp(&density(b)))?.0);
        Self {
            shares: sources().map(shares).collect(),
            base_rates: sources().map(base_rate).collect(),
            hot_spots: plant.patterns.iter().map(hot_spot).collect(),
        }
    }

    pub fn read(&self, rises: &[f64]) -> Temperatures {
        let mean =
            |blocks: &Vec<(usize, f64)>| blocks.iter().map(|&(block, share)| share * rises[block]).sum();
        let means: Vec<f64> = self.shares.iter().map(mean).collect();
        let excess = |(spot, mean): (&Option<usize>, &f64)| spot.map_or(0.0, |block| rises[block] - mean);
        Temperatures { hot_spots: self.hot_spots.iter().zip(&means).map(excess).collect(), means }
    }

    pub fn has_blocks(&self, sensor: usize) -> bool {
        !self.shares[sensor].is_empty()
    }

    /// Returns the wear rate of each tile, then of the shared blocks, if every block were at its sensor's mean.
    pub fn even_rates(
        &self,
        plant: &Plant,
        readings: &Temperatures,
        levels: &[f64],
    ) -> Result<Vec<f64>, OutOfRange> {
        let (tiles, causes) = (plant.tiles(), plant.die.wear.causes.len());
        let mut rates = vec![0.0; 2 * (tiles + 1) * causes];
        for (sensor, blocks) in self.shares.iter().enumerate() {
            let Some(&(block, _)) = blocks.first() else { continue };
            // Interleave cores and routers, so that each tile's rates are contiguous.
            let place = if sensor < 2 * tiles { 2 * (sensor % tiles) + sensor / tiles } else { sensor };
            let own_rates = &mut rates[place * causes..][..causes];
            plant.rate_table(sensor, levels).find_rates(
                block,
                readings.means[sensor],
                self.base_rates[sensor],
                own_rates,
            )?;
        }
        Ok(rates.chunks(2 * causes).map(|own| plant.die.wear.in_series(own)).collect())
    }
}
