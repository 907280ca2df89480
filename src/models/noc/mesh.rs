//! The topology of a 2D or 3D mesh of routers.

/// Directions are numbered −x, +x, −y, +y, −z, +z, so `direction ^ 1` is the opposite of `direction`.
pub const DIRECTIONS: usize = 6;

#[derive(Clone, Debug)]
pub struct Mesh {
    pub sides: Vec<usize>,
}

impl Mesh {
    pub fn routers(&self) -> usize {
        self.sides.iter().product()
    }

    pub fn ports(&self) -> f64 {
        (2 * self.sides.len() + 1) as f64
    }

    /// Returns the index of the router at `position`, or `None` if that is outside the mesh.
    pub fn index_of(&self, position: &[usize]) -> Option<usize> {
        let inside = position.len() == self.sides.len()
            && position.iter().zip(&self.sides).all(|(coordinate, side)| coordinate < side);
        inside.then(|| {
            position
                .iter()
                .zip(&self.sides)
                .rev()
                .fold(0, |index, (coordinate, side)| index * side + coordinate)
        })
    }

    pub fn neighbours(&self, router: usize) -> [Option<u32>; DIRECTIONS] {
        let (mut neighbours, mut stride) = ([None; DIRECTIONS], 1);
        for (axis, &side) in self.sides.iter().enumerate() {
            let coordinate = router / stride % side;
            neighbours[2 * axis] = (coordinate > 0).then(|| (router - stride) as u32);
            neighbours[2 * axis + 1] = (coordinate + 1 < side).then(|| (router + stride) as u32);
            stride *= side;
        }
        neighbours
    }

    pub fn degree(&self, router: usize) -> usize {
        self.neighbours(router).iter().flatten().count()
    }

    /// Returns the number of routers with 0, 1, … 6 neighbours.
    pub fn degree_counts(&self) -> [f64; DIRECTIONS + 1] {
        let mut counts = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        for &side in self.sides.iter().filter(|&&side| side > 1) {
            let count_below =
                |degree: usize, by: usize| degree.checked_sub(by).map_or(0.0, |degree| counts[degree]);
            counts = std::array::from_fn(|degree| {
                2.0 * count_below(degree, 1) + (side - 2) as f64 * count_below(degree, 2)
            });
        }
        counts
    }
}
