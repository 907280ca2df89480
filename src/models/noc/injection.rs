//! Monte Carlo fault injection: parts fail one by one until the network fails.
//!
//! Faults arrive at the new network's total rate, and those that hit a failed part are discarded (Poisson thinning).
//! All rates then stay fixed, so a trial's cost depends on the number of faults, not on the size of the mesh.

use super::links::{Links, Neighbours};
use super::mesh::DIRECTIONS;
use super::network::{Module, Network};
use crate::lifetime::{Event, EventKind, SamplePath};
use crate::sampling::{Simulation, Stream};
use wide::u32x4;

/// A flag set in a unit's count of failed parts when its checker has failed.
const CHECKER_FAILED: u16 = 1 << 15;

/// Precomputed tables shared by all trials.
pub struct FaultTargets {
    neighbours: Vec<Neighbours>,
    router_rates: Vec<f64>,
    /// The cumulative sum of the routers' fault rates.
    cumulative_rates: Vec<f64>,
}

pub struct FaultInjection<'a> {
    pub network: &'a Network,
    pub targets: &'a FaultTargets,
    /// Whether every router must reach every other, rather than only keep one outgoing connection.
    pub all_terminal: bool,
    pub structural_mttf: f64,
}

/// Returns the total fault rate of one unit's parts and checker, relative to its unprotected rate.
fn relative_fault_rate(Module { protection, .. }: &Module) -> f64 {
    protection.part_rate() * protection.total_parts() as f64 + protection.checker
}

fn unit_count(module: &Module, degree: usize) -> usize {
    module.role.essential_units() + degree * module.role.units_per_connection()
}

impl FaultTargets {
    pub fn new(network: &Network) -> Self {
        let mut targets = Self {
            neighbours: vec![],
            router_rates: vec![network.router_rate; network.mesh.routers()],
            cumulative_rates: vec![],
        };
        network.rate_overrides.iter().for_each(|&(router, rate)| targets.router_rates[router] = rate);
        let mut total = 0.0;
        for router in 0..network.mesh.routers() {
            let (rate, degree) = (targets.router_rates[router], network.mesh.degree(router));
            total += network
                .modules
                .iter()
                .map(|module| {
                    unit_count(module, degree) as f64
                        * network.unit_rate(module, rate)
                        * relative_fault_rate(module)
                })
                .sum::<f64>();
            targets.neighbours.push(network.mesh.neighbours(router));
            targets.cumulative_rates.push(total);
        }
        targets
    }

    /// Returns the expected number of fault arrivals within `hours`.
    pub fn expected_faults(&self, hours: f64) -> f64 {
        hours * self.total_rate()
    }

    fn total_rate(&self) -> f64 {
        self.cumulative_rates[self.cumulative_rates.len() - 1]
    }
}

/// The unit hit by a fault. It belongs to the outgoing connection in `direction`, or is essential if that is `None`.
struct FaultSite {
    router: usize,
    module: usize,
    unit: usize,
    direction: Option<usize>,
}

impl FaultInjection<'_> {
    fn draw_fault_site(&self, random: &mut Stream) -> Option<FaultSite> {
        let FaultTargets { neighbours, router_rates, cumulative_rates } = self.targets;
        let mut position = random.uniform() * self.targets.total_rate();
        let router =
            cumulative_rates.partition_point(|&total| total <= position).min(cumulative_rates.len() - 1);
        position -= router.checked_sub(1).map_or(0.0, |previous| cumulative_rates[previous]);
        let mut directions = (0..DIRECTIONS).filter(|&candidate| neighbours[router][candidate].is_some());
        let degree = directions.clone().count();
        for (index, module) in self.network.modules.iter().enumerate() {
            let rate_per_unit =
                self.network.unit_rate(module, router_rates[router]) * relative_fault_rate(module);
            if position < rate_per_unit * unit_count(module, degree) as f64 {
                let unit = ((position / rate_per_unit) as usize).min(unit_count(module, degree) - 1);
                let direction = unit
                    .checked_sub(module.role.essential_units())
                    .and_then(|connection| directions.nth(connection));
                return Some(FaultSite { router, module: index, unit, direction });
            }
            position -= rate_per_unit * unit_count(module, degree) as f64;
        }
        None
    }

    /// Breaks a router's connection, and returns whether the network still works.
    fn survives_loss(&self, links: &mut Links, router: usize, direction: usize) -> bool {
        if !self.network.fault_tolerant_routing {
            return false;
        }
        let was_broken = !links.break_connection(router, direction);
        if was_broken {
            true
        } else if self.all_terminal {
            links.has_detour(router, direction)
        } else {
            links.can_send(router)
        }
    }

    /// Runs one trial. Returns the lifetime in hours and the faults survived. `failed_parts` counts each unit's failed
    /// parts.
    #[inline(never)]
    fn run_trial(
        &self,
        random: &mut Stream,
        links: &mut Links,
        failed_parts: &mut [u16],
        touched: &mut Vec<usize>,
        mut events: Option<&mut Vec<Event>>,
    ) -> (f64, f64) {
        let (mut time, mut faults) = (0.0, 0.0);
        loop {
            time += random.exponential() / self.targets.total_rate();
            let Some(FaultSite { router, module, unit, direction }) = self.draw_fault_site(random) else {
                continue;
            };
            let slot = (router * self.network.modules.len() + module) * (DIRECTIONS + 2) + unit;
            let (position, module) = (module, &self.network.modules[module]);
            let protection = module.protection;
            let working_parts = protection.total_parts() - usize::from(failed_parts[slot] & !CHECKER_FAILED);
            match random.uniform() * relative_fault_rate(module) - protection.checker {
                position if position < 0.0 && failed_parts[slot] & CHECKER_FAILED == 0 => {
                    failed_parts[slot] |= CHECKER_FAILED
                }
                position if position >= 0.0 && position < working_parts as f64 * protection.part_rate() => {
                    failed_parts[slot] += 1
                }
                _ => continue,
            }
            touched.push(slot);
            let unit_failed =
                usize::from(failed_parts[slot]) > protection.total_parts() - protection.required;
            if let Some(events) = &mut events {
                let kind = if unit_failed { EventKind::Fails } else { EventKind::Masked };
                events.push(Event { time, unit: router, kind, module: Some(position), direction });
            }
            if unit_failed {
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
    fn zero_failure_counts(&self) -> Vec<u16> {
        vec![0; self.targets.cumulative_rates.len() * self.network.modules.len() * (DIRECTIONS + 2)]
    }

    /// Simulates one sample path for playback.
    pub fn sample_path(&self, mut random: Stream) -> SamplePath {
        let (mut links, mut events) = (Links::new(&self.targets.neighbours), Vec::new());
        self.run_trial(
            &mut random,
            &mut links,
            &mut self.zero_failure_counts(),
            &mut Vec::new(),
            Some(&mut events),
        );
        let cause = match events.last().and_then(|event| event.direction) {
            None => "A router has lost a module that it cannot do without.",
            Some(_) if self.network.fault_tolerant_routing => "A router has lost its last way out.",
            Some(_) => "A connection is broken, and the routes are fixed.",
        };
        SamplePath::from_events(events, cause)
    }
}

impl Simulation for FaultInjection<'_> {
    fn dimensions(&self) -> usize {
        Stream::DIMENSIONS
    }

    fn suits_sobol(&self) -> bool {
        false
    }

    fn cost(&self) -> f64 {
        let faults = 100.0 * (1.0 + self.targets.expected_faults(self.structural_mttf));
        // In a long, thin mesh, the final search for a detour covers much of the mesh's length.
        let length = self.network.mesh.sides.iter().copied().max().unwrap_or(0);
        (faults + self.targets.cumulative_rates.len() as f64 / 100.0).max(5.0 * length as f64)
    }

    /// One extra output: the number of faults survived.
    fn extras(&self) -> usize {
        1
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], faults: &mut [f64]) {
        let (mut links, mut touched) = (Links::new(&self.targets.neighbours), Vec::new());
        let mut failed_parts = self.zero_failure_counts();
        for (life, mut random) in lives.iter_mut().zip(Stream::for_trials(draws)) {
            let (time, survived) =
                self.run_trial(&mut random, &mut links, &mut failed_parts, &mut touched, None);
            *life = time;
            faults[0] += survived;
            links.repair_all();
            touched.drain(..).for_each(|slot| failed_parts[slot] = 0);
        }
    }
}
