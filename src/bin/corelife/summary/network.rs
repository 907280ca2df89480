use super::{estimate, table};
use corelife::fields::show;
use corelife::models::markov::MarkovFindings;
use corelife::models::noc::NocFindings;
use corelife::scenario::Summary;

pub fn noc_sections(findings: &NocFindings) -> Vec<String> {
    let router_raf = findings.router_raf.map_or("infinite".into(), show);
    let rates = format!(
        "Network: {} FIT, RAF {}. Router: {} FIT, RAF {router_raf}.\n",
        show(findings.fit),
        show(findings.raf),
        show(findings.router_fit)
    );
    let mut answers =
        vec![["The same structure, exactly".into(), show(findings.structural_mttf), String::new()]];
    if let Some(injection) = &findings.injection {
        for (name, injected) in [
            ("Injection, until a router cannot send", &injection.paper),
            ("Injection, until the mesh is split", &injection.connectivity),
        ] {
            answers.push([name.into(), estimate(injected.mttf), format!("{:.1}", injected.faults_survived)]);
        }
    }
    let modules = findings.modules.iter().map(|module| {
        [module.name.clone(), show(module.factor), format!("{:.1}%", 100.0 * module.failure_share)]
    });
    let improvements = findings
        .improvements
        .iter()
        .take(3)
        .map(|step| [step.label.clone(), format!("{:+.1}%", 100.0 * step.gain)]);
    vec![
        rates,
        table(
            ["Other answers", "MTTF (hours)", if answers.len() > 1 { "Faults survived" } else { "" }],
            answers.into_iter(),
        ),
        table(["Module", "Rate factor", "Failures"], modules),
        table(["Further protection", "Gain"], improvements),
    ]
}

pub fn markov_sections(findings: &MarkovFindings, unit: &str) -> Vec<String> {
    let states = findings
        .states
        .iter()
        .map(|state| [state.name.clone(), show(state.mean_time), show(state.ending_chance)]);
    vec![table(["State", &format!("Mean time ({unit})"), "Chance of ending here"], states)]
}

/// Returns a remark on the mean time to absorption, if time spent in recovery makes it exceed the mean uptime.
pub fn time_to_failure(findings: &MarkovFindings, summary: &Summary) -> Option<String> {
    let until_failure = findings.mean_time_to_absorption;
    (until_failure > 1.0001 * summary.mttf.high).then(|| {
        format!(
            "With its time recovering, it fails after {} {} on average. The times below count that too.",
            show(until_failure),
            summary.time_unit
        )
    })
}
