//! Plausibility checks on tests and missions that are valid but probably mistaken.

use super::bound::TestCount;
use super::study::Study;
use crate::fields::{MIN_PLAUSIBLE_KELVIN, Notice, NoticeCode, format_number, round_to_digits};
use crate::numeric::poisson::at_least;
use crate::physics::ZERO_CELSIUS;

/// In °C. Wafer-level tests reach this, while 125 °C given in kelvin but read as °C exceeds it.
const MAX_TEST_CELSIUS: f64 = 350.0;
/// In °C. Few parts are rated outside this range, and 200 meant as °C but read as kelvin falls below it.
const PLAUSIBLE_FIELD_CELSIUS: std::ops::RangeInclusive<f64> = -65.0..=250.0;
/// The false-alarm probability of the check on counts, over all tests together (Bonferroni correction).
const SIGNIFICANCE: f64 = 0.001;
/// The minimum ratio of observed to expected failures. With many units, a smaller excess can be significant but minor.
const MIN_EXCESS_RATIO: f64 = 2.0;

pub fn temperature_notices(study: &Study) -> Vec<Notice> {
    let notice = |list: &str, row: usize, kelvin: f64| {
        let message = format!(
            "Row {} is at {} K, or {:.0} °C, which is hard to believe. Check its unit.",
            row + 1,
            format_number(kelvin),
            kelvin - ZERO_CELSIUS
        );
        Notice::new(NoticeCode::ImplausibleTemperature, message).at_path(&format!("{list}.{row}.kelvin"))
    };
    let mut notices = Vec::new();
    if let Some(row) =
        study.tests.iter().position(|test| test.stress.kelvin - ZERO_CELSIUS > MAX_TEST_CELSIUS)
    {
        notices.push(notice("tests", row, study.tests[row].stress.kelvin));
    }
    let modes = &study.field_use.stresses;
    // Below `MIN_PLAUSIBLE_KELVIN`, the field's own plausibility check already gives a notice.
    let is_implausible = |kelvin: f64| {
        kelvin >= MIN_PLAUSIBLE_KELVIN && !PLAUSIBLE_FIELD_CELSIUS.contains(&(kelvin - ZERO_CELSIUS))
    };
    if let Some(row) = modes.iter().position(|mode| is_implausible(mode.kelvin)) {
        notices.push(notice("mission.modes", row, modes[row].kelvin));
    }
    notices
}

/// Returns a notice if one test had significantly more failures than the pooled `hazard` predicts.
pub fn inconsistent_counts_notice(counts: &[TestCount], hazard: f64) -> Option<Notice> {
    let expected = |count: &TestCount| -count.units * libm::expm1(-hazard * count.exposure);
    let is_significant = |count: &TestCount| {
        count.failed > MIN_EXCESS_RATIO * expected(count)
            && at_least(count.failed as u32, expected(count)) * (counts.len() as f64) < SIGNIFICANCE
    };
    let row = counts.iter().position(is_significant)?;
    let message = format!(
        "The tests disagree: row {} had {} failed, where this bound allows for {}. Another mechanism may be at work, or \
         the constants may be wrong. The bound pools all tests, and should not be quoted.",
        row + 1,
        format_number(counts[row].failed),
        format_number(round_to_digits(expected(&counts[row]), 2))
    );
    Some(Notice::new(NoticeCode::CountsDisagree, message).at_path(&format!("tests.{row}.failures")))
}
