use super::audit::Step;
use serde::Serialize;

/// One field of a scenario: its name, what it may hold, and how to present it.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Field {
    /// Its name in JSON. Empty for a list's entries.
    pub key: &'static str,
    /// Its name for people.
    pub label: &'static str,
    /// A sentence or two that explain it.
    pub help: &'static str,
    /// What follows an underscore is a subscript.
    pub symbol: &'static str,
    /// `time` stands for the scenario's own unit of time.
    pub unit: &'static str,
    /// What it may hold.
    pub kind: Kind,
    /// Whether leaving it out is a problem.
    pub required: bool,
    /// Its value when left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub default: Option<Literal>,
    /// Another default, which depends on a choice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub default_when: Option<DefaultWhen>,
    /// The range of its slider, where that does not depend on the scenario.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slider: Option<Slider>,
    /// Whether a temperature is a rise, so that 1 °C of it is 1 K.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub is_difference: bool,
    /// Whether a list may also be given as a file.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub or_file: bool,
    /// For a list: the number that may be given in its place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub or_single: Option<&'static Field>,
    /// For a list: whether people count its entries from 0, as HotSpot does its layers.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub counts_from_zero: bool,
    /// For a list whose entries each mean something else: their names for people.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub entry_labels: &'static [&'static str],
    /// For an object: whether leaving it out gives its fields their defaults. Otherwise that turns it off.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub is_section: bool,
    /// A length above this is allowed, and likelier to be in millimetres.
    #[serde(skip)]
    pub usual_most: Option<f64>,
    /// What a scenario must have for this field to have an effect, as in "spare cores". Empty if it always has one.
    #[serde(skip)]
    pub needs: &'static str,
    /// For a number whose effect on the life is worth ranking.
    #[serde(skip)]
    pub step: Option<Step>,
}

/// The default of a number in scenarios that make one choice.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DefaultWhen {
    /// The choice, which is a field at the scenario's top level.
    pub key: &'static str,
    /// What is chosen there.
    pub value: &'static str,
    /// The number's default then.
    pub default: f64,
}

/// The values that a slider runs over, in the field's unit.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Slider {
    /// The left end.
    pub from: f64,
    /// The right end.
    pub to: f64,
    /// Without a step, the slider is logarithmic.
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
        /// In characters.
        longest: usize,
    },
    /// One of some words.
    Choice {
        /// The words.
        choices: &'static [Choice],
    },
    /// An object with known fields.
    Object {
        /// The fields.
        fields: &'static [Field],
    },
    /// Text, or a whole number that stands for its digits.
    Name,
    /// An object whose `kind` decides its other fields.
    Variant {
        /// One for each `kind`.
        variants: &'static [Variant],
    },
    /// A list of like entries.
    List {
        /// What each entry is.
        item: &'static Field,
        /// The fewest entries.
        least: usize,
        /// The most entries.
        most: usize,
    },
    /// `{"text": …}`, or `{"path": …}` where there are files to read.
    File,
    /// An object whose keys are names of the user's, and whose values are files.
    Files {
        /// The most that it may have.
        most: usize,
    },
}

/// The limits of a number, both included, in its field's unit.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Range {
    /// The least.
    pub min: f64,
    /// The greatest.
    pub max: f64,
    /// Whether it must be a whole number.
    pub whole: bool,
    /// Whether `null` may stand for infinity.
    pub endless: bool,
}

/// One word that a field may hold.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Choice {
    /// In JSON.
    pub value: &'static str,
    /// For people.
    pub label: &'static str,
}

/// One form of an object whose `kind` decides its fields.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Variant {
    /// Its `kind` in JSON.
    pub value: &'static str,
    /// For people.
    pub label: &'static str,
    /// Its fields besides `kind`.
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
    pub fn holds(&self, number: f64) -> bool {
        (self.min..=self.max).contains(&number) && (!self.whole || number.fract() == 0.0)
    }
}

impl Choice {
    /// The word `value`, shown as `label`.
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
    pub const fn whole(key: &'static str, label: &'static str, min: f64, max: f64) -> Self {
        Self::new(key, label, Kind::Number { range: Range { min, max, whole: true, endless: false } })
    }

    /// A number from `min` to `max`, or `null` for infinity.
    pub const fn number_or_endless(key: &'static str, label: &'static str, min: f64, max: f64) -> Self {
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
        least: usize,
        most: usize,
    ) -> Self {
        Self::new(key, label, Kind::List { item, least, most })
    }

    /// With this explanation.
    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// With this symbol beside its label.
    pub const fn symbol(self, symbol: &'static str) -> Self {
        Self { symbol, ..self }
    }

    /// With this unit.
    pub const fn unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    /// It may be left out.
    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    /// With this default.
    pub const fn or(self, default: Literal) -> Self {
        Self { required: false, default: Some(default), ..self }
    }

    /// With this number as its default.
    pub const fn or_number(self, default: f64) -> Self {
        self.or(Literal::Number(default))
    }

    /// With this text or choice as its default.
    pub const fn or_text(self, default: &'static str) -> Self {
        self.or(Literal::Text(default))
    }
}
