//! The duration of a trace's samples.

use super::Die;
use super::fields::SAMPLE_SECONDS_RANGE;
use super::trace_file::TraceFile;
use crate::fields::{Diagnostics, Input, Notice, NoticeCode, Refused, format_number};

/// Returns the duration of one sample in seconds, from the scenario's field or else HotSpot's `-sampling_intvl`.
/// Returns `None` if `file` has its own times.
pub fn stated_sample_seconds<T: Clone + Into<Option<f64>>>(
    file: &TraceFile,
    input: &Input<T>,
    die: &Die,
    diagnostics: &mut Diagnostics,
) -> Result<Option<f64>, Refused> {
    if file.seconds.is_some() {
        return Ok(None);
    }
    if input.is_given() {
        return Ok(input.value()?.into());
    }
    let Some(interval) = die.sampling_interval else { return Ok(None) };
    if !SAMPLE_SECONDS_RANGE.contains(&interval.value) {
        let [given, min, max] =
            [interval.value, *SAMPLE_SECONDS_RANGE.start(), *SAMPLE_SECONDS_RANGE.end()].map(format_number);
        let message =
            format!("-sampling_intvl is ignored: it must be from {min} to {max} seconds, not {given}.");
        let notice = Notice::new(NoticeCode::IgnoredSetting, message).on_line(interval.line);
        diagnostics.notices.push(notice.at_path("package.file"));
        return Ok(None);
    }
    Ok(Some(interval.value))
}
