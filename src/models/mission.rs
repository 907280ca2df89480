//! Mission profiles: the time spent in each operating mode, for `chip` and `qualification`.

use crate::fields::{Diagnostics, NoticeCode, Refused, fields, format_number, number, quote, text};
use crate::physics::HOURS_IN_YEAR;
use serde::Serialize;

pub const MAX_MODES: usize = 1000;
/// Relative tolerance on the total hours, for rounding such as in a sum of thirds.
const HOURS_TOLERANCE: f64 = 1e-9;
/// Percentages that sum to at least this get no notice, since they may have been rounded for a table.
const MIN_TOTAL_PERCENT: f64 = 99.5;

fields! {
    struct MissionLength {
        /// In calendar time. Outside its modes the chip is off, and does not wear. Left out, it is never off.
        years: Option<f64> = number("years", "Mission length", 1e-6, 1000.0).unit("years").optional(),
        /// The powered-on time to which the modes' percentages refer. Left out, it is the whole mission.
        hours: Option<f64> = number("hours", "Time on", 1e-3, 1e7).unit("hours").optional().needs("modes in percent"),
    }

    struct ModeTime {
        /// The mode's name.
        name: Option<String> = text("name", "Mode", 200).optional(),
        /// The time in this mode, over the whole mission.
        hours: Option<f64> = number("hours", "Time", 0.0, 1e7).unit("hours").optional(),
        /// In place of hours: the percentage of the powered-on time spent in this mode.
        percent: Option<f64> = number("percent", "Share", 0.0, 100.0).unit("%").optional(),
    }
}

/// A mission profile. Its modes alternate rapidly compared with the lifetime, and it repeats indefinitely.
#[derive(Clone)]
pub struct Mission {
    pub years: f64,
    /// Each mode's name and hours.
    pub modes: Vec<(String, f64)>,
}

/// One mode of a mission.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ModeFindings {
    /// The given name, or a default such as "Mode 1".
    pub name: String,
    /// Hours in this mode, per mission.
    pub hours: f64,
    /// Fraction of the powered-on hours.
    pub time_share: f64,
    /// Fraction of the wear. In `chip`, each block and mechanism is weighted by its fraction of the failures.
    pub wear_share: f64,
    /// The highest temperature in this mode.
    pub kelvin: f64,
}

/// The breakdown of a mission's time and wear by mode.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MissionFindings {
    /// Length of the mission, in calendar years.
    pub years: f64,
    /// Total hours of all modes.
    pub hours: f64,
    /// The modes, in the scenario's order.
    pub modes: Vec<ModeFindings>,
    /// In `qualification`: the hours of the first test that cause the same wear as the mission.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub test_hours: Option<f64>,
}

/// Returns a mode's hours. `reference_hours` is the number of hours that corresponds to 100%.
fn read_hours(
    mode: &ModeTime,
    reference_hours: Option<f64>,
    length: &MissionLength,
    diagnostics: &mut Diagnostics,
) -> Result<f64, Refused> {
    match (mode.hours.value()?, mode.percent.value()?, reference_hours) {
        (Some(hours), None, _) => Ok(hours),
        (None, Some(percent), Some(reference_hours)) => Ok(percent * reference_hours / 100.0),
        (None, Some(_), None) => Err(diagnostics
            .refuse(&length.years, "Missing. Modes in percent need the mission's years, or its hours on.")),
        (None, None, _) => {
            Err(diagnostics.refuse(&mode.hours, "Missing. Give the mode's hours, or its percent."))
        }
        (Some(_), Some(_), _) => Err(diagnostics.refuse(&mode.percent, "Give hours or percent, not both.")),
    }
}

impl Mission {
    /// Reads a mission. `times` must not be empty.
    pub fn read(
        length: &MissionLength,
        times: &[&ModeTime],
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Refused> {
        let has_percents = times.iter().any(|mode| mode.percent.is_given());
        let years = length.years.value()?;
        let (calendar_hours, on_hours) =
            (years.map(|years| years * HOURS_IN_YEAR), length.hours.value_if(has_percents)?);
        let on_hours = on_hours.filter(|_| has_percents);
        if let Some((on_hours, calendar_hours)) =
            on_hours.zip(calendar_hours).filter(|(on_hours, calendar_hours)| on_hours > calendar_hours)
        {
            let message = format!(
                "{} hours are more than the {} in the mission's years.",
                format_number(on_hours),
                format_number(calendar_hours)
            );
            return Err(diagnostics.refuse(&length.hours, message));
        }
        let (reference_hours, mut modes, mut total) = (on_hours.or(calendar_hours), Vec::new(), 0.0);
        for (row, mode) in (1..).zip(times) {
            let hours = read_hours(mode, reference_hours, length, diagnostics)?;
            total += hours;
            if let Some(reference_hours) =
                reference_hours.filter(|reference_hours| total > reference_hours * (1.0 + HOURS_TOLERANCE))
            {
                let message = format!(
                    "With row {row}, the modes come to {} hours, which is {}% of the mission's {}.",
                    format_number(total),
                    format_number(100.0 * total / reference_hours),
                    format_number(reference_hours)
                );
                return Err(diagnostics
                    .refuse(if mode.hours.is_given() { &mode.hours } else { &mode.percent }, message));
            }
            let name = mode.name.value()?.filter(|name| !name.is_empty());
            modes.push((name.unwrap_or_else(|| format!("Mode {row}")), hours));
        }
        if total < 1e-6 {
            return Err(
                diagnostics.refuse(&times[0].hours, "The modes have no hours at all, so nothing would wear.")
            );
        }
        let percent = 100.0 * total / reference_hours.unwrap_or(total);
        if has_percents && percent < MIN_TOTAL_PERCENT {
            let message = format!(
                "The modes come to {}% of the time. For the rest the chip is off, and does not wear.",
                format_number(percent)
            );
            diagnostics.notice(NoticeCode::UnevenShares, &times[0].percent, message);
        }
        Ok(Self { years: years.unwrap_or(reference_hours.unwrap_or(total) / HOURS_IN_YEAR), modes })
    }

    pub fn powered_on_hours(&self) -> f64 {
        self.modes.iter().map(|mode| mode.1).sum()
    }

    /// Names a mode for messages, as in `row 2 of the mission ("summer")`.
    pub fn describe(&self, mode: usize) -> String {
        format!("row {} of the mission ({})", mode + 1, quote(&self.modes[mode].0))
    }

    /// Builds the findings. `mode_stats` returns a mode's fraction of the wear and its highest temperature.
    pub fn findings(&self, mode_stats: &dyn Fn(usize) -> [f64; 2]) -> MissionFindings {
        let on_hours = self.powered_on_hours();
        let mode = |(index, (name, hours)): (usize, &(String, f64))| {
            let [wear_share, kelvin] = mode_stats(index);
            ModeFindings {
                name: name.clone(),
                hours: *hours,
                time_share: hours / on_hours,
                wear_share,
                kelvin,
            }
        };
        MissionFindings {
            years: self.years,
            hours: on_hours,
            modes: self.modes.iter().enumerate().map(mode).collect(),
            test_hours: None,
        }
    }
}
