//! Reads the degradation settings: the tiles, the spares, the cores needed and the search.

use super::super::operation::Operation;
use super::fields::{DegradationInput, SearchKind};
use super::loads::count_loads;
use super::search::Target;
use super::spares;
use crate::fields::{Diagnostics, Notice, NoticeCode, Problems, Refused, quote_list, round_to_digits};
use crate::lifetime::{Requirement, SearchAim, Solver};
use crate::models::die::{Die, MAX_TILES, Part, ThermalData, TiledDie, Tiling};

const MAX_SEARCHED_TILES: usize = 128;
/// A memory limit: every tile's thermal response at every block is stored for each load.
const MAX_TILES_TIMES_BLOCKS: usize = 8_000_000;

#[derive(Clone)]
pub struct Degradation {
    pub spares: Vec<usize>,
    pub keep_work: bool,
    pub required: usize,
    pub search: Option<Search>,
    /// The block powers of each thermal source as given, including those of the spares.
    pub given_watts: Vec<Vec<f64>>,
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
pub struct Search {
    pub target: Option<Target>,
    pub kind: SearchKind,
}

#[derive(Clone, Copy)]
pub struct SearchRequest {
    pub kind: SearchKind,
    pub target: Target,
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
    /// Returns the settings and the tiles. Every mode of `operation` must have power rather than given temperatures.
    pub fn read(
        input: &DegradationInput,
        die: &Die,
        operation: &Operation,
        diagnostics: &mut Diagnostics,
    ) -> Result<(Self, Tiling), Refused> {
        let watts = operation.mean_watts().ok_or(Refused)?;
        let search = read_search(input, diagnostics)?;
        let kind = search.map(|search| search.kind);
        let required = input.required.value()?;
        if required.is_none() && kind != Some(SearchKind::ExtraTiles) {
            let message =
                "Missing. Give the cores needed, or search for them with search.find \"extraTiles\".";
            return Err(diagnostics.refuse(&input.required, message));
        }
        let max_tiles = MAX_TILES.min(MAX_TILES_TIMES_BLOCKS / watts.len() / count_loads(die, operation));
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
            spares,
            required,
            search,
            given_watts: operation.sources.iter().filter_map(|source| Some(source.watts()?.into())).collect(),
        };
        diagnostics.add_notices(&input.keep_work, degradation.dropped_work_notice(&tiling, &watts));
        Ok((degradation, tiling))
    }

    /// Returns the search with its target, or `None` without a search.
    pub fn search(&self, solver: &Solver) -> Result<Option<SearchRequest>, Problems> {
        let Some(Search { target, kind }) = self.search else { return Ok(None) };
        if let Some(target) = target {
            return Ok(Some(SearchRequest { kind, target }));
        }
        let requirement = SearchAim::PpmLife.requirement(solver, "degradation.search.aim")?;
        Ok(requirement.map(|Requirement { time, ppm, .. }| SearchRequest {
            kind,
            target: Target { life: time, reliability: None, ppm: Some(ppm) },
        }))
    }

    fn spare_watts(&self, tiling: &Tiling, watts: &[f64]) -> f64 {
        self.spares.iter().flat_map(|&tile| &tiling.tiles[tile].core).map(|&block| watts[block]).sum()
    }

    fn dropped_work_notice(&self, tiling: &Tiling, watts: &[f64]) -> Option<Notice> {
        let spare_watts = self.spare_watts(tiling, watts);
        if self.keep_work || spare_watts <= 0.0 {
            return None;
        }
        let message = format!(
            "The {} W given for the spare cores ({}) are unused: no core does that work, unless keepWork is set.",
            round_to_digits(spare_watts, 3),
            quote_list(self.spares.iter().map(|&tile| tiling.tiles[tile].name.as_str()))
        );
        Some(Notice::new(NoticeCode::DroppedWork, message))
    }

    /// Sets the spare cores' power to zero and, with `keep_work`, divides it among the active cores.
    pub fn take_power_from_spares(&self, die: &TiledDie, operation: &mut Operation) {
        for (source, given) in operation.sources.iter_mut().zip(&self.given_watts) {
            let ThermalData::Power(watts, _) = &mut source.data else { continue };
            let moved_watts = if self.keep_work { self.spare_watts(&die.tiling, given) } else { 0.0 };
            let watts_per_core = moved_watts / (die.tile_count() - self.spares.len()) as f64;
            let patterns = die.patterns(given);
            for tile in 0..die.tile_count() {
                let is_spare = self.spares.contains(&tile);
                for &(block, fraction) in &patterns[Part::Core(tile)] {
                    watts[block] = if is_spare { 0.0 } else { watts[block] + watts_per_core * fraction };
                }
            }
        }
    }
}
