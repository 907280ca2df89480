//! Wording that several notices about blocks share.

use crate::fields::quote_list;

/// Returns a sentence, with a leading space, naming further blocks with the same problem. Empty if there are none.
pub(crate) fn also_affected<'a>(blocks: impl Iterator<Item = &'a str>) -> String {
    match quote_list(blocks) {
        none if none.is_empty() => none,
        names => format!(" The same goes for {names}."),
    }
}
