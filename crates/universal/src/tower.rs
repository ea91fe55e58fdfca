//! One goal under more and more copies of U.

use std::time::Duration;

use mi_engine::{Answer, End, Interpreter, Limit, Outcome, Program, Query};
use mi_specialize::{Residual, specialize};
use web_time::Instant;

use crate::kernel::Refusal;
use crate::lift::lift;
use crate::pair::Pair;
use crate::universal::{refused, seen_from_above};

/// About what one subterm of a kept answer takes.
const NODE_BYTES: usize = 64;

/// Runs a query at level 0, then 1, and so on for as long as it is asked and each level completes.
///
/// The query's timeout is for the whole tower, and its other limits are for each level.
#[derive(Debug)]
pub struct Tower<I> {
    pair: &'static dyn Pair,
    base: I,
    program: Program,
    /// The number, program and query of the level that ran last, or of level 0 until it has run.
    top: (usize, Program, Query),
    state: State,
    deadline: Option<Instant>,
    max_answers: usize,
    specializes: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Fresh,
    Climbing,
    Ended,
}

/// What one level of a [`Tower`] gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Level {
    /// How many copies of U there were.
    pub number: usize,
    /// The answers, in order.
    pub answers: Vec<Answer>,
    /// How the search ended, and its calls and time. Above level 0 the calls are those of U.
    pub outcome: Outcome,
    /// What ran in place of U, and how long it took to make, if the tower [specialises](Tower::specializing).
    pub residual: Option<(Residual, Duration)>,
}

impl Level {
    /// Whether the search gave all the answers that were asked for.
    pub fn is_complete(&self) -> bool {
        matches!(self.outcome.end, End::Exhausted | End::Stopped)
    }
}

impl<I: Interpreter> Tower<I> {
    /// A tower that stands on `base`. Nothing runs yet.
    pub fn new(
        pair: &'static dyn Pair,
        base: I,
        program: &Program,
        query: &Query,
    ) -> Result<Self, Refusal> {
        lift(pair, program, query)?;
        let timeout = query.limits().timeout;
        Ok(Tower {
            pair,
            base,
            program: program.clone(),
            top: (0, program.clone(), query.clone()),
            state: State::Fresh,
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            max_answers: usize::MAX,
            specializes: false,
        })
    }

    /// Stops each level after this many answers.
    #[must_use]
    pub fn with_max_answers(self, max_answers: usize) -> Self {
        Tower { max_answers, ..self }
    }

    /// Specialises each level above 0 before it runs. The next level then interprets the residual program.
    #[must_use]
    pub fn specializing(self) -> Self {
        Tower { specializes: true, ..self }
    }

    /// A query with the time that is left.
    fn timed(&self, query: &Query) -> Query {
        let mut limits = query.limits().clone();
        limits.timeout = self.deadline.map(|end| end.saturating_duration_since(Instant::now()));
        query.clone().with_limits(limits)
    }

    fn run(&mut self) -> Level {
        let (number, program, query) = &self.top;
        let (max_memory, query) = (query.limits().max_memory, self.timed(query));
        let mut search = self.base.solve(program, &query);

        let (mut answers, mut bytes) = (Vec::new(), 0);
        while answers.len() < self.max_answers
            && bytes <= max_memory
            && let Some(answer) = search.next()
        {
            let nodes = answer.values().iter().flat_map(|value| value.subterms()).count();
            bytes += size_of::<Answer>() + nodes * NODE_BYTES;
            answers.push(answer);
        }
        let mut outcome = search.finish();
        if bytes > max_memory {
            outcome.end = End::Limit(Limit::Memory(max_memory));
        }
        if *number > 0 {
            outcome = seen_from_above(outcome, self.program.clone());
        }
        Level { number: *number, answers, outcome, residual: None }
    }

    fn climb(&mut self) -> Result<Level, End> {
        let (number, program, query) = &mut self.top;
        *number += 1;
        // Only a pair whose U is outside its own subset is refused here.
        let lifted = lift(self.pair, program, query);
        (*program, *query) = lifted.map_err(|refusal| refused(program, refusal.diagnostic(program)))?;
        if !self.specializes {
            return Ok(self.run());
        }
        let started = Instant::now();
        let residual = specialize(&self.top.1, &self.timed(&self.top.2)).map_err(End::Limit)?;
        (self.top.1, self.top.2) = (residual.program().clone(), residual.query().clone());
        let residual = Some((residual, started.elapsed()));
        Ok(Level { residual, ..self.run() })
    }
}

impl<I: Interpreter> Iterator for Tower<I> {
    type Item = Level;

    fn next(&mut self) -> Option<Level> {
        let level = match self.state {
            State::Fresh => self.run(),
            State::Climbing => self.climb().unwrap_or_else(|end| Level {
                number: self.top.0,
                answers: Vec::new(),
                outcome: Outcome::new(end, self.program.clone()),
                residual: None,
            }),
            State::Ended => return None,
        };
        self.state = if level.is_complete() { State::Climbing } else { State::Ended };
        Some(level)
    }
}
