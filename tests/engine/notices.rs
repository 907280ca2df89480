use crate::chip::chip;
use crate::support::*;
use serde_json::{Value, json};

/// Each notice's code, path and line.
pub fn notices(report: &Value) -> Value {
    let brief = |notice: &Value| json!([notice["code"], notice["path"], notice["line"]]);
    list(report, "notices").iter().map(brief).collect()
}

#[test]
fn a_notice_has_its_code_its_field_and_its_line_and_warnings_are_the_messages() {
    let floorplan = "# two blocks\na 0.002 0.002 0 0\nb 0.002 0.002 0.001 0\n";
    let files =
        json!({ "power": { "text": "a b c\n1 1 1" }, "package": { "text": "-r_convec 1\n\n-dtm_used 1" } });
    let report = run(&chip(floorplan, files));
    let expected = json!([
        ["ignoredSetting", "package.file", 3],
        ["overlappingBlocks", "floorplan", 2],
        ["unusedColumn", "power", null],
    ]);
    assert_eq!(notices(&report), expected);
    assert!(list(&report, "notices").iter().map(|notice| &notice["message"]).eq(list(&report, "warnings")));
}

#[test]
fn the_manual_lists_every_code() {
    let read = |path| std::fs::read_to_string(project(path)).unwrap();
    let (source, manual) = (read("src/fields/notice.rs"), read("docs/notices.md").to_lowercase());
    let variants = source.split("pub enum NoticeCode {").nth(1).unwrap().split('}').next().unwrap();
    let codes: Vec<&str> = variants.lines().map(str::trim).filter(|line| !line.starts_with("//")).collect();
    assert!(codes.len() > 20);
    for code in codes.into_iter().filter_map(|line| line.strip_suffix(',')) {
        assert!(manual.contains(&format!("`{}`", code.to_lowercase())), "{code} is not in docs/notices.md");
    }
}
