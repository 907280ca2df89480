//! Traffic between threads, and the heat that it leaves in the routers that it crosses.

use crate::models::die::Tiling;
use crate::sampling::Stream;

pub struct Traffic {
    /// Each thread sends to the next one, and to one drawn at random.
    partners: Vec<[usize; 2]>,
    /// The tiles on the way from each tile to each, both ends included.
    routes: Vec<Vec<Vec<usize>>>,
    pub watts_per_flow: f64,
}

/// Along x for as long as that brings the end nearer, and then along y.
fn xy_route(tiling: &Tiling, from: usize, to: usize) -> Vec<usize> {
    let offset = |tile: usize, axis: usize| {
        tiling.tiles[to].rectangle().centre()[axis] - tiling.tiles[tile].rectangle().centre()[axis]
    };
    let (mut route, mut at) = (vec![from], from);
    for axis in 0..2 {
        while let Some(next) = tiling
            .facing(at, axis, offset(at, axis).signum())
            .filter(|&next| offset(next, axis).abs() < offset(at, axis).abs())
        {
            at = next;
            route.push(at);
        }
    }
    if at != to {
        route.push(to);
    }
    route
}

impl Traffic {
    pub fn new(tiling: &Tiling, threads: usize, seed: u64, watts_per_flow: f64) -> Self {
        let mut random = Stream::new(seed, 1);
        let other = |thread: usize, random: &mut Stream| {
            (thread + 1 + (random.uniform() * (threads - 1) as f64) as usize) % threads
        };
        let tiles = 0..tiling.tiles.len();
        Self {
            partners: (0..threads)
                .map(|thread| [(thread + 1) % threads, other(thread, &mut random)])
                .collect(),
            routes: tiles
                .clone()
                .map(|from| tiles.clone().map(|to| xy_route(tiling, from, to)).collect())
                .collect(),
            watts_per_flow,
        }
    }

    /// Adds to each router's watts. A thread's `activity` is its power over the mean.
    pub fn heat(&self, tile_of: &[usize], activity: impl Fn(usize) -> f64, routers: &mut [f64]) {
        for (thread, partners) in self.partners.iter().enumerate() {
            for &partner in partners.iter().filter(|&&partner| partner != thread) {
                for &tile in &self.routes[tile_of[thread]][tile_of[partner]] {
                    routers[tile] += self.watts_per_flow * activity(thread);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::die::Tile;

    #[test]
    fn heat_follows_the_xy_routes_and_moves_with_the_threads() {
        let tile = |index: u32| Tile {
            name: String::new(),
            core: vec![],
            routers: vec![],
            bounds: [(index % 3).into(), (index / 3).into(), 1.0, 1.0],
            neighbours: vec![],
        };
        let traffic = Traffic::new(&Tiling { tiles: (0..9).map(tile).collect(), shared: vec![] }, 2, 1, 0.5);
        let heat = |tile_of: [usize; 2]| {
            let mut routers = [0.0; 9];
            traffic.heat(&tile_of, |thread| [1.0, 10.0][thread], &mut routers);
            routers
        };
        assert_eq!(heat([0, 8]), [11.0, 1.0, 1.0, 10.0, 0.0, 1.0, 10.0, 10.0, 11.0]);
        assert_eq!(heat([4, 5]), [0.0, 0.0, 0.0, 0.0, 11.0, 11.0, 0.0, 0.0, 0.0]);
    }
}
