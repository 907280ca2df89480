//! Caches expensive results between jobs: moving a slider changes one input, so most of the work can be reused.

#[allow(deprecated)]
pub use crate::compat::cache::*;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A small least-recently-used (LRU) cache. A key must contain every input that its value depends on.
pub struct Cache<T, Key = u64> {
    capacity: usize,
    /// Ordered from most to least recently used.
    entries: Mutex<Vec<(Key, Arc<T>)>>,
}

impl<T, Key: PartialEq> Cache<T, Key> {
    /// Creates an empty cache that holds up to `capacity` values.
    pub const fn new(capacity: usize) -> Self {
        Self { capacity, entries: Mutex::new(Vec::new()) }
    }

    /// Returns the value for `key`, calling `make` on a miss. Errors are not cached.
    pub fn get_or_make<E>(&self, key: Key, make: impl FnOnce() -> Result<T, E>) -> Result<Arc<T>, E> {
        if let Some(kept) = self.find(&key) {
            return Ok(kept);
        }
        // The lock is not held here, because `make` may use this cache too.
        let value = Arc::new(make()?);
        let mut entries = self.entries();
        entries.retain(|(other, _)| *other != key);
        entries.insert(0, (key, value.clone()));
        entries.truncate(self.capacity);
        Ok(value)
    }

    /// Removes the entries whose keys satisfy `unwanted`.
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
