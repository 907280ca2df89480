//! The paper's analytical assessment: divide the network into modules, give each a constant rate, and sum the rates.

use super::fields::MOST_PARTS;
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
    fn exposure(&self, role: Role) -> (f64, f64) {
        let (mut paths, mut vital) = (0.0, 0.0);
        for class in self.classes() {
            let weight = class.count * if role == Role::Channel { 1.0 } else { class.rate };
            let connections =
                if self.tolerant { 1.0 / harmonic(1, class.degree) } else { class.degree as f64 };
            paths += weight * connections * role.in_connection() as f64;
            vital += weight * role.vital() as f64;
        }
        (paths, vital)
    }

    /// Returns each module's unprotected contribution to the network's rate, by failure mode.
    pub fn unprotected_rates(&self) -> Vec<FailureCases> {
        let exposures =
            [Role::Buffer, Role::Crossbar, Role::Other, Role::Channel].map(|role| self.exposure(role));
        let rates = self.modules.iter().map(|module| {
            let (rate, (paths, vital)) = (self.unit_rate(module, 1.0), exposures[module.role as usize]);
            let (local_port, other_modules) =
                if module.role == Role::Other { (0.0, vital * rate) } else { (vital * rate, 0.0) };
            FailureCases { paths: paths * rate, local_port, other_modules }
        });
        rates.collect()
    }

    /// Returns the network's failure rate, per hour.
    pub fn rate(&self) -> f64 {
        self.unprotected_rates()
            .iter()
            .zip(&self.modules)
            .map(|(cases, module)| cases.total() * module.protection.factor())
            .sum()
    }

    /// Returns the reliability acceleration factor: the MTTF relative to that with no protection and fixed routes.
    pub fn raf(&self) -> f64 {
        Self { tolerant: false, ..self.clone() }
            .unprotected_rates()
            .iter()
            .map(FailureCases::total)
            .sum::<f64>()
            / self.rate()
    }

    /// Returns the RAF of square or cubic meshes of several sizes, with all routers at the common rate.
    pub fn raf_by_size(&self) -> Vec<SizePoint> {
        let point = |side: usize| {
            let mesh = Mesh { sides: vec![side; self.mesh.sides.len()] };
            SizePoint {
                side,
                routers: mesh.routers(),
                raf: Self { mesh, own_rates: Default::default(), modules: self.modules.clone(), ..*self }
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
        let rate = self.rate();
        let mut found: Vec<Improvement> = Vec::new();
        let mut offer = |label: String, path: String, value: f64, new_rate: f64| {
            let gain = rate / new_rate - 1.0;
            if gain > 1e-9 {
                found.insert(
                    found.partition_point(|other| other.gain >= gain),
                    Improvement { label, path, value, gain },
                );
            }
        };
        offer(
            "Fault-tolerant routing".into(),
            "faultTolerantRouting".into(),
            1.0,
            Self { tolerant: true, ..self.clone() }.rate(),
        );
        for (index, (module, cases)) in self.modules.iter().zip(self.unprotected_rates()).enumerate() {
            let now = module.protection;
            let steps = [
                (
                    now.spares < MOST_PARTS,
                    "one more spare part",
                    "spares",
                    (now.spares + 1) as f64,
                    Protection { spares: now.spares + 1, ..now },
                ),
                (
                    now.required > 1,
                    "work with one part fewer",
                    "required",
                    (now.required - 1) as f64,
                    Protection { required: (now.required - 1).max(1), ..now },
                ),
                (
                    true,
                    "mask half of its remaining faults",
                    "reduction",
                    now.reduction / 2.0,
                    Protection { reduction: now.reduction / 2.0, ..now },
                ),
            ];
            let owner =
                if module.role == Role::Channel { "channel".into() } else { format!("modules.{index}") };
            for (_, label, key, value, better) in steps.into_iter().filter(|step| step.0) {
                offer(
                    format!("{}: {label}", module.name),
                    format!("{owner}.protection.{key}"),
                    value,
                    rate - cases.total() * (now.factor() - better.factor()),
                );
            }
        }
        found
    }
}

impl FailureCases {
    pub fn total(&self) -> f64 {
        self.paths + self.local_port + self.other_modules
    }
}
