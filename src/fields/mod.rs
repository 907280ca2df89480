//! Each scenario field is declared once. Its checks, its place in a typed struct, its input on the page, the JSON
//! Schema and the TypeScript types all come from that declaration.

mod audit;
mod check;
mod checked;
mod declare;
mod diagnostics;
mod field;
mod files;
mod input;
mod json;
mod macros;
mod notice;
mod problem;
#[cfg(test)]
mod tests;
mod units;
mod wrong_unit;

pub use audit::{Parameter, Step};
pub use check::{FileReader, check_object, describe, describe_allowed};
pub use checked::Checked;
pub use field::{Choice, DefaultWhen, Field, Kind, Literal, Range, Slider, Variant};
pub use json::parse_json;
pub use notice::{Notice, NoticeCode};
pub use problem::{
    Problem, Problems, closest_match, format_integer, format_number, quote, quote_list, round_to_digits,
};

#[allow(deprecated)]
pub use crate::compat::aliases::fields::*;
pub(crate) use audit::Audit;
pub(crate) use check::check_fields;
pub(crate) use declare::*;
pub(crate) use diagnostics::{Diagnostics, Refused};
pub(crate) use files::{ListOrFile, NamedFile, NamedFiles};
pub(crate) use input::{CheckedObject, Fields, FileText, FromChecked, Input, List, ListOrNumber};
pub(crate) use json::{is_code_fence, strip_code_fence};
pub(crate) use macros::{choices, fields, variants};
pub(crate) use notice::messages;
#[cfg(test)]
pub(crate) use tests::parse_typed;
#[cfg(target_arch = "wasm32")]
pub(crate) use units::read_temperature;
pub(crate) use units::{HOURS_IN_YEAR, Quantity, Unit, ZERO_CELSIUS, convert_between};
pub(crate) use wrong_unit::MIN_PLAUSIBLE_KELVIN;
