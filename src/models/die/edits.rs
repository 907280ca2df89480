//! Edits to individual blocks, which a scenario stores separately from its unmodified files.

use super::fields::EditInput;
use crate::fields::{Diagnostics, Input, List, Refused, closest_match, quote};
use crate::formats::names::MultiNameIndex;

/// Returns the block that each edit refers to. `layers` has each block's layer.
pub fn find_edited(
    edits: &Input<List<EditInput>>,
    names: &[String],
    layers: &[usize],
    diagnostics: &mut Diagnostics,
) -> Result<Vec<usize>, Refused> {
    let (edits, mut edited) = (edits.entries()?, Vec::new());
    if edits.is_empty() {
        return Ok(edited);
    }
    let (index, mut is_edited) =
        (MultiNameIndex::new(names.iter().map(String::as_str)), vec![false; names.len()]);
    for edit in edits {
        let (name, layer) = (edit.block.get()?, edit.layer.value()?);
        let (named, quoted) = (index.find(name), quote(name));
        let mut found =
            named.iter().copied().filter(|&block| layer.is_none_or(|layer| layers[block] == layer));
        let message = match (found.next(), found.next()) {
            (Some(block), None) if !is_edited[block] => {
                is_edited[block] = true;
                edited.push(block);
                continue;
            }
            (Some(_), None) => format!("{quoted} has an edit already."),
            (Some(_), Some(_)) => format!("Several layers have a block {quoted}. Give its layer too."),
            (None, _) if !named.is_empty() => format!("{quoted} is not on that layer."),
            (None, _) => {
                let near = closest_match(name, names.iter().map(String::as_str));
                let hint = near.map_or(String::new(), |near| format!(" Did you mean {}?", quote(near)));
                format!("This chip has no block {quoted}.{hint}")
            }
        };
        return Err(diagnostics.refuse(&edit.block, message));
    }
    Ok(edited)
}

/// Applies each edit's `passive` flag to its block in `edited`.
pub fn edit_passive(
    edits: &Input<List<EditInput>>,
    edited: &[usize],
    passive: &mut [bool],
    diagnostics: &mut Diagnostics,
) -> Result<(), Refused> {
    for (edit, &block) in edits.entries()?.into_iter().zip(edited) {
        passive[block] = edit.passive.value()?.unwrap_or(passive[block]);
    }
    if passive.contains(&false) {
        Ok(())
    } else {
        Err(diagnostics.refuse(edits, "Every block is passive, so this chip can never fail."))
    }
}
