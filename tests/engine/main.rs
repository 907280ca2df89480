//! Tests of the engine through its public face: a scenario in, a report out.

mod aging_table;
mod bad_input;
mod chip;
mod command_line;
mod coverage;
mod degradation;
mod examples;
mod generated;
mod headers;
mod implausible;
mod management;
mod markov;
mod multicore;
mod noc;
mod notices;
mod readers;
mod redundancy;
mod reference;
mod released_api;
mod sampling;
mod saved_as;
mod support;
mod tiles;
mod units;
mod unused;
