//! A maximum-likelihood fit of the lifetime distribution, from tests that report failure times.

use super::answer::{Answer, FIT_HOURS};
use super::bands::Bands;
use super::conditions::{LINE_SHARES, conditions, shape_notice};
use super::determined::{ENERGY, fit, undetermined_spread};
use super::findings::{Estimates, FailedBy, MedianAt};
use super::life_law::Family;
use super::likelihood::Parameters;
use super::region::Region;
use super::stress_test::{Stress, StressTest};
use super::study::Study;
use crate::fields::{Notice, NoticeCode, Problems, show, to_digits};
use crate::lifetime::Solver;
use crate::numeric::{Progress, part_of};
use crate::sampling::Estimate;

/// With fewer failures than this, the coverage of a profile interval is clearly below its nominal level.
const FEW_FAILURES: f64 = 10.0;
/// In eV. The activation energies of known mechanisms lie well within this range.
const USUAL_ENERGIES: std::ops::RangeInclusive<f64> = 0.05..=2.5;
/// An interval for the spread that reaches this value is treated as unbounded.
const ENDLESS_SPREAD: f64 = 1e3;
const ARRHENIUS_STEPS: u32 = 6;

fn weak_fit(study: &Study, fitted: &Parameters) -> Vec<Notice> {
    let (failed, energy) =
        (study.tests.iter().map(StressTest::failed).sum::<f64>(), fitted.acceleration.energy);
    let mut notices = Vec::new();
    if failed < FEW_FAILURES {
        let message =
            format!("The fit rests on few failures: {}. Its intervals may be too narrow.", show(failed));
        notices.push(Notice::new(NoticeCode::WeakFit, message).about("tests"));
    }
    if study.known.energy.is_none() && !USUAL_ENERGIES.contains(&energy) {
        let message = format!(
            "The fitted activation energy is {} eV, and most mechanisms have 0.3 to 1.5. Check the tests' temperatures.",
            show(to_digits(energy, 2))
        );
        notices.push(Notice::new(NoticeCode::WeakFit, message).about(ENERGY));
    }
    notices
}

/// Returns median lifetimes at points evenly spaced in 1/T, spanning the tests and the dominant mode.
fn arrhenius_line(study: &Study, leading: Stress, bands: &mut Bands, progress: Progress) -> Vec<MedianAt> {
    let kelvins = || study.tests.iter().map(|test| test.stress.kelvin);
    let (hottest, coldest) =
        (kelvins().fold(leading.kelvin, f64::max), kelvins().fold(leading.kelvin, f64::min));
    let point = |step: u32| {
        let share = f64::from(step) / f64::from(ARRHENIUS_STEPS);
        progress(share);
        let stress = Stress { kelvin: 1.0 / ((1.0 - share) / hottest + share / coldest), ..leading };
        let logs = bands.interval(&|own| {
            own.intercept + stress.log_life(own.acceleration) + own.spread * study.family.quantile(0.5)
        });
        let [value, low, high] = [logs.value, logs.low, logs.high].map(|log| libm::exp(log.min(690.0)));
        MedianAt { kelvin: stress.kelvin, hours: Estimate { value, low, high } }
    };
    (0..=ARRHENIUS_STEPS).map(point).collect()
}

pub fn answer(study: &Study, solver: &Solver, progress: Progress) -> Result<Answer, Problems> {
    let (family, field_use) = (study.family, &study.field_use);
    let (likelihood, peak) = fit(family, &study.tests.iter().collect::<Vec<_>>(), study.known)?;
    let fitted = likelihood.parameters(&peak.point);
    let Answer { mut lifetime, mut findings, mut notices } = study.answer(&fitted, solver)?;

    let mut bands = Bands::new(Region::new(&likelihood, &peak, solver.sampling.confidence), study, fitted);
    if bands.interval(&|own| -1.0 / own.spread).high > -1.0 / ENDLESS_SPREAD {
        return Err(undetermined_spread(family));
    }
    let parameter = bands.interval(&|own| family.parameter(own.spread));
    findings.estimates = Some(Estimates {
        activation_energy_ev: bands.interval(&|own| own.acceleration.energy),
        voltage_factor: bands.interval(&|own| own.acceleration.voltage_factor),
        shape: (family == Family::Weibull).then_some(parameter),
        sigma: (family == Family::Lognormal).then_some(parameter),
        log_likelihood: peak.slopes.value,
    });
    bands.explore(solver, &part_of(progress, 0.1, 0.7));
    bands.widen(&mut lifetime, solver);
    let (years, hours_on) = (field_use.mission.years, field_use.mission.hours_on());
    let rate = bands.of_life(&|life| FIT_HOURS * life.cumulative_hazard(years) / hours_on);
    (findings.fit, findings.fit_interval) = (rate.value, [rate.low, rate.high]);

    let (leading, life) = (field_use.leading_stress(fitted.acceleration), study.life(&fitted));
    let on_line =
        |&failed: &f64| FailedBy { hours: libm::exp(life.log_quantile(failed)) * hours_on / years, failed };
    findings.mission_line = LINE_SHARES.iter().map(on_line).collect();
    findings.arrhenius = arrhenius_line(study, leading, &mut bands, &part_of(progress, 0.7, 0.9));
    let conditions = conditions(family, &study.tests);
    findings.conditions =
        conditions.iter().map(|condition| condition.findings(&fitted, leading.volts)).collect();
    notices.extend(shape_notice(&conditions, study.known.spread));
    notices.extend(weak_fit(study, &fitted));
    Ok(Answer { lifetime, findings, notices })
}
