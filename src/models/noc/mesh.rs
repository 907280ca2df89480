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
            && position.iter().zip(&self.sides).all(|(at, side)| at < side);
        inside.then(|| position.iter().zip(&self.sides).rev().fold(0, |index, (at, side)| index * side + at))
    }

    pub fn neighbours(&self, router: usize) -> [Option<u32>; DIRECTIONS] {
        let (mut found, mut stride) = ([None; DIRECTIONS], 1);
        for (axis, &side) in self.sides.iter().enumerate() {
            let at = router / stride % side;
            found[2 * axis] = (at > 0).then(|| (router - stride) as u32);
            found[2 * axis + 1] = (at + 1 < side).then(|| (router + stride) as u32);
            stride *= side;
        }
        found
    }

    pub fn degree(&self, router: usize) -> usize {
        self.neighbours(router).iter().flatten().count()
    }

    /// Returns the number of routers with 0, 1, … 6 neighbours.
    pub fn degree_counts(&self) -> [f64; DIRECTIONS + 1] {
        let mut counts = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        for &side in self.sides.iter().filter(|&&side| side > 1) {
            let fewer =
                |degree: usize, by: usize| degree.checked_sub(by).map_or(0.0, |degree| counts[degree]);
            counts =
                std::array::from_fn(|degree| 2.0 * fewer(degree, 1) + (side - 2) as f64 * fewer(degree, 2));
        }
        counts
    }
}
