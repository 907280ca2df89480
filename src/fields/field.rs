use super::audit::Step;
use serde::Serialize;

/// One field of a scenario: its name, what it may hold, and how to present it.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Field {
    /// The key in JSON. Empty for a list's entries.
    pub key: &'static str,
    /// The display name.
    pub label: &'static str,
    /// The help text: a sentence or two.
    pub help: &'static str,
    /// The mathematical symbol. Text after an underscore is a subscript.
    pub symbol: &'static str,
    /// The unit. `time` stands for the scenario's own unit of time.
    pub unit: &'static str,
    /// The value's type and limits.
    pub kind: Kind,
    /// Whether omitting the field is an error.
    pub required: bool,
    /// The value used when the field is omitted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub default: Option<Literal>,
    /// An alternative default that depends on a choice field.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub default_when: Option<DefaultWhen>,
    /// The slider's range, if it does not depend on the scenario.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slider: Option<Slider>,
    /// Whether a temperature is a difference, so that 1 °C equals 1 K.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub is_difference: bool,
    /// Whether a list may also be given as a file.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub or_file: bool,
    /// For a list: the single number that may be given instead.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub or_single: Option<&'static Field>,
    /// For a list: whether entries are shown numbered from 0, like HotSpot's layers.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub counts_from_zero: bool,
    /// For a list whose entries have different meanings: the display name of each.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub entry_labels: &'static [&'static str],
    /// For an object: whether omitting it gives its fields their defaults, rather than turning the feature off.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub is_section: bool,
    /// The largest usual length or area. A larger value is allowed, but is probably in millimetres.
    #[serde(skip)]
    pub usual_most: Option<f64>,
    /// What a scenario must have for this field to have an effect, as in "spare cores". Empty if it always has one.
    #[serde(skip)]
    pub needs: &'static str,
    /// The perturbation for sensitivity analysis. Only numbers that have one are ranked.
    #[serde(skip)]
    pub step: Option<Step>,
}

/// A number's default that applies only when a choice field has a given value.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DefaultWhen {
    /// The key of the choice field, at the scenario's top level.
    pub key: &'static str,
    /// The choice for which this default applies.
    pub value: &'static str,
    /// The default in that case.
    pub default: f64,
}

/// A slider's range, in the field's unit.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Slider {
    /// The left end.
    pub from: f64,
    /// The right end.
    pub to: f64,
    /// The increment. Without one, the slider is logarithmic.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<f64>,
}

/// What a field may hold.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Kind {
    /// A number within limits.
    Number {
        /// The limits.
        range: Range,
    },
    /// True or false.
    Flag,
    /// Any text.
    Text {
        /// The maximum length, in characters.
        longest: usize,
    },
    /// One of a fixed set of strings.
    Choice {
        /// The allowed strings.
        choices: &'static [Choice],
    },
    /// An object with known fields.
    Object {
        /// The fields.
        fields: &'static [Field],
    },
    /// Text, or a non-negative integer that is converted to text.
    Name,
    /// A tagged union: an object whose `kind` determines its other fields.
    Variant {
        /// One for each `kind`.
        variants: &'static [Variant],
    },
    /// A list whose entries all have the same type.
    List {
        /// The description of each entry.
        item: &'static Field,
        /// The minimum number of entries.
        least: usize,
        /// The maximum number of entries.
        most: usize,
    },
    /// `{"text": …}`, or `{"path": …}` where a file system is available.
    File,
    /// An object that maps user-chosen names to files.
    Files {
        /// The maximum number of files.
        most: usize,
    },
}

/// The inclusive limits of a number, in its field's unit.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Range {
    /// The minimum.
    pub min: f64,
    /// The maximum.
    pub max: f64,
    /// Whether the number must be an integer.
    pub whole: bool,
    /// Whether `null` may stand for infinity.
    pub endless: bool,
}

/// One option of a choice field.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Choice {
    /// The value in JSON.
    pub value: &'static str,
    /// The display name.
    pub label: &'static str,
}

/// One variant of an object whose `kind` determines its fields.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Variant {
    /// The value of `kind` in JSON.
    pub value: &'static str,
    /// The display name.
    pub label: &'static str,
    /// The fields other than `kind`.
    pub fields: &'static [Field],
}

/// A default value.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(untagged)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Literal {
    /// A number.
    Number(f64),
    /// True or false.
    Flag(bool),
    /// Text, or a choice.
    Text(&'static str),
    /// A list of texts or choices.
    Texts(&'static [&'static str]),
    /// Infinity.
    Null(()),
}

impl Range {
    /// Whether `number` is allowed.
    pub fn contains(&self, number: f64) -> bool {
        (self.min..=self.max).contains(&number) && (!self.whole || number.fract() == 0.0)
    }
}

impl Choice {
    /// Creates the option `value`, displayed as `label`.
    pub const fn new(value: &'static str, label: &'static str) -> Self {
        Self { value, label }
    }
}

impl Field {
    /// A required field with no help, symbol or unit.
    pub const fn new(key: &'static str, label: &'static str, kind: Kind) -> Self {
        Self {
            key,
            label,
            help: "",
            symbol: "",
            unit: "",
            kind,
            required: true,
            default: None,
            default_when: None,
            slider: None,
            is_difference: false,
            or_file: false,
            or_single: None,
            counts_from_zero: false,
            entry_labels: &[],
            is_section: false,
            usual_most: None,
            needs: "",
            step: None,
        }
    }

    /// A number from `min` to `max`.
    pub const fn number(key: &'static str, label: &'static str, min: f64, max: f64) -> Self {
        Self::new(key, label, Kind::Number { range: Range { min, max, whole: false, endless: false } })
    }

    /// A whole number from `min` to `max`.
    pub const fn integer(key: &'static str, label: &'static str, min: f64, max: f64) -> Self {
        Self::new(key, label, Kind::Number { range: Range { min, max, whole: true, endless: false } })
    }

    /// A number from `min` to `max`, or `null` for infinity.
    pub const fn number_or_infinity(key: &'static str, label: &'static str, min: f64, max: f64) -> Self {
        Self::new(key, label, Kind::Number { range: Range { min, max, whole: false, endless: true } })
    }

    /// True or false.
    pub const fn flag(key: &'static str, label: &'static str, default: bool) -> Self {
        Self::new(key, label, Kind::Flag).or(Literal::Flag(default))
    }

    /// One of the `choices`.
    pub const fn choice(key: &'static str, label: &'static str, choices: &'static [Choice]) -> Self {
        Self::new(key, label, Kind::Choice { choices })
    }

    /// An object with these `fields`.
    pub const fn object(key: &'static str, label: &'static str, fields: &'static [Field]) -> Self {
        Self::new(key, label, Kind::Object { fields })
    }

    /// A list of `least` to `most` entries, each an `item`.
    pub const fn list(
        key: &'static str,
        label: &'static str,
        item: &'static Field,
        min_len: usize,
        max_len: usize,
    ) -> Self {
        Self::new(key, label, Kind::List { item, least: min_len, most: max_len })
    }

    /// Sets the help text.
    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// Sets the symbol shown beside the label.
    pub const fn symbol(self, symbol: &'static str) -> Self {
        Self { symbol, ..self }
    }

    /// Sets the unit.
    pub const fn unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    /// Allows the field to be omitted.
    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    /// Sets the default, which makes the field optional.
    pub const fn or(self, default: Literal) -> Self {
        Self { required: false, default: Some(default), ..self }
    }

    /// Sets a number as the default.
    pub const fn or_number(self, default: f64) -> Self {
        self.or(Literal::Number(default))
    }

    /// Sets a text or choice as the default.
    pub const fn or_text(self, default: &'static str) -> Self {
        self.or(Literal::Text(default))
    }
}
