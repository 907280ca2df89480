use super::{format_estimate, format_percent, mission, table};
use corelife::fields::{format_number, quote, round_to_digits};
use corelife::models::chip::{BlockFindings, ChipFindings, DegradationFindings};
use corelife::models::management::ManagementFindings;
use corelife::scenario::Summary;

const MAX_BLOCKS: usize = 10;

fn format_life(years: Option<f64>) -> String {
    years.map_or("no wear".into(), format_number)
}

fn format_names(names: &[String]) -> String {
    if names.is_empty() {
        "none".into()
    } else {
        names.iter().map(|name| quote(name)).collect::<Vec<_>>().join(", ")
    }
}

fn block_label(block: &BlockFindings) -> String {
    block.layer.map_or(block.name.clone(), |layer| format!("{} (layer {layer})", block.name))
}

fn format_temperature(block: &BlockFindings) -> String {
    match block.kelvin_min.zip(block.kelvin_max) {
        Some((min, max)) => format!("{:.1} ({min:.1} to {max:.1})", block.kelvin),
        None => format!("{:.1}", block.kelvin),
    }
}

/// Returns a line that describes the calibration, preceded by a line break. Empty if there is no calibration.
pub fn calibration(findings: &ChipFindings, summary: &Summary) -> String {
    let Some(calibration) = &findings.calibration else { return String::new() };
    let point = format!(
        "{} years at {} K",
        format_number(round_to_digits(calibration.mttf, 4)),
        format_number(calibration.kelvin)
    );
    if calibration.is_default {
        return format!("\nThe years are relative: they rest on a convention of {point}, and on no test.");
    }
    let source = calibration
        .source
        .as_ref()
        .map_or("the scenario".into(), |source| source.replace(char::is_control, " "));
    format!("\nCalibrated to {}{point}, from {source}.", if summary.is_bound { "at least " } else { "" })
}

/// Names the block most likely to fail first, and the block with the highest risk per unit area.
fn highest_risk_blocks(findings: &ChipFindings) -> String {
    let max = |risk: fn(&BlockFindings) -> f64| {
        let block = findings.blocks.iter().rev().max_by(|a, b| risk(a).total_cmp(&risk(b)));
        block.map_or(String::new(), |block| quote(&block_label(block)))
    };
    match (max(|block| block.failure_share), max(|block| block.failure_share_per_mm2)) {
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
    let worst = blocks.iter().take(MAX_BLOCKS).map(|block| {
        let per_area = format!("{}%", format_number(round_to_digits(100.0 * block.failure_share_per_mm2, 3)));
        [block_label(block), format_temperature(block), format_percent(block.failure_share), per_area]
    });
    let mechanisms = findings.mechanisms.iter().map(|mechanism| {
        [mechanism.label.into(), format_life(mechanism.mttf), format_percent(mechanism.failure_share)]
    });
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
        notes += &format!("Leakage (W): {}\n", format_number(watts));
    }
    if blocks.iter().any(|block| block.router) {
        notes += &format!(
            "First failure without the routers (years): {}\n",
            format_life(findings.mttf_without_routers)
        );
    }
    let heading = format!("Block ({} of {})", worst.len(), blocks.len());
    let series = [
        findings.mission.as_ref().map(mission::modes).unwrap_or_default(),
        table(["Mechanism", "Alone (years)", "First failures"], mechanisms),
        table([&heading, "Kelvin", "First failures", "For each mm²"], worst),
        highest_risk_blocks(findings),
        notes,
    ];
    findings.degradation.iter().flat_map(degradation_sections).chain(series).collect()
}

fn degradation_sections(found: &DegradationFindings) -> Vec<String> {
    let [too_few_cores, split, shared] =
        [found.causes.too_few_cores, found.causes.split_network, found.causes.shared_block]
            .map(format_percent);
    let chip = format!(
        "Tiles: {}. Cores needed: {}. Spares: {}.\nLives end by too few cores {too_few_cores}, a split network {split}, a shared block {shared}.\n",
        found.tiles.len(),
        found.required,
        format_names(&found.spare_tiles)
    );
    let Some(search) = &found.search else { return vec![chip] };
    let (best, target_life) = (&search.best, format_number(search.target.life));
    let (target, reached) = match (search.target.reliability, search.target.ppm.zip(best.ppm_life)) {
        (_, Some((ppm, life))) => (format!("a {} ppm life of {target_life} years", format_number(ppm)), life),
        (Some(reliability), _) => (
            format!("a reliability of {} at {target_life} years", format_number(reliability)),
            best.reliability,
        ),
        _ => (format!("a mean life of {target_life} years"), best.mttf),
    };
    let (extra, spares) = (best.extra, best.spare_tiles.len());
    let found = match (search.find == "extraTiles", search.met) {
        (true, true) => {
            format!("At equal work, {extra} of the tiles must be extra, of which {spares} should wait")
        }
        (true, false) => {
            format!("Out of reach. The longest life takes {extra} extra tiles, of which {spares} should wait")
        }
        (false, true) => format!("Fewest spares: {spares}"),
        (false, false) => format!("Out of reach. Best number of spares: {spares}"),
    };
    let equal_work_note = match search.at_equal_work.as_ref().filter(|other| other.flips) {
        Some(other) if other.met => {
            format!(" That drops work: at equal work it takes {}.", other.best.spare_tiles.len())
        }
        Some(_) => " That drops work: at equal work no number of spares will do.".into(),
        None => String::new(),
    };
    let verdict = format!(
        "Search for {target}. {found} ({}), confirmed on fresh trials at {}.{}{equal_work_note}\n",
        format_names(&best.spare_tiles),
        format_estimate(reached),
        if search.conclusive { "" } else { " That is too close to the target to be sure." }
    );
    let steps = search.steps.iter().map(|step| {
        [
            format_names(&step.spare_tiles),
            step.required.to_string(),
            format_estimate(step.mttf),
            format_estimate(step.ppm_life.unwrap_or(step.reliability)),
        ]
    });
    let last_heading = if best.ppm_life.is_some() {
        "ppm life (years)".into()
    } else {
        format!("Reliability at {target_life} years")
    };
    let headings = ["Spares", "Cores needed", "Mean life (years)", &last_heading];
    vec![chip, verdict, table(headings, steps)]
}

pub fn management_method(findings: &ManagementFindings, summary: &Summary) -> String {
    let seconds = format_number(findings.simulated_seconds);
    match summary.confidence {
        Some(confidence) => {
            format!(
                "From {seconds} simulated seconds, with a {}% interval.",
                format_number(100.0 * confidence)
            )
        }
        None => format!("From one run of {seconds} seconds, repeated for good."),
    }
}

pub fn management_sections(findings: &ManagementFindings) -> Vec<String> {
    let headline = format!(
        "The policy changes the life by {:+.1}% beside throttling, for the same {} of performance lost.\n",
        100.0 * findings.gain_over_throttling,
        format_percent(findings.performance_loss)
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
            format_number(round_to_digits(life, 4)),
            format!("{:+.1}%", 100.0 * (life / findings.unmanaged_mttf - 1.0)),
        ]
    };
    let duration = format_number(findings.managed.last().map_or(0.0, |period| period.time));
    let estimator = match findings.training_examples {
        0 => "The controller was told the true lives.".into(),
        _ => format!("The neural network's mean error: {}.", format_percent(findings.estimator_error)),
    };
    let notes =
        format!("Migrations in the first {duration} seconds: {}.\n{estimator}\n", findings.migrations);
    vec![headline, table(["Chip", "Mean life (years)", "Gain"], others.into_iter().map(row)), notes]
}
