use super::report::{Report, Summary};
use super::{NOT_AN_OBJECT, VERSION, fields_of, take_header};
use crate::fields::{
    Audit, CheckedObject, Fields, FileReader, FromChecked, Notice, NoticeCode, Problems, check_fields,
    format_number, messages, round_to_digits,
};
use crate::lifetime::{
    Answer, Method, Question, SampledTail, Solver, SolverInput, sampling_notices, tail_request,
    tail_sampling_plans,
};
use crate::models::{Driver, MAIN, Outcome};
use crate::numeric::{Progress, sub_progress};
use crate::sampling::tail::plan_tail;
use crate::sampling::{
    Batch, FIRST_TAIL_KEY, Samples, SamplingPlan, Simulation, Stage, Tally, run_batch, run_tail_batch,
};
use serde_json::Value;
use std::borrow::Cow;

/// The approximate fraction of the work of importance sampling that its pilot run takes.
const PILOT_FRACTION: f64 = 0.2;

/// A validated scenario, ready to run. It uses no threads, clock or entropy of its own: the host calls [`Job::plan`],
/// runs the batches from a [`crate::sampling::Tracker`] on any workers, does the same for each [`Job::follow_up`],
/// and then calls [`Job::report`].
pub struct Job {
    model: Driver,
    solver: Solver,
    /// Notices from the validation of individual fields and of the solver's settings.
    notices: Vec<Notice>,
}

impl Job {
    /// Validates a scenario and reads its files. The error lists every problem found.
    pub fn new(scenario: Value, files: FileReader) -> Result<Self, Problems> {
        let Value::Object(mut scenario) = scenario else {
            return Err(Problems::one("", NOT_AN_OBJECT));
        };
        let entry = take_header(&mut scenario)?;
        let (mut problems, mut notices) = (Problems::default(), Vec::new());
        let checked = check_fields(scenario, &fields_of(entry), files, &mut problems, &mut notices);
        let Ok(mut checked) = CheckedObject::new(checked, "") else { return Err(problems) };
        let are_fields_valid = problems.is_empty();
        let model = (entry.build)(&mut checked, Some(files), &mut problems);
        let solver_input = SolverInput::take_from(&mut checked);
        let solver = Solver::new(&solver_input, model.as_ref().map_or("", |model| model.time_unit()));
        let mut audit = Audit::default();
        solver_input.audit(&mut audit);
        notices.extend(audit.notices);
        match (model, solver) {
            (Some(model), Ok(solver)) if problems.is_empty() => Ok(Self { model, solver, notices }),
            _ if are_fields_valid => Err(problems.with_likely_causes(&notices)),
            _ => Err(problems),
        }
    }

    /// Returns the paths of the model's fields that have no effect in this scenario, whether set or not.
    pub fn unused_fields(&self) -> &[String] {
        &self.model.audit.unused_paths
    }

    fn simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        self.model.prepared().simulation(key, self.solver.sampling.plain)
    }

    /// Returns an approximate report to show while [`Job::plan`] runs. Most models are fast enough to return `None`.
    pub fn preview(&self) -> Option<Report> {
        Some(self.report_from_outcome(self.model.preview(&self.solver)?, &Samples::default()))
    }

    /// Solves the exact parts, and returns sampling plans for the rest. `fallback_seed` is used if the scenario has
    /// none.
    pub fn plan(&self, fallback_seed: u64, progress: Progress) -> Result<Vec<SamplingPlan>, Problems> {
        let seed = self.solver.seed.unwrap_or(fallback_seed);
        let sampling_plan =
            |(key, goal)| SamplingPlan::new(key, &*self.simulation(key), goal, &self.solver.sampling, seed);
        let goals = self.model.start(&self.solver, seed, progress);
        Ok(goals
            .map_err(|problems| problems.with_likely_causes(&self.notices))?
            .into_iter()
            .map(sampling_plan)
            .collect())
    }

    /// Precomputes what the batches of `plan` depend on. An additional worker calls this before it takes a batch, so
    /// that the other workers do not wait for it.
    pub fn warm_up(&self, plan: &[SamplingPlan]) {
        plan.iter().for_each(|sampling_plan| drop(self.simulation(sampling_plan.key())));
    }

    /// Runs one batch of trials.
    pub fn run(&self, batch: &Batch) -> Tally {
        if let Some(sampler) = &batch.tail_sampler {
            let process = self.model.importance_model(&self.solver, batch.design.as_deref());
            let process = process.expect("the sampler was fitted to this model");
            return run_tail_batch(&*process, sampler, batch, &self.solver.sorted_times);
        }
        match &batch.design {
            None => run_batch(&*self.simulation(batch.key), batch, &self.solver.sorted_times),
            Some(design) => {
                let designs = self.model.prepared().candidate_designs().expect("the model named this design");
                run_batch(&*designs.candidate(design), batch, &[])
            }
        }
    }

    /// Returns the stage to run once `samples` are finished, or `None` if no work remains or [`Job::plan`] failed.
    pub fn follow_up(&self, samples: &Samples, progress: Progress) -> Option<Stage> {
        self.tail_stage(samples, progress)
            .or_else(|| self.model.step(&self.solver, samples, progress).ok()?.into_stage())
    }

    fn tail_stage(&self, samples: &Samples, progress: Progress) -> Option<Stage> {
        let plain = samples.get(MAIN).filter(|_| samples.tail.is_empty())?;
        let (request, seed) = (tail_request(plain, &self.solver)?, plain.recipe.seed);
        let process = self.model.importance_model(&self.solver, None)?;
        let plans = plan_tail(&*process, &request, seed, &sub_progress(progress, 0.0, PILOT_FRACTION));
        let plans = tail_sampling_plans(FIRST_TAIL_KEY, plans, (&self.solver, None), seed);
        Some(Stage { plans, span: [PILOT_FRACTION, 1.0] })
    }

    /// Answers a query about the scenario. The seed defaults to 0, so that repeated calls describe the same samples.
    pub fn answer(&self, question: Question) -> Result<Answer, Problems> {
        let answer = self.model.answer(question, self.solver.seed.unwrap_or(0))?;
        Ok(answer.prepend_notices(&self.notices))
    }

    fn unused_trials_notice(&self, samples: &Samples) -> Option<Notice> {
        let message = "solver.trials has no effect in this scenario: no lives are sampled.";
        let is_unused =
            self.solver.sampling.trials.is_some() && samples.complete && samples.iter().next().is_none();
        is_unused.then(|| Notice::new(NoticeCode::UnusedField, message).at_path("solver.trials"))
    }

    /// Returns the report, or `None` while a run has too few samples for one. If the samples are complete, this also
    /// runs any follow-up stages that the host has skipped.
    pub fn report(&self, samples: &Samples) -> Option<Report> {
        let mut samples = Cow::Borrowed(samples);
        while samples.complete
            && let Some(stage) = self.follow_up(&samples, &|_| {})
        {
            samples.to_mut().extend(stage, &|batch| self.run(batch));
        }
        self.report_from_samples(&samples)
    }

    /// Returns the partial report of a run that was stopped early, with a notice that says so.
    pub fn partial_report(&self, samples: &Samples) -> Option<Report> {
        let mut report = self.report_from_samples(samples)?;
        let precision = match report.summary.method {
            Method::Exact => String::new(),
            Method::MonteCarlo => format!(
                ", with the mean life known to ±{}%",
                format_number(round_to_digits(100.0 * report.summary.mttf.relative_error(), 2))
            ),
        };
        let message = format!(
            "The run was stopped before its end{precision}. What it had not finished, such as a search or the early failures, is left out."
        );
        report.summary.warnings.push(message.clone());
        report.summary.notices.push(Notice::new(NoticeCode::StoppedEarly, message));
        Some(report)
    }

    fn report_from_samples(&self, samples: &Samples) -> Option<Report> {
        Some(self.report_from_outcome(self.model.outcome(&self.solver, samples).ok()??, samples))
    }

    fn report_from_outcome(
        &self,
        Outcome { mut lifetime, findings, notices, is_bound, confidence, .. }: Outcome,
        samples: &Samples,
    ) -> Report {
        if let Some(plain) = samples.get(MAIN).filter(|_| !samples.tail.is_empty()) {
            SampledTail::new(&samples.tail).refine_curves(&mut lifetime.curves, plain, &self.solver);
        }
        if is_bound {
            lifetime.make_lower_bound();
        }
        let mut notices = [&self.notices[..], &notices].concat();
        notices.extend(sampling_notices(samples));
        notices.extend(self.unused_trials_notice(samples));
        let sampling_plan = samples.iter().next().map(|sample| &sample.recipe);
        let summary = Summary {
            version: VERSION,
            complete: samples.complete,
            time_unit: self.model.time_unit().into(),
            seed: sampling_plan.map(|sampling_plan| sampling_plan.seed),
            confidence: (sampling_plan.is_some() || lifetime.method == Method::MonteCarlo)
                .then_some(self.solver.sampling.confidence)
                .or(confidence),
            is_bound,
            warnings: messages(&notices),
            notices,
            lifetime,
        };
        Report { summary, findings }
    }
}

/// The [`FileReader`] for a host with no file system. It always returns an error.
pub fn no_files(_path: &str) -> Result<String, String> {
    Err("Only the command line reads a path. Give the file's contents, as {\"text\": \"…\"}.".into())
}

/// Draws a seed from the host's entropy source, small enough to be exact as a JavaScript number.
pub fn draw_seed() -> Result<u64, Problems> {
    getrandom::u32()
        .map(u64::from)
        .map_err(|_| Problems::one("solver.seed", "No seed could be drawn here. Give one."))
}
