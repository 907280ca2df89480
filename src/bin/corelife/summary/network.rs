use super::{format_estimate, table};
use corelife::fields::format_number;
use corelife::models::markov::MarkovFindings;
use corelife::models::noc::NocFindings;
use corelife::scenario::Summary;

pub fn noc_sections(findings: &NocFindings) -> Vec<String> {
    let router_raf = findings.router_raf.map_or("infinite".into(), format_number);
    let rates = format!(
        "Network: {} FIT, RAF {}. Router: {} FIT, RAF {router_raf}.\n",
        format_number(findings.fit),
        format_number(findings.raf),
        format_number(findings.router_fit)
    );
    let mut mttf_rows =
        vec![["The same structure, exactly".into(), format_number(findings.structural_mttf), String::new()]];
    if let Some(injection) = &findings.injection {
        for (name, injected) in [
            ("Injection, until a router cannot send", &injection.paper),
            ("Injection, until the mesh is split", &injection.connectivity),
        ] {
            mttf_rows.push([
                name.into(),
                format_estimate(injected.mttf),
                format!("{:.1}", injected.faults_survived),
            ]);
        }
    }
    let modules = findings.modules.iter().map(|module| {
        [module.name.clone(), format_number(module.factor), format!("{:.1}%", 100.0 * module.failure_share)]
    });
    let improvements = findings
        .improvements
        .iter()
        .take(3)
        .map(|step| [step.label.clone(), format!("{:+.1}%", 100.0 * step.gain)]);
    vec![
        rates,
        table(
            ["Other answers", "MTTF (hours)", if mttf_rows.len() > 1 { "Faults survived" } else { "" }],
            mttf_rows.into_iter(),
        ),
        table(["Module", "Rate factor", "Failures"], modules),
        table(["Further protection", "Gain"], improvements),
    ]
}

pub fn markov_sections(findings: &MarkovFindings, unit: &str) -> Vec<String> {
    let states = findings.states.iter().map(|state| {
        [state.name.clone(), format_number(state.mean_time), format_number(state.ending_chance)]
    });
    vec![table(["State", &format!("Mean time ({unit})"), "Chance of ending here"], states)]
}

/// Returns a remark on the mean time to absorption, if time spent in recovery makes it exceed the mean uptime.
pub fn absorption_time_note(findings: &MarkovFindings, summary: &Summary) -> Option<String> {
    let until_failure = findings.mean_time_to_absorption;
    (until_failure > 1.0001 * summary.mttf.high).then(|| {
        format!(
            "With its time recovering, it fails after {} {} on average. The times below count that too.",
            format_number(until_failure),
            summary.time_unit
        )
    })
}
