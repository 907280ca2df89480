//! HotSpot's configuration: `-key value`.

use super::rows::Sheet;
use crate::fields::{Notice, NoticeCode, closest, fold_case, messages, quote};

/// The settings that describe the package, without their dash.
pub const KEYS: [&str; 17] = [
    "t_chip",
    "k_chip",
    "p_chip",
    "t_interface",
    "k_interface",
    "p_interface",
    "s_spreader",
    "t_spreader",
    "k_spreader",
    "p_spreader",
    "s_sink",
    "t_sink",
    "k_sink",
    "p_sink",
    "r_convec",
    "c_convec",
    "ambient",
];

/// Settings that change HotSpot's temperatures when they are on, and that have no counterpart here.
const UNSUPPORTED: [&str; 13] = [
    "model_secondary",
    "leakage_used",
    "package_model_used",
    "dtm_used",
    "block_omit_lateral",
    "grid_layer_file",
    "detailed_3d",
    "use_microfluidic_cooling",
    "model_rim",
    "material_chip",
    "material_interface",
    "material_spreader",
    "material_sink",
];

/// HotSpot's own settings that are one slip away from one of ours.
const LOOK_ALIKES: [&str; 2] = ["r_convec_sec", "c_convec_sec"];

/// One line of a configuration.
pub struct Setting {
    /// One of [`KEYS`].
    pub key: &'static str,
    /// In SI units.
    pub value: f64,
    /// Counted from 1.
    pub line: usize,
}

/// Reads the settings of [`KEYS`], and adds to `warnings` the others that matter.
pub fn read_package(text: &str, warnings: &mut Vec<String>) -> Result<Vec<Setting>, String> {
    let mut notices = Vec::new();
    let settings = parse_package(text, &mut notices);
    warnings.extend(messages(&notices));
    settings
}

pub(crate) fn parse_package(text: &str, notices: &mut Vec<Notice>) -> Result<Vec<Setting>, String> {
    let sheet = Sheet::new(text, true);
    let mut settings: Vec<Setting> = Vec::new();
    let (mut ignored, mut first_ignored) = (Vec::new(), None);
    for row in sheet.rows().skip_while(|row| !row.cells[0].starts_with('-')) {
        let Some(name) = row.cells[0].strip_prefix('-').map(fold_case) else {
            return Err(
                row.fault(format!("a setting is a -key and its value, not {}.", quote(&row.cells[0])))
            );
        };
        if let Some(&key) = KEYS.iter().find(|&&key| key == name) {
            if row.cells.len() != 2 {
                return Err(row.fault(format!("-{key} takes one value, not {}.", row.cells.len() - 1)));
            }
            let value = sheet.number(&row, 1)?;
            match settings.iter().find(|setting| setting.key == key) {
                Some(earlier) if earlier.value != value => {
                    return Err(row.fault(format!("-{key} has another value on line {}.", earlier.line)));
                }
                Some(_) => {}
                None => settings.push(Setting { key, value, line: row.line }),
            }
        } else if UNSUPPORTED.contains(&name.as_str()) {
            let off = row
                .cells
                .get(1)
                .is_none_or(|value| ["0", "(null)", "off"].contains(&fold_case(value).as_str()));
            if !off {
                ignored.push(format!("-{name}"));
                first_ignored.get_or_insert(row.line);
            }
        } else if let Some(key) = closest(&name, KEYS.into_iter())
            .filter(|_| !LOOK_ALIKES.contains(&name.as_str()) && notices.len() < 20)
        {
            let message =
                format!("The setting {} is unknown, and ignored. Was -{key} meant?", quote(&row.cells[0]));
            notices.push(Notice::new(NoticeCode::UnknownSetting, message).on_line(row.line));
        }
    }
    ignored.truncate(UNSUPPORTED.len());
    if let Some(line) = first_ignored {
        let message = format!(
            "These settings would change HotSpot's answer, and are ignored here: {}.",
            ignored.join(", ")
        );
        notices.push(Notice::new(NoticeCode::IgnoredSetting, message).on_line(line));
    }
    if settings.is_empty() {
        return Err(format!("None of the package's settings is here. They are -{}.", KEYS.join(", -")));
    }
    Ok(settings)
}
