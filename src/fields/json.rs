//! Reading JSON without losing any of it.

use super::problem::{Problems, quote};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};
use std::fmt;

/// Whether the line opens or closes a block of code in Markdown.
pub(crate) fn is_fence(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("```") || line.starts_with("~~~")
}

/// `text` without a byte-order mark, or a Markdown fence round it.
pub(crate) fn unfenced(text: &str) -> &str {
    let text = text.trim_start_matches('\u{feff}');
    if !is_fence(text) {
        return text;
    }
    text.trim_start().trim_start_matches(|c| c != '\n' && c != '\r').trim_end().trim_end_matches(['`', '~'])
}

/// Parses `text`. A field given twice is an error, where most readers would keep the last in silence.
pub fn parse_json(text: &str) -> Result<Value, Problems> {
    match serde_json::from_str::<Strict>(unfenced(text)) {
        Ok(Strict(value)) => Ok(value),
        Err(_) if text.trim().is_empty() => Err(Problems::one("", "The scenario is empty.")),
        Err(error) => Err(Problems::one("", format!("The scenario is not valid JSON: {error}."))),
    }
}

struct Strict(Value);

impl<'de> Deserialize<'de> for Strict {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(StrictVisitor).map(Strict)
    }
}

struct StrictVisitor;

macro_rules! keep {
    ($($visit:ident: $type:ty),*) => {
        $(fn $visit<E>(self, value: $type) -> Result<Value, E> {
            Ok(value.into())
        })*
    };
}

impl<'de> Visitor<'de> for StrictVisitor {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("JSON")
    }

    keep!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut input: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(Strict(item)) = input.next_element()? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut input: A) -> Result<Value, A::Error> {
        let mut fields = Map::new();
        while let Some(key) = input.next_key::<String>()? {
            if fields.contains_key(&key) {
                return Err(A::Error::custom(format!("the field {} is given twice", quote(&key))));
            }
            fields.insert(key, input.next_value::<Strict>()?.0);
        }
        Ok(Value::Object(fields))
    }
}
