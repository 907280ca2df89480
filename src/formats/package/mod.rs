//! HotSpot's configuration: `-key value`.

mod other_keys;

use super::rows::{Row, Sheet};
use crate::fields::{
    Notice, NoticeCode, closest_match, convert_between, format_number, messages, quote, quote_list,
};
use other_keys::{Effect, effect_of, is_off};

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

/// The characters that may start a key. Word processors turn hyphens into dashes.
pub(super) const DASHES: [char; 3] = ['-', '–', '−'];
/// The key for the interval between a trace's samples, in seconds.
const SAMPLING_INTERVAL: &str = "sampling_intvl";
pub(crate) const LEAKAGE: &str = "leakage_used";
pub(crate) const LAYER_FILE: &str = "grid_layer_file";
const TEXT_KEYS: [&str; 6] =
    [LEAKAGE, LAYER_FILE, "material_chip", "material_interface", "material_spreader", "material_sink"];
/// The maximum number of per-line notices of one kind.
const MAX_NOTICES: usize = 20;

/// One line of a configuration.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    /// One of [`KEYS`].
    pub key: &'static str,
    /// In SI units.
    pub value: f64,
    /// Counted from 1.
    pub line: usize,
    /// Whether a unit follows the value.
    pub(crate) has_unit: bool,
}

#[derive(Default)]
pub(crate) struct Configuration {
    /// The settings whose key is in [`KEYS`].
    pub settings: Vec<Setting>,
    pub sampling_interval: Option<Setting>,
    /// The settings whose key is in [`TEXT_KEYS`], except those that are off.
    text_settings: Vec<TextSetting>,
}

/// A setting whose value is a name or a switch.
#[derive(Clone, Debug)]
pub(crate) struct TextSetting {
    pub key: &'static str,
    pub value: String,
    pub line: usize,
}

impl Configuration {
    pub fn text_setting(&self, key: &str) -> Option<&TextSetting> {
        self.text_settings.iter().find(|text_setting| text_setting.key == key)
    }

    /// Returns the material setting that overrides `key`, if `key` is a conductivity or a heat capacity.
    pub fn material_for(&self, key: &str) -> Option<&TextSetting> {
        self.text_setting(&format!("material_{}", key.strip_prefix("k_").or(key.strip_prefix("p_"))?))
    }
}

/// Reads the settings in [`KEYS`], and adds to `warnings` any ignored settings that matter.
pub fn read_package(text: &str, warnings: &mut Vec<String>) -> Result<Vec<Setting>, String> {
    let mut notices = Vec::new();
    let configuration = parse_package(text, &mut notices);
    warnings.extend(messages(&notices));
    let Configuration { settings, text_settings, .. } = configuration?;
    warnings.extend(text_settings.iter().map(|text_setting| {
        format!("-{} would change HotSpot's answer, and is not among these settings.", text_setting.key)
    }));
    Ok(settings)
}

fn unit_of(key: &str) -> &'static str {
    match (key, &key[..2]) {
        ("ambient", _) => "K",
        (SAMPLING_INTERVAL, _) => "s",
        (_, "r_") => "K/W",
        (_, "c_") => "J/K",
        (_, "k_") => "W/(m·K)",
        (_, "p_") => "J/(m³·K)",
        _ => "m",
    }
}

fn read_setting(
    sheet: &Sheet,
    row: &Row,
    key: &'static str,
    notices: &mut Vec<Notice>,
) -> Result<Setting, String> {
    if row.cells.len() < 2 {
        return Err(row.error(format!("-{key} takes one value, and has none.")));
    }
    let (written, line, unit) = (sheet.number(row, 1)?, row.line, unit_of(key));
    let after = row.cells[2..].join(" ");
    let after = after.trim_matches('"');
    let converted = convert_between(written, after, unit, false).filter(|value| value.is_finite());
    let notice = match converted {
        Some(value) if value != written => {
            let [written, value] = [written, value].map(format_number);
            let message = format!(
                "-{key} on line {line} is {written} {after}, and is read as {value} {unit}. \
                 HotSpot would ignore the unit, and take {written} {unit}."
            );
            Some(Notice::new(NoticeCode::DoubtfulUnit, message))
        }
        None if !after.is_empty() => {
            let message = format!("After the value of -{key} on line {line}, {} is ignored.", quote(after));
            Some(Notice::new(NoticeCode::UnusedColumn, message))
        }
        _ => None,
    };
    notices.extend(notice.map(|notice| notice.on_line(line)));
    Ok(Setting { key, value: converted.unwrap_or(written), line, has_unit: converted.is_some() })
}

fn add_setting(settings: &mut Vec<Setting>, setting: Setting, notices: &mut Vec<Notice>) {
    match settings.iter().find(|earlier| earlier.key == setting.key) {
        None => settings.push(setting),
        Some(first) if first.value != setting.value => {
            let message = format!(
                "-{} is given again on line {}. As in HotSpot, the first value counts: {}, on line {}.",
                first.key,
                setting.line,
                format_number(first.value),
                first.line
            );
            notices.push(Notice::new(NoticeCode::SkippedRow, message).on_line(setting.line));
        }
        Some(_) => {}
    }
}

/// A setting that Corelife does not use.
struct UnusedSetting {
    /// The key, with its dash.
    name: String,
    line: usize,
    effect: Effect,
}

fn unused_setting_notices(unused: &[UnusedSetting], is_block_model: bool) -> Vec<Notice> {
    let mut notices = Vec::new();
    let mut unknown = Vec::new();
    for other in unused.iter().filter(|other| other.effect == Effect::Unknown) {
        let known = KEYS.into_iter().chain([SAMPLING_INTERVAL]);
        match (notices.len() < MAX_NOTICES).then(|| closest_match(&other.name[1..], known)).flatten() {
            Some(key) => {
                let message =
                    format!("The setting {} is unknown, and ignored. Was -{key} meant?", quote(&other.name));
                notices.push(Notice::new(NoticeCode::UnknownSetting, message).on_line(other.line));
            }
            None => unknown.push(other),
        }
    }
    if let Some(first) = unknown.first() {
        let names = quote_list(unknown.iter().map(|other| other.name.as_str()));
        let message = format!("Some settings are not HotSpot's own, and are ignored: {names}.");
        notices.push(Notice::new(NoticeCode::UnknownSetting, message).on_line(first.line));
    }
    let matters =
        |effect| effect == Effect::ChangesResult || effect == Effect::ChangesGridResult && !is_block_model;
    let ignored: Vec<&UnusedSetting> =
        unused.iter().filter(|other| matters(other.effect)).take(MAX_NOTICES).collect();
    if let Some(first) = ignored.first() {
        let names = ignored.iter().map(|other| other.name.as_str()).collect::<Vec<_>>().join(", ");
        let message = format!("These settings would change HotSpot's answer, and are ignored here: {names}.");
        notices.push(Notice::new(NoticeCode::IgnoredSetting, message).on_line(first.line));
    }
    notices
}

fn key_of(row: &Row) -> Option<String> {
    row.cells[0].strip_prefix(DASHES).map(str::to_lowercase)
}

pub(crate) fn parse_package(text: &str, notices: &mut Vec<Notice>) -> Result<Configuration, String> {
    let sheet = Sheet::new(text, true);
    let titles = sheet.rows().take_while(|row| key_of(row).is_none());
    let lacks_dash = |row: &Row| row.looks_like_data() || row.has_number(1) && KEYS.contains(&&*row.cells[0]);
    notices.extend(
        titles
            .filter(lacks_dash)
            .take(MAX_NOTICES)
            .map(|row| row.skipped_notice("a setting starts with a dash")),
    );
    let (mut settings, mut text_settings, mut unused, mut is_block_model) =
        (Vec::new(), Vec::new(), Vec::new(), None);
    for row in sheet.rows().skip_while(|row| key_of(row).is_none()) {
        let Some(name) = key_of(&row) else {
            return Err(
                row.error(format!("a setting is a -key and its value, not {}.", quote(&row.cells[0])))
            );
        };
        let value = row.cells.get(1).map_or("", |value| value);
        if let Some(key) = KEYS.into_iter().chain([SAMPLING_INTERVAL]).find(|&key| key == name) {
            match read_setting(&sheet, &row, key, notices) {
                // The sampling interval is optional, so an invalid one is only a notice.
                Err(_) if key == SAMPLING_INTERVAL => {
                    notices.push(row.skipped_notice("its value is no number"))
                }
                setting => add_setting(&mut settings, setting?, notices),
            }
            notices.truncate(2 * MAX_NOTICES);
        } else if let Some(key) = TEXT_KEYS.into_iter().find(|&key| key == name) {
            if text_settings.iter().all(|text_setting: &TextSetting| text_setting.key != key) {
                text_settings.push(TextSetting { key, value: value.into(), line: row.line });
            }
        } else if name == "model_type" {
            is_block_model.get_or_insert(value.eq_ignore_ascii_case("block"));
        } else {
            unused.push(UnusedSetting {
                effect: effect_of(&name, value),
                name: format!("-{name}"),
                line: row.line,
            });
        }
    }
    notices.extend(unused_setting_notices(&unused, is_block_model == Some(true)));
    if settings.is_empty() && unused.iter().any(|other| other.name == "-natural_convec") {
        return Err(
            "This is HotSpot's description of a heat sink and its fan, which Corelife does not read. \
                    Give the resistance to the air that HotSpot finds from it, as r_convec."
                .into(),
        );
    }
    if settings.is_empty() && text_settings.is_empty() {
        return Err(format!("None of the package's settings is here. They are -{}.", KEYS.join(", -")));
    }
    text_settings.retain(|text_setting| !is_off(&text_setting.value));
    let interval = settings.iter().position(|setting| setting.key == SAMPLING_INTERVAL);
    Ok(Configuration {
        sampling_interval: interval.map(|index| settings.remove(index)),
        settings,
        text_settings,
    })
}
