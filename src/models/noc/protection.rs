//! The paper's four models of protection, as one: n of m + r parts, a reduced rate, and a checker in series.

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

/// A cumulative hazard, and the rate at which it grows.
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

    pub fn all_parts(&self) -> usize {
        self.parts + self.spares
    }

    /// One part's fault rate, over the unprotected module's.
    pub fn part_rate(&self) -> f64 {
        self.reduction / self.parts as f64
    }

    /// What the paper multiplies the module's rate by: one over the parts' mean life, plus the checker.
    pub fn factor(&self) -> f64 {
        self.part_rate() / harmonic(self.required, self.all_parts()) + self.checker
    }

    /// The true hazard at `time`, of a module whose unprotected rate is `rate`.
    pub fn hazard(&self, rate: f64, time: f64) -> Hazard {
        let (part_rate, all, checker) = (rate * self.part_rate(), self.all_parts(), rate * self.checker);
        if self.required == all || part_rate * time < 1e-200 {
            let total = checker + if self.required == all { part_rate * all as f64 } else { 0.0 };
            return (total * time, total);
        }
        let exposure = (part_rate * time).min(600.0);
        let (alive, on_the_brink) = at_most(all, all - self.required, exposure);
        // Among many routers a tiny chance of failure counts, so it is summed itself and not taken from 1.
        let hazard = match alive > 0.5 {
            true => -libm::log1p(-more_than(all, all - self.required, exposure)),
            false => -libm::log(alive.max(1e-300)),
        };
        (
            hazard + checker * time,
            self.required as f64 * part_rate * on_the_brink / alive.max(1e-300) + checker,
        )
    }
}

/// 1/from + … + 1/to
pub fn harmonic(from: usize, to: usize) -> f64 {
    (from..=to).map(|term| 1.0 / term as f64).sum()
}
