//! The package, from the scenario's fields and from HotSpot's configuration.

use super::HeatUse;
use super::fields::PackageInput;
use crate::fields::{Diagnostics, Fields, Input, Kind, Notice, NoticeCode, Refused, allowed, show};
use crate::formats::kind::{FileKind, expect_kind};
use crate::formats::package::{Configuration, Setting, parse_package};
use crate::physics::floorplan::Rectangle;
use crate::physics::heat::{Stack, StackLayer};

/// The fields of `package`, and the configuration file that stands behind them.
pub struct Package<'a> {
    input: &'a PackageInput,
    settings: Vec<Setting>,
    /// HotSpot's `-sampling_intvl`.
    pub sampling_interval: Option<Setting>,
}

fn read_configuration(text: &str, notices: &mut Vec<Notice>) -> Result<Configuration, String> {
    expect_kind(text, &[FileKind::Package])?;
    let configuration = parse_package(text, notices)?;
    for &Setting { key, value, line, has_unit } in &configuration.settings {
        let Some(field) = PackageInput::FIELDS.iter().find(|field| field.key == key) else { continue };
        if matches!(field.kind, Kind::Number { range } if !range.holds(value)) {
            let hint = if has_unit { String::new() } else { field.other_unit_hint(value) };
            return Err(format!(
                "Line {line}: -{key} must be {}, not {}.{hint}",
                allowed(field),
                show(value)
            ));
        }
        let doubt = field.doubt_about_unit(&format!("The package's -{key} on line {line}"), value);
        notices.extend(doubt.filter(|_| !has_unit).map(|notice| notice.on_line(line)));
    }
    Ok(configuration)
}

impl<'a> Package<'a> {
    pub fn read(input: &'a PackageInput, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let Some(text) = input.file.get()? else {
            return Ok(Self { input, settings: Vec::new(), sampling_interval: None });
        };
        let Configuration { settings, sampling_interval } =
            diagnostics.read_file(&input.file, |notices| read_configuration(text, notices))?;
        Ok(Self { input, settings, sampling_interval })
    }

    /// A field in the scenario wins over the file, and the file over the default.
    fn number_if(&self, field: &Input<f64>, has_effect: bool) -> Result<f64, Refused> {
        match self.settings.iter().find(|setting| setting.key == field.field().key) {
            Some(setting) if !field.is_given() => Ok(setting.value),
            // The page copies a file's settings into the fields, which is no choice of the user's.
            Some(setting) => field.value_if(has_effect || field.value_if(false) == Ok(setting.value)),
            None => field.value_if(has_effect),
        }
    }

    fn number(&self, field: &Input<f64>) -> Result<f64, Refused> {
        self.number_if(field, true)
    }

    /// Says so if the file describes a package whose heat is not solved for.
    pub fn notice_unused_file(&self, diagnostics: &mut Diagnostics) {
        if self.settings.iter().any(|setting| setting.key != self.input.ambient.field().key) {
            let message = "Of the package's settings in this file, only the ambient has an effect: \
                           the others need power in place of temperatures.";
            diagnostics.notice(NoticeCode::IgnoredSetting, &self.input.file, message);
        }
    }

    /// In kelvin.
    pub fn ambient(&self) -> Result<f64, Refused> {
        self.number(&self.input.ambient)
    }

    pub fn stack(&self, heat: HeatUse) -> Result<Stack, Refused> {
        let input = self.input;
        let of_steady_heat = |field| self.number_if(field, heat != HeatUse::None);
        let of_heat_in_time = |field| self.number_if(field, heat == HeatUse::InTime);
        let layer = |thickness, conductivity, heat_capacity, side: Option<_>| {
            Ok(StackLayer {
                thickness: of_steady_heat(thickness)?,
                conductivity: of_steady_heat(conductivity)?,
                heat_capacity: of_heat_in_time(heat_capacity)?,
                side: side.map(of_steady_heat).transpose()?,
            })
        };
        Ok(Stack {
            layers: vec![
                layer(&input.t_chip, &input.k_chip, &input.p_chip, None)?,
                layer(&input.t_interface, &input.k_interface, &input.p_interface, None)?,
                layer(&input.t_spreader, &input.k_spreader, &input.p_spreader, Some(&input.s_spreader))?,
                layer(&input.t_sink, &input.k_sink, &input.p_sink, Some(&input.s_sink))?,
            ],
            convection_resistance: of_steady_heat(&input.r_convec)?,
            convection_capacity: of_heat_in_time(&input.c_convec)?,
        })
    }

    /// The die must fit on the spreader, and the spreader on the sink.
    pub fn check_fit(&self, die: Rectangle, diagnostics: &mut Diagnostics) -> Result<(), Refused> {
        let PackageInput { s_spreader, s_sink, .. } = self.input;
        let (spreader, sink) = (self.number(s_spreader)?, self.number(s_sink)?);
        let longer_side = die.size[0].max(die.size[1]);
        if longer_side > spreader * (1.0 + 1e-9) {
            let [width, height, spreader, needed] =
                [die.size[0], die.size[1], spreader, longer_side * (1.0 + 1e-6)].map(show);
            let mut message = format!(
                "The die is {width} by {height} m, larger than the spreader's {spreader} m. \
                 Raise s_spreader to at least {needed}."
            );
            for doubt in diagnostics.notices.iter().filter(|notice| notice.code == NoticeCode::DoubtfulUnit) {
                message += &format!(" {}", doubt.message);
            }
            diagnostics.refuse(s_spreader, message);
        }
        let needed = longer_side.max(spreader);
        if needed > sink * (1.0 + 1e-9) {
            let needed = show(needed);
            let message = format!(
                "The sink must be at least as wide as the spreader. Raise s_sink to {needed} m or more."
            );
            diagnostics.refuse(s_sink, message);
        }
        Ok(())
    }
}
