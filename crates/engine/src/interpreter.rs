//! The trait that every way of running Prolog implements.

use crate::answer::Answer;
use crate::outcome::Outcome;
use crate::program::Program;
use crate::query::Query;

/// A program and a goal in, a lazy stream of answers out.
pub trait Interpreter {
    /// Starts a search. Nothing runs until an answer is asked for, and `program` never changes.
    fn solve(&mut self, program: &Program, query: &Query) -> Answers<'_>;
}

impl<I: Interpreter + ?Sized> Interpreter for Box<I> {
    fn solve(&mut self, program: &Program, query: &Query) -> Answers<'_> {
        (**self).solve(program, query)
    }
}

/// For interpreters: a search under way.
pub trait Search {
    /// Searches on. Once it has returned `None` it always does.
    fn next_answer(&mut self) -> Option<Answer>;

    /// Whether anything is left to try. `true` is always safe.
    fn may_have_more(&self) -> bool {
        true
    }

    /// Says how the search ended, or stops it.
    fn finish(self: Box<Self>) -> Outcome;
}

/// The answers to a query, found as they are asked for.
///
/// The iterator also ends at an exception or a limit. [`Answers::finish`] tells those from failure.
#[must_use = "nothing runs until an answer is asked for"]
pub struct Answers<'a>(Box<dyn Search + 'a>);

impl<'a> Answers<'a> {
    /// For interpreters: the answers of a search.
    pub fn new(search: impl Search + 'a) -> Answers<'a> {
        Answers(Box::new(search))
    }

    /// Whether anything is left to try, so that a toplevel should offer more.
    pub fn may_have_more(&self) -> bool {
        self.0.may_have_more()
    }

    /// Says how the search ended, or stops it with [`End::Stopped`](crate::End::Stopped).
    pub fn finish(self) -> Outcome {
        self.0.finish()
    }
}

impl Iterator for Answers<'_> {
    type Item = Answer;

    fn next(&mut self) -> Option<Answer> {
        self.0.next_answer()
    }
}
