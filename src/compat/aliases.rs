//! The released names of renamed items, in one module for each path at which they are re-exported.

pub mod fields {
    use crate::fields::Field;

    #[deprecated = "use `str::to_lowercase`"]
    pub fn fold_case(text: &str) -> String {
        text.to_lowercase()
    }

    #[deprecated = "renamed to `Parameter`"]
    pub type Lever = crate::fields::Parameter;

    #[deprecated = "renamed to `describe_allowed`"]
    pub fn allowed(field: &Field) -> String {
        crate::fields::describe_allowed(field)
    }

    #[deprecated = "renamed to `closest_match`"]
    pub fn closest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
        crate::fields::closest_match(word, known)
    }

    #[deprecated = "renamed to `format_integer`"]
    pub fn grouped(count: u64) -> String {
        crate::fields::format_integer(count)
    }

    #[deprecated = "renamed to `quote_list`"]
    pub fn quote_some<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
        crate::fields::quote_list(names)
    }

    #[deprecated = "renamed to `format_number`"]
    pub fn show(number: f64) -> String {
        crate::fields::format_number(number)
    }

    #[deprecated = "renamed to `round_to_digits`"]
    pub fn to_digits(number: f64, digits: usize) -> f64 {
        crate::fields::round_to_digits(number, digits)
    }
}

pub mod aging_table {

    #[deprecated = "renamed to `MAX_CORES`"]
    pub const MOST_CORES: usize = crate::formats::aging_table::MAX_CORES;

    #[deprecated = "renamed to `SCALE_RANGE`"]
    pub const SCALES: std::ops::RangeInclusive<f64> = crate::formats::aging_table::SCALE_RANGE;

    #[deprecated = "renamed to `zobrist_key`"]
    pub fn set_mark(core: usize) -> u128 {
        crate::formats::aging_table::zobrist_key(core)
    }

    #[deprecated = "renamed to `history_key`"]
    pub fn key(failed: &[usize]) -> String {
        crate::formats::aging_table::history_key(failed)
    }
}

pub mod floorplan {

    #[deprecated = "renamed to `MAX_BLOCKS`"]
    pub const MOST_BLOCKS: usize = crate::formats::floorplan::MAX_BLOCKS;
}

pub mod names {

    #[deprecated = "renamed to `NameIndex`"]
    pub type Names<'a> = crate::formats::names::NameIndex<'a>;
}

pub mod text {

    #[deprecated = "renamed to `MAX_BYTES`"]
    pub const MOST_BYTES: usize = crate::formats::text::MAX_BYTES;
}

pub mod trace {

    #[deprecated = "renamed to `MAX_VALUES`"]
    pub const MOST_VALUES: usize = crate::formats::trace::MAX_VALUES;
}

pub mod lifetime {

    #[deprecated = "renamed to `SensitivityParameters`"]
    pub type Levers = crate::lifetime::SensitivityParameters;

    #[deprecated = "renamed to `SamplePath`"]
    pub type Story = crate::lifetime::SamplePath;
}

pub mod binomial {

    #[deprecated = "renamed to `for_each_likely_count`"]
    pub fn for_likely_counts(units: usize, most: usize, hazard: f64, visit: impl FnMut(usize, f64)) {
        crate::numeric::binomial::for_each_likely_count(units, most, hazard, visit)
    }

    #[deprecated = "renamed to `hazard_upper_bound`"]
    pub fn hazard_beyond(units: usize, most: usize, rarity: f64) -> f64 {
        crate::numeric::binomial::hazard_upper_bound(units, most, rarity)
    }
}

pub mod roots {

    #[deprecated = "renamed to `find_root_decreasing`"]
    pub fn falling_crossing(f: impl Fn(f64) -> f64, level: f64, guess: f64) -> f64 {
        crate::numeric::roots::find_root_decreasing(f, level, guess)
    }
}

pub mod series {

    #[deprecated = "renamed to `product_coefficient`"]
    pub fn coefficient(left: &[f64], right: &[f64], degree: usize) -> f64 {
        crate::numeric::series::product_coefficient(left, right, degree)
    }

    #[deprecated = "renamed to `pow`"]
    pub fn raise(base: &[f64], exponent: usize, result: &mut [f64]) {
        crate::numeric::series::pow(base, exponent, result)
    }
}

pub mod special {

    #[deprecated = "renamed to `z_critical`"]
    pub fn normal_factor(confidence: f64) -> f64 {
        crate::numeric::special::z_critical(confidence)
    }

    #[deprecated = "renamed to `t_critical`"]
    pub fn student_factor(confidence: f64, freedom: f64) -> f64 {
        crate::numeric::special::t_critical(confidence, freedom)
    }
}

pub mod numeric {
    pub use crate::compat::sort;
    use crate::numeric::Progress;

    #[deprecated = "renamed to `sub_progress`"]
    pub fn part_of(progress: Progress<'_>, from: f64, to: f64) -> impl Fn(f64) {
        crate::numeric::sub_progress(progress, from, to)
    }
}

pub mod heat {

    #[deprecated = "renamed to `PowerPattern`"]
    pub type Pattern = crate::physics::heat::PowerPattern;
}

pub mod plot {

    #[deprecated = "renamed to `PlotStyle`"]
    pub type Look = crate::plot::PlotStyle;
}

pub mod sampling {
    use crate::sampling::{Sample, SamplingPlan, Simulation};

    #[deprecated = "renamed to `Batch`"]
    pub type Ticket = crate::sampling::Batch;

    #[deprecated = "renamed to `to_unit_interval`"]
    pub fn unit(draw: u32) -> f64 {
        crate::sampling::to_unit_interval(draw)
    }

    #[deprecated = "renamed to `SamplingPlan`"]
    pub type Recipe = crate::sampling::SamplingPlan;

    #[deprecated = "renamed to `run_to_completion`"]
    pub fn run_here(simulation: &dyn Simulation, recipe: SamplingPlan, sorted_times: &[f64]) -> Sample {
        crate::sampling::run_to_completion(simulation, recipe, sorted_times)
    }
}

#[cfg(not(target_arch = "wasm32"))]
pub mod scenario {

    #[deprecated = "renamed to `AssembledScenario`"]
    pub type Assembled = crate::scenario::AssembledScenario;

    #[deprecated = "renamed to `InputFile`"]
    pub type LooseFile = crate::scenario::InputFile;
}

pub mod inspect {
    use crate::formats::inspect::{FilePreview, preview};

    #[deprecated = "renamed to `FilePreview`"]
    pub type Glance = FilePreview;

    #[deprecated = "renamed to `preview`"]
    pub fn glance(text: &str, whole: bool) -> Result<FilePreview, String> {
        preview(text, whole)
    }
}
