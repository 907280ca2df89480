//! Traffic between threads, and the power that it dissipates in the routers on its route.

use crate::models::die::Tiling;
use crate::sampling::Stream;

/// The sending and the receiving thread.
pub type Flow = [usize; 2];

/// Draws two flows per thread: one to the next thread, and one to a random thread.
pub fn draw_flows(threads: usize, random: &mut Stream) -> Vec<Flow> {
    let flows_of = |thread: usize| {
        let random_skip = (random.uniform() * (threads - 1) as f64) as usize;
        [0, random_skip].map(|skip| [thread, (thread + 1 + skip) % threads])
    };
    (0..threads).flat_map(flows_of).filter(|[from, to]| from != to).collect()
}

pub struct Traffic {
    /// The tiles on the route between each pair of tiles, including both ends.
    routes: Vec<Vec<Vec<usize>>>,
    pub watts_per_flow: f64,
}

/// XY (dimension-order) routing: moves along x while that approaches the destination, and then along y.
fn xy_route(tiling: &Tiling, from: usize, to: usize) -> Vec<usize> {
    let offset = |tile: usize, axis: usize| {
        tiling.tiles[to].rectangle().centre()[axis] - tiling.tiles[tile].rectangle().centre()[axis]
    };
    let (mut route, mut current) = (vec![from], from);
    for axis in 0..2 {
        while let Some(next) = tiling
            .nearest_facing(current, axis, offset(current, axis).signum())
            .filter(|&next| offset(next, axis).abs() < offset(current, axis).abs())
        {
            current = next;
            route.push(current);
        }
    }
    if current != to {
        route.push(to);
    }
    route
}

impl Traffic {
    pub fn new(tiling: &Tiling, watts_per_flow: f64) -> Self {
        let tiles = 0..tiling.tiles.len();
        let routes_from = |from| tiles.clone().map(|to| xy_route(tiling, from, to)).collect();
        Self { routes: tiles.clone().map(routes_from).collect(), watts_per_flow }
    }

    pub fn route(&self, from: usize, to: usize) -> &[usize] {
        &self.routes[from][to]
    }

    /// Adds the flows' power to `routers`. A thread's `activity` is its power divided by the mean thread power.
    pub fn add_router_power(
        &self,
        flows: &[Flow],
        tile_of: &[usize],
        activity: impl Fn(usize) -> f64,
        routers: &mut [f64],
    ) {
        for &[sender, receiver] in flows {
            let watts = self.watts_per_flow * activity(sender);
            self.route(tile_of[sender], tile_of[receiver]).iter().for_each(|&tile| routers[tile] += watts);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::die::Tile;

    #[test]
    fn router_power_follows_xy_routes_and_thread_placement() {
        let tile = |index: u32| Tile {
            name: String::new(),
            core: vec![],
            routers: vec![],
            bounds: [(index % 3).into(), (index / 3).into(), 1.0, 1.0],
            neighbours: vec![],
        };
        let traffic = Traffic::new(&Tiling { tiles: (0..9).map(tile).collect(), shared: vec![] }, 0.5);
        let flows = draw_flows(2, &mut Stream::new(1, 1));
        let router_watts = |tile_of: [usize; 2]| {
            let mut routers = [0.0; 9];
            traffic.add_router_power(&flows, &tile_of, |thread| [1.0, 10.0][thread], &mut routers);
            routers
        };
        assert_eq!(router_watts([0, 8]), [11.0, 1.0, 1.0, 10.0, 0.0, 1.0, 10.0, 10.0, 11.0]);
        assert_eq!(router_watts([4, 5]), [0.0, 0.0, 0.0, 0.0, 11.0, 11.0, 0.0, 0.0, 0.0]);
    }
}
