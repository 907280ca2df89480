//! Queries to a model beyond its report, and their answers: sample paths for playback, exports and temperature fields.

use super::sensitivity::SensitivityParameters;
use crate::fields::{Notice, NoticeCode};
use serde::{Deserialize, Serialize};

/// A query to a model, separate from its report.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Question {
    /// The sample path of one simulated chip.
    Story {
        /// The chip's index. Each index gives a different random chip.
        chip: u32,
    },
    /// The state of one simulated chip at one time.
    Scene {
        /// The chip's index, as for its sample path.
        chip: u32,
        /// In the scenario's unit of time.
        time: f64,
    },
    /// The scenario as a CALIPER input file.
    AgingTable {},
    /// Notices about the CALIPER input file, such as the settings that it cannot store.
    AgingTableNotices {},
    /// The mean temperature field of a new chip.
    HeatField {},
    /// The chip as HotSpot's files.
    HotspotFiles {},
    /// The parameter changes for a sensitivity analysis.
    Levers {},
}

/// The answer to a [`Question`].
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Answer {
    /// For [`Question::Story`].
    Story(SamplePath),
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
    Levers(SensitivityParameters),
}

impl Answer {
    /// Prepends those of the scenario's notices, `earlier`, that belong in the answer.
    pub(crate) fn prepend_notices(self, earlier: &[Notice]) -> Self {
        match self {
            Self::Notices(notices) => Self::Notices([earlier, &notices].concat()),
            Self::HotspotFiles(files) => {
                let about_package =
                    earlier.iter().filter(|notice| notice.code == NoticeCode::PackageEnlarged);
                let notices = about_package.cloned().chain(files.notices).collect();
                Self::HotspotFiles(HotspotFiles { notices, ..files })
            }
            other => other,
        }
    }
}

/// The contents of HotSpot's input files for a die.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct HotspotFiles {
    /// The .flp file.
    pub floorplan: String,
    /// The .ptrace file: one row of each block's mean watts, after the edits and before any power factor.
    pub power: String,
    /// What the files cannot hold as the scenario has it, and whether they need a larger package.
    pub notices: Vec<Notice>,
}

/// Temperatures on a grid of cells.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct HeatField {
    /// The cells' edges from left to right, in metres.
    pub x: Vec<f64>,
    /// The cells' edges from bottom to top, in metres.
    pub y: Vec<f64>,
    /// Cell temperatures in kelvin, in column-major order: for each layer's face away from the sink, then the spreader.
    pub faces: Vec<Vec<f64>>,
}

/// The sample path of one simulated chip. Times are in the scenario's unit.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SamplePath {
    /// The time of each failure.
    pub failures: Vec<f64>,
    /// The time at which the chip failed.
    pub end: f64,
    /// Why the chip failed, as a sentence.
    pub cause: String,
    /// The minimum and maximum value over all scenes.
    pub range: [f64; 2],
    /// For a model without scenes: all events, in order.
    pub events: Vec<Event>,
}

/// An event at a core or a router.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Event {
    /// The time of the event.
    pub time: f64,
    /// Index of the core or router, from 0.
    pub unit: usize,
    /// The kind of event.
    pub kind: EventKind,
    /// For a router: the module's index in `modules`. Higher indices are the channels.
    pub module: Option<usize>,
    /// For a router's connection: its direction. 0 is −x and 1 is +x, followed likewise by y and z.
    pub direction: Option<usize>,
}

/// The kinds of [`Event`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum EventKind {
    /// A core fails, or a router's connection or essential module fails.
    Fails,
    /// A spare core starts to work.
    Starts,
    /// A part fails, but its module keeps working.
    Masked,
}

impl SamplePath {
    /// Creates a sample path that ends at the last failure in `events`.
    pub(crate) fn from_events(events: Vec<Event>, cause: &str) -> Self {
        let failure_events = events.iter().filter(|event| event.kind != EventKind::Starts);
        let failures: Vec<f64> = failure_events.map(|event| event.time).collect();
        Self {
            end: failures.last().copied().unwrap_or(0.0),
            failures,
            cause: cause.into(),
            range: [0.0; 2],
            events,
        }
    }
}

/// The state of one chip at one time.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Scene {
    /// Each unit's temperature in kelvin or, if that is unknown, its ageing rate. Null for a failed unit.
    pub values: Vec<Option<f64>>,
    /// A description of the state, as a sentence.
    pub caption: String,
}
