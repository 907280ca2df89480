//! Sobol points with nested (Owen) scrambling, four trials at a time.
//!
//! The direction numbers come from `sobol_burley`. Its own sampler rebuilds each point from its index; walking the
//! points in Gray-code order takes one XOR instead. Bits are kept reversed, because the scramble is a hash in which
//! each bit depends only on lower ones (Laine and Karras 2011, Burley 2020).

use rand::Rng;
use sobol_burley::parts::sobol_rev;
use wide::u32x4;

/// `sobol_burley` has direction numbers for only this many dimensions.
pub const MAX_DIMENSIONS: usize = sobol_burley::NUM_DIMENSIONS as usize;
pub const MAX_POINTS: u32 = 1 << 16;

/// A generator of scrambled Sobol points. Each vector holds the rows of four trials, concatenated.
pub struct ScrambledSobol {
    dimensions: usize,
    first: Vec<u32x4>,
    directions: Vec<Vec<u32x4>>,
    current: Vec<u32x4>,
    shifts: Vec<u32x4>,
    multipliers: Vec<u32x4>,
    steps: u32,
}

fn pack_four_rows(dimensions: usize, value: impl Fn(u32, usize) -> u32) -> Vec<u32x4> {
    let cell = |index: usize| value((index / dimensions) as u32, index % dimensions);
    (0..dimensions).map(|vector| u32x4::new(std::array::from_fn(|lane| cell(4 * vector + lane)))).collect()
}

impl ScrambledSobol {
    /// `points` must be a power of two, and at least 4.
    pub fn new(dimensions: usize, points: u32) -> Self {
        assert!(dimensions <= MAX_DIMENSIONS && points <= MAX_POINTS, "the plan exceeds the Sobol tables");
        let point = |index: u32, dimension: usize| sobol_rev(index.reverse_bits(), dimension as u32);
        let directions =
            (2..points.ilog2()).map(|bit| pack_four_rows(dimensions, |_, d| point(1 << bit, d))).collect();
        let first = pack_four_rows(dimensions, point);
        Self {
            dimensions,
            directions,
            current: first.clone(),
            first,
            shifts: vec![],
            multipliers: vec![],
            steps: 0,
        }
    }

    /// Restarts at the first point with a new scramble.
    pub fn restart(&mut self, random: &mut impl Rng) {
        // Shift and multiplier are independent, which makes every point exactly uniform.
        let keys: Vec<u64> = (0..self.dimensions).map(|_| random.next_u64()).collect();
        self.shifts = pack_four_rows(self.dimensions, |_, d| keys[d] as u32);
        self.multipliers = pack_four_rows(self.dimensions, |_, d| (keys[d] >> 32) as u32 | 1);
        self.current.clone_from(&self.first);
        self.steps = 0;
    }

    /// Fills `draws` with the next points, in complete sets of four rows.
    pub fn fill(&mut self, draws: &mut [u32x4]) {
        for rows in draws.chunks_exact_mut(self.dimensions) {
            let keys = self.shifts.iter().zip(&self.multipliers);
            for ((draw, &point), (&shift, &multiplier)) in rows.iter_mut().zip(&self.current).zip(keys) {
                let mut bits = (point ^ (point * u32x4::splat(0x3d20_adea))) + shift;
                bits *= multiplier;
                bits ^= bits * u32x4::splat(0x0552_6c56);
                bits ^= bits * u32x4::splat(0x53a2_2864);
                *draw = reverse_bits(bits);
            }
            self.steps += 1;
            if let Some(direction) = self.directions.get(self.steps.trailing_zeros() as usize) {
                self.current.iter_mut().zip(direction).for_each(|(point, &step)| *point ^= step);
            }
        }
    }
}

#[inline]
fn reverse_bits(bits: u32x4) -> u32x4 {
    let swap = |bits: u32x4, width: u32, mask: u32| {
        ((bits >> width) & u32x4::splat(mask)) | ((bits & u32x4::splat(mask)) << width)
    };
    let bytes = swap((bits >> 16u32) | (bits << 16u32), 8, 0x00ff_00ff);
    swap(swap(swap(bytes, 4, 0x0f0f_0f0f), 2, 0x3333_3333), 1, 0x5555_5555)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
    use std::collections::BTreeSet;

    #[test]
    fn scrambled_points_are_stratified_up_to_the_limits_of_the_tables() {
        for (dimensions, points) in [(5, 4), (MAX_DIMENSIONS, 256), (3, MAX_POINTS)] {
            let mut sobol = ScrambledSobol::new(dimensions, points);
            sobol.restart(&mut Xoshiro256PlusPlus::seed_from_u64(7));
            let mut draws = vec![u32x4::ZERO; dimensions * points as usize / 4];
            sobol.fill(&mut draws);
            let rows = || bytemuck::cast_slice::<_, u32>(&draws).chunks(dimensions);
            let bits = points.ilog2();
            for dimension in 0..dimensions {
                let strata: BTreeSet<_> = rows().map(|row| row[dimension] >> (32 - bits)).collect();
                assert_eq!(strata.len(), points as usize);
            }
            let squares: BTreeSet<_> =
                rows().map(|row| (row[0] >> (32 - bits / 2), row[1] >> (32 - bits / 2))).collect();
            assert_eq!(squares.len(), points as usize);
        }
    }
}
