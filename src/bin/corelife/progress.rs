use corelife::fields::Problems;
use corelife::scenario::{Job, Report};
use indicatif::{ProgressBar, ProgressStyle};

const STEPS: f64 = 1000.0;

/// Runs `job` with a progress bar, which shows only if standard error is a terminal.
pub fn run_with_progress(job: &Job) -> Result<Report, Problems> {
    let style = ProgressStyle::with_template("Working {wide_bar} {percent:>3}%  {elapsed}")
        .expect("the template is valid");
    let bar = ProgressBar::new(STEPS as u64).with_style(style);
    let report = corelife::native::run(job, &|done| bar.set_position((done * STEPS) as u64));
    bar.finish_and_clear();
    report
}
