//! The pilot run, which climbs down a ladder of ever earlier times and fits a tilt to each.

use super::proposal::{Member, Proposal};
use super::{Outline, Path, Shortcuts, Tail, Tilt, TiltedLives, WeightedLives};
use crate::numeric::Progress;
use crate::numeric::poisson::at_least;
use crate::numeric::sort::ascending;
use crate::sampling::draws::Stream;
use serde::{Deserialize, Serialize};

/// Each rung is so many times rarer than the one before.
const RUNG_RATIO: f64 = 30.0;
/// The ladder ends at the first rung below this share.
const RAREST: f64 = 1e-17;
const MOST_ROUNDS: u64 = 80;
/// A round takes about this long, within its limits of trials.
const ROUND_NANOSECONDS: f64 = 3e6;
/// A very large chip's round takes far longer, and tells of its progress about this often.
const REPORT_NANOSECONDS: f64 = 1e8;
/// A tilt is not fitted to fewer lives that ended in time.
const LEAST_HITS: usize = 8;
/// The share of the draws that is spread over all rungs, whatever the aims.
const EVEN_SHARE: f64 = 0.25;
/// The most of a rung's draws that go to shortcuts.
const SHORTCUT_SHARE: f64 = 0.75;
/// The share of them in which sturdy units fail as often as the others. One of those may be fatal, and would never be seen.
const EVENED_SHARE: f64 = 0.4;
const MOST_SHORTCUTS: usize = 3000;
/// The ladder's span of times is cut into so many bins.
const BINS: f64 = 4096.0;
/// However steep the curve is, a share is narrowed to so many times the precision asked of its time.
const LOOSEST: f64 = 5.0;

/// What a sample of the tail is for.
#[derive(Default)]
pub struct Wanted {
    /// The share failed by each of these times.
    pub times: Vec<Aim>,
    /// The time by which this share has failed, and its precision.
    pub life: Option<(f64, f64)>,
    /// The whole curve from this share up, and its precision.
    pub curve: Option<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Aim {
    pub time: f64,
    /// The half-width to which the share failed by then is narrowed, over that share.
    pub precision: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TailPlan {
    pub proposal: Proposal,
    pub aims: Vec<Aim>,
    pub shape: Option<f64>,
    /// Before this time, failures are too rare to be resolved.
    pub earliest: f64,
    /// About the median life.
    pub typical: f64,
}

struct Rung {
    time: f64,
    share: f64,
    tilt: Tilt,
}

struct Pilot<'a> {
    lives: &'a dyn TiltedLives,
    outline: Outline,
    shortcuts: Shortcuts,
}

struct Round {
    paths: Vec<Path>,
    weights: Vec<f64>,
    weighted: WeightedLives,
}

impl Round {
    fn tail(&self, outline: &Outline) -> Tail<'_> {
        Tail { lives: &self.weighted, trials: self.paths.len() as f64, shape: outline.shape, z: 0.0 }
    }

    /// The tilt for the chips that die by `time`. `None` if too few did.
    fn fit(&self, outline: &Outline, time: f64) -> Option<Tilt> {
        let (mut weights, mut scales) = (Vec::new(), Vec::new());
        for (path, weight) in self.paths.iter().zip(&self.weights) {
            let (failures, mut scale) = (path.failure_count() as u32, 1.0);
            let mut chance = f64::from(path.life <= time);
            if let Some(shape) = outline.shape.filter(|_| failures > 0) {
                let allowed = path.hazard() * libm::pow(time / path.life, shape);
                chance = at_least(failures, allowed);
                // The mean hazard of the like paths that end in time, over this one's.
                scale = f64::from(failures) * at_least(failures + 1, allowed) / chance / path.hazard();
            }
            weights.push(weight * chance);
            scales.push(scale);
        }
        let hits = weights.iter().filter(|&&weight| weight > 0.0).count();
        (hits >= LEAST_HITS).then(|| Tilt::fit(outline, &self.paths, &weights, &scales))
    }
}

impl Pilot<'_> {
    fn round(&self, proposal: &Proposal, mut random: Stream, progress: Progress) -> Round {
        let least = if self.outline.shape.is_some() { 192.0 } else { 768.0 };
        let trials = (ROUND_NANOSECONDS / self.outline.cost).clamp(least, 4.0 * least) as usize;
        let mut round = Round { paths: Vec::new(), weights: Vec::new(), weighted: WeightedLives::default() };
        let between_reports = (REPORT_NANOSECONDS / self.outline.cost).max(1.0) as usize;
        for trial in 1..=trials {
            if trial % between_reports == 0 {
                progress(trial as f64 / trials as f64);
            }
            let (path, weight) = proposal.draw(self.lives, &self.outline, &mut random);
            round.weighted.add(&path, weight, &self.outline, 1e-6, &[]);
            round.paths.push(path);
            round.weights.push(weight);
        }
        round.weighted.merge(WeightedLives::default());
        round
    }

    /// Draws from the `rungs` in these proportions, and from the shortcuts that matter at each.
    fn mixture(&self, rungs: &[Rung], proportions: &[f64], bin_width: f64) -> Proposal {
        let mut members = Vec::new();
        let mut by_shortcut = vec![0.0; self.shortcuts.ways.len()];
        for (rung, proportion) in rungs.iter().zip(proportions) {
            let chances = self.shortcuts.chances(libm::pow(rung.time, self.outline.shape.unwrap_or(1.0)));
            // The chances are rough, so shortcuts get all their draws well before they make up the whole share.
            let whole = chances.iter().sum::<f64>().max(rung.share / 3.0).max(1e-300);
            let mut left = 1.0;
            for (own, chance) in by_shortcut.iter_mut().zip(chances) {
                *own += proportion * SHORTCUT_SHARE * chance / whole;
                left -= SHORTCUT_SHARE * chance / whole;
            }
            if let Some(evened) = rung.tilt.evened(&self.outline) {
                members.push((proportion * left * EVENED_SHARE, Member::Tilted(evened)));
                left *= 1.0 - EVENED_SHARE;
            }
            members.push((proportion * left, Member::Tilted(rung.tilt.clone())));
        }
        let likeliest = ascending(by_shortcut.iter().map(|share| -share)).into_iter().take(MOST_SHORTCUTS);
        for way in likeliest.filter(|&way| by_shortcut[way] > 2e-6) {
            members.push((by_shortcut[way], Member::Boosted(self.shortcuts.boosts(way))));
        }
        let total: f64 = members.iter().map(|member| member.0).sum();
        members.iter_mut().for_each(|member| member.0 /= total);
        Proposal { members, bin_width }
    }

    /// The rungs from the median down, and the aim for the life that is wanted.
    fn climb(&self, wanted: &Wanted, seed: u64, progress: Progress) -> (Vec<Rung>, Option<Aim>) {
        let outline = &self.outline;
        let earliest = wanted.times.iter().map(|aim| aim.time).fold(f64::INFINITY, f64::min);
        let rarest = wanted.life.iter().chain(&wanted.curve).map(|wanted| wanted.0).fold(1.0, f64::min);
        let mut rungs = vec![Rung { time: 0.0, share: 0.5, tilt: Tilt::none(outline) }];
        let (mut life_aim, mut hurried) = (None, None);
        let (depth, mut done) = (|share: f64| (libm::log(share) / libm::log(RAREST)).clamp(0.0, 1.0), 0.0);
        for number in 0..MOST_ROUNDS {
            let last = rungs.len() - 1;
            let drawn =
                Rung { tilt: hurried.take().unwrap_or_else(|| rungs[last].tilt.clone()), ..rungs[last] };
            let proposal = self.mixture(std::slice::from_ref(&drawn), &[1.0], 0.0);
            let round = self.round(&proposal, Stream::new(!seed, number), &|part| {
                progress(done + part * (depth(drawn.share) - done).max(0.0))
            });
            let (tail, rung) = (round.tail(outline), &mut rungs[last]);
            if number == 0 {
                rung.time = tail.time_of(0.5, round.paths[0].life);
            } else if let Some(tilt) = round.fit(outline, rung.time).filter(|_| last > 0) {
                (rung.share, rung.tilt) = (tail.share_and_error(rung.time).0, tilt);
            }
            let (time, share) = (rung.time, rung.share);
            done = depth(share).max(depth(drawn.share)).max(done);
            progress(done);
            if let Some((wanted, precision)) =
                wanted.life.filter(|life| life_aim.is_none() && share <= 3.0 * life.0)
            {
                let time = tail.time_of(wanted, time);
                let steepness = 1.0 / libm::log(time / tail.time_of(wanted / std::f64::consts::E, time));
                life_aim = Some(Aim { time, precision: precision * steepness.clamp(0.1, LOOSEST) });
            }
            if share < RAREST || (time <= earliest && share <= 3.0 * rarest) {
                break;
            }
            // Many chips may die at one moment, when a busier phase begins. The next rung must then lie before it.
            let next = tail.time_of(share / RUNG_RATIO, time).min(time * (1.0 - 1e-9));
            match round.fit(outline, next) {
                Some(tilt) => rungs.push(Rung { time: next, share: tail.share_and_error(next).0, tilt }),
                None => {
                    hurried =
                        Some(drawn.tilt.times(1.0 + 1.5 / round.paths[0].failure_count().max(1.0).sqrt()))
                }
            }
        }
        (rungs, life_aim)
    }
}

/// How to sample the tail of these `lives`.
pub fn plan_tail(lives: &dyn TiltedLives, wanted: &Wanted, seed: u64, progress: Progress) -> TailPlan {
    let pilot = Pilot { lives, outline: lives.outline(), shortcuts: lives.shortcuts() };
    let (rungs, life_aim) = pilot.climb(wanted, seed, progress);
    let (typical, earliest) = (rungs[0].time, rungs[rungs.len() - 1].time);
    let mut aims = wanted.times.clone();
    // A time before the last rung gets that rung's share as its bound.
    for aim in aims.iter_mut().filter(|aim| aim.time < earliest) {
        *aim = Aim { time: earliest, precision: LOOSEST * aim.precision };
    }
    aims.extend(life_aim);
    if let Some((start, precision)) = wanted.curve {
        let shown = rungs.iter().filter(|rung| rung.share > start / RUNG_RATIO);
        aims.extend(shown.map(|rung| Aim { time: rung.time, precision }));
    }
    // The trials that an aim takes go as one over the square of its precision. The rungs on both sides serve it.
    let mut needs = vec![0.0f64; rungs.len()];
    for Aim { time, precision } in &aims {
        let below = rungs.partition_point(|rung| rung.time > *time).min(rungs.len() - 1);
        needs[below.saturating_sub(1)..=below]
            .iter_mut()
            .for_each(|need| *need = need.max(1.0 / (precision * precision)));
    }
    let (all_needs, even) = (needs.iter().sum::<f64>().max(1.0), EVEN_SHARE / rungs.len() as f64);
    let proportions: Vec<f64> =
        needs.iter().map(|need| even + (1.0 - EVEN_SHARE) * need / all_needs).collect();
    let bin_width = (libm::log(typical / earliest) / BINS).max(1e-5);
    let proposal = pilot.mixture(&rungs, &proportions, bin_width);
    TailPlan { proposal, aims, shape: pilot.outline.shape, earliest, typical }
}
