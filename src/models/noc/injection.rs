//! Monte Carlo fault injection: parts fail one by one until the network fails.
//!
//! Faults arrive at the new network's total rate, and those that hit a failed part are discarded (Poisson thinning).
//! All rates then stay fixed, so a trial's cost depends on the number of faults, not on the size of the mesh.

use super::links::{Links, Neighbours};
use super::mesh::DIRECTIONS;
use super::network::{Module, Network};
use crate::lifetime::{Event, EventKind, Story};
use crate::sampling::{Simulation, Stream};
use wide::u32x4;

/// A flag set in a unit's count of failed parts when its checker has failed.
const CHECKER_DEAD: u16 = 1 << 15;

/// Precomputed tables shared by all trials.
pub struct Targets {
    neighbours: Vec<Neighbours>,
    router_rates: Vec<f64>,
    /// The cumulative sum of the routers' fault rates.
    totals: Vec<f64>,
}

pub struct Injection<'a> {
    pub network: &'a Network,
    pub targets: &'a Targets,
    /// Whether every router must reach every other, rather than only keep one outgoing connection.
    pub all_terminal: bool,
    pub typical_life: f64,
}

/// Returns the total fault rate of one unit's parts and checker, relative to its unprotected rate.
fn exposure(Module { protection, .. }: &Module) -> f64 {
    protection.part_rate() * protection.all_parts() as f64 + protection.checker
}

fn units(module: &Module, degree: usize) -> usize {
    module.role.vital() + degree * module.role.in_connection()
}

impl Targets {
    pub fn new(network: &Network) -> Self {
        let mut targets = Self {
            neighbours: vec![],
            router_rates: vec![network.router_rate; network.mesh.routers()],
            totals: vec![],
        };
        network.own_rates.iter().for_each(|&(router, rate)| targets.router_rates[router] = rate);
        let mut total = 0.0;
        for router in 0..network.mesh.routers() {
            let (rate, degree) = (targets.router_rates[router], network.mesh.degree(router));
            total += network
                .modules
                .iter()
                .map(|module| {
                    units(module, degree) as f64 * network.unit_rate(module, rate) * exposure(module)
                })
                .sum::<f64>();
            targets.neighbours.push(network.mesh.neighbours(router));
            targets.totals.push(total);
        }
        targets
    }

    /// Returns the expected number of fault arrivals within `hours`.
    pub fn faults_within(&self, hours: f64) -> f64 {
        hours * self.total()
    }

    fn total(&self) -> f64 {
        self.totals[self.totals.len() - 1]
    }
}

/// The unit hit by a fault. It belongs to the outgoing connection in `direction`, or is essential if that is `None`.
struct Hit {
    router: usize,
    module: usize,
    unit: usize,
    direction: Option<usize>,
}

impl Injection<'_> {
    fn pick(&self, random: &mut Stream) -> Option<Hit> {
        let Targets { neighbours, router_rates, totals } = self.targets;
        let mut place = random.uniform() * self.targets.total();
        let router = totals.partition_point(|&total| total <= place).min(totals.len() - 1);
        place -= router.checked_sub(1).map_or(0.0, |before| totals[before]);
        let mut directions = (0..DIRECTIONS).filter(|&way| neighbours[router][way].is_some());
        let degree = directions.clone().count();
        for (index, module) in self.network.modules.iter().enumerate() {
            let each = self.network.unit_rate(module, router_rates[router]) * exposure(module);
            if place < each * units(module, degree) as f64 {
                let unit = ((place / each) as usize).min(units(module, degree) - 1);
                let direction =
                    unit.checked_sub(module.role.vital()).and_then(|connection| directions.nth(connection));
                return Some(Hit { router, module: index, unit, direction });
            }
            place -= each * units(module, degree) as f64;
        }
        None
    }

    /// Breaks a router's connection, and returns whether the network still works.
    fn survives_loss(&self, links: &mut Links, router: usize, direction: usize) -> bool {
        if !self.network.tolerant {
            return false;
        }
        let was_broken = !links.break_one(router, direction);
        if was_broken {
            true
        } else if self.all_terminal {
            links.has_detour(router, direction)
        } else {
            links.can_send(router)
        }
    }

    /// Runs one trial. Returns the lifetime in hours and the faults survived. `dead` counts each unit's failed parts.
    #[inline(never)]
    fn live(
        &self,
        random: &mut Stream,
        links: &mut Links,
        dead: &mut [u16],
        touched: &mut Vec<usize>,
        mut events: Option<&mut Vec<Event>>,
    ) -> (f64, f64) {
        let (mut time, mut faults) = (0.0, 0.0);
        loop {
            time += random.exponential() / self.targets.total();
            let Some(Hit { router, module, unit, direction }) = self.pick(random) else { continue };
            let slot = (router * self.network.modules.len() + module) * (DIRECTIONS + 2) + unit;
            let (place, module) = (module, &self.network.modules[module]);
            let protection = module.protection;
            let alive = protection.all_parts() - usize::from(dead[slot] & !CHECKER_DEAD);
            match random.uniform() * exposure(module) - protection.checker {
                place if place < 0.0 && dead[slot] & CHECKER_DEAD == 0 => dead[slot] |= CHECKER_DEAD,
                place if place >= 0.0 && place < alive as f64 * protection.part_rate() => dead[slot] += 1,
                _ => continue,
            }
            touched.push(slot);
            let is_lost = usize::from(dead[slot]) > protection.all_parts() - protection.required;
            if let Some(events) = &mut events {
                let kind = if is_lost { EventKind::Fails } else { EventKind::Masked };
                events.push(Event { time, unit: router, kind, module: Some(place), direction });
            }
            if is_lost {
                let survives =
                    direction.is_some_and(|direction| self.survives_loss(links, router, direction));
                if !survives {
                    return (time, faults);
                }
            }
            faults += 1.0;
        }
    }

    /// Returns each unit's count of failed parts in a new network: all zero.
    fn none_dead(&self) -> Vec<u16> {
        vec![0; self.targets.totals.len() * self.network.modules.len() * (DIRECTIONS + 2)]
    }

    /// Simulates one sample path for playback.
    pub fn story(&self, mut random: Stream) -> Story {
        let (mut links, mut events) = (Links::new(&self.targets.neighbours), Vec::new());
        self.live(&mut random, &mut links, &mut self.none_dead(), &mut Vec::new(), Some(&mut events));
        let cause = match events.last().and_then(|event| event.direction) {
            None => "A router has lost a module that it cannot do without.",
            Some(_) if self.network.tolerant => "A router has lost its last way out.",
            Some(_) => "A connection is broken, and the routes are fixed.",
        };
        Story::of_events(events, cause)
    }
}

impl Simulation for Injection<'_> {
    fn dimensions(&self) -> usize {
        Stream::DIMENSIONS
    }

    fn suits_sobol(&self) -> bool {
        false
    }

    fn cost(&self) -> f64 {
        let faults = 100.0 * (1.0 + self.targets.faults_within(self.typical_life));
        // In a long, thin mesh, the final search for a detour covers much of the mesh's length.
        let length = self.network.mesh.sides.iter().copied().max().unwrap_or(0);
        (faults + self.targets.totals.len() as f64 / 100.0).max(5.0 * length as f64)
    }

    /// One extra output: the number of faults survived.
    fn extras(&self) -> usize {
        1
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], faults: &mut [f64]) {
        let (mut links, mut touched) = (Links::new(&self.targets.neighbours), Vec::new());
        let mut dead = self.none_dead();
        for (life, mut random) in lives.iter_mut().zip(Stream::for_trials(draws)) {
            let (time, survived) = self.live(&mut random, &mut links, &mut dead, &mut touched, None);
            *life = time;
            faults[0] += survived;
            links.repair_all();
            touched.drain(..).for_each(|slot| dead[slot] = 0);
        }
    }
}
