//! A maximum-likelihood fit of the lifetime distribution, from tests that report failure times.

use super::bands::ConfidenceBands;
use super::conditions::{LINE_PROBABILITIES, group_by_condition, shape_notice};
use super::distribution::Family;
use super::findings::{Estimates, FailedBy, MedianAt};
use super::identifiability::{ENERGY_PATH, fit, unidentifiable_spread};
use super::likelihood::Parameters;
use super::region::ConfidenceRegion;
use super::solution::{FIT_HOURS, Solution};
use super::stress_test::{Stress, StressTest};
use super::study::Study;
use crate::fields::{Notice, NoticeCode, Problems, format_number, round_to_digits};
use crate::lifetime::Solver;
use crate::numeric::{Progress, sub_progress};
use crate::sampling::Estimate;

/// With fewer failures than this, the coverage of a profile interval is clearly below its nominal level.
const MIN_RELIABLE_FAILURES: f64 = 10.0;
/// In eV. The activation energies of known mechanisms lie well within this range.
const PLAUSIBLE_ENERGIES: std::ops::RangeInclusive<f64> = 0.05..=2.5;
/// An interval for the spread that reaches this value is treated as unbounded.
const UNBOUNDED_SPREAD: f64 = 1e3;
const ARRHENIUS_STEPS: u32 = 6;

fn weak_fit_notices(study: &Study, fitted: &Parameters) -> Vec<Notice> {
    let (failed, energy) =
        (study.tests.iter().map(StressTest::failure_count).sum::<f64>(), fitted.acceleration.energy);
    let mut notices = Vec::new();
    if failed < MIN_RELIABLE_FAILURES {
        let message = format!(
            "The fit rests on few failures: {}. Its intervals may be too narrow.",
            format_number(failed)
        );
        notices.push(Notice::new(NoticeCode::WeakFit, message).at_path("tests"));
    }
    if study.known.energy.is_none() && !PLAUSIBLE_ENERGIES.contains(&energy) {
        let message = format!(
            "The fitted activation energy is {} eV, and most mechanisms have 0.3 to 1.5. Check the tests' temperatures.",
            format_number(round_to_digits(energy, 2))
        );
        notices.push(Notice::new(NoticeCode::WeakFit, message).at_path(ENERGY_PATH));
    }
    notices
}

/// Returns median lifetimes at points evenly spaced in 1/T, spanning the tests and the dominant mode.
fn arrhenius_line(
    study: &Study,
    dominant: Stress,
    bands: &mut ConfidenceBands,
    progress: Progress,
) -> Vec<MedianAt> {
    let kelvins = || study.tests.iter().map(|test| test.stress.kelvin);
    let (hottest, coldest) =
        (kelvins().fold(dominant.kelvin, f64::max), kelvins().fold(dominant.kelvin, f64::min));
    let point = |step: u32| {
        let fraction = f64::from(step) / f64::from(ARRHENIUS_STEPS);
        progress(fraction);
        let stress = Stress { kelvin: 1.0 / ((1.0 - fraction) / hottest + fraction / coldest), ..dominant };
        let logs = bands.profile_interval(&|parameters| {
            parameters.intercept
                + stress.log_life(parameters.acceleration)
                + parameters.spread * study.family.quantile(0.5)
        });
        let [value, low, high] = [logs.value, logs.low, logs.high].map(|log| libm::exp(log.min(690.0)));
        MedianAt { kelvin: stress.kelvin, hours: Estimate { value, low, high } }
    };
    (0..=ARRHENIUS_STEPS).map(point).collect()
}

pub fn solve(study: &Study, solver: &Solver, progress: Progress) -> Result<Solution, Problems> {
    let (family, field_use) = (study.family, &study.field_use);
    let (likelihood, mle) = fit(family, &study.tests.iter().collect::<Vec<_>>(), study.known)?;
    let fitted = likelihood.parameters(&mle.point);
    let Solution { mut lifetime, mut findings, mut notices } = study.solution(&fitted, solver)?;

    let mut bands = ConfidenceBands::new(
        ConfidenceRegion::new(&likelihood, &mle, solver.sampling.confidence),
        study,
        fitted,
    );
    if bands.profile_interval(&|parameters| -1.0 / parameters.spread).high > -1.0 / UNBOUNDED_SPREAD {
        return Err(unidentifiable_spread(family));
    }
    let parameter = bands.profile_interval(&|parameters| family.shape_parameter(parameters.spread));
    findings.estimates = Some(Estimates {
        activation_energy_ev: bands.profile_interval(&|parameters| parameters.acceleration.energy),
        voltage_factor: bands.profile_interval(&|parameters| parameters.acceleration.voltage_factor),
        shape: (family == Family::Weibull).then_some(parameter),
        sigma: (family == Family::Lognormal).then_some(parameter),
        log_likelihood: mle.evaluation.value,
    });
    bands.compute_profiles(solver, &sub_progress(progress, 0.1, 0.7));
    bands.add_intervals(&mut lifetime, solver);
    let (years, powered_hours) = (field_use.mission.years, field_use.mission.powered_on_hours());
    let rate = bands.envelope(&|life| FIT_HOURS * life.cumulative_hazard(years) / powered_hours);
    (findings.fit, findings.fit_interval) = (rate.value, [rate.low, rate.high]);

    let (dominant, life) = (field_use.dominant_stress(fitted.acceleration), study.life(&fitted));
    let line_point = |&failed: &f64| FailedBy {
        hours: libm::exp(life.log_quantile(failed)) * powered_hours / years,
        failed,
    };
    findings.mission_line = LINE_PROBABILITIES.iter().map(line_point).collect();
    findings.arrhenius = arrhenius_line(study, dominant, &mut bands, &sub_progress(progress, 0.7, 0.9));
    let conditions = group_by_condition(family, &study.tests);
    findings.conditions =
        conditions.iter().map(|condition| condition.findings(&fitted, dominant.volts)).collect();
    notices.extend(shape_notice(&conditions, study.known.spread));
    notices.extend(weak_fit_notices(study, &fitted));
    Ok(Solution { lifetime, findings, notices })
}
