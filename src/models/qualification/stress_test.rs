//! One stress test, and the validation of its input row.

use super::fields::TestInput;
use crate::fields::{Diagnostics, Input, ListOrNumber, Refused, format_number};
use crate::physics::mechanisms::Arrhenius;
use ordered_float::OrderedFloat;

/// A temperature and a voltage.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stress {
    pub kelvin: f64,
    /// 0 if no voltage is given.
    pub volts: f64,
}

impl Stress {
    /// Returns the logarithm of the lifetime at this stress, up to an additive constant.
    pub fn log_life(self, acceleration: Arrhenius) -> f64 {
        acceleration.log_life(self.kelvin, self.volts)
    }
}

/// `count` interval-censored failures between `after` and `by` hours. The two are equal for an exact failure time.
#[derive(Clone, Copy, Debug)]
pub struct FailureGroup {
    pub count: f64,
    pub start: f64,
    pub end: f64,
}

#[derive(Clone, Debug)]
pub struct StressTest {
    pub name: String,
    pub stress: Stress,
    pub units: f64,
    pub hours: f64,
    /// Sorted by time, earliest first.
    pub failures: Vec<FailureGroup>,
    /// The number of failures given with a time or an interval, rather than as a count.
    pub timed_failures: usize,
}

fn read_failure(
    input: &Input<ListOrNumber<f64>>,
    (row, hours): (usize, f64),
    diagnostics: &mut Diagnostics,
) -> Result<FailureGroup, Refused> {
    let (start, end) = match input.get()? {
        ListOrNumber::Number(time) => (*time, *time),
        ListOrNumber::List(ends) => (ends[0].value()?, ends[1].value()?),
    };
    let error = if end > hours {
        format!(
            "a failure at {} hours comes after the test ended, at {}",
            format_number(end),
            format_number(hours)
        )
    } else if start > end {
        format!(
            "a failure after {} hours cannot have come by {}. The earlier read-out stands first",
            format_number(start),
            format_number(end)
        )
    } else if end < 1e-9 {
        "a unit failed at 0 hours, and so before any wear. Leave it out, or give the first read-out as [0, hours]".into()
    } else {
        return Ok(FailureGroup { count: 1.0, start, end });
    };
    Err(diagnostics.refuse(input, format!("In row {row}, {error}.")))
}

/// Sorts failures by time, and merges identical ones by adding their counts.
fn merge_identical(mut failures: Vec<FailureGroup>) -> Vec<FailureGroup> {
    failures.sort_by_key(|failure| [failure.end, failure.start].map(OrderedFloat));
    failures.dedup_by(|later, earlier| {
        let is_identical = (later.start, later.end) == (earlier.start, earlier.end);
        earlier.count += if is_identical { later.count } else { 0.0 };
        is_identical
    });
    failures
}

impl StressTest {
    /// Reads and validates one test. `row` counts from 1.
    pub fn read(input: &TestInput, row: usize, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let (units, hours) = (input.units.value()? as f64, input.hours.value()?);
        let (failures, timed_failures) = match input.failures.get()? {
            ListOrNumber::Number(0.0) => (Vec::new(), 0),
            ListOrNumber::Number(count) => (vec![FailureGroup { count: *count, start: 0.0, end: hours }], 0),
            ListOrNumber::List(times) => {
                let parsed = times.iter().map(|time| read_failure(time, (row, hours), diagnostics));
                (merge_identical(parsed.collect::<Result<_, _>>()?), times.len())
            }
        };
        let name =
            input.name.value()?.filter(|name| !name.is_empty()).unwrap_or_else(|| format!("Test {row}"));
        let stress = Stress { kelvin: input.kelvin.value()?, volts: input.volts.value()?.unwrap_or(0.0) };
        let test = Self { name, stress, units, hours, failures, timed_failures };
        if test.failure_count() > units {
            let message = format!(
                "In row {row}, there are more failures than units: {} of {}.",
                format_number(test.failure_count()),
                format_number(units)
            );
            return Err(diagnostics.refuse(&input.failures, message));
        }
        Ok(test)
    }

    pub fn failure_count(&self) -> f64 {
        self.failures.iter().map(|failures| failures.count).fold(0.0, |sum, count| sum + count)
    }

    pub fn survivors(&self) -> f64 {
        self.units - self.failure_count()
    }

    /// Returns the greatest observed age in hours: the test's duration, or the last failure if no unit survived.
    pub fn max_observed_age(&self) -> f64 {
        self.failures.last().filter(|_| self.survivors() == 0.0).map_or(self.hours, |last| last.end)
    }
}
