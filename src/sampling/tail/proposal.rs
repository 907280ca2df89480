//! The mixture proposal. Paths are weighted against the whole mixture, so no single component has to fit them all.

use super::{Outline, Path, Tilt, TiltedLives};
use crate::sampling::draws::Stream;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Member {
    Tilted(Tilt),
    /// The parts of one failure path, each with its hazard multiplier.
    Boosted(Vec<(u32, f64)>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Proposal {
    /// (Mixture weight, component) pairs. The weights sum to 1.
    pub(super) members: Vec<(f64, Member)>,
    /// Bin width in ln(lifetime), for models that are not scale-free.
    pub bin_width: f64,
}

impl Member {
    /// Whether this component covers `path`. A boost does only if all its parts failed, so thousands are cheap.
    fn answers_for(&self, path: &Path) -> bool {
        match self {
            Self::Tilted(_) => true,
            Self::Boosted(boosts) => boosts.iter().all(|&(part, _)| path.parts[part as usize].1),
        }
    }

    /// Returns the likelihood ratio of `path` under this component to that under the true distribution.
    fn ratio(&self, path: &Path, outline: &Outline) -> f64 {
        libm::exp(match self {
            Self::Tilted(tilt) => tilt.log_ratio(path, outline),
            Self::Boosted(boosts) => {
                let added: f64 =
                    boosts.iter().map(|&(part, boost)| (boost - 1.0) * path.parts[part as usize].0).sum();
                let log_boosts: f64 = boosts.iter().map(|&(_, boost)| libm::log(boost)).sum();
                log_boosts - path.failure_count() * libm::log1p(added / path.hazard())
            }
        })
    }
}

impl Proposal {
    /// Samples one path, and returns it with its importance weight.
    pub(super) fn draw(
        &self,
        lives: &dyn TiltedLives,
        outline: &Outline,
        random: &mut Stream,
    ) -> (Path, f64) {
        let mut place = random.uniform();
        let is_reached = |(share, _): &&(f64, Member)| {
            place -= share;
            place < 0.0
        };
        let (_, drawn) = self.members.iter().find(is_reached).unwrap_or(&self.members[0]);
        let mut path = Path::empty(outline);
        match drawn {
            Member::Tilted(tilt) => lives.live(tilt, &[], random, &mut path),
            Member::Boosted(boosts) => lives.live(&Tilt::none(outline), boosts, random, &mut path),
        }
        if !drawn.answers_for(&path) {
            return (path, 0.0);
        }
        let answering = self.members.iter().filter(|(_, member)| member.answers_for(&path));
        let ratio: f64 = answering.map(|(share, member)| share * member.ratio(&path, outline)).sum();
        (path, 1.0 / ratio)
    }
}
