//! The deprecated `Model` trait, driven as a released program would drive it.
#![allow(deprecated)]

use crate::support::*;
use corelife::fields::{Problems, check_object};
use corelife::lifetime::Solver;
use corelife::models::MODELS;
use corelife::sampling::{Recipe, Tracker, run_batch};
use corelife::scenario::{fields_of, no_files};
use serde_json::json;

fn mttf_through_the_trait(scenario: &serde_json::Value) -> f64 {
    let entry = MODELS.iter().find(|entry| scenario["model"] == entry.name).unwrap();
    let fields = with(scenario, json!({ "version": "-", "model": "-" })).as_object().unwrap().clone();
    let mut problems = Problems::default();
    let checked = check_object(fields, &fields_of(entry), &no_files, &mut problems);
    let (model, solver) = ((entry.read)(&checked, &mut problems).unwrap(), Solver::read(&checked).unwrap());
    let goals = model.plan(&solver, 1, &|_| {}).unwrap().into_iter();
    let recipe = |(key, goal)| Recipe::new(key, &*model.simulation(key), goal, &solver.sampling, 1);
    let mut tracker = Tracker::new(goals.map(recipe).collect());
    loop {
        while let Some(ticket) = tracker.next_ticket() {
            tracker.accept(&ticket, run_batch(&*model.simulation(ticket.key), &ticket, &[]));
        }
        match model.follow_up(&solver, &tracker.samples(), &|_| {}) {
            Some(stage) => tracker.follow_with(stage),
            None => return model.outcome(&solver, &tracker.samples()).unwrap().lifetime.mttf.value,
        }
    }
}

#[test]
fn the_released_trait_gives_the_same_mean_as_a_job() {
    for name in ["redundancy", "multicore", "chip-spare-tiles", "management"] {
        let scenario =
            with(&example(name), json!({ "solver": { "seed": 1, "precision": 0.02 }, "requirement": "-" }));
        assert_eq!(mttf_through_the_trait(&scenario), at(&run(&scenario), "mttf.value"), "{name}");
    }
}
