//! Lifetime distributions of unit scale, defined by the cumulative hazard H(u) = −ln R(u) at wear (scaled age) u.

use crate::numeric::special::{lower_normal_quantiles, normal_quantile, normal_tail, power};
use crate::sampling::exponentials;
use std::f64::consts::{LN_2, TAU};
use wide::{f64x4, u32x4};

/// The lifetime distribution of a unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LifeLaw {
    /// H = u^shape. Shape 1 is the exponential distribution.
    Weibull {
        /// The shape parameter β.
        shape: f64,
    },
    /// H = au + bu².
    LinearFailureRate {
        /// The initial failure rate.
        a: f64,
        /// Half the slope of the failure rate against wear.
        b: f64,
    },
    /// ln u is normal, with mean 0.
    Lognormal {
        /// The standard deviation of ln u.
        sigma: f64,
    },
}

impl LifeLaw {
    /// The exponential distribution with failure rate 1.
    pub const EXPONENTIAL: Self = Self::Weibull { shape: 1.0 };

    /// Returns the failure rate if it is constant.
    pub fn constant_rate(self) -> Option<f64> {
        match self {
            Self::Weibull { shape: 1.0 } => Some(1.0),
            Self::LinearFailureRate { a, b: 0.0 } => Some(a),
            _ => None,
        }
    }

    /// Returns the cumulative hazard H at `wear`.
    pub fn cumulative_hazard(self, wear: f64) -> f64 {
        match self {
            Self::Weibull { shape } => power(wear, shape),
            Self::LinearFailureRate { a, b } => wear * (a + b * wear),
            Self::Lognormal { sigma } => match libm::log(wear) / sigma {
                z if z < 0.0 => -libm::log1p(-normal_tail(-z)),
                z if z < 37.0 => -libm::log(normal_tail(z)),
                // Asymptotic form, because the tail probability underflows here.
                z => z * z / 2.0 + libm::log(z * TAU.sqrt()),
            },
        }
    }

    /// Returns dH / d ln u, the failure rate times the wear. `hazard` must be the cumulative hazard at `wear`.
    pub fn hazard_per_log_wear(self, wear: f64, hazard: f64) -> f64 {
        match self {
            Self::Weibull { shape } => shape * hazard,
            Self::LinearFailureRate { b, .. } => hazard + b * wear * wear,
            Self::Lognormal { sigma } => {
                let z = libm::log(wear) / sigma;
                libm::exp(hazard - z * z / 2.0) / (sigma * TAU.sqrt())
            }
        }
    }

    /// Returns the survival probability at `wear`, and the density of ln(lifetime) there.
    pub fn survival_and_density(self, wear: f64) -> (f64, f64) {
        let hazard = self.cumulative_hazard(wear);
        if hazard > 600.0 {
            return (0.0, 0.0);
        }
        let survival = libm::exp(-hazard);
        (survival, survival * self.hazard_per_log_wear(wear, hazard))
    }

    /// Returns the survival probabilities at four positive wears.
    #[inline]
    pub fn survivals(self, wears: f64x4) -> f64x4 {
        let decay = |hazards: f64x4| (-hazards.fast_min(f64x4::splat(600.0))).exp();
        match self {
            Self::Weibull { shape } => decay(simd_pow(wears, shape)),
            Self::LinearFailureRate { a, b } => decay(wears * (wears * b + a)),
            Self::Lognormal { sigma } => f64x4::new((wears.ln() / sigma).to_array().map(normal_tail)),
        }
    }

    /// Returns the wear at which the cumulative hazard reaches `hazard`.
    pub fn wear_at(self, hazard: f64) -> f64 {
        match self {
            Self::Weibull { shape } => power(hazard, 1.0 / shape),
            Self::LinearFailureRate { a, b } => 2.0 * hazard / (a + (a * a + 4.0 * b * hazard).sqrt()),
            Self::Lognormal { sigma } if hazard < LN_2 => {
                libm::exp(sigma * normal_quantile(-libm::expm1(-hazard)))
            }
            Self::Lognormal { sigma } => libm::exp(-sigma * normal_quantile(libm::exp(-hazard.min(600.0)))),
        }
    }

    /// Returns one lifetime for each uniform draw, by inverse transform sampling.
    pub fn draw(self, draws: &[u32x4]) -> Vec<f64x4> {
        let mut lives = exponentials(draws);
        self.hazards_to_lives(&mut lives);
        lives
    }

    /// Vectorised, in-place [`Self::wear_at`]. Turns standard exponential variates into lifetimes.
    pub fn hazards_to_lives(self, values: &mut [f64x4]) {
        match self {
            Self::Weibull { shape } => {
                values.iter_mut().for_each(|value| *value = simd_pow(*value, 1.0 / shape))
            }
            Self::LinearFailureRate { a, b } => {
                values
                    .iter_mut()
                    .for_each(|value| *value = *value * 2.0 / ((*value * (4.0 * b) + a * a).sqrt() + a));
            }
            Self::Lognormal { sigma } => {
                for value in values {
                    let early = value.simd_lt(f64x4::splat(LN_2));
                    let z = lower_normal_quantiles(early.select(-(-*value).exp_m1(), (-*value).exp()));
                    *value = (early.select(z, -z) * sigma).exp();
                }
            }
        }
    }

    /// Returns the local Weibull slope d ln H / d ln u at cumulative hazard `hazard`. It is a Weibull law's shape.
    pub fn weibull_slope(self, hazard: f64) -> f64 {
        self.hazard_per_log_wear(self.wear_at(hazard), hazard) / hazard
    }
}

/// Returns the mean residual life at `wear` of a Weibull distribution of scale 1: e^H Γ(1/shape, H) / shape.
pub fn weibull_mean_residual(shape: f64, wear: f64) -> f64 {
    let (a, hazard) = (1.0 / shape, power(wear, shape).min(1e100));
    if hazard < a + 1.0 {
        let series = (1..60).rev().fold(1.0, |sum, n| 1.0 + sum * hazard / (a + f64::from(n)));
        return libm::exp(hazard) * libm::tgamma(1.0 + a) - wear * series;
    }
    // Legendre's continued fraction, evaluated backwards. statrs' Γ(a, x) underflows long before the product does.
    let tail =
        (1..120).rev().map(f64::from).fold(0.0, |tail, n| n * (n - a) / (hazard + 2.0 * n + 1.0 - a - tail));
    a * wear / (hazard + 1.0 - a - tail)
}

/// Raises positive `bases` to a positive `exponent`, with fast paths for the most common Weibull shapes.
#[inline]
pub(crate) fn simd_pow(bases: f64x4, exponent: f64) -> f64x4 {
    match exponent {
        0.25 => bases.sqrt().sqrt(),
        0.5 => bases.sqrt(),
        1.0 => bases,
        2.0 => bases * bases,
        4.0 => (bases * bases) * (bases * bases),
        _ => (bases.ln() * exponent).fast_clamp(f64x4::splat(-700.0), f64x4::splat(700.0)).exp(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sampling::independent_draws;

    fn laws() -> impl Iterator<Item = LifeLaw> {
        let weibulls = [0.1, 0.5, 1.0, 1.64, 2.0, 4.0, 100.0].map(|shape| LifeLaw::Weibull { shape });
        let linear = [(0.03, 0.15), (0.0, 2.0), (5.0, 0.0)].map(|(a, b)| LifeLaw::LinearFailureRate { a, b });
        weibulls.into_iter().chain(linear).chain([0.01, 0.5, 4.0].map(|sigma| LifeLaw::Lognormal { sigma }))
    }

    #[test]
    fn hazard_survival_and_inverse_are_consistent() {
        for law in laws() {
            for hazard in [1e-14, 1e-5, 0.3, 0.7, 4.0, 40.0] {
                let close = |found: f64, expected: f64| {
                    assert!((found / expected - 1.0).abs() < 1e-6, "{law:?} {hazard}")
                };
                let wear = law.wear_at(hazard);
                close(law.cumulative_hazard(wear), hazard);
                close(law.survivals(f64x4::splat(wear)).to_array()[0], (-hazard).exp());
                let mut vector = [f64x4::splat(hazard)];
                law.hazards_to_lives(&mut vector);
                close(vector[0].to_array()[3], wear);
                let step = 1e-7;
                let slope = (law.cumulative_hazard(wear * (1.0 + step))
                    - law.cumulative_hazard(wear * (1.0 - step)))
                    / (2.0 * step);
                close(law.hazard_per_log_wear(wear, hazard), slope);
            }
        }
    }

    #[test]
    fn mean_residual_life_matches_integral() {
        for shape in [0.25, 1.0, 2.0, 20.0] {
            for hazard in [1e-30, 0.5, 1.04, 1.1, 4.9, 5.1, 900.0f64] {
                let wear_at = |extra: f64| (hazard + extra).powf(1.0 / shape);
                let by_hazard = |log: f64| (wear_at(log.exp()) - wear_at(0.0)) * (log - log.exp()).exp();
                let (area, _) = crate::numeric::quadrature::integrate(&by_hazard, -40.0, 5.0, 1e-12);
                assert!(
                    (weibull_mean_residual(shape, wear_at(0.0)) / area - 1.0).abs() < 1e-9,
                    "{shape} {hazard}"
                );
            }
        }
    }

    #[test]
    fn sampled_lifetimes_pass_kolmogorov_smirnov_test() {
        for (seed, law) in (0..).zip(laws()) {
            let mut draws = law.draw(&independent_draws(seed, 0, 20_000));
            let lives: &mut [f64] = bytemuck::cast_slice_mut(&mut draws);
            lives.sort_by(f64::total_cmp);
            let gap = |(rank, &life): (usize, &f64)| {
                (1.0 - law.survival_and_density(life).0 - rank as f64 / 2e4).abs()
            };
            let distance = lives.iter().enumerate().map(gap).fold(0.0, f64::max);
            assert!(distance < 1.95 / 2e4f64.sqrt(), "{law:?}: {distance}");
        }
    }
}
