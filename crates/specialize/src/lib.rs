//! A partial evaluator for Prolog: online partial deduction, after Michael Leuschel and Maurice
//! Bruynooghe, *Logic Program Specialisation through Partial Deduction: Control Issues* (2002).
//!
//! ```
//! use mi_engine::{Program, Query};
//! use mi_specialize::specialize;
//!
//! let program = Program::from_text(
//!     "power(_, 0, 1).
//!      power(X, N, P) :- N > 0, M is N - 1, power(X, M, Q), P is X * Q.",
//! )?;
//! let query = Query::parse("power(X, 2, P)", program.syntax())?;
//! let residual = specialize(&program, &query).expect("there is no limit");
//! assert!(residual.listing().text.ends_with("power(A, 2, B) :-\n    C is A*1,\n    B is A*C.\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Glossary
//!
//! - The *residual* program is what is left to do once all that is known has been done.
//! - To *unfold* a call is to replace it by its clauses. To *fold* one is to call a residual predicate
//!   instead. *Driving* does both, and makes a partial SLD tree for each residual predicate.
//! - The *whistle* blows when a call has grown out of an ancestor. The two are then *generalised*.
//! - A variable is *fresh* if it is sure to be unbound when the residual program gets there, and
//!   otherwise *unknown*. Only a fresh one is bound ahead of time, so no binding moves past a cut, a test
//!   or an effect.
//! - A term is *static* if it is a ground part of the program or the goal.

mod bindings;
mod code;
mod drive;
mod embedding;
mod interpreter;
mod listing;
mod names;
mod obstacle;
mod pattern;
mod reach;
mod residual;
mod source;
mod store;
mod tidy;
mod tree;

pub use interpreter::Specializing;
pub use listing::Listing;
pub use residual::{Residual, specialize};
