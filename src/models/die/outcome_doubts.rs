//! Plausibility checks on the power, based on the resulting temperatures and failures.

use super::Die;
use crate::fields::{Notice, NoticeCode, quote, quote_some};
use crate::physics::ZERO_CELSIUS;
use ordered_float::OrderedFloat;

/// Few chips are rated above this, in °C.
pub const HOTTEST_RATED: f64 = 150.0;
/// In kelvin. A peak rise below this means that the chip has almost no power.
const LEAST_RISE: f64 = 0.1;
/// The fraction of failures in unpowered blocks from which a notice is added.
const NOTABLE_SHARE: f64 = 0.1;

/// Returns a notice if the hottest block or tile, `name`, is too hot or barely above ambient. `rise` is the
/// largest rise above ambient of any part.
pub fn peak_notice(name: &str, kelvin: f64, rise: f64) -> Option<Notice> {
    let (name, celsius) = (quote(name), kelvin - ZERO_CELSIUS);
    if celsius > HOTTEST_RATED {
        let message = format!(
            "{name} runs at {celsius:.0} °C, far beyond where these formulas were fitted. \
             Check the cooling, and that the power is in watts, not milliwatts or degrees."
        );
        return Some(Notice::new(NoticeCode::TooHot, message));
    }
    let message = format!(
        "Even the hottest part, {name}, stays within {LEAST_RISE} K of the ambient, so this is the life of a chip \
         that does no work. Check that the power is in watts."
    );
    (rise < LEAST_RISE).then(|| Notice::new(NoticeCode::NeverHeats, message))
}

/// Returns a notice if the unpowered `blocks` cause many failures. `rates` covers every block and mechanism.
pub fn unpowered_notice(die: &Die, blocks: &[usize], rates: &[f64]) -> Option<Notice> {
    let (wear, total) = (&die.wear, die.wear.in_series(rates));
    let causes = wear.mechanisms();
    let share_of =
        |block: usize| rates[block * causes..][..causes].iter().map(|&rate| wear.share(rate, total)).sum();
    let mut shares: Vec<(usize, f64)> = blocks.iter().map(|&block| (block, share_of(block))).collect();
    shares.retain(|(_, share)| *share > 0.0);
    shares.sort_by_key(|(_, share)| OrderedFloat(-share));
    let share: f64 = shares.iter().map(|(_, share)| share).sum();
    let message = format!(
        "{:.0}% of the failures are in blocks that draw no power: {}. \
         If they are fillers, with no circuits to wear, list them in passive.",
        100.0 * share,
        quote_some(shares.iter().map(|&(block, _)| die.plan.names[block].as_str()))
    );
    (share >= NOTABLE_SHARE).then(|| Notice::new(NoticeCode::UnpoweredBlocks, message).about("passive"))
}
