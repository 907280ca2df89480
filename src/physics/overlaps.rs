//! Finds overlapping blocks without comparing every pair.

use super::floorplan::Rectangle;
use crate::numeric::argsort;

/// An overlap thinner than this (in metres), or than `ROUNDING_SHARE` of the narrower block, is put down to rounding.
const ROUNDING: f64 = 2.5e-6;
const ROUNDING_SHARE: f64 = 0.005;
/// Limit on the pairs counted. Blocks that all coincide could otherwise give 200 million pairs.
const MOST_PAIRS: usize = 100_000;

pub struct Overlaps {
    pub pairs: usize,
    /// False if counting stopped at `MOST_PAIRS`.
    pub are_all: bool,
    /// Indices, ascending, of the two blocks with the largest overlap area.
    pub largest: [usize; 2],
}

/// Returns `None` if no blocks overlap by more than rounding error.
pub fn find_overlaps(blocks: &[Rectangle]) -> Option<Overlaps> {
    let tree = Node::new(blocks, (0..blocks.len()).collect());
    let mut pairs: Vec<([usize; 2], f64)> = Vec::new();
    for (one, block) in blocks.iter().enumerate() {
        tree.visit_near(block, &mut |two| {
            let other = &blocks[two];
            let is_real =
                |axis| block.overlap(other, axis) > ROUNDING_SHARE * block.size[axis].min(other.size[axis]);
            if two > one && is_real(0) && is_real(1) {
                pairs.push(([one, two], block.overlap(other, 0) * block.overlap(other, 1)));
            }
        });
        if pairs.len() > MOST_PAIRS {
            break;
        }
    }
    let most_area = pairs.iter().map(|(_, area)| *area).fold(0.0, f64::max);
    let as_large = pairs.iter().filter(|(_, area)| area * (1.0 + 1e-9) >= most_area);
    let largest = as_large.map(|(pair, _)| *pair).min()?;
    Some(Overlaps { pairs: pairs.len().min(MOST_PAIRS), are_all: pairs.len() <= MOST_PAIRS, largest })
}

/// A bounding-volume hierarchy.
struct Node {
    bounds: Rectangle,
    contents: Contents,
}

enum Contents {
    Blocks(Vec<usize>),
    Halves(Box<[Node; 2]>),
}

impl Node {
    fn new(blocks: &[Rectangle], members: Vec<usize>) -> Self {
        let bounds = Rectangle::around(members.iter().map(|&block| blocks[block]));
        if members.len() <= 1 {
            return Self { bounds, contents: Contents::Blocks(members) };
        }
        let centre = |&block: &usize| Rectangle { corner: blocks[block].centre(), size: [0.0; 2] };
        let spread = Rectangle::around(members.iter().map(centre)).size;
        let axis = usize::from(spread[1] > spread[0]);
        let order = argsort(members.iter().map(|&block| blocks[block].centre()[axis]));
        let halves: [&[usize]; 2] = order.split_at(order.len() / 2).into();
        let halves = halves.map(|half| Self::new(blocks, half.iter().map(|&place| members[place]).collect()));
        Self { bounds, contents: Contents::Halves(Box::new(halves)) }
    }

    /// Visits the blocks that overlap `block` by more than [`ROUNDING`] along both axes.
    fn visit_near(&self, block: &Rectangle, visit: &mut dyn FnMut(usize)) {
        if self.bounds.overlap(block, 0) <= ROUNDING || self.bounds.overlap(block, 1) <= ROUNDING {
            return;
        }
        match &self.contents {
            Contents::Blocks(members) => members.iter().copied().for_each(visit),
            Contents::Halves(halves) => halves.iter().for_each(|half| half.visit_near(block, visit)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sampling::Stream;

    #[test]
    fn it_counts_the_pairs_that_comparing_all_of_them_does() {
        let mut random = Stream::new(3, 0);
        for count in [2, 17, 300] {
            let mut pair = |most: f64| [(); 2].map(|()| most * random.uniform());
            let blocks: Vec<Rectangle> =
                (0..count).map(|_| Rectangle { corner: pair(0.01), size: pair(0.002) }).collect();
            let overlap = |a: &Rectangle, b: &Rectangle| {
                (0..2).all(|axis| a.overlap(b, axis) > (0.005 * a.size[axis].min(b.size[axis])).max(2.5e-6))
            };
            let with_earlier =
                |one: usize| blocks[..one].iter().filter(|other| overlap(&blocks[one], other)).count();
            let pairs: usize = (0..count).map(with_earlier).sum();
            assert_eq!(find_overlaps(&blocks).map_or(0, |found| found.pairs), pairs);
        }
    }
}
