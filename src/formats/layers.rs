//! HotSpot's layer file (`.lcf`) and the materials file that it may refer to. Both have one value per line.

use super::numbers::is_number;
use super::rows::{Row, Sheet};
use crate::fields::{quote, show};
use crate::physics::heat::Material;
use std::ops::RangeInclusive;

pub(crate) const MOST_LAYERS: usize = 32;
/// The allowed ranges, in m, W/(m·K) and J/(m³·K) respectively. They include the values for air.
pub(crate) const THICKNESSES: RangeInclusive<f64> = 1e-8..=0.1;
pub(crate) const CONDUCTIVITIES: RangeInclusive<f64> = 0.01..=1e5;
pub(crate) const HEAT_CAPACITIES: RangeInclusive<f64> = 1e3..=1e8;
const MOST_MATERIALS: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Substance {
    Given(Material),
    /// A material's name and its line number.
    Named(String, usize),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ListedLayer {
    pub lateral: bool,
    pub powered: bool,
    pub substance: Substance,
    /// In metres.
    pub thickness: f64,
    /// The floorplan's path, as written.
    pub floorplan: String,
    /// The line number of the floorplan's path.
    pub line: usize,
}

/// Reads a file's values in order.
struct Values<'a, Rows: Iterator<Item = Row<'a>>> {
    sheet: &'a Sheet<'a>,
    rows: std::iter::Peekable<Rows>,
}

impl<'a, Rows: Iterator<Item = Row<'a>>> Values<'a, Rows> {
    /// Returns the next row. `what` names it for the error message, as in "the thickness of layer 2".
    fn next(&mut self, what: &str) -> Result<Row<'a>, String> {
        self.rows.next().ok_or_else(|| format!("The file ends before {what}."))
    }

    /// Reads a number, and returns it with an error message if it is outside `range`.
    fn any_number(
        &mut self,
        what: &str,
        unit: &str,
        range: RangeInclusive<f64>,
    ) -> Result<(f64, Option<String>), String> {
        let row = self.next(what)?;
        let limits = format!("{what} must be from {} to {} {unit}", show(*range.start()), show(*range.end()));
        let fault = row.fault(format!("{limits}, not {}.", quote(&row.cells.join(" "))));
        match self.sheet.number(&row, 0) {
            Ok(number) if row.cells.len() == 1 => Ok((number, (!range.contains(&number)).then_some(fault))),
            _ => Err(fault),
        }
    }

    fn number(&mut self, what: &str, unit: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
        let (number, fault) = self.any_number(what, unit, range)?;
        fault.map_or(Ok(number), Err)
    }

    fn flag(&mut self, what: &str) -> Result<bool, String> {
        let row = self.next(what)?;
        flag_in(&row)
            .ok_or_else(|| row.fault(format!("{what} must be Y or N, not {}.", quote(&row.cells[0]))))
    }

    fn layer(&mut self, index: usize) -> Result<ListedLayer, String> {
        let of_layer = |what: &str| format!("{what} of layer {index}");
        let first = self.next(&of_layer("the number"))?;
        if first.cells.len() > 1 || first.cells[0].parse() != Ok(index) {
            return Err(first.fault(format!(
                "layer {index} should start here with its number, not {}.",
                quote(&first.cells[0])
            )));
        }
        let (lateral, powered) =
            (self.flag(&of_layer("the sideways flow"))?, self.flag(&of_layer("the power"))?);
        let substance = match self.rows.next_if(|row| !is_number(&row.cells[0])) {
            Some(row) => Substance::Named(row.cells.join(" "), row.line),
            None => {
                let heat_capacity =
                    self.number(&of_layer("the heat capacity"), "J/(m³·K)", HEAT_CAPACITIES)?;
                let resistivities = 1.0 / CONDUCTIVITIES.end()..=1.0 / CONDUCTIVITIES.start();
                let resistivity = self.number(&of_layer("the resistivity"), "m·K/W", resistivities)?;
                Substance::Given(Material { conductivity: 1.0 / resistivity, heat_capacity })
            }
        };
        let thickness = self.number(&of_layer("the thickness"), "metres", THICKNESSES)?;
        let path = self.next(&of_layer("the floorplan"))?;
        Ok(ListedLayer {
            lateral,
            powered,
            substance,
            thickness,
            floorplan: path.cells.join(" "),
            line: path.line,
        })
    }
}

fn flag_in(row: &Row) -> Option<bool> {
    match (row.cells[0].to_lowercase().as_str(), row.cells.len()) {
        ("y" | "yes", 1) => Some(true),
        ("n" | "no", 1) => Some(false),
        _ => None,
    }
}

fn is_state(row: &Row) -> bool {
    row.cells.len() == 1 && ["solid", "fluid"].contains(&row.cells[0].to_lowercase().as_str())
}

/// Returns the index of the row that starts the first layer: a number followed by two flags.
pub(super) fn start_of_layers(rows: &[Row]) -> Option<usize> {
    rows.windows(3)
        .take(5)
        .position(|rows| rows[0].has_number(0) && flag_in(&rows[1]).and(flag_in(&rows[2])).is_some())
}

/// Returns the index of the row that starts the first material: a name, its state (solid or fluid) and a number.
pub(super) fn start_of_materials(rows: &[Row]) -> Option<usize> {
    rows.windows(3).take(5).position(|rows| is_state(&rows[1]) && rows[2].has_number(0))
}

fn values_from<'a>(
    sheet: &'a Sheet<'a>,
    start: fn(&[Row]) -> Option<usize>,
) -> Values<'a, impl Iterator<Item = Row<'a>>> {
    let titles = start(&sheet.rows().take(8).collect::<Vec<_>>()).unwrap_or(0);
    Values { sheet, rows: sheet.rows().skip(titles).peekable() }
}

/// Reads a layer file. The layer farthest from the heat sink comes first.
pub(crate) fn read_layers(text: &str) -> Result<Vec<ListedLayer>, String> {
    let (sheet, mut layers) = (Sheet::new(text, true), Vec::new());
    let mut values = values_from(&sheet, start_of_layers);
    while let Some(row) = values.rows.peek() {
        if layers.len() == MOST_LAYERS {
            return Err(row.fault(format!("there are more than the limit of {MOST_LAYERS} layers.")));
        }
        layers.push(values.layer(layers.len())?);
    }
    if layers.is_empty() { Err("There are no layers.".into()) } else { Ok(layers) }
}

pub(crate) struct ListedMaterial {
    pub name: String,
    pub material: Material,
    /// Set if a property is out of range. Reported only if the material is used: HotSpot's own files list a vacuum.
    pub fault: Option<String>,
}

/// Reads a materials file. A fluid's viscosity is ignored.
pub(crate) fn read_materials(text: &str) -> Result<Vec<ListedMaterial>, String> {
    let (sheet, mut materials) = (Sheet::new(text, true), Vec::new());
    let mut values = values_from(&sheet, start_of_materials);
    while let Some(first) = values.rows.next() {
        let name = first.cells.join(" ");
        let of_it = |what: &str| format!("the {what} of {}", quote(&name));
        if materials.len() == MOST_MATERIALS {
            return Err(first.fault(format!("there are more than the limit of {MOST_MATERIALS} materials.")));
        }
        if materials.iter().any(|other: &ListedMaterial| other.name == name) {
            return Err(first.fault(format!("there is already a material {}.", quote(&name))));
        }
        let state = values.next(&of_it("state"))?;
        if !is_state(&state) {
            return Err(state.fault(format!(
                "{} must be solid or fluid, not {}.",
                of_it("state"),
                quote(&state.cells[0])
            )));
        }
        let (conductivity, fault) = values.any_number(&of_it("conductivity"), "W/(m·K)", CONDUCTIVITIES)?;
        let (heat_capacity, other_fault) =
            values.any_number(&of_it("heat capacity"), "J/(m³·K)", HEAT_CAPACITIES)?;
        values.rows.next_if(|row| state.cells[0].eq_ignore_ascii_case("fluid") && row.has_number(0));
        let material = Material { conductivity, heat_capacity };
        materials.push(ListedMaterial { name, material, fault: fault.or(other_fault) });
    }
    if materials.is_empty() { Err("There are no materials.".into()) } else { Ok(materials) }
}
