//! A chip with degradation whose thermal responses are solved: its simulations, search and findings.

use super::super::design::ChipDesign;
use super::super::first_failure::FirstFailure;
use super::counts::Counts;
use super::findings::{Causes, DegradationFindings, working_cores};
use super::loads::MissionLoads;
use super::playback;
use super::process::TileFailures;
use super::search::{self, Candidate, CandidateSimulation, Evaluator, SpareSearch};
use super::settings::{Degradation, SearchRequest};
use super::simulation::TiledSimulation;
use super::state::ChipState;
use crate::fields::{Notice, NoticeCode, Problems};
use crate::lifetime::{Answer, Question, Solver};
use crate::models::{CandidateDesigns, MAIN, RareEventSampling};
use crate::numeric::Progress;
use crate::sampling::tail::FailureProcess;
use crate::sampling::{Sample, Samples, Simulation, Stage};
use std::ops::ControlFlow;
use std::sync::Arc;

pub struct DegradingChip {
    design: Arc<ChipDesign>,
    pub degradation: Degradation,
    mission: MissionLoads,
    first_failure_mttf: f64,
}

impl DegradingChip {
    pub fn new(
        design: Arc<ChipDesign>,
        degradation: Degradation,
        FirstFailure { findings, kelvins, .. }: &FirstFailure,
        progress: Progress,
    ) -> Result<Self, Problems> {
        let mission = MissionLoads::new(&design, &degradation.given_watts, kelvins, progress)
            .map_err(|message| Problems::one("package", message))?;
        Ok(Self { design, degradation, mission, first_failure_mttf: findings.first_failure_mttf })
    }

    fn simulation_of(&self, candidate: &Candidate) -> TiledSimulation<'_> {
        let (die, mission) = (&self.design.die, &self.mission);
        TiledSimulation {
            die,
            mission,
            initial_state: ChipState::new(die, mission, &candidate.spares, candidate.keep_work),
            required: candidate.required,
            time_scale: self.first_failure_mttf,
        }
    }

    fn with_spares(&self, spares: &[usize]) -> Candidate {
        Candidate {
            required: self.degradation.required,
            keep_work: self.degradation.keep_work,
            spares: spares.into(),
        }
    }

    pub fn simulation(&self) -> TiledSimulation<'_> {
        self.simulation_of(&self.with_spares(&self.degradation.spares))
    }

    fn candidate_simulation(&self, candidate: &Candidate) -> CandidateSimulation<'_> {
        let age = self.degradation.search.and_then(|search| search.target).map_or(0.0, |target| target.life);
        CandidateSimulation { simulation: self.simulation_of(candidate), age }
    }

    /// Returns whether every core is required, so that the first failure ends the chip.
    pub fn is_series_system(&self) -> bool {
        self.degradation.required == self.design.die.tile_count()
    }

    /// Returns the search result from the finished `samples`, or breaks with the next stage to run.
    pub fn search(
        &self,
        SearchRequest { kind, target }: SearchRequest,
        solver: &Solver,
        seed: u64,
        samples: &Samples,
    ) -> ControlFlow<Stage, SpareSearch> {
        let names: Vec<&str> = self.design.die.tiling.tiles.iter().map(|tile| tile.name.as_str()).collect();
        let mut evaluator = Evaluator {
            target,
            core_watts: &self.mission.mean_core_watts,
            simulation_of: &|candidate| self.candidate_simulation(candidate),
            importance_model_of: &|candidate| TileFailures::new(self.simulation_of(candidate)),
            solver,
            seed,
            samples: samples.iter().collect(),
            next_key: MAIN as usize + 1,
            progress: 0.0,
            milestone: 0.0,
        };
        search::search(&mut evaluator, kind, &self.with_spares(&[]), &names)
    }

    pub fn findings(
        &self,
        sample: &Sample,
        search: Option<SpareSearch>,
        notices: &mut Vec<Notice>,
    ) -> DegradationFindings {
        let (tiles, counts) = (&self.design.die.tiling.tiles, Counts(sample.extras()));

        if counts.fraction_overheated() > 0.0 {
            let cause = match self.design.die.leakage {
                Some(_) => {
                    "thermal runaway began in the hottest block, or a block was too hot for the formulas"
                }
                None => "a block was too hot for the formulas",
            };
            let message = format!(
                "In {:.2}% of the lives, power piled up until {cause}. It then failed at once.",
                100.0 * counts.fraction_overheated()
            );
            notices.push(Notice::new(NoticeCode::TooHot, message).at_path("degradation.required"));
        }
        notices.extend(search.iter().flat_map(SpareSearch::notices));
        DegradationFindings {
            tiles: tiles.clone(),
            spare_tiles: self.degradation.spares.iter().map(|&tile| tiles[tile].name.clone()).collect(),
            required: self.degradation.required,
            causes: Causes::from_counts(&counts),
            working_cores: working_cores(&self.simulation(), &counts),
            search,
        }
    }

    pub fn answer(&self, question: Question, seed: u64) -> Option<Answer> {
        playback::answer(&self.simulation(), question, seed)
    }
}

impl RareEventSampling for DegradingChip {
    fn importance_model(&self, _: &Solver) -> Option<Box<dyn FailureProcess + '_>> {
        if self.is_series_system() { None } else { Some(Box::new(TileFailures::new(self.simulation()))) }
    }
}

impl CandidateDesigns for DegradingChip {
    fn candidate(&self, design: &[u32]) -> Box<dyn Simulation + '_> {
        Box::new(self.candidate_simulation(&Candidate::from_design(design)))
    }

    fn candidate_importance_model(&self, design: &[u32]) -> Box<dyn FailureProcess + '_> {
        Box::new(TileFailures::new(self.simulation_of(&Candidate::from_design(design))))
    }
}
