//! Temperatures with their units, numbers in the wrong one, and the length of a sample.

use crate::chip::chip;
use crate::notices::notices;
use crate::support::*;
use corelife::fields::{Field, Kind};
use corelife::models::MODELS;
use corelife::scenario::fields_of;
use serde_json::{Value, json};

fn small_chip(changes: Value) -> Value {
    with(&chip("die 0.004 0.004 0 0", json!({ "power": { "text": "die\n8\n10" } })), changes)
}

/// The keys that lead to each field in kelvin.
fn temperature_fields(fields: &[Field]) -> Vec<Vec<&'static str>> {
    let within = |field: &Field| match field.kind {
        Kind::Object { fields } => temperature_fields(fields),
        _ => Vec::from_iter((field.unit == "K").then(Vec::new)),
    };
    fields
        .iter()
        .flat_map(|field| within(field).into_iter().map(|keys| [&[field.key], &keys[..]].concat()))
        .collect()
}

#[test]
fn every_temperature_field_takes_its_unit() {
    let mesh = json!({
        "version": 1, "model": "multicore", "rows": 1, "cols": 2, "required": 2, "workload": [{ "utilization": 0.5 }],
        "baselines": false,
    });
    let mut tried = 0;
    for base in [small_chip(json!({ "mechanisms": ["stressMigration", "thermalCycling"] })), mesh] {
        let model = MODELS.iter().find(|model| base["model"] == model.name).unwrap();
        for keys in temperature_fields(&fields_of(model)) {
            let life = |value: Value| {
                let nested = keys.iter().rev().fold(value, |value, &key| json!({ key: value }));
                run(&with(&base, nested))["mttf"].clone()
            };
            let (kelvin, texts) = match *keys.last().unwrap() {
                "selfHeatingK" | "neighbourHeatingK" => (35.0, ["35 C", "63 °F", "35K"]),
                "ambient" | "ambientK" => (308.15, ["35 C", "95 °F", "308.15K"]),
                _ => (398.15, ["125 °C", "257 degF", " 398.15 kelvin"]),
            };
            assert!(texts.iter().all(|text| life(json!(text)) == life(json!(kelvin))), "{keys:?}");
            tried += 1;
        }
    }
    assert_eq!(tried, 10);
}

#[test]
fn a_number_in_the_wrong_unit_is_doubted_or_refused_with_the_right_one() {
    let said = |changes: Value| match try_run(&small_chip(changes)) {
        Ok(report) => format!("{} {}", notices(&report), report["warnings"]),
        Err(problems) => problems.to_string(),
    };
    let cases = [
        json!({ "package": { "ambient": 45 } }),
        json!({ "package": { "ambient": "45" } }),
        json!({ "package": { "ambient": "-200 °C" } }),
        json!({ "package": { "text": "-ambient 45" } }),
        json!({ "package": { "t_chip": 0.15 } }),
        json!({ "package": { "t_interface": 0.02 }, "power": { "text": "die 0.2" } }),
        json!({ "calibration": { "kelvin": 125 }, "mechanisms": ["tddb"] }),
        json!({ "calibration": { "kelvin": "125 K" }, "mechanisms": ["tddb"] }),
        json!({ "floorplan": { "text": "die 0.4 0.8 0 0" } }),
        json!({ "floorplan": { "text": "die 0.4 0.8" }, "power": "-", "temperatures": { "text": "die 350" } }),
    ];
    insta::assert_snapshot!(cases.map(said).join("\n"));
}

#[test]
fn a_traces_length_comes_from_its_times_or_the_field_or_the_configuration() {
    let seconds = |changes: Value| run(&small_chip(changes))["traceSeconds"].clone();
    let configured = json!({ "package": { "text": "-sampling_intvl 0.25" } });
    assert_eq!(seconds(json!({})), Value::Null);
    assert_eq!(seconds(configured.clone()), 0.5);
    assert_eq!(seconds(with(&configured, json!({ "sampleSeconds": 2 }))), 4.0);
    assert_eq!(seconds(with(&configured, json!({ "power": { "text": "Time (ms),die\n0,8\n3,10" } }))), 0.006);
}
