//! A continuous-time Markov chain with constant transition rates (Dang et al. 2017, section IV).

mod chain;
mod fields;
mod mean_times;
mod transient;

use super::{Findings, MAIN, ModelEntry, Outcome, PreparedModel, ReadModel, Run, ValidatedModel};
use crate::fields::{Diagnostics, Problems, Refused, format_number};
use crate::lifetime::{CurvePoint, Curves, Lifetime, Method, Solver, TimeUnit, exact_curves};
use crate::numeric::Progress;
use crate::sampling::{Estimate, Goal, Samples, Simulation, Stream};
use chain::Chain;
use fields::{MarkovScenario, StateKind};
use serde::Serialize;
use std::sync::Arc;
use transient::{TRANSIENT_KINDS, Transient};
use wide::u32x4;

/// The `markov` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Markov>("markov");

/// Maximum MTTF, in mean holding times of the fastest state. Each doubling costs one matrix squaring.
const MAX_SCALED_MTTF: f64 = 1e100;
const MAX_SAMPLED_JUMPS: f64 = 1e4;
const STATE_TIME_STEPS: u32 = 160;

/// One state of the chain. Times are in the scenario's unit.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct StateFindings {
    /// The state's name in the scenario.
    pub name: String,
    /// The mean total time in this state, before failure.
    pub mean_time: f64,
    /// The probability that the chain is absorbed in this state.
    pub ending_chance: f64,
    /// The probability of being in this state at each of `stateTimes`.
    pub probability: Vec<f64>,
}

/// Results of the `markov` model. Times are in the scenario's unit.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MarkovFindings {
    /// The mean time to reach a failed state, including time spent recovering.
    pub mean_time_to_absorption: f64,
    /// The probability of being in an up state, at the times of `reliability`.
    pub availability: Vec<CurvePoint>,
    /// Logarithmically spaced times for the states' probabilities.
    pub state_times: Vec<f64>,
    /// The states, in the scenario's order.
    pub states: Vec<StateFindings>,
}

struct Markov {
    chain: Chain,
    mean_times: Vec<f64>,
    time_unit: TimeUnit,
}

struct MarkovRun {
    model: Arc<Markov>,
    /// `None` if only the mean is asked for.
    transient: Option<Transient>,
}

impl ReadModel for Markov {
    type Scenario = MarkovScenario;

    fn read(scenario: &MarkovScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let chain = Chain::read(scenario, diagnostics)?;
        let mean_times = mean_times::mean_times(&chain);
        let model = Self { chain, mean_times, time_unit: scenario.time_unit.value()? };
        if !(model.mean_time_to_absorption() * model.chain.max_exit_rate().max(1.0) < MAX_SCALED_MTTF
            && model.mean_up_time() > 1.0 / MAX_SCALED_MTTF)
        {
            let message = "This chain can in effect never fail, or never be up: \
                           its mean life is beyond the range of 1e-100 to 1e100.";
            diagnostics.refuse(&scenario.transitions, message);
        }
        Ok(model)
    }
}

impl Markov {
    fn mean_up_time(&self) -> f64 {
        self.chain.sum_over(&self.mean_times, &[StateKind::Up])
    }

    fn mean_time_to_absorption(&self) -> f64 {
        self.chain.sum_over(&self.mean_times, &TRANSIENT_KINDS)
    }

    fn mean_jumps(&self) -> f64 {
        self.mean_times.iter().enumerate().map(|(state, time)| time * self.chain.exit_rate(state)).sum()
    }

    fn findings(&self, curves: &Curves, transient: Option<&Transient>) -> MarkovFindings {
        let state = |((name, &mean_time), absorption_probability): ((&String, &f64), f64)| StateFindings {
            name: name.clone(),
            mean_time,
            ending_chance: absorption_probability,
            probability: vec![],
        };
        let states = self
            .chain
            .names
            .iter()
            .zip(&self.mean_times)
            .zip(self.chain.failure_flows(&self.mean_times))
            .map(state)
            .collect();
        let mut findings = MarkovFindings {
            mean_time_to_absorption: self.mean_time_to_absorption(),
            availability: vec![],
            state_times: vec![],
            states,
        };
        let Some((end, transient)) = curves.reliability.last().map(|point| point.time).zip(transient) else {
            return findings;
        };
        let up = |point: &CurvePoint| {
            CurvePoint::new(
                point.time,
                Estimate::around(transient.availability_at(point.time), 1e-3).capped_at(1.0),
            )
        };
        findings.availability = curves.reliability.iter().map(up).collect();
        let start = (0.01 / self.chain.max_exit_rate()).min(end / 1000.0);
        for step in 0..=STATE_TIME_STEPS {
            let (time, probabilities) = transient.distribution_near(
                &self.chain,
                start * libm::pow(end / start, f64::from(step) / f64::from(STATE_TIME_STEPS)),
            );
            if time > findings.state_times.last().copied().unwrap_or(0.0) {
                findings.state_times.push(time);
                findings
                    .states
                    .iter_mut()
                    .zip(probabilities)
                    .for_each(|(state, probability)| state.probability.push(probability));
            }
        }
        findings
    }
}

impl ValidatedModel for Markov {
    fn time_unit(&self) -> &str {
        self.time_unit.choice().value
    }

    fn prepare(self: Arc<Self>, _: Progress) -> Result<Arc<dyn PreparedModel>, Problems> {
        Ok(self)
    }
}

impl PreparedModel for Markov {
    fn start(self: Arc<Self>, solver: &Solver, _: u64, progress: Progress) -> Result<Box<dyn Run>, Problems> {
        let sampled = solver.method == Some(Method::MonteCarlo);
        if sampled && self.mean_jumps() > MAX_SAMPLED_JUMPS {
            let message = format!(
                "One life of this chain takes about {} transitions, too many to sample. Choose \"auto\", which is exact.",
                format_number(self.mean_jumps().round())
            );
            return Err(Problems::one("solver.method", message));
        }
        let solve = || Transient::new(&self.chain, self.mean_time_to_absorption(), progress);
        Ok(Box::new(MarkovRun { transient: solver.needs_distribution().then(solve), model: self }))
    }

    fn simulation(&self, _: u32, _: bool) -> Box<dyn Simulation + '_> {
        Box::new(self)
    }
}

impl Run for MarkovRun {
    fn goals(&self, solver: &Solver) -> Vec<(u32, Goal)> {
        Vec::from_iter((solver.method == Some(Method::MonteCarlo)).then_some((MAIN, Goal::Mean)))
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let (model, transient) = (&self.model, self.transient.as_ref());
        let curves = transient
            .map(|transient| exact_curves(transient, model.mean_time_to_absorption(), solver))
            .unwrap_or_default();
        let findings = Findings::Markov(model.findings(&curves, transient));
        let mut lifetime = Lifetime::exact(Estimate::exact(model.mean_up_time()), curves);
        if solver.method == Some(Method::MonteCarlo) {
            let sample = samples.get(MAIN)?;
            lifetime = Lifetime {
                mttf: sample.mean(),
                method: Method::MonteCarlo,
                trials: Some(sample.trials()),
                sampler: Some(sample.recipe.sampler),
                ..lifetime
            };
        }
        Some(Outcome::new(lifetime, findings, Vec::new()))
    }
}

/// A trial simulates the chain one transition at a time, and sums the time in up states.
impl Simulation for &Markov {
    fn dimensions(&self) -> usize {
        Stream::DIMENSIONS
    }

    fn suits_sobol(&self) -> bool {
        false
    }

    fn cost(&self) -> f64 {
        40.0 * (1.0 + self.mean_jumps())
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], _: &mut [f64]) {
        for (life, mut random) in lives.iter_mut().zip(Stream::for_trials(draws)) {
            let mut state = 0;
            *life = f64::MIN_POSITIVE;
            while let Some(&last) = self.chain.exits[state].last() {
                let exit_rate = self.chain.exit_rate(state);
                if self.chain.kinds[state] == StateKind::Up {
                    *life += random.exponential() / exit_rate;
                }
                let mut remaining_rate = random.uniform() * exit_rate;
                let mut is_selected = |exit: &&(usize, f64)| {
                    remaining_rate -= exit.1;
                    remaining_rate < 0.0
                };
                state = self.chain.exits[state].iter().find(&mut is_selected).unwrap_or(&last).0;
            }
        }
    }
}
