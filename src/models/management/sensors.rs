//! What the estimator can measure: the mean temperature of each core, of each tile's routers and of the shared blocks,
//! and the temperature where each has its densest power.

use super::plant::Plant;
use crate::models::die::{OutOfRange, Part, PerPart};
use crate::physics::heat::PowerPattern;

/// Temperature sensors, one for each part of the die.
pub struct Sensors {
    /// Each sensor's non-passive blocks, with their fractions of its non-passive area.
    area_weights: PerPart<Vec<(usize, f64)>>,
    /// Series wear rate of each sensor's blocks, at an acceleration factor of 1.
    base_rates: PerPart<f64>,
    /// Each sensor's block with the highest power density.
    hot_spots: PerPart<Option<usize>>,
}

/// Readings for every sensor, in kelvin. A sensor that has no blocks reads 0.
pub struct Temperatures {
    /// Mean rise above ambient.
    pub means: PerPart<f64>,
    /// Rise of the hot spot above the mean.
    pub hot_spots: PerPart<f64>,
}

impl Sensors {
    pub fn of(plant: &Plant) -> Self {
        let die = &plant.die;
        let area_weights = |blocks: &[usize]| {
            let active_areas = || {
                blocks
                    .iter()
                    .filter(|&&block| !die.passive[block])
                    .map(|&block| (block, die.plan.blocks[block].area()))
            };
            let total: f64 = active_areas().map(|(_, area)| area).sum();
            active_areas().map(|(block, area)| (block, area / total)).collect()
        };
        let base_rate = |blocks: &[usize]| {
            die.wear.series_rate(&blocks.iter().map(|&block| die.wear.base_rates[block]).collect::<Vec<_>>())
        };
        let density = |&(block, weight): &(usize, f64)| weight / die.plan.blocks[block].area();
        let hot_spot =
            |pattern: &PowerPattern| Some(pattern.iter().max_by(|a, b| density(a).total_cmp(&density(b)))?.0);
        Self {
            area_weights: die.tiling.per_part(area_weights),
            base_rates: die.tiling.per_part(base_rate),
            hot_spots: plant.patterns.map(hot_spot),
        }
    }

    pub fn read(&self, rises: &[f64]) -> Temperatures {
        let mean =
            |blocks: &Vec<(usize, f64)>| blocks.iter().map(|&(block, weight)| weight * rises[block]).sum();
        let means = self.area_weights.map(mean);
        let excess = |part| self.hot_spots[part].map_or(0.0, |block| rises[block] - means[part]);
        Temperatures { hot_spots: PerPart::from_fn(means.tile_count(), excess), means }
    }

    pub fn has_blocks(&self, part: Part) -> bool {
        !self.area_weights[part].is_empty()
    }

    /// Returns the wear rate of each tile, then of the shared blocks, if every block were at its sensor's mean.
    pub fn uniform_rates(
        &self,
        plant: &Plant,
        readings: &Temperatures,
        levels: &[f64],
    ) -> Result<Vec<f64>, OutOfRange> {
        let wear = &plant.die.wear;
        let mut rates = vec![0.0; 2 * wear.mechanism_count()];
        let mut series_rate = |parts: &[Part]| {
            rates.fill(0.0);
            for (&part, part_rates) in parts.iter().zip(rates.chunks_mut(wear.mechanism_count())) {
                let Some(&(block, _)) = self.area_weights[part].first() else { continue };
                let table = plant.wear_table(part, levels);
                table.add_rates(block, readings.means[part], self.base_rates[part], part_rates)?;
            }
            Ok(wear.series_rate(&rates))
        };
        let mut tile_rates = (0..plant.tile_count())
            .map(|tile| series_rate(&[Part::Core(tile), Part::Routers(tile)]))
            .collect::<Result<Vec<_>, _>>()?;
        tile_rates.push(series_rate(&[Part::Shared])?);
        Ok(tile_rates)
    }
}
