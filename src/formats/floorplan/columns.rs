//! Identifies a floorplan's columns from its header, or else assumes HotSpot's order.

use crate::fields::{Notice, NoticeCode, Quantity, Unit, quote};
use crate::formats::header::Header;
use crate::formats::heading::{Heading, is_name_heading, is_unit_heading};
use crate::formats::rows::{Row, Sheet};

const X: usize = 0;
const Y: usize = 1;

/// What a column holds, along one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Size(usize),
    /// A size whose axis depends on the other columns; see [`roles_of`].
    Length,
    Start(usize),
    Centre(usize),
    End(usize),
}

const HOTSPOT_ORDER: [Role; 4] = [Role::Size(X), Role::Size(Y), Role::Start(X), Role::Start(Y)];

fn role_of(word: &str) -> Option<Role> {
    let word = word.strip_prefix("block").or(word.strip_prefix("unit")).unwrap_or(word);
    match word {
        "width" | "w" => return Some(Role::Size(X)),
        "height" | "h" => return Some(Role::Size(Y)),
        "length" | "len" | "l" => return Some(Role::Length),
        "left" => return Some(Role::Start(X)),
        "bottom" => return Some(Role::Start(Y)),
        "right" => return Some(Role::End(X)),
        "top" => return Some(Role::End(Y)),
        _ => {}
    }
    let without = |letter: char| word.strip_prefix(letter).or(word.strip_suffix(letter));
    let (axis, rest) = without('x').map(|rest| (X, rest)).or(without('y').map(|rest| (Y, rest)))?;
    match rest {
        "d" | "size" | "dim" | "length" | "width" | "height" => Some(Role::Size(axis)),
        "" | "0" | "1" | "min" | "ll" | "left" | "bottom" | "pos" | "position" | "coord" | "coordinate"
        | "origin" | "offset" | "start" | "loc" | "location" | "corner" => Some(Role::Start(axis)),
        "c" | "centre" | "center" | "mid" => Some(Role::Centre(axis)),
        "2" | "max" | "ur" | "right" | "top" | "end" => Some(Role::End(axis)),
        _ => None,
    }
}

/// Returns each heading's role, with a length assigned to an axis.
fn roles_of(headings: &[Heading]) -> Vec<Option<Role>> {
    let mut roles: Vec<Option<Role>> = Vec::new();
    for heading in headings {
        let role = match role_of(&heading.normalised) {
            // After `x0`, `x1` is the end rather than the start.
            Some(Role::Start(axis))
                if heading.normalised.ends_with('1') && roles.contains(&Some(Role::Start(axis))) =>
            {
                Some(Role::End(axis))
            }
            role => role.filter(|_| !roles.contains(&role)),
        };
        roles.push(role);
    }
    let index = |role| roles.iter().position(|&other| other == Some(role));
    let (width, height) = (index(Role::Size(X)), index(Role::Size(Y)));
    match (index(Role::Length), width, height) {
        // HotSpot's order, with "length" for its height.
        (Some(2), Some(1), None) if headings.iter().all(|heading| heading.normalised != "unitname") => {
            roles[2] = Some(Role::Size(Y))
        }
        // PACT's Length runs along x, and its Width along y.
        (Some(length), Some(width), None) => {
            (roles[length], roles[width]) = (Some(Role::Size(X)), Some(Role::Size(Y)))
        }
        (Some(length), None, _) => roles[length] = Some(Role::Size(X)),
        _ => {}
    }
    // Left, top, width and height are screen coordinates, with y downwards. Mirroring does not affect heat flow.
    if let Some(top) = roles.iter().position(|&role| role == Some(Role::End(Y)))
        && !roles.contains(&Some(Role::Start(Y)))
    {
        roles[top] = Some(Role::Start(Y));
    }
    roles
}

/// The columns that define a block's extent along one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extent {
    Size { size: usize },
    FromStart { size: usize, start: usize },
    AboutCentre { size: usize, centre: usize },
    Between { start: usize, end: usize },
}

impl Extent {
    fn find(roles: &[Option<Role>], axis: usize) -> Option<Self> {
        let index = |role| roles.iter().position(|&other| other == Some(role));
        Some(match (index(Role::Size(axis)), index(Role::Start(axis)), index(Role::Centre(axis))) {
            (Some(size), Some(start), _) => Self::FromStart { size, start },
            (Some(size), None, Some(centre)) => Self::AboutCentre { size, centre },
            (Some(size), None, None) => Self::Size { size },
            (None, start, _) => Self::Between { start: start?, end: index(Role::End(axis))? },
        })
    }

    fn columns(self) -> [usize; 2] {
        match self {
            Self::Size { size } => [size; 2],
            Self::FromStart { size, start: index } | Self::AboutCentre { size, centre: index } => {
                [size, index]
            }
            Self::Between { start, end } => [start, end],
        }
    }
}

pub struct Columns {
    pub name: usize,
    /// Along x and along y.
    pub extents: [Extent; 2],
    /// The header, or `None` if the columns are taken in HotSpot's order.
    pub header: Option<Header>,
    /// The unit of each column in the header.
    units: Vec<Unit>,
    /// The column in which each row may name its own unit.
    unit_column: Option<usize>,
}

const HOTSPOT_EXTENTS: [Extent; 2] =
    [Extent::FromStart { size: 1, start: 3 }, Extent::FromStart { size: 2, start: 4 }];

fn headings_of(header: &Header) -> Vec<Heading<'_>> {
    header.cells.iter().map(|cell| Heading::new(cell, &[Quantity::Length])).collect()
}

impl Columns {
    /// Whether the file has a floorplan's header.
    pub fn has_header(sheet: &Sheet) -> bool {
        Header::candidates(sheet).into_iter().any(|(header, row)| {
            Self::from_header(header)
                .is_some_and(|columns| columns.matches_row(row.cells.len(), row.count_numbers_from(0)))
        })
    }

    pub fn find(sheet: &Sheet, notices: &mut Vec<Notice>) -> Result<Self, String> {
        let mut notice = None;
        for (header, row) in Header::candidates(sheet) {
            let is_as_wide = header.cells.len() == row.cells.len();
            match Self::from_header(header.clone()) {
                Some(columns) if columns.matches_row(row.cells.len(), row.count_numbers_from(0)) => {
                    return columns.with_units(sheet, &header, notices);
                }
                _ if is_as_wide && !header.is_comment => notice = header_mismatch_notice(&header),
                _ => {}
            }
        }
        notices.extend(notice);
        Ok(Self::hotspot())
    }

    fn hotspot() -> Self {
        Self { name: 0, extents: HOTSPOT_EXTENTS, header: None, units: Vec::new(), unit_column: None }
    }

    fn from_header(header: Header) -> Option<Self> {
        let roles = roles_of(&headings_of(&header));
        let extents = [Extent::find(&roles, X)?, Extent::find(&roles, Y)?];
        let unassigned = || (0..roles.len()).filter(|&column| roles[column].is_none());
        let unit_column = unassigned().skip(1).find(|&column| is_unit_heading(&header.cells[column]));
        let name_columns = || unassigned().filter(|&column| is_name_heading(&header.cells[column]));
        let other_names = || name_columns().filter(|&column| Some(column) != unit_column);
        // If there are both `id` and `name` columns, `id` is only the row number.
        let spelt_out = other_names().find(|&column| header.cells[column].len() > 2);
        let name = spelt_out
            .or(name_columns().max_by_key(|&column| header.cells[column].len() > 2))
            .or(unassigned().next())?;
        Some(Self {
            name,
            extents,
            unit_column: unit_column.filter(|&column| column != name),
            header: Some(header),
            units: Vec::new(),
        })
    }

    /// Whether a first data row with these counts of cells and numbers matches the header.
    fn matches_row(&self, cells: usize, numbers: usize) -> bool {
        let Some(header) = &self.header else { return true };
        let placed = self.extents.map(|extent| !matches!(extent, Extent::Size { .. }));
        // In "name width height a b", the last two columns may well be positions.
        let is_complete = placed == [true; 2] || placed == [false; 2] && numbers < 4;
        is_complete && numbers >= 2 && (!header.is_comment || cells == header.cells.len())
    }

    fn with_units(
        mut self,
        sheet: &Sheet,
        header: &Header,
        notices: &mut Vec<Notice>,
    ) -> Result<Self, String> {
        let headings = headings_of(header);
        let used = || self.extents.iter().flat_map(|extent| extent.columns()).map(|column| &headings[column]);
        if let Some(unknown) = used().find_map(|heading| heading.unknown_unit) {
            if header.is_comment {
                return Ok(Self::hotspot());
            }
            return Err(
                header.error(format!("{} is no unit of length. Use m, cm, mm, µm or nm.", quote(unknown)))
            );
        }
        // PACT gives the unit of the sizes only.
        let common = used().find_map(|heading| heading.unit).unwrap_or(Unit::METRE);
        let units: Vec<Unit> = headings.iter().map(|heading| heading.unit.unwrap_or(common)).collect();
        if header.is_comment {
            if self.extents == HOTSPOT_EXTENTS && units.iter().all(|&unit| unit == Unit::METRE) {
                return Ok(Self::hotspot());
            }
            if common != Unit::METRE && self.is_plausible_in_metres(sheet) {
                let message = "The comment above the blocks names another unit than metres, which would make the die \
                               tiny. It is ignored, as HotSpot would ignore it.";
                notices.push(Notice::new(NoticeCode::DoubtfulHeader, message).on_line(header.line));
                return Ok(Self::hotspot());
            }
            let message = "The comment above the blocks is taken for their header. HotSpot would not read it, \
                           and would take name, width, height, left and bottom, in metres.";
            notices.push(Notice::new(NoticeCode::DoubtfulHeader, message).on_line(header.line));
        }
        self.units = units;
        Ok(self)
    }

    /// Whether the values, read as metres, describe a die of ordinary size.
    fn is_plausible_in_metres(&self, sheet: &Sheet) -> bool {
        let is_small =
            |row: Row| (1..5).all(|column| sheet.number(&row, column).is_ok_and(|number| number < 0.1));
        self.are_in_hotspot_order() && sheet.rows().all(is_small)
    }

    pub fn holds_unit(&self, row: &Row, column: usize) -> bool {
        self.unit_column == Some(column) && self.row_unit(row).is_some()
    }

    fn row_unit(&self, row: &Row) -> Option<Unit> {
        Unit::parse_as(Quantity::Length, row.cells.get(self.unit_column?)?)
    }

    pub fn unit(&self, row: &Row, column: usize) -> Unit {
        self.row_unit(row).or(self.units.get(column).copied()).unwrap_or(Unit::METRE)
    }

    /// Returns the columns of a block's own heat capacity and resistivity.
    pub fn material(&self) -> Option<[usize; 2]> {
        let Some(header) = self.header.as_ref().filter(|header| header.cells.len() > 5) else {
            return self.are_in_hotspot_order().then_some([5, 6]);
        };
        let headed = |words: &[&str]| {
            header.cells.iter().position(|cell| words.iter().any(|word| cell.to_lowercase().contains(word)))
        };
        Some([headed(&["capacit", "heat"])?, headed(&["resist"])?])
    }

    pub fn is_used(&self, column: usize) -> bool {
        column == self.name || self.extents.iter().any(|extent| extent.columns().contains(&column))
    }

    pub fn are_in_hotspot_order(&self) -> bool {
        self.name == 0 && self.extents == HOTSPOT_EXTENTS
    }
}

/// Returns a notice if a partly recognised header contradicts HotSpot's column order or unit.
fn header_mismatch_notice(header: &Header) -> Option<Notice> {
    let headings = headings_of(header);
    let roles = roles_of(&headings);
    let conflicts = |column: usize| {
        let usual = column.checked_sub(1).and_then(|index| HOTSPOT_ORDER.get(index));
        roles[column].is_some_and(|role| Some(&role) != usual)
            || headings[column].unit.is_some_and(|unit| unit != Unit::METRE)
    };
    let message = format!(
        "The header is not understood, although it has {}. \
         The columns are read as name, width, height, left and bottom, in metres.",
        quote(&header.cells[(0..roles.len()).find(|&column| conflicts(column))?])
    );
    Some(Notice::new(NoticeCode::DoubtfulHeader, message).on_line(header.line))
}
