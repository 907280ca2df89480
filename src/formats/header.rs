//! Finds a file's header row.

use super::heading::split_bracket;
use super::rows::{Row, Sheet};
use crate::fields::{Notice, NoticeCode, Quantity, Unit, quote_list};

/// The number of rows searched for a header.
const HEADER_SEARCH_ROWS: usize = 40;
/// The number of comment lines directly above the data that are searched for a commented-out header.
const MAX_COMMENTS: usize = 3;

#[derive(Clone, Debug)]
pub struct Header {
    pub line: usize,
    /// The headings. A unit given in a separate cell or row is appended in brackets.
    pub cells: Vec<String>,
    /// Whether the header is a `#` comment.
    pub is_comment: bool,
    /// The line number of the first data row.
    pub first_data_line: usize,
}

/// Rejoins a heading such as `Length (m)`, which whitespace splits into two cells.
fn join_brackets(row: &Row) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for cell in &row.cells {
        match (cells.last_mut(), split_bracket(cell)) {
            (Some(last), Some(("", _))) if !last.is_empty() => *last += &format!(" {cell}"),
            _ => cells.push(cell.to_string()),
        }
    }
    cells
}

fn is_blank(cell: &str) -> bool {
    ["", "-", "–"].contains(&cell)
}

/// Whether a row holds units, such as `ms W W`. Apart from time they must be of one quantity: `C W` may be blocks.
fn is_row_of_units(row: &Row) -> bool {
    let units = row.cells.iter().filter(|cell| !is_blank(cell)).map(|cell| Some(Unit::parse(cell)?.quantity));
    let Some(mut quantities) = units.collect::<Option<Vec<Quantity>>>() else { return false };
    quantities.retain(|&quantity| quantity != Quantity::Time);
    quantities.dedup();
    matches!(quantities[..], [Quantity::Power | Quantity::Temperature | Quantity::Length])
}

/// Appends the `units` to the `names`, if the two rows line up.
fn append_units(sheet: &Sheet, names: &Row, units: &Row) -> Option<Vec<String>> {
    // In a whitespace-separated file, a first column without a unit leaves no cell.
    let missing = names.cells.len().checked_sub(units.cells.len())?;
    let offset = if sheet.is_whitespace_separated() { missing } else { 0 };
    let join = |(column, name): (usize, &std::borrow::Cow<str>)| match column
        .checked_sub(offset)
        .and_then(|column| units.cells.get(column))
    {
        Some(unit) if !is_blank(unit) => format!("{name} ({})", unit.trim_matches(['(', ')', '[', ']'])),
        _ => name.to_string(),
    };
    let fits = offset <= 1 && (units.cells.len() > 1 || missing == 0) && names.count_numbers_from(0) == 0;
    (fits && is_row_of_units(units)).then(|| names.cells.iter().enumerate().map(join).collect())
}

impl Header {
    /// Builds a header from the last of the rows `above` the data, or from the last two if they are names and units.
    pub fn from_rows(sheet: &Sheet, above: &[Row], first_data_line: usize) -> Option<Self> {
        let last = above.last()?;
        let two_rows =
            above.last_chunk().and_then(|[names, units]| Some((names, append_units(sheet, names, units)?)));
        let (row, cells) = two_rows.unwrap_or_else(|| (last, join_brackets(last)));
        Some(Self { line: row.line, cells, is_comment: row.is_comment, first_data_line })
    }

    /// Returns each possible header near the top, with the row under it. There can be several, because a title may
    /// also contain numbers.
    pub fn candidates<'a>(sheet: &Sheet<'a>) -> Vec<(Self, Row<'a>)> {
        let (mut found, mut rows, mut comments) = (Vec::new(), Vec::new(), Vec::<Row>::new());
        for row in sheet.rows_and_comments() {
            if row.is_comment {
                // A labelled comment, such as HotSpot's "Line Format: …", counts only if it is the last comment.
                comments.pop_if(|last| last.cells.iter().any(|cell| cell.ends_with(':')));
                comments.drain(..comments.len().saturating_sub(MAX_COMMENTS - 1));
                comments.push(row);
                continue;
            }
            if row.count_numbers_from(0) > 0 {
                for above in std::iter::once(&rows[..]).chain(comments.rchunks(1)) {
                    found.extend(Self::from_rows(sheet, above, row.line).map(|header| (header, row.clone())));
                }
            }
            if row.looks_like_data() || rows.len() == HEADER_SEARCH_ROWS {
                break;
            }
            comments.clear();
            rows.push(row);
        }
        found
    }

    pub fn error(&self, message: impl AsRef<str>) -> String {
        format!("Line {}: {}", self.line, message.as_ref())
    }

    /// Returns a notice that lists the unused `columns`, if there are any. `file` names the file in the message.
    pub fn unused_columns_notice(
        &self,
        file: &str,
        columns: impl IntoIterator<Item = usize>,
    ) -> Option<Notice> {
        let name = |column: usize| match self.cells.get(column).filter(|cell| !cell.is_empty()) {
            Some(heading) => heading.clone(),
            None => format!("column {}", column + 1),
        };
        let names: Vec<String> = columns.into_iter().map(name).collect();
        let [columns, are] = if names.len() == 1 { ["One column", "is"] } else { ["Some columns", "are"] };
        let message = format!(
            "{columns} of the {file} {are} not used: {}.",
            quote_list(names.iter().map(String::as_str))
        );
        (!names.is_empty()).then(|| Notice::new(NoticeCode::UnusedColumn, message).on_line(self.line))
    }
}
