//! A scenario's values as Rust types.

use super::audit::Audit;
use super::checked::Checked;
use super::diagnostics::Refused;
use super::field::{Field, Kind};
use super::notice::{Notice, NoticeCode};
use std::cell::Cell;
use std::sync::Arc;

/// One field of a scenario, after its field-level validation.
///
/// An invalid value is an `Err` whose problem is already recorded. A model can therefore carry on with its other
/// checks, and return with `?` only where it needs the value.
///
/// A value that the scenario sets but the model never reads gets a notice. A model should therefore read only what
/// it uses, or tell [`Input::value_if`] whether the value has an effect.
#[derive(Debug)]
pub(crate) struct Input<T> {
    value: Result<T, Refused>,
    given: bool,
    /// Whether the value, or any value nested in it, differs from its default.
    is_changed: bool,
    is_read: Cell<bool>,
    /// Whether other fields take precedence everywhere, although the model read this one.
    is_overridden: Cell<bool>,
    /// The value that the model substituted for an omitted number.
    substituted: Cell<Option<f64>>,
    path: String,
    field: &'static Field,
}

/// The entries of a list. An omitted list is empty.
pub(crate) type List<T> = Vec<Input<T>>;

/// A field that accepts either a list or a single number.
#[derive(Debug)]
pub(crate) enum ListOrNumber<T> {
    List(List<T>),
    Number(f64),
}

/// A file's contents. Reference-counted, so that caches need not copy hundreds of megabytes.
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
        Self {
            value,
            given,
            is_changed,
            is_read: Cell::new(false),
            is_overridden: Cell::new(false),
            substituted: Cell::new(None),
            path,
            field,
        }
    }

    pub fn get(&self) -> Result<&T, Refused> {
        self.get_if(true)
    }

    /// Returns the value, but marks it as read only if it `has_effect` on the result.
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

    pub fn mark_overridden(&self) {
        self.is_overridden.set(true);
    }

    /// Adds a notice if the value was changed but never read. If it was read, registers it for sensitivity analysis
    /// and audits its nested fields.
    pub fn audit(&self, audit: &mut Audit)
    where
        T: FromChecked,
    {
        if !self.is_read.get() || self.is_overridden.get() {
            audit.unused_paths.push(self.path.clone());
        }
        match &self.value {
            Ok(value) if self.is_read.get() => {
                if let Some(number) = value.as_number() {
                    audit.add_number(&self.path, self.field, self.substituted.get().unwrap_or(number));
                }
                value.audit(audit);
            }
            Ok(_) if self.is_changed => audit.notices.push(unused_field_notice(&self.path, self.field)),
            _ => {}
        }
    }

    pub fn value(&self) -> Result<T, Refused>
    where
        T: Clone,
    {
        self.get().cloned()
    }

    /// Records and returns `number`, taken from a file or another field, as the substitute for an omitted value.
    pub fn substitute(&self, number: f64, has_effect: bool) -> f64 {
        self.substituted.set(Some(number));
        self.is_read.set(self.is_read.get() || has_effect);
        number
    }

    /// Whether the scenario sets this field, validly or not. A flag or choice at its default counts as omitted.
    pub fn is_given(&self) -> bool {
        self.given
    }

    /// Returns the field's path, such as `workload.0.duration`.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Returns the path and whether the field is set, so that fields of different types fit in one list.
    pub fn presence(&self) -> (&str, bool) {
        (&self.path, self.given)
    }

    pub fn field(&self) -> &'static Field {
        self.field
    }
}

fn unused_field_notice(path: &str, field: &Field) -> Notice {
    let message = match field.needs {
        "" => format!("{path} has no effect in this scenario."),
        needs => format!("{path} has no effect in this scenario: it needs {needs}."),
    };
    Notice::new(NoticeCode::UnusedField, message).at_path(path)
}

impl<T> Input<List<T>> {
    /// Returns all the entries, or `Err` if any is invalid.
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
    /// Converts `checked`, which has been validated against `field` at `path`.
    fn from_checked(checked: Checked, field: &'static Field, path: &str) -> Result<Self, Refused>;

    /// Returns the value as a number: NaN if it is omitted, and `None` if it is not numeric.
    fn as_number(&self) -> Option<f64> {
        None
    }

    /// Audits each nested [`Input`].
    fn audit(&self, _: &mut Audit) {}
}

/// A struct that [`fields!`](super::fields) declares.
pub(crate) trait Fields: FromChecked {
    const FIELDS: &'static [Field];

    /// Removes this struct's fields from `object`, and leaves the others.
    fn take_from(object: &mut CheckedObject) -> Self;
}

/// A validated object, whose fields are removed one by one.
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
        let index = self.fields.iter().position(|(key, _)| *key == field.key);
        let checked = index.map_or(Checked::Absent, |index| self.fields.swap_remove(index).1);
        Input::new(checked, field, join_path(self.path, field.key))
    }
}

pub(super) fn join_path(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_string() } else { format!("{path}.{key}") }
}

impl FromChecked for f64 {
    fn from_checked(checked: Checked, _: &Field, _: &str) -> Result<Self, Refused> {
        checked.as_number().ok_or(Refused)
    }

    fn as_number(&self) -> Option<f64> {
        Some(*self)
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

    fn as_number(&self) -> Option<f64> {
        Some(*self as f64)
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

    fn as_number(&self) -> Option<f64> {
        self.as_ref().map_or(Some(f64::NAN), T::as_number)
    }

    fn audit(&self, audit: &mut Audit) {
        self.iter().for_each(|value| value.audit(audit));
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

    fn audit(&self, audit: &mut Audit) {
        self.iter().for_each(|entry| entry.audit(audit));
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
