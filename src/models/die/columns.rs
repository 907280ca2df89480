//! Matching a floorplan's blocks with the columns of a file of power or temperatures.

use super::Die;
use super::trace_file::TraceFile;
use crate::fields::{Notice, NoticeCode, quote_list};
use crate::formats::names::MultiNameIndex;
use crate::formats::trace::split_layer;
use itertools::Itertools;

/// For each block, its column if it has one.
type Matching = Vec<Option<usize>>;

/// Matches blocks to `names`, which are (column index, name) pairs. Blocks that share a name take columns in order.
fn match_names(blocks: &[String], names: &[(usize, &str)]) -> Matching {
    let (index, mut taken) =
        (MultiNameIndex::new(names.iter().map(|named| named.1)), vec![false; names.len()]);
    let mut take = |block: &String| {
        index.find(block).iter().find(|&&position| !std::mem::replace(&mut taken[position], true))
    };
    blocks.iter().map(|block| Some(names[*take(block)?].0)).collect()
}

fn indexed(names: &[String]) -> Vec<(usize, &str)> {
    names.iter().map(String::as_str).enumerate().collect()
}

/// Strips unit suffixes, as in `alu_W`, where only the floorplan can show that the letter is a unit.
fn without_unit_suffixes(names: &[String]) -> Vec<(usize, &str)> {
    let stem =
        |name| ["_W", "_K", "_C", " W", " K", " C"].iter().find_map(|unit| str::strip_suffix(name, unit));
    indexed(names).into_iter().map(|(column, name)| (column, stem(name).unwrap_or(name))).collect()
}

impl TraceFile {
    /// Returns each block's column index. Only `optional` blocks may have none. `quantity_name` names the file's
    /// quantity in messages.
    pub fn match_columns(
        &self,
        die: &Die,
        optional: &dyn Fn(usize) -> bool,
        quantity_name: &str,
        notices: &mut Vec<Notice>,
    ) -> Result<Matching, String> {
        let blocks = &die.plan.names[..];
        if let Some(error) = self.duplicate_error.as_ref().filter(|_| !die.is_stack) {
            return Err(error.clone());
        }
        let is_complete =
            |matching: &Matching| (0..blocks.len()).all(|block| matching[block].is_some() || optional(block));
        let mut matching = match_names(blocks, &indexed(&self.names));
        if !is_complete(&matching) {
            // The remaining rows of a stack's steady-state file belong to its unpowered layers.
            let by_layer = if die.is_stack {
                let named = |(name, layer): (&String, &usize)| format!("layer_{layer}_{name}");
                let names: Vec<String> = blocks.iter().zip(&*die.thermal.block_layers).map(named).collect();
                Some(match_names(&names, &indexed(&self.names))).filter(is_complete)
            } else {
                self.match_hottest_layer(blocks, &is_complete, quantity_name, notices)
            };
            if let Some(matching) = by_layer {
                return Ok(matching);
            }
            let others = [indexed(&self.headings), without_unit_suffixes(&self.names)];
            matching =
                others.iter().map(|names| match_names(blocks, names)).find(is_complete).unwrap_or(matching);
        }
        let mut taken = vec![false; self.names.len()];
        matching.iter().flatten().for_each(|&column| taken[column] = true);
        let unused_columns = (0..self.names.len()).filter(|&column| !taken[column]);
        let unused = quote_list(unused_columns.map(|column| self.names[column].as_str()));
        if !is_complete(&matching) {
            let missing = (0..blocks.len()).filter(|&block| matching[block].is_none() && !optional(block));
            let mut message = format!(
                "There is no {quantity_name} for {}.",
                quote_list(missing.map(|block| blocks[block].as_str()))
            );
            if !unused.is_empty() {
                message += &format!(" The file has {unused}, which the floorplan has not.");
            }
            return Err(message);
        }
        if !unused.is_empty() {
            let message =
                format!("The {quantity_name} of {unused} is not used: the floorplan has no such block.");
            notices.push(Notice::new(NoticeCode::UnusedColumn, message));
        }
        Ok(matching)
    }

    /// Matches the hottest layer that has the floorplan's blocks. With a layer file, HotSpot names its rows
    /// `layer_<n>_<block>`, and the cooler thermal interface layer often has the same floorplan as the die.
    fn match_hottest_layer(
        &self,
        blocks: &[String],
        is_complete: &dyn Fn(&Matching) -> bool,
        quantity_name: &str,
        notices: &mut Vec<Notice>,
    ) -> Option<Matching> {
        let layered =
            self.names.iter().enumerate().filter_map(|(column, name)| Some((split_layer(name)?, column)));
        let layered = layered.sorted_by_key(|((layer, _), _)| *layer).collect_vec();
        let mut candidates: Vec<(usize, Matching)> = Vec::new();
        for layer_columns in layered
            .chunk_by(|one, other| one.0.0 == other.0.0)
            .filter(|layer_columns| 2 * layer_columns.len() >= blocks.len())
        {
            let names: Vec<(usize, &str)> =
                layer_columns.iter().map(|&((_, block), column)| (column, block)).collect();
            candidates.push((layer_columns[0].0.0, match_names(blocks, &names)));
        }
        candidates.retain(|(_, matching)| is_complete(matching));
        let peak = |matching: &Matching| {
            matching.iter().flatten().map(|&column| self.series.summary(column).mean).fold(f64::MIN, f64::max)
        };
        let choices = candidates.len();
        let (layer, matching) =
            candidates.into_iter().rev().max_by(|a, b| peak(&a.1).total_cmp(&peak(&b.1)))?;
        let unused = self.names.len() - matching.iter().flatten().count();
        if unused > 0 {
            let which = match choices {
                1 => "the one with the floorplan's blocks".into(),
                _ => format!("the hottest of the {choices} with the floorplan's blocks"),
            };
            let message = format!(
                "Only the {quantity_name} of layer {layer} is used, which is {which}. The life is that layer's alone: \
                 the file's {unused} other values do not count."
            );
            let line = matching.iter().flatten().map(|&column| self.line_of(0, column)).min()?;
            notices.push(Notice::new(NoticeCode::UnusedColumn, message).on_line(line));
        }
        Some(matching)
    }
}
