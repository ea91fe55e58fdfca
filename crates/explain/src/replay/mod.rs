//! Runs goals a second time, where that can have no effect on the world.

mod assumption;
mod effects;

use mi_engine::{Answers, Cancel, Layers, Limit, Limits, Machine, Program, Query};
use mi_term::{Atom, Term};
use web_time::Instant;

pub use self::assumption::Assumption;
pub(crate) use self::assumption::lists;
pub(crate) use self::effects::{Effects, assigned, is_unsteady};

/// Makes a machine with the layers that belong to the language, such as tabling.
pub type MachineMaker = fn() -> Machine<'static>;

/// A program with no console and no files. All its runs share one timeout.
pub(crate) struct Replay {
    pub(crate) program: Program,
    machine: MachineMaker,
    pub(crate) limits: Limits,
    started: Instant,
}

impl Replay {
    pub(crate) fn new(program: &Program, machine: MachineMaker, limits: Limits) -> Replay {
        let program = program.sealed();
        Replay { program, machine, limits, started: Instant::now() }
    }

    pub(crate) fn with_max_calls(&self, calls: u64) -> Replay {
        let (program, limits) = (self.program.clone(), self.limits.clone().with_max_calls(calls));
        Replay { program, limits, ..*self }
    }

    /// For a changed copy of its program.
    pub(crate) fn of(&self, program: Program) -> Replay {
        Replay { program, limits: self.limits.clone(), ..*self }
    }

    pub(crate) fn with_clauses(&self, clauses: impl IntoIterator<Item = Term>) -> Option<Replay> {
        let mut program = self.program.clone();
        program.assert(clauses).ok()?;
        Some(self.of(program))
    }

    pub(crate) fn is_out_of_time(&self) -> bool {
        self.limits.timeout.is_some_and(|timeout| self.started.elapsed() >= timeout)
    }

    /// The limit that stops work which is done outside the machine.
    pub(crate) fn interruption(&self) -> Option<Limit> {
        if self.limits.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            return Some(Limit::Cancelled);
        }
        self.is_out_of_time().then_some(Limit::Time)
    }

    /// `names` are those of the goal's first variables.
    pub(crate) fn solve<'l>(
        &self,
        goal: Term,
        names: &[Atom],
        layers: impl Layers<'l>,
    ) -> Answers<'l> {
        self.solve_query(Query::new(goal, names.iter().cloned(), self.program.syntax()), layers)
    }

    pub(crate) fn solve_query<'l>(&self, query: Query, layers: impl Layers<'l>) -> Answers<'l> {
        let mut limits = self.limits.clone();
        limits.timeout = limits.timeout.map(|all| all.saturating_sub(self.started.elapsed()));
        let machine: Machine<'l> = (self.machine)();
        machine.with(layers).into_answers(&self.program, &query.with_limits(limits))
    }
}

/// The goals joined by commas, or `true`.
pub(crate) fn conjunction(
    goals: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>,
) -> Term {
    let joined = goals.into_iter().rev().reduce(|rest, goal| Term::compound(",", [goal, rest]));
    joined.unwrap_or_else(|| Term::atom("true"))
}
