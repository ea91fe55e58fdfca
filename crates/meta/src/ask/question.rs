//! What passes between the `ask` layer and whoever answers it.

use std::fmt;

use mi_engine::{Names, OpenCall, Port, Program};
use mi_term::{Term, Var};

/// Answers the questions of [`Ask`](super::Ask). A closure will do.
pub trait Respondent {
    /// The reply to a question that has not been asked before.
    fn reply(&mut self, question: &mut Question<'_, '_>) -> Reply;
}

impl<F: FnMut(&mut Question<'_, '_>) -> Reply> Respondent for F {
    fn reply(&mut self, question: &mut Question<'_, '_>) -> Reply {
        self(question)
    }
}

/// What a [`Respondent`] says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Reply {
    /// The goal holds, whatever its unknowns are.
    Yes,
    /// It does not hold.
    No,
    /// It holds just for these rows, each with a value for each of [`Question::unknowns`].
    Values(Vec<Vec<Term>>),
    /// There is no reply, for this reason. The query gets a `system_error`.
    Unavailable(String),
}

/// A call that the program cannot answer itself.
pub struct Question<'p, 'a> {
    pub(super) port: &'p mut Port<'a>,
    pub(super) goal: &'p Term,
}

impl Question<'_, '_> {
    /// What is asked.
    pub fn goal(&self) -> &Term {
        self.goal
    }

    /// The goal's variables, in order of first appearance.
    pub fn unknowns(&self) -> Vec<Var> {
        self.goal.variables()
    }

    /// Why it is asked: the calls that wait for the reply, innermost first.
    pub fn reasons(&mut self) -> Vec<OpenCall> {
        self.port.open_calls().skip(1).collect()
    }

    /// Writes the goal and the reasons.
    pub fn names(&self) -> &Names {
        self.port.names()
    }

    /// The program that asks.
    pub fn program(&self) -> &Program {
        self.port.program()
    }
}

impl fmt::Debug for Question<'_, '_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Question").field(self.goal).finish()
    }
}
