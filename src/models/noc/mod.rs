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

use super::{
    ExtraAnalysis, Findings, ModelEntry, Outcome, PreparedModel, ReadModel, Run, ValidatedModel,
    unsupported_question,
};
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
use std::sync::{Arc, OnceLock};
use structure::Structure;

/// The `noc` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Noc>("noc");

const PAPER_CRITERION: u32 = 1;
const ALL_TERMINAL: u32 = 2;
/// The limit on expected faults per trial. A single trial cannot be interrupted or report progress.
const MAX_INJECTED_FAULTS: f64 = 3e6;
const MAX_PLAYBACK_FAULTS: f64 = 1e4;
/// The part of the progress that the structural MTTF takes. The curves take the rest.
const MTTF_FRACTION: f64 = 0.6;

struct Noc {
    network: Network,
    inject: bool,
}

struct PreparedNoc {
    model: Arc<Noc>,
    structural_mttf: f64,
    /// Built on first use, because most runs inject no faults.
    targets: OnceLock<FaultTargets>,
}

struct NocRun {
    /// All the findings except those from fault injection.
    findings: NocFindings,
    injection: InjectionPlan,
}

enum InjectionPlan {
    NotRequested,
    Skipped(Notice),
    Sampled,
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
        Ok(Self { network, inject: scenario.fault_injection.value()? })
    }
}

impl PreparedNoc {
    fn targets(&self) -> &FaultTargets {
        self.targets.get_or_init(|| FaultTargets::new(&self.model.network))
    }

    fn injection(&self, key: u32) -> FaultInjection<'_> {
        FaultInjection {
            network: &self.model.network,
            targets: self.targets(),
            all_terminal: key == ALL_TERMINAL,
            structural_mttf: self.structural_mttf,
        }
    }

    /// Returns a notice if fault injection must be skipped because a single trial would take too long.
    fn injection_skipped_notice(&self) -> Option<Notice> {
        let faults = self.targets().expected_faults(self.structural_mttf);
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

impl ValidatedModel for Noc {
    fn time_unit(&self) -> &str {
        "hours"
    }

    fn prepare(self: Arc<Self>, progress: Progress) -> Result<Arc<dyn PreparedModel>, Problems> {
        let progress = sub_progress(progress, 0.0, MTTF_FRACTION);
        let structural_mttf = mean_from_fn(
            &Structure::new(&self.network).with_progress(&progress),
            1.0 / self.network.failure_rate(),
        );
        Ok(Arc::new(PreparedNoc { model: self, structural_mttf, targets: OnceLock::new() }))
    }
}

impl PreparedModel for PreparedNoc {
    fn start(self: Arc<Self>, solver: &Solver, _: u64, progress: Progress) -> Result<Box<dyn Run>, Problems> {
        let (network, structure) = (&self.model.network, Structure::new(&self.model.network));
        let curves = curves_from_fn(
            &structure.with_progress(&sub_progress(progress, MTTF_FRACTION, 1.0)),
            &|time| structure.failure_probability(time),
            EXACT_ERROR,
            self.structural_mttf,
            solver,
        );
        let injection = if self.model.inject || solver.method == Some(Method::MonteCarlo) {
            self.injection_skipped_notice().map_or(InjectionPlan::Sampled, InjectionPlan::Skipped)
        } else {
            InjectionPlan::NotRequested
        };
        Ok(Box::new(NocRun { findings: NocFindings::new(network, self.structural_mttf, curves), injection }))
    }

    fn simulation(&self, key: u32, _: bool) -> Box<dyn Simulation + '_> {
        Box::new(self.injection(key))
    }

    fn play_back(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        let Question::Story { chip } = question else { return Err(unsupported_question()) };
        let injection = self.injection(PAPER_CRITERION);
        if self.targets().expected_faults(injection.structural_mttf) > MAX_PLAYBACK_FAULTS {
            return Err(Problems::one("", "This network takes too many faults to play them: over 10,000."));
        }
        Ok(Answer::Story(injection.sample_path(Stream::new(seed, chip.into()))))
    }
}

impl Run for NocRun {
    fn goals(&self, _: &Solver) -> Vec<(u32, Goal)> {
        match self.injection {
            InjectionPlan::Sampled => vec![(PAPER_CRITERION, Goal::Mean), (ALL_TERMINAL, Goal::Mean)],
            InjectionPlan::NotRequested | InjectionPlan::Skipped(_) => Vec::new(),
        }
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        let mut findings = self.findings.clone();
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
        let notices = if let InjectionPlan::Skipped(notice) = &self.injection {
            vec![notice.clone()]
        } else {
            Vec::new()
        };
        Some(Outcome::new(lifetime, Findings::Noc(Box::new(findings)), notices))
    }
}
