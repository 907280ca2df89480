//! A stack of uniform layers on its package, solved mode by mode.

use super::modes::Modes;
use super::slab::Slab;
use super::spreading::{Interface, NarrowPackage, OverhangCorrection, map_modes};
use crate::numeric::matrix::Matrix;

/// One layer after forward elimination of all layers above it. Each matrix has one entry per mode.
struct EliminatedLayer {
    /// Fraction of the heat at the upper face that is transmitted, with the lower face held at ambient.
    transmission: Matrix,
    /// Rise of the upper face per unit of heat there, with the lower face held at ambient.
    impedance: Matrix,
}

pub struct UniformStack {
    layers: Vec<EliminatedLayer>,
    /// Fraction of the heat transmitted by the layers that would enter a package with no overhang.
    package_fraction: Matrix,
    package_impedance: Matrix,
    overhangs: OverhangCorrection,
}

/// A solution in the die's modal basis.
pub struct Solution {
    /// The rise of each layer's upper face, followed by the spreader's.
    pub faces: Vec<Matrix>,
    /// The heat that enters the spreader.
    pub outflow: Matrix,
}

/// How one face responds to heat at that same face, if the package had no overhangs. One entry per mode.
pub struct FaceResponse {
    pub impedance: Matrix,
    /// The fraction of the heat that enters the spreader. This and `transmission` cover only the coupled modes.
    outflow: Matrix,
    /// The face's rise per unit rise of the spreader.
    transmission: Matrix,
}

impl FaceResponse {
    /// Returns the number of modes along each axis that the overhangs couple.
    pub fn coupled_modes(&self) -> [usize; 2] {
        [self.outflow.rows, self.outflow.cols]
    }
}

impl UniformStack {
    pub fn new(
        slabs: &[Slab],
        die: &[Modes; 2],
        interfaces: &[Interface; 2],
        package: &NarrowPackage,
        frequency: f64,
    ) -> Self {
        let wavenumbers @ [along_x, along_y] = die.each_ref().map(|modes| &modes.squared_wavenumbers[..]);
        let zeros = || Matrix::zeros(along_x.len(), along_y.len());
        let mut admittance = zeros();
        let layer = |slab: &Slab| {
            let (mut transmission, mut impedance) = (zeros(), zeros());
            for (x, wavenumber_x) in along_x.iter().enumerate() {
                let (above, transmission, impedance) =
                    (&mut admittance[x], &mut transmission[x], &mut impedance[x]);
                for (y, wavenumber_y) in along_y.iter().enumerate() {
                    let conductances = slab.conductances(wavenumber_x + wavenumber_y, frequency);
                    let upper = above[y] + conductances.upper;
                    impedance[y] = 1.0 / (upper + conductances.series);
                    transmission[y] = conductances.series * impedance[y];
                    above[y] = conductances.lower + upper * transmission[y];
                }
            }
            EliminatedLayer { transmission, impedance }
        };
        let layers = slabs.iter().map(layer).collect();
        let package_impedance = map_modes(wavenumbers, |wavenumber| package.impedance(wavenumber));
        let package_fraction = |x: usize, y: usize| 1.0 / (1.0 + admittance[x][y] * package_impedance[x][y]);
        Self {
            layers,
            package_fraction: Matrix::from_fn(along_x.len(), along_y.len(), package_fraction),
            overhangs: OverhangCorrection::new(interfaces, package, &admittance),
            package_impedance,
        }
    }

    pub fn face_response(&self, face: usize) -> FaceResponse {
        let [rows, cols] = self.overhangs.coupled_modes();
        let fraction = self.package_fraction.top_left(rows, cols);
        let mut impedance = self.package_fraction.hadamard(&self.package_impedance);
        let mut transmission = Matrix::from_fn(rows, cols, |_, _| 1.0);
        for layer in self.layers[face..].iter().rev() {
            let below = impedance.hadamard(&layer.transmission);
            impedance.clone_from(&layer.impedance);
            impedance.add_hadamard(&below, &layer.transmission);
            transmission = transmission.hadamard(&layer.transmission.top_left(rows, cols));
        }
        FaceResponse { impedance, outflow: transmission.hadamard(&fraction), transmission }
    }

    /// Returns the rise that the overhangs add to a face, for a `source` at that face. Both are in the coupled modes.
    pub fn overhang_rise(
        &self,
        interfaces: &[Interface; 2],
        face: &FaceResponse,
        source: &Matrix,
        tolerance: f64,
    ) -> Option<Matrix> {
        let [_, extra_rise] = self.overhangs.solve(interfaces, &source.hadamard(&face.outflow), tolerance)?;
        Some(extra_rise.hadamard(&face.transmission))
    }

    /// Solves for the heat `sources` at each face. Returns `None` if the iteration does not reach `tolerance`.
    pub fn solve(
        &self,
        interfaces: &[Interface; 2],
        sources: Vec<Option<Matrix>>,
        tolerance: f64,
    ) -> Option<Solution> {
        let mut downward_heat = Matrix::zeros(self.package_fraction.rows, self.package_fraction.cols);
        let mut faces = Vec::new();
        for (face, source) in sources.iter().enumerate() {
            source.iter().for_each(|source| downward_heat.add_scaled(source, 1.0));
            if let Some(layer) = self.layers.get(face) {
                faces.push(downward_heat.hadamard(&layer.impedance));
                downward_heat = downward_heat.hadamard(&layer.transmission);
            }
        }
        let mut outflow = downward_heat.hadamard(&self.package_fraction);
        let mut under_die = outflow.hadamard(&self.package_impedance);
        let [change, extra_rise] = self.overhangs.solve(interfaces, &outflow, tolerance)?;
        outflow.add_to_top_left(&change);
        under_die.add_to_top_left(&extra_rise);
        faces.push(under_die);
        for (face, layer) in self.layers.iter().enumerate().rev() {
            let (upper, lower) = faces.split_at_mut(face + 1);
            upper[face].add_hadamard(&lower[0], &layer.transmission);
        }
        Some(Solution { faces, outflow })
    }
}
