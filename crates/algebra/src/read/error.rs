//! Why a text is not an equation.

use thiserror::Error;

/// A fault in the text of an equation, and where it is.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error("column {column}: {kind}")]
#[non_exhaustive]
pub struct ReadError {
    /// Counted in characters, from 1.
    pub column: usize,
    /// What is wrong there.
    pub kind: ReadErrorKind,
}

/// What is wrong with the text of an equation.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum ReadErrorKind {
    #[error("`{0}` has no meaning in an equation")]
    Character(char),
    #[error("only equations can be solved, and this is an inequality")]
    Inequality,
    #[error(
        "`{0}` is not a known function, and an unknown is one letter; for a product of letters, put `*` between them"
    )]
    UnknownName(String),
    #[error("`{0}` is not a number")]
    Number(String),
    #[error("this can be read in two ways; write `{0}` or `{1}`")]
    Ambiguous(String, String),
    #[error("expected a number, a letter or `(`")]
    MissingOperand,
    #[error("expected an operator before this number")]
    MissingOperator,
    #[error("this `{0}` is never closed")]
    Unclosed(char),
    #[error("this `{0}` closes nothing")]
    Unopened(char),
    #[error(
        "a comma separates a function's arguments; a decimal has a point, and only one equation is solved at a time"
    )]
    Comma,
    #[error("`{name}` does not take {count} argument{}", if *count == 1 { "" } else { "s" })]
    Arguments { name: String, count: usize },
    #[error("a function's power is a positive whole number, or -1 for its inverse")]
    FunctionPower,
    #[error("after `log_` comes a number or a letter; write any other base as `log(Base, X)`")]
    Base,
    #[error("expected `=` and a right side")]
    MissingEquals,
    #[error("an equation has only one `=`")]
    SecondEquals,
}

impl ReadErrorKind {
    pub(super) fn at(self, column: usize) -> ReadError {
        ReadError { column, kind: self }
    }
}
