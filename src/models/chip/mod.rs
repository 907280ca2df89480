//! From a floorplan and its power or temperatures to a lifetime (REST: Yamamoto and Ababei 2014).

mod degradation;
mod findings;

pub use findings::ChipFindings;

use super::die::{self, Die, FirstOfMany, Heating, Source, series_life, series_plan};
use super::{Findings, MAIN, Model, ModelEntry, Outcome, no_answer, not_exact};
use crate::fields::{Checked, Problems};
use crate::lifetime::{Answer, Lifetime, Method, Question, Solver};
use crate::numeric::{Progress, part_of};
use crate::sampling::{Estimate, Goal, Samples, Simulation};
pub use degradation::DegradationFindings;
use degradation::{Degradation, Prepared};
use findings::{Assessment, assess};
use std::sync::OnceLock;

pub const ENTRY: ModelEntry = ModelEntry {
    name: "chip",
    fields: &[&die::SOURCES, &die::PHYSICS, &[degradation::DEGRADATION]],
    read,
    take: |object, problems| read(&object.rest(), problems),
};

struct Chip {
    die: Die,
    source: Source,
    degradation: Option<Degradation>,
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
    let mut source = match (watts, scenario.text("power")) {
        (Some(watts), _) => Source { heating: Heating::Watts(watts), samples: None },
        (None, Some(text)) => die.read_power(text).map_err(|message| problems.add("power", message)).ok()?,
        (None, None) => {
            let read =
                die.read_temperatures(scenario.text("temperatures")?, scenario.text("temperatureUnit")?);
            read.map_err(|message| problems.add("temperatures", message)).ok()?
        }
    };
    let degradation = match (scenario.get("degradation"), &mut source.heating) {
        (fields, _) if !fields.is_given() => None,
        (fields, Heating::Watts(watts)) if problems.is_empty() => {
            Some(Degradation::read(fields, &mut die, watts, problems)?)
        }
        (_, Heating::Watts(_)) => return None,
        _ => {
            problems.add(
                "degradation",
                "This needs power in place of temperatures, because they change after each failure.",
            );
            return None;
        }
    };
    Some(Box::new(Chip { die, source, degradation, assessment: OnceLock::new() }))
}

const PLANNED: &str = "the plan has shown that the chip can be solved";

impl Chip {
    fn assessment(&self, progress: Progress) -> Result<&Assessment, Problems> {
        self.assessment
            .get_or_init(|| assess(&self.die, &self.source, progress))
            .as_ref()
            .map_err(Clone::clone)
    }

    fn degrading(&self, progress: Progress) -> Result<Option<Prepared<'_>>, Problems> {
        let share = if self.degradation.is_some() { 0.4 } else { 1.0 };
        let first_failure = self.assessment(&part_of(progress, 0.0, share))?.findings.first_failure_mttf;
        self.degradation
            .as_ref()
            .map(|degradation| degradation.prepare(&self.die, first_failure, &part_of(progress, share, 1.0)))
            .transpose()
    }

    fn dies_at_first_failure(&self) -> bool {
        self.degradation.as_ref().is_none_or(Degradation::is_series)
    }
}

impl Model for Chip {
    fn time_unit(&self) -> &str {
        "years"
    }

    fn plan(&self, solver: &Solver, seed: u64, progress: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        if solver.method == Some(Method::Exact) && !self.dies_at_first_failure() {
            return Err(not_exact(
                "the chip outlives its first failure, after which its temperatures change",
            ));
        }
        let share = if self.degradation.as_ref().is_some_and(Degradation::searches) { 0.05 } else { 1.0 };
        let Some(degrading) = self.degrading(&part_of(progress, 0.0, share))? else {
            return Ok(series_plan(solver));
        };
        degrading.search(solver.sampling, seed, &part_of(progress, share, 1.0));
        // Even where the mean is exact, the causes and the working cores are sampled.
        Ok(vec![(
            MAIN,
            if self.dies_at_first_failure() && series_plan(solver).is_empty() {
                Goal::Curve
            } else {
                solver.full_goal()
            },
        )])
    }

    fn simulation(&self, _: u32) -> Box<dyn Simulation + '_> {
        match self.degrading(&|_| {}).expect(PLANNED) {
            Some(degrading) => Box::new(degrading.lives()),
            None => {
                Box::new(FirstOfMany::new(&self.die.wear, &self.assessment(&|_| {}).expect(PLANNED).rates))
            }
        }
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let Assessment { findings, warnings, .. } = self.assessment(&|_| {}).ok()?;
        let (mut findings, mut warnings, mean) =
            (findings.clone(), warnings.clone(), findings.first_failure_mttf);
        let mut lifetime = if self.dies_at_first_failure() {
            // A long trace of temperatures is gathered in bins.
            let error =
                if findings.temperature_unit.is_some() && findings.samples > Some(1) { 1e-6 } else { 1e-10 };
            series_life(Estimate::around(mean, error * mean), self.die.wear.shape, solver, samples)?
        } else {
            Lifetime::sampled(samples.get(MAIN)?, None, solver)
        };
        if let Some(degrading) = self.degrading(&|_| {}).ok()? {
            findings.degradation =
                Some(degrading.findings(samples.get(MAIN)?, solver.sampling, &mut warnings));
            lifetime.trials = Some(samples.get(MAIN)?.trials());
        }
        Some(Outcome {
            notices: Vec::new(),
            lifetime,
            findings: Findings::Chip(Box::new(findings)),
            warnings,
        })
    }

    fn answer(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        self.degrading(&|_| {})?
            .and_then(|degrading| degrading.answer(&self.die, question, seed))
            .ok_or_else(no_answer)
    }
}
