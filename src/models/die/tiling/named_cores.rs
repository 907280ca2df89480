//! Detects explicitly named cores, such as `Pcore0`, `little_2` and `cluster1_cpu0_fpu`.
//!
//! Grouping by number alone would merge the first big core with the first little one.

use super::by_name::{NamedTile, number_key};
use super::families::families_of;
use crate::formats::names::Numbering;
use crate::physics::floorplan::Floorplan;

const CORE_KINDS: [&str; 2] = ["big", "little"];
/// The words that may precede "core" in a core's name. For example, `fpu_core0` does not name a core.
const QUALIFIERS: [&str; 14] = [
    "", "p", "e", "big", "little", "small", "large", "fast", "slow", "cluster", "die", "chiplet", "ccx",
    "ccd",
];

fn is_core_word(word: &str) -> bool {
    let qualifier = word.strip_suffix("core").or(word.strip_suffix("cpu"));
    CORE_KINDS.contains(&word) || qualifier.is_some_and(|qualifier| QUALIFIERS.contains(&qualifier))
}

/// Returns the prefix of a block name that identifies its core.
fn core_name(name: &str) -> Option<&str> {
    let (mut rest, mut found) = (name, None);
    while !rest.is_empty() {
        let word_end = rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len());
        let word = rest[..word_end].to_lowercase();
        if !is_core_word(&word) && !QUALIFIERS.contains(&word.as_str()) {
            break;
        }
        let numbers = &rest[word_end..];
        rest = numbers.trim_start_matches(|c: char| !c.is_alphabetic());
        let is_numbered = numbers[..numbers.len() - rest.len()].contains(|c: char| c.is_ascii_digit());
        if is_core_word(&word) && (is_numbered || rest.is_empty()) {
            found = Some(name[..name.len() - rest.len()].trim_end_matches(['_', '-', '.', ' ']));
        }
    }
    found
}

/// Returns the last number in a name, such as the 0 of `L2_0`.
fn last_number(name: &str) -> String {
    number_key(name).rsplit(',').next().unwrap_or_default().into()
}

/// Returns a tile for each named core in `blocks`, including the other blocks of which there is one per core.
pub fn named_cores(plan: &Floorplan, blocks: &[usize]) -> Vec<NamedTile> {
    let (mut numbering, mut cores, mut others) = (Numbering::default(), Vec::<NamedTile>::new(), Vec::new());
    for &block in blocks {
        let Some(name) = core_name(&plan.names[block]) else {
            others.push(block);
            continue;
        };
        let number = numbering.number(name.to_lowercase());
        if number == cores.len() {
            cores.push((name.into(), Vec::new()));
        }
        cores[number].1.push(block);
    }
    drop_controllers(plan, &mut cores);
    let mut numbers = Numbering::default();
    for core in &cores {
        numbers.number(last_number(&core.0));
    }
    let count = cores.len();
    if numbers.count() == count {
        let families = families_of(plan, others.into_iter());
        for block in families
            .into_iter()
            .filter(|family| family.blocks.len() == count)
            .flat_map(|family| family.blocks)
        {
            if let Some(core) = cores.get_mut(numbers.number(last_number(&plan.names[block]))) {
                core.1.push(block);
            }
        }
    }
    cores
}

/// Removes an unnumbered `cpu` or `core` as a controller, unless its area matches that of another core.
fn drop_controllers(plan: &Floorplan, cores: &mut Vec<NamedTile>) {
    let area = |core: &NamedTile| core.1.iter().map(|&block| plan.blocks[block].area()).sum::<f64>();
    let is_unnumbered = |core: &NamedTile| ["core", "cpu"].contains(&core.0.to_lowercase().as_str());
    let areas: Vec<f64> = cores.iter().filter(|core| !is_unnumbered(core)).map(area).collect();
    cores.retain(|core| {
        !is_unnumbered(core) || areas.iter().any(|other| (other / area(core) - 1.0).abs() < 0.01)
    });
}
