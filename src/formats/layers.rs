//! HotSpot's layer file (`.lcf`) and the materials file that it may refer to. Both have one value per line.

use super::numbers::is_number;
use super::rows::{Row, Sheet};
use crate::fields::{format_number, quote};
use crate::physics::heat::Material;
use std::ops::RangeInclusive;

pub(crate) const MAX_LAYERS: usize = 32;
/// The allowed ranges, in m, W/(m·K) and J/(m³·K) respectively. They include the values for air.
pub(crate) const THICKNESS_RANGE: RangeInclusive<f64> = 1e-8..=0.1;
pub(crate) const CONDUCTIVITY_RANGE: RangeInclusive<f64> = 0.01..=1e5;
pub(crate) const HEAT_CAPACITY_RANGE: RangeInclusive<f64> = 1e3..=1e8;
const MAX_MATERIALS: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum MaterialSpec {
    Inline(Material),
    /// A material's name and its line number.
    Named(String, usize),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LayerEntry {
    pub lateral: bool,
    pub powered: bool,
    pub material: MaterialSpec,
    /// In metres.
    pub thickness: f64,
    /// The floorplan's path, as written.
    pub floorplan: String,
    /// The line number of the floorplan's path.
    pub line: usize,
}

/// Reads a file's values in order.
struct ValueReader<'a, Rows: Iterator<Item = Row<'a>>> {
    sheet: &'a Sheet<'a>,
    rows: std::iter::Peekable<Rows>,
}

impl<'a, Rows: Iterator<Item = Row<'a>>> ValueReader<'a, Rows> {
    /// Returns the next row. `what` names it for the error message, as in "the thickness of layer 2".
    fn next(&mut self, what: &str) -> Result<Row<'a>, String> {
        self.rows.next().ok_or_else(|| format!("The file ends before {what}."))
    }

    /// Reads a number, and returns it with an error message if it is outside `range`.
    fn number_with_range_error(
        &mut self,
        what: &str,
        unit: &str,
        range: RangeInclusive<f64>,
    ) -> Result<(f64, Option<String>), String> {
        let row = self.next(what)?;
        let limits = format!(
            "{what} must be from {} to {} {unit}",
            format_number(*range.start()),
            format_number(*range.end())
        );
        let error = row.error(format!("{limits}, not {}.", quote(&row.cells.join(" "))));
        match self.sheet.number(&row, 0) {
            Ok(number) if row.cells.len() == 1 => Ok((number, (!range.contains(&number)).then_some(error))),
            _ => Err(error),
        }
    }

    fn number(&mut self, what: &str, unit: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
        let (number, error) = self.number_with_range_error(what, unit, range)?;
        error.map_or(Ok(number), Err)
    }

    fn flag(&mut self, what: &str) -> Result<bool, String> {
        let row = self.next(what)?;
        parse_flag(&row)
            .ok_or_else(|| row.error(format!("{what} must be Y or N, not {}.", quote(&row.cells[0]))))
    }

    fn layer(&mut self, index: usize) -> Result<LayerEntry, String> {
        let of_layer = |what: &str| format!("{what} of layer {index}");
        let first = self.next(&of_layer("the number"))?;
        if first.cells.len() > 1 || first.cells[0].parse() != Ok(index) {
            return Err(first.error(format!(
                "layer {index} should start here with its number, not {}.",
                quote(&first.cells[0])
            )));
        }
        let (lateral, powered) =
            (self.flag(&of_layer("the sideways flow"))?, self.flag(&of_layer("the power"))?);
        let material = match self.rows.next_if(|row| !is_number(&row.cells[0])) {
            Some(row) => MaterialSpec::Named(row.cells.join(" "), row.line),
            None => {
                let heat_capacity =
                    self.number(&of_layer("the heat capacity"), "J/(m³·K)", HEAT_CAPACITY_RANGE)?;
                let resistivity_range = 1.0 / CONDUCTIVITY_RANGE.end()..=1.0 / CONDUCTIVITY_RANGE.start();
                let resistivity = self.number(&of_layer("the resistivity"), "m·K/W", resistivity_range)?;
                MaterialSpec::Inline(Material { conductivity: 1.0 / resistivity, heat_capacity })
            }
        };
        let thickness = self.number(&of_layer("the thickness"), "metres", THICKNESS_RANGE)?;
        let path = self.next(&of_layer("the floorplan"))?;
        Ok(LayerEntry {
            lateral,
            powered,
            material,
            thickness,
            floorplan: path.cells.join(" "),
            line: path.line,
        })
    }
}

fn parse_flag(row: &Row) -> Option<bool> {
    match (row.cells[0].to_lowercase().as_str(), row.cells.len()) {
        ("y" | "yes", 1) => Some(true),
        ("n" | "no", 1) => Some(false),
        _ => None,
    }
}

fn is_solid_or_fluid(row: &Row) -> bool {
    row.cells.len() == 1 && ["solid", "fluid"].contains(&row.cells[0].to_lowercase().as_str())
}

/// Returns the index of the row that starts the first layer: a number followed by two flags.
pub(super) fn start_of_layers(rows: &[Row]) -> Option<usize> {
    rows.windows(3)
        .take(5)
        .position(|rows| rows[0].has_number(0) && parse_flag(&rows[1]).and(parse_flag(&rows[2])).is_some())
}

/// Returns the index of the row that starts the first material: a name, its state (solid or fluid) and a number.
pub(super) fn start_of_materials(rows: &[Row]) -> Option<usize> {
    rows.windows(3).take(5).position(|rows| is_solid_or_fluid(&rows[1]) && rows[2].has_number(0))
}

fn value_reader<'a>(
    sheet: &'a Sheet<'a>,
    start: fn(&[Row]) -> Option<usize>,
) -> ValueReader<'a, impl Iterator<Item = Row<'a>>> {
    let titles = start(&sheet.rows().take(8).collect::<Vec<_>>()).unwrap_or(0);
    ValueReader { sheet, rows: sheet.rows().skip(titles).peekable() }
}

/// Reads a layer file. The layer farthest from the heat sink comes first.
pub(crate) fn read_layers(text: &str) -> Result<Vec<LayerEntry>, String> {
    let (sheet, mut layers) = (Sheet::new(text, true), Vec::new());
    let mut values = value_reader(&sheet, start_of_layers);
    while let Some(row) = values.rows.peek() {
        if layers.len() == MAX_LAYERS {
            return Err(row.error(format!("there are more than the limit of {MAX_LAYERS} layers.")));
        }
        layers.push(values.layer(layers.len())?);
    }
    if layers.is_empty() { Err("There are no layers.".into()) } else { Ok(layers) }
}

pub(crate) struct MaterialEntry {
    pub name: String,
    pub material: Material,
    /// Set if a property is out of range. Reported only if the material is used: HotSpot's own files list a vacuum.
    pub error: Option<String>,
}

/// Reads a materials file. A fluid's viscosity is ignored.
pub(crate) fn read_materials(text: &str) -> Result<Vec<MaterialEntry>, String> {
    let (sheet, mut materials) = (Sheet::new(text, true), Vec::new());
    let mut values = value_reader(&sheet, start_of_materials);
    while let Some(first) = values.rows.next() {
        let name = first.cells.join(" ");
        let of_material = |what: &str| format!("the {what} of {}", quote(&name));
        if materials.len() == MAX_MATERIALS {
            return Err(first.error(format!("there are more than the limit of {MAX_MATERIALS} materials.")));
        }
        if materials.iter().any(|other: &MaterialEntry| other.name == name) {
            return Err(first.error(format!("there is already a material {}.", quote(&name))));
        }
        let state = values.next(&of_material("state"))?;
        if !is_solid_or_fluid(&state) {
            return Err(state.error(format!(
                "{} must be solid or fluid, not {}.",
                of_material("state"),
                quote(&state.cells[0])
            )));
        }
        let (conductivity, error) =
            values.number_with_range_error(&of_material("conductivity"), "W/(m·K)", CONDUCTIVITY_RANGE)?;
        let (heat_capacity, capacity_error) =
            values.number_with_range_error(&of_material("heat capacity"), "J/(m³·K)", HEAT_CAPACITY_RANGE)?;
        values.rows.next_if(|row| state.cells[0].eq_ignore_ascii_case("fluid") && row.has_number(0));
        let material = Material { conductivity, heat_capacity };
        materials.push(MaterialEntry { name, material, error: error.or(capacity_error) });
    }
    if materials.is_empty() { Err("There are no materials.".into()) } else { Ok(materials) }
}

pub fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Returns whether two paths can mean the same floorplan: their base names are equal, ignoring case.
pub fn is_same_file(one: &str, other: &str) -> bool {
    base_name(one).to_lowercase() == base_name(other).to_lowercase()
}
