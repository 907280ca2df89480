use serde::Serialize;

/// One field of a scenario: its name, what it may hold, and how to present it.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Field {
    pub key: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    /// What follows an underscore is a subscript.
    pub symbol: &'static str,
    /// `time` stands for the scenario's own unit of time.
    pub unit: &'static str,
    pub kind: Kind,
    pub required: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub default: Option<Literal>,
    /// Another default, which depends on a choice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub default_when: Option<DefaultWhen>,
    /// The range of its slider, where that does not depend on the scenario.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slider: Option<Slider>,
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

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Kind {
    Number {
        range: Range,
    },
    Flag,
    Text {
        longest: usize,
    },
    Choice {
        choices: &'static [Choice],
    },
    Object {
        fields: &'static [Field],
    },
    /// Text, or a whole number that stands for its digits.
    Name,
    /// An object whose `kind` decides its other fields.
    Variant {
        variants: &'static [Variant],
    },
    List {
        item: &'static Field,
        least: usize,
        most: usize,
    },
    /// `{"text": …}`, or `{"path": …}` where there are files to read.
    File,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Range {
    pub min: f64,
    pub max: f64,
    pub whole: bool,
    /// Whether `null` may stand for infinity.
    pub endless: bool,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Choice {
    pub value: &'static str,
    pub label: &'static str,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Variant {
    pub value: &'static str,
    pub label: &'static str,
    pub fields: &'static [Field],
}

/// A default value.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(untagged)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Literal {
    Number(f64),
    Flag(bool),
    Text(&'static str),
    Texts(&'static [&'static str]),
    Null(()),
}

impl Range {
    pub fn holds(&self, number: f64) -> bool {
        (self.min..=self.max).contains(&number) && (!self.whole || number.fract() == 0.0)
    }
}

impl Choice {
    pub const fn new(value: &'static str, label: &'static str) -> Self {
        Self { value, label }
    }
}

impl Field {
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
        }
    }

    pub const fn number(key: &'static str, label: &'static str, min: f64, max: f64) -> Self {
        Self::new(key, label, Kind::Number { range: Range { min, max, whole: false, endless: false } })
    }

    pub const fn whole(key: &'static str, label: &'static str, min: f64, max: f64) -> Self {
        Self::new(key, label, Kind::Number { range: Range { min, max, whole: true, endless: false } })
    }

    pub const fn number_or_endless(key: &'static str, label: &'static str, min: f64, max: f64) -> Self {
        Self::new(key, label, Kind::Number { range: Range { min, max, whole: false, endless: true } })
    }

    pub const fn flag(key: &'static str, label: &'static str, default: bool) -> Self {
        Self::new(key, label, Kind::Flag).or(Literal::Flag(default))
    }

    pub const fn choice(key: &'static str, label: &'static str, choices: &'static [Choice]) -> Self {
        Self::new(key, label, Kind::Choice { choices })
    }

    pub const fn object(key: &'static str, label: &'static str, fields: &'static [Field]) -> Self {
        Self::new(key, label, Kind::Object { fields })
    }

    pub const fn list(
        key: &'static str,
        label: &'static str,
        item: &'static Field,
        least: usize,
        most: usize,
    ) -> Self {
        Self::new(key, label, Kind::List { item, least, most })
    }

    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub const fn symbol(self, symbol: &'static str) -> Self {
        Self { symbol, ..self }
    }

    pub const fn unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    pub const fn or(self, default: Literal) -> Self {
        Self { required: false, default: Some(default), ..self }
    }

    pub const fn or_number(self, default: f64) -> Self {
        self.or(Literal::Number(default))
    }

    pub const fn or_text(self, default: &'static str) -> Self {
        self.or(Literal::Text(default))
    }
}
