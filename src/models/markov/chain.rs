//! A continuous-time Markov chain that is sure to fail in the end.

use crate::fields::{Checked, Choice, Field, Kind, Problems, closest, quote, quote_some};
use crate::formats::names::Names;
use crate::lifetime::time_unit;

const NAME: Kind = Kind::Text { longest: 200 };

const STATE: Field = Field::object(
    "",
    "State",
    &[
        Field::new("name", "Name", NAME).help("What transitions call it."),
        Field::choice(
            "kind",
            "Kind",
            &[
                Choice::new("up", "Up"),
                Choice::new("recovering", "Recovering"),
                Choice::new("failed", "Failed"),
            ],
        )
        .help("Up works. Recovering is down, but may return. Failed is final."),
    ],
);

const TRANSITION: Field = Field::object(
    "",
    "Transition",
    &[
        Field::new("from", "From", NAME).help("The state that is left."),
        Field::new("to", "To", NAME).help("The state that is entered."),
        Field::number("rate", "Rate", 0.0, 1e20)
            .unit("1/time")
            .help("How often this happens while the system is in the first state."),
    ],
);

pub const FIELDS: &[Field] = &[
    Field::list("states", "States", &STATE, 2, 1000)
        .help("The system starts in the first. Only time in an up state counts as life."),
    Field::list("transitions", "Transitions", &TRANSITION, 1, 100_000)
        .help("Each happens at a constant rate. Two between the same states add up."),
    time_unit("hours").help("The unit of the answers. Rates are per this unit."),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StateKind {
    Up,
    Recovering,
    Failed,
}

pub struct Chain {
    pub names: Vec<String>,
    pub kinds: Vec<StateKind>,
    /// For each state, where it goes and how fast. A state that is never reached goes nowhere.
    pub exits: Vec<Vec<(usize, f64)>>,
}

/// The states that can be reached from `starts` by `steps`.
fn reach(starts: Vec<usize>, steps: &[Vec<(usize, f64)>]) -> Vec<bool> {
    let (mut reached, mut open) = (vec![false; steps.len()], starts);
    while let Some(state) = open.pop() {
        if !std::mem::replace(&mut reached[state], true) {
            open.extend(steps[state].iter().map(|step| step.0));
        }
    }
    reached
}

impl Chain {
    pub fn read(scenario: &Checked, problems: &mut Problems, warnings: &mut Vec<String>) -> Option<Self> {
        let states = scenario.list("states")?;
        let names: Vec<String> =
            states.iter().map(|state| state.text("name").map(String::from)).collect::<Option<_>>()?;
        let kind = |state: &Checked| {
            state.text("kind").map(|kind| {
                if kind == "up" {
                    StateKind::Up
                } else if kind == "failed" {
                    StateKind::Failed
                } else {
                    StateKind::Recovering
                }
            })
        };
        let mut chain = Self {
            kinds: states.iter().map(kind).collect::<Option<_>>()?,
            exits: vec![vec![]; names.len()],
            names: names.clone(),
        };
        let twice = |[_, second]: [usize; 2]| {
            problems.add(
                format!("states.{second}.name"),
                format!("There is already a state {}.", quote(&names[second])),
            )
        };
        let index = Names::new(names.iter().map(String::as_str)).map_err(twice).ok()?;
        for (number, transition) in scenario.list("transitions")?.iter().enumerate() {
            let [from, to] = ["from", "to"].map(|end| {
                let name = transition.text(end)?;
                index.find(name).or_else(|| {
                    let hint = problems
                        .is_empty()
                        .then(|| closest(name, names.iter().map(String::as_str)))
                        .flatten();
                    let hint = hint.map_or(String::new(), |near| format!(" Did you mean {}?", quote(near)));
                    problems.add(
                        format!("transitions.{number}.{end}"),
                        format!("There is no state {}.{hint}", quote(name)),
                    );
                    None
                })
            });
            match from.zip(to).zip(transition.number("rate")) {
                Some(((from, _), _)) if chain.kinds[from] == StateKind::Failed => {
                    problems.add(
                        format!("transitions.{number}.from"),
                        format!(
                            "{} is failed, which is final. Make it recovering, if it can be left.",
                            quote(&names[from])
                        ),
                    );
                }
                Some(((from, to), _)) if from == to => problems
                    .add(format!("transitions.{number}.to"), "A transition must lead to another state."),
                Some(((from, to), rate)) if rate > 0.0 => chain.exits[from].push((to, rate)),
                _ => {}
            }
        }
        problems.is_empty().then(|| chain.check_paths(problems, warnings))?;
        problems.is_empty().then_some(chain)
    }

    fn check_paths(&mut self, problems: &mut Problems, warnings: &mut Vec<String>) {
        let reached = reach(vec![0], &self.exits);
        let mut entries = vec![Vec::new(); self.exits.len()];
        for (from, exits) in self.exits.iter().enumerate() {
            exits.iter().for_each(|&(to, rate)| entries[to].push((from, rate)));
        }
        let states = || 0..self.kinds.len();
        let can_fail =
            reach(states().filter(|&state| self.kinds[state] == StateKind::Failed).collect(), &entries);
        let named = |chosen: &dyn Fn(usize) -> bool| {
            quote_some(states().filter(|&state| chosen(state)).map(|state| self.names[state].as_str()))
        };
        let (traps, unreached) =
            (named(&|state| reached[state] && !can_fail[state]), named(&|state| !reached[state]));
        if !states().any(|state| reached[state] && self.kinds[state] == StateKind::Up) {
            problems.add("states.0.kind", "The chain starts here and is never up, so it has no life.");
        } else if !can_fail[0] {
            problems.add(
                "transitions",
                format!(
                    "This chain can never fail: no transitions lead from {} to a failed state.",
                    quote(&self.names[0])
                ),
            );
        } else if !traps.is_empty() {
            problems.add("transitions", format!("Once in {traps}, this chain can never fail, so it has no mean life. Add a way on to a failed state."));
        } else if !unreached.is_empty() {
            warnings
                .push(format!("Some states are unreachable from the start, and play no part: {unreached}."));
        }
        self.exits.iter_mut().zip(reached).filter(|pair| !pair.1).for_each(|pair| pair.0.clear());
    }

    pub fn leaving_rate(&self, state: usize) -> f64 {
        self.exits[state].iter().map(|exit| exit.1).sum()
    }

    /// The sum of `values` over the states of these kinds.
    pub fn sum_over(&self, values: &[f64], kinds: &[StateKind]) -> f64 {
        values.iter().zip(&self.kinds).filter(|pair| kinds.contains(pair.1)).map(|pair| pair.0).sum()
    }

    /// What flows into each failed state, from states that hold `amounts`.
    pub fn failing(&self, amounts: &[f64]) -> Vec<f64> {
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
