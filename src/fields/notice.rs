//! What a reader should know before trusting an answer.

use super::problem::Problems;
use serde::Serialize;

/// Something to know before quoting an answer. Unlike a [`Problem`](super::Problem), it does not stop the run.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Notice {
    /// Its kind. Scripts test for this, because the wording may change.
    pub code: NoticeCode,
    /// One or more sentences.
    pub message: String,
    /// The field that it is about, as in `package.ambient`. Empty for the scenario as a whole.
    pub path: String,
    /// Where the field is a file: the first line that it is about, counted from 1.
    pub line: Option<usize>,
}

/// The kinds of notice. Later releases may add more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum NoticeCode {
    /// A number looks as if it were in another unit than its field's or its file's.
    DoubtfulUnit,
    /// A field is given, and changes nothing in this scenario.
    UnusedField,
    /// A setting in a file would change its own tool's answer, and does not change this one.
    IgnoredSetting,
    /// A setting in a file is not one of its tool's.
    UnknownSetting,
    /// A column of a file plays no part in the answer.
    UnusedColumn,
    /// A row of a file plays no part in the answer.
    SkippedRow,
    /// A file's header may have been misread.
    DoubtfulHeader,
    /// Blocks overlap by more than rounding explains.
    OverlappingBlocks,
    /// Samples or blocks have a value that sensors and programs write where they have none.
    Placeholder,
    /// Single samples are far from all the others.
    WildSample,
    /// The chip stays at the temperature of the air.
    NeverHeats,
    /// Blocks without power take a large share of the failures.
    UnpoweredBlocks,
    /// A name in the scenario matches nothing, or only in part.
    UnmatchedName,
    /// Temperatures are so low that they may be something else.
    ImplausibleTemperature,
    /// A block is too hot for the formulas of wear to be trusted.
    TooHot,
    /// The tiles that were found may not be the chip's.
    DoubtfulTiles,
    /// Work given for spare cores is done by no core.
    DroppedWork,
    /// No tile has a router.
    NoRouters,
    /// Only the start of a trace is simulated.
    TraceCutShort,
    /// The life asked for is not reached.
    TargetMissed,
    /// The neural network's estimates are poor on this chip.
    PoorEstimator,
    /// Idle or spare cores age faster than busy ones.
    RestAgesFaster,
    /// An ageing table lacks some orders of failure.
    MissingOrders,
    /// The histories of an ageing table have unequal numbers of phases.
    UnevenPhases,
    /// Only the first phase of an ageing table is used.
    UnusedPhases,
    /// The shares of a router's modules, a mission's modes or the parts of McPAT's report do not make a whole.
    UnevenShares,
    /// Injecting faults was asked for, and would take too long.
    InjectionSkipped,
    /// Some states of a chain cannot be reached.
    UnreachableStates,
    /// Sampling stopped short of the precision asked for.
    PrecisionNotReached,
    /// A few very long lives dominate the sampled mean.
    HeavyTail,
    /// The run was stopped before its end, and this is the answer so far.
    StoppedEarly,
    /// A run of a given duration leaves out something that a longer one would count.
    ShortRun,
    /// Fatigue is among the mechanisms, and has no cycle to count.
    NoCycles,
    /// Fatigue counts swings that are faster than any behind published constants.
    FastCycles,
    /// An answer is about an age that no test reached.
    BeyondTests,
    /// So many units of a test failed that the usual formula would flatter it.
    ManyFailures,
    /// The spread of the failures differs between tests, or from the one given.
    ShapesDisagree,
    /// One test had far more failures than the others allow.
    CountsDisagree,
    /// A fit rests on few failures, or has an energy that is hard to believe.
    WeakFit,
    /// The die from McPAT's report is too large for the default spreader, and has a larger one.
    PackageEnlarged,
    /// Leakage is added to power that has it already.
    LeakageTwice,
}

impl NoticeCode {
    /// Whether it doubts the numbers that went in, and so may explain why the answer is absurd.
    pub(crate) fn doubts_input(self) -> bool {
        matches!(self, Self::DoubtfulUnit | Self::Placeholder | Self::WildSample)
    }
}

impl Notice {
    /// A notice that is about no field yet.
    pub(crate) fn new(code: NoticeCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), path: String::new(), line: None }
    }

    pub(crate) fn about(self, path: &str) -> Self {
        Self { path: path.into(), ..self }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }
}

/// The notices as `warnings` gives them.
pub(crate) fn messages(notices: &[Notice]) -> Vec<String> {
    notices.iter().map(|notice| notice.message.clone()).collect()
}

impl Problems {
    /// A refusal has no report to carry the `notices` that give its likely cause, so they join its messages. A wrong
    /// unit in one field is often refused at another.
    pub(crate) fn explained_by(mut self, notices: &[Notice]) -> Self {
        for notice in notices.iter().filter(|notice| notice.code.doubts_input()) {
            let own = self.0.iter().position(|problem| problem.path == notice.path);
            let place = own.or((notice.code == NoticeCode::DoubtfulUnit).then_some(0));
            if let Some(problem) = place.and_then(|place| self.0.get_mut(place))
                && !problem.message.contains(&notice.message)
            {
                problem.message += &format!(" {}", notice.message);
            }
        }
        self
    }
}
