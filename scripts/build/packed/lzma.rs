//! Decodes LZMA whose length is known, into one buffer. A library's streaming reader would add 6 kB to the download.
//!
//! It takes only what build.rs writes: three bits of context for a literal, and none of position.

use alloc::{vec, vec::Vec};

/// The settings, the dictionary's size, the length, and the first byte of the range coder, which is always 0.
const HEADER_BYTES: usize = 14;
const CHANCE_BITS: u32 = 11;
/// The state tells what the last few symbols were. Below this one, the last was a literal.
const AFTER_MATCH: usize = 7;
/// Distances in this slot and later end in four bits with chances of their own.
const FIRST_FAR_SLOT: usize = 14;

// Where each table of chances starts. The first five have one chance for each state.
const IS_MATCH: usize = 0;
const IS_REPEAT: usize = 12;
const IS_LONG_REPEAT: usize = 24;
const IS_OLDER_DISTANCE: usize = 36;
const SLOT: usize = 72;
const NEAR_BITS: usize = SLOT + 4 * 64;
const FAR_BITS: usize = NEAR_BITS + 128;
const MATCH_LENGTH: usize = FAR_BITS + 16;
const REPEAT_LENGTH: usize = MATCH_LENGTH + 274;
const LITERAL: usize = REPEAT_LENGTH + 274;
const CHANCES: usize = LITERAL + 8 * 0x300;

struct RangeDecoder<'a> {
    input: core::slice::Iter<'a, u8>,
    range: u32,
    code: u32,
    /// That a bit is 0.
    chances: Vec<u16>,
}

impl RangeDecoder<'_> {
    fn refill(&mut self) {
        if self.range < 1 << 24 {
            self.range <<= 8;
            self.code = self.code << 8 | self.input.next().map_or(0, |&byte| byte.into());
        }
    }

    fn bit(&mut self, place: usize) -> usize {
        self.refill();
        let chance = &mut self.chances[place];
        let bound = (self.range >> CHANCE_BITS) * u32::from(*chance);
        if self.code < bound {
            *chance += ((1 << CHANCE_BITS) - *chance) >> 5;
            self.range = bound;
            return 0;
        }
        *chance -= *chance >> 5;
        self.range -= bound;
        self.code -= bound;
        1
    }

    fn even_bit(&mut self) -> usize {
        self.refill();
        self.range >>= 1;
        let is_one = self.code >= self.range;
        self.code -= if is_one { self.range } else { 0 };
        is_one.into()
    }

    /// From the highest bit, each with a chance that depends on those before it.
    fn number(&mut self, table: usize, bits: usize) -> usize {
        (0..bits).fold(1, |before, _| 2 * before + self.bit(table + before)) - (1 << bits)
    }

    /// The same from the lowest bit.
    fn reversed_number(&mut self, table: usize, bits: usize) -> usize {
        self.number(table, bits).reverse_bits() >> (usize::BITS as usize - bits)
    }

    /// After a match, the byte that would have continued it is the context, for as long as the bits agree.
    fn literal(&mut self, previous: u8, mut expected: Option<u8>) -> u8 {
        let (table, mut before) = (LITERAL + 0x300 * usize::from(previous >> 5), 1);
        for place in (0..8).rev() {
            let expected_bit = expected.map(|byte| usize::from(byte >> place & 1));
            let bit = self.bit(table + expected_bit.map_or(0, |bit| (1 + bit) << 8) + before);
            expected = expected.filter(|_| expected_bit == Some(bit));
            before = 2 * before + bit;
        }
        before as u8
    }

    fn length(&mut self, table: usize) -> usize {
        if self.bit(table) == 0 {
            2 + self.number(table + 2, 3)
        } else if self.bit(table + 1) == 0 {
            10 + self.number(table + 10, 3)
        } else {
            18 + self.number(table + 18, 8)
        }
    }

    fn distance(&mut self, length: usize) -> usize {
        let slot = self.number(SLOT + 64 * (length - 2).min(3), 6);
        if slot < 4 {
            return 1 + slot;
        }
        let bits = slot / 2 - 1;
        let start = (2 + slot % 2) << bits;
        if slot < FIRST_FAR_SLOT {
            return 1 + start + self.reversed_number(NEAR_BITS + start - slot, bits);
        }
        let middle = (4..bits).fold(0, |before, _| 2 * before + self.even_bit());
        1 + start + 16 * middle + self.reversed_number(FAR_BITS, 4)
    }
}

pub fn decode(packed: &[u8], bytes: usize) -> Option<Vec<u8>> {
    let (code, rest) = packed.get(HEADER_BYTES..)?.split_first_chunk()?;
    let chances = vec![1 << (CHANCE_BITS - 1); CHANCES];
    let mut coder =
        RangeDecoder { input: rest.iter(), range: u32::MAX, code: u32::from_be_bytes(*code), chances };
    let (mut output, mut state, mut distances) = (Vec::with_capacity(bytes), 0, [1; 4]);
    let back = |output: &Vec<u8>, distance: usize| output.get(output.len().wrapping_sub(distance)).copied();
    while output.len() < bytes {
        let follows_match = state >= AFTER_MATCH;
        if coder.bit(IS_MATCH + state) == 0 {
            let expected = back(&output, distances[0]).filter(|_| follows_match);
            output.push(coder.literal(back(&output, 1).unwrap_or(0), expected));
            state = state.saturating_sub(if state < 10 { 3 } else { 6 });
            continue;
        }
        let length;
        if coder.bit(IS_REPEAT + state) == 0 {
            length = coder.length(MATCH_LENGTH);
            distances = [coder.distance(length), distances[0], distances[1], distances[2]];
            state = if follows_match { 10 } else { 7 };
        } else {
            let age = (0..3).take_while(|age| coder.bit(IS_OLDER_DISTANCE + 12 * age + state) == 1).count();
            (0..age).rev().for_each(|newer| distances.swap(newer, newer + 1));
            let is_one_byte = age == 0 && coder.bit(IS_LONG_REPEAT + state) == 0;
            length = if is_one_byte { 1 } else { coder.length(REPEAT_LENGTH) };
            state = if follows_match { 11 } else { 8 + usize::from(is_one_byte) };
        }
        for _ in 0..length {
            output.push(back(&output, distances[0])?);
        }
    }
    Some(output)
}
