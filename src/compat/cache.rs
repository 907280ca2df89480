//! Hashed cache keys.

use std::hash::{DefaultHasher, Hash, Hasher};

#[deprecated = "two inputs can have one hash: give the cache the inputs themselves as its key"]
pub fn fingerprint(words: impl Hash, numbers: impl IntoIterator<Item = f64>) -> u64 {
    let mut hasher = DefaultHasher::new();
    words.hash(&mut hasher);
    numbers.into_iter().for_each(|number| hasher.write_u64(number.to_bits()));
    hasher.finish()
}
