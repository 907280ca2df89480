//! Converts a report's entries into the parts of each tile and the shared parts.

use super::apportion::Part;
use super::entries::{Entry, Report, Section};
use crate::fields::{Notice, NoticeCode, format_number, quote};

const MAX_COPIES: usize = 1024;
/// The relative tolerance for values that should agree. A larger difference is not just rounding.
const TOLERANCE: f64 = 0.01;
/// A looser tolerance within a core, because McPAT's units never quite sum to their core.
const CORE_TOLERANCE: f64 = 0.2;

/// Each core unit's title and block name.
const CORE_UNITS: [(&str, &str); 6] = [
    ("Instruction Fetch Unit", "fetch"),
    ("Renaming Unit", "rename"),
    ("Execution Unit", "execute"),
    ("Load Store Unit", "load_store"),
    ("Memory Management Unit", "MMU"),
    ("L2", "L2"),
];

/// Each shared unit's title after "Total ", section title and block name.
const SHARED_UNITS: [(&str, &str, &str); 9] = [
    ("L2s", "L2", "L2"),
    ("L3s", "L3", "L3"),
    ("First Level Directory", "First Level Directory", "L1_directory"),
    ("Second Level Directory", "Second Level Directory", "L2_directory"),
    ("MCs", "Memory Controller", "memory_controller"),
    // McPAT may print no section for these.
    ("Flash/SSD Controllers", "", "flash_controller"),
    ("NIUs", "NIU", "NIU"),
    ("PCIes", "PCIe", "PCIe"),
    (NETWORKS, "", "interconnect"),
];
const CORES: &str = "Total Cores";
const NETWORKS: &str = "NoCs (Network/Bus)";

pub struct Parts {
    pub tiles: Vec<Vec<Part>>,
    pub shared: Vec<Part>,
}

/// Returns the count in a title such as "Total Cores: 64 cores".
fn printed_count(total: &Entry) -> Option<usize> {
    total.remark.split_whitespace().next()?.parse().ok()
}

/// Returns the number of units of area `unit_area` that make up `all`, if it is a whole number within tolerance.
fn copies_in(all: f64, unit_area: f64) -> Option<usize> {
    let copies = (all / unit_area).round();
    (copies >= 1.0 && (copies * unit_area - all).abs() <= TOLERANCE * all).then_some(copies as usize)
}

/// Returns the sections with one of `titles`, which break down `total`. The lowest print levels have none.
fn detail_sections<'a>(
    report: &'a Report,
    total: &Entry,
    titles: &[&str],
) -> Result<Vec<&'a Section<'a>>, String> {
    let found: Vec<&Section> =
        report.sections.iter().filter(|section| titles.contains(&section[0].title)).collect();
    if found.is_empty() && report.has_details && !titles[0].is_empty() {
        return Err(report.truncated_error(&format!(
            "{} on line {} has no section",
            quote(total.title),
            total.line
        )));
    }
    Ok(found)
}

/// Returns the number of units that each of `sections` represents. McPAT prints identical units once.
fn copies_per_section(report: &Report, total: &Entry, sections: &[&Section]) -> Result<usize, String> {
    let mut area = 0.0;
    for section in sections {
        area += section[0].area()?;
    }
    let (all, printed) = (total.area()?, printed_count(total));
    let fits = |&copies: &usize| {
        (copies == 1 || sections.len() == 1) && printed.is_none_or(|count| count == copies * sections.len())
    };
    copies_in(all, area).filter(fits).ok_or_else(|| {
        let (title, line, all, area) =
            (quote(total.title), total.line, format_number(all), format_number(area));
        let count = printed.map_or(String::new(), |count| format!(" in {count} units"));
        let evidence = format!(
            "{title} on line {line} has {all} mm²{count}, and its sections have {area} mm² in {}",
            sections.len()
        );
        report.truncated_error(&evidence)
    })
}

/// Scales the parts in `groups` to sum to `total`, the area and power of `entry`. Adds a notice if the relative mismatch
/// exceeds `share` and there is no notice yet.
fn scale_to_total(
    entry: &Entry,
    total: &Part,
    groups: &mut [Vec<Part>],
    tolerance: f64,
    notices: &mut Vec<Notice>,
) {
    let rest = total.minus(&groups.concat());
    let is_mismatched =
        rest.area.abs() > tolerance * total.area || rest.watts.abs() > tolerance * total.watts;
    if is_mismatched && notices.is_empty() {
        let [area, watts, total_area, total_watts] =
            [total.area - rest.area, total.watts - rest.watts, total.area, total.watts].map(format_number);
        let message = format!(
            "{} on line {} has {total_area} mm² and {total_watts} W, and its parts have {area} mm² and {watts} W. \
             They are scaled to it. Check the report.",
            quote(entry.title),
            entry.line
        );
        notices.push(Notice::new(NoticeCode::UnevenShares, message).on_line(entry.line));
    }
    total.distribute_over(groups);
}

fn core_parts(section: &Section, copies: usize, notices: &mut Vec<Notice>) -> Result<Vec<Part>, String> {
    let (core, mut parts) = (section[0].per_copy(copies, "")?, Vec::new());
    if !core.is_present() {
        return Err(section[0].error("has no area."));
    }
    for (title, name) in CORE_UNITS {
        if let Some(unit) = section.iter().find(|entry| entry.title == title) {
            parts.push(unit.per_copy(copies, name)?);
        }
    }
    core.add_remainder(&mut parts, "other");
    scale_to_total(&section[0], &core, std::slice::from_mut(&mut parts), CORE_TOLERANCE, notices);
    Ok(parts)
}

fn read_cores(report: &Report, notices: &mut Vec<Notice>) -> Result<Vec<Vec<Part>>, String> {
    let Some(total) = report.sections[0].iter().find(|entry| entry.title == CORES) else {
        return Err(report.sections[0][0].error("has no \"Total Cores\"."));
    };
    let Some(count) = printed_count(total).filter(|count| (1..=MAX_COPIES).contains(count)) else {
        return Err(total.error(&format!("must count from 1 to {MAX_COPIES} cores.")));
    };
    let (all, sections) = (total.per_copy(1, "all")?, detail_sections(report, total, &["Core"])?);
    if !all.split(count).is_present() {
        return Err(total.error("has no area."));
    }
    if sections.is_empty() {
        return Ok(vec![vec![all.split(count)]; count]);
    }
    let (copies, mut tiles) = (copies_per_section(report, total, &sections)?, Vec::new());
    for section in sections {
        tiles.resize(tiles.len() + copies, core_parts(section, copies, notices)?);
    }
    scale_to_total(total, &all, &mut tiles, TOLERANCE, notices);
    Ok(tiles)
}

/// Returns a network's parts: the whole network, or one part per router with its links. The section holds the total.
fn network_parts(section: &Section, copies: usize) -> Result<Vec<Part>, String> {
    let whole = section[0].per_copy(copies, "bus")?;
    if section[0].title != "NOC" {
        return Ok(vec![whole]);
    }
    let mut unit_area = 0.0;
    for entry in section.iter().filter(|entry| ["Router", "Per Router Links"].contains(&entry.title)) {
        unit_area += entry.area()?;
    }
    let routers = copies_in(whole.area, unit_area).filter(|&count| count <= MAX_COPIES).unwrap_or(1);
    Ok(vec![Part { name: "router".into(), ..whole.split(routers) }; routers])
}

/// Returns the units that make up one entry of the totals, grouped by section.
fn units_of(report: &Report, total: &Entry) -> Result<Vec<Vec<Part>>, String> {
    let kind = total.title.trim_start_matches("Total ");
    let known = SHARED_UNITS.into_iter().find(|unit| unit.0 == kind);
    // A fork of McPAT may have units of its own.
    let fallback_name = kind.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let (_, title, name) = known.unwrap_or((kind, "", &fallback_name));
    let all = total.per_copy(1, name)?;
    if !all.is_present() {
        return Ok(Vec::new());
    }
    let sections = detail_sections(
        report,
        total,
        if kind == NETWORKS { &["NOC", "BUSES"] } else { std::slice::from_ref(&title) },
    )?;
    let copies = if sections.is_empty() {
        printed_count(total).unwrap_or(1)
    } else {
        copies_per_section(report, total, &sections)?
    };
    let mut groups = Vec::new();
    if sections.len() < 2 && kind != NETWORKS || sections.is_empty() {
        let count = if (1..=MAX_COPIES).contains(&copies) { copies } else { 1 };
        groups.push(vec![all.split(count); count]);
    } else {
        for section in sections {
            groups.push(if kind == NETWORKS {
                network_parts(section, copies)?
            } else {
                vec![section[0].per_copy(1, name)?]
            });
        }
    }
    all.distribute_over(&mut groups);
    Ok(groups)
}

/// Makes duplicate names unique by numbering them.
fn make_names_unique(parts: &mut [Part]) {
    let names: Vec<String> = parts.iter().map(|part| part.name.clone()).collect();
    for (index, part) in parts.iter_mut().enumerate() {
        let count = |names: &[String]| names.iter().filter(|&name| *name == part.name).count();
        if count(&names) > 1 {
            part.name = format!("shared_{}_{}", part.name, count(&names[..index]));
        }
    }
}

impl Parts {
    pub fn from_report(report: &Report, notices: &mut Vec<Notice>) -> Result<Self, String> {
        let truncated = || {
            let last = report.sections.iter().flatten().last().map_or("", |entry| entry.title);
            report.truncated_error(&format!(
                "it ends within {}, before the closing row of asterisks",
                quote(last)
            ))
        };
        if report.is_closed {
            return Self::read(report, notices);
        }
        // Totals pasted without the closing asterisks are accepted as complete if they add up.
        let mut mismatches = Vec::new();
        let parts = Self::read(report, &mut mismatches).ok();
        parts.filter(|_| !report.has_details && mismatches.is_empty()).ok_or_else(truncated)
    }

    fn read(report: &Report, notices: &mut Vec<Notice>) -> Result<Self, String> {
        let (processor, totals) = (&report.sections[0][0], &report.sections[0][1..]);
        let (total, mut tiles, mut shared) =
            (processor.per_copy(1, "")?, read_cores(report, notices)?, Vec::new());
        if !total.is_present() || totals.len() > 2 * SHARED_UNITS.len() {
            return Err(processor.error("must have an area, and at most 18 kinds of unit."));
        }
        for kind in totals.iter().filter(|entry| entry.title != CORES) {
            for units in units_of(report, kind)? {
                let is_router = |part: &Part| part.name == "router";
                if units.len() == tiles.len() && is_router(&units[0]) && !tiles[0].iter().any(is_router) {
                    tiles.iter_mut().zip(units).for_each(|(tile, router)| tile.push(router));
                } else {
                    shared.extend(units);
                }
            }
        }
        if shared.len() > 4 * MAX_COPIES {
            return Err(processor.error("has more than the limit of 4,096 shared units."));
        }
        make_names_unique(&mut shared);
        tiles.push(shared);
        scale_to_total(processor, &total, &mut tiles, TOLERANCE, notices);
        if let Some(line) = processor.nan_leakage_line() {
            let message = format!(
                "The whole chip's leakage on line {line} is nan. It is taken as none, which makes the life longer."
            );
            notices.push(Notice::new(NoticeCode::Placeholder, message).on_line(line));
        }
        let shared = tiles.pop().unwrap_or_default();
        Ok(Self { tiles, shared })
    }
}
