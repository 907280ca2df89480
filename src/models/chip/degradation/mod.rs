//! A tiled chip that outlives its first failure. No paper has this: it joins REST's floorplan and wear, CALIPER's
//! moving load, Huang and Xu's spares, and a network that can split.

mod fields;
mod findings;
mod life;
mod playback;
mod search;
mod state;
mod tiled_chip;

pub use fields::DEGRADATION;
pub use findings::DegradationFindings;

use crate::fields::{Checked, Problems, quote, quote_some};
use crate::lifetime::{Answer, Question};
use crate::models::die::{Die, Tiling};
use crate::numeric::Progress;
use crate::sampling::{Sample, SamplingOptions};
use findings::{Causes, working_cores};
use life::{Lives, OVERHEATED};
use search::{Searcher, SpareSearch, Target};
use std::sync::OnceLock;
use tiled_chip::TiledChip;

const MOST_TILES: usize = 1024;
const MOST_SEARCHED_TILES: usize = 128;
/// Each tile's effect on each block is kept.
const MOST_TILES_TIMES_BLOCKS: usize = 8_000_000;

pub struct Degradation {
    tiling: Tiling,
    spares: Vec<usize>,
    required: usize,
    target: Option<Target>,
    /// As given, the spares' included.
    block_watts: Vec<f64>,
    chip: OnceLock<Result<TiledChip, String>>,
    search: OnceLock<SpareSearch>,
}

fn read_spares(fields: &Checked, tiling: &Tiling, problems: &mut Problems) -> Option<Vec<usize>> {
    let (tiles, active) = (tiling.tiles.len(), fields.count("active"));
    if active > Some(tiles) {
        problems.add("degradation.active", format!("Must be at most the {tiles} tiles, not {}.", active?));
    }
    if !fields.get("spareTiles").is_given() {
        return Some((active.unwrap_or(tiles)..tiles).collect());
    }
    let mut spares = Vec::new();
    for name in fields.list("spareTiles")? {
        let name = name.as_text()?;
        match tiling.find(name) {
            Some(tile) if !spares.contains(&tile) => spares.push(tile),
            Some(_) => problems.add("degradation.spareTiles", format!("{} is given twice.", quote(name))),
            None => {
                let known = quote_some(tiling.tiles.iter().map(|tile| tile.name.as_str()));
                problems.add(
                    "degradation.spareTiles",
                    format!("There is no tile {}. The tiles are {known}.", quote(name)),
                );
            }
        }
    }
    if let Some(active) = active.filter(|active| active + spares.len() != tiles && problems.is_empty()) {
        problems.add(
            "degradation.spareTiles",
            format!(
                "With {active} of the {tiles} tiles active, there are {} spares, not {}.",
                tiles - active,
                spares.len()
            ),
        );
    }
    Some(spares)
}

/// Whether all tiles can be reached from the first.
fn is_joined(tiling: &Tiling) -> bool {
    let mut reached = vec![0];
    for index in 0..tiling.tiles.len() {
        let Some(&tile) = reached.get(index) else { return false };
        for &neighbour in &tiling.tiles[tile].neighbours {
            reached.extend((!reached.contains(&neighbour)).then_some(neighbour));
        }
    }
    true
}

impl Degradation {
    /// Switches the spares' cores off, in `watts` and in the die.
    pub fn read(fields: &Checked, die: &mut Die, watts: &mut [f64], problems: &mut Problems) -> Option<Self> {
        let tiling = Tiling::read(
            die,
            fields,
            "degradation.tiles",
            MOST_TILES.min(MOST_TILES_TIMES_BLOCKS / watts.len()),
            problems,
        )?;
        let (spares, required, search) =
            (read_spares(fields, &tiling, problems)?, fields.count("required")?, fields.get("search"));
        let (tiles, target) = (
            tiling.tiles.len(),
            search.number("life").map(|life| Target { life, reliability: search.number("reliability") }),
        );
        if required > tiles - spares.len() {
            problems.add(
                "degradation.required",
                format!(
                    "Must be at most the {} tiles active at the start, not {required}.",
                    tiles - spares.len()
                ),
            );
        }
        if target.is_some() && tiles > MOST_SEARCHED_TILES {
            problems.add(
                "degradation.search",
                format!("The search takes at most {MOST_SEARCHED_TILES} tiles, and there are {tiles}."),
            );
        }
        if die.routers.contains(&true) && !is_joined(&tiling) {
            problems.add(
                "degradation.tiles",
                "These tiles do not form one mesh: some face no other along either axis.",
            );
        }
        let block_watts = watts.to_vec();
        for &block in spares.iter().flat_map(|&tile| &tiling.tiles[tile].core) {
            (watts[block], die.dormant[block]) = (0.0, true);
        }
        if !spares.is_empty() {
            let names = quote_some(spares.iter().map(|&tile| tiling.tiles[tile].name.as_str()));
            die.warnings.push(format!("The power given for the spare cores ({names}) is unused. A spare takes over the power of the core that it replaces."));
        }
        Some(Self {
            tiling,
            spares,
            required,
            target,
            block_watts,
            chip: OnceLock::new(),
            search: OnceLock::new(),
        })
    }

    /// Whether the first failure is the last after all.
    pub fn is_series(&self) -> bool {
        self.required == self.tiling.tiles.len()
    }

    pub fn searches(&self) -> bool {
        self.target.is_some()
    }

    /// `first_failure` is the mean time until a block fails.
    pub fn prepare<'a>(
        &'a self,
        die: &Die,
        first_failure: f64,
        progress: Progress,
    ) -> Result<Prepared<'a>, Problems> {
        let chip = self.chip.get_or_init(|| TiledChip::new(die, &self.tiling, &self.block_watts, progress));
        Ok(Prepared {
            of: self,
            chip: chip.as_ref().map_err(|message| Problems::one("package", message))?,
            first_failure,
        })
    }
}

/// A [`Degradation`] whose thermal responses are solved.
#[derive(Clone, Copy)]
pub struct Prepared<'a> {
    of: &'a Degradation,
    chip: &'a TiledChip,
    first_failure: f64,
}

impl<'a> Prepared<'a> {
    fn lives_with(self, spares: &[usize]) -> Lives<'a> {
        Lives::new(self.chip, &self.of.tiling.tiles, spares, self.of.required, self.first_failure)
    }

    pub fn lives(self) -> Lives<'a> {
        self.lives_with(&self.of.spares)
    }

    pub fn search(self, options: SamplingOptions, seed: u64, progress: Progress) -> Option<&'a SpareSearch> {
        let (target, names): (_, Vec<_>) =
            (self.of.target?, self.of.tiling.tiles.iter().map(|tile| tile.name.as_str()).collect());
        let most_spares = names.len() - self.of.required;
        Some(self.of.search.get_or_init(|| {
            Searcher {
                names,
                most_spares,
                lives_with: &|spares| self.lives_with(spares),
                target,
                options,
                seed,
            }
            .run(progress)
        }))
    }

    pub fn findings(
        self,
        sample: &Sample,
        options: SamplingOptions,
        warnings: &mut Vec<String>,
    ) -> DegradationFindings {
        let (tiles, extras) = (&self.of.tiling.tiles, sample.extras());
        let search = self.search(options, sample.recipe.seed, &|_| {}).cloned();
        if extras[OVERHEATED] > 0.0 {
            warnings.push(format!("In {:.2}% of the lives, power piled up until a block was too hot for the formulas. It then failed at once.", 100.0 * extras[OVERHEATED]));
        }
        if search.as_ref().is_some_and(|search| !search.met) {
            warnings.push(
                "No number of spare tiles meets the search's target. The best placement found is reported."
                    .into(),
            );
        }
        DegradationFindings {
            tiles: tiles.clone(),
            spare_tiles: self.of.spares.iter().map(|&tile| tiles[tile].name.clone()).collect(),
            required: self.of.required,
            causes: Causes::of(&extras),
            working_cores: working_cores(&self.lives(), &extras),
            search,
        }
    }

    pub fn answer(self, die: &Die, question: Question, seed: u64) -> Option<Answer> {
        playback::answer(self.chip, &self.lives(), &die.plan.names, question, seed)
    }
}
