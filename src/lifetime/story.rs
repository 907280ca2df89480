//! The life of one chip, event by event, for playing back.

use super::levers::Levers;
use crate::fields::Notice;
use serde::{Deserialize, Serialize};

/// Something to ask a model, apart from its report.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Question {
    /// The life of the chip with this number.
    Story {
        /// Each number is another chip.
        chip: u32,
    },
    /// That chip at one time.
    Scene {
        /// As for a story.
        chip: u32,
        /// In the scenario's unit of time.
        time: f64,
    },
    /// The scenario as a CALIPER input file.
    AgingTable {},
    /// What to know about that file, such as what it cannot hold of the scenario.
    AgingTableNotices {},
    /// The mean temperature all over a new chip.
    HeatField {},
    /// The chip as HotSpot's files.
    HotspotFiles {},
    /// The changes that are worth trying.
    Levers {},
}

/// What a [`Question`] gets.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Answer {
    /// For [`Question::Story`].
    Story(Story),
    /// For [`Question::Scene`].
    Scene(Scene),
    /// A file's text.
    Text(String),
    /// For [`Question::AgingTableNotices`].
    Notices(Vec<Notice>),
    /// For [`Question::HeatField`].
    HeatField(HeatField),
    /// For [`Question::HotspotFiles`].
    HotspotFiles(HotspotFiles),
    /// For [`Question::Levers`].
    Levers(Levers),
}

impl Answer {
    /// Where it is a list of notices, these come first.
    pub(crate) fn after_notices(self, earlier: &[Notice]) -> Self {
        match self {
            Self::Notices(own) => Self::Notices([earlier, &own].concat()),
            other => other,
        }
    }
}

/// A die, as the texts of HotSpot's files.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct HotspotFiles {
    /// The .flp.
    pub floorplan: String,
    /// The .ptrace: one row of each block's mean watts, with the edits and before any power factor.
    pub power: String,
}

/// Temperatures on a grid of cells.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct HeatField {
    /// The cells' edges from left to right, in metres.
    pub x: Vec<f64>,
    /// And from the bottom up.
    pub y: Vec<f64>,
    /// For each layer's face away from the sink, and last the spreader's: every cell's kelvin, column after column.
    pub faces: Vec<Vec<f64>>,
}

/// One chip's life, in the scenario's unit of time.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Story {
    /// The time of each failure.
    pub failures: Vec<f64>,
    /// When the chip died.
    pub end: f64,
    /// Why the chip died, as a sentence.
    pub cause: String,
    /// The least and greatest value in any scene.
    pub range: [f64; 2],
    /// Where a model has no scenes: all that happens, in order.
    pub events: Vec<Event>,
}

/// One thing that happens to a core or a router.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Event {
    /// When.
    pub time: f64,
    /// The core or the router, counted from 0.
    pub unit: usize,
    /// What.
    pub kind: EventKind,
    /// In a router: the module's place in `modules`, after which come the channels.
    pub module: Option<usize>,
    /// In a router's connection: where that leads. 0 is to a lower x and 1 to a higher; then come y and z.
    pub direction: Option<usize>,
}

/// The kinds of [`Event`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum EventKind {
    /// A core fails, or a router's connection or vital module does.
    Fails,
    /// A spare core starts to work.
    Starts,
    /// A part fails, and its module works on.
    Masked,
}

impl Story {
    /// A life that ends with the last of its `events`.
    pub(crate) fn of_events(events: Vec<Event>, cause: &str) -> Self {
        let faults = events.iter().filter(|event| event.kind != EventKind::Starts);
        let failures: Vec<f64> = faults.map(|event| event.time).collect();
        Self {
            end: failures.last().copied().unwrap_or(0.0),
            failures,
            cause: cause.into(),
            range: [0.0; 2],
            events,
        }
    }
}

/// One chip at one time.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Scene {
    /// Each unit's temperature in kelvin or, if only that is known, its rate of ageing. Null for a dead one.
    pub values: Vec<Option<f64>>,
    /// What is going on, as a sentence.
    pub caption: String,
}
