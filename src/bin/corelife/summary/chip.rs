use super::{estimate, table};
use corelife::fields::{quote, show};
use corelife::models::chip::ChipFindings;
use corelife::models::management::ManagementFindings;

const MOST_BLOCKS: usize = 10;

fn life(years: Option<f64>) -> String {
    years.map_or("no wear".into(), show)
}

fn listed(names: &[String]) -> String {
    if names.is_empty() {
        "none".into()
    } else {
        names.iter().map(|name| quote(name)).collect::<Vec<_>>().join(", ")
    }
}

fn share(fraction: f64) -> String {
    format!("{:.1}%", 100.0 * fraction)
}

pub fn sections(findings: &ChipFindings) -> Vec<String> {
    let mut blocks: Vec<_> = findings.blocks.iter().collect();
    blocks.sort_by(|a, b| b.failure_share.total_cmp(&a.failure_share));
    let worst = blocks
        .iter()
        .take(MOST_BLOCKS)
        .map(|block| [block.name.clone(), format!("{:.1}", block.kelvin), share(block.failure_share)]);
    let mechanisms = findings
        .mechanisms
        .iter()
        .map(|mechanism| [mechanism.label.into(), life(mechanism.mttf), share(mechanism.failure_share)]);
    let mut notes = findings
        .temperature_unit
        .map_or(String::new(), |unit| format!("The temperatures were read as {unit}.\n"));
    if blocks.iter().any(|block| block.router) {
        notes +=
            &format!("First failure without the routers (years): {}\n", life(findings.mttf_without_routers));
    }
    if let Some(found) = &findings.degradation {
        let [few, split, shared] =
            [found.causes.too_few_cores, found.causes.split_network, found.causes.shared_block].map(share);
        notes += &format!("{} tiles, of which spares: {}.\n", found.tiles.len(), listed(&found.spare_tiles));
        notes +=
            &format!("Lives end by too few cores {few}, a split network {split}, a shared block {shared}.\n");
        if let Some(search) = &found.search {
            let (verdict, best) = (
                if search.met { "Fewest spares that meet the target" } else { "Best spares found" },
                &search.best,
            );
            notes += &format!(
                "{verdict}: {}; mean life {} years, reliability {}.\n",
                listed(&best.spare_tiles),
                estimate(best.mttf),
                estimate(best.reliability)
            );
        }
    }
    let heading = format!("Block ({} of {})", worst.len(), blocks.len());
    vec![
        table(["Mechanism", "Alone (years)", "First failures"], mechanisms),
        table([&heading, "Kelvin", "First failures"], worst),
        notes,
    ]
}

pub fn management_sections(findings: &ManagementFindings) -> Vec<String> {
    let lines = [
        format!(
            "Unmanaged: {} years, so management changes the life by {:+.1}%.",
            show(findings.unmanaged_mttf),
            100.0 * findings.gain
        ),
        format!(
            "Performance lost: {}, with {} migrations.",
            share(findings.performance_loss),
            findings.migrations
        ),
        format!("The neural network's mean error: {}.\n", share(findings.estimator_error)),
    ];
    vec![lines.join("\n")]
}
