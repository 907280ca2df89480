use super::{format_estimate, table};
use corelife::fields::{format_number, round_to_digits};
use corelife::lifetime::Cooling;
use corelife::scenario::sensitivity::{Aim, Change, Effect, RankedBlock, RankedInput, Sensitivity};

fn format_gain(effect: &Effect) -> String {
    let marker = if effect.is_clear || effect.gain.abs() < 1e-9 { "" } else { "?" };
    format!("{:+.2}%{marker}", 100.0 * effect.gain)
}

fn input_row(RankedInput { input, changes, .. }: &RankedInput) -> [String; 4] {
    let side = |is_higher: bool| {
        let found = changes.iter().find(|change| (change.value > input.value) == is_higher);
        found.map_or(String::new(), |Change { value, effect, .. }| {
            format!("{}: {}", format_number(*value), effect.as_ref().map_or("refused".into(), format_gain))
        })
    };
    let kind = if input.is_assumption { " (assumed)" } else { "" };
    [format!("{}{kind}", input.path), format_number(input.value), side(false), side(true)]
}

fn block_row(RankedBlock { block, effect }: &RankedBlock) -> [String; 3] {
    let change = match block.cooling {
        Cooling::Power { from, to, .. } => {
            format!(
                "{} W to {} W",
                format_number(round_to_digits(from, 4)),
                format_number(round_to_digits(to, 4))
            )
        }
        Cooling::Temperature { kelvin, .. } => format!("{} K cooler", format_number(kelvin)),
    };
    [
        block.layer.map_or(block.name.clone(), |layer| format!("{} (layer {layer})", block.name)),
        change,
        format_gain(effect),
    ]
}

pub fn format_ranking(ranked: &Sensitivity) -> String {
    let name = if ranked.aim == Aim::PpmLife { "The requirement's ppm life" } else { "Mean life (MTTF)" };
    let tables = [
        table(["Input", "Now", "Lower", "Higher"], ranked.inputs.iter().map(input_row)),
        table(["Block to cool", "By", "Gain"], ranked.blocks.iter().map(block_row)),
    ];
    let mut notes = String::new();
    if tables.iter().any(|table| table.contains("%?")) {
        notes += &format!(
            "A ? marks a change within the error of sampling. All runs have the seed {}.\n",
            ranked.seed
        );
    }
    if ranked.left_out > 0 {
        notes += &format!("{} more entries of long lists were not tried.\n", ranked.left_out);
    }
    notes.extend(ranked.warnings.iter().map(|warning| format!("Warning: {warning}\n")));
    let headline = format!("{name}: {} {}\n", format_estimate(ranked.life), ranked.time_unit);
    let sections = [headline].into_iter().chain(tables).chain([notes]);
    sections.filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n")
}
