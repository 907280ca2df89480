//! A mesh of cores that share the work evenly, heat their neighbours, and wear by electromigration.

use super::ageing::{Ageing, Layout, MESH_GROUPS};
use super::schedule::{Paces, Schedule};
use crate::fields::{Checked, Problems, grouped, show};
use crate::formats::aging_table::SCALES;
use crate::physics::black::Black;

/// A share of exactly 1 must survive rounding.
const FULL_SHARE: f64 = 1.0 + 1e-9;
/// The most phases times cores: five rates are kept for each pair.
const MOST_PHASE_CORES: usize = 2_000_000;

#[derive(Clone, Debug)]
pub struct Mesh {
    pub rows: usize,
    pub cols: usize,
    pub required: usize,
    pub utilizations: Vec<f64>,
    durations: Vec<f64>,
    ambient: f64,
    self_heating: f64,
    neighbour_heating: f64,
    black: Black,
}

impl Mesh {
    pub fn read(scenario: &Checked, problems: &mut Problems) -> Option<Self> {
        for key in ["rows", "cols", "workload"].into_iter().filter(|key| !scenario.get(key).is_given()) {
            problems.add(key, "Missing. Give rows, cols and workload, or else an agingTable.");
        }
        if scenario.get("period").is_given() {
            problems.add(
                "period",
                "This goes with an agingTable. In a workload, each phase has its own duration.",
            );
        }
        let phases = scenario.list("workload").unwrap_or_default();
        for (index, phase) in phases.iter().enumerate() {
            if phases.len() > 1 && !phase.get("duration").is_given() {
                problems.add(
                    format!("workload.{index}.duration"),
                    "Missing. With several phases, each needs its length in hours.",
                );
            }
        }
        let (rows, cols, required) =
            (scenario.count("rows")?, scenario.count("cols")?, scenario.count("required").unwrap_or(1));
        if required > rows * cols {
            problems.add(
                "required",
                format!(
                    "Must be at most the {} cores of the mesh, not {}.",
                    grouped((rows * cols) as u64),
                    grouped(required as u64)
                ),
            );
        }
        if rows * cols * phases.len() > MOST_PHASE_CORES {
            problems.add(
                "workload",
                format!(
                    "A mesh of this size takes at most {} phases, not {}.",
                    MOST_PHASE_CORES / (rows * cols),
                    phases.len()
                ),
            );
        }
        let (thermal, wear) = (scenario.get("thermal"), scenario.get("electromigration"));
        let mesh = Self {
            rows,
            cols,
            required,
            utilizations: phases.iter().map(|phase| phase.number("utilization")).collect::<Option<_>>()?,
            durations: phases.iter().map(|phase| phase.number("duration").unwrap_or(1.0)).collect(),
            ambient: thermal.number("ambientK")?,
            self_heating: thermal.number("selfHeatingK")?,
            neighbour_heating: thermal.number("neighbourHeatingK")?,
            black: Black {
                a0: wear.number("a0")?,
                current_density: wear.number("currentDensity")?,
                exponent: wear.number("exponent")?,
                activation_energy: wear.number("activationEnergyEv")?,
            },
        };
        let hottest = mesh.ambient + mesh.self_heating + 4.0 * mesh.neighbour_heating;
        if let Some(kelvin) = [mesh.ambient, hottest]
            .into_iter()
            .find(|&kelvin| !SCALES.contains(&mesh.black.mean_life(kelvin)))
        {
            let (life, limits) = (
                show(mesh.black.mean_life(kelvin)),
                format!("{} to {}", show(*SCALES.start()), show(*SCALES.end())),
            );
            problems.add("electromigration", format!("These constants give a core at {} K a mean life of {life} hours, outside the range of {limits}.", show(kelvin)));
        }
        problems.is_empty().then_some(mesh)
    }

    pub fn cores(&self) -> usize {
        self.rows * self.cols
    }

    /// The share of the time that each surviving core would have to be busy.
    pub fn share(&self, failures: usize, phase: usize) -> f64 {
        self.utilizations[phase] * self.cores() as f64 / (self.cores() - failures) as f64
    }

    pub fn kelvin(&self, failures: usize, live_neighbours: usize, phase: usize) -> f64 {
        self.ambient
            + self.share(failures, phase).min(1.0)
                * (self.self_heating + self.neighbour_heating * live_neighbours as f64)
    }

    pub fn ageing(&self, shape: f64) -> Ageing {
        let tolerated = |phase: usize| {
            let needed = (self.utilizations[phase] * self.cores() as f64 / FULL_SHARE).ceil() as usize;
            self.cores() - needed.max(self.required)
        };
        let schedule = Schedule::new(
            self.durations.iter().enumerate().map(|(phase, &duration)| (duration, tolerated(phase))),
        );
        let mean_over_scale = libm::tgamma(1.0 + 1.0 / shape);
        let mut rates = Vec::new();
        for failures in 0..=schedule.most_tolerated {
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
            paces: Paces::new(rates, &schedule),
            schedule,
            as_hottest: false,
        }
    }
}
