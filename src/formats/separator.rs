//! Detects a file's cell separator.
//!
//! Commas also occur in names, lists of failed cores and decimals, so their presence alone proves nothing.

use super::cells::{Separator, lines, split};
use super::heading::is_known_heading;
use super::numbers::is_number;

/// The number of data lines examined.
pub const SAMPLE_LINES: usize = 60;
const CANDIDATES: [Separator; 4] =
    [Separator::Whitespace, Separator::Byte(b';'), Separator::Byte(b'\t'), Separator::Byte(b',')];

/// A line, split by each of the [`CANDIDATES`].
struct Splits {
    cells: [usize; 4],
    numbers: [usize; 4],
    has_known_heading: [bool; 4],
    /// Whether the first word ends in a comma or semicolon, as in `a, 1, 2`.
    first_word_ends_in_delimiter: bool,
}

impl Splits {
    fn new(line: &str, comments: bool) -> Self {
        let splits = CANDIDATES.map(|separator| split(line, separator, comments, 0));
        let numbers = splits.each_ref().map(|cells| cells.iter().filter(|cell| is_number(cell)).count());
        Self {
            cells: splits.each_ref().map(Vec::len),
            numbers,
            has_known_heading: std::array::from_fn(|candidate| {
                numbers[candidate] == 0 && splits[candidate].iter().any(|cell| is_known_heading(cell))
            }),
            first_word_ends_in_delimiter: splits[0].first().is_some_and(|cell| cell.ends_with([',', ';'])),
        }
    }

    fn is_data(&self) -> bool {
        (0..4).any(|candidate| {
            self.numbers[candidate] > 0 && 2 * self.numbers[candidate] >= self.cells[candidate]
        })
    }

    fn is_one_number(&self) -> bool {
        self.cells[0] == 1 && self.numbers[0] == 1
    }
}

pub fn find_separator(text: &str, comments: bool) -> Separator {
    let non_empty = lines(text)
        .map(|line| line.1)
        .filter(|line| !(line.trim().is_empty() || comments && line.trim_start().starts_with('#')));
    let (mut sample, mut data_lines) = (Vec::new(), 0);
    for line in non_empty.take(20 * SAMPLE_LINES) {
        let splits = Splits::new(line, comments);
        data_lines += usize::from(splits.is_data());
        sample.push(splits);
        if data_lines == SAMPLE_LINES {
            break;
        }
    }
    if is_one_column(&sample) {
        return Separator::Whitespace;
    }
    CANDIDATES[choose_by_header(&sample).unwrap_or_else(|| choose_by_numbers(&sample))]
}

/// Whether the file is a single column: one name, such as `Core_2,3`, above one number per line.
fn is_one_column(sample: &[Splits]) -> bool {
    let numbers = sample.iter().rev().take_while(|line| line.is_one_number()).count();
    let Some(name) = sample.iter().rev().nth(numbers).filter(|_| numbers > 0) else { return false };
    // Under "a,b", "1,5" is two numbers.
    name.cells[0] == 1
        && (name.numbers[3] > 0 || sample.iter().rev().take(numbers).all(|line| line.cells[3] == 1))
}

/// Picks the separator from a recognised header. Needed when remarks have more words and numbers than the data.
fn choose_by_header(sample: &[Splits]) -> Option<usize> {
    (1..4).find(|&candidate| {
        let is_header = |line: &Splits| line.has_known_heading[candidate] && line.cells[candidate] > 1;
        let Some(header) = sample.iter().position(is_header) else { return false };
        let mut rows = sample[header + 1..].iter().filter(|line| line.cells[candidate] > 0).peekable();
        let fits = |line: &Splits| {
            line.numbers[candidate] > 0
                && (2..=sample[header].cells[candidate]).contains(&line.cells[candidate])
        };
        // There may be a row of units.
        rows.next_if(|line| line.numbers[candidate] == 0);
        rows.peek().is_some() && rows.all(fits)
    })
}

/// Picks the separator that splits the data into the most numbers and the fewest other cells.
fn choose_by_numbers(sample: &[Splits]) -> usize {
    let data = || sample.iter().filter(|line| line.is_data());
    let score = |candidate: usize| {
        data().map(|line| 3 * line.numbers[candidate] as i64 - line.cells[candidate] as i64).sum::<i64>()
    };
    let mut scores: [i64; 4] = std::array::from_fn(score);
    scores[0] -= data().filter(|line| line.first_word_ends_in_delimiter).count() as i64;
    let header =
        sample.iter().take_while(|line| !line.is_data()).last().map(|line| line.cells.map(|n| n as i64));
    let data_lines = data().count() as i64;
    // Under a header of one name, "1,5" is one number.
    if header.is_some_and(|widths| widths[3] == 1) && scores[0] == 2 * data_lines {
        return 0;
    }
    // Tab-separated names may contain spaces: prefer tabs if they make the header as wide as the data rows.
    if scores[2] == scores[0]
        && header.is_some_and(|widths| widths[0] > widths[2] && 2 * widths[2] * data_lines == scores[2])
    {
        scores[2] += 1;
    }
    (0..4).rev().max_by_key(|&candidate| scores[candidate]).unwrap_or(0)
}
