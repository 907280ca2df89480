//! Presents text as rows of cells, detecting the separator and the decimal mark.

use super::cells::{Separator, lines, split};
use super::numbers::{DecimalMark, is_number, is_number_or_missing, read_number};
use super::separator::{SAMPLE_LINES, find_separator};
use crate::fields::{Notice, NoticeCode, quote};
use std::borrow::Cow;
use std::cell::OnceCell;

/// A non-empty line, split into cells. Trailing empty cells are dropped.
#[derive(Clone, Debug)]
pub struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
    /// Whether the whole line is a `#` comment.
    pub is_comment: bool,
}

impl Row<'_> {
    pub fn error(&self, message: impl AsRef<str>) -> String {
        format!("Line {}: {}", self.line, message.as_ref())
    }

    /// How many cells, from `first` on, look like numbers.
    pub fn count_numbers_from(&self, first: usize) -> usize {
        self.cells.iter().skip(first).filter(|cell| is_number(cell)).count()
    }

    pub fn has_number(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| is_number(cell))
    }

    /// Whether either of the first two cells is a value other than plain digits. A title rarely has one there.
    pub fn looks_like_data(&self) -> bool {
        let is_measurement =
            |cell: &Cow<str>| is_number_or_missing(cell) && !cell.bytes().all(|byte| byte.is_ascii_digit());
        self.cells.iter().take(2).any(is_measurement)
    }

    /// Returns a notice that this row is skipped. `reason` is a clause.
    pub fn skipped_notice(&self, reason: &str) -> Notice {
        let message =
            format!("The row {} on line {} is skipped: {reason}.", quote(&self.cells.join(" ")), self.line);
        Notice::new(NoticeCode::SkippedRow, message).on_line(self.line)
    }
}

pub struct Sheet<'a> {
    text: &'a str,
    separator: Separator,
    comments: bool,
    early_decimal: Option<DecimalMark>,
    any_decimal: OnceCell<Option<DecimalMark>>,
}

impl<'a> Sheet<'a> {
    /// Creates a sheet. If `comments` is set, a cell that starts with `#` ends its line.
    pub fn new(text: &'a str, comments: bool) -> Self {
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let mut sheet = Self {
            text,
            separator: find_separator(text, comments),
            comments,
            early_decimal: None,
            any_decimal: OnceCell::new(),
        };
        sheet.early_decimal = sheet.find_decimal_mark(SAMPLE_LINES);
        sheet
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        let (separator, comments, mut width) = (self.separator, self.comments, 0);
        lines(self.text).filter_map(move |(line, text)| {
            let cells = split(text, separator, comments, width);
            width = cells.len();
            (!cells.is_empty()).then_some(Row { line, cells, is_comment: false })
        })
    }

    /// Returns all rows, including comment lines, which have their `#` removed.
    pub fn rows_and_comments(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        let separator = self.separator;
        lines(self.text).filter_map(move |(line, text)| {
            let cells = split(text, separator, true, 0);
            let comment = text.trim_start().strip_prefix('#').filter(|_| cells.is_empty());
            let cells =
                comment.map_or(cells, |text| split(text.trim_start_matches(['#', ' ']), separator, true, 0));
            (!cells.is_empty()).then_some(Row { line, cells, is_comment: comment.is_some() })
        })
    }

    /// Returns a notice for the first row above `line` that is skipped as a title but looks like data.
    pub fn skipped_data_notice(&self, line: usize, reason: &str) -> Option<Notice> {
        self.rows()
            .take_while(|row| row.line < line)
            .find(Row::looks_like_data)
            .map(|row| row.skipped_notice(reason))
    }

    pub fn is_whitespace_separated(&self) -> bool {
        self.separator == Separator::Whitespace
    }

    pub fn is_comma_separated(&self) -> bool {
        self.separator == Separator::Byte(b',')
    }

    /// Parses one cell as a finite number.
    #[inline]
    pub fn number(&self, row: &Row, column: usize) -> Result<f64, String> {
        let scan_for_mark = || *self.any_decimal.get_or_init(|| self.find_decimal_mark(usize::MAX));
        read_number(row.cells.get(column).map_or("", |cell| cell), self.early_decimal, scan_for_mark)
            .map_err(|reason| row.error(format!("column {}: {reason}", column + 1)))
    }

    /// Returns the first unambiguous decimal mark. Skips a row's first cell, which may be a name or a list of cores.
    fn find_decimal_mark(&self, rows: usize) -> Option<DecimalMark> {
        let implied_mark = |row: Row| {
            row.cells
                .iter()
                .skip(usize::from(row.cells.len() > 1))
                .find_map(|cell| DecimalMark::implied_by(cell))
        };
        self.rows().take(rows).find_map(implied_mark)
    }
}

#[cfg(test)]
mod tests {
    use super::Sheet;

    fn cells(text: &str) -> Vec<String> {
        Sheet::new(text, true).rows().map(|row| format!("{}:{}", row.line, row.cells.join("|"))).collect()
    }

    #[test]
    fn commas_in_cells_are_distinguished_from_separators() {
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
    fn header_determines_separator_when_remarks_outnumber_data() {
        assert_eq!(cells("name,power,note\na,9,core 1 of 2")[1], "2:a|9|core 1 of 2");
        assert_eq!(cells("time\ta\tphase\n0\t9\tthe first of 2")[1], "2:0|9|the first of 2");
    }

    #[test]
    fn single_column_name_may_contain_a_comma() {
        assert_eq!(cells("Core_2,3\n3\n"), ["1:Core_2,3", "2:3"]);
        assert_eq!(cells("Core_2,3\n3,5\n4"), ["1:Core_2,3", "2:3,5", "3:4"]);
    }

    #[test]
    fn names_between_tabs_keep_their_spaces() {
        assert_eq!(cells("L2 cache\tALU\n1\t2"), ["1:L2 cache|ALU", "2:1|2"]);
        assert_eq!(cells("L2 cache\t1\t2"), ["1:L2 cache|1|2"]);
    }

    #[test]
    fn ambiguous_number_uses_the_files_decimal_mark_or_is_rejected() {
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
