//! Notices that qualify a managed MTTF.

use super::findings::ManagementFindings;
use super::history::Life;
use super::plant::Plant;
use super::study::Study;
use crate::fields::{Notice, NoticeCode, show, to_digits};
use crate::models::die::{peak_notice, unpowered_notice};

/// Relative error above which the estimator gets a notice.
const POOR_ESTIMATOR: f64 = 0.03;

fn digits(value: f64, digits: usize) -> String {
    show(to_digits(value, digits))
}

pub fn missed_target(findings: &ManagementFindings, years: f64) -> Option<Notice> {
    let (target, life) = (show(findings.target), digits(years, 4));
    let message = if years < 0.99 * findings.target {
        format!("The target of {target} years is out of reach: this policy and budget give {life} years.")
    } else {
        format!("The target of {target} years is narrowly missed: the chip lives {life} years.")
    };
    (!findings.target_met).then(|| Notice::new(NoticeCode::TargetMissed, message).about("target"))
}

pub fn poor_estimator(findings: &ManagementFindings) -> Option<Notice> {
    let message = format!(
        "The network's estimates are off by {:.1}% on this chip. Compare with the exact estimator.",
        100.0 * findings.estimator_error
    );
    (findings.estimator_error > POOR_ESTIMATOR)
        .then(|| Notice::new(NoticeCode::PoorEstimator, message).about("estimator"))
}

/// Says what the confidence interval omits, for a run of a given duration.
pub fn short_run(plant: &Plant, study: &Study, seconds: f64) -> Option<Notice> {
    let run = &study.managed.opening;
    let rounds_of_trace = plant.load.trace().map(|trace| seconds / trace.length());
    let left_out = [
        (rounds_of_trace.is_none(), "how other random workloads would differ"),
        (run.loss > 0.0 || run.migrations > 0, "where the controller would settle"),
        (
            rounds_of_trace
                .is_some_and(|rounds| rounds > 1.0 && (rounds.round() / rounds - 1.0).abs() > 0.01),
            "the end of the trace's last round",
        ),
    ];
    let left_out: Vec<&str> = left_out.into_iter().filter(|pair| pair.0).map(|pair| pair.1).collect();
    let late_rate = plant.die.wear.in_series(&run.late_rates);
    let late = if late_rate > 0.0 {
        format!(" Its second half alone gives {} years.", digits(1.0 / late_rate, 4))
    } else {
        String::new()
    };
    let message = format!(
        "This is the life if one run of {} s repeated for good. Its interval leaves out {}.{late} \
         Leave out duration to run until the life has settled.",
        show(seconds),
        left_out.join(", and ")
    );
    (!left_out.is_empty()).then(|| Notice::new(NoticeCode::ShortRun, message).about("duration"))
}

/// Returns the notices for a finished run with no given duration: an early end, a truncated trace, missed precision.
pub fn unsettled(plant: &Plant, study: &Study, life: Life, seconds: f64, precision: f64) -> Vec<Notice> {
    let mut notices = Vec::new();
    if let Some(fault) = study.overheating {
        let message = format!(
            "The run ended early, after {} s: {}",
            show(seconds),
            fault.describe(&plant.die.plan.names)
        );
        notices.push(Notice::new(NoticeCode::TooHot, message));
    }
    if let Some(trace) = plant.load.trace().filter(|trace| trace.length() > seconds) {
        let [used, whole] = [seconds, trace.length()].map(show);
        let message = format!(
            "Only the first {used} s of the trace's {whole} s are simulated. Lengthen timeStep to use more."
        );
        notices.push(Notice::new(NoticeCode::TraceCutShort, message).about("timeStep"));
    }
    let error = life.estimate().relative_error();
    if error > 1.001 * precision {
        let (cause, path) = if life.step_error > life.run_error {
            ("Most of that is the time step's: shorten timeStep", "timeStep")
        } else if study.managed.side_by_side() > 1 {
            (
                "Migration keeps to one pattern of moves for many minutes, and the patterns differ by that much",
                "solver.precision",
            )
        } else {
            ("A longer run would take too long", "solver.precision")
        };
        let message = format!(
            "After {} s the life is known to ±{}%, short of the ±{}% asked for. {cause}.",
            show(seconds),
            digits(100.0 * error, 2),
            show(100.0 * precision)
        );
        notices.push(Notice::new(NoticeCode::PrecisionNotReached, message).about(path));
    }
    notices
}

pub fn too_few_swaps(study: &Study) -> Notice {
    let message = format!(
        "The budget pays for a swap only every {} s, which is too seldom to simulate. Over years, the swaps may give a \
         longer life than this.",
        digits(study.managed.controller().seconds_per_swap(), 3)
    );
    Notice::new(NoticeCode::ShortRun, message).about("lossBudget")
}

pub fn not_exact() -> Notice {
    let message = "solver.method \"exact\" has no effect here: without a duration, the life is estimated from a long run.";
    Notice::new(NoticeCode::UnusedField, message).about("solver.method")
}

/// Plausibility checks on the power. Temperature notices refer to the field `heat_source`.
pub fn doubts_about_power(plant: &Plant, study: &Study, heat_source: &str) -> Vec<Notice> {
    let Plant { die, tiling, unpowered, .. } = plant;
    let (tile, kelvin) = study.managed.hottest();
    let heat = peak_notice(&tiling.tiles[tile].name, kelvin, kelvin - die.ambient);
    let rates = study.managed.mean(|stretch| &stretch.rates);
    heat.map(|notice| notice.about(heat_source))
        .into_iter()
        .chain(unpowered_notice(die, unpowered, &rates))
        .collect()
}
