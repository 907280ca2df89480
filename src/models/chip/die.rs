//! A chip as the scenario describes it: blocks, what heats them, and how heat wears them.

use super::columns::{Digest, detect_celsius, mean_watts};
use super::wear::Wear;
use super::{package, synthetic};
use crate::fields::{Checked, Problems, quote};
use crate::formats::floorplan::read_floorplan;
use crate::formats::kind::{FileKind, expect_kind};
use crate::physics::ZERO_CELSIUS;
use crate::physics::floorplan::Floorplan;
use crate::physics::heat::Package;

pub struct Die {
    pub plan: Floorplan,
    pub routers: Vec<bool>,
    pub package: Package,
    pub wear: Wear,
    pub warnings: Vec<String>,
}

/// For each block: its temperatures in kelvin, each with its share of the time.
pub type Profiles = Vec<Vec<(f64, f64)>>;

pub enum Heating {
    Watts(Vec<f64>),
    Measured { profiles: Profiles, celsius: bool },
}

/// What heats the blocks, and how many samples the file had, if there was one.
pub struct Source {
    pub heating: Heating,
    pub samples: Option<usize>,
}

impl Die {
    /// Also gives the watts of a synthetic chip.
    pub fn read(scenario: &Checked, problems: &mut Problems) -> Option<(Self, Option<Vec<f64>>)> {
        let mut warnings = Vec::new();
        let plan = match (scenario.get("synthetic").is_given(), scenario.get("floorplan").is_given()) {
            (true, false) => {
                synthetic::generate(scenario.get("synthetic")).map(|(plan, watts)| (plan, Some(watts)))
            }
            (false, true) => scenario.text("floorplan").and_then(|text| {
                let plan = expect_kind(text, &[FileKind::Floorplan])
                    .and_then(|()| read_floorplan(text, &mut warnings));
                plan.map(|plan| (plan, None)).map_err(|message| problems.add("floorplan", message)).ok()
            }),
            (both, _) => {
                problems.add(
                    "floorplan",
                    if both {
                        "Give a floorplan or a synthetic chip, not both."
                    } else {
                        "Missing. Give a floorplan, or a synthetic chip."
                    },
                );
                None
            }
        };
        let (package, ambient) = package::read(scenario.get("package"), problems, &mut warnings)?;
        let wear = Wear::read(scenario, ambient, problems)?;
        let (plan, watts) = plan?;
        let words: Vec<String> = scenario
            .list("routerNames")?
            .iter()
            .filter_map(Checked::as_text)
            .filter(|word| !word.is_empty())
            .map(str::to_lowercase)
            .collect();
        let routers = plan
            .names
            .iter()
            .map(|name| words.iter().any(|word| name.to_lowercase().contains(word)))
            .collect();
        Some((Self { plan, routers, package, wear, warnings }, watts))
    }

    /// Refuses a die whose temperatures cannot be solved for.
    pub fn check_solvable(&self, problems: &mut Problems) {
        match self.plan.unplaced {
            Some(block) => {
                let name = quote(&self.plan.names[block]);
                problems.add("floorplan", format!("{name} has no position, so heat cannot be solved for. Give left and bottom, or temperatures in place of power."));
            }
            None => package::check_fit(&self.package, &self.plan.blocks, problems),
        }
    }

    /// For each block, one over its mean life under one cause at an acceleration of 1.
    pub fn base_rates(&self) -> Vec<f64> {
        let area = self.plan.blocks.iter().map(|block| block.area()).sum();
        self.plan.blocks.iter().map(|block| self.wear.base_rate(block.area(), area)).collect()
    }

    pub fn read_power(&mut self, text: &str) -> Result<Source, String> {
        let digest = Digest::of(text, false)?;
        let columns = digest.for_blocks(&self.plan.names, "power", &mut self.warnings)?;
        Ok(Source {
            heating: Heating::Watts(mean_watts(&columns, &self.plan.names)?),
            samples: Some(digest.samples),
        })
    }

    pub fn read_temperatures(&mut self, text: &str, unit: &str) -> Result<Source, String> {
        let digest = Digest::of(text, true)?;
        let columns = digest.for_blocks(&self.plan.names, "temperature", &mut self.warnings)?;
        let celsius = if unit == "auto" { detect_celsius(&columns)? } else { unit == "celsius" };
        let zero = if celsius { ZERO_CELSIUS } else { 0.0 };
        for (column, name) in columns.iter().zip(&self.plan.names) {
            for (value, line) in [column.least, column.most] {
                self.wear.check(name, value + zero).map_err(|message| format!("Line {line}: {message}"))?;
            }
        }
        if unit == "auto" && celsius && columns.iter().any(|column| column.mean < 10.0) {
            self.warnings.push(
                "Some temperatures are read as under 10 °C. If these are watts, give the file as power."
                    .into(),
            );
        }
        let profiles = columns
            .iter()
            .map(|column| column.profile.iter().map(|&(value, share)| (value + zero, share)).collect())
            .collect();
        Ok(Source { heating: Heating::Measured { profiles, celsius }, samples: Some(digest.samples) })
    }
}
