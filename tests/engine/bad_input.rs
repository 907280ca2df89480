use crate::redundancy::chip;
use crate::support::*;
use proptest::prelude::*;
use serde_json::{Value, json};

#[test]
fn messages_name_the_field_the_value_and_what_is_allowed() {
    let scenarios = [
        chip(
            json!({ "cores": 2.5, "required": 40, "life": { "kind": "weibul" }, "scaleIdel": 5, "solver": { "seed": -1 } }),
        ),
        chip(json!({ "scaleIdle": "-", "times": [1, "2"], "colour": "red" })),
        chip(json!({ "load": 0, "scaleIdle": null })),
        chip(json!({ "life": { "kind": "linearFailureRate", "a": 0, "b": 0 } })),
        chip(json!({ "queue": { "kind": "central", "arrivalRate": 1 } })),
        chip(json!({ "scaleSpare": 20, "solver": { "method": "exact" } })),
        chip(json!({ "cores": 5000, "solver": { "method": "exact" } })),
        chip(json!({ "version": 2 })),
        chip(json!({ "model": "redundency" })),
        json!([]),
    ];
    let texts = ["", "{\n  \"cores\": 4,\n}", r#"{"cores": 4, "cores": 5}"#]
        .map(|text| corelife::evaluate(text).unwrap_err().to_string());
    insta::assert_snapshot!(scenarios.iter().map(refusal).chain(texts).collect::<Vec<_>>().join("\n\n"));
}

fn pointers(value: &Value, path: String, found: &mut Vec<String>) {
    match value {
        Value::Object(fields) => {
            fields.iter().for_each(|(key, inner)| pointers(inner, format!("{path}/{key}"), found))
        }
        Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(index, inner)| pointers(inner, format!("{path}/{index}"), found)),
        _ => {}
    }
    found.push(path);
}

fn awkward_value() -> impl Strategy<Value = Value> {
    let numbers = [
        0.0, -0.0, -1.0, 1e-300, 1e-15, 1e-9, 0.01, 0.1, 0.25, 0.5, 1.0, 2.0, 3.0, 7.0, 100.0, 1e3, 1e9,
        1e15, 1e300,
    ];
    let others = vec![json!(null), json!(""), json!("x"), json!([]), json!({}), json!(true)];
    prop_oneof![8 => prop::sample::select(numbers.map(Value::from).to_vec()), 1 => prop::sample::select(others)]
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_change_to_an_example_gives_a_panic_or_a_nan(
        file in prop::sample::select(json_files("examples")),
        changes in prop::collection::vec((any::<prop::sample::Index>(), awkward_value()), 1..4),
    ) {
        let mut scenario = with(&read_json(&file), json!({ "title": "-", "description": "-", "solver": "-" }));
        for (place, value) in changes {
            let mut places = Vec::new();
            pointers(&scenario, String::new(), &mut places);
            places.retain(|place| !["", "/version", "/model"].contains(&place.as_str()));
            *scenario.pointer_mut(place.get::<String>(&places)).unwrap() = value;
        }
        if scenario["model"] == "management" {
            scenario["duration"] = json!(1);
        }
        match try_run(&with(&scenario, json!({ "solver": { "trials": 50, "seed": 1 } }))) {
            Ok(report) => prop_assert!((report["isBound"] == true || at(&report, "mttf.low") <= at(&report, "mttf.high")) && at(&report, "mttf.value") > 0.0),
            Err(problems) => prop_assert!(!problems.is_empty()),
        }
    }
}
