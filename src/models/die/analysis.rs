//! The kinds of thermal analysis.

/// The kind of thermal analysis that a model performs, which determines the package settings that it uses.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ThermalAnalysis {
    /// Temperatures are given, so nothing is solved.
    None,
    Steady,
    Transient,
}
