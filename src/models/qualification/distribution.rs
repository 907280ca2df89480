//! Weibull and lognormal distributions as log-location-scale families: ln(lifetime) = location + spread × z.

use crate::lifetime::{EXACT_ERROR, ExactLife};
use crate::numeric::special::{normal_quantile, normal_tail};
use crate::sampling::Estimate;

/// ln √(2π)
const LN_SQRT_2PI: f64 = 0.918_938_533_204_672_7;
/// The cap on exponents, which keeps sums of exponentials from overflowing.
const MAX_EXPONENT: f64 = 300.0;

/// The distribution of the standardised log lifetime z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// z has the smallest-extreme-value distribution, and the spread is 1/shape.
    Weibull,
    /// z is standard normal, and the spread is σ.
    Lognormal,
}

fn log_normal_tail(z: f64) -> f64 {
    if z < 0.0 {
        libm::log1p(-normal_tail(-z))
    } else if z < 30.0 {
        libm::log(normal_tail(z))
    } else {
        // Use the asymptotic series, because the tail probability itself would underflow.
        let inverse_square = 1.0 / (z * z);
        -z * z / 2.0 - LN_SQRT_2PI - libm::log(z)
            + libm::log1p(inverse_square * (-1.0 + inverse_square * (3.0 - 15.0 * inverse_square)))
    }
}

fn bounded_exp(z: f64) -> f64 {
    libm::exp(z.min(MAX_EXPONENT))
}

impl Family {
    /// Returns the log density at `z`, and its first two derivatives.
    pub fn log_density(self, z: f64) -> [f64; 3] {
        match self {
            Self::Weibull => {
                let hazard = bounded_exp(z);
                [z - hazard, 1.0 - hazard, -hazard]
            }
            Self::Lognormal => [-z * z / 2.0 - LN_SQRT_2PI, -z, -1.0],
        }
    }

    pub fn log_survival(self, z: f64) -> f64 {
        match self {
            Self::Weibull => -bounded_exp(z),
            Self::Lognormal => log_normal_tail(z),
        }
    }

    pub fn log_cdf(self, z: f64) -> f64 {
        match self {
            Self::Weibull if z < -40.0 => z,
            Self::Weibull => libm::log(-libm::expm1(-bounded_exp(z))),
            Self::Lognormal => log_normal_tail(-z),
        }
    }

    /// Returns the z at which the probability of failure is `probability`.
    pub fn quantile(self, probability: f64) -> f64 {
        match self {
            Self::Weibull => libm::log(-libm::log1p(-probability)),
            Self::Lognormal => normal_quantile(probability),
        }
    }

    /// Converts `spread` to the distribution's usual parameter: the Weibull shape, or σ.
    pub fn shape_parameter(self, spread: f64) -> f64 {
        if self == Self::Weibull { 1.0 / spread } else { spread }
    }

    /// Returns the scenario key of the distribution's usual parameter.
    pub fn parameter_name(self) -> &'static str {
        if self == Self::Weibull { "shape" } else { "sigma" }
    }
}

/// A lifetime distribution, in any unit of time.
#[derive(Clone, Copy, Debug)]
pub struct LogLocationScale {
    pub family: Family,
    pub location: f64,
    pub spread: f64,
}

impl LogLocationScale {
    pub fn standardise(&self, time: f64) -> f64 {
        (libm::log(time) - self.location) / self.spread
    }

    /// Returns the logarithm of the time at which the probability of failure is `probability`.
    pub fn log_quantile(&self, probability: f64) -> f64 {
        self.location + self.spread * self.family.quantile(probability)
    }

    pub fn log_mean(&self) -> f64 {
        self.location
            + match self.family {
                Family::Weibull => libm::lgamma(1.0 + self.spread),
                Family::Lognormal => self.spread * self.spread / 2.0,
            }
    }

    pub fn cumulative_hazard(&self, time: f64) -> f64 {
        -self.family.log_survival(self.standardise(time))
    }

    pub fn hazard(&self, time: f64) -> f64 {
        let z = self.standardise(time);
        let log_rate = match self.family {
            Family::Weibull => z,
            Family::Lognormal => self.family.log_density(z)[0] - self.family.log_survival(z),
        };
        bounded_exp(log_rate) / (self.spread * time)
    }
}

impl ExactLife for LogLocationScale {
    fn at(&self, time: f64) -> (f64, f64) {
        let reliability = libm::exp(-self.cumulative_hazard(time));
        (reliability, if reliability > 0.0 { reliability * self.hazard(time) } else { 0.0 })
    }

    fn failed(&self, time: f64) -> Estimate {
        Estimate::with_relative_error(libm::exp(self.family.log_cdf(self.standardise(time))), EXACT_ERROR)
            .capped_at(1.0)
    }
}
