//! A multicore as a failure process, for importance sampling. Each core is one unit and one part.

use super::ageing::{FAILED, Layout};
use super::event_driven::{EventSimulator, TrialState};
use crate::physics::weibull_units::WeibullUnits;
use crate::sampling::tail::{FailureProcess, ProcessOutline, Step, Trial, Units};
use crate::sampling::{Simulation, Stream};

pub struct CoreFailures<'a>(pub EventSimulator<'a>);

struct CoreTrial<'a> {
    simulator: &'a EventSimulator<'a>,
    chip: TrialState,
    cores: WeibullUnits,
    has_failed: bool,
}

impl FailureProcess for CoreFailures<'_> {
    fn outline(&self) -> ProcessOutline {
        let ageing = self.0.ageing;
        let is_table = matches!(ageing.layout, Layout::Table { .. });
        ProcessOutline {
            parts: ageing.cores,
            failures: ageing.schedule.max_tolerated + 1,
            trial_cost: self.0.cost(),
            step_cost: 700.0 + 60.0 * ageing.cores as f64,
            is_enumerable: true,
            has_arbitrary_rates: is_table,
            scale_free_shape: ageing.scale_free_shape().filter(|_| !is_table),
        }
    }

    fn start(&self, _: usize, _: &mut Stream) -> Box<dyn Trial + '_> {
        let cores = WeibullUnits::new(self.0.ageing.cores, self.0.ageing.shape);
        Box::new(CoreTrial { simulator: &self.0, chip: self.0.new_trial(), cores, has_failed: false })
    }
}

impl Trial for CoreTrial<'_> {
    fn time(&self) -> f64 {
        self.chip.now
    }

    fn has_failed(&self) -> bool {
        self.has_failed
    }

    fn failures_to_fail(&self, horizon: f64) -> usize {
        let tolerated = self.simulator.ageing.schedule.min_tolerated_between(self.chip.now, horizon);
        (tolerated + 1).saturating_sub(self.chip.state.failures)
    }

    fn list_units(&mut self, horizon: f64, units: &mut Units) {
        let (ageing, TrialState { state, now }) = (self.simulator.ageing, &self.chip);
        let (profile, mut gains) = (ageing.profiles_in(state), vec![0.0; ageing.group_count()]);
        for group in ageing.working_groups(state) {
            gains[group] = ageing.wear_rates.wear_between(profile(group), *now, horizon, &ageing.schedule);
        }
        let gain = |&group: &u16| if group == FAILED { 0.0 } else { gains[usize::from(group)] };
        self.cores.list(0..ageing.cores as u32, state.groups.iter().map(gain), units);
    }

    fn time_at_hazard(&self, core: usize, hazard: f64) -> f64 {
        let (ageing, TrialState { state, now }) = (self.simulator.ageing, &self.chip);
        let profile = ageing.profiles_in(state)(state.groups[core].into());
        ageing.wear_rates.time_after(profile, *now, self.cores.wear_until(core, hazard), &ageing.schedule)
    }

    fn advance(&mut self, max_failures: usize, step: &mut Step) {
        let mut remaining = self.cores.remaining_wears(step);
        let (mut added, end) =
            (vec![0.0; remaining.len()], self.chip.state.failures.saturating_add(max_failures));
        self.has_failed =
            self.simulator.run(&mut self.chip, end, &mut remaining, &mut added, &mut |_, core| {
                step.record_failure(core)
            });
        self.cores.add_wear(added, step);
    }
}
