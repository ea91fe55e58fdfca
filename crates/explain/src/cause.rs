//! The one sentence that stands above a report, where the evidence supports one.

use std::fmt;

use mi_engine::Location;
use serde::Serialize;
use serde_json::{Value, json};

/// What a [`Cause`] says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CauseKind {
    /// A goal needs the value of a variable that has none.
    Unbound,
    /// A negation is reached while one of its variables is unbound.
    Floundering,
    /// An expression stands where nothing evaluates it.
    Unevaluated,
    /// A variable that has a value is given another.
    Reassigned,
    /// The same text or number is of two types.
    Types,
    /// A name is spelt almost like one that would match.
    Spelling,
    /// A clause has two arguments the other way round.
    Swapped,
    /// A match would break a `dif/2`.
    Dif,
    /// Every clause of a predicate calls it again.
    NoBaseCase,
    /// A search has been to every state that it can reach.
    Exhausted,
    /// A table is never complete.
    EndlessTable,
    /// A choice was left after the last answer.
    ChoiceLeft,
    /// An answer has come before, by another derivation.
    Repeated,
    /// The query succeeds after a small edit to one clause.
    Repair,
}

/// The likeliest cause of an outcome. It displays as its message.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cause {
    /// What it says.
    pub kind: CauseKind,
    /// The same in words, with the variables' names from the source.
    pub message: String,
    /// The clause that it is about.
    pub location: Option<Location>,
}

impl Cause {
    pub(crate) fn new(kind: CauseKind, message: String, location: Option<&Location>) -> Cause {
        Cause { kind, message, location: location.cloned() }
    }

    /// As an object with `kind` and `message`, and `file` and `line` if it has a place.
    pub fn to_json(&self) -> Value {
        let mut object = json!({"kind": self.kind, "message": self.message});
        if let Some(location) = &self.location {
            (object["file"], object["line"]) = (json!(*location.file), json!(location.line));
        }
        object
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}
