//! Sorting helpers. Use the standard library's sorts instead.

pub fn sort_numbers(numbers: &mut [f64]) {
    numbers.sort_unstable_by(f64::total_cmp);
}

pub fn sort_words(words: &mut [u64]) {
    words.sort_unstable();
}

pub fn ascending(numbers: impl IntoIterator<Item = f64>) -> Vec<usize> {
    crate::numeric::argsort(numbers)
}

/// An integer with the same order as `number`. −0 and 0 map to the same.
pub fn rank(number: f64) -> u64 {
    const SIGN: u64 = 1 << 63;
    let bits = (number + 0.0).to_bits();
    if bits & SIGN == 0 { bits | SIGN } else { !bits }
}
