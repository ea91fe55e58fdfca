//! Algorithmic debugging, after E. Y. Shapiro, *Algorithmic Program Debugging* (1983).
//!
//! An [`Oracle`] says what the program should mean. A wrong answer whose premises are all right
//! convicts a clause. A call that lacks an answer, although every call that it makes has all of
//! its own, convicts a predicate. Negation turns each kind of fault into the other.

mod divide;
mod interview;
mod missing;
mod oracle;
mod runs;
mod text;
mod wrong;

use mi_engine::{End, Exception, Limit, Location, Names, Program, Query};
use mi_term::{Indicator, Term};
use rustc_hash::FxHashSet;

use self::interview::Interview;
pub use self::oracle::{Oracle, Question, Reference, Reply};
use self::runs::Runs;
use crate::explanation::Explanation;
use crate::replay::MachineMaker;

/// What is wrong with a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Fault {
    /// A clause derives a wrong answer from right premises.
    WrongClause {
        /// The wrong answer.
        goal: Term,
        /// The goals of the clause's body, as they held.
        premises: Vec<Term>,
        /// Where the clause starts, unless it was asserted.
        location: Option<Location>,
    },
    /// No clause gives an answer that a call should have.
    MissingClause {
        /// The call.
        goal: Term,
        /// Its predicate.
        predicate: Indicator,
        /// Where the predicate's first clause starts.
        location: Option<Location>,
        /// Why the call fails, if it has no answer at all.
        why_not: Option<Explanation>,
    },
    /// Every call that the query makes is right, so the query does not ask what was meant.
    Query,
}

/// The end of a search for a fault. [`View::diagnosis`](crate::View::diagnosis) writes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnosis {
    /// `None` if no answer is wrong and none is missing.
    pub fault: Option<Fault>,
    /// The goals that were skipped, and under which the fault may lie instead.
    pub doubts: Vec<Term>,
    /// How many questions were put to the oracle.
    pub questions: usize,
    /// Writes the terms.
    pub names: Names,
}

/// Why there is no diagnosis.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DebugError {
    /// The oracle could not reply.
    #[error("{0}")]
    NoReply(String),
    /// The query raised an exception before any wrong answer.
    #[error(transparent)]
    Exception(Box<Exception>),
    /// The query reached a limit before any wrong answer.
    #[error("{0}")]
    Limit(Limit),
    /// The query halted, or gave right answers without end.
    #[error("the query gave no wrong answer, and did not run to its end")]
    Unfinished,
}

/// Finds the clause behind a wrong answer to a query, or else the predicate behind a missing one.
///
/// Goals are run again on the program as it is given, with no console and no files. So the
/// diagnosis is sound for the predicates that have no side effects.
///
/// ```
/// use mi_engine::{Machine, Program, Query};
/// use mi_explain::{Fault, Reference, diagnose};
///
/// let faulty = Program::from_text("size([], 1).\nsize([_|T], N) :- size(T, M), N is M + 1.")?;
/// let correct = Program::from_text("size(List, N) :- length(List, N).")?;
/// let query = Query::parse("size([a, b], N)", faulty.syntax())?;
/// let mut oracle = Reference::new(&correct, Machine::new);
/// let diagnosis = diagnose(&faulty, &query, Machine::new, &mut oracle)?;
/// let Some(Fault::WrongClause { goal, .. }) = diagnosis.fault else { panic!() };
/// assert_eq!(goal.to_string(), "size([],1)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn diagnose(
    program: &Program,
    query: &Query,
    machine: MachineMaker,
    oracle: &mut dyn Oracle,
) -> Result<Diagnosis, DebugError> {
    let names = Query::new(Term::nil(), [""; 0], program.syntax()).names().clone();
    let mut debugger = Debugger {
        runs: Runs::new(program, machine, query.limits()),
        interview: Interview::new(oracle, names.clone()),
        pursued: FxHashSet::default(),
        doubts: Vec::new(),
    };
    let mut next = debugger.symptom(query.goal())?;
    let fault = loop {
        next = match next {
            Some(Lead::Wrong(proof)) => Some(debugger.wrong(&proof)?),
            Some(Lead::Missing(goal)) => Some(debugger.missing(&goal)?),
            Some(Lead::Found(fault)) => break Some(*fault),
            None => break None,
        };
    };
    Ok(Diagnosis { fault, doubts: debugger.doubts, questions: debugger.interview.asked(), names })
}

/// Where the search for the fault goes next.
enum Lead {
    /// The proof of a wrong answer.
    Wrong(Explanation),
    /// A goal that lacks an answer.
    Missing(Term),
    Found(Box<Fault>),
}

type Asked<T> = Result<T, DebugError>;

struct Debugger<'o> {
    runs: Runs,
    interview: Interview<'o>,
    /// The symptoms that have been followed, which a recursion must not lead back to.
    pursued: FxHashSet<Question>,
    doubts: Vec<Term>,
}

impl Debugger<'_> {
    /// The first wrong answer to the query, or else that it lacks one.
    fn symptom(&mut self, goal: &Term) -> Asked<Option<Lead>> {
        let mut run = self.runs.whole(goal);
        let mut answers = Vec::new();
        while let Some((answer, proof)) = run.next().filter(|_| answers.len() < runs::MOST_ANSWERS)
        {
            match self.interview.is_right(&answer)? {
                Some(false) => return Ok(Some(Lead::Wrong(proof))),
                Some(true) => {}
                None => self.doubts.push(answer.clone()),
            }
            answers.push(answer);
        }
        match run.end() {
            End::Exhausted => {}
            End::Error(exception) => return Err(DebugError::Exception(exception)),
            End::Limit(limit) => return Err(DebugError::Limit(limit)),
            _ => return Err(DebugError::Unfinished),
        }
        let is_complete = self.interview.is_complete(goal, &answers)?;
        self.doubts.extend(is_complete.is_none().then(|| goal.clone()));
        Ok((is_complete == Some(false)).then(|| Lead::Missing(goal.clone())))
    }

    /// `None` if the oracle skips, or the goal's answers cannot be listed.
    fn is_complete(&mut self, goal: &Term) -> Asked<Option<bool>> {
        if self.interview.trusts(goal) || self.pursued.contains(&Question::about_call(goal, &[])) {
            return Ok(Some(true));
        }
        match self.runs.answers(goal) {
            (answers, true) => self.interview.is_complete(goal, &answers),
            (_, false) => Ok(None),
        }
    }

    /// The first of the calls to lack an answer.
    fn any_missing(&mut self, calls: &[Term]) -> Asked<Option<Lead>> {
        for call in calls {
            match self.is_complete(call)? {
                Some(false) => return Ok(Some(Lead::Missing(call.clone()))),
                Some(true) => {}
                None => self.doubts.push(call.clone()),
            }
        }
        Ok(None)
    }

    /// The first wrong answer that any of the calls gives.
    fn any_wrong(&mut self, calls: &[Term]) -> Asked<Option<Lead>> {
        for call in calls {
            for (answer, proof) in self.runs.part(call).take(runs::MOST_ANSWERS) {
                if self.pursued.contains(&Question::about_answer(&answer)) {
                    continue;
                }
                match self.interview.is_right(&answer)? {
                    Some(false) => return Ok(Some(Lead::Wrong(proof))),
                    Some(true) => {}
                    None => self.doubts.push(answer),
                }
            }
        }
        Ok(None)
    }
}
