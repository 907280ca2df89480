use super::{format_estimate, table};
use corelife::fields::format_number;
use corelife::models::redundancy::RedundancyFindings;
use corelife::scenario::Summary;

pub fn sections(findings: &RedundancyFindings, summary: &Summary) -> Vec<String> {
    let unit = &summary.time_unit;
    let state = |failed: usize| {
        let response = findings
            .response_time
            .as_ref()
            .map(|times| times[failed].map_or("infinite".into(), format_number));
        [
            failed.to_string(),
            findings.working_cores[failed].to_string(),
            format!("{:.1}%", 100.0 * findings.utilization[failed]),
            format_number(findings.sojourn[failed]),
            response.unwrap_or_default(),
        ]
    };
    let response = if findings.response_time.is_some() { "Response time (s)" } else { "" };
    let headings = ["Failed", "Working", "Utilization", &format!("Mean time ({unit})"), response];
    let published = findings.published.iter().map(|figure| {
        let deviation = 100.0 * (figure.mttf / summary.mttf.value - 1.0);
        [figure.source.to_string(), format!("{:.4}", figure.mttf), format!("{deviation:+.2}%")]
    });
    let steps = findings.design_search.as_ref().map_or(&[][..], |search| &search.steps).iter().map(|step| {
        let design = &step.design;
        let split = format!(
            "{} active + {} spare{}",
            design.active,
            design.spares,
            if step.tied { " (tied)" } else { "" }
        );
        [design.extra_cores.to_string(), split, format_estimate(design.life()), format_number(step.gain)]
    });
    let is_ppm_objective =
        findings.design_search.as_ref().is_some_and(|search| search.best.ppm_life.is_some());
    let objective = if is_ppm_objective { "ppm life" } else { "MTTF" };
    vec![
        table(headings, (0..findings.sojourn.len()).map(state)),
        table(["Published in", "MTTF", "Against ours"], published),
        table(["Extra cores", "Best split", &format!("{objective} ({unit})"), "Last core adds"], steps),
    ]
}
