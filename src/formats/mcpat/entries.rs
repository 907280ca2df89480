//! Parses a report's lines into entries. They are recognised by title, because pasting often loses the indentation.

use super::apportion::Part;
use crate::fields::{format_number, quote};
use crate::formats::cells::physical_lines;
use crate::formats::numbers::read_number;
use crate::formats::text::text_prefix;

const METRICS: [&str; 5] = [
    "Area",
    "Runtime Dynamic",
    "Subthreshold Leakage",
    "Subthreshold Leakage with power gating",
    "Gate Leakage",
];
const AREA: usize = 0;
const DYNAMIC: usize = 1;
const LEAKAGE: usize = 2;
const GATED_LEAKAGE: usize = 3;
const GATE_LEAKAGE: usize = 4;
/// In mm² or W.
const MAX_METRIC: f64 = 1e6;
/// For scale, 1,024 heterogeneous cores in full detail have about 50,000 entries.
const MAX_ENTRIES: usize = 200_000;
const TOTALS: &str = "Processor";

/// A title, and the `Name = number unit` lines under it.
pub struct Entry<'a> {
    /// The text before the colon.
    pub title: &'a str,
    /// The text after the colon, such as "64 cores".
    pub remark: &'a str,
    pub line: usize,
    /// The line number and text of each of the [`METRICS`]. Only those that are used are parsed as numbers.
    metrics: [Option<(usize, &'a str)>; 5],
    is_gated: bool,
}

/// The entries between two rows of asterisks. The first is the parent of the others.
pub type Section<'a> = Vec<Entry<'a>>;

pub struct Report<'a> {
    /// The sections in order. The first holds the totals.
    pub sections: Vec<Section<'a>>,
    /// Whether the print level calls for a section for each kind of unit.
    pub has_details: bool,
    /// Whether a row of asterisks follows the last metric.
    pub is_closed: bool,
    last_line: usize,
}

/// Returns the non-empty lines, numbered from 1, without the quotes and separators that a spreadsheet adds.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '"' | ',' | ';' | '\u{feff}' | '\u{200b}');
    let all = physical_lines(text);
    (1..).zip(all.map(move |line| line.trim_matches(is_padding))).filter(|(_, line)| !line.is_empty())
}

fn has_same_words(text: &str, words: &str) -> bool {
    text.split_whitespace().eq(words.split_whitespace())
}

/// Whether a line is an entry's title. Other text within a section is a warning or a fork's debug output.
fn is_title(line: &str) -> bool {
    const WITHOUT_COLON: [&str; 6] =
        ["L2", "L3", "NOC", "BUSES", "First Level Directory", "Second Level Directory"];
    line.ends_with(':') || line.starts_with("Total ") || WITHOUT_COLON.contains(&line)
}

/// Whether `text` is a McPAT report. Searches well past the first lines, because warnings may precede the report.
pub fn is_report(text: &str) -> bool {
    let head = text_prefix(text, 200_000);
    head.contains("Runtime Dynamic") && head.contains("mm")
        || head.contains("McPAT (version") && lines(head).any(|(_, line)| line.starts_with("McPAT (version"))
}

impl Entry<'_> {
    pub fn error(&self, message: &str) -> String {
        format!("Line {}: {} {message}", self.line, quote(self.title))
    }

    fn metric(&self, index: usize) -> Result<f64, String> {
        let (name, unit) = (METRICS[index], if index == AREA { "mm^2" } else { "W" });
        let Some((line, text)) = self.metrics[index] else {
            return Err(self.error(&format!("has no line for its {name}.")));
        };
        let number = text.strip_suffix(unit).or(text.strip_suffix("mm²").filter(|_| index == AREA));
        let reason = match number.map(str::trim_end) {
            None => format!("it must be a number in {unit}, not {}.", quote(text)),
            Some("nan" | "-nan" | "-nan(ind)") if index >= LEAKAGE => return Ok(0.0),
            Some(number) => match read_number(number, None, || None) {
                Ok(number @ 0.0..=MAX_METRIC) => return Ok(number),
                Ok(number) => format!("it must be from 0 to 1e6, not {}.", format_number(number)),
                Err(reason) => reason,
            },
        };
        Err(format!("Line {line}, {name} of {}: {reason}", quote(self.title)))
    }

    pub fn area(&self) -> Result<f64, String> {
        self.metric(AREA)
    }

    fn leakage_index(&self) -> usize {
        if self.is_gated && self.metrics[GATED_LEAKAGE].is_some() { GATED_LEAKAGE } else { LEAKAGE }
    }

    /// Returns the line number of the subthreshold leakage, if its value is NaN.
    pub fn nan_leakage_line(&self) -> Option<usize> {
        self.metrics[self.leakage_index()].filter(|(_, text)| text.contains("nan")).map(|(line, _)| line)
    }

    /// Returns one of the entry's `copies`. McPAT prints area and leakage per copy, but dynamic power for all copies.
    pub fn per_copy(&self, copies: usize, name: &str) -> Result<Part, String> {
        let area = self.area()?;
        // McPAT prints no gate leakage for some of a core's units, so theirs stays in the core's remainder.
        let lacks_gate = self.title.ends_with(" Unit") && self.metrics[GATE_LEAKAGE].is_none();
        let gate = if lacks_gate { 0.0 } else { self.metric(GATE_LEAKAGE)? };
        let watts = self.metric(DYNAMIC)? / copies as f64 + self.metric(self.leakage_index())? + gate;
        Ok(Part { name: name.into(), area, watts })
    }

    fn has_metrics(&self) -> bool {
        self.metrics.iter().any(Option::is_some)
    }
}

impl<'a> Report<'a> {
    pub fn read(text: &'a str, is_gated: bool) -> Result<Self, String> {
        let mut report = Self { sections: Vec::new(), has_details: false, is_closed: true, last_line: 1 };
        let (mut section, mut entries): (Section, usize) = (Vec::new(), 0);
        for (line, text) in lines(text) {
            let (title, remark) = text.split_once(':').unwrap_or((text, ""));
            let has_begun = !report.sections.is_empty() || !section.is_empty();
            report.last_line = line;
            if title == TOTALS && has_begun {
                return Err(format!("Line {line}: a second report starts here. Give one at a time."));
            } else if title != TOTALS && !has_begun {
                let level = text.split_once("print level is ").and_then(|(_, rest)| rest.chars().next());
                report.has_details |= matches!(level, Some('2'..='9'));
            } else if text.starts_with("***") {
                report.finish_section(std::mem::take(&mut section));
                report.is_closed = true;
            } else if let Some((name, value)) = text.split_once('=') {
                let metric = METRICS.iter().position(|known| has_same_words(name, known));
                let Some((entry, metric)) = section.last_mut().zip(metric) else { continue };
                report.is_closed = false;
                if entry.metrics[metric].replace((line, value.trim_start())).is_some() && metric == AREA {
                    return Err(
                        entry.error(&format!("has a second area on line {line}. A title is missing there."))
                    );
                }
            } else if !section.is_empty() && !is_title(text) {
                continue;
            } else if entries < MAX_ENTRIES {
                let metrics = [None; 5];
                section.push(Entry { title: title.trim_end(), remark, line, metrics, is_gated });
                entries += 1;
            } else {
                return Err(format!("Line {line}: the report has more than the limit of 200,000 entries."));
            }
        }
        report.finish_section(section);
        report.has_details |= report.sections.len() > 1;
        match report.sections.first() {
            Some(totals) if totals[0].title == TOTALS => Ok(report),
            _ => Err(report.truncated_error("it has no totals under \"Processor:\"")),
        }
    }

    fn finish_section(&mut self, mut section: Section<'a>) {
        section.retain(Entry::has_metrics);
        if !section.is_empty() {
            self.sections.push(section);
        }
    }

    pub fn has_gating(&self) -> bool {
        self.sections[0][0].metrics[GATED_LEAKAGE].is_some()
    }

    /// Returns the error message for a truncated or damaged report. `evidence` is a clause that gives the evidence.
    pub fn truncated_error(&self, evidence: &str) -> String {
        format!(
            "The report ends on line {}, and is cut off or damaged: {evidence}. Give all of McPAT's output.",
            self.last_line
        )
    }
}
