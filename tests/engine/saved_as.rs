//! A clean file, written again as editors and spreadsheets save it.

use corelife::formats::text::decode;

/// `clean` has single blanks between its cells. Each form comes back decoded, as a reader would get it.
pub fn every_form(clean: &str) -> Vec<(&'static str, String)> {
    let joined = |separator: &str, end: &str, cell: &dyn Fn(&str) -> String| -> String {
        clean
            .lines()
            .map(|line| line.split([' ', '\t']).map(cell).collect::<Vec<_>>().join(separator) + end + "\n")
            .collect()
    };
    let quoted = |cell: &str| format!("\"{cell}\"");
    let for_commas = |cell: &str| if cell.contains(',') { quoted(cell) } else { cell.to_string() };
    let decimal_comma =
        |cell: &str| if cell.parse::<f64>().is_ok() { cell.replace('.', ",") } else { cell.to_string() };
    let utf_16 = |bytes: fn(u16) -> [u8; 2]| {
        decode(format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect()).unwrap()
    };
    vec![
        ("byte-order mark", decode(format!("\u{feff}{clean}").into_bytes()).unwrap()),
        ("UTF-16 LE", utf_16(u16::to_le_bytes)),
        ("UTF-16 BE", utf_16(u16::to_be_bytes)),
        (
            "Windows-1252",
            decode(format!("Résumé of run\n{clean}").chars().map(|c| c as u8).collect()).unwrap(),
        ),
        ("CRLF", clean.replace('\n', "\r\n")),
        ("CR", clean.replace('\n', "\r")),
        ("no final newline", clean.trim_end().to_string()),
        ("blank rows", format!("\n \n{}", clean.replace('\n', "\n\n"))),
        ("title", format!("Results for run 7, second try\n\n{clean}")),
        ("tabs", joined("\t", "\t", &str::to_string)),
        ("runs of spaces", joined("   ", " ", &str::to_string)),
        ("commas", joined(",", "", &for_commas)),
        ("commas and spaces", joined(", ", "", &for_commas)),
        ("commas, padded and titled", format!("Export,,,\n,,,\n{}", joined(",", ",,", &for_commas))),
        ("semicolons", joined(";", "", &str::to_string)),
        ("semicolons and decimal commas", format!("sep=;\n{}", joined(";", "", &decimal_comma))),
        ("tabs and decimal commas", joined("\t", "", &decimal_comma)),
        ("commas and quoted decimal commas", joined(",", "", &|cell| for_commas(&decimal_comma(cell)))),
        ("quoted cells", joined(",", "", &quoted)),
        ("quoted cells between blanks", joined(" ", "", &quoted)),
    ]
}
