use super::to_js;
use crate::fields::{Problems, parse_json};
use crate::scenario::{draw_seed, sensitivity};
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

// Written out, because a derived type would not let `problems` tell the two cases apart.
#[wasm_bindgen(typescript_custom_section)]
const CHANGE: &str = "
/** One changed value of an input, with its effect or, if the scenario is invalid at that value, the problems. */
export type Change = { value: number } & ((Effect & { problems?: undefined }) | { problems: Problem[]; gain?: undefined });
";

#[wasm_bindgen]
pub struct SensitivityAnalysis(sensitivity::SensitivityAnalysis);

#[wasm_bindgen]
impl SensitivityAnalysis {
    /// `scenario` and `parameters` are JSON.
    #[wasm_bindgen(constructor)]
    pub fn new(
        scenario: &str,
        parameters: &str,
        #[wasm_bindgen(unchecked_param_type = "Aim | undefined")] aim: JsValue,
    ) -> Result<SensitivityAnalysis, JsValue> {
        let (scenario, parameters) = (parse_json(scenario)?, parse_json(parameters)?);
        Ok(Self(sensitivity::SensitivityAnalysis::new(scenario, parameters, from_value(aim)?, draw_seed()?)?))
    }

    pub fn progress(&self) -> f64 {
        self.0.progress()
    }

    /// Returns the scenario as JSON.
    #[wasm_bindgen(js_name = nextScenario)]
    pub fn next_scenario(&self) -> Result<Option<String>, Problems> {
        Ok(self.0.next_scenario()?.map(|scenario| scenario.to_string()))
    }

    pub fn record(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Summary | Problem[]")] result: JsValue,
    ) -> Result<(), JsValue> {
        let result = if result.is_array() { Err(from_value(result)?) } else { Ok(from_value(result)?) };
        Ok(self.0.record(result)?)
    }

    /// Also frees the analysis.
    #[wasm_bindgen(unchecked_return_type = "Sensitivity")]
    pub fn finish(self) -> Result<JsValue, Problems> {
        Ok(to_js(&self.0.finish()?))
    }
}
