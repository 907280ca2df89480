use super::assessment::{FailureCases, Improvement, SizePoint};
use super::network::{Network, Role};
use crate::lifetime::{CurvePoint, Curves, Solver, sampled_reliability};
use crate::sampling::{Estimate, Sample};
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ModuleFindings {
    pub name: String,
    /// What its protection multiplies its rate by.
    pub factor: f64,
    /// Its share of the network's failures.
    pub failure_share: f64,
    /// Its part of the network's rate in FIT, as protected and as it would be unprotected under the same routing.
    pub fit: f64,
    pub unprotected_fit: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Injected {
    pub mttf: Estimate,
    /// The mean life over `structuralMttf`, less 1.
    pub deviation: f64,
    pub faults_survived: f64,
    pub trials: u64,
    pub reliability: Vec<CurvePoint>,
}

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
    pub routers: usize,
    pub network_rate: f64,
    pub fit: f64,
    pub raf: f64,
    /// Of one router at the common rate, with its protection.
    pub router_rate: f64,
    pub router_fit: f64,
    /// Null if a router cannot fail.
    pub router_mttf: Option<f64>,
    pub router_raf: Option<f64>,
    /// The scenario's modules, and then the channels.
    pub modules: Vec<ModuleFindings>,
    /// Shares of the network's failures.
    pub failure_cases: FailureCases,
    pub raf_by_size: Vec<SizePoint>,
    pub improvements: Vec<Improvement>,
    pub structural_mttf: f64,
    pub structural: Curves,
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
