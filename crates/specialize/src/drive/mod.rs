//! Driving: runs goals as far as they are known, and leaves code for the rest.
//!
//! `control` and `builtins` take one step of a goal. `calls` decides whether to unfold a call, which
//! is the *local control*. `definitions` makes a residual predicate of each call that is not unfolded,
//! which is the *global control*.

mod builtins;
mod calls;
mod control;
mod definitions;
mod evaluation;
mod fusion;

use mi_engine::{Limit, Limits, Program, Watchdog};
use rustc_hash::FxHashMap;

use self::calls::Ancestor;
use self::definitions::Definition;
pub(crate) use self::definitions::{Resultant, drive};
use crate::code::{Behaviour, Goal, Kind};
use crate::pattern::{Pattern, Variant};
use crate::source::{Meaning, Source};
use crate::store::{DefinitionId, Mode, Node, Stop, Store, Work};
use crate::tree::{End, Task, Tree};

/// How deep goals may nest that are not in last place. It bounds the stack.
const DEEPEST_GOAL: usize = 100;

/// What follows a choice is copied into each branch only if that makes no more than these.
const MOST_FIRST_COPIES: usize = 128;
const MOST_LATER_COPIES: usize = 16;

struct Driver<'p> {
    store: Store,
    source: Source<'p>,
    /// For running built-ins.
    sealed: Program,
    limits: &'p Limits,
    watchdog: Watchdog,
    ancestors: Vec<Ancestor>,
    definitions: Vec<Definition>,
    by_variant: FxHashMap<Variant, DefinitionId>,
    attempt: Attempt,
    depth: usize,
}

/// One try at the body of a definition.
#[derive(Default)]
struct Attempt {
    /// The place among the ancestors of the definition's own call.
    root: usize,
    /// The store's count of work at which it is given up.
    deadline: u64,
    /// How deep a call may be, and still be unfolded.
    reach: usize,
}

impl Driver<'_> {
    fn solve(&mut self, task: Task) -> Work<Tree> {
        self.finish(End::Pending(task).into())
    }

    /// Drives all that is pending.
    fn finish(&mut self, tree: Tree) -> Work<Tree> {
        if self.depth > 2 * DEEPEST_GOAL {
            return Err(Stop::TooLarge);
        }
        self.depth += 1;
        let finished = self.finish_or_fold(tree);
        self.depth -= 1;
        finished?.checked().map(Tree::pruned)
    }

    fn finish_or_fold(&mut self, mut tree: Tree) -> Work<Tree> {
        // Each task that has been taken, with the place that it has if it is an ancestor, and the
        // number of goals before it.
        let mut taken: Vec<(usize, usize, Task)> = Vec::new();
        loop {
            let outcome = match std::mem::take(&mut tree.end) {
                End::Pending(task) => {
                    taken.push((self.ancestors.len(), tree.goals.len(), task.clone()));
                    self.step(task).map(|rest| tree.graft(rest))
                }
                end => {
                    tree.end = end;
                    match self.finish_branches(&mut tree) {
                        Ok(()) => return Ok(tree),
                        stopped => stopped,
                    }
                }
            };
            match outcome {
                Err(stop @ Stop::Fold(ancestor, definition)) => {
                    let own = taken.iter().rposition(|(place, ..)| *place == ancestor);
                    let (_, length, task) = taken.swap_remove(own.ok_or(stop)?);
                    tree.goals.truncate(length);
                    tree.graft(self.call_definition(definition, task)?);
                    return Ok(tree);
                }
                other => other?,
            }
        }
    }

    fn finish_branches(&mut self, tree: &mut Tree) -> Work<()> {
        for leaf in tree.leaves().into_iter().filter(|leaf| matches!(leaf.end, End::Pending(_))) {
            *leaf = self.finish(std::mem::take(leaf))?;
        }
        Ok(())
    }

    fn step(&mut self, task: Task) -> Work<Tree> {
        self.check()?;
        let task = Task { goal: task.bindings.deref(task.goal), ..task };
        match self.source.meaning(&mut self.store, task.goal) {
            Meaning::Clauses(clauses) => self.call(&clauses, task),
            Meaning::Library => self.control(task),
            Meaning::Opaque => self.leave(task, Behaviour::Any),
        }
    }

    fn check(&self) -> Work<()> {
        let Limits { max_calls, max_memory, .. } = *self.limits;
        let calls = max_calls.filter(|&most| self.ancestors.len() as u64 > most).map(Limit::Calls);
        let memory = (self.store.bytes() > max_memory).then_some(Limit::Memory(max_memory));
        self.store.charge(1);
        match self.watchdog.check().or(calls).or(memory) {
            Some(limit) => Err(Stop::Limit(limit)),
            None if self.store.work() > self.attempt.deadline => Err(Stop::TooLarge),
            None => Ok(()),
        }
    }

    /// Leaves a goal as it is.
    fn leave(&mut self, Task { goal, mut bindings, .. }: Task, behaviour: Behaviour) -> Work<Tree> {
        let mut goals = Vec::new();
        let goal = bindings.export(&mut self.store, goal, &mut goals)?;
        goals.push(Goal::of(Kind::Left(behaviour), [goal]));
        Ok(Tree { goals, end: End::Exit(bindings) })
    }

    /// Drives a conjunction from left to right. The task's own goal is not part of it.
    fn sequence(&mut self, mut goals: &[Node], task: Task) -> Work<Tree> {
        let mut tree = Tree::from(End::Exit(task.bindings));
        while let [goal, rest @ ..] = goals {
            goals = rest;
            let exits = tree.exits();
            let copies = exits.len();
            for (leaf, bindings) in exits {
                let task = Task { goal: *goal, bindings, parent: task.parent };
                let Some(&next) = rest.first() else {
                    leaf.end = End::Pending(task);
                    continue;
                };
                let mut own = self.solve(task.clone())?;
                if copies == 1
                    && let Some(fused) = self.fuse(&own, &task, next)?
                {
                    (own, goals) = (fused, &rest[1..]);
                } else if !self.cuts(&task) && !self.is_worth_copying(&mut own, &task, rest, copies)? {
                    own = self.join(task)?;
                }
                leaf.graft(own);
            }
            tree = tree.checked()?;
        }
        Ok(tree)
    }

    /// Whether the goals after a task should go in each branch of its tree. They should if the
    /// branches give them terms of different structure to work on.
    fn is_worth_copying(
        &mut self,
        tree: &mut Tree,
        task: &Task,
        later: &[Node],
        copies: usize,
    ) -> Work<bool> {
        let exits = tree.exits();
        let most = if copies == 1 { MOST_FIRST_COPIES } else { MOST_LATER_COPIES };
        if exits.len() <= 1 || copies * exits.len() > most {
            return Ok(exits.len() <= 1);
        }
        let store = &mut self.store;
        let (later, own) = (store.make(",", later), task.bindings.variables(store, task.goal)?);
        let mut passed = task.bindings.variables_in_mode(store, later, Mode::Fresh)?;
        passed.retain(|variable| own.contains(variable));
        let passed = store.make(",", &passed);
        let answers = exits.iter().map(|(_, bindings)| Pattern::of(store, bindings, passed));
        let answers = answers.collect::<Work<Vec<Pattern>>>()?;
        let common = answers.iter().try_fold(answers[0].clone(), |all, one| all.generalise(store, one))?;
        Ok(!answers.iter().all(|answer| common.covers_but_for_numbers(store, answer)))
    }

    /// Makes a predicate of a goal, so that its branches meet again.
    fn join(&mut self, task: Task) -> Work<Tree> {
        let pattern = Pattern::of(&mut self.store, &task.bindings, task.goal)?;
        let definition = self.define(pattern, task.parent)?;
        self.call_definition(definition, task)
    }
}
