//! The network of conductances, factorised once and then solved for any power.

use super::grid::Lines;
use super::model::ThermalModel;
use super::response::Pattern;
use super::stack::Stack;
use crate::numeric::Progress;
use crate::numeric::cholesky::{Cholesky, Separator, SparseMatrix};
use std::ops::Range;

/// In place of an unknown: the air, or a cell that a layer does not reach.
const ABSENT: u32 = u32::MAX;

/// A die and its package as nodes joined by thermal conductances.
pub struct Network {
    factor: Cholesky,
    cells: Cells,
    /// For each block, the cells under it along each axis, with their shares.
    footprints: Vec<[Vec<(usize, f64)>; 2]>,
}

struct Cells {
    lines: [Lines; 2],
    layers: usize,
    /// For each cell in turn, the unknown of each layer.
    unknowns: Vec<u32>,
    count: usize,
}

impl Network {
    /// The grid has at least `cells` along the die's longer side. With a `frequency` s, in 1/s, the network solves
    /// the Laplace transform (G + sC) T = P instead of the steady G T = P.
    pub(super) fn factorise(
        model: &ThermalModel,
        cells: f64,
        frequency: f64,
        progress: Progress,
    ) -> Result<Self, String> {
        let [width, height] = model.die().size;
        let lines = [0, 1].map(|axis| Lines::new(model, axis, width.max(height) / cells));
        let footprints = model
            .blocks
            .iter()
            .map(|block| [0, 1].map(|axis| lines[axis].shares(block.corner[axis], block.end(axis))))
            .collect();
        let (whole, layers) = (lines.each_ref().map(|lines| 0..lines.cells()), model.stack.layers.len());
        let unknowns = vec![ABSENT; whole[0].len() * whole[1].len() * layers];
        let mut cells = Cells { lines, layers, unknowns, count: 0 };
        let mut separators = Vec::new();
        cells.dissect(whole, &mut separators);
        let factor = Cholesky::new(&cells.conductances(&model.stack, frequency), &separators, progress)
            .ok_or(
                "The package's sizes and conductivities are too far apart to solve for the temperatures.",
            )?;
        Ok(Self { factor, cells, footprints })
    }

    /// The unknowns that a block heats, each with its share of the block's area.
    fn footprint(&self, block: usize) -> impl Iterator<Item = (usize, f64)> {
        let [across, up] = &self.footprints[block];
        across.iter().flat_map(move |&(x, width)| {
            up.iter().map(move |&(y, height)| (self.cells.unknown(x, y, 0) as usize, width * height))
        })
    }

    /// Each block's mean rise above ambient, in kelvin, when each draws its `watts`.
    pub fn rises(&self, watts: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.cells.count];
        for (block, watts) in watts.iter().enumerate() {
            for (unknown, share) in self.footprint(block) {
                values[unknown] += share * watts;
            }
        }
        self.factor.solve(&mut values);
        (0..watts.len())
            .map(|block| self.footprint(block).map(|(unknown, share)| share * values[unknown]).sum())
            .collect()
    }

    /// For each pattern, every block's rise in K/W.
    pub(super) fn responses(&self, patterns: &[Pattern], progress: Progress) -> Vec<Vec<f64>> {
        let response = |(index, pattern): (usize, &Pattern)| {
            progress(index as f64 / patterns.len() as f64);
            let mut watts = vec![0.0; self.footprints.len()];
            for &(block, share) in pattern {
                watts[block] = share;
            }
            if pattern.is_empty() { watts } else { self.rises(&watts) }
        };
        patterns.iter().enumerate().map(response).collect()
    }
}

fn cells_in([xs, ys]: [Range<usize>; 2]) -> impl Iterator<Item = (usize, usize)> {
    xs.flat_map(move |x| ys.clone().map(move |y| (x, y)))
}

impl Cells {
    fn place(&self, x: usize, y: usize, layer: usize) -> usize {
        (y * self.lines[0].cells() + x) * self.layers + layer
    }

    fn unknown(&self, x: usize, y: usize, layer: usize) -> u32 {
        self.unknowns[self.place(x, y, layer)]
    }

    /// Numbers the two halves of a region before the line of cells between them, which keeps the factor sparse.
    fn dissect(&mut self, mut region: [Range<usize>; 2], separators: &mut Vec<Separator>) {
        let axis = usize::from(region[1].len() > region[0].len());
        let children = if region[axis].len() > 2 { 2 } else { 0 };
        if children > 0 {
            let Range { start, end } = region[axis];
            let middle = (start + end) / 2;
            for half in [start..middle, middle + 1..end] {
                region[axis] = half;
                self.dissect(region.clone(), separators);
            }
            region[axis] = middle..middle + 1;
        }
        let first = self.count;
        for (x, y) in cells_in(region) {
            for layer in 0..self.layers {
                if self.lines[0].layers[layer].contains(&x) && self.lines[1].layers[layer].contains(&y) {
                    let place = self.place(x, y, layer);
                    self.unknowns[place] = self.count as u32;
                    self.count += 1;
                }
            }
        }
        separators.push(Separator { unknowns: self.count - first, children });
    }

    /// In W/K.
    fn conductances(&self, stack: &Stack, frequency: f64) -> SparseMatrix {
        let mut matrix =
            SparseMatrix { diagonal: vec![0.0; self.count], later: vec![Vec::new(); self.count] };
        let mut join = |one: u32, other: u32, conductance: f64| {
            matrix.diagonal[one as usize] += conductance;
            if other != ABSENT {
                matrix.diagonal[other as usize] += conductance;
                matrix.later[one.min(other) as usize].push((one.max(other), -conductance));
            }
        };
        let [across, up] = &self.lines;
        let sink_area = (across.at[across.cells()] - across.at[0]) * (up.at[up.cells()] - up.at[0]);
        for (index, layer) in stack.layers.iter().enumerate() {
            let (xs, ys) = (&across.layers[index], &up.layers[index]);
            let (sideways, is_sink) = (layer.conductivity * layer.thickness, index + 1 == self.layers);
            // For each square metre.
            let (mut resistance, mut capacity) = (layer.resistance(), layer.thickness * layer.heat_capacity);
            if is_sink {
                resistance += stack.convection_resistance * sink_area;
                capacity += stack.convection_capacity / sink_area;
            }
            for (x, y) in cells_in([xs.clone(), ys.clone()]) {
                let (own, width, height) = (self.unknown(x, y, index), across.width(x), up.width(y));
                let below = if is_sink { ABSENT } else { self.unknown(x, y, index + 1) };
                join(own, below, width * height / resistance);
                join(own, ABSENT, frequency * capacity * width * height);
                if x + 1 < xs.end {
                    let conductance = sideways * height * 2.0 / (width + across.width(x + 1));
                    join(own, self.unknown(x + 1, y, index), conductance);
                }
                if y + 1 < ys.end {
                    let conductance = sideways * width * 2.0 / (height + up.width(y + 1));
                    join(own, self.unknown(x, y + 1, index), conductance);
                }
            }
        }
        matrix
    }
}
