//! The mixture proposal. Paths are weighted against the whole mixture, so no single component has to fit them all.

use super::{Path, Tilt, TiltLayout, TiltedSimulation};
use crate::sampling::draws::Stream;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum MixtureComponent {
    Tilted(Tilt),
    /// The parts of one failure path, each with its hazard multiplier.
    Boosted(Vec<(u32, f64)>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Proposal {
    /// (Mixture weight, component) pairs. The weights sum to 1.
    pub(super) members: Vec<(f64, MixtureComponent)>,
    /// Bin width in ln(lifetime), for models that are not scale-free.
    pub bin_width: f64,
}

impl MixtureComponent {
    /// Whether this component covers `path`. A boost does only if all its parts failed, so thousands are cheap.
    fn covers(&self, path: &Path) -> bool {
        match self {
            Self::Tilted(_) => true,
            Self::Boosted(boosts) => boosts.iter().all(|&(part, _)| path.parts[part as usize].1),
        }
    }

    /// Returns the likelihood ratio of `path` under this component to that under the true distribution.
    fn likelihood_ratio(&self, path: &Path, layout: &TiltLayout) -> f64 {
        libm::exp(match self {
            Self::Tilted(tilt) => tilt.log_likelihood_ratio(path, layout),
            Self::Boosted(boosts) => {
                let added_hazard: f64 =
                    boosts.iter().map(|&(part, boost)| (boost - 1.0) * path.parts[part as usize].0).sum();
                let log_boosts: f64 = boosts.iter().map(|&(_, boost)| libm::log(boost)).sum();
                log_boosts - path.failure_count() * libm::log1p(added_hazard / path.hazard())
            }
        })
    }
}

impl Proposal {
    /// Samples one path, and returns it with its importance weight.
    pub(super) fn draw(
        &self,
        simulation: &dyn TiltedSimulation,
        layout: &TiltLayout,
        random: &mut Stream,
    ) -> (Path, f64) {
        let mut remaining = random.uniform();
        let is_reached = |(weight, _): &&(f64, MixtureComponent)| {
            remaining -= weight;
            remaining < 0.0
        };
        let (_, chosen) = self.members.iter().find(is_reached).unwrap_or(&self.members[0]);
        let mut path = Path::empty(layout);
        match chosen {
            MixtureComponent::Tilted(tilt) => simulation.simulate(tilt, &[], random, &mut path),
            MixtureComponent::Boosted(boosts) => {
                simulation.simulate(&Tilt::identity(layout), boosts, random, &mut path)
            }
        }
        if !chosen.covers(&path) {
            return (path, 0.0);
        }
        let covering = self.members.iter().filter(|(_, component)| component.covers(&path));
        let ratio: f64 =
            covering.map(|(weight, component)| weight * component.likelihood_ratio(&path, layout)).sum();
        (path, 1.0 / ratio)
    }
}
