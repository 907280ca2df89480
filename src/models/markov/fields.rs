//! The fields of a `markov` scenario.

use crate::fields::{List, choice, choices, fields, list, number, object, text};
use crate::lifetime::{TIME_UNIT, TimeUnit};

const MAX_NAME_LENGTH: usize = 200;

choices! {
    enum StateKind {
        Up = ("up", "Up"),
        Recovering = ("recovering", "Recovering"),
        Failed = ("failed", "Failed"),
    }
}

fields! {
    struct StateInput {
        /// The name by which transitions refer to this state.
        name: String = text("name", "Name", MAX_NAME_LENGTH),
        /// Up works. Recovering is down, but may return. Failed is final.
        kind: StateKind = choice("kind", "Kind"),
    }

    struct TransitionInput {
        /// The state that is left.
        from: String = text("from", "From", MAX_NAME_LENGTH),
        /// The state that is entered.
        to: String = text("to", "To", MAX_NAME_LENGTH),
        /// How often this happens while the system is in the first state.
        rate: f64 = number("rate", "Rate", 0.0, 1e20).unit("1/time").step_percent(20.0),
    }

    struct MarkovScenario {
        /// The system starts in the first. Only time in an up state counts as life.
        states: List<StateInput> = list("states", "States", &object("", "State"), 2, 1000),
        /// Each happens at a constant rate. Two between the same states add up.
        transitions: List<TransitionInput> =
            list("transitions", "Transitions", &object("", "Transition"), 1, 100_000),
        /// The unit of the answers. Rates are per this unit.
        time_unit: TimeUnit = TIME_UNIT.or(TimeUnit::Hours),
    }
}
