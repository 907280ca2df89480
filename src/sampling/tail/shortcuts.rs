//! Ways to die that take fewer failures than usual. However rare they are, they dominate far enough out.

use crate::numeric::poisson::at_least;

/// A shortcut's parts are each given this much hazard, in the time that the others take for the further failures.
const PART_HAZARD: f64 = 2.5;

/// A chip's shortcuts. Time must have no scale of its own.
#[derive(Clone, Debug, Default)]
pub struct Shortcuts {
    /// Each part's cumulative hazard at time 1, in the new chip.
    pub part_hazards: Vec<f64>,
    /// The likeliest of them.
    pub ways: Vec<Shortcut>,
}

/// The chip dies once all of `parts` have failed, and so many `further` others.
#[derive(Clone, Debug)]
pub struct Shortcut {
    /// By their numbers.
    pub parts: Vec<usize>,
    /// Whichever they are.
    pub further: usize,
}

impl Shortcuts {
    /// Roughly each one's chance, when the hazards are `growth` times those at time 1.
    pub(super) fn chances(&self, growth: f64) -> Vec<f64> {
        let total: f64 = self.part_hazards.iter().sum();
        let chance = |way: &Shortcut| {
            let failed = way.parts.iter().map(|&part| -libm::expm1(-growth * self.part_hazards[part]));
            failed.product::<f64>() * at_least(way.further as u32, growth * total)
        };
        self.ways.iter().map(chance).collect()
    }

    /// The factors on its parts' hazards that make a shortcut common.
    pub(super) fn boosts(&self, way: usize) -> Vec<(u32, f64)> {
        let Shortcut { parts, further } = &self.ways[way];
        let each = PART_HAZARD * self.part_hazards.iter().sum::<f64>() / (*further as f64).max(0.5);
        parts.iter().map(|&part| (part as u32, (each / self.part_hazards[part]).max(1.0))).collect()
    }
}
