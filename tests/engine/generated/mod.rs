//! Scenarios made from the field declarations. Each is answered or refused: none panics, and none gives a NaN.

mod generator;
mod long_run;
mod unused_fields;

use crate::support::assert_finite;
use corelife::fields::{Field, Kind, Problems};
use corelife::lifetime::Question;
use corelife::models::{MODELS, ModelEntry};
use corelife::sampling::Tracker;
use corelife::scenario::{Job, Report, fields_of, no_files};
use generator::Generator;
use serde_json::Value;
use std::cell::Cell;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

const MENDINGS: usize = 40;
/// A run that needs more batches and stages than this is judged by its interim report.
const MAX_BATCHES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Answered,
    Refused,
    /// It was still making progress when its watcher ended it.
    CutShort,
    Panicked,
}

/// Is told of every step of progress, and gives false to end the run there.
type Watcher<'a> = &'a dyn Fn() -> bool;

fn is_declared(fields: &[Field], keys: &[&str]) -> bool {
    let Some(field) = fields.iter().find(|field| field.key == keys[0]) else { return false };
    match (field.kind, &keys[1..]) {
        (_, []) | (Kind::Variant { .. }, ["kind"]) | (Kind::Files { .. }, _) => true,
        (Kind::Object { fields }, rest) => is_declared(fields, rest),
        (Kind::Variant { variants }, rest) => {
            variants.iter().any(|variant| is_declared(variant.fields, rest))
        }
        (Kind::List { item, .. }, [index, rest @ ..]) => {
            index.parse::<usize>().is_ok() && is_declared(&[*item], &[&[item.key], rest].concat())
        }
        _ => false,
    }
}

#[track_caller]
fn assert_declared(model: &ModelEntry, path: &str) {
    assert!(is_declared(&fields_of(model), &path.split('.').collect::<Vec<_>>()), "no field is at {path:?}");
}

/// A scenario that passes its checks or, failing that, the last one tried.
fn generate(model: &ModelEntry, seed: u64, on_attempt: &dyn Fn(&Value)) -> Result<Job, Problems> {
    let mut generator = Generator::new(seed);
    let mut scenario = generator.scenario(model);
    for _ in 0..MENDINGS {
        on_attempt(&scenario);
        match Job::new(scenario.clone(), &no_files) {
            Ok(job) => return Ok(job),
            Err(problems) => {
                check_problems(model, &problems);
                generator.mend(&mut scenario, model, &problems);
            }
        }
    }
    on_attempt(&scenario);
    Job::new(scenario, &no_files)
}

fn check_problems(model: &ModelEntry, problems: &Problems) {
    assert!(!problems.is_empty(), "it was refused without a reason");
    problems.0.iter().for_each(|problem| assert_declared(model, &problem.path));
}

fn check_report(model: &ModelEntry, report: &Report) {
    assert_finite(report);
    let (summary, mttf) = (&report.summary, report.summary.mttf);
    assert!(0.0 < mttf.value && mttf.low <= mttf.value && mttf.value <= mttf.high, "{mttf:?}");
    assert!(summary.notices.iter().map(|notice| &notice.message).eq(&summary.warnings));
    for notice in summary.notices.iter().filter(|notice| !notice.path.is_empty()) {
        assert_declared(model, &notice.path);
    }
}

fn run(model: &ModelEntry, job: &Job, step: &dyn Fn()) -> Result<(), Problems> {
    let mut tracker = Tracker::new(job.plan(1, &|_| step())?);
    let mut is_whole = false;
    for _ in 0..MAX_BATCHES {
        step();
        if let Some(ticket) = tracker.next_batch() {
            tracker.accept(&ticket, job.run(&ticket));
        } else if let Some(stage) = job.follow_up(&tracker.samples(), &|_| step()) {
            tracker.start_stage(stage);
        } else {
            is_whole = true;
            break;
        }
    }
    step();
    let samples = if is_whole { tracker.samples() } else { tracker.interim() };
    match job.report(&samples) {
        Some(report) => check_report(model, &report),
        None => assert!(!is_whole, "a finished run has no report"),
    }
    for question in [Question::Story { chip: 0 }, Question::Scene { chip: 0, time: 1.0 }] {
        step();
        job.answer(question).iter().for_each(assert_finite);
    }
    Ok(())
}

fn try_one(model: &ModelEntry, seed: u64, on_attempt: &dyn Fn(&Value), watcher: Watcher) -> Verdict {
    let step = || {
        if !watcher() {
            resume_unwind(Box::new(Verdict::CutShort));
        }
    };
    let attempt = || match generate(model, seed, on_attempt).and_then(|job| run(model, &job, &step)) {
        Ok(()) => Verdict::Answered,
        Err(problems) => {
            check_problems(model, &problems);
            Verdict::Refused
        }
    };
    catch_unwind(AssertUnwindSafe(attempt))
        .unwrap_or_else(|thrown| thrown.downcast().map_or(Verdict::Panicked, |verdict| *verdict))
}

/// How many of a model's scenarios are tried in one round. Those that solve for heat cost far more.
fn share_of(model: &ModelEntry) -> u64 {
    let solves_heat = fields_of(model).iter().any(|field| field.key == "package");
    let trains = fields_of(model).iter().any(|field| field.key == "estimator");
    match (solves_heat, trains) {
        (_, true) => 1,
        (true, _) => 3,
        _ => 4,
    }
}

fn keys_in(value: &Value, found: &mut BTreeSet<String>) {
    match value {
        Value::Object(fields) => {
            found.extend(fields.keys().cloned());
            fields.values().for_each(|inner| keys_in(inner, found));
        }
        Value::Array(items) => items.iter().for_each(|inner| keys_in(inner, found)),
        _ => {}
    }
}

#[test]
fn no_generated_scenario_panics_or_gives_a_nan() {
    const ROUNDS: u64 = 25;
    const MAX_STEPS: usize = 1000;
    for model in MODELS {
        let (last, keys) = (Cell::new(Value::Null), std::cell::RefCell::new(BTreeSet::new()));
        let remember = |scenario: &Value| {
            keys_in(scenario, &mut keys.borrow_mut());
            last.set(scenario.clone());
        };
        let (count, mut answered) = (ROUNDS * share_of(model), 0);
        for seed in 0..count {
            let steps = Cell::new(0);
            let verdict = try_one(model, seed, &remember, &|| steps.replace(steps.get() + 1) < MAX_STEPS);
            assert_ne!(verdict, Verdict::Panicked, "{}", last.take());
            answered += u64::from(verdict == Verdict::Answered);
        }
        assert!(5 * answered >= count, "only {answered} of {count} {} scenarios were answered", model.name);
        assert!(fields_of(model).iter().all(|field| keys.borrow().contains(field.key)), "{}", model.name);
    }
}
