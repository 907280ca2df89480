//! Cumulative wear under the mission profile, and the conversion of test hours to years of use.

use super::stress_test::Stress;
use crate::models::MissionFindings;
use crate::models::mission::Mission;
use crate::physics::mechanisms::Arrhenius;

pub struct FieldUse {
    pub mission: Mission,
    /// The stress in each of the mission's modes.
    pub stresses: Vec<Stress>,
}

impl FieldUse {
    /// Returns the logarithm of each mode's wear: its hours divided by the lifetime at its stress.
    fn log_wears(&self, acceleration: Arrhenius) -> impl Iterator<Item = f64> {
        let modes = self.mission.modes.iter().zip(&self.stresses);
        modes.map(move |((_, hours), stress)| libm::log(*hours) - stress.log_life(acceleration))
    }

    /// Returns the logarithm of the whole mission's wear (Miner's rule), by log-sum-exp.
    fn log_wear(&self, acceleration: Arrhenius) -> f64 {
        let max = self.log_wears(acceleration).fold(f64::NEG_INFINITY, f64::max);
        max + libm::log(self.log_wears(acceleration).map(|wear| libm::exp(wear - max)).sum())
    }

    /// Returns ln(calendar years of the mission per hour at the stress where [`Stress::log_life`] is 0).
    pub fn log_years_per_hour(&self, acceleration: Arrhenius) -> f64 {
        libm::log(self.mission.years) - self.log_wear(acceleration)
    }

    /// Returns the calendar years of this mission that cause the same wear as one hour at `stress`.
    pub fn years_per_test_hour(&self, acceleration: Arrhenius, stress: Stress) -> f64 {
        libm::exp(self.log_years_per_hour(acceleration) - stress.log_life(acceleration))
    }

    pub fn powered_hours_per_year(&self) -> f64 {
        self.mission.powered_on_hours() / self.mission.years
    }

    /// Returns the stress of the dominant mode: the one that causes the most wear.
    pub fn dominant_stress(&self, acceleration: Arrhenius) -> Stress {
        let modes = self.log_wears(acceleration).zip(&self.stresses);
        modes.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(self.stresses[0], |dominant| *dominant.1)
    }

    pub fn findings(&self, acceleration: Arrhenius, first_test: Stress) -> MissionFindings {
        let (log_total, wears) =
            (self.log_wear(acceleration), self.log_wears(acceleration).collect::<Vec<_>>());
        MissionFindings {
            test_hours: Some(self.mission.years / self.years_per_test_hour(acceleration, first_test)),
            ..self.mission.findings(&|mode| [libm::exp(wears[mode] - log_total), self.stresses[mode].kelvin])
        }
    }
}
