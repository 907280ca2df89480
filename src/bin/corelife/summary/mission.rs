use super::{share, table};
use corelife::fields::show;
use corelife::models::MissionFindings;

pub fn modes(mission: &MissionFindings) -> String {
    let rows = mission.modes.iter().map(|mode| {
        [
            mode.name.clone(),
            show(mode.hours),
            format!("{:.1}", mode.kelvin),
            share(mode.time_share),
            share(mode.wear_share),
        ]
    });
    table(["Mode", "Hours", "Hottest (K)", "Of the time on", "Of the wear"], rows)
}
