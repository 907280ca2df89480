//! A lower confidence bound on the lifetime, from tests that report only failure counts.

use super::answer::{Answer, FIT_HOURS};
use super::bound::{Count, hazard_bound};
use super::doubts::disagreeing_counts;
use super::likelihood::Parameters;
use super::study::Study;
use crate::fields::{Notice, NoticeCode, Problems, show};
use crate::lifetime::Solver;
use crate::physics::mechanisms::Arrhenius;

const GIVEN: &str = "counts are refused unless every constant is given";

fn many_failures(counts: &[Count]) -> Option<Notice> {
    let row = counts.iter().position(Count::has_many_failures)?;
    let message = format!(
        "In row {}, {} of {} units failed, which is over a tenth. The usual χ² formula would flatter such a test, so the \
         bound comes from the binomial likelihood. The times of the failures would say more.",
        row + 1,
        show(counts[row].failed),
        show(counts[row].units)
    );
    Some(Notice::new(NoticeCode::ManyFailures, message).about(&format!("tests.{row}.failures")))
}

pub fn answer(study: &Study, confidence: f64, solver: &Solver) -> Result<Answer, Problems> {
    let [energy, voltage_factor, spread] =
        [study.known.energy, study.known.voltage_factor, study.known.spread].map(|given| given.expect(GIVEN));
    let acceleration = Arrhenius { energy, voltage_factor };
    let in_hour = study.years_in_hours(acceleration)?;
    let years: Vec<f64> = study.tests.iter().zip(in_hour).map(|(test, years)| years * test.hours).collect();
    // Normalise exposures by the longest test with a survivor, so that they cannot all underflow at any shape.
    let survived = study.tests.iter().zip(&years).filter(|(test, _)| test.survivors() > 0.0);
    let longest = survived.map(|(_, &years)| years).fold(0.0, f64::max);
    let counts_for = |shape: f64| -> Vec<Count> {
        let tests = study.tests.iter().zip(&years);
        let exposure = |years: f64| libm::pow(years / longest, shape).min(1e100);
        tests
            .map(|(test, &years)| Count {
                units: test.units,
                failed: test.failed(),
                exposure: exposure(years),
            })
            .collect()
    };
    let counts = counts_for(1.0 / spread);
    let hazard = hazard_bound(&counts, confidence);
    let location = libm::log(longest) - spread * libm::log(hazard);
    let intercept = location - study.field_use.log_years_in_hour(acceleration);
    let parameters = Parameters { intercept, acceleration, spread };
    let mut answer = study.answer(&parameters, solver)?;
    let hours_on = longest * study.field_use.hours_on_in_year();
    answer.findings.fit = FIT_HOURS * hazard_bound(&counts_for(1.0), confidence) / hours_on;
    answer.findings.fit_interval = [0.0, answer.findings.fit];
    answer.notices.extend(disagreeing_counts(&counts, hazard).filter(|_| counts.len() > 1));
    match many_failures(&counts) {
        Some(notice) => answer.notices.push(notice),
        None => {
            let excess = solver.requirement.map_or(0.0, |limit| {
                study.life(&parameters).cumulative_hazard(limit.time) / -libm::log1p(-limit.share())
            });
            let units: f64 = counts.iter().map(|count| count.units).sum();
            answer.findings.units_needed = (excess > 1.0).then(|| (excess * units).ceil());
        }
    }
    Ok(answer)
}
