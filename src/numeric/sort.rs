//! Sorting, all through one routine: each further instance of the standard sort adds 2 kB to the download.

#[inline(never)]
pub fn sort_words(words: &mut [u64]) {
    words.sort_unstable();
}

/// A word that is ordered as `number` is.
pub fn rank(number: f64) -> u64 {
    let bits = (number + 0.0).to_bits();
    bits ^ ((bits as i64 >> 63) as u64 | 1 << 63)
}

pub fn sort_numbers(numbers: &mut [f64]) {
    let words: &mut [u64] = bytemuck::cast_slice_mut(numbers);
    words.iter_mut().for_each(|word| *word = rank(f64::from_bits(*word)));
    sort_words(words);
    words.iter_mut().for_each(|word| *word ^= (!*word as i64 >> 63) as u64 | 1 << 63);
}

/// The places of up to 65,536 numbers, from the least. Numbers within 2e-11 of each other may count as equal, and
/// equals keep their order.
pub fn ascending(numbers: impl IntoIterator<Item = f64>) -> Vec<usize> {
    let mut words: Vec<u64> =
        numbers.into_iter().zip(0..=0xffff).map(|(number, place)| rank(number) & !0xffff | place).collect();
    sort_words(&mut words);
    words.into_iter().map(|word| (word & 0xffff) as usize).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_of_both_signs_are_sorted() {
        let mut numbers = [3.5, -1e300, 0.0, f64::INFINITY, -2.0, 3.5, 1e-300];
        assert_eq!(super::ascending(numbers), [1, 4, 2, 6, 0, 5, 3]);
        super::sort_numbers(&mut numbers);
        assert_eq!(numbers, [-1e300, -2.0, 0.0, 1e-300, 3.5, 3.5, f64::INFINITY]);
    }
}
