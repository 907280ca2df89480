//! How a mission's time is shared among its modes, for `chip` and `qualification`.

use crate::fields::{Diagnostics, NoticeCode, Refused, fields, number, quote, show, text};
use crate::physics::HOURS_IN_YEAR;
use serde::Serialize;

pub const MOST_MODES: usize = 1000;
/// Of the hours, as when thirds are added.
const ROUNDING: f64 = 1e-9;
/// Percents that were rounded for a table may fall short of 100 by so much.
const LEAST_WHOLE_PERCENT: f64 = 99.5;

fields! {
    struct MissionLength {
        /// In the calendar. Outside its modes the chip is off, and does not wear. Left out, it is never off.
        years: Option<f64> = number("years", "Mission length", 1e-6, 1000.0).unit("years").optional(),
        /// The time that the modes' percents are shares of. Left out, that is the whole mission.
        hours: Option<f64> = number("hours", "Time on", 1e-3, 1e7).unit("hours").optional().needs("modes in percent"),
    }

    struct ModeTime {
        /// What to call it.
        name: Option<String> = text("name", "Mode", 200).optional(),
        /// The time in this mode, over the whole mission.
        hours: Option<f64> = number("hours", "Time", 0.0, 1e7).unit("hours").optional(),
        /// In place of hours: its share of the time on.
        percent: Option<f64> = number("percent", "Share", 0.0, 100.0).unit("%").optional(),
    }
}

/// Its modes alternate finely, and it repeats for good.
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
    /// As given, or else as in "Mode 1".
    pub name: String,
    /// In one mission.
    pub hours: f64,
    /// Of the hours on.
    pub time_share: f64,
    /// Of the wear. In a chip, each block and mechanism counts by its share of the failures.
    pub wear_share: f64,
    /// The highest temperature in it.
    pub kelvin: f64,
}

/// Where a mission's time goes, and where its wear comes from.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MissionFindings {
    /// In the calendar.
    pub years: f64,
    /// Of all the modes together.
    pub hours: f64,
    /// In the scenario's order.
    pub modes: Vec<ModeFindings>,
    /// In `qualification`: the mission's wear, in hours of the first test.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub test_hours: Option<f64>,
}

/// `whole` is the time that a percent is a share of.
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
    /// There is at least one mode.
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

    /// As in `row 2 of the mission ("summer")`.
    pub fn describe(&self, mode: usize) -> String {
        format!("row {} of the mission ({})", mode + 1, quote(&self.modes[mode].0))
    }

    /// `of_mode` gives a mode's share of the wear, and its highest temperature.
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
