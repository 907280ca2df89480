//! A scenario's values as Rust types.

use super::checked::Checked;
use super::diagnostics::Refused;
use super::field::{Field, Kind};
use super::notice::{Notice, NoticeCode};
use std::cell::Cell;
use std::sync::Arc;

/// One field of a scenario, after its own checks.
///
/// A refused value is an `Err`, whose problem is on record already. So a model checks whatever it still can, and
/// gives up with `?` only where it needs that value.
///
/// A value that the scenario sets and the model never reads gets a notice. So a model reads only what it uses, or
/// says with [`Input::value_if`] when it does.
#[derive(Debug)]
pub(crate) struct Input<T> {
    value: Result<T, Refused>,
    given: bool,
    /// Whether it, or anything in it, is given and is not its default.
    is_changed: bool,
    is_read: Cell<bool>,
    path: String,
    field: &'static Field,
}

/// The entries of a list. One that is left out has none.
pub(crate) type List<T> = Vec<Input<T>>;

/// A list, or a number in its place.
#[derive(Debug)]
pub(crate) enum ListOrNumber<T> {
    List(List<T>),
    Number(f64),
}

/// A file's whole text. It may be hundreds of megabytes, so a cache shares it in place of copying it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FileText(Arc<String>);

impl std::ops::Deref for FileText {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl<T> Input<T> {
    pub fn new(checked: Checked, field: &'static Field, path: String) -> Self
    where
        T: FromChecked,
    {
        let given = checked.is_given() && field.default.is_none_or(|default| default.checked() != checked);
        let is_changed = checked.differs_from_default(field);
        let value = T::from_checked(checked, field, &path);
        Self { value, given, is_changed, is_read: Cell::new(false), path, field }
    }

    pub fn get(&self) -> Result<&T, Refused> {
        self.get_if(true)
    }

    /// For a value that is needed in any case, and changes the answer only if it `has_effect`.
    pub fn get_if(&self, has_effect: bool) -> Result<&T, Refused> {
        self.is_read.set(self.is_read.get() || has_effect);
        self.value.as_ref().map_err(|refused| *refused)
    }

    pub fn value_if(&self, has_effect: bool) -> Result<T, Refused>
    where
        T: Clone,
    {
        self.get_if(has_effect).cloned()
    }

    /// Adds a notice if it was changed and never read, or else one for each such field inside it.
    pub fn find_unused(&self, notices: &mut Vec<Notice>)
    where
        T: FromChecked,
    {
        match &self.value {
            Ok(value) if self.is_read.get() => value.find_unused(notices),
            Ok(_) if self.is_changed => notices.push(unused(&self.path, self.field)),
            _ => {}
        }
    }

    pub fn value(&self) -> Result<T, Refused>
    where
        T: Clone,
    {
        self.get().cloned()
    }

    /// Whether the scenario has this field, valid or not. A flag or a choice at its default counts as left out.
    pub fn is_given(&self) -> bool {
        self.given
    }

    /// As in `workload.0.duration`.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Its path and whether it is given, so that fields of unlike types can stand in one list.
    pub fn presence(&self) -> (&str, bool) {
        (&self.path, self.given)
    }

    pub fn field(&self) -> &'static Field {
        self.field
    }
}

fn unused(path: &str, field: &Field) -> Notice {
    let message = match field.needs {
        "" => format!("{path} has no effect in this scenario."),
        needs => format!("{path} has no effect in this scenario: it needs {needs}."),
    };
    Notice::new(NoticeCode::UnusedField, message).about(path)
}

impl<T> Input<List<T>> {
    /// All the entries, if none was refused.
    pub fn entries(&self) -> Result<Vec<&T>, Refused> {
        self.get()?.iter().map(Input::get).collect()
    }

    pub fn values(&self) -> Result<Vec<T>, Refused>
    where
        T: Clone,
    {
        self.get()?.iter().map(Input::value).collect()
    }
}

/// A type that a field can hold.
pub(crate) trait FromChecked: Sized {
    /// `checked` has been through the checks of `field`, which stands at `path`.
    fn from_checked(checked: Checked, field: &'static Field, path: &str) -> Result<Self, Refused>;

    /// Asks each [`Input`] inside it.
    fn find_unused(&self, _: &mut Vec<Notice>) {}
}

/// A struct that [`fields!`](super::fields) declares.
pub(crate) trait Fields: FromChecked {
    const FIELDS: &'static [Field];

    /// Takes its own fields out of `object`, and leaves the others.
    fn take_from(object: &mut CheckedObject) -> Self;
}

/// A checked object, whose fields are taken out one by one.
pub(crate) struct CheckedObject<'a> {
    fields: Vec<(&'static str, Checked)>,
    path: &'a str,
}

impl<'a> CheckedObject<'a> {
    pub fn new(checked: Checked, path: &'a str) -> Result<Self, Refused> {
        match checked {
            Checked::Object { fields, .. } => Ok(Self { fields, path }),
            _ => Err(Refused),
        }
    }

    pub fn take<T: FromChecked>(&mut self, field: &'static Field) -> Input<T> {
        let (checked, path) = self.take_checked(field.key);
        Input::new(checked, field, path)
    }

    /// Not generic, so that the download has it once.
    #[inline(never)]
    fn take_checked(&mut self, key: &str) -> (Checked, String) {
        let place = self.fields.iter().position(|(other, _)| *other == key);
        let checked = place.map_or(Checked::Absent, |place| self.fields.swap_remove(place).1);
        (checked, join_path(self.path, key))
    }
}

pub(super) fn join_path(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_string() } else { format!("{path}.{key}") }
}

impl FromChecked for f64 {
    fn from_checked(checked: Checked, _: &Field, _: &str) -> Result<Self, Refused> {
        checked.as_number().ok_or(Refused)
    }
}

impl FromChecked for u64 {
    fn from_checked(checked: Checked, _: &Field, _: &str) -> Result<Self, Refused> {
        checked.as_number().map(|number| number as u64).ok_or(Refused)
    }
}

impl FromChecked for usize {
    fn from_checked(checked: Checked, _: &Field, _: &str) -> Result<Self, Refused> {
        checked.as_number().map(|number| number as usize).ok_or(Refused)
    }
}

impl FromChecked for bool {
    fn from_checked(checked: Checked, _: &Field, _: &str) -> Result<Self, Refused> {
        if let Checked::Flag(flag) = checked { Ok(flag) } else { Err(Refused) }
    }
}

impl FromChecked for String {
    fn from_checked(checked: Checked, _: &Field, _: &str) -> Result<Self, Refused> {
        if let Checked::Text(text) = checked { Ok(text) } else { Err(Refused) }
    }
}

impl FromChecked for FileText {
    fn from_checked(checked: Checked, field: &'static Field, path: &str) -> Result<Self, Refused> {
        String::from_checked(checked, field, path).map(|text| Self(Arc::new(text)))
    }
}

impl<T: FromChecked> FromChecked for Option<T> {
    fn from_checked(checked: Checked, field: &'static Field, path: &str) -> Result<Self, Refused> {
        if checked.is_given() { T::from_checked(checked, field, path).map(Some) } else { Ok(None) }
    }

    fn find_unused(&self, notices: &mut Vec<Notice>) {
        self.iter().for_each(|value| value.find_unused(notices));
    }
}

impl<T: FromChecked> FromChecked for List<T> {
    fn from_checked(checked: Checked, field: &'static Field, path: &str) -> Result<Self, Refused> {
        match (checked, field.kind) {
            (Checked::List(entries), Kind::List { item, .. }) => {
                let entry = |(index, checked)| Input::new(checked, item, format!("{path}.{index}"));
                Ok(entries.into_iter().enumerate().map(entry).collect())
            }
            (Checked::Absent, _) => Ok(Vec::new()),
            _ => Err(Refused),
        }
    }

    fn find_unused(&self, notices: &mut Vec<Notice>) {
        self.iter().for_each(|entry| entry.find_unused(notices));
    }
}

impl<T: FromChecked> FromChecked for ListOrNumber<T> {
    fn from_checked(checked: Checked, field: &'static Field, path: &str) -> Result<Self, Refused> {
        match checked.as_number() {
            Some(number) => Ok(Self::Number(number)),
            None => List::from_checked(checked, field, path).map(Self::List),
        }
    }
}
