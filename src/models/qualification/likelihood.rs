//! The likelihood of censored stress-test data, and its maximum.
//!
//! A unit's standardised log lifetime is z = (ln t − location)/spread. The unknowns are the location's coefficients
//! divided by the spread, and 1/spread. As z is linear in them, the log-likelihood is concave, with at most one peak.

use super::life_law::Family;
use super::stress_test::{Failures, Stress, StressTest};
use crate::numeric::add_scaled;
use crate::numeric::cholesky::{factor_dense, solve_dense};
use crate::numeric::dot;
use crate::physics::mechanisms::Arrhenius;

/// The unknowns: the intercept, the temperature and voltage coefficients, and 1/spread.
pub type Point = [f64; UNKNOWNS];
pub const UNKNOWNS: usize = 4;
const STEEPNESS: usize = 3;

const MOST_STEPS: usize = 300;
/// The unknowns are scaled to order 1. One with a variance above this limit is treated as not identifiable.
const MOST_VARIANCE: f64 = 1e8;
/// Read-outs closer than this in log time are treated as one exact failure time.
const NARROWEST: f64 = 1e-5;

const HEAT_ONLY: Arrhenius = Arrhenius { energy: 1.0, voltage_factor: 0.0 };

/// The parameters that are given rather than fitted.
#[derive(Clone, Copy)]
pub struct Known {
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
    ends: Ends,
}

enum Ends {
    At(Point),
    /// A censored observation. It has no lower end if left-censored, and no upper end if right-censored.
    Between([Option<Point>; 2]),
}

pub struct Likelihood {
    family: Family,
    known: Known,
    terms: Vec<Term>,
    /// The offsets subtracted from 1/kT, the voltage and log time. The first two are then divided by `scale`.
    centre: [f64; 3],
    scale: [f64; 2],
    /// The constant (Jacobian) term that makes this the log-likelihood of times in hours.
    offset: f64,
}

/// The log-likelihood at a point, its gradient, and its negated Hessian (the observed information).
#[derive(Default)]
pub struct Slopes {
    pub value: f64,
    pub gradient: Point,
    curvature: [f64; UNKNOWNS * UNKNOWNS],
    /// The derivative with respect to 1/spread, kept even if the spread is known.
    pub by_steepness: f64,
}

pub struct Peak {
    pub point: Point,
    pub slopes: Slopes,
    /// The Cholesky factor of the observed information matrix.
    factor: [f64; UNKNOWNS * UNKNOWNS],
}

impl Peak {
    /// Returns the covariance matrix of the unknowns times `vector`.
    pub fn covariance_times(&self, mut vector: Point) -> Point {
        solve_dense(&self.factor, &mut vector);
        vector
    }

    pub fn variance(&self, unknown: usize) -> f64 {
        self.covariance_times(std::array::from_fn(|other| f64::from(other == unknown)))[unknown]
    }
}

pub fn moved(mut point: Point, direction: &Point, distance: f64) -> Point {
    add_scaled(&mut point, direction, distance);
    point
}

impl Slopes {
    fn curve(&mut self, one: &Point, other: &Point, second_derivative: f64) {
        for (row, own) in self.curvature.chunks_exact_mut(UNKNOWNS).zip(one) {
            add_scaled(row, other, -second_derivative * own);
        }
    }

    /// Adds a term's gradient and curvature by the chain rule, from its `first` and `second` derivatives in z at `end`.
    fn add_end(&mut self, end: &Point, first: f64, second: f64) {
        add_scaled(&mut self.gradient, end, first);
        self.curve(end, end, second);
    }
}

impl Likelihood {
    /// Builds the likelihood. The `tests` must contain at least one failure.
    pub fn new(family: Family, tests: &[&StressTest], known: Known) -> Self {
        let given = Arrhenius {
            energy: known.energy.unwrap_or(0.0),
            voltage_factor: known.voltage_factor.unwrap_or(0.0),
        };
        let covariates = |stress: Stress| [stress.log_life(HEAT_ONLY), stress.volts];
        let log_time = |stress: Stress, hours: f64| libm::log(hours) - stress.log_life(given);
        let busiest = tests.iter().max_by(|a, b| a.failed().total_cmp(&b.failed())).expect("there is a test");
        let [heat, volts] = covariates(busiest.stress);
        let centre = [heat, volts, log_time(busiest.stress, busiest.failures[busiest.failures.len() / 2].by)];
        let scale = [0, 1].map(|which| {
            tests
                .iter()
                .map(|test| (covariates(test.stress)[which] - centre[which]).abs())
                .fold(1e-9, f64::max)
        });
        let mut likelihood = Self { family, known, terms: Vec::new(), centre, scale, offset: 0.0 };
        for test in tests {
            let [heat, volts] =
                [0, 1].map(|which| (covariates(test.stress)[which] - centre[which]) / scale[which]);
            let end = |hours: f64| [-1.0, -heat, volts, log_time(test.stress, hours) - centre[2]];
            for &Failures { count, after, by } in &test.failures {
                let ends = if libm::log(by / after) < NARROWEST {
                    likelihood.offset +=
                        count * libm::log(if after == by { 1.0 / by } else { 1.0 - after / by });
                    Ends::At(end(by))
                } else {
                    Ends::Between([(after > 0.0).then(|| end(after)), Some(end(by))])
                };
                likelihood.terms.push(Term { count, ends });
            }
            if test.survivors() > 0.0 {
                likelihood.terms.push(Term {
                    count: test.survivors(),
                    ends: Ends::Between([Some(end(test.hours)), None]),
                });
            }
        }
        likelihood
    }

    pub fn is_free(&self, unknown: usize) -> bool {
        [None, self.known.energy, self.known.voltage_factor, self.known.spread][unknown].is_none()
    }

    pub fn parameters(&self, &[level, by_heat, by_volts, steepness]: &Point) -> Parameters {
        let fitted = [by_heat / self.scale[0] / steepness, by_volts / self.scale[1] / steepness];
        Parameters {
            intercept: self.centre[2] + level / steepness - fitted[0] * self.centre[0]
                + fitted[1] * self.centre[1],
            acceleration: Arrhenius {
                energy: self.known.energy.unwrap_or(fitted[0]),
                voltage_factor: self.known.voltage_factor.unwrap_or(fitted[1]),
            },
            spread: self.known.spread.unwrap_or(1.0 / steepness),
        }
    }

    fn add_interval(&self, ends: &[Option<Point>; 2], count: f64, point: &Point, slopes: &mut Slopes) {
        let family = self.family;
        let [from, to] = [(0, f64::NEG_INFINITY), (1, f64::INFINITY)]
            .map(|(end, open)| ends[end].map_or(open, |end| dot(&end, point)));
        // Subtract in whichever tail avoids cancellation.
        let [larger, smaller] = match ends {
            [_, None] => [family.log_alive(from), f64::NEG_INFINITY],
            [None, _] => [family.log_failed(to), f64::NEG_INFINITY],
            _ if from > 0.0 => [family.log_alive(from), family.log_alive(to)],
            _ => [family.log_failed(to), family.log_failed(from)],
        };
        let log_chance = larger + libm::log(-libm::expm1(smaller - larger));
        slopes.value += count * log_chance;
        let mut by_end = [0.0; 2];
        for (index, (z, sign)) in [(from, -1.0), (to, 1.0)].into_iter().enumerate() {
            let Some(end) = &ends[index] else { continue };
            let [log_density, slope, _] = family.log_density(z);
            by_end[index] = sign * libm::exp(log_density - log_chance);
            slopes.add_end(end, count * by_end[index], count * by_end[index] * (slope - by_end[index]));
        }
        if let [Some(first), Some(last)] = ends {
            slopes.curve(first, last, -count * by_end[0] * by_end[1]);
            slopes.curve(last, first, -count * by_end[0] * by_end[1]);
        }
    }

    /// Evaluates the log-likelihood and its derivatives. The value is −∞ where the spread is not positive.
    pub fn at(&self, point: &Point) -> Slopes {
        let (steepness, mut slopes) = (point[STEEPNESS], Slopes { value: self.offset, ..Slopes::default() });
        let mut timed = 0.0;
        for Term { count, ends } in &self.terms {
            match ends {
                Ends::At(end) => {
                    let [value, first, second] =
                        self.family.log_density(dot(end, point)).map(|figure| count * figure);
                    slopes.add_end(end, first, second);
                    slopes.value += value;
                    timed += count;
                }
                Ends::Between(ends) => self.add_interval(ends, *count, point, &mut slopes),
            }
        }
        slopes.value += timed * libm::log(steepness);
        slopes.add_end(&[0.0, 0.0, 0.0, 1.0], timed / steepness, -timed / (steepness * steepness));
        slopes.by_steepness = slopes.gradient[STEEPNESS];
        // Hold the known parameters fixed.
        for known in (0..UNKNOWNS).filter(|&unknown| !self.is_free(unknown)) {
            slopes.gradient[known] = 0.0;
            for other in 0..UNKNOWNS {
                slopes.curvature[known * UNKNOWNS + other] = f64::from(other == known);
                slopes.curvature[other * UNKNOWNS + known] = f64::from(other == known);
            }
        }
        if !(steepness > 0.0 && slopes.value.is_finite()) {
            slopes.value = f64::NEG_INFINITY;
        }
        slopes
    }

    /// Returns a starting point that keeps units out of the far upper tail, where the Weibull density underflows.
    fn start(&self) -> Point {
        let point = [0.0, 0.0, 0.0, 1.0 / self.known.spread.unwrap_or(1.0)];
        let reached = |term: &Term| match term.ends {
            Ends::At(end) | Ends::Between([Some(end), _]) => dot(&end, &point),
            Ends::Between(_) => 0.0,
        };
        [self.terms.iter().map(reached).fold(0.0, f64::max), 0.0, 0.0, point[STEEPNESS]]
    }

    /// Maximises the likelihood by damped Newton iteration. Returns `None` if some unknown is not identifiable.
    pub fn peak(&self) -> Option<Peak> {
        let mut point = self.start();
        let mut here = self.at(&point);
        for _ in 0..MOST_STEPS {
            // Add a small ridge: far from the maximum the Hessian may be singular.
            let (mut factor, mut step) = (here.curvature, here.gradient);
            factor.iter_mut().step_by(UNKNOWNS + 1).for_each(|entry| *entry += 1e-10 * (1.0 + entry.abs()));
            factor_dense(&mut factor, UNKNOWNS, UNKNOWNS)?;
            solve_dense(&factor, &mut step);
            if dot(&step, &here.gradient) < 1e-13 * (1.0 + here.value.abs()) {
                let peak = Peak { point: moved(point, &step, 1.0), slopes: here, factor };
                let is_determined = |unknown: usize| peak.variance(unknown) < MOST_VARIANCE;
                return (peak.point[STEEPNESS] > 0.0 && (0..UNKNOWNS).all(is_determined)).then_some(peak);
            }
            let tried = (0..80).map(|halvings| moved(point, &step, libm::exp2(-f64::from(halvings))));
            (point, here) =
                tried.map(|next| (next, self.at(&next))).find(|(_, there)| there.value > here.value)?;
        }
        None
    }
}
