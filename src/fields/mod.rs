//! Each scenario field is described once, as a [`Field`]. Validation, the page's forms, the JSON Schema and the
//! TypeScript types all come from these descriptions.

mod check;
mod checked;
mod field;
mod json;
mod problem;

pub use check::{FileReader, allowed, check_object, describe};
pub use checked::Checked;
pub use field::{Choice, Field, Kind, Literal, Range, Variant};
pub use json::parse_json;
pub use problem::{Problem, Problems, closest, fold_case, grouped, quote, quote_some, show, to_digits};
