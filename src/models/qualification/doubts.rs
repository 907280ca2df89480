//! Doubts about tests and a mission that are valid, and yet hard to believe.

use super::bound::Count;
use super::study::Study;
use crate::fields::{LEAST_USUAL_KELVIN, Notice, NoticeCode, show, to_digits};
use crate::numeric::poisson::at_least;
use crate::physics::ZERO_CELSIUS;

/// In °C. Tests of bare wafers reach this, and 125 °C in kelvin lies above it.
const HOTTEST_TEST: f64 = 350.0;
/// In °C. Hardly any part is rated beyond these, and a bare 200 meant as °C lies under them.
const USUAL_IN_USE: std::ops::RangeInclusive<f64> = -65.0..=250.0;
/// The chance of a false alarm about the counts, over all the tests.
const SIGNIFICANCE: f64 = 0.001;
/// Among very many units, a smaller excess can be beyond chance and yet not matter.
const NOTABLE_EXCESS: f64 = 2.0;

pub fn temperature_notices(study: &Study) -> Vec<Notice> {
    let notice = |list: &str, row: usize, kelvin: f64| {
        let message = format!(
            "Row {} is at {} K, or {:.0} °C, which is hard to believe. Check its unit.",
            row + 1,
            show(kelvin),
            kelvin - ZERO_CELSIUS
        );
        Notice::new(NoticeCode::ImplausibleTemperature, message).about(&format!("{list}.{row}.kelvin"))
    };
    let mut notices = Vec::new();
    if let Some(row) = study.tests.iter().position(|test| test.stress.kelvin - ZERO_CELSIUS > HOTTEST_TEST) {
        notices.push(notice("tests", row, study.tests[row].stress.kelvin));
    }
    let modes = &study.field_use.stresses;
    // Under that, the field has a doubt of its own.
    let is_odd =
        |kelvin: f64| kelvin >= LEAST_USUAL_KELVIN && !USUAL_IN_USE.contains(&(kelvin - ZERO_CELSIUS));
    if let Some(row) = modes.iter().position(|mode| is_odd(mode.kelvin)) {
        notices.push(notice("mission.modes", row, modes[row].kelvin));
    }
    notices
}

/// Says so if one test had far more failures than the `hazard` of all the tests together allows it.
pub fn disagreeing_counts(counts: &[Count], hazard: f64) -> Option<Notice> {
    let expected = |count: &Count| -count.units * libm::expm1(-hazard * count.exposure);
    let is_beyond_chance = |count: &Count| {
        count.failed > NOTABLE_EXCESS * expected(count)
            && at_least(count.failed as u32, expected(count)) * (counts.len() as f64) < SIGNIFICANCE
    };
    let row = counts.iter().position(is_beyond_chance)?;
    let message = format!(
        "The tests disagree: row {} had {} failed, where this bound allows for {}. Another mechanism may be at work, or \
         the constants may be wrong. The bound pools all tests, and should not be quoted.",
        row + 1,
        show(counts[row].failed),
        show(to_digits(expected(&counts[row]), 2))
    );
    Some(Notice::new(NoticeCode::CountsDisagree, message).about(&format!("tests.{row}.failures")))
}
