//! CALIPER's ageing table: each core's Weibull scale, in hours, for each failure history.
//!
//! ```text
//! #    66962  71621  66962
//! 0    0      27942  27942
//! 0,2  0      7247   0
//! ```

use super::rows::{Row, Sheet};
#[allow(deprecated)]
pub use crate::compat::aliases::aging_table::*;
use crate::fields::{Notice, format_number, quote};
use std::collections::HashMap;

/// The maximum number of cores in a table.
pub const MAX_CORES: usize = 4096;
/// The allowed scales, in hours. Within them, every lifetime fits in single precision.
pub const SCALE_RANGE: std::ops::RangeInclusive<f64> = 1e-6..=1e20;

/// An ordered sequence of core failures. History 0 is the healthy chip.
pub struct History {
    /// The history before the last failure.
    pub parent: u32,
    /// The core that failed last.
    pub last_failed: u16,
    /// How many cores have failed.
    pub failures: u16,
    /// A fingerprint of the set of failed cores, independent of their order.
    pub set: u128,
    /// This history's row indices, one per phase. Empty if the history appears only as a prefix of longer ones.
    pub rows: Vec<u32>,
    /// The first row's line in the file.
    pub line: u32,
}

/// Every core's Weibull scale, in hours, after each history of failures.
pub struct AgingTable {
    /// The number of cores.
    pub cores: usize,
    /// Every history that has a row in the file, and all their prefixes.
    pub histories: Vec<History>,
    children: HashMap<(u32, u16), u32>,
    /// The scales in row-major order. A failed core's scale is infinite.
    scales: Vec<f64>,
    /// A notice about the first skipped row that does not look like a title.
    pub(crate) skipped_notice: Option<Notice>,
}

/// Returns a core's Zobrist key, which is XORed into a set's fingerprint. The high 64 bits are pseudo-random. The low
/// 64 are one distinct bit for each of the first 64 cores, and pseudo-random for the rest.
pub fn zobrist_key(core: usize) -> u128 {
    use rand::{Rng, SeedableRng};
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(core as u64);
    u128::from(random.next_u64()) << 64 | u128::from(if core < 64 { 1 << core } else { random.next_u64() })
}

pub(super) fn is_healthy_key(key: &str) -> bool {
    ["#", "X", "x"].contains(&key)
}

/// Whether a row holds the healthy chip's scales. A comment such as "# made in 2014" does not.
pub(super) fn is_healthy_row(row: &Row) -> bool {
    is_healthy_key(&row.cells[0])
        && 2 * row.count_numbers_from(1) >= row.cells.len() - 1
        && row.count_numbers_from(1) > 0
}

/// Whether a row is a list of cores followed by numbers.
pub(super) fn is_keyed_row(row: &Row) -> bool {
    let is_key = row.cells[0].split(',').all(|core| core.trim().parse::<u16>().is_ok());
    is_key && row.count_numbers_from(1) > 0
}

impl AgingTable {
    /// Reads the file's text.
    pub fn read(text: &str) -> Result<Self, String> {
        let sheet = Sheet::new(text, false);
        let healthy = sheet.rows().find(is_healthy_row);
        let healthy = healthy.ok_or("There is no row for the healthy chip. It starts with # or X, followed by each core's scale in hours.")?;
        let cores = healthy.cells.len() - 1;
        if cores > MAX_CORES {
            return Err(
                healthy.error(format!("{cores} cores are more than the limit of {MAX_CORES} for a table."))
            );
        }
        let root = History { parent: 0, last_failed: 0, failures: 0, set: 0, rows: vec![], line: 0 };
        let mut table = Self {
            cores,
            histories: vec![root],
            children: HashMap::new(),
            scales: vec![],
            skipped_notice: None,
        };
        let zobrist_keys: Vec<u128> = (0..cores).map(zobrist_key).collect();
        let mut failed = Vec::new();
        for row in sheet.rows() {
            let may_be_title = row.line < healthy.line && row.count_numbers_from(0) < row.cells.len();
            let is_comment =
                row.cells[0].starts_with('#') && row.count_numbers_from(1) == 0 && row.cells.len() > 1;
            if is_comment || may_be_title && !is_keyed_row(&row) && !row.looks_like_data() {
                continue;
            }
            match table.add_row(&sheet, &row, &zobrist_keys, &mut failed, healthy.line) {
                Err(_) if may_be_title => {
                    table.skipped_notice.get_or_insert_with(|| {
                        row.skipped_notice("it is no whole row of scales, and is taken for a title")
                    });
                }
                added => added?,
            }
        }
        Ok(table)
    }

    fn add_row(
        &mut self,
        sheet: &Sheet,
        row: &Row,
        zobrist_keys: &[u128],
        failed: &mut Vec<u16>,
        healthy_line: usize,
    ) -> Result<(), String> {
        // In a comma-separated file, an unquoted key spans several cells.
        let key_cells =
            match sheet.is_comma_separated() && !is_healthy_key(&row.cells[0]) && !row.cells[0].contains(',')
            {
                true => row.cells.len().saturating_sub(self.cores).max(1),
                false => 1,
            };
        if row.cells.len() != key_cells + self.cores {
            let found = row.cells.len() - 1;
            return Err(row.error(format!(
                "there are {found} scales, but the chip has {} cores (line {healthy_line}).",
                self.cores
            )));
        }
        failed.clear();
        for id in
            row.cells[..key_cells].iter().filter(|key| !is_healthy_key(key)).flat_map(|key| key.split(','))
        {
            match id.trim().parse::<u16>() {
                Ok(core) if failed.contains(&core) => {
                    return Err(row.error(format!("core {core} fails twice.")));
                }
                Ok(core) if usize::from(core) < self.cores => failed.push(core),
                _ => {
                    return Err(row.error(format!(
                        "{} is not one of the cores, which are numbered 0 to {}.",
                        quote(id),
                        self.cores - 1
                    )));
                }
            }
        }
        let start = self.scales.len();
        self.scales.resize(start + self.cores, 0.0);
        failed.iter().for_each(|&core| self.scales[start + usize::from(core)] = f64::INFINITY);
        for (core, slot) in self.scales[start..].iter_mut().enumerate().filter(|(_, slot)| slot.is_finite()) {
            *slot = sheet.number(row, key_cells + core)?;
            if !SCALE_RANGE.contains(slot) {
                let limits = format!(
                    "positive, from {} to {} hours",
                    format_number(*SCALE_RANGE.start()),
                    format_number(*SCALE_RANGE.end())
                );
                return Err(row.error(format!(
                    "core {core} still works, so its scale must be {limits}, not {}.",
                    row.cells[key_cells + core]
                )));
            }
        }
        let index = failed.iter().fold(0, |parent, &core| {
            *self.children.entry((parent, core)).or_insert_with(|| {
                let History { failures, set, .. } = self.histories[parent as usize];
                let set = set ^ zobrist_keys[usize::from(core)];
                self.histories.push(History {
                    parent,
                    last_failed: core,
                    failures: failures + 1,
                    set,
                    rows: vec![],
                    line: 0,
                });
                self.histories.len() as u32 - 1
            })
        });
        let history = &mut self.histories[index as usize];
        if history.rows.is_empty() {
            history.line = row.line as u32;
        }
        history.rows.push((start / self.cores) as u32);
        Ok(())
    }

    /// One row's scales, in hours. A failed core's is infinite.
    pub fn scales(&self, row: u32) -> &[f64] {
        &self.scales[row as usize * self.cores..][..self.cores]
    }

    /// Returns the history in which `core` fails next, if the file has that sequence.
    pub fn after(&self, history: u32, core: usize) -> Option<u32> {
        self.children.get(&(history, core as u16)).copied()
    }

    /// The failed cores, oldest failure first.
    pub fn failed(&self, mut history: u32) -> Vec<usize> {
        let mut failed = Vec::new();
        while history != 0 {
            failed.push(self.histories[history as usize].last_failed.into());
            history = self.histories[history as usize].parent;
        }
        failed.reverse();
        failed
    }

    /// Returns the largest number of failures in any history, capped at `cores - 1`.
    pub fn depth(&self) -> usize {
        self.histories
            .iter()
            .map(|history| usize::from(history.failures))
            .max()
            .unwrap_or(0)
            .min(self.cores - 1)
    }
}

/// Formats a history as the key that the file uses.
pub fn history_key(failed: &[usize]) -> String {
    if failed.is_empty() {
        "#".into()
    } else {
        failed.iter().map(usize::to_string).collect::<Vec<_>>().join(",")
    }
}
