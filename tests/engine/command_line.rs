use crate::support::*;
use std::io::Write;
use std::process::{Command, Stdio};

/// The exit status, standard output and standard error.
pub fn corelife(arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_corelife"));
    command
        .args(arguments)
        .current_dir(project(""))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A command that refuses its arguments may exit before it has read its input.
    if let Err(error) = child.stdin.take().unwrap().write_all(input) {
        assert_eq!(error.kind(), std::io::ErrorKind::BrokenPipe);
    }
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn the_summary_is_readable_and_nothing_else_is_printed() {
    let (status, output, errors) = corelife(&["run", "examples/redundancy-standby.json"], b"");
    assert_eq!((status, errors.as_str()), (0, ""));
    insta::assert_snapshot!(output);
}

#[test]
fn every_example_has_a_summary() {
    for file in json_files("examples") {
        assert!(
            corelife(&["run", file.to_str().unwrap()], b"").1.starts_with("Mean life (MTTF): "),
            "{file:?}"
        );
    }
}

#[test]
fn standard_input_in_utf_16_gives_the_json_report() {
    let scenario = read_json(&project("examples/redundancy.json"));
    let bytes: Vec<u8> = format!("\u{feff}{scenario}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (_, output, _) = corelife(&["run", "-", "--json", "--workers", "3"], &bytes);
    assert_eq!(serde_json::from_str::<serde_json::Value>(&output).unwrap(), run(&scenario));
}

#[test]
fn bad_input_exits_with_status_2() {
    for (file, input, word) in [("-", "{\"version\": 1}", "model"), ("absent.json", "", "absent.json")] {
        let (status, output, errors) = corelife(&["run", file], input.as_bytes());
        assert!(status == 2 && output.is_empty() && errors.contains(word), "{errors}");
    }
}

#[test]
fn strict_exits_with_status_3_if_there_is_a_notice_and_still_prints_the_report() {
    let clean = read_json(&project("examples/redundancy.json"));
    let odd = with(&clean, serde_json::json!({ "scaleIdle": 1 }));
    let status_and_report = |scenario: &serde_json::Value, flags: &[&str]| {
        let (status, output, _) =
            corelife(&[&["run", "-", "--json"], flags].concat(), scenario.to_string().as_bytes());
        (status, serde_json::from_str(&output).unwrap())
    };
    assert_eq!(status_and_report(&clean, &["--strict"]), (0, run(&clean)));
    assert_eq!(status_and_report(&odd, &[]), (0, run(&odd)));
    assert_eq!(status_and_report(&odd, &["--strict"]), (3, run(&odd)));
}

#[test]
fn a_time_limit_ends_a_run_with_the_answer_so_far() {
    let endless = with(
        &read_json(&project("examples/multicore.json")),
        serde_json::json!({ "solver": { "trials": 1e14 } }),
    );
    let (status, output, _) = corelife(&["run", "-", "--time-limit", "0"], endless.to_string().as_bytes());
    assert!(
        status == 0 && output.starts_with("Mean life") && output.contains("stopped before its end"),
        "{output}"
    );
    assert_eq!(corelife(&["run", "-", "--time-limit", "soon"], b"").0, 2);
}
