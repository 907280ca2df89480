//! How long a trace lasts.

use super::Die;
use super::fields::SAMPLE_SECONDS;
use super::trace_file::TraceFile;
use crate::fields::{Diagnostics, Input, Notice, NoticeCode, Refused, show};

/// The seconds that one sample of `file` lasts, if it has no times of its own: as the scenario's field says, or else
/// as HotSpot's `-sampling_intvl` does.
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
    if !SAMPLE_SECONDS.contains(&interval.value) {
        let [given, least, most] = [interval.value, *SAMPLE_SECONDS.start(), *SAMPLE_SECONDS.end()].map(show);
        let message =
            format!("-sampling_intvl is ignored: it must be from {least} to {most} seconds, not {given}.");
        let notice = Notice::new(NoticeCode::IgnoredSetting, message).on_line(interval.line);
        diagnostics.notices.push(notice.about("package.file"));
        return Ok(None);
    }
    Ok(Some(interval.value))
}
