//! What the `chip` and `management` models share: a die's blocks and tiles, what heats them, and how heat wears them.

mod columns;
mod fields;
mod package;
mod series;
mod synthetic;
mod tile_names;
mod tiling;
mod wear;

pub use columns::match_columns;
pub use fields::{FLOORPLAN, PHYSICS, SOURCES, SYNTHETIC_LAYOUT};
pub use series::{FirstOfMany, series_life, series_plan, series_rates};
pub use synthetic::{synthetic_shares, synthetic_watts};
pub use tiling::{TILES, Tile, Tiling};
pub use wear::Wear;

use crate::fields::{Checked, Problems, fold_case, quote};
use crate::formats::floorplan::read_floorplan;
use crate::formats::kind::{FileKind, expect_kind};
use crate::physics::ZERO_CELSIUS;
use crate::physics::floorplan::Floorplan;
use crate::physics::heat::Package;
use columns::{Digest, detect_celsius, mean_watts};

pub struct Die {
    pub plan: Floorplan,
    pub routers: Vec<bool>,
    /// The blocks that start switched off, and do not age.
    pub dormant: Vec<bool>,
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
    /// Without a floorplan, the chip is the synthetic one.
    pub fn read(scenario: &Checked, problems: &mut Problems) -> Option<Self> {
        let mut warnings = Vec::new();
        let plan = match (scenario.get("synthetic").is_given(), scenario.get("floorplan").is_given()) {
            (_, false) => synthetic::floorplan(scenario.get("synthetic")),
            (false, true) => scenario.text("floorplan").and_then(|text| {
                let plan = expect_kind(text, &[FileKind::Floorplan])
                    .and_then(|()| read_floorplan(text, &mut warnings));
                plan.map_err(|message| problems.add("floorplan", message)).ok()
            }),
            (true, true) => {
                problems.add("floorplan", "Give a floorplan or a synthetic chip, not both.");
                None
            }
        };
        let (package, ambient) = package::read(scenario.get("package"), problems, &mut warnings)?;
        let wear = Wear::read(scenario, ambient, problems)?;
        let plan = plan?;
        let words: Vec<String> = scenario
            .list("routerNames")?
            .iter()
            .filter_map(Checked::as_text)
            .filter(|word| !word.is_empty())
            .map(fold_case)
            .collect();
        let routers =
            plan.names.iter().map(|name| words.iter().any(|word| fold_case(name).contains(word))).collect();
        Some(Self { dormant: vec![false; plan.blocks.len()], plan, routers, package, wear, warnings })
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
