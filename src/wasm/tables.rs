use super::to_js;
use crate::fields::Problems;
use crate::formats::conditions::{self, TemperatureLocation};
use serde::Serialize;
use wasm_bindgen::prelude::*;

fn result_to_js(result: Result<impl Serialize, String>) -> Result<JsValue, Problems> {
    result.map(|value| to_js(&value)).map_err(|message| Problems::one("", message))
}

#[wasm_bindgen(js_name = readTests, unchecked_return_type = "TableEntries")]
pub fn read_tests(text: &str) -> Result<JsValue, Problems> {
    result_to_js(conditions::read_tests(text))
}

/// Parses a mission profile. Temperatures are ambient if `for_floorplan` is true, and junction if it is false.
#[wasm_bindgen(js_name = readMission, unchecked_return_type = "TableEntries")]
pub fn read_mission(text: &str, for_floorplan: Option<bool>) -> Result<JsValue, Problems> {
    let place = for_floorplan.map(|for_floorplan| {
        if for_floorplan { TemperatureLocation::Ambient } else { TemperatureLocation::Junction }
    });
    result_to_js(conditions::read_mission(text, place))
}

/// Parses failure times and read-out intervals, such as `401; 428; 384-788 x3`.
#[wasm_bindgen(js_name = readFailureTimes, unchecked_return_type = "(number | number[])[]")]
pub fn read_failure_times(text: &str) -> Result<JsValue, Problems> {
    result_to_js(conditions::read_failure_times(text, None, 1.0))
}
