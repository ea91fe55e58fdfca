//! Explanations that people can read.
//!
//! An [`Explanation`] is plain data: a flat table of [`Step`]s that says why an answer holds, or why
//! there is none. A [`View`] renders any explanation in any [`Format`].
//! [`Evidence`] adds what lies behind its negations and aggregates, and [`check()`] verifies one that
//! was saved.
//!
//! ```
//! use mi_engine::{Interpreter, Machine, Program, Query};
//! use mi_explain::Explanation;
//!
//! let program = Program::from_text("man(socrates). mortal(X) :- man(X).")?;
//! let query = Query::parse("mortal(Who)", program.syntax())?;
//! let answer = Machine::new().with(mi_meta::Proofs).solve(&program, &query).next().unwrap();
//! let why = Explanation::of(&answer).unwrap();
//! assert_eq!(why.names.write(&why.nodes[why.roots[0]].goal), "mortal(socrates)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cause;
mod check;
mod conflict;
mod debug;
mod evidence;
mod explanation;
mod listing;
mod outline;
mod page;
mod phrase;
mod remark;
mod render;
mod repair;
mod replay;
mod runaway;
mod sharing;
mod sketch;
mod suspects;
mod view;
mod what_if;
mod why_not;
mod words;

pub use cause::{Cause, CauseKind};
pub use check::{CheckError, Checked, Cited, Flaw, Trusted, check};
pub use conflict::{Conflict, Posted};
pub use debug::{DebugError, Diagnosis, Fault, Oracle, Question, Reference, Reply, diagnose};
pub use evidence::Evidence;
pub use explanation::{Explanation, Kind, Step};
#[doc(hidden)]
pub use phrase::{counted, inert};
pub use remark::{Likeness, Remark};
pub use replay::{Assumption, MachineMaker};
pub use runaway::{Finding, Remedy, Runaway, Stoppage, Stopping, Waiting};
pub use view::{Format, Selector, View};
pub use what_if::{Change, Gap, Hypotheses, WhatIf, WhatIfError};
pub use why_not::{NegationReasons, WhyNot};
