//! A mesh of cores that share the work evenly, heat their neighbours, and wear by electromigration.

use super::ageing::{Ageing, Layout, MESH_GROUPS};
use super::fields::{MulticoreScenario, PhaseInput};
use super::schedule::{Schedule, WearRates};
use crate::fields::{Diagnostics, Input, Refused, format_integer, format_number};
use crate::formats::aging_table::SCALE_RANGE;
use crate::physics::black::Black;

/// Maximum utilisation, with a tolerance so that exactly 1 is accepted despite rounding.
const MAX_UTILIZATION: f64 = 1.0 + 1e-9;
/// Limit on phases × cores. Five rates are stored for each pair.
const MAX_PHASE_CORES: usize = 2_000_000;

#[derive(Clone, Debug)]
pub struct Mesh {
    pub rows: usize,
    pub cols: usize,
    pub required: usize,
    pub utilizations: Vec<f64>,
    /// Length of each phase, in hours.
    durations: Vec<f64>,
    /// In kelvin: an idle core's temperature, then the rises due to its own full load and to one neighbour's.
    ambient: f64,
    self_heating: f64,
    neighbour_heating: f64,
    black: Black,
}

/// Refuses a scenario that lacks a field that a mesh needs, or sets one that only a table uses.
fn check_complete(scenario: &MulticoreScenario, phases: &[&PhaseInput], diagnostics: &mut Diagnostics) {
    let needed = [scenario.rows.presence(), scenario.cols.presence(), scenario.workload.presence()];
    for (path, _) in needed.into_iter().filter(|(_, given)| !given) {
        diagnostics.problems.add(path, "Missing. Give rows, cols and workload, or else an agingTable.");
    }
    if scenario.period.is_given() {
        let message = "This goes with an agingTable. In a workload, each phase has its own duration.";
        diagnostics.refuse(&scenario.period, message);
    }
    for phase in phases.iter().filter(|phase| phases.len() > 1 && !phase.duration.is_given()) {
        diagnostics.refuse(&phase.duration, "Missing. With several phases, each needs its length in hours.");
    }
}

impl Mesh {
    pub fn read(scenario: &MulticoreScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let listed = scenario.workload.get().into_iter().flatten().flatten();
        let phases: Vec<&PhaseInput> = listed.flat_map(Input::get).collect();
        check_complete(scenario, &phases, diagnostics);
        let (rows, cols) = scenario.rows.value()?.zip(scenario.cols.value()?).ok_or(Refused)?;
        let (cores, required) = (rows * cols, scenario.required.value()?.unwrap_or(1));
        if required > cores {
            let (cores, required) = (format_integer(cores as u64), format_integer(required as u64));
            let message = format!("Must be at most the {cores} cores of the mesh, not {required}.");
            diagnostics.refuse(&scenario.required, message);
        }
        if cores * phases.len() > MAX_PHASE_CORES {
            let max = MAX_PHASE_CORES / cores;
            let message = format!("A mesh of this size takes at most {max} phases, not {}.", phases.len());
            diagnostics.refuse(&scenario.workload, message);
        }
        let (thermal, black) = (scenario.thermal.get()?, scenario.electromigration.get()?);
        let hours = |phase: &&PhaseInput| Ok(phase.duration.value_if(phases.len() > 1)?.unwrap_or(1.0));
        let mesh = Self {
            rows,
            cols,
            required,
            utilizations: phases.iter().map(|phase| phase.utilization.value()).collect::<Result<_, _>>()?,
            durations: phases.iter().map(hours).collect::<Result<_, _>>()?,
            ambient: thermal.ambient.value()?,
            self_heating: thermal.self_heating.value()?,
            neighbour_heating: thermal.neighbour_heating.value_if(cores > 1)?,
            black: Black {
                a0: black.a0.value()?,
                current_density: black.current_density.value()?,
                exponent: black.exponent.value()?,
                activation_energy: black.activation_energy.value()?,
            },
        };
        if let Err(message) = mesh.check_mttf_range() {
            diagnostics.refuse(&scenario.electromigration, message);
        }
        diagnostics.ensure_no_problems()?;
        Ok(mesh)
    }

    /// Checks that the MTTFs of the coolest and the hottest core are within the simulation's numeric range.
    fn check_mttf_range(&self) -> Result<(), String> {
        let hottest = self.ambient + self.self_heating + 4.0 * self.neighbour_heating;
        for kelvin in [self.ambient, hottest] {
            let hours = self.black.mean_life(kelvin);
            if !SCALE_RANGE.contains(&hours) {
                let [kelvin, hours, min, max] =
                    [kelvin, hours, *SCALE_RANGE.start(), *SCALE_RANGE.end()].map(format_number);
                return Err(format!(
                    "These constants give a core at {kelvin} K a mean life of {hours} hours, \
                     outside the range of {min} to {max}."
                ));
            }
        }
        Ok(())
    }

    pub fn cores(&self) -> usize {
        self.rows * self.cols
    }

    /// Returns the utilisation required of each surviving core. Above 1, the chip is overloaded.
    pub fn core_utilization(&self, failures: usize, phase: usize) -> f64 {
        self.utilizations[phase] * self.cores() as f64 / (self.cores() - failures) as f64
    }

    pub fn kelvin(&self, failures: usize, live_neighbours: usize, phase: usize) -> f64 {
        self.ambient
            + self.core_utilization(failures, phase).min(1.0)
                * (self.self_heating + self.neighbour_heating * live_neighbours as f64)
    }

    pub fn ageing(&self, shape: f64) -> Ageing {
        let tolerated = |phase: usize| {
            let needed = (self.utilizations[phase] * self.cores() as f64 / MAX_UTILIZATION).ceil() as usize;
            self.cores() - needed.max(self.required)
        };
        let schedule = Schedule::new(
            self.durations.iter().enumerate().map(|(phase, &duration)| (duration, tolerated(phase))),
        );
        let mean_over_scale = libm::tgamma(1.0 + 1.0 / shape);
        let mut rates = Vec::new();
        for failures in 0..=schedule.max_tolerated {
            for neighbours in 0..MESH_GROUPS {
                rates.extend((0..schedule.phases()).map(|phase| {
                    mean_over_scale / self.black.mean_life(self.kelvin(failures, neighbours, phase))
                }));
            }
        }
        let layout = Layout::Mesh { rows: self.rows, cols: self.cols };
        Ageing {
            cores: self.cores(),
            shape,
            layout,
            wear_rates: WearRates::new(rates, &schedule),
            schedule,
            as_hottest: false,
        }
    }
}
