//! A field that is said to have no effect has none.

use super::generate;
use crate::support::*;
use crate::unused::unused_paths;
use corelife::models::MODELS;
use serde_json::{Value, json};
use std::cell::Cell;

fn without(scenario: &Value, path: &str) -> Value {
    let mut rest = scenario.clone();
    let pointer = format!("/{}", path.replace('.', "/"));
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    rest.pointer_mut(parent).unwrap().as_object_mut().unwrap().remove(key).unwrap();
    rest
}

#[test]
fn leaving_out_a_field_without_effect_keeps_the_answer() {
    let mut checked = 0;
    for model in MODELS
        .iter()
        .filter(|model| ["redundancy", "multicore", "chip", "qualification"].contains(&model.name))
    {
        for seed in 0..30 {
            let last = Cell::new(Value::Null);
            if generate(model, seed, &|scenario| last.set(scenario.clone())).is_err() {
                continue;
            }
            let quick =
                json!({ "solver": { "method": "monteCarlo", "trials": 16, "seed": 1, "curves": false } });
            let scenario = with(&last.take(), quick);
            let Ok(report) = try_run(&scenario) else { continue };
            for path in unused_paths(&report) {
                let other = try_run(&without(&scenario, path))
                    .unwrap_or_else(|problems| panic!("{problems}\n{scenario}"));
                let (found, expected) = (at(&other, "mttf.value"), at(&report, "mttf.value"));
                assert!(
                    (found / expected - 1.0).abs() < 1e-6,
                    "{path}: {found} against {expected} in {scenario}"
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 20, "only {checked} fields had no effect");
}
