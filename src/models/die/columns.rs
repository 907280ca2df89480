//! A file of power or temperatures, reduced to what the model needs and matched to the floorplan's blocks.

use crate::fields::{quote, quote_some, show};
use crate::formats::names::Names;
use crate::formats::trace::Trace;
use crate::numeric::cache::{Cache, fingerprint};
use crate::physics::ZERO_CELSIUS;
use std::sync::Arc;

/// A trace with more values than this has its temperatures gathered in bins.
const MOST_UNBINNED: usize = 500_000;
/// With each bin's mean and variance kept, this width changes a rate of wear by under 1e-6.
const BIN_WIDTH: f64 = 0.2;
const MOST_BINS: usize = 4000;
/// No chip runs at 200 °C, nor at 200 K.
const UNIT_DIVIDE: f64 = 200.0;

static DIGESTS: Cache<Digest> = Cache::new(3);

#[derive(Clone, Debug)]
pub struct Column {
    pub mean: f64,
    /// The least and the greatest value, each with its line.
    pub least: (f64, u32),
    pub most: (f64, u32),
    /// For temperatures: each value, and the share of the time spent at it.
    pub profile: Vec<(f64, f64)>,
}

pub struct Digest {
    pub samples: usize,
    names: Vec<String>,
    columns: Vec<Column>,
}

impl Digest {
    /// A file that was read before is not read again.
    pub fn of(text: &str, with_profiles: bool) -> Result<Arc<Self>, String> {
        DIGESTS.get_or_make(fingerprint((text, with_profiles), []), || {
            Ok(Self::new(Trace::read(text)?, with_profiles))
        })
    }

    fn new(trace: Trace, with_profiles: bool) -> Self {
        let binned = with_profiles && trace.values.len() > MOST_UNBINNED;
        let blank =
            Column { mean: 0.0, least: (f64::INFINITY, 0), most: (f64::NEG_INFINITY, 0), profile: vec![] };
        let mut columns = vec![blank; trace.names.len()];
        let weights = trace.weights();
        for (sample, (row, weight)) in
            trace.values.chunks(columns.len()).zip(weights.iter().copied()).enumerate()
        {
            for (index, (column, &value)) in columns.iter_mut().zip(row).enumerate() {
                column.mean += weight * value;
                if value < column.least.0 {
                    column.least = (value, trace.line_of(sample, index));
                }
                if value > column.most.0 {
                    column.most = (value, trace.line_of(sample, index));
                }
                if with_profiles && !binned {
                    column.profile.push((value, weight));
                }
            }
        }
        if binned {
            add_binned_profiles(&mut columns, &trace.values, &weights);
        }
        Self { samples: trace.samples(), names: trace.names, columns }
    }

    /// The column of each block. `noun` is what the file gives a block.
    pub fn for_blocks(
        &self,
        blocks: &[String],
        noun: &str,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<&Column>, String> {
        Ok(match_columns(&self.names, blocks, noun, warnings)?
            .into_iter()
            .map(|index| &self.columns[index])
            .collect())
    }
}

/// Each bin becomes two temperatures, with the bin's own mean and variance.
fn add_binned_profiles(columns: &mut [Column], values: &[f64], weights: &[f64]) {
    // Values far outside any chip's range are refused later, and need no bins of their own.
    let bin_of =
        |value: f64, column: &Column| (((value - column.least.0) / BIN_WIDTH) as usize).min(MOST_BINS);
    let mut bins: Vec<Vec<[f64; 3]>> =
        columns.iter().map(|column| vec![[0.0; 3]; bin_of(column.most.0, column) + 1]).collect();
    for (row, weight) in values.chunks(columns.len()).zip(weights) {
        for ((column, bins), value) in columns.iter().zip(&mut bins).zip(row) {
            let (sums, offset) = (&mut bins[bin_of(*value, column)], value - column.least.0);
            *sums = [sums[0] + weight, sums[1] + weight * offset, sums[2] + weight * offset * offset];
        }
    }
    for (column, bins) in columns.iter_mut().zip(bins) {
        for [weight, sum, squares] in bins.into_iter().filter(|sums| sums[0] > 0.0) {
            let (mean, spread) = (sum / weight, (squares / weight - (sum / weight).powi(2)).max(0.0).sqrt());
            let value = |offset: f64| (column.least.0 + offset.max(0.0)).min(column.most.0);
            column
                .profile
                .extend([(value(mean - spread), weight / 2.0), (value(mean + spread), weight / 2.0)]);
        }
    }
}

/// For each block, the number of its column.
pub fn match_columns(
    columns: &[String],
    blocks: &[String],
    noun: &str,
    warnings: &mut Vec<String>,
) -> Result<Vec<usize>, String> {
    let names =
        Names::new(columns.iter().map(String::as_str)).map_err(|_| "Two columns have the same name.")?;
    let mut taken = vec![false; columns.len()];
    let mut claim =
        |block: &String| names.find(block).filter(|&index| !std::mem::replace(&mut taken[index], true));
    let found: Vec<Option<usize>> = blocks.iter().map(&mut claim).collect();
    let unused = quote_some(columns.iter().zip(&taken).filter(|pair| !pair.1).map(|pair| pair.0.as_str()));
    let missing =
        quote_some(blocks.iter().zip(&found).filter(|pair| pair.1.is_none()).map(|pair| pair.0.as_str()));
    if !missing.is_empty() {
        let instead = if unused.is_empty() {
            String::new()
        } else {
            format!(" The file has {unused}, which the floorplan has not.")
        };
        return Err(format!("There is no {noun} for {missing}.{instead}"));
    }
    if !unused.is_empty() {
        warnings.push(format!("The {noun} of {unused} is not used: the floorplan has no such block."));
    }
    Ok(found.into_iter().flatten().collect())
}

pub fn mean_watts(columns: &[&Column], blocks: &[String]) -> Result<Vec<f64>, String> {
    for (column, name) in columns.iter().zip(blocks) {
        if let Some((watts, line)) =
            [column.least, column.most].into_iter().find(|extreme| !(0.0..=1e6).contains(&extreme.0))
        {
            return Err(format!(
                "Line {line}: {} draws {} W. Power must be from 0 to 1e6.",
                quote(name),
                show(watts)
            ));
        }
    }
    Ok(columns.iter().map(|column| column.mean).collect())
}

/// Whether the temperatures are in Celsius.
pub fn detect_celsius(columns: &[&Column]) -> Result<bool, String> {
    let least = columns
        .iter()
        .map(|column| column.least)
        .fold((f64::INFINITY, 0), |a, b| if b.0 < a.0 { b } else { a });
    let most = columns
        .iter()
        .map(|column| column.most)
        .fold((f64::NEG_INFINITY, 0), |a, b| if b.0 > a.0 { b } else { a });
    if least.0 < UNIT_DIVIDE && most.0 >= UNIT_DIVIDE {
        let (low, high) = (show(least.0), show(most.0));
        return Err(format!(
            "Line {}: {low} could be {low} °C ({} K) or {low} K, because line {} has {high}, which looks like kelvin. Set temperatureUnit.",
            least.1,
            show(least.0 + ZERO_CELSIUS),
            most.1,
        ));
    }
    Ok(most.0 < UNIT_DIVIDE)
}
