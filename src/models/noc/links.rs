//! Tracks broken connections, and checks that the network is still strongly connected.

use super::mesh::DIRECTIONS;

pub type Neighbours = [Option<u32>; DIRECTIONS];

pub struct Links<'a> {
    neighbours: &'a [Neighbours],
    /// For each router, a bit for each direction in which it can no longer send.
    broken: Vec<u8>,
    touched: Vec<usize>,
    /// For each side of the bidirectional search, the last search to visit each router. `queues` has the BFS queues.
    visited: [Vec<u32>; 2],
    queues: [Vec<u32>; 2],
    search_id: u32,
}

impl<'a> Links<'a> {
    pub fn new(neighbours: &'a [Neighbours]) -> Self {
        let visited = [(); 2].map(|()| vec![0; neighbours.len()]);
        Self {
            neighbours,
            broken: vec![0; neighbours.len()],
            touched: vec![],
            visited,
            queues: [vec![], vec![]],
            search_id: 0,
        }
    }

    pub fn repair_all(&mut self) {
        self.touched.drain(..).for_each(|router| self.broken[router] = 0);
    }

    /// Breaks a connection. Returns false if it was already broken.
    pub fn break_connection(&mut self, router: usize, direction: usize) -> bool {
        let before = self.broken[router];
        self.broken[router] |= 1 << direction;
        self.touched.push(router);
        self.broken[router] != before
    }

    /// Returns whether the router still has an outgoing connection: the paper's criterion of survival.
    pub fn can_send(&self, router: usize) -> bool {
        (self.broken[router].count_ones() as usize) < self.neighbours[router].iter().flatten().count()
    }

    /// Returns whether a broken connection's source still reaches its target, so that the network is still strongly
    /// connected. The bidirectional breadth-first search costs only as much as the detour, or the smaller part cut off.
    pub fn has_detour(&mut self, router: usize, direction: usize) -> bool {
        self.search_id += 1;
        for (side, start) in [router as u32, self.neighbours[router][direction].unwrap_or(router as u32)]
            .into_iter()
            .enumerate()
        {
            self.queues[side].clear();
            self.queues[side].push(start);
            self.visited[side][start as usize] = self.search_id;
        }
        for step in 0.. {
            let side = step % 2;
            let Some(&current) = self.queues[side].get(step / 2) else { break };
            for (heading, next) in self.neighbours[current as usize]
                .into_iter()
                .enumerate()
                .filter_map(|(heading, next)| Some((heading, next? as usize)))
            {
                let broken = if side == 0 {
                    self.broken[current as usize] >> heading
                } else {
                    self.broken[next] >> (heading ^ 1)
                };
                if broken & 1 == 0 && self.visited[side][next] != self.search_id {
                    if self.visited[1 - side][next] == self.search_id {
                        return true;
                    }
                    self.visited[side][next] = self.search_id;
                    self.queues[side].push(next as u32);
                }
            }
        }
        false
    }
}
