//! The reliability of a network-on-chip, and what protection buys it (Dang et al. 2017).

mod assessment;
mod fields;
mod findings;
mod injection;
mod links;
mod mesh;
mod network;
mod protection;
mod structure;

pub use findings::NocFindings;

use super::{Findings, Model, ModelEntry, Outcome, ReadModel};
use crate::fields::{Diagnostics, NoticeCode, Problems, Refused, show};
use crate::lifetime::{Lifetime, Method, Solver, Weibull, exact_curves, exact_mean};
use crate::numeric::Progress;
use crate::sampling::{Estimate, Goal, Samples, Simulation};
use fields::NocScenario;
use findings::{Injected, Injections};
use injection::{Injection, Targets};
use network::Network;
use std::sync::OnceLock;
use structure::Structure;

/// The `noc` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Noc>("noc");

const PAPERS_CRITERION: u32 = 1;
const ALL_TERMINAL: u32 = 2;

struct Noc {
    network: Network,
    inject: bool,
    structural_mttf: OnceLock<f64>,
    targets: OnceLock<Targets>,
    findings: OnceLock<NocFindings>,
}

impl ReadModel for Noc {
    type Scenario = NocScenario;

    fn read(scenario: &NocScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let network = Network::read(scenario, diagnostics)?;
        if !(network.rate() > 1e-60) {
            let message = "This network can never fail: every rate is zero, or every fault is masked.";
            diagnostics.refuse(&scenario.router_rate, message);
        }
        let modules = scenario.modules.entries()?;
        let shares = modules.iter().map(|module| module.share.value()).sum::<Result<f64, Refused>>()?;
        if (shares - 1.0).abs() > 0.005 {
            let message = format!(
                "The modules' shares sum to {}, not 1, so an unprotected router fails at that multiple of routerRate.",
                show(shares)
            );
            diagnostics.notice(NoticeCode::UnevenShares, &scenario.modules, message);
        }
        Ok(Self {
            network,
            inject: scenario.fault_injection.value()?,
            structural_mttf: OnceLock::new(),
            targets: OnceLock::new(),
            findings: OnceLock::new(),
        })
    }
}

impl Noc {
    fn structural_mttf(&self) -> f64 {
        *self
            .structural_mttf
            .get_or_init(|| exact_mean(&Structure::new(&self.network), 1.0 / self.network.rate()))
    }
}

impl Model for Noc {
    fn time_unit(&self) -> &str {
        "hours"
    }

    fn plan(&self, solver: &Solver, _: u64, _: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        let inject = self.inject || solver.method == Some(Method::MonteCarlo);
        Ok(if inject { vec![(PAPERS_CRITERION, Goal::Mean), (ALL_TERMINAL, Goal::Mean)] } else { vec![] })
    }

    fn simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        let targets = self.targets.get_or_init(|| Targets::new(&self.network));
        Box::new(Injection {
            network: &self.network,
            targets,
            all_terminal: key == ALL_TERMINAL,
            typical_life: self.structural_mttf(),
        })
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let structural = self.structural_mttf();
        let find = || {
            NocFindings::new(
                &self.network,
                structural,
                exact_curves(&Structure::new(&self.network), structural, solver),
            )
        };
        let mut findings = self.findings.get_or_init(find).clone();
        let injected = |key| Some(Injected::new(samples.get(key)?, structural, solver));
        findings.injection = injected(PAPERS_CRITERION)
            .zip(injected(ALL_TERMINAL))
            .map(|(paper, connectivity)| Injections { paper, connectivity });
        let mean = 1.0 / findings.network_rate;
        let mut lifetime = Lifetime::exact(
            Estimate::rounded(mean),
            exact_curves(&Weibull::with_mean(mean, 1.0), mean, solver),
        );
        lifetime.trials = findings.injection.as_ref().map(|injection| injection.paper.trials);
        Some(Outcome::new(lifetime, Findings::Noc(Box::new(findings)), Vec::new()))
    }
}
