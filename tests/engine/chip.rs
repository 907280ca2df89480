use crate::support::*;
use serde_json::{Value, json};

pub fn chip(floorplan: &str, changes: Value) -> Value {
    with(
        &json!({ "version": 1, "model": "chip", "floorplan": { "text": floorplan }, "solver": { "seed": 1 } }),
        changes,
    )
}

/// Square blocks that tile a die of 10 mm, and a trace that gives each `value(column, row)`.
pub fn grid(side: usize, value: impl Fn(usize, usize) -> f64) -> (String, String) {
    let size = 0.01 / side as f64;
    let places = || (0..side * side).map(|index| (index, index % side, index / side));
    let floorplan = places()
        .map(|(index, x, y)| format!("b{index} {size} {size} {} {}\n", x as f64 * size, y as f64 * size))
        .collect();
    let names: String = places().map(|place| format!("b{}\t", place.0)).collect();
    (
        floorplan,
        format!("{names}\n{}\n", places().map(|(_, x, y)| format!("{}\t", value(x, y))).collect::<String>()),
    )
}

pub fn at_kelvin(kelvin: f64, changes: Value) -> Value {
    with(&chip("die 0.01 0.01 0 0", json!({ "temperatures": { "text": format!("die {kelvin}") } })), changes)
}

pub fn kelvins(report: &Value) -> Vec<f64> {
    list(report, "blocks").iter().map(|block| at(block, "kelvin")).collect()
}

#[test]
fn each_mechanism_has_its_known_acceleration() {
    let cycling = (41.85f64 / 26.85).powf(-2.35);
    for (name, ratio) in [
        ("tddb", 0.58724),
        ("nbti", 0.58529),
        ("electromigration", 0.28327),
        ("stressMigration", 0.36535),
        ("thermalCycling", cycling),
    ] {
        assert_close(
            at(&run(&at_kelvin(360.0, json!({ "mechanisms": [name] }))), "mttf.value"),
            30.0 * ratio,
            2e-5,
        );
    }
    let changed = json!({ "mechanisms": ["electromigration"], "constants": { "electromigration": { "activationEnergyEv": 0.45 } } });
    assert_close(at(&run(&at_kelvin(360.0, changed)), "mttf.value"), 30.0 * 0.28327f64.sqrt(), 2e-5);
}

#[test]
fn the_calibration_holds_however_the_die_is_cut() {
    for side in [1, 7, 100] {
        let (floorplan, temperatures) = grid(side, |_, _| 345.0 - 273.15);
        let report = run(&chip(
            &floorplan,
            json!({ "temperatures": { "text": temperatures }, "mechanisms": ["tddb", "nbti", "thermalCycling"] }),
        ));
        assert_close(at(&report, "mttf.value"), 30.0, 1e-9);
        assert_close(at(&report, "mechanisms.2.failureShare"), 1.0 / 3.0, 1e-9);
        assert_eq!(report["temperatureUnit"], "celsius");
    }
}

#[test]
fn rests_convention_gives_its_programs_figure() {
    assert_close(
        at(&run(&read_json(&project("examples/chip-rest-convention.json"))), "mttf.value"),
        1.386403,
        2e-7,
    );
}

#[test]
fn a_stack_of_equal_layers_is_resistances_in_series() {
    let (floorplan, power) = grid(3, |_, _| 5.0);
    let package =
        json!({ "text": "-s_spreader 0.01\n-s_sink 0.01\n-r_convec 9\n-ambient 300", "r_convec": 0.2 });
    let layers = 1.5e-4 / 130.0 + 2e-5 / 4.0 + 1e-3 / 400.0 + 6.9e-3 / 400.0;
    for kelvin in kelvins(&run(&chip(&floorplan, json!({ "power": { "text": power }, "package": package }))))
    {
        assert_close(kelvin, 300.0 + 45.0 * (0.2 + layers / 1e-4), 1e-10);
    }
}

#[test]
fn thousands_of_blocks_heat_the_die_as_a_few_do() {
    let solve = |side: usize| {
        let (floorplan, power) =
            grid(side, |x, y| if 2 * x < side && 2 * y < side { 160.0 / (side * side) as f64 } else { 0.0 });
        let kelvins = kelvins(&run(&chip(&floorplan, json!({ "power": { "text": power } }))));
        let heated = kelvins
            .iter()
            .enumerate()
            .filter(|(index, _)| 2 * (index % side) < side && 2 * (index / side) < side);
        heated.map(|pair| pair.1).sum::<f64>() * 4.0 / kelvins.len() as f64
    };
    let (fine, coarse) = (solve(50), solve(2));
    assert!((fine - coarse).abs() < 0.1 && coarse > 330.0, "{fine} and {coarse}");
}

#[test]
fn a_sliver_takes_its_neighbours_temperature_and_the_origin_does_not_matter() {
    let solve = |origin: f64| {
        let floorplan = format!(
            "a 0.005 0.01 {origin} 0\nsliver 1e-6 0.01 {} 0\nb 0.005 0.01 {} 0",
            origin + 0.005,
            origin + 0.005001
        );
        kelvins(&run(&chip(&floorplan, json!({ "power": { "text": "b sliver a\n0 0 40" } }))))
    };
    let (here, there) = (solve(0.0), solve(-3.0));
    assert!(here[2] < here[1] && here[1] < here[0]);
    here.iter().zip(there).for_each(|(here, there)| assert_close(there, *here, 1e-9));
}

#[test]
fn without_routers_their_heat_goes_too() {
    let floorplan = "core 0.005 0.01 0 0\nNoC_0 0.005 0.01 0.005 0";
    let (whole, cold) = (
        run(&chip(floorplan, json!({ "power": { "text": "core NoC_0\n30 20" } }))),
        run(&chip(floorplan, json!({ "power": { "text": "core NoC_0\n30 0" } }))),
    );
    assert_close(
        at(&whole, "mttfWithoutRouters"),
        at(&cold, "mttf.value") * at(&cold, "blocks.0.failureShare").powf(-1.0 / 1.64),
        1e-9,
    );
}

#[test]
fn uneven_steps_weigh_the_samples() {
    let life =
        |text: &str| at(&run(&at_kelvin(0.0, json!({ "temperatures": { "text": text } }))), "mttf.value");
    assert_close(life("time die\n-1 400\n0 330\n1 350\n3 370"), life("die\n330\n350\n350\n370\n370"), 1e-12);
}

#[test]
fn a_long_trace_gives_the_life_of_the_pattern_that_it_repeats() {
    let pattern: String =
        (0..997).map(|step| format!("{:.3}\n", 350.0 + 25.0 * f64::from(step).sin())).collect();
    let mechanisms = json!(["tddb", "nbti", "electromigration", "stressMigration", "thermalCycling"]);
    let life = |repeats| {
        at(
            &run(&at_kelvin(
                0.0,
                json!({ "temperatures": { "text": format!("die\n{}", pattern.repeat(repeats)) }, "mechanisms": mechanisms }),
            )),
            "mttf.value",
        )
    };
    assert_close(life(600), life(1), 1e-9);
}

#[test]
fn sampling_agrees_where_blocks_are_pooled() {
    let (floorplan, temperatures) = grid(20, |x, y| 330.0 + (x + 2 * y) as f64);
    let scenario = chip(&floorplan, json!({ "temperatures": { "text": temperatures }, "times": [5] }));
    let (exact, sampled) = (
        run(&scenario),
        run(&with(&scenario, json!({ "solver": { "method": "monteCarlo", "trials": 100_000, "seed": 1 } }))),
    );
    assert_agree(&exact["mttf"], &sampled["mttf"]);
    assert_agree(&exact["reliabilityAt"][0], &sampled["reliabilityAt"][0]);
}

#[test]
fn the_synthetic_router_is_a_fifth_of_its_core() {
    for position in ["side", "top"] {
        let report = run(
            &json!({ "version": 1, "model": "chip", "synthetic": { "rows": 2, "cols": 3, "routerPosition": position } }),
        );
        let total = |router: bool, of: fn(&Value) -> f64| {
            list(&report, "blocks").iter().filter(|block| block["router"] == router).map(of).sum::<f64>()
        };
        let area = |block: &Value| at(block, "size.0") * at(block, "size.1");
        assert_close(total(true, area) / total(false, area), 0.2, 1e-12);
        assert_close(total(false, |block| at(block, "watts")), 30.0, 1e-12);
    }
}

#[test]
fn faults_name_the_block_the_line_or_the_field_to_change() {
    let pair = "alu 0.001 0.001 0 0\nfpu 0.001 0.001 0.001 0";
    let given = |key: &str, text: &str| chip(pair, json!({ key: { "text": text } }));
    let scenarios = [
        chip("die 0.04 0.02 0 0", json!({ "power": { "text": "die\n1" } })),
        chip("die 0.01 0.01", json!({ "power": { "text": "die\n1" } })),
        chip("die 10 10 0 0", json!({ "power": { "text": "die\n1" } })),
        chip("a 0.01 0.01 0 0\na 0.01 0.01 0.01 0", json!({})),
        chip("a b\n1 2", json!({ "power": { "text": pair } })),
        given("power", "alu fpv\n1 2"),
        given("power", "alu fpu\n1 2\n3"),
        given("power", "alu fpu\n1 -2"),
        given("power", "alu fpu\n350 360"),
        given("power", "alu;fpu\n1,250;2"),
        given("power", "time alu fpu\n1 1 1\n1 2 2"),
        given("temperatures", "alu 80\nfpu 350"),
        at_kelvin(510.0, json!({ "mechanisms": ["stressMigration"] })),
        at_kelvin(190.0, json!({ "temperatureUnit": "kelvin" })),
        at_kelvin(300.0, json!({ "mechanisms": ["thermalCycling"] })),
        at_kelvin(350.0, json!({ "mechanisms": ["thermalCycling"], "convention": "rest" })),
        at_kelvin(350.0, json!({ "package": { "text": "# HotSpot\n-k_chip -1" } })),
    ];
    insta::assert_snapshot!(scenarios.map(|scenario| refusal(&scenario)).join("\n"));
}
