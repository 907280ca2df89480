//! Checks JSON against field descriptions, collecting every problem.

use super::checked::Checked;
use super::field::{DefaultWhen, Field, Kind, Range, Variant};
use super::files::checked_named_file;
use super::input::join_path;
use super::notice::Notice;
use super::problem::{Problems, closest_match, format_integer, format_number, quote};
use super::units::read_temperature;
use serde_json::{Map, Value};

/// Returns the text of the file at a path, or an error message.
pub type FileReader<'a> = &'a dyn Fn(&str) -> Result<String, String>;

/// Checks `object` against `fields`, fills in the defaults, and adds every error to `problems`.
pub fn check_object(
    object: Map<String, Value>,
    fields: &[Field],
    files: FileReader,
    problems: &mut Problems,
) -> Checked {
    check_fields(object, fields, files, problems, &mut Vec::new())
}

/// Like [`check_object`], but also adds a notice for each number that appears to be in the wrong unit.
pub(crate) fn check_fields(
    object: Map<String, Value>,
    fields: &[Field],
    files: FileReader,
    problems: &mut Problems,
    notices: &mut Vec<Notice>,
) -> Checked {
    let is_choice = |field: &&Field| matches!(field.kind, Kind::Choice { .. });
    let chosen = |field: &Field| Some((field.key, object.get(field.key)?.as_str()?.to_string()));
    let top_level_choices = fields.iter().filter(is_choice).filter_map(chosen).collect();
    Checker { files, problems, notices, top_level_choices }.object(object, fields, "")
}

struct Checker<'a> {
    files: FileReader<'a>,
    problems: &'a mut Problems,
    notices: &'a mut Vec<Notice>,
    /// The key and value of each top-level choice, on which some defaults depend.
    top_level_choices: Vec<(&'static str, String)>,
}

impl Checker<'_> {
    fn refuse(&mut self, path: &str, message: String) -> Checked {
        self.problems.add(path, message);
        Checked::Refused
    }

    fn object(&mut self, mut object: Map<String, Value>, fields: &[Field], path: &str) -> Checked {
        let checked = fields.iter().map(|field| {
            let path = join_path(path, field.key);
            let value = match object.remove(field.key) {
                Some(value) => self.value(value, field, &path),
                None if field.required => {
                    self.refuse(&path, format!("Missing. Give {}.", describe_allowed(field)))
                }
                None => self.default_of(field),
            };
            (field.key, value)
        });
        let checked = checked.collect();
        for key in object.keys() {
            let keys = || fields.iter().map(|field| field.key);
            let hint = match closest_match(key, keys()) {
                Some(known) => format!("Did you mean \"{known}\"?"),
                None if fields.is_empty() => "Nothing else belongs here.".to_string(),
                None => format!("The fields here are {}.", keys().collect::<Vec<_>>().join(", ")),
            };
            let key: String = key.chars().filter(|c| !c.is_control()).take(100).collect();
            self.problems.add(join_path(path, &key), format!("Unknown field. {hint}"));
        }
        Checked::Object { given: true, fields: checked }
    }

    fn value(&mut self, value: Value, field: &Field, path: &str) -> Checked {
        if let Some(single) = field.or_single.filter(|_| value.is_number()) {
            return self.value(value, single, path);
        }
        match (field.kind, value) {
            (Kind::Number { range }, Value::Null) if range.endless => Checked::Number(f64::INFINITY),
            (Kind::Number { range }, Value::Number(number)) => {
                self.number(number.as_f64().unwrap_or(f64::INFINITY), range, field, path)
            }
            (Kind::Number { range }, Value::String(text)) if field.is_temperature() => {
                self.temperature(&text, range, field, path)
            }
            (Kind::Name, Value::String(text)) => Checked::Text(text),
            (Kind::Name, value) if value.is_u64() => Checked::Text(describe(&value)),
            (Kind::Flag, Value::Bool(flag)) => Checked::Flag(flag),
            (Kind::Text { longest }, Value::String(text)) if text.chars().count() <= longest => {
                Checked::Text(text)
            }
            (Kind::Choice { choices }, Value::String(text))
                if choices.iter().any(|choice| choice.value == text) =>
            {
                Checked::Text(text)
            }
            (Kind::Object { fields }, Value::Object(mut object)) => {
                // Shorthand: an object with a `file` field may hold that file's keys directly.
                if fields.iter().any(|field| field.key == "file") && !object.contains_key("file") {
                    let mut file = Map::new();
                    for key in ["text", "path", "name"] {
                        if let Some((key, value)) = object.remove_entry(key) {
                            file.insert(key, value);
                        }
                    }
                    if !file.is_empty() {
                        object.insert("file".into(), file.into());
                    }
                }
                self.object(object, fields, path)
            }
            (Kind::Variant { variants }, Value::Object(object)) => self.variant(object, variants, path),
            (Kind::List { item, least, most }, Value::Array(items))
                if (least..=most).contains(&items.len()) =>
            {
                let numbered = items.into_iter().enumerate();
                Checked::List(
                    numbered
                        .map(|(index, value)| self.value(value, item, &format!("{path}.{index}")))
                        .collect(),
                )
            }
            (Kind::File, Value::Object(object)) => self.file(object, path),
            (Kind::List { .. }, Value::Object(object)) if field.or_file => {
                let file_path = object.get("path").and_then(Value::as_str).unwrap_or_default().to_string();
                checked_named_file(file_path, self.file(object, path))
            }
            (Kind::Files { most }, Value::Object(files)) if files.len() <= most => Checked::List(
                files.into_iter().map(|(name, file)| self.named_file(name, file, path)).collect(),
            ),
            (_, value) => {
                self.refuse(path, format!("Must be {}, not {}.", describe_allowed(field), describe(&value)))
            }
        }
    }

    fn number(&mut self, number: f64, range: Range, field: &Field, path: &str) -> Checked {
        if !range.contains(number) {
            let (given, hint) = (describe(&number.into()), field.wrong_unit_hint(number));
            return self.refuse(path, format!("Must be {}, not {given}.{hint}", describe_allowed(field)));
        }
        self.notices.extend(field.wrong_unit_notice(path, number).map(|notice| notice.at_path(path)));
        // Adding zero turns −0 into 0.
        Checked::Number(number + 0.0)
    }

    fn temperature(&mut self, text: &str, range: Range, field: &Field, path: &str) -> Checked {
        let (limits, given) =
            (format!("from {} to {} K", format_number(range.min), format_number(range.max)), quote(text));
        let message = match read_temperature(text, field.is_difference) {
            Some(kelvin) if range.contains(kelvin) => return Checked::Number(kelvin + 0.0),
            Some(kelvin) => format!("Must be {limits}, but {given} is {} K.", format_number(kelvin)),
            None => format!(
                "Must be a number {limits}, or text such as \"85 °C\", \"185 °F\" or \"358 K\", not {given}."
            ),
        };
        self.refuse(path, message)
    }

    fn variant(&mut self, mut object: Map<String, Value>, variants: &[Variant], path: &str) -> Checked {
        let kind = object.remove("kind");
        let Some(variant) =
            variants.iter().find(|variant| kind.as_ref().is_some_and(|kind| kind == variant.value))
        else {
            let kinds = one_of(variants.iter().map(|variant| variant.value));
            let message = match kind {
                Some(kind) => format!("Must be {kinds}, not {}.", describe(&kind)),
                None => format!("Missing. Give {kinds}."),
            };
            return self.refuse(&join_path(path, "kind"), message);
        };
        let mut checked = self.object(object, variant.fields, path);
        if let Checked::Object { fields, .. } = &mut checked {
            fields.push(("kind", Checked::Text(variant.value.into())));
        }
        checked
    }

    fn file(&mut self, mut object: Map<String, Value>, path: &str) -> Checked {
        // The page stores a dropped file's name for display only.
        object.retain(|key, value| key != "name" || !value.is_string());
        let contents = match (object.remove("text"), object.remove("path")) {
            (Some(Value::String(text)), None) if object.is_empty() => Ok(text),
            (None, Some(Value::String(file))) if object.is_empty() => (self.files)(&file),
            _ => Err(format!("Must be {FILE_DESCRIPTION}, and nothing else.")),
        };
        contents.map_or_else(|message| self.refuse(path, message), Checked::Text)
    }

    /// Checks one named file. The name goes in the message rather than the path, because it may contain dots.
    fn named_file(&mut self, name: String, file: Value, path: &str) -> Checked {
        let known = self.problems.0.len();
        let text = self.value(file, &Field::new("", "", Kind::File), path);
        for problem in &mut self.problems.0[known..] {
            problem.message = format!("{}: {}", quote(&name), problem.message);
        }
        checked_named_file(name, text)
    }

    fn default_of(&self, field: &Field) -> Checked {
        let applies = |when: &DefaultWhen| {
            self.top_level_choices.iter().any(|(key, value)| *key == when.key && value == when.value)
        };
        match (field.default_when.filter(applies), field.default, field.kind) {
            (Some(when), ..) => Checked::Default(when.default),
            (None, Some(default), _) => default.checked(),
            (None, None, Kind::Object { fields }) => Checked::Object {
                given: false,
                fields: fields.iter().map(|field| (field.key, self.default_of(field))).collect(),
            },
            (None, None, _) => Checked::Absent,
        }
    }
}

const FILE_DESCRIPTION: &str = r#"a file, as {"text": "…"} or {"path": "…"}"#;

fn one_of<'a>(words: impl Iterator<Item = &'a str>) -> String {
    let words: Vec<String> = words.map(|word| format!("\"{word}\"")).collect();
    match words.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// Describes the values that a field accepts, such as "a number from 0 to 1".
pub fn describe_allowed(field: &Field) -> String {
    match field.kind {
        Kind::Number { range: Range { min, max, whole, endless } } => {
            let limit =
                |number: f64| if whole { format_integer(number as u64) } else { format_number(number) };
            let (noun, never) = (
                if whole { "whole number" } else { "number" },
                if endless { ", or null for never" } else { "" },
            );
            format!("a {noun} from {} to {}{never}", limit(min), limit(max))
        }
        Kind::Flag => "true or false".into(),
        Kind::Text { longest } => format!("text of at most {} characters", format_integer(longest as u64)),
        Kind::Choice { choices } => one_of(choices.iter().map(|choice| choice.value)),
        Kind::Object { fields } => {
            format!(
                "an object with the fields {}",
                fields.iter().map(|field| field.key).collect::<Vec<_>>().join(", ")
            )
        }
        Kind::Variant { variants } => {
            format!("an object whose kind is {}", one_of(variants.iter().map(|v| v.value)))
        }
        Kind::List { least, most, .. } => {
            let or_file = if field.or_file { format!(", or {FILE_DESCRIPTION}") } else { String::new() };
            let single_or =
                field.or_single.map_or(String::new(), |single| format!("{}, or ", describe_allowed(single)));
            let from = if least == most { String::new() } else { format!("{least} to ") };
            format!("{single_or}a list of {from}{} entries{or_file}", format_integer(most as u64))
        }
        Kind::Files { most } => {
            format!("an object with at most {most} names, and under each {FILE_DESCRIPTION}")
        }
        Kind::Name => "a name or a whole number".into(),
        Kind::File => FILE_DESCRIPTION.into(),
    }
}

/// Describes a JSON value for a message.
pub fn describe(value: &Value) -> String {
    match value {
        Value::String(text) => quote(text),
        Value::Array(items) => format!("a list of {}", format_integer(items.len() as u64)),
        Value::Object(_) => "an object".into(),
        Value::Number(number) => number.as_f64().map_or(String::new(), |number| {
            if (1e-4..1e16).contains(&number.abs()) || number == 0.0 {
                format!("{number}")
            } else {
                format!("{number:e}")
            }
        }),
        Value::Bool(flag) => flag.to_string(),
        Value::Null => "null".into(),
    }
}
