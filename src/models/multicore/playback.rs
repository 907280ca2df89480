//! One sample path of a chip, for playback on the page.

use super::ageing::{Ageing, FAILED, State};
use super::event_driven::EventSimulator;
use super::mesh::Mesh;
use crate::fields::format_integer;
use crate::lifetime::{SamplePath, Scene};
use crate::sampling::independent_draws;

pub struct Playback<'a> {
    ageing: &'a Ageing,
    mesh: Option<&'a Mesh>,
    failures: Vec<(f64, usize)>,
    end: f64,
}

impl<'a> Playback<'a> {
    pub fn new(ageing: &'a Ageing, mesh: Option<&'a Mesh>, seed: u64, chip: u32) -> Self {
        let simulator = EventSimulator::new(ageing);
        let mut lives = simulator.draw_lives(&independent_draws(seed, chip.into(), ageing.cores));
        let mut failures = Vec::new();
        let end = simulator
            .lifetime(&mut bytemuck::cast_slice_mut(&mut lives)[..ageing.cores], &mut |time, core| {
                failures.push((time, core))
            });
        Self { ageing, mesh, failures, end }
    }

    /// Returns a temperature or, for a table, the ageing rate relative to the first core's initial rate.
    fn value(&self, state: &State, group: usize, phase: usize) -> f64 {
        match self.mesh {
            Some(mesh) => mesh.kelvin(state.failures, group, phase),
            None => {
                self.ageing.wear_rates.rate(self.ageing.profiles_in(state)(group), phase)
                    / self.ageing.wear_rates.rate(0, 0)
            }
        }
    }

    pub fn sample_path(&self) -> SamplePath {
        let schedule = &self.ageing.schedule;
        let mut state = self.ageing.initial_state();
        let mut range = [f64::INFINITY, 0.0];
        for failure in self.failures.iter().map(Some).chain([None]) {
            let tolerated_phases =
                (0..schedule.phases()).filter(|&phase| state.failures <= schedule.tolerated[phase]);
            for phase in tolerated_phases {
                for group in self.ageing.working_groups(&state) {
                    let value = self.value(&state, group, phase);
                    range = [value.min(range[0]), value.max(range[1])];
                }
            }
            if let Some(&(_, core)) = failure {
                self.ageing.fail(&mut state, core, |_, _| {});
            }
        }
        let survivors = self.ageing.cores - state.failures;
        let cause = match self.mesh {
            Some(mesh)
                if survivors >= mesh.required
                    && self.failures.last().is_some_and(|last| last.0 < self.end) =>
            {
                format!(
                    "A busier phase began, which was too much for the {} cores left.",
                    format_integer(survivors as u64)
                )
            }
            Some(mesh) if survivors >= mesh.required => {
                format!("The work was too much for the {} cores left.", format_integer(survivors as u64))
            }
            _ => format!("Fewer than the {} cores needed were left.", format_integer(survivors as u64 + 1)),
        };
        SamplePath {
            events: Vec::new(),
            failures: self.failures.iter().map(|failure| failure.0).collect(),
            end: self.end,
            cause,
            range,
        }
    }

    /// Returns the chip's state at `time`. After the chip fails, its last working conditions are kept.
    pub fn scene(&self, time: f64) -> Scene {
        let schedule = &self.ageing.schedule;
        let working_time = time.clamp(0.0, self.end * (1.0 - 1e-12));
        let mut state = self.ageing.initial_state();
        let failure_count = self.failures.partition_point(|failure| failure.0 <= working_time);
        self.failures[..failure_count]
            .iter()
            .for_each(|&(_, core)| self.ageing.fail(&mut state, core, |_, _| {}));
        let phase = schedule.cycle_time(working_time).phase;
        let mut values: Vec<_> = state
            .groups
            .iter()
            .map(|&group| (group != FAILED).then(|| self.value(&state, group.into(), phase)))
            .collect();
        self.failures[failure_count..]
            .iter()
            .filter(|failure| failure.0 <= time)
            .for_each(|&(_, core)| values[core] = None);
        let mut caption = format!(
            "{} of {} cores work",
            format_integer((self.ageing.cores - failure_count) as u64),
            format_integer(self.ageing.cores as u64)
        );
        if let Some(mesh) = self.mesh {
            let hottest = values.iter().flatten().fold(0.0, |hottest: f64, &kelvin| hottest.max(kelvin));
            caption += &format!(
                ", each {:.0}% busy; the hottest is at {hottest:.1} K",
                100.0 * mesh.core_utilization(failure_count, phase)
            );
        }
        if schedule.phases() > 1 {
            caption += &format!(" (phase {})", phase + 1);
        }
        Scene { values, caption: caption + "." }
    }
}
