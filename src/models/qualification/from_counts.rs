//! A lower confidence bound on the lifetime, from tests that report only failure counts.

use super::bound::{TestCount, hazard_bound};
use super::likelihood::Parameters;
use super::plausibility::inconsistent_counts_notice;
use super::solution::{FIT_HOURS, Solution};
use super::study::Study;
use crate::fields::{Notice, NoticeCode, Problems, format_number};
use crate::lifetime::Solver;
use crate::physics::mechanisms::Arrhenius;

const CONSTANTS_REQUIRED: &str = "counts are refused unless every constant is given";

fn many_failures_notice(counts: &[TestCount]) -> Option<Notice> {
    let row = counts.iter().position(TestCount::has_many_failures)?;
    let message = format!(
        "In row {}, {} of {} units failed, which is over a tenth. The usual χ² formula would flatter such a test, so the \
         bound comes from the binomial likelihood. The times of the failures would say more.",
        row + 1,
        format_number(counts[row].failed),
        format_number(counts[row].units)
    );
    Some(Notice::new(NoticeCode::ManyFailures, message).at_path(&format!("tests.{row}.failures")))
}

pub fn solve(study: &Study, confidence: f64, solver: &Solver) -> Result<Solution, Problems> {
    let [energy, voltage_factor, spread] =
        [study.known.energy, study.known.voltage_factor, study.known.spread]
            .map(|given| given.expect(CONSTANTS_REQUIRED));
    let acceleration = Arrhenius { energy, voltage_factor };
    let years_per_test_hour = study.years_per_test_hour(acceleration)?;
    let years: Vec<f64> =
        study.tests.iter().zip(years_per_test_hour).map(|(test, years)| years * test.hours).collect();
    // Normalise exposures by the longest test with a survivor, so that they cannot all underflow at any shape.
    let with_survivors = study.tests.iter().zip(&years).filter(|(test, _)| test.survivors() > 0.0);
    let longest = with_survivors.map(|(_, &years)| years).fold(0.0, f64::max);
    let counts_for = |shape: f64| -> Vec<TestCount> {
        let tests = study.tests.iter().zip(&years);
        let exposure = |years: f64| libm::pow(years / longest, shape).min(1e100);
        tests
            .map(|(test, &years)| TestCount {
                units: test.units,
                failed: test.failure_count(),
                exposure: exposure(years),
            })
            .collect()
    };
    let counts = counts_for(1.0 / spread);
    let hazard = hazard_bound(&counts, confidence);
    let location = libm::log(longest) - spread * libm::log(hazard);
    let intercept = location - study.field_use.log_years_per_hour(acceleration);
    let parameters = Parameters { intercept, acceleration, spread };
    let mut solution = study.solution(&parameters, solver)?;
    let powered_hours = longest * study.field_use.powered_hours_per_year();
    solution.findings.fit = FIT_HOURS * hazard_bound(&counts_for(1.0), confidence) / powered_hours;
    solution.findings.fit_interval = [0.0, solution.findings.fit];
    solution.notices.extend(inconsistent_counts_notice(&counts, hazard).filter(|_| counts.len() > 1));
    match many_failures_notice(&counts) {
        Some(notice) => solution.notices.push(notice),
        None => {
            let excess = solver.requirement.map_or(0.0, |limit| {
                study.life(&parameters).cumulative_hazard(limit.time)
                    / -libm::log1p(-limit.max_failure_probability())
            });
            let units: f64 = counts.iter().map(|count| count.units).sum();
            solution.findings.units_needed = (excess > 1.0).then(|| (excess * units).ceil());
        }
    }
    Ok(solution)
}
