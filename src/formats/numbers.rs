//! Numbers in cells, with a decimal point or a decimal comma.

use crate::fields::quote;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decimal {
    Point,
    Comma,
}

fn plain(cell: &str) -> Option<f64> {
    cell.parse().ok().filter(|number: &f64| number.is_finite())
}

impl Decimal {
    /// Parses `cell` with this decimal mark. The other mark, spaces or apostrophes may separate thousands.
    fn read(self, cell: &str) -> Option<f64> {
        let (mark, grouping) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let cell = cell.replace('−', "-");
        let (whole, rest) = cell.split_once(mark).unwrap_or((&cell, ""));
        let groups: Vec<&str> = whole.split([grouping, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
        let lead = groups[0].trim_start_matches(['-', '+']);
        let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let well_grouped = (1..=3).contains(&lead.len())
            && !lead.starts_with('0')
            && groups[1..].iter().all(|g| g.len() == 3 && digits(g));
        if (groups.len() > 1 && !well_grouped) || cell.ends_with(',') {
            return None;
        }
        plain(&if cell.contains(mark) { format!("{}.{rest}", groups.concat()) } else { groups.concat() })
    }

    /// Returns the decimal mark that `cell` implies, if it parses with exactly one of the two.
    pub fn shown_by(cell: &str) -> Option<Self> {
        if !cell.contains(['.', ',']) {
            return None;
        }
        match (Self::Point.read(cell), Self::Comma.read(cell)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }
}

pub fn is_number(cell: &str) -> bool {
    plain(cell).is_some()
        || (cell.len() < 100 && (Decimal::Point.read(cell).is_some() || Decimal::Comma.read(cell).is_some()))
}

pub fn is_spreadsheet_error(cell: &str) -> bool {
    ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!"].contains(&cell)
}

/// Whether `cell` is a number, or a marker for a failed one, such as `nan` or `#N/A`.
pub fn is_value(cell: &str) -> bool {
    let failed = |word: &&str| cell.trim_start_matches(['-', '+']).eq_ignore_ascii_case(word);
    is_number(cell) || ["nan", "inf", "n/a"].iter().any(failed) || is_spreadsheet_error(cell)
}

/// Parses a finite number. `early` is the decimal mark seen in the file's first lines. `anywhere` scans the whole
/// file for one, and is called only if the cell is still ambiguous.
#[inline]
pub fn read_number(
    cell: &str,
    early: Option<Decimal>,
    anywhere: impl Fn() -> Option<Decimal>,
) -> Result<f64, String> {
    if early != Some(Decimal::Comma)
        && let Some(number) = plain(cell)
    {
        return Ok(number);
    }
    match (Decimal::Point.read(cell), Decimal::Comma.read(cell)) {
        (Some(by_point), Some(by_comma)) if by_point != by_comma => match early.or_else(anywhere) {
            Some(Decimal::Point) => Ok(by_point),
            Some(Decimal::Comma) if cell.contains(',') => Ok(by_comma),
            _ => Err(format!(
                "{} could be {by_point} or {by_comma}. Use a decimal point throughout, and no thousands separator.",
                quote(cell)
            )),
        },
        (Some(number), _) | (_, Some(number)) => Ok(number),
        _ if cell.is_empty() => Err("the cell is empty.".into()),
        _ => Err(format!("{} is not a finite number.", quote(cell))),
    }
}
