//! One stress test, and the validation of its input row.

use super::fields::TestInput;
use crate::fields::{Diagnostics, Input, ListOrNumber, Refused, show};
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
pub struct Failures {
    pub count: f64,
    pub after: f64,
    pub by: f64,
}

#[derive(Clone, Debug)]
pub struct StressTest {
    pub name: String,
    pub stress: Stress,
    pub units: f64,
    pub hours: f64,
    /// Sorted by time, earliest first.
    pub failures: Vec<Failures>,
    /// The number of failures given with a time or an interval, rather than as a count.
    pub timed: usize,
}

fn read_failure(
    input: &Input<ListOrNumber<f64>>,
    (row, hours): (usize, f64),
    diagnostics: &mut Diagnostics,
) -> Result<Failures, Refused> {
    let (after, by) = match input.get()? {
        ListOrNumber::Number(time) => (*time, *time),
        ListOrNumber::List(ends) => (ends[0].value()?, ends[1].value()?),
    };
    let fault = if by > hours {
        format!("a failure at {} hours comes after the test ended, at {}", show(by), show(hours))
    } else if after > by {
        format!(
            "a failure after {} hours cannot have come by {}. The earlier read-out stands first",
            show(after),
            show(by)
        )
    } else if by < 1e-9 {
        "a unit failed at 0 hours, and so before any wear. Leave it out, or give the first read-out as [0, hours]".into()
    } else {
        return Ok(Failures { count: 1.0, after, by });
    };
    Err(diagnostics.refuse(input, format!("In row {row}, {fault}.")))
}

/// Sorts failures by time, and merges identical ones by adding their counts.
fn merged(mut failures: Vec<Failures>) -> Vec<Failures> {
    failures.sort_by_key(|failure| [failure.by, failure.after].map(OrderedFloat));
    failures.dedup_by(|later, kept| {
        let is_alike = (later.after, later.by) == (kept.after, kept.by);
        kept.count += if is_alike { later.count } else { 0.0 };
        is_alike
    });
    failures
}

impl StressTest {
    /// Reads and validates one test. `row` counts from 1.
    pub fn read(input: &TestInput, row: usize, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let (units, hours) = (input.units.value()? as f64, input.hours.value()?);
        let (failures, timed) = match input.failures.get()? {
            ListOrNumber::Number(0.0) => (Vec::new(), 0),
            ListOrNumber::Number(count) => (vec![Failures { count: *count, after: 0.0, by: hours }], 0),
            ListOrNumber::List(times) => {
                let each = times.iter().map(|time| read_failure(time, (row, hours), diagnostics));
                (merged(each.collect::<Result<_, _>>()?), times.len())
            }
        };
        let name =
            input.name.value()?.filter(|name| !name.is_empty()).unwrap_or_else(|| format!("Test {row}"));
        let stress = Stress { kelvin: input.kelvin.value()?, volts: input.volts.value()?.unwrap_or(0.0) };
        let test = Self { name, stress, units, hours, failures, timed };
        if test.failed() > units {
            let message = format!(
                "In row {row}, there are more failures than units: {} of {}.",
                show(test.failed()),
                show(units)
            );
            return Err(diagnostics.refuse(&input.failures, message));
        }
        Ok(test)
    }

    pub fn failed(&self) -> f64 {
        self.failures.iter().map(|failures| failures.count).fold(0.0, |sum, count| sum + count)
    }

    pub fn survivors(&self) -> f64 {
        self.units - self.failed()
    }

    /// Returns the greatest observed age in hours: the test's duration, or the last failure if no unit survived.
    pub fn longest_life(&self) -> f64 {
        self.failures.last().filter(|_| self.survivors() == 0.0).map_or(self.hours, |last| last.by)
    }
}
