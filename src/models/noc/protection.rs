//! The paper's four protection models combined: n-out-of-(m + r) parts, a reduced fault rate, and a checker in series.

use super::fields::ProtectionInput;
use crate::fields::{Diagnostics, Refused};
use crate::numeric::binomial::{at_most, more_than};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Protection {
    pub parts: usize,
    pub required: usize,
    pub spares: usize,
    pub reduction: f64,
    pub checker: f64,
}

/// A cumulative hazard and its derivative, the hazard rate.
pub type Hazard = (f64, f64);

impl Protection {
    pub(crate) fn read(input: &ProtectionInput, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let (parts, spares) = (input.parts.value()?, input.spares.value()?);
        let required = input.required.value()?.unwrap_or(parts);
        if required > parts + spares {
            let message = format!("Must be at most the {} parts and spares, not {required}.", parts + spares);
            return Err(diagnostics.refuse(&input.required, message));
        }
        Ok(Self {
            parts,
            required,
            spares,
            reduction: input.reduction.value()?,
            checker: input.checker.value()?,
        })
    }

    pub fn total_parts(&self) -> usize {
        self.parts + self.spares
    }

    /// Returns one part's fault rate, relative to the unprotected module's.
    pub fn part_rate(&self) -> f64 {
        self.reduction / self.parts as f64
    }

    /// Returns the paper's multiplier of the module's rate: 1/MTTF of the redundant parts, plus the checker's rate.
    pub fn rate_factor(&self) -> f64 {
        self.part_rate() / harmonic(self.required, self.total_parts()) + self.checker
    }

    /// Returns the exact hazard at `time` of a module whose unprotected fault rate is `rate`.
    pub fn hazard(&self, rate: f64, time: f64) -> Hazard {
        let (part_rate, total_parts, checker) =
            (rate * self.part_rate(), self.total_parts(), rate * self.checker);
        if self.required == total_parts || part_rate * time < 1e-200 {
            let total =
                checker + if self.required == total_parts { part_rate * total_parts as f64 } else { 0.0 };
            return (total * time, total);
        }
        let exposure = (part_rate * time).min(600.0);
        let (reliability, critical_probability) = at_most(total_parts, total_parts - self.required, exposure);
        // Sum a small probability of failure directly, not as 1 − R: over many routers its digits matter.
        let hazard = match reliability > 0.5 {
            true => -libm::log1p(-more_than(total_parts, total_parts - self.required, exposure)),
            false => -libm::log(reliability.max(1e-300)),
        };
        (
            hazard + checker * time,
            self.required as f64 * part_rate * critical_probability / reliability.max(1e-300) + checker,
        )
    }
}

/// Returns the partial harmonic sum 1/`from` + … + 1/`to`.
pub fn harmonic(from: usize, to: usize) -> f64 {
    (from..=to).map(|term| 1.0 / term as f64).sum()
}
