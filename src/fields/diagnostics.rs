//! Collects the problems and notices raised while reading a scenario.

use super::check::FileReader;
use super::input::Input;
use super::notice::{Notice, NoticeCode};
use super::problem::Problems;

/// Marks a value as invalid. Its problem is already recorded, so the error carries no data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Refused;

#[derive(Default)]
pub(crate) struct Diagnostics<'a> {
    pub problems: Problems,
    pub notices: Vec<Notice>,
    /// Reads the files that other files refer to.
    pub files: Option<FileReader<'a>>,
}

impl Diagnostics<'_> {
    /// Records a problem with `input`. The caller may continue, so that all problems are reported together.
    pub fn refuse<T>(&mut self, input: &Input<T>, message: impl Into<String>) -> Refused {
        self.problems.add(input.path(), message);
        Refused
    }

    pub fn notice<T>(&mut self, code: NoticeCode, input: &Input<T>, message: impl Into<String>) {
        self.notices.push(Notice::new(code, message).at_path(input.path()));
    }

    pub fn add_notices<T>(&mut self, input: &Input<T>, notices: impl IntoIterator<Item = Notice>) {
        self.notices.extend(notices.into_iter().map(|notice| notice.at_path(input.path())));
    }

    /// Runs a file reader, and attributes its error and notices to `input`, the field that supplied the file.
    pub fn read_file<T, Contents>(
        &mut self,
        input: &Input<T>,
        read: impl FnOnce(&mut Vec<Notice>) -> Result<Contents, String>,
    ) -> Result<Contents, Refused> {
        let mut notices = Vec::new();
        let contents = read(&mut notices);
        self.add_notices(input, notices);
        contents.map_err(|message| self.refuse(input, message))
    }

    /// Returns `Err` if any problem is recorded. Guards a step that needs all earlier input to be valid.
    pub fn ensure_no_problems(&self) -> Result<(), Refused> {
        if self.problems.is_empty() { Ok(()) } else { Err(Refused) }
    }
}
