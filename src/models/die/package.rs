//! The package, from the scenario's fields and from HotSpot's configuration.

use super::ThermalAnalysis;
use super::fields::PackageInput;
use super::materials::Materials;
use crate::fields::{
    Diagnostics, Fields, Input, Kind, Notice, NoticeCode, Refused, describe_allowed, format_number,
    round_to_digits,
};
use crate::formats::kind::{FileKind, expect_kind};
use crate::formats::package::{Configuration, Setting, TextSetting, parse_package};
use crate::physics::floorplan::Rectangle;
use crate::physics::heat::{Material, Plate, Stack, StackLayer};

/// The ratio of sink side to spreader side in HotSpot's default package.
const SINK_TO_SPREADER_RATIO: f64 = 2.0;

/// The fields of `package`, and the configuration file that supplies their fallback values.
pub struct Package<'a> {
    input: &'a PackageInput,
    pub configuration: Configuration,
    /// The materials of the die, interface, spreader and sink, where a field or the file names one.
    materials: [Option<Material>; 4],
}

fn read_configuration(text: &str, notices: &mut Vec<Notice>) -> Result<Configuration, String> {
    expect_kind(text, &[FileKind::Package])?;
    let configuration = parse_package(text, notices)?;
    for &Setting { key, value, line, has_unit } in &configuration.settings {
        let Some(field) = PackageInput::FIELDS.iter().find(|field| field.key == key) else { continue };
        if matches!(field.kind, Kind::Number { range } if !range.contains(value)) {
            let hint = if has_unit { String::new() } else { field.wrong_unit_hint(value) };
            return Err(format!(
                "Line {line}: -{key} must be {}, not {}.{hint}",
                describe_allowed(field),
                format_number(value)
            ));
        }
        let warning = field.wrong_unit_notice(&format!("The package's -{key} on line {line}"), value);
        notices.extend(warning.filter(|_| !has_unit).map(|notice| notice.on_line(line)));
    }
    Ok(configuration)
}

impl<'a> Package<'a> {
    pub fn read(
        input: &'a PackageInput,
        known: &Materials,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Refused> {
        let configuration = match input.file.get()? {
            Some(text) => diagnostics.read_file(&input.file, |notices| read_configuration(text, notices))?,
            None => Configuration::default(),
        };
        let mut package = Self { input, configuration, materials: [None; 4] };
        let named =
            [&input.material_chip, &input.material_interface, &input.material_spreader, &input.material_sink];
        for (part, field) in named.into_iter().enumerate() {
            package.materials[part] = package.named_material(field, known, diagnostics)?;
        }
        Ok(package)
    }

    fn named_material(
        &self,
        field: &Input<Option<String>>,
        known: &Materials,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Material>, Refused> {
        if let Some(name) = field.get_if(false)? {
            return known.find(name).map(Some).map_err(|message| diagnostics.refuse(field, message));
        }
        let Some(word) = self.configuration.text_setting(field.field().key) else { return Ok(None) };
        // An unknown material is not an error: the layer falls back on its conductivity and heat capacity.
        Ok(known.find(&word.value).map_err(|reason| self.notice_ignored(word, &reason, diagnostics)).ok())
    }

    /// Adds a notice that a HotSpot setting is ignored. `reason` is a full sentence.
    pub fn notice_ignored(
        &self,
        TextSetting { key, line, .. }: &TextSetting,
        reason: &str,
        diagnostics: &mut Diagnostics,
    ) {
        let message = format!("-{key} would change HotSpot's answer, and is ignored here. {reason}");
        diagnostics
            .add_notices(&self.input.file, [Notice::new(NoticeCode::IgnoredSetting, message).on_line(*line)]);
    }

    /// Returns a setting, in order of precedence: the scenario's field, the named material, the file, the default.
    fn number_if(
        &self,
        field: &Input<f64>,
        material_value: Option<f64>,
        has_effect: bool,
    ) -> Result<f64, Refused> {
        let setting = self.configuration.settings.iter().find(|setting| setting.key == field.field().key);
        let file_value = setting.map(|setting| setting.value);
        match material_value.or(file_value) {
            Some(value) if !field.is_given() => Ok(field.substitute(value, has_effect)),
            // The page copies a file's settings into the fields, so such a value is not reported as unused.
            _ => field.value_if(has_effect || field.value_if(false).ok() == file_value),
        }
    }

    fn number(&self, field: &Input<f64>) -> Result<f64, Refused> {
        self.number_if(field, None, true)
    }

    /// Adds a notice if the file has package settings besides the ambient. Call it when temperatures are given.
    pub fn notice_unused_file(&self, diagnostics: &mut Diagnostics) {
        if self.configuration.settings.iter().any(|setting| setting.key != self.input.ambient.field().key) {
            let message = "Of the package's settings in this file, only the ambient has an effect: \
                           the others need power in place of temperatures.";
            diagnostics.notice(NoticeCode::IgnoredSetting, &self.input.file, message);
        }
    }

    /// In kelvin.
    pub fn ambient(&self) -> Result<f64, Refused> {
        self.number(&self.input.ambient)
    }

    /// Returns the thickness and material of the die (0), interface (1), spreader (2) or sink (3).
    fn thickness_and_material(
        &self,
        part: usize,
        analysis: ThermalAnalysis,
    ) -> Result<(f64, Material), Refused> {
        let input = self.input;
        let (thickness, conductivity, heat_capacity, name) = [
            (&input.t_chip, &input.k_chip, &input.p_chip, &input.material_chip),
            (&input.t_interface, &input.k_interface, &input.p_interface, &input.material_interface),
            (&input.t_spreader, &input.k_spreader, &input.p_spreader, &input.material_spreader),
            (&input.t_sink, &input.k_sink, &input.p_sink, &input.material_sink),
        ][part];
        let (named, is_solved, is_transient) =
            (self.materials[part], analysis != ThermalAnalysis::None, analysis == ThermalAnalysis::Transient);
        name.get_if(is_solved && !conductivity.is_given() || is_transient && !heat_capacity.is_given())?;
        let material = Material {
            conductivity: self.number_if(conductivity, named.map(|named| named.conductivity), is_solved)?,
            heat_capacity: self.number_if(
                heat_capacity,
                named.map(|named| named.heat_capacity),
                is_transient,
            )?,
        };
        Ok((self.number_if(thickness, None, is_solved)?, material))
    }

    pub fn die_and_interface(&self, analysis: ThermalAnalysis) -> Result<[StackLayer; 2], Refused> {
        Ok([self.thickness_and_material(0, analysis)?, self.thickness_and_material(1, analysis)?]
            .map(|(thickness, material)| StackLayer::uniform(thickness, material)))
    }

    /// Returns the stack of `layers` on top of the spreader and the sink.
    pub fn build_stack(&self, layers: Vec<StackLayer>, analysis: ThermalAnalysis) -> Result<Stack, Refused> {
        let (input, is_solved) = (self.input, analysis != ThermalAnalysis::None);
        let plate = |part: usize, side: &Input<f64>| {
            let (thickness, material) = self.thickness_and_material(part, analysis)?;
            Ok(Plate { thickness, material, side: self.number_if(side, None, is_solved)? })
        };
        Ok(Stack {
            layers,
            spreader: plate(2, &input.s_spreader)?,
            sink: plate(3, &input.s_sink)?,
            convection_resistance: self.number_if(&input.r_convec, None, is_solved)?,
            convection_capacity: self.number_if(
                &input.c_convec,
                None,
                analysis == ThermalAnalysis::Transient,
            )?,
        })
    }

    /// Enlarges the spreader to fit `die`, and the sink in proportion, unless the user has set their sizes.
    pub fn enlarge_for(&mut self, die: Rectangle, diagnostics: &mut Diagnostics) -> Result<(), Refused> {
        let PackageInput { s_spreader, s_sink, .. } = self.input;
        let is_user_set = |field: &Input<f64>| {
            field.is_given()
                || self.configuration.settings.iter().any(|setting| setting.key == field.field().key)
        };
        let side = die.size[0].max(die.size[1]);
        let [old_spreader, old_sink] = [self.number(s_spreader)?, self.number(s_sink)?];
        let spreader = if is_user_set(s_spreader) || side <= old_spreader {
            old_spreader
        } else {
            (1e3 * side).ceil() / 1e3
        };
        let grows_sink = !is_user_set(s_sink) && (spreader > old_spreader || spreader > old_sink);
        if spreader == old_spreader && !grows_sink {
            return Ok(());
        }
        let sink = if grows_sink { SINK_TO_SPREADER_RATIO * spreader } else { old_sink };
        for (field, value) in [(s_spreader, spreader), (s_sink, sink)] {
            self.configuration.settings.push(Setting {
                key: field.field().key,
                value,
                line: 0,
                has_unit: true,
            });
        }
        let [side, spreader, sink] =
            [side, spreader, sink].map(|metres| format_number(round_to_digits(1e3 * metres, 3)));
        let message = format!(
            "The die is {side} mm wide, and its package is enlarged to fit: \
             it has a spreader of {spreader} mm, on a sink of {sink} mm. Set s_spreader and s_sink to choose others."
        );
        diagnostics.notice(NoticeCode::PackageEnlarged, s_spreader, message);
        Ok(())
    }

    /// Checks that the die fits on the spreader, and the spreader on the sink.
    pub fn check_fit(&self, die: Rectangle, diagnostics: &mut Diagnostics) -> Result<(), Refused> {
        let PackageInput { s_spreader, s_sink, .. } = self.input;
        let (spreader, sink) = (self.number(s_spreader)?, self.number(s_sink)?);
        let longer_side = die.size[0].max(die.size[1]);
        if longer_side > spreader * (1.0 + 1e-9) {
            let [width, height, spreader, needed] =
                [die.size[0], die.size[1], spreader, longer_side * (1.0 + 1e-6)].map(format_number);
            let mut message = format!(
                "The die is {width} by {height} m, larger than the spreader's {spreader} m. \
                 Raise s_spreader to at least {needed}."
            );
            for warning in diagnostics.notices.iter().filter(|notice| notice.code == NoticeCode::DoubtfulUnit)
            {
                message += &format!(" {}", warning.message);
            }
            diagnostics.refuse(s_spreader, message);
        }
        let needed = longer_side.max(spreader);
        if needed > sink * (1.0 + 1e-9) {
            let needed = format_number(needed);
            let message = format!(
                "The sink must be at least as wide as the spreader. Raise s_sink to {needed} m or more."
            );
            diagnostics.refuse(s_sink, message);
        }
        Ok(())
    }
}
