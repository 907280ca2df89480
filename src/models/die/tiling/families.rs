//! Groups and classifies blocks whose names differ only in their numbers, such as `L2_0` and `L2_1`.

use crate::formats::names::Numbering;
use crate::physics::floorplan::Floorplan;

const CORE_WORDS: [&str; 7] = ["core", "cpu", "proc", "processor", "pe", "tile", "c"];
const MEMORY_WORDS: [&str; 9] = ["l2", "l3", "l4", "llc", "cache", "bank", "mem", "dram", "sram"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FamilyKind {
    Core,
    /// Caches and memories, which cores often share.
    Memory,
    Other,
}

pub struct Family {
    pub kind: FamilyKind,
    pub blocks: Vec<usize>,
    /// Whether the names end in their numbers. By contrast, a name like `t3_cache` states its tile explicitly.
    pub has_number_suffix: bool,
}

fn is_separator(c: char) -> bool {
    ['_', '-', '.', ',', ' ', '[', ']', '(', ')'].contains(&c)
}

/// Returns the name in lower case, with `#` in place of each number except a cache level.
fn pattern_of(name: &str) -> String {
    let mut pattern = String::new();
    for c in name.to_lowercase().chars() {
        let before_l = pattern.strip_suffix('l');
        let is_cache_level =
            ('1'..='4').contains(&c) && before_l.is_some_and(|before| !before.ends_with(char::is_alphabetic));
        match c {
            '0'..='9' if !is_cache_level && pattern.ends_with('#') => {}
            '0'..='9' if !is_cache_level => pattern.push('#'),
            _ => pattern.push(c),
        }
    }
    pattern
}

fn kind_of(pattern: &str) -> FamilyKind {
    let mut words = pattern.split(|c| c == '#' || is_separator(c)).filter(|word| !word.is_empty());
    if words.clone().any(|word| MEMORY_WORDS.iter().any(|memory| word.starts_with(memory))) {
        FamilyKind::Memory
    } else if words.next().is_some_and(|word| CORE_WORDS.contains(&word)) {
        FamilyKind::Core
    } else {
        FamilyKind::Other
    }
}

/// Groups `blocks` into families, in order of first appearance.
pub fn families_of(plan: &Floorplan, blocks: impl Iterator<Item = usize>) -> Vec<Family> {
    let (mut numbering, mut families) = (Numbering::default(), Vec::new());
    for block in blocks {
        let pattern = pattern_of(&plan.names[block]);
        let number = numbering.number(pattern.clone());
        if number == families.len() {
            let numbers = pattern.find('#').map_or("", |first| &pattern[first..]);
            let has_number_suffix =
                !numbers.is_empty() && numbers.chars().all(|c| c == '#' || is_separator(c));
            families.push(Family { kind: kind_of(&pattern), blocks: Vec::new(), has_number_suffix });
        }
        families[number].blocks.push(block);
    }
    families
}
