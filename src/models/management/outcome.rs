//! Turns a study into the lifetime, findings and notices.

use super::estimator::TRAINING_EXAMPLES;
use super::findings::ManagementFindings;
use super::history::History;
use super::notices;
use super::setup::{Management, Setup};
use super::study::Study;
use crate::fields::NoticeCode;
use crate::lifetime::{Method, Solver};
use crate::models::die::{series_life, uncertain_series_life};
use crate::models::{Findings, MAIN, Outcome};
use crate::sampling::Samples;

/// Minimum relative error reported once the controller has acted, unless a tighter precision was requested.
/// A controller drifts too slowly for a few rounds to show it.
const MIN_DRIFT_ERROR: f64 = 1e-3;

fn findings(model: &Management, setup: &Setup, study: &Study) -> ManagementFindings {
    let Study { managed, unmanaged, .. } = study;
    // A fully throttled chip may not wear at all, so its MTTF is capped.
    let years = |history: &History| history.mttf(&model.plant.die.wear, None).years.min(1e30);
    let estimator_error = |history: &History| history.mean_scalar(|stats| stats.estimator_error);
    let (life, unmanaged_mttf, throttled_mttf) = (years(managed), years(unmanaged), years(&study.throttled));
    ManagementFindings {
        unmanaged_mttf,
        gain: life / unmanaged_mttf - 1.0,
        throttled_mttf,
        gain_over_throttling: life / throttled_mttf - 1.0,
        levelled_mttf: years(&study.levelled),
        simulated_seconds: (setup.periods + managed.rounds() * model.timing.periods_per_round) as f64
            * model.timing.period,
        target: model.config.target,
        target_met: life >= model.config.target,
        // Budget saved in the warm-up can push the counted rounds slightly over it. A whole run never exceeds it.
        performance_loss: managed.mean_scalar(|stats| stats.loss).min(model.config.budget),
        migrations: managed.initial_window.migrations,
        estimator_error: estimator_error(managed).max(estimator_error(unmanaged)),
        estimator_test_error: setup.network.as_ref().map_or(0.0, |network| network.test_error),
        training_examples: if setup.network.is_some() { TRAINING_EXAMPLES } else { 0 },
        tiles: model.plant.die.tiling.tiles.clone(),
        thread_watts: managed.mean_vector(|stats| &stats.thread_watts),
        managed: managed.initial_window.periods.clone(),
        unmanaged: unmanaged.initial_window.periods.clone(),
    }
}

pub fn outcome(
    model: &Management,
    setup: &Setup,
    study: &Study,
    solver: &Solver,
    samples: &Samples,
) -> Option<Outcome> {
    let plant = &model.plant;
    let wear = &plant.die.wear;
    let mut life = study.managed.mttf(wear, model.runs_to_convergence.then_some(solver.sampling.confidence));
    if model.runs_to_convergence && study.managed.has_acted() {
        life.sampling_error =
            life.sampling_error.max(MIN_DRIFT_ERROR.min(solver.sampling.precision) - life.step_error);
    }
    let findings = findings(model, setup, study);
    let lifetime = if model.runs_to_convergence {
        let sampled_mean = 1.0 / wear.series_rate(&study.managed.initial_window.rates);
        let is_sampled = solver.method == Some(Method::MonteCarlo);
        let sample = if is_sampled { Some((samples.get(MAIN)?, sampled_mean)) } else { None };
        uncertain_series_life(life.estimate(), wear.shape, solver, sample)
    } else {
        series_life(life.estimate(), wear.shape, solver, samples)?
    };
    let seconds = findings.simulated_seconds;
    let mut notices = Vec::from_iter(notices::missed_target(&findings, life.years));
    notices.extend(notices::poor_estimator(&findings));
    notices.extend(notices::power_plausibility(plant, study, &model.power_field));
    if !model.runs_to_convergence {
        notices.extend(notices::short_run(plant, study, seconds));
    } else if samples.complete {
        notices.extend(notices::convergence_notices(plant, study, life, seconds, solver.sampling.precision));
        notices.extend(
            study.has_too_few_swaps(&setup.closed_loop(plant)).then(|| notices::too_few_swaps(study)),
        );
        notices.extend((solver.method == Some(Method::Exact)).then(notices::exact_method_ignored));
    } else {
        // The run is incomplete, so the chip may yet heat up.
        notices.retain(|notice| notice.code != NoticeCode::NeverHeats);
    }
    Some(Outcome::new(lifetime, Findings::Management(findings), notices))
}
