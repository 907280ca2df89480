//! Plausibility checks for temperatures that are possible, but more likely to be errors in the file.
//!
//! docs/files.md lists the rules. Bursts, a warm-up and a cold ambient must pass all of them.

use crate::fields::{Notice, NoticeCode, format_integer, format_number, quote};
use crate::models::die::{Die, MAX_RATED_CELSIUS, TraceFile, also_affected};
use crate::numeric::bands::{BAND_GAP, Band};
use crate::physics::ZERO_CELSIUS;
use itertools::Itertools;

/// No chip is rated below this, in °C.
const MIN_RATED_CELSIUS: f64 = -55.0;
/// In kelvin. Silicon conducts too well for a step this large between blocks, or lasting a single sample.
const OUTLIER_STEP: f64 = 50.0;
/// Room temperature in °C. A running chip is warmer, and few blocks draw this many watts.
const ROOM_CELSIUS: f64 = 22.0;

/// Returns whether `celsius` is a value that sensors and programs write for a missing reading. -0.15 °C is 273 K.
fn is_sentinel(celsius: f64) -> bool {
    [0.0, -1.0, -0.15, 127.0].iter().any(|sentinel| (celsius - sentinel).abs() < 1e-6)
        || celsius < MIN_RATED_CELSIUS
}

/// A group of suspicious samples of one block.
struct Suspect {
    column: usize,
    line: usize,
    celsius: f64,
    samples: usize,
}

/// The temperatures of the blocks that wear.
pub struct Readings<'a> {
    file: &'a TraceFile,
    columns: Vec<usize>,
    /// The offset that converts a file value to °C.
    to_celsius: f64,
    /// In °C.
    ambient: f64,
}

impl<'a> Readings<'a> {
    /// `columns` has one entry per block. Adding `kelvin_offset` to a file value gives kelvin.
    pub fn new(file: &'a TraceFile, columns: &[usize], kelvin_offset: f64, die: &Die, ambient: f64) -> Self {
        let wearing = columns.iter().zip(&die.passive).filter(|(_, passive)| !**passive);
        let columns = wearing.map(|(&column, _)| column).collect();
        Self { file, columns, to_celsius: kelvin_offset - ZERO_CELSIUS, ambient: ambient - ZERO_CELSIUS }
    }

    pub fn check_plausibility(&self, is_unit_guessed: bool) -> Vec<Notice> {
        let placeholders = [self.placeholder_samples(), self.placeholder_blocks()];
        let is_explained = placeholders.iter().any(Option::is_some);
        let watts = (is_unit_guessed && !is_explained).then(|| self.looks_like_watts()).flatten();
        let others = [self.outlier_samples(), self.too_hot(), self.never_heats(), watts];
        placeholders.into_iter().chain(others).flatten().collect()
    }

    /// Returns a column's minimum, mean and maximum, in °C.
    fn min_mean_max(&self, column: usize) -> [f64; 3] {
        let summary = self.file.series.summary(column);
        [summary.min.value, summary.mean, summary.max.value].map(|value| value + self.to_celsius)
    }

    fn is_constant(&self, column: usize) -> bool {
        let [min, _, max] = self.min_mean_max(column);
        min == max
    }

    fn is_ambient(&self, celsius: f64) -> bool {
        (celsius - self.ambient).abs() < 1.0
    }

    fn suspect(&self, column: usize, first_sample: usize, samples: usize) -> Suspect {
        let value = self.file.series.column(column).nth(first_sample).expect("the sample is in the series");
        Suspect {
            column,
            line: self.file.line_of(first_sample, column),
            celsius: value + self.to_celsius,
            samples,
        }
    }

    /// Returns a notice that names the earliest of the `suspects` and its line, followed by `reason`.
    fn notice(
        &self,
        code: NoticeCode,
        suspects: impl Iterator<Item = Suspect>,
        reason: &str,
    ) -> Option<Notice> {
        let suspects = suspects.sorted_by_key(|suspect| suspect.line).collect_vec();
        let &Suspect { column, line, celsius, samples } = suspects.first()?;
        let value = match self.to_celsius {
            0.0 => format!("{} °C", format_number(celsius)),
            _ => format!("{} K ({celsius:.0} °C)", format_number(celsius - self.to_celsius)),
        };
        let repeats = match samples {
            1 => String::new(),
            _ => {
                let [some, all] =
                    [samples, self.file.series.samples()].map(|count| format_integer(count as u64));
                format!(", and much the same in {some} of the {all} samples")
            }
        };
        let others =
            also_affected(suspects[1..].iter().map(|suspect| self.file.names[suspect.column].as_str()));
        let name = quote(&self.file.names[column]);
        let message =
            format!("In temperatures, {name} is at {value} on line {line}{repeats}. {reason}{others}");
        Some(Notice::new(code, message).on_line(line))
    }

    /// Returns each column's earliest suspicious band. `is_suspect` receives the column's bands and an index.
    fn suspect_bands(&self, is_suspect: impl Fn(&[Band], usize) -> bool) -> impl Iterator<Item = Suspect> {
        let is_wide =
            |&&column: &&usize| self.min_mean_max(column)[2] - self.min_mean_max(column)[0] > BAND_GAP;
        self.columns.iter().filter(is_wide).filter_map(move |&column| {
            let bands = self.file.series.bands(column);
            let suspects = (0..bands.len()).filter(|&index| bands.len() > 1 && is_suspect(bands, index));
            let band = suspects.map(|index| bands[index]).min_by_key(|band| band.first_sample)?;
            Some(self.suspect(column, band.first_sample, band.samples))
        })
    }

    fn is_placeholder(&self, bands: &[Band], index: usize) -> bool {
        let band = bands[index];
        let [min, max] = [band.min, band.max].map(|value| value + self.to_celsius);
        let Some(above) = bands.get(index + 1) else {
            return max > 0.0 && min == max && is_sentinel(max) && band.min - bands[index - 1].max > 30.0;
        };
        let gap = above.min - band.max;
        let is_cold_start = band.first_sample == 0 && band.samples == 1 && max == 0.0 && gap < 35.0;
        let is_anomalous = is_sentinel(min) && is_sentinel(max)
            || min == max && band.samples > 1 && gap > 1.5 * OUTLIER_STEP;
        max <= 0.0 && is_anomalous && !is_cold_start && !self.is_ambient(max)
    }

    fn placeholder_samples(&self) -> Option<Notice> {
        let reason = "That is far from its other values, and looks like a placeholder for a missing reading. \
                      It counts in the answer, so remove such rows.";
        self.notice(
            NoticeCode::Placeholder,
            self.suspect_bands(|bands, index| self.is_placeholder(bands, index)),
            reason,
        )
    }

    fn outlier_samples(&self) -> Option<Notice> {
        let samples = self.file.series.samples();
        let is_outlier = |bands: &[Band], index: usize| {
            let band = bands[index];
            let valid = (0..bands.len()).filter(|&other| !self.is_placeholder(bands, other));
            let main = valid.max_by_key(|&other| bands[other].samples).unwrap_or(index);
            let gap = match index.cmp(&main) {
                std::cmp::Ordering::Less => bands[index + 1].min - band.max,
                std::cmp::Ordering::Equal => 0.0,
                std::cmp::Ordering::Greater => band.min - bands[index - 1].max,
            };
            let is_brief = band.samples <= (samples / 25).max(1) && band.samples <= 2 * band.entries;
            let is_warm_up = index < main && band.first_sample == 0 && band.entries == 1;
            samples > 2
                && gap >= OUTLIER_STEP
                && is_brief
                && !is_warm_up
                && !self.is_placeholder(bands, index)
        };
        let reason = "Nothing around it comes close, so it looks like a glitch. It counts in the answer.";
        self.notice(NoticeCode::WildSample, self.suspect_bands(is_outlier), reason)
    }

    fn placeholder_blocks(&self) -> Option<Notice> {
        let mut means: Vec<f64> = self.columns.iter().map(|&column| self.min_mean_max(column)[1]).collect();
        means.sort_unstable_by(f64::total_cmp);
        let [lower_median, median, hottest] =
            [(means.len() - 1) / 2, means.len() / 2, means.len() - 1].map(|index| means[index]);
        let others_vary =
            self.file.series.samples() > 2 && !self.columns.iter().all(|&column| self.is_constant(column));
        let is_all_blank = means.iter().all(|&mean| mean <= 0.0 && is_sentinel(mean)) && self.ambient > 10.0;
        let is_placeholder = |&&column: &&usize| {
            let [min, _, max] = self.min_mean_max(column);
            let is_blank = is_sentinel(min) && is_sentinel(max) && max - min <= 1.0;
            let is_stuck = others_vary && self.is_constant(column);
            let is_isolated = hottest - max > BAND_GAP || min - lower_median > 30.0;
            is_blank && (is_all_blank || is_isolated)
                || is_stuck && median - max > if self.is_ambient(max) { 10.0 } else { 30.0 }
                || median - max > 1.2 * OUTLIER_STEP
        };
        let suspects = self.columns.iter().filter(is_placeholder);
        let reason = "Silicon conducts too well for that, so it looks like a placeholder for a block with no reading. \
                      It counts in the answer.";
        let samples = self.file.series.samples();
        self.notice(NoticeCode::Placeholder, suspects.map(|&column| self.suspect(column, 0, samples)), reason)
    }

    fn too_hot(&self) -> Option<Notice> {
        let too_hot = self.columns.iter().filter(|&&column| self.min_mean_max(column)[2] > MAX_RATED_CELSIUS);
        let first = |&column: &usize| {
            let sample = self
                .file
                .series
                .column(column)
                .position(|value| value + self.to_celsius > MAX_RATED_CELSIUS)?;
            Some(self.suspect(column, sample, 1))
        };
        let reason = "That is far beyond where these formulas were fitted. If the file is in Fahrenheit, say so in its header.";
        self.notice(NoticeCode::TooHot, too_hot.filter_map(first), reason)
    }

    fn never_heats(&self) -> Option<Notice> {
        let at_ambient =
            |&column: &usize| self.min_mean_max(column).iter().all(|&celsius| self.is_ambient(celsius));
        // The simulation that wrote the file may have used a different ambient from the scenario's.
        let room = self.min_mean_max(self.columns[0])[0];
        let stays_at_room = self.file.series.samples() > 2
            && (20.0..27.0).contains(&room)
            && self
                .columns
                .iter()
                .all(|&column| self.is_constant(column) && self.min_mean_max(column)[0] == room);
        let reason = "No block ever leaves the ambient by as much as 1 K, so this chip does no work. \
                      A simulation with no power does that, as does a short one that starts cold.";
        let first = std::iter::once(self.suspect(self.columns[0], 0, 1));
        self.notice(
            NoticeCode::NeverHeats,
            first.filter(|_| stays_at_room || self.columns.iter().all(at_ambient)),
            reason,
        )
    }

    /// Warns if the values look like watts: non-negative, and too cold for a running chip at the scenario's ambient.
    fn looks_like_watts(&self) -> Option<Notice> {
        let stats = || self.columns.iter().map(|&column| self.min_mean_max(column));
        let is_cold = stats().any(|[_, mean, _]| mean < 10.0) || stats().all(|[.., max]| max < ROOM_CELSIUS);
        let coolest = *self
            .columns
            .iter()
            .min_by(|&&a, &&b| self.min_mean_max(a)[1].total_cmp(&self.min_mean_max(b)[1]))?;
        let could_be_watts = self.to_celsius == 0.0 && stats().all(|[min, ..]| min >= 0.0);
        let is_below_ambient = self.min_mean_max(coolest)[1] < self.ambient - 10.0;
        let reason = "That is far below the ambient. If these are watts, give the file as power. \
                      If the chip is that cold, set temperatureUnit.";
        let first = std::iter::once(self.suspect(coolest, 0, 1));
        self.notice(
            NoticeCode::ImplausibleTemperature,
            first.filter(|_| is_cold && could_be_watts && is_below_ambient),
            reason,
        )
    }
}
