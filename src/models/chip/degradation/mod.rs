//! Graceful degradation: a tiled chip that survives its first failure. The model is not from a single paper: it
//! combines REST's floorplan and wear, CALIPER's load redistribution, Huang and Xu's spares, and network partitioning.

mod counts;
mod cut_sets;
mod fields;
mod findings;
mod importance;
mod leakage;
mod playback;
mod search;
mod simulation;
mod spares;
mod state;
mod thermal_state;
mod tiled_chip;

pub(crate) use fields::DegradationInput;
pub use findings::DegradationFindings;

use super::first_failure::FirstFailure;
use super::fresh_chip::FreshChip;
use super::thermal_source::ThermalData;
use crate::fields::{Diagnostics, Notice, NoticeCode, Problems, Refused, quote_list, round_to_digits};
use crate::lifetime::{Answer, Question, SearchAim, Solver};
use crate::models::MAIN;
use crate::models::die::{Die, MAX_TILES, Tiling};
use crate::numeric::Progress;
use crate::sampling::{Sample, Samples, Simulation, Stage};
use counts::Counts;
use fields::SearchKind;
use findings::{Causes, working_cores};
use importance::TiledImportanceModel;
use search::{Candidate, CandidateSimulation, Evaluator, SpareSearch, Target};
use simulation::TiledSimulation;
use state::ChipState;
use std::sync::OnceLock;
use tiled_chip::{TiledChip, count_loads};

const MAX_SEARCHED_TILES: usize = 128;
/// A memory limit: every tile's thermal response at every block is stored for each load.
const MAX_TILES_TIMES_BLOCKS: usize = 8_000_000;

pub struct Degradation {
    tiling: Tiling,
    spares: Vec<usize>,
    keep_work: bool,
    required: usize,
    search: Option<Search>,
    /// The block powers of each heat source as given, including those of the spares.
    given_watts: Vec<Vec<f64>>,
    chip: OnceLock<Result<TiledChip, String>>,
}

/// Returns whether the scenario's tile counts and spare names are consistent with `tiling`.
fn is_consistent(input: &DegradationInput, tiling: &Tiling) -> bool {
    let mut scratch = Diagnostics::default();
    let (Ok(spares), Ok(required)) =
        (spares::read_spares(input, tiling, &mut scratch), input.required.value())
    else {
        return false;
    };
    scratch.problems.is_empty() && required.unwrap_or(1) + spares.len() <= tiling.tiles.len()
}

/// The requested spare search. Without a `target`, it aims at the scenario's requirement.
#[derive(Clone, Copy)]
struct Search {
    target: Option<Target>,
    kind: SearchKind,
}

fn read_search(input: &DegradationInput, diagnostics: &mut Diagnostics) -> Result<Option<Search>, Refused> {
    let Some(search) = input.search.get()? else { return Ok(None) };
    let (life, reliability) = (search.life.value()?, search.reliability.value()?);
    let target = match (search.aim.value()?, life) {
        (SearchAim::MeanLife, Some(life)) => Some(Target { life, reliability, ppm: None }),
        (SearchAim::MeanLife, None) => {
            return Err(diagnostics
                .refuse(&search.life, "Missing. Give the life to reach, or set aim to \"ppmLife\"."));
        }
        (SearchAim::PpmLife, None) if reliability.is_none() => None,
        (SearchAim::PpmLife, _) => {
            let message = "With \"ppmLife\" the target is the requirement. Leave out life and reliability.";
            return Err(diagnostics.refuse(&search.aim, message));
        }
    };
    Ok(Some(Search { target, kind: search.find.value()? }))
}

impl Degradation {
    /// Reads the degradation settings. Every mode of `fresh` must have power rather than given temperatures.
    pub fn read(
        input: &DegradationInput,
        fresh: &FreshChip,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Refused> {
        let (die, watts) = (&fresh.die, fresh.operation.mean_watts().ok_or(Refused)?);
        let search = read_search(input, diagnostics)?;
        let kind = search.map(|search| search.kind);
        let required = input.required.value()?;
        if required.is_none() && kind != Some(SearchKind::ExtraTiles) {
            let message =
                "Missing. Give the cores needed, or search for them with search.find \"extraTiles\".";
            return Err(diagnostics.refuse(&input.required, message));
        }
        let max_tiles = MAX_TILES.min(MAX_TILES_TIMES_BLOCKS / watts.len() / count_loads(fresh));
        let tiling =
            Tiling::read(die, &input.tiles, max_tiles, &|tiling| is_consistent(input, tiling), diagnostics)?;
        let spares = spares::read_spares(input, &tiling, diagnostics)?;
        let (tiles, active) = (tiling.tiles.len(), tiling.tiles.len() - spares.len());
        let required = required.unwrap_or(active.max(1));
        if required > active {
            let message = format!("Must be at most the {active} tiles active at the start, not {required}.");
            diagnostics.refuse(&input.required, message);
        }
        if search.is_some() && tiles > MAX_SEARCHED_TILES {
            let message =
                format!("The search takes at most {MAX_SEARCHED_TILES} tiles, and there are {tiles}.");
            diagnostics.refuse(&input.search, message);
        }
        if die.routers.contains(&true) && !tiling.is_connected() {
            let message = "These tiles do not form one mesh: some face no other along either axis.";
            diagnostics.refuse(&input.tiles, message);
        }
        let degradation = Self {
            keep_work: input.keep_work.value_if(!spares.is_empty() || kind == Some(SearchKind::Spares))?,
            tiling,
            spares,
            required,
            search,
            given_watts: fresh
                .operation
                .sources
                .iter()
                .filter_map(|source| Some(source.watts()?.into()))
                .collect(),
            chip: OnceLock::new(),
        };
        diagnostics.add_notices(&input.keep_work, degradation.dropped_work_notice(&watts));
        Ok(degradation)
    }

    /// Returns the search target, or `None` without a search.
    pub fn target(&self, solver: &Solver) -> Result<Option<Target>, Problems> {
        let Some(Search { target: None, .. }) = self.search else {
            return Ok(self.search.and_then(|search| search.target));
        };
        let requirement = SearchAim::PpmLife.requirement(solver, "degradation.search.aim")?;
        Ok(requirement.map(|requirement| Target {
            life: requirement.time,
            reliability: None,
            ppm: Some(requirement.ppm),
        }))
    }

    fn spare_blocks(&self) -> impl Iterator<Item = usize> {
        self.spares.iter().flat_map(|&tile| &self.tiling.tiles[tile].core).copied()
    }

    fn spare_watts(&self, watts: &[f64]) -> f64 {
        self.spare_blocks().map(|block| watts[block]).sum()
    }

    fn dropped_work_notice(&self, watts: &[f64]) -> Option<Notice> {
        if self.keep_work || self.spare_watts(watts) <= 0.0 {
            return None;
        }
        let message = format!(
            "The {} W given for the spare cores ({}) are unused: no core does that work, unless keepWork is set.",
            round_to_digits(self.spare_watts(watts), 3),
            quote_list(self.spares.iter().map(|&tile| self.tiling.tiles[tile].name.as_str()))
        );
        Some(Notice::new(NoticeCode::DroppedWork, message))
    }

    /// Switches the spare cores off and, with `keep_work`, divides their power among the active cores.
    pub fn switch_spares_off(&self, FreshChip { die, operation, is_off, .. }: &mut FreshChip) {
        self.spare_blocks().for_each(|block| is_off[block] = true);
        for (source, given) in operation.sources.iter_mut().zip(&self.given_watts) {
            let ThermalData::Power(watts, _) = &mut source.data else { continue };
            self.spare_blocks().for_each(|block| watts[block] = 0.0);
            if self.keep_work {
                self.redistribute_spare_power(die, given, watts);
            }
        }
    }

    fn redistribute_spare_power(&self, die: &Die, given: &[f64], watts: &mut [f64]) {
        let (tiles, patterns) = (self.tiling.tiles.len(), self.tiling.patterns(die, given));
        let watts_per_core = self.spare_watts(given) / (tiles - self.spares.len()) as f64;
        for tile in (0..tiles).filter(|tile| !self.spares.contains(tile)) {
            for &(block, fraction) in &patterns[tile] {
                watts[block] += watts_per_core * fraction;
            }
        }
    }

    pub fn shared_blocks(&self) -> &[usize] {
        &self.tiling.shared
    }

    /// Returns whether every core is required, which makes the chip a series system.
    pub fn is_series(&self) -> bool {
        self.required == self.tiling.tiles.len()
    }

    pub fn solve_thermal<'a>(
        &'a self,
        fresh: &FreshChip,
        FirstFailure { findings, kelvins, .. }: &FirstFailure,
        progress: Progress,
    ) -> Result<DegradingChip<'a>, Problems> {
        let chip = self
            .chip
            .get_or_init(|| TiledChip::new(fresh, &self.tiling, &self.given_watts, kelvins, progress));
        Ok(DegradingChip {
            degradation: self,
            chip: chip.as_ref().map_err(|message| Problems::one("package", message))?,
            first_failure_mttf: findings.first_failure_mttf,
        })
    }
}

/// A [`Degradation`] whose thermal responses are solved.
#[derive(Clone, Copy)]
pub struct DegradingChip<'a> {
    degradation: &'a Degradation,
    chip: &'a TiledChip,
    first_failure_mttf: f64,
}

impl<'a> DegradingChip<'a> {
    fn simulation_of(self, candidate: &Candidate) -> TiledSimulation<'a> {
        let fresh =
            ChipState::new(self.chip, &self.degradation.tiling.tiles, &candidate.spares, candidate.keep_work);
        TiledSimulation::new(self.chip, fresh, candidate.required, self.first_failure_mttf)
    }

    fn with_spares(self, spares: &[usize]) -> Candidate {
        Candidate {
            required: self.degradation.required,
            keep_work: self.degradation.keep_work,
            spares: spares.into(),
        }
    }

    pub fn simulation(self) -> TiledSimulation<'a> {
        self.simulation_of(&self.with_spares(&self.degradation.spares))
    }

    fn candidate_simulation(self, candidate: &Candidate) -> CandidateSimulation<'a> {
        let age = self.degradation.search.and_then(|search| search.target).map_or(0.0, |target| target.life);
        CandidateSimulation { simulation: self.simulation_of(candidate), age }
    }

    pub fn candidate(self, design: &[u32]) -> Box<dyn Simulation + 'a> {
        Box::new(self.candidate_simulation(&Candidate::from_design(design)))
    }

    /// Returns the importance-sampling model of a candidate's `design`, or of the scenario's own chip for `None`.
    pub fn importance_model(self, design: Option<&[u32]>) -> TiledImportanceModel<'a> {
        TiledImportanceModel::new(
            design.map_or_else(
                || self.simulation(),
                |design| self.simulation_of(&Candidate::from_design(design)),
            ),
        )
    }

    /// Returns the search result from the finished `samples`, or `Err` with the next stage to run.
    pub fn search(self, solver: &Solver, samples: &Samples) -> Option<Result<SpareSearch, Stage>> {
        let (target, kind) = (self.degradation.target(solver).ok()??, self.degradation.search?.kind);
        let names: Vec<&str> = self.degradation.tiling.tiles.iter().map(|tile| tile.name.as_str()).collect();
        let mut evaluator = Evaluator {
            target,
            core_watts: &self.chip.mean_watts[..names.len()],
            simulation_of: &|candidate| self.candidate_simulation(candidate),
            importance_model_of: &|candidate| TiledImportanceModel::new(self.simulation_of(candidate)),
            solver,
            seed: samples.get(MAIN)?.recipe.seed,
            samples: samples.iter().collect(),
            next_key: MAIN as usize + 1,
            progress: 0.0,
            milestone: 0.0,
        };
        Some(search::search(&mut evaluator, kind, &self.with_spares(&[]), &names))
    }

    pub fn findings(
        self,
        sample: &Sample,
        search: Option<SpareSearch>,
        notices: &mut Vec<Notice>,
    ) -> DegradationFindings {
        let (tiles, counts) = (&self.degradation.tiling.tiles, Counts(sample.extras()));

        if counts.fraction_overheated() > 0.0 {
            let cause = match self.chip.loads[0].leakage {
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

    pub fn answer(self, die: &Die, question: Question, seed: u64) -> Option<Answer> {
        playback::answer(self.chip, &self.simulation(), &die.plan.names, question, seed)
    }
}
