//! The likelihood of censored stress-test data, and its maximum.
//!
//! A unit's standardised log lifetime is z = (ln t − location)/spread. The unknowns are the location's coefficients
//! divided by the spread, and 1/spread. As z is linear in them, the log-likelihood is concave, with at most one peak.

use super::distribution::Family;
use super::stress_test::{FailureGroup, Stress, StressTest};
use crate::numeric::add_scaled;
use crate::numeric::cholesky::{factor_dense, solve_dense};
use crate::numeric::dot;
use crate::physics::mechanisms::Arrhenius;

/// The unknowns: the intercept, the temperature and voltage coefficients, and 1/spread.
pub type Point = [f64; UNKNOWNS];
pub const UNKNOWNS: usize = 4;
const INVERSE_SPREAD: usize = 3;

const MAX_ITERATIONS: usize = 300;
/// The unknowns are scaled to order 1. One with a variance above this limit is treated as not identifiable.
const MAX_VARIANCE: f64 = 1e8;
/// Read-outs closer than this in log time are treated as one exact failure time.
const MIN_LOG_INTERVAL: f64 = 1e-5;

const UNIT_ENERGY: Arrhenius = Arrhenius { energy: 1.0, voltage_factor: 0.0 };

/// The parameters that are given rather than fitted.
#[derive(Clone, Copy)]
pub struct KnownParameters {
    pub energy: Option<f64>,
    pub voltage_factor: Option<f64>,
    pub spread: Option<f64>,
}

/// The model's parameters. The log lifetime in hours has the location `intercept` + [`Stress::log_life`].
#[derive(Clone, Copy, Debug)]
pub struct Parameters {
    pub intercept: f64,
    pub acceleration: Arrhenius,
    pub spread: f64,
}

/// The likelihood term of `count` identical observations. Each end's z is its `Point` dotted with the unknowns.
struct Term {
    count: f64,
    observation: Observation,
}

enum Observation {
    Exact(Point),
    /// A censored observation. It has no lower end if left-censored, and no upper end if right-censored.
    Censored([Option<Point>; 2]),
}

pub struct Likelihood {
    family: Family,
    known: KnownParameters,
    terms: Vec<Term>,
    /// The offsets subtracted from 1/kT, the voltage and log time. The first two are then divided by `scale`.
    centre: [f64; 3],
    scale: [f64; 2],
    /// The constant (Jacobian) term that makes this the log-likelihood of times in hours.
    offset: f64,
}

/// The log-likelihood at a point, its gradient, and its negated Hessian (the observed information).
#[derive(Default)]
pub struct Evaluation {
    pub value: f64,
    pub gradient: Point,
    information: [f64; UNKNOWNS * UNKNOWNS],
    /// The derivative with respect to 1/spread, kept even if the spread is known.
    pub inverse_spread_derivative: f64,
}

pub struct Mle {
    pub point: Point,
    pub evaluation: Evaluation,
    /// The Cholesky factor of the observed information matrix.
    cholesky: [f64; UNKNOWNS * UNKNOWNS],
}

impl Mle {
    /// Returns the covariance matrix of the unknowns times `vector`.
    pub fn covariance_times(&self, mut vector: Point) -> Point {
        solve_dense(&self.cholesky, &mut vector);
        vector
    }

    pub fn variance(&self, unknown: usize) -> f64 {
        self.covariance_times(std::array::from_fn(|other| f64::from(other == unknown)))[unknown]
    }
}

pub fn step_along(mut point: Point, direction: &Point, distance: f64) -> Point {
    add_scaled(&mut point, direction, distance);
    point
}

impl Evaluation {
    fn add_outer_product(&mut self, one: &Point, other: &Point, second_derivative: f64) {
        for (row, component) in self.information.chunks_exact_mut(UNKNOWNS).zip(one) {
            add_scaled(row, other, -second_derivative * component);
        }
    }

    /// Adds a term's gradient and curvature by the chain rule, from its `first` and `second` derivatives in z at `end`.
    fn add_derivatives(&mut self, end: &Point, first: f64, second: f64) {
        add_scaled(&mut self.gradient, end, first);
        self.add_outer_product(end, end, second);
    }
}

impl Likelihood {
    /// Builds the likelihood. The `tests` must contain at least one failure.
    pub fn new(family: Family, tests: &[&StressTest], known: KnownParameters) -> Self {
        let given = Arrhenius {
            energy: known.energy.unwrap_or(0.0),
            voltage_factor: known.voltage_factor.unwrap_or(0.0),
        };
        let covariates = |stress: Stress| [stress.log_life(UNIT_ENERGY), stress.volts];
        let log_time = |stress: Stress, hours: f64| libm::log(hours) - stress.log_life(given);
        let reference_test = tests
            .iter()
            .max_by(|a, b| a.failure_count().total_cmp(&b.failure_count()))
            .expect("there is a test");
        let [inverse_kt, volts] = covariates(reference_test.stress);
        let centre = [
            inverse_kt,
            volts,
            log_time(reference_test.stress, reference_test.failures[reference_test.failures.len() / 2].end),
        ];
        let scale = [0, 1].map(|covariate| {
            tests
                .iter()
                .map(|test| (covariates(test.stress)[covariate] - centre[covariate]).abs())
                .fold(1e-9, f64::max)
        });
        let mut likelihood = Self { family, known, terms: Vec::new(), centre, scale, offset: 0.0 };
        for test in tests {
            let [inverse_kt, volts] = [0, 1]
                .map(|covariate| (covariates(test.stress)[covariate] - centre[covariate]) / scale[covariate]);
            let end = |hours: f64| [-1.0, -inverse_kt, volts, log_time(test.stress, hours) - centre[2]];
            for &FailureGroup { count, start, end: by } in &test.failures {
                let observation = if libm::log(by / start) < MIN_LOG_INTERVAL {
                    likelihood.offset +=
                        count * libm::log(if start == by { 1.0 / by } else { 1.0 - start / by });
                    Observation::Exact(end(by))
                } else {
                    Observation::Censored([(start > 0.0).then(|| end(start)), Some(end(by))])
                };
                likelihood.terms.push(Term { count, observation });
            }
            if test.survivors() > 0.0 {
                likelihood.terms.push(Term {
                    count: test.survivors(),
                    observation: Observation::Censored([Some(end(test.hours)), None]),
                });
            }
        }
        likelihood
    }

    pub fn is_free(&self, unknown: usize) -> bool {
        [None, self.known.energy, self.known.voltage_factor, self.known.spread][unknown].is_none()
    }

    pub fn parameters(
        &self,
        &[scaled_intercept, thermal_coefficient, voltage_coefficient, inverse_spread]: &Point,
    ) -> Parameters {
        let fitted = [
            thermal_coefficient / self.scale[0] / inverse_spread,
            voltage_coefficient / self.scale[1] / inverse_spread,
        ];
        Parameters {
            intercept: self.centre[2] + scaled_intercept / inverse_spread - fitted[0] * self.centre[0]
                + fitted[1] * self.centre[1],
            acceleration: Arrhenius {
                energy: self.known.energy.unwrap_or(fitted[0]),
                voltage_factor: self.known.voltage_factor.unwrap_or(fitted[1]),
            },
            spread: self.known.spread.unwrap_or(1.0 / inverse_spread),
        }
    }

    fn add_interval(
        &self,
        observation: &[Option<Point>; 2],
        count: f64,
        point: &Point,
        evaluation: &mut Evaluation,
    ) {
        let family = self.family;
        let [from, to] = [(0, f64::NEG_INFINITY), (1, f64::INFINITY)]
            .map(|(end, open)| observation[end].map_or(open, |end| dot(&end, point)));
        // Subtract in whichever tail avoids cancellation.
        let [larger, smaller] = match observation {
            [_, None] => [family.log_survival(from), f64::NEG_INFINITY],
            [None, _] => [family.log_cdf(to), f64::NEG_INFINITY],
            _ if from > 0.0 => [family.log_survival(from), family.log_survival(to)],
            _ => [family.log_cdf(to), family.log_cdf(from)],
        };
        let log_probability = larger + libm::log(-libm::expm1(smaller - larger));
        evaluation.value += count * log_probability;
        let mut end_derivatives = [0.0; 2];
        for (index, (z, sign)) in [(from, -1.0), (to, 1.0)].into_iter().enumerate() {
            let Some(end) = &observation[index] else { continue };
            let [log_density, slope, _] = family.log_density(z);
            end_derivatives[index] = sign * libm::exp(log_density - log_probability);
            evaluation.add_derivatives(
                end,
                count * end_derivatives[index],
                count * end_derivatives[index] * (slope - end_derivatives[index]),
            );
        }
        if let [Some(first), Some(last)] = observation {
            evaluation.add_outer_product(first, last, -count * end_derivatives[0] * end_derivatives[1]);
            evaluation.add_outer_product(last, first, -count * end_derivatives[0] * end_derivatives[1]);
        }
    }

    /// Evaluates the log-likelihood and its derivatives. The value is −∞ where the spread is not positive.
    pub fn evaluate(&self, point: &Point) -> Evaluation {
        let (inverse_spread, mut evaluation) =
            (point[INVERSE_SPREAD], Evaluation { value: self.offset, ..Evaluation::default() });
        let mut exact_failures = 0.0;
        for Term { count, observation } in &self.terms {
            match observation {
                Observation::Exact(end) => {
                    let [value, first, second] =
                        self.family.log_density(dot(end, point)).map(|derivative| count * derivative);
                    evaluation.add_derivatives(end, first, second);
                    evaluation.value += value;
                    exact_failures += count;
                }
                Observation::Censored(observation) => {
                    self.add_interval(observation, *count, point, &mut evaluation)
                }
            }
        }
        evaluation.value += exact_failures * libm::log(inverse_spread);
        evaluation.add_derivatives(
            &[0.0, 0.0, 0.0, 1.0],
            exact_failures / inverse_spread,
            -exact_failures / (inverse_spread * inverse_spread),
        );
        evaluation.inverse_spread_derivative = evaluation.gradient[INVERSE_SPREAD];
        // Hold the known parameters fixed.
        for known in (0..UNKNOWNS).filter(|&unknown| !self.is_free(unknown)) {
            evaluation.gradient[known] = 0.0;
            for other in 0..UNKNOWNS {
                evaluation.information[known * UNKNOWNS + other] = f64::from(other == known);
                evaluation.information[other * UNKNOWNS + known] = f64::from(other == known);
            }
        }
        if !(inverse_spread > 0.0 && evaluation.value.is_finite()) {
            evaluation.value = f64::NEG_INFINITY;
        }
        evaluation
    }

    /// Returns a starting point that keeps units out of the far upper tail, where the Weibull density underflows.
    fn initial_point(&self) -> Point {
        let point = [0.0, 0.0, 0.0, 1.0 / self.known.spread.unwrap_or(1.0)];
        let lower_z = |term: &Term| match term.observation {
            Observation::Exact(end) | Observation::Censored([Some(end), _]) => dot(&end, &point),
            Observation::Censored(_) => 0.0,
        };
        [self.terms.iter().map(lower_z).fold(0.0, f64::max), 0.0, 0.0, point[INVERSE_SPREAD]]
    }

    /// Maximises the likelihood by damped Newton iteration. Returns `None` if some unknown is not identifiable.
    pub fn maximise(&self) -> Option<Mle> {
        let mut point = self.initial_point();
        let mut current = self.evaluate(&point);
        for _ in 0..MAX_ITERATIONS {
            // Add a small ridge: far from the maximum the Hessian may be singular.
            let (mut cholesky, mut step) = (current.information, current.gradient);
            cholesky.iter_mut().step_by(UNKNOWNS + 1).for_each(|entry| *entry += 1e-10 * (1.0 + entry.abs()));
            factor_dense(&mut cholesky, UNKNOWNS, UNKNOWNS)?;
            solve_dense(&cholesky, &mut step);
            if dot(&step, &current.gradient) < 1e-13 * (1.0 + current.value.abs()) {
                let mle = Mle { point: step_along(point, &step, 1.0), evaluation: current, cholesky };
                let is_identifiable = |unknown: usize| mle.variance(unknown) < MAX_VARIANCE;
                return (mle.point[INVERSE_SPREAD] > 0.0 && (0..UNKNOWNS).all(is_identifiable))
                    .then_some(mle);
            }
            let candidates =
                (0..80).map(|halvings| step_along(point, &step, libm::exp2(-f64::from(halvings))));
            (point, current) = candidates
                .map(|next| (next, self.evaluate(&next)))
                .find(|(_, trial)| trial.value > current.value)?;
        }
        None
    }
}
