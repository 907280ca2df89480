//! The released names of renamed methods.

use crate::fields::{Field, Range};
use crate::formats::names::Numbering;
use crate::lifetime::Requirement;
use crate::numeric::cache::Cache;
use crate::numeric::interpolation::Stencil;
use crate::physics::floorplan::Rectangle;
use crate::physics::life::LifeLaw;
use crate::physics::mechanisms::Mechanism;
use crate::sampling::{Batch, Estimate, Sample, Samples, Stage, Survival, Tracker};
use crate::scenario::{Job, Report};

impl Field {
    #[deprecated = "renamed to `integer`"]
    pub const fn whole(key: &'static str, label: &'static str, min: f64, max: f64) -> Self {
        Self::integer(key, label, min, max)
    }

    #[deprecated = "renamed to `number_or_infinity`"]
    pub const fn number_or_endless(key: &'static str, label: &'static str, min: f64, max: f64) -> Self {
        Self::number_or_infinity(key, label, min, max)
    }
}

impl Range {
    #[deprecated = "renamed to `contains`"]
    pub fn holds(&self, number: f64) -> bool {
        self.contains(number)
    }
}

impl Numbering {
    #[deprecated = "renamed to `contains`"]
    pub fn has(&self, text: &str) -> bool {
        self.contains(text)
    }
}

impl Requirement {
    #[deprecated = "renamed to `max_failure_probability`"]
    pub fn share(&self) -> f64 {
        self.max_failure_probability()
    }
}

impl<T, Key: PartialEq> Cache<T, Key> {
    #[deprecated = "renamed to `get_or_try_insert_with`"]
    pub fn get_or_make<E>(
        &self,
        key: Key,
        make: impl FnOnce() -> Result<T, E>,
    ) -> Result<std::sync::Arc<T>, E> {
        self.get_or_try_insert_with(key, make)
    }
}

impl Stencil {
    #[deprecated = "renamed to `interpolate`"]
    pub fn read(&self, values: &[f64], shift: usize) -> f64 {
        self.interpolate(values, shift)
    }
}

impl Rectangle {
    #[deprecated = "renamed to `bounding_box`"]
    pub fn around(rectangles: impl IntoIterator<Item = Self>) -> Self {
        Self::bounding_box(rectangles)
    }
}

impl LifeLaw {
    #[deprecated = "renamed to `hazard_per_log_wear`"]
    pub fn log_rate(self, wear: f64, hazard: f64) -> f64 {
        self.hazard_per_log_wear(wear, hazard)
    }

    #[deprecated = "renamed to `weibull_slope`"]
    pub fn steepness(self, hazard: f64) -> f64 {
        self.weibull_slope(hazard)
    }
}

impl Mechanism {
    #[deprecated = "renamed to `out_of_range_reason`"]
    pub fn out_of_range(&self) -> String {
        self.out_of_range_reason()
    }
}

impl Estimate {
    #[deprecated = "renamed to `exact`"]
    pub fn rounded(value: f64) -> Self {
        Self::exact(value)
    }

    #[deprecated = "renamed to `wilson`"]
    pub fn share(value: f64, trials: f64, z: f64) -> Self {
        Self::wilson(value, trials, z)
    }
}

impl Survival {
    #[deprecated = "renamed to `time_at_survival`"]
    pub fn time_of(&self, alive: f64) -> [f64; 3] {
        self.time_at_survival(alive)
    }
}

impl Sample {
    #[deprecated = "renamed to `standard_deviation`"]
    pub fn deviation(&self) -> f64 {
        self.standard_deviation()
    }

    #[deprecated = "renamed to `empirical_survival`"]
    pub fn outlasting(&self) -> Vec<f64> {
        self.empirical_survival()
    }

    #[deprecated = "renamed to `wilson_interval`"]
    pub fn interval(&self) -> impl Fn(f64) -> Estimate {
        self.wilson_interval()
    }

    #[deprecated = "renamed to `missed_precision`"]
    pub fn fell_short(&self) -> bool {
        self.missed_precision()
    }
}

impl Tracker {
    #[deprecated = "renamed to `start_stage`"]
    pub fn follow_with(&mut self, stage: Stage) {
        self.start_stage(stage)
    }

    #[deprecated = "renamed to `next_batch`"]
    pub fn next_ticket(&mut self) -> Option<Batch> {
        self.next_batch()
    }
}

impl Job {
    #[deprecated = "renamed to `partial_report`"]
    pub fn report_so_far(&self, samples: &Samples) -> Option<Report> {
        self.partial_report(samples)
    }
}
