//! Writes a die as a floorplan and a power trace that both HotSpot and Corelife read.

mod names;

use super::floorplan::parse_floorplan;
use super::kind::{FileKind, detect};
use super::text::text_prefix;
use super::trace::Trace;
use crate::fields::{Notice, NoticeCode, format_integer, quote};
use crate::physics::floorplan::Rectangle;
use crate::physics::heat::Material;

/// HotSpot's limits on the blocks, and on the bytes in a line with its line feed.
const HOTSPOT_MAX_BLOCKS: usize = 8192;
const HOTSPOT_MAX_LINE_BYTES: usize = 65_535;
/// Keeps the comment on a renamed block within a line.
const MAX_NOTED_NAME_BYTES: usize = 2000;
/// Enough significant digits for any `f64`.
const EXACT_DIGITS: usize = 17;

const COLUMNS_COMMENT: &str = "# name, width, height, left and bottom, in metres\n";

#[derive(Clone, Copy)]
pub struct ExportedBlock<'a> {
    pub name: &'a str,
    pub rectangle: Rectangle,
    pub material: Option<Material>,
    pub watts: f64,
    pub is_router: bool,
}

pub struct ExportedFiles {
    pub floorplan: String,
    pub power: String,
    /// What had to be changed for HotSpot, or is beyond its limits.
    pub notices: Vec<Notice>,
}

fn floorplan_text(blocks: &[ExportedBlock], names: &[String]) -> String {
    let row = |(block, name): (&ExportedBlock, &String)| {
        let Rectangle { corner: [left, bottom], size: [width, height] } = block.rectangle;
        let material = block.material.map_or(String::new(), |Material { heat_capacity, conductivity }| {
            format!("\t{heat_capacity:e}\t{:e}", 1.0 / conductivity)
        });
        format!("{name}\t{width:e}\t{height:e}\t{left:e}\t{bottom:e}{material}\n")
    };
    let note =
        |(old, new): (&str, &String)| format!("# {new} was {:?}\n", text_prefix(old, MAX_NOTED_NAME_BYTES));
    // Below the blocks, these comments cannot be taken for a header.
    let notes = renamed(blocks, names).map(note);
    std::iter::once(COLUMNS_COMMENT.into()).chain(blocks.iter().zip(names).map(row)).chain(notes).collect()
}

/// Returns the original and the new name of each renamed block.
fn renamed<'a>(
    blocks: &'a [ExportedBlock],
    names: &'a [String],
) -> impl Iterator<Item = (&'a str, &'a String)> {
    blocks.iter().map(|block| block.name).zip(names).filter(|(old, new)| old != new)
}

fn trace_row(cells: &[String]) -> String {
    cells.join("\t") + "\n"
}

/// Whether HotSpot can read this row of a trace. With too many blocks it reads none, so any length will do.
fn fits_a_line(cells: &[String]) -> bool {
    cells.len() > HOTSPOT_MAX_BLOCKS || trace_row(cells).len() <= HOTSPOT_MAX_LINE_BYTES
}

/// Returns the shortest text of `value`, rounded to this many significant `digits`.
fn shortest_text(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    std::cmp::min_by_key(rounded.to_string(), format!("{rounded:e}"), String::len)
}

/// Returns the powers with the most significant digits that fit a line, and that number of digits.
fn power_cells(blocks: &[ExportedBlock]) -> (Vec<String>, usize) {
    let mut digits = EXACT_DIGITS;
    loop {
        let cells: Vec<String> = blocks.iter().map(|block| shortest_text(block.watts, digits)).collect();
        if digits == 1 || fits_a_line(&cells) {
            return (cells, digits);
        }
        digits -= 1;
    }
}

/// Whether Corelife's readers find the blocks under these `names`. They take some names for headings, units or numbers.
fn reads_back(blocks: &[ExportedBlock], names: &[String]) -> bool {
    let floorplan = floorplan_text(blocks, names);
    let power = trace_row(names) + &trace_row(&power_cells(blocks).0);
    detect(&floorplan) == Ok(FileKind::Floorplan)
        && detect(&power) == Ok(FileKind::Trace)
        && parse_floorplan(&floorplan, &mut Vec::new()).is_ok_and(|file| {
            file.plan.names == names
                && file.plan.blocks.iter().eq(blocks.iter().map(|block| &block.rectangle))
        })
        && Trace::read(&power).is_ok_and(|trace| {
            trace.names == names && trace.samples() == 1 && trace.units.iter().all(Option::is_none)
        })
}

pub fn write_files(blocks: &[ExportedBlock]) -> ExportedFiles {
    let (names, (watts, digits)) = (names::choose(blocks), power_cells(blocks));
    let mut messages = Vec::new();
    if let Some((old, new)) = renamed(blocks, &names).next() {
        messages.push(format!(
            "Block names that HotSpot's formats cannot hold were changed ({} in all): {} is now {}. \
             The end of the floorplan lists them. Settings that name blocks need the new names.",
            format_integer(renamed(blocks, &names).count() as u64),
            quote(old),
            quote(new),
        ));
    }
    if digits < EXACT_DIGITS {
        messages.push(format!(
            "The power is rounded to {digits} significant digits, because HotSpot reads lines of at most {} bytes.",
            format_integer(HOTSPOT_MAX_LINE_BYTES as u64),
        ));
    }
    if blocks.len() > HOTSPOT_MAX_BLOCKS {
        let [count, max] = [blocks.len(), HOTSPOT_MAX_BLOCKS].map(|count| format_integer(count as u64));
        messages.push(format!(
            "There are {count} blocks. Corelife reads these files, but HotSpot's limit is {max}."
        ));
    }
    ExportedFiles {
        floorplan: floorplan_text(blocks, &names),
        power: trace_row(&names) + &trace_row(&watts),
        notices: messages.into_iter().map(|message| Notice::new(NoticeCode::ExportLimit, message)).collect(),
    }
}
