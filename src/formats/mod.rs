//! Readers for the files that users bring, on one layer that turns bytes into rows of cells.
//!
//! A reader's error is a sentence for the user, and names the line.

pub mod aging_table;
mod numbers;
mod rows;
pub mod text;
