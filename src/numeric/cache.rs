//! Costly results, kept between jobs: a moved slider changes one number, and leaves the rest of the work the same.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

/// The few most recently used values, each under a fingerprint of all that it depends on.
pub struct Cache<T> {
    capacity: usize,
    entries: Mutex<Vec<(u64, Arc<T>)>>,
}

pub fn fingerprint(words: impl Hash, numbers: impl IntoIterator<Item = f64>) -> u64 {
    let mut hasher = DefaultHasher::new();
    words.hash(&mut hasher);
    numbers.into_iter().for_each(|number| hasher.write_u64(number.to_bits()));
    hasher.finish()
}

impl<T> Cache<T> {
    pub const fn new(capacity: usize) -> Self {
        Self { capacity, entries: Mutex::new(Vec::new()) }
    }

    pub fn get_or_make<E>(&self, key: u64, make: impl FnOnce() -> Result<T, E>) -> Result<Arc<T>, E> {
        let entries = || self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = entries().iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone());
        let value = match kept {
            Some(value) => value,
            None => Arc::new(make()?),
        };
        let mut entries = entries();
        entries.retain(|entry| entry.0 != key);
        entries.insert(0, (key, value.clone()));
        entries.truncate(self.capacity);
        Ok(value)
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
