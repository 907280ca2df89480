use super::assessment::{FailureCases, Improvement, SizePoint};
use super::network::{Network, Role};
use crate::lifetime::{CurvePoint, Curves, Solver, sampled_reliability};
use crate::sampling::{Estimate, Sample};
use serde::Serialize;

/// The results for one module across all routers, or for the channels.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ModuleFindings {
    /// The name given in the scenario.
    pub name: String,
    /// The factor by which protection multiplies the module's fault rate.
    pub factor: f64,
    /// The fraction of network failures that this module causes.
    pub failure_share: f64,
    /// The module's contribution to the network's rate, in FIT. `unprotectedFit` assumes the same routing.
    pub fit: f64,
    pub unprotected_fit: f64,
}

/// The results of Monte Carlo fault injection under one failure criterion.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Injected {
    /// In hours.
    pub mttf: Estimate,
    /// The relative deviation of `mttf` from `structuralMttf`.
    pub deviation: f64,
    /// The mean number of faults before the one that fails the network.
    pub faults_survived: f64,
    /// How many networks were simulated.
    pub trials: u64,
    /// The empirical survival function.
    pub reliability: Vec<CurvePoint>,
}

/// The results of fault injection under two failure criteria.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Injections {
    /// The paper's criterion: the network fails when a router has lost every outgoing connection.
    pub paper: Injected,
    /// The all-terminal criterion: the network fails when any router cannot reach another.
    pub connectivity: Injected,
}

/// Results of the `noc` model. Rates are per hour, and one FIT is one fault in 1e9 hours.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct NocFindings {
    /// The number of routers in the mesh.
    pub routers: usize,
    /// The network's fault rate, by the paper's assessment.
    pub network_rate: f64,
    /// The network's fault rate in FIT.
    pub fit: f64,
    /// The reliability acceleration factor (RAF): the MTTF relative to that with no protection and fixed routes.
    pub raf: f64,
    /// The fault rate of one protected router whose unprotected rate is the common one.
    pub router_rate: f64,
    /// One protected router's fault rate in FIT.
    pub router_fit: f64,
    /// One protected router's MTTF. Null if it cannot fail.
    pub router_mttf: Option<f64>,
    /// One router's RAF. Null if it cannot fail.
    pub router_raf: Option<f64>,
    /// The scenario's modules, and then the channels.
    pub modules: Vec<ModuleFindings>,
    /// The fraction of network failures in each failure mode.
    pub failure_cases: FailureCases,
    /// The network's RAF for meshes of other sizes.
    pub raf_by_size: Vec<SizePoint>,
    /// Possible additions to the protection, largest gain first.
    pub improvements: Vec<Improvement>,
    /// The exact MTTF of the same structure, in hours.
    pub structural_mttf: f64,
    /// The exact lifetime distribution of the same structure.
    pub structural: Curves,
    /// Present if faults were injected.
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
    /// Combines the paper's assessment of `network` with the exact results for its structure.
    pub fn new(network: &Network, structural_mttf: f64, structural: Curves) -> Self {
        let rate = network.failure_rate();
        let (mut modules, mut cases) = (Vec::new(), FailureCases::default());
        let (mut total_weight, mut protected_weight) = (0.0, 0.0);
        for (module, unprotected) in network.modules.iter().zip(network.unprotected_rates()) {
            let factor = module.protection.rate_factor();
            cases.paths += unprotected.paths * factor / rate;
            cases.local_port += unprotected.local_port * factor / rate;
            cases.other_modules += unprotected.other_modules * factor / rate;
            let (failure_share, unprotected_fit) =
                (unprotected.total() * factor / rate, 1e9 * unprotected.total());
            modules.push(ModuleFindings {
                name: module.name.clone(),
                factor,
                failure_share,
                fit: unprotected_fit * factor,
                unprotected_fit,
            });
            if module.role != Role::Channel {
                (total_weight, protected_weight) =
                    (total_weight + module.weight, protected_weight + module.weight * factor);
            }
        }
        let router_rate = network.router_rate * protected_weight;
        Self {
            routers: network.mesh.routers(),
            network_rate: rate,
            fit: 1e9 * rate,
            raf: network.raf(),
            router_rate,
            router_fit: 1e9 * router_rate,
            router_mttf: Some(1.0 / router_rate).filter(|life| life.is_finite()),
            router_raf: Some(total_weight / protected_weight).filter(|raf| raf.is_finite()),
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
