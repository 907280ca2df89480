//! Plausibility checks on a chip's power and thermal cycles, based on the resulting temperatures and wear.

use super::design::ChipDesign;
use super::operation::Mode;
use crate::fields::{Notice, NoticeCode};
use crate::models::die::{
    Ageing, SECONDS_PER_YEAR, ThermalData, ThermalSource, peak_notice, unpowered_notice,
};
use crate::physics::fatigue::FAST_SWING_SECONDS;

/// The fraction of fatigue damage from fast swings above which a notice is added.
const FAST_FATIGUE_THRESHOLD: f64 = 0.01;

pub fn power_notices(chip: &ChipDesign, modes: &[Ageing], rates: &[f64]) -> Vec<Notice> {
    let solved = || modes.iter().zip(&chip.operation.modes).filter(|(wear, _)| wear.solution.is_some());
    let Some((hottest, mode)) = solved().max_by(|a, b| a.0.peak().total_cmp(&b.0.peak())) else {
        return Vec::new();
    };
    let (peak, source) = (hottest.peak(), chip.source(mode));
    let block = hottest.kelvin_stats.iter().rposition(|kelvin_stats| kelvin_stats[2] == peak).unwrap_or(0);
    let rises = modes.iter().zip(&chip.operation.modes).map(|(wear, mode)| wear.peak() - mode.point.ambient);
    let temperature_notice = peak_notice(&chip.die.plan.names[block], peak, rises.fold(0.0, f64::max));
    // A synthetic chip has no filler blocks, and a chip with no power at all already has a notice.
    let watts = chip.operation.mean_watts().unwrap_or_default();
    let may_have_fillers = source.samples.is_some() && watts.iter().any(|&watts| watts > 0.0);
    let unpowered: Vec<usize> =
        (0..watts.len()).filter(|&block| may_have_fillers && watts[block] == 0.0).collect();
    let temperature_notice = temperature_notice.map(|notice| notice.at_path(&source.path));
    temperature_notice.into_iter().chain(unpowered_notice(&chip.die, &unpowered, rates)).collect()
}

pub fn fatigue_notices(chip: &ChipDesign, modes: &[Ageing], rates: &[f64]) -> Vec<Notice> {
    let wear = &chip.die.wear;
    if wear.fatigue.is_none() {
        return Vec::new();
    }
    let total: f64 =
        rates.chunks(wear.mechanism_count()).map(|block_rates| block_rates[wear.causes.len()]).sum();
    let fast: f64 = modes.iter().map(|mode| mode.fast_fatigue).sum();
    let mut notices = Vec::new();
    if total == 0.0 {
        let message = "Fatigue has no cycle to count, so it causes no wear. Give a mission with starts, a trace of \
                           temperatures, or a power trace with heat.transient, whose swings reach the threshold.";
        notices.push(Notice::new(NoticeCode::NoCycles, message).at_path("mechanisms"));
    } else if fast > FAST_FATIGUE_THRESHOLD * total {
        let message = format!(
            "{:.0}% of the fatigue comes from fast swings, which take seconds or less. Published constants come from \
                 cycles of minutes or more, and may not hold for them. A threshold leaves out the small ones.",
            100.0 * fast / total
        );
        notices.push(Notice::new(NoticeCode::FastCycles, message).at_path("constants.fatigue"));
    }
    notices.extend(averaged_trace_notice(chip).filter(|_| total > 0.0));
    notices.extend(chip.operation.modes.iter().zip(modes).enumerate().find_map(starts_notice));
    notices
}

/// Warns that fatigue ignores the swings of an averaged power trace. Damage from starts would otherwise hide this.
fn averaged_trace_notice(chip: &ChipDesign) -> Option<Notice> {
    let is_averaged = |source: &&ThermalSource| {
        matches!(source.data, ThermalData::Power(_, None))
            && source.samples.is_some_and(|samples| samples > 1)
    };
    let source = chip.operation.sources.iter().find(is_averaged)?;
    let message = "Fatigue counts none of this power trace's swings, because only its mean heats the chip. Set \
                       heat.transient to follow it in time.";
    Some(Notice::new(NoticeCode::NoCycles, message).at_path(&source.path))
}

fn starts_notice((index, (mode, wear)): (usize, (&Mode, &Ageing))) -> Option<Notice> {
    let (code, reason) = if mode.point.starts_per_year == 0.0 {
        return None;
    } else if wear.peak() <= mode.point.ambient {
        (NoticeCode::NoCycles, "cause no fatigue, because no block gets warmer than its ambient")
    } else if mode.point.time_fraction * SECONDS_PER_YEAR < FAST_SWING_SECONDS * mode.point.starts_per_year {
        (
            NoticeCode::FastCycles,
            "have under a minute of its hours each, yet all count as full swings. Check both",
        )
    } else {
        return None;
    };
    let message = format!("In row {}, the mode's starts {reason}.", index + 1);
    Some(Notice::new(code, message).at_path(&format!("mission.modes.{index}.starts")))
}
