//! Mission profiles: the time spent in each operating mode, for `chip` and `qualification`.

use crate::fields::{Diagnostics, NoticeCode, Refused, fields, number, quote, show, text};
use crate::physics::HOURS_IN_YEAR;
use serde::Serialize;

pub const MOST_MODES: usize = 1000;
/// Relative tolerance on the total hours, for rounding such as in a sum of thirds.
const ROUNDING: f64 = 1e-9;
/// Percentages that sum to at least this get no notice, since they may have been rounded for a table.
const LEAST_WHOLE_PERCENT: f64 = 99.5;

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

/// Returns a mode's hours. `whole` is the number of hours that corresponds to 100%.
fn read_hours(
    mode: &ModeTime,
    whole: Option<f64>,
    length: &MissionLength,
    diagnostics: &mut Diagnostics,
) -> Result<f64, Refused> {
    match (mode.hours.value()?, mode.percent.value()?, whole) {
        (Some(hours), None, _) => Ok(hours),
        (None, Some(percent), Some(whole)) => Ok(percent * whole / 100.0),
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
        let (calendar, on) = (years.map(|years| years * HOURS_IN_YEAR), length.hours.value_if(has_percents)?);
        let on = on.filter(|_| has_percents);
        if let Some((on, calendar)) = on.zip(calendar).filter(|(on, calendar)| on > calendar) {
            let message =
                format!("{} hours are more than the {} in the mission's years.", show(on), show(calendar));
            return Err(diagnostics.refuse(&length.hours, message));
        }
        let (whole, mut modes, mut total) = (on.or(calendar), Vec::new(), 0.0);
        for (row, mode) in (1..).zip(times) {
            let hours = read_hours(mode, whole, length, diagnostics)?;
            total += hours;
            if let Some(whole) = whole.filter(|whole| total > whole * (1.0 + ROUNDING)) {
                let message = format!(
                    "With row {row}, the modes come to {} hours, which is {}% of the mission's {}.",
                    show(total),
                    show(100.0 * total / whole),
                    show(whole)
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
        let percent = 100.0 * total / whole.unwrap_or(total);
        if has_percents && percent < LEAST_WHOLE_PERCENT {
            let message = format!(
                "The modes come to {}% of the time. For the rest the chip is off, and does not wear.",
                show(percent)
            );
            diagnostics.notice(NoticeCode::UnevenShares, &times[0].percent, message);
        }
        Ok(Self { years: years.unwrap_or(whole.unwrap_or(total) / HOURS_IN_YEAR), modes })
    }

    pub fn hours_on(&self) -> f64 {
        self.modes.iter().map(|mode| mode.1).sum()
    }

    /// Names a mode for messages, as in `row 2 of the mission ("summer")`.
    pub fn describe(&self, mode: usize) -> String {
        format!("row {} of the mission ({})", mode + 1, quote(&self.modes[mode].0))
    }

    /// Builds the findings. `of_mode` returns a mode's fraction of the wear and its highest temperature.
    pub fn findings(&self, of_mode: &dyn Fn(usize) -> [f64; 2]) -> MissionFindings {
        let on = self.hours_on();
        let mode = |(index, (name, hours)): (usize, &(String, f64))| {
            let [wear_share, kelvin] = of_mode(index);
            ModeFindings { name: name.clone(), hours: *hours, time_share: hours / on, wear_share, kelvin }
        };
        MissionFindings {
            years: self.years,
            hours: on,
            modes: self.modes.iter().enumerate().map(mode).collect(),
            test_hours: None,
        }
    }
}
