//! Costly results, kept between jobs: a moved slider changes one number, and leaves the rest of the work the same.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The few most recently used values, each under a key that holds all that it depends on.
pub struct Cache<T, Key = u64> {
    capacity: usize,
    /// The most recently used comes first.
    entries: Mutex<Vec<(Key, Arc<T>)>>,
}

impl<T, Key: PartialEq> Cache<T, Key> {
    /// An empty cache that keeps up to `capacity` values.
    pub const fn new(capacity: usize) -> Self {
        Self { capacity, entries: Mutex::new(Vec::new()) }
    }

    /// The value under `key`, which `make` gives if there is none. An error is not kept.
    pub fn get_or_make<E>(&self, key: Key, make: impl FnOnce() -> Result<T, E>) -> Result<Arc<T>, E> {
        if let Some(kept) = self.find(&key) {
            return Ok(kept);
        }
        // Nothing is locked meanwhile, because `make` may use this cache too.
        let value = Arc::new(make()?);
        let mut entries = self.entries();
        entries.retain(|(other, _)| *other != key);
        entries.insert(0, (key, value.clone()));
        entries.truncate(self.capacity);
        Ok(value)
    }

    /// Frees the values whose keys are `unwanted`.
    pub(crate) fn forget(&self, unwanted: impl Fn(&Key) -> bool) {
        self.entries().retain(|(key, _)| !unwanted(key));
    }

    fn find(&self, key: &Key) -> Option<Arc<T>> {
        let mut entries = self.entries();
        let place = entries.iter().position(|(other, _)| other == key)?;
        entries[..=place].rotate_right(1);
        Some(entries[0].1.clone())
    }

    fn entries(&self) -> MutexGuard<'_, Vec<(Key, Arc<T>)>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[doc(hidden)]
#[deprecated = "two inputs can have one hash: give the cache the inputs themselves as its key"]
pub fn fingerprint(words: impl Hash, numbers: impl IntoIterator<Item = f64>) -> u64 {
    let mut hasher = DefaultHasher::new();
    words.hash(&mut hasher);
    numbers.into_iter().for_each(|number| hasher.write_u64(number.to_bits()));
    hasher.finish()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_least_recently_used_is_forgotten() {
        let cache = super::Cache::new(2);
        let found = [(1, 'a'), (2, 'b'), (1, 'c'), (3, 'd'), (1, 'e'), (2, 'f')]
            .map(|(key, made)| *cache.get_or_make(key, || Ok::<_, ()>(made)).unwrap());
        assert_eq!(found, ['a', 'b', 'a', 'd', 'a', 'f']);
    }
}
