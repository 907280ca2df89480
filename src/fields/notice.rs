//! Notices: non-fatal warnings about a scenario or its result.

use super::problem::Problems;
use serde::Serialize;

/// A warning to read before quoting a result. Unlike a [`Problem`](super::Problem), it does not stop the run.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Notice {
    /// The kind of notice. Scripts should test this, because the message's wording may change.
    pub code: NoticeCode,
    /// One or more sentences.
    pub message: String,
    /// The path of the field concerned, such as `package.ambient`. Empty for the scenario as a whole.
    pub path: String,
    /// If the field is a file, the first line concerned, counted from 1.
    pub line: Option<usize>,
}

/// The kinds of notice. Later releases may add more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum NoticeCode {
    /// A number appears to be in a different unit from the one that its field or file expects.
    DoubtfulUnit,
    /// A field is set but has no effect in this scenario.
    UnusedField,
    /// A setting in a file would change the original tool's result, but is ignored here.
    IgnoredSetting,
    /// A setting in a file is not one that the original tool defines.
    UnknownSetting,
    /// A column of a file is not used.
    UnusedColumn,
    /// A row of a file is not used.
    SkippedRow,
    /// A file's header may have been misread.
    DoubtfulHeader,
    /// Blocks overlap by more than rounding explains.
    OverlappingBlocks,
    /// Samples or blocks hold a value that sensors and programs write for missing data.
    Placeholder,
    /// Some samples are outliers.
    WildSample,
    /// The chip stays at the ambient temperature.
    NeverHeats,
    /// Unpowered blocks cause a large fraction of the failures.
    UnpoweredBlocks,
    /// A name in the scenario matches nothing, or matches only partly.
    UnmatchedName,
    /// Temperatures are so low that the values may be another quantity.
    ImplausibleTemperature,
    /// A block is too hot for the wear-out models to be valid.
    TooHot,
    /// The detected tiles may not be the chip's real tiles.
    DoubtfulTiles,
    /// Work assigned to spare cores is not done by any core.
    DroppedWork,
    /// No tile has a router.
    NoRouters,
    /// Only the start of a trace is simulated.
    TraceCutShort,
    /// The target lifetime is not reached.
    TargetMissed,
    /// The neural network's estimates are poor on this chip.
    PoorEstimator,
    /// Idle or spare cores age faster than busy cores.
    RestAgesFaster,
    /// An ageing table lacks some failure sequences.
    MissingOrders,
    /// The histories of an ageing table have unequal numbers of phases.
    UnevenPhases,
    /// Only the first phase of an ageing table is used.
    UnusedPhases,
    /// The fractions of a router's modules, a mission's modes or a McPAT report's parts do not sum to the total.
    UnevenShares,
    /// Fault injection was requested, but skipped because it would take too long.
    InjectionSkipped,
    /// Some states of a Markov chain are unreachable.
    UnreachableStates,
    /// Sampling stopped before reaching the requested precision.
    PrecisionNotReached,
    /// A few very long lifetimes dominate the sample mean.
    HeavyTail,
    /// The run was stopped early, so the result is partial.
    StoppedEarly,
    /// The simulated duration is too short to include an effect that a longer run would count.
    ShortRun,
    /// Fatigue is enabled, but there are no thermal cycles.
    NoCycles,
    /// Fatigue counts thermal cycles faster than those from which published constants were measured.
    FastCycles,
    /// A result is extrapolated to an age that no test reached.
    BeyondTests,
    /// So many of a test's units failed that the usual formula would be optimistic.
    ManyFailures,
    /// The shape parameter (spread of failure times) differs between tests, or from the given value.
    ShapesDisagree,
    /// One test had far more failures than is consistent with the others.
    CountsDisagree,
    /// A fit is based on few failures, or has an implausible activation energy.
    WeakFit,
    /// The die from a McPAT report is too large for the default heat spreader, so a larger spreader is used.
    PackageEnlarged,
    /// Leakage is added to power that already includes it.
    LeakageTwice,
    /// Exported files cannot hold something as the scenario has it.
    ExportLimit,
    /// The diagnostics of a sampled probability of failure fail, so its interval is widened.
    UnreliableTail,
}

impl NoticeCode {
    /// Whether the notice questions the input values, and so may explain an implausible result.
    pub(crate) fn flags_suspect_input(self) -> bool {
        matches!(self, Self::DoubtfulUnit | Self::Placeholder | Self::WildSample)
    }
}

impl Notice {
    /// Creates a notice with an empty path and no line.
    pub(crate) fn new(code: NoticeCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), path: String::new(), line: None }
    }

    pub(crate) fn at_path(self, path: &str) -> Self {
        Self { path: path.into(), ..self }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }
}

/// Returns the notices' messages, as listed in `warnings`.
pub(crate) fn messages(notices: &[Notice]) -> Vec<String> {
    notices.iter().map(|notice| notice.message.clone()).collect()
}

impl Problems {
    /// Appends the `notices` that give a problem's likely cause to its message, as a rejected scenario has no report.
    /// A wrong unit often causes a problem in another field, so such a notice falls back to the first problem.
    pub(crate) fn with_likely_causes(mut self, notices: &[Notice]) -> Self {
        for notice in notices.iter().filter(|notice| notice.code.flags_suspect_input()) {
            let same_path = self.0.iter().position(|problem| problem.path == notice.path);
            let index = same_path.or((notice.code == NoticeCode::DoubtfulUnit).then_some(0));
            if let Some(problem) = index.and_then(|index| self.0.get_mut(index))
                && !problem.message.contains(&notice.message)
            {
                problem.message += &format!(" {}", notice.message);
            }
        }
        self
    }
}
