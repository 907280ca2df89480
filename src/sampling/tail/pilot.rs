//! The pilot run: a multilevel cross-entropy method that fits a tilt to each of a sequence of ever earlier times.

use super::proposal::{Member, Proposal};
use super::{Outline, Path, Shortcuts, Tail, Tilt, TiltedLives, WeightedLives};
use crate::numeric::Progress;
use crate::numeric::argsort;
use crate::numeric::poisson::at_least;
use crate::sampling::draws::Stream;
use serde::{Deserialize, Serialize};

/// Ratio of the failure probabilities of consecutive levels.
const RUNG_RATIO: f64 = 30.0;
/// The pilot run stops at the first level with a failure probability below this.
const RAREST: f64 = 1e-17;
const MOST_ROUNDS: u64 = 80;
/// Target duration of one iteration, subject to its limits on trials.
const ROUND_NANOSECONDS: f64 = 3e6;
/// Approximate time between progress reports within an iteration, which takes far longer for a very large chip.
const REPORT_NANOSECONDS: f64 = 1e8;
/// Minimum number of elite samples (trials that fail by the level's time) needed to fit a tilt.
const LEAST_HITS: usize = 8;
/// Fraction of the trials that is divided equally among the levels, whatever the targets (a defensive mixture).
const EVEN_SHARE: f64 = 0.25;
/// Maximum fraction of a level's trials that is given to short failure paths.
const SHORTCUT_SHARE: f64 = 0.75;
/// Fraction of a level's other trials in which all classes fail equally often, to catch fatal faults in reliable units.
const EVENED_SHARE: f64 = 0.4;
const MOST_SHORTCUTS: usize = 3000;
/// Number of bins over the levels' range of ln(time).
const BINS: f64 = 4096.0;
/// Maximum ratio of a probability's target precision to the precision requested for its time, however steep the curve.
const LOOSEST: f64 = 5.0;

/// The quantities that importance sampling is to estimate.
#[derive(Default)]
pub struct Wanted {
    /// Times at which the probability of failure is required.
    pub times: Vec<Aim>,
    /// A lifetime quantile, as (probability of failure, relative precision of the time).
    pub life: Option<(f64, f64)>,
    /// The whole curve above a probability, as (lowest probability of failure, relative precision).
    pub curve: Option<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Aim {
    pub time: f64,
    /// Target relative half-width of the probability of failure by `time`.
    pub precision: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TailPlan {
    pub proposal: Proposal,
    pub aims: Vec<Aim>,
    pub shape: Option<f64>,
    /// Before this time, the probability of failure is too small to resolve.
    pub earliest: f64,
    /// The approximate median lifetime.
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

    /// Fits the tilt for failure by `time`. Returns `None` if too few trials failed by then.
    fn fit(&self, outline: &Outline, time: f64) -> Option<Tilt> {
        let (mut weights, mut scales) = (Vec::new(), Vec::new());
        for (path, weight) in self.paths.iter().zip(&self.weights) {
            let (failures, mut scale) = (path.failure_count() as u32, 1.0);
            let mut chance = f64::from(path.life <= time);
            if let Some(shape) = outline.shape.filter(|_| failures > 0) {
                let allowed = path.hazard() * libm::pow(time / path.life, shape);
                chance = at_least(failures, allowed);
                // The expected total hazard, given this failure sequence and failure by `time`, over the sampled one.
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

    /// Returns the mixture of the `rungs` in these `proportions`, plus the short failure paths that matter at each.
    fn mixture(&self, rungs: &[Rung], proportions: &[f64], bin_width: f64) -> Proposal {
        let mut members = Vec::new();
        let mut by_shortcut = vec![0.0; self.shortcuts.ways.len()];
        for (rung, proportion) in rungs.iter().zip(proportions) {
            let chances = self.shortcuts.chances(libm::pow(rung.time, self.outline.shape.unwrap_or(1.0)));
            // The path probabilities are rough, so a third of the level's probability earns the full allocation.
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
        let likeliest = argsort(by_shortcut.iter().map(|share| -share)).into_iter().take(MOST_SHORTCUTS);
        for way in likeliest.filter(|&way| by_shortcut[way] > 2e-6) {
            members.push((by_shortcut[way], Member::Boosted(self.shortcuts.boosts(way))));
        }
        let total: f64 = members.iter().map(|member| member.0).sum();
        members.iter_mut().for_each(|member| member.0 /= total);
        Proposal { members, bin_width }
    }

    /// Returns the levels from the median downwards, and the target for the requested lifetime quantile.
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
            // Many chips may fail at once when a heavier phase starts, so the next level must be strictly earlier.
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

/// Runs the pilot, and returns the importance-sampling plan for `lives`.
pub fn plan_tail(lives: &dyn TiltedLives, wanted: &Wanted, seed: u64, progress: Progress) -> TailPlan {
    let pilot = Pilot { lives, outline: lives.outline(), shortcuts: lives.shortcuts() };
    let (rungs, life_aim) = pilot.climb(wanted, seed, progress);
    let (typical, earliest) = (rungs[0].time, rungs[rungs.len() - 1].time);
    let mut aims = wanted.times.clone();
    // For a time before the last level, that level's probability serves as an upper bound.
    for aim in aims.iter_mut().filter(|aim| aim.time < earliest) {
        *aim = Aim { time: earliest, precision: LOOSEST * aim.precision };
    }
    aims.extend(life_aim);
    if let Some((start, precision)) = wanted.curve {
        let shown = rungs.iter().filter(|rung| rung.share > start / RUNG_RATIO);
        aims.extend(shown.map(|rung| Aim { time: rung.time, precision }));
    }
    // A target needs trials in proportion to 1/precision², and is served by the levels on both sides of it.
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
