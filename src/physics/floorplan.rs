//! The blocks of a die, in metres.

/// An axis-aligned rectangle, in metres. Axis 0 is x, and axis 1 is y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    /// The bottom-left corner.
    pub corner: [f64; 2],
    /// Width and height.
    pub size: [f64; 2],
}

impl Rectangle {
    /// Returns the coordinate of the right edge (axis 0) or the top edge (axis 1).
    pub fn end(&self, axis: usize) -> f64 {
        self.corner[axis] + self.size[axis]
    }

    /// Returns the area in m².
    pub fn area(&self) -> f64 {
        self.size[0] * self.size[1]
    }

    /// Returns the x and y of the centre.
    pub fn centre(&self) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + self.size[axis] / 2.0)
    }

    /// Returns the length of the overlap with `other` along `axis`. A negative length is the gap between them.
    pub fn overlap(&self, other: &Self, axis: usize) -> f64 {
        self.end(axis).min(other.end(axis)) - self.corner[axis].max(other.corner[axis])
    }

    /// Returns the bounding box of `rectangles`.
    pub fn bounding_box(rectangles: impl IntoIterator<Item = Self>) -> Self {
        let union = |a: Self, b: Self| {
            let corner = [0, 1].map(|axis| a.corner[axis].min(b.corner[axis]));
            Self { corner, size: [0, 1].map(|axis| a.end(axis).max(b.end(axis)) - corner[axis]) }
        };
        rectangles.into_iter().reduce(union).unwrap_or(Self { corner: [0.0; 2], size: [0.0; 2] })
    }
}

/// A die's blocks.
#[derive(Clone, Debug, PartialEq)]
pub struct Floorplan {
    /// Each block's name. Names are unique.
    pub names: Vec<String>,
    /// Each block's rectangle. A block without a position has its corner at the origin.
    pub blocks: Vec<Rectangle>,
    /// Index of the first block without a position, if any.
    pub unplaced: Option<usize>,
}
