//! A fast Prolog that explains itself.
//!
//! Load rules into a [`Prolog`], add facts from Rust values, and ask it questions:
//!
//! ```
//! use mi::Prolog;
//!
//! let mut prolog = Prolog::new();
//! prolog.load_text("adult(P) :- age(P, Age), Age >= 18.")?;
//! prolog.add_fact("age", ["ann".into(), 34.into()])?;
//! prolog.add_fact("age", ["bob".into(), 12.into()])?;
//!
//! let answer = prolog.query("adult(Who)")?.first()?.expect("there is an adult");
//! assert_eq!(answer.value::<String>("Who")?, "ann");
//! assert!(!prolog.query("adult(bob)")?.holds()?);
//! # Ok::<(), mi::Error>(())
//! ```
//!
//! A [`Request`] takes limits and [layers], and gives its answers lazily. Each query works
//! on a snapshot of the program, so threads can share one, and no failure can damage it. A program
//! has no files and no terminal unless its [`Host`] gives it some, and `halt/1` only ends a query.

mod error;
mod facts;
#[doc(hidden)]
pub mod front;
mod prolog;
mod replicas;
mod request;
mod what_if;
mod why;

pub use error::Error;
pub use facts::Facts;
#[doc(hidden)]
pub use facts::load_facts;
pub use mi_engine::{
    Answer, Cancel, Channel, Console, Diagnostic, Exception, Host, Limit, Limits, LoadError,
    Location, Node, NodeKind, Proof, Source, Transcript, Undefined,
};
pub use mi_explain::{Explanation, Format, View, WhatIf};
pub use mi_term::{Dialect, FromTerm, Indicator, Term};
pub use prolog::Prolog;
#[doc(hidden)]
pub use request::Tables;
pub use request::{Request, Solutions, machine};
pub use why::{Conclusion, Explainer, Explanations, Proved, Rank, Why};

/// Explanations as data, the formats that show them, and the proof checker.
pub use mi_explain as explain;

/// Terms, operators, the reader and the writer.
pub use mi_term as term;

/// The machine, and the traits to implement for a new layer or interpreter.
pub use mi_engine as engine;

/// Prolog interpreters written in Prolog, and towers of them.
pub use mi_universal as universal;

/// The partial evaluator.
pub mod specialize {
    pub use mi_specialize::{Listing, Residual, Specializing, specialize};
}

/// The layers that come with `mi`. Any set of them runs together.
pub mod layers {
    pub use mi_memo::{Choice, Memo, MemoStats, PredicateStats, TableStats};
    pub use mi_meta::*;
    pub use mi_probability::{Breakdown, Derivation, Fact, Inference, Influence, Probability};
}
