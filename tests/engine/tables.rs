//! Missions and tests, as spreadsheets keep them.

use crate::support::*;
use corelife::formats::inspect::inspect;
use serde_json::{Value, json};

fn read(text: &str) -> Value {
    serde_json::to_value(inspect(text).unwrap_or_else(|message| panic!("{message}\n{text}"))).unwrap()
}

/// `rows` have a bar between their cells.
fn saved_in_every_way(rows: &[&str]) -> Vec<String> {
    let joined = |separator: &str, end: &str| {
        rows.iter().map(|row| row.replace('|', separator) + end).collect::<String>()
    };
    let quoted: String = rows.iter().map(|row| format!("\"{}\"\r\n", row.replace('|', "\",\""))).collect();
    let markdown: String = rows.iter().map(|row| format!("| {} |\n", row.replace('|', " | "))).collect();
    vec![
        joined("\t", "\r\n"),
        joined("\t", "\n").replace('.', ","),
        joined(",", "\n"),
        joined(", ", ",,\n\n"),
        format!("\u{feff}{quoted}"),
        format!("Lot 7, second run\n\n{}", joined("\t", "\n")),
        markdown,
    ]
}

#[test]
fn tests_read_the_same_however_they_were_saved() {
    let rows = [
        "Test|Tj (°C)|Vdd (V)|Sample size|Hours|Failures|Failure times (h)",
        "HTOL 1|125|1.15|77|1000|0|",
        "hot|150|1.25|40|500.5|4|12.5; 96-168 x3",
    ];
    let expected = json!([
        { "name": "HTOL 1", "kelvin": "125 °C", "volts": 1.15, "units": 77, "hours": 1000, "failures": 0 },
        { "name": "hot", "kelvin": "150 °C", "volts": 1.25, "units": 40, "hours": 500.5, "failures": [12.5, [96, 168], [96, 168], [96, 168]] },
    ]);
    for text in saved_in_every_way(&rows) {
        let found = read(&text);
        assert_eq!(
            (&found["kind"], &found["values"], &found["warnings"]),
            (&json!("tests"), &expected, &json!([])),
            "{text}"
        );
    }
}

#[test]
fn a_mission_reads_the_same_however_it_was_saved() {
    let rows = [
        "Mode|Time (%)|Ambient|Power factor|Starts",
        "cold start|12.5|-20 °C|0.5|300",
        "usual|87.5%|330 K||",
    ];
    let expected = json!([
        { "name": "cold start", "percent": 12.5, "ambient": "-20 °C", "powerScale": 0.5, "starts": 300 },
        { "name": "usual", "percent": 87.5, "ambient": 330 },
    ]);
    for text in saved_in_every_way(&rows) {
        let found = read(&text);
        assert_eq!((&found["kind"], &found["values"]), (&json!("mission"), &expected), "{text}");
    }
}

#[test]
fn units_are_converted_and_every_guess_is_said() {
    for (text, expected, said) in [
        (
            "temp;duration (days)\n85,5;2\nTotal;2\n",
            json!([{ "kelvin": "85.5 °C", "hours": 48 }]),
            "total on line 3",
        ),
        ("T,hours,colour\n350,10,red\n", json!([{ "kelvin": 350, "hours": 10 }]), "\"colour\""),
        ("Tj (°F),share\n212,1\n", json!([{ "kelvin": "100 °C", "percent": 100 }]), "fractions"),
        (
            "Mode,T,Time at temperature,x\n,°C,days,\n,85,2,\n",
            json!([{ "kelvin": "85 °C", "hours": 48 }]),
            "\"x\"",
        ),
        ("temperature hours\n85 10\n", json!([{ "kelvin": "85 °C", "hours": 10 }]), "read as °C"),
    ] {
        let found = read(text);
        assert_eq!(found["values"], expected);
        assert!(
            list(&found, "warnings").iter().any(|warning| warning.as_str().unwrap().contains(said)),
            "{found}"
        );
    }
}

#[test]
fn a_row_for_each_unit_gives_the_same_fit() {
    let scenario = example("qualification-times");
    let mut text = "Hours,Status,Count,Temperature\n".to_string();
    for test in list(&scenario, "tests") {
        let (kelvin, failures) = (test["kelvin"].as_str().unwrap(), list(test, "failures"));
        text.extend(failures.iter().map(|hours| format!("{hours},Failed,1,{kelvin}\n")));
        text += &format!("1000,Censored,{},{kelvin}\n", at(test, "units") - failures.len() as f64);
    }
    assert_eq!(read(&text)["values"], scenario["tests"]);
}

#[test]
fn a_trace_is_still_a_trace() {
    for text in [
        "time,temperature\n0,340\n1,350\n",
        "hours,block,temperature\n0,a,340\n1,a,350\n",
        "time temp0 temp1 status\n0 340 341 ok\n1 350 351 ok\n",
    ] {
        assert_eq!(read(text)["kind"], "trace", "{text}");
    }
}

#[test]
fn faults_in_a_table_are_given_with_their_line() {
    let texts = [
        "temp\tunits\thours\tfailures\n125\t77\t1,000\t0\n",
        "temp,units,hours,failures\n125,77,1,000,0\n",
        "temp,units,hours,failures\n125,77,1000,\n",
        "temp,units,hours,failures\n250,77,1000,0\n300,77,1000,0\n",
        "temp,units,hours,failures,failure times\n125,77,1000,3,10;20\n",
        "temp\tunits\thours\tfailure times\n125\t77\t1000\t24,42\n",
        "temp,units,hours,failure times\n125,77,1000,soon\n",
        "temp,hours,test hours\n85,1,2\n",
        "temp,hours\n85,3 V\n",
        "temp,hours,status\n85,100,1\n",
        "temp,hours per day\n85,2\n",
        "ambient,hours,starts/day\n85,2,10\n",
        "temp,hours\n",
    ];
    insta::assert_snapshot!(texts.map(|text| inspect(text).unwrap_err()).join("\n"));
}

#[test]
fn a_point_that_may_group_thousands_is_not_taken_for_a_decimal_one() {
    for separator in [";", "\t"] {
        let tests = |row: &str| format!("Tj (°C)|Units|Hours|Failures\n{row}\n").replace('|', separator);
        for (row, column) in [("150|77|1.000|0", "Hours"), ("150|1.200|500|0", "Units")] {
            let message = inspect(&tests(row)).unwrap_err();
            assert!(["Line 2", column, "thousands"].iter().all(|part| message.contains(part)), "{message}");
        }
        for (row, hours) in
            [("150.5|77|1.250|0", 1.25), ("150|77|1.2500|0", 1.25), ("150|77|1000.125|0", 1000.125)]
        {
            assert_eq!(read(&tests(row))["values"][0]["hours"], hours);
        }
    }
}

#[test]
fn a_cell_may_have_several_lines() {
    let text = "Lot,\"Tj\r\n(°C)\",Units,\"Time\n(days)\",Failures\r\n\"A\n\nagain\",150,77,2,0\r\n12\" a,150,7,1,0\n8\" b,150,7,1,";
    let found = read(&format!("{text}0"));
    assert_eq!(
        found["values"][0],
        json!({ "name": "A  again", "kelvin": "150 °C", "units": 77, "hours": 48, "failures": 0 })
    );
    assert_eq!(found["values"][2]["name"], "8\" b");
    assert!(inspect(text).unwrap_err().starts_with("Line 8:"));
}

#[test]
fn a_heading_of_a_trace_may_have_several_lines() {
    let trace =
        |separator: &str| read(&format!("\"alu{separator}(mW)\",\"fpu{separator}(W)\"\n500,2\n1500,3\n"));
    assert_eq!(trace("\r\n"), trace(" "));
    assert_eq!(trace("\n")["names"], json!(["alu", "fpu"]));
}

#[test]
fn failure_times_with_a_point_that_may_group_thousands_are_refused() {
    let tests = |times: &str| format!("Tj (°C)\tUnits\tHours\tFailure times\n150\t77\t2000\t{times}\n");
    let message = inspect(&tests("900; 1.200")).unwrap_err();
    assert!(["Line 2", "1.200", "thousands"].iter().all(|part| message.contains(part)), "{message}");
    assert_eq!(read(&tests("0.5; 1.200"))["values"][0]["failures"], json!([0.5, 1.2]));
}
