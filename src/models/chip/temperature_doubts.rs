//! Plausibility checks for temperatures that are possible, but more likely to be errors in the file.
//!
//! docs/files.md lists the rules. Bursts, a warm-up and a cold ambient must pass all of them.

use crate::fields::{Notice, NoticeCode, grouped, quote, show};
use crate::models::die::{Die, HOTTEST_RATED, TraceFile, also_in};
use crate::numeric::bands::{BAND_GAP, Band};
use crate::physics::ZERO_CELSIUS;
use itertools::Itertools;

/// No chip is rated below this, in °C.
const COLDEST_RATED: f64 = -55.0;
/// In kelvin. Silicon conducts too well for a step this large between blocks, or lasting a single sample.
const WILD_STEP: f64 = 50.0;
/// Room temperature in °C. A running chip is warmer, and few blocks draw this many watts.
const ROOM: f64 = 22.0;

/// Returns whether `celsius` is a value that sensors and programs write for a missing reading. -0.15 °C is 273 K.
fn is_sentinel(celsius: f64) -> bool {
    [0.0, -1.0, -0.15, 127.0].iter().any(|sentinel| (celsius - sentinel).abs() < 1e-6)
        || celsius < COLDEST_RATED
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
    /// `columns` has one entry per block. Adding `zero` to a file value gives kelvin.
    pub fn new(file: &'a TraceFile, columns: &[usize], zero: f64, die: &Die, ambient: f64) -> Self {
        let wearing = columns.iter().zip(&die.passive).filter(|(_, passive)| !**passive);
        let columns = wearing.map(|(&column, _)| column).collect();
        Self { file, columns, to_celsius: zero - ZERO_CELSIUS, ambient: ambient - ZERO_CELSIUS }
    }

    pub fn doubts(&self, is_unit_guessed: bool) -> Vec<Notice> {
        let placeholders = [self.placeholder_samples(), self.placeholder_blocks()];
        let is_explained = placeholders.iter().any(Option::is_some);
        let watts = (is_unit_guessed && !is_explained).then(|| self.watts()).flatten();
        let others = [self.wild_samples(), self.too_hot(), self.never_heats(), watts];
        placeholders.into_iter().chain(others).flatten().collect()
    }

    /// Returns a column's minimum, mean and maximum, in °C.
    fn levels(&self, column: usize) -> [f64; 3] {
        let summary = self.file.series.summary(column);
        [summary.least.value, summary.mean, summary.most.value].map(|value| value + self.to_celsius)
    }

    fn is_constant(&self, column: usize) -> bool {
        let [least, _, most] = self.levels(column);
        least == most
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
            0.0 => format!("{} °C", show(celsius)),
            _ => format!("{} K ({celsius:.0} °C)", show(celsius - self.to_celsius)),
        };
        let repeats = match samples {
            1 => String::new(),
            _ => {
                let [some, all] = [samples, self.file.series.samples()].map(|count| grouped(count as u64));
                format!(", and much the same in {some} of the {all} samples")
            }
        };
        let others = also_in(suspects[1..].iter().map(|suspect| self.file.names[suspect.column].as_str()));
        let name = quote(&self.file.names[column]);
        let message =
            format!("In temperatures, {name} is at {value} on line {line}{repeats}. {reason}{others}");
        Some(Notice::new(code, message).on_line(line))
    }

    /// Returns each column's earliest suspicious band. `is_suspect` receives the column's bands and an index.
    fn suspect_bands(&self, is_suspect: impl Fn(&[Band], usize) -> bool) -> impl Iterator<Item = Suspect> {
        let is_wide = |&&column: &&usize| self.levels(column)[2] - self.levels(column)[0] > BAND_GAP;
        self.columns.iter().filter(is_wide).filter_map(move |&column| {
            let bands = self.file.series.bands(column);
            let suspects = (0..bands.len()).filter(|&place| bands.len() > 1 && is_suspect(bands, place));
            let band = suspects.map(|place| bands[place]).min_by_key(|band| band.first_sample)?;
            Some(self.suspect(column, band.first_sample, band.samples))
        })
    }

    fn is_placeholder(&self, bands: &[Band], place: usize) -> bool {
        let band = bands[place];
        let [least, most] = [band.least, band.most].map(|value| value + self.to_celsius);
        let Some(above) = bands.get(place + 1) else {
            return most > 0.0
                && least == most
                && is_sentinel(most)
                && band.least - bands[place - 1].most > 30.0;
        };
        let gap = above.least - band.most;
        let is_cold_start = band.first_sample == 0 && band.samples == 1 && most == 0.0 && gap < 35.0;
        let is_odd = is_sentinel(least) && is_sentinel(most)
            || least == most && band.samples > 1 && gap > 1.5 * WILD_STEP;
        most <= 0.0 && is_odd && !is_cold_start && !self.is_ambient(most)
    }

    fn placeholder_samples(&self) -> Option<Notice> {
        let reason = "That is far from its other values, and looks like a placeholder for a missing reading. \
                      It counts in the answer, so remove such rows.";
        self.notice(
            NoticeCode::Placeholder,
            self.suspect_bands(|bands, place| self.is_placeholder(bands, place)),
            reason,
        )
    }

    fn wild_samples(&self) -> Option<Notice> {
        let samples = self.file.series.samples();
        let is_wild = |bands: &[Band], place: usize| {
            let band = bands[place];
            let real = (0..bands.len()).filter(|&other| !self.is_placeholder(bands, other));
            let main = real.max_by_key(|&other| bands[other].samples).unwrap_or(place);
            let gap = match place.cmp(&main) {
                std::cmp::Ordering::Less => bands[place + 1].least - band.most,
                std::cmp::Ordering::Equal => 0.0,
                std::cmp::Ordering::Greater => band.least - bands[place - 1].most,
            };
            let is_brief = band.samples <= (samples / 25).max(1) && band.samples <= 2 * band.entries;
            let is_warm_up = place < main && band.first_sample == 0 && band.entries == 1;
            samples > 2 && gap >= WILD_STEP && is_brief && !is_warm_up && !self.is_placeholder(bands, place)
        };
        let reason = "Nothing around it comes close, so it looks like a glitch. It counts in the answer.";
        self.notice(NoticeCode::WildSample, self.suspect_bands(is_wild), reason)
    }

    fn placeholder_blocks(&self) -> Option<Notice> {
        let mut means: Vec<f64> = self.columns.iter().map(|&column| self.levels(column)[1]).collect();
        means.sort_unstable_by(f64::total_cmp);
        let [cooler_half, typical, hottest] =
            [(means.len() - 1) / 2, means.len() / 2, means.len() - 1].map(|place| means[place]);
        let others_vary =
            self.file.series.samples() > 2 && !self.columns.iter().all(|&column| self.is_constant(column));
        let is_all_blank = means.iter().all(|&mean| mean <= 0.0 && is_sentinel(mean)) && self.ambient > 10.0;
        let is_placeholder = |&&column: &&usize| {
            let [least, _, most] = self.levels(column);
            let is_blank = is_sentinel(least) && is_sentinel(most) && most - least <= 1.0;
            let is_stuck = others_vary && self.is_constant(column);
            let is_apart = hottest - most > BAND_GAP || least - cooler_half > 30.0;
            is_blank && (is_all_blank || is_apart)
                || is_stuck && typical - most > if self.is_ambient(most) { 10.0 } else { 30.0 }
                || typical - most > 1.2 * WILD_STEP
        };
        let suspects = self.columns.iter().filter(is_placeholder);
        let reason = "Silicon conducts too well for that, so it looks like a placeholder for a block with no reading. \
                      It counts in the answer.";
        let samples = self.file.series.samples();
        self.notice(NoticeCode::Placeholder, suspects.map(|&column| self.suspect(column, 0, samples)), reason)
    }

    fn too_hot(&self) -> Option<Notice> {
        let too_hot = self.columns.iter().filter(|&&column| self.levels(column)[2] > HOTTEST_RATED);
        let first = |&column: &usize| {
            let sample =
                self.file.series.column(column).position(|value| value + self.to_celsius > HOTTEST_RATED)?;
            Some(self.suspect(column, sample, 1))
        };
        let reason = "That is far beyond where these formulas were fitted. If the file is in Fahrenheit, say so in its header.";
        self.notice(NoticeCode::TooHot, too_hot.filter_map(first), reason)
    }

    fn never_heats(&self) -> Option<Notice> {
        let at_ambient =
            |&column: &usize| self.levels(column).iter().all(|&celsius| self.is_ambient(celsius));
        // The simulation that wrote the file may have used a different ambient from the scenario's.
        let room = self.levels(self.columns[0])[0];
        let stays_at_room = self.file.series.samples() > 2
            && (20.0..27.0).contains(&room)
            && self.columns.iter().all(|&column| self.is_constant(column) && self.levels(column)[0] == room);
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
    fn watts(&self) -> Option<Notice> {
        let levels = || self.columns.iter().map(|&column| self.levels(column));
        let is_cold = levels().any(|[_, mean, _]| mean < 10.0) || levels().all(|[.., most]| most < ROOM);
        let coolest =
            *self.columns.iter().min_by(|&&a, &&b| self.levels(a)[1].total_cmp(&self.levels(b)[1]))?;
        let could_be_watts = self.to_celsius == 0.0 && levels().all(|[least, ..]| least >= 0.0);
        let is_below_air = self.levels(coolest)[1] < self.ambient - 10.0;
        let reason = "That is far below the ambient. If these are watts, give the file as power. \
                      If the chip is that cold, set temperatureUnit.";
        let first = std::iter::once(self.suspect(coolest, 0, 1));
        self.notice(
            NoticeCode::ImplausibleTemperature,
            first.filter(|_| is_cold && could_be_watts && is_below_air),
            reason,
        )
    }
}
