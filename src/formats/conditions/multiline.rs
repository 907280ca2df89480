//! Joins quoted multi-line cells, which spreadsheets write for a heading above its unit, for example.

/// A quote that stays open for more lines than this is treated as a stray character.
const MAX_LINES: usize = 5;

/// Whether the line's last quote opens a cell and is not closed. The inch mark in `12" wafers` does not count.
fn opens_a_cell(line: &str) -> bool {
    let starts_cell = |before: &str| matches!(before.bytes().last(), None | Some(b',' | b';' | b'\t'));
    has_unmatched_quote(line) && line.rsplit_once('"').is_some_and(|(before, _)| starts_cell(before))
}

fn has_unmatched_quote(line: &str) -> bool {
    line.bytes().filter(|&byte| byte == b'"').count() % 2 == 1
}

/// Returns the text with each row on one line. Empty lines replace the joined ones, to preserve line numbers.
pub fn join_multiline_cells(text: &str) -> String {
    let mut joined = String::new();
    let mut lines = text.trim_start_matches('\u{feff}').split('\n');
    while let Some(mut line) = lines.next() {
        let mut line_ends = 1;
        joined += line;
        while opens_a_cell(line)
            && let Some(last) = lines.clone().take(MAX_LINES).position(|line| line.contains('"'))
        {
            for part in lines.by_ref().take(last + 1) {
                joined.truncate(joined.trim_end_matches('\r').len());
                joined.push(' ');
                joined += part;
                line_ends += 1;
                line = part.split_once('"').map_or(part, |(_, after_cell)| after_cell);
            }
        }
        (0..line_ends).for_each(|_| joined.push('\n'));
    }
    joined
}
