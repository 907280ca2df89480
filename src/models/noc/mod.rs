//! The reliability of a network-on-chip, and the gain from fault tolerance (Dang et al. 2017).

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

use super::{Findings, Model, ModelEntry, Outcome, ReadModel, SideWork, no_answer};
use crate::fields::{Diagnostics, Notice, NoticeCode, Problems, Refused, show, to_digits};
use crate::lifetime::{
    Answer, EXACT_ERROR, Lifetime, Method, Question, Solver, Weibull, curves_by, exact_curves, mean_by,
};
use crate::numeric::{Progress, part_of};
use crate::sampling::{Estimate, Goal, Samples, Simulation, Stream};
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
/// The limit on expected faults per trial. A single trial cannot be interrupted or report progress.
const MOST_INJECTED_FAULTS: f64 = 3e6;
const MOST_PLAYED_FAULTS: f64 = 1e4;

struct Noc {
    network: Network,
    inject: bool,
    structural_mttf: OnceLock<f64>,
    targets: OnceLock<Targets>,
    findings: OnceLock<NocFindings>,
}

impl ReadModel for Noc {
    type Scenario = NocScenario;

    const SIDE_WORK: &[SideWork] = &[SideWork::Flag("faultInjection")];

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
    fn structural_mttf(&self, progress: Progress) -> f64 {
        *self.structural_mttf.get_or_init(|| {
            mean_by(&Structure::new(&self.network).with_progress(progress), 1.0 / self.network.rate())
        })
    }

    /// Returns all the findings except those from fault injection.
    fn exact_findings(&self, solver: &Solver, progress: Progress) -> &NocFindings {
        self.findings.get_or_init(|| {
            let mean = self.structural_mttf(&part_of(progress, 0.0, 0.6));
            let structure = Structure::new(&self.network);
            let curves = curves_by(
                &structure.with_progress(&part_of(progress, 0.6, 1.0)),
                &|time| structure.failed(time),
                EXACT_ERROR,
                mean,
                solver,
            );
            NocFindings::new(&self.network, mean, curves)
        })
    }

    fn targets(&self) -> &Targets {
        self.targets.get_or_init(|| Targets::new(&self.network))
    }

    fn injection(&self, key: u32) -> Injection<'_> {
        Injection {
            network: &self.network,
            targets: self.targets(),
            all_terminal: key == ALL_TERMINAL,
            typical_life: self.structural_mttf(&|_| {}),
        }
    }

    fn asks_for_injection(&self, solver: &Solver) -> bool {
        self.inject || solver.method == Some(Method::MonteCarlo)
    }

    /// Returns a notice if fault injection must be skipped because a single trial would take too long.
    fn obstacle_to_injection(&self) -> Option<Notice> {
        let faults = self.targets().faults_within(self.structural_mttf(&|_| {}));
        (faults > MOST_INJECTED_FAULTS).then(|| {
            let message = format!(
                "No faults were injected: one life of this network takes about {} of them, and the limit is {}. \
                 The exact answers stand.",
                show(to_digits(faults, 2)),
                show(MOST_INJECTED_FAULTS)
            );
            Notice::new(NoticeCode::InjectionSkipped, message).about("faultInjection")
        })
    }
}

impl Model for Noc {
    fn time_unit(&self) -> &str {
        "hours"
    }

    fn plan(&self, solver: &Solver, _: u64, progress: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        self.exact_findings(solver, progress);
        let inject = self.asks_for_injection(solver) && self.obstacle_to_injection().is_none();
        Ok(if inject { vec![(PAPERS_CRITERION, Goal::Mean), (ALL_TERMINAL, Goal::Mean)] } else { vec![] })
    }

    fn simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        Box::new(self.injection(key))
    }

    fn answer(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        let Question::Story { chip } = question else { return Err(no_answer()) };
        let injection = self.injection(PAPERS_CRITERION);
        if self.targets().faults_within(injection.typical_life) > MOST_PLAYED_FAULTS {
            return Err(Problems::one("", "This network takes too many faults to play them: over 10,000."));
        }
        Ok(Answer::Story(injection.story(Stream::new(seed, chip.into()))))
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let mut findings = self.exact_findings(solver, &|_| {}).clone();
        let structural = findings.structural_mttf;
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
        let obstacle = if self.asks_for_injection(solver) { self.obstacle_to_injection() } else { None };
        Some(Outcome::new(lifetime, Findings::Noc(Box::new(findings)), Vec::from_iter(obstacle)))
    }
}
