//! Reads a file's columns as watts. Impossible values are rejected, and implausible ones get a notice.

use super::trace_file::{Cell, TraceFile};
use super::{Die, also_in};
use crate::fields::{Notice, NoticeCode, Quantity, grouped, quote, quote_some, show, to_digits};

const WATTS: std::ops::RangeInclusive<f64> = 0.0..=1e6;
/// The minimum ratio of an outlier to its block's median power.
const WILD_RATIO: f64 = 10.0;
/// In W/m². The hottest units of real processors reach about a third of this power density.
const IMPOSSIBLE_DENSITY: f64 = 10e6;
/// A fraction of the trace's duration. Shorter runs of trailing zeros barely change the mean.
const NOTABLE_PADDING: f64 = 0.05;

/// One column of power.
pub struct PowerColumn {
    pub column: usize,
    /// The area that dissipates this power, in m².
    pub area: f64,
}

impl TraceFile {
    /// Returns each block's column and mean power. A passive block may have no column, and then draws no power.
    pub fn power_of(
        &self,
        die: &Die,
        notices: &mut Vec<Notice>,
    ) -> Result<(Vec<Option<usize>>, Vec<f64>), String> {
        let columns = self.columns_of(die, &|block| die.passive[block], "power", notices)?;
        let of_blocks = columns.iter().zip(&die.plan.blocks);
        let used = of_blocks
            .filter_map(|(&column, block)| Some(PowerColumn { column: column?, area: block.area() }));
        self.check_power(&used.collect::<Vec<_>>(), notices)?;
        let mean = |column: &Option<usize>| column.map_or(0.0, |column| self.series.summary(column).mean);
        let watts = columns.iter().map(mean).collect();
        Ok((columns, watts))
    }

    pub fn check_power(&self, used: &[PowerColumn], notices: &mut Vec<Notice>) -> Result<(), String> {
        let columns: Vec<usize> = used.iter().map(|used| used.column).collect();
        self.stated_unit(&columns, Quantity::Power, notices);
        let cells = columns.iter().flat_map(|&column| self.extremes(column).map(|cell| (column, cell)));
        let impossible = cells.filter(|(_, cell)| !WATTS.contains(&cell.value));
        if let Some((column, Cell { value, line })) = impossible.min_by_key(|(_, cell)| cell.line) {
            let (name, watts) = (quote(&self.names[column]), show(value));
            return Err(format!(
                "Line {line}: {name} draws {watts} W. Power must be from 0 to 1e6. \
                 If that is a placeholder for a missing sample, remove the row."
            ));
        }
        notices.extend(self.notices.iter().cloned());
        notices.extend([self.wild_power(used), self.padding(&columns)].into_iter().flatten());
        Ok(())
    }

    /// Returns the index and value of the first sample that is far above the block's median and too high for a burst.
    fn first_wild_sample(&self, &PowerColumn { column, area }: &PowerColumn) -> Option<(usize, f64)> {
        let peak = self.series.summary(column).most.value;
        // A few watts are plausible even for a tiny block.
        let impossible = (IMPOSSIBLE_DENSITY * area).clamp(5.0, 1000.0);
        if peak <= impossible.min(50.0) {
            return None;
        }
        let usual = self.series.rough_median(column);
        let above =
            |limit: f64| self.series.column(column).enumerate().filter(move |sample| sample.1 > limit);
        // A large block could draw this much, but a real burst would last longer or recur.
        let unlikely = (5.0 * WILD_RATIO * usual).max(50.0);
        let most_rare = (self.series.samples() / 50).max(1);
        let is_rare = peak > unlikely && usual > 0.0 && above(unlikely).nth(most_rare).is_none();
        let limit = impossible.max(WILD_RATIO * usual).min(if is_rare { unlikely } else { f64::INFINITY });
        (peak > limit).then(|| above(limit).next())?
    }

    fn wild_power(&self, used: &[PowerColumn]) -> Option<Notice> {
        let located = |used: &PowerColumn| {
            let (sample, watts) = self.first_wild_sample(used)?;
            Some((self.line_of(sample, used.column), used.column, watts))
        };
        let found: Vec<_> = used.iter().filter_map(located).collect();
        let (line, column, watts) = *found.iter().min_by_key(|(line, ..)| line)?;
        let message = format!(
            "In power, {} draws {} W on line {line}, and usually {} W. That is too much for a burst: \
             a glitch, a placeholder or another unit is likelier. It counts in the answer.{}",
            quote(&self.names[column]),
            show(watts),
            show(to_digits(self.series.rough_median(column), 3)),
            also_in(found[1..].iter().map(|wild| self.names[wild.1].as_str()))
        );
        Some(Notice::new(NoticeCode::WildSample, message).on_line(line))
    }

    /// Returns a notice if the trace ends in rows of zeros although the chip is otherwise never off.
    fn padding(&self, columns: &[usize]) -> Option<Notice> {
        let is_off = |row: &[f64]| columns.iter().all(|&column| row[column] == 0.0);
        let zeros = || self.series.rows().rev().take_while(|(row, _)| is_off(row));
        let (count, share) = (zeros().count(), zeros().map(|(_, share)| share).sum::<f64>());
        let first = self.series.samples() - count;
        let is_notable = count > 1 && share >= NOTABLE_PADDING;
        if !is_notable || first == 0 || self.series.rows().take(first).any(|(row, _)| is_off(row)) {
            return None;
        }
        let line = columns.iter().map(|&column| self.line_of(first, column)).min()?;
        let message = format!(
            "In power, every block ({}) draws exactly 0 W from line {line} to the end, for {} of the {} samples. \
             If those are placeholders, remove them: they make the life longer.",
            quote_some(columns.iter().map(|&column| self.names[column].as_str())),
            grouped(count as u64),
            grouped(self.series.samples() as u64)
        );
        Some(Notice::new(NoticeCode::Placeholder, message).on_line(line))
    }
}
