//! A periodic schedule of workload phases, and the wear accumulated over it.

/// A repeating cycle of phases. A single phase represents a constant workload.
#[derive(Clone, Debug)]
pub struct Schedule {
    /// Start time of each phase within the cycle, followed by the cycle's length.
    pub edges: Vec<f64>,
    /// Maximum number of failed cores that each phase tolerates.
    pub tolerated: Vec<usize>,
    pub min_tolerated: usize,
    pub max_tolerated: usize,
}

/// A time, expressed as whole cycles, a phase, and the hours into that phase.
#[derive(Clone, Copy, Debug)]
pub struct CycleTime {
    cycles: f64,
    pub phase: usize,
    hours_in_phase: f64,
}

impl Schedule {
    /// Builds a schedule from each phase's duration and tolerated failures. There must be at least one phase.
    pub fn new(phases: impl Iterator<Item = (f64, usize)>) -> Self {
        let mut schedule =
            Self { edges: vec![0.0], tolerated: vec![], min_tolerated: usize::MAX, max_tolerated: 0 };
        for (duration, tolerated) in phases {
            schedule.edges.push(schedule.length() + duration);
            schedule.tolerated.push(tolerated);
            schedule.min_tolerated = schedule.min_tolerated.min(tolerated);
            schedule.max_tolerated = schedule.max_tolerated.max(tolerated);
        }
        schedule
    }

    pub fn phases(&self) -> usize {
        self.tolerated.len()
    }

    pub fn length(&self) -> f64 {
        self.edges[self.edges.len() - 1]
    }

    pub fn duration(&self, phase: usize) -> f64 {
        self.edges[phase + 1] - self.edges[phase]
    }

    pub fn cycle_time(&self, time: f64) -> CycleTime {
        let cycles = (time / self.length()).floor();
        let offset = (time - cycles * self.length()).clamp(0.0, self.length());
        let phase = self.edges[1..self.phases()].partition_point(|&edge| edge <= offset);
        CycleTime { cycles, phase, hours_in_phase: offset - self.edges[phase] }
    }

    /// Returns the fewest failed cores that any phase from the time `from` to the time `to` tolerates.
    pub fn min_tolerated_between(&self, from: f64, to: f64) -> usize {
        if self.phases() == 1 || to - from >= self.length() {
            return self.min_tolerated;
        }
        let CycleTime { cycles, phase, .. } = self.cycle_time(from);
        let later =
            (phase + 1..phase + self.phases()).take_while(|&ahead| self.phase_start(cycles, ahead) <= to);
        later.map(|ahead| self.tolerated[ahead % self.phases()]).fold(self.tolerated[phase], usize::min)
    }

    /// Returns the time at which a phase starts. It is counted from the start of cycle `cycles`, and may lie beyond.
    fn phase_start(&self, cycles: f64, phase: usize) -> f64 {
        (cycles + (phase / self.phases()) as f64) * self.length() + self.edges[phase % self.phases()]
    }

    /// Returns the first time from `now` at which `failures` failed cores are more than the phase tolerates.
    #[inline]
    pub fn next_overload(&self, now: f64, failures: usize) -> f64 {
        if failures <= self.min_tolerated {
            return f64::INFINITY;
        }
        let CycleTime { cycles, phase, .. } = self.cycle_time(now);
        // Return `now` itself: rounding could put the computed start of this phase just after it.
        if failures > self.tolerated[phase] {
            return now;
        }
        let count = self.phases();
        let overload_phase =
            (phase..phase + count).find(|ahead| failures > self.tolerated[ahead % count]).unwrap_or(phase);
        now.max(self.phase_start(cycles, overload_phase))
    }
}

/// Wear rates (1/Weibull scale), per hour. Each group in each state has a *profile*: one rate per phase.
#[derive(Clone, Debug)]
pub struct WearRates {
    phases: usize,
    rates: Vec<f64>,
    /// For each profile, the cumulative wear at the end of each phase of a cycle. Empty for a constant workload.
    totals: Vec<f64>,
}

impl WearRates {
    pub fn new(rates: Vec<f64>, schedule: &Schedule) -> Self {
        let phases = schedule.phases();
        let mut totals = if phases > 1 { rates.clone() } else { Vec::new() };
        for profile in totals.chunks_mut(phases) {
            let mut wear = 0.0;
            for (phase, total) in profile.iter_mut().enumerate() {
                wear += *total * schedule.duration(phase);
                *total = wear;
            }
        }
        Self { phases, rates, totals }
    }

    pub fn count(&self) -> usize {
        self.rates.len() / self.phases
    }

    #[inline]
    pub fn rate(&self, profile: usize, phase: usize) -> f64 {
        self.rates[profile * self.phases + phase]
    }

    pub fn mean_rate(&self, profile: usize, schedule: &Schedule) -> f64 {
        if self.phases == 1 {
            self.rates[profile]
        } else {
            self.totals(profile)[self.phases - 1] / schedule.length()
        }
    }

    fn totals(&self, profile: usize) -> &[f64] {
        &self.totals[profile * self.phases..][..self.phases]
    }

    /// Returns the wear under `profile` from time zero to the given moment.
    fn wear_until(&self, profile: usize, CycleTime { cycles, phase, hours_in_phase }: CycleTime) -> f64 {
        let totals = self.totals(profile);
        cycles * totals[self.phases - 1]
            + phase.checked_sub(1).map_or(0.0, |before| totals[before])
            + hours_in_phase * self.rate(profile, phase)
    }

    #[inline]
    pub fn wear_between(&self, profile: usize, from: f64, to: f64, schedule: &Schedule) -> f64 {
        if self.phases == 1 {
            return (to - from) * self.rates[profile];
        }
        (self.wear_until(profile, schedule.cycle_time(to))
            - self.wear_until(profile, schedule.cycle_time(from)))
        .max(0.0)
    }

    /// Returns the time at which `wear` more has accumulated since `now`. Whole cycles are skipped, so the cost does
    /// not depend on the length of the phases.
    #[inline(always)]
    pub fn time_after(&self, profile: usize, now: f64, wear: f64, schedule: &Schedule) -> f64 {
        if self.phases == 1 {
            now + wear / self.rates[profile]
        } else {
            self.time_through_phases(profile, now, wear, schedule)
        }
    }

    fn time_through_phases(&self, profile: usize, now: f64, wear: f64, schedule: &Schedule) -> f64 {
        let totals = self.totals(profile);
        let target = self.wear_until(profile, schedule.cycle_time(now)) + wear;
        let cycles = (target / totals[self.phases - 1]).floor();
        let wear_in_cycle = target - cycles * totals[self.phases - 1];
        let phase = totals[..self.phases - 1].partition_point(|&total| total <= wear_in_cycle);
        let hours_in_phase = (wear_in_cycle - phase.checked_sub(1).map_or(0.0, |before| totals[before]))
            / self.rate(profile, phase);
        now.max(
            cycles * schedule.length()
                + schedule.edges[phase]
                + hours_in_phase.clamp(0.0, schedule.duration(phase)),
        )
    }
}
