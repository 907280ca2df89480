//! Converts a McPAT report to a floorplan with power. The report has no positions, so blocks are placed here.

mod apportion;
mod entries;
mod parts;

use crate::fields::Notice;
use crate::physics::floorplan::{Floorplan, Rectangle};
use crate::physics::placement::{bisect, mesh, strips};
use apportion::Part;
use entries::Report;
use parts::Parts;

pub use entries::is_report;

/// A report's parts, laid out on a square die.
pub struct PlacedChip {
    pub plan: Floorplan,
    /// Each block's power.
    pub watts: Vec<f64>,
    /// For each core, its tile's name and block indices.
    pub tiles: Vec<(String, Vec<usize>)>,
    /// Whether the report gives the leakage with power gating too.
    pub has_gating: bool,
}

fn total_area(parts: &[Part]) -> f64 {
    parts.iter().map(|part| part.area).sum()
}

impl PlacedChip {
    /// Reads a report. If `is_gated`, uses the leakage with power gating where the report gives it.
    pub fn read(text: &str, is_gated: bool, notices: &mut Vec<Notice>) -> Result<Self, String> {
        let report = Report::read(text, is_gated)?;
        let Parts { tiles, shared } = Parts::from_report(&report, notices)?;
        let tile_areas: Vec<f64> = tiles.iter().map(|tile| total_area(tile)).collect();
        let areas = [tile_areas.iter().sum(), total_area(&shared)];
        let side = 1e-3 * (areas[0] + areas[1]).sqrt();
        let bands = strips(Rectangle { corner: [0.0; 2], size: [side; 2] }, 1, &areas);
        let plan = Floorplan { names: Vec::new(), blocks: Vec::new(), unplaced: None };
        let mut chip = Self { plan, watts: Vec::new(), tiles: Vec::new(), has_gating: report.has_gating() };
        for (index, (parts, region)) in tiles.iter().zip(mesh(bands[0], &tile_areas)).enumerate() {
            let (name, first) = (format!("core{index}"), chip.watts.len());
            chip.add(&format!("{name}_"), parts, region);
            chip.tiles.push((name, (first..chip.watts.len()).collect()));
        }
        chip.add("", &shared, bands[1]);
        Ok(chip)
    }

    fn add(&mut self, prefix: &str, parts: &[Part], region: Rectangle) {
        let areas: Vec<f64> = parts.iter().map(|part| part.area).collect();
        self.plan.blocks.extend(bisect(region, &areas));
        for part in parts {
            self.plan.names.push(format!("{prefix}{}", part.name));
            self.watts.push(part.watts);
        }
    }
}
