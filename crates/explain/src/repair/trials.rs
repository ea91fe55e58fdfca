//! Runs the query on sealed copies of the program with one edit each, within a bound for all the runs.

use std::time::Duration;

use mi_engine::{End, Program, Query};
use mi_term::Term;

use super::draft::{Draft, translated};
use super::edit::Edit;
use super::reach::Reach;
use crate::replay::{Assumption, Effects, MachineMaker, Replay};

/// The inferences that a run is allowed. Many edits make a search endless, so more are allowed only
/// while no edit has worked.
const ALLOWANCES: [u64; 3] = [5_000, 50_000, 500_000];
/// The bound for all the runs is in inferences and not in time, so that results do not vary.
const MOST_WORK: u64 = 20_000_000;
/// What it takes to start a run.
const START: u64 = 5_000;
const MOST_MEMORY: usize = 4 << 20;
/// For the runs that do their work where it is not counted.
const MOST_TIME: Duration = Duration::from_secs(2);

/// An edit after which the query succeeds.
pub(super) struct Repair<'d> {
    pub(super) edit: Edit<'d>,
    pub(super) reach: Reach,
}

enum Ending {
    Succeeds(Program),
    Stops,
    Undecided,
}

pub(super) struct Trials<'a> {
    replay: Replay,
    query: &'a Query,
    effects: Effects,
    work: u64,
}

impl<'a> Trials<'a> {
    pub(super) fn new(program: &Program, query: &'a Query, machine: MachineMaker) -> Trials<'a> {
        let limits = query.limits().clone();
        let time = limits.timeout.map_or(MOST_TIME, |own| own.min(MOST_TIME));
        let memory = limits.max_memory.min(MOST_MEMORY);
        let replay =
            Replay::new(program, machine, limits.with_timeout(time).with_max_memory(memory));
        Trials { replay, query, effects: Effects::new(program, query.goal().clone()), work: 0 }
    }

    /// What the query reaches as things stand, if it soon fails or raises an exception.
    pub(super) fn survey(&self) -> Option<Reach> {
        let (end, reach) = self.watch(&self.replay);
        reach.filter(|_| matches!(end, End::Exhausted | End::Error(_)))
    }

    /// Those of the edits that work. `None` if the bound came first, so that a rival may be untried.
    pub(super) fn repairs<'d>(&mut self, mut edits: Vec<Edit<'d>>) -> Option<Vec<Repair<'d>>> {
        let mut repairs = Vec::new();
        for allowance in ALLOWANCES {
            for edit in std::mem::take(&mut edits) {
                match self.run(edit.draft, &edit.text, allowance)? {
                    Ending::Succeeds(program) => {
                        // A clause that was expanded as it loaded may work just for being put back.
                        let control = self.run(edit.draft, &edit.draft.term, allowance)?;
                        if !matches!(control, Ending::Succeeds(_)) {
                            let (_, reach) = self.watch(&self.replay.of(program));
                            repairs.push(Repair { edit, reach: reach? });
                        }
                    }
                    Ending::Undecided => edits.push(edit),
                    Ending::Stops => {}
                }
            }
            if !repairs.is_empty() {
                break;
            }
        }
        Some(repairs).filter(|_| self.replay.interruption().is_none())
    }

    fn watch(&self, replay: &Replay) -> (End, Option<Reach>) {
        let mut answers = replay.solve_query(self.query.clone(), Reach::default());
        answers.next();
        let mut outcome = answers.finish();
        (outcome.end, outcome.notes.take())
    }

    /// The program with another text for a clause, if that is safe to run.
    fn edited(&mut self, draft: &Draft, text: &Term) -> Option<Program> {
        let clause = translated(&self.replay.program, text)?;
        let is_safe = self.effects.of(&clause[1]).is_none_or(Assumption::is_contained);
        is_safe.then(|| draft.replaced(&self.replay.program, clause))?
    }

    /// `None` once the bound is reached.
    fn run(&mut self, draft: &Draft, text: &Term, allowance: u64) -> Option<Ending> {
        if self.work > MOST_WORK || self.replay.interruption().is_some() {
            return None;
        }
        let Some(program) = self.edited(draft, text) else { return Some(Ending::Stops) };
        let goal = self.query.goal().map_variables(|variable| Term::var(variable.index() + 1));
        let arguments = [goal, Term::int(allowance as i64), Term::var(0)];
        let (goal, replay) =
            (Term::compound("call_with_inference_limit", arguments), self.replay.of(program));
        let mut answers = replay.solve(goal, &["Result".into()], Vec::new());
        let (answer, outcome) = (answers.next(), answers.finish());
        let result = answer.as_ref().and_then(|own| own.values().first()?.as_atom());
        let (ending, work) = match (result, outcome.end) {
            (Some("inference_limit_exceeded"), _) => (Ending::Undecided, allowance),
            (Some(_), _) | (_, End::Halt(0)) => {
                (Ending::Succeeds(replay.program), outcome.stats.calls)
            }
            _ => (Ending::Stops, outcome.stats.calls),
        };
        self.work += START + work;
        Some(ending)
    }
}
