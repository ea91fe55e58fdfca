//! Solves an equation in one unknown exactly, and says how.
//!
//! ```
//! use mi_algebra::{Solver, Status};
//!
//! let solver = Solver::new()?;
//! let solution = solver.solve(&solver.read("sqrt(x + 7) = x + 1")?)?;
//! assert_eq!(solution.status(), Status::Solved);
//! assert_eq!(solution.roots[0].exact.to_string(), "2");
//! assert_eq!(solution.rejected[0].exact.to_string(), "-3");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The solver is the Prolog under `prolog/`; the Rust reads the equation, runs the program with the
//! proof layer, and takes the steps from the proof. It follows the meta-level inference of Alan
//! Bundy's *The Computer Modelling of Mathematical Reasoning*.
//!
//! # Glossary
//!
//! - An **object rule** says what may be done to an equation (`prolog/object`).
//! - The **meta level** chooses a rule from the form of the equation (`prolog/meta`).
//! - **Isolation** undoes the operations around a single occurrence of the unknown, **collection**
//!   reduces the number of occurrences, and **attraction** brings them closer together.
//! - **Homogenisation** rewrites the terms that hold the unknown as functions of one of them.
//! - A **candidate** is a value that the steps lead to. No step loses a root, but some gain one, so
//!   a candidate is a **root** only once it has been checked in the equation (`prolog/check`).

mod equation;
mod expression;
mod findings;
mod read;
mod report;
mod rules;
mod solution;
mod solver;

pub use equation::{Equation, UnknownError};
pub use expression::Expression;
pub use read::{ReadError, ReadErrorKind};
pub use rules::RulesError;
pub use solution::{Continuum, Endpoint, Rejection, Root, Solution, Status, Step};
pub use solver::{SolveError, Solver};
