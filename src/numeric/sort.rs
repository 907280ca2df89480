//! Sorting numbers, which the standard library leaves to its caller because of NaN.

/// So many numbers are sorted fastest by insertion.
const FEW: usize = 32;

/// Sorts from the least. −0 comes before 0, and NaN last.
#[inline(never)]
pub fn sort_numbers(numbers: &mut [f64]) {
    // The library's sort for each type would add 3 kB to the download.
    if numbers.len() > FEW {
        let order = ascending(numbers.iter().copied());
        follow_order(order, &mut |one, other| numbers.swap(one, other));
    }
    for next in 1..numbers.len() {
        let mut place = next;
        while place > 0 && numbers[place].total_cmp(&numbers[place - 1]).is_lt() {
            numbers.swap(place, place - 1);
            place -= 1;
        }
    }
}

/// The same for places in a list.
pub(crate) fn sort_places(places: &mut [usize]) {
    let order = ascending(places.iter().map(|&place| place as f64));
    follow_order(order, &mut |one, other| places.swap(one, other));
}

/// The places of the numbers, from the least. Equal numbers keep their order.
pub fn ascending(numbers: impl IntoIterator<Item = f64>) -> Vec<usize> {
    places_in_order(&mut numbers.into_iter())
}

/// Not generic, so that the download has it once.
#[inline(never)]
fn places_in_order(numbers: &mut dyn Iterator<Item = f64>) -> Vec<usize> {
    let mut ranked: Vec<(u64, usize)> = numbers.map(rank).zip(0..).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, place)| place).collect()
}

/// The items from the least `key`. Equal ones keep their order. Every type shares one sort, which keeps the wasm small.
pub(crate) fn sorted_by_key<T>(mut items: Vec<T>, key: impl Fn(&T) -> f64) -> Vec<T> {
    let order = ascending(items.iter().map(key));
    follow_order(order, &mut |one, other| items.swap(one, other));
    items
}

/// Brings the item from `order[place]` to each place, by going round each cycle of that permutation.
#[inline(never)]
fn follow_order(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        while order[place] != start {
            let from = std::mem::replace(&mut order[place], place);
            swap(place, from);
            place = from;
        }
        order[place] = place;
    }
}

/// A word that is ordered as `number` is, for use as a key. −0 and 0 have the same.
pub fn rank(number: f64) -> u64 {
    const SIGN: u64 = 1 << 63;
    let bits = (number + 0.0).to_bits();
    if bits & SIGN == 0 { bits | SIGN } else { !bits }
}

#[doc(hidden)]
#[deprecated = "use `sort_unstable`"]
pub fn sort_words(words: &mut [u64]) {
    words.sort_unstable();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_both_signs_are_sorted() {
        let mut numbers = [3.5, -1e300, 0.0, f64::INFINITY, -2.0, 3.5, 1e-300];
        assert_eq!(ascending(numbers), [1, 4, 2, 6, 0, 5, 3]);
        let by_key = sorted_by_key(numbers.to_vec(), |&number| number);
        sort_numbers(&mut numbers);
        assert_eq!(by_key, numbers);
        assert_eq!(numbers, [-1e300, -2.0, 0.0, 1e-300, 3.5, 3.5, f64::INFINITY]);
    }

    #[test]
    fn any_count_of_numbers_is_ordered_to_the_last_bit() {
        let falling = (0..100_000).rev().map(|step| 1.0 + f64::from(step) * f64::EPSILON);
        assert!(ascending(falling).into_iter().eq((0..100_000).rev()));
    }
}
