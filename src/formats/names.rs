//! Name lookup, for matching the names in one file to those in another.

use std::collections::HashMap;

/// Maps each name to its index. Lookup tries an exact match, then a case-insensitive one.
pub struct Names<'a> {
    exact: HashMap<&'a str, usize>,
    /// `None` if the lookup is ambiguous, because two names differ only in case.
    folded: HashMap<String, Option<usize>>,
}

impl<'a> Names<'a> {
    /// Builds the index. If a name is duplicated, the error holds the indices of its first two occurrences.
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

    /// Returns the name's index in the list.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.folded.get(&name.to_lowercase())?)
    }
}

/// Like [`Names`], but allows duplicate names.
pub(crate) struct RepeatedNames<'a> {
    distinct: Names<'a>,
    /// For each distinct name, the indices at which it occurs.
    places: Vec<Vec<usize>>,
}

impl<'a> RepeatedNames<'a> {
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let (mut numbers, mut distinct, mut places) = (HashMap::new(), Vec::new(), Vec::<Vec<usize>>::new());
        for (place, name) in names.into_iter().enumerate() {
            let number = *numbers.entry(name).or_insert(places.len());
            if number == places.len() {
                distinct.push(name);
                places.push(Vec::new());
            }
            places[number].push(place);
        }
        Self { distinct: Names::new(distinct).expect("they are distinct"), places }
    }

    /// Returns the indices at which the name occurs, in ascending order.
    pub fn find(&self, name: &str) -> &[usize] {
        self.distinct.find(name).map_or(&[], |number| &self.places[number])
    }

    pub fn has_repeats(&self) -> bool {
        self.places.iter().any(|places| places.len() > 1)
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
    pub fn has(&self, text: &str) -> bool {
        self.0.contains_key(text)
    }

    /// Returns the number of distinct strings.
    pub fn count(&self) -> usize {
        self.0.len()
    }
}
