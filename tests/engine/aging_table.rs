use crate::command_line::corelife;
use crate::multicore::mesh;
use crate::saved_as::every_form;
use crate::support::*;
use serde_json::{Value, json};

const TABLE: &str = "# 900.5 600.25 900\n0 0 350 450\n1 550 0 550\n2 450 350 0\n0,1 0 0 150\n1,0 0 0 100\n0,2 0 120 0\n1,2 150 0 0\n";

fn with_table(text: &str, changes: Value) -> Value {
    with(
        &json!({ "version": 1, "model": "multicore", "agingTable": { "text": text }, "solver": { "trials": 4000, "seed": 1 } }),
        changes,
    )
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let clean = run(&with_table(TABLE, json!({})));
    for (form, text) in every_form(TABLE)
        .into_iter()
        .chain([("X", TABLE.replace('#', "X")), ("bare commas", TABLE.replace(' ', ","))])
    {
        assert_eq!(try_run(&with_table(&text, json!({}))).as_ref(), Ok(&clean), "{form}");
    }
}

#[test]
fn exponential_lives_follow_the_tables_markov_chain() {
    // The mean time in a history, and then in each that follows, by its chance. Orders 2,0 and 2,1 borrow their rows.
    let stage = |next: &[(f64, f64)]| {
        (1.0 + next.iter().map(|(scale, then)| then / scale).sum::<f64>())
            / next.iter().map(|step| 1.0 / step.0).sum::<f64>()
    };
    let after = [
        stage(&[(350.0, 150.0), (450.0, 120.0)]),
        stage(&[(550.0, 100.0), (550.0, 150.0)]),
        stage(&[(450.0, 120.0), (350.0, 150.0)]),
    ];
    let report = run(&with_table(TABLE, json!({ "shape": 1, "solver": { "seed": 1, "precision": 1e-4 } })));
    assert_close(
        at(&report, "mttf.value"),
        stage(&[(900.5, after[0]), (600.25, after[1]), (900.0, after[2])]),
        2e-4,
    );
    assert!(report["warnings"][0].as_str().unwrap().starts_with("2 orders"));
}

#[test]
fn an_exported_mesh_gives_the_meshs_answers() {
    let workload = [0.6, 0.2].map(|utilization| json!({ "utilization": utilization, "duration": 20_000 }));
    let scenario = mesh(json!({ "rows": 2, "cols": 3, "required": 4, "workload": workload }));
    let (_, text, _) = corelife(&["table", "-"], scenario.to_string().as_bytes());
    assert_eq!(text.lines().count(), 2 * (1 + 6 + 30));
    let (from_mesh, from_table) =
        (run(&scenario), run(&with_table(&text, json!({ "period": 20_000, "solver": { "seed": 1 } }))));
    for path in [
        "mttf.value",
        "baselines.firstFailure",
        "baselines.worstCaseTemperature",
        "baselines.averageRate",
        "baselines.sumOfMttf",
    ] {
        assert_close(at(&from_table, path), at(&from_mesh, path), 5e-7);
    }
    let (status, _, errors) = corelife(&["table", "examples/multicore-large.json"], b"");
    assert!(status == 2 && errors.contains("limit"), "{errors}");
}

#[test]
fn faults_in_a_table_are_given_with_their_line() {
    let edits = [
        ("1,2 150 0 0\n", ""),
        ("1 550 0 550", "1 550 0"),
        ("2 450 350", "2 450 -350"),
        ("0,2 0 120", "0,2 0 oops"),
        ("0,2", "0,3"),
        ("0,2", "0,0"),
        ("# ", "healthy "),
        ("0 0 350 450\n", "0 0 350 450\n0 0 1 1\n"),
    ];
    let mut messages =
        edits.map(|(from, to)| refusal(&with_table(&TABLE.replace(from, to), json!({})))).to_vec();
    messages.extend(
        [json!({ "required": 4 }), json!({ "rows": 2 })].map(|changes| refusal(&with_table(TABLE, changes))),
    );
    insta::assert_snapshot!(messages.join("\n"));
}

fn caliper(flags: &str) -> (i32, String, String) {
    corelife(&format!("caliper -f tests/reference/inputs/{flags}").split(' ').collect::<Vec<_>>(), b"")
}

fn figures(output: &str, label: &str) -> Vec<f64> {
    output
        .lines()
        .find_map(|line| line.strip_prefix(label))
        .unwrap()
        .split(' ')
        .filter_map(|word| word.parse().ok())
        .collect()
}

#[test]
fn the_caliper_command_keeps_its_labels_and_defaults() {
    let (status, output, errors) = caliper("table-2x3.txt");
    assert_eq!((status, errors.as_str()), (0, ""));
    let labels: Vec<_> = output.lines().map(|line| line.split(':').next().unwrap()).collect();
    let expected = "MTTF,Exec time,Number of tests performed,Mean,Variance,Standard Deviation,Coefficient of variation,Confidence interval";
    assert_eq!(labels.join(","), expected);
    assert_close(figures(&output, "MTTF:")[0], 121_254.7, 0.003);
    assert_eq!(figures(&output, "Number of tests performed:"), [100_000.0]);
    let mean = |flags| figures(&caliper(flags).1, "Mean:")[0];
    assert_eq!(mean("table-2x3.txt -s 0:0:0"), figures(&output, "Mean:")[0]);
    assert_ne!(mean("table-2x3.txt -s RANDOM"), mean("table-2x3.txt -s RANDOM"));
    assert_close(mean("table-2x3.txt -m 6"), 68_025.6, 0.003);
    assert_close(mean("table-2x2-phases.txt -p 17520"), 211_651.4, 0.003);
    assert!(caliper("table-2x2-phases.txt").2.contains("only the first"));
}

#[test]
fn the_caliper_command_stops_at_the_intervals_full_width() {
    let interval = figures(&caliper("table-2x3.txt -c 0.95 -r 0.02").1, "Confidence interval:");
    assert_eq!(interval, figures(&caliper("table-2x3.txt -c 95 -r 0.02").1, "Confidence interval:"));
    assert!((1.5e-4..=2e-4).contains(&(interval[1] / interval[0] - 1.0)));
    for (flags, word) in
        [("-c 0", "-c"), ("-r 1", "-r"), ("-s 1:2", "-s"), ("-m 9", "-m"), ("-p -1", "-p"), ("-t 0", "-t")]
    {
        let (status, _, errors) = caliper(&format!("table-2x3.txt {flags}"));
        assert!(status == 2 && errors.starts_with(&format!("error: {word}:")), "{errors}");
    }
}

#[test]
fn the_caliper_command_takes_what_the_original_does() {
    let line = |flags: &str, label: &str| figures(&caliper(&format!("table-2x3.txt {flags}")).1, label);
    let long = "--n_tests=3000 --seed 1:2:3 --min_cores 5 --confInt 90 --period 0";
    assert_eq!(
        line(long, "Confidence interval:"),
        line("-t 3000 -s 1:2:3 -m 5 -c 90", "Confidence interval:")
    );
    assert_eq!(line("--conf 95 --thr 1", "Mean:"), line("-c 95 -r 1", "Mean:"));
    assert_eq!(line("-t 3000 -r 1", "Number of tests performed:"), [3000.0]);
    assert_eq!(line("-t 3000 -s -1:-2:3", "Mean:"), line("-t 3000 -s 65535:65534:3", "Mean:"));
    let width = |confidence: u32| {
        let interval = line(&format!("-c {confidence}"), "Confidence interval:");
        interval[1] - interval[0]
    };
    // The normal quantiles at 55% and 97.5%.
    assert_close(width(10) / width(95), 0.125_661 / 1.959_964, 0.02);
    assert!(width(100) > 2.0 * width(95));
}

#[test]
fn a_table_says_what_it_cannot_hold_and_reads_back_with_that() {
    let mesh = json!({
        "version": 1, "model": "multicore", "rows": 1, "cols": 3, "required": 2, "shape": 4,
        "workload": [{ "utilization": 0.2, "duration": 500 }, { "utilization": 0.6, "duration": 500 }],
    });
    let (_, table, warnings) = corelife(&["table", "-"], mesh.to_string().as_bytes());
    assert!(warnings.contains("--beta 4") && warnings.contains("-p 500"), "{warnings}");
    let file = format!("{}/shaped.txt", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&file, table).unwrap();
    let output = corelife(&["caliper", "--file", &file, "--beta", "4", "-p", "500"], b"").1;
    assert_close(figures(&output, "Mean:")[0], at(&run(&mesh), "mttf.value"), 0.003);
}

#[test]
fn rows_above_the_healthy_one_count() {
    let rows = ["X 900 800 700", "0 0 500 400", "1 300 0 450", "2 350 250 0", "0,1 0 0 200", "1,0 0 0 150"];
    let read = |rows: &[&str]| json!(corelife::formats::inspect::inspect(&rows.join("\n")).unwrap());
    let reversed: Vec<&str> = rows.into_iter().rev().collect();
    assert_eq!(read(&reversed), read(&rows));
}

#[test]
fn the_caliper_command_writes_its_curve() {
    let file = format!("{}/curve.txt", env!("CARGO_TARGET_TMPDIR"));
    assert_eq!(corelife(&["caliper", "-f", "tests/reference/inputs/table-2x3.txt", "-o", &file], b"").0, 0);
    let curve: Vec<Vec<f64>> =
        std::fs::read_to_string(file).unwrap().lines().map(|line| figures(line, "")).collect();
    assert_eq!(curve[0], [0.0, 1.0]);
    assert!(
        curve.windows(2).all(|pair| pair[1][0] > pair[0][0] && pair[1][1] <= pair[0][1]) && curve.len() > 100
    );
}
