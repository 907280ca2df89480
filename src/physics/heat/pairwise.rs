//! Responses to many power patterns on one layer, without solving for each pattern's whole temperature field.
//!
//! Apart from the overhangs' correction, a watt in block a raises block b by Σ Z[x][y] a[x] a[y] b[x] b[y], where Z is
//! the modal impedance and a and b are the modes' means over the blocks. The sum over x depends only on the blocks'
//! x intervals and is symmetric in them, so it is computed once for each unordered pair of intervals.

use super::footprints::Footprints;
use super::geometry::Geometry;
use super::uniform::{FaceResponse, UniformStack};
use crate::numeric::matrix::Matrix;
use wide::f64x4;

/// A memory limit: each pair stores one value for every mode along y.
const MAX_PAIRS: usize = 8192;
/// The passes over all modes that solving for a whole field takes, besides one for each x interval.
const FIELD_PASSES: usize = 8;

fn pair_index(one: usize, other: usize) -> usize {
    let (low, high) = (one.min(other), one.max(other));
    high * (high + 1) / 2 + low
}

fn triple_dot([a, b, c]: [&[f64x4]; 3]) -> f64 {
    let sum = a.iter().zip(b).zip(c).fold(f64x4::ZERO, |sum, ((&a, &b), &c)| sum + a * b * c);
    sum.to_array().iter().sum()
}

pub struct PairwiseSolver<'a> {
    geometry: &'a Geometry,
    stack: &'a UniformStack,
    face: FaceResponse,
    footprints: &'a Footprints,
    coupled_footprints: Footprints,
    /// For each pair of x intervals and each mode along y, the sum over the modes along x.
    sums: Matrix,
}

impl<'a> PairwiseSolver<'a> {
    /// Returns `None` if blocks lie on several layers, or if solving for each field is cheaper. `entries` is the number
    /// of blocks in all the `patterns` together.
    pub fn new(
        geometry: &'a Geometry,
        stack: &'a UniformStack,
        patterns: usize,
        entries: usize,
    ) -> Option<Self> {
        let mut layers = geometry
            .footprints
            .iter()
            .enumerate()
            .filter_map(|(layer, found)| Some((layer, found.as_ref()?)));
        let (layer, footprints) = layers.next().filter(|_| layers.next().is_none())?;
        let along_x = &footprints.means[0];
        let (intervals, modes, pairs) = (along_x.rows, along_x.cols, pair_index(along_x.rows, 0));
        let cost = (pairs * modes) as f64 + 2.0 * entries as f64 * footprints.blocks.len() as f64;
        if pairs > MAX_PAIRS || cost >= patterns as f64 * ((intervals + FIELD_PASSES) * modes) as f64 {
            return None;
        }
        let mut products = Matrix::zeros(pairs, modes);
        for (one, other) in (0..intervals).flat_map(|one| (0..=one).map(move |other| (one, other))) {
            let factors = along_x[one].iter().zip(&along_x[other]);
            products[pair_index(one, other)]
                .iter_mut()
                .zip(factors)
                .for_each(|(product, (a, b))| *product = a * b);
        }
        let face = stack.face_response(layer);
        Some(Self {
            geometry,
            stack,
            sums: products.matmul(&face.impedance),
            coupled_footprints: footprints.truncated(face.coupled_modes()),
            face,
            footprints,
        })
    }

    /// Returns each block's mean rise, or `None` if the overhangs' correction does not converge.
    pub fn rises(&self, watts: &[f64]) -> Option<Vec<f64>> {
        let (Geometry { interfaces, tolerance, .. }, mut rises) = (self.geometry, vec![0.0; watts.len()]);
        let Some(source) = self.coupled_footprints.source(watts) else { return Some(rises) };
        let overhang_rise = self.stack.overhang_rise(interfaces, &self.face, &source, *tolerance)?;
        self.coupled_footprints.write_block_means(&overhang_rise, &mut rises);
        let Footprints { means: [_, along_y], blocks } = self.footprints;
        for &(source, [source_x, source_y]) in blocks.iter().filter(|(block, _)| watts[*block] != 0.0) {
            for &(block, [x, y]) in blocks {
                let rows = [
                    self.sums.row_lanes(pair_index(source_x, x)),
                    along_y.row_lanes(source_y),
                    along_y.row_lanes(y),
                ];
                rises[block] += watts[source] * triple_dot(rows);
            }
        }
        Some(rises)
    }
}
