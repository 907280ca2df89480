//! Formats the verdict on a reliability requirement.

use super::{format_estimate, format_interval};
use corelife::fields::{format_number, round_to_digits};
use corelife::lifetime::Verdict;
use corelife::sampling::Estimate;

/// Formats a probability in ppm. One that is too small to resolve is shown by its upper bound.
pub fn format_ppm(Estimate { value, low, high }: Estimate) -> String {
    if low == 0.0 && high > 0.0 {
        return format!("under {} ppm", format_number(round_to_digits(1e6 * high, 3)));
    }
    format!("{} ppm", format_interval(1e6 * value, 1e6 * low, 1e6 * high))
}

/// Formats a verdict. `subject` starts the first line, as in "Requirement".
pub fn format_verdict(subject: &str, verdict: &Verdict, unit: &str) -> String {
    let Verdict { time, ppm, failed, fit, life, met, conclusive, .. } = *verdict;
    let (outcome, excess) = match (conclusive, met) {
        (false, false) if life.high.is_infinite() => ("NOT shown to be met", 1e6 * failed.high / ppm),
        (false, _) => ("too close to call", 1.0),
        (true, true) => ("met", 1e6 * failed.high / ppm),
        (true, false) => ("NOT met", 1e6 * failed.low / ppm),
    };
    let margin = match excess {
        1.0 | 0.0 => String::new(),
        _ => format!(", by a factor of {}", format_number(round_to_digits(excess.max(1.0 / excess), 3))),
    };
    let rate = fit
        .filter(|_| failed.low > 0.0)
        .map_or(String::new(), |fit| format!(" ({} FIT)", format_number(round_to_digits(fit, 3))));
    let (time, ppm) = (format_number(time), format_number(ppm));
    format!(
        "{subject} of at most {ppm} ppm in {time} {unit}: {outcome}{margin}.\n\
         By then {} have failed{rate}. The limit is reached after {} {unit}.\n",
        format_ppm(failed),
        format_estimate(life)
    )
}
