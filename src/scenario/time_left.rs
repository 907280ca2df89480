//! Estimates the time that a run still needs.

/// The time to observe before making an estimate, in seconds.
const MIN_OBSERVED_SECONDS: f64 = 1.5;
/// A fall in the progress by more than this marks a new phase of work, whose rate is measured afresh.
const NEW_PHASE_DROP: f64 = 0.5;

/// Extrapolates the mean rate of progress in the current phase. The host supplies the clock.
#[derive(Default)]
pub struct TimeLeft {
    start_seconds: f64,
    start_fraction: f64,
    last_fraction: f64,
}

impl TimeLeft {
    /// Returns the seconds left, given the `seconds` since the run began and the `fraction` that is done.
    pub fn estimate(&mut self, seconds: f64, fraction: f64) -> Option<f64> {
        if fraction < self.last_fraction - NEW_PHASE_DROP {
            (self.start_seconds, self.start_fraction) = (seconds, fraction);
        }
        self.last_fraction = fraction;
        let (observed, gained) = (seconds - self.start_seconds, fraction - self.start_fraction);
        (observed >= MIN_OBSERVED_SECONDS && gained > 0.0).then(|| observed * (1.0 - fraction) / gained)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extrapolates_the_rate_of_the_current_phase() {
        let mut time_left = TimeLeft::default();
        assert_eq!(time_left.estimate(1.0, 0.25), None);
        assert_eq!(time_left.estimate(3.0, 0.75), Some(1.0));
        assert_eq!(time_left.estimate(4.0, 0.0), None);
        assert_eq!(time_left.estimate(6.0, 0.0), None);
        assert_eq!(time_left.estimate(8.0, 0.25), Some(12.0));
    }
}
