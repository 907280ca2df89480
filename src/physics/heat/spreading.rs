//! Heat spreading in the spreader and the sink, which are wider than the die.
//!
//! In a *narrow* package, as wide as the die, each die mode would see an independent impedance. The overhangs add a
//! correction that couples the modes. It matters only for low-order modes, and is found by conjugate gradients.
//!
//! The unknowns are the heat leaving the die, in the die's modes, and the extra heat that the sink's overhang draws
//! from the spreader compared with a narrow sink, in the spreader's modes.

use super::model::{HeatModel, ThermalModel};
use super::modes::{Modes, Transform};
use super::slab::{Conductances, DepthModel, Slab};
use super::stack::Plate;
use crate::numeric::matrix::Matrix;
use std::f64::consts::PI;

/// Limit on conjugate-gradient iterations. About six are typical.
const MAX_ITERATIONS: usize = 200;
/// The wider part's modes are kept up to this multiple of the narrower part's highest coupled wavenumber.
const WAVENUMBER_CUTOFF_RATIO: f64 = 2.0;

/// The interface between a narrow part and the wider part below it, in terms of their low-order modes.
pub struct Interface {
    /// From the narrow part's modes to the wide part's.
    transform: Transform,
    /// Squared wavenumbers of the retained modes, along each axis.
    narrow: [Vec<f64>; 2],
    wide: [Vec<f64>; 2],
    /// A representative squared wavenumber for the wide part's truncated modes.
    truncated_wavenumber: f64,
}

impl Interface {
    /// Couples up to `coupled` of the narrow part's modes per axis. It starts at the wide part's `first_cells`.
    pub fn new(narrow: &[Modes; 2], wide: &[Modes; 2], first_cells: [usize; 2], coupled: [usize; 2]) -> Self {
        let counts = [0, 1].map(|axis| coupled[axis].min(narrow[axis].count()));
        let cutoffs = [0, 1].map(|axis| {
            let uniform_wavenumber = (PI * coupled[axis] as f64 / narrow[axis].length()).powi(2);
            WAVENUMBER_CUTOFF_RATIO.powi(2)
                * uniform_wavenumber.max(narrow[axis].squared_wavenumbers[counts[axis] - 1])
        });
        let wide_counts = [0, 1].map(|axis| {
            let last =
                wide[axis].squared_wavenumbers.iter().rposition(|&wavenumber| wavenumber <= cutoffs[axis]);
            (last.unwrap_or(0) + 1).max(counts[axis])
        });
        let along = [0, 1].map(|axis| {
            wide[axis].overlaps(wide_counts[axis], &narrow[axis].shapes(counts[axis]), first_cells[axis])
        });
        Self {
            transform: Transform::new(along),
            narrow: [0, 1].map(|axis| narrow[axis].squared_wavenumbers[..counts[axis]].to_vec()),
            wide: [0, 1].map(|axis| wide[axis].squared_wavenumbers[..wide_counts[axis]].to_vec()),
            truncated_wavenumber: 4.0 * cutoffs[0].min(cutoffs[1]),
        }
    }

    /// Returns the number of the wide part's retained modes along each axis.
    pub fn wide_counts(&self) -> [usize; 2] {
        self.wide.each_ref().map(Vec::len)
    }
}

/// Evaluates `value` at the total squared wavenumber of each pair of x and y modes.
pub fn map_modes([along_x, along_y]: [&[f64]; 2], value: impl Fn(f64) -> f64) -> Matrix {
    Matrix::from_fn(along_x.len(), along_y.len(), |x, y| value(along_x[x] + along_y[y]))
}

/// The spreader on the sink without edge effects, so that each mode is independent.
pub struct NarrowPackage {
    spreader: Slab,
    sink: Slab,
    frequency: f64,
    /// Impedance from the sink's far face to the air, in m²·K/W.
    air_impedance: f64,
    /// Admittance of the fins' heat capacity, in W/(m²·K), if it is lumped at the sink's upper face.
    fin_admittance: f64,
}

impl NarrowPackage {
    pub fn new(model: &ThermalModel, sink_area: f64, frequency: f64) -> Self {
        let (resistance, capacitive_admittance) =
            (model.stack.convection_resistance, frequency * model.stack.convection_capacity);
        let (depth, air, fins) = match model.kind {
            HeatModel::Compact => {
                (DepthModel::Lumped { upper_fraction: 1.0 }, resistance, capacitive_admittance)
            }
            HeatModel::Resolved => {
                (DepthModel::Exact, resistance / (1.0 + resistance * capacitive_admittance), 0.0)
            }
        };
        let slab = |Plate { thickness, material, .. }| Slab { thickness, material, lateral: true, depth };
        let (spreader, sink) = (slab(model.stack.spreader), slab(model.stack.sink));
        Self { spreader, sink, frequency, air_impedance: air * sink_area, fin_admittance: fins / sink_area }
    }

    #[inline(always)]
    fn sink_impedance(&self, wavenumber: f64) -> f64 {
        let sink = self.sink.conductances(wavenumber, self.frequency);
        Conductances { upper: sink.upper + self.fin_admittance, ..sink }.terminated_with(self.air_impedance).0
    }

    #[inline(always)]
    fn spreader_over_sink(&self, wavenumber: f64) -> (f64, f64) {
        self.spreader
            .conductances(wavenumber, self.frequency)
            .terminated_with(self.sink_impedance(wavenumber))
    }

    /// Returns the input impedance at the spreader's upper face, in m²·K/W.
    pub fn impedance(&self, wavenumber: f64) -> f64 {
        self.spreader_over_sink(wavenumber).0
    }
}

/// Modal impedances of the narrow and the wide part at one interface, minus the impedance of the truncated modes.
struct Impedances {
    narrow: Matrix,
    wide: Matrix,
}

impl Impedances {
    fn new(interface: &Interface, impedance: impl Fn(f64) -> f64) -> Self {
        let truncated_impedance = impedance(interface.truncated_wavenumber);
        let evaluate = |[x, y]: &[Vec<f64>; 2]| {
            map_modes([x, y], |wavenumber| impedance(wavenumber) - truncated_impedance)
        };
        Self { narrow: evaluate(&interface.narrow), wide: evaluate(&interface.wide) }
    }
}

/// The unknowns at the two interfaces.
type Pair = [Matrix; 2];

fn dot_pairs(one: &Pair, other: &Pair) -> f64 {
    one[0].dot(&other[0]) + one[1].dot(&other[1])
}

fn add_scaled(target: &mut Pair, other: &Pair, scale: f64) {
    target.iter_mut().zip(other).for_each(|(target, other)| target.add_scaled(other, scale));
}

/// The correction for the overhangs, at one frequency.
pub struct OverhangCorrection {
    impedances: [Impedances; 2],
    /// Fraction of the heat in each low-order spreader mode that reaches a narrow sink.
    transmission: Matrix,
    /// Jacobi preconditioner: 1 / self-impedance. It is 0 for steady-state constant modes, whose heat flow is fixed.
    admittances: Pair,
    /// Impedance of the narrow package for the die's low-order modes.
    narrow_impedance: Matrix,
}

impl OverhangCorrection {
    /// `stack` is the admittance of the layers, seen from the spreader, for each of the die's modes.
    pub fn new([on_spreader, on_sink]: &[Interface; 2], package: &NarrowPackage, stack: &Matrix) -> Self {
        let in_series = |admittance: f64, impedance: f64| admittance / (1.0 + admittance * impedance);
        let narrow_impedance =
            map_modes(on_spreader.narrow.each_ref().map(|modes| &modes[..]), |wavenumber| {
                package.impedance(wavenumber)
            });
        let Matrix { rows, cols, .. } = narrow_impedance;
        let low_order = on_sink.narrow.each_ref().map(|modes| &modes[..]);
        let at_sink = |wavenumber: f64| {
            let spreader = package.spreader.conductances(wavenumber, package.frequency);
            in_series(spreader.lower_admittance(), package.sink_impedance(wavenumber))
        };
        Self {
            impedances: [
                Impedances::new(on_spreader, |wavenumber| package.impedance(wavenumber)),
                Impedances::new(on_sink, |wavenumber| package.sink_impedance(wavenumber)),
            ],
            transmission: map_modes(low_order, |wavenumber| package.spreader_over_sink(wavenumber).1),
            admittances: [
                Matrix::from_fn(rows, cols, |x, y| in_series(stack[x][y], narrow_impedance[x][y])),
                map_modes(low_order, at_sink),
            ],
            narrow_impedance,
        }
    }

    /// Returns the number of the die's modes along each axis that the correction couples.
    pub fn coupled_modes(&self) -> [usize; 2] {
        [self.narrow_impedance.rows, self.narrow_impedance.cols]
    }

    /// Returns the temperature that the overhangs add at each interface, for the given unknowns.
    fn temperature_change(
        &self,
        [on_spreader, on_sink]: &[Interface; 2],
        [from_die, extra_heat]: &Pair,
    ) -> Pair {
        let [spreader, sink] = &self.impedances;
        let into_spreader = on_spreader.transform.forward(from_die);
        let mut into_sink = extra_heat.clone();
        into_sink.add_hadamard(&into_spreader.top_left(extra_heat.rows, extra_heat.cols), &self.transmission);
        let mut at_sink =
            on_sink.transform.backward(&on_sink.transform.forward(&into_sink).hadamard(&sink.wide));
        at_sink.add_scaled(&into_sink.hadamard(&sink.narrow), -1.0);
        let mut on_top = into_spreader.hadamard(&spreader.wide);
        on_top.add_to_top_left(&at_sink.hadamard(&self.transmission));
        let mut under_die = on_spreader.transform.backward(&on_top);
        under_die.add_scaled(&from_die.hadamard(&spreader.narrow), -1.0);
        [under_die, at_sink]
    }

    /// Given the `outflow` from the die into a narrow package, returns the corrections to that outflow and to the
    /// temperature under the die, for the low-order modes only. Returns `None` if `tolerance` is not reached.
    pub fn solve(
        &self,
        interfaces: &[Interface; 2],
        outflow: &Matrix,
        tolerance: f64,
    ) -> Option<[Matrix; 2]> {
        let zeros =
            || self.admittances.each_ref().map(|admittance| Matrix::zeros(admittance.rows, admittance.cols));
        let initial_outflow = outflow.top_left(self.narrow_impedance.rows, self.narrow_impedance.cols);
        let error_threshold =
            tolerance * tolerance * initial_outflow.dot(&initial_outflow.hadamard(&self.narrow_impedance));
        let [mut change, no_extra_heat] = zeros();
        let mut residual = zeros();
        let initial_effect = self.temperature_change(interfaces, &[initial_outflow, no_extra_heat]);
        add_scaled(&mut residual, &initial_effect, -1.0);
        let [mut extra_rise, _] = initial_effect;
        // A self-impedance may be infinite, so its product with the search direction is updated by recurrence.
        let (mut direction, mut diagonal_product, mut last_error) = (zeros(), zeros(), f64::INFINITY);
        for _ in 0..MAX_ITERATIONS {
            let mut next = [0, 1].map(|interface| residual[interface].hadamard(&self.admittances[interface]));
            let error = dot_pairs(&next, &residual);
            if error <= error_threshold {
                extra_rise.add_hadamard(&change, &self.narrow_impedance);
                return Some([change, extra_rise]);
            }
            let mut next_diagonal_product = residual.clone();
            add_scaled(&mut next, &direction, error / last_error);
            add_scaled(&mut next_diagonal_product, &diagonal_product, error / last_error);
            (direction, diagonal_product, last_error) = (next, next_diagonal_product, error);
            let effect = self.temperature_change(interfaces, &direction);
            let step = error / (dot_pairs(&direction, &diagonal_product) + dot_pairs(&direction, &effect));
            change.add_scaled(&direction[0], step);
            extra_rise.add_scaled(&effect[0], step);
            add_scaled(&mut residual, &diagonal_product, -step);
            add_scaled(&mut residual, &effect, -step);
        }
        None
    }
}
