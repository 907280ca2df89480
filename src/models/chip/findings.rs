//! How hot each block runs, and what kills the chip.

use super::degradation::DegradationFindings;
use crate::fields::{Problems, quote};
use crate::models::die::{Die, Heating, Profiles, Source, series_rates};
use crate::numeric::Progress;
use crate::physics::ZERO_CELSIUS;
use crate::physics::heat::steady_rises;
use serde::Serialize;

/// Few chips are rated above 150 °C.
const SUSPICIOUS_KELVIN: f64 = ZERO_CELSIUS + 150.0;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct BlockFindings {
    pub name: String,
    /// The mean over the block, and over time.
    pub kelvin: f64,
    /// The chance that this block is the first to fail.
    pub failure_share: f64,
    pub router: bool,
    /// Width and height, in metres.
    pub size: [f64; 2],
    /// Left and bottom, if the floorplan gives every block's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub corner: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub watts: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MechanismFindings {
    pub name: &'static str,
    pub label: &'static str,
    /// The mean life if this alone could fail a block. Null if it causes no wear.
    pub mttf: Option<f64>,
    pub failure_share: f64,
}

/// All but `degradation` describe the time until a block first fails.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ChipFindings {
    pub blocks: Vec<BlockFindings>,
    pub mechanisms: Vec<MechanismFindings>,
    pub first_failure_mttf: f64,
    pub weakest_mechanism_mttf: f64,
    /// Null if nothing but the routers can fail.
    pub mttf_without_routers: Option<f64>,
    /// How a file of temperatures was read: "kelvin" or "celsius".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub temperature_unit: Option<&'static str>,
    /// The samples in the file of power or temperatures.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub samples: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degradation: Option<DegradationFindings>,
}

pub struct Assessment {
    pub findings: ChipFindings,
    /// One over the mean life of every block under every cause.
    pub rates: Vec<f64>,
    pub warnings: Vec<String>,
}

/// `blame` is the field that gave the power.
fn solve(die: &Die, watts: &[f64], blame: &str, progress: Progress) -> Result<Profiles, Problems> {
    let rises = steady_rises(&die.plan.blocks, &die.package, watts, progress)
        .map_err(|message| Problems::one("package", message))?;
    let profile = |(rise, name): (&f64, &String)| {
        // Rounding must not leave a cold block a hair above ambient, where thermal cycling begins.
        let kelvin = die.wear.ambient + if *rise > 1e-12 { *rise } else { 0.0 };
        let advice = if kelvin > die.wear.ambient + 100.0 {
            " Check that power is in watts, and the cooling."
        } else {
            ""
        };
        die.wear
            .check(name, kelvin)
            .map(|()| vec![(kelvin, 1.0)])
            .map_err(|message| Problems::one(blame, message + advice))
    };
    rises.iter().zip(&die.plan.names).map(profile).collect()
}

pub fn assess(die: &Die, source: &Source, progress: Progress) -> Result<Assessment, Problems> {
    let blame = if source.samples.is_some() { "power" } else { "synthetic.corePower" };
    let (solved, watts, unit);
    let profiles = match &source.heating {
        Heating::Measured { profiles, celsius } => {
            (watts, unit) = (None, Some(if *celsius { "celsius" } else { "kelvin" }));
            profiles
        }
        Heating::Watts(given) => {
            (solved, watts, unit) = (solve(die, given, blame, progress)?, Some(given), None);
            &solved
        }
    };
    let (wear, causes) = (&die.wear, die.wear.causes.len());
    let all = series_rates(die, profiles);
    let total = 1.0 / wear.series_life(&all)?;
    let cooler = match watts.filter(|_| die.routers.contains(&true)) {
        Some(watts) => {
            let watts: Vec<f64> = watts
                .iter()
                .zip(&die.routers)
                .map(|(&watts, &router)| if router { 0.0 } else { watts })
                .collect();
            Some(series_rates(die, &solve(die, &watts, blame, progress)?))
        }
        None => None,
    };
    let others = cooler
        .as_ref()
        .unwrap_or(&all)
        .chunks(causes)
        .zip(&die.routers)
        .filter(|pair| !pair.1)
        .flat_map(|pair| pair.0.iter().copied());
    let life = |rate: f64| (rate > 1e-300).then(|| 1.0 / rate);
    let mechanisms = wear.causes.iter().enumerate().map(|(index, cause)| {
        let rate = wear.in_series(&all.iter().copied().skip(index).step_by(causes).collect::<Vec<_>>());
        MechanismFindings {
            name: cause.name.value,
            label: cause.name.label,
            mttf: life(rate),
            failure_share: wear.share(rate, total),
        }
    });
    let mechanisms: Vec<_> = mechanisms.collect();
    let block = |index: usize| BlockFindings {
        name: die.plan.names[index].clone(),
        kelvin: profiles[index].iter().map(|(kelvin, share)| kelvin * share).sum(),
        failure_share: all[index * causes..][..causes].iter().map(|&rate| wear.share(rate, total)).sum(),
        router: die.routers[index],
        size: die.plan.blocks[index].size,
        corner: die.plan.unplaced.is_none().then_some(die.plan.blocks[index].corner),
        watts: watts.map(|watts| watts[index]),
    };
    let findings = ChipFindings {
        blocks: (0..profiles.len()).map(block).collect(),
        first_failure_mttf: 1.0 / total,
        weakest_mechanism_mttf: mechanisms
            .iter()
            .filter_map(|mechanism| mechanism.mttf)
            .fold(f64::INFINITY, f64::min),
        mttf_without_routers: life(wear.in_series(&others.collect::<Vec<_>>())),
        mechanisms,
        temperature_unit: unit,
        samples: source.samples,
        degradation: None,
    };
    let hottest = findings
        .blocks
        .iter()
        .max_by(|a, b| a.kelvin.total_cmp(&b.kelvin))
        .filter(|block| block.kelvin > SUSPICIOUS_KELVIN);
    let too_hot = hottest.map(|block| {
        format!(
            "{} runs at {:.0} °C, far beyond where these formulas were fitted.",
            quote(&block.name),
            block.kelvin - ZERO_CELSIUS
        )
    });
    Ok(Assessment { warnings: die.warnings.iter().cloned().chain(too_hot).collect(), findings, rates: all })
}
