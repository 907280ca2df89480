//! Name lookup, for matching the names in one file to those in another.

#[allow(deprecated)]
pub use crate::compat::aliases::names::*;
use std::collections::HashMap;

/// Maps each name to its index. Lookup tries an exact match, then a case-insensitive one.
pub struct NameIndex<'a> {
    exact: HashMap<&'a str, usize>,
    /// `None` if the lookup is ambiguous, because two names differ only in case.
    lowercase: HashMap<String, Option<usize>>,
}

impl<'a> NameIndex<'a> {
    /// Builds the index. If a name is duplicated, the error holds the indices of its first two occurrences.
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Result<Self, [usize; 2]> {
        let mut found = Self { exact: HashMap::new(), lowercase: HashMap::new() };
        for (index, name) in names.into_iter().enumerate() {
            if let Some(first) = found.exact.insert(name, index) {
                return Err([first, index]);
            }
            found
                .lowercase
                .entry(name.to_lowercase())
                .and_modify(|position| *position = None)
                .or_insert(Some(index));
        }
        Ok(found)
    }

    /// Returns the name's index in the list.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.lowercase.get(&name.to_lowercase())?)
    }
}

/// Like [`NameIndex`], but allows duplicate names.
pub(crate) struct MultiNameIndex<'a> {
    distinct: NameIndex<'a>,
    /// For each distinct name, the indices at which it occurs.
    positions: Vec<Vec<usize>>,
}

impl<'a> MultiNameIndex<'a> {
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let (mut ids, mut distinct, mut positions) = (HashMap::new(), Vec::new(), Vec::<Vec<usize>>::new());
        for (position, name) in names.into_iter().enumerate() {
            let id = *ids.entry(name).or_insert(positions.len());
            if id == positions.len() {
                distinct.push(name);
                positions.push(Vec::new());
            }
            positions[id].push(position);
        }
        Self { distinct: NameIndex::new(distinct).expect("they are distinct"), positions }
    }

    /// Returns the indices at which the name occurs, in ascending order.
    pub fn find(&self, name: &str) -> &[usize] {
        self.distinct.find(name).map_or(&[], |id| &self.positions[id])
    }

    pub fn has_duplicates(&self) -> bool {
        self.positions.iter().any(|positions| positions.len() > 1)
    }
}

/// A string interner: numbers distinct strings from 0, in order of first occurrence.
#[derive(Default)]
pub struct Numbering(HashMap<String, usize>);

impl Numbering {
    /// Returns the string's number, assigning the next one if the string is new.
    pub fn number(&mut self, text: String) -> usize {
        let next = self.0.len();
        *self.0.entry(text).or_insert(next)
    }

    /// Whether the string has been assigned a number.
    pub fn contains(&self, text: &str) -> bool {
        self.0.contains_key(text)
    }

    /// Returns the number of distinct strings.
    pub fn count(&self) -> usize {
        self.0.len()
    }
}
