//! From CALIPER's table to the states of a chip, with every gap found before any trial runs.

use super::ageing::{Ageing, Layout};
use super::fields::MOST_PHASES;
use super::schedule::{Paces, Schedule};
use crate::fields::{Checked, Problems, grouped};
use crate::formats::aging_table::{AgingTable, History, key, set_mark};
use crate::formats::kind::{FileKind, expect_kind};
use std::collections::HashMap;

/// The most scales to hold once histories with few phases have been repeated to match those with many.
const MOST_SCALES: usize = 60_000_000;

pub fn read(scenario: &Checked, problems: &mut Problems, warnings: &mut Vec<String>) -> Option<Ageing> {
    for key in ["rows", "cols", "workload", "thermal", "electromigration"]
        .into_iter()
        .filter(|key| scenario.get(key).is_given())
    {
        problems.add(
            key,
            "This describes a mesh, and the agingTable stands in place of one. Give one or the other.",
        );
    }
    let table = read_table(scenario.text("agingTable")?)
        .map_err(|message| problems.add("agingTable", message))
        .ok()?;
    let (cores, fewest) = (table.cores, table.cores - table.depth());
    let required = scenario.count("required").unwrap_or(fewest);
    if !(fewest..=cores).contains(&required) {
        problems.add("required", format!("Must be from {fewest} to {cores}, not {required}: the table has {cores} cores, and goes down to {fewest}."));
        return None;
    }
    let tolerated = cores - required;
    let states =
        States::find(&table, tolerated).map_err(|message| problems.add("agingTable", message)).ok()?;
    if states.borrowed > 0 {
        warnings.push(format!("{} orders of failure are not in the table. Each takes the scales of another order of the same cores.", grouped(states.borrowed)));
    }
    let sources = || states.sources.iter().map(|&source| &table.histories[source as usize]);
    let phases = count_phases(&table, sources(), scenario, problems, warnings)?;
    let period = scenario.number("period").filter(|_| phases > 1).unwrap_or(1.0);
    let schedule = Schedule::new(std::iter::repeat_n((period, tolerated), phases));
    let mut rates = Vec::with_capacity(states.sources.len() * cores * phases);
    for History { rows, .. } in sources() {
        (0..cores).for_each(|core| {
            rates.extend(rows.iter().cycle().take(phases).map(|&row| 1.0 / table.scales(row)[core]))
        });
    }
    let (layout, shape) = (Layout::Table { next: states.next.into() }, scenario.number("shape")?);
    Some(Ageing { cores, shape, layout, paces: Paces::new(rates, &schedule), schedule, as_hottest: false })
}

fn read_table(text: &str) -> Result<AgingTable, String> {
    expect_kind(text, &[FileKind::AgingTable]).and_then(|()| AgingTable::read(text))
}

/// The phases after which every history's rows have come round again.
fn count_phases<'a>(
    table: &AgingTable,
    sources: impl ExactSizeIterator<Item = &'a History>,
    scenario: &Checked,
    problems: &mut Problems,
    warnings: &mut Vec<String>,
) -> Option<usize> {
    let most = MOST_PHASES.min(MOST_SCALES / (sources.len() * table.cores)).max(1);
    let (healthy, period) = (table.histories[0].rows.len(), scenario.number("period"));
    let (mut phases, mut odd, mut repeated_at) = (1, None, None);
    for History { rows, line, .. } in sources {
        odd = odd.or((rows.len() != healthy).then_some((*line, rows.len())));
        repeated_at = repeated_at.or((rows.len() > 1).then_some(*line));
        let Some(multiple) = (phases..=most).step_by(phases).find(|multiple| multiple % rows.len() == 0)
        else {
            problems.add("agingTable", format!("Line {line}: with this history's {} rows, the phases repeat only after more than {most}, which is the limit.", rows.len()));
            return None;
        };
        phases = multiple;
    }
    if let Some((line, rows)) = odd {
        warnings.push(format!("The history on line {line} has {rows} phases, and the healthy chip has {healthy}. Each history repeats its own."));
    }
    match (repeated_at, period) {
        (Some(line), None) if !scenario.get("period").is_given() => {
            problems.add("period", format!("Missing. The history on line {line} has several rows, which are phases. Give their length in hours."));
        }
        (Some(_), Some(f64::INFINITY)) => {
            warnings.push(
                "The table has several phases, but no finite period is given, so only the first is used."
                    .into(),
            );
            return Some(1);
        }
        (None, Some(period)) if period.is_finite() => {
            warnings.push("The table has one phase, so the period has no effect.".into())
        }
        _ => {}
    }
    Some(phases)
}

/// The histories that can be reached, shortest first.
struct States {
    /// The history whose rows each state takes.
    sources: Vec<u32>,
    next: Vec<u32>,
    /// How many steps lead to an order that the file lacks.
    borrowed: u64,
}

impl States {
    fn find(table: &AgingTable, tolerated: usize) -> Result<Self, String> {
        let mut first_of_set = HashMap::new();
        for (index, history) in (0..).zip(&table.histories).filter(|(_, history)| !history.rows.is_empty()) {
            first_of_set.entry(history.set).or_insert(index);
        }
        let marks: Vec<u128> = (0..table.cores).map(set_mark).collect();
        let mut states = Self { sources: vec![0], next: vec![], borrowed: 0 };
        let (mut reached, mut numbers) = (vec![0], vec![0; table.histories.len()]);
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
                let own = table.after(index, core);
                let listed = own.filter(|&own| !table.histories[own as usize].rows.is_empty());
                let rows = listed.or_else(|| first_of_set.get(&(source.set ^ marks[core])).copied()).ok_or_else(|| {
                    let missing = key(&[table.failed(states.sources[state]), vec![core]].concat());
                    format!("Line {}: if core {core} fails next, there is no row for {missing}, in that order or any other.", source.line)
                })?;
                states.borrowed += u64::from(listed.is_none());
                let history = own.unwrap_or(rows);
                if numbers[history as usize] == 0 {
                    numbers[history as usize] = reached.len() as u32;
                    reached.push(history);
                    states.sources.push(rows);
                }
                states.next.push(numbers[history as usize]);
            }
            state += 1;
        }
        Ok(states)
    }
}
