//! The *kernel* is the language that U runs: Horn clauses, `once/1` of one call, and `=../2`.
//!
//! `translate` rewrites a program into it, with the `prelude` for the built-ins that can be defined,
//! and `refusal` says why when that cannot be done.

mod prelude;
mod refusal;
mod translate;

use mi_term::{Indicator, Term};

pub use refusal::Refusal;
pub(crate) use refusal::late_refusal;
pub(crate) use translate::translate;

/// A predicate of a program that U can run. It is never `v/1`, `once/1` or `=../2`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Predicate {
    /// Its name and arity.
    pub indicator: Indicator,
    /// Its clauses, in order. `fail/0` has none.
    pub rules: Vec<Rule>,
}

/// A clause of a [`Predicate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The head.
    pub head: Term,
    /// The goals, which are none for a fact.
    pub body: Vec<Literal>,
}

/// A goal of a [`Rule`].
#[derive(Clone, Debug)]
pub enum Literal {
    /// A call to a predicate.
    Call(Call),
    /// `once/1` of a call to a predicate.
    Once(Call),
    /// The arguments of `=../2`.
    Univ([Term; 2]),
}

/// A call to a [`Predicate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    /// The predicate's name, with arguments.
    pub goal: Term,
    /// The predicate's place among those of the program.
    pub callee: usize,
}

impl Literal {
    pub(crate) fn args(&self) -> &[Term] {
        match self {
            Literal::Call(call) | Literal::Once(call) => call.goal.args(),
            Literal::Univ(args) => args,
        }
    }
}

pub(crate) fn most_general_goal(predicate: &Indicator) -> Term {
    Term::compound(&predicate.name, (0..predicate.arity).map(Term::var))
}
