//! The neural network that estimates each tile's life, and the chip's, from the tiles' temperatures and voltages.

use super::plant::{LOWEST_LEVEL, Plant};
use crate::numeric::cache::{Cache, fingerprint};
use crate::numeric::neural::{Example, NeuralNetwork};
use crate::numeric::{Progress, part_of};
use crate::physics::heat::{Dynamics, patterns_key};
use crate::sampling::Stream;
use std::sync::Arc;

/// Hidden units that read one tile each as well as the chip's means, and that read the means alone.
const LOCAL_UNITS: usize = 5;
const GLOBAL_UNITS: usize = 6;
pub const TRAINING_EXAMPLES: usize = 2000;
const TEST_EXAMPLES: usize = 200;
const TRAINING_STEPS: usize = 10_000;

static ESTIMATORS: Cache<Estimator> = Cache::new(3);

pub struct Estimator {
    network: NeuralNetwork,
    /// The mean and spread of the temperatures trained on, and the mean logarithm of each life.
    kelvin: (f64, f64),
    log_lives: Vec<f64>,
    /// The mean relative error on examples that were kept out of training.
    pub test_error: f64,
}

/// The powers that training covers. They are rounded up, so that a small change of workload needs no new network.
struct Envelope {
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
        let (cool, depth) =
            (core * random.uniform(), (1.0 - LOWEST_LEVEL) * (2.0 * random.uniform() - 0.8).max(0.0));
        let hot = core + (self.peak - core).max(0.0) * random.uniform().sqrt() + 1e-9;
        let levels = (0..tiles)
            .map(|_| (1.0 - depth * (1.4 * random.uniform() - 0.2).max(0.0)).max(LOWEST_LEVEL))
            .collect();
        let mut watts: Vec<f64> = (0..tiles).map(|_| if random.uniform() * (hot - cool) < core - cool { hot } else { cool } * (0.8 + 0.3 * random.uniform())).collect();
        watts.extend((0..tiles).map(|_| router * (0.3 + 1.4 * random.uniform())).chain([shared]));
        (watts, levels)
    }
}

/// The tiles' mean relative error and the chip's, in equal parts.
pub fn mean_error(estimated: &[f64], exact: &[f64]) -> f64 {
    let (tiles, error) = (exact.len() - 1, |output: usize| (estimated[output] / exact[output] - 1.0).abs());
    ((0..tiles).map(error).sum::<f64>() / tiles as f64 + error(tiles)) / 2.0
}

impl Estimator {
    /// It is trained once for a chip and a range of power, and then kept.
    pub fn of(plant: &Plant, dynamics: &Dynamics, progress: Progress) -> Result<Arc<Self>, String> {
        let (envelope, die) = (Envelope::of(plant), &plant.die);
        let chip = (patterns_key(&die.plan.blocks, &die.package, &plant.patterns), die.wear.key());
        ESTIMATORS.get_or_make(fingerprint(chip, envelope.means.into_iter().chain([envelope.peak])), || {
            Self::train(plant, dynamics, &envelope, progress)
        })
    }

    fn train(
        plant: &Plant,
        dynamics: &Dynamics,
        envelope: &Envelope,
        progress: Progress,
    ) -> Result<Self, String> {
        let (tiles, mut random) = (plant.tiles(), Stream::new(0, 0));
        let (mut cases, mut refused) = (Vec::new(), 0);
        while cases.len() < TRAINING_EXAMPLES + TEST_EXAMPLES {
            let (watts, levels) = envelope.draw(tiles, &mut random);
            let rises = dynamics.rises(&dynamics.settled(&watts));
            // An example may be hotter than the formulas allow, where the workload itself is not.
            match plant.rates(&rises, &levels) {
                Ok(rates) => cases.push((plant.tile_kelvins(&rises), levels, plant.lives(&rates))),
                Err(message) if refused > 4 * cases.len() + 50 => return Err(message),
                Err(_) => refused += 1,
            }
            if cases.len() % 100 == 0 {
                progress(0.25 * cases.len() as f64 / TRAINING_EXAMPLES as f64);
            }
        }
        let (training, test) = cases.split_at(TRAINING_EXAMPLES);
        let mean =
            |of: &dyn Fn(usize) -> f64| (0..training.len()).map(of).sum::<f64>() / training.len() as f64;
        let centre = mean(&|case| training[case].0[case % tiles]);
        let spread = mean(&|case| (training[case].0[case % tiles] - centre).abs()).max(0.1) * 2.0;
        let log_lives = (0..=tiles).map(|output| mean(&|case| libm::log(training[case].2[output]))).collect();

        let local = tiles * LOCAL_UNITS;
        let into_hidden =
            |input: usize, unit: usize| input >= 2 * tiles || unit < local && input % tiles == unit % tiles;
        let into_output =
            |unit: usize, output: usize| unit >= local || output == tiles || output == unit % tiles;
        let network = NeuralNetwork::new(
            [2 * tiles + 2, local + GLOBAL_UNITS, tiles + 1],
            [&into_hidden, &into_output],
            &mut || random.uniform(),
        );
        let mut estimator = Self { network, kelvin: (centre, spread), log_lives, test_error: 0.0 };
        let wanted = |lives: &[f64]| {
            lives
                .iter()
                .zip(&estimator.log_lives)
                .map(|(life, mean)| (libm::log(*life) - mean) as f32)
                .collect()
        };
        let examples: Vec<Example> = training
            .iter()
            .map(|(kelvins, levels, lives)| (estimator.inputs(kelvins, levels), wanted(lives)))
            .collect();
        // The controller acts on the chip's estimate, so it must not be drowned by the tiles'.
        let importance: Vec<f32> =
            (0..=tiles).map(|output| if output == tiles { tiles as f32 } else { 1.0 }).collect();
        estimator.network.train(&examples, &importance, TRAINING_STEPS, &part_of(progress, 0.3, 1.0));
        estimator.test_error = test
            .iter()
            .map(|(kelvins, levels, lives)| mean_error(&estimator.lives(kelvins, levels), lives))
            .sum::<f64>()
            / test.len() as f64;
        Ok(estimator)
    }

    /// Each tile's temperature over the chip's mean, each tile's voltage, and the means of both.
    fn inputs(&self, kelvins: &[f64], levels: &[f64]) -> Vec<f32> {
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let (middle, voltage) =
            (mean(kelvins), |level: f64| 3.0 * (1.0 - level) / (1.0 - LOWEST_LEVEL) - 0.5);
        let tiles = kelvins
            .iter()
            .map(|kelvin| (kelvin - middle) / self.kelvin.1)
            .chain(levels.iter().copied().map(voltage));
        tiles
            .chain([(middle - self.kelvin.0) / self.kelvin.1, voltage(mean(levels))])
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
