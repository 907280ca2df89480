//! A stack of uniform layers on its package, solved mode by mode.

use super::modes::Modes;
use super::slab::Slab;
use super::spreading::{Joint, NarrowPackage, Overhangs, by_mode};
use crate::numeric::matrix::Matrix;

/// One layer after forward elimination of all layers above it. Each matrix has one entry per mode.
struct Fold {
    /// Fraction of the heat at the upper face that is transmitted, with the lower face held at ambient.
    passed: Matrix,
    /// Rise of the upper face per unit of heat there, with the lower face held at ambient.
    impedance: Matrix,
}

pub struct UniformStack {
    folds: Vec<Fold>,
    /// Fraction of the heat transmitted by the layers that would enter a package with no overhang.
    taken: Matrix,
    package_impedance: Matrix,
    overhangs: Overhangs,
}

/// A solution in the die's modal basis.
pub struct Solution {
    /// The rise of each layer's upper face, followed by the spreader's.
    pub faces: Vec<Matrix>,
    /// The heat that enters the spreader.
    pub outflow: Matrix,
}

impl UniformStack {
    pub fn new(
        slabs: &[Slab],
        die: &[Modes; 2],
        joints: &[Joint; 2],
        package: &NarrowPackage,
        frequency: f64,
    ) -> Self {
        let wavenumbers @ [along_x, along_y] = die.each_ref().map(|modes| &modes.wavenumbers[..]);
        let zeros = || Matrix::zeros(along_x.len(), along_y.len());
        let mut admittance = zeros();
        let fold = |slab: &Slab| {
            let (mut passed, mut impedance) = (zeros(), zeros());
            for (x, wavenumber_x) in along_x.iter().enumerate() {
                let (above, passed, impedance) = (&mut admittance[x], &mut passed[x], &mut impedance[x]);
                for (y, wavenumber_y) in along_y.iter().enumerate() {
                    let own = slab.conductances(wavenumber_x + wavenumber_y, frequency);
                    let upper = above[y] + own.upper;
                    impedance[y] = 1.0 / (upper + own.through);
                    passed[y] = own.through * impedance[y];
                    above[y] = own.lower + upper * passed[y];
                }
            }
            Fold { passed, impedance }
        };
        let folds = slabs.iter().map(fold).collect();
        let package_impedance = by_mode(wavenumbers, |wavenumber| package.impedance(wavenumber));
        let taken = |x: usize, y: usize| 1.0 / (1.0 + admittance[x][y] * package_impedance[x][y]);
        Self {
            folds,
            taken: Matrix::from_fn(along_x.len(), along_y.len(), taken),
            overhangs: Overhangs::new(joints, package, &admittance),
            package_impedance,
        }
    }

    /// Solves for the heat `sources` at each face. Returns `None` if the iteration does not reach `tolerance`.
    pub fn solve(
        &self,
        joints: &[Joint; 2],
        sources: Vec<Option<Matrix>>,
        tolerance: f64,
    ) -> Option<Solution> {
        let mut descending = Matrix::zeros(self.taken.rows, self.taken.cols);
        let mut faces = Vec::new();
        for (face, source) in sources.iter().enumerate() {
            source.iter().for_each(|source| descending.add_scaled(source, 1.0));
            if let Some(fold) = self.folds.get(face) {
                faces.push(descending.weighted(&fold.impedance));
                descending = descending.weighted(&fold.passed);
            }
        }
        let mut outflow = descending.weighted(&self.taken);
        let mut under_die = outflow.weighted(&self.package_impedance);
        let [change, warming] = self.overhangs.correction(joints, &outflow, tolerance)?;
        outflow.add_to_corner(&change);
        under_die.add_to_corner(&warming);
        faces.push(under_die);
        for (face, fold) in self.folds.iter().enumerate().rev() {
            let (upper, lower) = faces.split_at_mut(face + 1);
            upper[face].add_weighted(&lower[0], &fold.passed);
        }
        Some(Solution { faces, outflow })
    }
}
