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
    pub fn get_or_try_insert_with<E>(
        &self,
        key: Key,
        make: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        if let Some(cached) = self.find(&key) {
            return Ok(cached);
        }
        // The lock is not held here, because `make` may use this cache too.
        let value = Arc::new(make()?);
        let mut entries = self.entries();
        entries.retain(|(other, _)| *other != key);
        entries.insert(0, (key, value.clone()));
        entries.truncate(self.capacity);
        Ok(value)
    }

    /// Removes the entries whose keys satisfy `should_remove`.
    pub(crate) fn remove_if(&self, should_remove: impl Fn(&Key) -> bool) {
        self.entries().retain(|(key, _)| !should_remove(key));
    }

    fn find(&self, key: &Key) -> Option<Arc<T>> {
        let mut entries = self.entries();
        let index = entries.iter().position(|(other, _)| other == key)?;
        entries[..=index].rotate_right(1);
        Some(entries[0].1.clone())
    }

    fn entries(&self) -> MutexGuard<'_, Vec<(Key, Arc<T>)>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn evicts_least_recently_used() {
        let cache = super::Cache::new(2);
        let found =
            [(1, 'a'), (2, 'b'), (1, 'c'), (3, 'd'), (1, 'e'), (2, 'f')].map(|(key, value_on_miss)| {
                *cache.get_or_try_insert_with(key, || Ok::<_, ()>(value_on_miss)).unwrap()
            });
        assert_eq!(found, ['a', 'b', 'a', 'd', 'a', 'f']);
    }
}
