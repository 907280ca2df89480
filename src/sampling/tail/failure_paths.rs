//! Failure paths (cut sets) that need fewer failures than usual. However rare, they dominate the far lower tail.

use crate::numeric::poisson::at_least;

/// Cumulative hazard that each boosted part accumulates in the time that the `further` failures take.
const PART_HAZARD: f64 = 2.5;

/// A chip's short failure paths. The model must be scale-free.
#[derive(Clone, Debug, Default)]
pub struct FailurePaths {
    /// Each part's cumulative hazard at time 1, before any failure.
    pub part_hazards: Vec<f64>,
    /// The most probable failure paths.
    pub paths: Vec<FailurePath>,
}

/// A failure path: the chip fails once all of `parts`, and `further` other units, have failed.
#[derive(Clone, Debug)]
pub struct FailurePath {
    /// Indices of the parts that must fail.
    pub parts: Vec<usize>,
    /// Number of additional failures, of any units.
    pub further: usize,
}

impl FailurePaths {
    /// Returns each path's approximate probability when the cumulative hazards are `hazard_scale` times those at time 1.
    pub(super) fn probabilities(&self, hazard_scale: f64) -> Vec<f64> {
        let total: f64 = self.part_hazards.iter().sum();
        let probability = |path: &FailurePath| {
            let failed = path.parts.iter().map(|&part| -libm::expm1(-hazard_scale * self.part_hazards[part]));
            failed.product::<f64>() * at_least(path.further as u32, hazard_scale * total)
        };
        self.paths.iter().map(probability).collect()
    }

    /// Returns the (part, hazard multiplier) pairs that make failure path `path` likely.
    pub(super) fn boosts(&self, path: usize) -> Vec<(u32, f64)> {
        let FailurePath { parts, further } = &self.paths[path];
        let boosted_hazard = PART_HAZARD * self.part_hazards.iter().sum::<f64>() / (*further as f64).max(0.5);
        parts.iter().map(|&part| (part as u32, (boosted_hazard / self.part_hazards[part]).max(1.0))).collect()
    }
}
