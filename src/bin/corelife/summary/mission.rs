use super::{format_percent, table};
use corelife::fields::format_number;
use corelife::models::MissionFindings;

pub fn modes(mission: &MissionFindings) -> String {
    let rows = mission.modes.iter().map(|mode| {
        [
            mode.name.clone(),
            format_number(mode.hours),
            format!("{:.1}", mode.kelvin),
            format_percent(mode.time_share),
            format_percent(mode.wear_share),
        ]
    });
    table(["Mode", "Hours", "Hottest (K)", "Of the time on", "Of the wear"], rows)
}
