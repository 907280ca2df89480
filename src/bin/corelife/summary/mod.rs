//! Formats a report as a plain-text summary.

mod chip;
mod mission;
mod multicore;
mod network;
mod qualification;
mod redundancy;
mod requirement;
mod sensitivity;
mod table;

pub use sensitivity::format_ranking;

use corelife::fields::{format_integer, format_number, round_to_digits};
use corelife::lifetime::{Method, Percentile};
use corelife::models::Findings;
use corelife::physics::HOURS_IN_YEAR;
use corelife::sampling::Estimate;
use corelife::scenario::Report;
use table::table;

/// An interval is printed by its ends, not as ±, if both its relative error and its relative asymmetry exceed this.
const ASYMMETRY_THRESHOLD: f64 = 0.05;

pub fn summarise(report: &Report) -> String {
    let summary = &report.summary;
    let mut sections = vec![headline(report)];
    let unit = &summary.time_unit;
    sections.extend(
        summary
            .curves
            .requirement
            .iter()
            .map(|verdict| requirement::format_verdict("Requirement", verdict, unit)),
    );
    if let Findings::Noc(findings) = &report.findings {
        let structural_verdict = findings.structural.requirement.iter();
        sections.extend(
            structural_verdict.map(|verdict| {
                requirement::format_verdict("For the structure, the requirement", verdict, unit)
            }),
        );
    }
    let percentiles = summary.curves.percentiles.iter();
    sections.push(table(
        ["Chips failed", &format!("By ({unit})")],
        percentiles.map(|p| {
            [
                format!("{}%", p.percent),
                if summary.is_bound { format_interval(p.value, p.low, p.high) } else { format_percentile(p) },
            ]
        }),
    ));
    let requested_points = summary.curves.reliability_at.iter();
    sections.push(table(
        [&format!("Time ({unit})"), "Reliability", "Failed"],
        requested_points.map(|p| {
            [
                format_number(p.time),
                format_interval(p.value, p.low, p.high),
                p.failed.map(requirement::format_ppm).unwrap_or_default(),
            ]
        }),
    ));
    sections.extend(match &report.findings {
        Findings::Redundancy(findings) => redundancy::sections(findings, summary),
        Findings::Multicore(findings) => multicore::sections(findings),
        Findings::Chip(findings) => chip::sections(findings),
        Findings::Management(findings) => chip::management_sections(findings),
        Findings::Noc(findings) => network::noc_sections(findings),
        Findings::Markov(findings) => network::markov_sections(findings, unit),
        Findings::Qualification(findings) => qualification::sections(findings),
    });
    sections.push(summary.warnings.iter().map(|warning| format!("Warning: {warning}\n")).collect());
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

fn headline(report: &Report) -> String {
    let summary = &report.summary;
    let sampling = || {
        let (trials, seed) = (format_integer(summary.trials.unwrap_or(0)), summary.seed.unwrap_or(0));
        format!(
            "{trials} trials, seed {seed}, {}% intervals",
            format_number(100.0 * summary.confidence.unwrap_or(0.0))
        )
    };
    let method = match (summary.method, summary.curve_method) {
        (Method::Exact, Method::Exact) => "Exact.".to_string(),
        (Method::Exact, Method::MonteCarlo) => {
            format!("The mean is exact. The curves are sampled: {}.", sampling())
        }
        (Method::MonteCarlo, _) => format!("Sampled: {}.", sampling()),
    };
    let years = if summary.time_unit == "hours" {
        format!(" ({} years)", format_number(round_to_digits(summary.mttf.value / HOURS_IN_YEAR, 4)))
    } else {
        String::new()
    };
    let (qualifier, method) = match &report.findings {
        Findings::Management(findings) if summary.trials.is_none() => {
            ("", chip::management_method(findings, summary))
        }
        Findings::Markov(findings) => match network::absorption_time_note(findings, summary) {
            Some(remark) => (" of time up", format!("{method}\n{remark}")),
            None => ("", method),
        },
        Findings::Chip(findings) => ("", method + &chip::calibration(findings, summary)),
        Findings::Qualification(findings) => ("", qualification::method_lines(findings, summary)),
        _ => ("", method),
    };
    format!(
        "Mean life (MTTF): {} {}{years}{qualifier}\n{method}\n",
        format_estimate(summary.mttf),
        summary.time_unit
    )
}

/// Formats a percentile. With a small sample, its confidence interval may be open on one or both sides.
fn format_percentile(&Percentile { value, low, high, .. }: &Percentile) -> String {
    let rounded = |time: f64| format_number(round_to_digits(time, 3));
    match (low > 0.0, high.is_finite()) {
        (true, true) => format_interval(value, low, high),
        (true, false) => format!("{} (over {})", rounded(value), rounded(low)),
        (false, true) => format!("{} (under {})", rounded(value), rounded(high)),
        (false, false) => format!("{} (too few trials to bound it)", rounded(value)),
    }
}

fn format_percent(fraction: f64) -> String {
    format!("{:.1}%", 100.0 * fraction)
}

fn format_estimate(Estimate { value, low, high }: Estimate) -> String {
    format_interval(value, low, high)
}

/// Formats a value to the digits that its interval supports. An interval too narrow to show in six digits is omitted.
fn format_interval(value: f64, low: f64, high: f64) -> String {
    let error = (high - value).max(value - low);
    if high.is_infinite() {
        return format!("at least {}", format_number(round_to_digits(low, 4)));
    }
    if error > ASYMMETRY_THRESHOLD * value.abs()
        && (high + low - 2.0 * value).abs() > ASYMMETRY_THRESHOLD * error
        && value != 0.0
    {
        let [value, low, high] = [value, low, high].map(|number| format_number(round_to_digits(number, 3)));
        return format!("{value} ({low} to {high})");
    }
    if error <= 6e-6 * value.abs() || (value == 0.0 && error < 1e-6) {
        return format_number(value);
    }
    let resolution = 10f64.powf(error.log10().floor() - 1.0);
    format!(
        "{} ± {}",
        format_number((value / resolution).round() * resolution),
        format_number((error / resolution).ceil() * resolution)
    )
}
