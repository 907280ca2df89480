//! The mixture that lives are drawn from. A path is weighted against all of it, so no one member has to suit it.

use super::{Outline, Path, Tilt, TiltedLives};
use crate::sampling::draws::Stream;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Member {
    Tilted(Tilt),
    /// The parts of a shortcut, each with the factor on its hazard.
    Boosted(Vec<(u32, f64)>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Proposal {
    /// Each after its share of the draws. The shares sum to 1.
    pub(super) members: Vec<(f64, Member)>,
    /// Where time has a scale: lives are pooled within this width in their logarithm.
    pub bin_width: f64,
}

impl Member {
    /// A shortcut answers only for the paths that take it, so that thousands of them cost little to weigh against.
    fn answers_for(&self, path: &Path) -> bool {
        match self {
            Self::Tilted(_) => true,
            Self::Boosted(boosts) => boosts.iter().all(|&(part, _)| path.parts[part as usize].1),
        }
    }

    /// A path's likelihood under this member, over its true one.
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
    /// One path, and its weight.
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
