//! Specialisation as an [`Interpreter`].

use mi_engine::{Answer, Answers, End, Interpreter, Outcome, Program, Query, Search};
use web_time::Instant;

use crate::residual::{Residual, specialize};

/// Specialises the program to each query, and has another interpreter run the result.
///
/// That one sees the residual predicates, so its layers report on those. The timeout covers both stages.
#[derive(Debug)]
pub struct Specializing<I>(I);

impl<I: Interpreter> Specializing<I> {
    /// Runs residual programs on `base`.
    pub fn new(base: I) -> Self {
        Specializing(base)
    }
}

impl<I: Interpreter> Interpreter for Specializing<I> {
    fn solve(&mut self, program: &Program, query: &Query) -> Answers<'_> {
        Answers::new(Stage::Due(&mut self.0, program.clone(), query.clone()))
    }
}

enum Stage<'a, I> {
    Due(&'a mut I, Program, Query),
    Running(Answers<'a>, Box<Residual>),
    Ended(Outcome),
}

impl<I: Interpreter> Stage<'_, I> {
    fn started(self) -> Self {
        let Stage::Due(base, program, query) = self else { return self };
        let started = Instant::now();
        match specialize(&program, &query) {
            Ok(residual) => {
                let mut limits = query.limits().clone();
                limits.timeout = limits.timeout.map(|own| own.saturating_sub(started.elapsed()));
                let query = residual.query().clone().with_limits(limits);
                Stage::Running(base.solve(residual.program(), &query), Box::new(residual))
            }
            Err(limit) => Stage::Ended(Outcome::new(End::Limit(limit), program)),
        }
    }
}

impl<I: Interpreter> Search for Stage<'_, I> {
    fn next_answer(&mut self) -> Option<Answer> {
        if let Stage::Due(_, program, _) = self {
            let stopped = Stage::Ended(Outcome::new(End::Stopped, program.clone()));
            *self = std::mem::replace(self, stopped).started();
        }
        if let Stage::Running(answers, _) = self { answers.next() } else { None }
    }

    fn may_have_more(&self) -> bool {
        match self {
            Stage::Due(..) => true,
            Stage::Running(answers, _) => answers.may_have_more(),
            Stage::Ended(_) => false,
        }
    }

    fn finish(self: Box<Self>) -> Outcome {
        match *self {
            Stage::Due(_, program, _) => Outcome::new(End::Stopped, program),
            Stage::Running(answers, residual) => {
                let mut outcome = answers.finish();
                outcome.program = residual.without_residue(outcome.program);
                outcome
            }
            Stage::Ended(outcome) => outcome,
        }
    }
}
