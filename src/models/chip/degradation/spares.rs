//! Which tiles start as spares.

use super::fields::DegradationInput;
use crate::fields::{Diagnostics, NoticeCode, Refused, quote, quote_list};
use crate::models::die::Tiling;

/// Returns whether `name` is a variant spelling of `tile`, whose numbers it shares: its letters are the same or generic.
fn is_spelling_of(name: &str, tile: &str) -> bool {
    let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
    ["", "t", "tile", "c", "core", &letters(tile)].contains(&letters(name).as_str())
}

pub fn read_spares(
    input: &DegradationInput,
    tiling: &Tiling,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<usize>, Refused> {
    let (tiles, active) = (tiling.tiles.len(), input.active.value()?);
    if let Some(active) = active.filter(|&active| active > tiles) {
        diagnostics.refuse(&input.active, format!("Must be at most the {tiles} tiles, not {active}."));
    }
    let listed = &input.spare_tiles;
    let Some(names) = listed.get()? else { return Ok((active.unwrap_or(tiles)..tiles).collect()) };
    let mut spares = Vec::new();
    for name in names {
        let name = name.get()?;
        match tiling.find(name) {
            Some(tile) if !spares.contains(&tile) => {
                spares.push(tile);
                let tile_name = &tiling.tiles[tile].name;
                if !is_spelling_of(name, tile_name) {
                    let [name, tile_name] = [name, tile_name].map(|name| quote(name));
                    let message = format!(
                        "In spareTiles, {name} is no tile's name. It is taken for {tile_name}, which has its number."
                    );
                    diagnostics.notice(NoticeCode::UnmatchedName, listed, message);
                }
            }
            Some(_) => {
                diagnostics.refuse(listed, format!("{} is given twice.", quote(name)));
            }
            None => {
                let known = quote_list(tiling.tiles.iter().map(|tile| tile.name.as_str()));
                diagnostics
                    .refuse(listed, format!("There is no tile {}. The tiles are {known}.", quote(name)));
            }
        }
    }
    if let Some(active) = active
        && diagnostics.problems.is_empty()
        && active + spares.len() != tiles
    {
        let (expected, given) = (tiles - active, spares.len());
        let message =
            format!("With {active} of the {tiles} tiles active, there are {expected} spares, not {given}.");
        diagnostics.refuse(listed, message);
    }
    Ok(spares)
}
