//! The paper's analytical assessment: divide the network into modules, give each a constant rate, and sum the rates.

use super::fields::MAX_PARTS;
use super::mesh::Mesh;
use super::network::{Network, Role};
use super::protection::{Protection, harmonic};
use serde::Serialize;

/// A breakdown by the network's failure modes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct FailureCases {
    /// A router loses its connections to other routers.
    pub paths: f64,
    /// A router loses its local port, which connects it to its own core.
    pub local_port: f64,
    pub other_modules: f64,
}

/// The result for a square or cubic mesh of the same routers.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SizePoint {
    /// Routers along each side.
    pub side: usize,
    /// The total number of routers.
    pub routers: usize,
    /// The reliability acceleration factor: the MTTF relative to that with no protection and fixed routes.
    pub raf: f64,
}

/// One possible addition to the protection.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Improvement {
    pub label: String,
    /// The scenario's field to change, and its new value. A flag is 1 for true.
    pub path: String,
    pub value: f64,
    /// The relative increase in MTTF.
    pub gain: f64,
}

impl Network {
    /// Returns the effective numbers of units of `role` (in connections, essential), weighted by the routers' rates.
    /// The network's rate is linear in these, so later sums need not visit the routers again.
    fn effective_units(&self, role: Role) -> (f64, f64) {
        let (mut paths, mut essential) = (0.0, 0.0);
        for class in self.router_classes() {
            let weight = class.count * if role == Role::Channel { 1.0 } else { class.rate };
            let connections = if self.fault_tolerant_routing {
                1.0 / harmonic(1, class.degree)
            } else {
                class.degree as f64
            };
            paths += weight * connections * role.units_per_connection() as f64;
            essential += weight * role.essential_units() as f64;
        }
        (paths, essential)
    }

    /// Returns each module's unprotected contribution to the network's rate, by failure mode.
    pub fn unprotected_rates(&self) -> Vec<FailureCases> {
        let effective_units =
            [Role::Buffer, Role::Crossbar, Role::Other, Role::Channel].map(|role| self.effective_units(role));
        let rates = self.modules.iter().map(|module| {
            let (rate, (paths, essential)) =
                (self.unit_rate(module, 1.0), effective_units[module.role as usize]);
            let (local_port, other_modules) =
                if module.role == Role::Other { (0.0, essential * rate) } else { (essential * rate, 0.0) };
            FailureCases { paths: paths * rate, local_port, other_modules }
        });
        rates.collect()
    }

    /// Returns the network's failure rate, per hour.
    pub fn failure_rate(&self) -> f64 {
        self.unprotected_rates()
            .iter()
            .zip(&self.modules)
            .map(|(cases, module)| cases.total() * module.protection.rate_factor())
            .sum()
    }

    /// Returns the reliability acceleration factor: the MTTF relative to that with no protection and fixed routes.
    pub fn raf(&self) -> f64 {
        Self { fault_tolerant_routing: false, ..self.clone() }
            .unprotected_rates()
            .iter()
            .map(FailureCases::total)
            .sum::<f64>()
            / self.failure_rate()
    }

    /// Returns the RAF of square or cubic meshes of several sizes, with all routers at the common rate.
    pub fn raf_by_size(&self) -> Vec<SizePoint> {
        let point = |side: usize| {
            let mesh = Mesh { sides: vec![side; self.mesh.sides.len()] };
            SizePoint {
                side,
                routers: mesh.routers(),
                raf: Self {
                    mesh,
                    rate_overrides: Default::default(),
                    modules: self.modules.clone(),
                    ..*self
                }
                .raf(),
            }
        };
        [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32]
            .into_iter()
            .map(point)
            .filter(|point| point.raf.is_finite())
            .collect()
    }

    /// Returns the single changes to the protection that increase the MTTF, largest gain first.
    pub fn improvements(&self) -> Vec<Improvement> {
        let rate = self.failure_rate();
        let mut improvements: Vec<Improvement> = Vec::new();
        let mut consider = |label: String, path: String, value: f64, new_rate: f64| {
            let gain = rate / new_rate - 1.0;
            if gain > 1e-9 {
                improvements.insert(
                    improvements.partition_point(|other| other.gain >= gain),
                    Improvement { label, path, value, gain },
                );
            }
        };
        consider(
            "Fault-tolerant routing".into(),
            "faultTolerantRouting".into(),
            1.0,
            Self { fault_tolerant_routing: true, ..self.clone() }.failure_rate(),
        );
        for (index, (module, cases)) in self.modules.iter().zip(self.unprotected_rates()).enumerate() {
            let current = module.protection;
            let options = [
                (
                    current.spares < MAX_PARTS,
                    "one more spare part",
                    "spares",
                    (current.spares + 1) as f64,
                    Protection { spares: current.spares + 1, ..current },
                ),
                (
                    current.required > 1,
                    "work with one part fewer",
                    "required",
                    (current.required - 1) as f64,
                    Protection { required: (current.required - 1).max(1), ..current },
                ),
                (
                    true,
                    "mask half of its remaining faults",
                    "reduction",
                    current.reduction / 2.0,
                    Protection { reduction: current.reduction / 2.0, ..current },
                ),
            ];
            let owner =
                if module.role == Role::Channel { "channel".into() } else { format!("modules.{index}") };
            for (_, label, key, value, improved) in options.into_iter().filter(|step| step.0) {
                consider(
                    format!("{}: {label}", module.name),
                    format!("{owner}.protection.{key}"),
                    value,
                    rate - cases.total() * (current.rate_factor() - improved.rate_factor()),
                );
            }
        }
        improvements
    }
}

impl FailureCases {
    pub fn total(&self) -> f64 {
        self.paths + self.local_port + self.other_modules
    }
}
