//! The parts of a tiled die, and arrays indexed by them.

use std::ops::{Deref, Index, IndexMut};

/// A group of blocks that is powered, and fails, as a whole. Cores and routers have their tile's index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Core(usize),
    Routers(usize),
    /// All the blocks that are in no tile.
    Shared,
}

impl Part {
    /// Returns every part: the cores, then the routers, then the shared blocks.
    pub fn all(tiles: usize) -> impl Iterator<Item = Self> + Clone {
        (0..tiles).map(Self::Core).chain((0..tiles).map(Self::Routers)).chain([Self::Shared])
    }

    /// Returns the position in [`Part::all`], for solvers and samplers that number their inputs.
    #[inline]
    pub fn position(self, tiles: usize) -> usize {
        match self {
            Self::Core(tile) => tile,
            Self::Routers(tile) => tiles + tile,
            Self::Shared => 2 * tiles,
        }
    }
}

/// One value for each [`Part`]. As a slice, it is in the order of [`Part::all`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PerPart<T>(Vec<T>);

impl<T> PerPart<T> {
    /// Calls `value` in the order of [`Part::all`].
    pub fn from_fn(tiles: usize, value: impl FnMut(Part) -> T) -> Self {
        Self(Part::all(tiles).map(value).collect())
    }

    #[inline]
    pub fn tile_count(&self) -> usize {
        self.0.len() / 2
    }

    pub fn map<U>(&self, change: impl FnMut(&T) -> U) -> PerPart<U> {
        PerPart(self.0.iter().map(change).collect())
    }

    pub fn cores(&self) -> &[T] {
        &self.0[..self.tile_count()]
    }

    pub fn routers(&self) -> &[T] {
        &self.0[self.tile_count()..self.0.len() - 1]
    }

    pub fn routers_mut(&mut self) -> &mut [T] {
        let tiles = self.tile_count();
        &mut self.0[tiles..][..tiles]
    }
}

impl<T> Deref for PerPart<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> Index<Part> for PerPart<T> {
    type Output = T;

    #[inline]
    fn index(&self, part: Part) -> &T {
        &self.0[part.position(self.tile_count())]
    }
}

impl<T> IndexMut<Part> for PerPart<T> {
    #[inline]
    fn index_mut(&mut self, part: Part) -> &mut T {
        let position = part.position(self.tile_count());
        &mut self.0[position]
    }
}
