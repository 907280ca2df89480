//! Writes a small mesh as a CALIPER input file, with every order of failures.

use super::ageing::{Ageing, FAILED, State};
use super::fields::DEFAULT_SHAPE;
use crate::fields::{Notice, NoticeCode, Problems, format_integer, format_number};
use crate::formats::aging_table::history_key;
use std::fmt::Write;

const MAX_SCALES: f64 = 1e7;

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
    if schedule.min_tolerated < schedule.max_tolerated {
        let needed = ageing.cores - schedule.min_tolerated;
        return Err(Problems::one(
            "required",
            format!(
                "An ageing table cannot say that only some phases overload the chip. Require {needed} cores, which the busiest needs."
            ),
        ));
    }
    let orders =
        (0..schedule.max_tolerated).rev().fold(1.0, |sum, failed| 1.0 + sum * (ageing.cores - failed) as f64);
    let (rows, max_rows) = (orders * schedule.phases() as f64, MAX_SCALES / ageing.cores as f64);
    if rows > max_rows {
        let rows = if rows < 1e100 { format_number(rows) } else { "over 1e100".into() };
        let message = format!(
            "Every order of failures would take {rows} rows, and the limit for this mesh is {}. Require more cores, or use fewer.",
            format_integer(max_rows as u64)
        );
        return Err(Problems::one("required", message));
    }
    let mut text = String::new();
    write_subtree(ageing, &ageing.initial_state(), &mut Vec::new(), &mut text);
    Ok(text)
}

/// Returns notices for the settings that a table cannot store, since it holds only scales.
pub fn omitted_settings(ageing: &Ageing) -> Vec<Notice> {
    let mut notices = Vec::new();
    if ageing.shape != DEFAULT_SHAPE {
        let shape = ageing.shape;
        let message = format!(
            "A table cannot hold the shape of {shape}, and CALIPER always takes {DEFAULT_SHAPE}. \
             To read it, set shape to {shape} again, or give corelife caliper --beta {shape}."
        );
        notices.push(Notice::new(NoticeCode::UnusedField, message).at_path("shape"));
    }
    if ageing.schedule.phases() > 1 {
        let hours = ageing.schedule.duration(0);
        let message = format!(
            "A table cannot hold the length of its phases. To read it, set period to {hours}, or give -p {hours}."
        );
        notices.push(Notice::new(NoticeCode::UnusedField, message).at_path("workload"));
    }
    notices
}

fn write_subtree(ageing: &Ageing, state: &State, failed: &mut Vec<usize>, text: &mut String) {
    let profile = ageing.profiles_in(state);
    for phase in 0..ageing.schedule.phases() {
        text.push_str(&history_key(failed));
        for &group in &state.groups {
            // Single precision prints only the seven or so significant digits that matter.
            let scale = if group == FAILED {
                0.0
            } else {
                (1.0 / ageing.wear_rates.rate(profile(group.into()), phase)) as f32
            };
            let _ = write!(text, " {scale}");
        }
        text.push('\n');
    }
    for core in (0..ageing.cores)
        .filter(|&core| state.failures < ageing.schedule.max_tolerated && state.groups[core] != FAILED)
    {
        let mut after = state.clone();
        ageing.fail(&mut after, core, |_, _| {});
        failed.push(core);
        write_subtree(ageing, &after, failed, text);
        failed.pop();
    }
}
