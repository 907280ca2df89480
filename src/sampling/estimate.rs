use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A number with its uncertainty: a confidence interval if sampled, a bound on the numerical error if exact.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Estimate {
    /// The best estimate.
    pub value: f64,
    /// The lower bound of the interval.
    pub low: f64,
    /// The upper bound of the interval. For a life with `isBound` set, it is infinite, which a report writes as null.
    #[serde(serialize_with = "finite_or_null", deserialize_with = "infinite_if_null")]
    pub high: f64,
}

pub(crate) fn finite_or_null<S: Serializer>(value: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    value.is_finite().then_some(*value).serialize(serializer)
}

fn infinite_if_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(deserializer)?.unwrap_or(f64::INFINITY))
}

impl Estimate {
    /// Returns `value` ± `error`, with the lower bound clamped at zero.
    pub fn around(value: f64, error: f64) -> Self {
        Self { value, low: (value - error).max(0.0), high: value + error }
    }

    /// Returns `value` with the relative error `relative_error`.
    pub(crate) fn with_relative_error(value: f64, relative_error: f64) -> Self {
        Self::around(value, relative_error * value)
    }

    /// Clamps the value and both bounds to at most `max`.
    pub(crate) fn capped_at(self, max: f64) -> Self {
        Self { value: self.value.min(max), low: self.low.min(max), high: self.high.min(max) }
    }

    /// Returns the estimate of 1 − p, for an estimate of a probability p.
    pub(crate) fn complement(self) -> Self {
        Self { value: 1.0 - self.value, low: 1.0 - self.high, high: 1.0 - self.low }
    }

    /// Returns a closed-form result, whose only error is rounding.
    pub fn exact(value: f64) -> Self {
        Self::around(value, 1e-12 * value)
    }

    /// Returns the Wilson score interval for a proportion seen in `trials` independent trials, at critical value `z`.
    pub fn wilson(value: f64, trials: f64, z: f64) -> Self {
        let weight = z * z / trials;
        let centre = (value + weight / 2.0) / (1.0 + weight);
        let half_width = (weight * value * (1.0 - value) + weight * weight / 4.0).sqrt() / (1.0 + weight);
        Self {
            value,
            low: (centre - half_width).clamp(0.0, value),
            high: (centre + half_width).clamp(value, 1.0),
        }
    }

    /// Returns the larger distance from the value to a bound, relative to the value.
    pub fn relative_error(&self) -> f64 {
        (self.high - self.value).max(self.value - self.low) / self.value
    }
}
