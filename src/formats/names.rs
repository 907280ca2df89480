//! Matching the names in one file with those in another.

use std::collections::HashMap;

/// Finds a name as it is written or, failing that, in any letter case.
pub struct Names<'a> {
    exact: HashMap<&'a str, usize>,
    /// `None` where two names differ in case alone.
    folded: HashMap<String, Option<usize>>,
}

impl<'a> Names<'a> {
    /// The error gives the two places of a name that is there twice.
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Result<Self, [usize; 2]> {
        let mut found = Self { exact: HashMap::new(), folded: HashMap::new() };
        for (index, name) in names.into_iter().enumerate() {
            if let Some(first) = found.exact.insert(name, index) {
                return Err([first, index]);
            }
            found.folded.entry(name.to_lowercase()).and_modify(|place| *place = None).or_insert(Some(index));
        }
        Ok(found)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.folded.get(&name.to_lowercase())?)
    }
}
