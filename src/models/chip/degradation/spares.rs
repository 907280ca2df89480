//! Which tiles start as spares, and what becomes of their power.

use crate::fields::{Checked, Problems, quote, quote_some, to_digits};
use crate::models::die::{Die, Tiling};

pub fn read(fields: &Checked, tiling: &Tiling, problems: &mut Problems) -> Option<Vec<usize>> {
    let (tiles, active) = (tiling.tiles.len(), fields.count("active"));
    if active > Some(tiles) {
        problems.add("degradation.active", format!("Must be at most the {tiles} tiles, not {}.", active?));
    }
    if !fields.get("spareTiles").is_given() {
        return Some((active.unwrap_or(tiles)..tiles).collect());
    }
    let mut spares = Vec::new();
    for name in fields.list("spareTiles")? {
        let name = name.as_text()?;
        match tiling.find(name) {
            Some(tile) if !spares.contains(&tile) => spares.push(tile),
            Some(_) => problems.add("degradation.spareTiles", format!("{} is given twice.", quote(name))),
            None => {
                let known = quote_some(tiling.tiles.iter().map(|tile| tile.name.as_str()));
                problems.add(
                    "degradation.spareTiles",
                    format!("There is no tile {}. The tiles are {known}.", quote(name)),
                );
            }
        }
    }
    if let Some(active) = active.filter(|active| active + spares.len() != tiles && problems.is_empty()) {
        problems.add(
            "degradation.spareTiles",
            format!(
                "With {active} of the {tiles} tiles active, there are {} spares, not {}.",
                tiles - active,
                spares.len()
            ),
        );
    }
    Some(spares)
}

/// Turns the die and `watts` into those of the fresh chip.
pub fn switch_off(spares: &[usize], keep_work: bool, tiling: &Tiling, die: &mut Die, watts: &mut [f64]) {
    let patterns = tiling.patterns(die, watts);
    let mut freed = 0.0;
    for &block in spares.iter().flat_map(|&tile| &tiling.tiles[tile].core) {
        freed += std::mem::take(&mut watts[block]);
        die.dormant[block] = true;
    }
    if keep_work {
        let each = freed / (tiling.tiles.len() - spares.len()) as f64;
        let active = (0..tiling.tiles.len()).filter(|tile| !spares.contains(tile));
        active.flat_map(|tile| &patterns[tile]).for_each(|&(block, share)| watts[block] += each * share);
    } else if freed > 0.0 {
        die.warnings.push(format!(
            "The {} W given for the spare cores ({}) are unused: no core does that work, unless keepWork is set.",
            to_digits(freed, 3),
            quote_some(spares.iter().map(|&tile| tiling.tiles[tile].name.as_str()))
        ));
    }
}
