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

    /// The name's place in the list.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.folded.get(&name.to_lowercase())?)
    }
}

/// Like [`Names`], where a name may be there several times.
pub(crate) struct RepeatedNames<'a> {
    distinct: Names<'a>,
    /// For each distinct name, its places.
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

    /// The name's places in the list, in order.
    pub fn find(&self, name: &str) -> &[usize] {
        self.distinct.find(name).map_or(&[], |number| &self.places[number])
    }

    pub fn has_repeats(&self) -> bool {
        self.places.iter().any(|places| places.len() > 1)
    }
}

/// Numbers texts from 0, in the order in which they first come.
#[derive(Default)]
pub struct Numbering(HashMap<String, usize>);

impl Numbering {
    /// The text's number, which is a new one if it has not come before.
    pub fn number(&mut self, text: String) -> usize {
        let next = self.0.len();
        *self.0.entry(text).or_insert(next)
    }

    /// Whether the text has a number.
    pub fn has(&self, text: &str) -> bool {
        self.0.contains_key(text)
    }

    /// How many different texts have come.
    pub fn count(&self) -> usize {
        self.0.len()
    }
}
