//! Strict JSON parsing.

use super::problem::{Problems, quote};
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};
use std::fmt;

/// Whether the line opens or closes a block of code in Markdown.
pub(crate) fn is_code_fence(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("```") || line.starts_with("~~~")
}

/// Strips a byte-order mark and a surrounding Markdown code fence.
pub(crate) fn strip_code_fence(text: &str) -> &str {
    let text = text.trim_start_matches('\u{feff}');
    if !is_code_fence(text) {
        return text;
    }
    text.trim_start().trim_start_matches(|c| c != '\n' && c != '\r').trim_end().trim_end_matches(['`', '~'])
}

/// Parses `text`. A duplicate key is an error, whereas most parsers silently keep the last value.
pub fn parse_json(text: &str) -> Result<Value, Problems> {
    let mut input = serde_json::Deserializer::from_str(strip_code_fence(text));
    match StrictVisitor.deserialize(&mut input).and_then(|value| input.end().map(|()| value)) {
        Ok(value) => Ok(value),
        Err(_) if text.trim().is_empty() => Err(Problems::one("", "The scenario is empty.")),
        Err(error) => Err(Problems::one("", format!("The scenario is not valid JSON: {error}."))),
    }
}

/// Builds a [`Value`] as `serde_json` does, but rejects duplicate keys.
#[derive(Clone, Copy)]
struct StrictVisitor;

impl<'de> DeserializeSeed<'de> for StrictVisitor {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Value, D::Error> {
        input.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for StrictVisitor {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("JSON")
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Value, E> {
        Ok(flag.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut input: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = input.next_element_seed(self)? {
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
            fields.insert(key, input.next_value_seed(self)?);
        }
        Ok(Value::Object(fields))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_parsed_exactly() {
        let text =
            r#"{"a \" 7": ["-1 \\", true, false, 3, -0, 0.1, {"9": -2.2250738585072011e-308}], "b": 1E2}"#;
        let expected = serde_json::json!({ "a \" 7": ["-1 \\", true, false, 3, -0.0, 0.1, { "9": -2.225_073_858_507_201e-308 }], "b": 100.0 });
        assert_eq!(super::parse_json(text).unwrap(), expected);
    }
}
