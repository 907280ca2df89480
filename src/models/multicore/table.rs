//! Converts CALIPER's ageing table to a chip's states, and finds any missing rows before sampling starts.

use super::ageing::{Ageing, Layout};
use super::fields::{MAX_PHASES, MulticoreScenario};
use super::schedule::{Schedule, WearRates};
use crate::fields::{Diagnostics, Input, Notice, NoticeCode, Refused, format_integer};
use crate::formats::aging_table::{AgingTable, History, history_key, zobrist_key};
use crate::formats::kind::{FileKind, expect_kind};
use std::collections::HashMap;

/// Maximum number of scales stored, after every history's rows are repeated to a common number of phases.
const MAX_SCALES: usize = 60_000_000;

fn refuse_mesh_fields(scenario: &MulticoreScenario, diagnostics: &mut Diagnostics) {
    let MulticoreScenario { rows, cols, workload, thermal, electromigration, .. } = scenario;
    let mesh_fields = [
        rows.presence(),
        cols.presence(),
        workload.presence(),
        thermal.presence(),
        electromigration.presence(),
    ];
    for (path, _) in mesh_fields.into_iter().filter(|(_, given)| *given) {
        let message =
            "This describes a mesh, and the agingTable stands in place of one. Give one or the other.";
        diagnostics.problems.add(path, message);
    }
}

pub fn read(scenario: &MulticoreScenario, diagnostics: &mut Diagnostics) -> Result<Ageing, Refused> {
    refuse_mesh_fields(scenario, diagnostics);
    let file = &scenario.aging_table;
    let text = file.get()?.as_ref().ok_or(Refused)?;
    let table = diagnostics.read_file(file, |_| {
        expect_kind(text, &[FileKind::AgingTable])?;
        AgingTable::read(text)
    })?;
    diagnostics.add_notices(file, table.skipped_notice.clone());
    let (cores, min_cores) = (table.cores, table.cores - table.depth());
    let required = scenario.required.value()?.unwrap_or(min_cores);
    if !(min_cores..=cores).contains(&required) {
        let message = format!(
            "Must be from {min_cores} to {cores}, not {required}: the table has {cores} cores, and goes down to {min_cores}."
        );
        return Err(diagnostics.refuse(&scenario.required, message));
    }
    let tolerated = cores - required;
    let states = States::find(&table, tolerated).map_err(|message| diagnostics.refuse(file, message))?;
    if states.substituted > 0 {
        let message = format!(
            "{} orders of failure are not in the table. Each takes the scales of another order of the same cores.",
            format_integer(states.substituted)
        );
        diagnostics.notice(NoticeCode::MissingOrders, file, message);
    }
    let histories: Vec<&History> =
        states.sources.iter().map(|&source| &table.histories[source as usize]).collect();
    let phases = diagnostics.read_file(file, |notices| count_phases(&histories, cores, notices))?;
    let (phases, period) = read_period(&scenario.period, phases, &histories, diagnostics)?;
    let schedule = Schedule::new(std::iter::repeat_n((period, tolerated), phases));
    let mut rates = Vec::with_capacity(histories.len() * cores * phases);
    for History { rows, .. } in histories {
        for core in 0..cores {
            rates.extend(rows.iter().cycle().take(phases).map(|&row| 1.0 / table.scales(row)[core]));
        }
    }
    let (layout, shape) = (Layout::Table { next: states.next.into() }, scenario.shape.value()?);
    Ok(Ageing {
        cores,
        shape,
        layout,
        wear_rates: WearRates::new(rates, &schedule),
        schedule,
        as_hottest: false,
    })
}

/// Returns the least common multiple of the histories' row counts. The first history is the chip with no failures.
fn count_phases(histories: &[&History], cores: usize, notices: &mut Vec<Notice>) -> Result<usize, String> {
    let max_phases = MAX_PHASES.min(MAX_SCALES / (histories.len() * cores)).max(1);
    let mut phases = 1;
    for History { rows, line, .. } in histories {
        let common_multiple =
            (phases..=max_phases).step_by(phases).find(|multiple| multiple % rows.len() == 0);
        phases = common_multiple.ok_or_else(|| {
            format!(
                "Line {line}: with this history's {} rows, the phases repeat only after more than {max_phases}, \
                 which is the limit.",
                rows.len()
            )
        })?;
    }
    let initial_phases = histories[0].rows.len();
    if let Some(History { rows, line, .. }) =
        histories.iter().find(|history| history.rows.len() != initial_phases)
    {
        let message = format!(
            "The history on line {line} has {} phases, and the healthy chip has {initial_phases}. \
             Each history repeats its own.",
            rows.len()
        );
        notices.push(Notice::new(NoticeCode::UnevenPhases, message).on_line(*line as usize));
    }
    Ok(phases)
}

/// Returns the number of the table's `phases` that are used, and the length of each in hours.
fn read_period(
    period: &Input<Option<f64>>,
    phases: usize,
    histories: &[&History],
    diagnostics: &mut Diagnostics,
) -> Result<(usize, f64), Refused> {
    const CONSTANT: (usize, f64) = (1, 1.0);
    let first_with_phases = histories.iter().find(|history| history.rows.len() > 1);
    match (first_with_phases, period.value()?) {
        (Some(History { line, .. }), None) => {
            let message = format!(
                "Missing. The history on line {line} has several rows, which are phases. Give their length in hours."
            );
            Err(diagnostics.refuse(period, message))
        }
        (Some(_), Some(f64::INFINITY)) => {
            let message =
                "The table has several phases, but no finite period is given, so only the first is used.";
            diagnostics.notice(NoticeCode::UnusedPhases, period, message);
            Ok(CONSTANT)
        }
        (Some(_), Some(hours)) => Ok((phases, hours)),
        (None, hours) => {
            if hours.is_some_and(f64::is_finite) {
                let message = "The table has one phase, so the period has no effect.";
                diagnostics.notice(NoticeCode::UnusedField, period, message);
            }
            Ok(CONSTANT)
        }
    }
}

/// The reachable failure histories, in breadth-first order.
struct States {
    /// For each state, the history that supplies its rows.
    sources: Vec<u32>,
    next: Vec<u32>,
    /// Number of transitions to a failure order that the file lacks, and that uses the rows of another order.
    substituted: u64,
}

impl States {
    fn find(table: &AgingTable, tolerated: usize) -> Result<Self, String> {
        let mut first_of_set = HashMap::new();
        for (index, history) in (0..).zip(&table.histories).filter(|(_, history)| !history.rows.is_empty()) {
            first_of_set.entry(history.set).or_insert(index);
        }
        let core_hashes: Vec<u128> = (0..table.cores).map(zobrist_key).collect();
        let mut states = Self { sources: vec![0], next: vec![], substituted: 0 };
        let (mut reached, mut state_indices) = (vec![0], vec![0; table.histories.len()]);
        let mut state = 0;
        while let Some(&index) = reached
            .get(state)
            .filter(|&&index| usize::from(table.histories[index as usize].failures) < tolerated)
        {
            let source = &table.histories[states.sources[state] as usize];
            for (core, scale) in table.scales(source.rows[0]).iter().enumerate() {
                if scale.is_infinite() {
                    states.next.push(0);
                    continue;
                }
                let next_history = table.after(index, core);
                let listed = next_history
                    .filter(|&next_history| !table.histories[next_history as usize].rows.is_empty());
                let rows = listed.or_else(|| first_of_set.get(&(source.set ^ core_hashes[core])).copied()).ok_or_else(|| {
                    let missing = history_key(&[table.failed(states.sources[state]), vec![core]].concat());
                    format!("Line {}: if core {core} fails next, there is no row for {missing}, in that order or any other.", source.line)
                })?;
                states.substituted += u64::from(listed.is_none());
                let history = next_history.unwrap_or(rows);
                if state_indices[history as usize] == 0 {
                    state_indices[history as usize] = reached.len() as u32;
                    reached.push(history);
                    states.sources.push(rows);
                }
                states.next.push(state_indices[history as usize]);
            }
            state += 1;
        }
        Ok(states)
    }
}
