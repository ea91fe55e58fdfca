//! U as an [`Interpreter`].

use mi_engine::{
    Answer, Answers, Diagnostic, End, Exception, Interpreter, Outcome, Program, Query, Search,
};
use mi_term::Term;

use crate::kernel::late_refusal;
use crate::lift::lift;
use crate::pair::Pair;

/// Runs U over αP on top of another interpreter, which may be a `Universal` too.
///
/// Its subset is Horn clauses with `once/1` and `=../2`, and what α rewrites into them: `;`, `->`,
/// `\+`, `call/N`, `=`, `\=`, `var/1`, `nonvar/1`, `forall/2`, `ignore/1`, and the library predicates
/// that need no more. Anything else that the query can reach ends the search with an error that names
/// the clause. The calls that it counts, and that a limit applies to, are those of U.
///
/// ```
/// use mi_engine::{Interpreter, Machine, Program, Query};
/// use mi_universal::{Lean, Paper, Universal};
///
/// let program = Program::from_text("colour(red). colour(green).")?;
/// let query = Query::parse("colour(C), C \\= red", program.syntax())?;
/// let mut both = Universal::new(&Paper, Universal::new(&Lean, Machine::new()));
/// let answers: Vec<_> = both.solve(&program, &query).map(|a| a.to_string()).collect();
/// assert_eq!(answers, ["C = green"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Universal<I> {
    pair: &'static dyn Pair,
    base: I,
}

impl<I: Interpreter> Universal<I> {
    /// The U of `pair`, run by `base`.
    pub fn new(pair: &'static dyn Pair, base: I) -> Self {
        Universal { pair, base }
    }
}

impl<I: Interpreter> Interpreter for Universal<I> {
    fn solve(&mut self, program: &Program, query: &Query) -> Answers<'_> {
        let below = match lift(self.pair, program, query) {
            Ok((interpreter, lifted)) => Ok(self.base.solve(&interpreter, &lifted)),
            Err(refusal) => Err(refusal.diagnostic(program)),
        };
        Answers::new(Lifted { below, program: program.clone() })
    }
}

struct Lifted<'a> {
    below: Result<Answers<'a>, Diagnostic>,
    program: Program,
}

impl Search for Lifted<'_> {
    fn next_answer(&mut self) -> Option<Answer> {
        self.below.as_mut().ok()?.next()
    }

    fn may_have_more(&self) -> bool {
        self.below.as_ref().is_ok_and(Answers::may_have_more)
    }

    fn finish(self: Box<Self>) -> Outcome {
        match self.below {
            Ok(answers) => seen_from_above(answers.finish(), self.program),
            Err(refusal) => Outcome::new(refused(&self.program, refusal), self.program),
        }
    }
}

/// The outcome of a search in U, told as one of `program`: an error points into no clause of U.
pub(crate) fn seen_from_above(mut outcome: Outcome, program: Program) -> Outcome {
    if let End::Error(exception) = &mut outcome.end {
        exception.diagnostic.excerpt = None;
        exception.callers.clear();
        if let Some(message) = late_refusal(&exception.ball) {
            outcome.end = refused(&program, Diagnostic::error(message));
        }
    }
    outcome.program = program;
    outcome
}

pub(crate) fn refused(program: &Program, diagnostic: Diagnostic) -> End {
    let formal = Term::compound("unsupported", [Term::atom(diagnostic.message.as_str())]);
    let mut exception = Exception::new(program, Term::compound("error", [formal, Term::var(0)]));
    exception.diagnostic = diagnostic;
    End::Error(Box::new(exception))
}
