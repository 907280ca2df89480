//! The package, from the scenario's fields and from HotSpot's configuration.

use super::fields::PACKAGE_FIELDS;
use crate::fields::{Checked, Kind, Problems, allowed, show};
use crate::formats::kind::{FileKind, expect_kind};
use crate::formats::package::{Setting, read_package};
use crate::physics::floorplan::Rectangle;
use crate::physics::heat::{Layer, Package};

fn read_file(text: &str, warnings: &mut Vec<String>) -> Result<Vec<Setting>, String> {
    expect_kind(text, &[FileKind::Package])?;
    let settings = read_package(text, warnings)?;
    for Setting { key, value, line } in &settings {
        let field = PACKAGE_FIELDS.iter().find(|field| field.key == *key);
        if let Some(field) =
            field.filter(|field| matches!(field.kind, Kind::Number { range } if !range.holds(*value)))
        {
            return Err(format!("Line {line}: -{key} must be {}, not {}.", allowed(field), show(*value)));
        }
    }
    Ok(settings)
}

/// The package, and the ambient temperature. A field in the scenario wins over the file.
pub fn read(
    package: &Checked,
    problems: &mut Problems,
    warnings: &mut Vec<String>,
) -> Option<(Package, f64)> {
    let file = package.text("file").map_or(Ok(vec![]), |text| read_file(text, warnings));
    let file = file.map_err(|message| problems.add("package.file", message)).ok()?;
    let number = |key: &str| {
        let from_file = file.iter().find(|setting| setting.key == key && !package.get(key).is_given());
        from_file.map(|setting| setting.value).or(package.number(key))
    };
    let layer = |name: &str| {
        let of = |quantity: char| number(&format!("{quantity}_{name}"));
        Some(Layer { thickness: of('t')?, conductivity: of('k')?, heat_capacity: of('p')? })
    };
    let package = Package {
        layers: [layer("chip")?, layer("interface")?, layer("spreader")?, layer("sink")?],
        spreader_side: number("s_spreader")?,
        sink_side: number("s_sink")?,
        convection_resistance: number("r_convec")?,
        convection_capacity: number("c_convec")?,
    };
    Some((package, number("ambient")?))
}

pub fn check_fit(package: &Package, blocks: &[Rectangle], problems: &mut Problems) {
    let die = Rectangle::around(blocks.iter().copied()).size;
    let needed = die[0].max(die[1]);
    if needed > package.spreader_side * (1.0 + 1e-9) {
        let [width, height, side, needed] =
            [die[0], die[1], package.spreader_side, needed * (1.0 + 1e-6)].map(show);
        let message = format!(
            "The die is {width} by {height} m, larger than the spreader's {side} m. Raise s_spreader to at least {needed}."
        );
        problems.add("package.s_spreader", message);
    }
    if needed.max(package.spreader_side) > package.sink_side * (1.0 + 1e-9) {
        problems.add(
            "package.s_sink",
            format!(
                "The sink must be at least as wide as the spreader. Raise s_sink to {} m or more.",
                show(needed.max(package.spreader_side))
            ),
        );
    }
}
