use super::{estimate, mission, share, table};
use corelife::fields::{quote, show, to_digits};
use corelife::models::chip::{BlockFindings, ChipFindings, DegradationFindings};
use corelife::models::management::ManagementFindings;
use corelife::scenario::Summary;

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

fn name_of(block: &BlockFindings) -> String {
    block.layer.map_or(block.name.clone(), |layer| format!("{} (layer {layer})", block.name))
}

fn kelvin_of(block: &BlockFindings) -> String {
    match block.kelvin_min.zip(block.kelvin_max) {
        Some((least, most)) => format!("{:.1} ({least:.1} to {most:.1})", block.kelvin),
        None => format!("{:.1}", block.kelvin),
    }
}

/// Returns a line that describes the calibration, preceded by a line break. Empty if there is no calibration.
pub fn calibration(findings: &ChipFindings, summary: &Summary) -> String {
    let Some(known) = &findings.calibration else { return String::new() };
    let point = format!("{} years at {} K", show(to_digits(known.mttf, 4)), show(known.kelvin));
    if known.is_default {
        return format!("\nThe years are relative: they rest on a convention of {point}, and on no test.");
    }
    let source =
        known.source.as_ref().map_or("the scenario".into(), |source| source.replace(char::is_control, " "));
    format!("\nCalibrated to {}{point}, from {source}.", if summary.is_bound { "at least " } else { "" })
}

/// Names the block most likely to fail first, and the block with the highest risk per unit area.
fn weak_spots(findings: &ChipFindings) -> String {
    let most = |risk: fn(&BlockFindings) -> f64| {
        let block = findings.blocks.iter().rev().max_by(|a, b| risk(a).total_cmp(&risk(b)));
        block.map_or(String::new(), |block| quote(&name_of(block)))
    };
    match (most(|block| block.failure_share), most(|block| block.failure_share_per_mm2)) {
        (likeliest, densest) if likeliest == densest => {
            format!("{likeliest} is likeliest to fail first, and has the highest risk for each mm².\n")
        }
        (likeliest, densest) => {
            format!(
                "{likeliest} is likeliest to fail first, for its area; {densest} has the highest risk for each mm².\n"
            )
        }
    }
}

pub fn sections(findings: &ChipFindings) -> Vec<String> {
    let mut blocks: Vec<_> = findings.blocks.iter().collect();
    blocks.sort_by(|a, b| b.failure_share.total_cmp(&a.failure_share));
    let worst = blocks.iter().take(MOST_BLOCKS).map(|block| {
        let for_area = format!("{}%", show(to_digits(100.0 * block.failure_share_per_mm2, 3)));
        [name_of(block), kelvin_of(block), share(block.failure_share), for_area]
    });
    let mechanisms = findings
        .mechanisms
        .iter()
        .map(|mechanism| [mechanism.label.into(), life(mechanism.mttf), share(mechanism.failure_share)]);
    let mut notes = findings
        .temperature_unit
        .map_or(String::new(), |unit| format!("The temperatures were read as {unit}.\n"));
    if findings.is_placement_ours {
        notes +=
            "The areas and the power are McPAT's. The placement is Corelife's; corelife export prints it.\n";
    }
    if let Some(heat) = &findings.heat {
        notes += &format!("Heat model: {}\n", heat.model);
    }
    if let Some(watts) = findings.leakage_watts {
        notes += &format!("Leakage (W): {}\n", show(watts));
    }
    if blocks.iter().any(|block| block.router) {
        notes +=
            &format!("First failure without the routers (years): {}\n", life(findings.mttf_without_routers));
    }
    let heading = format!("Block ({} of {})", worst.len(), blocks.len());
    let series = [
        findings.mission.as_ref().map(mission::modes).unwrap_or_default(),
        table(["Mechanism", "Alone (years)", "First failures"], mechanisms),
        table([&heading, "Kelvin", "First failures", "For each mm²"], worst),
        weak_spots(findings),
        notes,
    ];
    findings.degradation.iter().flat_map(degradation_sections).chain(series).collect()
}

fn degradation_sections(found: &DegradationFindings) -> Vec<String> {
    let [few, split, shared] =
        [found.causes.too_few_cores, found.causes.split_network, found.causes.shared_block].map(share);
    let chip = format!(
        "Tiles: {}. Cores needed: {}. Spares: {}.\nLives end by too few cores {few}, a split network {split}, a shared block {shared}.\n",
        found.tiles.len(),
        found.required,
        listed(&found.spare_tiles)
    );
    let Some(search) = &found.search else { return vec![chip] };
    let (best, age) = (&search.best, show(search.target.life));
    let (target, reached) = match (search.target.reliability, search.target.ppm.zip(best.ppm_life)) {
        (_, Some((ppm, life))) => (format!("a {} ppm life of {age} years", show(ppm)), life),
        (Some(wanted), _) => (format!("a reliability of {} at {age} years", show(wanted)), best.reliability),
        _ => (format!("a mean life of {age} years"), best.mttf),
    };
    let (extra, waiting) = (best.extra, best.spare_tiles.len());
    let found = match (search.find == "extraTiles", search.met) {
        (true, true) => {
            format!("At equal work, {extra} of the tiles must be extra, of which {waiting} should wait")
        }
        (true, false) => format!(
            "Out of reach. The longest life takes {extra} extra tiles, of which {waiting} should wait"
        ),
        (false, true) => format!("Fewest spares: {waiting}"),
        (false, false) => format!("Out of reach. Best number of spares: {waiting}"),
    };
    let flip = match search.at_equal_work.as_ref().filter(|other| other.flips) {
        Some(other) if other.met => {
            format!(" That drops work: at equal work it takes {}.", other.best.spare_tiles.len())
        }
        Some(_) => " That drops work: at equal work no number of spares will do.".into(),
        None => String::new(),
    };
    let verdict = format!(
        "Search for {target}. {found} ({}), confirmed on fresh trials at {}.{}{flip}\n",
        listed(&best.spare_tiles),
        estimate(reached),
        if search.conclusive { "" } else { " That is too close to the target to be sure." }
    );
    let steps = search.steps.iter().map(|step| {
        [
            listed(&step.spare_tiles),
            step.required.to_string(),
            estimate(step.mttf),
            estimate(step.ppm_life.unwrap_or(step.reliability)),
        ]
    });
    let last = if best.ppm_life.is_some() {
        "ppm life (years)".into()
    } else {
        format!("Reliability at {age} years")
    };
    let headings = ["Spares", "Cores needed", "Mean life (years)", &last];
    vec![chip, verdict, table(headings, steps)]
}

pub fn management_method(findings: &ManagementFindings, summary: &Summary) -> String {
    let seconds = show(findings.simulated_seconds);
    match summary.confidence {
        Some(confidence) => {
            format!("From {seconds} simulated seconds, with a {}% interval.", show(100.0 * confidence))
        }
        None => format!("From one run of {seconds} seconds, repeated for good."),
    }
}

pub fn management_sections(findings: &ManagementFindings) -> Vec<String> {
    let lead = format!(
        "The policy changes the life by {:+.1}% beside throttling, for the same {} of performance lost.\n",
        100.0 * findings.gain_over_throttling,
        share(findings.performance_loss)
    );
    let others = [
        ("Unmanaged", findings.unmanaged_mttf),
        ("Throttled", findings.throttled_mttf),
        ("Managed", findings.unmanaged_mttf * (1.0 + findings.gain)),
        ("Levelled, as no policy can", findings.levelled_mttf),
    ];
    let row = |(name, life): (&str, f64)| {
        [
            name.into(),
            show(to_digits(life, 4)),
            format!("{:+.1}%", 100.0 * (life / findings.unmanaged_mttf - 1.0)),
        ]
    };
    let shown = show(findings.managed.last().map_or(0.0, |period| period.time));
    let estimator = match findings.training_examples {
        0 => "The controller was told the true lives.".into(),
        _ => format!("The neural network's mean error: {}.", share(findings.estimator_error)),
    };
    let notes = format!("Migrations in the first {shown} seconds: {}.\n{estimator}\n", findings.migrations);
    vec![lead, table(["Chip", "Mean life (years)", "Gain"], others.into_iter().map(row)), notes]
}
