//! Readers for the files that users bring.

pub mod text;
