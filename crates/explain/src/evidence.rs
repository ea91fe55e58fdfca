//! Adds what a proof leaves out: why a negation's goal fails, and what an aggregate found.
//!
//! Backtracking has erased both, so their goals are run again. That is done only for a goal that
//! can have no side effect and depends on nothing that may have changed.

use std::cell::LazyCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

use mi_engine::{Answer, End, Layers, Limit, Outcome, Program, Query, Undefined, Watchdog};
use mi_meta::Proofs;
use mi_term::{Atom, Term};

use crate::cause::Cause;
use crate::conflict::{Attempt, Conflict, Conflicts, is_about_constraints};
use crate::explanation::{Explanation, Kind, Step};
use crate::remark::Remark;
use crate::repair::Experiment;
use crate::replay::{Assumption, Effects, MachineMaker, Replay, conjunction};
use crate::runaway::{Finding, Raised, Runaway, Stoppage, Stopping, Trial};
use crate::suspects::{Earlier, Inquiry};
use crate::why_not::{LeftChoice, Reasons, Sight, Stops, Unseen, WhyNot};
use crate::words::operands;

/// The steps nearest the roots come first, until one of these runs out.
const MOST_STEPS: usize = 1000;
const MOST_TIME: Duration = Duration::from_secs(2);
/// How many of an aggregate's findings are proved.
const MOST_FINDINGS: usize = 20;
/// A goal that takes more calls is not run again to its end, since that would cost as much again.
const MOST_CALLS: u64 = 1 << 20;
/// How many steps the proofs of one aggregate's findings may take, and how many calls if it is long.
const MOST_PROVED: usize = 1 << 13;

/// Finds the evidence for the explanations of one query.
pub struct Evidence {
    program: Program,
    query: Query,
    machine: MachineMaker,
    effects: Effects,
    is_asking: bool,
    allowance: usize,
    sight: Sight,
    earlier: Earlier,
    left_choice: Option<LeftChoice>,
}

impl Evidence {
    /// Internal: how many stages of goals are watched in full. That takes some milliseconds.
    #[doc(hidden)]
    pub const ALLOWANCE: usize = 1 << 17;

    /// `program` is as it was before the query ran.
    pub fn new(program: &Program, query: &Query, machine: MachineMaker) -> Evidence {
        let effects = Effects::new(program, query.goal().clone());
        Evidence {
            program: program.clone(),
            query: query.clone(),
            machine,
            effects,
            is_asking: false,
            allowance: Evidence::ALLOWANCE,
            sight: Sight::default(),
            earlier: Earlier::default(),
            left_choice: None,
        }
    }

    /// Whether a layer answers the askable predicates, so that their clauses are not the whole story.
    pub fn asking(self, is_asking: bool) -> Evidence {
        Evidence { is_asking, ..self }
    }

    /// Internal: sets how many stages of goals the [`watchers`](Evidence::watchers) see in full. If
    /// the query runs on the plain machine they leave more out, since it can be run again.
    #[doc(hidden)]
    pub fn sampling(self, allowance: usize, is_plain: bool) -> Evidence {
        let (program, goal) = (self.program.clone(), self.query.goal().clone());
        let is_repeatable = move || {
            is_plain
                && Effects::new(&program, goal.clone())
                    .of(&goal)
                    .is_none_or(Assumption::is_contained)
        };
        let sight = Sight::betting(Rc::new(LazyCell::new(Box::new(is_repeatable))));
        Evidence { sight, allowance, ..self }
    }

    /// Internal: the layers that watch the query, which see only a sample of a long search.
    #[doc(hidden)]
    pub fn watchers<'l>(&self, stopping: Stopping) -> impl Layers<'l> + use<'l> {
        let why_not = WhyNot::sparing(self.allowance, self.sight.clone());
        (
            why_not.asking(self.is_asking),
            Runaway::sparing().stopping(stopping),
            Conflicts::default(),
        )
    }

    /// Internal: takes the explanation of a failure from the outcome of a run under the
    /// [`watchers`](Evidence::watchers), and completes it.
    #[doc(hidden)]
    pub fn why_not(&mut self, outcome: &mut Outcome) -> Option<Explanation> {
        let (mut why_not, (mut stops, mut lost)): (Explanation, (Stops, Unseen)) =
            outcome.notes.take().zip(outcome.notes.take())?;
        let mut limits = self.query.limits().clone();
        limits.timeout = limits.timeout.map(|all| all.saturating_sub(outcome.stats.time));
        let (replay, mut sight) =
            (Replay::new(&self.program, self.machine, limits), self.sight.clone());
        while !lost.is_empty() {
            sight = sight.after(lost);
            let layer = WhyNot::sparing(self.allowance, sight.clone());
            let mut answers = replay.solve_query(self.query.clone(), layer);
            answers.next();
            let mut notes = answers.finish().notes;
            let Some(fuller) = notes.take().zip(notes.take()) else { break };
            (why_not, (stops, lost)) = fuller;
        }
        self.add_conflict(&mut why_not, outcome);
        let inquiry = Inquiry::new(&outcome.program, &self.query);
        let cause = (inquiry.failure(&mut why_not, &stops))
            .or_else(|| inquiry.exhaustion(&why_not, || sight.is_repeatable().then_some(replay)));
        why_not.cause = self.experiment().cause(outcome, cause);
        self.add_to(&mut why_not);
        Some(why_not)
    }

    /// Internal: says that a weighted clause may be false, so that no goal which reaches one is run.
    #[doc(hidden)]
    pub fn uncertain(mut self) -> Evidence {
        self.effects.is_uncertain = true;
        self
    }

    /// Internal: likewise for a loop, a limit or an exception. `answers` is how many the query was to give.
    #[doc(hidden)]
    pub fn stoppage(&mut self, outcome: &mut Outcome, answers: usize) -> Option<Stoppage> {
        let mut stoppage = outcome.notes.take().filter(|_| !matches!(outcome.end, End::Stopped));
        stoppage.iter_mut().for_each(|stoppage| self.try_remedies(stoppage, answers));
        let inquiry = Inquiry::new(&outcome.program, &self.query);
        let cause = match (&outcome.end, outcome.notes.take()) {
            (End::Error(error), Some(Raised(goal))) => {
                inquiry.exception(stoppage.as_ref(), &goal, &error.ball)
            }
            _ => stoppage.as_ref().and_then(|stoppage| inquiry.endless_table(stoppage)),
        };
        let cause = match outcome.end {
            End::Error(_) => self.experiment().cause(outcome, cause),
            _ => cause,
        };
        let bare = || {
            cause
                .as_ref()
                .map(|_| Stoppage::new(Finding::Exception, Vec::new(), self.query.names()))
        };
        Some(Stoppage { cause: cause.clone(), ..stoppage.or_else(bare)? })
    }

    /// Internal: notes an answer of such a run, and says so in its explanation if it has come before.
    #[doc(hidden)]
    pub fn compare(&mut self, answer: &mut Answer, explanation: &mut Explanation) {
        self.left_choice = answer.notes.take();
        if let Some(first) = self.earlier.repeated(answer, explanation) {
            explanation.cause =
                Some(Inquiry::new(&self.program, &self.query).repetition(first, explanation));
        }
    }

    /// Internal: the choice that the last of those answers left, if nothing came of it.
    #[doc(hidden)]
    pub fn choice_left(&self, outcome: &Outcome) -> Option<Cause> {
        let LeftChoice(call) =
            self.left_choice.as_ref().filter(|_| matches!(outcome.end, End::Exhausted))?;
        Some(Inquiry::new(&self.program, &self.query).choice_left(call))
    }

    /// Gives children to the negations and aggregates that have none. Steps keep their positions.
    pub fn add_to(&mut self, explanation: &mut Explanation) {
        if explanation.nodes.iter().all(|step| step.kind != Kind::Failed) {
            explanation.first_evidence.get_or_insert(explanation.nodes.len());
        }
        let limits = self.query.limits().clone().with_timeout(MOST_TIME);
        let calls = limits.max_calls.map_or(MOST_CALLS, |calls| calls.min(MOST_CALLS));
        let limits = limits.with_max_calls(calls);
        let replay = Replay::new(&self.program, self.machine, limits);
        let mut queue: VecDeque<usize> = explanation.roots.iter().copied().collect();
        let (mut seen, mut left) = (Vec::new(), MOST_STEPS);
        while let Some(position) = queue.pop_front() {
            seen.resize(explanation.nodes.len(), false);
            if std::mem::replace(&mut seen[position], true) {
                continue;
            }
            if self.can_repeat(explanation, position) {
                if left == 0 || replay.is_out_of_time() {
                    return;
                }
                left -= 1;
                let mut finder =
                    Finder { replay: &replay, names: self.query.variables(), explanation };
                explanation.nodes[position].children = finder.behind(position).unwrap_or_default();
            }
            let step = &explanation.nodes[position];
            queue.extend(step.children.iter().filter(|&&child| {
                // A negation that held on the way to a failure is not why that failed.
                step.kind != Kind::Failed || explanation.nodes[child].kind != Kind::Negation
            }));
        }
    }

    /// Says which constraints clash, if they are why there was no answer.
    fn add_conflict(&mut self, why_not: &mut Explanation, outcome: &mut Outcome) {
        let is_cause = |step: &Step| step.kind == Kind::Failed && is_about_constraints(&step.goal);
        let attempt = outcome.notes.take::<Attempt>();
        let Some(attempt) = attempt.filter(|_| why_not.nodes.iter().any(is_cause)) else { return };
        let (mut limits, spent) = (self.query.limits().clone(), outcome.stats.time);
        limits.timeout = limits.timeout.map(|timeout| timeout.saturating_sub(spent));
        let (watchdog, room) = (Watchdog::new(&limits), limits.max_memory);
        // A variable that has been bound no longer shows which constraints it was in.
        let rerun =
            self.effects.of(self.query.goal()).is_none_or(Assumption::is_contained).then(|| {
                let patience = limits.timeout.unwrap_or(Duration::MAX).min(MOST_TIME + 2 * spent);
                let unbinding = mi_fd::without_binding(self.program.clone());
                let replay = Replay::new(&unbinding, self.machine, limits.with_timeout(patience));
                let layer = Conflicts::after(&attempt);
                let mut answers =
                    replay.solve(self.query.goal().clone(), self.query.variables(), layer);
                answers.next();
                answers.finish().notes.take()
            });
        let may_go_on = |bytes| bytes <= room && watchdog.check().is_none();
        let asked = (&outcome.program, &self.query);
        why_not.conflict = Conflict::of(asked, attempt, rerun.flatten(), &may_go_on).map(Box::new);
    }

    /// Internal: lets remedies be tried although the query has been cancelled. Each trial is bounded.
    #[doc(hidden)]
    pub fn ignore_cancel(&mut self) {
        let mut limits = self.query.limits().clone();
        limits.cancel.take_if(|cancel| cancel.is_cancelled());
        self.query = self.query.clone().with_limits(limits);
    }

    /// Makes each change of tabling or of order that a report suggests, on a copy of the program, and
    /// drops those after which the loop remains. `answers` is how many the query was to give.
    pub fn try_remedies(&mut self, stoppage: &mut Stoppage, answers: usize) {
        let Evidence { program, query, machine, effects, .. } = self;
        let mut trial = Trial { program, query, machine: *machine, effects, wanted: answers };
        stoppage.remedies.retain(|remedy| trial.passes(remedy, &stoppage.calls));
    }

    fn experiment(&self) -> Experiment<'_> {
        let Evidence { program, query, machine, sight, .. } = self;
        Experiment { program, query, machine: *machine, sight }
    }

    fn can_repeat(&mut self, explanation: &Explanation, position: usize) -> bool {
        let Step { goal, kind, children, remark, .. } = &explanation.nodes[position];
        let is_tnot = goal.args_of::<1>("tnot").is_some() && !self.effects.is_defined(goal);
        // In a loop through negation, the reasons for one lead back to it.
        let is_first = || {
            explanation.nodes[..position].iter().all(|own| (&own.goal, own.kind) != (goal, *kind))
        };
        (matches!(kind, Kind::Negation | Kind::Aggregate) || is_tnot && is_first())
            && children.is_empty()
            && remark.is_none()
            && explanation.cycles.is_empty()
            && self.effects.calls_program(goal)
            && self.effects.of(goal).is_none_or(|own| own == Assumption::Reply && !self.is_asking)
    }
}

struct Finder<'a> {
    replay: &'a Replay,
    names: &'a [Atom],
    explanation: &'a mut Explanation,
}

impl Finder<'_> {
    fn behind(&mut self, position: usize) -> Option<Vec<usize>> {
        let goal = self.explanation.nodes[position].goal.clone();
        let mut answers = self.replay.solve(goal.clone(), self.names, Vec::new());
        let holds = answers.next().is_some();
        let is_long = matches!(answers.finish().end, End::Limit(Limit::Calls(_)));
        let inner = match (goal.functor()?.0, goal.args()) {
            ("tnot", [inner]) if self.explanation.nodes[position].kind == Kind::Failed => {
                return (!holds && !is_long).then(|| self.witness(position, inner))?;
            }
            // Layers or constraints may have made the first run differ.
            _ if !holds && !is_long => return None,
            ("\\+" | "not" | "tnot", [inner]) => {
                return holds.then(|| self.denial(position, inner))?;
            }
            ("forall", [condition, action]) => {
                let case =
                    conjunction([condition.clone(), Term::compound("once", [action.clone()])]);
                return self.findings(case, is_long);
            }
            ("aggregate" | "aggregate_all", [_, _, inner, _])
            | (_, [_, inner, _] | [_, inner, _, _]) => operands(inner, "^").last()?,
            _ => return None,
        };
        let findings = self.findings(inner.clone(), is_long)?;
        if findings.is_empty() { self.failure(inner) } else { Some(findings) }
    }

    /// Says why a negation holds, without saying its goal over again.
    fn denial(&mut self, position: usize, goal: &Term) -> Option<Vec<usize>> {
        let mut answers = self.replay.solve(goal.clone(), self.names, watcher().of_denial());
        answers.next();
        let (remark, reasons): Reasons = answers.finish().notes.take()?;
        self.explanation.nodes[position].remark = remark.map(Box::new);
        Some(self.explanation.graft(reasons))
    }

    /// Says why a `tnot/1` fails.
    fn witness(&mut self, position: usize, goal: &Term) -> Option<Vec<usize>> {
        let mut answers = self.replay.solve(goal.clone(), self.names, Proofs);
        let proof = Explanation::of(&answers.find(|own| own.notes.get::<Undefined>().is_none())?)?;
        self.explanation.nodes[position].remark = Some(Box::new(Remark::Holds));
        Some(self.explanation.graft(proof))
    }

    fn failure(&mut self, goal: &Term) -> Option<Vec<usize>> {
        let mut answers = self.replay.solve(goal.clone(), self.names, watcher());
        answers.next();
        Some(self.explanation.graft(answers.finish().notes.take()?))
    }

    /// A step for each answer. One that takes several goals is their conjunction.
    fn findings(&mut self, goal: Term, is_long: bool) -> Option<Vec<usize>> {
        let count = if is_long { None } else { Some(self.count(&goal)?) };
        let brief = is_long.then(|| self.replay.with_max_calls(MOST_PROVED as u64));
        let answers = brief.as_ref().unwrap_or(self.replay).solve(goal.clone(), self.names, Proofs);
        let (mut findings, most_steps) = (Vec::new(), self.explanation.nodes.len() + MOST_PROVED);
        for answer in answers.take(MOST_FINDINGS) {
            let roots = self.explanation.graft(Explanation::of(&answer)?);
            let goals = roots.iter().map(|&root| self.explanation.nodes[root].goal.clone());
            let together = Step::new(conjunction(goals), Kind::Builtin);
            findings.push(match roots[..] {
                [only] => only,
                _ => self.explanation.push(together.with_children(roots)),
            });
            if self.explanation.nodes.len() > most_steps {
                break;
            }
        }
        let more = match count {
            Some(count) if count <= findings.len() => return Some(findings),
            Some(count) => Remark::More { count: count - findings.len() },
            None => Remark::Omitted,
        };
        findings.push(self.explanation.push(Step::new(goal, Kind::Builtin).with_remark(more)));
        Some(findings)
    }

    fn count(&self, goal: &Term) -> Option<usize> {
        let mut answers = self.replay.solve(goal.clone(), self.names, Vec::new());
        let count = answers.by_ref().count();
        matches!(answers.finish().end, End::Exhausted).then_some(count)
    }
}

fn watcher() -> WhyNot {
    WhyNot::sparing(Evidence::ALLOWANCE, Sight::default())
}
