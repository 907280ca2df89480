use super::to_js;
use crate::fields::{Problems, parse_json};
use crate::scenario;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Sweep(scenario::Sweep);

#[wasm_bindgen]
impl Sweep {
    /// Creates a sweep. `values` has one JSON value for each of the `paths`: a list, or text such as `10:20:2`.
    #[wasm_bindgen(constructor)]
    pub fn new(json: &str, paths: Vec<String>, values: Vec<String>) -> Result<Sweep, Problems> {
        let mut axes = Vec::new();
        for (path, values) in paths.into_iter().zip(values) {
            axes.push((path, parse_json(&values)?));
        }
        scenario::Sweep::new(parse_json(json)?, axes, scenario::draw_seed()?).map(Sweep)
    }

    pub fn count(&self) -> usize {
        self.0.count()
    }

    #[wasm_bindgen(unchecked_return_type = "(number | string | boolean | null)[]")]
    pub fn values(&self, point: usize) -> JsValue {
        to_js(&self.0.values(point))
    }

    #[wasm_bindgen(unchecked_return_type = "object")]
    pub fn scenario(&self, point: usize) -> Result<JsValue, Problems> {
        Ok(to_js(&self.0.scenario(point)?))
    }
}
