//! A neural network with one tanh hidden layer and a linear output, trained by backpropagation with Adam.

use super::Progress;

const BATCH_SIZE: usize = 8;
const PEAK_LEARNING_RATE: f32 = 0.02;

/// A training example: inputs and target outputs.
pub type Example = (Vec<f32>, Vec<f32>);

/// A sparsely connected layer. Its last input is a constant 1, for the biases.
struct Layer {
    /// Pairs of (input index, output index).
    connections: Vec<(u16, u16)>,
    weights: Vec<f32>,
    width: usize,
}

/// A sparsely connected two-layer network.
pub struct NeuralNetwork {
    hidden: Layer,
    output: Layer,
}

impl Layer {
    fn new(
        inputs: usize,
        width: usize,
        connected: &dyn Fn(usize, usize) -> bool,
        gain: f32,
        uniform: &mut dyn FnMut() -> f64,
    ) -> Self {
        let mut layer = Self { connections: vec![], weights: vec![], width };
        // Ordered by input, so that consecutive connections add to different sums and can be pipelined.
        let fan_ins: Vec<usize> =
            (0..width).map(|to| (0..inputs).filter(|&from| connected(from, to)).count()).collect();
        for from in 0..=inputs {
            for to in (0..width).filter(|&to| from == inputs || connected(from, to)) {
                layer.connections.push((from as u16, to as u16));
                layer.weights.push(gain * (2.0 * uniform() as f32 - 1.0) / (fan_ins[to] as f32).sqrt());
            }
        }
        layer
    }

    fn forward(&self, inputs: &[f32]) -> Vec<f32> {
        let mut sums = Vec::with_capacity(self.width + 1);
        sums.resize(self.width, 0.0);
        for (&(from, to), weight) in self.connections.iter().zip(&self.weights) {
            sums[usize::from(to)] += weight * inputs.get(usize::from(from)).unwrap_or(&1.0);
        }
        sums
    }

    /// Backpropagates `errors`: adds the weight gradients to `gradients`, and returns the error at each input.
    fn backpropagate(&self, inputs: &[f32], errors: &[f32], gradients: &mut [f32]) -> Vec<f32> {
        let mut input_errors = vec![0.0; inputs.len() + 1];
        for ((&(from, to), weight), gradient) in self.connections.iter().zip(&self.weights).zip(gradients) {
            *gradient += errors[usize::from(to)] * inputs.get(usize::from(from)).unwrap_or(&1.0);
            input_errors[usize::from(from)] += errors[usize::from(to)] * weight;
        }
        input_errors
    }
}

impl NeuralNetwork {
    /// Creates a network with random weights. `sizes` are the numbers of inputs, hidden units and outputs.
    /// `connectivity[layer](from, to)` says whether a connection exists, for the hidden layer and then the output layer.
    pub fn new(
        sizes: [usize; 3],
        connectivity: [&dyn Fn(usize, usize) -> bool; 2],
        uniform: &mut dyn FnMut() -> f64,
    ) -> Self {
        Self {
            hidden: Layer::new(sizes[0], sizes[1], connectivity[0], 1.0, uniform),
            output: Layer::new(sizes[1], sizes[2], connectivity[1], 0.1, uniform),
        }
    }

    fn activations(&self, inputs: &[f32]) -> Vec<f32> {
        let mut values = self.hidden.forward(inputs);
        values.iter_mut().for_each(|value| *value = 1.0 - 2.0 / (1.0 + libm::expf(2.0 * *value)));
        values
    }

    /// Returns the outputs for `inputs`.
    pub fn predict(&self, inputs: &[f32]) -> Vec<f32> {
        self.output.forward(&self.activations(inputs))
    }

    /// Minimises the squared output errors, weighted by `output_weights`, in `steps` mini-batches cycled from
    /// `examples`.
    pub fn train(&mut self, examples: &[Example], output_weights: &[f32], steps: usize, progress: Progress) {
        let split = self.hidden.weights.len();
        let [mut gradients, mut first_moments, mut second_moments] =
            [(); 3].map(|()| vec![0.0f32; split + self.output.weights.len()]);
        let mut examples = examples.iter().cycle();
        for step in 0..steps {
            for (inputs, target) in examples.by_ref().take(BATCH_SIZE) {
                let hidden = self.activations(inputs);
                let mut errors = self.output.forward(&hidden);
                errors
                    .iter_mut()
                    .zip(target)
                    .zip(output_weights)
                    .for_each(|((actual, target), weight)| *actual = weight * (*actual - target));
                let mut errors = self.output.backpropagate(&hidden, &errors, &mut gradients[split..]);
                errors.iter_mut().zip(&hidden).for_each(|(error, value)| *error *= 1.0 - value * value);
                self.hidden.backpropagate(inputs, &errors, &mut gradients[..split]);
            }
            // The learning rate warms up while the second-moment estimates build up, and then decays to zero.
            let done = step as f32 / steps as f32;
            let rate = PEAK_LEARNING_RATE * (step as f32 / 200.0).min(1.0) * (1.0 - done) * (1.0 - done);
            let weights = self.hidden.weights.iter_mut().chain(&mut self.output.weights);
            for (((weight, gradient), first_moment), second_moment) in
                weights.zip(&mut gradients).zip(&mut first_moments).zip(&mut second_moments)
            {
                *first_moment += 0.1 * (*gradient - *first_moment);
                *second_moment += 0.01 * (*gradient * *gradient - *second_moment);
                *weight -= rate * *first_moment / (second_moment.sqrt() + 1e-8);
                *gradient = 0.0;
            }
            if step % 256 == 0 {
                progress(done.into());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn learns_nonlinear_product() {
        let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
        let mut example = |_| {
            let inputs = [(); 2].map(|()| random.random_range(-1.0..1.0f32));
            (inputs.to_vec(), vec![inputs[0] * inputs[1]])
        };
        let examples: Vec<Example> = (0..600).map(&mut example).collect();
        let mut network = NeuralNetwork::new([2, 10, 1], [&|_, _| true; 2], &mut || random.random());
        network.train(&examples[..500], &[1.0], 8000, &|_| {});
        assert!(
            examples[500..]
                .iter()
                .all(|(inputs, target)| (network.predict(inputs)[0] - target[0]).abs() < 0.05)
        );
    }
}
