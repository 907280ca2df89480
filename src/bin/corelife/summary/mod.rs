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

pub use sensitivity::ranking;

use corelife::fields::{grouped, show, to_digits};
use corelife::lifetime::{Method, Percentile};
use corelife::models::Findings;
use corelife::physics::HOURS_IN_YEAR;
use corelife::sampling::Estimate;
use corelife::scenario::Report;
use table::table;

/// An interval is printed by its ends, not as ±, if both its relative error and its relative asymmetry exceed this.
const LOPSIDED: f64 = 0.05;

pub fn summarise(report: &Report) -> String {
    let summary = &report.summary;
    let mut sections = vec![headline(report)];
    let unit = &summary.time_unit;
    sections.extend(
        summary.curves.requirement.iter().map(|verdict| requirement::verdict("Requirement", verdict, unit)),
    );
    if let Findings::Noc(findings) = &report.findings {
        let of_structure = findings.structural.requirement.iter();
        sections.extend(
            of_structure
                .map(|verdict| requirement::verdict("For the structure, the requirement", verdict, unit)),
        );
    }
    let percentiles = summary.curves.percentiles.iter();
    sections.push(table(
        ["Chips failed", &format!("By ({unit})")],
        percentiles.map(|p| {
            [
                format!("{}%", p.percent),
                if summary.is_bound { within(p.value, p.low, p.high) } else { percentile(p) },
            ]
        }),
    ));
    let asked = summary.curves.reliability_at.iter();
    sections.push(table(
        [&format!("Time ({unit})"), "Reliability", "Failed"],
        asked.map(|p| {
            [
                show(p.time),
                within(p.value, p.low, p.high),
                p.failed.map(requirement::in_ppm).unwrap_or_default(),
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
        let (trials, seed) = (grouped(summary.trials.unwrap_or(0)), summary.seed.unwrap_or(0));
        format!(
            "{trials} trials, seed {seed}, {}% intervals",
            show(100.0 * summary.confidence.unwrap_or(0.0))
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
        format!(" ({} years)", show(to_digits(summary.mttf.value / HOURS_IN_YEAR, 4)))
    } else {
        String::new()
    };
    let (counted, method) = match &report.findings {
        Findings::Management(findings) if summary.trials.is_none() => {
            ("", chip::management_method(findings, summary))
        }
        Findings::Markov(findings) => match network::time_to_failure(findings, summary) {
            Some(remark) => (" of time up", format!("{method}\n{remark}")),
            None => ("", method),
        },
        Findings::Chip(findings) => ("", method + &chip::calibration(findings, summary)),
        Findings::Qualification(findings) => ("", qualification::basis(findings, summary)),
        _ => ("", method),
    };
    format!("Mean life (MTTF): {} {}{years}{counted}\n{method}\n", estimate(summary.mttf), summary.time_unit)
}

/// Formats a percentile. With a small sample, its confidence interval may be open on one or both sides.
fn percentile(&Percentile { value, low, high, .. }: &Percentile) -> String {
    let rough = |time: f64| show(to_digits(time, 3));
    match (low > 0.0, high.is_finite()) {
        (true, true) => within(value, low, high),
        (true, false) => format!("{} (over {})", rough(value), rough(low)),
        (false, true) => format!("{} (under {})", rough(value), rough(high)),
        (false, false) => format!("{} (too few trials to bound it)", rough(value)),
    }
}

fn share(fraction: f64) -> String {
    format!("{:.1}%", 100.0 * fraction)
}

fn estimate(Estimate { value, low, high }: Estimate) -> String {
    within(value, low, high)
}

/// Formats a value to the digits that its interval supports. An interval too narrow to show in six digits is omitted.
fn within(value: f64, low: f64, high: f64) -> String {
    let error = (high - value).max(value - low);
    if high.is_infinite() {
        return format!("at least {}", show(to_digits(low, 4)));
    }
    if error > LOPSIDED * value.abs() && (high + low - 2.0 * value).abs() > LOPSIDED * error && value != 0.0 {
        let [value, low, high] = [value, low, high].map(|figure| show(to_digits(figure, 3)));
        return format!("{value} ({low} to {high})");
    }
    if error <= 6e-6 * value.abs() || (value == 0.0 && error < 1e-6) {
        return show(value);
    }
    let place = 10f64.powf(error.log10().floor() - 1.0);
    format!("{} ± {}", show((value / place).round() * place), show((error / place).ceil() * place))
}
