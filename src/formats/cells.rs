//! Splits text into lines, and lines into cells.

use super::numbers::{is_number, is_spreadsheet_error};
use crate::fields::is_code_fence;
use itertools::Itertools;
use std::borrow::Cow;

/// A quote that stays open for more lines than this is treated as a stray character.
const MAX_CELL_LINES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    /// Any run of spaces and tabs.
    Whitespace,
    Byte(u8),
}

/// Splits at LF, CRLF or CR.
pub fn physical_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// Whether the line's last quote opens a cell and is not closed. The inch mark in `12" wafers` does not count.
fn opens_a_cell(line: &str) -> bool {
    let starts_cell =
        |before: &str| matches!(before.chars().last(), None | Some(',' | ';' | '\t' | '\u{feff}'));
    line.rsplit_once('"')
        .is_some_and(|(before, _)| starts_cell(before) && before.matches('"').count() % 2 == 0)
}

/// Returns each row with the number of its first line. A row spans several lines if a quoted cell does, as when a
/// spreadsheet has a heading above its unit.
fn logical_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let offset = move |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
    let mut lines = (1..).zip(physical_lines(text));
    std::iter::from_fn(move || {
        let (number, first) = lines.next()?;
        let mut rest = first;
        while opens_a_cell(rest)
            && let Some(closing) = lines.clone().take(MAX_CELL_LINES).position(|(_, line)| line.contains('"'))
        {
            rest = lines.nth(closing)?.1.split_once('"')?.1;
        }
        Some((number, &text[offset(first)..offset(rest) + rest.len()]))
    })
}

/// Returns the rows, each with the number of its first line, counted from 1. Skips the Markdown around a pasted file:
/// code fences, prose after the closing fence, and the rule under a table's header.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut fences = 0;
    let is_content = move |&(_, line): &(usize, &str)| {
        fences += usize::from(is_code_fence(line));
        let is_outside = fences > 0 && fences % 2 == 0;
        !(is_code_fence(line) || is_table_rule(line) || is_outside && is_prose(line))
    };
    logical_lines(text).filter(is_content)
}

fn is_table_rule(line: &str) -> bool {
    line.starts_with('|') && line.bytes().all(|byte| b"|-: ".contains(&byte))
}

fn is_prose(line: &str) -> bool {
    let words = || line.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty());
    2 * words().filter(|word| is_number(word)).count() < words().count()
}

fn is_padding(c: char) -> bool {
    c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}'
}

pub fn split(line: &str, separator: Separator, comments: bool, capacity: usize) -> Vec<Cow<'_, str>> {
    let table_row = line.strip_prefix('|').and_then(|rest| rest.trim_end().strip_suffix('|'));
    let (line, separator) = table_row.map_or((line, separator), |cells| (cells, Separator::Byte(b'|')));
    let ends_cell = |byte: u8| match separator {
        Separator::Whitespace => byte == b' ' || byte == b'\t',
        Separator::Byte(delimiter) => byte == delimiter,
    };
    let mut cells = Vec::with_capacity(capacity);
    let mut rest = line;
    while !rest.is_empty() {
        rest = rest.trim_start_matches(|c| is_padding(c) && separator != Separator::Byte(c as u8));
        let (quoted, after) = unquote(rest).map_or((None, rest), |(cell, after)| (Some(cell), after));
        let end = after.bytes().position(ends_cell).unwrap_or(after.len());
        let unquoted = after[..end].trim_end_matches(is_padding);
        let cell = match quoted {
            Some(cell) if unquoted.is_empty() => cell,
            // Text after the closing quote: the quotes were part of the cell.
            Some(_) => Cow::Borrowed(&rest[..rest.len() - after.len() + unquoted.len()]),
            None => Cow::Borrowed(unquoted),
        };
        if comments && cell.starts_with('#') && !is_spreadsheet_error(&cell) {
            break;
        }
        if comments
            && separator != Separator::Whitespace
            && let Some((value, _)) = unquoted.split_once(" #").filter(|parts| is_number(parts.0.trim_end()))
        {
            cells.push(value.trim_end().into());
            break;
        }
        cells.push(cell);
        rest = after.get(end + 1..).unwrap_or_default();
    }
    while cells.last().is_some_and(|cell| cell.is_empty()) {
        cells.pop();
    }
    cells
}

/// Returns the quoted cell at the start of `text`, unescaped, and the text after it.
fn unquote(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let inside = text.strip_prefix('"')?;
    let mut end = inside.find('"')?;
    while inside[end + 1..].starts_with('"') {
        end += 2 + inside[end + 2..].find('"')?;
    }
    let cell = inside[..end].trim_matches(is_padding);
    let cell = match cell.contains(['"', '\n', '\r']) {
        true => Cow::Owned(physical_lines(cell).join(" ").replace("\"\"", "\"")),
        false => Cow::Borrowed(cell),
    };
    Some((cell, &inside[end + 1..]))
}
