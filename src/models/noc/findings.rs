use super::assessment::{FailureCases, Improvement, SizePoint};
use super::network::{Network, Role};
use crate::lifetime::{CurvePoint, Curves, Solver, sampled_reliability};
use crate::sampling::{Estimate, Sample};
use serde::Serialize;

/// One module of every router, or the channels.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ModuleFindings {
    /// As in the scenario.
    pub name: String,
    /// What its protection multiplies its rate by.
    pub factor: f64,
    /// Its share of the network's failures.
    pub failure_share: f64,
    /// Its part of the network's rate in FIT, as protected and as it would be unprotected under the same routing.
    pub fit: f64,
    pub unprotected_fit: f64,
}

/// The lives of networks whose parts failed at random.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Injected {
    /// In hours.
    pub mttf: Estimate,
    /// The mean life over `structuralMttf`, less 1.
    pub deviation: f64,
    /// The mean number before the fatal one.
    pub faults_survived: f64,
    /// How many networks were simulated.
    pub trials: u64,
    /// The share of them still working.
    pub reliability: Vec<CurvePoint>,
}

/// Fault injection, under two meanings of failure.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Injections {
    /// The network dies when a router has lost every connection.
    pub paper: Injected,
    /// The network dies when some router cannot reach some other.
    pub connectivity: Injected,
}

/// Rates are per hour; a FIT is one fault in 1e9 hours.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct NocFindings {
    /// How many the mesh has.
    pub routers: usize,
    /// The network's fault rate, by the paper's assessment.
    pub network_rate: f64,
    /// The same in FIT.
    pub fit: f64,
    /// The reliability acceleration factor: the life over that with no protection and fixed routes.
    pub raf: f64,
    /// Of one router at the common rate, with its protection.
    pub router_rate: f64,
    /// The same in FIT.
    pub router_fit: f64,
    /// Null if a router cannot fail.
    pub router_mttf: Option<f64>,
    /// One router's own factor. Null if it cannot fail.
    pub router_raf: Option<f64>,
    /// The scenario's modules, and then the channels.
    pub modules: Vec<ModuleFindings>,
    /// Shares of the network's failures.
    pub failure_cases: FailureCases,
    /// The network's factor for meshes of other sizes.
    pub raf_by_size: Vec<SizePoint>,
    /// Further steps of protection, the greatest gain first.
    pub improvements: Vec<Improvement>,
    /// The exact mean life of the same structure, in hours.
    pub structural_mttf: f64,
    /// Its distribution.
    pub structural: Curves,
    /// If faults were injected.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub injection: Option<Injections>,
}

impl Injected {
    pub fn new(sample: &Sample, structural_mttf: f64, solver: &Solver) -> Self {
        let (mttf, reliability) =
            (sample.mean(), if solver.curves { sampled_reliability(sample) } else { vec![] });
        Self {
            mttf,
            deviation: mttf.value / structural_mttf - 1.0,
            faults_survived: sample.extras()[0],
            trials: sample.trials(),
            reliability,
        }
    }
}

impl NocFindings {
    /// The paper's assessment of `network`, beside the exact answer for its structure.
    pub fn new(network: &Network, structural_mttf: f64, structural: Curves) -> Self {
        let rate = network.rate();
        let (mut modules, mut cases) = (Vec::new(), FailureCases::default());
        let (mut share, mut protected_share) = (0.0, 0.0);
        for (module, bare) in network.modules.iter().zip(network.unprotected_rates()) {
            let factor = module.protection.factor();
            cases.paths += bare.paths * factor / rate;
            cases.local_port += bare.local_port * factor / rate;
            cases.other_modules += bare.other_modules * factor / rate;
            let (failure_share, unprotected_fit) = (bare.total() * factor / rate, 1e9 * bare.total());
            modules.push(ModuleFindings {
                name: module.name.clone(),
                factor,
                failure_share,
                fit: unprotected_fit * factor,
                unprotected_fit,
            });
            if module.role != Role::Channel {
                (share, protected_share) = (share + module.weight, protected_share + module.weight * factor);
            }
        }
        let router_rate = network.router_rate * protected_share;
        Self {
            routers: network.mesh.routers(),
            network_rate: rate,
            fit: 1e9 * rate,
            raf: network.raf(),
            router_rate,
            router_fit: 1e9 * router_rate,
            router_mttf: Some(1.0 / router_rate).filter(|life| life.is_finite()),
            router_raf: Some(share / protected_share).filter(|raf| raf.is_finite()),
            modules,
            failure_cases: cases,
            raf_by_size: network.raf_by_size(),
            improvements: network.improvements(),
            structural_mttf,
            structural,
            injection: None,
        }
    }
}
