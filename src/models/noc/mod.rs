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

use super::{ExtraAnalysis, Findings, Model, ModelEntry, Outcome, ReadModel, unsupported_question};
use crate::fields::{Diagnostics, Notice, NoticeCode, Problems, Refused, format_number, round_to_digits};
use crate::lifetime::{
    Answer, EXACT_ERROR, Lifetime, Method, Question, Solver, Weibull, curves_from_fn, exact_curves,
    mean_from_fn,
};
use crate::numeric::{Progress, sub_progress};
use crate::sampling::{Estimate, Goal, Samples, Simulation, Stream};
use fields::NocScenario;
use findings::{Injected, Injections};
use injection::{FaultInjection, FaultTargets};
use network::Network;
use std::sync::OnceLock;
use structure::Structure;

/// The `noc` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Noc>("noc");

const PAPER_CRITERION: u32 = 1;
const ALL_TERMINAL: u32 = 2;
/// The limit on expected faults per trial. A single trial cannot be interrupted or report progress.
const MAX_INJECTED_FAULTS: f64 = 3e6;
const MAX_PLAYBACK_FAULTS: f64 = 1e4;

struct Noc {
    network: Network,
    inject: bool,
    structural_mttf: OnceLock<f64>,
    targets: OnceLock<FaultTargets>,
    findings: OnceLock<NocFindings>,
}

impl ReadModel for Noc {
    type Scenario = NocScenario;

    const EXTRA_ANALYSES: &[ExtraAnalysis] = &[ExtraAnalysis::Flag("faultInjection")];

    fn read(scenario: &NocScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let network = Network::read(scenario, diagnostics)?;
        if !(network.failure_rate() > 1e-60) {
            let message = "This network can never fail: every rate is zero, or every fault is masked.";
            diagnostics.refuse(&scenario.router_rate, message);
        }
        let modules = scenario.modules.entries()?;
        let shares = modules.iter().map(|module| module.share.value()).sum::<Result<f64, Refused>>()?;
        if (shares - 1.0).abs() > 0.005 {
            let message = format!(
                "The modules' shares sum to {}, not 1, so an unprotected router fails at that multiple of routerRate.",
                format_number(shares)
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
            mean_from_fn(
                &Structure::new(&self.network).with_progress(progress),
                1.0 / self.network.failure_rate(),
            )
        })
    }

    /// Returns all the findings except those from fault injection.
    fn exact_findings(&self, solver: &Solver, progress: Progress) -> &NocFindings {
        self.findings.get_or_init(|| {
            let mean = self.structural_mttf(&sub_progress(progress, 0.0, 0.6));
            let structure = Structure::new(&self.network);
            let curves = curves_from_fn(
                &structure.with_progress(&sub_progress(progress, 0.6, 1.0)),
                &|time| structure.failure_probability(time),
                EXACT_ERROR,
                mean,
                solver,
            );
            NocFindings::new(&self.network, mean, curves)
        })
    }

    fn targets(&self) -> &FaultTargets {
        self.targets.get_or_init(|| FaultTargets::new(&self.network))
    }

    fn injection(&self, key: u32) -> FaultInjection<'_> {
        FaultInjection {
            network: &self.network,
            targets: self.targets(),
            all_terminal: key == ALL_TERMINAL,
            structural_mttf: self.structural_mttf(&|_| {}),
        }
    }

    fn is_injection_requested(&self, solver: &Solver) -> bool {
        self.inject || solver.method == Some(Method::MonteCarlo)
    }

    /// Returns a notice if fault injection must be skipped because a single trial would take too long.
    fn injection_skipped_notice(&self) -> Option<Notice> {
        let faults = self.targets().expected_faults(self.structural_mttf(&|_| {}));
        (faults > MAX_INJECTED_FAULTS).then(|| {
            let message = format!(
                "No faults were injected: one life of this network takes about {} of them, and the limit is {}. \
                 The exact answers stand.",
                format_number(round_to_digits(faults, 2)),
                format_number(MAX_INJECTED_FAULTS)
            );
            Notice::new(NoticeCode::InjectionSkipped, message).at_path("faultInjection")
        })
    }
}

impl Model for Noc {
    fn time_unit(&self) -> &str {
        "hours"
    }

    fn plan(&self, solver: &Solver, _: u64, progress: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        self.exact_findings(solver, progress);
        let inject = self.is_injection_requested(solver) && self.injection_skipped_notice().is_none();
        Ok(if inject { vec![(PAPER_CRITERION, Goal::Mean), (ALL_TERMINAL, Goal::Mean)] } else { vec![] })
    }

    fn simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        Box::new(self.injection(key))
    }

    fn answer(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        let Question::Story { chip } = question else { return Err(unsupported_question()) };
        let injection = self.injection(PAPER_CRITERION);
        if self.targets().expected_faults(injection.structural_mttf) > MAX_PLAYBACK_FAULTS {
            return Err(Problems::one("", "This network takes too many faults to play them: over 10,000."));
        }
        Ok(Answer::Story(injection.sample_path(Stream::new(seed, chip.into()))))
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let mut findings = self.exact_findings(solver, &|_| {}).clone();
        let structural = findings.structural_mttf;
        let injected = |key| Some(Injected::new(samples.get(key)?, structural, solver));
        findings.injection = injected(PAPER_CRITERION)
            .zip(injected(ALL_TERMINAL))
            .map(|(paper, connectivity)| Injections { paper, connectivity });
        let mean = 1.0 / findings.network_rate;
        let mut lifetime = Lifetime::exact(
            Estimate::exact(mean),
            exact_curves(&Weibull::with_mean(mean, 1.0), mean, solver),
        );
        lifetime.trials = findings.injection.as_ref().map(|injection| injection.paper.trials);
        let skipped_notice =
            if self.is_injection_requested(solver) { self.injection_skipped_notice() } else { None };
        Some(Outcome::new(lifetime, Findings::Noc(Box::new(findings)), Vec::from_iter(skipped_notice)))
    }
}
