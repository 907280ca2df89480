//! The time to the first block failure and its causes, combined over all modes.

use super::design::ChipDesign;
use super::findings::{BlockFindings, ChipFindings, HeatFindings, LayerFindings, MechanismFindings};
use super::wear_checks::{fatigue_notices, power_notices};
use crate::fields::{Notice, Problems};
use crate::models::MissionFindings;
use crate::models::die::{Ageing, Die, MechanismName, ThermalData, Tiling, WearModel};
use crate::numeric::{Progress, add_scaled, dot, sub_progress};

pub struct FirstFailure {
    pub findings: ChipFindings,
    /// The reciprocal MTTF, per year, of every block under every mechanism.
    pub rates: Vec<f64>,
    /// For each mode, every block's mean temperature.
    pub kelvins: Vec<Vec<f64>>,
    pub notices: Vec<Notice>,
}

/// Returns the MTTF in years for `rate`, or `None` if there is no wear.
fn mttf_years(rate: f64) -> Option<f64> {
    (rate > 1e-300).then(|| 1.0 / rate)
}

fn total_rates(modes: &[Ageing]) -> Vec<f64> {
    let mut rates = vec![0.0; modes[0].rates.len()];
    modes.iter().for_each(|mode| add_scaled(&mut rates, &mode.rates, 1.0));
    rates
}

fn mechanism_findings(wear: &WearModel, rates: &[f64], chip_rate: f64) -> Vec<MechanismFindings> {
    let finding = |index: usize, name: MechanismName| {
        let own_rates: Vec<f64> =
            rates.chunks(wear.mechanism_count()).map(|block_rates| block_rates[index]).collect();
        let (rate, name) = (wear.series_rate(&own_rates), name.choice());
        MechanismFindings {
            name: name.value,
            label: name.label,
            mttf: mttf_years(rate),
            failure_share: wear.first_failure_probability(rate, chip_rate),
        }
    };
    let mut findings: Vec<_> =
        wear.causes.iter().enumerate().map(|(index, cause)| finding(index, cause.name)).collect();
    if let Some(fatigue) = &wear.fatigue {
        findings.insert(fatigue.index, finding(wear.causes.len(), MechanismName::Fatigue));
    }
    findings
}

/// Returns the chip's rate without its routers and, where power is given, without their heat.
fn rate_without_routers(chip: &ChipDesign, rates: &[f64], progress: Progress) -> Result<f64, Problems> {
    let Die { routers, wear, .. } = &*chip.die;
    let is_solved = chip.operation.sources.iter().any(|source| source.watts().is_some());
    let rates = if is_solved && routers.contains(&true) {
        let is_live: Vec<bool> =
            chip.is_live.iter().zip(routers).map(|(live, router)| live & !router).collect();
        total_rates(&chip.ageing(&is_live, progress)?)
    } else {
        rates.to_vec()
    };
    let others = rates.chunks(wear.mechanism_count()).zip(routers).filter(|(_, router)| !**router);
    Ok(wear.series_rate(&others.flat_map(|(rates, _)| rates).copied().collect::<Vec<_>>()))
}

fn block_findings(chip: &ChipDesign, modes: &[Ageing], rates: &[f64]) -> Vec<BlockFindings> {
    let Die { plan, wear, routers, passive, thermal, .. } = &*chip.die;
    let (chip_rate, watts) = (wear.series_rate(rates), chip.operation.mean_watts());
    let varies =
        modes.len() > 1 || modes[0].solution.as_ref().is_some_and(|solution| solution.swings.is_some());
    let block = |(block, own_rates): (usize, &[f64])| {
        let (mut min, mut kelvin, mut max, mut leakage) = (f64::INFINITY, 0.0, 0.0f64, None);
        for (Ageing { kelvin_stats, solution, .. }, mode) in modes.iter().zip(&chip.operation.modes) {
            min = min.min(kelvin_stats[block][0]);
            kelvin += mode.power_on_fraction * kelvin_stats[block][1];
            max = max.max(kelvin_stats[block][2]);
            if let Some(watts) = solution.as_ref().and_then(|solution| solution.leakage.as_ref()) {
                *leakage.get_or_insert(0.0) += mode.power_on_fraction * watts[block];
            }
        }
        let failure_probability =
            own_rates.iter().map(|&rate| wear.first_failure_probability(rate, chip_rate)).sum();
        BlockFindings {
            name: plan.names[block].clone(),
            kelvin,
            kelvin_min: varies.then_some(min),
            kelvin_max: varies.then_some(max),
            layer: chip.die.is_stack.then(|| thermal.block_layers[block]),
            failure_share: failure_probability,
            failure_share_per_mm2: failure_probability / (1e6 * plan.blocks[block].area()),
            router: routers[block],
            passive: passive[block],
            size: plan.blocks[block].size,
            corner: plan.unplaced.is_none().then_some(plan.blocks[block].corner),
            watts: watts.as_ref().map(|watts| watts[block]),
            given_watts: chip.given_watts.as_ref().map(|watts| watts[block]),
            leakage_watts: leakage.filter(|_| watts.is_some()),
        }
    };
    rates.chunks(wear.mechanism_count()).enumerate().map(block).collect()
}

/// Describes the thermal model. Of the modes with a transient analysis, the hottest is reported.
fn heat_findings(chip: &ChipDesign, modes: &[Ageing]) -> HeatFindings {
    let thermal = &chip.die.thermal;
    let layers = thermal.stack.layers.iter().enumerate().map(|(index, layer)| LayerFindings {
        thickness: layer.thickness,
        conductivity: layer.material.conductivity,
        powered: thermal.block_layers.contains(&index),
    });
    let transient_modes = modes.iter().filter_map(|mode| {
        let solution = mode.solution.as_ref()?;
        Some((mode.peak(), solution.swings.as_ref()?, &solution.kelvins))
    });
    let transient = transient_modes
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, swings, kelvins)| swings.findings(kelvins));
    HeatFindings { model: thermal.kind.choice().value, layers: layers.collect(), transient }
}

fn mission_findings(
    chip: &ChipDesign,
    modes: &[Ageing],
    rates: &[f64],
    chip_rate: f64,
) -> Option<MissionFindings> {
    let mission = chip.operation.mission.as_ref()?;
    let probability_per_rate = |&rate: &f64| {
        if rate > 0.0 { chip.die.wear.first_failure_probability(rate, chip_rate) / rate } else { 0.0 }
    };
    let weights: Vec<f64> = rates.iter().map(probability_per_rate).collect();
    Some(mission.findings(&|mode| [dot(&weights, &modes[mode].rates), modes[mode].peak()]))
}

pub fn first_failure(chip: &ChipDesign, progress: Progress) -> Result<FirstFailure, Problems> {
    let (wear, progress_split) = (&chip.die.wear, if chip.die.routers.contains(&true) { 0.5 } else { 1.0 });
    let modes = chip.ageing(&chip.is_live, &sub_progress(progress, 0.0, progress_split))?;
    let rates = total_rates(&modes);
    let chip_rate = 1.0 / wear.series_mttf(&rates)?;
    let (blocks, mechanisms) =
        (block_findings(chip, &modes, &rates), mechanism_findings(wear, &rates, chip_rate));
    let sources = &chip.operation.sources;
    let longest = sources.iter().max_by_key(|source| source.samples).expect("every mode has a source");
    let unit = sources.iter().find_map(|source| match source.data {
        ThermalData::Temperatures(_, unit) => Some(unit),
        ThermalData::Power(..) => None,
    });
    let findings = ChipFindings {
        first_failure_mttf: 1.0 / chip_rate,
        weakest_mechanism_mttf: mechanisms
            .iter()
            .filter_map(|finding| finding.mttf)
            .fold(f64::INFINITY, f64::min),
        mttf_without_routers: mttf_years(rate_without_routers(
            chip,
            &rates,
            &sub_progress(progress, progress_split, 1.0),
        )?),
        temperature_unit: unit,
        samples: longest.samples,
        trace_seconds: longest.seconds,
        heat: unit.is_none().then(|| heat_findings(chip, &modes)),
        leakage_watts: blocks.iter().map(|block| block.leakage_watts).sum(),
        tile_count: unit.is_none().then(|| Tiling::count(&chip.die)).flatten(),
        mission: mission_findings(chip, &modes, &rates, chip_rate),
        is_placement_ours: chip.die.placed_tiles.is_some(),
        calibration: None,
        degradation: None,
        blocks,
        mechanisms,
    };
    let notices = [power_notices(chip, &modes, &rates), fatigue_notices(chip, &modes, &rates)].concat();
    let kelvins = modes
        .iter()
        .map(|mode| mode.kelvin_stats.iter().map(|kelvin_stats| kelvin_stats[1]).collect())
        .collect();
    Ok(FirstFailure { findings, rates, kelvins, notices })
}
