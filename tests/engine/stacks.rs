//! Stacks, from a layer file or a list, and materials.

use crate::chip::{chip, kelvins};
use crate::notices::notices;
use crate::support::*;
use serde_json::{Value, json};

const CORES: &str = "core0 0.004 0.006 0 0\ncore1 0.004 0.006 0.004 0\n";
const MEMORY: &str = "dram 0.008 0.006 0 0\n";
const POWER: &str = "core0 core1 dram\n12 7 3\n";
const LAYER_FILE: &str = "# cores\n0\nY\nY\nsilicon\n1e-4\nplans/cores.flp\n\n1\nY\nN\n4e6\n0.25\n2e-5\nmemory.flp\n\
                          2\nY\nY\n1630300\n0.01\n1e-4\nmemory.flp\n";

fn text(text: &str) -> Value {
    json!({ "text": text })
}

fn stack(changes: Value) -> Value {
    let layers = json!([
        { "floorplan": text(CORES), "thickness": 1e-4, "material": "Silicon" },
        { "thickness": 2e-5, "conductivity": 4, "heatCapacity": 4e6 },
        { "floorplan": text(MEMORY), "thickness": 1e-4, "conductivity": 100, "heatCapacity": 1630300 },
    ]);
    let base = json!({ "version": 1, "model": "chip", "layers": layers, "power": text(POWER), "solver": { "seed": 1 } });
    with(&base, changes)
}

fn from_layer_file(layers: &str) -> Value {
    stack(
        json!({ "layers": text(layers), "floorplans": { "cores.flp": text(CORES), "memory.flp": text(MEMORY) } }),
    )
}

#[track_caller]
fn assert_same_heat(one: &Value, other: &Value, within: f64) {
    let (one, other) = (kelvins(&run(one)), kelvins(&run(other)));
    assert!(
        one.len() == other.len() && one.iter().zip(&other).all(|(a, b)| (a - b).abs() <= within),
        "{one:?}\n{other:?}"
    );
}

#[test]
fn a_layer_file_and_a_list_describe_the_same_stack() {
    assert_same_heat(&from_layer_file(LAYER_FILE), &stack(json!({})), 1e-6);
    let report = run(&from_layer_file(LAYER_FILE));
    let layers: Vec<&Value> = list(&report, "blocks").iter().map(|block| &block["layer"]).collect();
    assert_eq!((json!(layers), notices(&report)), (json!([0, 0, 2]), json!([])));
}

#[test]
fn a_die_on_its_paste_is_the_plain_chip() {
    let layers = json!([
        { "floorplan": text(CORES), "thickness": 1.5e-4, "material": "silicon" },
        { "thickness": 2e-5, "conductivity": 4 },
    ]);
    for model in ["compact", "resolved"] {
        let both = json!({ "power": text("core0 12\ncore1 7"), "heat": { "model": model } });
        assert_same_heat(&with(&stack(json!({ "layers": layers })), both.clone()), &chip(CORES, both), 1e-9);
    }
}

#[test]
fn thirty_two_even_dies_warm_each_other_as_resistances_in_series() {
    let die = json!({ "floorplan": text("die 0.01 0.01 0 0"), "thickness": 5e-5, "conductivity": 10 });
    let power = text(&format!("{}\n{}", "die ".repeat(32), "2 ".repeat(32)));
    let package = json!({ "s_spreader": 0.01, "s_sink": 0.01 });
    let found =
        kelvins(&run(&stack(json!({ "layers": vec![&die; 32], "power": power, "package": package }))));
    for (layer, pair) in found.windows(2).enumerate() {
        // All the power of the dies above passes through this one.
        assert_close(pair[0] - pair[1], 2.0 * (layer + 1) as f64 * 5e-5 / (10.0 * 1e-4), 1e-9);
    }
    assert!(refusal(&stack(json!({ "layers": vec![&die; 33] }))).contains("32"));
}

#[test]
fn a_repeated_name_takes_its_columns_in_the_layers_order() {
    let twice = LAYER_FILE.replace("1e-4\nmemory.flp", "1e-4\ncores.flp");
    let report =
        run(&with(&from_layer_file(&twice), json!({ "power": text("core0 core1 core0 core1\n1 2 3 4") })));
    let watts: Vec<f64> = list(&report, "blocks").iter().map(|block| at(block, "watts")).collect();
    assert_eq!(watts, [1.0, 2.0, 3.0, 4.0]);
    assert!(
        refusal(&with(&from_layer_file(&twice), json!({ "power": text("core0 core1\n1 2") })))
            .contains("no power")
    );
}

#[test]
fn chiplets_in_mould_run_hotter_than_in_silicon() {
    let chiplets = |own: &str| format!("big 0.006 0.006 0 0 {own}\nsmall 0.002 0.003 0.008 0.001 {own}\n");
    let in_gaps_of = |conductivity: f64, own: &str| {
        let layers = json!([
            { "floorplan": text(&chiplets(own)), "thickness": 3e-4, "conductivity": conductivity, "heatCapacity": 1630300 },
            { "thickness": 5e-5, "conductivity": 4 },
        ]);
        kelvins(&run(&stack(json!({ "layers": layers, "power": text("big 20\nsmall 8") }))))
    };
    let (moulded, solid) = (in_gaps_of(0.8, "1630300 0.01"), in_gaps_of(100.0, ""));
    assert!(moulded[0] > solid[0] + 0.3 && moulded[1] > solid[1] + 3.0, "{moulded:?} {solid:?}");
}

#[test]
fn a_material_stands_for_its_conductivity() {
    let powered = |changes: Value| with(&chip(CORES, json!({ "power": text("core0 12\ncore1 7") })), changes);
    let plain = powered(json!({ "package": { "k_sink": 237 } }));
    let configuration = text("-k_sink 400\n-material_sink alloy\n");
    for named in [
        json!({ "package": { "material_sink": "aluminum" } }),
        json!({ "package": { "file": configuration }, "materials": text("# alloys\nalloy\nsolid\n237\n2.4e6\n") }),
    ] {
        assert_same_heat(&powered(named), &plain, 1e-9);
    }
    let unknown = run(&powered(json!({ "package": { "file": configuration } })));
    assert_eq!(notices(&unknown), json!([["ignoredSetting", "package.file", 2]]));
}

#[test]
fn a_material_out_of_range_is_refused_only_where_it_is_used() {
    let materials = json!({ "materials": text("vacuum\nsolid\n1e-5\n1e3\nsilicon\nsolid\n130\n1630300\n") });
    assert_same_heat(&with(&from_layer_file(LAYER_FILE), materials.clone()), &stack(json!({})), 1e-6);
    let message = refusal(&with(&from_layer_file(&LAYER_FILE.replace("silicon", "vacuum")), materials));
    assert!(message.contains("Line 5") && message.contains("Line 3: the conductivity"), "{message}");
}

#[test]
fn spares_work_on_a_stack() {
    let carrying_on = |degradation: Value| {
        run(&stack(
            json!({ "degradation": degradation, "passive": ["dram"], "solver": { "seed": 1, "precision": 0.01 } }),
        ))
    };
    let (series, spared) =
        (carrying_on(json!({ "required": 2 })), carrying_on(json!({ "required": 1, "active": 1 })));
    assert_close(
        at(&series, "mttf.value"),
        at(&run(&stack(json!({ "passive": ["dram"] }))), "mttf.value"),
        1e-9,
    );
    assert_eq!(list(&spared, "degradation.tiles").len(), 2);
    assert!(at(&spared, "mttf.low") > 1.5 * at(&spared, "firstFailureMttf"));
}

#[test]
fn a_faulty_stack_is_refused_with_its_place_and_its_cause() {
    for (scenario, words) in [
        (
            with(&from_layer_file(LAYER_FILE), json!({ "floorplans": { "cores.flp": text(CORES) } })),
            ["Line 15", "Add \"memory.flp\""],
        ),
        (
            from_layer_file(&LAYER_FILE.replace("2e-5\nmemory.flp", "2e-5\nchannels.csv")),
            ["Line 15", "microchannels"],
        ),
        (from_layer_file(&LAYER_FILE.replace("silicon", "glass")), ["Line 5", "\"glass\" is unknown"]),
        (from_layer_file(&LAYER_FILE.replace("0.25", "-1")), ["Line 13", "resistivity"]),
        (stack(json!({ "floorplan": text(CORES) })), ["layers", "not both"]),
        (stack(json!({ "layers": [{ "thickness": 1e-4 }] })), ["layers.0.conductivity", "Missing"]),
    ] {
        let message = refusal(&scenario);
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    }
}
