//! The blocks of a die, in metres.

/// A rectangle along the axes, in metres. Axis 0 is x, and axis 1 is y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    /// Left and bottom.
    pub corner: [f64; 2],
    /// Width and height.
    pub size: [f64; 2],
}

impl Rectangle {
    /// The right edge or the top edge.
    pub fn end(&self, axis: usize) -> f64 {
        self.corner[axis] + self.size[axis]
    }

    /// In m².
    pub fn area(&self) -> f64 {
        self.size[0] * self.size[1]
    }

    /// Its x and y.
    pub fn centre(&self) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + self.size[axis] / 2.0)
    }

    /// How far the two run side by side along one axis. A negative length is the gap between them.
    pub fn overlap(&self, other: &Self, axis: usize) -> f64 {
        self.end(axis).min(other.end(axis)) - self.corner[axis].max(other.corner[axis])
    }

    /// The smallest rectangle around all of these.
    pub fn around(rectangles: impl IntoIterator<Item = Self>) -> Self {
        let join = |a: Self, b: Self| {
            let corner = [0, 1].map(|axis| a.corner[axis].min(b.corner[axis]));
            Self { corner, size: [0, 1].map(|axis| a.end(axis).max(b.end(axis)) - corner[axis]) }
        };
        rectangles.into_iter().reduce(join).unwrap_or(Self { corner: [0.0; 2], size: [0.0; 2] })
    }
}

/// A die's blocks.
#[derive(Clone, Debug, PartialEq)]
pub struct Floorplan {
    /// Each block's. No two are the same.
    pub names: Vec<String>,
    /// A block that has no position has its corner at the origin.
    pub blocks: Vec<Rectangle>,
    /// The first block without a position, if there is one.
    pub unplaced: Option<usize>,
}
