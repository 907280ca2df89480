use serde::{Serialize, Serializer};

/// A number with its uncertainty: a confidence interval if sampled, a bound on the numerical error if exact.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Estimate {
    /// The best estimate.
    pub value: f64,
    /// The interval's lower end.
    pub low: f64,
    /// The interval's upper end. For a life that `isBound`, it is infinite, and in a report null.
    #[serde(serialize_with = "finite_or_null")]
    pub high: f64,
}

pub(crate) fn finite_or_null<S: Serializer>(value: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    value.is_finite().then_some(*value).serialize(serializer)
}

impl Estimate {
    /// `value` give or take `error`, for a quantity that cannot be negative.
    pub fn around(value: f64, error: f64) -> Self {
        Self { value, low: (value - error).max(0.0), high: value + error }
    }

    /// `value` give or take this share of itself.
    pub(crate) fn within(value: f64, share: f64) -> Self {
        Self::around(value, share * value)
    }

    /// The same, with no end above `most`.
    pub(crate) fn at_most(self, most: f64) -> Self {
        Self { value: self.value.min(most), low: self.low.min(most), high: self.high.min(most) }
    }

    /// For a share: the rest.
    pub(crate) fn complement(self) -> Self {
        Self { value: 1.0 - self.value, low: 1.0 - self.high, high: 1.0 - self.low }
    }

    /// A closed form, uncertain by rounding alone.
    pub fn rounded(value: f64) -> Self {
        Self::around(value, 1e-12 * value)
    }

    /// Wilson's interval for a share seen in `trials` independent trials, `z` standard errors wide on each side.
    pub fn share(value: f64, trials: f64, z: f64) -> Self {
        let weight = z * z / trials;
        let centre = (value + weight / 2.0) / (1.0 + weight);
        let half = (weight * value * (1.0 - value) + weight * weight / 4.0).sqrt() / (1.0 + weight);
        Self { value, low: (centre - half).clamp(0.0, value), high: (centre + half).clamp(value, 1.0) }
    }

    /// Half the interval's width, over the value.
    pub fn relative_error(&self) -> f64 {
        (self.high - self.value).max(self.value - self.low) / self.value
    }
}
