//! Conjunctive partial deduction, for a call that builds a term and one that then walks it.
//!
//! The first is pure, so the head of the second can be matched before it has finished. That changes no
//! answer, though the pair may now end where the first alone went on for ever.

use std::rc::Rc;

use super::Driver;
use crate::code::Goal;
use crate::source::{Clauses, Meaning};
use crate::store::{Mode, Node, Work};
use crate::tree::{End, Task, Tree};

impl Driver<'_> {
    /// One call for a task and the next goal, if that may save the term between them. `alone` is the
    /// tree of the task.
    pub(super) fn fuse(&mut self, alone: &Tree, task: &Task, next: Node) -> Work<Option<Tree>> {
        if !matches!(&alone.goals[..], [only] if Goal::callee(only).is_some()) {
            return Ok(None);
        }
        let pair = Task { goal: self.store.make(",", &[task.goal, next]), ..task.clone() };
        if self.fusible(&pair).is_none() {
            return Ok(None);
        }
        let call = self.ancestor(&pair)?;
        Ok(Some(match self.recurrence(&call)? {
            Some(definition) => self.call_definition(definition, pair)?,
            None => self.join(pair)?,
        }))
    }

    /// The producer and the consumer, if the goal is such a pair.
    pub(super) fn fusible(&mut self, task: &Task) -> Option<[(Node, Rc<Clauses>); 2]> {
        let goals = self.store.args_of::<2>(task.goal, ",")?.map(|goal| task.bindings.deref(goal));
        let [Meaning::Clauses(producer), Meaning::Clauses(consumer)] =
            goals.map(|goal| self.source.meaning(&mut self.store, goal))
        else {
            return None;
        };
        let [built, walked] = goals.map(|goal| self.store.args(goal));
        let is_passed = |&own: &Node| {
            task.bindings.mode(&self.store, own) == Some(Mode::Fresh)
                && walked.iter().any(|&other| task.bindings.deref(other) == task.bindings.deref(own))
        };
        (producer.recursion.produces && consumer.recursion.consumes && built.iter().any(is_passed))
            .then_some([(goals[0], producer), (goals[1], consumer)])
    }

    /// Unfolds the producer once, and the consumer too wherever that leaves it one clause.
    pub(super) fn unfold_pair(&mut self, pair: [(Node, Rc<Clauses>); 2], task: Task) -> Work<Tree> {
        let [(first, producer), (second, consumer)] = pair;
        let mut branches = Vec::new();
        for &template in &producer.templates {
            let Some((mut goals, body, bindings)) = self.resolve(template, first, &task.bindings)? else {
                continue;
            };
            let matching = consumer.templates.iter().map(|&own| self.resolve(own, second, &bindings));
            let mut matching: Vec<_> = matching.filter_map(Result::transpose).collect::<Work<_>>()?;
            let (more, rest, bindings) = match (matching.pop(), matching.is_empty()) {
                (Some(only), true) => only,
                _ => (Vec::new(), second, bindings),
            };
            goals.extend(more);
            let goal = self.store.make(",", &[body, rest]);
            branches.push(Tree { goals, end: End::Pending(Task { goal, bindings, ..task }) });
        }
        Ok(Tree::or(None, branches))
    }
}
