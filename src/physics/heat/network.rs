//! The network of conductances, factorised once and then solved for any power.

use super::grid::Lines;
use super::package::Package;
use crate::numeric::Progress;
use crate::numeric::cache::{Cache, fingerprint};
use crate::numeric::cholesky::{Cholesky, Separator, SparseMatrix};
use crate::physics::floorplan::Rectangle;
use std::ops::Range;
use std::sync::Arc;

/// Along the die's longer side.
const CELLS: f64 = 64.0;
const ABSENT: u32 = u32::MAX;

static NETWORKS: Cache<Network> = Cache::new(2);
static SOLUTIONS: Cache<Vec<f64>> = Cache::new(64);

pub struct Network {
    factor: Cholesky,
    cells: Cells,
    /// For each block, the cells under it along each axis, with their shares.
    footprints: Vec<[Vec<(usize, f64)>; 2]>,
}

struct Cells {
    lines: [Lines; 2],
    /// The unknown of each cell and layer.
    unknowns: Vec<[u32; 4]>,
    count: usize,
}

pub(super) fn key(blocks: &[Rectangle], package: &Package) -> u64 {
    fingerprint(
        (),
        blocks.iter().flat_map(|block| [block.corner, block.size]).flatten().chain(package.numbers()),
    )
}

/// Each block's mean rise under its `watts`. Recent answers are kept, and so are recent networks.
pub fn steady_rises(
    blocks: &[Rectangle],
    package: &Package,
    watts: &[f64],
    progress: Progress,
) -> Result<Arc<Vec<f64>>, String> {
    let solve = || Ok(Network::steady(blocks, package, progress)?.rises(watts));
    SOLUTIONS.get_or_make(fingerprint(key(blocks, package), watts.iter().copied()), solve)
}

impl Network {
    pub fn steady(blocks: &[Rectangle], package: &Package, progress: Progress) -> Result<Arc<Self>, String> {
        NETWORKS.get_or_make(key(blocks, package), || Self::new(blocks, package, CELLS, 0.0, progress))
    }

    /// With a `frequency` s, in 1/s, it solves the Laplace transform (G + sC) T = P instead of the steady G T = P.
    pub fn new(
        blocks: &[Rectangle],
        package: &Package,
        cells: f64,
        frequency: f64,
        progress: Progress,
    ) -> Result<Self, String> {
        let die = Rectangle::around(blocks.iter().copied());
        let lines =
            [0, 1].map(|axis| Lines::new(blocks, axis, die.size[0].max(die.size[1]) / cells, package));
        let footprints = blocks
            .iter()
            .map(|block| [0, 1].map(|axis| lines[axis].shares(block.corner[axis], block.end(axis))))
            .collect();
        let whole = lines.each_ref().map(|lines| 0..lines.cells());
        let mut cells =
            Cells { unknowns: vec![[ABSENT; 4]; whole[0].len() * whole[1].len()], lines, count: 0 };
        let mut separators = Vec::new();
        cells.dissect(whole, &mut separators);
        let factor = Cholesky::new(&cells.conductances(package, frequency), &separators, progress);
        Ok(Self {
            factor: factor.ok_or(
                "The package's sizes and conductivities are too far apart to solve for the temperatures.",
            )?,
            cells,
            footprints,
        })
    }

    fn footprint(&self, block: usize) -> impl Iterator<Item = (usize, f64)> {
        let [across, up] = &self.footprints[block];
        across.iter().flat_map(move |&(x, width)| {
            up.iter().map(move |&(y, height)| (self.cells.at(x, y)[0] as usize, width * height))
        })
    }

    pub fn rises(&self, watts: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.cells.count];
        for (block, watts) in watts.iter().enumerate() {
            self.footprint(block).for_each(|(unknown, share)| values[unknown] += share * watts);
        }
        self.factor.solve(&mut values);
        (0..watts.len())
            .map(|block| self.footprint(block).map(|(unknown, share)| share * values[unknown]).sum())
            .collect()
    }
}

impl Cells {
    fn at(&self, x: usize, y: usize) -> [u32; 4] {
        self.unknowns[y * self.lines[0].cells() + x]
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
        for (x, y) in region[0].clone().flat_map(|x| region[1].clone().map(move |y| (x, y))) {
            for layer in (0..4).filter(|&layer| {
                self.lines[0].layers[layer].contains(&x) && self.lines[1].layers[layer].contains(&y)
            }) {
                self.unknowns[y * self.lines[0].cells() + x][layer] = self.count as u32;
                self.count += 1;
            }
        }
        separators.push(Separator { unknowns: self.count - first, children });
    }

    fn conductances(&self, package: &Package, frequency: f64) -> SparseMatrix {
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
        for (index, layer) in package.layers.iter().enumerate() {
            let (xs, ys) = (&across.layers[index], &up.layers[index]);
            let (sideways, is_sink) = (layer.conductivity * layer.thickness, index == 3);
            // For each square metre.
            let resistance = layer.thickness / layer.conductivity
                + if is_sink { package.convection_resistance * sink_area } else { 0.0 };
            let capacity = layer.thickness * layer.heat_capacity
                + if is_sink { package.convection_capacity / sink_area } else { 0.0 };
            for (x, y) in xs.clone().flat_map(|x| ys.clone().map(move |y| (x, y))) {
                let (own, width, height) = (self.at(x, y)[index], across.width(x), up.width(y));
                join(
                    own,
                    if is_sink { ABSENT } else { self.at(x, y)[index + 1] },
                    width * height / resistance,
                );
                join(own, ABSENT, frequency * capacity * width * height);
                if x + 1 < xs.end {
                    join(
                        own,
                        self.at(x + 1, y)[index],
                        sideways * height * 2.0 / (width + across.width(x + 1)),
                    );
                }
                if y + 1 < ys.end {
                    join(own, self.at(x, y + 1)[index], sideways * width * 2.0 / (height + up.width(y + 1)));
                }
            }
        }
        matrix
    }
}
