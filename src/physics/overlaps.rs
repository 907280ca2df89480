//! Finds overlapping blocks without comparing every pair.

use super::floorplan::Rectangle;
use crate::numeric::argsort;

/// An overlap thinner than this (in metres), or than `RELATIVE_TOLERANCE` of the narrower block, is put down to
/// rounding.
const ABSOLUTE_TOLERANCE: f64 = 2.5e-6;
const RELATIVE_TOLERANCE: f64 = 0.005;
/// Limit on the pairs counted. Blocks that all coincide could otherwise give 200 million pairs.
const MAX_PAIRS: usize = 100_000;

pub struct Overlaps {
    pub pairs: usize,
    /// False if counting stopped at `MAX_PAIRS`.
    pub is_complete: bool,
    /// Indices, ascending, of the two blocks with the largest overlap area.
    pub largest: [usize; 2],
}

/// Returns `None` if no blocks overlap by more than rounding error.
pub fn find_overlaps(blocks: &[Rectangle]) -> Option<Overlaps> {
    let tree = Node::new(blocks, (0..blocks.len()).collect());
    let mut pairs: Vec<([usize; 2], f64)> = Vec::new();
    for (first, block) in blocks.iter().enumerate() {
        tree.visit_overlapping(block, &mut |second| {
            let other = &blocks[second];
            let is_significant = |axis| {
                block.overlap(other, axis) > RELATIVE_TOLERANCE * block.size[axis].min(other.size[axis])
            };
            if second > first && is_significant(0) && is_significant(1) {
                pairs.push(([first, second], block.overlap(other, 0) * block.overlap(other, 1)));
            }
        });
        if pairs.len() > MAX_PAIRS {
            break;
        }
    }
    let max_area = pairs.iter().map(|(_, area)| *area).fold(0.0, f64::max);
    let tied_for_largest = pairs.iter().filter(|(_, area)| area * (1.0 + 1e-9) >= max_area);
    let largest = tied_for_largest.map(|(pair, _)| *pair).min()?;
    Some(Overlaps { pairs: pairs.len().min(MAX_PAIRS), is_complete: pairs.len() <= MAX_PAIRS, largest })
}

/// A bounding-volume hierarchy.
struct Node {
    bounds: Rectangle,
    contents: Contents,
}

enum Contents {
    Blocks(Vec<usize>),
    Children(Box<[Node; 2]>),
}

impl Node {
    fn new(blocks: &[Rectangle], members: Vec<usize>) -> Self {
        let bounds = Rectangle::bounding_box(members.iter().map(|&block| blocks[block]));
        if members.len() <= 1 {
            return Self { bounds, contents: Contents::Blocks(members) };
        }
        let centre = |&block: &usize| Rectangle { corner: blocks[block].centre(), size: [0.0; 2] };
        let extent = Rectangle::bounding_box(members.iter().map(centre)).size;
        let axis = usize::from(extent[1] > extent[0]);
        let order = argsort(members.iter().map(|&block| blocks[block].centre()[axis]));
        let halves: [&[usize]; 2] = order.split_at(order.len() / 2).into();
        let halves = halves.map(|half| Self::new(blocks, half.iter().map(|&index| members[index]).collect()));
        Self { bounds, contents: Contents::Children(Box::new(halves)) }
    }

    /// Visits the blocks that overlap `block` by more than [`ABSOLUTE_TOLERANCE`] along both axes.
    fn visit_overlapping(&self, block: &Rectangle, visit: &mut dyn FnMut(usize)) {
        if self.bounds.overlap(block, 0) <= ABSOLUTE_TOLERANCE
            || self.bounds.overlap(block, 1) <= ABSOLUTE_TOLERANCE
        {
            return;
        }
        match &self.contents {
            Contents::Blocks(members) => members.iter().copied().for_each(visit),
            Contents::Children(halves) => halves.iter().for_each(|half| half.visit_overlapping(block, visit)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sampling::Stream;

    #[test]
    fn pair_count_matches_brute_force() {
        let mut random = Stream::new(3, 0);
        for count in [2, 17, 300] {
            let mut pair = |max: f64| [(); 2].map(|()| max * random.uniform());
            let blocks: Vec<Rectangle> =
                (0..count).map(|_| Rectangle { corner: pair(0.01), size: pair(0.002) }).collect();
            let overlap = |a: &Rectangle, b: &Rectangle| {
                (0..2).all(|axis| a.overlap(b, axis) > (0.005 * a.size[axis].min(b.size[axis])).max(2.5e-6))
            };
            let with_earlier =
                |first: usize| blocks[..first].iter().filter(|other| overlap(&blocks[first], other)).count();
            let pairs: usize = (0..count).map(with_earlier).sum();
            assert_eq!(find_overlaps(&blocks).map_or(0, |found| found.pairs), pairs);
        }
    }
}
