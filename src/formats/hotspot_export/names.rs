//! Chooses block names for HotSpot's files. Tiles and routers are found by name, so each changes as little as it can.

use super::{ExportedBlock, fits_a_line, reads_back};
use crate::formats::names::Numbering;
use std::collections::HashSet;

const HOTSPOT_MAX_NAME_BYTES: usize = 511;
/// The shortest of the default `routerNames`.
const ROUTER_WORD: &str = "noc";

/// Returns a, b, … z, aa, ab and so on. A number would be taken for a tile's.
fn letters(index: usize) -> String {
    let prefix = if index < 26 { String::new() } else { letters(index / 26 - 1) };
    format!("{prefix}{}", char::from(b'a' + (index % 26) as u8))
}

/// In HotSpot's formats, whitespace ends a name and # starts a comment. Corelife also reads quoted cells.
fn without_reserved_characters(block: &ExportedBlock) -> String {
    block.name.replace(|c: char| c.is_whitespace() || c.is_control() || c == '#' || c == '"', "_")
}

/// Also changes a name that would be read as something else, such as `time`, `7` or `alu(mW)`.
fn unambiguous(block: &ExportedBlock) -> String {
    let is_read = |name: &String| reads_back(&[*block, *block], &[name.clone(), "other_block".into()]);
    let plain = block.name.replace(|c: char| !c.is_alphanumeric(), "_");
    let wrapped = format!("b_{plain}_b");
    [without_reserved_characters(block), plain].into_iter().find(is_read).unwrap_or(wrapped)
}

/// Keeps each name up to its first number, which is usually its tile's, and replaces the rest by a short code.
fn abbreviated(blocks: &[ExportedBlock]) -> Vec<String> {
    let mut codes = Numbering::default();
    let abbreviate = |block: &ExportedBlock| {
        let name = without_reserved_characters(block);
        let is_digit = |c: char| c.is_ascii_digit();
        let rest = name.find(is_digit).map_or(&name[..], |start| name[start..].trim_start_matches(is_digit));
        if rest.is_empty() {
            return name;
        }
        let router = if block.is_router { ROUTER_WORD } else { "" };
        format!("{}_{router}{}", &name[..name.len() - rest.len()], letters(codes.number(rest.into())))
    };
    blocks.iter().map(abbreviate).collect()
}

/// These names always read back, and fit a line.
fn numbered(blocks: &[ExportedBlock]) -> Vec<String> {
    let name = |(index, block): (usize, &ExportedBlock)| {
        format!("{}{index}", if block.is_router { ROUTER_WORD } else { "b" })
    };
    blocks.iter().enumerate().map(name).collect()
}

/// Adds a suffix to each name that an unchanged or earlier one has. HotSpot ignores letter case.
fn made_distinct(blocks: &[ExportedBlock], mut names: Vec<String>) -> Vec<String> {
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&index| names[index] != blocks[index].name);
    let (mut taken, mut suffixes) = (HashSet::new(), 0..);
    for index in order {
        let base = names[index].clone();
        while !taken.insert(names[index].to_lowercase()) {
            names[index] = format!("{base}_x{}", letters(suffixes.next().unwrap_or_default()));
        }
    }
    names
}

pub fn choose(blocks: &[ExportedBlock]) -> Vec<String> {
    let schemes: [&dyn Fn() -> Vec<String>; 3] = [
        &|| blocks.iter().map(without_reserved_characters).collect(),
        &|| blocks.iter().map(unambiguous).collect(),
        &|| abbreviated(blocks),
    ];
    let is_usable = |names: &Vec<String>| {
        names.iter().all(|name| name.len() <= HOTSPOT_MAX_NAME_BYTES)
            && fits_a_line(names)
            && reads_back(blocks, names)
    };
    let mut candidates = schemes.into_iter().map(|scheme| made_distinct(blocks, scheme()));
    candidates.find(is_usable).unwrap_or_else(|| numbered(blocks))
}
