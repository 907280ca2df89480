//! An independent reference for early failures: enumerates every sequence of failures, and integrates over its times.

use corelife::sampling::Stream;

/// A working state of a chip whose units have Weibull lives.
pub struct State {
    /// Each unit's wear per unit of time: the reciprocal of its Weibull scale, or 0 if it cannot fail.
    pub rates: Vec<f64>,
    /// For each part that can fail next: its units, and the state that follows unless the chip fails.
    pub branches: Vec<(Vec<usize>, Option<State>)>,
}

/// The quadrature nodes for the time of the first, second, … failure. Later failures get one node.
const NODES: [usize; 4] = [12, 6, 4, 3];
const MIN_REPEATS: f64 = 10.0;

struct Integral {
    shape: f64,
    random: Stream,
}

impl Integral {
    /// Returns each unit's wear and cumulative hazard after `duration` in `state`, and the total hazard gained.
    fn aged(&self, state: &State, ages: &[[f64; 2]], duration: f64, aged: &mut [[f64; 2]]) -> f64 {
        let mut gained = 0.0;
        for ((aged, &[wear, hazard]), &rate) in aged.iter_mut().zip(ages).zip(&state.rates) {
            let wear = wear + rate * duration;
            *aged = [wear, if rate > 0.0 { wear.powf(self.shape) } else { hazard }];
            gained += aged[1] - hazard;
        }
        gained
    }

    /// Returns the total failure rate of some `units` at these ages.
    fn rate(&self, state: &State, ages: &[[f64; 2]], units: &[usize]) -> f64 {
        units.iter().map(|&unit| self.shape * ages[unit][1] / ages[unit][0] * state.rates[unit]).sum()
    }

    fn total_rate(&self, state: &State, ages: &[[f64; 2]]) -> f64 {
        state.branches.iter().map(|branch| self.rate(state, ages, &branch.0)).sum()
    }

    /// Returns the duration in which the units gain this total `hazard`, by Newton's method from above.
    fn duration_of(&self, state: &State, ages: &[[f64; 2]], hazard: f64, aged: &mut [[f64; 2]]) -> f64 {
        let alone =
            |(age, rate): (&[f64; 2], &f64)| ((age[1] + hazard).powf(1.0 / self.shape) - age[0]).abs() / rate;
        let mut duration = ages.iter().zip(&state.rates).map(alone).fold(f64::INFINITY, f64::min);
        for _ in 0..20 {
            let excess = self.aged(state, ages, duration, aged) - hazard;
            if excess < 1e-4 * hazard {
                break;
            }
            duration -= excess / self.total_rate(state, aged);
        }
        duration
    }

    /// Returns the probability that the chip takes the branches of `path` from `depth` on, and then a fatal one, all
    /// within `remaining`. It uses a randomly shifted trapezoid rule.
    fn failed_within(
        &mut self,
        state: &State,
        ages: &[[f64; 2]],
        remaining: f64,
        path: &[usize],
        depth: usize,
    ) -> f64 {
        let mut aged = [[0.0; 2]; 12];
        let aged = &mut aged[..ages.len()];
        let any_failure = -(-self.aged(state, ages, remaining, aged)).exp_m1();
        if state.branches.iter().all(|branch| branch.1.is_none()) {
            return any_failure;
        }
        let (nodes, shift, mut sum) =
            (NODES.get(depth).map_or(1, |&nodes| nodes), self.random.uniform(), 0.0);
        let typical = (any_failure > 0.99).then(|| self.duration_of(state, ages, 1.0, aged));
        for node in 0..nodes {
            let u = (node as f64 + shift) / nodes as f64;
            // Where a failure is all but certain, the nodes thin out exponentially. Otherwise they are crowded at both
            // ends, where a speed-up makes the integrand steep.
            let (duration, spacing) = match typical {
                Some(typical) => {
                    let span = -(-remaining / typical).exp_m1();
                    (-typical * (-u * span).ln_1p(), typical * span / (1.0 - u * span))
                }
                None => {
                    let norm = u * u + (1.0 - u) * (1.0 - u);
                    (remaining * u * u / norm, remaining * 2.0 * u * (1.0 - u) / (norm * norm))
                }
            };
            let weight = spacing * (-self.aged(state, ages, duration, aged)).exp();
            sum += weight
                * match path.get(depth).map(|&branch| &state.branches[branch]) {
                    Some((units, next)) => {
                        let (next, left) = (next.as_ref().unwrap(), (remaining - duration).max(0.0));
                        self.rate(state, aged, units) * self.failed_within(next, aged, left, path, depth + 1)
                    }
                    None => {
                        let fatal = state.branches.iter().filter(|branch| branch.1.is_none());
                        fatal.map(|branch| self.rate(state, aged, &branch.0)).sum()
                    }
                };
        }
        sum / nodes as f64
    }
}

/// Lists the sequences of branches that lead to a state with a fatal branch.
fn paths(state: &State) -> Vec<Vec<usize>> {
    let mut all = Vec::from_iter(state.branches.iter().any(|branch| branch.1.is_none()).then(Vec::new));
    for (branch, (_, next)) in state.branches.iter().enumerate() {
        all.extend(next.iter().flat_map(paths).map(|rest| [vec![branch], rest].concat()));
    }
    all
}

/// Returns the probability that a new chip fails by `time`. The rule is repeated on the paths that have the most
/// error, until the standard error is at most `relative_error` of the result.
pub fn failed_by(state: &State, shape: f64, time: f64, relative_error: f64) -> f64 {
    let (mut integral, new) =
        (Integral { shape, random: Stream::new(1, 1) }, vec![[0.0; 2]; state.rates.len()]);
    let paths = paths(state);
    // For each path: the number of results, their sum, and the sum of their squares.
    let mut moments = vec![[0.0; 3]; paths.len()];
    let variance = |[count, sum, squares]: [f64; 3]| (squares - sum * sum / count) / (count * (count - 1.0));
    let mut max_gain = f64::INFINITY;
    loop {
        for (path, moments) in paths.iter().zip(&mut moments) {
            while moments[0] < MIN_REPEATS || variance(*moments) / moments[0] > max_gain {
                let result = integral.failed_within(state, &new, time, path, 0);
                *moments = [moments[0] + 1.0, moments[1] + result, moments[2] + result * result];
            }
        }
        let total: f64 = moments.iter().map(|moments| moments[1] / moments[0]).sum();
        if moments.iter().copied().map(variance).sum::<f64>() <= (relative_error * total).powi(2) {
            return total;
        }
        max_gain = 0.5 * moments.iter().map(|moments| variance(*moments) / moments[0]).fold(0.0, f64::max);
    }
}

#[test]
fn independent_units_follow_the_binomial_law() {
    fn state(alive: u32) -> State {
        let units = (0..5).filter(|unit| alive >> unit & 1 == 1);
        let next = |unit: usize| (alive.count_ones() > 2).then(|| state(alive & !(1 << unit)));
        let rates = (0..5).map(|unit| f64::from(alive >> unit & 1)).collect();
        State { rates, branches: units.map(|unit| (vec![unit], next(unit))).collect() }
    }
    let binomial = crate::exact_tails::at_least_failed(5, 4, 0.2f64.powi(3));
    crate::support::assert_close(failed_by(&state(31), 3.0, 0.2, 5e-4), binomial, 2e-3);
}
