//! The pilot run: descends through ever earlier horizons (levels), and assigns each requested result to one of them.

use super::fit::{PilotSample, iterate};
use super::layout::StepLayout;
use super::plan::{MAX_PRECISION_RATIO, TailPlan, TailRequest, TailTarget};
use super::policy::StepPolicy;
use super::process::FailureProcess;
use super::proposal::{NO_HORIZON, Proposal};
use super::strata::{Stratum, start_strata, stratify};
use super::weighted::TailSampler;
use crate::numeric::Progress;
use crate::sampling::draws::Stream;

/// Ratio of the probabilities of failure of consecutive levels.
const LEVEL_RATIO: f64 = 16.0;
/// The pilot run resolves no time before the first level with a probability of failure below this.
const MIN_PROBABILITY: f64 = 1e-17;
const MAX_LEVELS: usize = 80;
/// A level serves the times whose probability of failure is at least the first of these fractions of its own, or the
/// second if it has to be sampled precisely in any case.
const TARGET_FRACTIONS: [f64; 2] = [0.8, 0.3];
/// A quantile's level is aimed at the second of these multiples of its probability, and accepted between the others.
const LIFE_RATIOS: [f64; 3] = [1.8, 3.0, 8.0];
/// A level is sampled again, at most `MAX_REPEATS` times, while its effective sample size is below this.
const MIN_EFFECTIVE_SIZE: f64 = 20.0;
const MAX_REPEATS: usize = 4;
/// The factor on the bias after an iteration in which hardly any chip failed.
const STRENGTHENING: f64 = 4.0;
/// A level gets a further iteration, with this multiple of the trials, if it must be more precise than the next.
const REFINEMENT_EFFORT: f64 = 2.0;
const COARSE_PRECISION: f64 = 0.1;
/// The bins are this fraction of the precision wide.
const BIN_FRACTION: f64 = 0.1;

struct Level {
    proposal: Proposal,
    sample: PilotSample,
    probability: f64,
    targets: Vec<TailTarget>,
    life: Option<(f64, f64)>,
}

struct Pilot<'a> {
    process: &'a dyn FailureProcess,
    seed: u64,
    iterations: u64,
    progress: Progress<'a>,
    /// The fraction of the pilot run that is complete, and that which will be after the current level.
    span: [f64; 2],
}

impl Pilot<'_> {
    fn proposal(&self, strata: Vec<Stratum>) -> Proposal {
        let steps = StepLayout::new(&self.process.outline());
        Proposal {
            horizon: NO_HORIZON,
            start_probabilities: self.process.start_probabilities(),
            probabilities: vec![1.0 / strata.len() as f64; strata.len()],
            shared_policy: vec![StepPolicy::initial(&steps); steps.count()],
            policies: vec![Vec::new(); strata.len()],
            steps,
            strata,
        }
    }

    fn iterate(&mut self, proposal: &mut Proposal, effort: f64) -> PilotSample {
        let [from, to] = self.span;
        let random = Stream::new(!self.seed, self.iterations);
        let sample = iterate(self.process, proposal, effort, random, &|fraction| {
            (self.progress)(from + fraction * (to - from))
        });
        (self.iterations, self.span[0]) = (self.iterations + 1, to);
        (self.progress)(to);
        sample
    }

    fn level(&mut self, mut proposal: Proposal, repeats: usize) -> Level {
        let mut sample = self.iterate(&mut proposal, 1.0);
        for _ in 0..repeats {
            match sample.effective_size() {
                MIN_EFFECTIVE_SIZE.. => break,
                ..2.0 => proposal.strengthen(STRENGTHENING),
                _ => {}
            }
            sample = self.iterate(&mut proposal, 1.0);
        }
        Level {
            probability: sample.probability_by(NO_HORIZON),
            proposal,
            sample,
            targets: Vec::new(),
            life: None,
        }
    }

    /// Returns the level at `horizon`, starting from the fit of the `previous` one.
    fn next_level(&mut self, previous: &Level, horizon: f64, repeats: usize) -> Level {
        let depth = libm::log(previous.probability / LEVEL_RATIO) / libm::log(MIN_PROBABILITY);
        self.span[1] = depth.clamp(self.span[0], 1.0);
        let proposal = if previous.proposal.horizon == NO_HORIZON {
            let latest = previous.sample.time_at(1.0).unwrap_or(horizon);
            self.proposal(stratify(self.process, latest, &previous.proposal.steps))
        } else {
            previous.proposal.clone()
        };
        self.level(Proposal { horizon, ..proposal }, repeats)
    }

    /// Returns the levels, latest first, with the requested times and quantile assigned.
    fn descend(&mut self, request: &TailRequest) -> Vec<Level> {
        let (mut times, mut life) = (request.times.clone(), request.life);
        times.sort_by(|a, b| a.time.total_cmp(&b.time));
        let mut levels = vec![self.level(self.proposal(start_strata(self.process)), 0)];
        loop {
            let last = levels.len() - 1;
            let Level { sample, probability, targets, .. } = &mut levels[last];
            let probability = *probability;
            let is_last = probability < MIN_PROBABILITY || last == MAX_LEVELS;
            while let Some(target) = times.pop_if(|target| {
                let fraction = TARGET_FRACTIONS[usize::from(last == 0 || !targets.is_empty())];
                sample.probability_by(target.time) > fraction * probability
            }) {
                targets.push(target);
            }
            if let Some(quantile) = life.take_if(|life| is_last || probability <= LIFE_RATIOS[2] * life.0) {
                let has_overshot = probability < LIFE_RATIOS[0] * quantile.0 && last > 0;
                levels[last - usize::from(has_overshot)].life = Some(quantile);
            }
            let needs_curve =
                request.curve.is_some_and(|(start, _)| probability > LEVEL_RATIO.sqrt() * start);
            if is_last || (times.is_empty() && life.is_none() && !needs_curve) {
                break;
            }
            let level = &levels[last];
            let aim = life.map_or(0.0, |life| LIFE_RATIOS[1] * life.0).max(probability / LEVEL_RATIO);
            // Many chips may fail at once when a heavier phase starts, so the next level must be strictly earlier.
            let next = level.sample.time_at(aim).unwrap_or_default() * (1.0 - 1e-9);
            let horizon = times.last().map_or(next, |target| target.time.max(next));
            levels.push(self.next_level(level, horizon, MAX_REPEATS));
        }
        // The times that remain get a rough value each, and the last level as their upper bound.
        let bound = levels.iter().rposition(|level| level.probability > 0.0).unwrap_or(0);
        for TailTarget { time, precision } in times.into_iter().rev() {
            let horizon = levels[bound].proposal.horizon;
            levels[bound]
                .targets
                .push(TailTarget { time: horizon, precision: MAX_PRECISION_RATIO * precision });
            levels.push(self.next_level(&levels[bound], time, 0));
        }
        levels
    }

    fn plan(&mut self, Level { mut proposal, sample, probability, targets, life }: Level) -> TailPlan {
        let times = [1.0, 1.0 / LEVEL_RATIO].map(|fraction| sample.time_at(0.5 * fraction * probability));
        let [bin_centre, earlier] = times.map(|time| time.unwrap_or(proposal.horizon).max(1e-300));
        let precisions = targets.iter().map(|target| target.precision).chain(life.map(|life| life.1));
        let precision = precisions.fold(1.0, f64::min);
        if precision < COARSE_PRECISION && proposal.horizon != NO_HORIZON {
            self.iterate(&mut proposal, REFINEMENT_EFFORT);
        }
        let sampler = TailSampler {
            proposal,
            scale: probability.max(1e-300),
            bin_centre,
            bin_span: libm::log(bin_centre / earlier).clamp(1e-3, 1.0),
            bin_width: BIN_FRACTION * precision.min(COARSE_PRECISION),
        };
        TailPlan { sampler, targets, life }
    }
}

/// Gives each level on the curve a target, at the geometric mean of its probability and the next level's. Before that
/// time, the curve adds the level's increase to the next level's result, which keeps it about as precise.
fn add_curve_targets(levels: &mut [Level], (start, precision): (f64, f64)) {
    let mut lower_probability = start;
    let count = levels
        .iter()
        .position(|level| level.probability <= LEVEL_RATIO.sqrt() * start)
        .map_or(levels.len(), |last| last + 1);
    for (index, level) in levels[..count].iter_mut().rev().enumerate() {
        let mean = (level.probability * lower_probability).sqrt().max(level.probability / LEVEL_RATIO);
        let time = level.sample.time_at(if index == 0 { start } else { mean });
        level.targets.extend(time.map(|time| TailTarget { time, precision }));
        lower_probability = level.probability;
    }
}

/// Runs the pilot, and returns one plan for each horizon that `request` needs, earliest first.
pub(crate) fn plan_tail(
    process: &dyn FailureProcess,
    request: &TailRequest,
    seed: u64,
    progress: Progress,
) -> Vec<TailPlan> {
    let mut pilot = Pilot { process, seed, iterations: 0, progress, span: [0.0; 2] };
    let mut levels = pilot.descend(request);
    if let Some(curve) = request.curve {
        add_curve_targets(&mut levels, curve);
    }
    let is_requested =
        |level: &Level| request.times.iter().any(|target| target.time == level.proposal.horizon);
    levels.retain(|level| level.life.is_some() || !level.targets.is_empty() || is_requested(level));
    let mut plans: Vec<TailPlan> = levels.into_iter().map(|level| pilot.plan(level)).collect();
    plans.sort_by(|a, b| a.horizon().total_cmp(&b.horizon()));
    plans
}
