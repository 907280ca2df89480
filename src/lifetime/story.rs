//! The life of one chip, event by event, for playing back.

use serde::{Deserialize, Serialize};

/// Something to ask a model, apart from its report.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Question {
    /// The life of the chip with this number.
    Story { chip: u32 },
    /// That chip at one time.
    Scene { chip: u32, time: f64 },
    /// The scenario as a CALIPER input file.
    AgingTable {},
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Answer {
    Story(Story),
    Scene(Scene),
    Text(String),
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Story {
    /// The time of each failure.
    pub failures: Vec<f64>,
    pub end: f64,
    /// Why the chip died, as a sentence.
    pub cause: String,
    /// The least and greatest value in any scene.
    pub range: [f64; 2],
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Scene {
    /// Each unit's temperature in kelvin or, if only that is known, its rate of ageing. Null for a dead one.
    pub values: Vec<Option<f64>>,
    /// What is going on, as a sentence.
    pub caption: String,
}
