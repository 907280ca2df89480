//! Reads a file's columns as watts. Impossible values are rejected, and implausible ones get a notice.

use super::trace_file::{Cell, TraceFile};
use super::{Die, also_affected};
use crate::fields::{
    Notice, NoticeCode, Quantity, format_integer, format_number, quote, quote_list, round_to_digits,
};

const WATTS_RANGE: std::ops::RangeInclusive<f64> = 0.0..=1e6;
/// The minimum ratio of an outlier to its block's median power.
const OUTLIER_RATIO: f64 = 10.0;
/// In W/m². The hottest units of real processors reach about a third of this power density.
const MAX_POWER_DENSITY: f64 = 10e6;
/// A fraction of the trace's duration. Shorter runs of trailing zeros barely change the mean.
const PADDING_THRESHOLD: f64 = 0.05;

/// One column of power.
pub struct PowerColumn {
    pub column: usize,
    /// The area that dissipates this power, in m².
    pub area: f64,
}

impl TraceFile {
    /// Returns each block's column and mean power. A passive block may have no column, and then draws no power.
    pub fn block_power(
        &self,
        die: &Die,
        notices: &mut Vec<Notice>,
    ) -> Result<(Vec<Option<usize>>, Vec<f64>), String> {
        let columns = self.match_columns(die, &|block| die.passive[block], "power", notices)?;
        let block_columns = columns.iter().zip(&die.plan.blocks);
        let used = block_columns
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
        let impossible = cells.filter(|(_, cell)| !WATTS_RANGE.contains(&cell.value));
        if let Some((column, Cell { value, line })) = impossible.min_by_key(|(_, cell)| cell.line) {
            let (name, watts) = (quote(&self.names[column]), format_number(value));
            return Err(format!(
                "Line {line}: {name} draws {watts} W. Power must be from 0 to 1e6. \
                 If that is a placeholder for a missing sample, remove the row."
            ));
        }
        notices.extend(self.notices.iter().cloned());
        notices.extend([self.outlier_notice(used), self.padding_notice(&columns)].into_iter().flatten());
        Ok(())
    }

    /// Returns the index and value of the first sample that is far above the block's median and too high for a burst.
    fn first_outlier(&self, &PowerColumn { column, area }: &PowerColumn) -> Option<(usize, f64)> {
        let peak = self.series.summary(column).max.value;
        // A few watts are plausible even for a tiny block.
        let impossible = (MAX_POWER_DENSITY * area).clamp(5.0, 1000.0);
        if peak <= impossible.min(50.0) {
            return None;
        }
        let median = self.series.approximate_median(column);
        let above =
            |limit: f64| self.series.column(column).enumerate().filter(move |sample| sample.1 > limit);
        // A large block could draw this much, but a real burst would last longer or recur.
        let unlikely = (5.0 * OUTLIER_RATIO * median).max(50.0);
        let max_rare_samples = (self.series.samples() / 50).max(1);
        let is_rare = peak > unlikely && median > 0.0 && above(unlikely).nth(max_rare_samples).is_none();
        let limit =
            impossible.max(OUTLIER_RATIO * median).min(if is_rare { unlikely } else { f64::INFINITY });
        (peak > limit).then(|| above(limit).next())?
    }

    fn outlier_notice(&self, used: &[PowerColumn]) -> Option<Notice> {
        let located = |used: &PowerColumn| {
            let (sample, watts) = self.first_outlier(used)?;
            Some((self.line_of(sample, used.column), used.column, watts))
        };
        let outliers: Vec<_> = used.iter().filter_map(located).collect();
        let (line, column, watts) = *outliers.iter().min_by_key(|(line, ..)| line)?;
        let message = format!(
            "In power, {} draws {} W on line {line}, and usually {} W. That is too much for a burst: \
             a glitch, a placeholder or another unit is likelier. It counts in the answer.{}",
            quote(&self.names[column]),
            format_number(watts),
            format_number(round_to_digits(self.series.approximate_median(column), 3)),
            also_affected(outliers[1..].iter().map(|outlier| self.names[outlier.1].as_str()))
        );
        Some(Notice::new(NoticeCode::WildSample, message).on_line(line))
    }

    /// Returns a notice if the trace ends in rows of zeros although the chip is otherwise never off.
    fn padding_notice(&self, columns: &[usize]) -> Option<Notice> {
        let is_off = |row: &[f64]| columns.iter().all(|&column| row[column] == 0.0);
        let zeros = || self.series.rows().rev().take_while(|(row, _)| is_off(row));
        let (count, fraction) = (zeros().count(), zeros().map(|(_, fraction)| fraction).sum::<f64>());
        let first = self.series.samples() - count;
        let is_notable = count > 1 && fraction >= PADDING_THRESHOLD;
        if !is_notable || first == 0 || self.series.rows().take(first).any(|(row, _)| is_off(row)) {
            return None;
        }
        let line = columns.iter().map(|&column| self.line_of(first, column)).min()?;
        let message = format!(
            "In power, every block ({}) draws exactly 0 W from line {line} to the end, for {} of the {} samples. \
             If those are placeholders, remove them: they make the life longer.",
            quote_list(columns.iter().map(|&column| self.names[column].as_str())),
            format_integer(count as u64),
            format_integer(self.series.samples() as u64)
        );
        Some(Notice::new(NoticeCode::Placeholder, message).on_line(line))
    }
}
