//! The mean time in each state, by the elimination of Grassmann, Taksar and Heyman.
//!
//! A state's leaving rate is always summed afresh from its exits, never found by subtraction. So every result keeps
//! its relative accuracy, however far apart the rates are.

use super::chain::Chain;
use super::fields::StateKind;
use crate::numeric::add_scaled;

pub fn mean_times(chain: &Chain) -> Vec<f64> {
    let size = chain.kinds.len();
    let (mut rates, mut failing) = (vec![0.0; size * size], vec![0.0; size]);
    for (from, exits) in chain.exits.iter().enumerate() {
        for &(to, rate) in exits {
            if chain.kinds[to] == StateKind::Failed {
                failing[from] += rate;
            } else {
                rates[from * size + to] += rate;
            }
        }
    }
    for state in (1..size).rev().filter(|&state| !chain.exits[state].is_empty()) {
        let (earlier, own) = rates.split_at_mut(state * size);
        let leaving = own[..state].iter().sum::<f64>() + failing[state];
        for (from, row) in earlier.chunks_exact_mut(size).enumerate().filter(|(_, row)| row[state] > 0.0) {
            // From here on, this entry is the time in `state` for each unit of time in `from`.
            row[state] /= leaving;
            let time = row[state];
            add_scaled(&mut row[..state], own, time);
            failing[from] += time * failing[state];
        }
    }
    let mut times = vec![1.0 / failing[0]];
    for state in 1..size {
        times.push(times.iter().enumerate().map(|(from, time)| time * rates[from * size + state]).sum());
    }
    times
}
