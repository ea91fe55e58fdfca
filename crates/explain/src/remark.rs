//! What a step has to say beyond its goal.
//!
//! Renderers know a remark only through the methods here, so a new one needs no other change.

use mi_term::Term;
use serde_json::{Value, json};

/// Why a step failed, or what part it plays in a failure.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Remark {
    /// The step is one clause that was tried. Its children are the goals that held, and then the
    /// one that stopped it.
    Clause {
        /// Its position among its predicate's clauses, from 1.
        number: usize,
        /// How many of its goals held.
        proved: usize,
        /// How many goals it has.
        goals: usize,
    },
    /// No clause's head matches the goal. The children are near misses.
    Missing,
    /// The step is a fact that almost matches its parent's goal.
    NearMiss,
    /// A comparison is false.
    Comparison {
        /// The value of its left side.
        left: Term,
        /// The value of its right side.
        right: Term,
    },
    /// A negation fails because its goal holds. The children are that proof.
    Holds,
    /// A cut removed the other clauses.
    Cut {
        /// How many were not tried.
        clauses: usize,
    },
    /// The step stands for others that were left out.
    More {
        /// How many.
        count: usize,
    },
}

impl Remark {
    /// The remark as a phrase to follow the goal. `write` writes a term.
    pub(crate) fn words(&self, write: &dyn Fn(&Term) -> String) -> String {
        match self {
            Remark::Clause { number, proved, goals } => {
                format!("rule {number} meets {proved} of its {goals} conditions")
            }
            Remark::Missing => "no such fact".into(),
            Remark::NearMiss => "a near miss".into(),
            Remark::Comparison { left, right } => {
                format!("the values are {} and {}", write(left), write(right))
            }
            Remark::Holds => "the opposite holds".into(),
            Remark::Cut { clauses } => format!("a cut kept {clauses} more from being tried"),
            Remark::More { count } => format!("{count} more not shown"),
        }
    }

    /// Whether people are shown the words alone, because the step's goal adds nothing to them.
    pub(crate) fn replaces_goal(&self) -> bool {
        matches!(self, Remark::Clause { .. } | Remark::Cut { .. } | Remark::More { .. })
    }

    /// The remark as a JSON object with a `kind`.
    pub(crate) fn json(&self, write: &dyn Fn(&Term) -> String) -> Value {
        match self {
            Remark::Clause { number, proved, goals } => {
                json!({"kind": "clause", "number": number, "proved": proved, "goals": goals})
            }
            Remark::Missing => json!({"kind": "missing"}),
            Remark::NearMiss => json!({"kind": "near_miss"}),
            Remark::Comparison { left, right } => {
                json!({"kind": "comparison", "left": write(left), "right": write(right)})
            }
            Remark::Holds => json!({"kind": "holds"}),
            Remark::Cut { clauses } => json!({"kind": "cut", "clauses": clauses}),
            Remark::More { count } => json!({"kind": "more", "count": count}),
        }
    }
}
