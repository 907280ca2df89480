use super::{estimate, mission, table};
use corelife::fields::{show, to_digits};
use corelife::models::qualification::QualificationFindings;
use corelife::scenario::Summary;

fn rough(figure: f64) -> String {
    show(to_digits(figure, 4))
}

/// Returns the lines printed under the MTTF: the method, the FIT rate, and whether the tests cover the mission.
pub fn basis(findings: &QualificationFindings, summary: &Summary) -> String {
    let confidence = show(100.0 * summary.confidence.unwrap_or(0.0));
    let [low, high] = findings.fit_interval.map(rough);
    let rate = if summary.is_bound {
        format!("A bound at {confidence}% confidence. While on: at most {high} FIT.")
    } else {
        format!(
            "A fit, with {confidence}% intervals. While on: {} FIT ({low} to {high}).",
            rough(findings.fit)
        )
    };
    format!(
        "{rate}\nThe tests {} the mission: they stand for {} years, and it lasts {}. It is {} hours of the first test.",
        if findings.covers_mission { "cover" } else { "do NOT cover" },
        rough(findings.covered_years),
        rough(findings.mission.years),
        rough(findings.mission.test_hours.unwrap_or(0.0))
    )
}

pub fn sections(findings: &QualificationFindings) -> Vec<String> {
    let needed = findings.units_needed.map(|units| {
        format!(
            "To meet the requirement, it would take {} units in such tests, with no further failure.\n",
            show(units)
        )
    });
    let estimates = findings.estimates.iter().flat_map(|found| {
        let all = [
            ("Activation energy (eV)", Some(found.activation_energy_ev)),
            ("Voltage factor (1/V)", Some(found.voltage_factor).filter(|factor| factor.value != 0.0)),
            ("Weibull shape", found.shape),
            ("Sigma", found.sigma),
        ];
        let rows = all.into_iter().filter_map(|(name, found)| Some([name.into(), estimate(found?)]));
        rows.chain([["Log-likelihood".into(), format!("{:.4}", found.log_likelihood)]])
    });
    let tests = findings
        .tests
        .iter()
        .map(|test| [test.name.clone(), show(test.kelvin), rough(test.acceleration), rough(test.years)]);
    vec![
        needed.unwrap_or_default(),
        table(["Constant", "Estimate"], estimates.collect::<Vec<_>>().into_iter()),
        table(["Test", "Kelvin", "Acceleration", "Stands for (years)"], tests),
        mission::modes(&findings.mission),
    ]
}
