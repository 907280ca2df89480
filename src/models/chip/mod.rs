//! From a floorplan and its power or temperatures to a lifetime (REST: Yamamoto and Ababei 2014).

mod findings;

pub use findings::ChipFindings;

use super::die::{self, Die, FirstOfMany, Heating, Source, series_life, series_plan};
use super::{Findings, Model, ModelEntry, Outcome};
use crate::fields::{Checked, Problems};
use crate::lifetime::Solver;
use crate::numeric::Progress;
use crate::sampling::{Estimate, Goal, Samples, Simulation};
use findings::{Assessment, assess};
use std::sync::OnceLock;

pub const ENTRY: ModelEntry = ModelEntry { name: "chip", fields: &[&die::SOURCES, &die::PHYSICS], read };

struct Chip {
    die: Die,
    source: Source,
    assessment: OnceLock<Result<Assessment, Problems>>,
}

fn read(scenario: &Checked, problems: &mut Problems) -> Option<Box<dyn Model>> {
    let given = ["synthetic", "power", "temperatures"].map(|key| scenario.get(key).is_given());
    match given {
        [false, false, false] => {
            problems.add("power", "Missing. Give each block's power, or its temperatures.")
        }
        [true, true, _] | [true, _, true] => problems
            .add("synthetic", "A synthetic chip has its own power. With a file, give a floorplan instead."),
        [_, true, true] => problems.add("temperatures", "Give power or temperatures, not both."),
        _ => {}
    }
    if !given[0] && !scenario.get("floorplan").is_given() {
        problems.add("floorplan", "Missing. Give a floorplan, or a synthetic chip.");
        return None;
    }
    let mut die = Die::read(scenario, problems)?;
    let watts = if given[0] { Some(die::synthetic_watts(scenario.get("synthetic"))?) } else { None };
    if !given[2] {
        die.check_solvable(problems);
    }
    let source = match (watts, scenario.text("power")) {
        (Some(watts), _) => Source { heating: Heating::Watts(watts), samples: None },
        (None, Some(text)) => die.read_power(text).map_err(|message| problems.add("power", message)).ok()?,
        (None, None) => {
            let read =
                die.read_temperatures(scenario.text("temperatures")?, scenario.text("temperatureUnit")?);
            read.map_err(|message| problems.add("temperatures", message)).ok()?
        }
    };
    Some(Box::new(Chip { die, source, assessment: OnceLock::new() }))
}

impl Chip {
    fn assessment(&self, progress: Progress) -> Result<&Assessment, Problems> {
        self.assessment
            .get_or_init(|| assess(&self.die, &self.source, progress))
            .as_ref()
            .map_err(Clone::clone)
    }

    fn planned(&self) -> &Assessment {
        self.assessment(&|_| {}).expect("the plan has shown that the chip can be assessed")
    }
}

impl Model for Chip {
    fn time_unit(&self) -> &str {
        "years"
    }

    fn plan(&self, solver: &Solver, progress: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        self.assessment(progress).map(|_| series_plan(solver))
    }

    fn simulation(&self, _: u32) -> Box<dyn Simulation + '_> {
        Box::new(FirstOfMany::new(&self.die.wear, &self.planned().rates))
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let Assessment { findings, warnings, .. } = self.planned();
        let mean = findings.first_failure_mttf;
        // A long trace of temperatures is gathered in bins.
        let error =
            if findings.temperature_unit.is_some() && findings.samples > Some(1) { 1e-6 } else { 1e-10 };
        let lifetime =
            series_life(Estimate::around(mean, error * mean), self.die.wear.shape, solver, samples)?;
        Some(Outcome { lifetime, findings: Findings::Chip(findings.clone()), warnings: warnings.clone() })
    }
}
