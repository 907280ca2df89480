//! Plausibility checks on the power, based on the resulting temperatures and failures.

use super::Die;
use crate::fields::{Notice, NoticeCode, quote, quote_list};
use crate::physics::ZERO_CELSIUS;
use ordered_float::OrderedFloat;

/// Few chips are rated above this, in °C.
pub const MAX_RATED_CELSIUS: f64 = 150.0;
/// In kelvin. A peak rise below this means that the chip has almost no power.
const MIN_RISE: f64 = 0.1;
/// The fraction of failures in unpowered blocks from which a notice is added.
const UNPOWERED_THRESHOLD: f64 = 0.1;

/// Returns a notice if the hottest block or tile, `name`, is too hot or barely above ambient. `rise` is the
/// largest rise above ambient of any part.
pub fn peak_notice(name: &str, kelvin: f64, rise: f64) -> Option<Notice> {
    let (name, celsius) = (quote(name), kelvin - ZERO_CELSIUS);
    if celsius > MAX_RATED_CELSIUS {
        let message = format!(
            "{name} runs at {celsius:.0} °C, far beyond where these formulas were fitted. \
             Check the cooling, and that the power is in watts, not milliwatts or degrees."
        );
        return Some(Notice::new(NoticeCode::TooHot, message));
    }
    let message = format!(
        "Even the hottest part, {name}, stays within {MIN_RISE} K of the ambient, so this is the life of a chip \
         that does no work. Check that the power is in watts."
    );
    (rise < MIN_RISE).then(|| Notice::new(NoticeCode::NeverHeats, message))
}

/// Returns a notice if the unpowered `blocks` cause many failures. `rates` covers every block and mechanism.
pub fn unpowered_notice(die: &Die, blocks: &[usize], rates: &[f64]) -> Option<Notice> {
    let (wear, total) = (&die.wear, die.wear.series_rate(rates));
    let mechanism_count = wear.mechanism_count();
    let probability_of = |block: usize| {
        rates[block * mechanism_count..][..mechanism_count]
            .iter()
            .map(|&rate| wear.first_failure_probability(rate, total))
            .sum()
    };
    let mut probabilities: Vec<(usize, f64)> =
        blocks.iter().map(|&block| (block, probability_of(block))).collect();
    probabilities.retain(|(_, probability)| *probability > 0.0);
    probabilities.sort_by_key(|(_, probability)| OrderedFloat(-probability));
    let probability: f64 = probabilities.iter().map(|(_, probability)| probability).sum();
    let message = format!(
        "{:.0}% of the failures are in blocks that draw no power: {}. \
         If they are fillers, with no circuits to wear, list them in passive.",
        100.0 * probability,
        quote_list(probabilities.iter().map(|&(block, _)| die.plan.names[block].as_str()))
    );
    (probability >= UNPOWERED_THRESHOLD)
        .then(|| Notice::new(NoticeCode::UnpoweredBlocks, message).at_path("passive"))
}
