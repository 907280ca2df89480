//! An absorbing continuous-time Markov chain, which fails with probability 1.

use super::fields::{MarkovScenario, StateInput, StateKind, TransitionInput};
use crate::fields::{Diagnostics, Input, NoticeCode, Refused, closest_match, quote, quote_list};
use crate::formats::names::NameIndex;

pub struct Chain {
    pub names: Vec<String>,
    pub kinds: Vec<StateKind>,
    /// Each state's transitions, as destination and rate. Unreachable states have none.
    pub exits: Vec<Vec<(usize, f64)>>,
}

/// Returns, for each state, whether it is reachable from `starts` along `edges`.
fn reachable(starts: Vec<usize>, edges: &[Vec<(usize, f64)>]) -> Vec<bool> {
    let (mut reached, mut stack) = (vec![false; edges.len()], starts);
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut reached[state], true) {
            stack.extend(edges[state].iter().map(|edge| edge.0));
        }
    }
    reached
}

impl Chain {
    pub fn read(scenario: &MarkovScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let states: Vec<&StateInput> = scenario.states.entries()?;
        let names: Vec<String> = states.iter().map(|state| state.name.value()).collect::<Result<_, _>>()?;
        let kinds = states.iter().map(|state| state.kind.value()).collect::<Result<_, _>>()?;
        let index = NameIndex::new(names.iter().map(String::as_str)).map_err(|[_, second]| {
            let message = format!("There is already a state {}.", quote(&names[second]));
            diagnostics.refuse(&states[second].name, message)
        })?;
        let mut chain = Self { kinds, exits: vec![vec![]; names.len()], names: names.clone() };
        for transition in scenario.transitions.get()?.iter().flat_map(Input::get) {
            // One invalid transition must not hide the problems of the others.
            chain.add_transition(transition, &index, diagnostics).ok();
        }
        diagnostics.ensure_no_problems()?;
        chain.check_reachability(scenario, states[0], diagnostics)?;
        Ok(chain)
    }

    fn find_state(
        &self,
        endpoint: &Input<String>,
        index: &NameIndex,
        diagnostics: &mut Diagnostics,
    ) -> Result<usize, Refused> {
        let name = endpoint.get()?;
        index.find(name).ok_or_else(|| {
            // Finding the closest of a thousand names is slow, so only the first problem gets a hint.
            let names = self.names.iter().map(String::as_str);
            let suggestion = if diagnostics.problems.is_empty() { closest_match(name, names) } else { None };
            let hint = suggestion
                .map_or(String::new(), |suggestion| format!(" Did you mean {}?", quote(suggestion)));
            diagnostics.refuse(endpoint, format!("There is no state {}.{hint}", quote(name)))
        })
    }

    fn add_transition(
        &mut self,
        transition: &TransitionInput,
        index: &NameIndex,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Refused> {
        let [from, to] =
            [&transition.from, &transition.to].map(|endpoint| self.find_state(endpoint, index, diagnostics));
        let (from, to, rate) = (from?, to?, transition.rate.value()?);
        if self.kinds[from] == StateKind::Failed {
            let name = quote(&self.names[from]);
            let message = format!("{name} is failed, which is final. Make it recovering, if it can be left.");
            return Err(diagnostics.refuse(&transition.from, message));
        }
        if from == to {
            return Err(diagnostics.refuse(&transition.to, "A transition must lead to another state."));
        }
        if rate > 0.0 {
            self.exits[from].push((to, rate));
        }
        Ok(())
    }

    /// Refuses a chain that is never up or has no finite MTTF, and removes the transitions of unreachable states.
    fn check_reachability(
        &mut self,
        scenario: &MarkovScenario,
        first: &StateInput,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Refused> {
        let states = || 0..self.kinds.len();
        let reached = reachable(vec![0], &self.exits);
        let mut incoming = vec![Vec::new(); self.exits.len()];
        for (from, exits) in self.exits.iter().enumerate() {
            for &(to, rate) in exits {
                incoming[to].push((from, rate));
            }
        }
        let failed = states().filter(|&state| self.kinds[state] == StateKind::Failed).collect();
        let can_fail = reachable(failed, &incoming);
        let quote_states = |predicate: &dyn Fn(usize) -> bool| {
            quote_list(states().filter(|&state| predicate(state)).map(|state| self.names[state].as_str()))
        };

        if !states().any(|state| reached[state] && self.kinds[state] == StateKind::Up) {
            let message = "The chain starts here and is never up, so it has no life.";
            return Err(diagnostics.refuse(&first.kind, message));
        }
        if !can_fail[0] {
            let start = quote(&self.names[0]);
            let message =
                format!("This chain can never fail: no transitions lead from {start} to a failed state.");
            return Err(diagnostics.refuse(&scenario.transitions, message));
        }
        let traps = quote_states(&|state| reached[state] && !can_fail[state]);
        if !traps.is_empty() {
            let message = format!(
                "Once in {traps}, this chain can never fail, so it has no mean life. Add a way on to a failed state."
            );
            return Err(diagnostics.refuse(&scenario.transitions, message));
        }
        let unreached = quote_states(&|state| !reached[state]);
        if !unreached.is_empty() {
            let message =
                format!("Some states are unreachable from the start, and play no part: {unreached}.");
            diagnostics.notice(NoticeCode::UnreachableStates, &scenario.states, message);
        }
        for (exits, reached) in self.exits.iter_mut().zip(reached) {
            if !reached {
                exits.clear();
            }
        }
        Ok(())
    }

    pub fn max_exit_rate(&self) -> f64 {
        (0..self.kinds.len()).map(|state| self.exit_rate(state)).fold(0.0, f64::max)
    }

    pub fn exit_rate(&self, state: usize) -> f64 {
        self.exits[state].iter().map(|exit| exit.1).sum()
    }

    /// Returns the sum of `values` over the states of these kinds.
    pub fn sum_over(&self, values: &[f64], kinds: &[StateKind]) -> f64 {
        values.iter().zip(&self.kinds).filter(|pair| kinds.contains(pair.1)).map(|pair| pair.0).sum()
    }

    /// Returns the flow into each failed state: the sum of `amounts` × rate over the transitions into it.
    pub fn failure_flows(&self, amounts: &[f64]) -> Vec<f64> {
        let mut flows = vec![0.0; amounts.len()];
        for (exits, amount) in self.exits.iter().zip(amounts) {
            exits
                .iter()
                .filter(|exit| self.kinds[exit.0] == StateKind::Failed)
                .for_each(|&(to, rate)| flows[to] += amount * rate);
        }
        flows
    }
}
