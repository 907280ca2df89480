//! Rust reads decimal numbers with a table of the powers of five, whose 10 kB do not compress. They can be computed.

/// Before and after the powers that have so many zeros that the optimiser cuts them out of the table.
pub const RUNS: [core::ops::RangeInclusive<i32>; 2] = [-342..=-1, 28..=308];

/// The 128 leading bits of 5 to this `power`, as the table has them or within a rounding of that.
pub fn entry(power: i32) -> [u8; 16] {
    // From the most significant. The first has room to grow.
    let mut digits = [1u32, 0, 0, 0, 0, 0, 0];
    for _ in 0..power.abs() {
        let (times, over) = if power < 0 { (8, 5) } else { (5, 4) };
        scale(&mut digits, times, over);
        if digits[0] > 1 {
            scale(&mut digits, 1, 2);
        }
    }
    let bits = digits[1..5].iter().fold(0, |bits, &digit| bits << 32 | u128::from(digit));
    (1 << 127 | bits >> 1).rotate_left(64).to_le_bytes()
}

fn scale(digits: &mut [u32], times: u64, over: u64) {
    let mut carry = 0;
    for digit in digits.iter_mut().rev() {
        carry += u64::from(*digit) * times;
        (*digit, carry) = (carry as u32, carry >> 32);
    }
    for digit in digits {
        carry = carry << 32 | u64::from(*digit);
        (*digit, carry) = ((carry / over) as u32, carry % over);
    }
}

/// Cancels the table in `module` by exclusive or, or brings it back. So bytes that are not the table's cost some
/// compression, and are never lost. `starts` are the places of the `RUNS`.
pub fn toggle(module: &mut [u8], starts: [usize; 2]) {
    for (run, start) in RUNS.into_iter().zip(starts) {
        let table = run.flat_map(entry);
        module.iter_mut().skip(start).zip(table).for_each(|(byte, computed)| *byte ^= computed);
    }
}
