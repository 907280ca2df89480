//! Declaring a field: its description, together with the Rust type of its value.
//!
//! The functions here give each [`Field`] its type, so a struct of [`fields!`](super::fields) compiles only if every
//! member can hold what its field allows.

use super::audit::Step;
use super::field::{Choice, DefaultWhen, Field, Kind, Literal, Slider, Variant};
use super::files::{ListOrFile, NamedFiles};
use super::input::{Fields, FileText, List, ListOrNumber};
use std::marker::PhantomData;

pub(crate) struct Declaration<T> {
    pub field: Field,
    value: PhantomData<fn() -> T>,
}

/// An enum that [`choices!`](super::choices) declares.
pub(crate) trait Choices {
    const CHOICES: &'static [Choice];
}

/// An enum that [`variants!`](super::variants) declares.
pub(crate) trait Variants {
    const VARIANTS: &'static [Variant];
}

pub(crate) const fn declared<T>(field: Field) -> Declaration<T> {
    Declaration { field, value: PhantomData }
}

type Text = &'static str;

pub(crate) const fn number(key: Text, label: Text, min: f64, max: f64) -> Declaration<f64> {
    declared(Field::number(key, label, min, max))
}

/// A number for which `null` means infinity.
pub(crate) const fn number_or_infinity(key: Text, label: Text, min: f64, max: f64) -> Declaration<f64> {
    declared(Field::number_or_infinity(key, label, min, max))
}

pub(crate) const fn count(key: Text, label: Text, min: usize, max: usize) -> Declaration<usize> {
    declared(Field::integer(key, label, min as f64, max as f64))
}

/// A whole number that may be too large for wasm's `usize`.
pub(crate) const fn integer(key: Text, label: Text, min: u64, max: u64) -> Declaration<u64> {
    declared(Field::integer(key, label, min as f64, max as f64))
}

pub(crate) const fn flag(key: Text, label: Text, default: bool) -> Declaration<bool> {
    declared(Field::flag(key, label, default))
}

pub(crate) const fn text(key: Text, label: Text, max_chars: usize) -> Declaration<String> {
    declared(Field::new(key, label, Kind::Text { longest: max_chars }))
}

/// Text, or a non-negative integer that is converted to text.
pub(crate) const fn name(key: Text, label: Text) -> Declaration<String> {
    declared(Field::new(key, label, Kind::Name))
}

pub(crate) const fn file(key: Text, label: Text) -> Declaration<FileText> {
    declared(Field::new(key, label, Kind::File))
}

/// An optional map from names to files.
pub(crate) const fn files(key: Text, label: Text, max: usize) -> Declaration<NamedFiles> {
    declared(Field::new(key, label, Kind::Files { most: max }).optional())
}

pub(crate) const fn choice<T: Choices>(key: Text, label: Text) -> Declaration<T> {
    declared(Field::choice(key, label, T::CHOICES))
}

pub(crate) const fn variant<T: Variants>(key: Text, label: Text) -> Declaration<T> {
    declared(Field::new(key, label, Kind::Variant { variants: T::VARIANTS }))
}

pub(crate) const fn object<T: Fields>(key: Text, label: Text) -> Declaration<T> {
    declared(Field::object(key, label, T::FIELDS))
}

/// An object that may be omitted, because none of its fields is required.
pub(crate) const fn section<T: Fields>(key: Text, label: Text) -> Declaration<T> {
    let mut index = 0;
    while index < T::FIELDS.len() {
        assert!(!T::FIELDS[index].required, "a section cannot have a required field");
        index += 1;
    }
    declared(Field { is_section: true, ..Field::object(key, label, T::FIELDS).optional() })
}

/// A list of `min` to `most` entries. If `min` is 0, the list may be omitted.
pub(crate) const fn list<T>(
    key: Text,
    label: Text,
    item: &'static Declaration<T>,
    min: usize,
    max: usize,
) -> Declaration<List<T>> {
    declared(Field { required: min > 0, ..Field::list(key, label, &item.field, min, max) })
}

impl<T> Declaration<T> {
    pub const fn optional(self) -> Declaration<Option<T>> {
        declared(self.field.optional())
    }

    pub const fn symbol(self, symbol: Text) -> Self {
        declared(self.field.symbol(symbol))
    }

    pub const fn unit(self, unit: Text) -> Self {
        declared(self.field.unit(unit))
    }

    /// States what a scenario must have for this field to have an effect. The unused-field notice quotes it.
    pub const fn needs(self, needs: Text) -> Self {
        declared(Field { needs, ..self.field })
    }

    /// Includes the field in sensitivity analysis, with a realistic perturbation of ±`size` in the field's unit.
    pub const fn step(self, size: f64) -> Self {
        declared(Field { step: Some(Step { size, is_relative: false, is_assumption: false }), ..self.field })
    }

    /// Includes the field in sensitivity analysis, with a perturbation of ±`percent` of its value.
    pub const fn step_percent(self, percent: f64) -> Self {
        let step = Step { size: percent / 100.0, is_relative: true, is_assumption: false };
        declared(Field { step: Some(step), ..self.field })
    }

    /// Marks a number that has a step as a modelling assumption rather than a design choice.
    pub const fn assumption(self) -> Self {
        let Some(step) = self.field.step else { panic!("only a number with a step is ranked") };
        declared(Field { step: Some(Step { is_assumption: true, ..step }), ..self.field })
    }

    /// Sets the help text, unless `help` is empty. In a struct, the member's doc comment supplies it.
    pub const fn help(self, help: Text) -> Self {
        if help.is_empty() { self } else { declared(self.field.help(help.trim_ascii_start())) }
    }

    /// Adds a slider over the usual range, which is much narrower than the allowed range.
    pub const fn slider(self, from: f64, to: f64, step: f64) -> Self {
        self.with_slider(Slider { from, to, step: Some(step) })
    }

    pub const fn log_slider(self, from: f64, to: f64) -> Self {
        self.with_slider(Slider { from, to, step: None })
    }

    /// Adds a slider over the whole allowed range.
    pub const fn full_slider(self, step: f64) -> Self {
        let Kind::Number { range } = self.field.kind else { panic!("only a number has a slider") };
        self.slider(range.min, range.max, step)
    }

    const fn with_slider(self, slider: Slider) -> Self {
        let Kind::Number { range } = self.field.kind else { panic!("only a number has a slider") };
        assert!(range.min <= slider.from && slider.to <= range.max, "a slider keeps within the limits");
        declared(Field { slider: Some(slider), ..self.field })
    }

    const fn with_default_number(self, default: f64) -> Self {
        let Kind::Number { range } = self.field.kind else { panic!("this is no number") };
        assert!(range.min <= default && default <= range.max, "a default keeps within the limits");
        declared(self.field.or_number(default))
    }
}

impl Declaration<f64> {
    pub const fn or(self, default: f64) -> Self {
        self.with_default_number(default)
    }

    /// Marks the field as a temperature difference, in kelvin.
    pub const fn temperature_rise(self) -> Self {
        declared(Field { is_difference: true, ..self.field.unit("K") })
    }

    /// Sets the largest usual length (m) or area (m²). A larger value gets a notice, as it is probably in millimetres.
    pub const fn plausible_max(self, max: f64) -> Self {
        declared(Field { usual_most: Some(max), ..self.field })
    }

    pub const fn or_infinity(self) -> Self {
        declared(self.field.or(Literal::Null(())))
    }

    /// Sets an alternative default, used when the top-level field `choice` has the value `chosen`.
    pub const fn or_when<C: Choices>(self, choice: &Declaration<C>, chosen: Text, default: f64) -> Self {
        let default_when = Some(DefaultWhen { key: choice.field.key, value: chosen, default });
        declared(Field { default_when, ..self.field })
    }
}

impl Declaration<usize> {
    pub const fn or(self, default: usize) -> Self {
        self.with_default_number(default as f64)
    }
}

impl Declaration<u64> {
    pub const fn or(self, default: u64) -> Self {
        self.with_default_number(default as f64)
    }
}

impl Declaration<bool> {
    /// Removes the default, so that the model decides if the flag is omitted.
    pub const fn without_default(self) -> Declaration<Option<bool>> {
        declared(Field { default: None, ..self.field })
    }
}

impl<T> Declaration<List<T>> {
    pub const fn counted_from_zero(self) -> Self {
        declared(Field { counts_from_zero: true, ..self.field })
    }

    pub const fn entry_labels(self, entry_labels: &'static [Text]) -> Self {
        declared(Field { entry_labels, ..self.field })
    }

    pub const fn or_file(self) -> Declaration<ListOrFile<T>> {
        declared(Field { or_file: true, ..self.field })
    }

    /// Accepts a single number instead of the list. One of the two is required, though the list may be empty.
    pub const fn or_single<N>(self, number: &'static Declaration<N>) -> Declaration<ListOrNumber<T>> {
        declared(Field { or_single: Some(&number.field), required: true, ..self.field })
    }

    /// Sets the default of a list of texts or choices.
    pub const fn or(self, default: &'static [Text]) -> Self {
        declared(self.field.or(Literal::Texts(default)))
    }
}

/// Concatenates `parts`, whose total length must be `N`.
pub(crate) const fn concat_fields<const N: usize>(parts: &[&[Field]]) -> [Field; N] {
    let mut all = [Field::new("", "", Kind::Flag); N];
    let (mut part, mut filled) = (0, 0);
    while part < parts.len() {
        let (_, rest) = all.split_at_mut(filled);
        rest.split_at_mut(parts[part].len()).0.copy_from_slice(parts[part]);
        filled += parts[part].len();
        part += 1;
    }
    all
}

pub(crate) const fn count_fields(parts: &[&[Field]]) -> usize {
    match parts {
        [first, rest @ ..] => first.len() + count_fields(rest),
        [] => 0,
    }
}

/// Returns the first of `fields`, and advances the slice by `count`.
pub(crate) fn next_fields(fields: &mut &'static [Field], count: usize) -> &'static Field {
    let (taken, rest) = fields.split_at(count);
    *fields = rest;
    &taken[0]
}
