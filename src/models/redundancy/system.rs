//! The load-sharing k-out-of-n system.

use crate::physics::life::LifeLaw;

/// A k-out-of-n chip with 1 ≤ `required` ≤ `active` ≤ `cores`, a load of at most `required`, and cores that age.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct System {
    pub cores: usize,
    pub active: usize,
    pub required: usize,
    pub load: f64,
    pub law: LifeLaw,
    pub scale_busy: f64,
    pub scale_idle: f64,
    pub scale_spare: f64,
    pub switch_success: f64,
}

impl System {
    pub fn spares(&self) -> usize {
        self.cores - self.active
    }

    /// Returns the number of working states: 0, 1, … n − k failed cores.
    pub fn state_count(&self) -> usize {
        self.cores - self.required + 1
    }

    pub fn working_cores(&self, failed: usize) -> usize {
        self.active.min(self.cores - failed)
    }

    pub fn utilization(&self, failed: usize) -> f64 {
        self.load / self.working_cores(failed) as f64
    }

    /// Returns the wear rate of each working core (wear per unit time) when `failed` cores have failed.
    pub fn wear_rate(&self, failed: usize) -> f64 {
        let busy = self.utilization(failed);
        busy / self.scale_busy + (1.0 - busy) / self.scale_idle
    }

    pub fn spares_age(&self) -> bool {
        self.spares() > 0 && self.scale_spare.is_finite()
    }

    pub fn switch_can_fail(&self) -> bool {
        self.spares() > 0 && self.switch_success < 1.0
    }

    /// Returns this system with `active` active cores and `spares` spares beyond those required.
    pub fn with_extra_cores(self, active: usize, spares: usize) -> Self {
        Self { cores: self.required + active + spares, active: self.required + active, ..self }
    }
}
