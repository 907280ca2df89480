//! Tests of the engine through its public face: a scenario in, a report out.

mod bad_input;
mod command_line;
mod examples;
mod redundancy;
mod reference;
mod sampling;
mod support;
