//! The neural network that estimates each tile's life, and the chip's, from the tiles' temperatures and voltages.

use super::plant::{LOWEST_LEVEL, Plant};
use crate::models::die::{OutOfRange, Wear};
use crate::numeric::cache::Cache;
use crate::numeric::neural::{Example, NeuralNetwork};
use crate::numeric::{Progress, part_of};
use crate::physics::heat::{Lags, Pattern, ThermalModel};
use crate::sampling::Stream;
use std::sync::Arc;

/// Hidden units that read one tile each as well as the chip's means, and that read the means alone.
const LOCAL_UNITS: usize = 5;
const GLOBAL_UNITS: usize = 6;
pub const TRAINING_EXAMPLES: usize = 2000;
const TEST_EXAMPLES: usize = 200;
const TRAINING_STEPS: usize = 10_000;

static ESTIMATORS: Cache<Estimator, TrainingSetup> = Cache::new(3);

/// All that a network's training depends on.
#[derive(PartialEq)]
struct TrainingSetup {
    envelope: Envelope,
    volts: f64,
    ambient: f64,
    wear: Wear,
    thermal: ThermalModel,
    patterns: Vec<Pattern>,
}

/// One state of the chip: what the network reads, and the lives that it should give.
struct Case {
    kelvins: Vec<f64>,
    levels: Vec<f64>,
    lives: Vec<f64>,
}

pub struct Estimator {
    network: NeuralNetwork,
    /// The centre and spread of the temperatures trained on, in kelvin.
    centre: f64,
    spread: f64,
    /// The mean logarithm of each life trained on.
    log_lives: Vec<f64>,
    /// The mean relative error on examples that were kept out of training.
    pub test_error: f64,
}

/// The powers that training covers. They are rounded up, so that a small change of workload needs no new network.
#[derive(Clone, Copy, PartialEq)]
struct Envelope {
    /// The most watts of a core.
    peak: f64,
    /// The mean watts of a core, of a router and of the shared blocks.
    means: [f64; 3],
}

impl Envelope {
    fn of(plant: &Plant) -> Self {
        let rounded = |watts: f64| libm::exp2((3.0 * libm::log2(watts.max(1e-3))).ceil() / 3.0);
        let (tiles, columns) = (plant.tiles(), plant.workload.mean(0.0, plant.workload.length()));
        let watts = plant.watts(&columns, &plant.first_setting(), &vec![1.0; tiles]);
        let mean = |part: &[f64]| rounded(part.iter().sum::<f64>() / part.len() as f64);
        Self {
            peak: rounded(plant.workload.peak),
            means: [mean(&watts[..tiles]), mean(&watts[tiles..2 * tiles]), mean(&watts[2 * tiles..])],
        }
    }

    /// Watts for each pattern, and each core's level.
    fn draw(&self, tiles: usize, random: &mut Stream) -> (Vec<f64>, Vec<f64>) {
        let [core, router, shared] = self.means.map(|mean| mean * (0.5 + 0.7 * random.uniform()));
        // Some tiles are hot and the rest cool, by a margin and in numbers that vary from example to example.
        let cool = core * random.uniform();
        let depth = (1.0 - LOWEST_LEVEL) * (2.0 * random.uniform() - 0.8).max(0.0);
        let hot = core + (self.peak - core).max(0.0) * random.uniform().sqrt() + 1e-9;
        let levels = (0..tiles)
            .map(|_| (1.0 - depth * (1.4 * random.uniform() - 0.2).max(0.0)).max(LOWEST_LEVEL))
            .collect();
        let core_watts = |_| {
            let is_hot = random.uniform() * (hot - cool) < core - cool;
            let typical = if is_hot { hot } else { cool };
            typical * (0.8 + 0.3 * random.uniform())
        };
        let mut watts: Vec<f64> = (0..tiles).map(core_watts).collect();
        watts.extend((0..tiles).map(|_| router * (0.3 + 1.4 * random.uniform())).chain([shared]));
        (watts, levels)
    }
}

/// The tiles' mean relative error and the chip's, in equal parts.
pub fn mean_error(estimated: &[f64], exact: &[f64]) -> f64 {
    let (tiles, error) = (exact.len() - 1, |output: usize| (estimated[output] / exact[output] - 1.0).abs());
    ((0..tiles).map(error).sum::<f64>() / tiles as f64 + error(tiles)) / 2.0
}

/// Random steady states within the envelope, with the chip model's answers.
fn draw_cases(
    plant: &Plant,
    dynamics: &Lags,
    envelope: &Envelope,
    random: &mut Stream,
    progress: Progress,
) -> Result<Vec<Case>, OutOfRange> {
    let (mut cases, mut refused) = (Vec::new(), 0);
    while cases.len() < TRAINING_EXAMPLES + TEST_EXAMPLES {
        let (watts, levels) = envelope.draw(plant.tiles(), random);
        let rises = dynamics.rises(&dynamics.settled(&watts));
        // An example may be hotter than the formulas allow, where the workload itself is not.
        match plant.rates(&rises, &levels) {
            Ok(rates) => {
                cases.push(Case { kelvins: plant.tile_kelvins(&rises), levels, lives: plant.lives(&rates) })
            }
            Err(fault) if refused > 4 * cases.len() + 50 => return Err(fault),
            Err(_) => refused += 1,
        }
        if cases.len() % 100 == 0 {
            progress(cases.len() as f64 / (TRAINING_EXAMPLES + TEST_EXAMPLES) as f64);
        }
    }
    Ok(cases)
}

/// Its inputs are those of [`Estimator::inputs`]; its outputs, each tile's life and then the chip's.
fn untrained_network(tiles: usize, random: &mut Stream) -> NeuralNetwork {
    let local_units = tiles * LOCAL_UNITS;
    let into_hidden = |input: usize, unit: usize| {
        let is_mean = input >= 2 * tiles;
        is_mean || (unit < local_units && input % tiles == unit % tiles)
    };
    let into_output =
        |unit: usize, output: usize| unit >= local_units || output == tiles || output == unit % tiles;
    let sizes = [2 * tiles + 2, local_units + GLOBAL_UNITS, tiles + 1];
    NeuralNetwork::new(sizes, [&into_hidden, &into_output], &mut || random.uniform())
}

impl Estimator {
    /// It is trained once for a chip and a range of power, and then kept.
    pub fn of(plant: &Plant, dynamics: &Lags, progress: Progress) -> Result<Arc<Self>, OutOfRange> {
        let (envelope, die) = (Envelope::of(plant), &plant.die);
        let setup = TrainingSetup {
            envelope,
            volts: die.volts,
            ambient: die.ambient,
            wear: die.wear.clone(),
            thermal: die.thermal.clone(),
            patterns: plant.patterns.clone(),
        };
        ESTIMATORS.get_or_make(setup, || {
            let mut random = Stream::new(0, 0);
            let cases = draw_cases(plant, dynamics, &envelope, &mut random, &part_of(progress, 0.0, 0.3))?;
            let network = untrained_network(plant.tiles(), &mut random);
            Ok(Self::train(network, &cases, &part_of(progress, 0.3, 1.0)))
        })
    }

    fn train(network: NeuralNetwork, cases: &[Case], progress: Progress) -> Self {
        let (training, test) = cases.split_at(TRAINING_EXAMPLES);
        let tiles = training[0].kelvins.len();
        let mean =
            |of: &dyn Fn(usize) -> f64| (0..training.len()).map(of).sum::<f64>() / training.len() as f64;
        let one_kelvin = |case: usize| training[case].kelvins[case % tiles];
        let centre = mean(&one_kelvin);
        let spread = mean(&|case| (one_kelvin(case) - centre).abs()).max(0.1) * 2.0;
        let log_lives =
            (0..=tiles).map(|output| mean(&|case| libm::log(training[case].lives[output]))).collect();
        let mut estimator = Self { network, centre, spread, log_lives, test_error: 0.0 };

        let examples: Vec<Example> = training.iter().map(|case| estimator.example(case)).collect();
        // The controller acts on the chip's estimate, so it must not be drowned by the tiles'.
        let importance: Vec<f32> =
            (0..=tiles).map(|output| if output == tiles { tiles as f32 } else { 1.0 }).collect();
        estimator.network.train(&examples, &importance, TRAINING_STEPS, progress);
        let error = |case: &Case| mean_error(&estimator.lives(&case.kelvins, &case.levels), &case.lives);
        estimator.test_error = test.iter().map(error).sum::<f64>() / test.len() as f64;
        estimator
    }

    fn example(&self, case: &Case) -> Example {
        let wanted =
            case.lives.iter().zip(&self.log_lives).map(|(life, mean)| (libm::log(*life) - mean) as f32);
        (self.inputs(&case.kelvins, &case.levels), wanted.collect())
    }

    /// Each tile's temperature over the chip's mean, each tile's voltage, and the means of both.
    fn inputs(&self, kelvins: &[f64], levels: &[f64]) -> Vec<f32> {
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let middle = mean(kelvins);
        let voltage = |level: f64| 3.0 * (1.0 - level) / (1.0 - LOWEST_LEVEL) - 0.5;
        let temperatures = kelvins.iter().map(|kelvin| (kelvin - middle) / self.spread);
        let means = [(middle - self.centre) / self.spread, voltage(mean(levels))];
        temperatures
            .chain(levels.iter().copied().map(voltage))
            .chain(means)
            .map(|input| input as f32)
            .collect()
    }

    /// The life of each tile, and last of the chip.
    pub fn lives(&self, kelvins: &[f64], levels: &[f64]) -> Vec<f64> {
        let outputs = self.network.predict(&self.inputs(kelvins, levels));
        outputs
            .into_iter()
            .zip(&self.log_lives)
            .map(|(output, mean)| libm::exp(mean + f64::from(output)))
            .collect()
    }
}
