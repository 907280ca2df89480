use super::{format_estimate, table};
use corelife::models::multicore::MulticoreFindings;

pub fn sections(findings: &MulticoreFindings) -> Vec<String> {
    let details = findings.baseline_details.as_deref().unwrap_or_default().iter();
    let baselines = details.map(|detail| {
        [detail.label.to_string(), format_estimate(detail.mttf), format!("{:+.1}%", 100.0 * detail.error)]
    });
    vec![
        format!(
            "The chip has {} cores, and needs {} of them to carry its work.\n",
            findings.cores, findings.fewest_cores
        ),
        table(["Shortcut", "MTTF (hours)", "Error"], baselines),
    ]
}
