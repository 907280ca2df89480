//! Writes a small mesh as a CALIPER input file, with every order of failures.

use super::ageing::{Ageing, DEAD, State};
use super::fields::USUAL_SHAPE;
use crate::fields::{Notice, NoticeCode, Problems, grouped, show};
use crate::formats::aging_table::key;
use std::fmt::Write;

const MOST_SCALES: f64 = 1e7;

pub fn write_table(ageing: &Ageing) -> Result<String, Problems> {
    let schedule = &ageing.schedule;
    if (1..schedule.phases())
        .any(|phase| (schedule.duration(phase) / schedule.duration(0) - 1.0).abs() > 1e-9)
    {
        return Err(Problems::one(
            "workload",
            "The phases of an ageing table are all of one length, and these are not.",
        ));
    }
    if schedule.least_tolerated < schedule.most_tolerated {
        let needed = ageing.cores - schedule.least_tolerated;
        return Err(Problems::one(
            "required",
            format!(
                "An ageing table cannot say that only some phases overload the chip. Require {needed} cores, which the busiest needs."
            ),
        ));
    }
    let orders = (0..schedule.most_tolerated)
        .rev()
        .fold(1.0, |sum, failed| 1.0 + sum * (ageing.cores - failed) as f64);
    let (rows, most) = (orders * schedule.phases() as f64, MOST_SCALES / ageing.cores as f64);
    if rows > most {
        let rows = if rows < 1e100 { show(rows) } else { "over 1e100".into() };
        let message = format!(
            "Every order of failures would take {rows} rows, and the limit for this mesh is {}. Require more cores, or use fewer.",
            grouped(most as u64)
        );
        return Err(Problems::one("required", message));
    }
    let mut text = String::new();
    write_from(ageing, &ageing.healthy(), &mut Vec::new(), &mut text);
    Ok(text)
}

/// Returns notices for the settings that a table cannot store, since it holds only scales.
pub fn left_out(ageing: &Ageing) -> Vec<Notice> {
    let mut notices = Vec::new();
    if ageing.shape != USUAL_SHAPE {
        let shape = ageing.shape;
        let message = format!(
            "A table cannot hold the shape of {shape}, and CALIPER always takes {USUAL_SHAPE}. \
             To read it, set shape to {shape} again, or give corelife caliper --beta {shape}."
        );
        notices.push(Notice::new(NoticeCode::UnusedField, message).about("shape"));
    }
    if ageing.schedule.phases() > 1 {
        let hours = ageing.schedule.duration(0);
        let message = format!(
            "A table cannot hold the length of its phases. To read it, set period to {hours}, or give -p {hours}."
        );
        notices.push(Notice::new(NoticeCode::UnusedField, message).about("workload"));
    }
    notices
}

fn write_from(ageing: &Ageing, state: &State, failed: &mut Vec<usize>, text: &mut String) {
    let profile = ageing.profiles_in(state);
    for phase in 0..ageing.schedule.phases() {
        text.push_str(&key(failed));
        for &group in &state.groups {
            // Single precision prints only the seven or so significant digits that matter.
            let scale = if group == DEAD {
                0.0
            } else {
                (1.0 / ageing.wear_rates.rate(profile(group.into()), phase)) as f32
            };
            let _ = write!(text, " {scale}");
        }
        text.push('\n');
    }
    for core in (0..ageing.cores)
        .filter(|&core| state.failures < ageing.schedule.most_tolerated && state.groups[core] != DEAD)
    {
        let mut after = state.clone();
        ageing.fail(&mut after, core, |_, _| {});
        failed.push(core);
        write_from(ageing, &after, failed, text);
        failed.pop();
    }
}
