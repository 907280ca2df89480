//! A die's thermal input: block powers, or given temperatures.

use super::transient::Transient;
use crate::physics::history::Temperatures;

pub enum ThermalData {
    /// Each block's mean power, and the trace for a transient analysis.
    Power(Vec<f64>, Option<Transient>),
    /// Given temperatures, and the name of the unit in which their file was read.
    Temperatures(Temperatures, &'static str),
}

pub struct ThermalSource {
    pub data: ThermalData,
    /// The number of samples, if the input is a file.
    pub samples: Option<usize>,
    /// The total duration of the samples, if known.
    pub seconds: Option<f64>,
    /// The path of the field against which temperature problems are reported.
    pub path: String,
}

impl ThermalSource {
    /// Returns each block's mean power, or `None` if temperatures were given.
    pub fn watts(&self) -> Option<&[f64]> {
        if let ThermalData::Power(watts, _) = &self.data { Some(watts) } else { None }
    }
}
