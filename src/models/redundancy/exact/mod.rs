//! Exact mean sojourn time in each state.
//!
//! Measured in wear rather than time, the failure process does not depend on the load. So the mean wear accumulated
//! in each state is computed first, and then divided by that state's wear rate.

mod after_spares;
mod budget;
mod constant_rate;
mod no_spares;
mod renewal;
mod standby_tail;
mod state_wear;
mod with_spares;

pub use budget::Budget;

use super::system::System;
use crate::lifetime::ExactLife;
use crate::sampling::Estimate;
use constant_rate::Hypoexponential;
use no_spares::OrderStatistic;
use std::sync::OnceLock;
use with_spares::StandbyDistribution;

pub struct Solution {
    pub mttf: Estimate,
    pub sojourn: Vec<f64>,
    standby: Option<StandbyDistribution>,
    other_distribution: OnceLock<Option<Box<dyn ExactLife>>>,
}

/// Solves the system exactly. An error completes the sentence "There is no exact answer, because …".
pub fn solve(system: &System, budget: &mut Budget) -> Result<Solution, &'static str> {
    budget.ensure_available(0.0)?;
    if system.spares_age() {
        return Err("spares age while they wait (scaleSpare)");
    }
    if system.switch_can_fail() {
        return Err("a switch-over can fail (switchSuccess)");
    }
    let (wear, standby) = match system.law.constant_rate() {
        Some(rate) => (constant_rate::mean_wear(system, rate), None),
        None if system.spares() == 0 => {
            (no_spares::mean_wear(system.law, system.active, system.state_count()), None)
        }
        None => with_spares::mean_wear(system, budget)?,
    };
    let wear_to_time = |wear: &[f64]| -> Vec<f64> {
        (0..).zip(wear).map(|(failed, wear)| wear / system.wear_rate(failed)).collect()
    };
    let sojourn = wear_to_time(&wear.means);
    let value: f64 = sojourn.iter().sum();
    let mttf = Estimate::around(value, wear_to_time(&wear.errors).iter().sum::<f64>() + 1e-12 * value);
    Ok(Solution { mttf, sojourn, standby, other_distribution: OnceLock::new() })
}

impl Solution {
    /// Returns the exact lifetime distribution, if available. It requires a wear rate that never changes, or
    /// exponential core lifetimes.
    pub fn distribution(&self, system: &System) -> Option<&dyn ExactLife> {
        if let Some(standby) = &self.standby {
            return Some(standby);
        }
        let build = || -> Option<Box<dyn ExactLife>> {
            if system.spares() == 0
                && (system.state_count() == 1 || system.scale_busy == system.scale_idle || system.load == 0.0)
            {
                return Some(Box::new(OrderStatistic(*system)));
            }
            system.law.constant_rate()?;
            Some(Box::new(Hypoexponential::new(&self.sojourn)?))
        };
        self.other_distribution.get_or_init(build).as_deref()
    }
}
