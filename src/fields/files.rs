//! Fields for files that refer to other files by name, and for the files referred to.

use super::audit::Audit;
use super::checked::Checked;
use super::diagnostics::Refused;
use super::field::Field;
use super::input::{FileText, FromChecked, List};

/// A list, given either inline or as a file.
#[derive(Debug)]
pub(crate) enum ListOrFile<T> {
    List(List<T>),
    File(NamedFile),
}

/// A file with its name (a path or a key). The name is empty if only the text was given.
#[derive(Clone, Debug)]
pub(crate) struct NamedFile {
    pub name: String,
    pub text: FileText,
}

pub(super) fn checked_named_file(name: String, text: Checked) -> Checked {
    Checked::Object { given: true, fields: vec![("name", Checked::Text(name)), ("text", text)] }
}

impl FromChecked for NamedFile {
    fn from_checked(checked: Checked, field: &'static Field, path: &str) -> Result<Self, Refused> {
        let Checked::Object { fields, .. } = checked else { return Err(Refused) };
        let [(_, name), (_, text)] = <[_; 2]>::try_from(fields).map_err(|_| Refused)?;
        Ok(Self {
            name: String::from_checked(name, field, path)?,
            text: FileText::from_checked(text, field, path)?,
        })
    }
}

/// A set of named files. Empty if the field is omitted.
#[derive(Debug)]
pub(crate) struct NamedFiles(pub Vec<NamedFile>);

impl FromChecked for NamedFiles {
    fn from_checked(checked: Checked, field: &'static Field, path: &str) -> Result<Self, Refused> {
        match checked {
            Checked::List(files) => files
                .into_iter()
                .map(|file| NamedFile::from_checked(file, field, path))
                .collect::<Result<_, _>>()
                .map(Self),
            Checked::Absent => Ok(Self(Vec::new())),
            _ => Err(Refused),
        }
    }
}

impl<T: FromChecked> FromChecked for ListOrFile<T> {
    fn from_checked(checked: Checked, field: &'static Field, path: &str) -> Result<Self, Refused> {
        match checked {
            Checked::Object { .. } => NamedFile::from_checked(checked, field, path).map(Self::File),
            _ => List::from_checked(checked, field, path).map(Self::List),
        }
    }

    fn audit(&self, audit: &mut Audit) {
        if let Self::List(entries) = self {
            entries.audit(audit);
        }
    }
}
