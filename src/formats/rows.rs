//! Text as rows of cells, however an editor or a spreadsheet separated them.

use super::numbers::{Decimal, is_number, read_number};
use std::borrow::Cow;
use std::cell::OnceCell;

/// How much of a file is looked at to find its separator.
const SAMPLE_LINES: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Separator {
    /// Any run of spaces and tabs.
    Blanks,
    Byte(u8),
}

/// A line that has something on it. Empty cells at its end are dropped.
#[derive(Clone, Debug)]
pub struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    pub fn fault(&self, message: impl AsRef<str>) -> String {
        format!("Line {}: {}", self.line, message.as_ref())
    }

    /// How many cells, from `first` on, look like numbers.
    pub fn numbers_from(&self, first: usize) -> usize {
        self.cells.iter().skip(first).filter(|cell| is_number(cell)).count()
    }
}

pub struct Sheet<'a> {
    text: &'a str,
    separator: Separator,
    comments: bool,
    early_decimal: Option<Decimal>,
    any_decimal: OnceCell<Option<Decimal>>,
}

impl<'a> Sheet<'a> {
    /// With `comments`, a cell that starts with # ends its line.
    pub fn new(text: &'a str, comments: bool) -> Self {
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let mut sheet = Self {
            text,
            separator: find_separator(text, comments),
            comments,
            early_decimal: None,
            any_decimal: OnceCell::new(),
        };
        sheet.early_decimal = sheet.decimal_within(SAMPLE_LINES);
        sheet
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        let (separator, comments, mut width) = (self.separator, self.comments, 0);
        lines(self.text).filter_map(move |(line, text)| {
            let cells = split(text, separator, comments, width);
            width = cells.len();
            (!cells.is_empty()).then_some(Row { line, cells })
        })
    }

    pub fn is_comma_separated(&self) -> bool {
        self.separator == Separator::Byte(b',')
    }

    /// The finite number in one cell.
    #[inline]
    pub fn number(&self, row: &Row, column: usize) -> Result<f64, String> {
        let look_further = || *self.any_decimal.get_or_init(|| self.decimal_within(usize::MAX));
        read_number(&row.cells[column], self.early_decimal, look_further)
            .map_err(|reason| row.fault(format!("column {}: {reason}", column + 1)))
    }

    /// The first decimal mark that can be nothing else. A row's first cell may be a name or a list of cores.
    fn decimal_within(&self, rows: usize) -> Option<Decimal> {
        let shown_by = |row: Row| {
            row.cells.iter().skip(usize::from(row.cells.len() > 1)).find_map(|cell| Decimal::shown_by(cell))
        };
        self.rows().take(rows).find_map(shown_by)
    }
}

/// Numbered from 1. A line ends in LF, CRLF or CR.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r')))
}

fn is_padding(c: char) -> bool {
    c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}'
}

fn split(line: &str, separator: Separator, comments: bool, expected: usize) -> Vec<Cow<'_, str>> {
    let ends_cell = |byte: u8| match separator {
        Separator::Blanks => byte == b' ' || byte == b'\t',
        Separator::Byte(mark) => byte == mark,
    };
    let mut cells = Vec::with_capacity(expected);
    let mut rest = line;
    while !rest.is_empty() {
        rest = rest.trim_start_matches(|c| is_padding(c) && separator != Separator::Byte(c as u8));
        let (quoted, after) = unquote(rest).map_or((None, rest), |(cell, after)| (Some(cell), after));
        let end = after.bytes().position(ends_cell).unwrap_or(after.len());
        let bare = after[..end].trim_end_matches(is_padding);
        let cell = match quoted {
            Some(cell) if bare.is_empty() => cell,
            // Text after the closing quote: the quotes were part of the cell.
            Some(_) => Cow::Borrowed(&rest[..rest.len() - after.len() + bare.len()]),
            None => Cow::Borrowed(bare),
        };
        if comments && cell.starts_with('#') && !is_spreadsheet_error(&cell) {
            break;
        }
        if comments
            && separator != Separator::Blanks
            && let Some((value, _)) = bare.split_once(" #").filter(|parts| is_number(parts.0.trim_end()))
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

fn is_spreadsheet_error(cell: &str) -> bool {
    ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!"].contains(&cell)
}

/// The cell between quotes at the start of `text`, and what follows it.
fn unquote(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let inside = text.strip_prefix('"')?;
    let mut end = inside.find('"')?;
    while inside[end + 1..].starts_with('"') {
        end += 2 + inside[end + 2..].find('"')?;
    }
    let cell = inside[..end].trim_matches(is_padding);
    Some((
        if cell.contains('"') { Cow::Owned(cell.replace("\"\"", "\"")) } else { Cow::Borrowed(cell) },
        &inside[end + 1..],
    ))
}

/// The separator under which the first lines of data have the most numbers, and the least of anything else.
/// Commas may be in names, between failed cores or in decimals, so their mere presence proves nothing.
fn find_separator(text: &str, comments: bool) -> Separator {
    const CANDIDATES: [Separator; 4] =
        [Separator::Blanks, Separator::Byte(b';'), Separator::Byte(b'\t'), Separator::Byte(b',')];
    let mut scores = [0; 4];
    let (mut header, mut data_lines) = (None, 0);
    let filled = lines(text)
        .map(|line| line.1)
        .filter(|line| !(line.trim().is_empty() || comments && line.trim_start().starts_with('#')));
    for line in filled.take(20 * SAMPLE_LINES) {
        let counts = CANDIDATES.map(|separator| {
            let cells = split(line, separator, comments, 0);
            let numbers = cells.iter().filter(|cell| is_number(cell)).count() as i64;
            (numbers, cells.len() as i64 - numbers)
        });
        let ends_in_mark = split(line, Separator::Blanks, comments, 0)
            .first()
            .is_some_and(|cell| cell.ends_with([',', ';']));
        if counts.iter().any(|&(numbers, others)| numbers >= others.max(1)) {
            scores
                .iter_mut()
                .zip(counts)
                .for_each(|(score, (numbers, others))| *score += 2 * numbers - others);
            scores[0] -= i64::from(ends_in_mark);
            data_lines += 1;
        } else if data_lines == 0 {
            header = Some(counts.map(|(numbers, others)| numbers + others));
        }
        if data_lines == SAMPLE_LINES {
            break;
        }
    }
    // Under a header of one name, "1,5" is one number.
    if header.is_some_and(|widths| widths[3] == 1) && scores[0] == 2 * data_lines as i64 {
        return Separator::Blanks;
    }
    // Between tabs, a name may have spaces in it: the header then has as many cells as the rows of numbers.
    if scores[2] == scores[0]
        && header
            .is_some_and(|widths| widths[0] > widths[2] && 2 * widths[2] * data_lines as i64 == scores[2])
    {
        scores[2] += 1;
    }
    let best = (0..4).rev().max_by_key(|&index| scores[index]).unwrap_or(0);
    CANDIDATES[best]
}

#[cfg(test)]
mod tests {
    use super::Sheet;

    fn cells(text: &str) -> Vec<String> {
        Sheet::new(text, true).rows().map(|row| format!("{}:{}", row.line, row.cells.join("|"))).collect()
    }

    #[test]
    fn commas_are_told_from_separators() {
        assert_eq!(
            cells("Core_1,1 .009\t0,5 # note\r\n\r\nb 1 2\rc 3 4"),
            ["1:Core_1,1|.009|0,5", "3:b|1|2", "4:c|3|4"]
        );
        assert_eq!(cells("\"Core_1,1\", 1,2,,\n\"a \"\"b\"\"\",3,4"), ["1:Core_1,1|1|2", "2:a \"b\"|3|4"]);
        assert_eq!(cells("a;1,5;;2\n;;;"), ["1:a|1,5||2"]);
        assert_eq!(cells("a,b\n1,5\n"), ["1:a|b", "2:1|5"]);
        assert_eq!(cells("a\n1,5\n"), ["1:a", "2:1,5"]);
    }

    #[test]
    fn names_between_tabs_keep_their_spaces() {
        assert_eq!(cells("L2 cache\tALU\n1\t2"), ["1:L2 cache|ALU", "2:1|2"]);
        assert_eq!(cells("L2 cache\t1\t2"), ["1:L2 cache|1|2"]);
    }

    #[test]
    fn a_number_with_two_readings_takes_the_files_own_decimal_mark_or_is_refused() {
        let first = |text: &str| {
            let sheet = Sheet::new(text, true);
            sheet.number(&sheet.rows().next().unwrap(), 1)
        };
        assert_eq!(first("a 1,250\nb 0,5"), Ok(1.25));
        assert_eq!(first("a 1,250\nb 0.5"), Ok(1250.0));
        assert_eq!(first("a 1.250,5"), Ok(1250.5));
        let message = first("a 1,250\nb 2").unwrap_err();
        assert!(
            ["Line 1", "\"1,250\"", "1.25", "1250"].iter().all(|part| message.contains(part)),
            "{message}"
        );
        assert!(first("a 1.250\nb 0,5").is_err() && first("a nan\nb 1").is_err());
    }
}
