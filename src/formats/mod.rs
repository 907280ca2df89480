//! Readers for users' input files, built on a shared layer that turns bytes into rows of cells.
//!
//! A reader's error is a sentence for the user, and names the line.

pub mod aging_table;
mod cells;
pub(crate) mod conditions;
pub mod floorplan;
mod header;
mod heading;
pub(crate) mod hotspot_export;
pub mod inspect;
pub mod kind;
pub(crate) mod layers;
pub(crate) mod mcpat;
pub mod names;
mod numbers;
pub mod package;
mod rows;
mod separator;
pub mod text;
pub mod trace;
mod unsupported;
