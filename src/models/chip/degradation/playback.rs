//! Replays one sample path of a tiled chip for display.

use super::counts::FailureCause;
use super::simulation::{BlockFailure, TiledSimulation};
use super::state::{ChipState, CoreStatus};
use crate::fields::quote;
use crate::lifetime::{Answer, Question, SamplePath, Scene};
use crate::models::die::{Part, TiledDie};
use crate::sampling::{Simulation, independent_draws};

/// Returns each block's temperature, or `None` if its part has failed.
fn visible_kelvins<'a>(die: &'a TiledDie, state: &'a ChipState) -> impl Iterator<Item = Option<f64>> {
    let is_visible = |part: Part| {
        state.is_live[part] || matches!(part, Part::Core(tile) if state.cores[tile] == CoreStatus::Spare)
    };
    let blocks = state.mean_kelvins().into_iter().zip(&die.block_parts);
    blocks.map(move |(kelvin, &part)| is_visible(part).then_some(kelvin))
}

/// Returns `None` unless `question` asks for a sample path or for its state at some time.
pub fn answer(simulation: &TiledSimulation, question: Question, seed: u64) -> Option<Answer> {
    let die = simulation.die;
    let (sample_index, until) = match question {
        Question::Story { chip } => (chip, f64::INFINITY),
        Question::Scene { chip, time } => (chip, time),
        _ => return None,
    };
    let mut remaining = simulation.distribution().draw(&independent_draws(
        seed,
        sample_index.into(),
        simulation.dimensions(),
    ));
    let (mut failures, mut range) = (Vec::new(), [f64::INFINITY, 0.0]);
    let (mut state, mut last_block) = (simulation.initial_state.clone(), None);
    let chip_failure = simulation.run_trial(
        &mut bytemuck::cast_slice_mut(&mut remaining)[..simulation.dimensions()],
        &mut |time, BlockFailure { block, .. }, next_state| {
            if time <= until {
                visible_kelvins(die, &state)
                    .flatten()
                    .for_each(|kelvin| range = [kelvin.min(range[0]), kelvin.max(range[1])]);
                failures.push(time);
                (state, last_block) = (next_state.clone(), Some(block));
            }
        },
    );
    let failed = last_block.map_or(String::new(), |block| quote(&die.plan.names[block]));
    if let Question::Story { .. } = question {
        let cause = match chip_failure.cause {
            FailureCause::TooFewCores => {
                format!("When {failed} failed, only {} cores were left.", state.working)
            }
            FailureCause::SplitNetwork => format!(
                "When {failed} failed, {} cores were left, and {} sound ones were cut off.",
                state.working,
                state.count(CoreStatus::Disconnected)
            ),
            FailureCause::SharedBlock => format!("The shared block {failed} failed."),
        };
        return Some(Answer::Story(SamplePath {
            failures,
            end: chip_failure.time,
            cause,
            range,
            events: Vec::new(),
        }));
    }
    let mut caption = format!(
        "Cores working: {}; spare: {}; cut off: {}.",
        state.working,
        state.count(CoreStatus::Spare),
        state.count(CoreStatus::Disconnected)
    );
    if !failed.is_empty() {
        caption += &format!(" Last to fail: {failed}.");
    }
    Some(Answer::Scene(Scene { values: visible_kelvins(die, &state).collect(), caption }))
}
