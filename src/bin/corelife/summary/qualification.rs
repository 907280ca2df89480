use super::{format_estimate, mission, table};
use corelife::fields::{format_number, round_to_digits};
use corelife::models::qualification::QualificationFindings;
use corelife::scenario::Summary;

fn format_rounded(value: f64) -> String {
    format_number(round_to_digits(value, 4))
}

/// Returns the lines printed under the MTTF: the method, the FIT rate, and whether the tests cover the mission.
pub fn method_lines(findings: &QualificationFindings, summary: &Summary) -> String {
    let confidence = format_number(100.0 * summary.confidence.unwrap_or(0.0));
    let [low, high] = findings.fit_interval.map(format_rounded);
    let rate = if summary.is_bound {
        format!("A bound at {confidence}% confidence. While on: at most {high} FIT.")
    } else {
        format!(
            "A fit, with {confidence}% intervals. While on: {} FIT ({low} to {high}).",
            format_rounded(findings.fit)
        )
    };
    format!(
        "{rate}\nThe tests {} the mission: they stand for {} years, and it lasts {}. It is {} hours of the first test.",
        if findings.covers_mission { "cover" } else { "do NOT cover" },
        format_rounded(findings.covered_years),
        format_rounded(findings.mission.years),
        format_rounded(findings.mission.test_hours.unwrap_or(0.0))
    )
}

pub fn sections(findings: &QualificationFindings) -> Vec<String> {
    let needed = findings.units_needed.map(|units| {
        format!(
            "To meet the requirement, it would take {} units in such tests, with no further failure.\n",
            format_number(units)
        )
    });
    let estimates = findings.estimates.iter().flat_map(|fitted| {
        let all = [
            ("Activation energy (eV)", Some(fitted.activation_energy_ev)),
            ("Voltage factor (1/V)", Some(fitted.voltage_factor).filter(|factor| factor.value != 0.0)),
            ("Weibull shape", fitted.shape),
            ("Sigma", fitted.sigma),
        ];
        let rows = all.into_iter().filter_map(|(name, fitted)| Some([name.into(), format_estimate(fitted?)]));
        rows.chain([["Log-likelihood".into(), format!("{:.4}", fitted.log_likelihood)]])
    });
    let tests = findings.tests.iter().map(|test| {
        [
            test.name.clone(),
            format_number(test.kelvin),
            format_rounded(test.acceleration),
            format_rounded(test.years),
        ]
    });
    vec![
        needed.unwrap_or_default(),
        table(["Constant", "Estimate"], estimates.collect::<Vec<_>>().into_iter()),
        table(["Test", "Kelvin", "Acceleration", "Stands for (years)"], tests),
        mission::modes(&findings.mission),
    ]
}
