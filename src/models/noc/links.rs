//! Tracks broken connections, and checks that the network is still strongly connected.

use super::mesh::DIRECTIONS;

pub type Neighbours = [Option<u32>; DIRECTIONS];

pub struct Links<'a> {
    neighbours: &'a [Neighbours],
    /// For each router, a bit for each direction in which it can no longer send.
    broken: Vec<u8>,
    touched: Vec<usize>,
    /// For each side of the bidirectional search, the last search to visit each router. `reached` has the BFS queues.
    seen: [Vec<u32>; 2],
    reached: [Vec<u32>; 2],
    search: u32,
}

impl<'a> Links<'a> {
    pub fn new(neighbours: &'a [Neighbours]) -> Self {
        let seen = [(); 2].map(|()| vec![0; neighbours.len()]);
        Self {
            neighbours,
            broken: vec![0; neighbours.len()],
            touched: vec![],
            seen,
            reached: [vec![], vec![]],
            search: 0,
        }
    }

    pub fn repair_all(&mut self) {
        self.touched.drain(..).for_each(|router| self.broken[router] = 0);
    }

    /// Breaks a connection. Returns false if it was already broken.
    pub fn break_one(&mut self, router: usize, direction: usize) -> bool {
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
        self.search += 1;
        for (side, start) in [router as u32, self.neighbours[router][direction].unwrap_or(router as u32)]
            .into_iter()
            .enumerate()
        {
            self.reached[side].clear();
            self.reached[side].push(start);
            self.seen[side][start as usize] = self.search;
        }
        for step in 0.. {
            let side = step % 2;
            let Some(&at) = self.reached[side].get(step / 2) else { break };
            for (way, next) in self.neighbours[at as usize]
                .into_iter()
                .enumerate()
                .filter_map(|(way, next)| Some((way, next? as usize)))
            {
                let broken =
                    if side == 0 { self.broken[at as usize] >> way } else { self.broken[next] >> (way ^ 1) };
                if broken & 1 == 0 && self.seen[side][next] != self.search {
                    if self.seen[1 - side][next] == self.search {
                        return true;
                    }
                    self.seen[side][next] = self.search;
                    self.reached[side].push(next as u32);
                }
            }
        }
        false
    }
}
