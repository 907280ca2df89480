//! Many more generated scenarios than CI has time for, against a clock. docs/development.md has the command.

use super::{Verdict, share_of, try_one};
use corelife::models::MODELS;
use serde_json::Value;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

/// A run that says nothing for this long has no progress to show.
const LONGEST_SILENCE: Duration = Duration::from_secs(3);
/// A run that is still making progress after this long is not followed further.
const LONGEST_RUN: Duration = Duration::from_millis(500);

enum Event {
    Started(String),
    Progressed,
    Ended(&'static str, Verdict),
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

fn try_all(seeds: std::ops::Range<u64>, events: &Sender<Event>) {
    let round: Vec<_> = MODELS.iter().flat_map(|model| (0..share_of(model)).map(move |_| model)).collect();
    for seed in seeds {
        let (model, started) = (round[seed as usize % round.len()], RefCell::new(Instant::now()));
        let on_attempt = |scenario: &Value| {
            started.replace(Instant::now());
            events.send(Event::Started(format!("seed {seed}: {scenario}"))).unwrap();
        };
        let watcher = || events.send(Event::Progressed).is_ok() && started.borrow().elapsed() < LONGEST_RUN;
        events.send(Event::Ended(model.name, try_one(model, seed, &on_attempt, &watcher))).unwrap();
    }
}

#[test]
#[ignore = "it takes most of an hour"]
fn none_of_very_many_scenarios_panics_or_falls_silent() {
    let first = setting("FIRST_SEED", 0);
    let seeds = first..first + setting("SCENARIOS", 100_000);
    let (sender, events) = channel();
    std::thread::spawn(move || try_all(seeds, &sender));
    let (mut verdicts, mut scenario, mut faults) = (BTreeMap::new(), String::new(), 0);
    loop {
        match events.recv_timeout(LONGEST_SILENCE) {
            Ok(Event::Started(next)) => scenario = next,
            Ok(Event::Progressed) => {}
            Ok(Event::Ended(model, verdict)) => {
                *verdicts.entry((model, verdict)).or_insert(0) += 1;
                if verdict == Verdict::Panicked {
                    faults += 1;
                    eprintln!("Panicked: {scenario}");
                }
            }
            // A long silence is counted once.
            Err(RecvTimeoutError::Timeout) if scenario.is_empty() => {}
            Err(RecvTimeoutError::Timeout) => {
                faults += 1;
                eprintln!("Silent: {}", std::mem::take(&mut scenario));
            }
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    eprintln!("{verdicts:?}");
    assert_eq!(faults, 0);
}
