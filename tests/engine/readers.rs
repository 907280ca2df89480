use crate::chip::chip;
use crate::command_line::corelife;
use crate::saved_as::every_form;
use crate::support::*;
use corelife::formats::inspect::{inspect, preview};
use corelife::formats::text::decode;
use proptest::prelude::*;
use serde_json::{Value, json};

const FILES: [(&str, &str); 12] = [
    ("floorplan", "Core_1,1 .009 0.003 0 0\nL2 2.5E-03 0.003 .009 0 1.75e6 0.01\nX 0.001 0.003 0.0115 0\n"),
    ("floorplan", "X 0.001 0.002\n7 0.002 0.002\nfpu 0.002 0.002\nalu 0.002 0.002\n"),
    ("trace", "Core_1,1 L2 X\n1.5 2.25 3\n4 5.125 6\n"),
    ("trace", "time a b\n-1 9 9\n0 1.5 2\n0.5 3 4.75\n"),
    ("trace", "only\n1.5\n2.5\n"),
    ("steady", "Core_1,1 350.25\nL2 340.5\niface_L2 330\nhsp_L2 329\nhsink_L2 328\ninode_0 320\n"),
    ("package", "-t_chip 0.00015\n-r_convec 0.25\n-p_chip 1.75e6\n-leakage_used 1\n-init_file (null)\n"),
    ("floorplan", "UnitName X Y Length(mm) Width(mm)\na 0 0 1.5 2\nb 1.5 0 2.25 2\n"),
    ("trace", "a(mW) time_ms b\n1500 0 2\n3000 0.5 4.75\n"),
    ("trace", "UnitName Power Power1\na 1.5 2\nb 3 4.75\n"),
    ("trace", "a 350.5\nb 340\na 351\nb 341.25\n"),
    ("agingTable", "X 900.5 600\n0 0 350.25\n1 550 0\n"),
];

fn inspected(text: &str) -> Value {
    json!(inspect(text).unwrap_or_else(|message| panic!("{message}\n{text}")))
}

#[test]
fn every_kind_reads_the_same_however_it_was_saved() {
    for (kind, clean) in FILES {
        let expected = inspected(clean);
        assert_eq!(expected["kind"], kind);
        for (form, text) in every_form(clean) {
            assert_eq!(inspected(&text), expected, "{form}:\n{text}");
        }
    }
}

#[test]
fn inspect_prints_what_was_understood() {
    let outputs = FILES.map(|(_, text)| corelife(&["inspect", "-", "--json"], text.as_bytes()).1);
    insta::assert_snapshot!(
        outputs.concat() + &corelife(&["inspect", "tests/reference/inputs/tiles-4x4.ttrace"], b"").1
    );
}

#[test]
fn headers_comments_and_letter_case_change_nothing() {
    let life = |floorplan: &str, steady: &str| {
        run(&chip(floorplan, json!({ "temperatures": { "text": steady } })))["mttf"].clone()
    };
    let dressed =
        "# 1 2 3\nname,width,height,left,bottom\nalu,0.001,0.001,0,0 # fast\nfpu,0.002,0.001,0.001,0";
    assert_eq!(
        life(dressed, "Unit\tSteady(Kelvin)\nFPU\t340\nAlu\t350"),
        life("alu 0.001 0.001 0 0\nfpu 0.002 0.001 0.001 0", "alu 350\nfpu 340")
    );
}

#[test]
fn real_overlaps_and_spare_columns_are_warned_of_and_rounding_is_not() {
    let warnings = |left: &str, power: &str| {
        let floorplan = format!("a 0.001033 0.001 0 0\nb 0.001 0.001 {left} 0");
        run(&chip(&floorplan, json!({ "power": { "text": power } })))["warnings"].to_string()
    };
    assert_eq!(warnings("0.001032", "a b\n1 1"), "[]");
    assert!(
        warnings("0.0009", "a b\n1 1").contains("overlap")
            && warnings("0.001033", "a b tsv\n1 1 1").contains("tsv")
    );
}

fn read_every_way(bytes: Vec<u8>) -> Result<(), TestCaseError> {
    let Ok(text) = decode(bytes) else { return Ok(()) };
    let _ = preview(&text, false);
    if let Err(message) = inspect(&text) {
        prop_assert!(message.ends_with(['.', ')']), "{}", message);
    }
    let file = json!({ "text": text });
    let steady = json!({ "text": FILES[5].1 });
    for scenario in [
        chip(&text, json!({ "temperatures": steady })),
        chip("L2 0.001 0.001", json!({ "temperatures": file })),
        chip("L2 0.001 0.001", json!({ "temperatures": steady, "package": file })),
        json!({ "version": 1, "model": "multicore", "agingTable": file, "period": 5, "solver": { "trials": 8 } }),
    ] {
        prop_assert!(
            try_run(&scenario)
                .map_or_else(|problems| !problems.is_empty(), |report| at(&report, "mttf.value") > 0.0)
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn no_bytes_make_a_reader_panic(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        read_every_way(bytes)?;
    }

    #[test]
    fn no_damage_to_a_file_makes_a_reader_panic(
        file in prop::sample::select(&FILES[..]),
        damage in prop::collection::vec((any::<prop::sample::Index>(), 0..6usize, "[\"#,;\t\r\n .eX0-9é\u{a0}\u{2009}-]{0,4}|1e308|-1e308|nan|1e-320"), 1..5),
    ) {
        let mut bytes = file.1.as_bytes().to_vec();
        for (place, length, insert) in damage {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..(start + length).min(bytes.len()), insert.bytes());
        }
        read_every_way(bytes)?;
    }
}

/// `start`, and then `motif` again and again up to a few megabytes. Each `@` becomes the repeat's number.
fn repeated(start: &str, motif: &str) -> String {
    let mut text = start.to_string();
    for repeat in 0..READ_IN_ONE_PASS / motif.len().max(8) {
        text += &motif.replace('@', &repeat.to_string());
    }
    text
}

/// In bytes. A reader whose time grew with the square of the size would take hours over this, and never pass.
const READ_IN_ONE_PASS: usize = 1_000_000;

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_long_run_of_any_motif_gives_a_reading_or_a_message(
        file in prop::sample::select(&FILES[..]),
        kept in any::<prop::sample::Index>(),
        motif in "([\"#,;\t\r\n .eXé@-]|1|1,5|b@ |1e-3 |\"\"|-t_chip |\n@ ){1,9}",
    ) {
        let text = repeated(&file.1[..kept.index(file.1.len() + 1)], &motif);
        if let Err(message) = inspect(&text) {
            prop_assert!(message.ends_with(['.', ')']) && message.len() < 1000, "{}", message);
        }
    }
}

#[test]
fn the_most_blocks_are_read_however_they_lie() {
    let warnings = |place: &dyn Fn(usize) -> String| {
        let floorplan: String =
            (0..20_000).map(|block| format!("b{block} 0.01 1e-5 {}\n", place(block))).collect();
        inspected(&floorplan)["warnings"].to_string()
    };
    assert_eq!(warnings(&|block| format!("{}e-2 {}e-5", block % 4, block / 4)), "[]");
    assert!(warnings(&|_| "0 0".into()).contains("Over 100,000 pairs of blocks overlap"));
}
