//! Identifies the rows of HotSpot's steady-state file that are package nodes rather than blocks.

use std::collections::HashSet;

/// Prefixes of the nodes on the primary heat path, to the heat sink.
const PRIMARY_PREFIXES: [&str; 4] = ["iface_", "hsp_", "hsink_", "inode_"];
/// Prefixes of the nodes on the secondary heat path, to the board. Block names such as `sub_unit` also match.
const SECONDARY_PREFIXES: [&str; 5] = ["metal_", "c4_", "sub_", "solder_", "pcb_"];

/// Splits a name such as `layer_2_alu` into the layer number and the block name.
pub fn split_layer(name: &str) -> Option<(usize, &str)> {
    let rest = name.get(6..).filter(|_| name[..6].eq_ignore_ascii_case("layer_"))?;
    let (layer, block) = rest.split_once('_')?;
    Some((layer.parse().ok()?, block))
}

/// Splits a package node's name into its prefix and the name of the block that it lies under.
fn split_prefix(name: &str) -> Option<(&'static str, &str)> {
    PRIMARY_PREFIXES
        .iter()
        .chain(&SECONDARY_PREFIXES)
        .find_map(|&prefix| Some((prefix, name.strip_prefix(prefix)?)))
}

/// Returns, for each of the row `names`, whether it is a package node.
pub fn package_rows(names: &[&str]) -> Vec<bool> {
    let names: Vec<String> = names.iter().map(|name| name.to_lowercase()).collect();
    let prefixed = || names.iter().filter_map(|name| split_prefix(name));
    let prefixes: HashSet<&str> = prefixed().map(|parts| parts.0).collect();
    let covered: HashSet<&str> = prefixed().map(|parts| parts.1).collect();
    let mut blocks = names.iter().filter(|name| split_prefix(name).is_none()).peekable();
    // HotSpot writes a node under every block, so a few isolated names with these prefixes are real blocks.
    let is_covered =
        |name: &String| covered.contains(split_layer(name).map_or(name.as_str(), |parts| parts.1));
    let has_secondary_path = match prefixes.len() {
        0 | 1 => blocks.peek().is_some() && blocks.all(is_covered),
        2 | 3 => blocks.any(is_covered),
        _ => true,
    };
    let primary_prefixes = PRIMARY_PREFIXES.iter().filter(|prefix| prefixes.contains(*prefix)).count();
    let all: HashSet<&str> = names.iter().map(String::as_str).collect();
    let is_package_node = |name: &String| match split_prefix(name) {
        Some((prefix, block)) => {
            let is_on_a_path = if PRIMARY_PREFIXES.contains(&prefix) {
                prefix == "inode_" || primary_prefixes > 1 || all.contains(block)
            } else {
                has_secondary_path
            };
            is_on_a_path && !covered.contains(name.as_str())
        }
        None => false,
    };
    names.iter().map(is_package_node).collect()
}

#[cfg(test)]
mod tests {
    fn blocks(names: &str) -> String {
        let names: Vec<&str> = names.split(' ').collect();
        let block_rows = names.iter().zip(super::package_rows(&names)).filter(|row| !row.1);
        block_rows.map(|row| *row.0).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn package_nodes_are_distinguished_from_similarly_named_blocks() {
        assert_eq!(blocks("alu hsp_alu metal_alu c4_alu sub_alu solder_alu pcb_alu inode_0"), "alu");
        assert_eq!(blocks("layer_0_alu layer_1_paste sub_alu pcb_alu"), "layer_0_alu layer_1_paste");
        assert_eq!(blocks("alu iface_ddr"), "alu iface_ddr");
        assert_eq!(blocks("iface_ddr iface_iface_ddr hsp_iface_ddr"), "iface_ddr");
        assert_eq!(blocks("alu fpu sub_alu"), "alu fpu sub_alu");
        assert_eq!(blocks("alu sub_unit metal_fill"), "alu sub_unit metal_fill");
        assert_eq!(blocks("alu sub_alu hsp_alu hsp_sub_alu"), "alu sub_alu");
    }
}
