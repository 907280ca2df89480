//! The mean time in each state before absorption, by Grassmann-Taksar-Heyman (GTH) elimination.
//!
//! A state's exit rate is always summed from its transitions, never found by subtraction. So every result keeps its
//! relative accuracy, however stiff the chain is.

use super::chain::Chain;
use super::fields::StateKind;
use crate::numeric::add_scaled;

pub fn mean_times(chain: &Chain) -> Vec<f64> {
    let size = chain.kinds.len();
    let (mut rates, mut failure_rates) = (vec![0.0; size * size], vec![0.0; size]);
    for (from, exits) in chain.exits.iter().enumerate() {
        for &(to, rate) in exits {
            if chain.kinds[to] == StateKind::Failed {
                failure_rates[from] += rate;
            } else {
                rates[from * size + to] += rate;
            }
        }
    }
    for state in (1..size).rev().filter(|&state| !chain.exits[state].is_empty()) {
        let (earlier_rows, pivot_row) = rates.split_at_mut(state * size);
        let exit_rate = pivot_row[..state].iter().sum::<f64>() + failure_rates[state];
        for (from, row) in earlier_rows.chunks_exact_mut(size).enumerate().filter(|(_, row)| row[state] > 0.0)
        {
            // From here on, this entry is the time in `state` per unit of time in `from`.
            row[state] /= exit_rate;
            let time = row[state];
            add_scaled(&mut row[..state], pivot_row, time);
            failure_rates[from] += time * failure_rates[state];
        }
    }
    let mut times = vec![1.0 / failure_rates[0]];
    for state in 1..size {
        times.push(times.iter().enumerate().map(|(from, time)| time * rates[from * size + state]).sum());
    }
    times
}
