//! Replays one sample path of a tiled chip for display.

use super::counts::Ending;
use super::life::{Failure, Lives};
use super::state::{Core, State};
use super::tiled_chip::TiledChip;
use crate::fields::quote;
use crate::lifetime::{Answer, Question, Scene, Story};
use crate::sampling::{Simulation, independent_draws};

fn kelvins<'a>(chip: &'a TiledChip, state: &'a State) -> impl Iterator<Item = Option<f64>> {
    let shown = |source: usize| state.running[source] || state.cores.get(source) == Some(&Core::Spare);
    state
        .mean_kelvins()
        .into_iter()
        .zip(&chip.sources)
        .map(move |(kelvin, &source)| shown(source).then_some(kelvin))
}

/// Returns `None` unless `question` asks for a sample path or for its state at some time.
pub fn answer(
    chip: &TiledChip,
    lives: &Lives,
    names: &[String],
    question: Question,
    seed: u64,
) -> Option<Answer> {
    let (number, until) = match question {
        Question::Story { chip } => (chip, f64::INFINITY),
        Question::Scene { chip, time } => (chip, time),
        _ => return None,
    };
    let mut left = lives.law().draw(&independent_draws(seed, number.into(), lives.dimensions()));
    let (mut failures, mut range) = (Vec::new(), [f64::INFINITY, 0.0]);
    let (mut state, mut last_block) = (lives.fresh.clone(), None);
    let death = lives.live(
        &mut bytemuck::cast_slice_mut(&mut left)[..lives.dimensions()],
        &mut |time, Failure { block, .. }, after| {
            if time <= until {
                kelvins(chip, &state)
                    .flatten()
                    .for_each(|kelvin| range = [kelvin.min(range[0]), kelvin.max(range[1])]);
                failures.push(time);
                (state, last_block) = (after.clone(), Some(block));
            }
        },
    );
    let failed = last_block.map_or(String::new(), |block| quote(&names[block]));
    if let Question::Story { .. } = question {
        let cause = match death.ending {
            Ending::TooFewCores => format!("When {failed} failed, only {} cores were left.", state.working),
            Ending::SplitNetwork => format!(
                "When {failed} failed, {} cores were left, and {} sound ones were cut off.",
                state.working,
                state.count(Core::CutOff)
            ),
            Ending::SharedBlock => format!("The shared block {failed} failed."),
        };
        return Some(Answer::Story(Story { failures, end: death.time, cause, range, events: Vec::new() }));
    }
    let mut caption = format!(
        "Cores working: {}; spare: {}; cut off: {}.",
        state.working,
        state.count(Core::Spare),
        state.count(Core::CutOff)
    );
    if !failed.is_empty() {
        caption += &format!(" Last to fail: {failed}.");
    }
    Some(Answer::Scene(Scene { values: kelvins(chip, &state).collect(), caption }))
}
