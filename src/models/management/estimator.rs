//! The neural network that estimates each tile's MTTF from the chip's sensors.
//!
//! The wear models give a tile's rate as if it were uniformly at its sensors' temperatures. The network learns the
//! correction for hot spots, which is a small factor and similar for every mechanism.

use super::plant::{MIN_DVFS_LEVEL, Plant};
use super::sensors::{Sensors, Temperatures};
use crate::models::die::{OutOfRange, Part, PerPart, WearModel};
use crate::numeric::cache::Cache;
use crate::numeric::neural::{Example, NeuralNetwork};
use crate::numeric::{Progress, sub_progress};
use crate::physics::heat::{FosterNetwork, PowerPattern, ThermalModel};
use crate::sampling::Stream;
use std::sync::Arc;

/// Hidden units per tile. They are connected to that tile's inputs and to the mean core temperature.
const LOCAL_UNITS: usize = 4;
const LOCAL_INPUTS: usize = 4;
pub const TRAINING_EXAMPLES: usize = 2000;
const TEST_EXAMPLES: usize = 200;
const TRAINING_STEPS: usize = 4000;

static ESTIMATORS: Cache<Estimator, TrainingSetup> = Cache::new(3);

/// Cache key: everything that a network's training depends on.
#[derive(PartialEq)]
struct TrainingSetup {
    envelope: PowerEnvelope,
    volts: f64,
    ambient: f64,
    wear: WearModel,
    thermal: ThermalModel,
    patterns: PerPart<PowerPattern>,
}

/// One steady state of the chip, for training or testing.
struct SteadyState {
    rises: Vec<f64>,
    levels: Vec<f64>,
    /// Wear rate of each tile, followed by that of the shared blocks.
    rates: Vec<f64>,
}

pub struct Estimator {
    network: NeuralNetwork,
    sensors: Sensors,
    /// Input scale: the cores' mean temperature rise over the training set, in kelvin.
    mean_rise: f64,
    /// Input scale: twice a core's typical deviation from the cores' mean, in kelvin.
    deviation_scale: f64,
    /// Mean relative error on the held-out examples.
    pub test_error: f64,
}

/// The range of power that training covers. It is rounded up, so that a small change of workload reuses the network.
#[derive(Clone, Copy, PartialEq)]
struct PowerEnvelope {
    /// Peak power of a core, in watts.
    peak: f64,
    /// Mean power of a core, of a tile's routers and of the shared blocks, in watts.
    means: [f64; 3],
}

impl PowerEnvelope {
    fn of(plant: &Plant) -> Self {
        let rounded = |watts: f64| libm::exp2((3.0 * libm::log2(watts.max(1e-3))).ceil() / 3.0);
        let watts = plant.mean_watts();
        let mean = |part: &[f64]| rounded(part.iter().sum::<f64>() / part.len() as f64);
        Self {
            peak: rounded(plant.load.peak()),
            means: [mean(watts.cores()), mean(watts.routers()), rounded(watts[Part::Shared])],
        }
    }

    /// Draws a random power for each part and a DVFS level for each core.
    fn draw(&self, tiles: usize, random: &mut Stream) -> (PerPart<f64>, Vec<f64>) {
        let [core, router, shared] = self.means.map(|mean| mean * (0.5 + 0.7 * random.uniform()));
        // Some tiles are hot and the rest cool. Their number and the margin vary between examples.
        let cool = core * random.uniform();
        let level_reduction = (1.0 - MIN_DVFS_LEVEL) * (2.0 * random.uniform() - 0.8).max(0.0);
        let hot = core + (self.peak - core).max(0.0) * random.uniform().sqrt() + 1e-9;
        let levels = (0..tiles)
            .map(|_| (1.0 - level_reduction * (1.4 * random.uniform() - 0.2).max(0.0)).max(MIN_DVFS_LEVEL))
            .collect();
        let watts = PerPart::from_fn(tiles, |part| match part {
            Part::Core(_) => {
                let is_hot = random.uniform() * (hot - cool) < core - cool;
                (if is_hot { hot } else { cool }) * (0.8 + 0.3 * random.uniform())
            }
            Part::Routers(_) => router * (0.2 + 2.5 * random.uniform() * random.uniform()),
            Part::Shared => shared,
        });
        (watts, levels)
    }
}

/// Returns the average of the tiles' mean relative error and the chip's relative error.
pub fn mean_relative_error(estimated: &[f64], exact: &[f64]) -> f64 {
    let (tiles, error) = (exact.len() - 1, |output: usize| (estimated[output] / exact[output] - 1.0).abs());
    ((0..tiles).map(error).sum::<f64>() / tiles as f64 + error(tiles)) / 2.0
}

/// Draws random steady states within the envelope, with their true wear rates.
fn draw_steady_states(
    plant: &Plant,
    dynamics: &FosterNetwork,
    envelope: &PowerEnvelope,
    random: &mut Stream,
    progress: Progress,
) -> Result<Vec<SteadyState>, OutOfRange> {
    let (mut cases, mut rejected) = (Vec::new(), 0);
    while cases.len() < TRAINING_EXAMPLES + TEST_EXAMPLES {
        let (watts, levels) = envelope.draw(plant.tile_count(), random);
        let rises = dynamics.rises(&dynamics.steady_state(&watts));
        // An example may exceed the wear models' temperature range even if the workload does not. It is redrawn.
        match plant.rates(&rises, &levels) {
            Ok(rates) => cases.push(SteadyState { rises, levels, rates: plant.tile_rates(&rates) }),
            Err(out_of_range) if rejected > 4 * cases.len() + 50 => return Err(out_of_range),
            Err(_) => rejected += 1,
        }
        if cases.len() % 100 == 0 {
            progress(cases.len() as f64 / (TRAINING_EXAMPLES + TEST_EXAMPLES) as f64);
        }
    }
    Ok(cases)
}

fn mean_of(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len().max(1) as f64;
    values.sum::<f64>() / count
}

/// Builds a sparsely connected network for [`Estimator::inputs`]. The shared blocks count as one more tile.
fn untrained_network(tiles: usize, random: &mut Stream) -> NeuralNetwork {
    let (parts, local_inputs) = (tiles + 1, LOCAL_INPUTS * (tiles + 1));
    let into_hidden =
        |input: usize, unit: usize| input == local_inputs || input / LOCAL_INPUTS == unit % parts;
    let into_output = |unit: usize, output: usize| output == unit % parts;
    let sizes = [local_inputs + 1, LOCAL_UNITS * parts, parts];
    NeuralNetwork::new(sizes, [&into_hidden, &into_output], &mut || random.uniform())
}

impl Estimator {
    /// Returns the trained estimator, which is cached for each chip and range of power.
    pub fn trained(
        plant: &Plant,
        dynamics: &FosterNetwork,
        progress: Progress,
    ) -> Result<Arc<Self>, OutOfRange> {
        let (envelope, die) = (PowerEnvelope::of(plant), &plant.die);
        let setup = TrainingSetup {
            envelope,
            volts: die.volts,
            ambient: die.ambient,
            wear: die.wear.clone(),
            thermal: die.thermal.clone(),
            patterns: plant.patterns.clone(),
        };
        ESTIMATORS.get_or_try_insert_with(setup, || {
            let mut random = Stream::new(0, 0);
            let cases = draw_steady_states(
                plant,
                dynamics,
                &envelope,
                &mut random,
                &sub_progress(progress, 0.0, 0.3),
            )?;
            let network = untrained_network(plant.tile_count(), &mut random);
            Self::train(plant, network, &cases, &sub_progress(progress, 0.3, 1.0))
        })
    }

    fn train(
        plant: &Plant,
        network: NeuralNetwork,
        cases: &[SteadyState],
        progress: Progress,
    ) -> Result<Self, OutOfRange> {
        let (training, test) = cases.split_at(TRAINING_EXAMPLES);
        let (sensors, tiles) = (Sensors::of(plant), plant.tile_count());
        let readings: Vec<Temperatures> = training.iter().map(|case| sensors.read(&case.rises)).collect();
        let mean_core = |readings: &Temperatures| mean_of(readings.means.cores().iter().copied());
        let mean_rise = mean_of(readings.iter().map(mean_core)).max(1e-9);
        let deviation = |(case, readings): (usize, &Temperatures)| {
            (readings.means[Part::Core(case % tiles)] - mean_core(readings)).abs()
        };
        let deviation_scale = 2.0 * mean_of(readings.iter().enumerate().map(deviation)).max(0.1 * mean_rise);
        let mut estimator = Self { network, sensors, mean_rise, deviation_scale, test_error: 0.0 };

        let example = |(case, readings): (&SteadyState, &Temperatures)| {
            let uniform_rates = estimator.sensors.uniform_rates(plant, readings, &case.levels)?;
            let log_factor = |(rate, uniform_rate): (&f64, f64)| {
                if *rate > 0.0 && uniform_rate > 0.0 { libm::log(rate / uniform_rate) as f32 } else { 0.0 }
            };
            Ok((
                estimator.inputs(plant, readings, &case.levels),
                case.rates.iter().zip(uniform_rates).map(log_factor).collect(),
            ))
        };
        let examples: Vec<Example> = training.iter().zip(&readings).map(example).collect::<Result<_, _>>()?;
        estimator.network.train(&examples, &vec![1.0; tiles + 1], TRAINING_STEPS, progress);
        for SteadyState { rises, levels, rates } in test {
            let error = mean_relative_error(
                &estimator.mttfs(plant, rises, levels)?,
                &plant.mttfs_from_tile_rates(rates.clone()),
            );
            estimator.test_error += error / test.len() as f64;
        }
        Ok(estimator)
    }

    /// Returns the network's inputs. For each tile: hot spot minus core temperature, core minus neighbours, core minus
    /// routers, and the DVFS level. The shared blocks' inputs follow, and finally the mean core temperature.
    fn inputs(&self, plant: &Plant, sensed: &Temperatures, levels: &[f64]) -> Vec<f32> {
        let (tiles, Temperatures { means: readings, hot_spots }) = (plant.tile_count(), sensed);
        let mean_core = mean_of(readings.cores().iter().copied());
        let mut inputs = Vec::with_capacity(LOCAL_INPUTS * (tiles + 1) + 1);
        for (index, tile) in plant.die.tiling.tiles.iter().enumerate() {
            let core = readings[Part::Core(index)];
            let neighbours = mean_of(tile.neighbours.iter().map(|&other| core - readings[Part::Core(other)]));
            let routers = if self.sensors.has_blocks(Part::Routers(index)) {
                core - readings[Part::Routers(index)]
            } else {
                0.0
            };
            inputs.extend(
                [hot_spots[Part::Core(index)], neighbours, routers]
                    .map(|kelvin| kelvin / self.deviation_scale),
            );
            inputs.push(2.0 * (1.0 - levels[index]) / (1.0 - MIN_DVFS_LEVEL) - 0.5);
        }
        inputs.extend(
            [hot_spots[Part::Shared], readings[Part::Shared] - mean_core, 0.0, 0.0]
                .map(|kelvin| kelvin / self.deviation_scale),
        );
        inputs.push(3.0 * (mean_core / self.mean_rise - 1.0));
        inputs.into_iter().map(|input| input as f32).collect()
    }

    /// Estimates the MTTF of each tile, followed by that of the chip, from the sensors' readings of `rises`.
    pub fn mttfs(&self, plant: &Plant, rises: &[f64], levels: &[f64]) -> Result<Vec<f64>, OutOfRange> {
        let readings = self.sensors.read(rises);
        let mut rates = self.sensors.uniform_rates(plant, &readings, levels)?;
        for (rate, log_factor) in
            rates.iter_mut().zip(self.network.predict(&self.inputs(plant, &readings, levels)))
        {
            *rate *= libm::exp(log_factor.into());
        }
        Ok(plant.mttfs_from_tile_rates(rates))
    }
}
