//! A tiled chip that outlives its first failure. No paper has this: it joins REST's floorplan and wear, CALIPER's
//! moving load, Huang and Xu's spares, and a network that can split.

mod fields;
mod findings;
mod life;
mod playback;
mod search;
mod spares;
mod state;
mod tiled_chip;

pub use fields::DEGRADATION;
pub use findings::DegradationFindings;

use crate::fields::{Checked, Problems, to_digits};
use crate::lifetime::{Answer, Question};
use crate::models::die::{Die, Tiling};
use crate::numeric::Progress;
use crate::sampling::{Sample, SamplingOptions};
use findings::{Causes, working_cores};
use life::{Lives, OVERHEATED};
use search::{Searcher, SpareSearch, Target};
use state::State;
use std::sync::OnceLock;
use tiled_chip::TiledChip;

const MOST_TILES: usize = 1024;
const MOST_SEARCHED_TILES: usize = 128;
/// Each tile's effect on each block is kept.
const MOST_TILES_TIMES_BLOCKS: usize = 8_000_000;

pub struct Degradation {
    tiling: Tiling,
    spares: Vec<usize>,
    keep_work: bool,
    required: usize,
    target: Option<Target>,
    /// As given, the spares' included.
    block_watts: Vec<f64>,
    chip: OnceLock<Result<TiledChip, String>>,
    search: OnceLock<SpareSearch>,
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
            (spares::read(fields, &tiling, problems)?, fields.count("required")?, fields.get("search"));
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
        if die.routers.contains(&true) && !tiling.is_joined() {
            problems.add(
                "degradation.tiles",
                "These tiles do not form one mesh: some face no other along either axis.",
            );
        }
        let block_watts = watts.to_vec();
        let keep_work = fields.flag("keepWork")?;
        die.warnings.extend(tiling.doubts(die));
        spares::switch_off(&spares, keep_work, &tiling, die, watts);
        Some(Self {
            tiling,
            spares,
            keep_work,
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
        let fresh = State::new(self.chip, &self.of.tiling.tiles, spares, self.of.keep_work);
        Lives::new(self.chip, fresh, self.of.required, self.first_failure)
    }

    pub fn lives(self) -> Lives<'a> {
        self.lives_with(&self.of.spares)
    }

    pub fn search(self, options: SamplingOptions, seed: u64, progress: Progress) -> Option<&'a SpareSearch> {
        let (target, names): (_, Vec<_>) =
            (self.of.target?, self.of.tiling.tiles.iter().map(|tile| tile.name.as_str()).collect());
        let most_spares = names.len() - self.of.required;
        let dropped = |&watts: &f64| if self.of.keep_work { 0.0 } else { watts };
        Some(self.of.search.get_or_init(|| {
            Searcher {
                dropped_watts: self.chip.watts[..names.len()].iter().map(dropped).collect(),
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
        if let Some(best) = search.as_ref().map(|search| &search.best).filter(|best| best.dropped_watts > 0.0)
        {
            warnings.push(format!("The search's spares take {} W of work off the chip, which is part of their gain. With keepWork, the other cores do it.", to_digits(best.dropped_watts, 3)));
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
