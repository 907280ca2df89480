//! Which blocks are routers, and which are passive.

use super::fields::PhysicsInput;
use crate::fields::{Diagnostics, NoticeCode, Refused, quote_list};
use crate::formats::names::MultiNameIndex;
use crate::physics::floorplan::Floorplan;

/// Limits the work, since each wildcard pattern is matched against every block.
const MAX_WILDCARDS: usize = 200;

pub fn find_routers(
    plan: &Floorplan,
    physics: &PhysicsInput,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<bool>, Refused> {
    let input = &physics.router_names;
    let words: Vec<String> = input
        .entries()?
        .into_iter()
        .filter(|word| !word.is_empty())
        .map(|word| word.to_lowercase())
        .collect();
    let is_router = |name: String| words.iter().any(|word| name.contains(word));
    let routers: Vec<bool> = plan.names.iter().map(|name| is_router(name.to_lowercase())).collect();
    if input.is_given() && !words.is_empty() && !routers.contains(&true) {
        let words = quote_list(words.iter().map(String::as_str));
        let message = format!("routerNames picks no block, because no name contains any of {words}.");
        diagnostics.notice(NoticeCode::UnmatchedName, input, message);
    }
    Ok(routers)
}

/// Returns whether `name` matches `pattern`, in which `*` matches any text.
fn matches(pattern: &str, name: &str) -> bool {
    let mut parts = pattern.split('*');
    let rest = name.strip_prefix(parts.next().unwrap_or_default());
    let rest = rest.and_then(|rest| rest.strip_suffix(parts.next_back().unwrap_or_default()));
    rest.and_then(|rest| parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))).is_some()
}

pub fn find_passive(
    plan: &Floorplan,
    physics: &PhysicsInput,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<bool>, Refused> {
    let (input, mut passive) = (&physics.passive, vec![false; plan.names.len()]);
    let patterns = input.entries()?;
    if patterns.is_empty() {
        return Ok(passive);
    }
    if patterns.iter().filter(|pattern| pattern.contains('*')).count() > MAX_WILDCARDS {
        return Err(diagnostics.refuse(input, format!("At most {MAX_WILDCARDS} of the names may have a *.")));
    }
    let names = MultiNameIndex::new(plan.names.iter().map(String::as_str));
    let lowercase_names: Vec<String> = plan.names.iter().map(|name| name.to_lowercase()).collect();
    let mut unmatched = Vec::new();
    for pattern in patterns {
        let blocks: Vec<usize> = if pattern.contains('*') {
            let pattern = pattern.to_lowercase();
            (0..lowercase_names.len()).filter(|&block| matches(&pattern, &lowercase_names[block])).collect()
        } else {
            names.find(pattern).to_vec()
        };
        unmatched.extend(blocks.is_empty().then_some(pattern.as_str()));
        blocks.into_iter().for_each(|block| passive[block] = true);
    }
    if !passive.contains(&false) {
        return Err(diagnostics.refuse(input, "Every block is passive, so this chip can never fail."));
    }
    if !unmatched.is_empty() {
        let message = format!("In passive, no block of the floorplan matches {}.", quote_list(unmatched));
        diagnostics.notice(NoticeCode::UnmatchedName, input, message);
    }
    Ok(passive)
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn wildcard_matches_any_text() {
        for pattern in ["*", "gap*", "*_12", "g*p*2", "**", "gap_12*", "*ap*"] {
            assert!(matches(pattern, "gap_12"), "{pattern}");
        }
        for pattern in ["ap*", "*_1", "gap_1*12", "g*x*2"] {
            assert!(!matches(pattern, "gap_12"), "{pattern}");
        }
    }
}
