//! Notices that qualify a managed MTTF.

use super::findings::ManagementFindings;
use super::history::MttfEstimate;
use super::plant::Plant;
use super::study::Study;
use crate::fields::{Notice, NoticeCode, format_number, round_to_digits};
use crate::models::die::{peak_notice, unpowered_notice};

/// Relative error above which the estimator gets a notice.
const MAX_ESTIMATOR_ERROR: f64 = 0.03;

fn show_rounded(value: f64, digits: usize) -> String {
    format_number(round_to_digits(value, digits))
}

pub fn missed_target(findings: &ManagementFindings, years: f64) -> Option<Notice> {
    let (target, life) = (format_number(findings.target), show_rounded(years, 4));
    let message = if years < 0.99 * findings.target {
        format!("The target of {target} years is out of reach: this policy and budget give {life} years.")
    } else {
        format!("The target of {target} years is narrowly missed: the chip lives {life} years.")
    };
    (!findings.target_met).then(|| Notice::new(NoticeCode::TargetMissed, message).at_path("target"))
}

pub fn poor_estimator(findings: &ManagementFindings) -> Option<Notice> {
    let message = format!(
        "The network's estimates are off by {:.1}% on this chip. Compare with the exact estimator.",
        100.0 * findings.estimator_error
    );
    (findings.estimator_error > MAX_ESTIMATOR_ERROR)
        .then(|| Notice::new(NoticeCode::PoorEstimator, message).at_path("estimator"))
}

/// Says what the confidence interval omits, for a run of a given duration.
pub fn short_run(plant: &Plant, study: &Study, seconds: f64) -> Option<Notice> {
    let run = &study.managed.initial_window;
    let trace_repeats = plant.load.trace().map(|trace| seconds / trace.length());
    let omissions = [
        (trace_repeats.is_none(), "how other random workloads would differ"),
        (run.loss > 0.0 || run.migrations > 0, "where the controller would settle"),
        (
            trace_repeats
                .is_some_and(|repeats| repeats > 1.0 && (repeats.round() / repeats - 1.0).abs() > 0.01),
            "the end of the trace's last round",
        ),
    ];
    let omissions: Vec<&str> = omissions.into_iter().filter(|pair| pair.0).map(|pair| pair.1).collect();
    let second_half_rate = plant.die.wear.series_rate(&run.second_half_rates);
    let second_half_text = if second_half_rate > 0.0 {
        format!(" Its second half alone gives {} years.", show_rounded(1.0 / second_half_rate, 4))
    } else {
        String::new()
    };
    let message = format!(
        "This is the life if one run of {} s repeated for good. Its interval leaves out {}.{second_half_text} \
         Leave out duration to run until the life has settled.",
        format_number(seconds),
        omissions.join(", and ")
    );
    (!omissions.is_empty()).then(|| Notice::new(NoticeCode::ShortRun, message).at_path("duration"))
}

/// Returns the notices for a finished run with no given duration: an early end, a truncated trace, missed precision.
pub fn convergence_notices(
    plant: &Plant,
    study: &Study,
    life: MttfEstimate,
    seconds: f64,
    precision: f64,
) -> Vec<Notice> {
    let mut notices = Vec::new();
    if let Some(out_of_range) = study.overheating {
        let message = format!(
            "The run ended early, after {} s: {}",
            format_number(seconds),
            out_of_range.describe(&plant.die.plan.names)
        );
        notices.push(Notice::new(NoticeCode::TooHot, message));
    }
    if let Some(trace) = plant.load.trace().filter(|trace| trace.length() > seconds) {
        let [used, total] = [seconds, trace.length()].map(format_number);
        let message = format!(
            "Only the first {used} s of the trace's {total} s are simulated. Lengthen timeStep to use more."
        );
        notices.push(Notice::new(NoticeCode::TraceCutShort, message).at_path("timeStep"));
    }
    let error = life.estimate().relative_error();
    if error > 1.001 * precision {
        let (cause, path) = if life.step_error > life.sampling_error {
            ("Most of that is the time step's: shorten timeStep", "timeStep")
        } else if study.managed.replication_count() > 1 {
            (
                "Migration keeps to one pattern of moves for many minutes, and the patterns differ by that much",
                "solver.precision",
            )
        } else {
            ("A longer run would take too long", "solver.precision")
        };
        let message = format!(
            "After {} s the life is known to ±{}%, short of the ±{}% asked for. {cause}.",
            format_number(seconds),
            show_rounded(100.0 * error, 2),
            format_number(100.0 * precision)
        );
        notices.push(Notice::new(NoticeCode::PrecisionNotReached, message).at_path(path));
    }
    notices
}

pub fn too_few_swaps(study: &Study) -> Notice {
    let message = format!(
        "The budget pays for a swap only every {} s, which is too seldom to simulate. Over years, the swaps may give a \
         longer life than this.",
        show_rounded(study.managed.controller().seconds_per_swap(), 3)
    );
    Notice::new(NoticeCode::ShortRun, message).at_path("lossBudget")
}

pub fn exact_method_ignored() -> Notice {
    let message = "solver.method \"exact\" has no effect here: without a duration, the life is estimated from a long run.";
    Notice::new(NoticeCode::UnusedField, message).at_path("solver.method")
}

/// Plausibility checks on the power. Temperature notices refer to the field `power_field`.
pub fn power_plausibility(plant: &Plant, study: &Study, power_field: &str) -> Vec<Notice> {
    let Plant { die, unpowered, .. } = plant;
    let (tile, kelvin) = study.managed.hottest();
    let temperature_notice = peak_notice(&die.tiling.tiles[tile].name, kelvin, kelvin - die.ambient);
    let rates = study.managed.mean_vector(|stats| &stats.rates);
    temperature_notice
        .map(|notice| notice.at_path(power_field))
        .into_iter()
        .chain(unpowered_notice(die, unpowered, &rates))
        .collect()
}
