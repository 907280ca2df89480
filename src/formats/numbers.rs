//! Numbers in cells, with a decimal point or a decimal comma.

use crate::fields::quote;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

fn parse_finite(cell: &str) -> Option<f64> {
    cell.parse().ok().filter(|number: &f64| number.is_finite())
}

impl DecimalMark {
    /// Parses `cell` with this decimal mark. The other mark, spaces or apostrophes may separate thousands.
    fn parse(self, cell: &str) -> Option<f64> {
        let (mark, grouping) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let cell = cell.replace('−', "-");
        let (integer_part, rest) = cell.split_once(mark).unwrap_or((&cell, ""));
        let groups: Vec<&str> =
            integer_part.split([grouping, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
        let lead = groups[0].trim_start_matches(['-', '+']);
        let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let well_grouped = (1..=3).contains(&lead.len())
            && !lead.starts_with('0')
            && groups[1..].iter().all(|g| g.len() == 3 && digits(g));
        if (groups.len() > 1 && !well_grouped) || cell.ends_with(',') {
            return None;
        }
        parse_finite(&if cell.contains(mark) {
            format!("{}.{rest}", groups.concat())
        } else {
            groups.concat()
        })
    }

    /// Returns the decimal mark that `cell` implies, if it parses with exactly one of the two.
    pub fn implied_by(cell: &str) -> Option<Self> {
        if !cell.contains(['.', ',']) {
            return None;
        }
        match (Self::Point.parse(cell), Self::Comma.parse(cell)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }
}

pub fn is_number(cell: &str) -> bool {
    parse_finite(cell).is_some()
        || (cell.len() < 100
            && (DecimalMark::Point.parse(cell).is_some() || DecimalMark::Comma.parse(cell).is_some()))
}

/// Rejects a count or a time such as `1.000`, in a file whose decimal mark is unknown.
pub fn reject_point_as_grouping(digits: &str) -> Result<(), String> {
    if digits.contains('.') && is_number(digits) && DecimalMark::implied_by(digits).is_none() {
        let reason =
            "may have a decimal point or a thousands separator. Leave out the separator, or add a decimal.";
        return Err(format!("{} {reason}", quote(digits)));
    }
    Ok(())
}

pub fn is_spreadsheet_error(cell: &str) -> bool {
    ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!"].contains(&cell)
}

/// Whether `cell` is a number, or a marker for a failed one, such as `nan` or `#N/A`.
pub fn is_number_or_missing(cell: &str) -> bool {
    let failed = |word: &&str| cell.trim_start_matches(['-', '+']).eq_ignore_ascii_case(word);
    is_number(cell) || ["nan", "inf", "n/a"].iter().any(failed) || is_spreadsheet_error(cell)
}

/// Parses a finite number. `early_mark` is the decimal mark seen in the file's first lines. `scan_for_mark` scans the
/// whole file for one, and is called only if the cell is still ambiguous.
#[inline]
pub fn read_number(
    cell: &str,
    early_mark: Option<DecimalMark>,
    scan_for_mark: impl Fn() -> Option<DecimalMark>,
) -> Result<f64, String> {
    if early_mark != Some(DecimalMark::Comma)
        && let Some(number) = parse_finite(cell)
    {
        return Ok(number);
    }
    match (DecimalMark::Point.parse(cell), DecimalMark::Comma.parse(cell)) {
        (Some(with_point), Some(with_comma)) if with_point != with_comma => {
            match early_mark.or_else(scan_for_mark) {
                Some(DecimalMark::Point) => Ok(with_point),
                Some(DecimalMark::Comma) if cell.contains(',') => Ok(with_comma),
                _ => Err(format!(
                    "{} could be {with_point} or {with_comma}. Use a decimal point throughout, and no thousands separator.",
                    quote(cell)
                )),
            }
        }
        (Some(number), _) | (_, Some(number)) => Ok(number),
        _ if cell.is_empty() => Err("the cell is empty.".into()),
        _ => Err(format!("{} is not a finite number.", quote(cell))),
    }
}
