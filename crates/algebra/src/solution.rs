//! What the solver found.

use crate::Expression;

/// The steps, and the roots that they lead to. It displays as a worked answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The equation, as it was read.
    pub equation: Expression,
    /// The letter that it was solved for.
    pub unknown: String,
    /// The derivation, each branch in full before the next.
    pub steps: Vec<Step>,
    /// The candidates that passed the check. Plain numbers come first, in ascending order.
    pub roots: Vec<Root>,
    /// Where the equation holds throughout.
    pub continua: Vec<Continuum>,
    /// The candidates that failed the check.
    pub rejected: Vec<Rejection>,
    /// Conditions such as `a ≠ 0`. The solution says nothing of the cases in which one is false.
    pub assumptions: Vec<Expression>,
    /// The equations that no method suits. Their roots may be missing from `roots`.
    pub unsolved: Vec<Expression>,
    /// How many calls to the solver's predicates it took.
    pub calls: u64,
}

/// How far the solver got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// There are real solutions, and all have been found.
    Solved,
    /// There is no real solution.
    NoRealSolution,
    /// No method suits the equation, or some branch of it.
    Incomplete,
}

impl Solution {
    /// How far the solver got.
    pub fn status(&self) -> Status {
        if !self.unsolved.is_empty() {
            Status::Incomplete
        } else if self.roots.is_empty() && self.continua.is_empty() {
            Status::NoRealSolution
        } else {
            Status::Solved
        }
    }
}

/// One use of a method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The method's name in the meta level, such as `isolation` or `change_of_unknown`.
    pub method: String,
    /// What it was about the equation that made the meta level choose the method.
    pub reason: String,
    /// The equation that the method was applied to.
    pub before: Expression,
    /// What follows: an equation, several alternatives, or none.
    pub after: Expression,
}

/// A checked root, or a family of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Root {
    /// The root, simplified.
    pub exact: Expression,
    /// The root as a number, if it holds no letter and a float can hold it. With a `period`, the
    /// member for which the parameter is 0.
    pub value: Option<f64>,
    /// The letters in `exact` that stand for any integer.
    pub parameters: Vec<String>,
    /// The distance between neighbouring members of an evenly spaced family.
    pub period: Option<f64>,
    /// It is a root only where these hold.
    pub conditions: Vec<Expression>,
}

/// A stretch of values that all satisfy the equation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Continuum {
    /// Every value between a lower and an upper end.
    Interval(Endpoint, Endpoint),
    /// Every value at which both sides are defined.
    Domain,
}

/// An end of an interval.
#[derive(Clone, Debug)]
pub enum Endpoint {
    /// The end belongs to the interval.
    Closed(Expression),
    /// It does not.
    Open(Expression),
    /// The interval goes on for ever.
    Unbounded,
}

/// A candidate that is no root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rejection {
    /// The candidate.
    pub exact: Expression,
    /// What goes wrong in the original equation.
    pub reason: String,
}
