//! Partitions the ways in which a chip can fail into strata, each of which gets trials of its own.
//!
//! A failed chip belongs to the first listed cut set whose parts have all failed. If there is none, it belongs to the
//! enumerated sequence with which its failures began. Where sequences are few, each is listed in full.

use super::layout::StepLayout;
use super::process::{CutSet, FailureProcess, Units};
use super::step::Step;
use crate::sampling::draws::Stream;
use serde::{Deserialize, Serialize};

const MAX_SEQUENCES: usize = 4096;
/// The time that one trial of every sequence may take, if that lists them all or if any may have rates of its own.
const FULL_ENUMERATION_NANOSECONDS: f64 = 2e7;
/// The same, if only the first failures can be enumerated.
const PARTIAL_ENUMERATION_NANOSECONDS: f64 = 1.5e6;
/// The limit on the cut sets in one stratum. The others are found by the trials of the sequences.
const MAX_CUT_SETS: usize = 400;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Stratum {
    /// The class of the initial state.
    pub class: usize,
    /// The parts that fail first, in order.
    pub sequence: Vec<u32>,
    /// Cut sets of equal size, each with its probability of being drawn. Empty in the stratum of a sequence.
    pub cut_sets: Vec<(f64, Vec<u32>)>,
    /// The number of ordinary failures that the cut sets need in addition.
    pub further: usize,
}

impl Stratum {
    fn new(class: usize, sequence: Vec<u32>) -> Self {
        Self { class, sequence, cut_sets: Vec::new(), further: 0 }
    }

    /// Returns the index of one of the cut sets, if there are any.
    pub fn draw_cut_set(&self, random: &mut Stream) -> Option<usize> {
        let last = self.cut_sets.len().checked_sub(1)?;
        Some(random.choose(self.cut_sets.iter().map(|cut_set| cut_set.0)).unwrap_or(last))
    }
}

/// Returns one stratum for each class of initial state.
pub(super) fn start_strata(process: &dyn FailureProcess) -> Vec<Stratum> {
    let probabilities = process.start_probabilities();
    let classes = (0..probabilities.len()).filter(|&class| probabilities[class] > 0.0);
    classes.map(|class| Stratum::new(class, Vec::new())).collect()
}

/// Returns the strata, those of the cut sets first. Units that cannot fail by `horizon` are left out.
pub(super) fn stratify(process: &dyn FailureProcess, horizon: f64, steps: &StepLayout) -> Vec<Stratum> {
    let outline = process.outline();
    let max_count = |budget: f64| ((budget / steps.cost) as usize).min(MAX_SEQUENCES);
    let full_count = max_count(FULL_ENUMERATION_NANOSECONDS);
    let partial_count =
        if outline.has_arbitrary_rates { full_count } else { max_count(PARTIAL_ENUMERATION_NANOSECONDS) };
    let (mut strata, mut partial) = (start_strata(process), start_strata(process));
    while outline.is_enumerable
        && steps.are_single()
        && let Some((longer, has_grown)) = extend_sequences(process, &strata, horizon, full_count)
    {
        if !has_grown {
            return strata;
        }
        if longer.len() <= partial_count {
            partial.clone_from(&longer);
        }
        strata = longer;
    }
    let cut_sets = cut_set_strata(process.cut_sets());
    let in_class = |start: Stratum| {
        cut_sets.iter().map(move |stratum| Stratum { class: start.class, ..stratum.clone() })
    };
    start_strata(process).into_iter().flat_map(in_class).chain(partial).collect()
}

/// Extends by one failure each sequence that leaves the chip more than one failure from its end, and returns whether
/// there was any. Returns `None` if that gives more than `max_count` sequences.
fn extend_sequences(
    process: &dyn FailureProcess,
    strata: &[Stratum],
    horizon: f64,
    max_count: usize,
) -> Option<(Vec<Stratum>, bool)> {
    let (mut longer, mut has_grown) = (Vec::new(), false);
    let (mut step, mut units) = (Step::new(Stream::new(0, 0)), Units::default());
    for stratum in strata {
        let mut trial = process.start(stratum.class, &mut step.random);
        stratum.sequence.iter().for_each(|&part| step.fail_now(&mut *trial, part, horizon));
        if trial.has_failed() || trial.failures_to_fail(f64::MAX) <= 1 {
            longer.push(stratum.clone());
            continue;
        }
        units.read(&mut *trial, horizon);
        let wearing = (0..units.len()).filter(|&unit| units.total_increase(unit) > 0.0);
        let mut parts: Vec<u32> = wearing.map(|unit| units.parts[unit]).collect();
        parts.sort_unstable();
        parts.dedup();
        longer.extend(
            parts.iter().map(|&part| Stratum::new(stratum.class, [&stratum.sequence[..], &[part]].concat())),
        );
        has_grown = true;
        if longer.len() > max_count {
            return None;
        }
    }
    Some((longer, has_grown))
}

/// Groups the cut sets by their numbers of failures, fewest first.
fn cut_set_strata(mut cut_sets: Vec<CutSet>) -> Vec<Stratum> {
    let group = |cut_set: &CutSet| (cut_set.parts.len() + cut_set.further, cut_set.parts.len());
    cut_sets.retain(|cut_set| cut_set.likelihood > 0.0);
    cut_sets.sort_by(|a, b| group(a).cmp(&group(b)).then(b.likelihood.total_cmp(&a.likelihood)));
    let stratum = |members: &[CutSet]| {
        let members = &members[..members.len().min(MAX_CUT_SETS)];
        let total: f64 = members.iter().map(|cut_set| cut_set.likelihood).sum();
        // The likelihoods are those before any failure, so a part of the draws ignores them.
        let probability = |cut_set: &CutSet| 0.8 * cut_set.likelihood / total + 0.2 / members.len() as f64;
        let cut_sets = members.iter().map(|cut_set| (probability(cut_set), cut_set.parts.clone())).collect();
        Stratum { cut_sets, further: members[0].further, ..Stratum::new(0, Vec::new()) }
    };
    cut_sets.chunk_by(|a, b| group(a) == group(b)).map(stratum).collect()
}

/// Returns the indices of the stratum and of the first of its cut sets whose parts are all among `failed_parts`.
pub(super) fn first_failed_cut_set(
    strata: &[Stratum],
    class: usize,
    failed_parts: &[u32],
) -> Option<(usize, usize)> {
    let mut with_cut_sets =
        strata.iter().take_while(|stratum| !stratum.cut_sets.is_empty()).enumerate().peekable();
    with_cut_sets.peek()?;
    let mut has_failed = vec![false; failed_parts.iter().max().map_or(0, |&last| last as usize + 1)];
    failed_parts.iter().for_each(|&part| has_failed[part as usize] = true);
    let is_complete =
        |(_, parts): &(f64, Vec<u32>)| parts.iter().all(|&part| has_failed.get(part as usize) == Some(&true));
    with_cut_sets
        .filter(|(_, stratum)| stratum.class == class)
        .find_map(|(index, stratum)| Some((index, stratum.cut_sets.iter().position(is_complete)?)))
}
