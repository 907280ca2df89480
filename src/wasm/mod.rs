//! The JavaScript bindings. They only convert values, and contain no model logic.
//!
//! Sampling plans, batches and tallies are serialised as opaque bytes, which JavaScript passes between threads.

mod job;
mod picture;
mod placement;
mod sensitivity;
mod sweep;
mod tables;

use crate::fields::{Field, Problems, convert_between, parse_json, read_temperature, strip_code_fence};
use crate::models::MODELS;
use crate::physics::life::LifeLaw;
use crate::sampling::{independent_draws, to_unit_interval};
use crate::scenario::fields_of;
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// Throws panics as JavaScript errors. Otherwise a panic is a trap with no message, like running out of memory.
#[wasm_bindgen(start)]
fn throw_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let error = js_sys::Error::new(&panic.to_string());
        error.set_name("Panic");
        wasm_bindgen::throw_val(error.into());
    }));
}

fn to_js(value: &impl Serialize) -> JsValue {
    // The default serializer would turn null into undefined, and objects into Maps.
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_else(JsValue::from)
}

/// Invalid input is thrown as an array of problems.
impl From<Problems> for JsValue {
    fn from(problems: Problems) -> Self {
        to_js(&problems)
    }
}

/// Returns each model's name and the fields of its scenario.
#[wasm_bindgen(js_name = modelFields, unchecked_return_type = "[string, Field[]][]")]
pub fn model_fields() -> JsValue {
    to_js(&MODELS.iter().map(|model| (model.name, fields_of(model))).collect::<Vec<(_, Vec<Field>)>>())
}

/// Returns `text` without any Markdown code fence. Throws, with the line and column, if it is not valid JSON.
#[wasm_bindgen(js_name = checkJson)]
pub fn check_json(text: &str) -> Result<String, Problems> {
    parse_json(text).map(|_| strip_code_fence(text).into())
}

/// Parses a temperature such as "125 °C", and returns it in kelvin.
#[wasm_bindgen(js_name = readTemperature)]
pub fn temperature_of_text(text: &str, difference: bool) -> Option<f64> {
    read_temperature(text, difference)
}

/// Converts `value` between two units of the same dimension. No offset is applied to a temperature `difference`.
#[wasm_bindgen(js_name = convertUnit)]
pub fn convert_unit(value: f64, from: &str, to: &str, difference: bool) -> Option<f64> {
    convert_between(value, from, to, difference)
}

#[wasm_bindgen(js_name = textOfBytes)]
pub fn text_of_bytes(bytes: Vec<u8>) -> Result<String, Problems> {
    crate::formats::text::decode(bytes).map_err(|message| Problems::one("", message))
}

/// Returns whether SIMD arithmetic agrees with scalar arithmetic. Some browser releases have had SIMD bugs.
#[wasm_bindgen(js_name = simdIsSound)]
pub fn simd_is_sound() -> bool {
    let draws = independent_draws(std::hint::black_box(1), 0, 64);
    let law = LifeLaw::Weibull { shape: 1.64 };
    let lives = law.draw(&draws);
    let mut pairs = bytemuck::cast_slice::<_, u32>(&draws).iter().zip(bytemuck::cast_slice::<_, f64>(&lives));
    pairs.all(|(&draw, life)| (life / law.wear_at(-libm::log(to_unit_interval(draw))) - 1.0).abs() < 1e-9)
}

/// Detects a file's format from `bytes`: the start of the file or, if `whole` is true, all of it.
#[wasm_bindgen(js_name = previewFile, unchecked_return_type = "FilePreview")]
pub fn preview_file(bytes: Vec<u8>, whole: bool) -> Result<JsValue, Problems> {
    let preview = crate::formats::inspect::preview(&text_of_bytes(bytes)?, whole);
    preview.map(|preview| to_js(&preview)).map_err(|message| Problems::one("", message))
}

/// Returns the probability of failure divided by the limit, or undefined if the verdict is inconclusive.
#[wasm_bindgen(js_name = ratioToLimit)]
pub fn ratio_to_limit(
    #[wasm_bindgen(unchecked_param_type = "Estimate")] failed: JsValue,
    ppm: f64,
    is_bound: bool,
) -> Result<Option<f64>, JsValue> {
    Ok(crate::lifetime::ratio_to_limit(serde_wasm_bindgen::from_value(failed)?, ppm, is_bound))
}
