use super::field::{Field, Kind, Literal};

/// A value that has passed its field's checks, with defaults filled in.
///
/// The getters return `None` for an absent or invalid value. Models do not use them: each converts its values into a
/// typed struct.
#[derive(Clone, Debug, PartialEq)]
pub enum Checked {
    /// Omitted, with no default.
    Absent,
    /// Invalid, or required but missing.
    Refused,
    /// A number. `null` becomes infinity in a field that allows it.
    Number(f64),
    /// The default of an omitted number.
    Default(f64),
    /// True or false.
    Flag(bool),
    /// Text, a choice, or a file's contents.
    Text(String),
    /// A list's entries.
    List(Vec<Checked>),
    /// An object, or a variant with its `kind`.
    Object {
        /// False if the object was omitted, and holds only defaults.
        given: bool,
        /// Each declared field, under its key.
        fields: Vec<(&'static str, Checked)>,
    },
}

impl Checked {
    /// Returns the field `key` of an object, or `self` if this is not an object.
    pub fn get(&self, key: &str) -> &Checked {
        let Self::Object { fields, .. } = self else { return self };
        let found = fields.iter().find(|field| field.0 == key);
        debug_assert!(found.is_some(), "no field is described as {key}");
        found.map_or(&Self::Absent, |field| &field.1)
    }

    /// Whether a value is present, valid or not. An omitted number or object that takes its defaults does not count.
    pub fn is_given(&self) -> bool {
        !matches!(self, Self::Absent | Self::Default(_) | Self::Object { given: false, .. })
    }

    /// Whether the value differs from the one that `field` would have if omitted.
    pub(super) fn differs_from_default(&self, field: &Field) -> bool {
        match (self, field.kind, field.default) {
            (Self::Absent | Self::Default(_), ..) => false,
            (Self::Object { fields: values, .. }, Kind::Object { fields }, _) => {
                values.iter().zip(fields).any(|((_, value), field)| value.differs_from_default(field))
            }
            (Self::List(entries), _, None) => !entries.is_empty(),
            (Self::Number(number), _, Some(default)) => default.checked().as_number() != Some(*number),
            (_, _, default) => default.is_none_or(|default| default.checked() != *self),
        }
    }

    /// The number, given or by default.
    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) | Self::Default(number) = self { Some(*number) } else { None }
    }

    /// The text, choice or file's contents.
    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The number in the field `key`.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.get(key).as_number()
    }

    /// The whole number in the field `key`.
    pub fn count(&self, key: &str) -> Option<usize> {
        self.number(key).map(|number| number as usize)
    }

    /// The flag in the field `key`.
    pub fn flag(&self, key: &str) -> Option<bool> {
        if let Self::Flag(flag) = self.get(key) { Some(*flag) } else { None }
    }

    /// The text in the field `key`.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.get(key).as_text()
    }

    /// The list in the field `key`. An absent list is empty.
    pub fn list(&self, key: &str) -> Option<&[Checked]> {
        match self.get(key) {
            Self::List(items) => Some(items),
            Self::Absent => Some(&[]),
            _ => None,
        }
    }
}

impl Literal {
    pub(super) fn checked(self) -> Checked {
        match self {
            Self::Number(number) => Checked::Default(number),
            Self::Null(()) => Checked::Default(f64::INFINITY),
            Self::Flag(flag) => Checked::Flag(flag),
            Self::Text(text) => Checked::Text(text.into()),
            Self::Texts(texts) => {
                Checked::List(texts.iter().map(|&text| Checked::Text(text.into())).collect())
            }
        }
    }
}
