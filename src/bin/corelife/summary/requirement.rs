//! Formats the verdict on a reliability requirement.

use super::{format_estimate, format_interval};
use corelife::fields::{format_number, round_to_digits};
use corelife::lifetime::{Verdict, ratio_to_limit};
use corelife::sampling::Estimate;

/// With a larger relative error, an interval that contains the limit does not show that the result is close to it.
const MAX_CLOSE_CALL_ERROR: f64 = 0.2;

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
    let is_bound = life.high.is_infinite();
    let outcome = match (conclusive, met) {
        (false, false) if is_bound => "NOT shown to be met",
        (false, _) if failed.relative_error() <= MAX_CLOSE_CALL_ERROR => "too close to call",
        (false, _) => "inconclusive",
        (true, true) => "met",
        (true, false) => "NOT met",
    };
    let margin = match ratio_to_limit(failed, ppm, is_bound) {
        None | Some(0.0 | 1.0) => String::new(),
        Some(ratio) => {
            let qualifier = match (failed.low == 0.0, met) {
                (true, true) => "at least ",
                (true, false) => "up to ",
                (false, _) => "",
            };
            format!(
                ", by a factor of {qualifier}{}",
                format_number(round_to_digits(ratio.max(1.0 / ratio), 3))
            )
        }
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
